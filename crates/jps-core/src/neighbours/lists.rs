//! A block's lists, and the part of a step that narrows them to who is in reach and in sight now.

use fearless_simd::prelude::*;

use crate::crowd::Slot;
use crate::model::{Bodies, Pack};
use crate::simd::{Floats, Ints, Mask, UNIT, Xy, splat};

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

/// Somebody who acts on the people in `lanes` of a [`Pack`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbour {
    pub position: [i32; 2],
    pub slot: Slot,
    lanes: u32,
}

impl Neighbour {
    const NONE: Self = Self { position: [0; 2], slot: Slot(0), lanes: 0 };

    #[inline(always)]
    pub fn acts_on<S: Simd>(&self, simd: S) -> Mask<S> {
        Mask::<S>::from_bitmask(simd, self.lanes.into())
    }
}

/// What a model sees around a [`Pack`].
pub(crate) struct Surroundings<'a> {
    pub lists: &'a Lists,
    pub bodies: &'a [Bodies],
    pub reach: Reach,
    pub scratch: &'a mut Vec<Neighbour>,
}

impl<'a> Surroundings<'a> {
    /// Who is in reach and in sight, in an order that does not depend on the vector's width.
    ///
    /// With `max_retreat`, those are left out whom a person is moving away from at that speed or more.
    #[inline(always)]
    pub fn people<S: Simd>(&mut self, me: &Pack<S>, max_retreat: Option<f32>) -> &[Neighbour] {
        let lists = self.lists;
        let most = lists.clear.len() + lists.doubtful.len() + lists.across.len();
        if self.scratch.len() <= most {
            self.scratch.resize(most + 1, Neighbour::NONE);
        }
        let reach = self.reach.people / UNIT;
        let filter = Filter { me, bodies: self.bodies, reach_squared: splat(me.simd, reach * reach), max_retreat };
        let (found, mut count) = (self.scratch.as_mut_slice(), 0);
        // Writing first and counting after spares a branch that cannot be predicted.
        for entry in &lists.clear {
            found[count] = filter.apply(entry, 0);
            count += usize::from(found[count].lanes != 0);
        }
        for (entry, shift) in &lists.across {
            found[count] = filter.apply(entry, *shift);
            count += usize::from(found[count].lanes != 0);
        }
        let mut later_tests = lists.tests.as_slice();
        for entry in &lists.doubtful {
            let (mut other, tests) = (filter.apply(entry, 0), &later_tests[..entry.tests.into()]);
            later_tests = &later_tests[tests.len()..];
            if other.lanes == 0 {
                continue;
            }
            let line = me.offset_to(other.position);
            for &test in tests {
                other.lanes &= lists.screens[test as usize].lets_see(me, line);
            }
            found[count] = other;
            count += usize::from(other.lanes != 0);
        }
        &found[..count]
    }

    #[inline(always)]
    pub fn walls(&self) -> &'a [Wall] {
        &self.lists.walls
    }
}

struct Filter<'a, S: Simd> {
    me: &'a Pack<S>,
    bodies: &'a [Bodies],
    reach_squared: Floats<S>,
    max_retreat: Option<f32>,
}

impl<S: Simd> Filter<'_, S> {
    #[inline(always)]
    fn apply(&self, entry: &Entry, shift: i32) -> Neighbour {
        let (me, bodies, lane) = (self.me, &self.bodies[entry.slot.block()], entry.slot.lane());
        let position = [bodies.x[lane].wrapping_add(shift), bodies.y[lane]];
        let x = (Ints::<S>::splat(me.simd, position[0]) - me.x).to_float();
        let y = (Ints::<S>::splat(me.simd, position[1]) - me.y).to_float();
        let offset = Xy::<S> { x, y };
        let squared = offset.squared();
        let mut acts = squared.simd_lt(self.reach_squared);
        if let Some(retreat) = self.max_retreat {
            let approach = offset.dot(me.velocity);
            acts &= if retreat == 0.0 {
                approach.simd_gt(0.0)
            } else {
                (approach * approach.abs()).simd_ge(squared * (-retreat * retreat))
            };
        }
        Neighbour { position, slot: entry.slot, lanes: acts.to_bitmask() as u32 & u32::from(entry.lanes) >> me.first }
    }
}

impl Screen {
    /// The lanes whose `line` of sight this screen allows.
    #[inline(always)]
    fn lets_see<S: Simd>(&self, me: &Pack<S>, line: Xy<S>) -> u32 {
        let (start, along) = (me.offset_to(self.start), Xy::splat(me.simd, self.along[0], self.along[1]));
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
        let (start, along) = (me.offset_to(self.start), Xy::splat(me.simd, self.along[0], self.along[1]));
        let foot = -start.dot(along);
        let nearest = foot.max(0.0).min(self.length);
        (start.plus(along.times(nearest)), (foot - nearest).abs())
    }
}
