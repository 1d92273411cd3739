//! Several routes at once, with runs that are spliced in place and not folded.
//!
//! Each route runs from one copy of the depot to another. H and its inverse are kept as links, and ordinals have gaps,
//! so that a move renumbers only the run that it displaces. A depot stays first, and no route is ever mirrored.
//!
//! ```text
//! 3-cycle (a b c)        a | H(a) … b | H(b) … c | H(c)        a | H(b) … c | H(a) … b | H(c)
//! rotation [x, y]        x | H(x) … y | H(y)                   x | y … H(x) | H(y)
//! transposition (a c)    … a | H(a) …     … c | H(c) …         … a | H(c) …     … c | H(a) …
//! ```
//!
//! A stop on no route is a cycle of its own, which one transposition joins to a route, or parts from it.

/// The route of a stop that is on none.
pub const OFF_ROUTE: u32 = u32::MAX;
/// New ordinals are no further apart, so that stops can be appended by the million before a route is renumbered.
const MAX_GAP: u64 = 1 << 42;

/// The vertices from `first` to `last`, along the route or, if `reversed`, against it.
#[derive(Debug, Clone, Copy)]
pub struct Run {
    pub first: u32,
    pub last: u32,
    pub reversed: bool,
}

impl Run {
    /// The run from `first` on to `last`.
    pub fn new(first: u32, last: u32) -> Self {
        Self { first, last, reversed: false }
    }

    /// The same, the other way round.
    pub fn turned(self) -> Self {
        Self { first: self.last, last: self.first, reversed: !self.reversed }
    }
}

/// An admissible move. Vertices of one route are in the order of their ordinals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Insert {
        after: u32,
        stop: u32,
    },
    Remove(u32),
    ThreeCycle([u32; 3]),
    Rotation([u32; 2]),
    /// Of two routes, which exchange their tails.
    Transposition([u32; 2]),
}

impl Move {
    /// The vertices that it names, some of them twice.
    pub fn vertices(self) -> [u32; 3] {
        match self {
            Self::Remove(stop) => [stop; 3],
            Self::Insert { after: a, stop: b } | Self::Rotation([a, b]) | Self::Transposition([a, b]) => [a, b, b],
            Self::ThreeCycle(vertices) => vertices,
        }
    }
}

#[derive(Debug, Clone, Copy)]
struct Vertex {
    /// The predecessor and the successor.
    links: [u32; 2],
    route: u32,
    ordinal: u64,
}

/// Routes through some of the vertices `0..stops`. The copies of the depot follow those, two for each route.
#[derive(Debug, Clone)]
pub struct Splices {
    vertices: Vec<Vertex>,
    stops: u32,
}

impl Splices {
    /// Routes without stops.
    pub fn new(stops: u32, routes: u32) -> Self {
        let alone = (0..stops).map(|stop| Vertex { links: [stop; 2], route: OFF_ROUTE, ordinal: 0 });
        let copies = (0..2 * routes).map(|copy| Vertex {
            links: [stops + (copy ^ 1); 2],
            route: copy / 2,
            ordinal: if copy % 2 == 0 { 0 } else { u64::MAX },
        });
        Self { vertices: alone.chain(copies).collect(), stops }
    }

    /// The copies of the depot at which a route starts and ends.
    #[inline(always)]
    pub fn ends(&self, route: u32) -> [u32; 2] {
        [self.stops + 2 * route, self.stops + 2 * route + 1]
    }

    /// The paper's H.
    #[inline(always)]
    pub fn successor(&self, vertex: u32) -> u32 {
        self.beside(vertex, true)
    }

    /// The inverse of H.
    #[inline(always)]
    pub fn predecessor(&self, vertex: u32) -> u32 {
        self.beside(vertex, false)
    }

    /// The successor, or else the predecessor.
    #[inline(always)]
    pub fn beside(&self, vertex: u32, forward: bool) -> u32 {
        self.vertices[vertex as usize].links[usize::from(forward)]
    }

    /// The paper's ORD, with gaps: it ascends along a route.
    #[inline(always)]
    pub fn ordinal(&self, vertex: u32) -> u64 {
        self.vertices[vertex as usize].ordinal
    }

