//! One anneal, from its first temperature to its last, here or with a crew.

use rand::Rng;

use super::{REHEAT, Schedule};
use crate::control::{Budget, ROUND_SECONDS, Stage, lanes};
use crate::routes::anneal::Heat;
use crate::routes::groups;
use crate::routes::prices::Value;
use crate::routes::rules::Rule;
use crate::routes::temperatures::Temperatures;

/// The temperatures in one anneal, and the most seconds at one.
const EPOCHS: f64 = 100.0;
const MAX_EPOCH_SECONDS: f64 = 0.25;
/// The least for each stop, beside which showing the best takes little time.
const LEAST_EPOCH_SECONDS: f64 = 2e-6;
/// The subproblems that a worker gets in one anneal, and the least and the most seconds of one.
const ERRANDS: f64 = 15.0;
const ERRAND_SECONDS: [f64; 2] = [1.0, 20.0];
/// The epochs for which members go their own ways.
const EPOCHS_APART: u32 = 12;
/// The share of an anneal that is left for strict prices, and the part of that which goes on from the last routes.
const STRICT_SHARE: f64 = 0.04;
const REPAIR_PART: f64 = 0.25;

impl<R: Rule> Schedule<'_, R> {
    /// The last `part` of an anneal, and then a search from the best at prices that keep every rule.
    pub(super) fn anneal(&mut self, part: f64, budget: &mut Budget) {
        self.members.set_prices(self.members.pricing.first(self.members.all[0].plan.value(), self.best.is_none()));
        let (whole, member) = (budget.left(), &mut self.members.all[0]);
        let workers = self.dispatch.map_or_else(lanes::count, |dispatch| dispatch.crew.size());
        let temperatures = lanes::limited(workers, || Temperatures::new(self.task, member, budget));
        budget.share(1.0 - STRICT_SHARE, |budget| self.cool(temperatures, part, budget));
        self.keep_the_rules(temperatures, REPAIR_PART, budget);
        if budget.is_spent() {
            return;
        }
        self.restart_from_latest();
        let heat = Heat { temperature: temperatures.with_left(0.0) / 2.0, is_hot: false, is_strict: true };
        while !budget.is_spent() {
            self.epoch(whole / EPOCHS, heat, budget);
        }
    }

    /// One stretch of another machine's anneal. Returns the routes as they are in the end, if they keep every rule.
    pub fn serve(&mut self, temperatures: Temperatures, budget: &mut Budget) -> Option<Vec<Vec<u32>>> {
        self.members.set_prices(self.members.pricing.first(Value::default(), self.best.is_none()));
        budget.share(1.0 - STRICT_SHARE, |budget| self.cool(temperatures, 1.0, budget));
        self.keep_the_rules(temperatures, 1.0, budget);
        let plan = &self.members.all[0].plan;
        (plan.value().excess == 0.0).then(|| plan.routes())
    }

    /// Spends the budget on the last `part` of the temperatures.
    fn cool(&mut self, temperatures: Temperatures, part: f64, budget: &mut Budget) {
        let (whole, mut epochs) = (budget.left(), 0);
        while !budget.is_spent() {
            let left = part * budget.left() / whole;
            let seconds = (whole / ERRANDS / lanes::count() as f64).clamp(ERRAND_SECONDS[0], ERRAND_SECONDS[1]);
            let later = left - part * seconds * lanes::count() as f64 / whole;
            if later < 0.0 || !self.send([left, later].map(|left| temperatures.with_left(left)), seconds) {
                let heat = Heat { temperature: temperatures.with_left(left), is_hot: left > REHEAT, is_strict: false };
                self.epoch(whole / EPOCHS, heat, budget);
            }
            epochs += 1;
            if epochs % EPOCHS_APART == 0 {
                self.members.follow_leader();
            }
        }
    }

    /// Among many routes one mostly breaks a rule, and the best may be old. This share of the budget goes to mending that.
    fn keep_the_rules(&mut self, temperatures: Temperatures, share: f64, budget: &mut Budget) {
        if self.task.instance.vehicles > 1 && self.task.instance.scores.is_empty() {
            self.members.set_prices(self.members.pricing.strict);
            let heat = Heat { temperature: temperatures.with_left(0.0), is_hot: false, is_strict: true };
            budget.share(share, |budget| self.epoch(budget.left(), heat, budget));
        }
    }

    /// Has the crew anneal groups of the routes for so long. Says whether there is one, and enough routes.
    fn send(&mut self, temperatures: [f64; 2], seconds: f64) -> bool {
        let Some(dispatch) = self.dispatch else { return false };
        let (instance, routes, random) =
            (self.task.instance, self.members.all[0].plan.routes(), &mut self.members.random);
        let count = groups::most(instance, &routes).min(dispatch.crew.size());
        if count > 0 {
            let groups = groups::cut(instance, routes, count, random);
            let routes = dispatch.anneal(instance, groups, temperatures, random.random(), seconds);
            self.members.move_to(&routes);
            self.report(None, Stage::Annealing);
        }
        count > 0
    }

    /// All members anneal at one temperature, for about so many core-seconds.
    fn epoch(&mut self, seconds: f64, heat: Heat, budget: &mut Budget) {
        // Threads take a while to meet.
        let members = self.members.all.len() as f64;
        let seconds = (seconds * members.min(2.0))
            .min(MAX_EPOCH_SECONDS * members)
            .max(LEAST_EPOCH_SECONDS * f64::from(self.task.instance.stops) + ROUND_SECONDS);
        let found = budget.spend(seconds, |budget| self.members.anneal(heat, budget));
        self.report(found, Stage::Annealing);
    }

    /// The members go on from their best, at prices that keep every rule.
    pub(super) fn restart_from_latest(&mut self) {
        self.members.set_prices(self.members.pricing.strict);
        match &self.latest {
            Some(latest) if !self.members.are_apart => self.members.move_to(&latest.routes),
            _ => self.members.return_to_bests(),
        }
    }
}
