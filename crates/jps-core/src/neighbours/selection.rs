//! The part of a step that narrows a block's lists to who is in reach and in sight now.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::lists::{Doubt, HALF};
use super::{Lists, Wall};
use crate::crowd::{LANES, Slot};
use crate::model::{Bodies, Pack, Places};
use crate::simd::{Floats, Ints, Mask, UNIT, Xy};

/// Somebody who acts on the people in some `lanes` of a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbour {
    x: i32,
    y: i32,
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

/// What a model keeps of a neighbour. A pair's arithmetic is one long chain, and cut into two loops with this between,
/// it keeps the processor busy.
pub(crate) type Note<S> = (Xy<S>, Floats<S>);

/// What a model sees around a [`Pack`].
pub(crate) struct Surroundings<'a, S: Simd> {
    found: [&'a [i32]; 4],
    /// One for each of the people.
    pub notes: &'a mut [Note<S>],
    pub walls: &'a [Wall],
    pub bodies: &'a [Bodies],
}

impl<S: Simd> Surroundings<'_, S> {
    /// Who is in sight and may be in reach, in an order that does not depend on the vector's width.
    #[inline(always)]
    pub fn people(&mut self) -> impl Iterator<Item = (Neighbour, &mut Note<S>)> {
        let [x, y, slots, lanes] = self.found;
        let fields = x.iter().zip(y).zip(slots.iter().zip(lanes));
        fields
            .map(|((&x, &y), (&slot, &lanes))| Neighbour { x, y, slot: Slot(slot as u32), lanes })
            .zip(&mut *self.notes)
    }
}

/// A [`Batch`](super::lists::Batch) of entries as they are in this step.
#[derive(Clone, Copy, Default)]
struct Glimpse {
    x: [i32; HALF],
    y: [i32; HALF],
    lanes: [i32; HALF],
}

/// Working memory, which is kept from block to block.
#[derive(Default)]
pub(crate) struct Sight {
    places: Vec<[[i32; 2]; HALF]>,
    glimpses: Vec<Glimpse>,
    open_doubts: Vec<Doubt>,
    /// The fields of [`Neighbour`].
    found: [Vec<i32>; 4],
}

/// The people of a block, and whom they can notice.
pub(crate) struct Onlookers<'a> {
    pub places: &'a Places,
    pub velocities: [&'a [f32; LANES]; 2],
    pub present: u16,
    pub reach: f32,
    /// Those are left out whom a person is moving away from at this speed or more.
    pub max_retreat: Option<f32>,
}

impl Sight {
    /// Drops each entry from the halves of the block in which it acts on nobody. The vectors run along the list here.
    #[inline(always)]
    pub fn look<S: Simd>(&mut self, simd: S, lists: &Lists, places: &[Places], own: &Onlookers<'_>) {
        self.gather(lists, places.as_flattened());
        let origin = own.places[own.present.trailing_zeros() as usize % LANES];
        let glimpses = &mut self.glimpses[..lists.batches.len()];
        for ((glimpse, places), batch) in glimpses.iter_mut().zip(&self.places).zip(&lists.batches) {
            let (x, y) = apart(simd, places);
            *glimpse = Glimpse { x: x.to_array(), y: y.to_array(), lanes: batch.lanes.map(i32::from) };
        }
        for (half, own_places) in own.places.as_chunks().0.iter().enumerate() {
            let ((own_x, own_y), reach) = (apart(simd, own_places), own.reach / UNIT);
            let (own_x, own_y) = (local(own_x, origin[0]).to_array(), local(own_y, origin[1]).to_array());
            for glimpse in &mut glimpses[lists.batches_for(half * HALF, HALF)] {
                let (x, y) = (local(glimpse.x.simd_into(simd), origin[0]), local(glimpse.y.simd_into(simd), origin[1]));
                let mut nearest = f32x8::splat(simd, f32::INFINITY);
                for lane in 0..HALF {
                    let (x, y) = (x - own_x[lane], y - own_y[lane]);
                    let (vx, vy) = (own.velocities[0][half * HALF + lane], own.velocities[1][half * HALF + lane]);
                    let (squared, approach) = (x * x + y * y, x * vx + y * vy);
                    nearest = match own.max_retreat {
                        None => nearest.min(squared),
                        Some(0.0) => approach.simd_gt(0.0).select(nearest.min(squared), nearest),
                        Some(most) => (approach * approach.abs())
                            .simd_ge(squared * (-most * most))
                            .select(nearest.min(squared), nearest),
                    };
                }
                let lanes: i32x8<S> = glimpse.lanes.simd_into(simd);
                glimpse.lanes =
                    nearest.simd_lt(reach * reach).select(lanes, lanes & !(0xff << (half * HALF))).to_array();
            }
        }
    }

