//! Acceleration, as PedPy's user guide defines it.

use jps_geometry::Vector;

use super::cells::Scene;
use crate::space::{Area, Convex};
use crate::statistics::ratio;
use crate::tracks::Tracks;

/// (x(f + 2h) − 2x(f) + x(f − 2h))/(2h/fps)² in m/s², with h half the frame step. Nothing where the track is too short.
pub(crate) fn acceleration(tracks: &Tracks, row: usize) -> Option<Vector> {
    let track = tracks.track_of(row);
    let reach = 2 * tracks.half_step();
    (row - track.start >= reach && track.end - row > reach).then(|| {
        let here = tracks.position(row);
        ((tracks.position(row + reach) - here) - (here - tracks.position(row - reach)))
            * (tracks.fps() / reach as f64).powi(2)
    })
}

/// The mean over the people inside who have an acceleration, and the Voronoi mean Σ s_i·a_i/A.
pub(crate) fn means(scene: &Scene, area: &Area, work: &mut Convex) -> [f64; 2] {
    let tracks = scene.tracks;
    let of = |row: usize| acceleration(tracks, row).map(|vector| tracks.component(vector, row));
    let rows = scene.rows().iter().enumerate().filter(|&(person, _)| scene.is_in_zone(person)).map(|(_, &row)| row);
    let inside = rows.filter(|&row| area.holds(tracks.position(row))).filter_map(of);
    let (count, sum) = inside.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    let weighted: f64 = scene.cells_in(area, work).filter_map(|(row, _, overlap)| Some(overlap * of(row)?)).sum();
    [ratio(sum, count), weighted / area.area()]
}
