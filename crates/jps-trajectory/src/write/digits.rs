//! Numbers as text, several times faster than `core::fmt`: eight digits are made at once, in one register.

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

/// The numbers below 1,000 as text, with its length in the highest byte.
static SMALL: [u32; 1000] = {
    let mut texts = [0; 1000];
    let mut number = 0;
    while number < 1000 {
        let digits = number / 100 + ((number / 10 % 10) << 8) + ((number % 10) << 16);
        let length = (number | 1u32).ilog10() + 1;
        texts[number as usize] = (digits | 0x30_3030) >> (8 * (3 - length)) | length << 24;
        number += 1;
    }
    texts
};

/// Text that grows by up to eight bytes at a time. Copying all eight needs no branch on the length.
pub(super) trait Text {
    /// Appends the lowest `count` bytes.
    fn push_bytes(&mut self, bytes: u64, count: usize);
    /// Appends text of any length.
    fn push_long(&mut self, text: &[u8]);
}

impl Text for Vec<u8> {
    #[inline(always)]
    fn push_bytes(&mut self, bytes: u64, count: usize) {
        let end = self.len() + count;
        self.extend_from_slice(&bytes.to_le_bytes());
        self.truncate(end);
    }

    fn push_long(&mut self, text: &[u8]) {
        self.extend_from_slice(text);
    }
}

/// Text in room that is known to be enough. Unlike a vector's, its length can stay in a register.
pub(super) struct Page<'a> {
    pub room: &'a mut [u8],
    pub length: usize,
}

impl Text for Page<'_> {
    #[inline(always)]
    fn push_bytes(&mut self, bytes: u64, count: usize) {
        self.room[self.length..self.length + 8].copy_from_slice(&bytes.to_le_bytes());
        self.length += count;
    }

    #[inline(always)]
    fn push_long(&mut self, text: &[u8]) {
        self.room[self.length..self.length + text.len()].copy_from_slice(text);
        self.length += text.len();
    }
}

#[inline(always)]
pub(super) fn unsigned(out: &mut impl Text, value: u64) {
    if value < 1000 {
        let text = SMALL[value as usize];
        return out.push_bytes(text.into(), (text >> 24) as usize);
    } else if value >= EIGHT_DIGITS {
        return out.push_long(itoa::Buffer::new().format(value).as_bytes());
    }
    let digits = spread(value);
    let skipped = digits.trailing_zeros() as usize / 8;
    out.push_bytes((digits | ZEROS) >> (8 * skipped), 8 - skipped);
}

#[inline(always)]
pub(super) fn signed(out: &mut impl Text, value: i64) {
    out.push_bytes(b'-'.into(), usize::from(value < 0));
    unsigned(out, value.unsigned_abs());
}

#[inline(always)]
pub(super) fn fixed(out: &mut impl Text, value: f64, decimals: usize) {
    match short(value, decimals) {
        Some((text, length)) => out.push_bytes(text, length),
        None => fixed_long(out, value, decimals),
    }
}

/// The same after a separator.
#[inline(always)]
pub(super) fn column(out: &mut impl Text, separator: u8, value: f64, decimals: usize) {
    if let Some((text, length)) = short(value, decimals) {
        return out.push_bytes(text << 8 | u64::from(separator), length + 1);
    }
    out.push_bytes(separator.into(), 1);
    fixed_long(out, value, decimals);
}

/// The text and the length of the usual number, which has two decimals and at most seven bytes.
#[inline(always)]
fn short(value: f64, decimals: usize) -> Option<(u64, usize)> {
    let scaled = value.abs() * 100.0 + 0.5;
    if decimals != 2 || !(..100_000.0).contains(&scaled) {
        return None;
    }
    let scaled = scaled as i32 as usize;
    let sign = usize::from((value < 0.0) & (scaled != 0));
    let whole = SMALL[scaled / 100];
    let fraction = SMALL[100 + scaled % 100];
    let length = (whole >> 24) as usize;
    let text = u64::from(whole & 0xff_ffff) | u64::from(fraction & 0xff_ff00 | u32::from(b'.')) << (8 * length);
    Some((text << (8 * sign) | (u64::from(b'-') * sign as u64), sign + length + 3))
}

#[inline(always)]
fn fixed_long(out: &mut impl Text, value: f64, decimals: usize) {
    let scaled = value.abs() * POWERS[decimals] + 0.5;
    if !(..EIGHT_DIGITS as f64).contains(&scaled) {
        return fixed_large(out, value, decimals);
    }
    let scaled = scaled as u32;
    let sign = usize::from((value < 0.0) & (scaled != 0));
    out.push_bytes(b'-'.into(), sign);
    let digits = spread(scaled.into());
    let whole = 8 - decimals;
    let skipped = (digits.trailing_zeros() as usize / 8).min(whole - 1);
    out.push_bytes((digits | ZEROS) >> (8 * skipped), whole - skipped);
    out.push_bytes((((digits | ZEROS) >> (8 * whole)) << 8) | u64::from(b'.'), decimals + 1);
}

/// Appends `value` with 1 to 6 decimals. What rounds to zero has no sign.
#[inline]
pub fn push_decimal(out: &mut Vec<u8>, value: f64, decimals: usize) {
    fixed(out, value, decimals);
}

/// Survey coordinates, and whatever is not a number.
#[inline(always)]
fn fixed_large(out: &mut impl Text, value: f64, decimals: usize) {
    if !(0.0..1e9).contains(&value.abs()) {
        return out.push_long(any_number(value, decimals).as_bytes());
    }
    let power = POWERS[decimals] as u64;
    let scaled = value.abs() as u64 * power + (value.abs().fract() * POWERS[decimals] + 0.5) as u64;
    out.push_bytes(b'-'.into(), usize::from(value < 0.0));
    unsigned(out, scaled / power);
    out.push_bytes(((spread(scaled % power) | ZEROS) >> (8 * (8 - decimals))) << 8 | u64::from(b'.'), decimals + 1);
}

#[cold]
fn any_number(value: f64, decimals: usize) -> String {
    format!("{value:.decimals$}")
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
        for hundredths in (0..110_000).map(|k| f64::from(k) / 100.0) {
            assert_eq!(text(|out| fixed(out, hundredths, 2)), format!("{hundredths:.2}"));
            assert_eq!(text(|out| fixed(out, -0.01 - hundredths, 2)), format!("{:.2}", -0.01 - hundredths));
        }
        assert_eq!(text(|out| fixed(out, -0.001, 2)), "0.00");
        assert_eq!(text(|out| fixed(out, 999_999.999, 2)), "1000000.00");
    }
}
