//! Disjoint sets of vertices (union–find).

/// The sets into which the edges so far join the vertices.
#[derive(Debug)]
pub struct Components(Vec<u32>);

impl Components {
    /// A set for each vertex.
    pub fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    /// The vertex that stands for the set of `vertex`.
    #[inline]
    pub fn find(&mut self, mut vertex: u32) -> u32 {
        while self.0[vertex as usize] != vertex {
            let grandparent = self.0[self.0[vertex as usize] as usize];
            self.0[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    /// Merges two sets, and says whether they were two.
    #[inline]
    pub fn unite(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
        a != b
    }
}
