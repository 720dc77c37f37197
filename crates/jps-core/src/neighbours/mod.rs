//! Who and what acts on whom: Verlet lists, one per block.
//!
//! A block's list names everybody whom any of its people may see before somebody has strayed [`SLACK`] from their home,
//! the place where they were when the lists were made. The kernel holds the block in a vector and runs through the list.
//! For a pair that a wall's end may come between, the list also names that wall, and it is tested at every step.

mod build;
mod entries;
mod lists;
mod sight;
mod tree;
mod views;

use jps_geometry::{Bounds, Point, SubroomIndex, Vector};
use rayon::prelude::*;

pub(crate) use build::Builder;
pub(crate) use lists::{Lists, Reach, Wall};
pub(crate) use sight::{Note, Onlookers, Sight, Surroundings};
use tree::{BlockTree, Extent};

use crate::crowd::{Block, Crowd, LANES, Slot, lanes};
use crate::simd::fixed;

/// How far anybody may stray from their home before all lists are made anew, in metres.
pub(crate) const SLACK: f32 = 0.3;
/// Blocks loosen as people mix, so the crowd is sorted at every so many renewals.
const RENEWALS_PER_SORT: u32 = 6;
const NOBODY: u32 = u32::MAX;

/// The homes of a block's people, in [`fixed`] coordinates, and the subrooms that they are in now.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Homes {
    pub x: [i32; LANES],
    pub y: [i32; LANES],
    subroom: [u32; LANES],
}

/// Where everybody was when the lists were made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    pub homes: Vec<Homes>,
    tree: BlockTree,
    /// The length of a periodic corridor.
    period: Option<f64>,
}

#[derive(Debug, Default)]
pub(crate) struct Neighbours {
    pub grid: Grid,
    pub lists: Vec<Lists>,
    renewals: u32,
}

impl Neighbours {
    pub fn new(periodic: Option<(f64, f64)>) -> Self {
        let grid = Grid { period: periodic.map(|(from, to)| to - from), ..Grid::default() };
        Self { grid, ..Self::default() }
    }

    /// Makes everybody's place their home and voids all lists. Tells whether the crowd was sorted, which changes slots.
    pub fn renew(&mut self, crowd: &mut Crowd) -> bool {
        let sorts = self.renewals.is_multiple_of(RENEWALS_PER_SORT);
        self.renewals = self.renewals.wrapping_add(1);
        if sorts {
            crowd.sort();
        }
        self.grid.homes.resize(crowd.blocks.len(), Homes::NOBODY);
        let (blocks, own) = (crowd.par_blocks(), &mut self.grid.homes);
        self.grid.tree.refit(own.len(), |extents| {
            blocks.zip(own).zip(extents).for_each(|((block, own), leaf)| {
                *own = homes(block);
                *leaf = extent(block, own);
            });
        });
        self.lists.resize_with(crowd.blocks.len(), Lists::default);
        self.lists.iter_mut().for_each(Lists::void);
        sorts
    }

    /// Somebody has entered another subroom, or has gone round a periodic corridor by `shift`.
    pub fn moved(&mut self, slot: Slot, position: Point, subroom: SubroomIndex, shift: f64) {
        let (homes, lane) = (&mut self.grid.homes[slot.block()], slot.lane());
        (homes.subroom[lane], homes.x[lane]) = (subroom.0, homes.x[lane].wrapping_add(fixed(shift)));
        let bounds = Bounds::at(position).grown(if shift == 0.0 { f64::NEG_INFINITY } else { SLACK.into() });
        self.grid.tree.widen(slot.block(), &Extent { bounds, subrooms: (subroom.0, subroom.0) });
        let reach = f64::from(self.lists[slot.block()].reach().people);
        self.lists[slot.block()].void();
        // Reaches differ between blocks, but by far less than this.
        for (block, _) in self.grid.around(&Bounds::at(position).grown(2.0 * reach + 1.0)) {
            if self.lists[block].names(slot) {
                self.lists[block].void();
            }
        }
    }

