//! Making a block's lists. Every test is made on the homes, with room for all that can happen within [`SLACK`].

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};
use jps_geometry::{Bounds, Point, Segment, SubroomIndex, Vector};

use super::entries::Entries;
use super::lists::{Doubt, Screen};
use super::views::{self, Divider, View};
use super::{Extent, Grid, Lists, Reach, SLACK, Wall};
use crate::crowd::{Block, Slot, lanes, narrow};
use crate::scene::Scene;
use crate::simd::{UNIT, fixed};

/// Bodies grow as people speed up, so lists reach a little farther than is needed now.
const SPARE_REACH: f32 = 0.1;
/// People of a block who are farther apart than this, in metres, are looked after separately.
const PARTY_RADIUS: f64 = 10.0;

/// Working memory, which is kept from block to block.
#[derive(Default)]
pub(crate) struct Builder {
    views: Vec<View>,
    dividers: Vec<Divider>,
    tests: Vec<Test>,
    walls: Vec<Segment>,
    candidates: Vec<(Slot, [f32; 2])>,
    entries: Entries,
}

/// The people of a block who share a subroom, with their homes as offsets from `origin`.
struct Party<S: Simd> {
    simd: S,
    block: usize,
    lanes: u16,
    subroom: SubroomIndex,
    origin: Point,
    bounds: Bounds,
    x: f32x16<S>,
    y: f32x16<S>,
}

/// A divider, prepared for one party.
struct Test {
    start: [f32; 2],
    end: [f32; 2],
    along: [f32; 2],
    length: f32,
    /// The lanes that are sure to stay on its left, and on its right.
    sides: [u16; 2],
    divider: Divider,
    /// Its place among the block's screens, once an entry needs it.
    screen: Option<u32>,
}

impl Builder {
    #[inline(always)]
    pub fn build<S: Simd>(
        &mut self,
        simd: S,
        scene: &Scene,
        grid: &Grid,
        (index, block): (usize, &Block),
        reach: Reach,
        lists: &mut Lists,
    ) {
        let reach = Reach { people: reach.people + SPARE_REACH, walls: reach.walls + SPARE_REACH };
        (lists.reach, lists.is_valid) = (reach, true);
        lists.shifts.clear();
        lists.doubts.clear();
        lists.screens.clear();
        lists.walls.clear();
        let (mut left, range) = (block.present, reach.people + 2.0 * SLACK);
        while left != 0 {
            let party = Party::gather(simd, grid, index, block, left);
            left &= !party.lanes;
            self.list_walls(scene, &party, reach.walls + SLACK, lists);
            views::find(scene, party.subroom, &party.bounds, range.into(), &mut self.views);
            for view in 0..self.views.len() {
                let View { subroom, area, .. } = self.views[view];
                self.find_candidates(grid, &party, Extent { bounds: area, subrooms: (subroom.0, subroom.0) }, 0.0);
                if !self.candidates.is_empty() {
                    views::dividers(scene, &self.views, view, &mut self.dividers);
                    self.list_people(&party, range, lists);
                }
            }
            for shift in grid.period.into_iter().flat_map(|period| [-period, period]) {
                self.list_across(grid, &party, range, shift, lists);
            }
        }
        self.entries.pack(lists, Slot::new(index, 0));
    }

    #[inline(always)]
    fn list_walls<S: Simd>(&mut self, scene: &Scene, party: &Party<S>, range: f32, lists: &mut Lists) {
        let area = party.bounds.grown(range.into());
        self.walls.clear();
        scene.building()[party.subroom]
            .edges_within(&area, |edge| self.walls.extend(scene.repels(edge).then_some(edge.line)));
        for line in &self.walls {
            let Some(part) = line.inside(&area) else { continue };
            let (start, along) = (party.local(part.start), narrow(line.vector() / line.length()));
            let (x, y, length) = (party.x - start[0], party.y - start[1], part.length() as f32);
            let foot = (x * along.0 + y * along.1).max(0.0).min(length);
            let (x, y) = (x - foot * along.0, y - foot * along.1);
            let lanes = (x * x + y * y).simd_lt(range * range).to_bitmask() as u16 & party.lanes;
            if lanes != 0 {
                let (start, full_length) = ([fixed(part.start.x), fixed(part.start.y)], line.length() as f32);
                lists.walls.push(Wall { start, along: along.into(), length, full_length, lanes });
            }
        }
    }

