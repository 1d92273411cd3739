//! The limits that options state, in a problem's own units.

use super::amounts::as_time;
use super::hours;
use crate::error::{Error, Result};
use crate::formats::cell::measure::{self, Measure};
use crate::formats::cell::time::{Spelling, Time};
use crate::formats::cell::units::{self, HOUR, Quantity, SECOND, Unit};
use crate::formats::text::quoted;
use crate::problem::Problem;

/// The limits on every route, as they were given: each a number, or a text with a unit.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Stated {
    pub depart: Option<String>,
    pub shift: Option<String>,
    pub max_length: Option<String>,
    pub capacity: Option<String>,
    /// In kilometres an hour.
    pub speed: Option<f64>,
    pub vehicles: Option<usize>,
    pub skip: bool,
    pub balance: bool,
}

/// What a problem's clock counts.
pub struct Clock {
    /// The seconds in one of its units, or else what is lacking to know.
    pub seconds: Result<f64>,
    /// What a bare number is on it.
    bare: f64,
    /// Up to this, a bare span is more likely hours or minutes than the seconds that it would be.
    doubtful: f64,
}

impl Clock {
    /// That of a problem, whose pace it sets. It counts seconds, unless the problem has times in another unit already.
    pub fn start(problem: &mut Problem, speed: Option<f64>) -> Result<Self> {
        let (unit, rules) = (problem.unit().and_then(units::named), &mut problem.rules);
        let [time, length] =
            [Quantity::Time, Quantity::Length].map(|quantity| unit.filter(|unit| unit.quantity == quantity));
        let has_own_times = rules.departure().is_some() || !rules.service.is_empty();
        let no_unit = || Error::new("a clock needs travel times, and the weights have no unit").give("unit", "");
        rules.pace = match (speed, time, length) {
            (Some(speed), ..) if !(speed > 0.0 && speed.is_normal()) => {
                return Err(Error::usage(format!("the speed cannot be {speed}")));
            }
            (Some(_), ..) if time.is_some() || rules.times.is_some() => {
                return Err(Error::new("the travel times are given").leave_out("speed"));
            }
            (Some(speed), _, length) => Some(length.ok_or_else(no_unit)?.size * HOUR.size / (1000.0 * speed)),
            _ if rules.pace.is_some() || rules.times.is_some() => rules.pace,
            (_, Some(time), _) => (time == SECOND || !has_own_times).then_some(time.size),
            (.., Some(Unit { name, .. })) if !has_own_times => {
                return Err(Error::new(format!("a clock needs travel times, and the weights are in {name}"))
                    .give("speed", "")
                    .give("matrix", ""));
            }
            _ => None,
        };
        let seconds = match (rules.pace, time) {
            (Some(_), _) => Ok(1.0),
            _ if rules.times.is_some() => {
                Err(Error::usage("the travel times have no unit, so other times are bare numbers too"))
            }
            (_, time) => time.map(|time| time.size).ok_or_else(no_unit),
        };
        let doubtful = match (speed, time) {
            (Some(_), _) => 24.0 * 60.0,
            (_, Some(SECOND)) => 24.0,
            _ => 0.0,
        };
        Ok(Self { seconds, bare: time.and(rules.pace).unwrap_or(1.0), doubtful })
    }

    /// The departure on the clock, and as a time of day. For a table, a bare number is read as a cell would be.
    pub fn departure(&self, text: &str, has_table: bool) -> Result<(f64, Time)> {
        let is_of_day =
            (has_table && self.seconds.is_ok()) || (text.len() == 4 && text.starts_with('0') && !text.contains('.'));
        if let Some(value) = text.parse::<f64>().ok().filter(|_| !is_of_day) {
            return Ok((value * self.bare, Time { date: None, value, spelling: Spelling::Clock, has_zone: false }));
        }
        let time = hours::departure(text)?;
        Ok((time.value / self.seconds.clone()?, time))
    }

    pub fn shift(&self, text: &str, has_table: bool) -> Result<f64> {
        let refusal = || Error::usage(format!("the shift is {}; write it as 7h, 90m or 7:30", quoted(text)));
        match text.parse::<f64>() {
            Ok(number) if has_table && number > 0.0 && number <= self.doubtful => Err(refusal()),
            Ok(number) => Ok(number * self.bare),
            Err(_) => {
                let Measure { value, unit } = measured(text).ok_or_else(refusal)?;
                Ok(unit.and_then(as_time).ok_or_else(refusal)?.convert(value, SECOND) / self.seconds.clone()?)
            }
        }
    }
}

/// A text such as `50` or `50km` in the unit of the weights.
pub fn length(text: &str, problem: &Problem) -> Result<f64> {
    if let Ok(number) = text.parse() {
        return Ok(number);
    }
    let fault = |cause: &str| Error::new(format!("the greatest length is {}, {cause}", quoted(text)));
    let Some(Measure { value, unit: Some(unit) }) = measured(text) else { return Err(fault("which is no number")) };
    let own =
        problem.unit().and_then(units::named).ok_or_else(|| fault("but the weights have no unit").give("unit", ""))?;
    let converted = unit.converts_to(own).then(|| unit.convert(value, own));
    converted.ok_or_else(|| fault(&format!("but the weights are in {}", own.name)))
}

fn measured(text: &str) -> Option<Measure> {
    measure::parse(text.trim(), false).or_else(|| measure::parse(text.trim(), true))
}

impl Problem {
    /// The same with a unit for its weights: `s`, `min`, `h`, `m`, `km`, `mi`. One that its file names stays, with a warning.
    pub fn with_unit(mut self, unit: &str) -> Result<Self> {
        let named = units::named(unit).filter(|unit| unit.quantity != Quantity::Money);
        let name = named
            .ok_or_else(|| Error::usage(format!("the unit {} is not one of s, min, h, m, km, mi", quoted(unit))))?
            .name;
        match self.unit() {
            Some(own) if own != name => {
                self.warn(Error::new(format!("the weights are in {own}, and not in {name}")).leave_out("unit"))
            }
            _ => self.origin.unit = Some(name.to_owned()),
        }
        Ok(self)
    }
}
