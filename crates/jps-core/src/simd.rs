//! Vector arithmetic that gives the same bits on every processor: no fused multiply-add, and no hardware estimates.
//!
//! Whatever takes a vector is `#[inline(always)]`, so that it is compiled for the instructions chosen at run time.

use fearless_simd::prelude::*;

/// People per block. Wider vectors than this do not exist, and narrower ones take a block in parts.
pub(crate) const LANES: usize = 16;

/// Each lane's number.
pub(crate) const NUMBERS: [i32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/// In bytes.
pub(crate) const CACHE_LINE: usize = 64;
/// The numbers in a record, which is half a line of the cache.
pub(crate) const FIELDS: usize = 8;

pub(crate) type Floats<S> = <S as Simd>::f32s;
pub(crate) type Ints<S> = <S as Simd>::i32s;
pub(crate) type Mask<S> = <S as Simd>::mask32s;

/// Metres per unit of a [`fixed`] coordinate.
pub(crate) const FIXED_UNIT: f32 = 1.0 / (1 << 20) as f32;

/// A coordinate in units of about a micrometre, modulo 4,096 m.
///
/// The difference of two is exact wherever the building lies, which that of two `f32` is not.
#[inline(always)]
pub(crate) fn fixed(metres: f64) -> i32 {
    // Adding 1.5·2³² leaves the number in the low bits of the mantissa.
    (metres + 6_442_450_944.0).to_bits() as i32
}

/// A vector in the plan per lane.
#[derive(Clone, Copy)]
pub(crate) struct Xy<S: Simd> {
    pub x: Floats<S>,
    pub y: Floats<S>,
}

impl<S: Simd> Xy<S> {
    #[inline(always)]
    pub fn splat(simd: S, x: f32, y: f32) -> Self {
        Self { x: splat(simd, x), y: splat(simd, y) }
    }

    #[inline(always)]
    pub fn of(simd: S, [x, y]: [f32; 2]) -> Self {
        Self::splat(simd, x, y)
    }

    #[inline(always)]
    pub fn load(simd: S, x: &[f32; LANES], y: &[f32; LANES], first: usize) -> Self {
        Self { x: load(simd, x, first), y: load(simd, y, first) }
    }

    #[inline(always)]
    pub fn store(self, x: &mut [f32; LANES], y: &mut [f32; LANES], first: usize) {
        store::<S>(self.x, x, first);
        store::<S>(self.y, y, first);
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    #[inline(always)]
    pub fn times(self, factor: Floats<S>) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Floats<S> {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Floats<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub fn squared(self) -> Floats<S> {
        self.dot(self)
    }

    /// `self` in the lanes of `mask`, and `other` in the rest.
    #[inline(always)]
    pub fn or(self, mask: Mask<S>, other: Self) -> Self {
        Self { x: mask.select(self.x, other.x), y: mask.select(self.y, other.y) }
    }

    /// The unit vector, or zero for one that is under 0.001 long.
    #[inline(always)]
    pub fn unit(self) -> Self {
        let squared = self.squared();
        self.times(only::<S>(squared.simd_gt(1e-6), squared.max(1e-6).sqrt().recip()))
    }

    /// Parts that have all but died away become zero, since subnormal numbers are slow.
    #[inline(always)]
    pub fn flushed(self) -> Self {
        Self { x: only::<S>(self.x.abs().simd_gt(1e-9), self.x), y: only::<S>(self.y.abs().simd_gt(1e-9), self.y) }
    }
}

#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, value: f32) -> Floats<S> {
    Floats::<S>::splat(simd, value)
}

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, values: &[f32; LANES], first: usize) -> Floats<S> {
    Floats::<S>::from_slice(simd, &values[first..first + Floats::<S>::LEN])
}

#[inline(always)]
pub(crate) fn load_ints<S: Simd>(simd: S, values: &[i32; LANES], first: usize) -> Ints<S> {
    Ints::<S>::from_slice(simd, &values[first..first + Floats::<S>::LEN])
}

/// The first and the second of each pair.
#[inline(always)]
pub(crate) fn load_pairs<S: Simd>(simd: S, pairs: &[[i32; 2]; LANES], first: usize) -> (Ints<S>, Ints<S>) {
    let (front, back) = pairs[first..first + Floats::<S>::LEN].as_flattened().split_at(Floats::<S>::LEN);
    Ints::<S>::from_slice(simd, front).deinterleave(Ints::<S>::from_slice(simd, back))
}

/// A vector for each field of the first `records`, one for each lane.
#[inline(always)]
pub(crate) fn load_records<S: Simd>(simd: S, records: &[[i32; FIELDS]]) -> [Ints<S>; FIELDS] {
    let length = Floats::<S>::LEN;
    let mut vectors = [Ints::<S>::splat(simd, 0); FIELDS];
    for (vector, values) in vectors.iter_mut().zip(records[..length].as_flattened().chunks_exact(length)) {
        *vector = Ints::<S>::from_slice(simd, values);
    }
    for _ in 0..FIELDS.ilog2() {
        let before = vectors;
        for pair in 0..FIELDS / 2 {
            (vectors[pair], vectors[pair + FIELDS / 2]) = before[2 * pair].deinterleave(before[2 * pair + 1]);
        }
    }
    vectors
}

/// The reverse of [`load_records`].
#[inline(always)]
pub(crate) fn store_records<S: Simd>(mut vectors: [Ints<S>; FIELDS], records: &mut [[i32; FIELDS]]) {
    let length = Floats::<S>::LEN;
    for _ in 0..FIELDS.ilog2() {
        let before = vectors;
        for pair in 0..FIELDS / 2 {
            (vectors[2 * pair], vectors[2 * pair + 1]) = before[pair].interleave(before[pair + FIELDS / 2]);
        }
    }
    for (vector, values) in vectors.iter().zip(records[..length].as_flattened_mut().chunks_exact_mut(length)) {
        vector.store_slice(values);
    }
}

#[inline(always)]
pub(crate) fn store<S: Simd>(vector: Floats<S>, values: &mut [f32; LANES], first: usize) {
    vector.store_slice(&mut values[first..first + Floats::<S>::LEN]);
}

/// `value` in the lanes of `mask`, and zero in the rest.
#[inline(always)]
pub(crate) fn only<S: Simd>(mask: Mask<S>, value: Floats<S>) -> Floats<S> {
    mask.select(value, splat(value.token(), 0.0))
}

/// Starts to bring `value` into the cache. A large crowd does not fit there, and waiting for memory costs a third.
#[inline(always)]
pub(crate) fn prefetch<T: ?Sized>(value: &T) {
    for offset in (0..size_of_val(value)).step_by(CACHE_LINE) {
        prefetch_line(std::ptr::from_ref(value).cast::<u8>().wrapping_add(offset));
    }
}

/// The same for the line of the cache at any `address`.
#[inline(always)]
pub(crate) fn prefetch_line<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn line(sse2: Sse2, address: *const i8) {
                _mm_prefetch::<_MM_HINT_T0>(address);
            }
        );
        line(sse2, address.cast());
    }
    let _ = address;
}

