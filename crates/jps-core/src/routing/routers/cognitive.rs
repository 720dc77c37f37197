//! The router `cognitive_map`: people go by what they know of the building, and by what they see (Andresen and others 2016).

use std::collections::{BTreeSet, HashMap};

use jps_geometry::{Dijkstra, DoorIndex, SubroomIndex};

use super::choice::{DoorChoice, Listed};
use crate::clock::Clock;
use crate::crowd::{Person, Serial};
use crate::project::{RouterKind, Sensors};
use crate::routing::costs::leaving;
use crate::routing::decision::{Cause, Decision};
use crate::routing::metric::Metric;
use crate::scene::Passage;

pub(super) const ROUTER: Listed = Listed {
    kind: RouterKind { ignores_goals: true, ..RouterKind::new("cognitive_map") },
    start: |group| Box::new(CognitiveMap { sensors: group.router.sensors, memories: HashMap::new() }),
};

/// People think again after so many seconds.
const RETHINK: f64 = 30.0;
/// More people than this before a door are a jam.
const JAM: usize = 7;
/// Somebody who is faster than this, in m/s, is not held up.
const FREE_SPEED: f32 = 1.0;
/// The factors on the way to a door that leads into a corridor, and into any other class of subroom.
const CORRIDOR_FACTOR: f64 = 0.3;
const OTHER_CLASS_FACTOR: f64 = 5.0;
/// The factor on the way to a door that has been used, and what is added for the last one. Earlier ones get a share.
const USED_DOOR_FACTOR: f64 = 100.0;
const LAST_DOOR_FACTOR: f64 = 1000.0;
/// No door counts as nearer than this, in metres, or the factors would have nothing to act on.
const MIN_DISTANCE: f64 = 0.5;

#[derive(Debug)]
struct CognitiveMap {
    sensors: Sensors,
    memories: HashMap<Serial, Memory>,
}

impl DoorChoice for CognitiveMap {
    fn choose(&mut self, decision: &mut Decision<'_>) -> Option<DoorIndex> {
        let memory = self.memories.entry(decision.person.serial).or_default();
        memory.update(decision);
        choose(decision, self.sensors, memory)
    }

    fn thinks_again(&self) -> bool {
        true
    }

    fn is_due(&self, person: &Person, clock: &Clock) -> bool {
        clock.since(person.decided) >= RETHINK
    }

    fn minds_all_news(&self) -> bool {
        !self.sensors.knows_building
    }

    fn watches_queues(&self) -> bool {
        self.sensors.avoids_jams
    }

    fn forget(&mut self, serial: Serial) {
        self.memories.remove(&serial);
    }
}

/// One person's map.
#[derive(Debug, Default)]
struct Memory {
    /// The subrooms whose doors they have seen.
    explored: BTreeSet<SubroomIndex>,
    /// The doors that they have chosen and passed, each once, with the latest last.
    passed: Vec<DoorIndex>,
}

impl Memory {
    /// The sensor `LastDestination`: nobody likes a door that they have used, and the last one least.
    fn factor(&self, door: DoorIndex) -> f64 {
        let doors_since = self.passed.iter().rev().position(|&passed| passed == door);
        doors_since.map_or(1.0, |count| USED_DOOR_FACTOR + LAST_DOOR_FACTOR / (count + 1) as f64)
    }

    fn update(&mut self, decision: &Decision<'_>) {
        self.explored.insert(decision.person.subroom);
        match decision.person.last_passage {
            Some(last) if last.was_meant => {
                self.passed.retain(|&door| !last.is_through(door));
                self.passed.push(last.door);
            }
            // Being pushed back takes the passage back.
            None if decision.cause == Cause::NewPlace => {
                self.passed.pop();
            }
            _ => {}
        }
    }
}

/// A door of the person's own subroom.
struct OwnDoor {
    passage: Passage,
    distance: f64,
    factor: f64,
}

