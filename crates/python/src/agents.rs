//! One agent's values by name, and the room that a new one needs.

use jps_core::{Command, ModelKind, Motion, PersonParameters, PersonState, Point, Position, Simulation, Vector};
use jps_geometry::Bounds;
use pyo3::prelude::*;

use crate::fault::{Result, error};
use crate::model::parameter;

/// x, y and, where floors lie over each other, the height.
#[derive(Clone, Copy, FromPyObject)]
pub struct Place(pub f64, pub f64, pub Option<f64>);

impl From<Place> for Position {
    fn from(Place(x, y, height): Place) -> Self {
        height.map_or(Self::new(x, y), |height| Self::new(x, y).at_height(height))
    }
}

pub fn parameters(kind: &ModelKind, values: &[(String, f64)]) -> Result<PersonParameters> {
    values.iter().try_fold(PersonParameters::default(), |set, (name, value)| {
        Ok(match name.as_str() {
            "speed" => set.speed(*value),
            "time_gap" => set.time_gap(*value),
            "radius" => set.radius(*value),
            "tau" => set.tau(*value),
            "amin" => set.amin(*value),
            "atau" => set.atau(*value),
            "bmin" => set.bmin(*value),
            "bmax" => set.bmax(*value),
            name => set.set(parameter(kind, name)?, *value),
        })
    })
}

pub fn value(simulation: &Simulation, kind: &ModelKind, person: &PersonState, name: &str) -> Result<f64> {
    let value = match name {
        "speed" => person.free_speed,
        "time_gap" => return Ok(person.time_gap),
        "radius" => person.radius,
        "tau" => person.tau,
        "amin" => person.amin,
        "atau" => person.atau,
        "bmin" => person.bmin,
        "bmax" => person.bmax,
        name => simulation.own_value(person.id, parameter(kind, name)?).unwrap_or(f64::NAN),
    };
    // The engine keeps seven digits. Read as a decimal, 1.2 comes back as 1.2.
    Ok((value as f32).to_string().parse().unwrap_or(value))
}

/// The velocity, the heading and the desired direction.
#[derive(Clone, Copy, FromPyObject)]
pub struct Vectors(Option<[f64; 2]>, Option<[f64; 2]>, Option<[f64; 2]>);

impl From<Vectors> for Motion {
    fn from(Vectors(velocity, heading, direction): Vectors) -> Self {
        let mut motion = Self::default();
        motion = velocity.map_or(motion, |velocity| motion.velocity(velocity.into()));
        motion = heading.map_or(motion, |heading| motion.heading(heading.into()));
        direction.map_or(motion, |direction| motion.desired_direction(direction.into()))
    }
}

/// The fields of `jps.models.Clearance`: how far a new agent's centre must be from walls and from others.
#[derive(FromPyObject)]
pub struct Clearance {
    to_walls: f64,
    /// Along their heading, and across it.
    to_agents: [f64; 2],
    heading: [f64; 2],
    /// Whether the other's radius is added.
    minds_their_size: bool,
}

impl Clearance {
    /// Returns the first person who is too near. `largest` is the greatest radius in the crowd.
    pub fn check(&self, simulation: &Simulation, place: Place, largest: f64) -> Result<Option<PersonState>> {
        let Place(x, y, height) = place;
        let point = Point::new(x, y);
        let building = simulation.project().building();
        // Adding them names a place that is off the floor.
        let Some(floor) = building.locate(point, height.unwrap_or(0.0)).map(|index| &building[index]) else {
            return Ok(None);
        };
        let mut is_at_wall = false;
        floor.edges_within(&Bounds::at(point).grown(self.to_walls), |edge| {
            is_at_wall |= edge.door.is_none() && edge.line.distance(point) <= self.to_walls;
        });
        if is_at_wall {
            let message = format!("an agent at ({x:?}, {y:?}) would be within {} m of a wall", self.to_walls);
            return Err(error(message, "move them away from it, or make them smaller"));
        }
        let [along, across] = self.to_agents;
        let is_too_near = |other: &PersonState| {
            let offset = other.position - point;
            let cos = Vector::from(self.heading).dot(&offset.try_normalize(0.0).unwrap_or_default());
            let own = (along * along * cos * cos + across * across * (1.0 - cos * cos)).sqrt();
            // The other's radius has only seven digits.
            offset.norm() <= own + if self.minds_their_size { other.radius - 1e-7 } else { 0.0 }
        };
        Ok(simulation.people_near(place.into(), along.max(across) + largest).find(is_too_near))
    }
}

/// The commands that set `what` for one person, from their row of an array.
pub fn steering(id: u64, what: &str, row: &[f64]) -> [Option<Command>; 2] {
    let number = |column: usize| row.get(column).copied().unwrap_or(f64::NAN);
    let place = Place(number(0), number(1), row.get(2).copied()).into();
    let vector = Vector::new(number(0), number(1));
    let speed = |speed| Some(Command::SetParameters(id, PersonParameters::default().speed(speed)));
    match what {
        "positions" => [Some(Command::Relocate(id, place)), None],
        "targets" => [Some(Command::Steer(id, place)), None],
        "velocities" => [Some(Command::SteerAlong(id, vector)), speed(vector.norm())],
        _ => [speed(number(0)), None],
    }
}
