//! Methods B and C: head counts in an area (Zhang and others, J. Stat. Mech. 2011, P06004).

use rayon::prelude::*;

use crate::batches::collect_batches;
use crate::sample::Sample;
use crate::space::Area;
use crate::statistics::ratio;
use crate::tracks::Tracks;

/// Method C. For each frame, the people inside divided by the area, and their mean speed (0 for nobody).
pub fn classic_series(tracks: &Tracks, area: &Area) -> Vec<Sample> {
    let sample = |frame| {
        let inside = tracks.rows_in(frame).filter(|&row| area.holds(tracks.position(row)));
        let (count, speeds) = inside.fold((0.0, 0.0), |(count, speeds), row| (count + 1.0, speeds + tracks.speed(row)));
        Sample::new(frame, count / area.area(), ratio(speeds, count))
    };
    collect_batches(tracks, |frames| frames.map(sample).collect())
}

/// Someone's way through an area.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transit {
    /// The person's id.
    pub id: u64,
    /// The first frame inside.
    pub enter: i64,
    /// The first frame outside again.
    pub leave: i64,
    /// The mean of the area's classic density meanwhile, in 1/m².
    pub density: f64,
    /// The area's length divided by the time inside, in m/s.
    pub speed: f64,
    /// The row of entering.
    pub(crate) row: usize,
}

/// Method B, for an area that is `length` metres long in the direction of movement. Each track that is seen to enter
/// and to leave gives its last such stay.
pub fn transits(tracks: &Tracks, area: &Area, length: f64) -> Vec<Transit> {
    let table = tracks.table();
    let series = classic_series(tracks, area);
    let inside = |row: usize| area.holds(tracks.position(row));
    let transit = |track: &std::ops::Range<usize>| {
        let leave = (track.start + 1..track.end).rev().find(|&row| inside(row - 1) && !inside(row))?;
        let row = (track.start..leave).rev().find(|&row| !inside(row))? + 1;
        let enter = table.frame[row];
        let frames = leave - row;
        let stay = &series[(enter - tracks.frames().start()) as usize..][..frames];
        let density = stay.iter().map(|sample| sample.density).sum::<f64>() / frames as f64;
        let speed = length * tracks.fps() / frames as f64;
        Some(Transit { id: table.id[row], enter, leave: table.frame[leave], density, speed, row })
    };
    tracks.tracks().par_iter().filter_map(transit).collect()
}
