//! What is kept of each person and each door.

use std::collections::HashMap;
use std::num::NonZeroU32;

use jps_geometry::{DoorIndex, Point, SubroomIndex};
use jps_input::Fault;

use super::corrections::Corrections;
use super::doses::Doses;
use super::facilities::FacilityRecords;
use super::ids::Ids;
use super::trouble::Trouble;
use crate::clock::Clock;
use crate::crowd::{Person, Serial};
use crate::population::Newcomer;
use crate::project::{GoalIndex, Project};

/// What is kept of everybody who has taken part.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub start: Point,
    pub subroom: SubroomIndex,
    pub group: u32,
    pub entered: i32,
    /// The step after which they had arrived, or 0.
    pub arrived: i32,
    /// The index of their exit plus one, which takes half the room of an optional index.
    pub exit: Option<NonZeroU32>,
    pub speed: f32,
    pub pre_movement: f32,
    /// Negative where it is not drawn.
    pub age: f32,
    pub distance: f32,
    pub queued: f32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Records {
    /// By serial.
    pub(super) people: Vec<Entry>,
    /// By door, the step after which somebody had passed it.
    pub(super) passages: Vec<Vec<(i32, Serial)>>,
    /// By subroom, the step after which the last one had left its room from there.
    pub(super) egress: Vec<Option<i32>>,
    /// By the goal of an exit stage, the steps after which somebody had left by it.
    pub(super) stage_exits: HashMap<GoalIndex, Vec<i32>>,
    pub(super) ids: Ids,
    /// The step after which the latest one had arrived.
    pub last_arrival: i32,
    pub removed: usize,
    pub relocations: usize,
    pub corrections: Corrections,
    pub trouble: Trouble,
    pub facilities: FacilityRecords,
    pub doses: Option<Doses>,
    /// Why the fire could not be read on.
    pub failure: Option<Fault>,
    /// The number of people summed over all steps.
    pub agent_steps: u64,
}

impl Records {
    pub fn new(project: &Project) -> Self {
        Self {
            passages: vec![Vec::new(); project.building().doors().len()],
            egress: vec![None; project.building().subrooms().len()],
            ids: Ids::new(project.sources.iter().filter_map(|source| source.person_id)),
            facilities: FacilityRecords::new(&project.facilities),
            doses: Doses::new(project),
            ..Self::default()
        }
    }

    pub fn reserve(&mut self, people: usize) {
        self.people.reserve_exact(people);
    }

    #[inline]
    pub fn id(&self, serial: Serial) -> u64 {
        self.ids.of(serial)
    }

    /// Who has this id, if anybody ever had.
    pub fn serial(&self, id: u64) -> Option<Serial> {
        self.ids.serial(id).filter(|serial| (serial.0 as usize) < self.created())
    }

    pub fn created(&self) -> usize {
        self.people.len()
    }

    pub fn passage_count(&self, door: DoorIndex) -> usize {
        self.passages[door.0 as usize].len()
    }

    pub fn entered(&mut self, newcomer: &Newcomer, own_id: Option<u64>, clock: &Clock) {
        let Newcomer { walker, person, pre_movement, age, .. } = newcomer;
        if let Some(id) = own_id {
            self.ids.give(id, person.serial);
        }
        if let Some(doses) = &mut self.doses {
            doses.add_person(clock);
        }
        self.people.push(Entry {
            start: walker.position(),
            subroom: person.subroom,
            group: person.group,
            entered: clock.step(),
            arrived: 0,
            exit: None,
            speed: walker.v0,
            pre_movement: *pre_movement as f32,
            age: age.unwrap_or(-1.0) as f32,
            distance: 0.0,
            queued: 0.0,
        });
    }

    /// Somebody stands for so many seconds longer before they set off.
    pub fn delayed(&mut self, serial: Serial, seconds: f64) {
        self.people[serial.0 as usize].pre_movement += seconds as f32;
    }

    pub fn passed(&mut self, serial: Serial, door: DoorIndex, clock: &Clock) {
        self.passages[door.0 as usize].push((clock.step(), serial));
    }

    /// Takes back somebody's last passage through a door.
    pub fn passage_undone(&mut self, serial: Serial, door: DoorIndex) {
        let passages = &mut self.passages[door.0 as usize];
        if let Some(last) = passages.iter().rposition(|passage| passage.1 == serial) {
            passages.remove(last);
        }
    }

    /// Somebody is no longer in `from`, but in `to` or in no subroom at all.
    pub fn left_subroom(&mut self, project: &Project, from: SubroomIndex, to: Option<SubroomIndex>, clock: &Clock) {
        let building = project.building();
        if to.is_none_or(|to| building[to].room != building[from].room) {
            self.egress[from.0 as usize] = Some(clock.step());
        }
    }

    /// Somebody is through `exit`, or in their goal.
    pub fn arrived(&mut self, serial: Serial, exit: Option<DoorIndex>, clock: &Clock) {
        self.close_doses(serial, clock);
        self.last_arrival = clock.step().max(1);
        let entry = &mut self.people[serial.0 as usize];
        entry.arrived = self.last_arrival;
        entry.exit = exit.and_then(|door| NonZeroU32::new(door.0 + 1));
    }

    /// Somebody is no longer in the building.
    pub fn close_doses(&mut self, serial: Serial, clock: &Clock) {
        if let Some(doses) = &mut self.doses {
            doses.close(serial, clock.now());
        }
    }

    pub fn reached_exit_stage(&mut self, person: &Person, clock: &Clock) {
        if let Some(goal) = person.goal {
            self.stage_exits.entry(goal).or_default().push(clock.step());
        }
    }

    /// Keeps how far somebody has walked, and how long they have queued.
    pub fn walked(&mut self, person: &Person, position: Point) {
        let entry = &mut self.people[person.serial.0 as usize];
        entry.distance = person.track.distance(position) as f32;
        entry.queued = person.track.queued;
    }
}