/// The door on the best way out that the person knows or, failing that, the best one to explore.
fn choose(decision: &mut Decision<'_>, sensors: Sensors, memory: &Memory) -> Option<DoorIndex> {
    let scene = decision.scene();
    let building = scene.building();
    let here = decision.person.subroom;
    // Whoever knows the building knows the least that the rest of a way can cost, which guides the search (A*).
    let shortest = sensors.knows_building.then(|| decision.costs(Metric::Classic(1)));
    let least_rest = |passage| shortest.as_ref().map_or(0.0, |costs| costs.of(scene, passage));
    // A way from a door that is nearer to the end than all these meets none of them, so it costs just that.
    let remembered = memory.passed.iter().map(|&door| Passage::new(building, door, building[door].inside));
    let remembered = remembered.flat_map(|passage| [passage, passage.reversed()]);
    let plain_below = remembered.chain(leaving(scene, here)).map(least_rest).fold(f64::INFINITY, f64::min);

    let mut own_doors = Vec::new();
    let mut search = Dijkstra::sparse();
    // For each passage, the own door by which the best way to it begins, and its cost so far.
    let mut ways = HashMap::new();
    for passage in leaving(scene, here).filter(|&passage| decision.can_pass(passage)) {
        let door = passage.door();
        let Some(distance) = decision.distance_to(door) else { continue };
        let factor =
            memory.factor(door) * (class_factor(decision, sensors, passage) * jam_factor(decision, sensors, passage));
        own_doors.push(OwnDoor { passage, distance, factor });
        let cost = distance.max(MIN_DISTANCE) * factor;
        search.offer(passage.index(), cost + least_rest(passage));
        ways.insert(passage, (door, cost));
    }
    let mut has_unknown_ground = false;
    while let Some((node, _)) = search.settle() {
        let passage = Passage::with_index(node);
        let (first_door, cost) = ways[&passage];
        let Some(subroom) = passage.to(building).filter(|&subroom| !scene.project.terrain(subroom).is_outside) else {
            return Some(first_door);
        };
        if sensors.knows_building && least_rest(passage) <= plain_below {
            return Some(first_door);
        } else if !sensors.knows_building && !memory.explored.contains(&subroom) {
            has_unknown_ground = true;
        } else if subroom != here {
            let spans = decision.ways().spans_to(&scene.project, subroom, passage.door());
            for (door, span) in spans {
                let next = Passage::new(building, door, subroom);
                let cost = cost + span * memory.factor(door);
                let total = cost + least_rest(next);
                if !decision.can_pass(next) || total.is_infinite() {
                    continue;
                }
                let wins_tie = total == search.cost(next.index()) && first_door < ways[&next].0;
                if search.offer(next.index(), total) || wins_tie {
                    ways.insert(next, (first_door, cost));
                }
            }
        }
    }
    let best = own_doors.iter().min_by(|a, b| a.factor.total_cmp(&b.factor).then(a.distance.total_cmp(&b.distance)));
    best.filter(|_| has_unknown_ground).map(|best| best.passage.door())
}

/// The sensor `Room2Corridor`.
fn class_factor(decision: &Decision<'_>, sensors: Sensors, passage: Passage) -> f64 {
    let project = &decision.scene().project;
    let own = project.terrain(decision.person.subroom);
    match passage.to(project.building()).map(|beyond| project.terrain(beyond)) {
        Some(beyond) if sensors.prefers_corridors && beyond.class != own.class => {
            if beyond.is_corridor {
                CORRIDOR_FACTOR
            } else {
                OTHER_CLASS_FACTOR
            }
        }
        _ => 1.0,
    }
}

/// The sensor `Jam`. People who are held up or come the other way count twice.
fn jam_factor(decision: &Decision<'_>, sensors: Sensors, passage: Passage) -> f64 {
    if !sensors.avoids_jams {
        return 1.0;
    }
    let building = decision.scene().building();
    let ahead = decision.queues.ahead(building, passage, decision.position);
    let held_up = ahead.iter().filter(|member| member.speed > 0.0 && member.speed <= FREE_SPEED).count();
    let oncoming = decision.queues.members(passage.reversed()).iter().filter(|member| member.speed > 0.0).count();
    let count = ahead.len() + held_up + 2 * oncoming;
    if count > JAM { (count as f64 / building[passage.door()].line.length()).max(1.0) } else { 1.0 }
}
