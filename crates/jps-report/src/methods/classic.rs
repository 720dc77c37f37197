//! Methods B and C: head counts in an area (Zhang and others, J. Stat. Mech. 2011, P06004).

use std::ops::Range;

use super::laps::{LAP_DISTANCE, Laps};
use crate::batches::collect_batches;
use crate::parallel::map_in_parallel;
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
    /// Whether they leave near where they entered, so that `speed` is too high.
    pub(crate) is_short: bool,
}

/// Method B, for an area that is `length` metres long in the direction of movement. Each track that is seen to enter
/// and to leave gives its last such stay. Stays that cover less than half of the length count only in a track without
/// another, since people sway, and are pushed back over the edge.
pub fn transits(tracks: &Tracks, area: &Area, length: f64) -> Vec<Transit> {
    transits_with_laps(tracks, area, length, Laps::Once).0
}

/// The transits, and how many on earlier laps are left out.
pub(crate) fn transits_with_laps(tracks: &Tracks, area: &Area, length: f64, laps: Laps) -> (Vec<Transit>, usize) {
    let table = tracks.table();
    let series = classic_series(tracks, area);
    let transit = |rows: &Range<usize>| {
        let enter = table.frame[rows.start];
        let stay = &series[(enter - tracks.frames().start()) as usize..][..rows.len()];
        let density = stay.iter().map(|sample| sample.density).sum::<f64>() / rows.len() as f64;
        let speed = length * tracks.fps() / rows.len() as f64;
        let is_short = is_short(tracks, rows, length);
        let leave = table.frame[rows.end];
        Transit { id: table.id[rows.start], enter, leave, density, speed, row: rows.start, is_short }
    };
    let by_track: Vec<Vec<Range<usize>>> =
        map_in_parallel(&tracks.whole_tracks(), |track| last_stays(tracks, area, length, track.clone()));
    let most = if laps == Laps::Once { 1 } else { usize::MAX };
    let counted = by_track.iter().flat_map(|stays| &stays[stays.len().saturating_sub(most)..]);
    let transits: Vec<Transit> = counted.map(transit).collect();
    let left_out = by_track.iter().map(Vec::len).sum::<usize>() - transits.len();
    (transits, left_out)
}

fn is_short(tracks: &Tracks, stay: &Range<usize>, length: f64) -> bool {
    (tracks.position(stay.end) - tracks.position(stay.start - 1)).norm() < length / 2.0
}

/// The rows of the last stay of each lap that is seen to begin and to end.
fn last_stays(tracks: &Tracks, area: &Area, length: f64, track: Range<usize>) -> Vec<Range<usize>> {
    let mut seen = stretches_inside(tracks, area, track.clone());
    seen.retain(|stay| stay.start > track.start && stay.end < track.end && stay.clone().all(|row| tracks.has(row)));
    if seen.iter().any(|stay| !is_short(tracks, stay, length)) {
        seen.retain(|stay| !is_short(tracks, stay, length));
    }
    let mut stays: Vec<Range<usize>> = Vec::new();
    for stay in seen {
        let has_been_away =
            |last: &Range<usize>| (last.end..stay.start).any(|row| area.distance(tracks.position(row)) >= LAP_DISTANCE);
        stays.pop_if(|last| !has_been_away(last));
        stays.push(stay);
    }
    stays
}

/// The last row of each track that is seen to enter the area, and ends inside without ever having crossed it.
pub(crate) fn ends_inside(tracks: &Tracks, area: &Area, length: f64) -> Vec<usize> {
    let is_inside = |row: usize| area.holds(tracks.position(row));
    let is_lost = |track: &Range<usize>| {
        tracks.has(track.end - 1)
            && is_inside(track.end - 1)
            && !track.clone().all(is_inside)
            && last_stays(tracks, area, length, track.clone()).is_empty()
    };
    tracks.whole_tracks().into_iter().filter(is_lost).map(|track| track.end - 1).collect()
}

/// Each stretch of these rows that lies in the area, in plan.
pub(crate) fn stretches_inside(tracks: &Tracks, area: &Area, rows: Range<usize>) -> Vec<Range<usize>> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for row in rows.filter(|&row| area.holds(tracks.position(row))) {
        match stretches.last_mut() {
            Some(last) if last.end == row => last.end += 1,
            _ => stretches.push(row..row + 1),
        }
    }
    stretches
}
