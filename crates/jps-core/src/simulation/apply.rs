//! The one place where changes are made, for behaviours and for programs alike.

use jps_geometry::{DoorIndex, Point, Vector};

use super::state::State;
use crate::behaviour::{Change, Entrant, Happening, PersonParameters};
use crate::crowd::{HELD, Hindrance, Location, ON_LINE, RIGHT_OF_WAY, Serial, Slot, Status, Target};
use crate::population::{self, Newcomer};
use crate::project::{DoorState, Goal, JourneyId, Role, StageId};
use crate::routing::Cause;
use crate::steering;

impl State {
    /// Makes a change. What can be done for many at once is left pending for [`State::refresh`].
    pub(super) fn apply(&mut self, change: Change) {
        match change {
            Change::Add(entrant) => {
                let Entrant { newcomer, id, starts_walking } = *entrant;
                self.add(&newcomer, id);
                if starts_walking {
                    self.pending.walking_in.push(newcomer.person.serial);
                }
            }
            Change::Remove(serial) => self.divert(serial, |state, slot| {
                state.records.removed += 1;
                state.records.close_doses(serial, &state.clock);
                state.records.left_subroom(&state.scene.project, state.crowd.person(slot).subroom, None, &state.clock);
                state.take_out(slot);
            }),
            Change::Relocate(serial, to) => self.divert(serial, |state, slot| state.relocate(slot, to)),
            Change::Retarget(serial, goal) => self.divert(serial, |state, slot| {
                let person = state.crowd.person_mut(slot);
                person.goal = goal;
                person.track.restart(&state.clock);
                state.planner.ask(serial, Cause::NewPlace);
            }),
            Change::Hold(serial, is_held) => self.with_slot(serial, |state, slot| state.hold(slot, is_held)),
            Change::SetParameters(serial, parameters) => {
                self.with_slot(serial, |state, slot| state.set_parameters(slot, &parameters));
            }
            // A newcomer is first turned to their way.
            Change::SetMotion(serial, motion) if self.pending.first_newcomer.is_some_and(|first| first <= serial) => {
                self.pending.motions.push((serial, motion));
            }
            Change::SetMotion(serial, motion) => self.with_slot(serial, |state, slot| {
                let mut walker = state.crowd.walker(slot);
                motion.apply_to(&mut walker);
                state.crowd.set_walker(slot, &walker);
                state.publish([slot.block()]);
            }),
            Change::Dismiss { serial, has_arrived } => self.dismissed.push((serial, has_arrived)),
            Change::Travel(serial, journey, stage) => {
                self.with_slot(serial, |state, slot| state.travel(slot, journey, stage));
            }
            Change::LeaveJourney(serial) => self.journeys.leave(serial),
            Change::Steer(serial, role, to) => self.steer(serial, role, to),
            Change::PopQueue(stage, count) => self.journeys.pop(stage, count),
            Change::SetWaiting(stage, holds) => self.journeys.set_holding(stage, holds),
            Change::WaitAt(serial, spot) => self.with_slot(serial, |state, slot| {
                state.crowd.person_mut(slot).set_target(spot);
                steering::steer_slot(&state.scene, &mut state.crowd, slot);
            }),
            Change::Inform(serial, belief) => self.with_slot(serial, |state, slot| {
                state.crowd.person_mut(slot).belief = belief;
                state.planner.ask(serial, Cause::News);
            }),
            Change::PreferDoor(serial, door) => {
                self.with_slot(serial, |state, slot| state.planner.prefer(state.crowd.person(slot), door));
            }
            Change::Detour(serial, way) => self.with_slot(serial, |state, slot| {
                state.crowd.person_mut(slot).track.restart(&state.clock);
                state.planner.divert(state.crowd.person(slot), way);
            }),
            Change::StartAt(serial, step) => self.with_slot(serial, |state, slot| state.start_at(slot, step)),
            Change::KeepPace(limits) => self.speed_limits.companions = limits,
            Change::Regroup(serial, group) => self.with_slot(serial, |state, slot| state.regroup(slot, group)),
            Change::Manoeuvre(serial, is_on) => self.with_slot(serial, |state, slot| {
                let mut walker = state.crowd.walker(slot);
                walker.set_flag(RIGHT_OF_WAY, is_on);
                state.crowd.set_walker(slot, &walker);
                state.deadlocks.forget(serial);
            }),
            Change::TakeUp(serial) => self.divert(serial, Self::take_up),
            Change::Carry(serial, place) => self.carry(serial, place),
            Change::PutDown(serial, at) => self.put_down(serial, at),
            Change::Note(note) => self.records.facilities.note(note, self.clock.now()),
            Change::Warn(warning) => {
                self.scene.project.warnings.push(warning.clone());
                self.warnings.push(warning);
            }
            Change::SetDoor { door, state, announced } => self.set_door(door, state, announced),
            Change::PauseDoor { door, until } => self.pending.doors.push(self.scene.doors.pause(door, Some(until))),
            Change::ResumeDoor(door) => self.pending.doors.push(self.scene.doors.pause(door, None)),
            Change::RestartStuck(door) => self.restart_stuck(door),
        }
    }

