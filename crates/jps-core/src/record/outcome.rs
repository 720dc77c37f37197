//! What a run has come to.

use std::collections::HashMap;

use jps_geometry::{DoorId, DoorIndex, DoorKind};

use super::facilities::FacilityRecords;
use super::records::{Entry, Records};
use super::summary::{DoorUse, End, PersonRecord, RoomEgress, Stuck, Summary};
use super::{exit_stages, fire_warnings, warnings};
use crate::clock::Clock;
use crate::crowd::{Awaited, Crowd, HELD, Hindrance, Person, Place, Rider, Serial, Slot, Status, Target};
use crate::population::Parties;
use crate::progress;
use crate::project::{DoorState, Profile, Project, Role};
use crate::scene::Scene;

/// Somebody within this distance, in metres, may be what blocks a person.
const IN_THE_WAY: f64 = 1.5;
/// Who is back through a door within so many seconds has not passed it.
const WAVERING: f64 = 2.0;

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
        let parties = Parties::new(&self.project);
        let FacilityRecords { rides, sheltered, .. } = &self.records.facilities;
        let facilities = &self.project.facilities;
        let doses = |serial| self.records.doses.as_ref().map(|doses| doses.of(serial, self.clock.now()));
        (0..).map(Serial).zip(&self.records.people).map(move |(serial, entry): (Serial, &Entry)| PersonRecord {
            id: self.records.id(serial),
            group: self.project.groups[entry.group as usize].id,
            start: [entry.start.x, entry.start.y, building[entry.subroom].plane.height(entry.start)],
            entry_time: self.clock.time_of(entry.entered),
            speed: entry.speed.into(),
            age: (entry.age >= 0.0).then_some(entry.age.into()),
            pre_movement: entry.pre_movement.into(),
            exit: entry.exit.map(|door| building[DoorIndex(door.get() - 1)].id.0),
            exit_time: (entry.arrived > 0).then(|| self.clock.time_of(entry.arrived)),
            distance: entry.distance.into(),
            queue_time: entry.queued.into(),
            profile: self.project.groups[entry.group as usize].mobility.name.clone(),
            party: parties.number_of(serial).map(|number| number + 1),
            lift: rides.get(&serial).map(|&lift| facilities.lifts[lift].id),
            refuge: sheltered.get(&serial).map(|&(refuge, _)| facilities.refuges[refuge].id),
            refuge_time: sheltered.get(&serial).map(|&(_, time)| time),
            fed: doses(serial).map(|both| both[0]),
            fed_heat: doses(serial).map(|both| both[1]),
        })
    }

    /// The time and the person's id of each passage through the transition with this id.
    pub fn passages(&self, transition: i64) -> impl Iterator<Item = (f64, u64)> {
        let door = self.project.building().transition(DoorId(transition));
        let passages = door.into_iter().flat_map(|door| &self.records.passages[door.0 as usize]);
        passages.map(|&(step, serial)| (self.clock.time_of(step), self.records.id(serial)))
    }

    pub(crate) fn new(
        mut records: Records,
        scene: &Scene,
        crowd: &Crowd,
        clock: Clock,
        end: End,
        not_entered: usize,
    ) -> Self {
        for slot in crowd.slots() {
            records.walked(crowd.person(slot), crowd.position(slot));
        }
        for rider in crowd.riders.values() {
            records.walked(&rider.person, rider.walker.position());
        }
        if !scene.project.facilities.refuges.is_empty() {
            records.passages.iter_mut().for_each(|passages| drop_wavering(passages, &clock));
        }
        let mut stuck: Vec<Stuck> =
            crowd.slots().filter_map(|slot| stuck(&records, scene, crowd, slot, &clock, end)).collect();
        stuck
            .extend(crowd.riders.values().filter_map(|rider| stuck_helper(&records, scene, crowd, rider, &clock, end)));
        stuck.sort_by_key(|stuck| stuck.id);
        let mut warnings =
            warnings::of(&scene.project, &records, matches!(end, End::TimeLimit | End::Stuck | End::Incapacitated));
        warnings.extend(exit_stages::warnings(&scene.project, &records));
        warnings
            .extend(warnings::of_the_waiting(scene, crowd, &records).into_iter().filter(|_| end != End::Interrupted));
        warnings.extend(fire_warnings::of(scene, crowd, &records, clock.now()));
        let incapacitations = records.doses.as_ref().map_or(Vec::new(), |doses| doses.incapacitations.clone());
        let highest_doses = records.doses.as_ref().map(|doses| doses.highest(clock.now()));
        let sheltered = &records.facilities.sheltered;
        let last_arrival = clock.time_of(records.last_arrival);
        let summary = Summary {
            seed: scene.project.seed,
            steps: clock.step() as u64,
            simulated_time: clock.now(),
            agents: records.people.len(),
            evacuated: records.people.iter().filter(|entry| entry.arrived > 0).count(),
            remaining: crowd.inside() + records.removed,
            in_refuge: sheltered.len(),
            incapacitated: incapacitations.len(),
            removed: records.removed,
            relocations: records.relocations,
            not_entered,
            end,
            evacuation_time: (end == End::Evacuated).then_some(last_arrival),
            shelter_time: (end == End::Sheltered)
                .then(|| sheltered.values().map(|own| own.1).fold(last_arrival, f64::max)),
            alarm_time: scene.project.alarm(),
            highest_fed: highest_doses.map(|both| both[0]),
            highest_fed_heat: highest_doses.map(|both| both[1]),
            incapacitations,
            lifts: records.facilities.lifts(clock.now()),
            refuges: records.facilities.refuges(&scene.project.facilities),
            services: records.facilities.services.clone(),
            doors: door_uses(&records, scene, &clock),
            stuck,
            corrections: records.corrections,
            warnings,
            assumptions: scene.project.assumptions(),
            agent_steps: records.agent_steps,
        };
        let rooms = room_egress(&records, scene, crowd, &clock);
        Self { summary, rooms, records, clock, project: scene.project.clone() }
    }
}