    /// Those whose home, moved by `shift`, is in `wanted`.
    #[inline(always)]
    fn find_candidates<S: Simd>(&mut self, grid: &Grid, party: &Party<S>, wanted: Extent, shift: f64) {
        let (simd, back) = (party.simd, Vector::new(shift, 0.0));
        let (min, max, origin) = (party.local(wanted.bounds.min), party.local(wanted.bounds.max), party.origin - back);
        self.candidates.clear();
        let bounds = Bounds { min: wanted.bounds.min - back, max: wanted.bounds.max - back };
        for block in grid.tree.blocks(Extent { bounds, ..wanted }) {
            let homes = &grid.homes[block];
            let (x, y) = (offsets(simd, &homes.x, origin.x), offsets(simd, &homes.y, origin.y));
            let subroom = u32x16::from_slice(simd, &homes.subroom);
            let is_inside = x.simd_ge(min[0]) & x.simd_le(max[0]) & y.simd_ge(min[1]) & y.simd_le(max[1]);
            let is_wanted = is_inside & subroom.simd_ge(wanted.subrooms.0) & subroom.simd_le(wanted.subrooms.1);
            let (x, y) = (x.to_array(), y.to_array());
            for lane in lanes(is_wanted.to_bitmask() as u16) {
                self.candidates.push((Slot::new(block, lane), [x[lane], y[lane]]));
            }
        }
    }

    #[inline(always)]
    fn list_people<S: Simd>(&mut self, party: &Party<S>, range: f32, lists: &mut Lists) {
        self.tests.clear();
        for divider in &self.dividers {
            self.tests.push(Test::new(party, divider));
        }
        for &(slot, home) in &self.candidates {
            let (x, y) = (-party.x + home[0], -party.y + home[1]);
            let squared = x * x + y * y;
            let mut lanes = squared.simd_lt(range * range).to_bitmask() as u16 & party.others(slot);
            let first_doubt = lists.doubts.len();
            for test in &mut self.tests {
                if lanes == 0 {
                    break;
                }
                let (misses, crosses) = test.outcome(party, lanes, home, [x, y], squared);
                let (hidden, seen) = if test.divider.is_gate { (misses, crosses) } else { (crosses, misses) };
                lanes &= !hidden;
                if lanes & !seen != 0 {
                    let (entry, screen) = (self.entries.next(), test.screen_in(&mut lists.screens));
                    lists.doubts.push(Doubt { entry, screen, lanes: (lanes & !seen).into() });
                }
            }
            lists.doubts.truncate(if lanes == 0 { first_doubt } else { usize::MAX });
            self.entries.push(slot, lanes);
        }
    }

    /// Across the seam of a periodic corridor, nothing hides anybody.
    #[inline(always)]
    fn list_across<S: Simd>(&mut self, grid: &Grid, party: &Party<S>, range: f32, shift: f64, lists: &mut Lists) {
        let wanted = Extent { bounds: party.bounds.grown(range.into()), subrooms: (0, u32::MAX - 1) };
        self.find_candidates(grid, party, wanted, shift);
        for &(slot, home) in &self.candidates {
            let (x, y) = (party.x - home[0], party.y - home[1]);
            let lanes = (x * x + y * y).simd_lt(range * range).to_bitmask() as u16 & party.lanes;
            if lanes != 0 {
                lists.shifts.push((self.entries.next(), fixed(shift)));
                self.entries.push(slot, lanes);
            }
        }
    }
}

#[inline(always)]
fn offsets<S: Simd>(simd: S, homes: &[i32; 16], origin: f64) -> f32x16<S> {
    (i32x16::from_slice(simd, homes) - fixed(origin)).to_float::<f32x16<S>>() * UNIT
}

