//! The entries of a block's list while it is made, and their packing into batches.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::lists::{Batch, HALF, Lists};
use crate::crowd::Slot;
use crate::simd::{Floats, Ints, LANES, Mask, NUMBERS, Xy, load_ints};

/// Field by field. Each field has room for a vector beyond `count`.
#[derive(Default)]
pub(super) struct Entries {
    pub count: usize,
    pub slots: Vec<i32>,
    /// Their homes, from the origin of the cluster that found them.
    pub x: Vec<f32>,
    pub y: Vec<f32>,
    /// The lanes that may see them. An entry with none is left out of the list.
    pub lanes: Vec<i32>,
    /// The slots and the lanes in the order of the list, and each entry's place there.
    packed: [Vec<i32>; 2],
    places: Vec<i32>,
}

/// The first entries of the vectors that cover `entries`.
#[inline(always)]
pub(super) fn vectors<S: Simd>(entries: Range<usize>) -> impl Iterator<Item = usize> {
    entries.step_by(Floats::<S>::LEN)
}

impl Entries {
    /// Appends those people of a vector who are `wanted`. The first of the vector is in `first`.
    #[inline(always)]
    pub fn append<S: Simd>(&mut self, simd: S, first: Slot, homes: Xy<S>, wanted: Mask<S>) {
        if self.slots.len() < self.count + 2 * LANES {
            self.grow();
        }
        let room = self.count..self.count + Floats::<S>::LEN;
        (load_ints(simd, &NUMBERS, 0) + first.0 as i32).compress(wanted).store_slice(&mut self.slots[room.clone()]);
        homes.x.compress(wanted).store_slice(&mut self.x[room.clone()]);
        homes.y.compress(wanted).store_slice(&mut self.y[room]);
        self.count += wanted.to_bitmask().count_ones() as usize;
    }

    #[cold]
    fn grow(&mut self) {
        let size = 2 * (self.count + LANES);
        let [slots, lanes] = &mut self.packed;
        for field in [&mut self.slots, &mut self.lanes, &mut self.places, slots, lanes] {
            field.resize(size, 0);
        }
        self.x.resize(size, 0.0);
        self.y.resize(size, 0.0);
    }

    /// Moves the entries into `lists`, whose checks and shifts name them by their number until now. `spare` is any
    /// slot that is cheap to look at.
    #[inline(always)]
    pub fn pack<S: Simd>(&mut self, simd: S, lists: &mut Lists, spare: Slot) {
        if self.slots.is_empty() {
            self.grow();
        }
        self.lanes[self.count..][..LANES].fill(0);
        let is_named = !lists.checks.is_empty() || !lists.shifts.is_empty();
        let first = self.take(simd, [true, false], 0, is_named);
        let both = self.take(simd, [true, true], first, is_named);
        let all = self.take(simd, [false, true], both, is_named);
        self.count = 0;

        let [slots, lanes] = &mut self.packed;
        slots[all..][..HALF].fill(spare.0 as i32);
        lanes[all..][..HALF].fill(0);
        let count = all.div_ceil(HALF);
        // These are a good part of a large crowd's memory, so they do not grow by doubling.
        if !(count..count * 3 / 2 + 2).contains(&lists.batches.capacity()) {
            lists.batches = Vec::with_capacity(count);
        }
        lists.batches.clear();
        for (&slots, lanes) in slots.as_chunks().0[..count].iter().zip(lanes.as_chunks::<HALF>().0) {
            lists.batches.push(Batch { slots, lanes: lanes.map(|lanes| lanes as u16) });
        }
        let named = || slots[..count * HALF].iter().copied();
        lists.span = named().min().unwrap_or(0)..named().max().map_or(0, |last| last + 1);
        lists.overlap = ((first / HALF) as u32, both.div_ceil(HALF) as u32);
        for check in &mut lists.checks {
            check.entry = self.places[check.entry as usize] as u32;
        }
        for (entry, _) in &mut lists.shifts {
            *entry = self.places[*entry as usize] as u32;
        }
    }

    /// Packs those whom just these `halves` of the block see, from the place `next` on. Returns the place after them.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, halves: [bool; 2], mut next: usize, notes_places: bool) -> usize {
        let length = Floats::<S>::LEN;
        for first in vectors::<S>(0..self.count) {
            let lanes = Ints::<S>::from_slice(simd, &self.lanes[first..][..length]);
            let slots = Ints::<S>::from_slice(simd, &self.slots[first..][..length]);
            let in_first = if halves[0] { (lanes & 0xff).simd_ne(0) } else { (lanes & 0xff).simd_eq(0) };
            let is_taken = in_first & if halves[1] { lanes.simd_gt(0xff) } else { lanes.simd_le(0xff) };
            slots.compress(is_taken).store_slice(&mut self.packed[0][next..][..length]);
            lanes.compress(is_taken).store_slice(&mut self.packed[1][next..][..length]);
            if notes_places {
                let places = &mut self.places[first..][..length];
                let new = (load_ints(simd, &NUMBERS, 0) + next as i32).expand(is_taken);
                is_taken.select(new, Ints::<S>::from_slice(simd, places)).store_slice(places);
            }
            next += is_taken.to_bitmask().count_ones() as usize;
        }
        next
    }
}
