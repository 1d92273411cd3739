//! Files that hold cells. Each yields [`Cells`](super::cells::Cells), and `table/` decides what those mean.

pub mod adjacency;
pub mod archive;
pub mod array;
pub mod delimited;
pub mod dot;
mod edges;
pub mod gml;
pub mod gzip;
pub mod json;
pub mod literal;
pub mod npy;
mod records;
mod scatter;
mod tokens;
pub mod unpack;
pub mod workbook;
pub mod xml;