impl<S: Simd> Party<S> {
    /// The first of the lanes that are `left`, with those near them.
    #[inline(always)]
    fn gather(simd: S, grid: &Grid, index: usize, block: &Block, left: u16) -> Self {
        let (homes, first) = (&grid.homes[index], left.trailing_zeros() as usize);
        let (origin, subroom) = (block.position(first), homes.subroom[first]);
        let (x, y) = (offsets(simd, &homes.x, origin.x), offsets(simd, &homes.y, origin.y));
        let (mut party, mut bounds, home_x, home_y) = (0, Bounds::EMPTY, x.to_array(), y.to_array());
        for lane in lanes(left) {
            if homes.subroom[lane] == subroom && (block.position(lane) - origin).amax() < PARTY_RADIUS {
                party |= 1 << lane;
                bounds = bounds.with(origin + Vector::new(home_x[lane].into(), home_y[lane].into()));
            }
        }
        Self { simd, block: index, lanes: party, subroom: SubroomIndex(subroom), origin, bounds, x, y }
    }

    #[inline(always)]
    fn local(&self, point: Point) -> [f32; 2] {
        narrow(point - self.origin).into()
    }

    /// The party without the person in `slot`.
    #[inline(always)]
    fn others(&self, slot: Slot) -> u16 {
        self.lanes & !(u16::from(slot.block() == self.block) << slot.lane())
    }
}

impl Test {
    #[inline(always)]
    fn new<S: Simd>(party: &Party<S>, divider: &Divider) -> Self {
        let (start, end, length) =
            (party.local(divider.line.start), party.local(divider.line.end), divider.line.length());
        let (along, length): ([f32; 2], _) = (narrow(divider.line.vector() / length).into(), length as f32);
        let (x, y) = (party.x - start[0], party.y - start[1]);
        let (side, foot) = (y * along[0] - x * along[1], x * along[0] + y * along[1]);
        // Nobody passes through a wall of their own subroom, so those abreast of it stay on their side however near.
        let is_held = (foot.simd_gt(SLACK) & foot.simd_lt(length - SLACK)).to_bitmask() * u64::from(divider.holds[0]);
        let stays = is_held | side.abs().simd_gt(SLACK).to_bitmask();
        let sides = [(side.simd_gt(0.0).to_bitmask() & stays) as u16, (side.simd_lt(0.0).to_bitmask() & stays) as u16];
        Self { start, end, along, length, sides, divider: *divider, screen: None }
    }

    /// The lanes whose `line` to the person at `home` is sure to miss the divider, and those whose is sure to cross it.
    #[inline(always)]
    fn outcome<S: Simd>(
        &self,
        party: &Party<S>,
        lanes: u16,
        home: [f32; 2],
        line: [f32x16<S>; 2],
        squared: f32x16<S>,
    ) -> (u16, u16) {
        let (x, y) = (home[0] - self.start[0], home[1] - self.start[1]);
        let (side, foot) = (y * self.along[0] - x * self.along[1], x * self.along[0] + y * self.along[1]);
        let stays = (side.abs() > SLACK) | (self.divider.holds[1] & (SLACK < foot) & (foot < self.length - SLACK));
        let [same, opposite] =
            if stays { [self.sides[usize::from(side < 0.0)], self.sides[usize::from(side >= 0.0)]] } else { [0; 2] };
        if lanes & !same == 0 {
            return (same, 0);
        }
        let start_side = line[1] * x - line[0] * y;
        let end_side = line[1] * (home[0] - self.end[0]) - line[0] * (home[1] - self.end[1]);
        let margin = squared * (SLACK * SLACK);
        let ends_stay =
            ((start_side * start_side).simd_gt(margin) & (end_side * end_side).simd_gt(margin)).to_bitmask() as u16;
        let straddles = (start_side * end_side).simd_lt(f32x16::splat(party.simd, 0.0)).to_bitmask() as u16;
        (same | ends_stay & !straddles, opposite & ends_stay & straddles)
    }

    fn screen_in(&mut self, screens: &mut Vec<Screen>) -> u32 {
        let Divider { line, is_gate, .. } = self.divider;
        *self.screen.get_or_insert_with(|| {
            screens.push(Screen {
                start: [fixed(line.start.x), fixed(line.start.y)],
                along: narrow(line.vector()).into(),
                is_gate,
            });
            screens.len() as u32 - 1
        })
    }
}