    /// Tells every behaviour, and makes the changes that it asks for.
    pub(super) fn announce(&mut self, happening: Happening) {
        for behaviour in 0..self.behaviours.len() {
            for change in self.consult(behaviour, |behaviour, context| behaviour.react(happening, context)) {
                self.apply(change);
            }
        }
    }

    /// A change to somebody who has left since it was asked for comes to nothing.
    fn with_slot(&mut self, serial: Serial, change: impl FnOnce(&mut Self, Slot)) {
        if let Some(slot) = self.crowd.slot_of(serial) {
            change(self, slot);
        }
    }

    /// A change that takes somebody from what they were doing.
    fn divert(&mut self, serial: Serial, change: impl FnOnce(&mut Self, Slot)) {
        self.with_slot(serial, change);
        self.announce(Happening::Diverted(serial));
    }

    pub(super) fn add(&mut self, newcomer: &Newcomer, id: Option<u64>) {
        self.pending.first_newcomer.get_or_insert(newcomer.person.serial);
        self.records.entered(newcomer, id, &self.clock);
        self.crowd.add(&newcomer.walker, newcomer.person);
        self.crowd.own.set(newcomer.person.serial, newcomer.own);
    }

    fn travel(&mut self, slot: Slot, journey: JourneyId, stage: StageId) {
        let person = *self.crowd.person(slot);
        if let Some(goal) = self.journeys.join(person.serial, journey, stage) {
            return self.apply(Change::Retarget(person.serial, Some(goal)));
        }
        // Until a program steers them, people keep the point that they were going to, or else stay.
        let before = person.goal.map(|goal| self.scene.project.goal(goal));
        match before.and_then(|goal| Some((goal.role, Location { subroom: goal.inside?, point: goal.centre }))) {
            Some((Role::Bearing, to)) => self.steer(person.serial, Role::Bearing, to),
            Some((_, to)) => self.steer(person.serial, Role::Place, to),
            None => self.steer(person.serial, Role::Place, self.crowd.location(slot)),
        }
    }

    fn steer(&mut self, serial: Serial, role: Role, to: Location) {
        let goal = || Goal::of_stage(role, to.subroom, to.point);
        let index = self.journeys.own_goal(serial, || self.scene.add_goal(goal()));
        self.scene.replace_goal(index, goal());
        self.planner.forget_goal(index);
        self.apply(Change::Retarget(serial, Some(index)));
    }

    /// Takes somebody out of the building, whether they have arrived or not.
    pub(super) fn take_out(&mut self, slot: Slot) {
        self.records.walked(self.crowd.person(slot), self.crowd.position(slot));
        self.planner.forget(self.crowd.person(slot));
        self.journeys.leave(self.crowd.person(slot).serial);
        self.records.facilities.sheltered.remove(&self.crowd.person(slot).serial);
        self.crowd.remove(slot);
        self.neighbours.removed(slot);
        self.publish([slot.block()]);
    }

