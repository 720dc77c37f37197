//! How a running simulation reports.

use std::ops::ControlFlow;

use jps_input::Fault;
use jps_trajectory::{Frame, TableBuilder};

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The simulated time in seconds.
    pub time: f64,
    /// How many people are in the building.
    pub inside: usize,
    /// How many have arrived.
    pub arrived: usize,
}

/// Takes what a [`Simulation`](crate::Simulation) reports. `()` takes nothing, and a `TableBuilder` keeps the frames.
pub trait Observer {
    /// Whether frames are to be made at all.
    fn wants_frames(&self) -> bool {
        true
    }

    /// Whether a large frame may come as several in a row with the same index, which saves memory.
    fn takes_parts(&self) -> bool {
        false
    }

    /// Whether ids and positions are enough, which saves time. Otherwise each row has its velocity, body and colour too.
    fn wants_only_positions(&self) -> bool {
        false
    }

    /// Whether the columns of the project's plain trajectory are enough, which saves time.
    #[doc(hidden)]
    fn wants_only_columns(&self) -> bool {
        false
    }

    /// Takes each frame, at the project's frame rate. An error ends the run.
    fn frame(&mut self, frame: &Frame) -> Result<(), Fault>;

    /// Is called many times a second, and can stop the run.
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Takes something that the user should know.
    fn warning(&mut self, _warning: Fault) {}
}

impl Observer for () {
    fn wants_frames(&self) -> bool {
        false
    }

    fn frame(&mut self, _: &Frame) -> Result<(), Fault> {
        Ok(())
    }
}

impl Observer for TableBuilder {
    fn frame(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.push_frame(frame);
        Ok(())
    }
}

impl Observer for Vec<Frame> {
    fn frame(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.push(frame.clone());
        Ok(())
    }
}
