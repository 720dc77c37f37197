//! The rooms, subrooms and doors that a program hands to the builder.

use super::draft::Surface;
use crate::{DoorId, Point, Polygon, RoomId, Segment, SubroomId, SubroomIndex};

/// How an escalator runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Escalator {
    /// People get on at its foot only. The number is the belt's speed, from 0 to 10 m/s.
    Up(f64),
    /// People get on at its head only. The number is the belt's speed, from 0 to 10 m/s.
    Down(f64),
    /// People use it in both directions, at their own speeds for escalators.
    BothWays,
    /// It stands still. People walk at their own speeds for idle escalators.
    Idle,
}

/// What kind of floor a subroom has.
#[derive(Clone, Debug)]
pub(super) enum Floor {
    Level,
    Corridor,
    Slope {
        kind: SlopeKind,
        foot: [f64; 3],
        head: [f64; 3],
    },
    /// As a file would have it.
    Given(Surface),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum SlopeKind {
    Stair,
    Ramp,
    Escalator(Escalator),
}

/// One connected, plane piece of floor. It is level and at the height 0, unless you say otherwise.
///
/// A ring of corners may be wound either way, and may repeat its first corner.
#[derive(Clone, Debug)]
#[must_use]
pub struct SubroomBuilder {
    pub(super) id: Option<SubroomId>,
    pub(super) caption: String,
    pub(super) outline: Vec<Point>,
    pub(super) holes: Vec<Vec<Point>>,
    pub(super) obstacles: Vec<Vec<Point>>,
    pub(super) height: f64,
    pub(super) floor: Floor,
}

fn ring(corners: impl IntoIterator<Item = impl Into<Point>>) -> Vec<Point> {
    corners.into_iter().map(Into::into).collect()
}

impl SubroomBuilder {
    /// The floor inside these corners, with a wall along each side.
    pub fn polygon(corners: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self {
            id: None,
            caption: String::new(),
            outline: ring(corners),
            holes: Vec::new(),
            obstacles: Vec::new(),
            height: 0.0,
            floor: Floor::Level,
        }
    }

    /// The floor of a rectangle between two opposite corners.
    pub fn rectangle(corner: impl Into<Point>, opposite: impl Into<Point>) -> Self {
        let (from, to): (Point, Point) = (corner.into(), opposite.into());
        Self::polygon([[from.x, from.y], [to.x, from.y], [to.x, to.y], [from.x, to.y]])
    }

    /// Sets its id within its room. Without one it gets the lowest that is free, from 0.
    pub fn id(self, id: SubroomId) -> Self {
        Self { id: Some(id), ..self }
    }

    /// Sets its caption.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Cuts a hole, whose sides are walls that can have doors. It must lie inside the outline and outside other holes.
    pub fn hole(mut self, corners: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        self.holes.push(ring(corners));
        self
    }

    /// Adds an obstacle, which may cross walls and other obstacles. One with two corners is a thin wall.
    pub fn obstacle(mut self, corners: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        self.obstacles.push(ring(corners));
        self
    }

    /// Puts it on the storey at this height. The heights of a slope's foot and head are counted from there.
    pub fn at_height(self, height: f64) -> Self {
        Self { height, ..self }
    }

    /// Makes it a level corridor, which some routers prefer to other subrooms.
    pub fn corridor(self) -> Self {
        Self { floor: Floor::Corridor, ..self }
    }

    /// Makes it a stair. `foot` and `head` are x, y and z of its two ends: it rises straight from one to the other, and
    /// is level across that line.
    pub fn stair(self, foot: [f64; 3], head: [f64; 3]) -> Self {
        Self { floor: Floor::Slope { kind: SlopeKind::Stair, foot, head }, ..self }
    }

    /// Makes it a ramp, with ends as those of a [stair](Self::stair). People walk it at their speeds for stairs.
    pub fn ramp(self, foot: [f64; 3], head: [f64; 3]) -> Self {
        Self { floor: Floor::Slope { kind: SlopeKind::Ramp, foot, head }, ..self }
    }

    /// Makes it an escalator, with ends as those of a [stair](Self::stair).
    pub fn escalator(self, foot: [f64; 3], head: [f64; 3], escalator: Escalator) -> Self {
        Self { floor: Floor::Slope { kind: SlopeKind::Escalator(escalator), foot, head }, ..self }
    }