/// 2ˣ to 5 digits, for x within ±40; beyond that it stays level.
#[inline(always)]
pub(crate) fn exp2<S: Simd>(x: Floats<S>) -> Floats<S> {
    // Adding 1.5·2²³ rounds to a whole number, and leaves that in the low bits.
    const ROUND: f32 = 12_582_912.0;
    let x = x.max(-40.0).min(40.0);
    let whole = x + ROUND;
    let f = x - (whole - ROUND);
    // Estrin's scheme, whose parts do not wait for each other.
    let square = f * f;
    let power = (f * 0.693_124_2 + 1.0) + square * ((f * 0.055_906_426 + 0.240_240_99) + square * 0.009_582_853);
    Floats::<S>::from_bits(power.to_bits() + (whole.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    fn power<S: Simd>(simd: S, x: f32) -> f32 {
        exp2::<S>(splat(simd, x)).as_slice()[0]
    }

    #[test]
    fn our_own_power_is_as_exact_as_it_says() {
        for x in (-4000..4000).map(|i| i as f32 / 100.3) {
            assert!((dispatch!(Level::new(), simd => power(simd, x)) / x.exp2() - 1.0).abs() < 1e-5, "{x}");
        }
    }

    #[test]
    fn fixed_differences_are_exact_at_survey_coordinates() {
        for origin in [0.0, -2047.5, 5_000_000.0] {
            assert_eq!(fixed(origin - 1.25).wrapping_sub(fixed(origin)) as f32 * FIXED_UNIT, -1.25);
        }
    }
}
