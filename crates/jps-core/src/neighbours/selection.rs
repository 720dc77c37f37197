//! The part of a step that narrows a block's lists to who is in reach and in sight now.
//!
//! The vectors run along the list here.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::found::Found;
use super::lists::{HALF, Lists, SightCheck};
use super::rows::Round;
use crate::crowd::{Pack, Places};
use crate::simd::{FIXED_UNIT, Floats, Ints, LANES, Xy, load_ints, load_pairs, splat};

/// As many entries as the widest vector holds, as they are in this step.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Stretch {
    x: [i32; LANES],
    y: [i32; LANES],
    slots: [i32; LANES],
    lanes: [i32; LANES],
}

/// Working memory, which is kept from block to block.
#[derive(Default)]
pub(crate) struct Selection {
    places: Vec<Places>,
    stretches: Vec<Stretch>,
    open_checks: Vec<SightCheck>,
    /// The fields of [`Found`].
    found: [Vec<i32>; 4],
    round: Box<Round>,
}

/// The people of a block.
pub(crate) struct Viewers<'a> {
    pub places: &'a Places,
    pub present: u16,
}

impl Viewers<'_> {
    /// A place near all of them, and their x and y from there. Those are small enough for an `f32`.
    #[inline(always)]
    fn local<S: Simd>(&self, simd: S) -> ([i32; 2], [[f32; LANES]; 2]) {
        let origin = self.places[self.present.trailing_zeros() as usize % LANES];
        let mut local = [[0.0; LANES]; 2];
        let [local_x, local_y] = &mut local;
        for first in (0..LANES).step_by(Floats::<S>::LEN) {
            let (x, y) = load_pairs(simd, self.places, first);
            offsets::<S>(x, y, origin).store(local_x, local_y, first);
        }
        (origin, local)
    }
}

#[inline(always)]
fn offsets<S: Simd>(x: Ints<S>, y: Ints<S>, origin: [i32; 2]) -> Xy<S> {
    Xy { x: (x - origin[0]).to_float(), y: (y - origin[1]).to_float() }
}

/// The vectors that hold these batches, each by its stretch and its first entry there.
#[inline(always)]
fn vectors<S: Simd>(batches: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    let length = Floats::<S>::LEN;
    let numbers = batches.start * HALF / length..(batches.end * HALF).div_ceil(length);
    numbers.map(move |number| (number * length / LANES, number * length % LANES))
}

impl Selection {
    /// Starts on a block, with everybody's present place. It is the same for all models, so it is compiled apart.
    #[inline(never)]
    pub fn gather<S: Simd>(&mut self, simd: S, lists: &Lists, places: &[Places]) {
        simd.vectorize(
            #[inline(always)]
            || self.take_entries(simd, lists, places),
        );
    }

    #[inline(always)]
    fn take_entries<S: Simd>(&mut self, simd: S, lists: &Lists, places: &[Places]) {
        let count = lists.batches.len().div_ceil(2);
        if self.found[0].len() < (count + 1) * LANES {
            self.grow(count);
        }
        let places = places.as_flattened();
        let stretches = &mut self.stretches[..count];
        for ((batches, stretch), gathered) in lists.batches.chunks(2).zip(&mut *stretches).zip(&mut self.places) {
            stretch.lanes[HALF..].fill(0);
            for (batch, first) in batches.iter().zip([0, HALF]) {
                stretch.slots[first..first + HALF].copy_from_slice(&batch.slots);
                stretch.lanes[first..first + HALF].copy_from_slice(&batch.lanes.map(i32::from));
                for (&slot, place) in batch.slots.iter().zip(&mut gathered[first..first + HALF]) {
                    *place = places[slot as u32 as usize];
                }
            }
        }
        for &(entry, shift) in &lists.shifts {
            let x = &mut self.places.as_flattened_mut()[entry as usize][0];
            *x = x.wrapping_add(shift);
        }
        for (stretch, places) in stretches.iter_mut().zip(&self.places) {
            for first in (0..LANES).step_by(Floats::<S>::LEN) {
                let (x, y) = load_pairs(simd, places, first);
                x.store_slice(&mut stretch.x[first..first + Floats::<S>::LEN]);
                y.store_slice(&mut stretch.y[first..first + Floats::<S>::LEN]);
            }
        }
    }

    #[cold]
    fn grow(&mut self, stretches: usize) {
        self.places.resize(stretches, Places::default());
        self.stretches.resize(stretches, Stretch::default());
        for field in &mut self.found {
            field.resize((stretches + 1) * LANES, 0);
        }
    }

