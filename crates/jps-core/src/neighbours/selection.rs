//! The part of a step that narrows a block's lists to who is in reach and in sight now.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::lists::{HALF, Lists, SightCheck, Wall};
use crate::crowd::{Bodies, Pack, Places, Slot};
use crate::simd::{FIXED_UNIT, Floats, Ints, LANES, Mask, Xy};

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
pub(crate) type PairTerms<S> = (Xy<S>, Floats<S>);

/// What a model sees around a [`Pack`].
pub(crate) struct Surroundings<'a, S: Simd> {
    found: [&'a [i32]; 4],
    /// One for each of the people.
    pub terms: &'a mut [PairTerms<S>],
    pub walls: &'a [Wall],
    pub bodies: &'a [Bodies],
}

impl<S: Simd> Surroundings<'_, S> {
    /// Who is in sight and may be in reach, in an order that does not depend on the vector's width.
    #[inline(always)]
    pub fn people(&mut self) -> impl Iterator<Item = (Neighbour, &mut PairTerms<S>)> {
        let [x, y, slots, lanes] = self.found;
        let fields = x.iter().zip(y).zip(slots.iter().zip(lanes));
        fields
            .map(|((&x, &y), (&slot, &lanes))| Neighbour { x, y, slot: Slot(slot as u32), lanes })
            .zip(&mut *self.terms)
    }
}

/// A [`Batch`](super::lists::Batch) of entries as they are in this step.
#[derive(Clone, Copy, Default)]
struct BatchState {
    x: [i32; HALF],
    y: [i32; HALF],
    lanes: [i32; HALF],
}

/// Working memory, which is kept from block to block.
#[derive(Default)]
pub(crate) struct Selection {
    places: Vec<[[i32; 2]; HALF]>,
    states: Vec<BatchState>,
    open_checks: Vec<SightCheck>,
    /// The fields of [`Neighbour`].
    found: [Vec<i32>; 4],
}

/// The people of a block, and whom they can notice.
pub(crate) struct Viewers<'a> {
    pub places: &'a Places,
    pub velocities: [&'a [f32; LANES]; 2],
    pub present: u16,
    pub reach: f32,
    /// Those are left out whom a person is moving away from at this speed or more.
    pub max_retreat: Option<f32>,
}

impl Selection {
    /// Drops each entry from the halves of the block in which it acts on nobody. The vectors run along the list here.
    #[inline(always)]
    pub fn look<S: Simd>(&mut self, simd: S, lists: &Lists, places: &[Places], own: &Viewers<'_>) {
        self.gather(lists, places.as_flattened());
        let origin = own.places[own.present.trailing_zeros() as usize % LANES];
        let states = &mut self.states[..lists.batches.len()];
        for ((state, places), batch) in states.iter_mut().zip(&self.places).zip(&lists.batches) {
            let (x, y) = split_xy(simd, places);
            *state = BatchState { x: x.to_array(), y: y.to_array(), lanes: batch.lanes.map(i32::from) };
        }
        for (half, own_places) in own.places.as_chunks().0.iter().enumerate() {
            let (own_x, own_y) = split_xy(simd, own_places);
            let reach = own.reach / FIXED_UNIT;
            let (own_x, own_y) = (local(own_x, origin[0]).to_array(), local(own_y, origin[1]).to_array());
            for state in &mut states[lists.batches_for(half * HALF, HALF)] {
                let (x, y) = (local(state.x.simd_into(simd), origin[0]), local(state.y.simd_into(simd), origin[1]));
                let mut nearest = f32x8::splat(simd, f32::INFINITY);
                for lane in 0..HALF {
                    let (x, y) = (x - own_x[lane], y - own_y[lane]);
                    let (vx, vy) = (own.velocities[0][half * HALF + lane], own.velocities[1][half * HALF + lane]);
                    let squared = x * x + y * y;
                    let approach = x * vx + y * vy;
                    nearest = match own.max_retreat {
                        None => nearest.min(squared),
                        Some(0.0) => approach.simd_gt(0.0).select(nearest.min(squared), nearest),
                        Some(most) => (approach * approach.abs())
                            .simd_ge(squared * (-most * most))
                            .select(nearest.min(squared), nearest),
                    };
                }
                let lanes: i32x8<S> = state.lanes.simd_into(simd);
                state.lanes = nearest.simd_lt(reach * reach).select(lanes, lanes & !(0xff << (half * HALF))).to_array();
            }
        }
    }

