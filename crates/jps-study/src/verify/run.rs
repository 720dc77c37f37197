//! One simulated trajectory, and what `jps-report` measures in it.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use jps_core::{Kernel, Observer, PersonRecord, Project, Simulation};
use jps_geometry::Point;
use jps_input::{Fault, Faults};
use jps_report::{Area, Component, Line, Sample, Site, SpeedRule, Table, Tracks, line_flow, voronoi_series};
use jps_trajectory::{Frame, TableBuilder};

use super::mean;

/// The span over which speeds are taken, in seconds, as in the experiments.
const SPEED_SPAN: f64 = 0.625;

/// What a simulation leaves.
#[derive(Clone, Debug)]
pub(super) struct Record {
    pub table: Table,
    /// What was drawn for each person, which no trajectory shows.
    pub people: Vec<PersonRecord>,
    /// The least depth and the least width of a body that the trajectory shows, in metres.
    pub least_body: [f64; 2],
    pub remaining: usize,
    pub deadlocks: u64,
    pub detours: u64,
    /// The time that it took to compute.
    pub seconds: f64,
}

/// A [`Record`], ready to be measured. Lines are `[x1, y1, x2, y2]`, and areas `[left, bottom, right, top]`.
pub(super) struct Run<'a> {
    pub record: &'a Record,
    pub table: &'a Table,
    pub tracks: Tracks<'a>,
    pub site: Arc<Site>,
}

pub(super) fn simulate(project: &Project, kernel: Kernel) -> Result<Record, Faults> {
    let started = Instant::now();
    let mut recorder =
        Recorder { table: TableBuilder::new(project.trajectory_header()), least_axes: [f32::INFINITY; 2] };
    let outcome = Simulation::new(project)?.with_kernel(kernel).run(&mut recorder)?;
    Ok(Record {
        seconds: started.elapsed().as_secs_f64(),
        table: recorder.table.finish(),
        least_body: recorder.least_axes.map(|axis| 2.0 * f64::from(axis)),
        people: outcome.people().collect(),
        remaining: outcome.summary.remaining + outcome.summary.not_entered,
        deadlocks: outcome.summary.corrections.deadlock,
        detours: outcome.summary.corrections.detour,
    })
}

struct Recorder {
    table: TableBuilder,
    least_axes: [f32; 2],
}

impl Observer for Recorder {
    fn frame(&mut self, frame: &Frame) -> Result<(), Fault> {
        for row in &frame.rows {
            self.least_axes = [self.least_axes[0].min(row.extra.a), self.least_axes[1].min(row.extra.b)];
        }
        self.table.push_frame(frame);
        Ok(())
    }
}

pub(super) fn area([left, bottom, right, top]: [f64; 4]) -> Area {
    Area::rectangle(Point::new(left, bottom), Point::new(right, top)).expect("the tests' areas have an extent")
}

impl<'a> Run<'a> {
    /// Speeds are those along x, where nearly all scenes run, so that swaying does not count.
    pub fn new(record: &'a Record, site: Arc<Site>) -> Result<Self, Faults> {
        let frame_step = (SPEED_SPAN * record.table.header.fps).round() as usize;
        let tracks = Tracks::new(&record.table, SpeedRule::new(frame_step, Component::Along(0.0)))?;
        Ok(Self { record, table: &record.table, tracks, site })
    }

    pub fn time(&self, frame: i64) -> f64 {
        frame as f64 / self.table.header.fps
    }

    /// From the first frame to the last.
    pub fn duration(&self) -> f64 {
        self.time(self.tracks.frames().end() - self.tracks.frames().start())
    }

    /// The rows of each person, by id.
    pub fn people(&self) -> impl Iterator<Item = Range<usize>> {
        self.table.tracks()
    }

    /// Where somebody was in each frame.
    pub fn path(&self, id: u64) -> impl Iterator<Item = Point> + Clone {
        (0..self.table.len()).filter(move |&row| self.table.id[row] == id).map(|row| self.tracks.position(row))
    }

    /// The ids of those who were last seen within a metre of a point, or of a door's middle.
    pub fn ended_at(&self, x: f64, y: f64) -> Vec<u64> {
        let is_there = |last: &usize| (self.tracks.position(*last) - Point::new(x, y)).norm() < 1.2;
        self.people().map(|rows| rows.end - 1).filter(is_there).map(|last| self.table.id[last]).collect()
    }

