//! What kind of thing a cell holds.

use super::angle::Angle;
use super::measure;
use super::number::is_no_edge;
use super::pair::Pair;

/// Whether a cell is a finite number with either decimal mark, perhaps with a unit, or a duration.
pub fn is_number(cell: &str) -> bool {
    // Until the separator is known, `5 200` is more likely two cells than one.
    either_way(cell).is_some_and(|measure| measure.unit.is_some() || !cell.contains(' '))
}

/// Whether a cell is a number where a weight is expected.
pub fn is_weight(cell: &str) -> bool {
    either_way(cell).is_some()
}

fn either_way(cell: &str) -> Option<measure::Measure> {
    measure::parse(cell, false).or_else(|| measure::parse(cell, true))
}

/// Whether a cell can only be a latitude, a longitude, or the coordinates of a point.
pub fn is_place(cell: &str) -> bool {
    Angle::evident(cell).is_some() || Pair::evident(cell).is_some()
}

/// Whether a cell is a number or a place, rather than a name.
pub fn is_value(cell: &str) -> bool {
    is_number(cell) || is_place(cell)
}

/// Whether a cell has no place in a matrix.
pub fn is_word(cell: &str) -> bool {
    !is_weight(cell) && !is_no_edge(cell)
}
