//! An instance together with the lists that the moves draw on.

use crate::circuit::{Circuit, Edge};
use crate::model::instance::Instance;
use crate::model::neighbours::Neighbours;
use crate::tsp::tuning::Tuning;

/// Debug builds check each claimed gain against the whole length, on instances below this size.
pub const AUDITED_CITIES: usize = 200;
/// More than any weight or gain.
pub const NO_LIMIT: i64 = i64::MAX / 4;

/// The α-nearness of a city's first neighbours, in their order.
pub type Alphas = [f32; Tuning::CANDIDATES];

/// The cities that a step from one city may lead to, lightest first, and the weights of those steps.
#[derive(Debug, Clone, Copy)]
struct Candidates {
    /// Padded with `NO_LIMIT`.
    weights: [i64; Tuning::CANDIDATES],
    cities: [u32; Tuning::CANDIDATES],
}

/// A directed task, and how far it is from symmetric along a tour.
#[derive(Debug, Clone, Copy)]
pub struct Asymmetry<'a> {
    pub task: &'a Task<'a>,
    /// By how much the two ways round three cities in a row differ, on average. No potentials change that.
    mean: f64,
}

impl<'a> Asymmetry<'a> {
    /// Measures it.
    pub fn new(task: &'a Task<'a>, tour: &Circuit) -> Self {
        let weight =
            |a: u32, b: u32| Some(task.instance.weight(a, b)).filter(|&found| task.instance.is_ordinary(found));
        let round = |[a, b, c]: [u32; 3]| Some(weight(a, b)? + weight(b, c)? + weight(c, a)?);
        let asymmetry =
            |(a, b): Edge| Some((round([a, b, tour.successor(b)])? - round([tour.successor(b), b, a])?).abs());
        let (sum, count) = tour
            .arcs()
            .filter_map(asymmetry)
            .fold((0.0, 0.0), |(sum, count), asymmetry| (sum + asymmetry as f64, count + 1.0));
        Self { task, mean: sum / f64::max(count, 1.0) }
    }

    /// A change that loses less than this both ways together may well gain one way.
    pub fn tolerance(self) -> i64 {
        (2.0 * self.mean) as i64
    }
}

/// Everything about an instance that the searches share and none changes.
#[derive(Debug)]
pub struct Task<'a> {
    pub instance: &'a Instance,
    pub neighbours: &'a Neighbours,
    /// Set if the instance is only the two-way view of the one that counts.
    pub asymmetry: Option<Asymmetry<'a>>,
    /// Empty unless an ascent has ordered the neighbours.
    pub alphas: &'a [Alphas],
    candidates: Vec<Candidates>,
    /// For the steps out of each city, and for those into it.
    penalties: Vec<[i64; 2]>,
    spreads: Vec<f32>,
}

impl<'a> Task<'a> {
    /// Weighs the first neighbours of every city.
    pub fn new(instance: &'a Instance, neighbours: &'a Neighbours) -> Self {
        Self::with_penalties(instance, neighbours, vec![[0; 2]; instance.size()])
    }

    /// The same, with each city's penalty added to its edges. That lengthens all tours alike, but
    /// with Held–Karp penalties a chain's gain so far says more about where it will end.
    pub fn with_penalties(instance: &'a Instance, neighbours: &'a Neighbours, penalties: Vec<[i64; 2]>) -> Self {
        let mut task = Self {
            instance,
            neighbours,
            asymmetry: None,
            alphas: &[],
            candidates: Vec::new(),
            penalties,
            spreads: Vec::new(),
        };
        let of = |city: u32| {
            let mut list = [(NO_LIMIT, city); Tuning::CANDIDATES];
            list.iter_mut()
                .zip(neighbours.of(city))
                .for_each(|(slot, other)| *slot = (task.weight(city, other), other));
            list.sort_by_key(|&(weight, _)| weight);
            Candidates { weights: list.map(|(weight, _)| weight), cities: list.map(|(_, city)| city) }
        };
        task.candidates = (0..instance.size() as u32).map(of).collect();
        let spread = |city: u32| {
            let lightest = || task.candidates(city, NO_LIMIT).take(Tuning::CANDIDATES - 1);
            let Some(((nearest, least), (_, most))) = lightest().next().zip(lightest().last()) else { return 0.0 };
            (most - least + instance.weight(city, nearest).abs() / 2) as f32 + 1.0
        };
        task.spreads = (0..instance.size() as u32).map(spread).collect();
        task
    }

    /// The same task, with the α-nearness of its neighbours.
    pub fn with_alphas(self, alphas: &'a [Alphas]) -> Self {
        Self { alphas, ..self }
    }

    /// This two-way task as a stand-in for a directed one, by whose weights its tours are judged.
    pub fn in_place_of(self, asymmetry: Asymmetry<'a>) -> Self {
        Self { asymmetry: Some(asymmetry), ..self }
    }

    /// The task whose weights count.
    pub fn exact(&self) -> &Self {
        self.asymmetry.map_or(self, |asymmetry| asymmetry.task)
    }

    /// The weight of the step from `a` to `b`, with the penalties.
    #[inline(always)]
    pub fn weight(&self, a: u32, b: u32) -> i64 {
        self.instance.weight(a, b) + self.penalties[a as usize][0] + self.penalties[b as usize][1]
    }

    /// The number of cities.
    pub fn size(&self) -> usize {
        self.candidates.len()
    }

    /// How far the weights of a city's candidates lie apart. It is more than 0 even where they tie.
    #[inline]
    pub fn spread(&self, city: u32) -> f32 {
        self.spreads[city as usize]
    }

    /// The candidates of `city` that weigh less than `limit`, lightest first, with their weights.
    #[inline]
    pub fn candidates(&self, city: u32, limit: i64) -> impl Iterator<Item = (u32, i64)> + '_ {
        let list = &self.candidates[city as usize];
        list.cities.iter().copied().zip(list.weights.iter().copied()).take_while(move |&(_, weight)| weight < limit)
    }
}
