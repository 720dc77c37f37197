//! One connected, plane piece of floor.

use crate::index::BoxIndex;
use crate::polygon::is_east_of;
use crate::{Bounds, DoorIndex, Point, Polygon, RoomId, Segment, Vector};

/// A subroom's id in the file. It is unique only within its room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SubroomId(pub i64);

/// A subroom's place in [`Building::subrooms`](crate::Building::subrooms).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SubroomIndex(pub u32);

/// The floor z = a·x + b·y + c.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Plane {
    /// The rise per metre along x.
    pub a: f64,
    /// The rise per metre along y.
    pub b: f64,
    /// The height at the origin.
    pub c: f64,
}

impl Plane {
    /// The height at `point`.
    #[inline]
    pub fn height(&self, point: Point) -> f64 {
        self.a * point.x + self.b * point.y + self.c
    }

    /// The rise per metre in the steepest direction.
    pub fn slope(&self) -> f64 {
        Vector::new(self.a, self.b).norm()
    }
}

/// A piece of a subroom's border.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// Where it is. A door has the subroom to its left.
    pub line: Segment,
    /// The door, or `None` for a wall or a side of an obstacle.
    pub door: Option<DoorIndex>,
}

/// One connected, plane piece of floor, with its walls and doors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subroom {
    /// The room that it is part of.
    pub room: RoomId,
    /// Its id within the room.
    pub id: SubroomId,
    /// Its caption, which is often empty.
    pub caption: String,
    /// Its class, such as `stair`, `escalator` or `floor`.
    pub class: String,
    /// The height of its floor.
    pub plane: Plane,
    /// The points that mark a stair's or escalator's upper and lower end.
    pub up_and_down: Option<(Point, Point)>,
    /// An escalator's own speed in m/s.
    pub speed: f64,
    /// Its place in [`Building::storeys`](crate::Building::storeys).
    pub storey: usize,
    pub(crate) shape: Shape,
}

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    outline: Polygon,
    obstacles: Vec<Polygon>,
    floor: Vec<Polygon>,
    floor_sides: (Vec<Segment>, BoxIndex),
    bounds: Bounds,
    /// The doors come first.
    edges: Vec<Edge>,
    door_count: usize,
    /// The sides of obstacles come after so many edges.
    border_count: usize,
    index: BoxIndex,
    is_convex: bool,
}

impl Shape {
    /// `border` holds the outline's walls and doors, and any thin walls inside it.
    pub(crate) fn new(outline: Polygon, obstacles: Vec<Polygon>, border: Vec<Edge>) -> Self {
        let mut edges = border;
        edges.sort_by_key(|edge| edge.door.is_none());
        let border_count = edges.len();
        edges.extend(obstacles.iter().flat_map(Polygon::sides).map(|line| Edge { line, door: None }));
        let floor = floor(&outline, &obstacles);
        let sides: Vec<Segment> = floor.iter().flat_map(Polygon::sides).collect();
        let ring = &outline.outline;
        let turns_left = |i: usize| {
            let side = Segment::new(ring[i], ring[(i + 1) % ring.len()]);
            side.side(ring[(i + 2) % ring.len()]) >= -1e-6 * side.length()
        };
        let length = |lines: &mut dyn Iterator<Item = Segment>| lines.map(|line| line.length()).sum::<f64>();
        let has_inner_walls =
            length(&mut edges.iter().map(|edge| edge.line)) > length(&mut crate::polygon::sides(ring)) + 1e-4;
        let index = BoxIndex::new(sides.iter().map(Segment::bounds));
        Self {
            is_convex: !has_inner_walls && (0..ring.len()).all(turns_left),
            bounds: outline.bounds(),
            door_count: edges.partition_point(|edge| edge.door.is_some()),
            border_count,
            index: BoxIndex::new(edges.iter().map(|edge| edge.line.bounds())),
            floor_sides: (sides, index),
            outline,
            obstacles,
            floor,
            edges,
        }
    }
}

