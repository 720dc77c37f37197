//! Whether a wall or a door can come between the people of a cluster and others, while all stay within [`SLACK`].

use std::ops::Range;

use fearless_simd::prelude::*;

use super::cluster::Cluster;
use super::entries::{Entries, vectors};
use super::homes::SLACK;
use super::lists::{Lists, SightCheck, SightLine};
use super::views::Divider;
use crate::crowd::to_f32;
use crate::simd::{Floats, Ints, LANES, NUMBERS, fixed, load_ints};

/// Working memory, which is kept from block to block.
#[derive(Default)]
pub(super) struct Sight {
    tests: Vec<DividerTest>,
    /// The entries that one divider may be in the way of. For each, the lanes for which it may, and above those the
    /// lanes that stay on its other side.
    near: [Vec<i32>; 2],
    /// Their sight line is the number of a test.
    checks: Vec<SightCheck>,
}

/// A divider, prepared for one cluster.
struct DividerTest {
    start: [f32; 2],
    end: [f32; 2],
    along: [f32; 2],
    length: f32,
    /// The lanes that are sure to stay on its left, and on its right.
    sides: [u16; 2],
    /// Those that are sure to stay before its start, and behind its end.
    beyond: [u16; 2],
    divider: Divider,
    /// Its place among the block's sight lines, once an entry needs it.
    sight_line: Option<u32>,
}

impl Sight {
    /// Takes those lanes from the last entries, which are `found`, that a divider is sure to hide them from. Lists a check
    /// where it may.
    #[inline(always)]
    pub fn hide<S: Simd>(
        &mut self,
        cluster: &Cluster<S>,
        dividers: &[Divider],
        entries: &mut Entries,
        found: Range<usize>,
        lists: &mut Lists,
    ) {
        if dividers.is_empty() {
            return;
        }
        self.tests.clear();
        for divider in dividers {
            self.tests.push(DividerTest::new(cluster, divider));
        }
        // A long wall next to the cluster hides most, and a hidden candidate needs no further test.
        self.tests.sort_by_key(DividerTest::rank);
        for field in self.near.iter_mut().filter(|field| field.len() < found.len() + LANES) {
            field.resize(found.len() + LANES, 0);
        }
        let mut checks = 0;
        for (test, sight_line) in self.tests.iter().zip(0..) {
            let count = test.list_near(cluster.simd, entries, found.clone(), &mut self.near);
            if self.checks.len() < checks + count {
                self.checks.resize(checks + count, SightCheck::default());
            }
            for (&entry, &lanes) in self.near[0][..count].iter().zip(&self.near[1]) {
                let at = entry as usize;
                let (hidden, unsure) = test.outcome(cluster, [entries.x[at], entries.y[at]], lanes);
                entries.lanes[at] &= !hidden;
                self.checks[checks] = SightCheck { entry: entry as u32, sight_line, lanes: unsure };
                checks += usize::from(unsure != 0);
            }
        }
        for check in &self.checks[..checks] {
            let lanes = check.lanes & entries.lanes[check.entry as usize];
            if lanes != 0 {
                let sight_line = self.tests[check.sight_line as usize].place_in(&mut lists.sight_lines);
                lists.checks.push(SightCheck { entry: check.entry, sight_line, lanes });
            }
        }
    }
}

impl DividerTest {
    #[inline(always)]
    fn new<S: Simd>(cluster: &Cluster<S>, divider: &Divider) -> Self {
        let start = cluster.local(divider.line.start);
        let end = cluster.local(divider.line.end);

        let along: [f32; 2] = to_f32(divider.line.vector() / divider.line.length()).into();
        let length = divider.line.length() as f32;
        let (x, y) = (cluster.x - start[0], cluster.y - start[1]);
        let side = y * along[0] - x * along[1];
        let foot = x * along[0] + y * along[1];
        // Nobody passes through a wall of their own subroom, so those abreast of it stay on their side however near.
        let is_held = (foot.simd_gt(SLACK) & foot.simd_lt(length - SLACK)).to_bitmask() * u64::from(divider.holds[0]);
        let stays = is_held | side.abs().simd_gt(SLACK).to_bitmask();
        let sides = [(side.simd_gt(0.0).to_bitmask() & stays) as u16, (side.simd_lt(0.0).to_bitmask() & stays) as u16];
        let beyond = [foot.simd_lt(-SLACK).to_bitmask() as u16, foot.simd_gt(length + SLACK).to_bitmask() as u16];
        Self { start, end, along, length, sides, beyond, divider: *divider, sight_line: None }
    }

