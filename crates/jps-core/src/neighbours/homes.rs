//! Finding people by place.

use fearless_simd::{Level, dispatch};
use jps_geometry::{Bounds, Point, SubroomIndex, Vector};
use rayon::prelude::*;

use super::tree::{BlockTree, Extent};
use crate::crowd::{Block, Crowd, Location, Slot, lanes};
use crate::periodic::Periodic;
use crate::simd::{LANES, fixed};

/// How far anybody may stray from their home before all lists are made anew, in metres.
pub(crate) const SLACK: f32 = 0.3;
/// The subroom of an empty lane.
pub(super) const NOBODY: u32 = u32::MAX;

/// The homes of a block's people, in [`fixed`] coordinates, and the subrooms that they are in now.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Homes {
    pub x: [i32; LANES],
    pub y: [i32; LANES],
    pub(super) subroom: [u32; LANES],
}

impl Homes {
    const EMPTY: Self = Self { x: [0; LANES], y: [0; LANES], subroom: [NOBODY; LANES] };

    /// Only those who are new to their lane are asked for their subroom, which saves a look at most of the block.
    fn renew(&mut self, block: &Block, has_moved_people: bool) {
        for (lane, subroom) in self.subroom.iter_mut().enumerate() {
            if block.present >> lane & 1 == 0 {
                *subroom = NOBODY;
            } else if has_moved_people || *subroom == NOBODY {
                *subroom = block.people[lane].subroom.0;
            }
        }
        self.x = block.walkers.x.map(fixed);
        self.y = block.walkers.y.map(fixed);
    }
}

/// Everybody's home, by block, and a tree over the blocks.
#[derive(Clone, Debug, Default)]
pub(crate) struct HomeIndex {
    pub homes: Vec<Homes>,
    pub(super) tree: BlockTree,
    periodic: Periodic,
}

impl HomeIndex {
    pub(super) fn new(periodic: Periodic) -> Self {
        Self { periodic, ..Self::default() }
    }

    /// Makes everybody's place their home.
    pub(super) fn renew(&mut self, crowd: &mut Crowd, was_sorted: bool) {
        self.resize(crowd);
        let settle = |(block, homes): (&mut Block, &mut Homes)| {
            homes.renew(block, was_sorted);
            let of_lane = |lane| Extent::of(Bounds::at(block.position(lane)), homes.subroom[lane]);
            lanes(block.present).fold(Extent::EMPTY, |extent, lane| extent.union(&of_lane(lane)))
        };
        let extents: Vec<Extent> = crowd.par_blocks().zip(&mut self.homes).map(settle).collect();
        self.tree.refit(&extents);
    }

    pub(super) fn resize(&mut self, crowd: &Crowd) {
        self.homes.resize(crowd.blocks.len(), Homes::EMPTY);
    }

    /// The subroom of somebody who is there, from less memory than their [`Person`](crate::crowd::Person) takes.
    #[inline]
    pub fn subroom(&self, slot: Slot) -> SubroomIndex {
        SubroomIndex(self.homes[slot.block()].subroom[slot.lane()])
    }

    pub(super) fn set_home(&mut self, slot: Slot, Location { subroom, point }: Location) {
        let homes = &mut self.homes[slot.block()];
        homes.x[slot.lane()] = fixed(point.x);
        homes.y[slot.lane()] = fixed(point.y);
        homes.subroom[slot.lane()] = subroom.0;
        self.tree.widen(slot.block(), &Extent::of(Bounds::at(point), subroom.0));
    }

    /// Somebody is in another subroom, or has gone round a periodic corridor, which takes their home along by `shift`.
    pub(super) fn follow(&mut self, slot: Slot, Location { subroom, point }: Location, shift: f64) {
        let homes = &mut self.homes[slot.block()];
        homes.subroom[slot.lane()] = subroom.0;
        homes.x[slot.lane()] = homes.x[slot.lane()].wrapping_add(fixed(shift));
        let bounds = if shift == 0.0 { Bounds::EMPTY } else { Bounds::at(point).grown(SLACK.into()) };
        self.tree.widen(slot.block(), &Extent::of(bounds, subroom.0));
    }

    pub(super) fn remove(&mut self, slot: Slot) {
        self.homes[slot.block()].subroom[slot.lane()] = NOBODY;
    }

    /// Visits the blocks of any storey with a home in `bounds`, each with the shift that brings it there in a periodic
    /// corridor.
    pub(super) fn around(&self, bounds: Bounds, mut visit: impl FnMut(usize, f64)) {
        for shift in [0.0].into_iter().chain(self.periodic.shifts()) {
            let back = Vector::new(shift, 0.0);
            let bounds = Bounds { min: bounds.min - back, max: bounds.max - back };
            for &block in self.blocks(&bounds, &[(0, u32::MAX)], &mut Vec::new()) {
                visit(block as usize, shift);
            }
        }
    }

    fn blocks<'a>(&self, bounds: &Bounds, subrooms: &[(u32, u32)], memory: &'a mut Vec<u32>) -> &'a [u32] {
        /// Room for the nodes on the way to a few blocks.
        const USUAL: usize = 64;
        memory.reserve(USUAL);
        dispatch!(Level::new(), simd => self.tree.find(simd, bounds, subrooms, memory))
    }

    /// Visits everybody within `radius` of `point` in plan, on any storey, with the vector that leads to them.
    pub fn within(&self, crowd: &Crowd, point: Point, radius: f64, mut visit: impl FnMut(Slot, Vector)) {
        self.around(Bounds::at(point).grown(radius + f64::from(SLACK)), |index, shift| {
            let block = &crowd.blocks[index];
            visit_block((index, block), block.present, Point::new(point.x - shift, point.y), radius, &mut visit);
        });
    }

    /// The same for those in some ranges of `subrooms`, but not across the seam of a periodic corridor.
    pub(super) fn within_subrooms(
        &self,
        crowd: &Crowd,
        subrooms: &[(u32, u32)],
        (point, radius): (Point, f64),
        mut visit: impl FnMut(Slot, Vector),
    ) {
        let bounds = Bounds::at(point).grown(radius + f64::from(SLACK));
        for index in self.blocks(&bounds, subrooms, &mut Vec::new()).iter().map(|&index| index as usize) {
            let mut wanted = 0;
            for &(first, last) in subrooms {
                for (lane, &own) in self.homes[index].subroom.iter().enumerate() {
                    wanted |= u16::from(own.wrapping_sub(first) <= last - first) << lane;
                }
            }
            if wanted != 0 {
                let block = &crowd.blocks[index];
                visit_block((index, block), wanted & block.present, point, radius, &mut visit);
            }
        }
    }
}

#[inline]
fn visit_block(
    (index, block): (usize, &Block),
    wanted: u16,
    point: Point,
    radius: f64,
    visit: &mut impl FnMut(Slot, Vector),
) {
    let offset = |lane: usize| Vector::new(block.walkers.x[lane] - point.x, block.walkers.y[lane] - point.y);
    let mut near = 0;
    for lane in 0..LANES {
        near |= u16::from(offset(lane).norm_squared() <= radius * radius) << lane;
    }
    for lane in lanes(near & wanted) {
        visit(Slot::new(index, lane), offset(lane));
    }
}
