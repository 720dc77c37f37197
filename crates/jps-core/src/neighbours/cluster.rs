//! The people of a block whose lists are built together, and whether a wall or a door can come between them and others.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};
use jps_geometry::{Bounds, Point, SubroomIndex, Vector};

use super::homes::{Homes, SLACK};
use super::lists::SightLine;
use super::views::Divider;
use crate::crowd::{Block, lanes, to_f32};
use crate::simd::{FIXED_UNIT, fixed};

/// People of a block who are farther apart than this, in metres, are looked after separately.
const CLUSTER_RADIUS: f64 = 10.0;

/// The people of a block who share a subroom, with their homes as offsets from `origin`.
pub(super) struct Cluster<S: Simd> {
    pub simd: S,
    pub lanes: u16,
    pub subroom: SubroomIndex,
    pub origin: Point,
    pub bounds: Bounds,
    pub x: f32x16<S>,
    pub y: f32x16<S>,
}

/// A divider, prepared for one cluster.
pub(super) struct DividerTest {
    start: [f32; 2],
    end: [f32; 2],
    along: [f32; 2],
    length: f32,
    /// The lanes that are sure to stay on its left, and on its right.
    sides: [u16; 2],
    /// Those that are sure to stay before its start, and behind its end.
    beyond: [u16; 2],
    pub divider: Divider,
    /// Its place among the block's sight lines, once an entry needs it.
    sight_line: Option<u32>,
}

#[inline(always)]
fn offsets<S: Simd>(simd: S, homes: &[i32; 16], origin: f64) -> f32x16<S> {
    (i32x16::from_slice(simd, homes) - fixed(origin)).to_float::<f32x16<S>>() * FIXED_UNIT
}

impl<S: Simd> Cluster<S> {
    /// The first of the lanes that are `left`, with those near them.
    #[inline(always)]
    pub fn gather(simd: S, homes: &Homes, block: &Block, left: u16) -> Self {
        let first = left.trailing_zeros() as usize;
        let origin = block.position(first);
        let subroom = homes.subroom[first];
        let (x, y) = (offsets(simd, &homes.x, origin.x), offsets(simd, &homes.y, origin.y));
        let mut members = 0;
        let mut bounds = Bounds::EMPTY;
        let home_x = x.to_array();
        let home_y = y.to_array();
        for lane in lanes(left) {
            if homes.subroom[lane] == subroom && (block.position(lane) - origin).amax() < CLUSTER_RADIUS {
                members |= 1 << lane;
                bounds = bounds.with(origin + Vector::new(home_x[lane].into(), home_y[lane].into()));
            }
        }
        Self { simd, lanes: members, subroom: SubroomIndex(subroom), origin, bounds, x, y }
    }

    #[inline(always)]
    pub fn local(&self, point: Point) -> [f32; 2] {
        to_f32(point - self.origin).into()
    }
}

impl DividerTest {
    #[inline(always)]
    pub fn new<S: Simd>(cluster: &Cluster<S>, divider: &Divider) -> Self {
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

    /// The lanes whose `line` to the person at `home` is sure to miss the divider, and those whose is sure to cross it.
    #[inline(always)]
    pub fn outcome<S: Simd>(
        &self,
        cluster: &Cluster<S>,
        lanes: u16,
        home: [f32; 2],
        line: [f32x16<S>; 2],
        squared: f32x16<S>,
    ) -> (u16, u16) {
        let (x, y) = (home[0] - self.start[0], home[1] - self.start[1]);
        let side = y * self.along[0] - x * self.along[1];
        let foot = x * self.along[0] + y * self.along[1];
        let stays = (side.abs() > SLACK) | (self.divider.holds[1] & (SLACK < foot) & (foot < self.length - SLACK));
        let [same, opposite] =
            if stays { [self.sides[usize::from(side < 0.0)], self.sides[usize::from(side >= 0.0)]] } else { [0; 2] };
        let clear = same
            | if foot < -SLACK { self.beyond[0] } else { 0 }
            | if foot > self.length + SLACK { self.beyond[1] } else { 0 };
        if lanes & !clear == 0 {
            return (clear, 0);
        }
        let start_side = line[1] * x - line[0] * y;
        let end_side = line[1] * (home[0] - self.end[0]) - line[0] * (home[1] - self.end[1]);
        let margin = squared * (SLACK * SLACK);
        let ends_stay =
            ((start_side * start_side).simd_gt(margin) & (end_side * end_side).simd_gt(margin)).to_bitmask() as u16;
        let straddles = (start_side * end_side).simd_lt(f32x16::splat(cluster.simd, 0.0)).to_bitmask() as u16;
        (clear | ends_stay & !straddles, opposite & ends_stay & straddles)
    }

    /// Gates come first, then the walls that most of the cluster is abreast of.
    pub fn rank(&self) -> (bool, u32) {
        (!self.divider.is_gate, (self.beyond[0] | self.beyond[1]).count_ones())
    }

    pub fn place_in(&mut self, sight_lines: &mut Vec<SightLine>) -> u32 {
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
