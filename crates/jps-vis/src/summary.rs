//! Who is stuck, by a summary that has been found to be of the same run as the trajectory.

use std::path::{Path, PathBuf};

use jps_input::{Fault, Place};
use serde::Deserialize;

use crate::recording::{Recording, find};

/// In metres, for positions that a trajectory has rounded.
const ROUNDING: f64 = 0.1;
/// In m/s. Nobody who is stuck moves faster between the last frame and the end of the run.
const TOP_SPEED: f64 = 2.0;

pub(crate) struct Summary {
    content: Content,
    /// Its path, if the user has named it. One that only lies beside the trajectory is passed over in silence.
    named: Option<PathBuf>,
    /// The last frame that it has been compared with, and whether it fits.
    verdict: Option<(i64, bool)>,
}

#[derive(Deserialize)]
struct Content {
    seed: Option<u64>,
    simulated_time: Option<f64>,
    stuck: Vec<Stuck>,
}

/// Somebody who makes no progress.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Stuck {
    pub id: u64,
    pub since: f64,
    pub cause: String,
    x: Option<f64>,
    y: Option<f64>,
}

fn read(path: &Path) -> Result<Content, Fault> {
    serde_json::from_str(&jps_input::read_text(path)?).map_err(|cause| {
        let fault = Fault::error(format!("this is no summary: {cause}")).at(Place::file(path));
        fault.help("name the file that --summary of jpscore or jpsgrid has written")
    })
}

impl Summary {
    pub fn named(path: &Path) -> Result<Self, Fault> {
        Ok(Self { content: read(path)?, named: Some(path.to_owned()), verdict: None })
    }

    /// A file beside a trajectory of this seed, if it is a summary that has somebody to mark.
    pub fn found(path: &Path, seed: Option<u64>) -> Option<Self> {
        let content = read(path).ok()?;
        let is_candidate = seed.is_some() && content.seed == seed && !content.stuck.is_empty();
        is_candidate.then_some(Self { content, named: None, verdict: None })
    }

    /// Compares it with the end of the recording, once that is known.
    pub fn check(&mut self, recording: &mut Recording) {
        let Some((_, last)) = recording.range().filter(|_| !recording.is_growing) else { return };
        if self.verdict.is_none_or(|(checked, _)| checked != last) {
            self.verdict = Some((last, self.content.fits(recording, last)));
        }
    }

    pub fn stuck(&self) -> &[Stuck] {
        if matches!(self.verdict, Some((_, true))) { &self.content.stuck } else { &[] }
    }

    pub fn warning(&self) -> Option<Fault> {
        let path = self.named.as_ref().filter(|_| matches!(self.verdict, Some((_, false))))?;
        let fault = Fault::warning("this summary does not fit the end of the trajectory, so nobody is marked as stuck");
        Some(fault.at(Place::file(path)).help("name the summary of the same run"))
    }
}

impl Content {
    /// Whether it has the recording's seed and end, and the stuck are still there, in their places.
    fn fits(&self, recording: &mut Recording, last: i64) -> bool {
        let header = recording.header();
        let is_same_seed = self.seed.zip(header.seed).is_none_or(|(own, other)| own == other);
        let between_frames = recording.stride() as f64 / header.fps;
        let gap = self.simulated_time.map_or(0.0, |end| (end - last as f64 / header.fps).abs());
        let Ok(frame) = recording.frame(last) else { return false };
        let is_there = |stuck: &Stuck| {
            find(&frame, stuck.id).is_some_and(|row| {
                stuck.x.zip(stuck.y).is_none_or(|(x, y)| (x - row.x).hypot(y - row.y) <= ROUNDING + TOP_SPEED * gap)
            })
        };
        is_same_seed && gap <= 2.0 * between_frames && self.stuck.iter().all(is_there)
    }
}