    /// Fills [`Sight::near`], and returns its length. The vectors run along the entries here.
    #[inline(always)]
    fn list_near<S: Simd>(
        &self,
        simd: S,
        entries: &mut Entries,
        found: Range<usize>,
        [near, near_lanes]: &mut [Vec<i32>; 2],
    ) -> usize {
        let length = Floats::<S>::LEN;
        let none = Ints::<S>::splat(simd, 0);
        let (left, right) = (none + i32::from(self.sides[0]), none + i32::from(self.sides[1]));
        let (before, behind) = (none + i32::from(self.beyond[0]), none + i32::from(self.beyond[1]));
        let held_to = if self.divider.holds[1] { self.length - SLACK } else { 0.0 };
        let mut count = 0;
        for first in vectors::<S>(found.clone()) {
            let x = Floats::<S>::from_slice(simd, &entries.x[first..][..length]) - self.start[0];
            let y = Floats::<S>::from_slice(simd, &entries.y[first..][..length]) - self.start[1];
            let side = y * self.along[0] - x * self.along[1];
            let foot = x * self.along[0] + y * self.along[1];
            let stays = side.abs().simd_gt(SLACK) | foot.simd_gt(SLACK) & foot.simd_lt(held_to);
            let same = stays.select(side.simd_lt(0.0).select(right, left), none);
            let opposite = stays.select(side.simd_lt(0.0).select(left, right), none);
            let past = foot.simd_lt(-SLACK).select(before, foot.simd_gt(self.length + SLACK).select(behind, none));

            let lanes = &mut entries.lanes[first..][..length];
            let open = Ints::<S>::from_slice(simd, lanes) & !(same | past);
            if self.divider.is_gate {
                open.store_slice(lanes);
            }
            let numbers = load_ints(simd, &NUMBERS, 0) + first as i32;
            let is_near = open.simd_ne(0) & numbers.simd_lt(found.end as i32);
            numbers.compress(is_near).store_slice(&mut near[count..][..length]);
            (open | opposite << LANES as u32).compress(is_near).store_slice(&mut near_lanes[count..][..length]);
            count += is_near.to_bitmask().count_ones() as usize;
        }
        count
    }

    /// Of the `lanes` that [`Sight::near`] has for the person at `home`: those that are sure not to see them, and those
    /// that may or may not.
    #[inline(always)]
    fn outcome<S: Simd>(&self, cluster: &Cluster<S>, home: [f32; 2], lanes: i32) -> (i32, i32) {
        let (open, opposite) = (lanes & 0xffff, lanes >> LANES);
        let (x, y) = (-cluster.x + home[0], -cluster.y + home[1]);
        let start_side = y * (home[0] - self.start[0]) - x * (home[1] - self.start[1]);
        let end_side = y * (home[0] - self.end[0]) - x * (home[1] - self.end[1]);
        let margin = (x * x + y * y) * (SLACK * SLACK);
        let ends_stay = (start_side * start_side).simd_gt(margin) & (end_side * end_side).simd_gt(margin);
        let ends_stay = open & ends_stay.to_bitmask() as i32;
        let straddles = (start_side * end_side).simd_lt(0.0).to_bitmask() as i32;
        let (misses, crosses) = (ends_stay & !straddles, ends_stay & straddles & opposite);
        (if self.divider.is_gate { misses } else { crosses }, open & !(misses | crosses))
    }

    /// Gates come first, then the walls that most of the cluster is abreast of.
    fn rank(&self) -> (bool, u32) {
        (!self.divider.is_gate, (self.beyond[0] | self.beyond[1]).count_ones())
    }

    fn place_in(&mut self, sight_lines: &mut Vec<SightLine>) -> u32 {
        let Divider { line, is_gate, .. } = self.divider;
        *self.sight_line.get_or_insert_with(|| {
            sight_lines.push(SightLine {
                start: [fixed(line.start.x), fixed(line.start.y)],
                along: to_f32(line.vector()).into(),
                is_gate,
            });
            sight_lines.len() as u32 - 1
        })
    }
}
