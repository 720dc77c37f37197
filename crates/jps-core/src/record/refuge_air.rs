//! Those in a refuge stay when the run ends, and the fire goes on.

use jps_fire::{Atmosphere, Criteria, FireField};
use jps_input::{Fault, list};

use super::doses::{Both, Breath, Doses};
use super::records::Records;
use super::warnings::{Warning, WarningKind, place};
use crate::crowd::{Crowd, Location, Serial};
use crate::population::naming;
use crate::scene::Scene;

/// The air is followed, within the run and beyond it, in steps of at least this many seconds, and in at most so many.
const STEP: f64 = 2.0;
const MAX_STEPS: f64 = 1000.0;
/// A dose of this much is worth a warning. It is the usual limit in design (ISO 13571).
const NOTABLE_DOSE: f64 = 0.3;
/// A fire that ends within so many seconds of the run may end before the rescue.
const RESCUE: f64 = 1800.0;

/// What becomes of somebody who stays where they are.
struct Guest {
    serial: Serial,
    refuge: usize,
    location: Location,
    /// When they came into it.
    since: f64,
    doses: Both,
    /// When their air reaches a limit of tenability, and their dose its threshold.
    untenable: Option<f64>,
    incapacitated: Option<f64>,
}

impl Guest {
    fn in_danger_from(&self) -> Option<f64> {
        self.untenable.into_iter().chain(self.incapacitated).reduce(f64::min)
    }
}

/// The warnings on the refuges that hold people: on those that the fire reaches, until it ends or if it never does until
/// the time limit, and on those whose air it does not tell.
pub(super) fn after_the_run(scene: &Scene, crowd: &Crowd, records: &Records, now: f64) -> Vec<Warning> {
    let guest = |(&serial, &(refuge, since)): (&Serial, &(usize, f64))| {
        let doses = records.doses.as_ref().map_or([0.0; 2], |doses| doses.of(serial, now));
        let location = crowd.location(crowd.slot_of(serial)?);
        Some(Guest { serial, refuge, location, since, doses, untenable: None, incapacitated: None })
    };
    let mut guests: Vec<Guest> = records.facilities.sheltered.iter().filter_map(guest).collect();
    let Some((fire, air)) = scene.project.fire().zip(scene.air.as_deref()).filter(|_| !guests.is_empty()) else {
        return Vec::new();
    };
    let last_frame = Some(air.field().span().1).filter(|end| end.is_finite());
    let end = last_frame.unwrap_or(scene.project.max_sim_time).max(now);
    // Where the limits' own height cannot be read, the study says so, and the air at the head stands in for it.
    let at_limits = fire.field_at_limits().unwrap_or_else(|_| air.field().clone());
    let criteria = &fire.tenability.criteria;
    let followed = follow_air(criteria, at_limits.atmosphere(), &mut guests, [now, end]).and_then(|()| {
        records.doses.iter().try_for_each(|doses| follow_doses(doses, air.clone(), &mut guests, [now, end]))
    });
    if let Err(fault) = followed {
        let message = format!("the air in the refuges after the run is not known: {}", fault.message());
        let warning = Warning::new(WarningKind::UnknownRefuge, message, "mend the fire's files");
        return vec![Warning { time: Some(now), ..warning }];
    }
    guests.sort_by_key(|guest| guest.refuge);
    let (mut reached, mut unknown) = (Vec::new(), Vec::new());
    for guests in guests.chunk_by(|a, b| a.refuge == b.refuge) {
        let id = scene.project.facilities.refuges[guests[0].refuge].id;
        let mut ids: Vec<u64> = guests.iter().map(|guest| records.id(guest.serial)).collect();
        ids.sort_unstable();
        let holds = format!("refuge {id} still holds {} after the run", naming(&ids));
        reached.extend(findings(guests, end).map(|findings| format!("{holds}, and {findings}")));
        let early_end = last_frame.filter(|&end| end < now + RESCUE);
        unknown.extend(
            gap(criteria, &at_limits, guests, early_end).map(|(time, gap)| (time, format!("{holds}, but {gap}"))),
        );
    }
    let (times, gaps): (Vec<f64>, Vec<String>) = unknown.into_iter().unzip();
    let unknown = times.into_iter().reduce(f64::min).map(|time| {
        let help = "let the fire give all that has a limit there, until they are rescued";
        Warning { time: Some(time), ..Warning::new(WarningKind::UnknownRefuge, gaps.join("; "), help) }
    });
    danger(scene, &guests, &reached).into_iter().chain(unknown).collect()
}

