//! Areas in the plan.

use geo::BooleanOps;
use geo::algorithm::buffer::{Buffer, BufferStyle, LineJoin};

use crate::{Bounds, Point, Segment, Vector};

/// An area with holes. A ring does not repeat its first point.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    /// The outer ring, counter-clockwise.
    pub outline: Vec<Point>,
    /// The inner rings, clockwise.
    pub holes: Vec<Vec<Point>>,
}

impl Polygon {
    /// The area inside `ring`, which may be wound either way and may repeat its first point.
    pub fn new(ring: Vec<Point>) -> Self {
        Self { outline: wound(ring, 1.0), holes: Vec::new() }
    }

    /// The outline, then the holes.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        [&self.outline].into_iter().chain(&self.holes).map(Vec::as_slice)
    }

    /// The sides of all rings, with the area to their left.
    pub fn sides(&self) -> impl Iterator<Item = Segment> {
        self.rings().flat_map(sides)
    }

    /// The area in m².
    pub fn area(&self) -> f64 {
        self.rings().map(signed_area).sum()
    }

    /// The area within `bounds`, in m².
    pub fn area_within(&self, bounds: &Bounds) -> f64 {
        let bounds = bounds.intersection(&self.bounds());
        if bounds.size().min() <= 0.0 {
            return 0.0;
        }
        // Pressing a ring into the box keeps the area inside, once each side is cut where it meets the box's lines.
        let pressed = |ring: &[Point]| {
            let cut = |side: Segment| {
                let share = |axis: usize, at: Point| (at[axis] - side.start[axis]) / side.vector()[axis];
                let mut shares =
                    [0.0, share(0, bounds.min), share(0, bounds.max), share(1, bounds.min), share(1, bounds.max)];
                shares.sort_by(f64::total_cmp);
                shares.into_iter().filter(|share| (0.0..1.0).contains(share)).map(move |share| side.at(share))
            };
            sides(ring).flat_map(cut).map(|point| point.sup(&bounds.min).inf(&bounds.max)).collect::<Vec<_>>()
        };
        self.rings().map(|ring| signed_area(&pressed(ring))).sum()
    }

    /// The centre of mass.
    pub fn centroid(&self) -> Point {
        let origin = self.outline.first().copied().unwrap_or_default();
        let (moment, weight) = self.sides().fold((Vector::zeros(), 0.0), |(moment, weight), side| {
            let (a, b) = (side.start - origin, side.end - origin);
            (moment + (a + b) * a.perp(&b), weight + 3.0 * a.perp(&b))
        });
        if weight > 0.0 { origin + moment / weight } else { origin }
    }

    /// The box around it.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.outline.iter().copied())
    }

    /// Whether `point` is inside.
    pub fn contains(&self, point: Point) -> bool {
        self.sides().filter(|side| is_east_of(side, point)).count() % 2 == 1
    }

    /// What is left when `others` are cut out.
    pub fn without(&self, others: &[Polygon]) -> Vec<Polygon> {
        let origin = self.bounds().min;
        let cut = geo::unary_union(&others.iter().map(|other| other.to_geo(origin)).collect::<Vec<_>>());
        from_geo(&self.to_geo(origin).difference(&cut), origin)
    }

    /// The pieces that it shares with `other`.
    pub fn intersection(&self, other: &Polygon) -> Vec<Polygon> {
        let origin = self.bounds().min;
        from_geo(&self.to_geo(origin).intersection(&other.to_geo(origin)), origin)
    }

    /// The area with its sides moved outwards by `margin`, or inwards if that is negative. Corners stay sharp.
    pub fn grown(&self, margin: f64) -> Vec<Polygon> {
        let (origin, style) = (self.bounds().min, BufferStyle::new(margin).line_join(LineJoin::Miter(0.5)));
        from_geo(&self.to_geo(origin).buffer_with_style(style), origin)
    }

    /// The pieces of the area that any of `polygons` covers.
    pub fn union<'a>(polygons: impl IntoIterator<Item = &'a Polygon>) -> Vec<Polygon> {
        Self::union_of(&polygons.into_iter().collect::<Vec<_>>())
    }

    /// Not generic, so that no other crate compiles the clipping again.
    #[inline(never)]
    fn union_of(polygons: &[&Polygon]) -> Vec<Polygon> {
        match polygons {
            [] => Vec::new(),
            [only] => vec![(*only).clone()],
            [first, ..] => {
                let origin = first.bounds().min;
                from_geo(&geo::unary_union(&polygons.iter().map(|p| p.to_geo(origin)).collect::<Vec<_>>()), origin)
            }
        }
    }

    fn to_geo(&self, origin: Point) -> geo::Polygon {
        let ring = |ring: &Vec<Point>| ring.iter().map(|point| (point.x - origin.x, point.y - origin.y)).collect();
        geo::Polygon::new(ring(&self.outline), self.holes.iter().map(ring).collect())
    }
}

fn from_geo(pieces: &geo::MultiPolygon, origin: Point) -> Vec<Polygon> {
    let ring =
        |ring: &geo::LineString, sign| wound(ring.coords().map(|c| origin + Vector::new(c.x, c.y)).collect(), sign);
    let piece = |piece: &geo::Polygon| Polygon {
        outline: ring(piece.exterior(), 1.0),
        holes: piece.interiors().iter().map(|hole| ring(hole, -1.0)).collect(),
    };
    pieces.iter().map(piece).collect()
}

pub(crate) fn wound(mut ring: Vec<Point>, sign: f64) -> Vec<Point> {
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    if signed_area(&ring) * sign < 0.0 {
        ring.reverse();
    }
    ring
}

pub(crate) fn sides(ring: &[Point]) -> impl Iterator<Item = Segment> {
    (0..ring.len()).map(|i| Segment::new(ring[i], ring[(i + 1) % ring.len()]))
}

/// Positive for a counter-clockwise ring.
pub(crate) fn signed_area(ring: &[Point]) -> f64 {
    sides(ring).map(|side| side.side(ring[0])).sum::<f64>() / 2.0
}

/// Whether a ray from `point` towards +x meets `side`.
pub(crate) fn is_east_of(side: &Segment, point: Point) -> bool {
    (side.start.y > point.y) != (side.end.y > point.y) && (side.side(point) > 0.0) == (side.end.y > side.start.y)
}
