//! Routes as they turn out under the rules, and the first rule that they break. This shares nothing with the search.
//!
//! A tour under rules is its routes one after another, each from the depot.

use super::breaches::{Breaches, figure};
use super::rules::loosened;
use super::{Length, Problem};
use crate::error::{Error, ErrorKind, Result};

/// The most breaches that a plan lists.
const MAX_BREACHES: usize = 1000;

/// The routes of a tour under rules.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Those that serve a stop.
    pub routes: Vec<VehicleRoute>,
    /// That of all routes. None if an edge is missing.
    pub length: Option<Length>,
    /// The duration of the longest route or, without a clock, its length.
    pub longest: f64,
    /// The sum of the scores of all nodes that are not left out, if any has one.
    pub score: Option<f64>,
    /// The stops on no route.
    pub skipped: Vec<Skipped>,
    /// The first rule that it breaks, and by how much.
    pub broken: Option<Error>,
    /// That and the others: each stop that is late or left out, and each route that is overloaded or too long.
    pub breaches: Vec<String>,
}

/// What one vehicle does. The lists of times run beside the tour, and are empty without a clock.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct VehicleRoute {
    /// Its nodes from the depot, which is not repeated.
    pub tour: Vec<usize>,
    /// None if an edge is missing.
    pub length: Option<Length>,
    /// The time from its departure to its end, if there is a clock.
    pub duration: Option<f64>,
    /// The most that is on board, if there is a capacity.
    pub load: Option<f64>,
    /// When each node is reached.
    pub arrive: Vec<f64>,
    /// When its service starts.
    pub start: Vec<f64>,
    /// When it is left.
    pub leave: Vec<f64>,
    /// What is then on board. Empty without a capacity.
    pub on_board: Vec<f64>,
}

/// A stop that is left out.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Skipped {
    /// Its index.
    pub node: usize,
    /// Why.
    pub reason: String,
}

impl Problem {
    /// Follows a tour under [the rules](Self::under), whether or not it keeps them. Its routes are paths if `open`.
    ///
    /// ```
    /// use hamtour::Problem;
    /// let minutes = Problem::from_matrix(&[[0.0, 5.0, 9.0], [5.0, 0.0, 2.0], [9.0, 2.0, 0.0]])?;
    /// let minutes = minutes.with_windows(&[(1, 8.0, 10.0)])?;
    /// assert_eq!(minutes.plan(&[0, 1, 2], false)?.routes[0].start, [0.0, 8.0, 10.0]);
    /// assert!(minutes.plan(&[0, 2, 1], false)?.broken.is_some());
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn plan(&self, tour: &[usize], open: bool) -> Result<Plan> {
        let mut plan = self.follow_all(tour, open, Breaches::up_to(MAX_BREACHES))?;
        let mut is_tied = vec![false; self.size()];
        self.rules
            .precedence
            .iter()
            .for_each(|&(a, b)| [a, b].into_iter().for_each(|node| is_tied[node as usize] = true));
        for Skipped { node, reason } in &mut plan.skipped {
            let mut alone = Breaches::up_to(1);
            self.follow(self.framed(&[*node]), open || self.is_open(), &mut alone);
            *reason =
                match (alone.causes.pop().filter(|_| !is_tied[*node]), self.rules.scores.get(*node).copied().flatten())
                {
                    (Some(cause), _) => format!("even on a route of its own, {cause}"),
                    (None, Some(0.0)) => "it is worth nothing".into(),
                    (None, Some(_)) => "no room was found for it beside the stops that are served".into(),
                    (None, None) if is_tied[*node] => {
                        "no room was found for it and the stops that it is tied to".into()
                    }
                    (None, None) => "no room was found for it on the routes".into(),
                };
        }
        Ok(plan)
    }

    pub(crate) fn plan_without_reasons(&self, tour: &[usize], open: bool) -> Result<Plan> {
        self.follow_all(tour, open, Breaches::up_to(1))
    }

