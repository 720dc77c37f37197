//! Groups of people.

use jps_geometry::{Bounds, Point, Polygon, RoomId, SubroomId, SubroomIndex};
use jps_input::{Fault, Faults};

use super::goal::GoalIds;
use super::model::ModelBuilder;
use super::rooms::{Rooms, UNBOUNDED, check_bounds, check_points};
use crate::project::limits::{self, Limit};
use crate::project::{
    Ages, Destination, Group, Origin, Parameters, PreMovement, Profile, RiskTolerance, Router, start_area,
};
use crate::random::Normal;
use crate::setters::setters;

/// The seconds in a jam after which people look for a quicker door, as in the classic program.
const PATIENCE: f64 = 5.0;

/// People who start in one room and are drawn from the same distributions.
///
/// A group with nobody in it still serves sources, and people who are added during the run.
#[derive(Clone, Debug)]
pub struct GroupBuilder {
    pub(crate) id: i64,
    pub(crate) room: RoomId,
    pub(crate) subroom: Option<SubroomId>,
    pub(crate) number: Option<usize>,
    pub(crate) density: Option<f64>,
    pub(crate) bounds: Bounds,
    pub(crate) polygon: Option<Polygon>,
    pub(crate) start: Option<Point>,
    pub(crate) destination: Destination,
    pub(crate) parameters: Option<Parameters>,
    pub(crate) ages: Option<Ages>,
    pub(crate) pre_movement: PreMovement,
    pub(crate) router: Router,
    pub(crate) profile: Profile,
    pub(crate) patience: f64,
    pub(crate) risk_tolerance: RiskTolerance,
    pub(crate) spotlight: bool,
    pub(crate) origin: Origin,
}

impl GroupBuilder {
    /// A group with this id in a room, with nobody so far. Its people set off at once, for any exit.
    pub fn new(id: i64, room: RoomId) -> Self {
        Self {
            id,
            room,
            subroom: None,
            number: None,
            density: None,
            bounds: UNBOUNDED,
            polygon: None,
            start: None,
            destination: Destination::AnyExit,
            parameters: None,
            ages: None,
            pre_movement: PreMovement::Normal(Normal::exactly(0.0)),
            router: Router::default(),
            profile: Profile::default(),
            patience: PATIENCE,
            risk_tolerance: RiskTolerance::Normal(Normal::exactly(0.0)),
            spotlight: false,
            origin: Origin::default(),
        }
    }

    setters! {
        /// How many people it has.
        number: usize;
        /// How many people it has per m² of the floor where it starts, in place of a number.
        density: f64;
        /// One subroom, in place of the whole room.
        subroom: SubroomId;
        /// They start within this box.
        bounds: Bounds;
        /// They start within this polygon.
        polygon: Polygon;
        /// Makes it one person, who starts here.
        start: Point;
        /// Where they go.
        destination: Destination;
        /// Their bodies and speeds, in place of the model's.
        parameters: Parameters;
        /// Their speeds follow from these ages, in place of their parameters.
        ages: Ages;
        /// How long they stand before they set off.
        pre_movement: PreMovement;
        /// How they choose their doors.
        router: Router;
        /// Which doors, stairs and escalators they can use.
        profile: Profile;
        /// For the router `quickest`: the seconds in a jam before they look for a quicker door. The default is 5.
        patience: f64;
        /// Their chance of keeping news of a door to themselves. The default is 0.
        risk_tolerance: RiskTolerance;
        /// Whether they stand out in the colour mode `Spotlight`.
        spotlight: bool;
    }

