//! Convex polygons whose edges remember what cut them.

use jps_geometry::{Bounds, Point, Vector};

/// Corners this close to a cutting line, in metres, count as on it. That keeps rounding from making slivers.
const ON_LINE: f64 = 1e-10;

/// The point of the box that is nearest to `point`.
pub(crate) fn nearest_in(bounds: &Bounds, point: Point) -> Point {
    Point::new(point.x.max(bounds.min.x).min(bounds.max.x), point.y.max(bounds.min.y).min(bounds.max.y))
}

/// The corners of a box, anticlockwise from its lower left.
pub(crate) fn corners_of(&Bounds { min, max }: &Bounds) -> [Point; 4] {
    [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
}

/// What lies on the other side of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    /// A wall, the cut-off circle, or the end of an area.
    Border,
    /// More of the same shape, in the convex part with this index.
    Inner(u32),
    /// A door to another subroom, in a building whose floors lie over each other.
    Door,
    /// The cell of the person with this index.
    Person(u32),
}

/// A corner, relative to some origin, and the edge that leaves it anticlockwise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub at: Vector,
    pub edge: Edge,
}

/// The points `p` with `normal · p <= offset`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfPlane {
    pub normal: Vector,
    pub offset: f64,
    pub edge: Edge,
}

/// A convex polygon that is cut down in place, and keeps its memory from one use to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Convex {
    corners: Vec<Corner>,
    spare: Vec<Corner>,
}

impl Convex {
    pub fn corners(&self) -> &[Corner] {
        &self.corners
    }

    pub fn set(&mut self, corners: &[Corner]) {
        self.corners.clear();
        self.corners.extend_from_slice(corners);
    }

    pub fn is_empty(&self) -> bool {
        self.corners.is_empty()
    }

    /// Keeps the part inside the half plane, and says whether anything was cut off.
    #[inline]
    pub fn clip(&mut self, plane: HalfPlane) -> bool {
        let limit = plane.offset + ON_LINE;
        let cuts = self.corners.iter().any(|corner| corner.at.dot(&plane.normal) > limit);
        if cuts {
            self.cut(plane);
        }
        cuts
    }

    fn cut(&mut self, HalfPlane { normal, offset, edge }: HalfPlane) {
        self.spare.clear();
        let mut from = self.corners[self.corners.len() - 1];
        let mut from_height = from.at.dot(&normal) - offset;
        for &to in &self.corners {
            let to_height = to.at.dot(&normal) - offset;
            let crossing = || from.at + (to.at - from.at) * (from_height / (from_height - to_height));
            if from_height < -ON_LINE {
                self.spare.push(from);
                if to_height > ON_LINE {
                    self.spare.push(Corner { at: crossing(), edge });
                }
            } else if from_height <= ON_LINE {
                self.spare.push(if to_height > ON_LINE { Corner { at: from.at, edge } } else { from });
            } else if to_height < -ON_LINE {
                self.spare.push(Corner { at: crossing(), edge: from.edge });
            }
            (from, from_height) = (to, to_height);
        }
        if self.spare.len() < 3 {
            self.spare.clear();
        }
        std::mem::swap(&mut self.corners, &mut self.spare);
    }

    /// Keeps the part between two values of x (`axis` 0) or y (1).
    pub fn clip_to_strip(&mut self, axis: usize, from: f64, to: f64) {
        let normal = Vector::ith(axis, 1.0);
        self.clip(HalfPlane { normal, offset: to, edge: Edge::Border });
        self.clip(HalfPlane { normal: -normal, offset: -from, edge: Edge::Border });
    }
}

impl Corner {
    /// Each edge of a polygon, as its first corner and its end.
    pub fn edges(corners: &[Corner]) -> impl Iterator<Item = (Corner, Vector)> + '_ {
        (0..corners.len()).map(|i| (corners[i], corners[if i + 1 < corners.len() { i + 1 } else { 0 }].at))
    }
}

pub(crate) fn area_of(corners: &[Corner]) -> f64 {
    Corner::edges(corners).map(|(from, to)| from.at.perp(&to)).sum::<f64>() / 2.0
}
