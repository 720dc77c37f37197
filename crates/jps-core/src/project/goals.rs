//! Where people go: goals, waiting areas and navigation lines.

use jps_geometry::{DoorIndex, Point, Polygon, Segment, SubroomIndex};

/// Where somebody is bound for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination {
    /// The exit that their router chooses.
    #[default]
    AnyExit,
    /// The goal or waiting area with this id. A goal outside the building stands for the exit that is nearest to it.
    Goal(i64),
}

/// A goal's place in the project's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GoalIndex(pub u16);

/// A goal or a waiting area.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub id: i64,
    pub polygon: Polygon,
    pub centre: Point,
    /// The subroom in which people walk to it, or `None` if it only chooses their exit.
    pub inside: Option<SubroomIndex>,
    pub waiting: Option<WaitingArea>,
}

#[derive(Clone, Debug)]
pub(crate) struct WaitingArea {
    pub min_people: usize,
    pub max_people: usize,
    pub release: Release,
    pub is_open: bool,
    /// The next goals with their weights; `None` is any exit.
    pub next: Vec<(Option<GoalIndex>, f64)>,
}

/// When a waiting area lets its people go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Release {
    /// So many seconds after enough people are there.
    After(f64),
    /// From this time on.
    At(f64),
    WhileOpen(DoorIndex),
}

/// A navigation line.
#[derive(Clone, Debug)]
pub(crate) struct Hline {
    pub id: i64,
    pub subroom: SubroomIndex,
    pub line: Segment,
}