    /// Drops each entry from the halves of the block in which it is in nobody's `reach`. Those are left out too whom a
    /// person is moving away from at `max_retreat` or more.
    #[inline(always)]
    pub fn narrow_by_half<S: Simd>(
        &mut self,
        simd: S,
        lists: &Lists,
        own: &Viewers<'_>,
        reach: f32,
        max_retreat: Option<f32>,
        [vx, vy]: [&[f32; LANES]; 2],
    ) {
        let (origin, [own_x, own_y]) = own.local(simd);
        let reach = reach / FIXED_UNIT;
        for half in [0, HALF] {
            for (stretch, first) in vectors::<S>(lists.batches_for(half, HALF)) {
                let stretch = &mut self.stretches[stretch];
                let at = offsets::<S>(load_ints(simd, &stretch.x, first), load_ints(simd, &stretch.y, first), origin);
                let mut nearest = splat(simd, f32::INFINITY);
                for lane in half..half + HALF {
                    let (x, y) = (at.x - own_x[lane], at.y - own_y[lane]);
                    let squared = x * x + y * y;
                    let approach = x * vx[lane] + y * vy[lane];
                    nearest = match max_retreat {
                        None => nearest.min(squared),
                        Some(0.0) => approach.simd_gt(0.0).select(nearest.min(squared), nearest),
                        Some(most) => (approach * approach.abs())
                            .simd_ge(squared * (-most * most))
                            .select(nearest.min(squared), nearest),
                    };
                }
                let lanes = load_ints(simd, &stretch.lanes, first);
                let lanes = nearest.simd_lt(reach * reach).select(lanes, lanes & !(0xff << half));
                lanes.store_slice(&mut stretch.lanes[first..first + Floats::<S>::LEN]);
            }
        }
    }

    /// Drops each entry from the lanes whose own `reach` it is beyond.
    #[inline(always)]
    pub fn narrow_by_person<S: Simd>(&mut self, simd: S, lists: &Lists, own: &Viewers<'_>, reach: &[f32; LANES]) {
        let (origin, [own_x, own_y]) = own.local(simd);
        let limits = reach.map(|reach| (reach / FIXED_UNIT) * (reach / FIXED_UNIT));
        for half in [0, HALF] {
            for (stretch, first) in vectors::<S>(lists.batches_for(half, HALF)) {
                let stretch = &mut self.stretches[stretch];
                let at = offsets::<S>(load_ints(simd, &stretch.x, first), load_ints(simd, &stretch.y, first), origin);
                let mut lanes = load_ints(simd, &stretch.lanes, first);
                for lane in half..half + HALF {
                    let (x, y) = (at.x - own_x[lane], at.y - own_y[lane]);
                    lanes = (x * x + y * y).simd_ge(limits[lane]).select(lanes & !(1 << lane), lanes);
                }
                lanes.store_slice(&mut stretch.lanes[first..first + Floats::<S>::LEN]);
            }
        }
    }

    /// Whom `me` sees of those that are left, in an order that does not depend on the vector's width.
    #[inline(always)]
    pub(super) fn seen_by<S: Simd>(&mut self, me: &Pack<S>, lists: &Lists) -> (Found<'_>, &mut Round) {
        let simd = me.simd;
        let length = Floats::<S>::LEN;
        let own_lanes = ((1 << length) - 1) << me.first;
        if !lists.checks.is_empty() {
            self.check_sight(me, lists, own_lanes);
        }
        let mut count = 0;
        let room = self.found[0].len();
        let [x, y, slots, lanes] = &mut self.found;
        let (x, y, slots, lanes) = (&mut x[..room], &mut y[..room], &mut slots[..room], &mut lanes[..room]);
        for (stretch, first) in vectors::<S>(lists.batches_for(me.first, length)) {
            let stretch = &self.stretches[stretch];
            let acts = (load_ints(simd, &stretch.lanes, first) & own_lanes).simd_gt(0);
            load_ints(simd, &stretch.x, first).compress(acts).store_slice(&mut x[count..count + length]);
            load_ints(simd, &stretch.y, first).compress(acts).store_slice(&mut y[count..count + length]);
            load_ints(simd, &stretch.slots, first).compress(acts).store_slice(&mut slots[count..count + length]);
            load_ints(simd, &stretch.lanes, first).compress(acts).store_slice(&mut lanes[count..count + length]);
            count += acts.to_bitmask().count_ones() as usize;
        }
        lanes[count..count + length].fill(0);
        (Found { count, x, y, slots, lanes }, &mut self.round)
    }

    #[inline(always)]
    fn check_sight<S: Simd>(&mut self, me: &Pack<S>, lists: &Lists, own_lanes: i32) {
        if self.open_checks.len() < lists.checks.len() {
            self.open_checks.resize(lists.checks.len(), SightCheck::default());
        }
        // Each is written to the next free place, which is kept only if it matters. No branch could predict that.
        let stretches = &mut self.stretches[..];
        let open_checks = &mut self.open_checks[..];
        let mut open = 0;
        for check in &lists.checks {
            let entry = check.entry as usize;
            open_checks[open] = *check;
            open += usize::from(stretches[entry / LANES].lanes[entry % LANES] & check.lanes & own_lanes != 0);
        }
        for check in &open_checks[..open] {
            let stretch = &mut stretches[check.entry as usize / LANES];
            let at = check.entry as usize % LANES;
            let line = me.offset_to(stretch.x[at], stretch.y[at]);
            let hidden = lists.sight_lines[check.sight_line as usize].hides(me, line);
            stretch.lanes[at] &= !(hidden << me.first & check.lanes & own_lanes);
        }
    }
}
