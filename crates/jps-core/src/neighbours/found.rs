//! Those who act on a pack in this step.

use fearless_simd::prelude::*;

use crate::crowd::{Pack, Slot};
use crate::simd::{Ints, Mask, Xy};

/// Somebody who acts on the people in some `lanes` of a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbour {
    pub(super) x: i32,
    pub(super) y: i32,
    pub slot: Slot,
    lanes: i32,
}

impl Neighbour {
    #[inline(always)]
    pub fn offset_from<S: Simd>(&self, me: &Pack<S>) -> Xy<S> {
        me.offset_to(self.x, self.y)
    }

    #[inline(always)]
    pub fn acts_on<S: Simd>(&self, me: &Pack<S>) -> Mask<S> {
        (Ints::<S>::splat(me.simd, self.lanes) & me.bits).simd_eq(me.bits)
    }
}

/// The [`Neighbour`]s of a pack, field by field. Each field goes on for a vector's length, with no lanes.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub count: usize,
    pub x: &'a [i32],
    pub y: &'a [i32],
    pub slots: &'a [i32],
    pub lanes: &'a [i32],
}

impl<'a> Found<'a> {
    /// At most so many from the `first` on.
    #[inline(always)]
    pub fn part(self, first: usize, most: usize) -> Self {
        let [x, y, slots, lanes] = [self.x, self.y, self.slots, self.lanes].map(|field| &field[first..]);
        Self { count: most.min(self.count - first), x, y, slots, lanes }
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = Neighbour> + use<'a> {
        let fields = self.x[..self.count].iter().zip(self.y).zip(self.slots.iter().zip(self.lanes));
        fields.map(|((&x, &y), (&slot, &lanes))| Neighbour { x, y, slot: Slot(slot as u32), lanes })
    }
}