    /// Overrules the model for a door that has closed: somebody is put back by at most a step, clear of it.
    pub(super) fn push_back(&mut self, slot: Slot, to: Point) {
        let mut walker = self.crowd.walker(slot);
        walker.set_position(to);
        walker.set_displacement(Vector::zeros());
        self.crowd.set_walker(slot, &walker);
        steering::steer_slot(&self.scene, &mut self.crowd, slot);
        self.records.corrections.wall += 1;
        self.publish([slot.block()]);
    }

    fn relocate(&mut self, slot: Slot, to: Location) {
        let from = self.crowd.location(slot);
        let mut walker = self.crowd.walker(slot);
        walker.set_position(to.point);
        walker.set_velocity(Vector::zeros());
        walker.set_displacement(Vector::zeros());
        walker.set_flag(ON_LINE | RIGHT_OF_WAY, false);
        self.crowd.set_walker(slot, &walker);

        let person = self.crowd.person_mut(slot);
        person.subroom = to.subroom;
        person.last_passage = None;
        person.set_target(Target::Nowhere);
        person.track.relocate(from.point, to.point, &self.clock);
        self.planner.ask(person.serial, Cause::NewPlace);

        self.records.relocations += 1;
        self.records.left_subroom(&self.scene.project, from.subroom, Some(to.subroom), &self.clock);
        self.neighbours.relocated(&self.crowd, slot, from.point);
        self.publish([slot.block()]);
    }

    fn hold(&mut self, slot: Slot, is_held: bool) {
        let mut walker = self.crowd.walker(slot);
        if walker.has(HELD) == is_held {
            return;
        }
        walker.set_flag(HELD, is_held);
        walker.set_flag(RIGHT_OF_WAY, false);
        self.crowd.set_walker(slot, &walker);
        self.crowd.person_mut(slot).track.restart(&self.clock);
        steering::steer_slot(&self.scene, &mut self.crowd, slot);
    }

    fn start_at(&mut self, slot: Slot, step: i32) {
        let mut walker = self.crowd.walker(slot);
        self.records.delayed(self.crowd.person(slot).serial, self.clock.time_of(step - walker.start));
        walker.start = step;
        self.crowd.set_walker(slot, &walker);
    }

    fn regroup(&mut self, slot: Slot, group: usize) {
        let mut walker = self.crowd.walker(slot);
        let person = self.crowd.person_mut(slot);
        self.planner.forget(person);
        let new = population::draw(&self.scene.project, group, person.serial, &self.clock);
        (walker.v0, walker.amin, walker.atau) = (new.walker.v0, new.walker.amin, new.walker.atau);
        (walker.bmin, walker.bmax) = (new.walker.bmin, new.walker.bmax);
        (person.group, person.slope_speeds, person.squeezes) = (new.person.group, new.person.slope_speeds, false);
        // Corners have other numbers for another width.
        person.set_target(person.target);
        person.track.restart(&self.clock);
        self.crowd.set_walker(slot, &walker);
        self.publish([slot.block()]);
    }

    fn set_parameters(&mut self, slot: Slot, parameters: &PersonParameters) {
        let mut walker = self.crowd.walker(slot);
        let person = self.crowd.person_mut(slot);
        // Having stood is no time without headway.
        if walker.v0 == 0.0 {
            person.track.restart(&self.clock);
        }
        parameters.apply_to(&mut walker, person, &self.scene.project, &self.clock);
        let serial = person.serial;
        self.crowd.own.set(serial, parameters.own_values(self.crowd.own.of(serial)));
        self.crowd.set_walker(slot, &walker);
        steering::steer_slot(&self.scene, &mut self.crowd, slot);
        self.publish([slot.block()]);
    }

    fn set_door(&mut self, door: DoorIndex, state: DoorState, announced: bool) {
        let Some(change) = self.scene.doors.set(door, state, announced) else { return };
        self.pending.doors.push(change);
        if state == DoorState::Open {
            self.announce(Happening::DoorOpened(door));
        }
    }

    fn restart_stuck(&mut self, door: DoorIndex) {
        let causes = [Hindrance::NoWay, Hindrance::ClosedDoor(door)].map(Status::Stuck);
        for slot in self.crowd.slots().collect::<Vec<_>>() {
            let track = &mut self.crowd.person_mut(slot).track;
            if causes.contains(&track.status) {
                track.restart(&self.clock);
            }
        }
    }
}
