//! The links that routes are made of: who can use each, and how many seconds it takes.

use jps_geometry::{Point, SubroomIndex, WIDTH_TOLERANCE};

use crate::project::{Incline, Parameters, Profile, Project};

/// One part of a route. Lengths are in plan, in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Link {
    /// A transition or a crossing.
    Door { width: f64 },
    /// A walk across a level floor.
    Floor { length: f64 },
    /// A walk along a stair or an escalator.
    Slope { incline: Incline, length: f64, leads_down: bool, belt_speed: f64 },
}

/// The mean speeds of a group, in mm/s, so that they can be the key of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pace {
    level: u16,
    /// By [`Incline`], up and down.
    slopes: [[u16; 2]; 3],
}

impl Pace {
    pub fn new(parameters: &Parameters) -> Self {
        // Somebody who stands still needs a route that is not endless.
        let millimetres = |speed: f64| ((speed * 1000.0).round() as u16).max(1);
        Self {
            level: millimetres(parameters.speed.mean),
            slopes: parameters.mean_slope_speeds(parameters.speed.mean).map(|pair| pair.map(millimetres)),
        }
    }
}

impl Link {
    /// A walk of some `length` between two points of a subroom.
    pub fn across(project: &Project, subroom: SubroomIndex, from: Point, to: Point, length: f64) -> Self {
        let terrain = project.terrain(subroom);
        if !terrain.slopes() {
            return Self::Floor { length };
        }
        let plane = &project.building()[subroom].plane;
        let leads_down = plane.height(to) < plane.height(from);
        Self::Slope { incline: terrain.incline, length, leads_down, belt_speed: terrain.belt_speed }
    }

    pub fn is_usable_by(&self, profile: &Profile) -> bool {
        match *self {
            Self::Door { width } => width + WIDTH_TOLERANCE >= profile.width(),
            Self::Floor { .. } => true,
            Self::Slope { incline: Incline::Escalator, .. } => profile.uses_escalators,
            Self::Slope { .. } => profile.uses_stairs,
        }
    }

    /// The time that it takes with nobody in the way.
    pub fn seconds(&self, pace: &Pace) -> f64 {
        let speed = |millimetres: u16| f64::from(millimetres) / 1000.0;
        match *self {
            Self::Door { .. } => 0.0,
            Self::Floor { length } => length / speed(pace.level),
            Self::Slope { incline, length, leads_down, belt_speed } => {
                length / (speed(pace.slopes[incline as usize][usize::from(leads_down)]) + belt_speed)
            }
        }
    }
}
