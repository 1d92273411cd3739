//! The paper's good moves under rules: rotations, and admissible 3-cycles alone or with rotations.
//!
//! A move is sought by its gain in length, as in Lin–Kernighan. Only then are the order and the summaries asked.

use super::neighbours::Neighbours;
use super::plan::Plan;
use super::rules::Rule;
use crate::circuit::splices::{Move, Run};
use crate::control::Interrupt;
use crate::problem::NONE;

/// The neighbours that are tried at each level of a move.
const BREADTH: usize = 5;

/// The stops from which moves are still to be sought.
#[derive(Debug)]
pub struct Descent {
    queue: Vec<u32>,
    is_queued: Vec<bool>,
    /// A smaller gain may be rounding.
    least_gain: f64,
    /// A step that a kick has cut, and that no move may bring back.
    barred: [u32; 2],
}

impl Descent {
    /// For this many stops, with weights of about this size.
    pub fn new(stops: u32, usual_weight: f64) -> Self {
        Self {
            queue: Vec::new(),
            is_queued: vec![false; stops as usize],
            least_gain: 1e-9 * usual_weight,
            barred: [NONE; 2],
        }
    }

    /// Has moves sought from a vertex, unless it is the depot.
    #[inline(always)]
    pub fn wake(&mut self, vertex: u32) {
        if self.is_queued.get_mut(vertex as usize).is_some_and(|is_queued| !std::mem::replace(is_queued, true)) {
            self.queue.push(vertex);
        }
    }

    /// Has moves sought from the ends of the steps that a kick has cut, but none that takes the kick back.
    pub fn wake_after_kick(&mut self, steps: [[u32; 2]; 3]) {
        steps.as_flattened().iter().for_each(|&vertex| self.wake(vertex));
        self.barred = steps[0];
    }

    /// Makes good moves until there is none, or `most` were made. Unless `is_thorough`, they start at new steps alone.
    pub fn descend<R: Rule>(
        &mut self,
        plan: &mut Plan<R>,
        neighbours: &Neighbours,
        mut most: usize,
        is_thorough: bool,
        interrupt: Interrupt,
    ) {
        while let Some(stop) = self.queue.pop() {
            self.is_queued[stop as usize] = false;
            if most > 0
                && !plan.instance.is_interrupted(interrupt)
                && plan.serves(stop)
                && (self.leave_out(plan, stop)
                    || [false, true].into_iter().any(|after| {
                        (is_thorough || plan.is_new(stop, after)) && self.improve(plan, neighbours, stop, after)
                    }))
            {
                most -= 1;
            }
        }
        self.barred = [NONE; 2];
    }

    /// Removes a stop that is not worth its detour.
    fn leave_out<R: Rule>(&mut self, plan: &mut Plan<R>, stop: u32) -> bool {
        let worth = plan.prices.score * plan.instance.score(stop);
        if worth.is_infinite() || plan.instance.order.group(stop).len() > 1 {
            return false;
        }
        let [head, tail] = [false, true].map(|after| plan.splices().beside(stop, after));
        let detour = plan.weight(head, tail) - plan.weight(head, stop) - plan.weight(stop, tail);
        let is_good = plan.cost_of(head, &[], tail, detour, -worth) < -worth;
        if is_good {
            plan.apply(Move::Remove(stop));
            [head, tail].into_iter().for_each(|vertex| self.wake(vertex));
        }
        is_good
    }

