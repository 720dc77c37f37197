//! What a program can set for one person.

use jps_geometry::Vector;
use jps_input::Fault;

use crate::clock::Clock;
use crate::crowd::{Person, Walker, to_f32, unit};
use crate::population;
use crate::project::limits::{self, Limit};
use crate::project::{BodyKind, ModelKind, ModelParameter, OWN_VALUES, OwnValues, Project, overridden};
use crate::setters::setters;

/// New values for one person. What is not set stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PersonParameters {
    speed: Option<f64>,
    time_gap: Option<f64>,
    radius: Option<f64>,
    tau: Option<f64>,
    amin: Option<f64>,
    atau: Option<f64>,
    bmin: Option<f64>,
    bmax: Option<f64>,
    own: [Option<f32>; OWN_VALUES],
    /// Whether a parameter was set that is the same for everybody.
    sets_shared_value: bool,
}

impl PersonParameters {
    /// The smallest length in metres, and the shortest time in seconds, that the models compute with.
    const LEAST: f64 = 1e-3;

    setters! {
        /// The desired speed on the level, in m/s. The speeds on stairs and escalators change in proportion. The design
        /// preset limits it as it does any other.
        speed: f64;
        /// The time that they keep to the person ahead in the speed models, in seconds.
        time_gap: f64;
        /// The radius of the body at rest, in metres. The body keeps its shape.
        radius: f64;
        /// The time in which they take up a new speed or direction, in seconds.
        tau: f64;
        /// The body's semi-axis along the heading at rest, in metres.
        amin: f64;
        /// How much that semi-axis grows with speed, in seconds.
        atau: f64;
        /// The body's semi-axis across the heading at the desired speed, in metres.
        bmin: f64;
        /// The body's semi-axis across the heading at rest, in metres.
        bmax: f64;
    }

    /// Their own value of a [personal](ModelParameter::is_personal) parameter of the project's model.
    #[must_use]
    pub fn set(mut self, parameter: &ModelParameter, value: f64) -> Self {
        match parameter.own {
            Some(place) => self.own[place] = Some(value as f32),
            None => self.sets_shared_value = true,
        }
        self
    }

    pub(crate) fn check(&self, kind: &ModelKind) -> Result<(), Fault> {
        let check = |name, value: Option<f64>, limit: Limit| value.map_or(Ok(()), |value| limit.check(name, value));
        check("the speed", self.speed, limits::SPEED)?;
        check("the time gap", self.time_gap, limits::TIME_GAP)?;
        check("the radius", self.radius, limits::SEMI_AXIS)?;
        check("tau", self.tau, limits::RELAXATION_TIME)?;
        check("amin", self.amin, limits::SEMI_AXIS)?;
        check("atau", self.atau, limits::BODY_GROWTH)?;
        check("bmin", self.bmin, limits::SEMI_AXIS)?;
        check("bmax", self.bmax, limits::SEMI_AXIS)?;
        let not_personal = || {
            Fault::error(format!("a parameter was set that is no personal one of the model {}", kind.name))
                .help("set it in the model, for everybody")
        };
        if self.sets_shared_value {
            return Err(not_personal());
        }
        for (place, value) in self.own.into_iter().enumerate().filter_map(|(place, value)| Some((place, value?))) {
            let parameter = kind.parameters.iter().find(|known| known.own == Some(place)).ok_or_else(not_personal)?;
            parameter.limit.check(format_args!("the parameter {}", parameter.name), value.into())?;
        }
        Ok(())
    }

    pub(crate) fn own_values(&self, before: OwnValues) -> OwnValues {
        overridden(before, &self.own)
    }

    pub(crate) fn apply_to(&self, walker: &mut Walker, person: &mut Person, project: &Project, clock: &Clock) {
        if let Some(speed) = self.speed {
            walker.v0 = project.walking.allowed_speed(speed) as f32;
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
        for (axis, given) in
            [(&mut walker.amin, self.amin), (&mut walker.bmin, self.bmin), (&mut walker.bmax, self.bmax)]
        {
            *axis = given.map_or(*axis, |length| length.max(Self::LEAST) as f32);
        }
        walker.atau = self.atau.map_or(walker.atau, |atau| atau as f32);
        if project.walking.model.kind.bodies == BodyKind::Disc {
            (walker.amin, walker.bmin) = (walker.bmax, walker.bmax);
        }
        if let Some(tau) = self.tau {
            walker.set_tau(tau.max(Self::LEAST) as f32, project.walking.step);
        }
    }
}

/// How somebody moves now. What is not set stays as it is, and from the next step on the model changes it again.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    velocity: Option<Vector>,
    heading: Option<Vector>,
    desired_direction: Option<Vector>,
}

impl Motion {
    setters! {
        /// Their velocity in m/s.
        velocity: Vector;
        /// Where they face. Its length does not matter. Only a disc can have the heading zero, and face nowhere.
        heading: Vector;
        /// Where they want to go. From there they turn to their target.
        desired_direction: Vector;
    }

    pub(crate) fn check(&self, kind: &ModelKind) -> Result<(), Fault> {
        limits::SPEED.check("the speed", self.velocity.unwrap_or_default().norm())?;
        limits::DISTANCE.check("the length of the heading", self.heading.unwrap_or_default().norm())?;
        limits::DISTANCE.check("the length of the direction", self.desired_direction.unwrap_or_default().norm())?;
        if kind.bodies != BodyKind::Disc && self.heading.is_some_and(|heading| unit(heading) == Vector::zeros()) {
            return Err(Fault::error("the heading has no length").help("give the direction in which the body faces"));
        }
        Ok(())
    }

    pub(crate) fn apply_to(&self, walker: &mut Walker) {
        walker.set_velocity(self.velocity.unwrap_or(walker.velocity()));
        (walker.hx, walker.hy) = to_f32(self.heading.map_or(walker.heading(), unit));
        (walker.ex, walker.ey) = to_f32(self.desired_direction.unwrap_or(walker.direction()).cap_magnitude(1.0));
    }
}
