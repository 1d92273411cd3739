//! Disjoint paths that grow edge by edge.

use super::limits::NONE;

/// Paths that together cover every vertex. A vertex without edges is a path of its own.
#[derive(Debug, Clone)]
pub struct Paths {
    /// Each vertex's neighbours; if directed, its successor and then its predecessor.
    links: Vec<[u32; 2]>,
    /// For a vertex at the end of a path, the other end.
    far_ends: Vec<u32>,
    directed: bool,
    count: usize,
}

impl Paths {
    /// A path for each vertex.
    pub fn new(size: usize, directed: bool) -> Self {
        Self { links: vec![[NONE; 2]; size], far_ends: (0..size as u32).collect(), directed, count: size }
    }

    /// The number of paths.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether `vertex` can take another edge.
    #[inline]
    pub fn is_end(&self, vertex: u32) -> bool {
        self.links[vertex as usize].contains(&NONE)
    }

    /// The other end of the path that ends at `end`.
    pub fn far_end(&self, end: u32) -> u32 {
        self.far_ends[end as usize]
    }

    /// Whether the edge (or arc) from `a` to `b` is on a path.
    pub fn has(&self, a: u32, b: u32) -> bool {
        let links = self.links[a as usize];
        links[0] == b || (!self.directed && links[1] == b)
    }

    /// Whether `vertex` has room for an edge, or for an arc out of it.
    #[inline]
    pub fn can_leave(&self, vertex: u32) -> bool {
        self.links[vertex as usize][usize::from(!self.directed)] == NONE
    }

    /// Whether both `a` and `b` have room for an edge (or arc) from one to the other.
    #[inline]
    pub fn has_room(&self, a: u32, b: u32) -> bool {
        self.can_leave(a) && self.links[b as usize][1] == NONE
    }

    /// Joins two paths by the edge (or arc) from `a` to `b`, if it leads from one's end to another's.
    #[inline]
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        if !self.has_room(a, b) || self.far_end(a) == b || a == b {
            return false;
        }
        let (far_a, far_b) = (self.far_end(a), self.far_end(b));
        (self.far_ends[far_a as usize], self.far_ends[far_b as usize]) = (far_b, far_a);
        for (vertex, other, arc_slot) in [(a, b, 0), (b, a, 1)] {
            let links = &mut self.links[vertex as usize];
            links[if self.directed { arc_slot } else { usize::from(links[0] != NONE) }] = other;
        }
        self.count -= 1;
        true
    }

    /// One end of each path; if directed, the one at which it starts.
    pub fn starts(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.links.len() as u32).filter(|&vertex| {
            self.links[vertex as usize][1] == NONE && (self.directed || vertex <= self.far_end(vertex))
        })
    }

    /// The vertices of the path from `start`.
    pub fn walk(&self, start: u32) -> impl Iterator<Item = u32> + '_ {
        let step = |&(before, vertex): &(u32, u32)| {
            let [first, second] = self.links[vertex as usize];
            let next = if first == before && !self.directed { second } else { first };
            (next != NONE).then_some((vertex, next))
        };
        std::iter::successors(Some((start, start)), step).map(|(_, vertex)| vertex)
    }

    /// All paths, one after the other.
    pub fn concatenated(&self) -> Vec<u32> {
        let mut order = Vec::with_capacity(self.links.len());
        self.starts().for_each(|start| order.extend(self.walk(start)));
        order
    }
}
