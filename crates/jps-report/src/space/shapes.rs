//! The floor, and the areas and lines that are measured on it.

use geo::coordinate_position::{CoordPos, coord_pos_relative_to_ring};
use geo::{Coord, Intersects, LineString};
use jps_geometry::{Bounds, Building, Door, Point, Segment, Storey, Subroom, Vector};

use super::convex::{Convex, Corner, Edge, area_of, corners_of};
use super::grid::Grid;
use super::mesh::{Mesh, Part};

fn coord(point: Point) -> Coord {
    Coord { x: point.x, y: point.y }
}

fn closed(ring: &[Point]) -> LineString {
    ring.iter().chain(ring.first()).copied().map(coord).collect()
}

fn edges_of(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> + '_ {
    (0..ring.len()).map(|i| [ring[i], ring[(i + 1) % ring.len()]])
}

/// Where people can stand on one storey. Doors to the outside count as closed.
#[derive(Clone, Debug)]
pub struct Floor(Mesh);

impl Floor {
    /// The floor inside the rings, which may be wound either way. A ring inside another is an obstacle. Gives nothing
    /// if they enclose no area.
    pub fn new(rings: &[Vec<Point>]) -> Option<Self> {
        let borders: Vec<[Point; 2]> = rings.iter().flat_map(|ring| edges_of(ring)).collect();
        let rings: Vec<(Bounds, LineString)> =
            rings.iter().map(|ring| (Bounds::around(ring.iter().copied()), closed(ring))).collect();
        let inside = |point| {
            let near = rings.iter().filter(|(bounds, _)| bounds.contains(point));
            near.filter(|(_, ring)| coord_pos_relative_to_ring(coord(point), ring) == CoordPos::Inside).count() % 2 == 1
        };
        Mesh::new(&borders, inside).map(Self)
    }

    /// The floor of one of a building's storeys. The walls between its subrooms separate cells, and their doors do
    /// not. Gives nothing if no area is left.
    pub fn of_storey(building: &Building, storey: &Storey) -> Option<Self> {
        Self::of_subrooms(building, |subroom| subroom.storey == building[storey.subrooms[0]].storey)
    }

    pub(crate) fn of_subrooms(building: &Building, included: impl Fn(&Subroom) -> bool) -> Option<Self> {
        let subrooms: Vec<&Subroom> = building.subrooms().iter().filter(|subroom| included(subroom)).collect();
        let is_open = |door: &Door| {
            included(&building[door.inside]) && door.beyond.is_some_and(|beyond| included(&building[beyond]))
        };
        let closed = subrooms
            .iter()
            .flat_map(|subroom| subroom.edges())
            .filter(|edge| !edge.door.is_some_and(|door| is_open(&building[door])));
        let borders: Vec<[Point; 2]> = closed.map(|edge| [edge.line.start, edge.line.end]).collect();
        let boxes: Vec<Bounds> = subrooms.iter().map(|subroom| subroom.bounds()).collect();
        let inside = |point| {
            boxes.iter().zip(&subrooms).any(|(bounds, subroom)| bounds.contains(point) && subroom.contains(point))
        };
        Mesh::new(&borders, inside).map(Self)
    }

    /// The smallest rectangle round the floor.
    pub fn bounds(&self) -> Bounds {
        self.0.bounds
    }

    /// The walkable area, in m².
    pub fn area(&self) -> f64 {
        self.0.area
    }

    /// Whether someone at this point stands on the floor. Its boundary is outside.
    pub fn holds(&self, point: Point) -> bool {
        self.0.locate(point).is_some()
    }

    pub(crate) fn mesh(&self) -> &Mesh {
        &self.0
    }

    pub(crate) fn walls(&self) -> impl Iterator<Item = [Point; 2]> + '_ {
        let edges = self.0.parts.iter().flat_map(Part::edges);
        edges.filter(|(_, edge)| *edge == Edge::Border).map(|(line, _)| [line.start, line.end])
    }

    /// How much of each tile lies on the floor, in m².
    pub(crate) fn area_by_tile(&self, grid: &Grid) -> Vec<f64> {
        let mut areas = vec![0.0; grid.len()];
        let mut polygon = Convex::default();
        for part in &self.0.parts {
            let (rows, columns) = grid.tiles_under(&part.bounds);
            for row in rows {
                for column in columns.clone() {
                    let tile = grid.tile(row, column);
                    polygon.set(&corners_of(&tile).map(|at| Corner { at: at - tile.min, edge: Edge::Border }));
                    part.clip(&mut polygon, tile.min);
                    areas[row * grid.columns() + column] += area_of(polygon.corners());
                }
            }
        }
        areas
    }

    /// How much of a shape lies on the floor, in m².
    pub(crate) fn overlap(&self, shape: &Mesh) -> f64 {
        let origin = shape.bounds.min;
        let mut polygon = Convex::default();
        let mut sum = 0.0;
        for piece in shape.parts.iter().filter(|piece| piece.bounds.meets(&self.0.bounds)) {
            let corners = piece.polygon(origin);
            for part in self.0.parts.iter().filter(|part| part.bounds.meets(&piece.bounds)) {
                polygon.set(&corners);
                part.clip(&mut polygon, origin);
                sum += area_of(polygon.corners());
            }
        }
        sum
    }
}

