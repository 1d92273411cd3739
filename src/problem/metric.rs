//! Distances between points, exactly as their sources define them.

/// A distance between points that is not rounded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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

/// The Earth's mean radius in kilometres.
pub const MEAN_RADIUS: f64 = 6371.0088;
/// The radius of TSPLIB's globe in kilometres.
pub const TSPLIB_RADIUS: f64 = 6378.388;

/// A [`Metric`], or one of TSPLIB's distance functions, which give whole numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Formula {
    Real(Metric),
    Euc,
    Ceil,
    Att,
    Man,
    Max,
    Geo,
    Geom,
}

impl Formula {
    /// Whether points are a latitude and a longitude.
    pub fn is_spherical(self) -> bool {
        matches!(self, Self::Real(Metric::Geographic) | Self::Geo | Self::Geom)
    }

    /// Whether a detour is never shorter, and a point is at distance 0 from its copy.
    pub fn is_metric(self) -> bool {
        matches!(self, Self::Real(_) | Self::Ceil | Self::Att)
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
        let gaps = a.iter().zip(b).map(|(p, q)| (p - q).abs());
        let squared = || gaps.clone().map(|gap| gap * gap).sum::<f64>();
        let nearest = |value: f64| (value + 0.5).floor();
        match self {
            Self::Real(Metric::Euclidean) => gaps.fold(0.0, f64::hypot),
            Self::Real(Metric::Manhattan) => gaps.sum(),
            Self::Real(Metric::Chebyshev) => gaps.fold(0.0, f64::max),
            Self::Real(Metric::Geographic) => MEAN_RADIUS * self.angle(a, b),
            Self::Euc => nearest(squared().sqrt()),
            Self::Ceil => squared().sqrt().ceil(),
            Self::Att => (squared() / 10.0).sqrt().ceil(),
            Self::Man => nearest(gaps.sum()),
            Self::Max => nearest(gaps.fold(0.0, f64::max)),
            Self::Geom => (TSPLIB_RADIUS * 1000.0 * self.angle(a, b) + 1.0).floor(),
            Self::Geo => {
                let ([lat_a, lon_a], [lat_b, lon_b]) = (self.radians(a), self.radians(b));
                let (q1, q2, q3) = ((lon_a - lon_b).cos(), (lat_a - lat_b).cos(), (lat_a + lat_b).cos());
                let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
                (TSPLIB_RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
            }
        }
    }

    /// A latitude and longitude in radians. GEO writes degrees.minutes, and has a short π of its own.
    #[expect(clippy::approx_constant, reason = "TSPLIB's lengths depend on this value")]
    pub fn radians(self, point: &[f64]) -> [f64; 2] {
        [point[0], point[1]].map(|value| match self {
            Self::Geo => 3.141592 * (value.trunc() + 5.0 * value.fract() / 3.0) / 180.0,
            _ => value.to_radians(),
        })
    }

    /// The point on the unit sphere.
    pub fn direction(self, point: &[f64]) -> [f64; 3] {
        let [(sin_lat, cos_lat), (sin_lon, cos_lon)] = self.radians(point).map(f64::sin_cos);
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
    }

    /// This form keeps its precision both between close points and between opposite ones.
    fn angle(self, a: &[f64], b: &[f64]) -> f64 {
        let (u, v) = (self.direction(a), self.direction(b));
        let norm = |sign: f64| (0..3).map(|axis| (u[axis] + sign * v[axis]).powi(2)).sum::<f64>().sqrt();
        2.0 * norm(-1.0).atan2(norm(1.0))
    }
}