    fn follow_all(&self, tour: &[usize], open: bool, mut breach: Breaches) -> Result<Plan> {
        let (rules, depot, open) = (&self.rules, self.rules.depot(), open || self.is_open());
        let name = |node: usize| self.describe(node as u32);
        let mut tour = tour.to_vec();
        match tour.iter().position(|&node| node == depot).filter(|&start| start == 0 || !open) {
            Some(start) => tour.rotate_left(start),
            None => breach.note(|| format!("the tour does not start at the depot, {}", name(depot))),
        }
        let length = self.evaluate(&tour, open)?.length;
        let (mut routes, mut places) = (Vec::new(), vec![None; self.size()]);
        for nodes in tour.chunk_by(|_, &next| next != depot).filter(|nodes| nodes != &[depot]) {
            for (place, &node) in nodes.iter().enumerate() {
                let is_end = rules.ends.last == Some(node as u32) && place + 1 == nodes.len();
                if places[node].replace((routes.len(), place)).is_some() && node != depot && !is_end {
                    breach.note(|| format!("{} is visited twice", name(node)));
                } else if rules.ends.last.is_some_and(|last| (last as usize == node) != (place + 1 == nodes.len())) {
                    breach.note(|| format!("route {} does not end where every route must", routes.len() + 1));
                }
            }
            routes.push(self.follow(nodes.to_vec(), open, &mut breach));
        }
        if routes.len() > rules.vehicles() {
            breach.note(|| format!("there are {} routes, and at most {} are allowed", routes.len(), rules.vehicles()));
        }
        let is_skipped = |node: &usize| places[*node].is_none() && !rules.is_terminal(*node);
        let skipped: Vec<Skipped> =
            (0..self.size()).filter(is_skipped).map(|node| Skipped { node, reason: String::new() }).collect();
        let score = |node: usize| rules.scores.get(node).copied().flatten();
        for needed in skipped.iter().filter(|stop| score(stop.node).is_none() && !rules.limits.skip) {
            breach.note(|| format!("{} is left out", name(needed.node)));
        }
        self.check_order(&places, &mut breach);
        let span = |route: &VehicleRoute| route.duration.or(route.length.map(Length::as_f64));
        Ok(Plan {
            length,
            longest: routes.iter().filter_map(span).reduce(f64::max).unwrap_or(0.0),
            score: (!rules.scores.is_empty()).then(|| {
                (0..self.size()).filter(|node| !is_skipped(node)).filter_map(score).fold(0.0, |sum, score| sum + score)
            }),
            routes,
            skipped,
            broken: breach.causes.first().map(|cause| Error::of(ErrorKind::Tour, cause)),
            breaches: breach.causes,
        })
    }

    /// The route through these stops: the depot, they, and the end if there is one.
    pub(crate) fn framed(&self, stops: &[usize]) -> Vec<usize> {
        [self.rules.depot()]
            .iter()
            .chain(stops)
            .copied()
            .chain(self.rules.ends.last.map(|last| last as usize))
            .collect()
    }

    /// The tour of these routes under [the rules](Self::under). Each may name the depot and the end, or leave them out.
    pub fn tour_of(&self, routes: &[Vec<usize>]) -> Vec<usize> {
        let parts = routes.iter().flat_map(|nodes| nodes.split(|&node| self.rules.is_terminal(node)));
        self.joined(&Vec::from_iter(parts.filter(|stops| !stops.is_empty()).map(<[_]>::to_vec)))
    }

