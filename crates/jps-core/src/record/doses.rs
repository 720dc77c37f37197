//! Everybody's toxic dose and heat dose, and who has reached their threshold.

use jps_fire::{Air, Atmosphere, Susceptibility, heat_dose_rate, irritant_index, toxic_dose_rate};
use rayon::prelude::*;
use serde::Serialize;

use crate::clock::Clock;
use crate::crowd::{Block, Location, Place, Serial, lanes};
use crate::neighbours::World;
use crate::project::{FireEffects, Project};
use crate::random::{Normal, Purpose, Stream};
use crate::simd::{LANES, prefetch_line};

/// The air is renewed so often, in seconds, and with it everybody's doses and their speed in smoke.
pub(crate) const AIR_INTERVAL: f64 = 1.0;
/// A dose grows by at most so much per second, which keeps it a number that can be written.
const MAX_RATE: f64 = 1000.0;
/// So many blocks are worth a thread.
const PER_THREAD: usize = 16;

/// A value for the toxic dose, and one for the heat dose.
pub(super) type Both = [f64; 2];

/// Somebody whose dose has reached their threshold.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Incapacitation {
    /// Their id.
    pub id: u64,
    /// Their position.
    pub x: f64,
    /// Their position.
    pub y: f64,
    /// The height of the floor there, or of the lift's car.
    pub z: f64,
    /// When it happened.
    pub time: f64,
    /// Which dose it was: `toxic gases` or `heat`.
    pub cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// Their air has not been read yet.
    New,
    Breathing,
    /// They go on breathing where they are.
    Incapacitated,
    Gone,
}

#[derive(Clone, Copy, Debug)]
struct Exposure {
    /// At `time`.
    doses: Both,
    rates: Both,
    time: f64,
    /// Their thresholds over the medians.
    tolerance: f32,
    phase: Phase,
}

/// What the air at a place does.
#[derive(Clone, Copy, Default)]
pub(super) struct Breath {
    /// Per second.
    pub rates: Both,
    irritates: bool,
}

impl Breath {
    pub fn at(air: &Atmosphere, person: Susceptibility, Location { subroom, point }: Location) -> Self {
        Self::of(&air.air(subroom, point), person)
    }

    fn of(air: &Air, person: Susceptibility) -> Self {
        let rates = [toxic_dose_rate(air, person.activity), heat_dose_rate(air, person.clothing)];
        Self { rates: rates.map(|rate| rate.min(MAX_RATE)), irritates: irritant_index(air) >= 1.0 }
    }

