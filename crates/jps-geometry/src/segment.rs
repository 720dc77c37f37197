//! Points, segments and boxes in the plan.

/// A position in the plan.
pub type Point = nalgebra::Point2<f64>;
/// A difference of positions, or a velocity.
pub type Vector = nalgebra::Vector2<f64>;

/// A straight piece of wall, door or way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    /// One end.
    pub start: Point,
    /// The other end.
    pub end: Point,
}

impl Segment {
    /// From `start` to `end`, which may be the same point.
    pub fn new(start: Point, end: Point) -> Self {
        Self { start, end }
    }

    /// From start to end.
    #[inline]
    pub fn vector(&self) -> Vector {
        self.end - self.start
    }

    /// The length.
    #[inline]
    pub fn length(&self) -> f64 {
        self.vector().norm()
    }

    /// The unit vector to the left, or zero for a single point.
    #[inline]
    pub fn left(&self) -> Vector {
        let along = self.vector();
        Vector::new(-along.y, along.x).try_normalize(0.0).unwrap_or_default()
    }

    /// The point at `share` of the way.
    #[inline]
    pub fn at(&self, share: f64) -> Point {
        self.start + self.vector() * share
    }

    /// The midpoint.
    #[inline]
    pub fn middle(&self) -> Point {
        self.at(0.5)
    }

    /// The same segment the other way round.
    pub fn reversed(&self) -> Self {
        Self::new(self.end, self.start)
    }

    /// The segment with `margin` cut off each end, or its midpoint if nothing is left.
    #[inline]
    pub fn shortened(&self, margin: f64) -> Self {
        let share = (margin / self.length()).min(0.5);
        Self::new(self.at(share), self.at(1.0 - share))
    }

    /// At which share of the way the perpendicular from `point` meets the segment's line.
    #[inline]
    pub fn project(&self, point: Point) -> f64 {
        let along = self.vector();
        let squared = along.norm_squared();
        if squared > 0.0 { (point - self.start).dot(&along) / squared } else { 0.0 }
    }

    /// The point of the segment that is nearest to `point`.
    #[inline]
    pub fn nearest(&self, point: Point) -> Point {
        self.at(self.project(point).clamp(0.0, 1.0))
    }

    /// The distance to `point`.
    #[inline]
    pub fn distance(&self, point: Point) -> f64 {
        (self.nearest(point) - point).norm()
    }

    /// Positive if `point` lies to the left of the segment's line, and negative to the right.
    #[inline]
    pub fn side(&self, point: Point) -> f64 {
        self.vector().perp(&(point - self.start))
    }

    /// At which share of this segment `other` crosses it.
    ///
    /// A point on a line counts as lying to its right, so nothing slips between two walls that share an end.
    #[inline]
    pub fn crossing(&self, other: &Segment) -> Option<f64> {
        let (from, to) = (other.side(self.start), other.side(self.end));
        let crosses = (from > 0.0) != (to > 0.0) && (self.side(other.start) > 0.0) != (self.side(other.end) > 0.0);
        crosses.then(|| from / (from - to))
    }

    /// The part to the left of `line`, or on it.
    #[inline]
    pub fn left_of(&self, line: &Segment) -> Option<Self> {
        let (from, to) = (line.side(self.start), line.side(self.end));
        match (from >= 0.0, to >= 0.0) {
            (true, true) => Some(*self),
            (true, false) => Some(Self::new(self.start, self.at(from / (from - to)))),
            (false, true) => Some(Self::new(self.at(from / (from - to)), self.end)),
            (false, false) => None,
        }
    }

    /// The part inside `bounds`.
    #[inline]
    pub fn inside(&self, bounds: &Bounds) -> Option<Self> {
        let (along, mut from, mut to) = (self.vector(), 0.0f64, 1.0f64);
        if !self.bounds().meets(bounds) {
            return None;
        }
        for axis in (0..2).filter(|&axis| along[axis] != 0.0) {
            let [a, b] = [bounds.min, bounds.max].map(|side| (side[axis] - self.start[axis]) / along[axis]);
            (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
        }
        (from <= to).then(|| Self::new(self.at(from), if to < 1.0 { self.at(to) } else { self.end }))
    }

    /// The box around it.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds::at(self.start).with(self.end)
    }
}

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lower left corner.
    pub min: Point,
    /// The upper right corner.
    pub max: Point,
}

impl Bounds {
    /// The box around nothing.
    pub const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    /// The box around one point.
    #[inline]
    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    /// The box around `points`.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.with(point))
    }

    /// The box widened to hold `point`.
    #[inline]
    pub fn with(&self, point: Point) -> Self {
        self.union(&Self::at(point))
    }

    /// The box around both.
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
    }

    /// The part that both share, which may be empty.
    pub fn intersection(&self, other: &Self) -> Self {
        Self { min: self.min.sup(&other.min), max: self.max.inf(&other.max) }
    }

    /// The box widened by `margin` on all sides.
    #[inline]
    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min - Vector::repeat(margin), max: self.max + Vector::repeat(margin) }
    }

    /// Width and height.
    #[inline]
    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    /// Whether `point` is inside or on the border.
    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        self.meets(&Self::at(point))
    }

    /// Whether the boxes share a point.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }
}
