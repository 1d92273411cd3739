//! The rules that a plan breaks, and times as messages show them.

use super::rules::loosened;
use super::{Length, Problem, VehicleRoute};

/// A clock that starts later than a month after its zero counts from some epoch, and not from midnight.
const MAX_DEPARTURE: f64 = 31.0 * 86_400.0;

/// What is broken, a sentence each, up to a limit on their number.
pub struct Breaches {
    pub causes: Vec<String>,
    most: usize,
}

impl Breaches {
    pub fn up_to(most: usize) -> Self {
        Self { causes: Vec::new(), most }
    }

    /// Notes if `value` is beyond `limit`.
    pub fn at_most(&mut self, value: f64, limit: f64, cause: impl FnOnce() -> String) {
        // The search sums in another order, and so has half this room.
        if value > loosened(loosened(limit)) {
            self.note(cause);
        }
    }

    pub fn note(&mut self, cause: impl FnOnce() -> String) {
        self.causes.extend((self.causes.len() < self.most).then(cause));
    }
}

/// A number with the digits that people use.
pub fn figure(number: f64) -> String {
    format!("{:#}", Length::Real(number))
}

impl Problem {
    /// Whether the times of its [plans](Self::plan) are seconds since midnight. Otherwise they are in its own unit.
    pub fn has_times_of_day(&self) -> bool {
        self.rules.pace.is_some() && self.rules.departure().is_some_and(|time| (0.0..MAX_DEPARTURE).contains(&time))
    }

    /// When a route leaves and ends or, without times of day, how long it takes. None without a clock.
    pub fn show_hours(&self, route: &VehicleRoute) -> Option<String> {
        let (duration, departure) = (route.duration?, *route.arrive.first()?);
        Some(match self.has_times_of_day() && departure > 0.0 {
            true => {
                let [from, to] =
                    [departure, departure + duration].map(|time| self.show_time((time / 60.0).round() * 60.0));
                format!("{from} to {to}")
            }
            false => format!("duration {}", self.show_time(duration)),
        })
    }

    /// A time or a duration of its plans as people read it: `8:05`, `8:05:30`, or a number in its own unit.
    pub fn show_time(&self, time: f64) -> String {
        match time.round() as u64 {
            _ if !self.has_times_of_day() => figure(time),
            seconds if seconds % 60 == 0 => format!("{}:{:02}", seconds / 3600, seconds / 60 % 60),
            seconds => format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
        }
    }
}