    #[inline(always)]
    fn gather(&mut self, lists: &Lists, places: &[[i32; 2]]) {
        let count = lists.batches.len();
        if self.places.len() < count {
            self.places.resize(count, Default::default());
            self.states.resize(count, BatchState::default());
            for field in &mut self.found {
                field.resize(count * HALF, 0);
            }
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
        terms: &'a mut Vec<PairTerms<S>>,
    ) -> Surroundings<'a, S> {
        let simd = me.simd;
        let own_lanes = ((1 << Floats::<S>::LEN) - 1) << me.first;
        self.check_sight(me, lists, own_lanes);
        let range = lists.batches_for(me.first, Floats::<S>::LEN);
        let mut count = 0;
        let [xs, ys, slots, all_lanes] = self.found.each_mut().map(|field| &mut field[..range.len() * HALF]);
        for (state, batch) in self.states[range.clone()].iter().zip(&lists.batches[range]) {
            let lanes: i32x8<S> = state.lanes.simd_into(simd);
            let acts = (lanes & own_lanes).simd_gt(0);
            lanes.compress(acts).store_slice(&mut all_lanes[count..count + HALF]);
            i32x8::simd_from(simd, state.x).compress(acts).store_slice(&mut xs[count..count + HALF]);
            i32x8::simd_from(simd, state.y).compress(acts).store_slice(&mut ys[count..count + HALF]);
            i32x8::simd_from(simd, batch.slots).compress(acts).store_slice(&mut slots[count..count + HALF]);
            count += acts.to_bitmask().count_ones() as usize;
        }
        if terms.len() < count {
            terms.resize(count, (me.zero(), me.step));
        }
        let found = [&xs[..count], &ys[..count], &slots[..count], &all_lanes[..count]];
        Surroundings { found, terms: &mut terms[..count], walls: &lists.walls, bodies }
    }

    #[inline(always)]
    fn check_sight<S: Simd>(&mut self, me: &Pack<S>, lists: &Lists, own_lanes: i32) {
        if self.open_checks.len() < lists.checks.len() {
            self.open_checks.resize(lists.checks.len(), SightCheck::default());
        }
        // Each is written to the next free place, which is kept only if it matters. No branch could predict that.
        let states = &mut self.states[..];
        let open_checks = &mut self.open_checks[..];
        let mut open = 0;
        for check in &lists.checks {
            let entry = check.entry as usize;
            open_checks[open] = *check;
            open += usize::from(states[entry / HALF].lanes[entry % HALF] & check.lanes & own_lanes != 0);
        }
        for check in &open_checks[..open] {
            let state = &mut states[check.entry as usize / HALF];
            let at = check.entry as usize % HALF;
            let hidden = lists.sight_lines[check.sight_line as usize].hides(me, me.offset_to(state.x[at], state.y[at]));
            state.lanes[at] &= !(hidden << me.first & check.lanes & own_lanes);
        }
    }
}

/// The x and the y of some places.
#[inline(always)]
fn split_xy<S: Simd>(simd: S, places: &[[i32; 2]; HALF]) -> (i32x8<S>, i32x8<S>) {
    let (first, second) = places.as_flattened().split_at(HALF);
    i32x8::from_slice(simd, first).deinterleave(i32x8::from_slice(simd, second))
}

#[inline(always)]
fn local<S: Simd>(coordinates: i32x8<S>, origin: i32) -> f32x8<S> {
    (coordinates - origin).to_float()
}
