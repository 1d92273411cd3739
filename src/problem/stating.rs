//! Stating rules, and refusing those that contradict each other.

use super::graph::Graph;
use super::rules::{Ends, Limits};
use super::{MAX_WHOLE, Problem};
use crate::error::{Error, Result};

impl Problem {
    /// The same problem, in which the first node of each pair comes before the second, on the same route. Nodes that are
    /// tied together in this way are all served, or none.
    ///
    /// ```
    /// use hamtour::{Metric, Options, Problem};
    /// let square = Problem::from_points(&[[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0]], Metric::Euclidean)?;
    /// let solution = hamtour::solve(&square.with_after(&[(3, 1), (1, 2)])?, &Options::new())?;
    /// assert_eq!(solution.tour, Some(vec![0, 3, 1, 2]));
    /// # Ok::<(), hamtour::Error>(())
    /// ```
    pub fn with_after(mut self, pairs: &[(usize, usize)]) -> Result<Self> {
        for &(earlier, later) in pairs {
            self.check_node(earlier.max(later))?;
            if earlier == later {
                return Err(
                    Error::new(format!("{} cannot come after itself", self.describe(later as u32))).about(later)
                );
            }
            self.rules.precedence.push((earlier as u32, later as u32));
        }
        match circle(&Graph::new(self.size(), self.rules.precedence.iter().copied(), true)) {
            None => Ok(self),
            Some(circle) => {
                let names: Vec<String> = circle.iter().chain(&circle[..1]).map(|&node| self.describe(node)).collect();
                Err(Error::new(format!("the order goes round in a circle: {}", names.join(" before ")))
                    .about(circle[0] as usize))
            }
        }
    }

    /// The same with time windows, each as a node, its opening and its closing. Service starts within one of a node's
    /// windows, and a vehicle that is early waits. Routes leave when the depot opens, and are back before it closes.
    pub fn with_windows(mut self, windows: &[(usize, f64, f64)]) -> Result<Self> {
        for &(node, opens, closes) in windows {
            self.check_node(node)?;
            let name = || self.describe(node as u32);
            if !(is_amount(opens) || opens == f64::NEG_INFINITY) || !(is_amount(closes) || closes == f64::INFINITY) {
                return Err(Error::new(format!(
                    "the window of {}, from {opens} to {closes}, is no span of time",
                    name()
                ))
                .about(node));
            } else if closes < opens {
                return Err(Error::new(format!(
                    "the window of {} ends at {closes}, before it starts at {opens}",
                    name()
                ))
                .about(node));
            }
            self.rules.windows.resize(self.weights.size, Vec::new());
            self.rules.windows[node].push([opens, closes]);
        }
        for windows in &mut self.rules.windows {
            windows.sort_by(|a, b| a[0].total_cmp(&b[0]));
            windows.dedup_by(|later, earlier| {
                let overlaps = later[0] <= earlier[1];
                earlier[1] = if overlaps { earlier[1].max(later[1]) } else { earlier[1] };
                overlaps
            });
        }
        Ok(self)
    }

    /// The same with the time that is spent at each node.
    pub fn with_service(mut self, times: &[f64]) -> Result<Self> {
        self.rules.service = self.amounts("service time", times, 0.0)?;
        Ok(self)
    }

    /// The same with what is loaded at the depot for each node, and left there. It needs a
    /// [capacity](crate::Options::capacity).
    pub fn with_demand(mut self, demands: &[f64]) -> Result<Self> {
        self.rules.demand = self.amounts("demand", demands, 0.0)?;
        Ok(self)
    }

    /// The same with what is taken on at each node or, if negative, left there. Nothing is left before it was taken on.
    /// It needs a [capacity](crate::Options::capacity).
    pub fn with_load(mut self, loads: &[f64]) -> Result<Self> {
        self.rules.load = self.amounts("load", loads, f64::NEG_INFINITY)?;
        Ok(self)
    }

