//! Every way in which a running simulation can be changed.

use jps_geometry::DoorIndex;
use jps_input::Fault;

use super::person_parameters::{Motion, PersonParameters};
use crate::crowd::{Belief, Location, Place, Serial, Target};
use crate::population::Newcomer;
use crate::project::{DoorState, GoalIndex, JourneyId, Role, StageId};
use crate::scene::Passage;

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
    /// Makes somebody leave their subroom by this door, whatever their router says.
    PreferDoor(Serial, DoorIndex),
    /// Makes somebody take these doors to their goal, whatever their router says.
    Detour(Serial, Vec<Passage>),
    /// Puts off somebody's start to this step.
    StartAt(Serial, i32),
    /// The greatest speed of each person who walks with companions, in place of those so far.
    KeepPace(Vec<(Serial, f32)>),
    /// Gives somebody the body, the speeds and the ways of the group at this place in the project's list.
    Regroup(Serial, usize),
    /// Takes somebody out of the model, so that they keep the motion that is set for them, or hands them back.
    Manoeuvre(Serial, bool),
    /// Makes somebody a rider, moves them, and puts them back on the floor.
    TakeUp(Serial),
    Carry(Serial, Place),
    PutDown(Serial, Location),
    /// For the records.
    Note(Note),
    Warn(Fault),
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

/// Lifts, refuges and services are named by their places in the project's lists. Times are in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Note {
    /// Somebody has begun to wait for a lift.
    AwaitsLift {
        serial: Serial,
        lift: usize,
    },
    /// They wait for it no longer, and have not got in.
    LeftLobby {
        serial: Serial,
    },
    Boarded {
        serial: Serial,
        lift: usize,
    },
    /// The last one has got out of a car.
    Trip {
        lift: usize,
    },
    /// Somebody has come into a refuge, or left it.
    Sheltered {
        serial: Serial,
        refuge: Option<usize>,
    },
    /// A helper has come to somebody, and is a part of their body from now on.
    Joined {
        helper: Serial,
        client: Serial,
    },
    Served {
        service: usize,
        wait: f64,
        time: f64,
    },
}
