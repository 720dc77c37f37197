//! A simulation of the drawing, on a thread of its own, and its frames.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use jps_core::{Observer, Progress, Project, Simulation, Summary};
use jps_geometry::Point;
use jps_input::{Fault, Faults};
use jps_trajectory::Frame;
use serde_json::{Value, json};

const FPS: f64 = 10.0;
/// Beyond this many rows, every other frame is dropped.
const MAX_ROWS: usize = 8_000_000;

/// Dropping it ends the simulation.
pub(crate) struct Run(Arc<Mutex<Recording>>);

#[derive(Default)]
struct Recording {
    /// x and y from the origin, z and speed of each person.
    frames: Vec<Vec<[f32; 4]>>,
    rows: usize,
    /// How often the frames have been halved.
    halvings: u32,
    origin: Point,
    summary: Option<Summary>,
    warnings: Vec<String>,
}

fn lock(recording: &Mutex<Recording>) -> MutexGuard<'_, Recording> {
    recording.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Why a run's figures are not to be trusted.
pub(crate) fn doubts(summary: &Summary) -> Vec<String> {
    let mut doubts: Vec<String> = summary.warnings.iter().map(|warning| warning.message.clone()).collect();
    if summary.not_entered > 0 {
        doubts.push(format!("sources found no room for {} of their people", summary.not_entered));
    }
    doubts
}

struct Recorder(Weak<Mutex<Recording>>);

impl Observer for Recorder {
    fn frame(&mut self, frame: &Frame) -> Result<(), Fault> {
        let Some(shared) = self.0.upgrade() else { return Ok(()) };
        let recording = &mut *lock(&shared);
        if frame.index == (recording.frames.len() as i64) << recording.halvings {
            let Point { coords: origin } = recording.origin;
            let row = |row: &jps_trajectory::Row| {
                [row.x - origin.x, row.y - origin.y, row.z, row.extra.speed.into()].map(|value| value as f32)
            };
            recording.frames.push(frame.rows.iter().map(row).collect());
            recording.rows += frame.rows.len() + 2;
        }
        if recording.rows > MAX_ROWS && recording.frames.len() > 2 {
            recording.frames = std::mem::take(&mut recording.frames).into_iter().step_by(2).collect();
            recording.rows = recording.frames.iter().map(|frame| frame.len() + 2).sum();
            recording.halvings += 1;
        }
        Ok(())
    }

    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        if self.0.strong_count() > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn warning(&mut self, warning: Fault) {
        if let Some(shared) = self.0.upgrade() {
            let warnings = &mut lock(&shared).warnings;
            warnings.extend((warnings.len() < 10).then(|| warning.message().into()));
        }
    }
}

impl Run {
    pub fn start(mut project: Project) -> Result<Self, Faults> {
        project.output.fps = FPS;
        let simulation = Simulation::new(&project)?;
        let shared =
            Arc::new(Mutex::new(Recording { origin: project.building().bounds().min, ..Recording::default() }));
        let mut recorder = Recorder(Arc::downgrade(&shared));
        std::thread::spawn(move || {
            let summary = simulation.run(&mut recorder).ok().map(|outcome| outcome.summary);
            if let Some(shared) = recorder.0.upgrade() {
                let mut recording = lock(&shared);
                for doubt in summary.iter().flat_map(doubts) {
                    if !recording.warnings.contains(&doubt) {
                        recording.warnings.push(doubt);
                    }
                }
                recording.summary = summary;
            }
        });
        Ok(Self(shared))
    }

    /// How far it has come.
    pub fn status(&self) -> Value {
        let Recording { frames, halvings, origin, summary, warnings, .. } = &*lock(&self.0);
        let last = frames.len().saturating_sub(1) << halvings;
        json!({"last": last, "fps": FPS, "origin": [origin.x, origin.y], "summary": summary, "warnings": warnings})
    }

    /// The nearest frame that is kept, as little-endian floats.
    pub fn frame(&self, index: usize) -> Vec<u8> {
        let recording = lock(&self.0);
        let frame = recording.frames.get(index >> recording.halvings).or(recording.frames.last());
        frame.into_iter().flatten().flatten().flat_map(|value| value.to_le_bytes()).collect()
    }
}
