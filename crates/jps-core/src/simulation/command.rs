//! The commands of an outside program, and the checks that turn them into changes.

use jps_geometry::{DoorId, DoorIndex, DoorKind, Point, SubroomIndex};
use jps_input::{Fault, list};

use super::state::State;
use crate::behaviour::{Change, Entrant, PersonParameters};
use crate::crowd::{Location, Serial, Slot};
use crate::movement::push_clear;
use crate::population::{self, WaysOut};
use crate::project::{Destination, DoorState, GoalIndex, Group, MAX_PEOPLE};
use crate::setters::setters;

/// A floor is meant by a height that is within this distance of it, in metres.
pub(super) const HEIGHT_TOLERANCE: f64 = 1.0;
/// Nobody is put nearer than this to another's centre, in metres. The models could not part them in an orderly way.
const MIN_DISTANCE: f64 = 0.1;

/// A change to a running simulation. People are named by their id.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// Adds somebody, at rest. [`Simulation::add`](crate::Simulation::add) also returns their id.
    Add(NewPerson),
    /// Takes somebody out of the building. They do not count as evacuated.
    Remove(u64),
    /// Puts somebody elsewhere, at rest. They choose their way from there.
    Relocate(u64, Position),
    /// Gives somebody another destination.
    Retarget(u64, Destination),
    /// Makes somebody stop and stand until they are released. A running escalator still carries them.
    Hold(u64),
    /// Lets somebody who is held walk on.
    Release(u64),
    /// Changes somebody's speed, size or times.
    SetParameters(u64, PersonParameters),
    /// Opens or closes a transition. Opening one that its limit on people has closed starts that count again.
    SetDoor(DoorId, DoorState),
}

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

    /// Chooses among floors that lie above each other: the one within 1 m of this height.
    #[must_use]
    pub fn at_height(self, height: f64) -> Self {
        Self { height: Some(height), ..self }
    }
}

/// Somebody to be added. Their body, speeds, pre-movement time and router come from their group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NewPerson {
    group: i64,
    position: Position,
    destination: Option<Destination>,
    parameters: PersonParameters,
}

impl NewPerson {
    /// A member of the group with this id. The position need not be in the group's room.
    pub fn new(group: i64, position: Position) -> Self {
        Self { group, position, destination: None, parameters: PersonParameters::default() }
    }

    setters! {
        /// A destination in place of the group's.
        destination: Destination;
        /// Values in place of those that are drawn.
        parameters: PersonParameters;
    }
}

impl State {
    /// The changes that a command comes to, or why it cannot be carried out.
    pub(super) fn check(&self, command: Command, ways_out: &mut WaysOut) -> Result<Vec<Change>, Fault> {
        let serial = |id| self.slot_of(id).map(|slot| self.crowd.person(slot).serial);
        let change = match command {
            Command::Add(person) => self.check_new(&person, ways_out)?,
            Command::Remove(id) => Change::Remove(serial(id)?),
            Command::Relocate(id, position) => {
                let slot = self.slot_of(id)?;
                let person = self.crowd.person(slot);
                let to = self.free_location(position, Some(slot))?;
                ways_out.check(&self.scene, self.scene.group(person), person.goal, to.subroom, Some(to.point))?;
                Change::Relocate(person.serial, to)
            }
            Command::Retarget(id, destination) => {
                let slot = self.slot_of(id)?;
                let person = self.crowd.person(slot);
                let group = self.scene.group(person);
                let goal = self.goal_for(group, destination)?;
                ways_out.check(&self.scene, group, goal, person.subroom, Some(self.crowd.position(slot)))?;
                Change::Retarget(person.serial, goal)
            }
            Command::Hold(id) => Change::Hold(serial(id)?, true),
            Command::Release(id) => Change::Hold(serial(id)?, false),
            Command::SetParameters(id, parameters) => {
                parameters.check()?;
                Change::SetParameters(serial(id)?, parameters)
            }
            Command::SetDoor(id, state) => {
                let door = self.transition(id)?;
                let change = Change::SetDoor { door, state, announced: self.scene.project.word_of_mouth.is_none() };
                if state == DoorState::Open && self.scene.doors.state(door) != state {
                    // Unlike an event, this was not foreseen, so those who waited for it have counted as stuck.
                    return Ok(vec![change, Change::RestartStuck(door)]);
                }
                change
            }
        };
        Ok(vec![change])
    }

