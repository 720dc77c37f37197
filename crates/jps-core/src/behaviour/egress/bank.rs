//! A lift's cars together: which goes where, and how long somebody would wait.

use std::cmp::Ordering;

use super::car::{Car, Phase};
use super::lobby::Lobby;
use crate::behaviour::change::Change;
use crate::crowd::Serial;
use crate::neighbours::World;
use crate::population::Parties;
use crate::project::{Lift, ServiceOrder};

/// The lobbies are looked at so often, in seconds.
const REVIEW: f64 = 0.25;
/// Rounding must not make a trip for nobody.
const NO_LOAD: f64 = 1e-6;

#[derive(Debug)]
pub(super) struct Bank {
    index: usize,
    cars: Vec<Car>,
    /// By stop.
    pub lobbies: Vec<Lobby>,
}

impl Bank {
    /// For the lift at this place in the project's list.
    pub fn new(index: usize, lift: &Lift) -> Self {
        let cars = (0..lift.cars).map(|number| Car::new(index, number, lift.discharge)).collect();
        Self { index, cars, lobbies: vec![Lobby::default(); lift.stops.len()] }
    }

    fn lift<'a>(&self, world: &World<'a>) -> &'a Lift {
        &world.scene.project.facilities.lifts[self.index]
    }

    pub fn will_act(&self, world: &World<'_>) -> bool {
        self.cars.iter().any(|car| car.phase != Phase::Idle || !car.is_empty())
            || self.lift(world).is_in_service(world.clock.now())
                && self.lobbies.iter().any(|lobby| lobby.call.is_some())
    }

    pub fn step(&mut self, world: &World<'_>, parties: &Parties, changes: &mut Vec<Change>) {
        let lift = self.lift(world);
        let is_review = world.clock.is_due(REVIEW);
        if is_review {
            for (lobby, stop) in self.lobbies.iter_mut().zip(&lift.stops) {
                lobby.review(world, (self.index, lift), stop, changes);
            }
        }
        for number in 0..self.cars.len() {
            let car = &mut self.cars[number];
            let was_idle = car.phase == Phase::Idle;
            car.step(world, &mut self.lobbies[car.stop], parties, changes);
            if car.phase == Phase::Idle
                && (is_review || !was_idle)
                && let Some(stop) = self.next_stop(world, &self.cars[number])
            {
                self.cars[number].go(world, lift, stop);
            }
        }
    }

    /// An empty car takes the calls in their order. One with riders picks up others on its way out, if it has room.
    fn next_stop(&self, world: &World<'_>, car: &Car) -> Option<usize> {
        let lift = self.lift(world);
        let now = world.clock.now();
        let is_running = lift.is_in_service(now) && now >= lift.start_time;
        let calls = |&stop: &usize| {
            let sent = self
                .cars
                .iter()
                .filter(|other| other.stop == stop && !matches!(other.phase, Phase::Idle | Phase::Closing));
            let room_sent: f64 = sent.map(|other| 1.0 - other.load().larger()).sum();
            is_running
                && self.lobbies[stop].call.is_some_and(|(_, share)| car.has_room_for(share))
                && self.lobbies[stop].present_load > room_sent + NO_LOAD
        };
        let stops = (0..lift.stops.len()).filter(calls);
        if car.is_empty() {
            return stops.min_by(|&a, &b| self.order(lift, a, b));
        }
        let way_out = |stop: usize| lift.stops[stop].height - lift.stops[lift.discharge].height;
        let on_the_way = stops.filter(|&stop| (0.0..1.0).contains(&(way_out(stop) / way_out(car.stop))));
        on_the_way.max_by(|&a, &b| way_out(a).abs().total_cmp(&way_out(b).abs())).or(Some(lift.discharge))
    }

    /// The stop that is served first is the lesser.
    fn order(&self, lift: &Lift, a: usize, b: usize) -> Ordering {
        let priority = |stop: usize| lift.stops[stop].priority.unwrap_or(i64::MAX);
        let rank = |stop: usize| match lift.order {
            ServiceOrder::TopDown => -lift.stops[stop].height,
            ServiceOrder::BottomUp => lift.stops[stop].height,
            ServiceOrder::FirstCall => self.lobbies[stop].call.map_or(f64::INFINITY, |call| call.0),
        };
        priority(a).cmp(&priority(b)).then(rank(a).total_cmp(&rank(b)))
    }

    /// The seconds that somebody would wait at a stop for those who come before them, and the seconds of their ride.
    pub fn expected_times(&self, world: &World<'_>, stop: usize, serial: Serial) -> [f64; 2] {
        let lift = self.lift(world);
        let flight =
            |stop: usize| lift.flight_time((lift.stops[stop].height - lift.stops[lift.discharge].height).abs());
        let at_stop = lift.opening_time + lift.closing_time + lift.capacity as f64 * lift.transfer_time;
        let round_trip = |stop: usize| 2.0 * (flight(stop) + at_stop);
        let earlier = (0..lift.stops.len()).filter(|&other| other != stop && self.order(lift, other, stop).is_le());
        let work =
            earlier.map(|other| (self.lobbies[other].load - NO_LOAD).ceil().max(0.0) * round_trip(other)).sum::<f64>()
                + (self.lobbies[stop].load_before(serial) + NO_LOAD).floor() * round_trip(stop);
        let wait = (lift.start_time - world.clock.now()).max(0.0) + work / lift.cars as f64 + flight(stop);
        [wait, flight(stop) + 1.5 * at_stop]
    }
}
