//! The corners that shortest paths bend round, and the gaps that they avoid.

use std::collections::BTreeMap;

use super::MIN_GAP;
use crate::{Bounds, Point, Segment, Subroom, Vector};

/// How far from its corner a path passes.
const OFFSET: f64 = 0.02;
/// Free width beyond this makes no difference to anyone.
const MAX_WIDTH: f64 = 30.0;

/// A corner that juts into the floor, or the end of a thin wall.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Corner {
    /// Its tip.
    pub point: Point,
    /// The unit vector that points from the tip into the floor, halfway between its walls.
    pub outward: Vector,
    /// The two edges that meet here, from the tip on.
    pub arms: [Vector; 2],
    /// The free width between the tip and the nearest edge in front of it.
    pub width: f64,
}

impl Corner {
    /// The point beside the tip that paths run through.
    pub fn waypoint(&self) -> Point {
        self.point + self.outward * OFFSET.min(self.width / 2.0)
    }

    /// Whether a line through the tip in `direction` stays out of the wall on both sides.
    pub(super) fn is_touched_by(&self, direction: Vector) -> bool {
        // The slack allows for paths that run through waypoints, not tips.
        let slack = 2.5 * OFFSET;
        let [a, b] = self.arms.map(|arm| direction.perp(&arm) / arm.norm());
        a * b >= 0.0 || a.abs() < slack || b.abs() < slack
    }

    fn faces(&self, point: Point) -> bool {
        let towards = point - self.point;
        towards.norm() > 1e-6 && self.arms.iter().all(|arm| towards.dot(arm) <= 1e-6 * arm.norm())
    }
}

/// The subroom's corners, and a barrier across each gap that is too narrow for a body.
pub(super) fn find(subroom: &Subroom) -> (Vec<Corner>, Vec<Segment>) {
    let (mut corners, mut barriers) = (Vec::new(), Vec::new());
    for (point, arms) in junctions(subroom) {
        for mut corner in
            reflex_corner(point, arms).into_iter().filter(|corner| subroom.contains(point + corner.outward * 1e-3))
        {
            for reach in [2.0, MAX_WIDTH] {
                subroom.edges_within(&Bounds::at(point).grown(reach), |edge| {
                    let across = Segment::new(point, edge.line.nearest(point));
                    if corner.faces(across.end) {
                        corner.width = corner.width.min(across.length());
                        // The floor goes on beyond a door, so only walls make a gap.
                        if edge.door.is_none() && across.length() < MIN_GAP - 1e-6 {
                            barriers.push(Segment::new(across.at(-1e-3), across.at(1.0 + 1e-3)));
                        }
                    }
                });
                if corner.width <= reach {
                    break;
                }
            }
            if corner.arms[0].normalize().dot(&corner.arms[1].normalize()) < 0.5 {
                corners.push(corner);
                continue;
            }
            // No single waypoint sees along both sides of a sharp tip.
            let across = Vector::new(-corner.outward.y, corner.outward.x);
            corners.extend(
                [across, -across].map(|side| Corner { outward: (corner.outward + side).normalize(), ..corner }),
            );
        }
    }
    (corners, barriers)
}

/// Each end of an edge, with the edges that leave it.
fn junctions(subroom: &Subroom) -> impl Iterator<Item = (Point, Vec<Vector>)> {
    let mut junctions = BTreeMap::<[i64; 2], (Point, Vec<Vector>)>::new();
    for line in
        subroom.edges().iter().flat_map(|edge| [edge.line, edge.line.reversed()]).filter(|line| line.length() > 0.0)
    {
        let key = [line.start.x, line.start.y].map(|value| (value * 1e4 + 0.37).floor() as i64);
        junctions.entry(key).or_insert((line.start, Vec::new())).1.push(line.vector());
    }
    junctions.into_values()
}

/// The corner at `point`, if the edges there leave more than half a turn free.
fn reflex_corner(point: Point, mut arms: Vec<Vector>) -> Option<Corner> {
    let angle = |arm: &Vector| libm::atan2(arm.y, arm.x);
    arms.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    (0..arms.len()).find_map(|i| {
        let (first, second) = (arms[i], arms[(i + 1) % arms.len()]);
        let free = angle(&second) - angle(&first) + if i + 1 == arms.len() { std::f64::consts::TAU } else { 0.0 };
        let (sin, cos) = libm::sincos(angle(&first) + free / 2.0);
        let corner = Corner { point, outward: Vector::new(cos, sin), arms: [first, second], width: MAX_WIDTH };
        (free > std::f64::consts::PI + 1e-5).then_some(corner)
    })
}
