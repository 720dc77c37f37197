//! What a router must provide.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use jps_geometry::DoorIndex;

use crate::clock::Clock;
use crate::crowd::{Person, Serial};
use crate::project::{Group, RouterKind};
use crate::routing::decision::Decision;

/// A router's entry in the list.
pub(super) struct Listed {
    pub kind: RouterKind,
    pub start: fn(&Group) -> Box<dyn DoorChoice>,
}

/// The router of one group during a run.
pub(in crate::routing) trait DoorChoice: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The door by which somebody is to leave their subroom, if there is a way.
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex>;

    /// Whether [`Self::is_due`] can be true.
    fn thinks_again(&self) -> bool {
        false
    }

    /// Whether it is time for somebody to think again, though nothing has happened to them.
    fn is_due(&self, _person: &Person, _clock: &Clock) -> bool {
        false
    }

    /// Whether its people think again at all news of a door, and not only where the costs have changed.
    fn minds_all_news(&self) -> bool {
        true
    }

    /// Whether it needs to know who is heading for which door.
    fn watches_queues(&self) -> bool {
        false
    }

    /// After how many seconds the costs that hold queues are out of date.
    fn queue_interval(&self) -> Option<f64> {
        None
    }

    /// Somebody has left.
    fn forget(&mut self, _serial: Serial) {}
}
