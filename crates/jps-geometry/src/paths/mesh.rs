//! A subroom cut into triangles, none of which crosses a wall, a door or a barrier.

use std::f64::consts::{PI, TAU};

use spade::handles::{DirectedEdgeHandle, FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, PositionInTriangulation, Triangulation};

use crate::graph::PlaneGraph;
use crate::{Bounds, Point, Segment, Subroom, Vector};

/// A wall that bends by less than this, in radians, is straight.
const STRAIGHT: f64 = 1e-3;
/// The search for a point starts from a grid with about so many vertices in each cell.
const VERTICES_PER_CELL: f64 = 4.0;
const NO_PIVOT: u32 = u32::MAX;

/// A side of the triangle to its left. It also stands for that triangle, and for its corner at the side's start.
pub(super) type Side<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<()>, ()>;
pub(super) type SideId = FixedDirectedEdgeHandle;

/// A vertex with half a turn of floor or more around it, so that a path can bend there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pivot {
    /// Along the wall from which the floor begins, counter-clockwise.
    pub first: SideId,
    pub arms: [Vector; 2],
    /// The angle of the floor between the arms.
    angle: f64,
}

impl Pivot {
    pub fn juts(&self) -> bool {
        self.angle > PI + STRAIGHT
    }

    /// Tells whether a triangle of its fan may be hidden from something in the direction `back`.
    pub fn shadow_test(&self, back: Vector) -> impl Fn(Side<'_>) -> bool + use<> {
        let Self { first, arms, angle } = *self;
        let from = angle_between(arms[0], back);
        // Along a wall, rounding leaves the side in doubt.
        let is_sure = self.juts() && back.norm() > STRAIGHT && from > STRAIGHT && from < angle - STRAIGHT;
        let [before, after] = [from - PI + STRAIGHT, from + PI - STRAIGHT];
        move |triangle| {
            if !is_sure {
                return true;
            }
            let start = || if triangle.fix() == first { 0.0 } else { angle_between(arms[0], line(triangle).vector()) };
            let end = || angle_between(arms[0], line(triangle.ccw()).vector());
            before > 0.0 && start() < before || after < angle && end() > after
        }
    }
}

/// Its points are offsets from `origin`, which keeps survey coordinates precise.
#[derive(Clone, Debug)]
pub(super) struct Mesh {
    pub origin: Point,
    triangles: ConstrainedDelaunayTriangulation<Point2<f64>>,
    /// Those that jut come first.
    pub pivots: Vec<Pivot>,
    /// By side, the pivot at its start.
    pivot_at: Vec<u32>,
    /// By triangle, a number that it shares with those from which no line parts it.
    parts: Vec<u32>,
    size: Vector,
    /// For each cell of a square grid over the mesh, a vertex in or near it.
    hints: Vec<FixedVertexHandle>,
}

/// Counter-clockwise, above 0 and up to a full turn.
fn angle_between(from: Vector, to: Vector) -> f64 {
    let angle = libm::atan2(from.perp(&to), from.dot(&to));
    if angle <= 0.0 { angle + TAU } else { angle }
}

pub(super) fn line(side: Side<'_>) -> Segment {
    let [start, end] = side.positions().map(|point| Point::new(point.x, point.y));
    Segment::new(start, end)
}

pub(super) fn sides(side: Side<'_>) -> [Side<'_>; 3] {
    [side, side.next(), side.prev()]
}

