//! The windows that the columns `opens`, `closes` and `hours` state, in seconds since the midnight before the departure.

use super::amounts::as_time;
use super::columns::Column;
use crate::error::{Error, Result};
use crate::formats::cell::time::{self, Hours, Spelling, Time};
use crate::formats::cell::units::{self, DAY, HOUR, MINUTE, SECOND, Unit};
use crate::formats::column_names::Role;
use crate::formats::text::quoted;

const NOON: f64 = 12.0 * HOUR.size;
/// The window of a stop that is closed all day.
const CLOSED: [f64; 2] = [-1.0; 2];

/// The windows by row, and the unit of their bare numbers unless those are times of day.
pub struct Windows {
    pub rows: Vec<Vec<[f64; 2]>>,
    pub unit: Option<Unit>,
    pub doubts: Vec<Error>,
}

/// What bare numbers are.
#[derive(Clone, Copy)]
enum Numbers {
    /// `8`, `8.30`, `0830`
    OfTheClock,
    SinceMidnight(Unit),
}

impl Numbers {
    /// What all of these can be. If that is in doubt, the first that shows it.
    fn of(times: impl Iterator<Item = Time> + Clone) -> std::result::Result<Self, Time> {
        let bare = times.clone().filter(|time| matches!(time.spelling, Spelling::Bare(..)));
        let (most, has_clock) =
            (bare.clone().map(|time| time.value).fold(0.0, f64::max), bare.clone().count() < times.count());
        let misfit = bare.clone().find(|&time| Self::OfTheClock.seconds(time).is_none());
        let fractions = || bare.clone().filter(|time| time.value.fract() != 0.0);
        let has_zero_in_front = bare.clone().any(|time| time.spelling == Spelling::Bare(4, 0) && time.value < 1000.0);
        match misfit {
            _ if most <= 1.0 && !has_clock && fractions().next().is_some() => Ok(Self::SinceMidnight(DAY)),
            Some(time) if has_clock || most <= 24.0 => Err(time),
            Some(_) => Ok(Self::SinceMidnight(if most > 2400.0 { SECOND } else { MINUTE })),
            // 600 is 6:00, or 10:00 in minutes.
            None if !has_clock && !has_zero_in_front && (100.0..=1440.0).contains(&most) => {
                bare.into_iter().find(|time| time.value == most).map_or(Ok(Self::OfTheClock), Err)
            }
            // 8.50 is 8:50, or 8:30 in hours.
            None if fractions().all(|time| (4.0 * time.value).fract() == 0.0) => {
                fractions().next().map_or(Ok(Self::OfTheClock), Err)
            }
            None => Ok(Self::OfTheClock),
        }
    }

    fn seconds(self, Time { value, spelling, .. }: Time) -> Option<f64> {
        let digits = match (spelling, self) {
            (Spelling::Bare(..), Self::SinceMidnight(unit)) => return Some(unit.convert(value, SECOND)),
            (Spelling::Bare(..=2, decimals), _) if decimals == 2 || value.fract() == 0.0 => (100.0 * value).round(),
            (Spelling::Bare(3 | 4, _), _) if value.fract() == 0.0 => value,
            (Spelling::Bare(..), _) => return None,
            _ => return Some(value),
        };
        (digits <= 2400.0 && digits % 100.0 < 60.0)
            .then(|| (digits / 100.0).floor() * HOUR.size + digits % 100.0 * MINUTE.size)
    }
}

/// The time that a text such as `8:00`, `8am` or `2026-03-02 8:00` names, in seconds since its midnight.
pub fn departure(text: &str) -> Result<Time> {
    let refusal =
        || Error::usage(format!("the departure is {}; write it as 8:00, 8am or 2026-03-02 8:00", quoted(text)));
    let Some(Hours::At(time)) = time::hours(text) else { return Err(refusal()) };
    let seconds = Numbers::of([time].into_iter()).ok().and_then(|numbers| numbers.seconds(time));
    Ok(Time { value: seconds.filter(|_| time.spelling != Spelling::Day).ok_or_else(refusal)?, ..time })
}

