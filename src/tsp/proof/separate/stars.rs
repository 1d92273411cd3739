//! Stars (Fleischmann 1988): combs with several handles, one inside the other, which pay for a long tooth only once.
//!
//! They are grown from a comb, a handle at a time, first outwards and then inwards (Naddef and Thienel 2002).

use ordered_float::OrderedFloat;
use rand::seq::SliceRandom;

use super::support::{EPSILON, Support};
use super::tighten::Comb;
use crate::control::Random;
use crate::tsp::proof::cut::Cut;
use crate::tsp::tuning::Tuning;

#[derive(Debug, Clone)]
struct Tooth {
    vertices: Vec<usize>,
    /// By how much its border is crossed more than twice.
    excess: f64,
    /// How often it counts, which is the most handles that part it alike; and how many part it as the first does, and
    /// as the last.
    multiple: usize,
    runs: [usize; 2],
}

/// A star in the making.
#[derive(Debug, Clone)]
struct Star {
    /// Each vertex is in the handles from this one on, and so in none if it is their number.
    levels: Vec<u8>,
    handles: u8,
    teeth: Vec<Tooth>,
    is_in_tooth: Vec<bool>,
    /// The crossings of the last handle, and of all.
    border: f64,
    borders: f64,
}

/// Violated stars around some of `combs`. Most instances have few, so only one that is deeper than any comb
/// earns further tries.
pub fn violated(graph: &Support, mut combs: Vec<Comb>, ports: usize, random: &mut Random) -> Vec<(Cut, f64)> {
    let (mut stars, mut tries) = (Vec::new(), Tuning::STAR_TRIES);
    combs.shuffle(random);
    for comb in combs {
        let Some(left) = tries.checked_sub(1) else { break };
        let star = violated_around(graph, &comb, ports);
        tries = left + if star.as_ref().is_some_and(|star| star.1 > 1.0) { Tuning::STAR_TRIES } else { 0 };
        stars.extend(star);
    }
    stars
}

/// A violated star that has `comb` in it, and its violation.
fn violated_around(graph: &Support, comb: &Comb, ports: usize) -> Option<(Cut, f64)> {
    let mut best = Star::of(graph, comb).filter(|star| star.violation() > -1.0)?;
    for _ in 0..2 {
        let mut star = best.clone();
        for _ in 0..Tuning::STAR_HANDLES {
            star.grow(graph);
            if star.violation() > best.violation() + EPSILON {
                best = star.clone();
            } else if star.violation() < best.violation() - Tuning::STAR_SETBACK {
                break;
            }
        }
        best.turn_inside_out(graph);
    }
    (best.handles > 1 && best.violation() > Tuning::MIN_DENSE_VIOLATION).then_some(())?;
    let handle = |last: u8| graph.set_of((0..graph.size()).filter(|&vertex| best.levels[vertex] <= last));
    let teeth = best.teeth.iter().map(|tooth| graph.set_of(tooth.vertices.iter().copied()));
    Some((Cut::star((0..best.handles).map(handle).collect(), teeth.collect(), ports)?, best.violation()))
}

impl Star {
    fn of(graph: &Support, comb: &Comb) -> Option<Self> {
        let (mut levels, mut is_in_tooth, mut teeth) = (vec![1; graph.size()], vec![false; graph.size()], Vec::new());
        comb.handle.iter().for_each(|&vertex| levels[vertex] = 0);
        for own in &comb.teeth {
            let vertices = Vec::from_iter(
                own.iter().copied().filter(|&vertex| !std::mem::replace(&mut is_in_tooth[vertex], true)),
            );
            [0, 1].iter().all(|level| vertices.iter().any(|&vertex| levels[vertex] == *level)).then_some(())?;
            let excess =
                vertices.iter().map(|&vertex| flow(graph, vertex, |other| !vertices.contains(&other))).sum::<f64>()
                    - 2.0;
            teeth.push(Tooth { vertices, excess, multiple: 1, runs: [1; 2] });
        }
        let mut star = Self { levels, handles: 1, teeth, is_in_tooth, border: 0.0, borders: 0.0 };
        star.border = star.last_border(graph);
        Some(Self { borders: star.border, ..star })
    }