/// The sides that leave the start of `first`, counter-clockwise until the next wall.
pub(super) fn fan(first: Side<'_>) -> impl Iterator<Item = Side<'_>> {
    std::iter::successors(Some(first), |side| Some(side.ccw()).filter(|next| !next.is_constraint_edge()))
}

impl Mesh {
    /// `None` if the lines cross each other too often for a floor plan.
    pub fn new(subroom: &Subroom, lines: &[Segment]) -> Option<Self> {
        // A frame round everything puts a triangle on both sides of each line.
        let frame = Bounds::around(lines.iter().flat_map(|line| [line.start, line.end])).grown(1.0);
        let (origin, size) = (frame.min, frame.size());
        let local = |line: &Segment| Segment::new(line.start - origin.coords, line.end - origin.coords);
        let graph = PlaneGraph::exact(&lines.iter().map(local).collect::<Vec<_>>()).ok()?;
        let mut points: Vec<Point2<f64>> = graph.points.iter().map(|point| Point2::new(point.x, point.y)).collect();
        points.extend([(0.0, 0.0), (size.x, 0.0), (size.x, size.y), (0.0, size.y)].map(Point2::from));
        let walls = graph.edges.iter().map(|edge| edge.ends.map(|end| end as usize)).collect();
        let mut crossing = Vec::new();
        let mut triangles =
            ConstrainedDelaunayTriangulation::try_bulk_load_cdt(points, walls, |wall| crossing.push(wall)).ok()?;
        // Rounding can leave lines that still cross.
        for [from, to] in crossing.into_iter().map(|wall| wall.map(FixedVertexHandle::from_index)) {
            triangles.add_constraint_and_split(from, to, |point| point);
        }
        let (pivots, pivot_at, parts, hints) = Default::default();
        let mut mesh = Self { origin, triangles, pivots, pivot_at, parts, size, hints };
        mesh.find_hints();
        mesh.find_pivots(subroom);
        Some(mesh)
    }

    pub fn side(&self, id: SideId) -> Side<'_> {
        self.triangles.directed_edge(id)
    }

    pub fn all_triangles(&self) -> impl Iterator<Item = Side<'_>> {
        self.triangles.inner_faces().map(|face| face.adjacent_edge())
    }

    pub fn edge_count(&self) -> usize {
        self.triangles.num_undirected_edges()
    }

    /// The pivot at the start of a side, for the floor to its left.
    pub fn pivot_at(&self, side: Side<'_>) -> Option<usize> {
        let pivot = self.pivot_at[side.index()];
        (pivot != NO_PIVOT).then_some(pivot as usize)
    }

    pub fn part(&self, triangle: Side<'_>) -> usize {
        self.parts[triangle.face().index()] as usize
    }

    /// A side of the triangle that holds `point`.
    pub fn locate(&self, point: Point) -> Option<Side<'_>> {
        if !(Bounds { min: Point::origin(), max: self.size.into() }).contains(point) {
            return None;
        }
        let place = spade::mitigate_underflow(Point2::new(point.x, point.y));
        let side = match self.triangles.locate_with_hint(place, self.hints[self.cell(point)]) {
            PositionInTriangulation::OnFace(face) => self.triangles.face(face).adjacent_edge(),
            PositionInTriangulation::OnEdge(side) => self.side(side),
            PositionInTriangulation::OnVertex(vertex) => self.triangles.vertex(vertex).out_edge()?,
            PositionInTriangulation::OutsideOfConvexHull(_) | PositionInTriangulation::NoTriangulation => return None,
        };
        Some(side).filter(|side| !side.is_outer_edge())
    }

    fn cell(&self, point: Point) -> usize {
        let count = self.hints.len().isqrt();
        let place = |axis: usize| ((point[axis] / self.size[axis] * count as f64) as usize).min(count - 1);
        place(1) * count + place(0)
    }

    fn find_hints(&mut self) {
        let count = (self.triangles.num_vertices() as f64 / VERTICES_PER_CELL).sqrt().ceil() as usize;
        let mut last = FixedVertexHandle::from_index(0);
        self.hints = vec![last; count * count];
        let mut found = vec![None; count * count];
        for vertex in self.triangles.vertices() {
            found[self.cell(Point::new(vertex.position().x, vertex.position().y))] = Some(vertex.fix());
        }
        for (hint, found) in self.hints.iter_mut().zip(found) {
            last = found.unwrap_or(last);
            *hint = last;
        }
    }

    fn find_pivots(&mut self, subroom: &Subroom) {
        let samples = self.find_parts();
        let mut is_floor = vec![None; samples.len()];
        let mut pivots = Vec::new();
        for first in self.triangles.directed_edges().filter(|side| side.is_constraint_edge()) {
            let last = fan(first).last().unwrap_or(first).ccw();
            let arms = [first, last].map(|side| line(side).vector());
            let angle = angle_between(arms[0], arms[1]);
            let part = self.part(first);
            if angle > PI - STRAIGHT && *is_floor[part].get_or_insert_with(|| subroom.contains(samples[part])) {
                pivots.push(Pivot { first: first.fix(), arms, angle });
            }
        }
        pivots.sort_by_key(|pivot| !pivot.juts());
        let mut pivot_at = vec![NO_PIVOT; self.triangles.num_directed_edges()];
        for (number, pivot) in (0..).zip(&pivots) {
            for side in fan(self.side(pivot.first)) {
                pivot_at[side.index()] = number;
            }
        }
        (self.pivots, self.pivot_at) = (pivots, pivot_at);
    }

    /// Numbers the parts, and returns a point of the plan in the largest triangle of each.
    fn find_parts(&mut self) -> Vec<Point> {
        let mut parts = vec![u32::MAX; self.triangles.num_all_faces()];
        let mut samples = Vec::new();
        let mut open = Vec::new();
        for face in self.triangles.inner_faces() {
            let mut largest = None;
            open.push(face.adjacent_edge());
            while let Some(triangle) = open.pop() {
                if parts[triangle.face().index()] != u32::MAX {
                    continue;
                }
                parts[triangle.face().index()] = samples.len() as u32;
                let area = line(triangle).side(line(triangle.next()).end);
                if largest.is_none_or(|(most, _)| area > most) {
                    largest = Some((area, triangle));
                }
                let beyond = sides(triangle).map(|side| side.rev());
                open.extend(beyond.into_iter().filter(|side| !side.is_constraint_edge() && !side.is_outer_edge()));
            }
            samples.extend(largest.map(|(_, triangle)| centre(triangle) + self.origin.coords));
        }
        self.parts = parts;
        samples
    }
}

pub(super) fn centre(triangle: Side<'_>) -> Point {
    Point::from(sides(triangle).map(|side| line(side).start.coords).iter().sum::<Vector>() / 3.0)
}
