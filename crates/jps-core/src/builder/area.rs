//! Areas and points that the facilities lead people to.

use jps_geometry::{Bounds, Point, RoomId, Subroom, SubroomId, SubroomIndex, Vector};
use jps_input::Fault;

use super::rooms::{Rooms, UNBOUNDED, check_bounds};
use crate::project::{Area, Goal, GoalIndex, Origin, Role, start_area};
use crate::setters::setters;

/// An area's middle is the best of so many points along each side. More room than this, in metres, makes none better.
const GRID: u32 = 15;
const AMPLE: f64 = 0.75;
/// The least floor of an area, in m².
const LEAST_FLOOR: f64 = 0.1;

/// A room, one of its subrooms, or a box in that.
#[derive(Clone, Debug)]
pub struct AreaBuilder {
    pub(crate) room: RoomId,
    pub(crate) subroom: Option<SubroomId>,
    pub(crate) bounds: Bounds,
    pub(crate) origin: Origin,
}

/// Adds a goal for a facility to the project's list.
pub(super) fn add_goal(goals: &mut Vec<Goal>, role: Role, subroom: SubroomIndex, point: Point) -> GoalIndex {
    goals.push(Goal::of_stage(role, subroom, point));
    GoalIndex::new(goals.len() - 1)
}

impl AreaBuilder {
    /// All of a room.
    pub fn new(room: RoomId) -> Self {
        Self { room, subroom: None, bounds: UNBOUNDED, origin: Origin::default() }
    }

    setters! {
        /// One subroom, in place of the whole room.
        subroom: SubroomId;
        /// Only the floor within this box.
        bounds: Bounds;
    }

    pub(super) fn build(&self, owner: &str, rooms: &Rooms<'_>, goals: &mut Vec<Goal>) -> Result<Area, Fault> {
        let Self { bounds, origin, .. } = self;
        check_bounds(bounds, origin)?;
        let floor_of = |subroom: &SubroomIndex| start_area(&rooms.building[*subroom], bounds, None);
        let mut subrooms = rooms.subrooms(owner, self.room, self.subroom, origin)?;
        subrooms.retain(|subroom| floor_of(subroom) >= LEAST_FLOOR);
        let largest = subrooms.iter().max_by(|a, b| floor_of(a).total_cmp(&floor_of(b)));
        let Some((subroom, point)) = largest.and_then(|&index| Some((index, middle(&rooms.building[index], bounds)?)))
        else {
            let fault = Fault::error(format!("{owner} holds no floor of its room"))
                .help(format!("correct x_min to y_max, or {}", origin.room_fields()));
            return Err(origin.blame(fault));
        };
        let goal = add_goal(goals, Role::Area, subroom, point);
        Ok(Area { floor: subrooms.iter().map(floor_of).sum(), subrooms, bounds: *bounds, goal })
    }
}

/// A point of the floor within `bounds` that has room, and is near their middle.
pub(super) fn middle(subroom: &Subroom, bounds: &Bounds) -> Option<Point> {
    let bounds = subroom.bounds().intersection(bounds);
    let centre = bounds.min + bounds.size() / 2.0;
    let share = |index: u32| (f64::from(index) + 0.5) / f64::from(GRID);
    let at =
        |index: u32| bounds.min + bounds.size().component_mul(&Vector::new(share(index % GRID), share(index / GRID)));
    let rank = |point: Point| (-subroom.clearance(point, AMPLE), (point - centre).norm());
    let points = (0..GRID * GRID).map(at).filter(|&point| subroom.contains(point)).map(|point| (rank(point), point));
    points.min_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|best| best.1)
}
