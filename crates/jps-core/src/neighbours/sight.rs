//! The part of a step that narrows a block's lists to who is in reach and in sight now.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};

use super::{Lists, Wall};
use crate::crowd::{LANES, Slot};
use crate::model::{Bodies, Pack};
use crate::simd::{Floats, Mask, Stash, UNIT, Xy};

/// Somebody who acts on the people in `lanes` of a [`Pack`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbour {
    x: i32,
    y: i32,
    pub slot: Slot,
    lanes: u32,
}

impl Neighbour {
    const NONE: Self = Self { x: 0, y: 0, slot: Slot(0), lanes: 0 };

    #[inline(always)]
    pub fn offset_from<S: Simd>(&self, me: &Pack<S>) -> Xy<S> {
        me.offset_to(self.x, self.y)
    }

    #[inline(always)]
    pub fn acts_on<S: Simd>(&self, simd: S) -> Mask<S> {
        Mask::<S>::from_bitmask(simd, self.lanes.into())
    }
}

/// The entries of one block's lists, field by field: the clear, those across a seam, and the doubtful.
#[derive(Debug, Default)]
pub(crate) struct Sight {
    x: Vec<i32>,
    y: Vec<i32>,
    slots: Vec<Slot>,
    /// The lanes that each acts on in this step, walls aside.
    lanes: Vec<i32>,
    found: Vec<Neighbour>,
    stash: Vec<f32>,
}

impl Sight {
    /// Finds who is within `reach` of each person of the block `own`. The vectors run along the list here.
    ///
    /// With `max_retreat`, those are left out whom a person is moving away from at that speed or more.
    #[inline(always)]
    pub fn look<S: Simd>(
        &mut self,
        simd: S,
        (lists, bodies): (&Lists, &[Bodies]),
        (own, present): (&Bodies, u16),
        reach: f32,
        max_retreat: Option<f32>,
    ) {
        let count = self.gather(lists, bodies);
        let first = present.trailing_zeros() as usize % LANES;
        let (origin, reach_squared) = ([own.x[first], own.y[first]], (reach / UNIT) * (reach / UNIT));
        let (own_x, own_y) = (local(simd, &own.x, origin[0]).to_array(), local(simd, &own.y, origin[1]).to_array());
        for at in (0..count).step_by(LANES) {
            let (x, y) = (local(simd, &self.x[at..], origin[0]), local(simd, &self.y[at..], origin[1]));
            let mut lanes = i32x16::splat(simd, 0);
            for lane in (0..LANES).rev() {
                let (x, y) = (x - own_x[lane], y - own_y[lane]);
                let (squared, approach) = (x * x + y * y, x * own.vx[lane] + y * own.vy[lane]);
                let acts = match max_retreat {
                    None => squared.simd_lt(reach_squared),
                    Some(0.0) => squared.simd_lt(reach_squared) & approach.simd_gt(0.0),
                    Some(most) => {
                        squared.simd_lt(reach_squared) & (approach * approach.abs()).simd_ge(squared * (-most * most))
                    }
                };
                lanes = lanes + lanes - acts.select(i32x16::splat(simd, -1), i32x16::splat(simd, 0));
            }
            let listed = &mut self.lanes[at..at + LANES];
            (lanes & i32x16::from_slice(simd, listed)).store_slice(listed);
        }
    }

    #[inline(always)]
    fn gather(&mut self, lists: &Lists, bodies: &[Bodies]) -> usize {
        let count = lists.clear.len() + lists.across.len() + lists.doubtful.len();
        if self.slots.len() < count + 64 {
            [&mut self.x, &mut self.y, &mut self.lanes].into_iter().for_each(|field| field.resize(count + 64, 0));
            self.slots.resize(count + 64, Slot(0));
            self.found.resize(count + 64, Neighbour::NONE);
            self.stash.resize(3 * LANES * (count + 64), 0.0);
        }
        let fields = self.x.iter_mut().zip(&mut self.y).zip(self.slots.iter_mut().zip(&mut self.lanes));
        for (entry, ((x, y), (slot, lanes))) in lists.clear.iter().zip(fields) {
            let (body, lane) = (&bodies[entry.slot.block()], entry.slot.lane());
            (*x, *y, *slot, *lanes) = (body.x[lane], body.y[lane], entry.slot, entry.lanes.into());
        }
        let others = lists.across.iter().copied().chain(lists.doubtful.iter().map(|&entry| (entry, 0)));
        for (at, (entry, shift)) in (lists.clear.len()..).zip(others) {
            let (body, lane) = (&bodies[entry.slot.block()], entry.slot.lane());
            (self.x[at], self.y[at]) = (body.x[lane].wrapping_add(shift), body.y[lane]);
            (self.slots[at], self.lanes[at]) = (entry.slot, entry.lanes.into());
        }
        count
    }
}

#[inline(always)]
fn local<S: Simd>(simd: S, coordinates: &[i32], origin: i32) -> f32x16<S> {
    (i32x16::from_slice(simd, &coordinates[..LANES]) - origin).to_float()
}

/// What a model sees around a [`Pack`].
pub(crate) struct Surroundings<'a> {
    pub lists: &'a Lists,
    pub bodies: &'a [Bodies],
    pub sight: &'a mut Sight,
}

impl<'a> Surroundings<'a> {
    /// Who is in reach and in sight, in an order that does not depend on the vector's width, with a stash for each.
    #[inline(always)]
    pub fn people<S: Simd>(&mut self, me: &Pack<S>) -> (&[Neighbour], Stash<'_, S>) {
        let (lists, Sight { x, y, slots, lanes, found, stash }) = (self.lists, &mut *self.sight);
        let (sure, own_lanes) = (lists.clear.len() + lists.across.len(), ((1 << Floats::<S>::LEN) - 1) << me.first);
        let mut count = 0;
        // A word of bits spares a branch per entry that cannot be predicted.
        for start in (0..sure).step_by(64) {
            let (x, y, slots, lanes) =
                (&x[start..][..64], &y[start..][..64], &slots[start..][..64], &lanes[start..][..64]);
            let mut bits = 0;
            for part in [0, 16, 32, 48] {
                bits |= (i32x16::from_slice(me.simd, &lanes[part..part + LANES]) & own_lanes).simd_gt(0).to_bitmask()
                    << part;
            }
            bits &= u64::MAX >> (start + 64).saturating_sub(sure);
            let more = bits.count_ones() as usize;
            for other in &mut found[count..count + more] {
                let at = bits.trailing_zeros() as usize % 64;
                *other = Neighbour { x: x[at], y: y[at], slot: slots[at], lanes: lanes[at] as u32 >> me.first };
                bits &= bits - 1;
            }
            count += more;
        }
        let mut later_tests = lists.tests.as_slice();
        for (at, entry) in (sure..).zip(&lists.doubtful) {
            let (lanes, tests) = ((lanes[at] & own_lanes) as u32 >> me.first, &later_tests[..entry.tests.into()]);
            later_tests = &later_tests[tests.len()..];
            if lanes == 0 {
                continue;
            }
            let mut other = Neighbour { x: x[at], y: y[at], slot: entry.slot, lanes };
            let line = other.offset_from(me);
            for &test in tests {
                other.lanes &= lists.screens[test as usize].lets_see(me, line);
            }
            found[count] = other;
            count += usize::from(other.lanes != 0);
        }
        (&found[..count], Stash::new(stash, count))
    }

    #[inline(always)]
    pub fn walls(&self) -> &'a [Wall] {
        &self.lists.walls
    }
}
