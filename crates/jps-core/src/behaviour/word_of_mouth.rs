//! What people believe about doors, and how that spreads from one to the next.

use std::collections::{BTreeMap, HashMap};

use jps_geometry::DoorIndex;

use super::Doors;
use super::doors::Report;
use crate::clock::Clock;
use crate::crowd::{Crowd, Serial, Slot, Target};
use crate::neighbours::Grid;
use crate::random::{Purpose, Stream};
use crate::scene::Scene;

/// People notice a door's state from this near, in metres, and from twice as far once they have come to a halt.
const NOTICE_DISTANCE: f64 = 1.0;
const HALTED: f32 = 0.2;
/// So often, in seconds, people look at the doors around them.
const GLANCE: f64 = 0.2;

/// What somebody has seen or heard beyond what everybody knows. People with the same beliefs share one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Belief(u32);

type Reports = BTreeMap<DoorIndex, Report>;

#[derive(Debug)]
pub(crate) struct Knowledge {
    beliefs: Vec<Reports>,
    known: HashMap<Reports, Belief>,
    merged: HashMap<(Belief, Belief), Belief>,
}

impl Knowledge {
    pub fn new() -> Self {
        Self { beliefs: vec![Reports::new()], known: [(Reports::new(), Belief(0))].into(), merged: HashMap::new() }
    }

    fn report(&self, doors: &Doors, belief: Belief, door: DoorIndex) -> Report {
        self.beliefs[belief.0 as usize].get(&door).copied().into_iter().fold(doors.announced(door), Report::max)
    }

    pub fn believes_closed(&self, doors: &Doors, belief: Belief, door: DoorIndex) -> bool {
        self.report(doors, belief, door).is_closed
    }

    /// The doors that somebody has learnt to be closed.
    pub fn learnt_closed(&self, belief: Belief) -> impl Iterator<Item = DoorIndex> {
        self.beliefs[belief.0 as usize].iter().filter(|(_, report)| report.is_closed).map(|(door, _)| *door)
    }

    /// `belief` with `news`, where the newer report of a door wins.
    fn with(&mut self, belief: Belief, news: impl IntoIterator<Item = (DoorIndex, Report)>) -> Belief {
        let mut reports = self.beliefs[belief.0 as usize].clone();
        for (door, report) in news {
            reports.entry(door).and_modify(|known| *known = report.max(*known)).or_insert(report);
        }
        *self.known.entry(reports).or_insert_with_key(|reports| {
            self.beliefs.push(reports.clone());
            Belief(self.beliefs.len() as u32 - 1)
        })
    }

    fn merge(&mut self, own: Belief, told: Belief) -> Belief {
        self.merged.get(&(own, told)).copied().unwrap_or_else(|| {
            let merged = self.with(own, self.beliefs[told.0 as usize].clone());
            self.merged.insert((own, told), merged);
            merged
        })
    }

    /// Lets people see doors and tell each other, and returns who has learnt something.
    pub fn spread(&mut self, scene: &Scene, crowd: &mut Crowd, grid: &Grid, clock: &Clock) -> Vec<Serial> {
        let mut learnt = Vec::new();
        let Some(word_of_mouth) = scene.project.word_of_mouth else { return learnt };
        let (glances, talks) = (clock.strikes(GLANCE), clock.strikes(word_of_mouth.period));
        if !glances && !talks {
            return learnt;
        }
        let doors = scene.building().door_indices().map(|door| (door, scene.doors.truth(door)));
        let news: Vec<(DoorIndex, Report)> =
            doors.filter(|(door, truth)| *truth != scene.doors.announced(*door)).collect();
        let mut beliefs = if talks && !news.is_empty() {
            self.tell(scene, crowd, grid, clock, word_of_mouth.radius)
        } else {
            Vec::new()
        };
        if talks {
            beliefs.extend(self.tell_the_trapped(scene, crowd, &news));
        }
        for (slot, belief) in beliefs {
            let person = crowd.person_mut(slot);
            person.belief = self.merge(person.belief, belief);
            learnt.push(person.serial);
        }
        for &(door, truth) in &news {
            for slot in witnesses(scene, crowd, grid, door) {
                let person = crowd.person_mut(slot);
                if self.report(&scene.doors, person.belief, door) != truth {
                    person.belief = self.with(person.belief, [(door, truth)]);
                    learnt.push(person.serial);
                }
            }
        }
        learnt
    }

    /// Everybody listens to all in sight, as they were before this round, so that news goes one radius per round.
    fn tell(&mut self, scene: &Scene, crowd: &Crowd, grid: &Grid, clock: &Clock, radius: f64) -> Vec<(Slot, Belief)> {
        let mut changed = Vec::new();
        for slot in crowd.slots() {
            let (listener, position) = (crowd.person(slot), crowd.position(slot));
            let mut belief = listener.belief;
            grid.within(crowd, position, radius, |other, _| {
                let teller = crowd.person(other);
                if teller.belief == belief || self.merge(belief, teller.belief) == belief {
                    return;
                }
                let key = [u64::from(teller.serial.0) << 32 | u64::from(listener.serial.0), clock.step() as u64];
                let is_silent = teller.risk_tolerance > 0
                    && Stream::new(scene.project.seed, Purpose::News, key).share() * 255.0
                        < f64::from(teller.risk_tolerance);
                if !is_silent && scene.sees((listener.subroom, position), (teller.subroom, crowd.position(other))) {
                    belief = self.merge(belief, teller.belief);
                }
            });
            changed.extend((belief != listener.belief).then_some((slot, belief)));
        }
        changed
    }

    /// Whoever waits at a door because they know no other way hears of every door that has opened.
    fn tell_the_trapped(&mut self, scene: &Scene, crowd: &Crowd, news: &[(DoorIndex, Report)]) -> Vec<(Slot, Belief)> {
        let opened = self.with(Belief(0), news.iter().copied().filter(|(_, report)| !report.is_closed));
        let trapped = crowd.slots().filter(|_| opened != Belief(0)).filter(|&slot| {
            let person = crowd.person(slot);
            let is_shut_in =
                person.target.door().is_some_and(|door| self.believes_closed(&scene.doors, person.belief, door));
            (is_shut_in || person.target == Target::Nowhere) && self.merge(person.belief, opened) != person.belief
        });
        trapped.map(|slot| (slot, opened)).collect()
    }
}

/// Those who are near enough to a door to notice its state.
fn witnesses(scene: &Scene, crowd: &Crowd, grid: &Grid, index: DoorIndex) -> Vec<Slot> {
    let (door, mut found) = (&scene.building()[index], Vec::new());
    grid.within(crowd, door.line.middle(), door.line.length() / 2.0 + 2.0 * NOTICE_DISTANCE, |slot, _| {
        let person = crowd.person(slot);
        let has_halted = person.track.speed < HALTED && person.target.door() == Some(index);
        let is_near = door.line.distance(crowd.position(slot)) <= NOTICE_DISTANCE * if has_halted { 2.0 } else { 1.0 };
        found.extend(
            (is_near && (person.subroom == door.inside || Some(person.subroom) == door.beyond)).then_some(slot),
        );
    });
    found
}