    #[inline(always)]
    fn gather(&mut self, lists: &Lists, places: &[[i32; 2]]) {
        let count = lists.batches.len();
        if self.places.len() < count {
            self.places.resize(count, Default::default());
            self.glimpses.resize(count, Glimpse::default());
            self.found.iter_mut().for_each(|field| field.resize(count * HALF, 0));
        }
        for (batch, gathered) in lists.batches.iter().zip(&mut self.places) {
            for (slot, place) in batch.slots.iter().zip(gathered) {
                *place = places[*slot as usize];
            }
        }
        for &(entry, shift) in &lists.shifts {
            let x = &mut self.places.as_flattened_mut()[entry as usize][0];
            *x = x.wrapping_add(shift);
        }
    }

    /// What `me` sees, after [`Self::look`] for its block.
    #[inline(always)]
    pub fn around<'a, S: Simd>(
        &'a mut self,
        me: &Pack<S>,
        lists: &'a Lists,
        bodies: &'a [Bodies],
        notes: &'a mut Vec<Note<S>>,
    ) -> Surroundings<'a, S> {
        let (simd, own_lanes) = (me.simd, ((1 << Floats::<S>::LEN) - 1) << me.first);
        self.settle_doubts(me, lists, own_lanes);
        let (range, mut count) = (lists.batches_for(me.first, Floats::<S>::LEN), 0);
        let [xs, ys, slots, all_lanes] = self.found.each_mut().map(|field| &mut field[..range.len() * HALF]);
        for (glimpse, batch) in self.glimpses[range.clone()].iter().zip(&lists.batches[range]) {
            let lanes: i32x8<S> = glimpse.lanes.simd_into(simd);
            let acts = (lanes & own_lanes).simd_gt(0);
            lanes.compress(acts).store_slice(&mut all_lanes[count..count + HALF]);
            i32x8::simd_from(simd, glimpse.x).compress(acts).store_slice(&mut xs[count..count + HALF]);
            i32x8::simd_from(simd, glimpse.y).compress(acts).store_slice(&mut ys[count..count + HALF]);
            i32x8::simd_from(simd, batch.slots).compress(acts).store_slice(&mut slots[count..count + HALF]);
            count += acts.to_bitmask().count_ones() as usize;
        }
        if notes.len() < count {
            notes.resize(count, (me.zero(), me.step));
        }
        let found = [&xs[..count], &ys[..count], &slots[..count], &all_lanes[..count]];
        Surroundings { found, notes: &mut notes[..count], walls: &lists.walls, bodies }
    }

    #[inline(always)]
    fn settle_doubts<S: Simd>(&mut self, me: &Pack<S>, lists: &Lists, own_lanes: i32) {
        if self.open_doubts.len() < lists.doubts.len() {
            self.open_doubts.resize(lists.doubts.len(), Doubt::default());
        }
        // Each is written to the next free place, which is kept only if it matters. No branch could predict that.
        let (glimpses, open_doubts, mut open) = (&mut self.glimpses[..], &mut self.open_doubts[..], 0);
        for doubt in &lists.doubts {
            let entry = doubt.entry as usize;
            open_doubts[open] = *doubt;
            open += usize::from(glimpses[entry / HALF].lanes[entry % HALF] & doubt.lanes & own_lanes != 0);
        }
        for doubt in &open_doubts[..open] {
            let (glimpse, at) = (&mut glimpses[doubt.entry as usize / HALF], doubt.entry as usize % HALF);
            let hidden = lists.screens[doubt.screen as usize].hides(me, me.offset_to(glimpse.x[at], glimpse.y[at]));
            glimpse.lanes[at] &= !(hidden << me.first & doubt.lanes & own_lanes);
        }
    }
}

/// The x and the y of some places.
#[inline(always)]
fn apart<S: Simd>(simd: S, places: &[[i32; 2]; HALF]) -> (i32x8<S>, i32x8<S>) {
    let (first, second) = places.as_flattened().split_at(HALF);
    i32x8::from_slice(simd, first).deinterleave(i32x8::from_slice(simd, second))
}

#[inline(always)]
fn local<S: Simd>(coordinates: i32x8<S>, origin: i32) -> f32x8<S> {
    (coordinates - origin).to_float()
}
