//! Who takes part: groups, their parameters, and sources.

use jps_geometry::{Bounds, Point, Polygon, Subroom, SubroomIndex};
use jps_input::Place;

use super::{GoalIndex, Routing};

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub id: i64,
    pub number: usize,
    /// One subroom, or all of a room.
    pub subrooms: Vec<SubroomIndex>,
    pub fills_room: bool,
    pub bounds: Bounds,
    /// The start area, if there is one. `bounds` lies within its box.
    pub polygon: Option<Polygon>,
    pub start: Option<Point>,
    pub goal: Option<GoalIndex>,
    pub parameters: Parameters,
    /// If given, speeds follow from age.
    pub ages: Option<Ages>,
    pub pre_movement: PreMovement,
    pub routing: Routing,
    /// Seconds in a jam before looking for a quicker door.
    pub patience: f64,
    pub risk_tolerance: RiskTolerance,
    pub spotlight: bool,
    pub place: Place,
}

impl Group {
    /// Whether the start area, if there is one, holds `point`.
    pub fn may_start_at(&self, point: Point) -> bool {
        self.polygon.as_ref().is_none_or(|polygon| polygon.contains(point))
    }
}

/// The floor of a subroom within `bounds` and `polygon`, in m².
pub(crate) fn start_area(subroom: &Subroom, bounds: &Bounds, polygon: Option<&Polygon>) -> f64 {
    let area = |piece: &Polygon| match polygon {
        Some(polygon) => polygon.intersection(piece).iter().map(|part| part.area_within(bounds)).sum(),
        None => piece.area_within(bounds),
    };
    subroom.floor().iter().map(area).sum()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Normal {
    pub mean: f64,
    pub sigma: f64,
}

impl Normal {
    pub const fn exactly(mean: f64) -> Self {
        Self { mean, sigma: 0.0 }
    }
}

/// The distributions of one `<agent_parameters>`. Pairs are up, then down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub v0: Normal,
    pub stairs: [Option<Normal>; 2],
    pub escalator: [Option<Normal>; 2],
    pub idle_escalator: [Option<Normal>; 2],
    /// How quickly the speed changes at the ends of a slope, up and down.
    pub slope_blend: [f64; 2],
    pub amin: Normal,
    pub atau: Normal,
    pub bmin: Normal,
    pub bmax: Normal,
    pub tau: Normal,
    pub time_gap: Normal,
    /// By how much the time gap is multiplied on stairs.
    pub stair_gap: f64,
}

impl Parameters {
    pub const CLASSIC: Self = Self {
        v0: Normal::exactly(1.24),
        stairs: [None; 2],
        escalator: [None; 2],
        idle_escalator: [None; 2],
        slope_blend: [15.0; 2],
        amin: Normal::exactly(0.18),
        atau: Normal::exactly(0.53),
        bmin: Normal::exactly(0.20),
        bmax: Normal::exactly(0.25),
        tau: Normal::exactly(0.5),
        time_gap: Normal::exactly(1.0),
        stair_gap: 1.0,
    };
}

/// Ages in years: normal, and kept within a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ages {
    pub normal: Normal,
    pub min: f64,
    pub max: f64,
    pub impaired: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PreMovement {
    Normal(Normal),
    Uniform(f64, f64),
    /// With the mean and deviation of the times themselves, not of their logarithm.
    LogNormal(Normal),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RiskTolerance {
    Normal(Normal),
    Beta(f64, f64),
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub id: i64,
    /// The place of its group in the project's list.
    pub group: usize,
    pub total: usize,
    pub releases: Releases,
    pub bounds: Bounds,
    pub start: Option<Point>,
    pub person_id: Option<u64>,
    /// Whether the freest spot is taken.
    pub greedy: bool,
    pub starts_walking: bool,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum Releases {
    /// Every `period` seconds from `origin` on, `per_cycle` people in batches that are `spacing` seconds apart.
    Cycles { origin: f64, period: f64, per_cycle: usize, batch: usize, spacing: f64, from: f64, until: f64 },
    /// As they entered in a trajectory, sorted by time.
    Replay(Vec<Entry>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub time: f64,
    pub position: Point,
}
