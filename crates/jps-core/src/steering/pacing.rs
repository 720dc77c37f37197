//! Holding each door and gap to the flow of the design preset.
//!
//! An opening has a turn for one person in each interval. Those who come up to it get the next turns, nearest first, and
//! walk no faster than brings them there on time. So nobody is stopped by force, and an opening that is not busy slows
//! nobody.

use foldhash::HashMap;
use jps_geometry::{DoorIndex, Segment, SubroomIndex};

use super::speed::SpeedLimits;
use crate::crowd::{Location, Opening, Serial, Slot};
use crate::neighbours::World;
use crate::project::Design;
use crate::scene::Scene;

/// Turns are given out so often, in seconds, to those within this distance, in metres.
const REVIEW: f64 = 0.1;
const APPROACH: f64 = 1.5;
/// An opening runs at this share of its capacity, so that no stream of a hundred people is measured above that.
const LOAD: f64 = 0.96;
/// Turns that were missed can be made up for during one interval, or for so many seconds if that is longer.
const MAKE_UP: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Narrows {
    Door(DoorIndex),
    /// By the even one of its two numbers, since both directions share it.
    Gap(SubroomIndex, u32),
}

#[derive(Debug)]
struct Turns {
    interval: f64,
    /// The time of the next one.
    next: f64,
}

impl Turns {
    fn next_at(&self, now: f64) -> f64 {
        self.next.max(now - self.interval.max(MAKE_UP))
    }
}

#[derive(Debug)]
pub(crate) struct Pacing {
    design: Design,
    turns: HashMap<Narrows, Turns>,
    /// By serial, where people were at the last review. Only that tells who has passed a gap.
    places: Vec<Option<Location>>,
    limits: Vec<(Serial, f32)>,
}

impl Pacing {
    pub fn new(scene: &Scene) -> Option<Self> {
        let new = |design| Self { design, turns: HashMap::default(), places: Vec::new(), limits: Vec::new() };
        scene.walking().design.map(new)
    }

    /// Takes a turn for a passage through a door, or with a `count` of −1 gives it back.
    pub fn door_passed(&mut self, scene: &Scene, door: DoorIndex, count: f64, now: f64) {
        self.take_turns(scene, Narrows::Door(door), count, now);
    }

    /// Limits the speed of those who would come before their turn.
    pub fn limit(&mut self, world: &World<'_>, limits: &mut SpeedLimits) {
        if world.clock.is_due(REVIEW) {
            self.review(world);
        }
        for &(serial, limit) in &self.limits {
            if let Some(slot) = world.crowd.slot_of(serial) {
                limits.add(slot, &world.crowd.walker(slot), limit);
            }
        }
    }

    fn review(&mut self, world: &World<'_>) {
        let World { scene, crowd, clock, .. } = *world;
        let now = clock.now();
        self.places.resize(crowd.next_serial().0 as usize, None);
        let mut coming = Vec::new();
        for slot in crowd.slots() {
            self.note_gaps_passed(world, slot);
            visit_ahead(world, slot, |narrows, distance| coming.push((narrows, distance, crowd.person(slot).serial)));
        }
        coming.sort_unstable_by_key(|&(narrows, distance, serial)| (narrows, distance.abs().to_bits(), serial));
        self.limits.clear();
        for line in coming.chunk_by(|a, b| a.0 == b.0) {
            let turns = self.turns_of(scene, line[0].0);
            let (first, interval) = (turns.next_at(now), turns.interval);
            for (place, &(_, distance, serial)) in (0..).zip(line) {
                let wait = first + f64::from(place) * interval - now;
                if wait > 0.0 {
                    self.limits.push((serial, (distance / wait) as f32));
                }
            }
        }
    }

    fn note_gaps_passed(&mut self, world: &World<'_>, slot: Slot) {
        let World { scene, crowd, clock, .. } = *world;
        let here = crowd.location(slot);
        let before = self.places[crowd.person(slot).serial.0 as usize].replace(here);
        let Some(before) = before.filter(|before| before.subroom == here.subroom) else { return };
        let step = Segment::new(before.point, here.point);
        // A jump round a periodic corridor, or by a command, passes nothing.
        if scene.building()[here.subroom].is_convex() || step.length() > APPROACH {
            return;
        }
        let walker = crowd.walker(slot);
        scene.map.gaps(&scene.project, here.subroom).crossed_by(&step, |opening, _| {
            let front = scene.lanes(here.subroom, opening).line.left();
            let was_pushed_back = walker.direction().dot(&front) > 0.0;
            self.take_turns(scene, gap(here.subroom, opening), if was_pushed_back { -1.0 } else { 1.0 }, clock.now());
        });
    }

    fn take_turns(&mut self, scene: &Scene, narrows: Narrows, count: f64, now: f64) {
        let turns = self.turns_of(scene, narrows);
        turns.next = turns.next_at(now) + count * turns.interval;
    }

    fn turns_of(&mut self, scene: &Scene, narrows: Narrows) -> &mut Turns {
        self.turns.entry(narrows).or_insert_with(|| {
            let capacity = match narrows {
                Narrows::Door(door) => scene.door_capacity(&self.design, door),
                Narrows::Gap(subroom, number) => {
                    scene.gap_capacity(&self.design, subroom, scene.lanes(subroom, Opening(number)).width)
                }
            };
            Turns { interval: 1.0 / (LOAD * capacity), next: 0.0 }
        })
    }
}

fn gap(subroom: SubroomIndex, opening: Opening) -> Narrows {
    Narrows::Gap(subroom, opening.0 & !1)
}

/// Visits the door and the gaps that somebody is about to pass, with their distance.
#[inline]
fn visit_ahead(world: &World<'_>, slot: Slot, mut visit: impl FnMut(Narrows, f64)) {
    let World { scene, crowd, clock, .. } = *world;
    let walker = crowd.walker(slot);
    if walker.start > clock.step() || walker.speed == 0.0 {
        return;
    }
    let person = crowd.person(slot);
    let position = walker.position();
    if let Some(door) = person.target.door() {
        let distance = scene.building()[door].line.distance(position);
        if distance < APPROACH {
            visit(Narrows::Door(door), distance);
        }
    }
    if !scene.building()[person.subroom].is_convex() {
        let way = Segment::new(position, position + walker.direction() * APPROACH);
        let gaps = scene.map.gaps(&scene.project, person.subroom);
        gaps.crossed_by(&way, |opening, share| visit(gap(person.subroom, opening), share * way.length()));
    }
}
