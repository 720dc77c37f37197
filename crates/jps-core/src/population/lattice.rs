//! The lattice on which the classic program places people. It decides how many fit.

use jps_geometry::{Bounds, Point, Subroom};

/// The spacing along x and y, in metres: 9 people per m².
const SPACING: [f64; 2] = [0.30, 0.37];
/// The least distance to any wall or door.
pub(super) const WALL_DISTANCE: f64 = 0.12;
/// A subroom that is narrower than this gets one row along its middle.
const SINGLE_ROW: f64 = 0.7;
/// Room enough for the largest crowd, and few enough to look at in seconds.
const MAX_POINTS: usize = 50_000_000;

/// The subroom's points within `bounds`.
pub(super) fn points(subroom: &Subroom, bounds: &Bounds) -> impl Iterator<Item = Point> {
    let whole = subroom.bounds();
    let [xs, ys] = [0, 1].map(|axis| {
        let min = whole.min[axis];
        let size = whole.size()[axis];
        let mut row = vec![min + size / 2.0];
        if size >= SINGLE_ROW {
            row = (0..=(size / SPACING[axis]) as usize).map(|i| min + i as f64 * SPACING[axis]).collect();
        }
        row.retain(|value| (bounds.min[axis]..=bounds.max[axis]).contains(value));
        row
    });
    let all = (0..xs.len() * ys.len()).take(MAX_POINTS).map(move |i| Point::new(xs[i / ys.len()], ys[i % ys.len()]));
    all.filter(|&point| subroom.contains(point) && subroom.clearance(point, WALL_DISTANCE) >= WALL_DISTANCE - 1e-9)
}
