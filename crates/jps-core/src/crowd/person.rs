//! What is known of each person besides their motion.

use jps_geometry::{DoorIndex, Point, Segment, SubroomIndex};

use super::track::Track;
use crate::project::GoalIndex;

/// People are numbered from 0 in the order of their creation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Serial(pub u32);

/// A point on the floor of a subroom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Location {
    pub subroom: SubroomIndex,
    pub point: Point,
}

/// What somebody has seen or heard of the doors beyond what everybody knows, by its place in the table of beliefs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Belief(pub u32);

/// A corner that somebody is rounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub corner: u32,
    /// The distance to keep, in centimetres.
    pub radius_cm: u16,
    pub is_on_left: bool,
    /// Whether the radius has been widened to their place in a stream.
    pub has_lane: bool,
}

/// A door or a gap in one direction, by its number among the openings of a subroom. It is packed, since everybody keeps one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed)]
pub(crate) struct Opening(pub u32);

/// A part of an opening's width.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane {
    pub opening: Opening,
    pub number: u8,
    /// Whether somebody heads for it. If not, it only lies on their shortest way.
    pub is_followed: bool,
    /// How far in front of it they go round the queues of nearer lanes, in decimetres.
    pub standoff_dm: u8,
    /// How far they must go on behind a gap before the shortest way no longer leads back through it, in decimetres.
    pub depth_dm: u8,
    /// The post that nearly all of the opening's queue come round, if they come from one side.
    pub crowded_post: Option<Post>,
}

/// An end of an opening's line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Post {
    Start,
    End,
}

impl Post {
    /// The one that a point lies beyond, unless it is in front of the opening.
    pub fn before(line: &Segment, point: Point) -> Option<Self> {
        match line.project(point) {
            ..0.0 => Some(Self::Start),
            1.0.. => Some(Self::End),
            _ => None,
        }
    }
}

impl Lane {
    pub fn new(opening: Opening, number: u8) -> Self {
        Self { opening, number, is_followed: false, standoff_dm: 0, depth_dm: 0, crowded_post: None }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Person {
    pub serial: Serial,
    /// The place of their group in the project's list.
    pub group: u32,
    pub subroom: SubroomIndex,
    /// `None` is any exit.
    pub goal: Option<GoalIndex>,
    pub target: Target,
    /// The corner that they are rounding on the way to the target.
    pub turn: Option<Turn>,
    /// Where they mean to pass the next narrow place on that way.
    pub lane: Option<Lane>,
    /// Whether they have no way but through a gap that they must turn sideways for.
    pub squeezes: bool,
    pub last_passage: Option<LastPassage>,
    /// The step in which they last chose a door.
    pub decided: i32,
    pub belief: Belief,
    /// Speeds in mm/s on stairs, escalators and idle escalators, each up and down.
    pub slope_speeds: [[u16; 2]; 3],
    /// The time gap on the level, in ms.
    pub time_gap: u16,
    /// The chance, in 255ths, that they keep news of a door to themselves.
    pub risk_tolerance: u8,
    pub track: Track,
}

const _: () = assert!(size_of::<Person>() <= 144, "a crowd of a million is to fit in 500 MB");

impl Person {
    /// Sets a new target, and forgets the corner and the lane on the way to the old one.
    pub fn set_target(&mut self, target: Target) {
        self.target = target;
        self.turn = None;
        self.lane = None;
    }
}

/// Where somebody is going within their subroom.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Target {
    /// They know no way, and stand.
    #[default]
    Nowhere,
    Door(DoorIndex),
    /// An Hline, by its place in the project's list, on the way to a door.
    Hline(u32, DoorIndex),
    /// Their goal or waiting area.
    Goal(GoalIndex),
    /// A spot in sight to wait at, as an offset from the lower left corner of the subroom's box.
    Spot([f32; 2], Awaited),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Awaited {
    Door(DoorIndex),
    /// From a waiting area.
    Release,
    /// The end of a wait in an itinerary.
    Time,
    /// A place in a queue.
    Turn,
    Companions,
    Helpers,
    /// From a refuge.
    Rescue,
}

impl Target {
    /// Whether they wait until a behaviour lets them go on.
    pub fn is_wait(&self) -> bool {
        matches!(self, Self::Spot(_, awaited) if !matches!(awaited, Awaited::Door(_)))
    }

    /// The door by which they mean to leave the subroom.
    pub fn door(&self) -> Option<DoorIndex> {
        match *self {
            Self::Door(door) | Self::Hline(_, door) | Self::Spot(_, Awaited::Door(door)) => Some(door),
            _ => None,
        }
    }
}

/// It is packed, since everybody keeps one.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(crate) struct LastPassage {
    pub door: DoorIndex,
    /// Whether it was their door, or they were pushed through it.
    pub was_meant: bool,
}

impl LastPassage {
    pub fn is_through(self, door: DoorIndex) -> bool {
        self.door.0 == door.0
    }
}
