//! A trajectory prepared for measuring: unbroken tracks, speeds, and the people of each frame.

use std::ops::Range;
use std::sync::Arc;

use jps_geometry::{Point, Vector};
use jps_input::Fault;
use jps_trajectory::Table;

use crate::frames::Frames;
use crate::parallel::map_in_parallel;

/// From the first frame to the last: 4.6 days at 25 frames per second.
const MOST_FRAMES: i64 = 10_000_000;

/// Which part of the velocity is the speed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Component {
    /// Its length.
    Length,
    /// The size of its x component.
    X,
    /// The size of its y component.
    Y,
    /// Its signed component along an angle, in degrees anticlockwise from +x.
    Along(f64),
    /// The same, along each row's own angle from the column `VD`.
    FromFile,
}

/// How speeds are measured.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpeedRule {
    /// The velocity is taken over this many frames, half before and half after. The default is 10.
    pub frame_step: usize,
    /// Which part of it counts. The default is its length.
    pub component: Component,
    /// Whether negative speeds become 0.
    pub ignore_backward: bool,
    /// Whether speeds are those along the slope, which z gives. By default they are those in plan.
    pub along_slope: bool,
}

impl SpeedRule {
    /// A rule that keeps negative speeds.
    pub fn new(frame_step: usize, component: Component) -> Self {
        Self { frame_step, component, ignore_backward: false, along_slope: false }
    }
}

impl Default for SpeedRule {
    fn default() -> Self {
        Self::new(10, Component::Length)
    }
}

/// A [`Table`] with each row's speed, indexed by track and by frame. A row is an index into the table.
///
/// A gap, or a jump such as that back to the start of a periodic corridor, splits a person's rows into several tracks.
#[derive(Clone, Debug)]
pub struct Tracks<'a> {
    table: &'a Table,
    rule: SpeedRule,
    /// These and the speeds cover all rows, whichever are selected.
    whole_tracks: Arc<Vec<Range<usize>>>,
    speeds: Arc<Vec<f64>>,
    tracks: Vec<Range<usize>>,
    frames: Frames,
    /// The rows of frame `first + k` are `by_frame[frame_starts[k]..frame_starts[k + 1]]`.
    by_frame: Vec<u32>,
    frame_starts: Vec<u32>,
}

impl<'a> Tracks<'a> {
    /// Splits the table into tracks and measures the speeds.
    ///
    /// The velocity in frame f is (x(b) − x(a))·fps/(b − a), where a and b lie half the frame step before and after
    /// f, or at f where the track does not reach that far.
    pub fn new(table: &'a Table, rule: SpeedRule) -> Result<Self, Fault> {
        let (first, last) = table.frame_range().ok_or_else(|| Fault::error("the trajectory has no rows"))?;
        if last.checked_sub(first).is_none_or(|span| span >= MOST_FRAMES) || last.abs_diff(0) > 1 << 53 {
            let message = format!("the frames run from {first} to {last}, and the limit is {MOST_FRAMES} frames");
            return Err(Fault::error(message).help("correct the frame numbers, or split the file"));
        }
        if rule.component == Component::FromFile && table.direction.is_empty() {
            let help = "add the column VD, or set set_movement_direction to an angle or None";
            return Err(Fault::error("SeeTraj needs each row's direction, but there is no column VD").help(help));
        }
        let people: Vec<Range<usize>> = table.tracks().collect();
        let tracks: Vec<Range<usize>> = map_in_parallel(&people, |rows| unbroken(table, rows.clone())).concat();
        let whole_tracks = Arc::new(tracks.clone());
        let speeds = Arc::default();
        let mut this = Self {
            table,
            rule,
            whole_tracks,
            speeds,
            tracks,
            frames: first..=last,
            by_frame: vec![],
            frame_starts: vec![],
        };
        let (speeds, index) = rayon::join(|| this.measure_speeds(), || this.index_frames());
        this.speeds = Arc::new(speeds);
        (this.by_frame, this.frame_starts) = index;
        Ok(this)
    }

