//! The plain numbers that fill a large matrix, read quickly.

/// The digits that one word of eight bytes holds, and the powers of ten up to that.
const WORD: usize = 8;
const TENS: [u64; WORD] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];

/// The number at the start of `bytes` and its length, if it is up to seven digits and perhaps as many decimals. What
/// follows it is for the caller to check. The value is that of `str::parse`: one division of two exact numbers.
#[inline(always)]
pub fn leading(bytes: &[u8]) -> Option<(f64, usize)> {
    let (whole, length) = digits(bytes)?;
    if bytes[length] != b'.' {
        return Some((whole as f64, length));
    }
    let (fraction, places) = digits(&bytes[length + 1..])?;
    Some(((whole * TENS[places] + fraction) as i64 as f64 / TENS[places] as f64, length + 1 + places))
}

/// One to seven digits, without a branch for each.
#[inline(always)]
fn digits(bytes: &[u8]) -> Option<(u64, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let word = u64::from_le_bytes(*bytes.first_chunk()?) ^ (EACH * u64::from(b'0'));
    // The high bit of each byte that exceeds 9. A carry can only spoil those after the first.
    let length = ((word.wrapping_add(EACH * 0x76) | word) & (EACH * 0x80)).trailing_zeros() as usize / 8;
    (1..WORD).contains(&length).then(|| {
        let word = word << (8 * (WORD - length));
        let pairs = (word * 10 + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        ((fours * 10_000 + (fours >> 32)) & 0xffff_ffff, length)
    })
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    #[test]
    fn a_leading_number_is_what_parse_makes_of_it() {
        let (random, mut taken) = (&mut crate::control::random_for(1, 0), 0);
        for _ in 0..200_000 {
            let text: Vec<u8> =
                (0..20).map(|_| b"0123456789012345678.. ,/:e\xc3"[random.random_range(0..27)]).collect();
            if let Some((value, length)) = super::leading(&text) {
                assert_eq!(Ok(value), str::from_utf8(&text[..length]).unwrap().parse());
                assert!(!text[length].is_ascii_digit());
                taken += 1;
            }
        }
        assert!(taken > 80_000);
    }
}
