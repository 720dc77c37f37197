//! Who takes part: groups and sources.

use jps_geometry::{Bounds, Point, Polygon, Subroom, SubroomIndex};

use super::goals::GoalIndex;
use super::origin::Origin;
use super::parameters::Parameters;
use super::profile::Profile;
use super::router::Router;
use crate::random::Normal;
use crate::setters::setters;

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
    pub router: Router,
    /// As it was given, and with the gap that their bodies need as they walk and as they squeeze.
    pub profile: Profile,
    pub walking_profile: Profile,
    pub squeezing_profile: Profile,
    /// Seconds in a jam before looking for a quicker door.
    pub patience: f64,
    pub risk_tolerance: RiskTolerance,
    pub spotlight: bool,
    pub origin: Origin,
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

/// People's ages in years, from which their speeds follow: a normal distribution, kept within a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ages {
    pub(crate) distribution: Normal,
    pub(crate) min: f64,
    pub(crate) max: f64,
    pub(crate) impaired: bool,
}

impl Ages {
    /// RiMEA's population, with a mean of 50 years and a deviation of 20, within a range. Its own is 10 to 85.
    pub const fn between(min: f64, max: f64) -> Self {
        Self { distribution: Normal::new(50.0, 20.0), min, max, impaired: false }
    }

    setters! {
        /// Another distribution.
        distribution: Normal;
        /// Whether all have the speeds of people with impaired mobility, whatever their age.
        impaired: bool;
    }
}

/// The distribution of the time for which people stand before they set off, in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PreMovement {
    /// A negative draw counts as 0.
    Normal(Normal),
    /// From the first time to the second.
    Uniform(f64, f64),
    /// With the mean and deviation of the times themselves, not of their logarithm.
    LogNormal(Normal),
}

/// The distribution of the chance that somebody keeps news of a door to themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RiskTolerance {
    /// Draws under 0 count as 0, and those over 1 as 1.
    Normal(Normal),
    /// With α and β.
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
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) enum Releases {
    Cycles(Cycles),
    /// When and where each person enters, sorted by time.
    Replay(Vec<(f64, Point)>),
}

/// When a source releases people. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cycles {
    pub(crate) first: f64,
    pub(crate) period: f64,
    pub(crate) per_cycle: usize,
    pub(crate) batch: usize,
    pub(crate) spacing: f64,
    pub(crate) not_before: f64,
    pub(crate) until: f64,
}

impl Cycles {
    /// So many `people` at once, every `period` seconds from the start on.
    pub fn new(people: usize, period: f64) -> Self {
        Self {
            first: 0.0,
            period,
            per_cycle: people,
            batch: people,
            spacing: period,
            not_before: 0.0,
            until: f64::INFINITY,
        }
    }

    /// Releases each cycle's people in batches that are `spacing` apart. Batches that do not fit in it are dropped.
    #[must_use]
    pub fn in_batches(self, batch: usize, spacing: f64) -> Self {
        Self { batch, spacing, ..self }
    }

    setters! {
        /// When the first cycle starts.
        first: f64;
        /// Releases before this time are dropped.
        not_before: f64;
        /// Releases after this time are dropped.
        until: f64;
    }
}
