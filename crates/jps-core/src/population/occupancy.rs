//! Who has been placed in a subroom so far.

use std::collections::HashSet;

use jps_geometry::{Bounds, Point, SubroomIndex};

use crate::random::{Purpose, Stream};
use crate::scene::Scene;
use crate::simd::{prefetch, prefetch_line};

/// A part of the floor that is cut off from all doors gets no people, if it is a smaller share than this.
const POCKET_SHARE: f64 = 0.1;
/// That share is found from so many points on the floor, among at most so many in its box.
const SAMPLES: usize = 100;
const MAX_DRAWS: usize = 2000;
/// The side of a cell in metres, unless that would make more than so many.
const MIN_CELL: f64 = 0.6;
const MAX_CELLS: f64 = 4e6;
const NONE: u32 = u32::MAX;

struct Placed {
    position: Point,
    radius: f32,
    /// The one before in the same cell.
    previous: u32,
}

/// A grid of cells, each with a chain of people.
pub(super) struct Occupancy {
    subroom: SubroomIndex,
    origin: Point,
    cell: f64,
    size: [usize; 2],
    last_in_cell: Vec<u32>,
    people: Vec<Placed>,
    pub largest_radius: f64,
    /// The parts of the floor that have a door, if the others are only pockets.
    parts_with_doors: Option<HashSet<usize>>,
}

impl Occupancy {
    pub fn new(scene: &Scene, subroom: SubroomIndex) -> Self {
        let shape = &scene.building()[subroom];
        let bounds = shape.bounds();
        let cell = (bounds.size().product() / MAX_CELLS).sqrt().max(MIN_CELL);
        let size = [0, 1].map(|axis| (bounds.size()[axis] / cell) as usize + 1);
        Self {
            subroom,
            origin: bounds.min,
            cell,
            size,
            last_in_cell: vec![NONE; size[0] * size[1]],
            people: Vec::new(),
            largest_radius: 0.0,
            parts_with_doors: if shape.is_convex() { None } else { parts_with_doors(scene, subroom) },
        }
    }

    pub fn is_pocket(&self, scene: &Scene, point: Point) -> bool {
        self.parts_with_doors.as_ref().is_some_and(|parts| is_cut_off(scene, self.subroom, parts, point))
    }

    fn cell_of(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| (((point[axis] - self.origin[axis]) / self.cell) as usize).min(self.size[axis] - 1))
    }

    pub fn add(&mut self, position: Point, radius: f64) {
        let [x, y] = self.cell_of(position);
        let previous = std::mem::replace(&mut self.last_in_cell[y * self.size[0] + x], self.people.len() as u32);
        self.people.push(Placed { position, radius: radius as f32, previous });
        self.largest_radius = self.largest_radius.max(radius);
    }

    /// Row by row.
    fn cells_within(&self, point: Point, reach: f64) -> impl Iterator<Item = &[u32]> {
        let near = Bounds::at(point).grown(reach);
        let (from, to) = (self.cell_of(near.min), self.cell_of(near.max));
        (from[1]..=to[1]).map(move |y| &self.last_in_cell[y * self.size[0]..][from[0]..=to[0]])
    }

    /// Starts to bring into the cache the cells around a point that comes `later`, and the people around one that comes
    /// `sooner`.
    pub fn prefetch(&self, sooner: Point, later: Point) {
        self.cells_within(later, 2.0 * self.largest_radius).for_each(prefetch);
        for &last in self.cells_within(sooner, 2.0 * self.largest_radius).flatten() {
            prefetch_line(self.people.as_ptr().wrapping_add(if last == NONE { 0 } else { last as usize }));
        }
    }

    /// Whether everybody is at least the `spacing` away that their radius calls for.
    pub fn is_free(&self, point: Point, spacing: impl Fn(f64) -> f64) -> bool {
        let chain = |&last: &u32| {
            std::iter::successors(self.people.get(last as usize), |other| self.people.get(other.previous as usize))
        };
        let cells = self.cells_within(point, spacing(self.largest_radius)).flatten();
        cells.flat_map(chain).all(|other| (other.position - point).norm() >= spacing(other.radius.into()))
    }
}

fn is_cut_off(scene: &Scene, subroom: SubroomIndex, parts_with_doors: &HashSet<usize>, point: Point) -> bool {
    scene.usual_ways().paths(&scene.project, subroom).part(point).is_none_or(|part| !parts_with_doors.contains(&part))
}

/// `None` unless they are most of the floor.
fn parts_with_doors(scene: &Scene, subroom: SubroomIndex) -> Option<HashSet<usize>> {
    let shape = &scene.building()[subroom];
    let beside = |(door, _)| scene.usual_ways().parts_beside(&scene.project, subroom, door);
    let parts = shape.doors().flat_map(beside).collect();
    let mut random = Stream::new(0, Purpose::Placement, [0, 1]);
    let points = std::iter::repeat_with(|| random.point_in(&shape.bounds())).take(MAX_DRAWS);
    let samples: Vec<Point> = points.filter(|&point| shape.contains(point)).take(SAMPLES).collect();
    let cut_off = samples.iter().filter(|&&point| is_cut_off(scene, subroom, &parts, point)).count();
    ((cut_off as f64) < POCKET_SHARE * samples.len() as f64).then_some(parts)
}
