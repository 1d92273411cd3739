//! The units that a weight may carry. The list is closed, so that `12 Main St` and `3A` stay names.

/// What a unit measures. Only units of one quantity convert into each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Length,
    Time,
    Money,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    pub name: &'static str,
    pub quantity: Quantity,
    /// In metres or seconds.
    pub size: f64,
}

const fn length(name: &'static str, size: f64) -> Unit {
    Unit { name, quantity: Quantity::Length, size }
}

const fn time(name: &'static str, size: f64) -> Unit {
    Unit { name, quantity: Quantity::Time, size }
}

pub const METRE: Unit = length("m", 1.0);
pub const SECOND: Unit = time("s", 1.0);
pub const MINUTE: Unit = time("min", 60.0);
pub const HOUR: Unit = time("h", 3600.0);
pub const DAY: Unit = time("d", 86_400.0);
/// The last place of `1:05`, which is a minute or a second.
pub const SHORT_CLOCK: Unit = time("h:mm", 60.0);

/// Each unit with its longer spellings, which may take an `s`.
const SPELLINGS: [(Unit, &[&str]); 13] = [
    (length("mm", 0.001), &["millimetre", "millimeter"]),
    (length("cm", 0.01), &["centimetre", "centimeter"]),
    (METRE, &["metre", "meter", "mètre", "metro", "metri"]),
    (length("km", 1000.0), &["km", "kilometre", "kilometer", "kilomètre", "kilómetro", "км"]),
    (length("ft", 0.3048), &["foot", "feet"]),
    (length("yd", 0.9144), &["yd", "yard"]),
    (length("mi", 1609.344), &["mile"]),
    (length("nmi", 1852.0), &[]),
    (time("ms", 0.001), &["millisecond"]),
    (SECOND, &["sec", "second", "seconde", "sek", "sekunden", "segundo"]),
    (MINUTE, &["min", "minute", "minuten", "minuto", "minuti", "mn", "мин"]),
    (HOUR, &["hr", "hour", "std", "stunde", "stunden", "heure", "hora", "uur"]),
    (DAY, &["day", "tage", "jour", "día"]),
];
const CURRENCIES: [&str; 34] = [
    "$", "€", "£", "¥", "₹", "₩", "₽", "₺", "₪", "R$", "US$", "A$", "C$", "kr", "zł", "Kč", "USD", "EUR", "GBP", "CHF",
    "JPY", "CNY", "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK", "BRL", "MXN", "ZAR",
];

/// The unit that a word names. A single letter must be small: `3M` and `2D` are names.
pub fn named(word: &str) -> Option<Unit> {
    let word = word.strip_suffix('.').unwrap_or(word);
    if let Some(&name) = CURRENCIES.iter().find(|&&name| name == word) {
        return Some(Unit { name, quantity: Quantity::Money, size: 1.0 });
    }
    let word = if word.len() > 1 { &word.to_lowercase() } else { word };
    let singular = word.strip_suffix('s').unwrap_or(word);
    let is_meant = |(unit, spellings): &&(Unit, &[&str])| unit.name == word || spellings.contains(&singular);
    SPELLINGS.iter().find(is_meant).map(|&(unit, _)| unit)
}

/// Whether a cell holds just a unit.
pub fn is_unit(cell: &str) -> bool {
    named(cell).is_some()
}

impl Unit {
    pub fn converts_to(self, other: Self) -> bool {
        self == other || (self.quantity == other.quantity && self.quantity != Quantity::Money)
    }

    /// `value` of this unit in `other`. 1.1 km are 1100 m, and not 1100.0000000000002.
    pub fn convert(self, value: f64, other: Self) -> f64 {
        let converted = value * (self.size / other.size);
        let is_whole = (converted - converted.round()).abs() <= 4.0 * f64::EPSILON * converted.abs();
        if is_whole && self.size != other.size { converted.round() } else { converted }
    }
}
