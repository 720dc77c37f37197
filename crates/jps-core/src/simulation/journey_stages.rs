//! The stages of journeys, as a program adds them and asks about them.

use jps_geometry::Polygon;
use jps_input::Fault;

use super::position::Position;
use super::state::State;
use crate::behaviour::{Places, StageKind};
use crate::crowd::Location;
use crate::project::{Goal, GoalIndex, Role, StageId, limits};

/// An open waiting set is a waypoint at its first place, which is reached within this distance, in metres.
const WAY_ON: f64 = 1.0;

/// A part of a [`Journey`](crate::Journey).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stage {
    /// People walk to this place, and go on once they are within so many metres of it.
    Waypoint(Position, f64),
    /// People walk to the centroid of this area, on the floor at this height, and have arrived once they are in the area.
    Exit(Polygon, Option<f64>),
    /// People line up on these places, and go on when [`Command::PopQueue`](crate::Command::PopQueue) lets them.
    Queue(Vec<Position>),
    /// People wait on these places until [`Command::SetWaiting`](crate::Command::SetWaiting) lets them go. Then its first
    /// place is a waypoint.
    WaitingSet(Vec<Position>),
    /// People go where [`Command::Steer`](crate::Command::Steer) sends them.
    Steering,
}

/// A stage as it is now.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StageStatus {
    /// How many are bound for it, or are at it.
    pub targeting: usize,
    /// The ids of those who have a place in a queue or a waiting set, from the first place on.
    pub placed: Vec<u64>,
    /// Whether it is a waiting set that holds its people.
    pub holds: bool,
}

impl State {
    pub(super) fn add_stage(&mut self, stage: Stage) -> Result<StageId, Fault> {
        let kind = match stage {
            Stage::Waypoint(position, distance) => {
                limits::DISTANCE.check("the distance of a waypoint", distance)?;
                StageKind::Waypoint(self.add_goal(Role::Waypoint(distance), self.place_to_go(position)?))
            }
            Stage::Exit(polygon, height) => {
                if polygon.outline.len() < 3 || !polygon.area().is_normal() {
                    return Err(
                        Fault::error("the exit has no area").help("give it a polygon with three corners or more")
                    );
                }
                let centre = self.place_to_go(Position { point: polygon.centroid(), height }).map_err(|fault| {
                    Fault::error(format!("people walk to the centroid of an exit, but {}", fault.message()))
                        .help(fault.remedy().unwrap_or_default())
                })?;
                if !polygon.contains(centre.point) {
                    return Err(Fault::error("people walk to the centroid of an exit, but that lies outside this one")
                        .help("give it a convex polygon that reaches 5 cm or more onto the floor"));
                }
                let goal = Goal { polygon, ..Goal::of_stage(Role::Exit, centre.subroom, centre.point) };
                StageKind::Exit(self.scene.add_goal(goal))
            }
            Stage::Queue(positions) => StageKind::Queue(self.add_places(&positions)?),
            Stage::WaitingSet(positions) => {
                let places = self.add_places(&positions)?;
                let way_on = self.add_goal(Role::Waypoint(WAY_ON), self.place_to_go(positions[0])?);
                StageKind::WaitingSet { places, way_on, holds: true }
            }
            Stage::Steering => StageKind::Steering,
        };
        Ok(self.journeys.add_stage(kind))
    }

    fn add_goal(&mut self, role: Role, at: Location) -> GoalIndex {
        self.scene.add_goal(Goal::of_stage(role, at.subroom, at.point))
    }

    fn add_places(&mut self, positions: &[Position]) -> Result<Places, Fault> {
        if positions.is_empty() {
            return Err(Fault::error("the stage has no place to wait").help("give it at least one position"));
        }
        let places: Result<Vec<Location>, Fault> = positions.iter().map(|&place| self.place_to_go(place)).collect();
        Ok(Places::new(places?.into_iter().map(|place| self.add_goal(Role::Place, place)).collect()))
    }

    pub(super) fn stage_status(&self, stage: StageId) -> Option<StageStatus> {
        let holds = matches!(self.journeys.kind(stage).ok()?, StageKind::WaitingSet { holds: true, .. });
        let (targeting, placed) = self.journeys.people(stage);
        Some(StageStatus { targeting, placed: placed.iter().map(|&serial| self.records.id(serial)).collect(), holds })
    }
}
