//! What is wrong with a trajectory: rows outside the floor, gaps and leaps.

use jps_geometry::Vector;
use jps_input::Fault;
use rayon::prelude::*;

use crate::space::Footing;
use crate::tracks::Tracks;

/// A smaller share of an area lies off the floor only by rounding.
pub(crate) const LEAST_OFF_FLOOR: f64 = 0.001;

/// The rows that lie outside the floor, in order of id and frame.
pub(crate) fn outside<'a>(tracks: &'a Tracks, footing: &'a Footing) -> impl ParallelIterator<Item = usize> + 'a {
    let rows = tracks.tracks().par_iter().flat_map_iter(|track| track.clone());
    rows.filter(|&row| !footing.holds(row, tracks.position(row)))
}

/// Whether a row that the floor does not hold lies on its boundary, as rounding makes a last step to an exit do.
pub(crate) fn is_on_boundary(tracks: &Tracks, footing: &Footing, row: usize) -> bool {
    let beside = [Vector::x(), -Vector::x(), Vector::y(), -Vector::y()].map(|step| tracks.position(row) + step * 1e-6);
    beside.into_iter().any(|point| footing.holds(row, point))
}

/// Fails if z is the same in all rows, although some lie where the only floors are at other heights. All storeys would
/// then be measured as one crowd.
pub(crate) fn check_heights(tracks: &Tracks, footing: &Footing) -> Result<(), Fault> {
    let heights = &tracks.table().z;
    let site = footing.site;
    let is_at_other_height = |row: usize| {
        let position = tracks.position(row);
        footing.subroom(row).is_none() && (0..site.storeys()).any(|storey| site.floor(storey).holds(position))
    };
    if site.stacked().is_some()
        && heights.iter().all(|&z| z == heights[0])
        && (0..heights.len()).any(is_at_other_height)
    {
        let message =
            "all rows have the same z, but floors lie over each other, and people walk on floors at other heights";
        let help = "give a trajectory with z, or one storey's people with a geometry of that storey alone";
        return Err(Fault::error(message).help(help));
    }
    Ok(())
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

/// In how many places frames are missing.
pub(crate) fn gaps(tracks: &Tracks) -> usize {
    breaks(tracks).filter(|(_, anomaly)| *anomaly == Anomaly::Gap).count()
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
