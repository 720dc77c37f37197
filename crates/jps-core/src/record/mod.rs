//! The stage Record: door passages, arrivals and frames.

mod frames;
mod outcome;
mod tables;

use std::num::NonZeroU32;

use jps_geometry::{DoorIndex, Point, SubroomIndex};

pub(crate) use frames::Frames;
pub use outcome::{Corrections, DoorUse, End, Outcome, PersonRecord, RoomEgress, Stuck, Summary};

use crate::clock::Clock;
use crate::crowd::{LastPassage, Person, Serial};
use crate::population::Newcomer;
use crate::scene::Scene;

/// What is kept of everybody who has taken part.
#[derive(Clone, Debug)]
struct Entry {
    id: u64,
    start: Point,
    subroom: SubroomIndex,
    group: u32,
    entered: i32,
    /// The step after which they had arrived, or 0.
    left: i32,
    /// The index of their exit plus one, which takes half the room of an optional index.
    exit: Option<NonZeroU32>,
    speed: f32,
    pre_movement: f32,
    /// Negative where it is not drawn.
    age: f32,
    distance: f32,
    queued: f32,
}

#[derive(Debug, Default)]
pub(crate) struct Records {
    /// By serial.
    people: Vec<Entry>,
    /// By door, the step after which somebody had passed it.
    passages: Vec<Vec<(i32, Serial)>>,
    /// By subroom, the step after which the last one had left its room from there.
    egress: Vec<Option<i32>>,
    next_id: u64,
    /// The step after which the latest one had arrived.
    pub last_arrival: i32,
    pub corrections: Corrections,
}

impl Records {
    pub fn new(scene: &Scene, people: usize) -> Self {
        let building = scene.building();
        let (passages, egress) = (vec![Vec::new(); building.doors().len()], vec![None; building.subrooms().len()]);
        Self { people: Vec::with_capacity(people), passages, egress, ..Self::default() }
    }

    pub fn id(&self, serial: Serial) -> u64 {
        self.people[serial.0 as usize].id
    }

    pub fn created(&self) -> usize {
        self.people.len()
    }

    /// Ids count from 1, and leave out those that sources have asked for.
    pub fn entered(&mut self, scene: &Scene, newcomer: &Newcomer, id: Option<u64>, clock: &Clock) {
        let is_reserved = |id: u64| scene.project.sources.iter().any(|source| source.person_id == Some(id));
        let id = id.unwrap_or_else(|| {
            self.next_id = (self.next_id + 1..).find(|&id| !is_reserved(id)).unwrap_or_default();
            self.next_id
        });
        let Newcomer { walker, person, pre_movement, age } = newcomer;
        self.people.push(Entry {
            id,
            start: walker.position(),
            subroom: person.subroom,
            group: person.group,
            entered: clock.step(),
            left: 0,
            exit: None,
            speed: walker.v0,
            pre_movement: *pre_movement as f32,
            age: age.unwrap_or(-1.0) as f32,
            distance: 0.0,
            queued: 0.0,
        });
    }

    /// Books a passage out of `from`, and tells whether it counts. Being pushed through and coming back does not.
    pub fn passed(
        &mut self,
        scene: &Scene,
        person: &mut Person,
        door: DoorIndex,
        from: SubroomIndex,
        clock: &Clock,
    ) -> bool {
        let (building, passages) = (scene.building(), &mut self.passages[door.0 as usize]);
        if building[door].other_side(from).is_none_or(|to| building[to].room != building[from].room) {
            self.egress[from.0 as usize] = Some(clock.step());
        }
        let was_meant = person.target.door() == Some(door);
        let is_taken_back = person.last_passage.is_some_and(|last| last.door == door && !(last.was_meant && was_meant));
        if is_taken_back {
            passages.iter().rposition(|passage| passage.1 == person.serial).map(|last| passages.remove(last));
        } else {
            passages.push((clock.step(), person.serial));
        }
        person.last_passage = (!is_taken_back).then_some(LastPassage { door, was_meant });
        !is_taken_back
    }

    /// Somebody is through `exit`, or in their goal.
    pub fn arrived(&mut self, person: &Person, position: Point, exit: Option<DoorIndex>, clock: &Clock) {
        let entry = &mut self.people[person.serial.0 as usize];
        (entry.left, entry.exit, self.last_arrival) =
            (clock.step().max(1), exit.and_then(|door| NonZeroU32::new(door.0 + 1)), clock.step().max(1));
        if exit.is_none() {
            self.egress[person.subroom.0 as usize] = Some(clock.step());
        }
        self.walked(person, position);
    }

    fn walked(&mut self, person: &Person, position: Point) {
        let entry = &mut self.people[person.serial.0 as usize];
        (entry.distance, entry.queued) = (person.track.distance(position) as f32, person.track.queued);
    }
}
