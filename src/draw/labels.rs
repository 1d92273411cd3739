//! Places for labels, so that none covers another or a stop. All measures are pixels.

use std::f64::consts::TAU;

use ordered_float::OrderedFloat;

pub const FONT_SIZE: f64 = 13.0;
/// How far from its stop a label may stand. Beyond the first, a line leads to it.
const DISTANCES: [f64; 4] = [9.0, 22.0, 40.0, 64.0];
const DIRECTIONS: u32 = 12;
/// What lying on the route costs a label for each of the route's points, in pixels of distance.
const ROUTE_COST: f64 = 2.0;

/// An upright rectangle.
#[derive(Debug, Clone, Copy)]
pub struct Area {
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Area {
    pub fn around([x, y]: [f64; 2], [half_width, half_height]: [f64; 2]) -> Self {
        Self { low: [x - half_width, y - half_height], high: [x + half_width, y + half_height] }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].min(other.low[axis])),
            high: [0, 1].map(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    /// Its point that is nearest to `point`.
    pub fn nearest(self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| point[axis].clamp(self.low[axis], self.high[axis]))
    }

    fn meets(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }
}

/// The room that is taken.
pub struct Room {
    /// Stops and labels.
    pub taken: Vec<Area>,
    /// Points along the route, which labels avoid if they can.
    pub route: Vec<[f64; 2]>,
}

impl Room {
    /// Takes a place for `text` near `stop`, if there is one. Also says whether it needs a line.
    pub fn take(&mut self, stop: [f64; 2], text: &str) -> Option<(Area, bool)> {
        let half = [width(text) / 2.0 + 1.0, 0.6 * FONT_SIZE];
        let reach = Area::around(stop, half.map(|half| 2.0 * half + DISTANCES[DISTANCES.len() - 1]));
        let taken: Vec<Area> = self.taken.iter().copied().filter(|&area| area.meets(reach)).collect();
        let route: Vec<[f64; 2]> = self.route.iter().copied().filter(|&point| reach.nearest(point) == point).collect();
        let candidate = |distance: f64, direction: u32| {
            let (sin, cos) = (TAU * f64::from(direction) / f64::from(DIRECTIONS)).sin_cos();
            let offset = |unit: f64, half: f64| distance * unit + half * (3.0 * unit).clamp(-1.0, 1.0);
            (Area::around([stop[0] + offset(cos, half[0]), stop[1] - offset(sin, half[1])], half), distance)
        };
        let cost = |&(area, distance): &(Area, f64)| {
            let covered = route.iter().filter(|&&point| area.nearest(point) == point).count();
            OrderedFloat(distance + ROUTE_COST * covered.min(6) as f64)
        };
        let candidates =
            DISTANCES.into_iter().flat_map(|distance| (0..DIRECTIONS).map(move |way| candidate(distance, way)));
        let (area, distance) =
            candidates.filter(|&(area, _)| !taken.iter().any(|other| other.meets(area))).min_by_key(cost)?;
        self.taken.push(area);
        Some((area, distance > DISTANCES[0]))
    }
}

/// No common sans-serif font sets `text` much wider.
pub fn width(text: &str) -> f64 {
    let ems = |c: char| match c {
        ' ' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | '.' | ',' | '\'' => 0.4,
        '\u{2068}' | '\u{2069}' => 0.0,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{2000}'.. => 1.05,
        _ if c.is_lowercase() => 0.64,
        _ if c.is_ascii_digit() => 0.7,
        _ => 0.82,
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}