/// Reads these columns, of which there is at least one. The nth of openings goes with the nth of closings.
pub fn windows(columns: &[Column], departure: Time) -> Result<Windows> {
    let table = columns[0].table;
    let mut cells = Vec::new();
    for column in columns {
        for (row, cell) in column.cells() {
            let hours =
                time::hours(cell).ok_or_else(|| column.misfit(row, "which is no time such as 9:30 or 9:00-12:00"))?;
            cells.push(Cell { row, column, hours });
        }
    }
    cells.sort_by_key(|cell| cell.row);
    let times: Vec<(Time, &Cell)> =
        cells.iter().flat_map(|cell| cell.hours.times().into_iter().map(move |time| (time, cell))).collect();
    let refuse = |time: Time, cause: &str| {
        let (_, cell) = times.iter().find(|(other, _)| *other == time).unwrap_or(&times[0]);
        cell.column.fault(cell.row, cause)
    };
    // The title `hours` names no unit.
    let titled = columns.iter().filter(|column| column.role != Role::Hours || column.unit != "hours");
    let numbers = match titled.into_iter().find_map(|column| units::named(&column.unit).and_then(as_time)) {
        Some(unit) => Numbers::SinceMidnight(unit),
        None => Numbers::of(times.iter().map(|&(time, _)| time)).map_err(|time| {
            refuse(time, "which leaves the time in doubt; write it as 9:30, or name its unit in the header, as in \"opens (min)\"")
        })?,
    };

    let dates = || times.iter().filter_map(|(time, _)| time.date);
    let today = departure.date.or(dates().min());
    let mut doubts = Vec::new();
    if let Some(&(time, _)) = times.iter().find(|(time, _)| time.date.is_some_and(|date| Some(date) != today)) {
        if dates().chain(today).any(|date| date.is_doubtful) {
            return Err(refuse(time, "whose day and month could be either way round; write dates as 2026-03-02"));
        }
        doubts.push(refuse(time, "which is not on the day that every route leaves on"));
    }
    doubts.extend(
        times.iter().find(|(time, _)| time.has_zone).map(|&(time, _)| refuse(time, "whose time zone is not heeded")),
    );

    let calendar = Calendar { numbers, today: today.map_or(0, |date| date.day), departure: departure.value };
    let mut rows = vec![Vec::new(); table.len()];
    for cells in cells.chunk_by(|a, b| a.row == b.row) {
        rows[cells[0].row] = calendar.of_row(cells, columns)?;
    }
    let has_bare = times.iter().any(|(time, _)| matches!(time.spelling, Spelling::Bare(..)));
    Ok(Windows {
        rows,
        unit: if let (Numbers::SinceMidnight(unit), true) = (numbers, has_bare) { Some(unit) } else { None },
        doubts,
    })
}

/// A cell that is not empty.
struct Cell<'a> {
    row: usize,
    column: &'a Column<'a>,
    hours: Hours,
}

/// What puts a time on the clock.
struct Calendar {
    numbers: Numbers,
    today: i64,
    departure: f64,
}

impl Calendar {
    fn of_row(&self, cells: &[Cell], columns: &[Column]) -> Result<Vec<[f64; 2]>> {
        let (mut spans, mut paired) = (Vec::new(), vec![[None; 2]; columns.len()]);
        for Cell { row, column, hours } in cells {
            let rank = columns.iter().filter(|other| other.role == column.role && other.index < column.index).count();
            match (hours, column.role) {
                (Hours::Never, _) if cells.iter().all(|cell| cell.hours == Hours::Never) => return Ok(vec![CLOSED]),
                (Hours::Never, _) => {}
                (Hours::Spans(own), _) => spans.extend(own),
                (Hours::At(Time { spelling: Spelling::Bare(..), .. }), Role::Hours) => {
                    return Err(column.misfit(*row, "which is no span such as 9:00-12:00"));
                }
                (&Hours::At(time), Role::Hours) => spans.push([Some(time); 2]),
                (&Hours::At(time), role) => paired[rank][usize::from(role == Role::Closes)] = Some(time),
            }
        }
        paired.retain(|ends| *ends != [None; 2]);
        let last = &cells[cells.len() - 1];
        if !spans.is_empty() && !paired.is_empty() {
            let cause =
                format!("but {} has hours for this stop too; keep one of the two", quoted(cells[0].column.title()));
            return Err(last.column.fault(last.row, &cause));
        }
        let mut windows: Vec<[f64; 2]> = Vec::new();
        for span in spans.into_iter().chain(paired) {
            let window = self.window(span, windows.last().map_or(0.0, |before| before[1]));
            let misfit = || {
                last.column.fault(last.row, "so the stop closes before it opens; write an afternoon as 17:00 or 5pm")
            };
            windows.push(window.ok_or_else(misfit)?);
        }
        Ok(windows)
    }