    fn worst(self, other: Self) -> Self {
        Self { rates: [0, 1].map(|i| self.rates[i].max(other.rates[i])), irritates: self.irritates || other.irritates }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Doses {
    pub(super) effects: FireEffects,
    seed: u64,
    /// By serial.
    people: Vec<Exposure>,
    /// Who reaches their threshold before the air is next read, and when.
    due: Vec<(f64, Serial)>,
    pub(super) incapacitations: Vec<Incapacitation>,
    /// Where and when somebody first was in irritants that incapacitate.
    pub(super) irritants: Option<(Location, f64)>,
}

impl Doses {
    pub fn new(project: &Project) -> Option<Self> {
        let effects = project.fire()?.effects;
        let seed = project.seed;
        let (people, due, incapacitations) = Default::default();
        effects.doses.then_some(Self { effects, seed, people, due, incapacitations, irritants: None })
    }

    /// Takes in whoever has the next serial.
    pub fn add_person(&mut self, clock: &Clock) {
        let sigma = self.effects.threshold_sigma;
        let mut tolerance = 1.0;
        if sigma > 0.0 {
            let mut random = Stream::new(self.seed, Purpose::Threshold, [self.people.len() as u64, 0]);
            tolerance = libm::exp(random.normal(Normal { mean: 0.0, sigma })) as f32;
        }
        self.people.push(Exposure {
            doses: [0.0; 2],
            rates: [0.0; 2],
            time: clock.now(),
            tolerance,
            phase: Phase::New,
        });
    }

    pub fn of(&self, serial: Serial, now: f64) -> Both {
        let Exposure { doses, rates, time, .. } = self.people[serial.0 as usize];
        [0, 1].map(|i| doses[i] + rates[i] * (now - time))
    }

    pub(super) fn thresholds(&self, serial: Serial) -> Both {
        self.effects.thresholds.map(|median| median * f64::from(self.people[serial.0 as usize].tolerance))
    }

    /// Somebody's doses grow no more.
    pub fn close(&mut self, serial: Serial, now: f64) {
        let doses = self.of(serial, now);
        let own = &mut self.people[serial.0 as usize];
        *own = Exposure { doses, rates: [0.0; 2], phase: Phase::Gone, ..*own };
    }

    /// Reads everybody's air, and adds the doses since the last time by the trapezoid rule.
    pub fn breathe(&mut self, World { scene, crowd, clock, .. }: &World<'_>) {
        let Some(air) = &scene.air else { return };
        let person = self.effects.susceptibility;
        let in_block = |block: &Block| {
            let places: Vec<_> =
                lanes(block.present).map(|lane| (block.people[lane].subroom, block.position(lane))).collect();
            let mut airs = [Air::CLEAN; LANES];
            air.airs(&places, &mut airs);
            let mut breaths = [Breath::default(); LANES];
            for (lane, air) in lanes(block.present).zip(&airs) {
                breaths[lane] = Breath::of(air, person);
            }
            breaths
        };
        let breaths: Vec<_> = crowd.blocks.par_iter().with_min_len(PER_THREAD).map(in_block).collect();
        let (now, interval) = (clock.now(), clock.rounded(AIR_INTERVAL));
        self.due.clear();
        for slot in crowd.slots() {
            if let Some(later) = crowd.blocks.get(slot.block() + 1) {
                prefetch_line(self.people.as_ptr().wrapping_add(later.people[slot.lane()].serial.0 as usize));
            }
            self.add(
                crowd.person(slot).serial,
                crowd.location(slot),
                breaths[slot.block()][slot.lane()],
                now,
                interval,
            );
        }
        for (&serial, rider) in &crowd.riders {
            let mut breath = Breath::at(air, person, rider.place.location);
            if rider.place.is_in_lift {
                // Nothing tells the air in a car, so it keeps the worst of the lobbies that it has been at or has passed.
                breath = breath.worst(Breath { rates: self.people[serial.0 as usize].rates, irritates: false });
                let lobby =
                    scene.lobby_near(rider.place).map(|stop| Location { subroom: stop.subroom, point: stop.door });
                breath = lobby.map_or(breath, |lobby| breath.worst(Breath::at(air, person, lobby)));
            }
            self.add(serial, rider.place.location, breath, now, interval);
        }
    }

    fn add(&mut self, serial: Serial, location: Location, breath: Breath, now: f64, interval: f64) {
        let thresholds = self.thresholds(serial);
        let own = &mut self.people[serial.0 as usize];
        let before = match own.phase {
            Phase::New => breath.rates,
            Phase::Breathing | Phase::Incapacitated => own.rates,
            Phase::Gone => return,
        };
        let doses = [0, 1].map(|i| own.doses[i] + before[i].midpoint(breath.rates[i]) * (now - own.time));
        *own = Exposure { doses, rates: breath.rates, time: now, ..*own };
        if own.phase == Phase::Incapacitated {
            return;
        }
        own.phase = Phase::Breathing;
        if breath.irritates {
            self.irritants.get_or_insert((location, now));
        }
        let reaches = |&i: &usize| doses[i] + breath.rates[i] * interval >= thresholds[i];
        let seconds = |i: usize| ((thresholds[i] - doses[i]) / breath.rates[i]).max(0.0);
        if let Some(seconds) = (0..2).filter(reaches).map(seconds).reduce(f64::min)
            && self.effects.incapacitation
        {
            self.due.push((now + seconds, serial));
        }
    }

    /// Those who reach their threshold now, in the order of their serials.
    pub fn take_due(&mut self, clock: &Clock) -> Vec<Serial> {
        let due = self.due.extract_if(.., |due| clock.has_reached(due.0)).map(|due| due.1);
        let mut serials: Vec<Serial> =
            due.filter(|own| self.people[own.0 as usize].phase == Phase::Breathing).collect();
        serials.sort_unstable();
        serials
    }

    pub fn note_incapacitation(&mut self, serial: Serial, id: u64, place: Place, time: f64) {
        self.people[serial.0 as usize].phase = Phase::Incapacitated;
        let (doses, thresholds) = (self.of(serial, time), self.thresholds(serial));
        let cause = if doses[0] / thresholds[0] >= doses[1] / thresholds[1] { "toxic gases" } else { "heat" };
        let point = place.location.point;
        let [x, y, z] = [point.x, point.y, place.height].map(|metres| (metres * 1e3).round() / 1e3);
        self.incapacitations.push(Incapacitation { id, x, y, z, time, cause: cause.into() });
    }

    /// Of anybody.
    pub(super) fn highest(&self, now: f64) -> Both {
        let all = (0..self.people.len() as u32).map(|serial| self.of(Serial(serial), now));
        all.fold([0.0; 2], |most, own| [0, 1].map(|i| own[i].max(most[i])))
    }
}
