//! People passing doors and reaching goals, and doors changing around them.

use jps_geometry::DoorIndex;

use super::Simulation;
use crate::crowd::{Awaited, Slot, Target};
use crate::movement::{CLEARANCE, Notice, Passing, push_clear};
use crate::routing::{Cause, Passage};
use crate::scenario::{DoorChange, waiting_spot};
use crate::steering;

impl Simulation {
    pub(super) fn record(&mut self, notices: Vec<(Slot, Notice)>) {
        for (slot, notice) in notices {
            let person = *self.crowd.person(slot);
            if self.crowd.slot_of(person.serial) != Some(slot) {
                continue;
            }
            match (notice, person.target) {
                (Notice::Passed(passing), _) => self.pass(slot, passing),
                (Notice::Wrapped(shift, before), _) => {
                    self.neighbours.moved(slot, self.crowd.position(slot), person.subroom, shift);
                    if person.subroom != before {
                        let person = self.crowd.person_mut(slot);
                        (person.target, person.last_passage) = (Target::Nowhere, None);
                        self.routing.ask(person.serial, Cause::NewPlace);
                    }
                }
                (Notice::Reached, Target::Goal(goal))
                    if self.scene.project.goals[usize::from(goal.0)].waiting.is_some() =>
                {
                    self.waiting_areas.enter(goal, person.serial);
                    let (mut walker, mut person) = (self.crowd.walker(slot), person);
                    person.target =
                        waiting_spot(&self.scene, &person, walker.position(), Awaited::Release).unwrap_or_default();
                    person.turn = None;
                    steering::steer(&self.scene, &mut walker, &mut person, || false);
                    self.crowd.set(slot, &walker, person);
                }
                (Notice::Reached, Target::Goal(_)) => self.remove(slot, None),
                (Notice::Reached, _) => self.routing.ask(person.serial, Cause::AtHline),
                (Notice::Lost, _) => self.routing.ask(person.serial, Cause::News),
            }
        }
    }

    fn pass(&mut self, slot: Slot, Passing { doors, leaves_building, from }: Passing) {
        let (mut walker, mut person) = (self.crowd.walker(slot), *self.crowd.person(slot));
        // Somebody else has used up the door's allowance in this very step.
        if doors.iter().any(|&door| !self.scene.doors.is_open(door)) {
            let position = push_clear(&self.scene, from.1, from.0);
            (walker.x, walker.y, person.subroom) = (position.x, position.y, from.1);
            (walker.vx, walker.vy, walker.dx, walker.dy) = (0.0, 0.0, 0.0, 0.0);
            steering::steer(&self.scene, &mut walker, &mut person, || false);
            self.crowd.set(slot, &walker, person);
            self.records.corrections.wall += 1;
            return self.movement.publish(&self.scene, &self.crowd, [slot.block()]);
        }
        let mut subroom = from.1;
        for &door in &doors {
            if self.records.passed(&self.scene, &mut person, door, subroom, &self.clock) {
                self.scene.doors.count(Passage::new(self.scene.project.building(), door, subroom), &self.clock);
            } else {
                self.scene.doors.take_back(door);
            }
            subroom = self.scene.building()[door].other_side(subroom).unwrap_or(subroom);
        }
        // The old target is not of this subroom, so nothing must look at it before the router has.
        (person.target, person.turn) = (Target::Nowhere, None);
        *self.crowd.person_mut(slot) = person;
        if leaves_building || person.goal.is_none() && self.scene.map.is_outside(person.subroom) {
            return self.remove(slot, doors.last().copied());
        }
        self.neighbours.moved(slot, walker.position(), person.subroom, 0.0);
        self.routing.ask(person.serial, Cause::NewPlace);
    }

    fn remove(&mut self, slot: Slot, exit: Option<DoorIndex>) {
        self.records.arrived(self.crowd.person(slot), self.crowd.position(slot), exit, &self.clock);
        exit.into_iter().for_each(|exit| self.wake.add(&self.scene, &self.crowd.walker(slot), exit));
        self.routing.forget(self.crowd.person(slot).serial);
        self.crowd.remove(slot);
        self.neighbours.left(slot);
        self.movement.publish(&self.scene, &self.crowd, [slot.block()]);
    }

    /// Tells the neighbour lists and the routers of doors that have opened or closed, and clears their thresholds.
    pub(super) fn follow_door_changes(&mut self) {
        let changes = self.scene.doors.take_changes();
        if changes.iter().any(|change| change.is_announced) {
            self.routing.doors_announced(&self.crowd);
        }
        for DoorChange { door: index, is_lasting, .. } in changes {
            let (door, mut in_the_way) = (self.scene.building()[index].clone(), Vec::new());
            self.neighbours.door_changed(&door.line.bounds());
            self.neighbours.grid.within(
                &self.crowd,
                door.line.middle(),
                door.line.length() / 2.0 + CLEARANCE,
                |slot, _| in_the_way.push(slot),
            );
            for slot in in_the_way {
                let mut walker = self.crowd.walker(slot);
                let position = push_clear(&self.scene, self.crowd.person(slot).subroom, walker.position());
                if position != walker.position() {
                    (walker.x, walker.y, walker.dx, walker.dy) = (position.x, position.y, 0.0, 0.0);
                    let mut person = *self.crowd.person(slot);
                    steering::steer(&self.scene, &mut walker, &mut person, || false);
                    self.crowd.set(slot, &walker, person);
                    self.records.corrections.wall += 1;
                    self.movement.publish(&self.scene, &self.crowd, [slot.block()]);
                }
            }
            let people = self.crowd.slots().filter(|_| is_lasting).map(|slot| self.crowd.person(slot));
            people
                .filter(|person| person.target.door() == Some(index))
                .for_each(|person| self.routing.ask(person.serial, Cause::News));
        }
    }
}
