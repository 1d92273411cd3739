//! Large instances, one region at a time.
//!
//! A region is a few thousand nearby cities. Each stretch of the tour outside it is contracted to a
//! fixed edge (the paper's r-vertex), which leaves a small instance for the whole search:
//!
//! ```text
//!   ┌────────┐  ┌───┐                 ═══ fixed
//! ──┼─a──b───┼──┘   │       ═══a──b═══
//! ──┼─d──c───┼──────┘       ═══d──c═══
//!   └────────┘
//! ```
//!
//! Each region's result is a tour by itself. A *wave* of regions is searched at once, against the
//! same tour; together their changes may split it, and then the subtours are joined again.

use rand::Rng;

use super::contraction::Contraction;
use super::partition;
use super::subproblem::{self, Subproblem};
use crate::circuit::{Circuit, Cycles, Edge, FoldSpace};
use crate::control::Stage;
use crate::control::crew::{self, Crew};
use crate::control::{Budget, Random, lanes, random_for};
use crate::model::instance::Instance;
use crate::model::neighbours::{Neighbours, list_of};
use crate::problem::NONE;
use crate::tsp::best::{Best, Standing};
use crate::tsp::recombine::join::Joiner;
use crate::tsp::recombine::member::Change;
use crate::tsp::task::Task;
use crate::tsp::tuning::Tuning;

/// A search of one region.
pub type RegionSearch<'a> = &'a (dyn Fn(&Contraction, &Task, &mut Best, &mut Random, &mut Budget) + Sync);

