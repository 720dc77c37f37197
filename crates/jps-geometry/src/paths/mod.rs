//! Shortest walking paths inside one subroom, on the visibility graph of its corners.

mod corners;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use corners::Corner;

use crate::dijkstra::Dijkstra;
use crate::index::BoxIndex;
use crate::{Point, Segment, Subroom};

/// Paths avoid gaps that are narrower than this, in metres.
pub const MIN_GAP: f64 = 0.4;
/// Paths that differ by less than this, in metres, are equally long.
const SAME_LENGTH: f64 = 1e-6;

/// The corners of one subroom and the straight ways between them. Its methods take that same subroom.
#[derive(Clone, Debug)]
pub struct Paths {
    corners: Vec<Corner>,
    links: Vec<Vec<(u32, f32)>>,
    barriers: Vec<Segment>,
    barrier_index: BoxIndex,
}

/// The shortest paths from every corner to one line.
#[derive(Clone, Debug)]
pub struct Field {
    target: Segment,
    /// Per corner, the way on from there.
    ways: Vec<Option<Way>>,
}

/// The start of a shortest path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Way {
    /// The length of the whole path.
    pub length: f64,
    /// The end of its first straight leg.
    pub next: Point,
    /// The corner there, in [`Paths::corners`], or `None` if the leg ends at the target.
    pub corner: Option<usize>,
}

impl Field {
    /// The way on from a corner, if there is one.
    pub fn from_corner(&self, corner: usize) -> Option<Way> {
        self.ways[corner]
    }
}

impl Paths {
    /// Finds the corners, and which of them see each other.
    pub fn new(subroom: &Subroom) -> Self {
        let (corners, barriers) = if subroom.is_convex() { Default::default() } else { corners::find(subroom) };
        let barrier_index = BoxIndex::new(barriers.iter().map(Segment::bounds));
        let mut paths = Self { links: Vec::new(), corners, barriers, barrier_index };
        let mut links = vec![Vec::new(); paths.corners.len()];
        for (i, a) in paths.corners.iter().enumerate() {
            for (j, b) in paths.corners.iter().enumerate().take(i) {
                let (direction, line) = (b.point - a.point, Segment::new(a.waypoint(), b.waypoint()));
                if a.is_touched_by(direction) && b.is_touched_by(direction) && paths.is_free(subroom, &line) {
                    links[i].push((j as u32, line.length() as f32));
                    links[j].push((i as u32, line.length() as f32));
                }
            }
        }
        paths.links = links;
        paths
    }

    /// The corners that paths bend round.
    pub fn corners(&self) -> &[Corner] {
        &self.corners
    }

    /// Whether one can walk along `line`: it meets no wall, no door and no gap under [`MIN_GAP`].
    #[inline]
    pub fn is_free(&self, subroom: &Subroom, line: &Segment) -> bool {
        subroom.is_clear(line) && !self.barrier_index.any_along(line, |i| line.crossing(&self.barriers[i]).is_some())
    }

    /// The paths to `target`, which must lie on the floor, not on a door line. It may be a single point.
    pub fn field(&self, subroom: &Subroom, target: Segment) -> Field {
        let straight = |corner: &Corner| straight_way(corner.waypoint(), &target, |line| self.is_free(subroom, line));
        let mut ways: Vec<Option<Way>> = self.corners.iter().map(straight).collect();
        let mut search = Dijkstra::new(ways.len()).with_tolerance(SAME_LENGTH);
        for (corner, way) in ways.iter().enumerate() {
            if let Some(way) = way {
                search.offer(corner, way.length);
            }
        }
        while let Some((corner, rest)) = search.settle() {
            for &(other, leg) in &self.links[corner] {
                let length = rest + f64::from(leg);
                if search.offer(other as usize, length) {
                    let next = self.corners[corner].waypoint();
                    ways[other as usize] = Some(Way { length, next, corner: Some(corner) });
                }
            }
        }
        Field { target, ways }
    }

    /// The shortest path from `from` to the field's target, if there is one.
    pub fn way(&self, subroom: &Subroom, field: &Field, from: Point) -> Option<Way> {
        self.search(field, from, |line| self.is_free(subroom, line))
    }

    /// Like [`Paths::way`], but the first leg may pass a narrow gap: the way out for someone who is in one.
    pub fn way_out_of_gap(&self, subroom: &Subroom, field: &Field, from: Point) -> Option<Way> {
        self.search(field, from, |line| subroom.is_clear(line))
    }

    fn search(&self, field: &Field, from: Point, is_free: impl Fn(&Segment) -> bool) -> Option<Way> {
        let straight = straight_way(from, &field.target, &is_free);
        if straight.is_some_and(|way| way.next == field.target.nearest(from)) {
            return straight;
        }
        let limit = straight.map_or(f64::INFINITY, |way| way.length);
        let length_via = |i: usize| Some((self.corners[i].waypoint() - from).norm() + field.ways[i]?.length);
        let mut open: BinaryHeap<_> = (0..self.corners.len())
            .filter(|&i| self.corners[i].is_touched_by(self.corners[i].point - from))
            .filter_map(|i| Some(Reverse((length_via(i).filter(|&length| length < limit)?.to_bits(), i))))
            .collect();
        let ways = std::iter::from_fn(|| open.pop()).map(|Reverse((bits, i))| Way {
            length: f64::from_bits(bits),
            next: self.corners[i].waypoint(),
            corner: Some(i),
        });
        { ways }.find(|way| is_free(&Segment::new(from, way.next))).or(straight)
    }
}

/// A straight way to the target's nearest point or, where that is hidden, to another of its points.
fn straight_way(from: Point, target: &Segment, is_free: impl Fn(&Segment) -> bool) -> Option<Way> {
    let way = |next: Point| Way { length: (next - from).norm(), next, corner: None };
    let nearest = target.nearest(from);
    if is_free(&Segment::new(from, nearest)) {
        return Some(way(nearest));
    }
    let others = [target.start, target.middle(), target.end].into_iter().filter(|&other| other != nearest);
    others.filter(|&other| is_free(&Segment::new(from, other))).map(way).min_by(|a, b| a.length.total_cmp(&b.length))
}
