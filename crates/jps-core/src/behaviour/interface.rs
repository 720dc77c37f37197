//! What a behaviour is given, and what it must provide.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use jps_geometry::DoorIndex;
use jps_input::Fault;

use super::change::Change;
use crate::crowd::Serial;
use crate::neighbours::World;
use crate::project::GoalIndex;
use crate::routing::Beliefs;

pub(crate) trait Behaviour: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Is called before each step. Its changes are made before the next behaviour acts.
    fn act(&mut self, context: &mut Context<'_>);

    /// Is called as soon as something has happened. Its changes are made at once.
    fn react(&mut self, _happening: Happening, _context: &mut Context<'_>) {}

    /// What is still to come from it, which decides whether a run is over.
    fn outlook(&self, _world: &World<'_>) -> Outlook {
        Outlook::default()
    }
}

pub(crate) struct Context<'a> {
    pub world: World<'a>,
    /// A belief that is added here is nobody's until a [`Change::Inform`] says so.
    pub beliefs: &'a mut Beliefs,
    pub changes: &'a mut Vec<Change>,
    pub warnings: &'a mut Vec<Fault>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Happening {
    DoorOpened(DoorIndex),
    DoorPassed(DoorIndex),
    /// Somebody was pushed back through a door, so their passage does not count.
    PassageUndone(DoorIndex),
    ReachedWaitingArea(Serial, GoalIndex),
    /// Somebody was removed, put elsewhere or given another goal.
    Diverted(Serial),
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outlook {
    /// Whether it will change something even if nobody moves.
    pub will_act: bool,
    pub has_more_people: bool,
    /// People who are due to enter, but have found no room.
    pub waiting_to_enter: usize,
}

impl Outlook {
    pub fn and(self, other: Self) -> Self {
        Self {
            will_act: self.will_act || other.will_act,
            has_more_people: self.has_more_people || other.has_more_people,
            waiting_to_enter: self.waiting_to_enter + other.waiting_to_enter,
        }
    }
}