    pub(super) fn build(
        &self,
        rooms: &Rooms<'_>,
        goals: &GoalIds,
        model: &ModelBuilder,
        warnings: &mut Faults,
    ) -> Result<Group, Fault> {
        let origin = &self.origin;
        let name = format!("group {}", self.id);
        let parameters = self.parameters.unwrap_or(model.people);
        parameters.check(&name)?;
        self.check_numbers(&name)?;
        check_bounds(&self.bounds, origin)?;
        check_points(&name, self.polygon.iter().flat_map(Polygon::rings).flatten().chain(&self.start))?;
        let mut goal = goals.find(self.destination, origin)?;
        let subrooms = rooms.subrooms(&name, self.room, self.subroom, origin)?;

        let bounds = self.polygon.as_ref().map_or(self.bounds, |polygon| self.bounds.intersection(&polygon.bounds()));
        let area = |&subroom: &SubroomIndex| start_area(&rooms.building[subroom], &bounds, self.polygon.as_ref());
        if let Some(polygon) = &self.polygon
            && (polygon.area() <= 0.0 || subrooms.iter().all(|subroom| area(subroom) <= 0.0))
        {
            return Err(Fault::error(format!("the polygon of {name} holds no floor of its room"))
                .help(format!("correct the polygon, or {}", origin.room_fields())));
        }
        let number = match (self.number, self.density) {
            (Some(_), Some(_)) => {
                let fault = Fault::error(format!("{name} has both a number and a density")).help("remove one of them");
                return Err(origin.blame_field("density", fault));
            }
            (None, Some(density)) => (density * subrooms.iter().map(area).sum::<f64>()).round() as usize,
            (number, None) => number.unwrap_or(usize::from(self.start.is_some())),
        };
        if self.start.is_some() && number > 1 {
            let warning = Fault::warning(format!("the start position of {name} is ignored, as it has {number} people"));
            warnings.push(origin.blame(warning.help("bound the group with x_min to y_max")));
        }
        if self.router.kind.ignores_goals && goal.take().is_some() {
            let warning = Fault::warning("people with a cognitive map take any exit, so their goal is ignored")
                .help(format!("remove {}, or use another router", origin.name("destination")));
            warnings.push(origin.blame_field("destination", warning));
        }
        let [walking_profile, squeezing_profile] = self.profile.for_body(model.kind.body_width(&parameters));
        Ok(Group {
            id: self.id,
            number,
            subrooms,
            fills_room: self.subroom.is_none(),
            bounds,
            polygon: self.polygon.clone(),
            start: self.start.filter(|_| number <= 1),
            goal,
            parameters,
            ages: self.ages,
            pre_movement: self.pre_movement,
            router: self.router,
            profile: self.profile,
            walking_profile,
            squeezing_profile,
            patience: self.patience,
            risk_tolerance: self.risk_tolerance,
            spotlight: self.spotlight,
            origin: origin.clone(),
        })
    }

    fn check_numbers(&self, name: &str) -> Result<(), Fault> {
        let check = |what: &str, value: f64, limit: Limit| limit.check(format_args!("the {what} of {name}"), value);
        let check_normal = |what: &str, normal: Normal, mean: Limit| {
            check(&format!("mean {what}"), normal.mean, mean)?;
            check(&format!("deviation of the {what}"), normal.sigma, limits::DEVIATION)
        };
        check("density", self.density.unwrap_or(0.0), limits::DENSITY)?;
        check("patience", self.patience, limits::TIME)?;
        check("queue interval", self.router.queue_interval, limits::INTERVAL)?;
        check("least width", self.profile.width(), limits::DISTANCE)?;
        match self.pre_movement {
            PreMovement::Normal(normal) => check_normal("pre-movement time", normal, limits::MEAN)?,
            PreMovement::LogNormal(normal) => {
                check_normal("pre-movement time", normal, Limit::above_zero(limits::DURATION.max))?;
            }
            PreMovement::Uniform(min, max) => {
                check("shortest pre-movement time", min, limits::DURATION)?;
                check("longest pre-movement time", max, Limit::from_to(min, limits::DURATION.max))?;
            }
        }
        match self.risk_tolerance {
            RiskTolerance::Normal(normal) => check_normal("risk tolerance", normal, limits::MEAN)?,
            RiskTolerance::Beta(alpha, beta) => {
                check("risk tolerance's alpha", alpha, limits::SHAPE)?;
                check("risk tolerance's beta", beta, limits::SHAPE)?;
            }
        }
        let Some(Ages { distribution, min, max, .. }) = self.ages else { return Ok(()) };
        check_normal("age", distribution, limits::AGE)?;
        check("lowest age", min, limits::AGE)?;
        check("highest age", max, limits::AGE)?;
        if min > max {
            let fault = Fault::error(format!("the ages run from {min} to {max}"))
                .help(format!("make {} the smaller one", self.origin.name("min")));
            return Err(self.origin.blame_field("min", fault));
        }
        Ok(())
    }
}
