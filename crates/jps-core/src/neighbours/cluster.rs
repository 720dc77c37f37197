//! The people of a block whose lists are built together.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8, i32x16, mask32x16, u32x16};
use jps_geometry::{Bounds, Point, SubroomIndex, Vector};

use super::homes::Homes;
use super::lists::HALF;
use crate::crowd::{Block, to_f32};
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
        let mut members = u64::from(left) & u32x16::from_slice(simd, &homes.subroom).simd_eq(subroom).to_bitmask();
        for (places, origin) in [(&block.walkers.x, origin.x), (&block.walkers.y, origin.y)] {
            for first in [0, HALF] {
                let offsets = f64x8::from_slice(simd, &places[first..first + HALF]) - origin;
                members &= !(offsets.abs().simd_ge(CLUSTER_RADIUS).to_bitmask() << first);
            }
        }
        let is_member = mask32x16::from_bitmask(simd, members);
        let far = f32x16::splat(simd, f32::INFINITY);
        let min =
            Vector::new(is_member.select(x, far).reduce_min().into(), is_member.select(y, far).reduce_min().into());
        let max =
            Vector::new(is_member.select(x, -far).reduce_max().into(), is_member.select(y, -far).reduce_max().into());
        let bounds = Bounds { min: origin + min, max: origin + max };
        Self { simd, lanes: members as u16, subroom: SubroomIndex(subroom), origin, bounds, x, y }
    }

    #[inline(always)]
    pub fn local(&self, point: Point) -> [f32; 2] {
        to_f32(point - self.origin).into()
    }
}