/// What is done in each region.
#[derive(Clone, Copy)]
pub enum Job<'a> {
    /// A search that ends by itself.
    Brief(RegionSearch<'a>),
    /// A search that spends what it gets. The regions share the budget.
    Lasting(RegionSearch<'a>),
    /// The same on other machines.
    Sent(&'a dyn Crew),
}

/// An instance that is searched by regions of about `size` cities.
#[derive(Debug, Clone, Copy)]
pub struct Regions<'a> {
    pub instance: &'a Instance,
    pub neighbours: &'a Neighbours,
    pub size: usize,
}

impl Regions<'_> {
    /// Runs `job` on every city, in regions with new borders.
    pub fn sweep(self, job: Job, best: &mut Best, random: &mut Random, budget: &mut Budget) {
        if budget.interrupt.is_due() {
            return;
        }
        let total = self.instance.size();
        // Without a clock the waves must not depend on the threads. Lanes that get no region work within the others.
        let lanes = if budget.is_timed() { lanes::count() } else { 2 };
        let is_brief = matches!(job, Job::Brief(_));
        let most = total.div_ceil(self.size * if is_brief { 1 } else { Tuning::MIN_WAVES });
        let abreast = (1..=most.min(lanes)).rfind(|abreast| lanes % abreast == 0).unwrap_or(1);
        let batches = total.div_ceil(self.size * abreast);
        let waves = Tuning::MAX_WAVES.min(batches);
        let count = batches / waves * waves * abreast;
        let cells = partition::cells(self.instance, count, random, budget.interrupt);
        let mut is_done = vec![false; total];
        for wave in 0..waves {
            // Cells that follow each other are neighbours, and neighbours split the tour most often.
            let cells: Vec<&[u32]> = cells.iter().skip(wave).step_by(waves).map(Vec::as_slice).collect();
            let overlap = if is_brief { 0 } else { Tuning::OVERLAP };
            let regions = partition::widened(&cells, best.circuit(), self.neighbours, &is_done, overlap);
            match job {
                Job::Brief(_) => self.wave(job, regions, Stage::Regions, best, random, budget),
                _ => budget.share(1.0 / (waves - wave) as f64, |budget| {
                    self.wave(job, regions, Stage::Regions, best, random, budget)
                }),
            }
            cells.into_iter().flatten().for_each(|&city| is_done[city as usize] = true);
        }
    }

    /// Runs `job` on the cities around the longest edges. That region reaches across the whole
    /// tour, and so sees the moves between distant clusters.
    pub fn coarse_pass(self, job: Job, best: &mut Best, random: &mut Random, budget: &mut Budget) {
        if !budget.interrupt.is_due() {
            let cell = partition::around_longest_edges(self.instance, self.neighbours, best.circuit(), self.size);
            let regions = partition::widened(&[&cell], best.circuit(), self.neighbours, &[], 0);
            self.wave(job, regions, Stage::Levels, best, random, budget);
        }
    }

    /// Runs `job` on the cities around the tour's missing edges, on twice as many each time, until those are gone.
    pub fn mend(self, job: Job, best: &mut Best, random: &mut Random, budget: &mut Budget) {
        for doublings in 0..Tuning::MENDING_PASSES {
            let ends: Vec<u32> = self.instance.missing_edges(best.circuit()).flat_map(|(a, b)| [a, b]).collect();
            if ends.is_empty() || budget.is_spent() {
                return;
            }
            let size = self.size.min((Tuning::CITIES_PER_LOOSE_END * ends.len()) << doublings);
            let cell = partition::around(ends.into_iter(), self.neighbours, best.circuit(), size);
            let regions = partition::widened(&[&cell], best.circuit(), self.neighbours, &[], 0);
            let seconds = Tuning::MENDING_SECONDS * cell.len() as f64;
            budget.spend(seconds, |budget| self.wave(job, regions, Stage::Regions, best, random, budget));
        }
    }

    fn wave(
        self,
        job: Job,
        regions: Vec<Vec<u32>>,
        stage: Stage,
        best: &mut Best,
        random: &mut Random,
        budget: &mut Budget,
    ) {
        let (seed, tour) = (random.random(), best.circuit());
        let mut clock = budget.clone();
        let searching =
            clock.interrupt.seconds_left().unwrap_or(0.0) - Tuning::FOLD_SECONDS * self.instance.size() as f64;
        clock.interrupt = clock.interrupt.within(searching);
        let outcomes = match job {
            Job::Brief(search) => self.search(search, regions, stage, (tour, seed), &clock, f64::INFINITY),
            Job::Lasting(search) => {
                let seconds = clock.left() / regions.len() as f64;
                self.search(search, regions, stage, (tour, seed), &clock, seconds)
            }
            Job::Sent(crew) => self.send(crew, regions, (tour, seed), &clock),
        };
        let (mut changes, rounds): (Vec<Change>, Vec<f64>) = outcomes.into_iter().flatten().unzip();
        budget.charge(rounds.iter().sum::<f64>() + 1e-3 * self.instance.size() as f64);
        changes.retain(|change| change.gain > 0);
        best.improve(stage, |tour| {
            // One region's change is always a tour.
            let single = changes.iter().max_by_key(|change| change.gain).map_or(&[][..], std::slice::from_ref);
            let least = single.first().map_or(0, |change| change.gain);
            [&changes[..], single].into_iter().find_map(|changes| self.apply(changes, least, tour)).unwrap_or(0)
        });
    }

    /// Searches each region for `seconds`. Returns its change to the tour, and the rounds that took.
    fn search(
        self,
        search: RegionSearch,
        regions: Vec<Vec<u32>>,
        stage: Stage,
        (tour, seed): (&Circuit, u64),
        clock: &Budget,
        seconds: f64,
    ) -> Vec<Option<(Change, f64)>> {
        let regions = regions.into_iter().zip(0..u32::MAX);
        lanes::map_with(&mut lanes::workers(Vec::new), regions, |local, (cities, index)| {
            let mut budget = clock.portion(seconds);
            if budget.interrupt.is_due() {
                return None;
            }
            let (region, own_tour) = Contraction::of_tour(self.instance, tour, cities);
            let neighbours = match stage {
                // A coarse region is too thin for the neighbours that its cities have.
                Stage::Levels => Neighbours::new(&region.instance, budget.interrupt)?,
                _ => self.neighbours_within(&region, local, &budget)?,
            };
            let (length, mut unobserved) = (region.instance.length(&own_tour), |_: Standing| {});
            let mut found = Best::new(own_tour.clone(), length, None, &mut unobserved);
            let task = Task::new(&region.instance, &neighbours);
            search(&region, &task, &mut found, &mut random_for(seed, index.into()), &mut budget);
            Some((change(&region, &own_tour, found.circuit(), length - found.length()), budget.charged()))
        })
    }

    /// The same by `crew`, whose gains are measured anew.
    fn send(
        self,
        crew: &dyn Crew,
        regions: Vec<Vec<u32>>,
        (tour, seed): (&Circuit, u64),
        clock: &Budget,
    ) -> Vec<Option<(Change, f64)>> {
        if clock.interrupt.is_due() {
            return Vec::new();
        }
        let regions = lanes::map(regions.into_iter(), |cities| Contraction::of_tour(self.instance, tour, cities));
        let subproblems = lanes::map(regions.iter().zip(0..u32::MAX), |((region, own_tour), index)| {
            let (instance, tour) = (region.instance.clone(), own_tour.order().to_vec());
            crew::sealed(
                crew::Job::Region,
                &Subproblem { instance, tour, seed: random_for(seed, index.into()).random() },
            )
        });
        let replies = crew.run(subproblems, clock.interrupt.seconds_left().unwrap_or(0.0));
        lanes::map(regions.iter().zip(replies), |((region, own_tour), reply)| {
            let found = subproblem::tour_in(&reply?, &region.instance)?;
            let gain = region.instance.length(own_tour) - region.instance.length(&found);
            Some((change(region, own_tour, &found, gain), 0.0))
        })
    }

    /// Those of the whole's neighbours that lie in `region`. `local` is a buffer.
    fn neighbours_within(self, region: &Contraction, local: &mut Vec<u32>, budget: &Budget) -> Option<Neighbours> {
        let Contraction { instance, cities } = region;
        // Entries from earlier regions stay, so each is checked against `cities`.
        local.resize(self.instance.size(), NONE);
        (0..).zip(cities).for_each(|(index, &city)| local[city as usize] = index);
        let inside = |city: u32| Some(local[city as usize]).filter(|&index| cities.get(index as usize) == Some(&city));
        Neighbours::from_fn(cities.len(), budget.interrupt, |a| {
            list_of(self.neighbours.of(cities[a as usize]).filter_map(inside).filter(|&b| !instance.is_fixed(a, b)))
        })
    }

    /// Makes all `changes` and joins the subtours, if that gains at least `least`.
    fn apply(self, changes: &[Change], least: i64, tour: &mut Circuit) -> Option<i64> {
        let removed: Vec<Edge> = changes.iter().flat_map(|change| &change.removed).copied().collect();
        let added: Vec<Edge> = changes.iter().flat_map(|change| &change.added).copied().collect();
        let mut gain: i64 = changes.iter().map(|change| change.gain).sum();
        let (mut cycles, mut joiner) = (Cycles::default(), Joiner::new(self.instance, self.neighbours));
        cycles.rewire(tour, &removed, &added, self.instance.is_directed());
        while cycles.count() > 1 {
            let (cost, join) = joiner
                .cheapest(tour, &cycles, gain, Tuning::WAVE_JOIN_REACH)
                .filter(|&(cost, _)| cost <= 0)
                .or_else(|| joiner.any(tour, &cycles))?;
            cycles.join(tour, join);
            gain -= cost;
        }
        (gain >= least).then(|| cycles.fold(tour, &mut FoldSpace::default())).map(|()| gain)
    }
}

/// What leads from one tour of `region` to another, in the numbers of the whole.
fn change(region: &Contraction, before: &Circuit, after: &Circuit, gain: i64) -> Change {
    let only_in = |one: &Circuit, other: &Circuit| {
        let edges = one.arcs().filter(|&edge| !other.contains(edge, region.instance.is_directed()));
        edges.map(|edge| region.expanded(edge)).collect()
    };
    Change { removed: only_in(before, after), added: only_in(after, before), gain }
}
