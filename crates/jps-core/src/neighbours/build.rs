//! Making a block's lists. Every test is made on the homes, with room for all that can happen within [`SLACK`].

use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use jps_geometry::{Bounds, Point, Vector};

use super::cluster::{Cluster, DividerTest, offsets};
use super::entries::Entries;
use super::homes::{HomeIndex, NOBODY, SLACK};
use super::lists::{Lists, Mitre, Reach, SightCheck, Wall};
use super::tree::Extent;
use super::views::{self, Divider, View};
use crate::crowd::{Block, Slot, lanes, to_f32};
use crate::scene::{OVERLAP, Scene, WallPiece};
use crate::simd::fixed;

/// Bodies grow as people speed up, so lists reach a little farther than is needed now.
const SPARE_REACH: f32 = 0.1;

/// A piece of a curve counts as a wall of at least this length, in metres.
const CURVE_LENGTH: f64 = 1.0;

/// Working memory, which is kept from block to block.
#[derive(Default)]
pub(crate) struct ListBuilder {
    views: Vec<View>,
    dividers: Vec<Divider>,
    tests: Vec<DividerTest>,
    walls: Vec<WallPiece>,
    candidates: Vec<(Slot, [f32; 2])>,
    entries: Entries,
}

impl ListBuilder {
    #[inline(always)]
    pub fn build<S: Simd>(
        &mut self,
        simd: S,
        scene: &Scene,
        index: &HomeIndex,
        (number, block): (usize, &Block),
        reach: Reach,
        lists: &mut Lists,
    ) {
        let reach = Reach { people: reach.people + SPARE_REACH, walls: reach.walls + SPARE_REACH };
        lists.reach = reach;
        lists.is_valid = true;
        lists.shifts.clear();
        lists.checks.clear();
        lists.sight_lines.clear();
        lists.walls.clear();
        let mut left = block.present;
        let range = reach.people + 2.0 * SLACK;
        while left != 0 {
            let cluster = Cluster::gather(simd, &index.homes[number], number, block, left);
            left &= !cluster.lanes;
            self.list_walls(scene, &cluster, reach.walls + SLACK, lists);
            views::find(scene, cluster.subroom, &cluster.bounds, range.into(), &mut self.views);
            for view in 0..self.views.len() {
                let View { subroom, area, .. } = self.views[view];
                self.find_candidates(index, &cluster, Extent::of(area, subroom.0), 0.0);
                if !self.candidates.is_empty() {
                    views::dividers(scene, &self.views, view, &mut self.dividers);
                    self.list_people(&cluster, range, lists);
                }
            }
            for shift in scene.periodic().shifts() {
                self.list_across(index, &cluster, range, shift, lists);
            }
        }
        self.entries.pack(lists, Slot::new(number, 0));
    }

    #[inline(always)]
    fn list_walls<S: Simd>(&mut self, scene: &Scene, cluster: &Cluster<S>, range: f32, lists: &mut Lists) {
        let area = cluster.bounds.grown(range.into());
        self.walls.clear();
        scene.walls_within(cluster.subroom, &area, |piece| self.walls.push(*piece));
        for WallPiece { line, mitres, curves, .. } in &self.walls {
            let Some(part) = line.inside(&area) else { continue };
            let start = cluster.local(part.start);
            let along = to_f32(line.vector() / line.length());
            let x = cluster.x - start[0];
            let y = cluster.y - start[1];
            let length = part.length() as f32;
            let foot = (x * along.0 + y * along.1).max(0.0).min(length);
            let (x, y) = (x - foot * along.0, y - foot * along.1);
            let lanes = (x * x + y * y).simd_lt(range * range).to_bitmask() as u16 & cluster.lanes;
            if lanes != 0 {
                let start = [fixed(part.start.x), fixed(part.start.y)];
                let full_length =
                    if *curves == [false; 2] { line.length() } else { line.length().max(CURVE_LENGTH) } as f32;
                let mitre = |normal: Vector, end: Point| Mitre {
                    normal: to_f32(normal).into(),
                    limit: (normal.dot(&(part.start - end)) + OVERLAP) as f32,
                };
                let is_joined = *mitres != [Vector::zeros(); 2];
                let mitres = is_joined.then(|| [mitre(mitres[0], line.start), mitre(mitres[1], line.end)]);
                lists.walls.push(Wall {
                    start,
                    along: along.into(),
                    length,
                    full_length,
                    lanes,
                    mitres,
                    curves: *curves,
                });
            }
        }
    }

    /// Those whose home, moved by `shift`, is in `wanted`.
    #[inline(always)]
    fn find_candidates<S: Simd>(&mut self, index: &HomeIndex, cluster: &Cluster<S>, wanted: Extent, shift: f64) {
        let simd = cluster.simd;
        let back = Vector::new(shift, 0.0);
        let min = cluster.local(wanted.bounds.min);
        let max = cluster.local(wanted.bounds.max);
        let origin = cluster.origin - back;
        self.candidates.clear();
        let bounds = Bounds { min: wanted.bounds.min - back, max: wanted.bounds.max - back };
        for block in index.tree.blocks(Extent { bounds, ..wanted }) {
            let homes = &index.homes[block];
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
    fn list_people<S: Simd>(&mut self, cluster: &Cluster<S>, range: f32, lists: &mut Lists) {
        self.tests.clear();
        for divider in &self.dividers {
            self.tests.push(DividerTest::new(cluster, divider));
        }
        // A long wall next to the cluster hides most, and a hidden candidate needs no further test.
        self.tests.sort_by_key(DividerTest::rank);
        for &(slot, home) in &self.candidates {
            let (x, y) = (-cluster.x + home[0], -cluster.y + home[1]);
            let squared = x * x + y * y;
            let mut lanes = squared.simd_lt(range * range).to_bitmask() as u16 & cluster.others(slot);
            let first_check = lists.checks.len();
            for test in &mut self.tests {
                if lanes == 0 {
                    break;
                }
                let (misses, crosses) = test.outcome(cluster, lanes, home, [x, y], squared);
                let (hidden, seen) = if test.divider.is_gate { (misses, crosses) } else { (crosses, misses) };
                lanes &= !hidden;
                if lanes & !seen != 0 {
                    let entry = self.entries.next();
                    let sight_line = test.place_in(&mut lists.sight_lines);
                    lists.checks.push(SightCheck { entry, sight_line, lanes: (lanes & !seen).into() });
                }
            }
            if lanes == 0 {
                lists.checks.truncate(first_check);
            }
            self.entries.push(slot, lanes);
        }
    }

    /// Across the seam of a periodic corridor, nothing hides anybody.
    #[inline(always)]
    fn list_across<S: Simd>(
        &mut self,
        index: &HomeIndex,
        cluster: &Cluster<S>,
        range: f32,
        shift: f64,
        lists: &mut Lists,
    ) {
        let wanted = Extent { bounds: cluster.bounds.grown(range.into()), subrooms: (0, NOBODY - 1) };
        self.find_candidates(index, cluster, wanted, shift);
        for &(slot, home) in &self.candidates {
            let (x, y) = (cluster.x - home[0], cluster.y - home[1]);
            let lanes = (x * x + y * y).simd_lt(range * range).to_bitmask() as u16 & cluster.lanes;
            if lanes != 0 {
                lists.shifts.push((self.entries.next(), fixed(shift)));
                self.entries.push(slot, lanes);
            }
        }
    }
}
