//! NumPy's `.npy`: a magic string, a header that is a Python dictionary, and the bare values.
//!
//! Only three keys with flat values matter, so no parser of Python's literals is needed.

use std::io::Read;

use super::array::Array;
use crate::error::{Error, Result};
use crate::formats::cells::Cells;
use crate::formats::limits::check_room;
use crate::formats::text::quoted;
use crate::formats::{Format, ReadOptions};

const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER_BYTES: u32 = 1 << 20;

/// Whether the bytes start as NumPy's do.
pub fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// Reads an array of two dimensions, or SciPy's condensed matrix. Booleans are a graph.
pub fn cells(mut data: &[u8], options: &ReadOptions) -> Result<Cells> {
    let Header { element, shape, is_fortran } = Header::read(&mut data)?;
    let (rows, width) = match shape[..] {
        [rows, columns] => (rows, Some(columns)),
        [length] => (length, None),
        [_, _, _] => {
            return Err(Error::new("the array has 3 dimensions, not two; `hamtour batch` reads many problems"));
        }
        _ => return Err(Error::new(format!("the array has {} dimensions, not two", shape.len()))),
    };
    let columns = width.unwrap_or(1);
    let wanted = rows as u128 * columns as u128;
    if wanted.checked_mul(element.bytes as u128) != Some(data.len() as u128) {
        let found = data.len() / element.bytes;
        let cause = format!("the header declares {rows} × {columns} values, but the file holds {found}");
        return Err(Error::new(cause));
    }
    if data.is_empty() {
        return Err(Error::new("the array is empty"));
    }
    check_room(3 * size_of::<f64>() * rows * columns)?;
    let values = element.values(data);
    let array = match width {
        None => uncondensed(values)?,
        Some(_) if is_fortran => Array::of_columns(rows, columns, values),
        Some(_) => Array { rows, columns, values },
    };
    let is_graph = element.kind == b'b' && array.rows == array.columns;
    let format = is_graph.then_some(Format::Adjacency).or(width.is_none().then_some(Format::Matrix));
    let cells = array.cells("a NumPy array", options)?;
    Ok(Cells { format: format.or(cells.format), ..cells })
}

/// The symmetric matrix with this upper triangle.
fn uncondensed(triangle: Vec<f64>) -> Result<Array> {
    let size = (2 * triangle.len()).isqrt() + 1;
    if size * (size - 1) != 2 * triangle.len() {
        return Err(Error::new(format!(
            "the array has one dimension, but no condensed matrix has {} values",
            triangle.len()
        )));
    }
    let mut values = vec![0.0; size * size];
    for ((a, b), value) in (0..size).flat_map(|a| (a + 1..size).map(move |b| (a, b))).zip(triangle) {
        (values[a * size + b], values[b * size + a]) = (value, value);
    }
    Ok(Array { rows: size, columns: size, values })
}

/// What stands before the values.
#[derive(Debug)]
pub struct Header {
    pub element: Element,
    pub shape: Vec<usize>,
    /// Whether the first index runs fastest.
    pub is_fortran: bool,
}

impl Header {
    /// Reads up to the first value.
    pub fn read(source: &mut impl Read) -> Result<Self> {
        let text = header_text(source).ok_or_else(|| Error::new("the array's header is damaged or cut short"))?;
        let (element, shape) = (Element::of(&text)?, shape(&text)?);
        let is_fortran = match entry(&text, "fortran_order")? {
            order if order.starts_with("True") => true,
            order if order.starts_with("False") => false,
            _ => return Err(Error::new("the array's fortran_order is neither True nor False")),
        };
        Ok(Self { element, shape, is_fortran })
    }
}

/// Its length takes two bytes in version 1, and four in the later ones.
fn header_text(source: &mut impl Read) -> Option<String> {
    let (mut start, mut length) = ([0; MAGIC.len() + 2], [0; 4]);
    source.read_exact(&mut start).ok()?;
    match start.strip_prefix(MAGIC)? {
        [1, _] => source.read_exact(&mut length[..2]).ok()?,
        [2 | 3, _] => source.read_exact(&mut length).ok()?,
        _ => return None,
    }
    let mut text = vec![0; Some(u32::from_le_bytes(length)).filter(|&length| length <= MAX_HEADER_BYTES)? as usize];
    source.read_exact(&mut text).ok()?;
    Some(String::from_utf8_lossy(&text).replace('"', "'"))
}

/// The header from the value of `key` on.
fn entry<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let value = header.split_once(&format!("'{key}'")).and_then(|(_, rest)| rest.trim_start().strip_prefix(':'));
    value.map(str::trim_start).ok_or_else(|| Error::new(format!("the array's header has no {key}")))
}

fn shape(header: &str) -> Result<Vec<usize>> {
    let tuple = entry(header, "shape")?.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let lengths = tuple.and_then(|(inside, _)| {
        // Python 2 wrote an L after a long integer.
        let words = inside.split(',').map(|word| word.trim().trim_end_matches('L')).filter(|word| !word.is_empty());
        words.map(|word| word.parse().ok()).collect::<Option<Vec<usize>>>()
    });
    lengths.ok_or_else(|| Error::new("the array's shape is not a tuple of whole numbers"))
}

/// How one value is stored.
#[derive(Debug, Clone, Copy)]
pub struct Element {
    /// NumPy's letter: boolean, signed, unsigned or floating.
    kind: u8,
    pub bytes: usize,
    big_endian: bool,
}

impl Element {
    fn of(header: &str) -> Result<Self> {
        let Some((code, _)) = entry(header, "descr")?.strip_prefix('\'').and_then(|rest| rest.split_once('\'')) else {
            return Err(Error::new("the array holds records; save one of plain numbers"));
        };
        let (kind, digit) = match *code.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
            [kind @ b'b', digit @ b'1']
            | [kind @ (b'i' | b'u'), digit @ (b'1' | b'2' | b'4' | b'8')]
            | [kind @ b'f', digit @ (b'2' | b'4' | b'8')] => (kind, digit),
            _ => return Err(Error::new(format!("the array's type is {}; save one of plain numbers", quoted(code)))),
        };
        Ok(Self { kind, bytes: usize::from(digit - b'0'), big_endian: code.starts_with('>') })
    }

    /// The values that `bytes` hold.
    pub fn values(self, bytes: &[u8]) -> Vec<f64> {
        bytes.chunks_exact(self.bytes).map(|bytes| self.value(bytes)).collect()
    }

    fn value(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) };
        let unused = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (b'f', 8) => f64::from_bits(bits),
            (b'f', 4) => f64::from(f32::from_bits(bits as u32)),
            (b'f', _) => half(bits),
            (b'i', _) => ((bits << unused) as i64 >> unused) as f64,
            _ => bits as f64,
        }
    }
}

/// The value of an IEEE half: a sign, five bits of exponent and ten of fraction.
fn half(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 31) as i32, (bits & 1023) as f64);
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
