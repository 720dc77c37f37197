//! Goals and waiting areas.

use std::collections::HashMap;

use jps_geometry::{Building, DoorId, Point, Polygon, RoomId, Subroom, SubroomId, SubroomIndex, Vector};
use jps_input::{Fault, list};

use super::rooms::{Rooms, check_points};
use crate::project::{Destination, Goal, GoalIndex, Origin, Release, Role, WaitingArea, limits};
use crate::setters::setters;

/// Three shares of 0.33 add up to 1.
const SHARE_TOLERANCE: f64 = 0.011;
/// A floor is on the storey of an exit if their heights differ by less than this, in metres.
const SAME_STOREY: f64 = 1.0;
/// The point that people walk to is at least this far from any wall, in metres.
const WALL_DISTANCE: f64 = 0.1;
/// Where a goal's centre is not such a point, it is searched on a grid with so many rows and columns.
const GRID_STEPS: u32 = 20;

/// A place that people walk to.
///
/// Inside the building, they have arrived when they get there, unless it is a waiting area. Outside, it chooses the
/// exit that is nearest to it.
#[derive(Clone, Debug)]
pub struct GoalBuilder {
    pub(crate) id: i64,
    pub(crate) polygon: Polygon,
    pub(crate) room: Option<RoomId>,
    pub(crate) subroom: Option<SubroomId>,
    pub(crate) only_chooses_exit: bool,
    pub(crate) waiting: Option<WaitingAreaBuilder>,
    pub(crate) origin: Origin,
}

/// When a waiting area lets its people go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum WaitUntil {
    /// So many seconds after enough people are there.
    Elapsed(f64),
    /// From this time on.
    Time(f64),
    /// While this transition is open.
    DoorOpen(DoorId),
}

/// The rules of a waiting area.
#[derive(Clone, Debug)]
pub struct WaitingAreaBuilder {
    until: WaitUntil,
    min_people: usize,
    max_people: usize,
    is_open: bool,
    pub(crate) next: Vec<(Destination, f64, Origin)>,
}

impl WaitingAreaBuilder {
    /// Name where people go afterwards with [`then`](Self::then).
    pub fn new(until: WaitUntil) -> Self {
        Self { until, min_people: 1, max_people: usize::MAX, is_open: true, next: Vec::new() }
    }

    /// This share of the people goes on to `destination`. The shares must add up to 1.
    #[must_use]
    pub fn then(mut self, destination: Destination, share: f64) -> Self {
        self.next.push((destination, share, Origin::default()));
        self
    }

    setters! {
        /// So many must be there for [`WaitUntil::Elapsed`] to start counting. The default is 1.
        min_people: usize;
        /// While it holds so many, other waiting areas send nobody here. With a preset, those who are on their way wait
        /// before it for a place. Without one they still enter.
        max_people: usize;
        /// Whether other waiting areas send people here.
        is_open: bool;
    }

    fn build(&self, name: &str, rooms: &Rooms<'_>, ids: &GoalIds, origin: &Origin) -> Result<WaitingArea, Fault> {
        let seconds = |time| limits::DURATION.check(format_args!("the waiting time of {name}"), time).map(|()| time);
        let release = match self.until {
            WaitUntil::Elapsed(time) => Release::After(seconds(time)?),
            WaitUntil::Time(time) => Release::At(seconds(time)?),
            WaitUntil::DoorOpen(door) => Release::WhileOpen(rooms.transition(door, origin)?),
        };
        let mut next = Vec::new();
        for (destination, share, origin) in &self.next {
            limits::SHARE.check(format_args!("a share of {name}"), *share)?;
            next.push((ids.find(*destination, origin)?, *share));
        }
        let total: f64 = next.iter().map(|(_, share)| share).sum();
        if (total - 1.0).abs() > SHARE_TOLERANCE {
            return Err(Fault::error(format!("the shares of those who go on from {name} add up to {}", total + 0.0))
                .help(format!("make the values of {} add up to 1; any exit may be among them", origin.name("share"))));
        }
        Ok(WaitingArea {
            min_people: self.min_people,
            max_people: self.max_people,
            release,
            is_open: self.is_open,
            next,
        })
    }
}

impl GoalBuilder {
    /// A goal with this outline.
    pub fn new(id: i64, polygon: Polygon) -> Self {
        Self {
            id,
            polygon,
            room: None,
            subroom: None,
            only_chooses_exit: false,
            waiting: None,
            origin: Origin::default(),
        }
    }

    setters! {
        /// The room that it lies in. By default that is the one at its centre, on the storey of the nearest exit.
        room: RoomId;
        /// The subroom of that room.
        subroom: SubroomId;
        /// Whether it only chooses an exit, even if it lies inside the building.
        only_chooses_exit: bool;
        /// Makes it a waiting area.
        waiting: WaitingAreaBuilder;
    }

