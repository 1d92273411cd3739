//! The cells of a matrix, as narrow as their values allow. A copy shares them.

use std::sync::Arc;

/// The narrow cell of a missing edge.
pub const MISSING: i32 = i32::MAX;
/// The cells that are narrowed before their room is given back.
const CHUNK: usize = 1 << 22;

/// Row by row. The diagonal is 0.
#[derive(Debug, Clone)]
pub enum Square {
    Narrow(Arc<Vec<i32>>),
    /// Infinity is a missing edge.
    Wide(Arc<Vec<f64>>),
}

impl Square {
    /// Takes little more memory on the way than `cells` have.
    pub fn new(mut cells: Vec<f64>) -> Self {
        let narrowed = |cell: f64| cell as i32;
        let fits = |&cell: &f64| widened(narrowed(cell)) == cell;
        if !cells.iter().all(fits) {
            return Self::Wide(Arc::new(cells));
        }
        let mut narrow = Vec::new();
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
            let (cells, mut fits) = (Arc::make_mut(cells), true);
            cells.extend(row.iter().map(|&cell| cell as i32).zip(row).map(|(narrow, &cell)| {
                fits &= widened(narrow) == cell;
                narrow
            }));
            if fits {
                return;
            }
            cells.truncate(cells.len() - row.len());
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
            Self::Narrow(cells) => copy(&mut Arc::make_mut(cells)[..], pairs),
            Self::Wide(cells) => copy(&mut Arc::make_mut(cells)[..], pairs),
        }
    }

    /// Whether each cell equals its mirror image.
    pub fn is_symmetric(&self, size: usize) -> bool {
        match self {
            Self::Narrow(cells) => mirrored_pairs(size).all(|(lower, upper)| cells[lower] == cells[upper]),
            Self::Wide(cells) => mirrored_pairs(size).all(|(lower, upper)| cells[lower] == cells[upper]),
        }
    }

    /// The number of cells that pass a test.
    pub fn count(&self, test: impl Fn(f64) -> bool) -> usize {
        match self {
            Self::Narrow(cells) => cells.iter().filter(|&&cell| test(widened(cell))).count(),
            Self::Wide(cells) => cells.iter().filter(|&&cell| test(cell)).count(),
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

    /// The number of missing edges.
    pub fn count_missing(&self) -> usize {
        match self {
            Self::Narrow(cells) => cells.iter().filter(|&&cell| cell == MISSING).count(),
            Self::Wide(cells) => cells.iter().filter(|cell| cell.is_infinite()).count(),
        }
    }

    /// The greatest magnitude of a weight.
    pub fn heaviest(&self) -> f64 {
        match self {
            Self::Narrow(cells) => cells
                .iter()
                .map(|&cell| if cell == MISSING { 0 } else { cell.unsigned_abs() })
                .max()
                .unwrap_or(0)
                .into(),
            Self::Wide(cells) => heaviest(cells),
        }
    }
}

/// The index of each cell below the diagonal, with that of its mirror image. Strips of columns keep both in the cache.
pub fn mirrored_pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    const STRIP: usize = 32;
    let row = move |first: usize, a: usize| (first..a.min(first + STRIP)).map(move |b| (a * size + b, b * size + a));
    (0..size).step_by(STRIP).flat_map(move |first| (first..size).flat_map(move |a| row(first, a)))
}

/// The greatest magnitude of those `weights` that are finite.
pub fn heaviest(weights: &[f64]) -> f64 {
    weights.iter().fold(0.0, |most, weight| if weight.abs() > most && weight.is_finite() { weight.abs() } else { most })
}

#[inline]
fn widened(cell: i32) -> f64 {
    if cell == MISSING { f64::INFINITY } else { cell.into() }
}

fn copy<T: Copy>(cells: &mut [T], pairs: impl Iterator<Item = (usize, usize)>) {
    pairs.for_each(|(from, to)| cells[to] = cells[from]);
}
