//! What a run tells its caller, and how it is stopped.

use std::ops::ControlFlow;

use jps_input::Fault;

/// What a running project tells its caller.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The work has reached this fraction of the whole, in the trajectory with this name.
    Progress(f64, &'a str),
    /// A warning, or the error that has ended the work on one trajectory.
    Fault(&'a Fault),
}

/// Why the work on a trajectory ends early.
pub(super) enum Stop {
    Faults(Vec<Fault>),
    Interrupted,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Faults(vec![fault])
    }
}

pub(super) type Listener<'a> = &'a (dyn Fn(Event) -> ControlFlow<()> + Sync);

/// Where the work on one trajectory stands in the whole.
#[derive(Clone, Copy)]
pub(super) struct Progress<'a> {
    pub listener: Listener<'a>,
    pub name: &'a str,
    /// The trajectory's place among so many.
    pub index: usize,
    pub count: usize,
}

impl Progress<'_> {
    /// Tells how much of this trajectory is done, and learns whether to stop.
    pub fn tell(&self, fraction: f64) -> Result<(), Stop> {
        let done = (self.index as f64 + fraction) / self.count as f64;
        if (self.listener)(Event::Progress(done, self.name)).is_break() { Err(Stop::Interrupted) } else { Ok(()) }
    }
}