    /// The same with what each node is worth. One with a score may be left out, and the others must be served.
    pub fn with_score(mut self, scores: &[Option<f64>]) -> Result<Self> {
        self.amounts("score", &Vec::from_iter(scores.iter().map(|score| score.unwrap_or(0.0))), 0.0)?;
        self.rules.scores = if scores.iter().any(Option::is_some) { scores.to_vec() } else { Vec::new() };
        Ok(self)
    }

    /// The same with the time that each step takes, as a [matrix](Self::from_matrix). Otherwise that is its weight.
    pub fn with_times(mut self, rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let (times, size) = (Self::from_matrix(rows)?.weights, self.size());
        if times.size != size {
            return Err(Error::new(format!("the times have {} rows for {size} nodes", times.size)));
        }
        let is_faulty =
            |&(a, b): &(usize, usize)| times.get(a, b).map_or_else(|| self.weight(a, b).is_some(), |time| time < 0.0);
        if let Some((a, b)) = (0..size).flat_map(|a| (0..size).map(move |b| (a, b))).find(is_faulty) {
            let [a, b] = [a, b].map(|node| self.describe(node as u32));
            return Err(Error::new(format!("the time from {a} to {b} is negative or missing")));
        }
        self.rules.times = Some(times);
        Ok(self)
    }