    fn violation(&self) -> f64 {
        let excess: f64 = self.teeth.iter().map(|tooth| tooth.multiple as f64 * tooth.excess).sum();
        f64::from(self.handles) * (self.teeth.len() + 1) as f64 - self.borders - excess
    }

    /// Adds a handle around the last. It takes in what each tooth has outside, and the tooth a further vertex, unless it
    /// is cheaper to count the tooth again.
    fn grow(&mut self, graph: &Support) {
        let (last, mut moved) = (self.handles, Vec::new());
        self.handles += 1;
        self.levels.iter_mut().for_each(|level| *level += u8::from(*level == last));
        for tooth in &mut self.teeth {
            let (levels, is_in_tooth) = (&mut self.levels, &mut self.is_in_tooth);
            let tip: Vec<usize> = tooth.vertices.iter().copied().filter(|&vertex| levels[vertex] > last).collect();
            let free = tip
                .iter()
                .flat_map(|&vertex| &graph.links[vertex])
                .filter(|link| !is_in_tooth[link.0] && levels[link.0] > last);
            let rise = |vertex: usize| {
                graph.degree(vertex) - 2.0 * flow(graph, vertex, |other| tooth.vertices.contains(&other))
            };
            let next = free.map(|link| (link.0, rise(link.0))).min_by_key(|next| OrderedFloat(next.1));
            let outwards = |&vertex: &usize| flow(graph, vertex, |other| levels[other] > last && !tip.contains(&other));
            let widening = tip
                .iter()
                .map(|vertex| outwards(vertex) - flow(graph, *vertex, |other| levels[other] <= last))
                .sum::<f64>();
            let again = if tooth.runs[1] == tooth.multiple { tooth.excess } else { 0.0 };
            match next.filter(|&(_, rise)| tooth.multiple as f64 * rise + widening < again + Tuning::TOOTH_BONUS) {
                Some((next, rise)) => {
                    tip.iter().for_each(|&vertex| levels[vertex] = last);
                    moved.extend(tip);
                    tooth.vertices.push(next);
                    (is_in_tooth[next], tooth.excess, tooth.runs[1]) = (true, tooth.excess + rise, 1);
                    self.border += widening;
                }
                None => {
                    tooth.runs[0] += usize::from(tooth.runs[0] == usize::from(last));
                    tooth.runs[1] += 1;
                    tooth.multiple = tooth.multiple.max(tooth.runs[1]);
                }
            }
        }
        while let Some(vertex) = moved.pop() {
            for &(other, _) in &graph.links[vertex] {
                let rise = graph.degree(other) - 2.0 * flow(graph, other, |end| self.levels[end] <= last);
                if self.levels[other] > last && !self.is_in_tooth[other] && rise < EPSILON {
                    (self.levels[other], self.border) = (last, self.border + rise);
                    moved.push(other);
                }
            }
        }
        self.borders += self.border;
    }

    /// Takes the other side of each handle, which has the same border.
    fn turn_inside_out(&mut self, graph: &Support) {
        self.levels.iter_mut().for_each(|level| *level = self.handles - *level);
        self.teeth.iter_mut().for_each(|tooth| tooth.runs.reverse());
        self.border = self.last_border(graph);
    }

    fn last_border(&self, graph: &Support) -> f64 {
        let inside = (0..graph.size()).filter(|&vertex| self.levels[vertex] < self.handles);
        inside.map(|vertex| flow(graph, vertex, |other| self.levels[other] == self.handles)).sum()
    }
}

/// The flow from `vertex` to some of its neighbours.
fn flow(graph: &Support, vertex: usize, counts: impl Fn(usize) -> bool) -> f64 {
    graph.links[vertex].iter().filter(|link| counts(link.0)).map(|link| link.1).sum()
}
