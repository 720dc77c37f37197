//! The rectangle of floor that a body covers.

use jps_geometry::{Bounds, Point, Segment, Vector};

/// Rectangles that share less than this, in metres, only touch.
const TOUCHING: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    pub centre: Point,
    /// A unit vector along its length.
    pub axis: Vector,
    /// Half of its length, and half of its width.
    pub half: Vector,
}

pub(super) fn left_of(direction: Vector) -> Vector {
    Vector::new(-direction.y, direction.x)
}

impl Footprint {
    pub fn grown(self, margin: f64) -> Self {
        Self { half: self.half.add_scalar(margin), ..self }
    }

    /// Along its length and across it, from its centre.
    fn local(&self, point: Point) -> Point {
        let offset = point - self.centre;
        Point::new(self.axis.dot(&offset), self.axis.perp(&offset))
    }

    /// How far it reaches from its centre along a unit vector.
    fn reach(&self, direction: Vector) -> f64 {
        self.half.x * self.axis.dot(&direction).abs() + self.half.y * self.axis.perp(&direction).abs()
    }

    pub fn bounds(&self) -> Bounds {
        let reach = Vector::new(self.reach(Vector::x()), self.reach(Vector::y()));
        Bounds::at(self.centre - reach).with(self.centre + reach)
    }

    /// Within it, this is negative.
    pub fn distance(&self, point: Point) -> f64 {
        let beyond = self.local(point).coords.abs() - self.half;
        beyond.map(|metres| metres.max(0.0)).norm() + beyond.max().min(0.0)
    }

    pub fn meets(&self, line: &Segment) -> bool {
        let own = Bounds::at((-self.half).into()).with(self.half.into());
        Segment::new(self.local(line.start), self.local(line.end)).inside(&own).is_some()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let offset = other.centre - self.centre;
        let sides = [self.axis, left_of(self.axis), other.axis, left_of(other.axis)];
        sides.into_iter().all(|side| side.dot(&offset).abs() < self.reach(side) + other.reach(side) - TOUCHING)
    }
}
