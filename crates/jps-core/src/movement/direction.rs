//! The desired direction, which turns towards the line that steering aims at. The vector kernel does the same.

use jps_geometry::{Point, Segment, Vector};

use crate::crowd::{ON_LINE, Walker, to_f32, unit};
use crate::project::ExitStrategy;

/// The foot of the perpendicular is on a line if it is this near to it, in metres.
pub(super) const FOOT_TOLERANCE: f64 = 0.0005;

/// The point of `line` that somebody at `position` walks to.
pub(crate) fn point_on(line: &Segment, position: Point, strategy: ExitStrategy) -> Point {
    let nearest = line.nearest(position);
    if strategy != ExitStrategy::FootOrMiddle {
        return nearest;
    }
    let foot = line.at(line.project(position));
    if (foot - nearest).norm() <= FOOT_TOLERANCE { foot } else { line.middle() }
}

/// The direction to the point that the walker aims at now.
fn wanted_direction(walker: &Walker, strategy: ExitStrategy) -> Vector {
    let base = Point::from(walker.aim());
    let along = Vector::new(walker.along_x.into(), walker.along_y.into());
    let line = Segment::new(base + along * f64::from(walker.aim_from), base + along * f64::from(walker.aim_to));
    unit(point_on(&line, Point::origin(), strategy).coords)
}

/// Turns the desired direction towards the aim: e⁰ ← e⁰ + (unit(p − x) − e⁰)·(1 − exp(−t/τ)).
pub(super) fn turn(walker: &mut Walker, strategy: ExitStrategy, smooths_after_lines: bool) {
    if !walker.has(ON_LINE) {
        let old = walker.direction();
        let wanted = wanted_direction(walker, strategy);
        (walker.ex, walker.ey) = to_f32(old + (wanted - old) * (1.0 - f64::from(walker.lag)));
        walker.lag *= walker.lag_decay;
    } else if smooths_after_lines {
        walker.lag = 1.0;
    }
}
