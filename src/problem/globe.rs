//! Signs that latitude and longitude were swapped. Places are `[latitude, longitude]`.

/// A place looks swapped if that would bring it this many times nearer to the middle, and most others are as near.
const NEARER: f64 = 4.0;
/// The latitudes and longitudes of regions with hardly a road, in which whole countries land when they are swapped: the
/// two polar caps, the western Indian Ocean, the Arabian Sea and the South Atlantic.
const WILDERNESS: [[[f64; 2]; 2]; 5] = [
    [[71.5, 90.0], [-180.0, 180.0]],
    [[-90.0, -56.0], [-180.0, 180.0]],
    [[-11.0, 13.0], [46.0, 71.0]],
    [[13.0, 22.0], [58.0, 68.0]],
    [[-56.0, -24.0], [-45.0, 14.0]],
];

/// The places that lie far from most others, but would lie among them if swapped.
pub fn swapped_places(places: &[[f64; 2]]) -> Vec<usize> {
    let [north, east] = middle(places);
    let distance = |[latitude, longitude]: [f64; 2]| (latitude - north).hypot(longitude - east);
    let usual = median(places.iter().copied().map(distance));
    let is_swapped = |[a, b]: [f64; 2]| b.abs() <= 90.0 && distance([a, b]) > NEARER * distance([b, a]).max(usual);
    (0..places.len()).filter(|&place| places.len() > 2 && is_swapped(places[place])).collect()
}

/// Whether the places lie in a wilderness, and would not if all were swapped.
pub fn are_all_swapped(places: &[[f64; 2]]) -> bool {
    let is_wild = |place: [f64; 2]| {
        WILDERNESS
            .iter()
            .any(|region| region.iter().zip(place).all(|(&[low, high], angle)| (low..=high).contains(&angle)))
    };
    let [latitude, longitude] = middle(places);
    is_wild([latitude, longitude])
        && !is_wild([longitude, latitude])
        && places.iter().all(|place| place[1].abs() <= 90.0)
}

fn middle(places: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|axis| median(places.iter().map(|place| place[axis])))
}

fn median(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let (middle, mut values) = (values.len() / 2, Vec::from_iter(values));
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
