//! The paper's abbreviation, with its three admissible moves.
//!
//! ```text
//! rotation [x, y]       x | H(x) … y | H(y)                      x | y … H(x) | H(y)
//! 3-cycle (a b c)       a | H(a) … b | H(b) … c | H(c)           a | H(b) … c | H(a) … b | H(c)
//! pair (a c)(b d)       a | … b | … c | … d | H(d)               a | … d | … c | … b | H(d)
//! ```

use super::base::{Circuit, FoldSpace, Run};

/// A circuit written as signed runs of a base circuit's ordinals.
///
/// A vertex's *place* is its position in the abbreviated circuit. Run `i` holds the ordinals
/// `lows[i]..lows[i + 1]`, and its ordinal `lows[i] + k` has place `places[i] + signs[i] * k`.
/// The runs stay sorted by ordinal, so a move is one branch-free pass that the compiler vectorizes.
#[derive(Debug)]
pub struct Abbreviation {
    lows: Vec<i32>,
    places: Vec<i32>,
    signs: Vec<i32>,
    by_place: Vec<(i32, Run)>,
}

impl Abbreviation {
    /// The abbreviation of `base` itself: one run.
    pub fn new(base: &Circuit) -> Self {
        Self { lows: vec![0, base.size() as i32], places: vec![0], signs: vec![1], by_place: Vec::new() }
    }

    /// The number of runs, on which the cost of a move depends.
    pub fn runs(&self) -> usize {
        self.places.len()
    }

    /// The position of `vertex` in the abbreviated circuit.
    pub fn place(&self, base: &Circuit, vertex: u32) -> u32 {
        let ordinal = base.ordinal(vertex) as i32;
        self.place_in(self.run_of(ordinal), ordinal) as u32
    }

    /// The vertex that follows `vertex` in the abbreviated circuit.
    pub fn successor(&self, base: &Circuit, vertex: u32) -> u32 {
        self.beside(base, vertex, 1)
    }

    /// The vertex that `vertex` follows in the abbreviated circuit.
    pub fn predecessor(&self, base: &Circuit, vertex: u32) -> u32 {
        self.beside(base, vertex, -1)
    }

    /// The vertex at `place`.
    pub fn vertex_at(&self, base: &Circuit, place: u32) -> u32 {
        base.vertex(self.ordinal_at(place as i32) as u32)
    }

    /// Whether (a b c) is admissible: the three are distinct and in clockwise order.
    pub fn is_clockwise(&self, base: &Circuit, vertices: [u32; 3]) -> bool {
        let [a, b, c] = vertices.map(|vertex| self.place(base, vertex));
        // Once round the circle, two of the three steps ascend.
        u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2
    }

    /// Whether (a c)(b d) is admissible: the four are distinct, and the chords ac and bd cross.
    pub fn chords_cross(&self, base: &Circuit, [a, c]: [u32; 2], [b, d]: [u32; 2]) -> bool {
        let crosses = |b, d| self.is_clockwise(base, [a, b, c]) && self.is_clockwise(base, [c, d, a]);
        crosses(b, d) || crosses(d, b)
    }

    /// The rotation [x, y], which makes the edges [x, y] and [H(x), H(y)].
    pub fn rotate(&mut self, base: &Circuit, x: u32, y: u32) {
        let [first, last] = self.cut_after(base, [x, y]);
        for (place, sign) in self.places.iter_mut().zip(&mut self.signs) {
            let inside = (first < *place) & (*place <= last);
            *place = if inside { first + 1 + last - *place } else { *place };
            *sign = if inside { -*sign } else { *sign };
        }
    }

    /// The admissible 3-cycle (a b c): a→H(b), b→H(c), c→H(a).
    pub fn three_cycle(&mut self, base: &Circuit, vertices: [u32; 3]) {
        debug_assert!(self.is_clockwise(base, vertices));
        let [a, b, c] = self.cut_after(base, vertices);
        self.exchange([a, b, b, c]);
    }

    /// The admissible pair of transpositions (a c)(b d): a→H(c), c→H(a), b→H(d), d→H(b).
    pub fn transpose_pair(&mut self, base: &Circuit, [a, c]: [u32; 2], [b, d]: [u32; 2]) {
        debug_assert!(self.chords_cross(base, [a, c], [b, d]));
        let cuts = self.cut_after(base, [a, b, c, d]);
        self.exchange(cuts);
    }

    /// Makes `base` the abbreviated circuit (or, after a rotation, perhaps its mirror image).
    pub fn fold(&mut self, base: &mut Circuit, space: &mut FoldSpace) {
        self.by_place.clear();
        for (index, (&place, &sign)) in self.places.iter().zip(&self.signs).enumerate() {
            let (low, end) = (self.lows[index] as u32, self.lows[index + 1] as u32);
            self.by_place.push((place, Run { low, len: end - low, descending: sign < 0 }));
        }
        self.by_place.sort_unstable_by_key(|&(place, _)| place);
        space.runs.clear();
        space.runs.extend(self.by_place.iter().map(|&(_, run)| run));
        base.fold(space);
        self.lows.drain(1..self.places.len());
        self.places.splice(.., [0]);
        self.signs.splice(.., [1]);
    }

    /// Swaps the places in `a+1..=b` with those in `c+1..=d`.
    fn exchange(&mut self, [a, b, c, d]: [i32; 4]) {
        for place in &mut self.places {
            let shift = |low: i32, high: i32, by: i32| i32::from((low < *place) & (*place <= high)) * by;
            *place += shift(a, b, d - b) + shift(b, c, (d - c) - (b - a)) + shift(c, d, a - c);
        }
    }

    /// Ends a run at each of `vertices`, and returns their places in ascending order.
    fn cut_after<const N: usize>(&mut self, base: &Circuit, vertices: [u32; N]) -> [i32; N] {
        let mut places = vertices.map(|vertex| {
            let ordinal = base.ordinal(vertex) as i32;
            let run = self.run_of(ordinal);
            let (place, sign) = (self.place_in(run, ordinal), self.signs[run]);
            let low = ordinal + i32::from(sign > 0);
            if self.lows[run] < low && low < self.lows[run + 1] {
                self.places.insert(run + 1, self.place_in(run, low));
                self.lows.insert(run + 1, low);
                self.signs.insert(run + 1, sign);
            }
            place
        });
        places.sort_unstable();
        places
    }

    fn beside(&self, base: &Circuit, vertex: u32, step: i32) -> u32 {
        let ordinal = base.ordinal(vertex) as i32;
        let run = self.run_of(ordinal);
        let next = ordinal + step * self.signs[run];
        if (self.lows[run]..self.lows[run + 1]).contains(&next) {
            return base.vertex(next as u32);
        }
        let place = (self.place_in(run, ordinal) + step).rem_euclid(base.size() as i32);
        self.vertex_at(base, place as u32)
    }

    fn ordinal_at(&self, place: i32) -> i32 {
        // Exactly one run holds the place; a sum finds it without a branch.
        let runs = self.lows.iter().zip(&self.lows[1..]).zip(self.places.iter().zip(&self.signs));
        runs.map(|((&low, &end), (&start, &sign))| {
            let offset = if sign < 0 { start - place } else { place - start };
            if (offset >= 0) & (offset < end - low) { low + offset } else { 0 }
        })
        .sum()
    }

    fn run_of(&self, ordinal: i32) -> usize {
        self.lows.partition_point(|&low| low <= ordinal) - 1
    }

    fn place_in(&self, run: usize, ordinal: i32) -> i32 {
        self.places[run] + self.signs[run] * (ordinal - self.lows[run])
    }
}