    /// Only the rows for which `keep` is true, such as those of one storey. Speeds and frames stay as they are.
    pub fn select(&self, keep: impl Fn(usize) -> bool + Sync) -> Self {
        let runs = |track: &Range<usize>| {
            let mut runs: Vec<Range<usize>> = Vec::new();
            for row in track.clone().filter(|&row| keep(row)) {
                match runs.last_mut() {
                    Some(run) if run.end == row => run.end += 1,
                    _ => runs.push(row..row + 1),
                }
            }
            runs
        };
        let mut this = Self {
            whole_tracks: self.whole_tracks.clone(),
            speeds: self.speeds.clone(),
            tracks: map_in_parallel(&self.tracks, runs).concat(),
            frames: self.frames(),
            by_frame: vec![],
            frame_starts: vec![],
            ..*self
        };
        (this.by_frame, this.frame_starts) = this.index_frames();
        this
    }

    /// All frames from the table's first to its last.
    pub fn frames(&self) -> Frames {
        self.frames.clone()
    }

    /// The rows of the people in a frame, in order of id.
    pub fn rows_in(&self, frame: i64) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        let starts = self.frames.contains(&frame).then(|| &self.frame_starts[(frame - self.frames.start()) as usize..]);
        self.by_frame[starts.map_or(0..0, |starts| starts[0] as usize..starts[1] as usize)]
            .iter()
            .map(|&row| row as usize)
    }

    /// Where the person of a row stands.
    pub fn position(&self, row: usize) -> Point {
        Point::new(self.table.x[row], self.table.y[row])
    }

    /// The speed of a row, in m/s.
    pub fn speed(&self, row: usize) -> f64 {
        self.speeds[row]
    }

    pub(crate) fn table(&self) -> &'a Table {
        self.table
    }

    pub(crate) fn fps(&self) -> f64 {
        self.table.header.fps
    }

    pub(crate) fn time(&self, frame: i64) -> f64 {
        frame as f64 / self.fps()
    }

    /// The rows of each track, in order of id and frame.
    pub(crate) fn tracks(&self) -> &[Range<usize>] {
        &self.tracks
    }

    pub(crate) fn row_count(&self) -> usize {
        self.by_frame.len()
    }

    /// The whole track that a row belongs to.
    pub(crate) fn track_of(&self, row: usize) -> &Range<usize> {
        &self.whole_tracks[self.whole_tracks.partition_point(|track| track.end <= row)]
    }

    /// Each whole track of which some rows are selected.
    pub(crate) fn whole_tracks(&self) -> Vec<Range<usize>> {
        let mut whole: Vec<Range<usize>> = self.tracks.iter().map(|track| self.track_of(track.start).clone()).collect();
        whole.dedup();
        whole
    }

    /// Whether a row is selected.
    pub(crate) fn has(&self, row: usize) -> bool {
        self.tracks.get(self.tracks.partition_point(|track| track.end <= row)).is_some_and(|track| track.start <= row)
    }

    /// A track with the steps that lead into the selection and out of it.
    pub(crate) fn with_ends(&self, track: &Range<usize>) -> Range<usize> {
        let whole = self.track_of(track.start);
        track.start.saturating_sub(1).max(whole.start)..(track.end + 1).min(whole.end)
    }

    /// The size of a row's speed, whichever way the person walks.
    pub(crate) fn unsigned_speed(&self, row: usize) -> f64 {
        self.signed_speed_in(self.track_of(row), row).abs()
    }

    pub(crate) fn rule(&self) -> SpeedRule {
        self.rule
    }

    pub(crate) fn half_step(&self) -> usize {
        (self.rule.frame_step / 2).max(1)
    }

    /// Whether a row's track reaches half the frame step to either side. Any other row has the speed 0.
    pub(crate) fn has_speed(&self, row: usize) -> bool {
        self.span_in(self.track_of(row), row) != [row; 2]
    }

    /// How many rows have no speed, if they are enough to lower a mean by 1%.
    pub(crate) fn many_without_speed(&self) -> Option<usize> {
        let half = self.half_step();
        let of_track = |track: &Range<usize>| track.len().min(half).saturating_sub(track.len().saturating_sub(half));
        Some(self.whole_tracks.iter().map(of_track).sum()).filter(|&rows| rows > self.table.len() / 100)
    }

    pub(crate) fn velocity(&self, row: usize) -> Vector {
        self.velocity_in(self.track_of(row), row)
    }

    /// The rows between which a row's velocity is taken.
    fn span_in(&self, track: &Range<usize>, row: usize) -> [usize; 2] {
        let half = self.half_step();
        let before = if row - track.start >= half { row - half } else { row };
        let after = if track.end - row > half { row + half } else { row };
        [before, after]
    }

    fn velocity_in(&self, track: &Range<usize>, row: usize) -> Vector {
        let [before, after] = self.span_in(track, row);
        (self.position(after) - self.position(before)) * (self.fps() / (after - before).max(1) as f64)
    }

    fn signed_speed_in(&self, track: &Range<usize>, row: usize) -> f64 {
        let in_plan = self.component(self.velocity_in(track, row), row);
        if !self.rule.along_slope || in_plan == 0.0 {
            return in_plan;
        }
        let [before, after] = self.span_in(track, row);
        let run = (self.position(after) - self.position(before)).norm();
        in_plan * run.hypot(self.table.z[after] - self.table.z[before]) / run
    }

    /// The chosen component of a row's velocity, displacement or acceleration.
    pub(crate) fn component(&self, vector: Vector, row: usize) -> f64 {
        let along = |degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            vector.dot(&Vector::new(cos, sin))
        };
        match self.rule.component {
            Component::X => vector.x.abs(),
            Component::Y => vector.y.abs(),
            Component::Along(degrees) => along(degrees),
            Component::FromFile if !self.table.direction[row].is_nan() => along(self.table.direction[row]),
            Component::FromFile | Component::Length => vector.norm(),
        }
    }

    /// [`Self::component`] of a movement, which the rule may keep from being negative.
    pub(crate) fn progress(&self, movement: Vector, row: usize) -> f64 {
        self.forward(self.component(movement, row))
    }

    fn forward(&self, progress: f64) -> f64 {
        if self.rule.ignore_backward { progress.max(0.0) } else { progress }
    }

    fn measure_speeds(&self) -> Vec<f64> {
        let mut speeds = Vec::with_capacity(self.table.len());
        for track in &self.tracks {
            speeds.extend(track.clone().map(|row| self.forward(self.signed_speed_in(track, row))));
        }
        speeds
    }

    /// A counting sort of the rows by frame.
    fn index_frames(&self) -> (Vec<u32>, Vec<u32>) {
        let first = *self.frames.start();
        let slots = |track: &Range<usize>| {
            let start = (self.table.frame[track.start] - first) as usize + 1;
            start..start + track.len()
        };
        let mut starts = vec![0_u32; (self.frames.end() - first) as usize + 2];
        for track in &self.tracks {
            starts[slots(track)].iter_mut().for_each(|count| *count += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += std::mem::replace(start, total);
        }
        // Filling moves each frame's slot from its start to its end, which is the next frame's start.
        let mut by_frame = vec![0; total as usize];
        for track in &self.tracks {
            for (next, row) in starts[slots(track)].iter_mut().zip(track.clone()) {
                by_frame[*next as usize] = row as u32;
                *next += 1;
            }
        }
        (by_frame, starts)
    }
}

