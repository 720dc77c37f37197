//! The corners that shortest paths bend round.

use crate::{Point, Vector};

/// How far from its corner a path passes.
const OFFSET: f64 = 0.02;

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
}
