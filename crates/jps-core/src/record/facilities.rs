//! The use of lifts, refuges and services.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::behaviour::Note;
use crate::crowd::Serial;
use crate::project::Facilities;

/// The use of a lift, with all its cars. Times are in seconds.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct LiftUse {
    /// Its id.
    pub id: i64,
    /// Its caption.
    pub caption: String,
    /// How often a car has brought people out.
    pub trips: usize,
    /// How many got in. Helpers do not count.
    pub passengers: usize,
    /// Their mean wait in the lobby.
    pub mean_wait: f64,
    /// The longest wait of anybody, whether they got in or not.
    pub longest_wait: f64,
    /// When the last one got out.
    pub last: Option<f64>,
    /// How many waited for it, and never got in.
    pub unserved: usize,
}

/// Who is in a refuge at the end.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RefugeUse {
    /// Its id.
    pub id: i64,
    /// Its caption.
    pub caption: String,
    /// How many.
    pub count: usize,
    /// When the last of them came in, in seconds.
    pub last: Option<f64>,
}

/// The use of a service, with all its points. Times are in seconds.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ServiceUse {
    /// Its id.
    pub id: i64,
    /// Its caption.
    pub caption: String,
    /// How many were served.
    pub served: usize,
    /// Their mean time from joining a queue until their turn.
    pub mean_wait: f64,
    /// The longest.
    pub longest_wait: f64,
    /// The mean time of a turn, with the step up to the point.
    pub mean_service_time: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FacilityRecords {
    lifts: Vec<LiftUse>,
    /// The lift that each waits for now, and since when.
    waiting: BTreeMap<Serial, (usize, f64)>,
    /// Who has waited for a lift, and has not got into it so far.
    unserved: BTreeSet<(usize, Serial)>,
    pub(super) services: Vec<ServiceUse>,
    /// The last lift that each has taken, and the refuge that each is in and since when, by their places in the lists.
    pub(super) rides: BTreeMap<Serial, usize>,
    pub sheltered: BTreeMap<Serial, (usize, f64)>,
    /// Whom each helper has come to last.
    pub(super) clients: BTreeMap<Serial, Serial>,
}

/// Takes one more `value` into a mean that is then one of `count`.
fn add_to_mean(mean: &mut f64, value: f64, count: usize) {
    *mean += (value - *mean) / count as f64;
}

impl FacilityRecords {
    pub fn new(facilities: &Facilities) -> Self {
        let lifts = facilities.lifts.iter();
        let services = facilities.services.iter();
        Self {
            lifts: lifts
                .map(|own| LiftUse { id: own.id, caption: own.caption.clone(), ..LiftUse::default() })
                .collect(),
            services: services
                .map(|own| ServiceUse { id: own.id, caption: own.caption.clone(), ..Default::default() })
                .collect(),
            ..Self::default()
        }
    }

    pub fn note(&mut self, note: Note, now: f64) {
        match note {
            Note::AwaitsLift { serial, lift } => {
                self.waiting.insert(serial, (lift, now));
                self.unserved.insert((lift, serial));
            }
            Note::LeftLobby { serial } => drop(self.end_wait(serial, now)),
            Note::Boarded { serial, lift } => {
                let wait = self.end_wait(serial, now);
                self.rides.insert(serial, lift);
                self.unserved.remove(&(lift, serial));
                let lift = &mut self.lifts[lift];
                lift.passengers += 1;
                add_to_mean(&mut lift.mean_wait, wait, lift.passengers);
            }
            Note::Trip { lift } => {
                self.lifts[lift].trips += 1;
                self.lifts[lift].last = Some(now);
            }
            Note::Sheltered { serial, refuge: Some(refuge) } => drop(self.sheltered.insert(serial, (refuge, now))),
            Note::Sheltered { serial, refuge: None } => drop(self.sheltered.remove(&serial)),
            Note::Joined { helper, client } => drop(self.clients.insert(helper, client)),
            Note::Served { service, wait, time } => {
                let service = &mut self.services[service];
                service.served += 1;
                service.longest_wait = service.longest_wait.max(wait);
                add_to_mean(&mut service.mean_wait, wait, service.served);
                add_to_mean(&mut service.mean_service_time, time, service.served);
            }
        }
    }

    /// Returns how long somebody has waited for a lift.
    fn end_wait(&mut self, serial: Serial, now: f64) -> f64 {
        let Some((lift, since)) = self.waiting.remove(&serial) else { return 0.0 };
        self.lifts[lift].longest_wait = self.lifts[lift].longest_wait.max(now - since);
        now - since
    }

    /// With those who still wait `now`.
    pub(super) fn lifts(&self, now: f64) -> Vec<LiftUse> {
        let mut lifts = self.lifts.clone();
        for &(lift, since) in self.waiting.values() {
            lifts[lift].longest_wait = lifts[lift].longest_wait.max(now - since);
        }
        for &(lift, _) in &self.unserved {
            lifts[lift].unserved += 1;
        }
        lifts
    }

    pub(super) fn refuges(&self, facilities: &Facilities) -> Vec<RefugeUse> {
        let uses = facilities.refuges.iter().enumerate().map(|(index, refuge)| {
            let times = || self.sheltered.values().filter(|own| own.0 == index).map(|own| own.1);
            RefugeUse {
                id: refuge.id,
                caption: refuge.caption.clone(),
                count: times().count(),
                last: times().reduce(f64::max),
            }
        });
        uses.collect()
    }
}
