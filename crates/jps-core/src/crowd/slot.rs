//! Places in the crowd: a block, and a lane in it.

use crate::simd::LANES;

/// A place in the crowd's arrays. It changes when the crowd is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub u32);

impl Slot {
    pub(super) const GONE: Self = Self(u32::MAX);
    /// This bit marks the slot of somebody who is incapacitated, in the crowd's table by serial.
    pub(super) const INCAPACITATED: u32 = 1 << 31;

    #[inline]
    pub fn new(block: usize, lane: usize) -> Self {
        Self((block * LANES + lane) as u32)
    }

    /// Its place among the lanes of all blocks.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn block(self) -> usize {
        self.0 as usize / LANES
    }

    #[inline]
    pub fn lane(self) -> usize {
        self.0 as usize % LANES
    }
}

/// The lanes whose bits are set in `mask`.
#[inline]
pub(crate) fn lanes(mut mask: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if mask == 0 {
            return None;
        }
        let lane = mask.trailing_zeros() as usize;
        mask &= mask - 1;
        Some(lane)
    })
}