    /// The kinds of rule that are in force, as words. Without any, an answer is one tour through all nodes.
    pub fn rules(&self) -> Vec<&'static str> {
        self.rules.kinds()
    }

    /// The most routes, if its rules state a number, and not as many as it takes.
    pub fn vehicles(&self) -> Option<usize> {
        self.rules.limits.vehicles.filter(|&vehicles| vehicles < self.size())
    }

    /// Whether its rules make a route end elsewhere than at the depot, as those of an SOP file do.
    pub fn is_open(&self) -> bool {
        self.rules.ends.open
    }

    pub(crate) fn has_rules(&self) -> bool {
        !self.rules().is_empty()
    }

    /// The same with these limits and ends, where they are given, in place of its own.
    pub(crate) fn limited(mut self, limits: Limits, ends: Ends) -> Result<Self> {
        self.rules.limits = limits.or(self.rules.limits);
        self.set_ends(ends)?;
        self.check_limits()?;
        self.check_terminals()?;
        Ok(self)
    }

    /// Takes these ends, where they are given, in place of its own.
    pub(crate) fn set_ends(&mut self, ends: Ends) -> Result<()> {
        let own = self.rules.ends;
        self.rules.ends =
            Ends { open: ends.open || own.open, first: ends.first.or(own.first), last: ends.last.or(own.last) };
        self.check_node(self.rules.ends.first.max(self.rules.ends.last).unwrap_or(0) as usize)
    }

    /// What it states in vain, for lack of a limit.
    pub(crate) fn idle_rules(&self) -> impl Iterator<Item = Error> + use<> {
        let rules = &self.rules;
        let has_loads = !(rules.demand.is_empty() && rules.load.is_empty());
        let has_times = !rules.service.is_empty() || rules.times.is_some();
        let idle = [
            (has_loads && rules.limits.capacity.is_none(), "demands and loads", "capacity"),
            (has_times && rules.departure().is_none(), "service and travel times", "depart"),
        ];
        idle.into_iter()
            .filter(|idle| idle.0)
            .map(|(_, what, name)| Error::new(format!("the {what} are not in force")).give(name, ""))
    }

    fn check_limits(&self) -> Result<()> {
        let (rules, Limits { depart, shift, max_length, capacity, vehicles, .. }) = (&self.rules, self.rules.limits);
        let limits = [
            ("departure", depart.map(f64::abs)),
            ("shift", shift),
            ("greatest length", max_length.map(f64::abs)),
            ("capacity", capacity),
        ];
        if let Some((name, Some(value))) =
            limits.into_iter().find(|(_, value)| value.is_some_and(|value| !is_amount(value) || value < 0.0))
        {
            return Err(Error::usage(format!("the {name} cannot be {value}")));
        }
        if vehicles == Some(0) {
            return Err(Error::usage("there must be a vehicle"));
        } else if capacity.is_some() && rules.demand.is_empty() && rules.load.is_empty() {
            let hint = if self.origin.table.is_some() { ": name a column \"demand\" or \"load\"" } else { "" };
            return Err(Error::new(format!("no stop has a demand or a load{hint}")).leave_out("capacity"));
        } else if !rules.fixed.is_empty() && self.has_rules() {
            return Err(Error::usage(format!("fixed edges do not go with other rules: {}", self.rules().join(", "))));
        } else if rules.departure().is_some() && rules.times.is_none() && self.weights.deepest() > 0.0 {
            return Err(Error::new("some weights are negative, and so cannot be the times of a clock"));
        }
        Ok(())
    }

    fn check_terminals(&self) -> Result<()> {
        let (rules, depot, last) = (&self.rules, self.rules.depot() as u32, self.rules.ends.last);

        if last == Some(depot) {
            return Err(Error::usage("a path cannot end at the depot, where it starts").leave_out("last"));
        }
        if let Some(&(a, b)) = rules.precedence.iter().find(|&&(a, b)| b == depot || Some(a) == last) {
            let place = if b == depot { "starts at the latter" } else { "ends at the former" };
            return Err(Error::new(format!(
                "{} must come before {}, but every route {place}",
                self.describe(a),
                self.describe(b)
            )));
        }
        let has_load = |&node: &u32| {
            let [demand, load] =
                [&rules.demand, &rules.load].map(|list| list.get(node as usize).copied().unwrap_or(0.0));
            demand != 0.0 || load < 0.0 || (load > 0.0 && node != depot)
        };
        match [depot].into_iter().chain(last).find(has_load).filter(|_| rules.limits.capacity.is_some()) {
            Some(node) => Err(Error::new(format!(
                "{} is an end of every route, and so cannot have a demand or a load",
                self.describe(node)
            ))),
            None => Ok(()),
        }
    }

    fn check_node(&self, node: usize) -> Result<()> {
        let cause =
            || Error::new(format!("a rule names the node with index {node}, but those are 0 to {}", self.size() - 1));
        (node < self.size()).then_some(()).ok_or_else(cause)
    }

    /// One number for each node, with none below `least`.
    fn amounts(&self, what: &str, amounts: &[f64], least: f64) -> Result<Vec<f64>> {
        if amounts.len() != self.size() {
            return Err(Error::new(format!("there are {} {what}s for {} nodes", amounts.len(), self.size())));
        }
        match amounts.iter().position(|&amount| !is_amount(amount) || amount < least) {
            Some(node) => {
                Err(Error::new(format!("the {what} of {} cannot be {}", self.describe(node as u32), amounts[node]))
                    .about(node))
            }
            None => Ok(amounts.to_vec()),
        }
    }
}

fn is_amount(value: f64) -> bool {
    value.abs() < MAX_WHOLE
}

/// The vertices of a cycle, if there is one.
fn circle(graph: &Graph) -> Option<Vec<u32>> {
    let mut is_stuck = vec![true; graph.size()];
    graph.topological_order().into_iter().for_each(|vertex| is_stuck[vertex as usize] = false);
    let (mut at, backwards) = (is_stuck.iter().position(|&is_stuck| is_stuck)? as u32, graph.reversed());
    // Each vertex that is stuck has another before it, so the way back from one must repeat itself.
    let (mut way, mut places) = (Vec::new(), vec![usize::MAX; graph.size()]);
    while places[at as usize] == usize::MAX {
        places[at as usize] = way.len();
        way.push(at);
        at = *backwards.neighbours(at).iter().find(|&&before| is_stuck[before as usize])?;
    }
    Some(way.drain(places[at as usize]..).rev().collect())
}
