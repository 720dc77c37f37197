//! The people who are bound for one stop of a lift.

use jps_geometry::Segment;

use crate::behaviour::change::{Change, Note};
use crate::behaviour::interface::wait_here;
use crate::crowd::{Awaited, Serial, Slot};
use crate::neighbours::World;
use crate::project::{CarShare, GoalIndex, Lift, Stop};

/// People within this distance of the doors, in metres, call the lift and get in.
const REACH: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Passenger {
    pub serial: Serial,
    /// Of a car.
    pub share: CarShare,
    /// Where they go once they are out of it.
    pub goal: Option<GoalIndex>,
    /// Whether they have come within reach of the doors, or stopped in the crowd before them.
    pub waits: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lobby {
    /// In the order in which they chose the lift.
    pub passengers: Vec<Passenger>,
    /// The cars that all of them fill, and that those fill who have set off.
    pub load: f64,
    pub present_load: f64,
    /// Since when somebody has been at the doors, and the least share of a car that one of them needs.
    pub call: Option<(f64, CarShare)>,
}

/// The distance from the doors of somebody who could get in from where they are.
pub(super) fn within_reach(world: &World<'_>, lift: &Lift, stop: &Stop, slot: Slot) -> Option<f64> {
    let walker = world.crowd.walker(slot);
    let way = Segment::new(walker.position(), world.scene.project.goal(stop.goal).centre);
    let is_there = world.crowd.person(slot).subroom == stop.subroom
        && walker.start <= world.clock.step()
        && way.length() <= REACH + walker.radius() + lift.span() / 2.0
        && world.scene.building()[stop.subroom].is_clear(&way);
    is_there.then(|| way.length())
}

impl Lobby {
    pub fn join(&mut self, passenger: Passenger) {
        self.load += passenger.share.larger();
        self.passengers.push(passenger);
    }

    pub fn leave(&mut self, serial: Serial) -> Option<Passenger> {
        let passenger = self.passengers.remove(self.passengers.iter().position(|own| own.serial == serial)?);
        self.load -= passenger.share.larger();
        self.present_load -= passenger.share.larger();
        Some(passenger)
    }

    /// The cars that those fill who chose the lift before somebody.
    pub fn load_before(&self, serial: Serial) -> f64 {
        self.passengers.iter().take_while(|own| own.serial != serial).map(|own| own.share.larger()).sum()
    }

    /// Looks at who has come. The lift has the place `index` in the project's list.
    pub fn review(&mut self, world: &World<'_>, (index, lift): (usize, &Lift), stop: &Stop, changes: &mut Vec<Change>) {
        /// Slower than this, in m/s, somebody on the lobby's floor stands in its crowd.
        const STANDING: f32 = 0.2;
        let World { crowd, clock, .. } = *world;
        let mut least_share: Option<CarShare> = None;
        self.present_load = 0.0;
        for passenger in &mut self.passengers {
            let Some(slot) = crowd.slot_of(passenger.serial).filter(|&slot| crowd.walker(slot).start <= clock.step())
            else {
                continue;
            };
            self.present_load += passenger.share.larger();
            let distance = within_reach(world, lift, stop, slot);
            let is_at_doors = distance.is_some();
            let person = crowd.person(slot);
            // A wheelchair or a bed stops with its front at the doors, and not its middle.
            let is_rigid = world.scene.group(person).own_size.is_some();
            if is_rigid && !person.target.is_wait() && distance.is_some_and(|own| own < crowd.walker(slot).radius()) {
                changes.push(wait_here(world, slot, Awaited::Turn));
            }
            let is_in_crowd = self.call.is_some() && person.subroom == stop.subroom && person.track.speed < STANDING;
            if (is_at_doors || is_in_crowd) && !passenger.waits {
                passenger.waits = true;
                changes.push(Change::Note(Note::AwaitsLift { serial: passenger.serial, lift: index }));
            }
            if is_at_doors {
                least_share =
                    least_share.filter(|least| least.larger() <= passenger.share.larger()).or(Some(passenger.share));
            }
        }
        let since = self.call.map_or(clock.now(), |call| call.0);
        self.call = least_share.map(|share| (since, share));
    }
}