    /// A span that is written after one which closes at `before`. None if it closes before it opens.
    fn window(&self, ends: [Option<Time>; 2], before: f64) -> Option<[f64; 2]> {
        let seconds = |time: Time| {
            let days = time.date.map_or(0, |date| date.day - self.today);
            self.numbers.seconds(time).unwrap_or(time.value) + days as f64 * DAY.size
        };
        let mut window = [ends[0].map_or(f64::NEG_INFINITY, seconds), ends[1].map_or(f64::INFINITY, seconds)];
        let spellings = ends.map(|end| end.map(|time| time.spelling));
        let is_counted = matches!(
            (spellings[0].or(spellings[1]), self.numbers),
            (Some(Spelling::Bare(..)), Numbers::SinceMidnight(_))
        );
        if is_counted {
            return (window[0] <= window[1]).then_some(window);
        }
        window = self.with_afternoons(window, spellings, before);
        let [opens, closes] = window;
        let is_overnight = closes < opens
            && (closes == 0.0
                || (spellings[1] == Some(Spelling::Meridiem) && closes <= NOON / 2.0)
                || (opens >= NOON && closes < NOON));
        if is_overnight || spellings[1] == Some(Spelling::Day) {
            window[1] += DAY.size;
        }
        // A round that leaves in the evening serves the small hours of the next day, and one in those the night before's.
        let end = if window[1].is_finite() { window[1] } else { opens };
        let days = match () {
            () if ends.iter().flatten().any(|time| time.date.is_some()) => 0.0,
            () if end < self.departure - NOON => 1.0,
            () if is_overnight && self.departure < closes => -1.0,
            () => 0.0,
        };
        (window[0] <= window[1]).then(|| window.map(|time| time + days * DAY.size))
    }

    /// Moves to the afternoon what is written without its `pm`.
    fn with_afternoons(
        &self,
        [mut opens, mut closes]: [f64; 2],
        [first, last]: [Option<Spelling>; 2],
        before: f64,
    ) -> [f64; 2] {
        let is_hour = |spelling| matches!(spelling, Some(Spelling::Bare(..=2, _)));
        let (start, end) = (if first.is_some() { opens } else { closes }, if last.is_some() { closes } else { opens });
        // `1-3` or `by 5` on a round by day, and `2:00-5:00` after a morning.
        let is_by_day = is_hour(first.or(last)) && end < self.departure && self.departure < 1.5 * NOON;
        let follows_morning = first != Some(Spelling::Meridiem) && (NOON - HOUR.size..=start + NOON).contains(&before);
        if (HOUR.size..NOON / 2.0).contains(&start)
            && start <= end
            && end < NOON
            && last != Some(Spelling::Meridiem)
            && (is_by_day || follows_morning)
        {
            return [opens + NOON, closes + NOON];
        }
        // `9-5` and `9am-5:00`
        let lacks_pm = is_hour(last) || (first, last) == (Some(Spelling::Meridiem), Some(Spelling::Clock));
        if lacks_pm && closes < NOON && closes < opens.max(before) && opens.max(before) < closes + NOON {
            closes += NOON;
        }
        // `2-6pm`, and `6-9` after `9-12`
        let shares_pm = (is_hour(first) && opens < before) || (last == Some(Spelling::Meridiem) && first != last);
        if shares_pm && (HOUR.size..NOON).contains(&opens) && opens + NOON < closes {
            opens += NOON;
        }
        [opens, closes]
    }
}