    /// Seeks a move that replaces the step between `t2` and the vertex after it, or else before it. The steps
    /// `t1 t2`, `t3 t4` and `t5 t6` go, and `t2 t3`, `t4 t5` and `t6 t1` come.
    fn improve<R: Rule>(&mut self, plan: &mut Plan<R>, neighbours: &Neighbours, t2: u32, after: bool) -> bool {
        let (may_turn, instance) = (neighbours.are_two_way(), plan.instance);
        let (route, t1) = (plan.splices().route(t2), plan.splices().beside(t2, after));
        // The step between a stop and the vertex on one side of it: its tail, and its weight.
        let step = |stop: u32, other: u32, after: bool| {
            if after { (stop, instance.weights.get(stop, other)) } else { (other, instance.weights.get(other, stop)) }
        };
        let (first_cut, first_gain) = step(t2, t1, after);
        for second in neighbours.of(t2, after, BREADTH) {
            let (t3, gain) = (second.stop, first_gain - f64::from(second.weight));
            if gain <= 0.0 && may_turn {
                break;
            } else if gain <= 0.0 || t3 == t1 || plan.splices().route(t3) != route {
                continue;
            }
            for turns in [false, true].into_iter().take(1 + usize::from(may_turn)) {
                let t4 = plan.splices().beside(t3, after == turns);
                let (second_cut, weight) = step(t3, t4, after == turns);
                let gain = gain + weight;
                if t4 == t2 {
                    continue;
                } else if turns && self.rotate(plan, first_cut, second_cut) {
                    return true;
                }
                for third in if t4 < instance.stops { neighbours.of(t4, after, BREADTH) } else { &[] } {
                    let (splices, t5, gain) = (plan.splices(), third.stop, gain - f64::from(third.weight));
                    if gain <= 0.0 && may_turn {
                        break;
                    } else if gain <= 0.0 || t5 == t3 || splices.route(t5) != route {
                        continue;
                    }
                    // Whether t5 lies on the way from t2, away from t1, to t3.
                    let [low, own, high] =
                        (if after { [t3, t5, t2] } else { [t2, t5, t3] }).map(|vertex| splices.ordinal(vertex));
                    let is_between = own.wrapping_sub(low) <= high.wrapping_sub(low);
                    let sides: &[bool] = match (turns, is_between) {
                        (false, false) => continue,
                        (false, true) if may_turn => &[!after, after],
                        (_, true) => &[!after],
                        (true, false) => &[after],
                    };
                    for &side in sides {
                        let t6 = plan.splices().beside(t5, side);
                        let (third_cut, weight) = step(t5, t6, side);
                        if gain + weight - step(t6, t1, after).1 > self.least_gain
                            && self.reconnect(plan, [first_cut, second_cut, third_cut], may_turn)
                        {
                            return true;
                        }
                    }
                }
            }
        }
        false
    }

    /// Makes the rotation at the steps out of two vertices, if it is good.
    fn rotate<R: Rule>(&mut self, plan: &mut Plan<R>, a: u32, b: u32) -> bool {
        let splices = plan.splices();
        let (x, y) = if splices.ordinal(a) < splices.ordinal(b) { (a, b) } else { (b, a) };
        let (run, tail) = (Run::new(splices.successor(x), y), splices.successor(y));
        let detour =
            plan.weight(x, y) + plan.weight(run.first, tail) - plan.weight(x, run.first) - plan.weight(y, tail);
        let is_good = detour < -self.least_gain
            && x != y
            && plan.instance.order.allows_turn(splices, run)
            && plan.cost_of(x, &[run.turned()], tail, detour, -self.least_gain) < -self.least_gain;
        if is_good {
            plan.apply(Move::Rotation([x, y]));
            [x, run.first, y, tail].into_iter().for_each(|vertex| self.wake(vertex));
        }
        is_good
    }

    /// Cuts the steps out of three vertices, and joins the two runs between them in a good way, if there is one.
    fn reconnect<R: Rule>(&mut self, plan: &mut Plan<R>, mut cuts: [u32; 3], may_turn: bool) -> bool {
        cuts.sort_unstable_by_key(|&cut| plan.splices().ordinal(cut));
        let ([a, b, c], order) = (cuts, &plan.instance.order);
        if a == b || b == c {
            return false;
        }
        let [after_a, after_b, tail] = cuts.map(|cut| plan.splices().successor(cut));
        let (left, right) = (Run::new(after_a, b), Run::new(after_b, c));
        let old = plan.weight(a, after_a) + plan.weight(b, after_b) + plan.weight(c, tail);
        let ways = [[right, left], [right.turned(), left], [right, left.turned()], [left.turned(), right.turned()]];
        for (way, runs) in ways.into_iter().enumerate().take(if may_turn { 4 } else { 1 }) {
            let detour = plan.weight(a, runs[0].first)
                + plan.weight(runs[0].last, runs[1].first)
                + plan.weight(runs[1].last, tail)
                - old;
            let (splices, swaps) = (plan.splices(), way < 3);
            if detour < -self.least_gain
                && ![[a, runs[0].first], [runs[0].last, runs[1].first], [runs[1].last, tail]].contains(&self.barred)
                && runs.iter().all(|run| !run.reversed || order.allows_turn(splices, run.turned()))
                && (!swaps || order.allows_swap(splices, left, right))
                && plan.cost_of(a, &runs, tail, detour, -self.least_gain) < -self.least_gain
            {
                if swaps {
                    plan.apply(Move::ThreeCycle(cuts));
                }
                for run in runs.into_iter().filter(|run| run.reversed) {
                    plan.apply(Move::Rotation([plan.splices().predecessor(run.last), run.first]));
                }
                [a, after_a, b, after_b, c, tail].into_iter().for_each(|vertex| self.wake(vertex));
                return true;
            }
        }
        false
    }
}
