//! The SQLite file of a simulation.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use jps_core::Frame;
use jps_trajectory::LiveDatabase;
use pyo3::prelude::*;

use crate::engine::Engine;
use crate::fault::Result;

/// No more rows than this wait in memory.
const MOST_ROWS: usize = 200_000;

#[pyclass]
pub struct Database {
    file: Mutex<Option<LiveDatabase>>,
    /// The frames that are not in the file yet, and their rows.
    frames: Vec<Frame>,
    rows: usize,
}

#[pymethods]
impl Database {
    #[new]
    fn new(path: PathBuf, engine: &Engine, fps: f64) -> Result<Self> {
        let mut header = engine.simulation.project().trajectory_header();
        header.fps = fps;
        header.columns.ellipse = true;
        Ok(Self { file: Mutex::new(Some(LiveDatabase::create(&path, &header)?)), frames: Vec::new(), rows: 0 })
    }

    fn write(&mut self, py: Python<'_>, engine: &Engine, index: i64, most_frames: usize) -> Result<()> {
        let frame = engine.frame(index);
        self.rows += frame.rows.len();
        self.frames.push(frame);
        if self.frames.len() >= most_frames || self.rows >= MOST_ROWS { self.commit(py) } else { Ok(()) }
    }

    fn commit(&mut self, py: Python<'_>) -> Result<()> {
        let frames = std::mem::take(&mut self.frames);
        self.rows = 0;
        let file = self.file.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Some(file) = file.as_mut().filter(|_| !frames.is_empty()) else { return Ok(()) };
        Ok(py.detach(|| file.append(&frames))?)
    }

    /// Lets go of the file, which Windows needs before that can be removed.
    fn close(&mut self) {
        self.file = Mutex::new(None);
    }
}
