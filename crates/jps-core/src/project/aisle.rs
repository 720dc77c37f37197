//! The search for a way between bodies that are parked on a floor.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use jps_geometry::{Bounds, Field, Paths, Point, Subroom, Vector};

use super::footprint::left_of;

/// The search goes over a lattice of this spacing, in metres. So it finds each gap that is this much wider than a body.
pub(super) const SPACING: f64 = 0.05;
const STEPS: [[i32; 2]; 8] = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [1, -1], [-1, 1], [-1, -1]];
/// The way that is left counts so many times. That finds a good way, and much sooner than the best.
const HASTE: f64 = 2.0;

pub(crate) struct AisleSearch<'a> {
    pub subroom: &'a Subroom,
    /// The ways to the target on the empty floor.
    pub paths: &'a Paths,
    pub field: &'a Field,
    /// How far a way may lead away from the target, in metres. That keeps a search in a hall short.
    pub setback: f64,
}

struct Node {
    cell: [i32; 2],
    before: Option<usize>,
    cost: f64,
    /// To the target, on the empty floor.
    rest: f64,
}

/// The distance to the nearest wall, or `limit` if that is less. Doors do not count.
pub(crate) fn wall_distance(subroom: &Subroom, point: Point, limit: f64) -> f64 {
    let mut nearest = limit;
    subroom.edges_within(&Bounds::at(point).grown(limit), |edge| {
        if edge.door.is_none() {
            nearest = nearest.min(edge.line.distance(point));
        }
    });
    nearest
}

/// A unit vector along the longest wall.
pub(super) fn main_axis(subroom: &Subroom) -> Vector {
    let longest = subroom.walls().max_by(|a, b| a.length().total_cmp(&b.length()));
    longest.and_then(|wall| wall.vector().try_normalize(1e-9)).unwrap_or(Vector::x())
}

impl AisleSearch<'_> {
    /// The points of a way from one of the `starts` to the target. `toll` tells what a metre costs at a point on top of
    /// its length, or that nobody gets there.
    pub fn way(&self, starts: &[Point], toll: impl Fn(Point) -> Option<f64>) -> Option<Vec<Point>> {
        let origin = *starts.first()?;
        let along = main_axis(self.subroom) * SPACING;
        let across = left_of(along);
        let point_of = |[x, y]: [i32; 2]| origin + along * f64::from(x) + across * f64::from(y);
        let rest_from = |point: Point| Some(self.paths.way(self.subroom, self.field, point)?.length);

        let mut nodes = Vec::new();
        let mut open = BinaryHeap::new();
        // The toll and the rest of each cell that has been looked at. It is `None` once there is no need to go there.
        let mut cells = HashMap::<[i32; 2], Option<[f64; 2]>>::default();
        for start in starts {
            let cell = [along, across].map(|step| (step.dot(&(start - origin)) / step.norm_squared()).round() as i32);
            if let Some(rest) = rest_from(point_of(cell)) {
                open.push(Reverse(((HASTE * rest).to_bits(), nodes.len())));
                nodes.push(Node { cell, before: None, cost: 0.0, rest });
            }
        }
        let mut least_rest = f64::INFINITY;
        while let Some(Reverse((_, index))) = open.pop() {
            let Node { cell, cost, rest, .. } = nodes[index];
            least_rest = least_rest.min(rest);
            if matches!(cells.insert(cell, None), Some(None)) || rest > least_rest + self.setback {
                continue;
            }
            if rest < 1.5 * SPACING {
                let back = std::iter::successors(Some(index), |&index| nodes[index].before);
                let mut way: Vec<Point> = back.map(|index| point_of(nodes[index].cell)).collect();
                way.reverse();
                return Some(way);
            }
            for [x, y] in STEPS {
                let next = [cell[0] + x, cell[1] + y];
                let look = || Some([toll(point_of(next))?, rest_from(point_of(next))?]);
                if let Some([toll, rest]) = *cells.entry(next).or_insert_with(look) {
                    let cost = cost + SPACING * f64::from(x * x + y * y).sqrt() * (1.0 + toll);
                    open.push(Reverse(((cost + HASTE * rest).to_bits(), nodes.len())));
                    nodes.push(Node { cell: next, before: Some(index), cost, rest });
                }
            }
        }
        None
    }
}
