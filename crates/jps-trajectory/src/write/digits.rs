//! Numbers as text, several times faster than `core::fmt`: eight digits are made at once, in one register.

use std::io::Write;

const EIGHT_DIGITS: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
const POWERS: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

/// The decimal digits of a number below 10⁸, one per byte, with the leading one in the lowest byte.
#[inline(always)]
fn spread(value: u64) -> u64 {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - hundreds * 100) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - tens * 10) << 8)
}

/// Appends the lowest `count` bytes. Copying all eight and cutting back needs no branch on the length.
#[inline(always)]
fn push_bytes(out: &mut Vec<u8>, bytes: u64, count: usize) {
    let end = out.len() + count;
    out.extend_from_slice(&bytes.to_le_bytes());
    out.truncate(end);
}

#[inline(always)]
pub(super) fn unsigned(out: &mut Vec<u8>, value: u64) {
    if value >= EIGHT_DIGITS {
        return out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    }
    let digits = spread(value);
    let skipped = (digits.trailing_zeros() as usize / 8).min(7);
    push_bytes(out, (digits | ZEROS) >> (8 * skipped), 8 - skipped);
}

#[inline(always)]
pub(super) fn signed(out: &mut Vec<u8>, value: i64) {
    if value < 0 {
        out.push(b'-');
    }
    unsigned(out, value.unsigned_abs());
}

/// Appends `value` with 1 to 6 decimals. What rounds to zero has no sign.
#[inline(always)]
pub fn fixed(out: &mut Vec<u8>, value: f64, decimals: usize) {
    let scaled = value.abs() * POWERS[decimals] + 0.5;
    if !(0.0..EIGHT_DIGITS as f64).contains(&scaled) {
        return fixed_large(out, value, decimals);
    }
    let scaled = u64::from(scaled as u32);
    push_bytes(out, u64::from(b'-'), usize::from(value < 0.0 && scaled != 0));
    let digits = spread(scaled);
    let whole = 8 - decimals;
    let skipped = (digits.trailing_zeros() as usize / 8).min(whole - 1);
    push_bytes(out, (digits | ZEROS) >> (8 * skipped), whole - skipped);
    push_bytes(out, (((digits | ZEROS) >> (8 * whole)) << 8) | u64::from(b'.'), decimals + 1);
}

/// Survey coordinates, and whatever is not a number.
#[inline(never)]
fn fixed_large(out: &mut Vec<u8>, value: f64, decimals: usize) {
    if !(0.0..1e9).contains(&value.abs()) {
        return write!(out, "{value:.decimals$}").expect("memory takes any text");
    }
    let power = POWERS[decimals] as u64;
    let scaled = value.abs() as u64 * power + (value.abs().fract() * POWERS[decimals] + 0.5) as u64;
    push_bytes(out, u64::from(b'-'), usize::from(value < 0.0));
    unsigned(out, scaled / power);
    out.push(b'.');
    push_bytes(out, (spread(scaled % power) | ZEROS) >> (8 * (8 - decimals)), decimals);
}

/// A frame rate with the customary two decimals, or with more where two would change it.
pub(super) fn rate(fps: f64) -> String {
    let short = format!("{fps:.2}");
    if short.parse() == Ok(fps) { short } else { fps.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(write: impl FnOnce(&mut Vec<u8>)) -> String {
        let mut out = Vec::new();
        write(&mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn integers_read_as_the_standard_library_writes_them() {
        for value in (0..20_000).chain((0..200_000_000).step_by(9973)).chain([99_999_999, i64::MAX]) {
            assert_eq!(text(|out| signed(out, value)), value.to_string());
            assert_eq!(text(|out| signed(out, -value)), (-value).to_string());
        }
    }

    #[test]
    fn fractions_read_as_the_standard_library_writes_them() {
        for decimals in 1..=6 {
            for k in 1..3000 {
                let value = f64::from(k).sin() * 10f64.powi(k % 8);
                let expected = format!("{value:.decimals$}");
                let zero = expected.parse() == Ok(0.0);
                assert_eq!(text(|out| fixed(out, value, decimals)), expected[usize::from(zero && value < 0.0)..]);
            }
        }
        assert_eq!(text(|out| fixed(out, -0.001, 2)), "0.00");
        assert_eq!(text(|out| fixed(out, 999_999.999, 2)), "1000000.00");
    }
}