    pub(crate) fn with_surface(self, surface: Surface) -> Self {
        Self { floor: Floor::Given(surface), ..self }
    }
}

impl From<Polygon> for SubroomBuilder {
    fn from(polygon: Polygon) -> Self {
        Self { holes: polygon.holes, ..Self::polygon(polygon.outline) }
    }
}

/// A named set of subrooms. A single [`SubroomBuilder`] or [`Polygon`] also counts as a room.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RoomBuilder {
    pub(super) id: Option<RoomId>,
    pub(super) caption: String,
    pub(super) is_outside: bool,
    pub(super) subrooms: Vec<SubroomBuilder>,
}

impl RoomBuilder {
    /// A room with no subroom yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets its id. Without one it gets the lowest that is free, from 0.
    pub fn id(self, id: RoomId) -> Self {
        Self { id: Some(id), ..self }
    }

    /// Sets its caption. That of room 3 is `room 3` by default.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Makes it count as outside: people without a goal have arrived when they enter it. Its caption is `outside`.
    pub fn outside(self) -> Self {
        Self { is_outside: true, ..self }
    }

    /// Adds a subroom.
    pub fn subroom(mut self, subroom: impl Into<SubroomBuilder>) -> Self {
        self.subrooms.push(subroom.into());
        self
    }
}

impl From<SubroomBuilder> for RoomBuilder {
    fn from(subroom: SubroomBuilder) -> Self {
        Self::new().subroom(subroom)
    }
}

impl From<Polygon> for RoomBuilder {
    fn from(polygon: Polygon) -> Self {
        Self::new().subroom(polygon)
    }
}

/// A door, an exit or a crossing. Its two ends alone, as `[[x1, y1], [x2, y2]]` or as a [`Segment`], also count as one.
///
/// It must lie on a wall, within 3 cm. The builder finds the subrooms beside it. Where storeys with the same wall lie
/// over each other, say which you mean with [`at_height`](Self::at_height) or [`beside`](Self::beside).
#[derive(Clone, Debug)]
#[must_use]
pub struct DoorBuilder {
    pub(super) line: Segment,
    pub(super) id: Option<DoorId>,
    pub(super) caption: String,
    pub(super) height: Option<f64>,
    pub(super) named_sides: Vec<(RoomId, Option<SubroomId>)>,
    /// The subroom inside and the one beyond, if they need no search.
    pub(super) known_sides: Option<(SubroomIndex, Option<SubroomIndex>)>,
}

impl DoorBuilder {
    /// The opening between two door posts.
    pub fn new(start: impl Into<Point>, end: impl Into<Point>) -> Self {
        let line = Segment::new(start.into(), end.into());
        Self { line, id: None, caption: String::new(), height: None, named_sides: Vec::new(), known_sides: None }
    }

    /// Sets its id. Without one it gets the lowest that is free, from 0. Doors and exits are numbered together, and
    /// crossings room by room.
    pub fn id(self, id: DoorId) -> Self {
        Self { id: Some(id), ..self }
    }

    /// Sets its caption. That of door 3 is `door 3` by default.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Puts it on the floor that is within 0.5 m of this height.
    pub fn at_height(self, height: f64) -> Self {
        Self { height: Some(height), ..self }
    }

    /// Names the room on one side. Call it again to name the other side too. The first side is the door's inside.
    pub fn beside(mut self, room: RoomId) -> Self {
        self.named_sides.push((room, None));
        self
    }

    /// Like [`beside`](Self::beside), but names one subroom of the room.
    pub fn beside_subroom(mut self, room: RoomId, subroom: SubroomId) -> Self {
        self.named_sides.push((room, Some(subroom)));
        self
    }

    pub(crate) fn with_sides(self, inside: SubroomIndex, beyond: Option<SubroomIndex>) -> Self {
        Self { known_sides: Some((inside, beyond)), ..self }
    }
}

impl From<Segment> for DoorBuilder {
    fn from(line: Segment) -> Self {
        Self::new(line.start, line.end)
    }
}

impl<P: Into<Point>> From<[P; 2]> for DoorBuilder {
    fn from([start, end]: [P; 2]) -> Self {
        Self::new(start, end)
    }
}

/// What a [`DoorBuilder`] was added as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opening {
    Door,
    Exit,
    Crossing,
}

impl Opening {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Exit => "exit",
            Self::Crossing => "crossing",
        }
    }
}
