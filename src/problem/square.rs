//! The cells of a matrix, as narrow as their values allow. A copy shares them.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};

/// The narrow cell of a missing edge.
pub const MISSING: i32 = i32::MAX;
/// The cells that are narrowed before their room is given back.
const CHUNK: usize = 1 << 22;
/// The columns that are compared with their mirror images at a time, so that both stay in the cache.
const STRIP: usize = 32;

/// Row by row. The diagonal is 0.
#[derive(Debug, Clone)]
pub enum Square {
    Narrow(Arc<NarrowCells>),
    /// Infinity is a missing edge.
    Wide(Arc<Vec<f64>>),
}

/// Whole cells, and what is known of them until they change. Each look at all of a large matrix takes milliseconds.
#[derive(Debug, Clone, Default)]
pub struct NarrowCells {
    cells: Vec<i32>,
    summary: OnceLock<Summary>,
    is_mirrored: bool,
}

/// What one look at all cells shows.
#[derive(Debug, Clone, Copy, Default)]
pub struct Summary {
    /// Of the weights and 0.
    pub least: f64,
    pub greatest: f64,
    pub zeros: usize,
    pub missing: usize,
}

impl Deref for NarrowCells {
    type Target = Vec<i32>;

    fn deref(&self) -> &Vec<i32> {
        &self.cells
    }
}

impl DerefMut for NarrowCells {
    fn deref_mut(&mut self) -> &mut Vec<i32> {
        (self.summary, self.is_mirrored) = Default::default();
        &mut self.cells
    }
}

impl Square {
    /// Takes little more memory on the way than `cells` have.
    pub fn new(mut cells: Vec<f64>) -> Self {
        let narrowed = |cell: f64| cell as i32;
        let fits = |&cell: &f64| widened(narrowed(cell)) == cell;
        if !cells.iter().all(fits) {
            return Self::Wide(Arc::new(cells));
        }
        let mut narrow = NarrowCells::default();
        while !cells.is_empty() {
            let kept = cells.len().saturating_sub(CHUNK);
            narrow.reserve_exact(cells.len() - kept);
            narrow.extend(cells.drain(kept..).rev().map(narrowed));
            cells.shrink_to_fit();
        }
        narrow.reverse();
        Self::Narrow(Arc::new(narrow))
    }

    /// No cells yet.
    pub fn empty() -> Self {
        Self::Narrow(Arc::default())
    }

    /// Adds cells. Those of a file may still be NaN or huge.
    pub fn extend(&mut self, row: &[f64]) {
        if let Self::Narrow(cells) = self {
            // This sum leaves a whole number in its low bits, for several cells at a time.
            const SHIFT: f64 = (3u64 << 51) as f64;
            let narrowed = |&cell: &f64| if cell == f64::INFINITY { MISSING } else { (cell + SHIFT).to_bits() as i32 };
            let cells = Arc::make_mut(cells);
            cells.extend(row.iter().map(narrowed));
            if cells[cells.len() - row.len()..]
                .iter()
                .zip(row)
                .fold(true, |fits, (&narrow, &cell)| fits & (widened(narrow) == cell))
            {
                return;
            }
            let kept = cells.len() - row.len();
            cells.truncate(kept);
        }
        self.widen().extend_from_slice(row);
    }

    /// The cells, to be changed.
    pub fn widen(&mut self) -> &mut Vec<f64> {
        match self {
            Self::Wide(cells) => Arc::make_mut(cells),
            Self::Narrow(_) => {
                *self = Self::Wide(Arc::new(self.iter().collect()));
                self.widen()
            }
        }
    }

    /// Copies the lower triangle to the upper one, or the other way round.
    pub fn mirror(&mut self, size: usize, from_lower: bool) {
        let pairs = mirrored_pairs(size).map(|(lower, upper)| if from_lower { (lower, upper) } else { (upper, lower) });
        match self {
            Self::Narrow(cells) => {
                let cells = Arc::make_mut(cells);
                copy(cells, pairs);
                cells.is_mirrored = true;
            }
            Self::Wide(cells) => copy(&mut Arc::make_mut(cells)[..], pairs),
        }
    }

    /// Whether each cell equals its mirror image.
    pub fn is_symmetric(&self, size: usize) -> bool {
        match self {
            Self::Narrow(cells) => cells.is_mirrored || is_symmetric(cells, size),
            Self::Wide(cells) => is_symmetric(cells, size),
        }
    }

    /// That of all cells. NaN counts as a missing edge.
    pub fn summary(&self) -> Summary {
        let of_narrow = |cells: &[i32]| {
            let (mut least, mut greatest, mut zeros, mut missing) = (0, 0, 0u32, 0u32);
            for &cell in cells {
                (least, greatest) = (cell.min(least), if cell == MISSING { 0 } else { cell }.max(greatest));
                (zeros, missing) = (zeros + u32::from(cell == 0), missing + u32::from(cell == MISSING));
            }
            Summary { least: least.into(), greatest: greatest.into(), zeros: zeros as usize, missing: missing as usize }
        };
        match self {
            Self::Narrow(cells) => *cells.summary.get_or_init(|| of_narrow(cells)),
            Self::Wide(cells) => Summary::of(cells),
        }
    }

    /// A cell; infinity if its edge is missing.
    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        match self {
            Self::Narrow(cells) => widened(cells[index]),
            Self::Wide(cells) => cells[index],
        }
    }

    /// All cells.
    pub fn iter(&self) -> impl Iterator<Item = f64> + Clone {
        let (narrow, wide) = match self {
            Self::Narrow(cells) => (&cells[..], &[][..]),
            Self::Wide(cells) => (&[][..], &cells[..]),
        };
        narrow.iter().map(|&cell| widened(cell)).chain(wide.iter().copied())
    }
}

impl Summary {
    /// That of `weights`.
    pub fn of(weights: &[f64]) -> Self {
        weights.iter().fold(Self::default(), |Self { least, greatest, zeros, missing }, &weight| Self {
            least: if weight < least { weight } else { least },
            greatest: if weight > greatest && weight < f64::INFINITY { weight } else { greatest },
            zeros: zeros + usize::from(weight == 0.0),
            missing: missing + usize::from(!weight.is_finite()),
        })
    }

    /// The greatest magnitude of a weight.
    pub fn heaviest(self) -> f64 {
        self.greatest.max(self.least.abs())
    }
}

/// The index of each cell below the diagonal, with that of its mirror image.
pub fn mirrored_pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    let row = move |first: usize, a: usize| (first..a.min(first + STRIP)).map(move |b| (a * size + b, b * size + a));
    (0..size).step_by(STRIP).flat_map(move |first| (first..size).flat_map(move |a| row(first, a)))
}

fn is_symmetric<T: PartialEq>(cells: &[T], size: usize) -> bool {
    // A whole strip is compared before the answer is looked at, which keeps the loop tight.
    (0..size).step_by(STRIP).all(|first| {
        (first..size).fold(true, |same, a| {
            let row = &cells[a * size..][first..a.min(first + STRIP)];
            row.iter().zip(first..).fold(same, |same, (cell, b)| same & (*cell == cells[b * size + a]))
        })
    })
}

#[inline]
fn widened(cell: i32) -> f64 {
    if cell == MISSING { f64::INFINITY } else { cell.into() }
}

fn copy<T: Copy>(cells: &mut [T], pairs: impl Iterator<Item = (usize, usize)>) {
    pairs.for_each(|(from, to)| cells[to] = cells[from]);
}
