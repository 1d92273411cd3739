//! Numbers that stand for "no edge", wherever weights are listed. The rules about zeros need a matrix, and live there.

use crate::error::{Error, Result};
use crate::formats::ReadOptions;
use crate::problem::limits::check_weight;
use crate::problem::{Form, MAX_WHOLE, Problem};

/// A cell without a value. Like infinity it is no edge, but a whole triangle of them was just not filled in.
pub const BLANK: f64 = f64::NAN;
/// A number beyond the limits is a stand-in if it is this many times any other. Otherwise the unit is too small.
const MIN_GAP: f64 = 1000.0;

/// Finds the stand-ins among a file's weights, and keeps what is to be said about them.
#[derive(Debug)]
pub struct StandIns<'a> {
    /// The numbers that the user has named.
    told: &'a [f64],
    treatment: Treatment,
    pub doubts: Vec<Error>,
}

/// What becomes of a number that looks like a stand-in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Treatment {
    Remove,
    Warn,
    Keep,
}

impl ReadOptions {
    pub(crate) fn stand_ins(&self) -> StandIns<'_> {
        let (told, treatment) = match self.no_edge.as_deref() {
            None => (&[][..], Treatment::Remove),
            Some([]) => (&[][..], Treatment::Keep),
            Some(told) => (told, Treatment::Warn),
        };
        StandIns { told, treatment, doubts: Vec::new() }
    }

    /// Refuses a number for "no edge" if the problem has no listed weights that it could be among.
    pub(crate) fn check_no_edge(&self, problem: &Problem) -> Result<()> {
        let held = match problem.weights.form {
            _ if !self.stand_ins().are_told() => return Ok(()),
            Form::Points { .. } => "points",
            Form::Unweighted(_) => "a graph without weights",
            _ => return Ok(()),
        };
        Err(Error::new(format!("no number can stand for a missing edge: this file has {held}")).leave_out("no_edge"))
    }
}

impl StandIns<'_> {
    /// For a format that defines every number as a weight: what looks like a stand-in only gets a warning.
    pub fn obeying(self) -> Self {
        if self.treatment == Treatment::Remove { Self { treatment: Treatment::Warn, ..self } } else { self }
    }

    /// Whether the user has named any.
    pub fn are_told(&self) -> bool {
        !self.told.is_empty()
    }

    /// Whether the user has said that every number is a weight.
    pub fn keeps_all(&self) -> bool {
        self.treatment == Treatment::Keep
    }

    /// Whether a number is likely to be no quantity, so that it needs no unit.
    pub fn may_be(&self, number: f64) -> bool {
        self.told.contains(&number) || (number == -1.0 && !self.keeps_all()) || number >= MAX_WHOLE
    }

    /// Whether `value`, which `seen` describes, is to be taken for no edge. Either answer comes with a warning.
    pub fn removes(&mut self, value: f64, seen: &str) -> bool {
        if self.treatment == Treatment::Remove {
            let cause = format!("{seen} is taken for no edge, which is wrong if it is a weight");
            self.doubts.push(Error::new(cause).give("no_edge", "none"));
        } else {
            self.suspect(value, seen);
        }
        self.treatment == Treatment::Remove
    }

    /// Warns that `value`, which `seen` describes, stays a weight.
    pub fn suspect(&mut self, value: f64, seen: &str) {
        if !self.keeps_all() {
            let cause = format!("{seen} is taken for a weight, which is wrong if it means no edge");
            self.doubts.push(Error::new(cause).give("no_edge", value.to_string()));
        }
    }

    /// Takes the stand-ins out of a list of edges between `size` nodes. A missing edge is infinite afterwards.
    pub fn clear_list(&mut self, weights: &mut [f64], size: usize) {
        self.clear(weights, size);
        replace(weights, f64::is_nan, f64::INFINITY);
    }

    /// Takes out the stand-ins that show in their value alone. The small ones leave a [`BLANK`].
    pub fn clear(&mut self, weights: &mut [f64], size: usize) {
        for &told in self.told {
            replace(weights, |weight| weight == told, if told > 0.0 { f64::INFINITY } else { BLANK });
        }
        if !self.keeps_all() {
            self.clear_negative(weights);
            self.clear_beyond_limits(weights, size);
        }
    }

    fn clear_negative(&mut self, weights: &mut [f64]) {
        let mut negative = weights.iter().copied().filter(|&weight| weight < 0.0);
        let Some(value) = negative.next() else { return };
        if negative.any(|other| other != value) || !weights.iter().any(|&weight| weight >= 0.0) {
            return;
        }
        let seen = format!("{value}, the only negative number,");
        if value != -1.0 {
            self.suspect(value, &seen);
        } else if self.removes(value, &seen) {
            replace(weights, |weight| weight == value, BLANK);
        }
    }

    /// Numbers such as 2⁶³ − 1 or the largest float cannot be summed, so no format can mean them as weights.
    fn clear_beyond_limits(&mut self, weights: &mut [f64], size: usize) {
        let whole_limit = MAX_WHOLE.min(i64::MAX as f64 / size as f64);
        if !weights.iter().any(|&weight| weight >= whole_limit && weight.is_finite()) {
            return;
        }
        let finite = || weights.iter().copied().filter(|weight| weight.is_finite());
        let are_whole = finite().all(|weight| weight.fract() == 0.0);
        let is_beyond = |weight: f64| weight >= whole_limit && (are_whole || check_weight(weight).is_err());
        let least = finite().filter(|&weight| is_beyond(weight)).reduce(f64::min);
        let ordinary = finite().filter(|&weight| !is_beyond(weight)).reduce(f64::max);
        if let (Some(least), Some(ordinary)) = (least, ordinary)
            && ordinary * MIN_GAP <= least
        {
            self.doubts.push(Error::new(format!("{least:e} is too large to be summed, and is taken for no edge")));
            replace(weights, is_beyond, f64::INFINITY);
        }
    }
}

/// Overwrites the weights that `is_meant` picks.
pub fn replace(weights: &mut [f64], is_meant: impl Fn(f64) -> bool, by: f64) {
    weights.iter_mut().filter(|weight| is_meant(**weight)).for_each(|weight| *weight = by);
}
