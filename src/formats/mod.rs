//! Reading problems and tours, and writing tours.
//!
//! `containers/` yield cells, `cell/` knows what one cell can hold, and `table/` decides what the cells mean together.
//! Formats that define their own meaning have a file or a folder each.

mod cell;
mod cells;
mod column_names;
pub mod containers;
mod data_set;
mod dimacs;
pub mod graph6;
mod grid;
mod limits;
mod listed_edges;
mod matrix_market;
mod names;
mod options;
mod read;
mod roads;
pub mod rules;
mod sheets;
mod solomon;
mod square;
mod stand_ins;
mod table;
pub mod text;
mod tour;
mod tsplib;
mod vroom;
pub mod write;
mod zeros;

pub use data_set::{DataSet, Entry};
pub use options::{Format, ReadOptions};
pub use rules::column_role;
pub use write::{Cell, TourFormat};
