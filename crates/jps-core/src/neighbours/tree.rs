//! Finding blocks by place and subroom.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask32x8, u32x8};
use jps_geometry::Bounds;

/// The children of a node.
const FAN: usize = 8;

/// The box and the range of subrooms that some blocks lie in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub bounds: Bounds,
    pub subrooms: (u32, u32),
}

impl Extent {
    pub const EMPTY: Self = Self { bounds: Bounds::EMPTY, subrooms: (u32::MAX, 0) };

    #[inline]
    pub fn of(bounds: Bounds, subroom: u32) -> Self {
        Self { bounds, subrooms: (subroom, subroom) }
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        let subrooms = (self.subrooms.0.min(other.subrooms.0), self.subrooms.1.max(other.subrooms.1));
        Self { bounds: self.bounds.union(&other.bounds), subrooms }
    }
}

/// The extents of a node's children, field by field, so that all are tested at once.
#[derive(Clone, Copy, Debug)]
struct Node {
    min: [[f64; FAN]; 2],
    max: [[f64; FAN]; 2],
    subrooms: [[u32; FAN]; 2],
}

impl Node {
    const EMPTY: Self = Self {
        min: [[f64::INFINITY; FAN]; 2],
        max: [[f64::NEG_INFINITY; FAN]; 2],
        subrooms: [[u32::MAX; FAN], [0; FAN]],
    };

    fn get(&self, child: usize) -> Extent {
        let bounds =
            Bounds { min: self.min.map(|axis| axis[child]).into(), max: self.max.map(|axis| axis[child]).into() };
        Extent { bounds, subrooms: self.subrooms.map(|end| end[child]).into() }
    }

    fn widen(&mut self, child: usize, extent: &Extent) {
        let Extent { bounds, subrooms } = self.get(child).union(extent);
        for axis in 0..2 {
            self.min[axis][child] = bounds.min[axis];
            self.max[axis][child] = bounds.max[axis];
        }
        (self.subrooms[0][child], self.subrooms[1][child]) = subrooms;
    }

    /// A bit for each child that meets `bounds`, and one of these ranges of subrooms.
    #[inline(always)]
    fn meeting<S: Simd>(&self, simd: S, Bounds { min, max }: &Bounds, subrooms: &[(u32, u32)]) -> u64 {
        let mut in_subrooms = 0;
        for &(first, last) in subrooms {
            let (from, to) = (u32x8::simd_from(simd, self.subrooms[0]), u32x8::simd_from(simd, self.subrooms[1]));
            in_subrooms |= (from.simd_le(last) & to.simd_ge(first)).to_bitmask();
        }
        let mut children = in_subrooms;
        for axis in 0..2 {
            let (from, to) = (f64x8::simd_from(simd, self.min[axis]), f64x8::simd_from(simd, self.max[axis]));
            children &= (from.simd_le(max[axis]) & to.simd_ge(min[axis])).to_bitmask();
        }
        children
    }
}

/// A tree over the blocks in their order, which sorting has made a spatial one.
#[derive(Clone, Debug, Default)]
pub(super) struct BlockTree {
    /// From the parents of the blocks up to the root. The children of node `i` start at `FAN·i` in the level before.
    levels: Vec<Vec<Node>>,
    capacity: usize,
}

impl BlockTree {
    /// Starts anew with blocks of these extents.
    pub fn refit(&mut self, blocks: &[Extent]) {
        self.capacity = blocks.len().next_power_of_two();
        self.levels.resize_with(self.capacity.ilog2().div_ceil(FAN.ilog2()).max(1) as usize, Vec::new);
        let mut count = self.capacity;
        let mut extents = blocks.to_vec();
        for level in &mut self.levels {
            count = count.div_ceil(FAN);
            level.clear();
            level.resize(count, Node::EMPTY);
            for (child, extent) in extents.iter().enumerate() {
                level[child / FAN].widen(child % FAN, extent);
            }
            let union = |children: &[Extent]| children.iter().fold(Extent::EMPTY, |all, own| all.union(own));
            extents = extents.chunks(FAN).map(union).collect();
        }
    }

    /// How many blocks it has leaves for.
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn widen(&mut self, mut child: usize, extent: &Extent) {
        for level in &mut self.levels {
            level[child / FAN].widen(child % FAN, extent);
            child /= FAN;
        }
    }

    /// The blocks, in order, that meet `bounds` and one of these ranges of subrooms. `found` is working memory.
    #[inline(always)]
    pub fn find<'a, S: Simd>(
        &self,
        simd: S,
        bounds: &Bounds,
        subrooms: &[(u32, u32)],
        found: &'a mut Vec<u32>,
    ) -> &'a [u32] {
        if self.levels.is_empty() {
            return &[];
        }
        found.clear();
        found.push(0);
        let numbers = u32x8::simd_from(simd, [0, 1, 2, 3, 4, 5, 6, 7]);
        let mut parents = 0..1;
        for level in self.levels.iter().rev() {
            for parent in parents.clone() {
                let node = found[parent];
                let meeting = level[node as usize].meeting(simd, bounds, subrooms);
                let end = found.len() + meeting.count_ones() as usize;
                let children = (numbers + node * FAN as u32).compress(mask32x8::from_bitmask(simd, meeting));
                found.extend_from_slice(children.as_slice());
                found.truncate(end);
            }
            parents = parents.end..found.len();
        }
        &found[parents]
    }
}
