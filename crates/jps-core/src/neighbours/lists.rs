//! A block's lists of the people and walls that may act on it.

use fearless_simd::prelude::*;

use crate::crowd::Slot;
use crate::model::Pack;
use crate::simd::{Floats, Mask, Xy};

/// How far people and walls act, in metres from a person's centre.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    pub people: f32,
    pub walls: f32,
}

/// Somebody whom the people in `lanes` may see.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub slot: Slot,
    pub lanes: u16,
    /// How many of the block's tests decide that.
    pub tests: u16,
}

/// A line that decides sight: a wall must not be crossed, and a gate must.
#[derive(Clone, Copy, Debug)]
pub(super) struct Screen {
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
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    pub(super) clear: Vec<Entry>,
    pub(super) doubtful: Vec<Entry>,
    /// People at the other end of a periodic corridor, with the shift that brings them here.
    pub(super) across: Vec<(Entry, i32)>,
    /// For each doubtful entry in turn, its screens.
    pub(super) tests: Vec<u32>,
    pub(super) screens: Vec<Screen>,
    pub(super) walls: Vec<Wall>,
    pub(super) reach: Reach,
    pub(super) is_valid: bool,
}

impl Lists {
    pub(super) fn void(&mut self) {
        self.is_valid = false;
    }

    pub(super) fn reach(&self) -> Reach {
        self.reach
    }

    pub fn cover(&self, reach: Reach) -> bool {
        self.is_valid && reach.people <= self.reach.people && reach.walls <= self.reach.walls
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.clear.iter().chain(&self.doubtful).chain(self.across.iter().map(|(entry, _)| entry))
    }

    pub(super) fn names(&self, slot: Slot) -> bool {
        self.is_valid && self.entries().any(|entry| entry.slot == slot)
    }

    /// Whether at least `count` people are near the one in `lane`.
    pub fn has_company(&self, lane: usize, count: usize) -> bool {
        self.entries().filter(|entry| entry.lanes >> lane & 1 == 1).nth(count - 1).is_some()
    }
}

impl Screen {
    /// The lanes whose `line` of sight this screen allows.
    #[inline(always)]
    pub fn lets_see<S: Simd>(&self, me: &Pack<S>, line: Xy<S>) -> u32 {
        let (start, along) =
            (me.offset_to(self.start[0], self.start[1]), Xy::splat(me.simd, self.along[0], self.along[1]));
        let (skew, my_side, start_side) = (along.cross(line), start.cross(along), line.cross(start));
        let crosses = (my_side * (my_side + skew)).simd_le(0.0) & (start_side * (start_side - skew)).simd_lt(0.0);
        crosses.to_bitmask() as u32 ^ if self.is_gate { 0 } else { u32::MAX }
    }
}

impl Wall {
    /// The lanes of `me` that this wall may act on.
    #[inline(always)]
    pub fn acts_on<S: Simd>(&self, me: &Pack<S>) -> Mask<S> {
        Mask::<S>::from_bitmask(me.simd, u64::from(self.lanes) >> me.first)
    }

    /// The vector to the wall's nearest point, and how far the person is beyond the wall's end.
    #[inline(always)]
    pub fn nearest<S: Simd>(&self, me: &Pack<S>) -> (Xy<S>, Floats<S>) {
        let (start, along) =
            (me.offset_to(self.start[0], self.start[1]), Xy::splat(me.simd, self.along[0], self.along[1]));
        let foot = -start.dot(along);
        let nearest = foot.max(0.0).min(self.length);
        (start.plus(along.times(nearest)), (foot - nearest).abs())
    }
}