/// Splits one person's rows at gaps and jumps.
fn unbroken(table: &Table, rows: Range<usize>) -> Vec<Range<usize>> {
    let is_break =
        |&row: &usize| table.frame[row] != table.frame[row - 1] + 1 || is_jump(table, &rows, row, table.header.fps);
    let mut start = rows.start;
    let ends = (rows.start + 1..rows.end).filter(is_break).chain([rows.end]);
    ends.map(|end| std::mem::replace(&mut start, end)..end).collect()
}

/// Whether the step to `row` is a jump, among a person's `rows` of which there are `rate` to a second.
///
/// A jump is a step longer than 1 m plus a run at 2.5 m/s, which is also faster than any sprint or three times as
/// long as the steps next to it.
pub(crate) fn is_jump(table: &Table, rows: &Range<usize>, row: usize, rate: f64) -> bool {
    const SPRINT: f64 = 12.0;
    let squared_step =
        |row: usize| (table.x[row] - table.x[row - 1]).powi(2) + (table.y[row] - table.y[row - 1]).powi(2);
    let step = squared_step(row);
    let beside = [row - 1, row + 1].into_iter().filter(|&row| row > rows.start && row < rows.end);
    step > (1.0 + 2.5 / rate).powi(2)
        && (step > (SPRINT / rate).powi(2) || step > 9.0 * beside.map(squared_step).fold(0.0, f64::max))
}
