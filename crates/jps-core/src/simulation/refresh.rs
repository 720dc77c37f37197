//! Making the neighbour lists and the routes follow the changes that are pending.

use jps_geometry::DoorIndex;

use super::state::{Pending, State};
use crate::behaviour::Change;
use crate::crowd::{Serial, Slot, Walker};
use crate::movement::{CLEARANCE, push_clear};
use crate::routing::Cause;
use crate::scene::DoorChange;
use crate::steering;

/// A newcomer who enters walking takes the speed of those ahead of them within this distance, in metres.
const AHEAD: f64 = 0.56;

impl State {
    /// Makes changes, and keeps every cache true.
    pub(super) fn carry_out(&mut self, changes: Vec<Change>) {
        for change in changes {
            self.apply(change);
        }
        self.refresh();
    }

    pub(super) fn refresh(&mut self) {
        let Pending { doors, first_newcomer, walking_in, motions } = std::mem::take(&mut self.pending);
        // The newcomers must be found by place before a door can push them aside.
        if let Some(first) = first_newcomer {
            self.index_newcomers(first);
        }
        self.follow_doors(&doors);
        if let Some(first) = first_newcomer {
            self.route_newcomers(first, &walking_in);
        }
        for (serial, motion) in motions {
            self.apply(Change::SetMotion(serial, motion));
        }
    }

    fn follow_doors(&mut self, changes: &[DoorChange]) {
        let doors = |is_wanted: fn(&&DoorChange) -> bool| {
            let mut doors: Vec<DoorIndex> = changes.iter().filter(is_wanted).map(|change| change.door).collect();
            doors.sort_unstable();
            doors
        };
        let announced = doors(|change| change.is_announced);
        if !announced.is_empty() {
            self.planner.doors_announced(&self.scene, &self.crowd, &self.beliefs, &announced);
        }
        for &DoorChange { door, .. } in changes {
            self.neighbours.invalidate_around(self.scene.building()[door].line.bounds());
            self.clear_threshold(door);
        }
        let lasting = doors(|change| change.is_lasting);
        if lasting.is_empty() {
            return;
        }
        for person in self.crowd.slots().map(|slot| self.crowd.person(slot)) {
            if person.target.door().is_some_and(|door| lasting.binary_search(&door).is_ok()) {
                self.planner.ask(person.serial, Cause::News);
            }
        }
    }

    fn clear_threshold(&mut self, door: DoorIndex) {
        let line = self.scene.building()[door].line;
        let mut near = Vec::new();
        self.world().visit_near(line.middle(), line.length() / 2.0 + CLEARANCE, |slot, _| near.push(slot));
        for slot in near {
            let at = self.crowd.location(slot);
            let clear = push_clear(&self.scene, at.subroom, at.point);
            if clear != at.point {
                self.push_back(slot, clear);
            }
        }
    }

    /// The slots of everybody from `first` on, in the order in which they lie in memory: a large crowd does not fit
    /// in the cache.
    fn slots_from(&self, first: Serial) -> Vec<Slot> {
        if first == Serial(0) {
            return self.crowd.slots().collect();
        }
        let serials = (first.0..self.crowd.next_serial().0).map(Serial);
        let mut slots: Vec<Slot> = serials.filter_map(|serial| self.crowd.slot_of(serial)).collect();
        slots.sort_unstable();
        slots
    }

    fn index_newcomers(&mut self, first: Serial) {
        if first == Serial(0) || !self.neighbours.has_room_for(&self.crowd) {
            return self.renew_neighbours();
        }
        for slot in self.slots_from(first) {
            self.neighbours.added(&self.crowd, slot);
        }
    }

    /// Gives them their targets, and turns them that way.
    fn route_newcomers(&mut self, first: Serial, walking_in: &[Serial]) {
        let slots = self.slots_from(first);
        for &slot in &slots {
            self.planner.ask(self.crowd.person(slot).serial, Cause::NewPlace);
        }
        self.route();
        let mut blocks = Vec::new();
        for slot in slots {
            let person = self.crowd.person(slot);
            // They have started in their goal.
            if !self.crowd.is_present(slot) {
                continue;
            }
            let mut walker = self.crowd.walker(slot);
            steering::face_target(&self.scene, &mut walker, person);
            if walking_in.binary_search(&person.serial).is_ok() && walker.start <= self.clock.step() {
                walker.set_velocity(walker.direction() * self.entry_speed(slot, &walker));
            }
            self.crowd.set_walker(slot, &walker);
            if blocks.last() != Some(&slot.block()) {
                blocks.push(slot.block());
            }
        }
        self.publish(blocks);
    }

    fn entry_speed(&self, slot: Slot, walker: &Walker) -> f64 {
        let mut speeds = Vec::new();
        self.world().visit_in_sight(slot, AHEAD, |other, offset| {
            if offset.dot(&walker.direction()) > 0.0 {
                speeds.push(self.crowd.walker(other).velocity().norm());
            }
        });
        let desired = f64::from(walker.speed);
        if speeds.is_empty() { desired } else { desired.min(speeds.iter().sum::<f64>() / speeds.len() as f64) }
    }
}