/// A bed that is held up on a door's line is routed to and fro, so that each crossing looks meant.
fn drop_wavering(passages: &mut Vec<(i32, Serial)>, clock: &Clock) {
    let mut latest = HashMap::<Serial, usize>::new();
    let mut counts = vec![true; passages.len()];
    for (index, &(step, serial)) in passages.iter().enumerate() {
        match latest.remove(&serial).filter(|&before| clock.time_of(step - passages[before].0) < WAVERING) {
            Some(before) => (counts[before], counts[index]) = (false, false),
            None => drop(latest.insert(serial, index)),
        }
    }
    let mut counts = counts.into_iter();
    passages.retain(|_| counts.next() == Some(true));
}

fn door_uses(records: &Records, scene: &Scene, clock: &Clock) -> Vec<DoorUse> {
    let doors = scene.building().doors().iter().zip(&records.passages);
    let transitions = doors.filter(|(door, _)| door.kind == DoorKind::Transition);
    let uses = transitions.map(|(door, passages)| DoorUse {
        id: door.id.0,
        caption: door.caption.clone(),
        count: passages.len(),
        first: passages.first().map(|&(step, _)| clock.time_of(step)),
        last: passages.last().map(|&(step, _)| clock.time_of(step)),
    });
    uses.collect()
}

fn room_egress(records: &Records, scene: &Scene, crowd: &Crowd, clock: &Clock) -> Vec<RoomEgress> {
    let mut remaining = vec![0; scene.building().subrooms().len()];
    for slot in crowd.slots() {
        remaining[crowd.person(slot).subroom.0 as usize] += 1;
    }
    for rider in crowd.riders.values().filter(|rider| !rider.place.is_in_lift) {
        remaining[rider.person.subroom.0 as usize] += 1;
    }
    let rooms = scene.building().rooms().iter().map(|room| {
        let last_step = room.subrooms.iter().filter_map(|subroom| records.egress[subroom.0 as usize]).max();
        RoomEgress {
            id: room.id.0,
            caption: room.caption.clone(),
            time: last_step.map(|step| clock.time_of(step)),
            remaining: room.subrooms.iter().map(|subroom| remaining[subroom.0 as usize]).sum(),
        }
    });
    rooms.collect()
}

fn stuck(records: &Records, scene: &Scene, crowd: &Crowd, slot: Slot, clock: &Clock, end: End) -> Option<Stuck> {
    let walker = crowd.walker(slot);
    let person = crowd.person(slot);
    if !progress::is_long_halted(&walker, person, clock)
        || records.facilities.sheltered.contains_key(&person.serial)
        || crowd.is_incapacitated(slot)
    {
        return None;
    }
    let is_near = |&body: &Serial| {
        let offset =
            crowd.slot_of_body(body).map(|body| (scene.place(crowd.location(body)), scene.place(crowd.location(slot))));
        offset.is_some_and(|(body, own)| {
            (body.location.point - own.location.point).norm().hypot(body.height - own.height) < IN_THE_WAY
        })
    };
    let facilities = &scene.project.facilities;
    let is_fetching = !scene.group(person).assists.is_empty() && scene.role_of_target(person) == Some(Role::Place);
    let cause = match person.track.status {
        Status::Stuck(Hindrance::SomebodyStanding) if crowd.incapacitated.iter().any(is_near) => {
            "blocked by somebody who is incapacitated".into()
        }
        Status::Stuck(hindrance) => match facilities.refuge_at(person.subroom, walker.position()) {
            Some(refuge) if hindrance == Hindrance::NoWay => {
                format!(
                    "stands in refuge {}, which has no place for them; {}",
                    refuge.id,
                    in_words(scene, person, hindrance)
                )
            }
            _ => in_words(scene, person, hindrance),
        },
        // Nothing else makes a census see somebody move who has long been halted.
        Status::Moves if !facilities.refuges.is_empty() => "goes to and fro in a doorway".into(),
        Status::Waits if is_fetching => "does not get to the person whom they are to fetch".into(),
        _ if end == End::Stuck && matches!(person.target, Target::Spot(_, Awaited::Helpers)) => {
            "waits for helpers, but too few can come".into()
        }
        _ if end == End::Stuck && matches!(person.target, Target::Spot(_, Awaited::Companions)) => {
            "waits for a companion who does not come".into()
        }
        _ if is_kept_from_refuge(scene, person) => "does not get into their refuge".into(),
        Status::Waits if end == End::Stuck && matches!(person.target, Target::Door(_) | Target::Hline(..)) => {
            "queues behind somebody who waits".into()
        }
        Status::Queues if end == End::Stuck => "queues, but makes no headway".into(),
        Status::Waits if end == End::Stuck => "waits for a release that does not come".into(),
        _ if walker.has(HELD) && end == End::Stuck => "is held by a command, and was not released".into(),
        _ => return None,
    };
    let position = walker.position();
    let height = scene.building()[person.subroom].plane.height(position);
    let [x, y, z] = [position.x, position.y, height].map(|metres| (metres * 1e3).round() / 1e3);
    Some(Stuck { id: records.id(person.serial), x, y, z, since: clock.time_of(person.track.since), cause })
}

