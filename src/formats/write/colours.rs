//! The colours of routes, on maps and in pictures alike.

/// The first six stay apart for colour-blind readers (Okabe and Ito).
const COLOURS: [&str; 12] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a5cc7", "#8c8c1a", "#d6336c", "#17a2a2",
    "#a0623c", "#6c7a96",
];

/// The colour of the route or tour at this index.
pub fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}
