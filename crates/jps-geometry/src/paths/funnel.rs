//! Ways that bend on the sides of the floor's triangles, as those of JuPedSim 1.x do.
//!
//! A shortest path crosses a row of sides. Each is made shorter at both ends, and the way is pulled tight through what
//! is left of them (the funnel algorithm; Lee and Preparata 1984).

use super::mesh::{Mesh, Side, line, sides};
use crate::{Point, Segment, Subroom};

/// A way crosses each side at least this far from its ends, in metres.
const CORNER_DISTANCE: f64 = 0.2;

/// A leg that comes this near to a corner, in metres, may be on its wrong side.
const GRAZING: f64 = 0.025;

/// The constrained Delaunay triangles of a subroom. Internal to jps.
#[derive(Clone, Debug)]
pub struct Funnel(Mesh);

/// Where a way first bends.
#[derive(Clone, Copy, Debug)]
pub struct Bend {
    /// The point to walk to.
    pub point: Point,
    /// What is left of the side that it lies on.
    pub side: Segment,
    /// How many sides come before that.
    place: usize,
}

impl Funnel {
    /// `None` if the walls cross each other too often for a floor plan.
    pub fn new(subroom: &Subroom) -> Option<Self> {
        let lines: Vec<Segment> = subroom.edges().iter().map(|edge| edge.line).collect();
        Mesh::new(subroom, &lines).map(Self)
    }

    /// The first bend of the way that follows the `legs` of a shortest path, unless that way is straight; and how far one
    /// can walk from `from` before the same sides may give another answer.
    pub fn first_bend(&self, from: Point, legs: impl Iterator<Item = Segment>, to: Point) -> (Option<Bend>, f64) {
        let mut margin = f64::INFINITY;
        (first_bend(from, self.sides_crossed(legs), to, &mut margin), margin)
    }

    /// All points of that way, with both ends.
    pub fn waypoints(&self, from: Point, legs: impl Iterator<Item = Segment>, to: Point) -> Vec<Point> {
        let sides: Vec<Segment> = self.sides_crossed(legs).collect();
        let mut points = vec![from];
        let mut rest = &sides[..];
        while let Some(bend) = first_bend(points[points.len() - 1], rest.iter().copied(), to, &mut 0.0) {
            points.push(bend.point);
            rest = &rest[bend.place + 1..];
        }
        points.push(to);
        points
    }

    /// The corners of each triangle of the floor.
    pub fn triangles(&self, subroom: &Subroom) -> Vec<[Point; 3]> {
        let origin = self.0.origin.coords;
        let on_floor = self.0.all_triangles().filter(|&side| subroom.contains(super::mesh::centre(side) + origin));
        on_floor.map(|side| sides(side).map(|side| line(side).start + origin)).collect()
    }

    /// Each runs from the walker's right to their left.
    fn sides_crossed(&self, legs: impl Iterator<Item = Segment>) -> impl Iterator<Item = Segment> {
        let origin = self.0.origin.coords;
        let local = legs.map(move |leg| Segment::new(leg.start - origin, leg.end - origin));
        let crossed = local.flat_map(move |leg| {
            let first = self.0.locate(leg.start).and_then(|triangle| way_out(&self.0, triangle, &leg));
            std::iter::successors(first, move |side| way_out(&self.0, side.rev(), &leg)).take(self.0.edge_count())
        });
        let in_plan = move |side: Segment| Segment::new(side.start + origin, side.end + origin);
        crossed.map(move |side| in_plan(line(side)).shortened(CORNER_DISTANCE))
    }
}

/// The side by which a leg leaves a triangle, unless it ends there.
fn way_out<'a>(mesh: &Mesh, triangle: Side<'a>, leg: &Segment) -> Option<Side<'a>> {
    // Legs run beside corners, and so may cut off the tip of one that they pass. Its walls tell on which side it is.
    let starts_on_left = |side: Side<'_>| {
        let tip = line(side).start;
        let is_grazed = (0.0..=1.0).contains(&leg.project(tip)) && leg.distance(tip) < GRAZING;
        let corner = mesh.pivot_at(side).map(|pivot| mesh.pivots[pivot]).filter(|pivot| is_grazed && pivot.juts());
        let inward =
            corner.and_then(|pivot| (pivot.arms[0].normalize() + pivot.arms[1].normalize()).try_normalize(0.0));
        leg.side(tip + inward.unwrap_or_default() * (4.0 * GRAZING)) > 0.0
    };
    let is_way_out =
        |side: &Side<'_>| line(*side).side(leg.end) < 0.0 && !starts_on_left(*side) && starts_on_left(side.next());
    sides(triangle)
        .into_iter()
        .find(is_way_out)
        .filter(|side| !side.is_constraint_edge() && !side.rev().is_outer_edge())
}

fn first_bend(from: Point, mut sides: impl Iterator<Item = Segment>, to: Point, margin: &mut f64) -> Option<Bend> {
    let side = sides.next()?;
    let mut right = Bend { point: side.start, side, place: 0 };
    let mut left = Bend { point: side.end, side, place: 0 };
    let mut turn = |edge: &Bend, point: Point| {
        let area = (edge.point - from).perp(&(point - from));
        if point != edge.point {
            *margin = margin.min(area.abs() / (point - edge.point).norm());
        }
        area
    };
    for (place, side) in (1..).zip(sides.chain([Segment::new(to, to)])) {
        if turn(&right, side.start) >= 0.0 {
            if turn(&left, side.start) > 0.0 {
                return Some(left);
            }
            right = Bend { point: side.start, side, place };
        }
        if turn(&left, side.end) <= 0.0 {
            if turn(&right, side.end) < 0.0 {
                return Some(right).filter(|bend| bend.point != to);
            }
            left = Bend { point: side.end, side, place };
        }
    }
    None
}
