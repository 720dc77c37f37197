//! Making a block's lists. Every test is made on the homes, with room for all that can happen within [`SLACK`].

use std::ops::Range;

use fearless_simd::prelude::*;
use jps_geometry::{Bounds, Point, Vector};

use super::cluster::Cluster;
use super::entries::{Entries, vectors};
use super::homes::{HomeIndex, NOBODY, SLACK};
use super::lists::{Lists, Mitre, Reach, Wall};
use super::sight::Sight;
use super::tree::Extent;
use super::views::{self, Divider, View};
use crate::crowd::{Block, Slot, lanes, to_f32};
use crate::scene::{OVERLAP, Scene, WallPiece};
use crate::simd::{FIXED_UNIT, Floats, Ints, LANES, NUMBERS, Xy, fixed, load_ints};

/// Bodies grow as people speed up, so lists reach a little farther than is needed now.
const SPARE_REACH: f32 = 0.1;

/// A piece of a curve counts as a wall of at least this length, in metres.
const CURVE_LENGTH: f64 = 1.0;

/// Working memory, which is kept from block to block.
#[derive(Default)]
pub(crate) struct ListBuilder {
    views: Vec<View>,
    dividers: Vec<Divider>,
    sight: Sight,
    walls: Vec<WallPiece>,
    subrooms: Vec<(u32, u32)>,
    blocks: Vec<u32>,
    entries: Entries,
}

impl ListBuilder {
    /// It is the same for all models, so it is compiled apart from their steps.
    #[inline(never)]
    pub fn build<S: Simd>(
        &mut self,
        simd: S,
        scene: &Scene,
        index: &HomeIndex,
        block: (usize, &Block),
        reach: Reach,
        lists: &mut Lists,
    ) {
        simd.vectorize(
            #[inline(always)]
            || self.fill(simd, scene, index, block, reach, lists),
        );
    }

    #[inline(always)]
    fn fill<S: Simd>(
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
        let mut blocks = std::mem::take(&mut self.blocks);
        let mut left = block.present;
        let range = reach.people + 2.0 * SLACK;
        while left != 0 {
            let cluster = Cluster::gather(simd, &index.homes[number], block, left);
            left &= !cluster.lanes;
            self.list_walls(scene, &cluster, reach.walls + SLACK, lists);
            views::find(scene, cluster.subroom, &cluster.bounds, range.into(), &mut self.views);
            self.subrooms.clear();
            self.subrooms.extend(self.views.iter().map(|view| (view.subroom.0, view.subroom.0)));
            let near = index.tree.find(simd, &self.views[0].area, &self.subrooms, &mut blocks);
            for view in 0..self.views.len() {
                let View { subroom, area, .. } = self.views[view];
                let found = self.find_candidates(index, near, &cluster, Extent::of(area, subroom.0), 0.0);
                if self.find_lanes(&cluster, found.clone(), range, number) {
                    views::dividers(scene, &self.views, view, &mut self.dividers);
                    self.sight.hide(&cluster, &self.dividers, &mut self.entries, found, lists);
                }
            }
            for shift in scene.periodic().shifts() {
                self.list_across(index, &cluster, range, shift, &mut blocks, lists);
            }
        }
        self.blocks = blocks;
        self.entries.pack(simd, lists, Slot::new(number, 0));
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

    /// Makes an entry for those of the `blocks` whose home, moved by `shift`, is in `wanted`. Returns these entries.
    #[inline(always)]
    fn find_candidates<S: Simd>(
        &mut self,
        index: &HomeIndex,
        blocks: &[u32],
        cluster: &Cluster<S>,
        wanted: Extent,
        shift: f64,
    ) -> Range<usize> {
        let simd = cluster.simd;
        let min = cluster.local(wanted.bounds.min);
        let max = cluster.local(wanted.bounds.max);
        let origin = cluster.origin - Vector::new(shift, 0.0);
        let before = self.entries.count;
        for &block in blocks {
            let homes = &index.homes[block as usize];
            for first in (0..LANES).step_by(Floats::<S>::LEN) {
                let x = (load_ints(simd, &homes.x, first) - fixed(origin.x)).to_float::<Floats<S>>() * FIXED_UNIT;
                let y = (load_ints(simd, &homes.y, first) - fixed(origin.y)).to_float::<Floats<S>>() * FIXED_UNIT;
                let subroom = S::u32s::from_slice(simd, &homes.subroom[first..first + Floats::<S>::LEN]);
                let is_inside = x.simd_ge(min[0]) & x.simd_le(max[0]) & y.simd_ge(min[1]) & y.simd_le(max[1]);
                let is_wanted = is_inside & subroom.simd_ge(wanted.subrooms.0) & subroom.simd_le(wanted.subrooms.1);
                self.entries.append(simd, Slot::new(block as usize, first), Xy { x, y }, is_wanted);
            }
        }
        before..self.entries.count
    }

    /// Gives each of these entries the cluster's lanes within `range`, and tells whether any has one. The people of
    /// `own_block` do not get their own.
    #[inline(always)]
    fn find_lanes<S: Simd>(&mut self, cluster: &Cluster<S>, found: Range<usize>, range: f32, own_block: usize) -> bool {
        let simd = cluster.simd;
        let length = Floats::<S>::LEN;
        let (own_x, own_y) = (cluster.x.to_array(), cluster.y.to_array());
        let mut any = false;
        for first in vectors::<S>(found.clone()) {
            let home_x = Floats::<S>::from_slice(simd, &self.entries.x[first..][..length]);
            let home_y = Floats::<S>::from_slice(simd, &self.entries.y[first..][..length]);
            let own_lane =
                Ints::<S>::from_slice(simd, &self.entries.slots[first..][..length]) - (own_block * LANES) as i32;
            let mut near = Ints::<S>::splat(simd, 0);
            for lane in lanes(cluster.lanes) {
                let (x, y) = (home_x - own_x[lane], home_y - own_y[lane]);
                near = ((x * x + y * y).simd_lt(range * range) & own_lane.simd_ne(lane as i32))
                    .select(near | 1 << lane, near);
            }
            any |= (near.simd_ne(0) & load_ints(simd, &NUMBERS, 0).simd_lt((found.end - first) as i32)).any_true();
            near.store_slice(&mut self.entries.lanes[first..][..length]);
        }
        any
    }

    /// Across the seam of a periodic corridor, nothing hides anybody, and people see themselves.
    #[inline(always)]
    fn list_across<S: Simd>(
        &mut self,
        index: &HomeIndex,
        cluster: &Cluster<S>,
        range: f32,
        shift: f64,
        blocks: &mut Vec<u32>,
        lists: &mut Lists,
    ) {
        let wanted = Extent { bounds: cluster.bounds.grown(range.into()), subrooms: (0, NOBODY - 1) };
        let back = Vector::new(shift, 0.0);
        let bounds = Bounds { min: wanted.bounds.min - back, max: wanted.bounds.max - back };
        let near = index.tree.find(cluster.simd, &bounds, &[wanted.subrooms], blocks);
        let found = self.find_candidates(index, near, cluster, wanted, shift);
        self.find_lanes(cluster, found.clone(), range, index.homes.len());
        let seen = found.filter(|&entry| self.entries.lanes[entry] != 0);
        lists.shifts.extend(seen.map(|entry| (entry as u32, fixed(shift))));
    }
}