/// Obstacles that stand free become holes as they are, since polygon algebra would round their corners.
fn floor(outline: &Polygon, obstacles: &[Polygon]) -> Vec<Polygon> {
    let boxes: Vec<Bounds> = obstacles.iter().map(|obstacle| obstacle.bounds().grown(1e-6)).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    let stands_free = |i: usize| {
        let mut alone = true;
        index.within(&boxes[i], |other| alone &= other == i);
        alone
            && outline.contains(obstacles[i].outline[0])
            && outline.sides().all(|side| side.inside(&boxes[i]).is_none())
    };
    if !(0..obstacles.len()).all(stands_free) {
        return outline.without(obstacles);
    }
    let mut floor = outline.clone();
    floor.holes.extend(obstacles.iter().map(|obstacle| obstacle.outline.iter().rev().copied().collect()));
    vec![floor]
}

impl Subroom {
    /// The area within its walls and doors, obstacles included.
    pub fn outline(&self) -> &Polygon {
        &self.shape.outline
    }

    /// Its obstacles, which may cross its walls or each other.
    pub fn obstacles(&self) -> &[Polygon] {
        &self.shape.obstacles
    }

    /// The walkable area: the outline without the obstacles, which may cut it in pieces.
    pub fn floor(&self) -> &[Polygon] {
        &self.shape.floor
    }

    /// The walkable area in m².
    pub fn area(&self) -> f64 {
        self.floor().iter().map(Polygon::area).sum()
    }

    /// The box around it.
    pub fn bounds(&self) -> Bounds {
        self.shape.bounds
    }

    /// The heights of its lowest and its highest corner.
    pub fn heights(&self) -> (f64, f64) {
        let heights = self.outline().outline.iter().map(|&corner| self.plane.height(corner));
        heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), z| (low.min(z), high.max(z)))
    }

    /// Whether each of its points can be seen from every other.
    pub fn is_convex(&self) -> bool {
        self.shape.is_convex
    }

    /// Its doors, walls and sides of obstacles.
    pub fn edges(&self) -> &[Edge] {
        &self.shape.edges
    }

    /// Its doors and walls, without the sides of obstacles.
    pub(crate) fn border(&self) -> &[Edge] {
        &self.edges()[..self.shape.border_count]
    }

    /// Its doors, each with the subroom to the left of its line.
    pub fn doors(&self) -> impl Iterator<Item = (DoorIndex, Segment)> {
        self.edges()[..self.shape.door_count].iter().filter_map(|edge| Some((edge.door?, edge.line)))
    }

    /// Its walls and sides of obstacles.
    pub fn walls(&self) -> impl Iterator<Item = Segment> {
        self.edges()[self.shape.door_count..].iter().map(|edge| edge.line)
    }

    /// Visits every edge whose box meets `bounds`.
    #[inline]
    pub fn edges_within<'a>(&'a self, bounds: &Bounds, mut visit: impl FnMut(&'a Edge)) {
        self.shape.index.within(bounds, |i| visit(&self.shape.edges[i]));
    }

    /// Visits every edge that `line` crosses, with the share of `line` at which it does.
    pub fn edges_crossed<'a>(&'a self, line: &Segment, mut visit: impl FnMut(f64, &'a Edge)) {
        self.shape.index.any_along(line, |i| {
            let edge = &self.shape.edges[i];
            line.crossing(&edge.line).into_iter().for_each(|share| visit(share, edge));
            false
        });
    }

    /// Whether `line` crosses no wall and no door.
    #[inline]
    pub fn is_clear(&self, line: &Segment) -> bool {
        !self.shape.index.any_along(line, |i| line.crossing(&self.shape.edges[i].line).is_some())
    }

    /// The distance from `point` to the nearest edge, or `limit` if that is less.
    pub fn clearance(&self, point: Point, limit: f64) -> f64 {
        let mut nearest = limit;
        self.edges_within(&Bounds::at(point).grown(limit), |edge| nearest = nearest.min(edge.line.distance(point)));
        nearest
    }

    /// Whether `point` is on the walkable area.
    pub fn contains(&self, point: Point) -> bool {
        let ((sides, index), mut inside) = (&self.shape.floor_sides, false);
        let ray = Bounds::at(point).with(Point::new(self.shape.bounds.max.x + 1.0, point.y));
        if self.shape.bounds.contains(point) {
            index.within(&ray, |i| inside ^= is_east_of(&sides[i], point));
        }
        inside
    }
}