    /// The tour of the routes through these stops. Without any, it is the depot alone.
    pub(crate) fn joined<'a>(&self, routes: impl IntoIterator<Item = &'a Vec<usize>>) -> Vec<usize> {
        let tour: Vec<usize> = routes.into_iter().flat_map(|stops| self.framed(stops)).collect();
        if tour.is_empty() { vec![self.rules.depot()] } else { tour }
    }

    /// Whether the route through these stops breaks a rule by itself.
    pub(crate) fn breaks_a_rule(&self, stops: &[usize]) -> bool {
        let (mut places, mut breach) = (vec![None; self.size()], Breaches::up_to(1));
        stops.iter().enumerate().for_each(|(place, &node)| places[node] = Some((0, place)));
        self.check_order(&places, &mut breach);
        !breach.causes.is_empty() || self.vehicle_route(stops).is_none()
    }

    /// The route through these stops, if it keeps every rule but perhaps the order.
    pub(crate) fn vehicle_route(&self, stops: &[usize]) -> Option<VehicleRoute> {
        let mut breach = Breaches::up_to(1);
        Some(self.follow(self.framed(stops), self.is_open(), &mut breach)).filter(|_| breach.causes.is_empty())
    }

    /// `places` has the route of each node, and its place on that.
    fn check_order(&self, places: &[Option<(usize, usize)>], breach: &mut Breaches) {
        let pairs = self
            .rules
            .precedence
            .iter()
            .filter(|&&(a, b)| !self.rules.is_terminal(a as usize) && !self.rules.is_terminal(b as usize));
        for &(a, b) in pairs {
            let cause = |but: String| format!("{} must come before {}, but {but}", self.describe(a), self.describe(b));
            match (places[a as usize], places[b as usize]) {
                (Some(early), Some(late)) if early.0 != late.0 => breach.note(|| cause("is on another route".into())),
                (Some(early), Some(late)) if early.1 > late.1 => {
                    breach.note(|| cause(format!("comes {} later", early.1 - late.1)))
                }
                (Some(_), None) | (None, Some(_)) => breach.note(|| cause("only one of them is served".into())),
                _ => {}
            }
        }
    }

    fn follow(&self, tour: Vec<usize>, open: bool, breach: &mut Breaches) -> VehicleRoute {
        let length = self.evaluate(&tour, open).ok().and_then(|route| route.length);
        if length.is_none() {
            let (a, b) =
                super::steps::steps(&tour, open).find(|&(a, b)| self.weight(a, b).is_none()).unwrap_or_default();
            breach.note(|| format!("there is no edge from {} to {}", self.describe(a as u32), self.describe(b as u32)));
        }
        let mut route = VehicleRoute { tour, length, ..VehicleRoute::default() };
        route.duration = self.rules.departure().map(|departure| self.follow_clock(&mut route, departure, open, breach));
        route.load = self.rules.limits.capacity.map(|capacity| self.follow_load(&mut route, capacity, breach));
        let which = || format!("the route through {}", self.describe(route.tour[1.min(route.tour.len() - 1)] as u32));
        if let Some((length, limit)) = length.map(Length::as_f64).zip(self.rules.limits.max_length) {
            breach.at_most(length, limit, || {
                let [length, limit, over] = [length, limit, length - limit].map(figure);
                format!("{} is {length} long, which is {over} more than {limit}", which())
            });
        }
        if let Some((duration, shift)) = route.duration.zip(self.rules.limits.shift) {
            breach.at_most(route.arrive[0] + duration, route.arrive[0] + shift, || {
                let [over, shift] = [duration - shift, shift].map(|time| self.show_time(time));
                format!("{} takes {over} longer than the shift of {shift}", which())
            });
        }
        route
    }

    /// Fills in the times, and returns the duration.
    fn follow_clock(&self, route: &mut VehicleRoute, departure: f64, open: bool, breach: &mut Breaches) -> f64 {
        let (rules, times) = (&self.rules, self.rules.times.as_ref().unwrap_or(&self.weights));
        let travel = |from: usize, to: usize| rules.pace.unwrap_or(1.0) * times.get(from, to).unwrap_or(0.0);
        let mut check = |node: usize, time: f64| {
            let closes = rules.windows_of(node).last().map_or(f64::INFINITY, |window| window[1]);
            breach.at_most(time, closes, || {
                let name = self.describe(node as u32);
                if closes < 0.0 && self.has_times_of_day() {
                    return format!("{name} is closed all day");
                }
                let [time, closes, late] = [time, closes, time - closes].map(|time| self.show_time(time));
                format!("{name} is reached at {time}, which is {late} after it closes at {closes}")
            });
        };
        let (mut now, mut from) = (departure, None);
        for &node in &route.tour {
            now += from.map_or(0.0, |from| travel(from, node));
            route.arrive.push(now);
            if from.replace(node).is_some() {
                check(node, now);
                now = rules
                    .windows_of(node)
                    .iter()
                    .find(|window| now <= loosened(loosened(window[1])))
                    .map_or(now, |window| now.max(window[0]));
            }
            route.start.push(now);
            now += rules.service.get(node).unwrap_or(&0.0);
            route.leave.push(now);
        }
        if let Some(from) = from.filter(|_| !open) {
            now += travel(from, route.tour[0]);
            check(route.tour[0], now);
        }
        now - departure
    }

    /// Fills in what is on board, and returns the most.
    fn follow_load(&self, route: &mut VehicleRoute, capacity: f64, breach: &mut Breaches) -> f64 {
        let amount = |amounts: &[f64], node: usize| amounts.get(node).copied().unwrap_or(0.0);
        let mut demands: f64 = route.tour.iter().map(|&node| amount(&self.rules.demand, node)).sum();
        let (mut loads, mut most, mut least) = (0.0, (0.0, route.tour[0]), (0.0, route.tour[0]));
        for &node in &route.tour {
            (demands, loads) = (demands - amount(&self.rules.demand, node), loads + amount(&self.rules.load, node));
            route.on_board.push(demands + loads);
            most = if demands + loads > most.0 { (demands + loads, node) } else { most };
            least = if loads < least.0 { (loads, node) } else { least };
        }
        let name = |node: usize| self.describe(node as u32);
        breach.at_most(most.0, capacity, || {
            let [load, capacity, over] = [most.0, capacity, most.0 - capacity].map(figure);
            let next = route.tour.get(1).filter(|_| most.1 == route.tour[0]);
            let way = next.map_or(String::new(), |&next| format!(", on the way to {}", name(next)));
            format!(
                "{load} is on board after {}, which is {over} more than the capacity of {capacity}{way}",
                name(most.1)
            )
        });
        breach.at_most(capacity - least.0, capacity, || {
            format!("{} more is left at {} than was taken on", figure(-least.0), name(least.1))
        });
        most.0
    }
}
