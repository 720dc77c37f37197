//! Every way in which a running simulation can be changed.

use jps_geometry::DoorIndex;
use jps_input::Fault;

use crate::clock::Clock;
use crate::crowd::{Belief, Location, Person, Serial, Target, Walker};
use crate::population::{self, Newcomer};
use crate::project::{DoorState, GoalIndex, Project, limits};
use crate::setters::setters;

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
    SetParameters(Serial, PersonParameters),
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

/// New values for one person. What is not set stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PersonParameters {
    speed: Option<f64>,
    time_gap: Option<f64>,
    radius: Option<f64>,
    tau: Option<f64>,
}

impl PersonParameters {
    /// The smallest length in metres, and the shortest time in seconds, that the models compute with.
    const LEAST: f64 = 1e-3;

    setters! {
        /// The desired speed on the level, in m/s. The speeds on stairs and escalators change in proportion.
        speed: f64;
        /// The time that they keep to the person ahead in the speed models, in seconds.
        time_gap: f64;
        /// The radius of the body at rest, in metres. The body keeps its shape.
        radius: f64;
        /// The time in which they take up a new speed or direction, in seconds.
        tau: f64;
    }

    pub(crate) fn check(&self) -> Result<(), Fault> {
        let check =
            |name, value: Option<f64>, limit: limits::Limit| value.map_or(Ok(()), |value| limit.check(name, value));
        check("the speed", self.speed, limits::SPEED)?;
        check("the time gap", self.time_gap, limits::TIME_GAP)?;
        check("the radius", self.radius, limits::SEMI_AXIS)?;
        check("tau", self.tau, limits::RELAXATION_TIME)
    }

    pub(crate) fn apply_to(&self, walker: &mut Walker, person: &mut Person, project: &Project, clock: &Clock) {
        if let Some(speed) = self.speed {
            walker.v0 = speed as f32;
            person.slope_speeds = population::slope_speeds_at(project, person, speed, clock);
        }
        if let Some(time_gap) = self.time_gap {
            person.time_gap = population::thousandths(time_gap.max(Self::LEAST));
        }
        if let Some(radius) = self.radius {
            let factor = radius.max(Self::LEAST) / walker.radius();
            for axis in [&mut walker.amin, &mut walker.bmin, &mut walker.bmax] {
                *axis = (f64::from(*axis) * factor) as f32;
            }
        }
        if let Some(tau) = self.tau {
            walker.set_tau(tau.max(Self::LEAST) as f32, project.walking.step);
        }
    }
}