    /// Makes room for newcomers without a renewal, unless that is needed. Tells whether it could.
    pub fn admit(&mut self, crowd: &Crowd, slots: Vec<Slot>) -> bool {
        if crowd.blocks.len() > self.grid.tree.capacity() {
            return false;
        }
        self.grid.homes.resize(crowd.blocks.len(), Homes::NOBODY);
        self.lists.resize_with(crowd.blocks.len(), Lists::default);
        let range = self.longest_range();
        for slot in slots {
            let (position, subroom) = (crowd.position(slot), crowd.person(slot).subroom.0);
            let (homes, lane) = (&mut self.grid.homes[slot.block()], slot.lane());
            (homes.x[lane], homes.y[lane], homes.subroom[lane]) = (fixed(position.x), fixed(position.y), subroom);
            self.grid.tree.widen(slot.block(), &Extent { bounds: Bounds::at(position), subrooms: (subroom, subroom) });
            self.void_around(&Bounds::at(position).grown(range));
        }
        true
    }

    pub fn left(&mut self, slot: Slot) {
        self.grid.homes[slot.block()].subroom[slot.lane()] = NOBODY;
    }

    /// A door in `bounds` has opened or closed.
    pub fn door_changed(&mut self, bounds: &Bounds) {
        self.void_around(&bounds.grown(self.longest_range()));
    }

    /// How far from a home any list looks.
    fn longest_range(&self) -> f64 {
        let reach = self.lists.iter().map(|lists| lists.reach().people.max(lists.reach().walls)).fold(0.0, f32::max);
        f64::from(reach + 2.0 * SLACK)
    }

    fn void_around(&mut self, bounds: &Bounds) {
        self.grid.around(bounds).for_each(|(block, _)| self.lists[block].void());
    }
}

impl Homes {
    const NOBODY: Self = Self { x: [0; LANES], y: [0; LANES], subroom: [NOBODY; LANES] };
}

fn homes(block: &Block) -> Homes {
    let subroom =
        std::array::from_fn(|lane| if block.present >> lane & 1 == 1 { block.people[lane].subroom.0 } else { NOBODY });
    Homes { x: block.walkers.x.map(fixed), y: block.walkers.y.map(fixed), subroom }
}

fn extent(block: &Block, homes: &Homes) -> Extent {
    let of_lane = |lane| Extent {
        bounds: Bounds::at(block.position(lane)),
        subrooms: (homes.subroom[lane], homes.subroom[lane]),
    };
    lanes(block.present).fold(Extent::EMPTY, |extent, lane| extent.union(&of_lane(lane)))
}

impl Grid {
    /// The blocks of any storey with a home in `bounds`, each with the shift that brings it there in a periodic corridor.
    fn around(&self, bounds: &Bounds) -> impl Iterator<Item = (usize, f64)> {
        let shifts = [0.0].into_iter().chain(self.period.into_iter().flat_map(|period| [-period, period]));
        let bounds = *bounds;
        shifts.flat_map(move |shift| {
            let back = Vector::new(shift, 0.0);
            let bounds = Bounds { min: bounds.min - back, max: bounds.max - back };
            self.tree.blocks(Extent { bounds, subrooms: (0, u32::MAX) }).map(move |block| (block, shift))
        })
    }

    /// Visits everybody within `radius` of `point` in plan, on any storey, with the vector that leads to them.
    pub fn within(&self, crowd: &Crowd, point: Point, radius: f64, mut visit: impl FnMut(Slot, Vector)) {
        for (index, shift) in self.around(&Bounds::at(point).grown(radius + f64::from(SLACK))) {
            let (block, x) = (&crowd.blocks[index], point.x - shift);
            let offset = |lane: usize| Vector::new(block.walkers.x[lane] - x, block.walkers.y[lane] - point.y);
            let near = (0..LANES)
                .fold(0, |near, lane| near | u16::from(offset(lane).norm_squared() <= radius * radius) << lane);
            lanes(near & block.present).for_each(|lane| visit(Slot::new(index, lane), offset(lane)));
        }
    }
}
