//! Places as a program names them, and where on the floor they are.

use jps_geometry::{Point, Subroom, SubroomIndex};
use jps_input::{Fault, list};

use super::state::State;
use crate::crowd::{Location, Slot};
use crate::movement::push_clear;
use crate::population::settle;

/// A floor is meant by a height that is within this distance of it, in metres. A storey's number must not pass for one.
const HEIGHT_TOLERANCE: f64 = 0.5;
/// Nobody is put nearer than this to another's centre, in metres. The models could not part them in an orderly way.
const MIN_DISTANCE: f64 = 0.1;
/// A point that is this near to the edge of a floor, in metres, is on that edge.
const ON_EDGE: f64 = 1e-6;

/// A place in the building, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub(super) point: Point,
    pub(super) height: Option<f64>,
}

impl Position {
    /// A point of the plan.
    pub fn new(x: f64, y: f64) -> Self {
        Self { point: Point::new(x, y), height: None }
    }

    /// Chooses among floors that lie above each other: the one within 0.5 m of this height.
    #[must_use]
    pub fn at_height(self, height: f64) -> Self {
        Self { height: Some(height), ..self }
    }
}

fn off_floor(point: Point) -> Fault {
    Fault::error(format!("({:?}, {:?}) is not on the floor", point.x, point.y))
        .help("choose a point inside a room, clear of its walls and obstacles")
}

impl State {
    /// The place on the floor for `position`, where nobody stands but the person in `own_slot`. A point that is nearer
    /// to a wall than people ever get is moved by up to 5 cm.
    pub(super) fn free_location(&self, position: Position, own_slot: Option<Slot>) -> Result<Location, Fault> {
        let point = position.point;
        let subroom = self.subroom_at(position, |subroom| subroom.contains(point))?;
        let settled = settle(&self.scene.building()[subroom], point, |_| true).ok_or_else(|| off_floor(point))?;
        let location = Location { subroom, point: push_clear(&self.scene, subroom, settled) };
        let mut occupant = None;
        self.world().visit_seen_from(location, MIN_DISTANCE, |slot, _| {
            if Some(slot) != own_slot {
                occupant = Some(self.records.id(self.crowd.person(slot).serial));
            }
        });
        let Some(id) = occupant else { return Ok(location) };
        let (x, y) = (point.x, point.y);
        Err(Fault::error(format!("person {id} stands within {MIN_DISTANCE} m of ({x:?}, {y:?})"))
            .help("choose another place, or try again after a few steps")
            .in_plan(x, y))
    }

    /// A place to walk to. It may lie on a wall or a door, and is then moved onto the floor beside that.
    pub(super) fn place_to_go(&self, position: Position) -> Result<Location, Fault> {
        let point = position.point;
        let touches = |subroom: &Subroom| {
            subroom.bounds().grown(ON_EDGE).contains(point)
                && (subroom.contains(point) || subroom.clearance(point, ON_EDGE) < ON_EDGE)
        };
        let subroom = self.subroom_at(position, touches)?;
        let point = settle(&self.scene.building()[subroom], point, |_| true).ok_or_else(|| off_floor(point))?;
        Ok(Location { subroom, point })
    }

    /// Of the subrooms that `hold` a position in plan, the one at its height.
    fn subroom_at(
        &self,
        Position { point, height }: Position,
        holds: impl Fn(&Subroom) -> bool,
    ) -> Result<SubroomIndex, Fault> {
        let building = self.scene.building();
        let (x, y) = (point.x, point.y);
        let height_in = |subroom: SubroomIndex| building[subroom].plane.height(point);
        let floors: Vec<_> = building.subroom_indices().filter(|&subroom| holds(&building[subroom])).collect();
        let heights = || list(floors.iter().map(|&subroom| format!("{:.2} m", height_in(subroom))));
        let &first = floors.first().ok_or_else(|| off_floor(point))?;
        let Some(z) = height else {
            if floors.iter().any(|&other| (height_in(other) - height_in(first)).abs() > HEIGHT_TOLERANCE) {
                return Err(Fault::error(format!("({x:?}, {y:?}) is on several floors, at {}", heights()))
                    .help("give the height of one too"));
            }
            return Ok(first);
        };
        let miss = |subroom: SubroomIndex| (height_in(subroom) - z).abs();
        let near = floors.iter().copied().filter(|&subroom| miss(subroom) <= HEIGHT_TOLERANCE);
        near.min_by(|&a, &b| miss(a).total_cmp(&miss(b))).ok_or_else(|| {
            Fault::error(format!("({x:?}, {y:?}) has no floor at the height {z:?} m, only at {}", heights()))
                .help("give the floor's height in metres, and not a storey's number")
        })
    }
}
