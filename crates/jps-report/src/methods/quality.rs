//! What is wrong with a trajectory: rows outside the floor, gaps and leaps.

use jps_geometry::{Point, Vector};
use rayon::prelude::*;

use crate::space::Floor;
use crate::tracks::Tracks;

/// The rows that lie outside the floor, in order of id and frame.
pub(crate) fn outside<'a>(tracks: &'a Tracks, floor: &'a Floor) -> impl ParallelIterator<Item = usize> + 'a {
    tracks.tracks().par_iter().flat_map_iter(|track| track.clone().filter(|&row| !floor.holds(tracks.position(row))))
}

/// Whether a point that the floor does not hold lies on its boundary, as rounding makes a last step to an exit do.
pub(crate) fn is_on_boundary(floor: &Floor, point: Point) -> bool {
    [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)]
        .iter()
        .any(|&(x, y)| floor.holds(point + Vector::new(x, y) * 1e-6))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anomaly {
    /// Frames are missing before this row.
    Gap,
    /// The step to this row is no walk, so a new track starts.
    Jump,
    /// The step to this row is much longer than usual.
    Outlier,
}

/// The rows at which a person's track is split.
pub(crate) fn breaks<'a>(tracks: &'a Tracks) -> impl Iterator<Item = (usize, Anomaly)> + 'a {
    let table = tracks.table();
    let again =
        tracks.tracks().iter().map(|track| track.start).filter(|&row| row > 0 && table.id[row - 1] == table.id[row]);
    again.map(|row| (row, if table.frame[row] == table.frame[row - 1] + 1 { Anomaly::Jump } else { Anomaly::Gap }))
}

/// The breaks, and the steps longer than `tolerance` times the 0.99 quantile of all steps, in order of id and frame.
pub(crate) fn anomalies(tracks: &Tracks, tolerance: f64) -> Vec<(usize, Anomaly)> {
    let rows = || tracks.tracks().iter().flat_map(|track| track.start + 1..track.end);
    let step = |row: usize| (tracks.position(row) - tracks.position(row - 1)).norm() as f32;
    let mut steps: Vec<f32> = rows().map(step).filter(|&step| step > 0.0).collect();
    let mut found: Vec<(usize, Anomaly)> = breaks(tracks).collect();
    if let Some(last) = steps.len().checked_sub(1) {
        let limit = tolerance as f32 * *steps.select_nth_unstable_by(last * 99 / 100, f32::total_cmp).1;
        found.extend(rows().filter(|&row| step(row) > limit).map(|row| (row, Anomaly::Outlier)));
    }
    found.sort_by_key(|(row, _)| *row);
    found
}
