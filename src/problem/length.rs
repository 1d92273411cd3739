//! The length of a tour, and how it is shown.

use std::cmp::Ordering;
use std::fmt;

/// The digits of a real length that `{:#}` shows, unless that leaves fewer than [`LEAST_DECIMALS`].
const DIGITS: i32 = 6;
const LEAST_DECIMALS: i32 = 2;

/// The length of a tour, in the problem's own units. Lengths compare by value. `{:#}` shows as many digits as people use.
///
/// ```
/// use hamtour::Length;
/// assert!(Length::Real(1.5) < Length::Whole(2) && Length::Whole(2) == Length::Real(2.0));
/// ```
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Length {
    /// An exact sum of whole weights.
    Whole(i64),
    /// A sum of real weights.
    Real(f64),
}

impl Length {
    /// The same in the 15 digits that a spreadsheet keeps, without the noise of binary fractions.
    ///
    /// ```
    /// assert_eq!(hamtour::Length::Real(0.1 + 0.2).tidy().to_string(), "0.3");
    /// ```
    #[must_use]
    pub fn tidy(self) -> Self {
        match self {
            Self::Real(length) if length.fract() != 0.0 => {
                Self::Real(format!("{length:.14e}").parse().unwrap_or(length))
            }
            exact => exact,
        }
    }

    /// The length as a real number.
    pub fn as_f64(self) -> f64 {
        match self {
            Self::Whole(length) => length as f64,
            Self::Real(length) => length,
        }
    }
}

impl PartialEq for Length {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Length {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Whole(length), Self::Whole(other)) => length.partial_cmp(other),
            _ => self.as_f64().partial_cmp(&other.as_f64()),
        }
    }
}

impl fmt::Display for Length {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(length) => length.fmt(out),
            Self::Real(length) if out.alternate() => out.write_str(&rounded(*length)),
            Self::Real(length) => length.fmt(out),
        }
    }
}

fn rounded(real: f64) -> String {
    if real == 0.0 {
        return "0".to_owned();
    }
    if !(1e-6..1e15).contains(&real.abs()) {
        return format!("{real:.*e}", DIGITS as usize - 1);
    }
    let whole_digits = real.abs().log10().floor() as i32 + 1;
    let decimals = (DIGITS - whole_digits).max(LEAST_DECIMALS) as usize;
    format!("{real:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
