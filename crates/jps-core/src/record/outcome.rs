//! What a run has come to.

use jps_geometry::{DoorIndex, DoorKind, Point};
use serde::Serialize;

use super::{Entry, Records};
use crate::clock::Clock;
use crate::crowd::{Crowd, Slot};
use crate::progress::{self, Hindrance, Status};
use crate::project::Project;
use crate::scene::Scene;

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum End {
    /// Everybody has arrived.
    Evacuated,
    /// `max_sim_time` was reached.
    TimeLimit,
    /// Nobody can move any more, and nothing is scheduled.
    Stuck,
    /// The observer asked to stop.
    Interrupted,
}

/// The key figures of a run, as `jpscore --summary` writes them. Times are in seconds.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The seed.
    pub seed: u64,
    /// The number of steps.
    pub steps: u64,
    /// The time at the end.
    pub simulated_time: f64,
    /// How many people were created. It is the sum of the next two.
    pub agents: usize,
    /// How many have arrived.
    pub evacuated: usize,
    /// How many are still inside.
    pub remaining: usize,
    /// How many a source had released, but found no room for.
    pub not_entered: usize,
    /// Why the run ended.
    pub end: End,
    /// When the last one arrived; `None` while anybody remains or is yet to come.
    pub evacuation_time: Option<f64>,
    /// The use of each transition.
    pub doors: Vec<DoorUse>,
    /// Those who make no progress, and are neither in a moving queue nor meant to wait.
    pub stuck: Vec<Stuck>,
    /// How often the model was overruled.
    pub corrections: Corrections,
    /// The number of people summed over all steps, which measures the work done.
    pub agent_steps: u64,
}

/// The use of a transition. Both directions count, but being pushed back cancels a passage.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DoorUse {
    /// Its id.
    pub id: i64,
    /// Its caption.
    pub caption: String,
    /// The number of passages.
    pub count: usize,
    /// The time of the first.
    pub first: Option<f64>,
    /// The time of the last.
    pub last: Option<f64>,
}

/// Somebody who makes no progress.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stuck {
    /// Their id.
    pub id: u64,
    /// Their position.
    pub x: f64,
    /// Their position.
    pub y: f64,
    /// The height of the floor there.
    pub z: f64,
    /// When they last made progress.
    pub since: f64,
    /// Why, in words.
    pub cause: String,
}

/// How often the model was overruled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Corrections {
    /// Steps that were bent or stopped at a wall or closed door.
    pub wall: u64,
    /// Steps that were slowed to the speed cap.
    pub speed: u64,
    /// Times that somebody was given the right of way, since people blocked each other or walls held them.
    pub deadlock: u64,
    /// Times that somebody was led round a person who is meant to stand.
    pub detour: u64,
}

/// One person's run. Times are in seconds, and lengths in metres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PersonRecord {
    /// Their id.
    pub id: u64,
    /// The id of their group.
    pub group: i64,
    /// Where they started: x, y and z.
    pub start: [f64; 3],
    /// When they entered, which is 0 unless a source made them.
    pub entry_time: f64,
    /// Their desired speed on the level, in m/s.
    pub speed: f64,
    /// Their age in years, if their group has ages.
    pub age: Option<f64>,
    /// How long they stood before they set off.
    pub pre_movement: f64,
    /// The id of the door that they left by.
    pub exit: Option<i64>,
    /// When they arrived.
    pub exit_time: Option<f64>,
    /// How far they walked, in plan.
    pub distance: f64,
    /// How long they were held to under a third of their desired speed.
    pub queue_time: f64,
}

/// When a room was last left.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RoomEgress {
    /// The room's id.
    pub id: i64,
    /// Its caption.
    pub caption: String,
    /// When the last person left it, if anybody did.
    pub time: Option<f64>,
    /// How many are still in it.
    pub remaining: usize,
}

/// All that a run has found, apart from its trajectory.
#[derive(Debug)]
pub struct Outcome {
    /// The key figures.
    pub summary: Summary,
    /// When each room was last left.
    pub rooms: Vec<RoomEgress>,
    pub(super) project: Project,
    pub(super) records: Records,
    pub(super) clock: Clock,
}

impl Outcome {
    /// Everybody who took part, in the order of their creation.
    pub fn people(&self) -> impl Iterator<Item = PersonRecord> {
        let building = self.project.building();
        self.records.people.iter().map(move |entry: &Entry| PersonRecord {
            id: entry.id,
            group: self.project.groups[entry.group as usize].id,
            start: [entry.start.x, entry.start.y, building[entry.subroom].plane.height(entry.start)],
            entry_time: self.clock.time_of(entry.entered),
            speed: entry.speed.into(),
            age: (entry.age >= 0.0).then_some(entry.age.into()),
            pre_movement: entry.pre_movement.into(),
            exit: entry.exit.map(|door| building[DoorIndex(door.get() - 1)].id.0),
            exit_time: (entry.left > 0).then(|| self.clock.time_of(entry.left)),
            distance: entry.distance.into(),
            queue_time: entry.queued.into(),
        })
    }