    /// Method A: who passes a line when, in order of time.
    pub fn passages(&self, [x1, y1, x2, y2]: [f64; 4]) -> Vec<(u64, f64)> {
        let flow = Line::new(Point::new(x1, y1), Point::new(x2, y2)).map(|line| line_flow(&self.tracks, &line));
        flow.iter().flat_map(|flow| flow.passages()).map(|passage| (passage.id, self.time(passage.frame))).collect()
    }

    /// The time that somebody takes from one line to another.
    pub fn time_between(&self, id: u64, lines: [[f64; 4]; 2]) -> f64 {
        let time = |line| self.passages(line).iter().find(|passage| passage.0 == id).map_or(f64::NAN, |own| own.1);
        time(lines[1]) - time(lines[0])
    }

    /// From when to when people pass a line, without the first and the last `skipped` of them, and how many do.
    fn stream(&self, line: [f64; 4], skipped: usize) -> (Range<f64>, usize) {
        let passages = self.passages(line);
        match passages.get(skipped..passages.len().saturating_sub(skipped)) {
            Some(kept @ [first, .., last]) => (first.1..last.1, kept.len()),
            _ => (0.0..0.0, 1),
        }
    }

    /// The time from the 10th person to the last but 10th, in which a stream through a line is steady.
    pub fn steady_time(&self, line: [f64; 4]) -> Range<f64> {
        self.stream(line, 9).0
    }

    /// People per second through a line, without the first and the last `skipped`.
    pub fn flow(&self, line: [f64; 4], skipped: usize) -> f64 {
        let (time, count) = self.stream(line, skipped);
        (count - 1) as f64 / (time.end - time.start)
    }

    /// Method D, twice a second or so within `during`.
    pub fn samples(&self, sides: [f64; 4], during: &Range<f64>) -> Vec<Sample> {
        self.samples_of(&self.tracks, sides, during)
    }

    /// The same, with the speeds of `tracks`.
    pub fn samples_of(&self, tracks: &Tracks<'_>, sides: [f64; 4], during: &Range<f64>) -> Vec<Sample> {
        /// Nobody farther away along x than this, in metres, has a cell that reaches the area in these crowds.
        const NEAR: f64 = 15.0;
        let (table, stride) = (self.table, (self.table.header.fps / 2.0).ceil() as i64);
        let is_wanted = |row: usize| {
            table.frame[row] % stride == 0
                && (sides[0] - NEAR..sides[2] + NEAR).contains(&table.x[row])
                && during.contains(&self.time(table.frame[row]))
        };
        voronoi_series(&tracks.select(is_wanted), self.site.floor(0), &area(sides), None)
    }

    /// The mean speed of everybody from `from` seconds on.
    pub fn mean_speed(&self, from: f64) -> f64 {
        let rows = (0..self.table.len()).filter(|&row| self.time(self.table.frame[row]) >= from);
        mean(rows.map(|row| self.tracks.speed(row)))
    }

    /// Who is last seen when, in order of time.
    pub fn departures(&self) -> Vec<(u64, f64)> {
        let last_rows = self.people().map(|rows| rows.end - 1);
        let mut departures: Vec<_> =
            last_rows.map(|row| (self.table.id[row], self.time(self.table.frame[row]))).collect();
        departures.sort_by(|a, b| a.1.total_cmp(&b.1));
        departures
    }

    /// How many are out, against time.
    pub fn evacuation_curve(&self) -> Vec<[f64; 2]> {
        let times = self.departures().into_iter().map(|(_, time)| time);
        [0.0].into_iter().chain(times).zip(0..).map(|(time, count)| [time, f64::from(count)]).collect()
    }

    /// People per second through all exits, from the 10th to the last but 10th.
    pub fn outflow(&self) -> f64 {
        let out = self.evacuation_curve();
        let ends = out.get(10).zip(out.iter().nth_back(9));
        ends.map_or(f64::NAN, |(first, last)| (last[1] - first[1]) / (last[0] - first[0]))
    }

    /// How often anybody was given the right of way, in a deadlock or round somebody who stands.
    pub fn overrulings(&self) -> f64 {
        (self.record.deadlocks + self.record.detours) as f64
    }

    /// All of the trajectory that a comparison of bytes needs.
    pub fn fingerprint(&self) -> u64 {
        let table = self.table;
        let words = (0..table.len())
            .flat_map(|row| [table.id[row], table.frame[row] as u64, table.x[row].to_bits(), table.y[row].to_bits()]);
        words.fold(0, |hash: u64, word| (hash.rotate_left(5) ^ word).wrapping_mul(0x517c_c1b7_2722_0a95))
    }
}
