//! The numbers that a geometry may hold.

use crate::Point;

/// The most vertices that a geometry may have.
pub const MAX_VERTICES: usize = 1_000_000;
/// The largest size of a coordinate, in metres. Survey coordinates stay well below it.
pub const MAX_COORDINATE: f64 = 1e8;

/// A condition on a number. NaN passes none.
pub(crate) struct Limit {
    /// The condition in words, to follow "must be".
    pub rule: &'static str,
    pub allows: fn(f64) -> bool,
}

pub(crate) const COORDINATE: Limit = Limit { rule: "under 1e8 in size", allows: |value| value.abs() < MAX_COORDINATE };
/// For each of the three numbers of a floor's plane.
pub(crate) const PLANE: Limit = Limit { rule: "under 1e9 in size", allows: |value| value.abs() < 1e9 };
/// For an escalator's own speed, in m/s.
pub(crate) const BELT_SPEED: Limit = Limit { rule: "from 0 to 10", allows: |speed| (0.0..=10.0).contains(&speed) };

pub(crate) fn is_in_range(point: Point) -> bool {
    (COORDINATE.allows)(point.x) && (COORDINATE.allows)(point.y)
}
