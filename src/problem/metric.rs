//! Distances between points, exactly as their sources define them.
//!
//! Each is defined here alone. The search and the verifier both turn a point into a [`Site`], and
//! both measure with [`Formula::between`], so they agree to the last bit.

use serde::{Deserialize, Serialize};

/// A distance between points that is not rounded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Metric {
    /// The straight line.
    Euclidean,
    /// The sum of the differences along the axes.
    Manhattan,
    /// The greatest difference along an axis.
    Chebyshev,
    /// Kilometres on a sphere, between latitudes and longitudes in decimal degrees.
    Geographic,
}

impl Metric {
    /// Every metric.
    pub const ALL: &'static [Self] = &[Self::Euclidean, Self::Manhattan, Self::Chebyshev, Self::Geographic];

    /// The distance between two points with any number of coordinates, which are not on the globe.
    pub(crate) fn in_any_dimension(self, a: &[f64], b: &[f64]) -> f64 {
        let gaps = a.iter().zip(b).map(|(a, b)| (a - b).abs());
        match self {
            Self::Manhattan => gaps.sum(),
            Self::Chebyshev => gaps.fold(0.0, f64::max),
            _ => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
        }
    }

    /// Its name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Euclidean => "euclidean",
            Self::Manhattan => "manhattan",
            Self::Chebyshev => "chebyshev",
            Self::Geographic => "geographic",
        }
    }
}

crate::spelling::spelled_by_name!(Metric, "metric");

/// The Earth's mean radius in kilometres.
const MEAN_RADIUS: f64 = 6371.0088;
/// The radius of TSPLIB's globe in kilometres.
const TSPLIB_RADIUS: f64 = 6378.388;
/// Whole distances are rounded correctly up to here.
pub const MAX_ROUNDED: f64 = (1u64 << 51) as f64;

/// A point as a formula measures it: coordinates, a direction from the globe's centre, or for GEO two angles.
pub type Site = [f64; 3];

/// A [`Metric`], or one of TSPLIB's distance functions, which give whole numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Formula {
    Real(Metric),
    Euc,
    Ceil,
    Att,
    Man,
    Max,
    Geo,
    Geom,
    /// LKH's, which rounds down.
    Floor,
}

impl Formula {
    /// Whether points are a latitude and a longitude.
    pub fn is_spherical(self) -> bool {
        matches!(self, Self::Real(Metric::Geographic) | Self::Geo | Self::Geom)
    }

    /// Whether a detour is never shorter. Any rounding spoils that: even rounding up does, in the last bit.
    pub fn obeys_triangle_inequality(self) -> bool {
        matches!(self, Self::Real(_))
    }

    /// The formula that rounds this one's distances in a plane to the nearest whole number, if this one does not round.
    pub fn rounded(self) -> Self {
        match self {
            Self::Real(Metric::Euclidean) => Self::Euc,
            Self::Real(Metric::Manhattan) => Self::Man,
            Self::Real(Metric::Chebyshev) => Self::Max,
            other => other,
        }
    }

    /// Its name in a report.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Real(Metric::Euclidean) => "Euclidean distances",
            Self::Real(Metric::Manhattan) => "Manhattan distances",
            Self::Real(Metric::Chebyshev) => "Chebyshev distances",
            Self::Real(Metric::Geographic) => "kilometres on the globe",
            _ => "rounded distances",
        }
    }

    /// The distance between two points.
    pub fn distance(self, a: &[f64], b: &[f64]) -> f64 {
        self.between(self.site(a), self.site(b))
    }

    /// What [`Formula::between`] needs of a point. GEO writes degrees.minutes, and has a short π of its own.
    #[expect(clippy::approx_constant, reason = "TSPLIB's lengths depend on this value")]
    pub fn site(self, point: &[f64]) -> Site {
        let padded = [0, 1, 2].map(|axis| point.get(axis).copied().unwrap_or(0.0));
        match self {
            Self::Geo => padded.map(|value| 3.141592 * (value.trunc() + 5.0 * value.fract() / 3.0) / 180.0),
            _ if self.is_spherical() => direction(padded.map(f64::to_radians)),
            _ => padded,
        }
    }

    /// Where a site lies in space. On the globe that is on the unit sphere.
    #[inline]
    pub fn place(self, site: Site) -> [f64; 3] {
        if self == Self::Geo { direction(site) } else { site }
    }

    /// The distance between two sites.
    #[inline(always)]
    pub fn between(self, a: Site, b: Site) -> f64 {
        let gaps = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
        let [x, y, z] = gaps.map(f64::abs);
        match self {
            // Squares this small have lost digits.
            Self::Real(Metric::Euclidean) if squared(gaps) < 1e-280 => x.hypot(y).hypot(z),
            Self::Real(Metric::Euclidean) => squared(gaps).sqrt(),
            Self::Real(Metric::Manhattan) => x + y + z,
            Self::Real(Metric::Chebyshev) => x.max(y).max(z),
            Self::Real(Metric::Geographic) => MEAN_RADIUS * angle(a, b),
            Self::Euc => nearest(squared(gaps).sqrt()),
            Self::Ceil => ceiling(squared(gaps).sqrt()),
            Self::Floor => floor(squared(gaps).sqrt()),
            Self::Att => ceiling((squared(gaps) / 10.0).sqrt()),
            Self::Man => nearest(x + y + z),
            Self::Max => nearest(x.max(y).max(z)),
            Self::Geom => floor(TSPLIB_RADIUS * 1000.0 * angle(a, b) + 1.0),
            Self::Geo => {
                let (q1, q2, q3) = (gaps[1].cos(), gaps[0].cos(), (a[0] + b[0]).cos());
                let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
                floor(TSPLIB_RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0)
            }
        }
    }

    /// No two places that differ by at least `gaps` along the axes are closer than this.
    #[inline]
    pub fn at_least(self, gaps: [f64; 3]) -> f64 {
        // An arc is longer than its chord. The margin covers the last bits of both.
        let chord = || squared(gaps).sqrt() * (1.0 - 1e-12);
        match self {
            Self::Real(Metric::Geographic) => MEAN_RADIUS * chord(),
            Self::Geom => floor(TSPLIB_RADIUS * 1000.0 * chord()),
            Self::Geo => floor(TSPLIB_RADIUS * chord()),
            _ => self.between(gaps, [0.0; 3]),
        }
    }

    /// No two places that differ by at most `gaps` along the axes are further apart than this.
    pub fn at_most(self, gaps: [f64; 3]) -> f64 {
        let chord = squared(gaps).sqrt().min(2.0);
        let arc = std::f64::consts::FRAC_PI_2 * chord;
        match self {
            Self::Real(Metric::Geographic) => MEAN_RADIUS * arc,
            Self::Geom => TSPLIB_RADIUS * 1000.0 * arc + 1.0,
            Self::Geo => TSPLIB_RADIUS * arc + 1.0,
            _ => self.between(gaps, [0.0; 3]),
        }
    }
}

