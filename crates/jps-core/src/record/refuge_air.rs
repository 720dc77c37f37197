//! Those in a refuge stay when the run ends, and the fire goes on.

use jps_fire::Atmosphere;
use jps_input::Fault;

use super::doses::{Both, Breath, Doses};
use super::records::Records;
use super::warnings::{Warning, WarningKind, place};
use crate::crowd::{Crowd, Location, Serial};
use crate::population::naming;
use crate::project::FireScenario;
use crate::scene::Scene;

/// The air is followed beyond the run in steps of at least this many seconds, and in at most so many.
const STEP: f64 = 2.0;
const MAX_STEPS: f64 = 1000.0;
/// A dose of this much is worth a warning. It is the usual limit in design (ISO 13571).
const NOTABLE_DOSE: f64 = 0.3;
/// A fire that ends within so many seconds of the run may end before the rescue.
const RESCUE: f64 = 1800.0;

/// What will become of somebody who stays where they are.
struct Guest {
    serial: Serial,
    refuge: usize,
    location: Location,
    doses: Both,
    /// When their air reaches a limit of tenability, and their dose its threshold.
    untenable: Option<f64>,
    incapacitated: Option<f64>,
}

/// The warnings on the refuges that hold people: on those that the fire reaches, until it ends or if it never does until
/// the time limit, and on the others if it ends soon.
pub(super) fn after_the_run(scene: &Scene, crowd: &Crowd, records: &Records, now: f64) -> Vec<Warning> {
    let guest = |(&serial, &(refuge, _)): (&Serial, &(usize, f64))| {
        let doses = records.doses.as_ref().map_or([0.0; 2], |doses| doses.of(serial, now));
        let location = crowd.location(crowd.slot_of(serial)?);
        Some(Guest { serial, refuge, location, doses, untenable: None, incapacitated: None })
    };
    let mut guests: Vec<Guest> = records.facilities.sheltered.iter().filter_map(guest).collect();
    let Some((fire, air)) = scene.project.fire().zip(scene.air.as_deref()).filter(|_| !guests.is_empty()) else {
        return Vec::new();
    };
    let last_frame = Some(air.field().span().1).filter(|end| end.is_finite());
    let end = last_frame.unwrap_or(scene.project.max_sim_time).max(now);
    if let Err(fault) = follow(fire, air.clone(), records.doses.as_ref(), &mut guests, [now, end]) {
        let message = format!("the air in the refuges after the run is not known: {}", fault.message());
        return vec![Warning::new(WarningKind::UntenableRefuge, message, "mend the fire's files")];
    }
    guests.sort_by_key(|guest| guest.refuge);
    let (mut reached, mut spared) = (Vec::new(), Vec::new());
    for guests in guests.chunk_by(|a, b| a.refuge == b.refuge) {
        let id = scene.project.facilities.refuges[guests[0].refuge].id;
        let mut ids: Vec<u64> = guests.iter().map(|guest| records.id(guest.serial)).collect();
        ids.sort_unstable();
        let holds = format!("refuge {id} still holds {} after the run", naming(&ids));
        match findings(guests, [now, end]) {
            Some(findings) => reached.push(format!("{holds}, and {findings}")),
            None => spared.push(holds),
        }
    }
    let early_end = last_frame.filter(|&end| end < now + RESCUE && !spared.is_empty()).map(|end| {
        let message = format!("{}, but the air is known only until {end:.0} s", spared.join("; "));
        let warning = Warning::new(WarningKind::UnknownRefuge, message, "give the fire until they are rescued");
        Warning { time: Some(end), ..warning }
    });
    danger(scene, &guests, &reached).into_iter().chain(early_end).collect()
}

/// One warning for all refuges that are `reached`, with the place and the time of the first guest in danger.
fn danger(scene: &Scene, guests: &[Guest], reached: &[String]) -> Option<Warning> {
    if reached.is_empty() {
        return None;
    }
    let time = |guest: &Guest| guest.untenable.into_iter().chain(guest.incapacitated).reduce(f64::min);
    let rank = |guest: &Guest| (time(guest).unwrap_or(f64::INFINITY), -guest.doses[0].max(guest.doses[1]));
    let worst = guests.iter().reduce(|worst, guest| if rank(guest) < rank(worst) { guest } else { worst })?;
    let help = "they must be rescued before that, or the refuge needs better protection";
    let warning = Warning::new(WarningKind::UntenableRefuge, reached.join("; "), help);
    Some(Warning { place: Some(place(&scene.project, worst.location)), time: time(worst), ..warning })
}

fn follow(
    fire: &FireScenario,
    mut air: Atmosphere,
    doses: Option<&Doses>,
    guests: &mut [Guest],
    [now, end]: [f64; 2],
) -> Result<(), Fault> {
    // Where the limits' own height cannot be read, the study says so, and the air at the head stands in for it.
    let mut at_limits = fire.field_at_limits().unwrap_or_else(|_| air.field().clone()).atmosphere();
    let steps = ((end - now) / STEP).ceil().clamp(1.0, MAX_STEPS);
    let interval = (end - now) / steps;
    for start in (0..steps as u32).map(|step| now + f64::from(step) * interval) {
        air.advance(start + interval / 2.0)?;
        at_limits.advance(start + interval)?;
        for guest in guests.iter_mut() {
            let Location { subroom, point } = guest.location;
            if fire.tenability.criteria.is_untenable(&at_limits.air(subroom, point)) {
                guest.untenable.get_or_insert(start);
            }
            let Some(doses) = doses else { continue };
            let rates = Breath::at(&air, doses.effects.susceptibility, guest.location).rates;
            guest.doses = [0, 1].map(|i| guest.doses[i] + rates[i] * interval);
            if (0..2).any(|i| guest.doses[i] >= doses.thresholds(guest.serial)[i]) {
                guest.incapacitated.get_or_insert(start);
            }
        }
    }
    Ok(())
}

/// What the fire does to the `guests` of one refuge from `now` until `end`, if it reaches them.
fn findings(guests: &[Guest], [now, end]: [f64; 2]) -> Option<String> {
    let untenable = guests.iter().filter_map(|guest| guest.untenable).reduce(f64::min);
    let incapacitated = guests.iter().filter_map(|guest| guest.incapacitated).reduce(f64::min);
    let [toxic, heat] = [0, 1].map(|i| guests.iter().map(|guest| guest.doses[i]).fold(0.0, f64::max));
    let mut findings = Vec::new();
    if let Some(time) = untenable {
        let when = if time > now { format!("from {time:.0} s on") } else { format!("already at {now:.0} s") };
        findings.push(format!("its air is untenable {when}, if not before"));
    }
    if let Some(time) = incapacitated {
        findings.push(format!("the first dose will reach its threshold after {time:.0} s"));
    } else if toxic.max(heat) >= NOTABLE_DOSE {
        findings.push(format!("the doses will reach {toxic:.2} (toxic) and {heat:.2} (heat) by {end:.0} s"));
    }
    (!findings.is_empty()).then(|| findings.join(", and "))
}