/// A measurement area: a polygon, convex or not.
#[derive(Clone, Debug)]
pub struct Area {
    outline: LineString,
    mesh: Mesh,
}

impl Area {
    /// The area inside the corners, which may be wound either way. Gives nothing if they enclose no area, or if the
    /// outline crosses itself.
    pub fn new(corners: &[Point]) -> Option<Self> {
        let outline = closed(corners);
        let borders: Vec<[Point; 2]> = edges_of(corners).collect();
        let mesh = Mesh::new(&borders, |point| coord_pos_relative_to_ring(coord(point), &outline) == CoordPos::Inside)?;
        // The loops of an outline that crosses itself are wound in opposite ways, and cancel in the shoelace formula.
        let shoelace = borders.iter().map(|[a, b]| (a - corners[0]).perp(&(b - corners[0]))).sum::<f64>() / 2.0;
        ((shoelace.abs() - mesh.area).abs() < 1e-6 * mesh.area).then_some(Self { outline, mesh })
    }

    /// The rectangle with these opposite corners, unless it has no area.
    pub fn rectangle(corner: Point, opposite: Point) -> Option<Self> {
        Self::new(&corners_of(&Bounds::around([corner, opposite])))
    }

    /// Its size, in m².
    pub fn area(&self) -> f64 {
        self.mesh.area
    }

    /// Whether the point is inside. The boundary is not.
    pub fn holds(&self, point: Point) -> bool {
        self.mesh.bounds.contains(point) && coord_pos_relative_to_ring(coord(point), &self.outline) == CoordPos::Inside
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.mesh.bounds
    }

    pub(crate) fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The corners, with the first one again at the end.
    pub(crate) fn outline(&self) -> impl Iterator<Item = Point> + '_ {
        self.outline.coords().map(|corner| Point::new(corner.x, corner.y))
    }

    /// From a point to the outline, in metres.
    pub(crate) fn distance(&self, point: Point) -> f64 {
        let sides = self.outline().zip(self.outline().skip(1)).filter(|(from, to)| from != to);
        sides.map(|(from, to)| Segment::new(from, to).distance(point)).fold(f64::INFINITY, f64::min)
    }

    /// The stretches of a step that lie inside, as fractions of the step.
    pub(crate) fn stretches(&self, from: Point, to: Point) -> Vec<[f64; 2]> {
        if !self.bounds().meets(&Bounds::around([from, to])) {
            return Vec::new();
        }
        let step = to - from;
        let crossings =
            self.outline().zip(self.outline().skip(1)).map(|(a, b)| (a - from).perp(&(b - a)) / step.perp(&(b - a)));
        let mut cuts: Vec<f64> = crossings.filter(|&at| at > 0.0 && at < 1.0).chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.windows(2).map(|cut| [cut[0], cut[1]]).filter(|[a, b]| self.holds(from + step * ((a + b) / 2.0))).collect()
    }
}

/// A measurement line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line([Point; 2]);

impl Line {
    /// The line between two points, unless they are the same.
    pub fn new(start: Point, end: Point) -> Option<Self> {
        (end - start).norm().is_normal().then_some(Self([start, end]))
    }

    /// Its length, in metres.
    pub fn length(&self) -> f64 {
        (self.end() - self.start()).norm()
    }

    pub(crate) fn start(&self) -> Point {
        self.0[0]
    }

    pub(crate) fn end(&self) -> Point {
        self.0[1]
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::around(self.0)
    }

    /// The unit vector to its right, seen from its start.
    pub(crate) fn right(&self) -> Vector {
        let along = (self.end() - self.start()) / self.length();
        Vector::new(along.y, -along.x)
    }

    /// A thin strip along it, which reaches both sides of a door that it lies in.
    pub(crate) fn strip(&self) -> Option<Area> {
        const HALF_WIDTH: f64 = 0.01;
        let aside = self.right() * HALF_WIDTH;
        Area::new(&[self.start() + aside, self.end() + aside, self.end() - aside, self.start() - aside])
    }

    /// Whether a step crosses or touches the line.
    pub(crate) fn meets(&self, from: Point, to: Point) -> bool {
        self.bounds().meets(&Bounds::around([from, to]))
            && geo::Line::new(coord(self.start()), coord(self.end()))
                .intersects(&geo::Line::new(coord(from), coord(to)))
    }

    pub(crate) fn distance(&self, point: Point) -> f64 {
        Segment::new(self.start(), self.end()).distance(point)
    }
}
