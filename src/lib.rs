//! Short travelling-salesman tours and Hamilton circuits, on Howard Kleiman's H-admissible permutations.
//!
//! ```
//! use hamtour::{Metric, Options, Problem};
//!
//! let stops = [[0.0, 0.0], [3.0, 4.0], [3.0, 0.0], [0.0, 4.0]];
//! let problem = Problem::from_points(&stops, Metric::Euclidean)?;
//! let solution = hamtour::solve(&problem, &Options::new())?;
//! assert_eq!(solution.length.map(|length| length.as_f64()), Some(14.0));
//! # Ok::<(), hamtour::Error>(())
//! ```
//!
//! A [`Problem`] comes from points, a matrix, a graph or a file. [`Options`] set the limits, the
//! ends of a path and a flag to cancel with. [`solve`] returns a verified [`Solution`], and
//! [`solve_with_progress`] reports on the way.
//!
//! The library never prints, exits or installs a signal handler, and it leaves Rayon's global pool alone.

// The command names the library as any other program does.
#[cfg(feature = "cli")]
extern crate self as hamtour;

mod bits;
mod circuit;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod control;
pub mod draw;
mod error;
mod escape;
mod formats;
mod generate;
mod hcp;
mod model;
mod problem;
mod routes;
mod solve;
mod spelling;
mod tsp;

pub use control::Stage;
pub use error::{Error, ErrorKind, Setting};
pub use escape::csv_cell;
pub use formats::{Cell, DataSet, Entry, Format, ReadOptions, TourFormat, column_role};
pub use generate::Family;
pub use problem::metric::Metric;
pub use problem::{Kind, Length, Plan, Problem, Skipped, Status, VehicleRoute};
pub use solve::call::{solve, solve_with_progress};
pub use solve::crew;
pub use solve::filter::decide_graph6;
pub use solve::options::{Method, Options};
pub use solve::solution::{Progress, Solution, Stop};
