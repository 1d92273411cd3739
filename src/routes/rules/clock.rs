//! Time windows, service times and the end of the shift. A vehicle that is late *warps* back to the closing time, so one
//! delay is paid for once (Nagata, Bräysy and Dullaert 2010).

use super::rule::{Rule, max, min};
use crate::problem::{NONE, Problem, loosened};
use crate::routes::distances::Distances;
use crate::routes::instance::Instance;

/// How much a wait that cannot be avoided speaks against a step, beside the same time spent driving.
const WAIT_SHARE: f64 = 0.2;

/// When service may start at a site, and how long it takes.
#[derive(Debug, Clone, Copy)]
struct Hours {
    opens: f64,
    closes: f64,
    service: f64,
}

/// The times of a problem.
#[derive(Debug)]
pub struct Clock {
    times: Distances,
    /// What one unit of those is on the clock.
    pace: f64,
    /// For each stop and for the end: from the first opening to the last closing.
    hours: Vec<Hours>,
    /// The spans between those in which it is closed. Empty if no site has any.
    breaks: Vec<Vec<[f64; 2]>>,
    departure: f64,
    /// When a route leaves the depot, after the service there, and when it must be over.
    shift: [f64; 2],
    /// The length that a unit of time is worth.
    worth: f64,
}

impl Clock {
    /// That of `problem`, if it has one.
    pub fn new(problem: &Problem, instance: &Instance) -> Option<Self> {
        let (rules, depot) = (&problem.rules, instance.depot_node());
        let (departure, times) = (rules.departure()?, rules.times.as_ref().unwrap_or(&problem.weights));
        // A missing edge is already paid for by its weight.
        let times = Distances::new(times, &instance.nodes, 0.0);
        let sites = instance.nodes[..instance.stops as usize].iter().chain(instance.nodes.last());
        let windows = |node: u32| if node == NONE { &[] } else { rules.windows_of(node as usize) };
        let service = |node: u32| rules.service.get(node as usize).copied().unwrap_or(0.0);
        let hours = |&node: &u32| {
            let closes = windows(node).last().map_or(f64::INFINITY, |window| loosened(window[1]));
            let opens = windows(node).first().filter(|_| node != depot).map_or(f64::NEG_INFINITY, |window| window[0]);
            Hours { opens, closes, service: if node == depot { 0.0 } else { service(node) } }
        };
        let breaks = |&node: &u32| {
            windows(node).windows(2).filter(|_| node != depot).map(|pair| [loosened(pair[0][1]), pair[1][0]]).collect()
        };
        let mut breaks: Vec<Vec<[f64; 2]>> = sites.clone().map(breaks).collect();
        breaks.retain({
            let has_any = breaks.iter().any(|breaks| !breaks.is_empty());
            move |_| has_any
        });
        let usual = |distances: &Distances| instance.sample().map(|(a, b)| distances.get(a, b).abs()).sum::<f64>();
        let pace = rules.pace.unwrap_or(1.0);
        let worth =
            Some(usual(&instance.weights) / (pace * usual(&times))).filter(|worth| worth.is_normal()).unwrap_or(1.0);
        let end = rules.limits.shift.map_or(f64::INFINITY, |shift| loosened(departure + shift));
        Some(Self {
            times,
            hours: sites.map(hours).collect(),
            breaks,
            departure,
            shift: [departure + service(depot), end],
            pace,
            worth,
        })
    }

    #[inline(always)]
    fn travel(&self, from: u32, to: u32) -> f64 {
        self.pace * self.times.get(from, to)
    }

    #[inline(always)]
    fn hours(&self, site: u32) -> (usize, Hours) {
        let site = (site as usize).min(self.hours.len() - 1);
        (site, self.hours[site])
    }

    /// The break of a site in which this time lies.
    #[inline(always)]
    fn break_at(&self, site: usize, time: f64) -> Option<[f64; 2]> {
        self.breaks.get(site)?.iter().copied().find(|&[closes, opens]| closes < time && time < opens)
    }

    /// The suffix from a site that must be left by this time.
    #[inline(always)]
    fn leaving_by(&self, site: u32, time: f64, warp: f64) -> (f64, f64) {
        let (site, Hours { opens, closes, service }) = self.hours(site);
        let start = min(time - service, closes);
        let start = self.break_at(site, start).map_or(start, |[closes, _]| closes);
        (max(start, opens), warp + max(opens - start, 0.0))
    }
}

impl Rule for Clock {
    /// When its last stop is left, and the warp.
    type Prefix = (f64, f64);
    /// The latest arrival at its first stop that adds no warp, and the warp.
    type Suffix = (f64, f64);
    const KEEPS_TIME: bool = true;

    fn departure(&self) -> (f64, f64) {
        (self.shift[0], 0.0)
    }

    fn arrival(&self) -> (f64, f64) {
        self.leaving_by(NONE, self.shift[1], 0.0)
    }

    #[inline(always)]
    fn append(&self, (time, warp): (f64, f64), from: u32, to: u32) -> (f64, f64) {
        let (site, Hours { opens, closes, service }) = self.hours(to);
        let start = max(time + self.travel(from, to), opens);
        let start = self.break_at(site, start).map_or(start, |[_, opens]| opens);
        (min(start, closes) + service, warp + max(start - closes, 0.0))
    }

    #[inline(always)]
    fn prepend(&self, from: u32, to: u32, (latest, warp): (f64, f64)) -> (f64, f64) {
        self.leaving_by(from, latest - self.travel(from, to), warp)
    }

    #[inline(always)]
    fn excess(&self, (time, warp): (f64, f64), from: u32, to: u32, (latest, later_warp): (f64, f64)) -> f64 {
        self.worth * (warp + later_warp + max(time + self.travel(from, to) - latest, 0.0))
    }

    #[inline(always)]
    fn incurred(&self, (time, warp): (f64, f64)) -> f64 {
        self.worth * max(warp, time - self.shift[1])
    }

    fn dominates(&self, prefix: (f64, f64), other: (f64, f64)) -> bool {
        prefix.0 <= other.0
    }

    fn detour(&self, from: u32, to: u32) -> f64 {
        let ((site, here), (_, there)) = (self.hours(from), self.hours(to));
        let time = here.service + self.travel(from, to);
        match site + 1 == self.hours.len() {
            true => 0.0,
            false if here.opens + time > there.closes => f64::INFINITY,
            false => self.worth * WAIT_SHARE * max(there.opens - here.closes - time, 0.0),
        }
    }

    fn duration(&self, prefix: (f64, f64), last: u32) -> f64 {
        let (time, warp) = self.append(prefix, last, NONE);
        self.worth * (time + warp - self.departure)
    }

    fn deadline(&self, stop: u32) -> f64 {
        self.hours(stop).1.closes
    }

    fn is_past(&self, (time, _): (f64, f64), deadline: f64) -> bool {
        time > deadline
    }
}
