//! Where and when a run has gone wrong: corrections, bodies in each other, and crushes.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use jps_geometry::{Segment, SubroomIndex, Vector};

use crate::clock::Clock;
use crate::crowd::Location;
use crate::neighbours::World;

/// The crowd is looked at so often, in seconds, and not before people have had time to step apart.
const INTERVAL: f64 = 2.0;
const SETTLING: f64 = 4.0;
/// So many people are looked at each time, and one in so many of a larger crowd.
const SAMPLES: usize = 64;
const SAMPLE_SHARE: usize = 32;
/// The side of the squares in which trouble is counted, in metres.
const CELL: f64 = 2.0;
/// Centres that are nearer than this, in metres, are bodies deep in each other.
pub(super) const OVERLAP: f64 = 0.15;
/// A crush is a density above this, per m², within this radius, in metres, at a mean speed under this, in m/s.
pub(super) const CRUSH_DENSITY: f64 = 5.0;
const CRUSH_RADIUS: f64 = 1.0;
const STANDSTILL: f32 = 0.1;
/// A circle that walls cut holds at least so many people in a crush. Its floor is found from so many rays.
const FEWEST_IN_CRUSH: usize = 8;
const RAYS: u8 = 16;
/// Trouble that is seen again within so many seconds has lasted.
const PAUSE: f64 = 8.0;

type Square = (SubroomIndex, [i64; 2]);

fn square_of(Location { subroom, point }: Location) -> Square {
    (subroom, [point.x, point.y].map(|metres| (metres / CELL).floor() as i64))
}

/// A square in which something has happened.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    /// Where and when it first did.
    pub location: Location,
    pub time: f64,
    pub count: u64,
    /// The longest spell without a pause: its start and its length.
    pub longest: (f64, f64),
    /// The start of the latest spell, and its end so far.
    latest: (f64, f64),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Spots(BTreeMap<Square, Spot>);

impl Spots {
    fn add(&mut self, location: Location, clock: &Clock) {
        let time = clock.now();
        let new = Spot { location, time, count: 0, longest: (time, 0.0), latest: (time, time) };
        let spot = self.0.entry(square_of(location)).or_insert(new);
        let start = if time - spot.latest.1 > PAUSE { time } else { spot.latest.0 };
        spot.count += 1;
        spot.latest = (start, time);
        if time - start > spot.longest.1 {
            spot.longest = (start, time - start);
        }
    }

    pub fn count(&self) -> u64 {
        self.0.values().map(|spot| spot.count).sum()
    }

    pub fn most_frequent(&self) -> Option<&Spot> {
        self.0.values().max_by_key(|spot| spot.count)
    }

    pub fn most_lasting(&self) -> Option<&Spot> {
        self.0.values().max_by(|a, b| a.longest.1.total_cmp(&b.longest.1))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trouble {
    /// One for each step in which the guard corrected somebody.
    pub(super) corrections: Spots,
    /// One for each time that somebody got the right of way.
    pub(super) overrulings: Spots,
    pub(super) overlaps: Spots,
    pub(super) crushes: Spots,
    /// How many people were looked at for the last two.
    pub(super) samples: u64,
    looks: usize,
    last_look: f64,
}

impl Trouble {
    pub fn note_correction(&mut self, location: Location, clock: &Clock) {
        self.corrections.add(location, clock);
    }

    pub fn note_overruling(&mut self, location: Location, clock: &Clock) {
        self.overrulings.add(location, clock);
    }

    /// Looks at some of those who want to walk, if it is time to, and at others the next time.
    pub fn watch(&mut self, world: &World<'_>) {
        let World { crowd, clock, .. } = *world;
        if clock.now() < SETTLING.max(self.last_look + INTERVAL) {
            return;
        }
        self.last_look = clock.now();
        self.looks += 1;
        let stride = (crowd.len() / SAMPLES).clamp(1, SAMPLE_SHARE);
        let mut densities = BTreeMap::new();
        for slot in crowd.slots().skip(self.looks % stride).step_by(stride) {
            let track = &crowd.person(slot).track;
            if track.status.is_meant_to_stand() {
                continue;
            }
            self.samples += 1;
            let mut overlaps = false;
            world.visit_in_sight(slot, OVERLAP, |other, _| overlaps |= !crowd.person(other).track.status.never_walks());
            if overlaps {
                self.overlaps.add(crowd.location(slot), clock);
            }
            if track.speed < STANDSTILL {
                let location = crowd.location(slot);
                densities.entry(square_of(location)).or_insert_with(|| Density::around(world, location));
            }
        }
        for density in densities.values().filter(|density| density.is_crush(world)) {
            self.crushes.add(density.location, clock);
        }
    }
}

/// The sums over the circles round everybody near a place. A single circle holds too few to tell a density.
struct Density {
    location: Location,
    people: usize,
    speeds: f32,
    centres: Vec<Location>,
}

impl Density {
    fn around(world: &World<'_>, location: Location) -> Self {
        let mut near = Vec::new();
        world.visit_seen_from(location, CRUSH_RADIUS, |slot, _| near.push(slot));
        let mut density = Self { location, people: 0, speeds: 0.0, centres: Vec::new() };
        if near.len() <= FEWEST_IN_CRUSH || near.len() as f64 <= CRUSH_DENSITY * floor_around(world, location) {
            return density;
        }
        for slot in near {
            density.centres.push(world.crowd.location(slot));
            // A circle round a person favours that person, so they do not count.
            world.visit_in_sight(slot, CRUSH_RADIUS, |other, _| {
                density.people += 1;
                density.speeds += world.crowd.person(other).track.speed;
            });
        }
        density
    }

    fn is_crush(&self, world: &World<'_>) -> bool {
        let area: f64 = self.centres.iter().map(|&centre| floor_around(world, centre)).sum();
        self.speeds < STANDSTILL * self.people as f32 && self.people as f64 > CRUSH_DENSITY * area
    }
}

/// The area within [`CRUSH_RADIUS`] that no wall hides, in m². What lies behind a door counts as floor.
fn floor_around(world: &World<'_>, Location { subroom, point }: Location) -> f64 {
    let sector = |ray: u8| {
        let (sin, cos) = libm::sincos(TAU * f64::from(ray) / f64::from(RAYS));
        let mut free: f64 = 1.0;
        let line = Segment::new(point, point + Vector::new(cos, sin) * CRUSH_RADIUS);
        world.scene.building()[subroom].edges_crossed(&line, |share, edge| {
            if world.scene.is_solid(edge) {
                free = free.min(share);
            }
        });
        PI * (free * CRUSH_RADIUS).powi(2) / f64::from(RAYS)
    };
    (0..RAYS).map(sector).sum()
}