/// The point of the unit sphere at a latitude and a longitude in radians.
fn direction([latitude, longitude, _]: [f64; 3]) -> [f64; 3] {
    let ((sin_lat, cos_lat), (sin_lon, cos_lon)) = (latitude.sin_cos(), longitude.sin_cos());
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
}

/// The angle between two directions.
#[inline(always)]
fn angle(a: Site, b: Site) -> f64 {
    let chord_squared = squared([a[0] - b[0], a[1] - b[1], a[2] - b[2]]);
    if chord_squared > 0.01 {
        // This form keeps its precision between opposite points too.
        return 2.0 * chord_squared.sqrt().atan2(squared([a[0] + b[0], a[1] + b[1], a[2] + b[2]]).sqrt());
    }
    // Up to 600 km on the Earth, the series of `asin` is as exact as the function, and several times quicker. Its terms
    // are paired, so that they need not wait for each other.
    let (x, xx) = (chord_squared / 4.0, chord_squared * chord_squared / 16.0);
    let rest = (3.0 / 40.0 + 15.0 / 336.0 * x) + xx * (105.0 / 3456.0 + 945.0 / 42240.0 * x);
    chord_squared.sqrt() * (1.0 + (1.0 / 6.0 * x + xx * rest))
}

/// The square of a vector's length.
#[inline(always)]
pub fn squared([x, y, z]: [f64; 3]) -> f64 {
    x * x + y * y + z * z
}

/// From here on an `f64` has no fraction, and its bits count in ones. On plain x86-64 `floor` is a
/// library call and `as` checks its range; a sum with this number is spared both.
const ONES: f64 = (1u64 << 52) as f64;

/// The whole number nearest to a value from 0 to [`MAX_ROUNDED`]. NaN becomes 0.
#[inline(always)]
pub fn whole(value: f64) -> i64 {
    let sum = if value > 0.0 { value } else { 0.0 } + ONES;
    (sum.to_bits() - ONES.to_bits()) as i64
}

/// [`Formula::Euc`] as a whole number, up to [`MAX_ROUNDED`]. NaN becomes 0.
#[inline(always)]
pub fn rounded_line(a: Site, b: Site) -> i64 {
    nint(squared([a[0] - b[0], a[1] - b[1], a[2] - b[2]]).sqrt())
}

/// TSPLIB's rounding.
#[inline(always)]
fn nint(value: f64) -> i64 {
    (value + 0.5) as i64
}

#[inline(always)]
fn nearest(value: f64) -> f64 {
    if value < ONES { nint(value) as f64 } else { value }
}

#[inline(always)]
fn floor(value: f64) -> f64 {
    let near = near_whole(value);
    near - if near > value { 1.0 } else { 0.0 }
}

#[inline(always)]
fn ceiling(value: f64) -> f64 {
    let near = near_whole(value);
    near + if near < value { 1.0 } else { 0.0 }
}

#[inline(always)]
fn near_whole(value: f64) -> f64 {
    if value < ONES { value + ONES - ONES } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_agrees_with_the_standard_library() {
        let wholes = (0..=53).flat_map(|power| [(1u64 << power) - 1, 1 << power]).map(|whole| whole as f64);
        let values =
            wholes.flat_map(|whole| [whole, whole + 0.5]).flat_map(|v| [v.next_down().max(0.0), v, v.next_up()]);
        for value in values {
            assert_eq!((floor(value), ceiling(value)), (value.floor(), value.ceil()), "{value}");
            assert!(value > MAX_ROUNDED || whole(floor(value)) == value.floor() as i64, "{value}");
        }
    }
}