    fn check_new(&self, new: &NewPerson, ways_out: &mut WaysOut) -> Result<Change, Fault> {
        let project = &self.scene.project;
        let serial = self.crowd.next_serial();
        if self.crowd.len() >= MAX_PEOPLE || serial == Serial(u32::MAX) {
            return Err(
                Fault::error(format!("a building holds at most {MAX_PEOPLE} people")).help("let some leave first")
            );
        }
        let Some(index) = project.groups.iter().position(|group| group.id == new.group) else {
            let groups = list(project.groups.iter().map(|group| group.id));
            return Err(Fault::error(format!("there is no group {}; the groups are {groups}", new.group))
                .help("add it to the project; a group may start with nobody"));
        };
        let group = &project.groups[index];
        new.parameters.check()?;
        let goal = new.destination.map_or(Ok(group.goal), |destination| self.goal_for(group, destination))?;
        let at = self.free_location(new.position, None)?;
        ways_out.check(&self.scene, group, goal, at.subroom, Some(at.point))?;
        let mut newcomer = population::draw(project, index, serial, &self.clock);
        newcomer.person.goal = goal;
        new.parameters.apply_to(&mut newcomer.walker, &mut newcomer.person, project, &self.clock);
        let newcomer = newcomer.at(&self.scene, at, &self.clock);
        Ok(Change::Add(Box::new(Entrant { newcomer, id: None, starts_walking: false })))
    }

    pub(super) fn slot_of(&self, id: u64) -> Result<Slot, Fault> {
        let help = "name somebody who is in the building now";
        let serial =
            self.records.serial(id).ok_or_else(|| Fault::error(format!("there is no person {id}")).help(help))?;
        self.crowd.slot_of(serial).ok_or_else(|| Fault::error(format!("person {id} has left")).help(help))
    }

    fn transition(&self, id: DoorId) -> Result<DoorIndex, Fault> {
        let building = self.scene.building();
        building.transition(id).ok_or_else(|| {
            let transitions = building.doors().iter().filter(|door| door.kind == DoorKind::Transition);
            let ids = list(transitions.map(|door| door.id));
            Fault::error(format!("there is no transition {id}; the transitions are {ids}"))
                .help("correct the id; crossings cannot be closed")
        })
    }

    fn goal_for(&self, group: &Group, destination: Destination) -> Result<Option<GoalIndex>, Fault> {
        let Destination::Goal(id) = destination else { return Ok(None) };
        let goals = &self.scene.project.goals;
        let Some(index) = goals.iter().position(|goal| goal.id == id) else {
            let ids = list(goals.iter().map(|goal| goal.id));
            return Err(
                Fault::error(format!("there is no goal {id}; the goals are {ids}")).help("add it to the project")
            );
        };
        if group.router.kind.ignores_goals {
            let message = format!("group {} has the router {}, which takes any exit", group.id, group.router.name());
            return Err(Fault::error(message).help("give the group another router"));
        }
        Ok(Some(GoalIndex(index as u16)))
    }

    /// The place on the floor for `position`, where nobody stands but the person in `own_slot`.
    fn free_location(&self, position: Position, own_slot: Option<Slot>) -> Result<Location, Fault> {
        let location = self.locate(position)?;
        let mut occupant = None;
        self.world().visit_seen_from(location, MIN_DISTANCE, |slot, _| {
            if Some(slot) != own_slot {
                occupant = Some(self.records.id(self.crowd.person(slot).serial));
            }
        });
        let Some(id) = occupant else { return Ok(location) };
        let (x, y) = (position.point.x, position.point.y);
        Err(Fault::error(format!("person {id} stands within {MIN_DISTANCE} m of ({x:?}, {y:?})"))
            .help("choose another place, or try again after a few steps")
            .in_plan(x, y))
    }

    /// A point that is nearer to a wall than people ever get is moved by up to 5 cm.
    fn locate(&self, Position { point, height }: Position) -> Result<Location, Fault> {
        let building = self.scene.building();
        let (x, y) = (point.x, point.y);
        let height_in = |subroom: SubroomIndex| building[subroom].plane.height(point);
        let floors: Vec<_> = building.subroom_indices().filter(|&subroom| building[subroom].contains(point)).collect();
        let heights = || list(floors.iter().map(|&subroom| format!("{:.2} m", height_in(subroom))));
        let off_floor = || {
            Fault::error(format!("({x:?}, {y:?}) is not on the floor"))
                .help("choose a point inside a room, clear of its walls and obstacles")
        };
        let subroom = match (floors.as_slice(), height) {
            ([], _) => return Err(off_floor()),
            (&[only], None) => only,
            (_, None) => {
                return Err(Fault::error(format!("({x:?}, {y:?}) is on several floors, at {}", heights()))
                    .help("choose one with Position::at_height"));
            }
            (_, Some(z)) => {
                let nearest =
                    building.locate(point, z).filter(|&subroom| (height_in(subroom) - z).abs() <= HEIGHT_TOLERANCE);
                nearest.ok_or_else(|| {
                    Fault::error(format!("({x:?}, {y:?}) has no floor at the height {z:?} m, only at {}", heights()))
                        .help("correct the height")
                })?
            }
        };
        let settled = population::settle(&building[subroom], point, |_| true).ok_or_else(off_floor)?;
        Ok(Location { subroom, point: push_clear(&self.scene, subroom, settled) })
    }
}
