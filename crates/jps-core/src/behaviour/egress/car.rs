//! One car of a lift: its trip, and the people who get in, ride and get out.

use jps_geometry::Point;

use super::lobby::{Lobby, Passenger, within_reach};
use crate::behaviour::change::{Change, Note};
use crate::behaviour::interface::has_room;
use crate::crowd::{Location, Place, Slot};
use crate::neighbours::World;
use crate::population::Parties;
use crate::project::{CarShare, Lift};

/// The doors stay open for so many seconds for somebody who is on their way.
const DWELL: f64 = 3.0;
/// People get in and out at their own speed, but at least at this, in m/s.
const LEAST_SPEED: f64 = 0.5;
/// People in a car stand this far apart, and they get out this far before its door, in metres.
const SPACING: f64 = 0.45;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Phase {
    /// With the doors closed.
    Idle,
    /// To `stop`, from this stop and since this time.
    Flying(usize, f64),
    Opening,
    Loading,
    Unloading,
    Closing,
}

#[derive(Debug)]
pub(super) struct Car {
    /// Its lift's place in the project's list, and its own in the bank.
    lift: usize,
    number: usize,
    /// Where it is, or is going.
    pub stop: usize,
    pub phase: Phase,
    /// When the phase is over or, while the doors are open, when the next person can pass them.
    due: f64,
    /// In the order in which they got in.
    riders: Vec<Rider>,
}

#[derive(Debug)]
struct Rider {
    passenger: Passenger,
    point: Point,
    speed: f64,
    radius: f64,
    /// Their spot, as shares of the car's width and depth.
    spot: [f64; 2],
    is_through_door: bool,
}

impl Car {
    pub fn new(lift: usize, number: usize, stop: usize) -> Self {
        Self { lift, number, stop, phase: Phase::Idle, due: 0.0, riders: Vec::new() }
    }

    /// The share of it that is taken.
    pub fn load(&self) -> CarShare {
        CarShare::total(self.riders.iter().map(|rider| rider.passenger.share))
    }

    pub fn has_room_for(&self, share: CarShare) -> bool {
        CarShare::total([self.load(), share]).fits()
    }

    pub fn is_empty(&self) -> bool {
        self.riders.is_empty()
    }

    /// Sets off, at the time when its doors had closed if that was in the last step.
    pub fn go(&mut self, world: &World<'_>, lift: &Lift, to: usize) {
        let now = world.clock.now();
        let start = if now - self.due <= world.scene.walking().step { self.due } else { now };
        let distance = (lift.stops[to].height - lift.stops[self.stop].height).abs();
        self.phase = Phase::Flying(self.stop, start);
        self.due = start + if to == self.stop { 0.0 } else { lift.flight_time(distance) };
        self.stop = to;
    }

    pub fn step(&mut self, world: &World<'_>, lobby: &mut Lobby, parties: &Parties, changes: &mut Vec<Change>) {
        let lift = &world.scene.project.facilities.lifts[self.lift];
        self.move_riders(world, lift, changes);
        if !world.clock.has_reached(self.due) {
            return;
        }
        let is_in_service = lift.is_in_service(world.clock.now());
        match self.phase {
            Phase::Flying(..) if self.is_empty() && !is_in_service => self.phase = Phase::Idle,
            Phase::Flying(..) => self.begin(Phase::Opening, lift.opening_time),
            Phase::Opening | Phase::Unloading if self.stop == lift.discharge => self.let_out(world, lift, changes),
            Phase::Opening | Phase::Loading | Phase::Unloading => {
                self.phase = Phase::Loading;
                let next = if is_in_service { self.next_to_board(world, lift, lobby, parties) } else { None };
                match next {
                    Some(slot) => self.let_in(world, lift, lobby, slot, changes),
                    None => self.close_unless_awaiting(world, lift, lobby),
                }
            }
            Phase::Closing | Phase::Idle => self.phase = Phase::Idle,
        }
    }

    fn begin(&mut self, phase: Phase, duration: f64) {
        self.phase = phase;
        self.due += duration;
    }

    /// Somebody who takes the room of three takes as long as three.
    fn transfer_time(lift: &Lift, passenger: &Passenger) -> f64 {
        lift.transfer_time * passenger.share.floor * lift.capacity as f64
    }

    /// What was due has been held up, unless it happens in the first step in which it can.
    fn note_delay(&mut self, world: &World<'_>) {
        if world.clock.now() - self.due > world.scene.walking().step {
            self.due = world.clock.now();
        }
    }

    /// Companions of those inside come first, then those who cannot take stairs, then the nearest. A party waits for a
    /// car that takes all of it, unless even an empty one would not.
    fn next_to_board(&self, world: &World<'_>, lift: &Lift, lobby: &Lobby, parties: &Parties) -> Option<Slot> {
        let stop = &lift.stops[self.stop];
        let rank = |passenger: &Passenger| {
            let slot = world.crowd.slot_of(passenger.serial).filter(|_| self.has_room_for(passenger.share))?;
            let distance = within_reach(world, lift, stop, slot)?;
            let party = parties.with(&passenger.serial);
            let follows = self.riders.iter().any(|rider| party.contains(&rider.passenger.serial));
            if party.len() > 1 && !follows && !self.is_empty() {
                let companions = lobby.passengers.iter().filter(|other| party.contains(&other.serial));
                if !self.has_room_for(CarShare::total(companions.map(|other| other.share))) {
                    return None;
                }
            }
            let takes_stairs = world.scene.group(world.crowd.person(slot)).profile.uses_stairs;
            Some(((!follows, takes_stairs, distance.to_bits(), passenger.serial), slot))
        };
        lobby.passengers.iter().filter_map(rank).min().map(|best| best.1)
    }

