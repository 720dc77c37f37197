//! The router `cognitive_map`: people go by what they know of the building, and by what they see (Andresen and others 2016).

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashSet};

use jps_geometry::{DoorIndex, SubroomIndex};

use super::{Decision, Passage};

/// More people than this before a door are a jam.
const JAM: usize = 7;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sensors {
    /// Whether the map is complete from the start, or empty.
    pub knows_building: bool,
    /// `Room2Corridor`.
    pub prefers_corridors: bool,
    /// `Jam`.
    pub avoids_jams: bool,
}

/// One person's map.
#[derive(Debug, Default)]
pub(super) struct Memory {
    /// The subrooms whose doors they have seen.
    explored: BTreeSet<SubroomIndex>,
    /// The doors that they have chosen and passed, each once, with the latest last.
    passed: Vec<DoorIndex>,
}

impl Memory {
    /// The sensor `LastDestination`: nobody likes a door that they have used, and the last one least.
    fn reluctance(&self, door: DoorIndex) -> f64 {
        self.passed.iter().rev().position(|&passed| passed == door).map_or(1.0, |ago| 100.0 + 1000.0 / (ago + 1) as f64)
    }

    fn note(&mut self, decision: &Decision<'_>) {
        self.explored.insert(decision.person.subroom);
        match decision.person.last_passage {
            Some(last) if last.was_meant => {
                self.passed.retain(|&door| door != last.door);
                self.passed.push(last.door);
            }
            // Being pushed back takes the passage back.
            None if decision.cause == super::Cause::NewPlace => drop(self.passed.pop()),
            _ => {}
        }
    }
}

pub(super) fn choose(decision: &mut Decision<'_>, sensors: Sensors, memory: &mut Memory) -> Option<DoorIndex> {
    memory.note(decision);
    let (scene, here) = (decision.scene, decision.person.subroom);
    let building = scene.building();
    let is_usable = |door| !scene.map.is_narrow(door) && !decision.believes_closed(door);
    let doors = building[here].doors().map(|(door, _)| door).filter(|&door| is_usable(door));
    let weighed =
        |door| Some((door, decision.distance_to(door)?, memory.reluctance(door) * factor(decision, sensors, door)));
    let first: Vec<(DoorIndex, f64, f64)> = doors.filter_map(weighed).collect();

    // Costs are not negative, so their bits sort as they do.
    let start = |&(door, distance, factor): &(_, f64, f64)| {
        Reverse(((distance.max(0.5) * factor).to_bits(), Passage::new(building, door, here), door))
    };
    let (mut open, mut seen): (BinaryHeap<_>, _) = (first.iter().map(start).collect(), HashSet::new());
    let mut has_unknown_ground = false;
    while let Some(Reverse((bits, passage, first_door))) = open.pop() {
        let Some(subroom) = passage.to(building).filter(|&subroom| !scene.map.is_outside(subroom)) else {
            return Some(first_door);
        };
        if !sensors.knows_building && !memory.explored.contains(&subroom) {
            has_unknown_ground = true;
        } else if subroom != here && seen.insert(passage) {
            for (door, span) in scene.map.spans_to(scene, subroom, passage.door()).filter(|&(door, _)| is_usable(door))
            {
                let cost = f64::from_bits(bits) + span * memory.reluctance(door);
                open.push(Reverse((cost.to_bits(), Passage::new(building, door, subroom), first_door)));
            }
        }
    }
    let best = first.iter().min_by(|a, b| a.2.total_cmp(&b.2).then(a.1.total_cmp(&b.1)));
    best.filter(|_| has_unknown_ground).map(|best| best.0)
}

/// What the sensors make of a door of this subroom.
fn factor(decision: &Decision<'_>, sensors: Sensors, door: DoorIndex) -> f64 {
    let (building, here) = (decision.scene.building(), decision.person.subroom);
    let passage = Passage::new(building, door, here);
    let by_class = match passage.to(building).map(|beyond| building[beyond].class.as_str()) {
        Some(class) if sensors.prefers_corridors && class != building[here].class => {
            if class == "floor" {
                0.3
            } else {
                5.0
            }
        }
        _ => 1.0,
    };
    if !sensors.avoids_jams {
        return by_class;
    }
    let ahead = decision.queues.ahead(building, passage, decision.position).iter();
    let oncoming = decision.queues.members(passage.reversed()).iter().filter(|member| member.speed > 0.0);
    let count = ahead.map(|member| if member.speed > 1.0 || member.speed == 0.0 { 1 } else { 2 }).sum::<usize>()
        + 2 * oncoming.count();
    by_class * if count > JAM { (count as f64 / building[door].line.length()).max(1.0) } else { 1.0 }
}
