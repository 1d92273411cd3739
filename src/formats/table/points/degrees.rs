//! A column of latitudes or longitudes, with the columns and the words in its name that complete it.

use crate::error::{Error, Result};
use crate::formats::cell::angle::{Angle, Side};
use crate::formats::cell::pair::Pair;
use crate::formats::column_names::{Role, words};
use crate::formats::grid::Row;
use crate::formats::table::sheet::Sheet;
use crate::formats::text::quoted;

/// How a longitude's name starts in the languages where O is the east, and in those where it is the west.
const O_IS_EAST: [&str; 3] = ["lang", "laeng", "lengte"];
const O_IS_WEST: [&str; 2] = ["longitud", "longitudine"];

/// Where the latitude or the longitude of each row is.
pub(super) struct Degrees<'a> {
    sheet: &'a Sheet<'a>,
    axis: Role,
    column: usize,
    /// Which half of the cell it is, if the cell holds both.
    half: Option<usize>,
    /// The columns of minutes and seconds, each with the number of them in a degree.
    fractions: Vec<(usize, f64)>,
    side_column: Option<usize>,
}

impl<'a> Degrees<'a> {
    pub fn new(sheet: &'a Sheet<'a>, axis: Role, column: usize, half: Option<usize>) -> Self {
        let mut degrees = Self { sheet, axis, column, half, fractions: Vec::new(), side_column: None };
        if half.is_none() {
            degrees.fractions = fractions(sheet, axis, column);
            degrees.side_column = side_column(sheet, axis);
        }
        degrees
    }

    /// Every column that is read.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        [self.column].into_iter().chain(self.fractions.iter().map(|fraction| fraction.0)).chain(self.side_column)
    }

    /// Each row's signed degrees.
    pub fn read(&self) -> Result<Vec<f64>> {
        let angles: Vec<Angle> = self.sheet.rows().map(|row| self.angle(row)).collect::<Result<_>>()?;
        let name = words(self.sheet.title(self.column));
        let has_word = |wanted: &[&str]| name.iter().any(|word| wanted.contains(&word.as_str()));
        let scale = match (has_word(&["rad", "radians"]), has_word(&["e7"])) {
            (true, _) => 1f64.to_degrees(),
            (_, true) => 1e-7,
            _ => 1.0,
        };
        // Under `Longitude (°W)`, people write either 122 or −122.
        let counts_backwards = has_word(if self.axis == Role::Latitude { &["s", "south"] } else { &["w", "west"] })
            && !has_word(&["n", "north", "e", "east"])
            && self.half.is_none()
            && angles.iter().any(|angle| angle.degrees > 0.0);
        let meaning_of_o = meaning_of_o(&angles, &name);

        let signed = |(angle, row): (&Angle, Row)| {
            let side = if angle.side == Some(Side::O) { Some(meaning_of_o.unwrap_or(Side::O)) } else { angle.side };
            let fault = |cause: &str| Err(self.fault(row, cause));
            match side {
                Some(side) if side.axis() != self.axis => fault("whose compass side is that of the other coordinate"),
                Some(Side::O) => fault("where O may be the east or the west; write E or W"),
                Some(Side::South | Side::West) => Ok(-angle.degrees.abs() * scale),
                Some(_) if angle.degrees < 0.0 => fault("whose sign contradicts its compass side"),
                None if counts_backwards => Ok(-angle.degrees * scale),
                _ => Ok(angle.degrees * scale),
            }
        };
        angles.iter().zip(self.sheet.rows()).map(signed).collect()
    }

    /// The text of this coordinate in a row.
    pub fn text(&self, row: Row<'a>) -> Option<&'a str> {
        let cell = row.cell(self.column);
        self.half.map_or(Some(cell), |half| Some(Pair::parse(cell)?.parts[half]))
    }

    fn angle(&self, row: Row<'a>) -> Result<Angle> {
        let text = self.text(row).ok_or_else(|| self.fault(row, "which is not a pair of coordinates"))?;
        let has_other_mark =
            self.sheet.options.decimal_comma.is_some_and(|comma| text.contains(if comma { '.' } else { ',' }));
        let angle = Angle::parse(text).filter(|_| !has_other_mark);
        let mut angle = angle.ok_or_else(|| self.fault(row, "which is not a number of degrees"))?;
        for &(column, parts_in_degree) in &self.fractions {
            let parts =
                row.cell(column).replace(',', ".").parse::<f64>().ok().filter(|parts| (0.0..=60.0).contains(parts));
            let parts = parts.ok_or_else(|| bad_cell(self.sheet, row, column, "which is not a number from 0 to 60"))?;
            angle.degrees += (parts / parts_in_degree).copysign(angle.degrees);
        }
        if let Some(column) = self.side_column {
            let side = Side::of(row.cell(column)).filter(|&side| angle.side.is_none_or(|own| own == side));
            angle.side = Some(side.ok_or_else(|| bad_cell(self.sheet, row, column, "which is not its compass side"))?);
        }
        Ok(angle)
    }

    fn fault(&self, row: Row, cause: &str) -> Error {
        bad_cell(self.sheet, row, self.column, cause)
    }
}

