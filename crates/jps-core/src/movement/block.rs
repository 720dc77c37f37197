//! One step of some blocks in a row, on one thread.

use fearless_simd::Simd;

use super::report::{DoorCrossing, Notice, StepReport};
use super::step::{BlockState, Scratch, Steer, Step};
use super::{guard, vector};
use crate::crowd::{Location, Slot, lanes, places, show};
use crate::model::Operational;
use crate::neighbours::PairMemory;
use crate::scene::Scene;
use crate::simd::prefetch;

/// Somebody with so many others near them is in a crowd.
const COMPANY: usize = 3;

#[inline(always)]
pub(super) fn run<'a, S: Simd, M: Operational>(
    simd: S,
    step: &Step<'_, M>,
    states: impl Iterator<Item = BlockState<'a>>,
    scratch: &mut Scratch,
) -> StepReport {
    let mut report = StepReport::default();
    let mut memory = PairMemory::new(M::TAKES_ROWS);
    let mut states = states.peekable();
    while let Some(mut state) = states.next() {
        let next = states.peek().filter(|_| step.is_large());
        if let Some(next) = next {
            prefetch(&next.block.walkers);
            prefetch(&next.block.present);
            prefetch(&step.index.homes[next.number]);
            next.lists.prefetch();
            prefetch(&*next.places);
            if M::READS_BODIES {
                prefetch(&*next.bodies);
                prefetch(&step.bodies[next.number]);
            }
        }
        let due = vector::advance(simd, step, &mut state, scratch, &mut memory);
        for slot in next.into_iter().flat_map(|next| next.lists.sample()) {
            prefetch(&step.places[slot.block()]);
        }
        if due != 0 {
            guard_and_steer(step.scene, step.steer, &mut state, due, &mut report);
        }
        let walkers = &state.block.walkers;
        *state.places = places(walkers);
        if M::READS_BODIES {
            *state.axis = show(simd, walkers, step.scene.walking().outline(), state.bodies);
            report.extremes.axis = report.extremes.axis.max(*state.axis);
        }
        report.extremes.bmax = step.extremes.bmax;
        let strayed = vector::strayed(simd, state.places, &step.index.homes[state.number]);
        report.has_strayed |= strayed & state.block.present != 0;
    }
    report
}

/// Guards the step of those whose leeway is used up, and steers them anew.
#[inline(never)]
fn guard_and_steer(scene: &Scene, steer: Steer, state: &mut BlockState<'_>, due: u16, report: &mut StepReport) {
    let step_size = scene.walking().step;
    for lane in lanes(due) {
        let slot = Slot::new(state.number, lane);
        let mut walker = state.block.walkers.get(lane);
        let person = &mut state.block.people[lane];
        let from = Location { subroom: person.subroom, point: walker.position() - walker.displacement() };
        let (wanted, is_capped) = guard::cap_speed(&walker, from.point, step_size);
        let allowed = guard::step(scene, from.subroom, from.point, wanted);
        if allowed.is_corrected || is_capped {
            report.first_corrected.get_or_insert(slot);
            walker.set_displacement(allowed.end - from.point);
            walker.set_velocity((allowed.end - from.point) / step_size);
        }
        (walker.x, walker.y) = (allowed.end.x + allowed.shift, allowed.end.y);
        person.subroom = allowed.subroom;
        if allowed.shift != 0.0 {
            (walker.dx, walker.dy) = (0.0, 0.0);
            person.turn = None;
            person.track.shift(allowed.shift);
            report.notices.push((slot, Notice::Wrapped { shift: allowed.shift, from: from.subroom }));
        }
        if !allowed.doors.is_empty() {
            let crossing = DoorCrossing { doors: allowed.doors, leaves_building: allowed.leaves_building, from };
            report.notices.push((slot, Notice::Crossed(crossing)));
        } else if person.subroom == from.subroom
            && let Some(notice) = steer(scene, &mut walker, person, &|| state.lists.has_company(lane, COMPANY))
        {
            report.notices.push((slot, notice));
        }
        state.block.walkers.set(lane, &walker);
        report.wall_corrections += u64::from(allowed.is_corrected);
        report.speed_corrections += u64::from(is_capped);
    }
}