/// Whether somebody who makes no headway is before their place in a refuge. A wheelchair or a bed that trembles in a
/// doorway seems to queue, so those count on all of their way.
fn is_kept_from_refuge(scene: &Scene, person: &Person) -> bool {
    let mut bays = scene.project.facilities.refuges.iter().flat_map(|refuge| &refuge.bays);
    let is_rigid = scene.group(person).mobility.size.is_some();
    let is_in_refuge = |point| scene.project.facilities.refuge_at(person.subroom, point).is_some();
    matches!(person.target, Target::Spot(_, Awaited::Rescue))
        || scene.role_of_target(person) == Some(Role::Place)
            && person.goal.is_some_and(|goal| is_in_refuge(scene.project.goal(goal).centre))
        || is_rigid && !person.track.status.is_meant_to_stand() && bays.any(|bay| person.goal == Some(bay.goal))
}

/// A helper who is with somebody who is stuck, or whom they cannot bring to their place in a refuge.
fn stuck_helper(
    records: &Records,
    scene: &Scene,
    crowd: &Crowd,
    rider: &Rider,
    clock: &Clock,
    end: End,
) -> Option<Stuck> {
    let client = *records.facilities.clients.get(&rider.person.serial)?;
    let slot = crowd.slot_of(client).filter(|_| !rider.place.is_in_lift)?;
    let person = crowd.person(slot);
    let is_halted = scene.group(person).is_assisted
        && is_kept_from_refuge(scene, person)
        && progress::is_long_halted(&crowd.walker(slot), person, clock);
    let id = records.id(client);
    let cause = match stuck(records, scene, crowd, slot, clock, end) {
        Some(Stuck { cause, .. }) => format!("stays with person {id}, who is stuck: {cause}"),
        None if is_halted => format!("cannot bring person {id} to their place in the refuge"),
        None if end == End::Stuck => format!("waits with person {id} for helpers, but too few can come"),
        None => return None,
    };
    let Place { location, height, .. } = rider.place;
    let [x, y, z] = [location.point.x, location.point.y, height].map(|metres| (metres * 1e3).round() / 1e3);
    Some(Stuck { id: records.id(rider.person.serial), x, y, z, since: clock.time_of(person.track.since), cause })
}

fn in_words(scene: &Scene, person: &Person, hindrance: Hindrance) -> String {
    let building = scene.building();
    match hindrance {
        Hindrance::NoWay => {
            let group = scene.group(person);
            let project = &scene.project;
            let is_one_way = project.door_rules.iter().any(|rule| rule.only_from.is_some())
                || building.subroom_indices().any(|subroom| project.terrain(subroom).runs_up.is_some());
            let causes = [
                (building.door_indices().any(|door| scene.doors.state(door) != DoorState::Open), ", or closed"),
                (is_one_way, ", or leads only the other way"),
                (group.profile != Profile::default(), ", or is not for their profile"),
            ];
            let has_facilities = !project.facilities.lifts.is_empty() || !project.facilities.refuges.is_empty();
            let rest = if has_facilities { "; no lift in service and no refuge with room is in reach" } else { "" };
            let others: String = causes.into_iter().filter(|cause| cause.0).map(|cause| cause.1).collect();
            format!("no way out: each is narrower than {} m{others}{rest}", group.walking_profile.width())
        }
        Hindrance::ClosedDoor(door) => format!("waits at {}, which stays closed", building[door]),
        Hindrance::SomebodyStanding => "blocked by somebody who stands".into(),
        Hindrance::Others => "blocked by people who go another way".into(),
        Hindrance::Walls => "held by walls".into(),
        Hindrance::StuckQueue => "queues behind somebody who is stuck".into(),
    }
}
