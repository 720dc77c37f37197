//! Every way in which a running simulation can be changed.

use jps_geometry::DoorIndex;

use super::person_parameters::{Motion, PersonParameters};
use crate::crowd::{Belief, Location, Serial, Target};
use crate::population::Newcomer;
use crate::project::{DoorState, GoalIndex, JourneyId, Role, StageId};

/// A command that is known to be possible. A program's commands become these once they are checked.
#[derive(Debug)]
pub(crate) enum Change {
    Add(Box<Entrant>),
    Remove(Serial),
    Relocate(Serial, Location),
    /// `None` is any exit.
    Retarget(Serial, Option<GoalIndex>),
    /// Holds somebody, or releases them.
    Hold(Serial, bool),
    SetParameters(Serial, Box<PersonParameters>),
    SetMotion(Serial, Motion),
    /// Takes somebody out when the next step begins.
    Dismiss {
        serial: Serial,
        has_arrived: bool,
    },
    /// Puts somebody on a journey, at one of its stages.
    Travel(Serial, JourneyId, StageId),
    LeaveJourney(Serial),
    /// Moves the goal of somebody whom a program steers.
    Steer(Serial, Role, Location),
    PopQueue(StageId, usize),
    /// Whether a waiting set holds its people.
    SetWaiting(StageId, bool),
    /// Sends somebody to a spot in their subroom, until they are retargeted.
    WaitAt(Serial, Target),
    Inform(Serial, Belief),
    /// If it is `announced`, everybody knows at once.
    SetDoor {
        door: DoorIndex,
        state: DoorState,
        announced: bool,
    },
    /// Stops the flow through a door until some time, without anybody's route changing.
    PauseDoor {
        door: DoorIndex,
        until: f64,
    },
    ResumeDoor(DoorIndex),
    /// Those who were stuck for want of this door start their time without headway anew.
    RestartStuck(DoorIndex),
}

/// Somebody who enters during the run.
#[derive(Debug)]
pub(crate) struct Entrant {
    /// With their place, and with the next free serial.
    pub newcomer: Newcomer,
    /// An id in place of the next free one.
    pub id: Option<u64>,
    /// Whether they enter at the speed of those ahead of them, or at rest.
    pub starts_walking: bool,
}
