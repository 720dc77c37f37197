//! Method A: the flow through a line (Zhang and others, J. Stat. Mech. 2011, P06004).

use std::ops::Range;

use super::laps::{LAP_DISTANCE, Laps};
use crate::frames::Frames;
use crate::parallel::map_in_parallel;
use crate::space::Line;
use crate::tracks::Tracks;

/// Someone passes a line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Passage {
    /// The person's id.
    pub id: u64,
    /// The frame that ends the step over the line.
    pub frame: i64,
    /// The person's speed in that frame, in m/s.
    pub speed: f64,
    /// 1 for a step to the right of the line, seen from its start, and −1 for one to the left.
    pub direction: i8,
    pub(crate) row: usize,
}

/// The passages through a line.
#[derive(Clone, Debug, PartialEq)]
pub struct LineFlow {
    passages: Vec<Passage>,
    /// The passages on further laps that are not among them.
    pub(crate) left_out: usize,
    frames: Frames,
    fps: f64,
}

/// Method A. A track passes once, with the first step that crosses or touches the line, in either direction.
pub fn line_flow(tracks: &Tracks, line: &Line) -> LineFlow {
    flow_with_laps(tracks, line, Laps::Once)
}

pub(crate) fn flow_with_laps(tracks: &Tracks, line: &Line, laps: Laps) -> LineFlow {
    let table = tracks.table();
    let passage = |row: usize| {
        let is_leftward = (tracks.position(row) - tracks.position(row - 1)).dot(&line.right()) < 0.0;
        let direction = if is_leftward { -1 } else { 1 };
        Passage { id: table.id[row], frame: table.frame[row], speed: tracks.speed(row), direction, row }
    };
    let by_track: Vec<Vec<usize>> =
        map_in_parallel(&tracks.whole_tracks(), |track| passing_rows(tracks, line, track.clone()));
    let most = if laps == Laps::Once { 1 } else { usize::MAX };
    let mut passages: Vec<Passage> =
        by_track.iter().flat_map(|rows| rows.iter().take(most).copied()).map(passage).collect();
    passages.sort_by_key(|passage| passage.frame);
    let left_out = by_track.iter().map(Vec::len).sum::<usize>() - passages.len();
    LineFlow { passages, left_out, frames: tracks.frames(), fps: tracks.fps() }
}

/// The row that ends the first step over the line, on each lap.
fn passing_rows(tracks: &Tracks, line: &Line, track: Range<usize>) -> Vec<usize> {
    let mut rows = Vec::new();
    let mut is_on_new_lap = true;
    for row in track.start + 1..track.end {
        if !is_on_new_lap {
            is_on_new_lap = line.distance(tracks.position(row - 1)) >= LAP_DISTANCE;
        }
        if is_on_new_lap
            && line.meets(tracks.position(row - 1), tracks.position(row))
            && (tracks.has(row - 1) || tracks.has(row))
        {
            rows.push(row);
            is_on_new_lap = false;
        }
    }
    rows
}

/// The last row of each track that never passes the line, but would within `seconds` more at its last velocity.
pub(crate) fn ends_before(tracks: &Tracks, line: &Line, seconds: f64) -> Vec<usize> {
    let is_about_to_pass = |track: &Range<usize>| {
        let last = track.end - 1;
        let place = tracks.position(last);
        tracks.has(last)
            && line.meets(place, place + tracks.velocity(last) * seconds)
            && passing_rows(tracks, line, track.clone()).is_empty()
    };
    tracks.whole_tracks().into_iter().filter(is_about_to_pass).map(|track| track.end - 1).collect()
}

impl LineFlow {
    /// The passages, in order of time.
    pub fn passages(&self) -> &[Passage] {
        &self.passages
    }

    /// How many have passed by the end of a frame.
    pub fn count_until(&self, frame: i64) -> usize {
        self.passages.partition_point(|passage| passage.frame <= frame)
    }

    /// People per second from the first passage to the last: (n − 1)/(t_n − t_1). Nothing if no time lies between.
    pub fn mean_flow(&self) -> Option<f64> {
        let frames = self.passages.last()?.frame - self.passages[0].frame;
        (frames > 0).then(|| (self.passages.len() - 1) as f64 * self.fps / frames as f64)
    }

    /// Only the passages in one direction.
    pub(crate) fn towards(&self, direction: i8) -> Self {
        let passages = self.passages.iter().filter(|passage| passage.direction == direction).copied().collect();
        Self { passages, frames: self.frames.clone(), ..*self }
    }

    /// The passages after the first frame of a window, up to its last.
    pub(crate) fn within(&self, window: &Frames) -> &[Passage] {
        &self.passages[self.count_until(*window.start())..self.count_until(*window.end())]
    }

    /// The window, the flow and the mean speed for each `interval` after the first passage in which anybody passes.
    pub(crate) fn windows(&self, interval: i64) -> Vec<(Frames, f64, f64)> {
        let Some(first) = self.passages.first() else { return Vec::new() };
        let measure = |window: Frames| {
            let passages = self.within(&window);
            let before = self.passages[self.count_until(*window.start()) - 1];
            let count = passages.len() as f64;
            let frames = passages.last()?.frame - before.frame;
            Some((
                window,
                count * self.fps / frames as f64,
                passages.iter().map(|passage| passage.speed).sum::<f64>() / count,
            ))
        };
        windows(&(first.frame..=*self.frames.end()), Some(interval)).filter_map(measure).collect()
    }
}

/// The whole windows of `interval` steps, or one for all frames. Each starts with the frame that ends the one before.
pub(crate) fn windows(frames: &Frames, interval: Option<i64>) -> impl Iterator<Item = Frames> + use<> {
    let first = *frames.start();
    let span = frames.end() - frames.start();
    let interval = interval.unwrap_or(span).max(1);
    (0..span / interval).map(move |k| first + k * interval..=first + (k + 1) * interval)
}

/// For each row before a passage: the row, its distance to the line in metres, and the seconds until the passage.
pub(crate) fn approach(tracks: &Tracks, line: &Line, passage: &Passage) -> Vec<(usize, f64, f64)> {
    let rows = tracks.track_of(passage.row).start..=passage.row;
    rows.map(|row| (row, line.distance(tracks.position(row)), (passage.row - row) as f64 / tracks.fps())).collect()
}