    /// The time and the person's id of each passage through the transition with this id.
    pub fn passages(&self, transition: i64) -> impl Iterator<Item = (f64, u64)> {
        let door = self.project.building().transition(jps_geometry::DoorId(transition));
        let passages = door.into_iter().flat_map(|door| &self.records.passages[door.0 as usize]);
        passages.map(|&(step, serial)| (self.clock.time_of(step), self.records.id(serial)))
    }
}

impl Records {
    pub(crate) fn finish(
        mut self,
        scene: Scene,
        crowd: &Crowd,
        clock: Clock,
        end: End,
        not_entered: usize,
        agent_steps: u64,
    ) -> Outcome {
        let building = scene.building();
        let mut remaining = vec![0; building.subrooms().len()];
        for slot in crowd.slots() {
            self.walked(crowd.person(slot), crowd.position(slot));
            remaining[crowd.person(slot).subroom.0 as usize] += 1;
        }
        let mut stuck: Vec<Stuck> =
            crowd.slots().filter_map(|slot| self.stuck(&scene, crowd, slot, &clock, end)).collect();
        stuck.sort_by_key(|stuck| stuck.id);
        let transitions =
            building.doors().iter().zip(&self.passages).filter(|(door, _)| door.kind == DoorKind::Transition);
        let time = |passage: Option<&(i32, _)>| passage.map(|passage| clock.time_of(passage.0));
        let doors = transitions.map(|(door, passages)| DoorUse {
            id: door.id.0,
            caption: door.caption.clone(),
            count: passages.len(),
            first: time(passages.first()),
            last: time(passages.last()),
        });
        let rooms = building.rooms().iter().map(|room| RoomEgress {
            id: room.id.0,
            caption: room.caption.clone(),
            time: room
                .subrooms
                .iter()
                .filter_map(|subroom| self.egress[subroom.0 as usize])
                .max()
                .map(|step| clock.time_of(step)),
            remaining: room.subrooms.iter().map(|subroom| remaining[subroom.0 as usize]).sum(),
        });
        let summary = Summary {
            seed: scene.project.seed,
            steps: clock.step() as u64,
            simulated_time: clock.now(),
            agents: self.people.len(),
            evacuated: self.people.iter().filter(|entry| entry.left > 0).count(),
            remaining: crowd.len(),
            not_entered,
            end,
            evacuation_time: (end == End::Evacuated).then(|| clock.time_of(self.last_arrival)),
            doors: doors.collect(),
            stuck,
            corrections: self.corrections,
            agent_steps,
        };
        Outcome { summary, rooms: rooms.collect(), records: self, clock, project: scene.project }
    }

    fn stuck(&self, scene: &Scene, crowd: &Crowd, slot: Slot, clock: &Clock, end: End) -> Option<Stuck> {
        let (walker, person, building) = (crowd.walker(slot), crowd.person(slot), scene.building());
        let is_any_door_closed = || building.door_indices().any(|door| !scene.doors.is_open(door));
        let cause = match person.track.status {
            _ if !progress::is_long_halted(&walker, person, clock) => return None,
            Status::Stuck(Hindrance::NoWay) if is_any_door_closed() => {
                "no way out: each is closed, or narrower than 0.4 m".into()
            }
            Status::Stuck(Hindrance::NoWay) => {
                "no way out: each is narrower than 0.4 m, or an escalator that runs the other way".into()
            }
            Status::Stuck(Hindrance::ClosedDoor(door)) => format!("waits at {}, which stays closed", building[door]),
            Status::Stuck(Hindrance::SomebodyStanding) => "blocked by somebody who stands".into(),
            Status::Stuck(Hindrance::Others) => "blocked by people who go another way".into(),
            Status::Stuck(Hindrance::Walls) => "held by walls".into(),
            Status::Stuck(Hindrance::StuckQueue) => "queues behind somebody who is stuck".into(),
            Status::Waits if end == End::Stuck => "waits for a release that does not come".into(),
            _ => return None,
        };
        let position: Point = walker.position();
        let [x, y, z] = [position.x, position.y, building[person.subroom].plane.height(position)]
            .map(|value| (value * 1e3).round() / 1e3);
        Some(Stuck { id: self.id(person.serial), x, y, z, since: clock.time_of(person.track.since), cause })
    }
}
