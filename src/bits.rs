//! Small sets as the bits of a word.

/// `set` without its least member.
#[inline]
pub fn without_least(set: u64) -> u64 {
    set & set.wrapping_sub(1)
}

/// Ascending.
#[inline]
pub fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize);
        set = without_least(set);
        least
    })
}
