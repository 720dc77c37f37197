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