    /// The route of a vertex, or [`OFF_ROUTE`].
    #[inline(always)]
    pub fn route(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].route
    }

    /// The vertices of a run.
    #[inline(always)]
    pub fn walk(&self, run: Run) -> impl Iterator<Item = u32> + Clone {
        std::iter::successors(Some(run.first), move |&at| (at != run.last).then(|| self.beside(at, !run.reversed)))
    }

    /// The stops of a route.
    pub fn stops(&self, route: u32) -> impl Iterator<Item = u32> + Clone {
        let [start, end] = self.ends(route);
        self.walk(Run::new(start, end)).filter(|&vertex| vertex < self.stops)
    }

    /// Makes a move, and returns the one that takes it back.
    #[inline(always)]
    pub fn apply(&mut self, change: Move) -> Move {
        match change {
            Move::Insert { after, stop } => {
                self.splice(after, Run::new(stop, stop), 1);
                Move::Remove(stop)
            }
            Move::Remove(stop) => {
                let [after, before] = self.vertices[stop as usize].links;
                self.link(after, before);
                self.vertices[stop as usize] = Vertex { links: [stop; 2], route: OFF_ROUTE, ordinal: 0 };
                Move::Insert { after, stop }
            }
            Move::ThreeCycle([a, b, c]) => {
                let (left, right) = (Run::new(self.successor(a), b), Run::new(self.successor(b), c));
                // Only the shorter run is renumbered.
                let len = self.walk(left).zip(self.walk(right)).count();
                let (run, after) = if self.walk(left).nth(len).is_none() { (left, c) } else { (right, a) };
                self.link(self.predecessor(run.first), self.successor(run.last));
                self.splice(after, run, len);
                Move::ThreeCycle([a, c, b])
            }
            Move::Rotation([x, y]) => {
                let (first, after) = (self.successor(x), self.successor(y));
                let (mirror, mut at) = (self.ordinal(x).wrapping_add(self.ordinal(after)), first);
                while at != after {
                    let vertex = &mut self.vertices[at as usize];
                    vertex.links.reverse();
                    (vertex.ordinal, at) = (mirror.wrapping_sub(vertex.ordinal), vertex.links[0]);
                }
                self.link(x, y);
                self.link(first, after);
                Move::Rotation([x, first])
            }
            Move::Transposition(cuts) => {
                let tails = cuts.map(|cut| {
                    let end = self.ends(self.route(cut))[1];
                    let tail = Run::new(self.successor(cut), self.predecessor(end));
                    self.link(cut, end);
                    (tail.first != end).then_some(tail)
                });
                for (after, tail) in [cuts[1], cuts[0]].into_iter().zip(tails) {
                    tail.into_iter().for_each(|tail| self.splice(after, tail, self.walk(tail).count()));
                }
                Move::Transposition(cuts)
            }
        }
    }

    #[inline(always)]
    fn link(&mut self, from: u32, to: u32) {
        (self.vertices[from as usize].links[1], self.vertices[to as usize].links[0]) = (to, from);
    }

    /// Puts a run of `len` vertices, which is on no route, after a vertex.
    #[inline(always)]
    fn splice(&mut self, after: u32, run: Run, len: usize) {
        let before = self.successor(after);
        self.link(after, run.first);
        self.link(run.last, before);
        if !self.number(after, before, len) {
            let [start, end] = self.ends(self.route(after));
            self.number(start, end, self.walk(Run::new(start, end)).count());
        }
    }

    /// Spreads the ordinals of the up to `len` vertices between two others over the gap, and says if that was wide enough.
    #[inline(always)]
    fn number(&mut self, after: u32, before: u32, len: usize) -> bool {
        let Vertex { links: [_, mut at], route, mut ordinal } = self.vertices[after as usize];
        let step = ((self.ordinal(before) - ordinal) / (len as u64 + 1)).min(MAX_GAP);
        while at != before {
            let vertex = &mut self.vertices[at as usize];
            ordinal += step;
            (vertex.route, vertex.ordinal, at) = (route, ordinal, vertex.links[1]);
        }
        step > 0
    }
}
