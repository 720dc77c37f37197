//! What follows when people pass doors and reach their targets.

use jps_geometry::{DoorIndex, SubroomIndex, Vector};

use super::state::State;
use crate::behaviour::Happening;
use crate::crowd::{LastPassage, Location, Slot, Target};
use crate::movement::{DoorCrossing, Notice, push_clear};
use crate::project::Role;
use crate::routing::Cause;
use crate::scene::Passage;

impl State {
    /// Gives everybody who is due their next target.
    pub(super) fn route(&mut self) {
        let Self { scene, crowd, neighbours, clock, beliefs, planner, .. } = self;
        let notices = planner.choose_targets(scene, crowd, &neighbours.index, clock, beliefs);
        self.handle(notices);
    }

    pub(super) fn handle(&mut self, notices: Vec<(Slot, Notice)>) {
        for (slot, notice) in notices {
            let serial = self.crowd.person(slot).serial;
            // An earlier notice may have been their last.
            if self.crowd.slot_of(serial) != Some(slot) {
                continue;
            }
            match notice {
                Notice::Crossed(crossing) => self.cross(slot, crossing),
                Notice::Wrapped { shift, from } => self.wrap(slot, shift, from),
                Notice::Reached => self.reach(slot),
                Notice::Lost => self.planner.ask(serial, Cause::News),
            }
        }
    }

    fn wrap(&mut self, slot: Slot, shift: f64, from: SubroomIndex) {
        self.neighbours.walked(slot, self.crowd.location(slot), shift);
        let person = self.crowd.person_mut(slot);
        if person.subroom != from {
            person.set_target(Target::Nowhere);
            person.last_passage = None;
            self.planner.ask(person.serial, Cause::NewPlace);
        }
    }

    fn reach(&mut self, slot: Slot) {
        let person = *self.crowd.person(slot);
        match person.target {
            Target::Goal(goal) if self.scene.project.goal(goal).waiting.is_some() => {
                self.announce(Happening::ReachedWaitingArea(person.serial, goal));
            }
            Target::Goal(goal) if self.scene.project.goal(goal).role == Role::Destination => self.arrive_in_goal(slot),
            Target::Goal(goal) => self.journeys.note_reached(person.serial, goal),
            _ => self.planner.ask(person.serial, Cause::AtHline),
        }
    }

    pub(super) fn arrive_in_goal(&mut self, slot: Slot) {
        if self.is_casualty(self.crowd.person(slot).serial) {
            return;
        }
        self.records.left_subroom(&self.scene.project, self.crowd.person(slot).subroom, None, &self.clock);
        self.arrive(slot, None);
    }

    fn cross(&mut self, slot: Slot, DoorCrossing { doors, leaves_building, from }: DoorCrossing) {
        // Somebody else has used up the door's allowance in this very step.
        let is_shut = doors.iter().any(|&door| !self.scene.doors.is_open(door));
        if is_shut || self.is_casualty(self.crowd.person(slot).serial) {
            return self.undo_step(slot, from);
        }
        let mut subroom = from.subroom;
        for &door in &doors {
            let beyond = self.scene.building()[door].other_side(subroom);
            self.records.left_subroom(&self.scene.project, subroom, beyond, &self.clock);
            self.count_passage(slot, Passage::new(self.scene.building(), door, subroom));
            subroom = beyond.unwrap_or(subroom);
        }
        // The old target is not of this subroom, so nothing must look at it before the router has.
        let person = self.crowd.person_mut(slot);
        person.set_target(Target::Nowhere);
        if leaves_building || person.goal.is_none() && self.scene.project.terrain(person.subroom).is_outside {
            return self.arrive(slot, doors.last().copied());
        }
        self.planner.ask(person.serial, Cause::NewPlace);
        self.neighbours.walked(slot, self.crowd.location(slot), 0.0);
    }

    fn undo_step(&mut self, slot: Slot, from: Location) {
        let mut walker = self.crowd.walker(slot);
        walker.set_velocity(Vector::zeros());
        self.crowd.set_walker(slot, &walker);
        self.crowd.person_mut(slot).subroom = from.subroom;
        self.push_back(slot, push_clear(&self.scene, from.subroom, from.point));
    }

    /// Being pushed through a door and coming back does not count.
    fn count_passage(&mut self, slot: Slot, passage: Passage) {
        let door = passage.door();
        let person = self.crowd.person_mut(slot);
        let was_meant = person.target.door() == Some(door);
        let is_undone = person.last_passage.is_some_and(|last| last.is_through(door) && !(last.was_meant && was_meant));
        if let Some(pacing) = &mut self.pacing {
            pacing.door_passed(&self.scene, door, if is_undone { -1.0 } else { 1.0 }, self.clock.now());
        }
        if is_undone {
            person.last_passage = None;
            self.records.passage_undone(person.serial, door);
            self.announce(Happening::PassageUndone(door));
        } else {
            person.last_passage = Some(LastPassage { door, was_meant });
            self.records.passed(person.serial, door, &self.clock);
            self.scene.doors.note_passage(passage, &self.clock);
            self.announce(Happening::DoorPassed(door));
        }
    }

    /// Somebody is through `exit`, or in their goal.
    fn arrive(&mut self, slot: Slot, exit: Option<DoorIndex>) {
        self.records.arrived(self.crowd.person(slot).serial, exit, &self.clock);
        self.just_left.push(self.crowd.person(slot).serial);
        if let Some(exit) = exit {
            self.leavers.add(&self.scene, &self.crowd.walker(slot), exit);
        }
        self.take_out(slot);
    }
}