/// From when the air of one refuge's `guests` is not known, and why.
fn gap(criteria: &Criteria, field: &FireField, guests: &[Guest], early_end: Option<f64>) -> Option<(f64, String)> {
    let is_given = |quantity| guests.iter().all(|own| field.covers(quantity, own.location.subroom, own.location.point));
    let missing: Vec<_> = criteria.limits().iter().map(|limit| limit.0).filter(|&own| !is_given(own)).collect();
    if !missing.is_empty() {
        return Some((0.0, format!("the fire does not give {} there", list(missing))));
    }
    let end = early_end.filter(|_| guests.iter().all(|guest| guest.in_danger_from().is_none()))?;
    Some((end, format!("the air is known only until {end:.0} s")))
}

/// One warning for all refuges that are `reached`, with the place and the time of the first guest in danger.
fn danger(scene: &Scene, guests: &[Guest], reached: &[String]) -> Option<Warning> {
    if reached.is_empty() {
        return None;
    }
    let rank = |guest: &Guest| (guest.in_danger_from().unwrap_or(f64::INFINITY), -guest.doses[0].max(guest.doses[1]));
    let worst = guests.iter().reduce(|worst, guest| if rank(guest) < rank(worst) { guest } else { worst })?;
    let help = "they must be rescued before that, or the refuge needs better protection";
    let warning = Warning::new(WarningKind::UntenableRefuge, reached.join("; "), help);
    Some(Warning { place: Some(place(&scene.project, worst.location)), time: worst.in_danger_from(), ..warning })
}

/// The start and the length of each step from one time to another.
fn steps(from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
    let count = ((to - from) / STEP).ceil().clamp(1.0, MAX_STEPS);
    let interval = (to - from) / count;
    (0..count as u32).map(move |step| (from + f64::from(step) * interval, interval))
}

/// From the time at which each came in, since air that clears again was untenable all the same.
fn follow_air(
    criteria: &Criteria,
    mut air: Atmosphere,
    guests: &mut [Guest],
    [now, end]: [f64; 2],
) -> Result<(), Fault> {
    let first = guests.iter().map(|guest| guest.since).fold(now, f64::min);
    for (start, interval) in steps(first, now).chain(steps(now, end)) {
        air.advance(start + interval)?;
        for guest in guests.iter_mut().filter(|guest| guest.since <= start + interval) {
            if criteria.is_untenable(&air.air(guest.location.subroom, guest.location.point)) {
                guest.untenable.get_or_insert(start.max(guest.since));
            }
        }
    }
    Ok(())
}

fn follow_doses(doses: &Doses, mut air: Atmosphere, guests: &mut [Guest], [now, end]: [f64; 2]) -> Result<(), Fault> {
    for (start, interval) in steps(now, end) {
        air.advance(start + interval / 2.0)?;
        for guest in guests.iter_mut() {
            let rates = Breath::at(&air, doses.effects.susceptibility, guest.location).rates;
            guest.doses = [0, 1].map(|i| guest.doses[i] + rates[i] * interval);
            if (0..2).any(|i| guest.doses[i] >= doses.thresholds(guest.serial)[i]) {
                guest.incapacitated.get_or_insert(start);
            }
        }
    }
    Ok(())
}

/// What the fire does to the `guests` of one refuge until `end`, if it reaches them.
fn findings(guests: &[Guest], end: f64) -> Option<String> {
    let untenable = guests.iter().filter_map(|guest| guest.untenable).reduce(f64::min);
    let incapacitated = guests.iter().filter_map(|guest| guest.incapacitated).reduce(f64::min);
    let [toxic, heat] = [0, 1].map(|i| guests.iter().map(|guest| guest.doses[i]).fold(0.0, f64::max));
    let mut findings = Vec::new();
    if let Some(time) = untenable {
        findings.push(format!("its air is untenable from {time:.0} s on, if not before"));
    }
    if let Some(time) = incapacitated {
        findings.push(format!("the first dose will reach its threshold after {time:.0} s"));
    } else if toxic.max(heat) >= NOTABLE_DOSE {
        findings.push(format!("the doses will reach {toxic:.2} (toxic) and {heat:.2} (heat) by {end:.0} s"));
    }
    (!findings.is_empty()).then(|| findings.join(", and "))
}
