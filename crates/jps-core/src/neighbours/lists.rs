//! A block's lists of the people and walls that may act on it.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::crowd::{Pack, Slot};
use crate::simd::{Floats, LANES, Mask, Xy, prefetch, prefetch_line};

/// How far people and walls act, in metres from a person's centre.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    pub people: f32,
    pub walls: f32,
}

/// The lanes in half a block, and the entries in a [`Batch`].
pub(super) const HALF: usize = LANES / 2;

/// Entries of a list: somebody's slot, and the lanes of the block that may see them. Spare entries have no lanes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Batch {
    pub slots: [i32; HALF],
    pub lanes: [u16; HALF],
}

/// A test that is due at every step: whether a line comes between an entry and the people in `lanes`.
/// The entry and the line are named by their place.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SightCheck {
    pub entry: u32,
    pub sight_line: u32,
    pub lanes: i32,
}

/// A line that decides sight: a wall must not be crossed, and a gate must.
#[derive(Clone, Copy, Debug)]
pub(super) struct SightLine {
    pub start: [i32; 2],
    pub along: [f32; 2],
    pub is_gate: bool,
}

/// The part of a wall that is near a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub(super) start: [i32; 2],
    /// A unit vector.
    pub along: [f32; 2],
    pub(super) length: f32,
    /// The length of the whole wall.
    pub full_length: f32,
    pub(super) lanes: u16,
    /// Set if it is a piece of a longer wall.
    pub(super) mitres: Option<[Mitre; 2]>,
    /// At each end, whether it goes on in a curve.
    pub(super) curves: [bool; 2],
}

/// A piece of wall acts on people whose offset to its start, along `normal`, is at most `limit`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mitre {
    pub normal: [f32; 2],
    pub limit: f32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    /// The entries for the block's first half alone, for both halves, and for the second alone.
    pub(super) batches: Vec<Batch>,
    /// Where the batches for the second half start, and where those for the first end.
    pub(super) overlap: (u32, u32),
    /// No entry has a slot outside it. That tells the lists of other storeys at a glance.
    pub(super) span: Range<i32>,
    /// Entries at the other end of a periodic corridor, with the shift that brings them here.
    pub(super) shifts: Vec<(u32, i32)>,
    pub(super) checks: Vec<SightCheck>,
    pub(super) sight_lines: Vec<SightLine>,
    pub(super) walls: Vec<Wall>,
    pub(super) reach: Reach,
    pub(super) is_valid: bool,
}

impl Lists {
    pub(super) fn invalidate(&mut self) {
        self.is_valid = false;
    }

    pub fn cover(&self, reach: Reach) -> bool {
        self.is_valid && reach.people <= self.reach.people && reach.walls <= self.reach.walls
    }

    /// The batches that can matter to `count` lanes from `first` on.
    #[inline(always)]
    pub(super) fn batches_for(&self, first: usize, count: usize) -> Range<usize> {
        let start = if first < HALF { 0 } else { self.overlap.0 as usize };
        start..if first + count > HALF { self.batches.len() } else { self.overlap.1 as usize }
    }

    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch(&self.batches[..]);
    }

    /// Starts to bring what `table` holds for each entry into the cache.
    #[inline(always)]
    pub fn prefetch_entries<T>(&self, table: &[T]) {
        for batch in &self.batches {
            for slot in batch.slots {
                prefetch_line(table.as_ptr().wrapping_add(slot as u32 as usize));
            }
        }
    }

    /// A few of the slots, which between them lie in most of the blocks that the list names.
    #[inline(always)]
    pub fn sample(&self) -> impl Iterator<Item = Slot> {
        self.batches.iter().filter(|_| self.is_valid).map(|batch| Slot(batch.slots[HALF / 2] as u32))
    }

    pub(super) fn names(&self, slot: Slot) -> bool {
        let slot = slot.0 as i32;
        self.is_valid && self.span.contains(&slot) && self.batches.iter().any(|batch| batch.slots.contains(&slot))
    }

    /// Whether at least `count` people are near the one in `lane`.
    pub fn has_company(&self, lane: usize, count: usize) -> bool {
        self.batches
            .iter()
            .flat_map(|batch| batch.lanes)
            .filter(|lanes| lanes >> lane & 1 == 1)
            .nth(count - 1)
            .is_some()
    }
}

impl SightLine {
    /// The lanes whose `line` of sight this line blocks.
    #[inline(always)]
    pub fn hides<S: Simd>(&self, me: &Pack<S>, line: Xy<S>) -> i32 {
        let start = me.offset_to(self.start[0], self.start[1]);
        let along = Xy::splat(me.simd, self.along[0], self.along[1]);
        let skew = along.cross(line);
        let my_side = start.cross(along);
        let start_side = line.cross(start);
        let crosses = (my_side * (my_side + skew)).simd_le(0.0) & (start_side * (start_side - skew)).simd_lt(0.0);
        crosses.to_bitmask() as i32 ^ -i32::from(self.is_gate)
    }
}

impl Wall {
    /// The lanes of `me` that this wall may act on.
    #[inline(always)]
    pub fn acts_on<S: Simd>(&self, me: &Pack<S>) -> Mask<S> {
        let mut acts = Mask::<S>::from_bitmask(me.simd, u64::from(self.lanes) >> me.first);
        if let Some(mitres) = self.mitres {
            let start = me.offset_to(self.start[0], self.start[1]);
            for Mitre { normal, limit } in mitres {
                acts &= start.dot(Xy::splat(me.simd, normal[0], normal[1])).simd_le(limit);
            }
        }
        acts
    }

    /// The vector to the wall's nearest point, and how far the person is beyond the wall's end.
    #[inline(always)]
    pub fn nearest<S: Simd>(&self, me: &Pack<S>) -> (Xy<S>, Floats<S>) {
        let start = me.offset_to(self.start[0], self.start[1]);
        let along = Xy::splat(me.simd, self.along[0], self.along[1]);
        let foot = -start.dot(along);
        let nearest = foot.max(0.0).min(self.length);
        let [before, after] = self.curves.map(|goes_on| f32::from(!goes_on));
        (start.plus(along.times(nearest)), ((nearest - foot) * before).max((foot - nearest) * after))
    }
}
