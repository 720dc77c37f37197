//! What people use on their way besides doors and stairs, and the errands that they run before an alarm.

use jps_geometry::{Bounds, Point, SubroomIndex};

use super::goals::GoalIndex;
use super::lift::Lift;
use super::people::Group;
use super::times::TimeDistribution;

/// The floor that somebody on foot needs in a refuge, in m², and the room round a wheelchair or a bed, in metres. That
/// gives a wheelchair 0.9 m by 1.4 m, as in BS 9999.
const STANDING_AREA: f64 = 0.5;
pub(super) const MANOEUVRING: f64 = 0.2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Facilities {
    pub lifts: Vec<Lift>,
    pub refuges: Vec<Refuge>,
    pub services: Vec<Service>,
    pub itineraries: Vec<Itinerary>,
    /// When the evacuation starts.
    pub alarm: Option<f64>,
}

/// The floor of some subrooms within a box.
#[derive(Clone, Debug)]
pub(crate) struct Area {
    pub subrooms: Vec<SubroomIndex>,
    pub bounds: Bounds,
    /// In m².
    pub floor: f64,
    /// A point well inside.
    pub goal: GoalIndex,
}

impl Area {
    pub fn holds(&self, subroom: SubroomIndex, point: Point) -> bool {
        self.bounds.contains(point) && self.subrooms.contains(&subroom)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Refuge {
    pub id: i64,
    pub caption: String,
    pub area: Area,
    pub capacity: Option<usize>,
    /// In the order in which they are filled.
    pub bays: Vec<Bay>,
}

/// The part of a refuge that lies in one subroom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bay {
    pub subroom: SubroomIndex,
    /// A point well inside.
    pub goal: GoalIndex,
}

impl Refuge {
    /// The sum of the shares that it holds. Rounding must not cost a place.
    pub const FULL: f64 = 1.0 + 1e-9;

    /// The share of it that one of a group takes. They need a place on its floor too.
    pub fn share_for(&self, group: &Group) -> f64 {
        let floor = group.own_size.map_or(STANDING_AREA, |size| size.map(|side| side + MANOEUVRING).iter().product());
        self.capacity.map_or(floor / self.area.floor, |capacity| 1.0 / capacity as f64)
    }
}

/// Counters or machines that do the same thing.
#[derive(Clone, Debug)]
pub(crate) struct Service {
    pub id: i64,
    pub caption: String,
    pub subroom: SubroomIndex,
    pub time: TimeDistribution,
    pub queues: Vec<Queue>,
}

#[derive(Clone, Debug)]
pub(crate) struct Queue {
    /// Where its people are served.
    pub points: Vec<GoalIndex>,
    /// Where they wait, from the first on. There is at least one.
    pub places: Vec<GoalIndex>,
}

#[derive(Clone, Debug)]
pub(crate) struct Itinerary {
    pub id: i64,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Go(Area),
    Wait(TimeDistribution),
    WaitUntil(f64),
    /// By the service's place in the list.
    Queue(usize),
    /// Other itineraries by their places in the list, each with its chance. The rest go on.
    Choose(Vec<(usize, f64)>),
}

impl Facilities {
    /// The first refuge that holds a point of a subroom.
    pub fn refuge_at(&self, subroom: SubroomIndex, point: Point) -> Option<&Refuge> {
        self.refuges.iter().find(|refuge| refuge.area.holds(subroom, point))
    }
}