/// An error that quotes a cell, and goes on with `cause`.
pub(super) fn bad_cell(sheet: &Sheet, row: Row, column: usize, cause: &str) -> Error {
    match row.cell(column) {
        "" => Error::at(row.line, format!("{} is missing", sheet.name(column))),
        cell => Error::at(row.line, format!("{} is {}, {cause}", sheet.name(column), quoted(cell))),
    }
}

/// The column named for this axis, among those that only complete it.
pub(super) fn named_column(sheet: &Sheet, axis: Role) -> Result<Option<usize>> {
    let mut named = sheet.with_role(axis);
    if named.len() > 1 {
        named.retain(|&column| !holds_sides(sheet, column, axis));
        let parts = named.first().map_or(Vec::new(), |&first| fractions(sheet, axis, first));
        named.retain(|column| parts.iter().all(|part| part.0 != *column));
    }
    sheet.one_of(&named)
}

/// Whether a column mostly holds the two compass sides of this axis.
pub(super) fn holds_sides(sheet: &Sheet, column: usize, axis: Role) -> bool {
    let mut sides = sheet.sample(column).filter_map(Side::of);
    2 * sides.clone().count() > sheet.sample(column).count() && sides.all(|side| side.axis() == axis)
}

/// The minutes and seconds that follow `LatD` or `lat_deg`.
fn fractions(sheet: &Sheet, axis: Role, column: usize) -> Vec<(usize, f64)> {
    let ends_with =
        |column: usize, endings: Role| words(sheet.title(column)).last().is_some_and(|word| endings.has(word));
    let is_whole = ends_with(column, Role::Degrees) || sheet.sample(column).all(|cell| cell.parse::<i32>().is_ok());
    let named = sheet.with_role(axis);
    let parts = [(column + 1, Role::Minutes, 60.0), (column + 2, Role::Seconds, 3600.0)].into_iter();
    let found = parts.take_while(|&(next, endings, _)| is_whole && named.contains(&next) && ends_with(next, endings));
    found.map(|(next, _, parts_in_degree)| (next, parts_in_degree)).collect()
}

/// A column of N and S may be a region or a lane. It gives the sign if its name says so, or if E and W have one too.
fn side_column(sheet: &Sheet, axis: Role) -> Option<usize> {
    let of_axis = |axis: Role| (0..sheet.width).filter(move |&column| holds_sides(sheet, column, axis));
    let named = sheet.with_role(axis);
    let is_named = |column: &usize| {
        let name = words(sheet.title(*column)).concat();
        named.contains(column) || Role::CompassSides.has(&name) || name.contains("hemi")
    };
    let has_partner = || of_axis(Role::Latitude).count() == 1 && of_axis(Role::Longitude).count() == 1;
    of_axis(axis).find(is_named).or_else(|| of_axis(axis).next().filter(|_| has_partner()))
}

/// O is the side that the column has no other letter for, or else what the language of its name makes it.
fn meaning_of_o(angles: &[Angle], name: &[String]) -> Option<Side> {
    let has = |side: Side| angles.iter().any(|angle| angle.side == Some(side));
    match (has(Side::East), has(Side::West)) {
        (true, false) => Some(Side::West),
        (false, true) => Some(Side::East),
        _ if name.iter().any(|word| O_IS_EAST.iter().any(|start| word.starts_with(start))) => Some(Side::East),
        _ => name.iter().any(|word| O_IS_WEST.contains(&word.as_str())).then_some(Side::West),
    }
}