    fn let_in(&mut self, world: &World<'_>, lift: &Lift, lobby: &mut Lobby, slot: Slot, changes: &mut Vec<Change>) {
        let walker = world.crowd.walker(slot);
        let person = world.crowd.person(slot);
        let Some(passenger) = lobby.leave(person.serial) else { return };
        self.note_delay(world);
        self.due += Self::transfer_time(lift, &passenger);
        self.riders.push(Rider {
            passenger,
            point: walker.position(),
            speed: LEAST_SPEED.max(walker.v0.into()),
            radius: walker.bmax.into(),
            spot: self.next_spot(lift, &passenger, world.scene.group(person).own_size),
            is_through_door: false,
        });
        changes.push(Change::TakeUp(passenger.serial));
        changes.push(Change::Note(Note::Boarded { serial: passenger.serial, lift: self.lift }));
    }

    /// The car fills from the back. A wheelchair or a bed has a `size`.
    fn next_spot(&self, lift: &Lift, passenger: &Passenger, size: Option<[f64; 2]>) -> [f64; 2] {
        let load = self.load();
        if let Some([columns, rows]) = size.map(|size| lift.places_for(size)) {
            let taken = (load.places * columns * rows).round();
            return [(taken % columns + 0.5) / columns, 1.0 - ((taken / columns).floor() + 0.5) / rows];
        }
        let middle = (1.0 - load.floor - passenger.share.floor / 2.0).max(0.0);
        let columns = (lift.width / SPACING).floor().max(1.0);
        let inset = (SPACING / 2.0 / lift.depth).min(0.5);
        [(self.riders.len() as f64 % columns + 0.5) / columns, middle.clamp(inset, 1.0 - inset)]
    }

    fn close_unless_awaiting(&mut self, world: &World<'_>, lift: &Lift, lobby: &Lobby) {
        let now = world.clock.now();
        let is_somebody_coming = lobby.passengers.iter().any(|other| self.has_room_for(other.share));
        let dwells = is_somebody_coming && lift.is_in_service(now) && now < self.due + DWELL;
        if !dwells && self.riders.iter().all(|rider| rider.is_through_door) {
            self.note_delay(world);
            self.begin(Phase::Closing, lift.closing_time);
        }
    }

    /// The last who got in gets out first.
    fn let_out(&mut self, world: &World<'_>, lift: &Lift, changes: &mut Vec<Change>) {
        if self.phase == Phase::Unloading
            && let Some(rider) = self.riders.last()
        {
            let landing = self.landing(lift);
            if rider.point != landing.point || !has_room(world, landing, rider.radius, world.clock.now() - self.due) {
                return;
            }
            let Passenger { serial, goal, .. } = rider.passenger;
            changes.extend([Change::PutDown(serial, landing), Change::Retarget(serial, goal)]);
            self.riders.pop();
            self.note_delay(world);
            if self.is_empty() {
                changes.push(Change::Note(Note::Trip { lift: self.lift }));
            }
        }
        match self.riders.last() {
            Some(rider) => self.begin(Phase::Unloading, Self::transfer_time(lift, &rider.passenger)),
            None => self.begin(Phase::Closing, lift.closing_time),
        }
    }

    fn landing(&self, lift: &Lift) -> Location {
        let stop = &lift.stops[self.stop];
        Location { subroom: stop.subroom, point: lift.door_of(self.number, stop) + stop.inward * SPACING }
    }

    fn height(&self, world: &World<'_>, lift: &Lift) -> f64 {
        let end = lift.stops[self.stop].height;
        let Phase::Flying(from, since) = self.phase else { return end };
        let start = lift.stops[from].height;
        start + (end - start) * lift.share_flown((end - start).abs(), world.clock.now() - since)
    }

    fn move_riders(&mut self, world: &World<'_>, lift: &Lift, changes: &mut Vec<Change>) {
        let stop = &lift.stops[self.stop];
        let landing = self.landing(lift);
        let door = lift.door_of(self.number, stop);
        let height = self.height(world, lift);
        let subroom = if let Phase::Flying(from, _) = self.phase { lift.stops[from].subroom } else { stop.subroom };
        let is_leaving = self.stop == lift.discharge && matches!(self.phase, Phase::Opening | Phase::Unloading);
        for (ahead, rider) in self.riders.iter_mut().rev().enumerate() {
            let aim = if !rider.is_through_door {
                door
            } else if ahead == 0 && self.phase == Phase::Unloading {
                landing.point
            } else if is_leaving {
                let back = (ahead as f64 * SPACING / 2.0 / lift.depth).min(rider.spot[1]);
                lift.point_in(self.number, stop, [if ahead < 2 { 0.5 } else { rider.spot[0] }, back])
            } else {
                lift.point_in(self.number, stop, rider.spot)
            };
            let stride = rider.speed * world.scene.walking().step;
            let is_there = (aim - rider.point).norm() <= stride;
            rider.point = if is_there { aim } else { rider.point + (aim - rider.point).normalize() * stride };
            rider.is_through_door |= is_there;
            let place = Place { location: Location { subroom, point: rider.point }, height, is_in_lift: true };
            changes.push(Change::Carry(rider.passenger.serial, place));
        }
    }
}