    pub(super) fn build(&self, rooms: &Rooms<'_>, ids: &GoalIds) -> Result<Goal, Fault> {
        let Self { id, polygon, origin, .. } = self;
        let building = rooms.building;
        let name = format!("{} {id}", if self.waiting.is_some() { "waiting area" } else { "goal" });
        if polygon.outline.is_empty() {
            return Err(Fault::error(format!("{name} has no outline")).help("give it a polygon with its corners"));
        }
        check_points(&name, polygon.rings().flatten())?;
        let subrooms = match self.room {
            Some(room) => rooms.subrooms(&name, room, self.subroom, origin)?,
            None => indoors(building, polygon.centroid()).into_iter().collect(),
        };
        let mut inside =
            subrooms.into_iter().find_map(|subroom| Some((subroom, free_spot(polygon, &building[subroom])?)));
        let waiting = self.waiting.as_ref().map(|waiting| waiting.build(&name, rooms, ids, origin)).transpose()?;
        if waiting.is_some() && inside.is_none() {
            return Err(Fault::error(format!("{name} does not lie in its subroom"))
                .help(format!("correct {}, or the polygon", origin.room_fields())));
        }
        if waiting.is_none() && self.only_chooses_exit {
            inside = None;
        }
        Ok(Goal {
            id: *id,
            polygon: polygon.clone(),
            centre: inside.map_or(polygon.centroid(), |(_, spot)| spot),
            inside: inside.map(|(subroom, _)| subroom),
            waiting,
            role: Role::Destination,
        })
    }
}

/// The goals by id.
pub(super) struct GoalIds {
    in_order: Vec<i64>,
    indices: HashMap<i64, GoalIndex>,
}

impl GoalIds {
    pub fn new(goals: &[GoalBuilder]) -> Result<Self, Fault> {
        if let Some(excess) = goals.get(limits::MAX_GOALS) {
            let fault = Fault::error(format!("there are more than {} goals", limits::MAX_GOALS)).help("remove some");
            return Err(excess.origin.blame(fault));
        }
        let mut indices = HashMap::new();
        for (index, goal) in goals.iter().enumerate() {
            if indices.insert(goal.id, GoalIndex::new(index)).is_some() {
                let fault = Fault::error(format!("two goals have the id {}", goal.id));
                return Err(goal.origin.blame_field("id", fault.help("give each goal and waiting area its own id")));
            }
        }
        Ok(Self { in_order: goals.iter().map(|goal| goal.id).collect(), indices })
    }

    /// `None` is any exit.
    pub fn find(&self, destination: Destination, origin: &Origin) -> Result<Option<GoalIndex>, Fault> {
        let id = match destination {
            Destination::AnyExit => return Ok(None),
            Destination::Goal(id) => id,
            Destination::Stage(..) => {
                return Err(Fault::error("a project has no journeys")
                    .help("add the journey to the simulation, and give people that destination there"));
            }
        };
        if let Some(&index) = self.indices.get(&id) {
            return Ok(Some(index));
        }
        let fault = Fault::error(format!("there is no goal {id}; the goals are {}", list(&self.in_order)))
            .help(format!("correct {}: name a goal, a waiting area or any exit", origin.name("destination")));
        Err(origin.blame_field("destination", fault))
    }
}

/// The subroom under `point` at the height of the nearest exit. A goal below an overhanging storey is still outside.
fn indoors(building: &Building, point: Point) -> Option<SubroomIndex> {
    let exits = building.doors().iter().filter(|door| door.is_exit());
    let nearest = exits.min_by(|a, b| a.line.distance(point).total_cmp(&b.line.distance(point)));
    let height = nearest.map(|exit| building[exit.inside].plane.height(exit.line.middle()));
    let subroom = building.locate(point, height.unwrap_or(0.0))?;
    height.is_none_or(|height| (building[subroom].plane.height(point) - height).abs() < SAME_STOREY).then_some(subroom)
}

/// The free point of `polygon` on the subroom's floor that is nearest to its centre.
fn free_spot(polygon: &Polygon, subroom: &Subroom) -> Option<Point> {
    let centre = polygon.centroid();
    let is_free = |&point: &Point| {
        polygon.contains(point) && subroom.contains(point) && subroom.clearance(point, WALL_DISTANCE) >= WALL_DISTANCE
    };
    if is_free(&centre) {
        return Some(centre);
    }
    let bounds = polygon.bounds().intersection(&subroom.bounds());
    let share = |i: u32| (f64::from(i) + 0.5) / f64::from(GRID_STEPS);
    let grid = (0..GRID_STEPS * GRID_STEPS)
        .map(|i| bounds.min + bounds.size().component_mul(&Vector::new(share(i % GRID_STEPS), share(i / GRID_STEPS))));
    grid.filter(is_free).min_by(|a, b| (a - centre).norm().total_cmp(&(b - centre).norm()))
}
