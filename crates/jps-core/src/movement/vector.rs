//! One block's step, in vectors.

use fearless_simd::prelude::*;

use super::direction::FOOT_TOLERANCE;
use super::guard::SPEED_MARGIN;
use super::step::{BlockState, Scratch, Step};
use crate::crowd::{Extremes, Motions, ON_LINE, Pack, Places, RIGHT_OF_WAY, UNDER_WAY, Walkers};
use crate::model::Operational;
use crate::neighbours::{Homes, Lists, PairMemory, Reach, SLACK, Selection, Surroundings, Viewers};
use crate::project::ExitStrategy;
use crate::simd::{FIXED_UNIT, Floats, LANES, Mask, Xy, load, load_ints, load_pairs, only, splat, store};

/// Moves the block, and returns the lanes that steering or the guard must look at.
#[inline(always)]
pub(super) fn advance<S: Simd, M: Operational>(
    simd: S,
    step: &Step<'_, M>,
    state: &mut BlockState<'_>,
    Scratch { builder, selection }: &mut Scratch,
    memory: &mut PairMemory<S>,
) -> u16 {
    let walking = step.scene.walking();
    let mut due = 0;
    let (own, largest) = if M::READS_OWN_VALUES {
        step.own.gather(&state.block.people, state.block.present)
    } else {
        Default::default()
    };
    let extremes = Extremes { own: largest, ..Extremes::of(simd, &state.block.walkers, *state.axis) };
    let reach = step.model.reach(&extremes, &step.extremes);
    let mut moves = false;
    for first in (0..LANES).step_by(Floats::<S>::LEN) {
        let has_started = load_ints(simd, &state.block.walkers.start, first).simd_le(step.number);
        if !has_started.any_true() {
            continue;
        }
        if !state.lists.cover(reach) {
            builder.build(simd, step.scene, step.index, (state.number, state.block), reach, state.lists);
        }
        let walkers = &mut state.block.walkers;
        if !step.is_moved {
            let places = &step.places[state.number];
            if !moves {
                narrow(simd, step, (state.number, walkers, state.block.present), state.lists, reach, selection);
            }
            turn::<S, M>(simd, walkers, first, has_started, walking.strategy, walking.step as f32);
            let me = Pack::load(simd, (walkers, &own), places, &step.bodies[state.number], first, walking.step as f32);
            let motions =
                step.model.kernel(&me, &mut Surroundings::of(&me, selection, state.lists, step.bodies, memory));
            keep(&me, walkers, &motions, has_started);
        }
        due |= (spend_leeway(simd, walkers, first).to_bitmask() as u16) << first;
        moves = true;
    }
    if moves {
        let walkers = &mut state.block.walkers;
        for lane in 0..LANES {
            walkers.x[lane] += f64::from(walkers.dx[lane]);
            walkers.y[lane] += f64::from(walkers.dy[lane]);
        }
    }
    due
}

/// Narrows a block's lists to who is in `reach` now.
#[inline(always)]
fn narrow<S: Simd, M: Operational>(
    simd: S,
    step: &Step<'_, M>,
    (number, walkers, present): (usize, &Walkers, u16),
    lists: &Lists,
    reach: Reach,
    selection: &mut Selection,
) {
    if M::READS_BODIES && step.is_large() {
        lists.prefetch_entries(step.bodies.as_flattened());
    }
    selection.gather(simd, lists, step.places);
    let viewers = Viewers { places: &step.places[number], present };
    if M::TAKES_ROWS {
        let mut reach = step.model.own_reach(walkers, &step.bodies[number], &step.extremes);
        // Nothing acts on those who have yet to start.
        for (reach, &start) in reach.iter_mut().zip(&walkers.start) {
            *reach = if start <= step.number { *reach } else { 0.0 };
        }
        selection.narrow_by_person(simd, lists, &viewers, &reach);
    } else {
        selection.narrow_by_half(simd, lists, &viewers, reach.people, M::MAX_RETREAT, [&walkers.vx, &walkers.vy]);
    }
}

/// Turns the desired direction towards the aim. [`super::direction::turn`] is the definition.
#[inline(always)]
fn turn<S: Simd, M: Operational>(
    simd: S,
    walkers: &mut Walkers,
    first: usize,
    has_started: Mask<S>,
    strategy: ExitStrategy,
    step: f32,
) {
    let aim = Xy::load(simd, &walkers.aim_x, &walkers.aim_y, first);
    let along = Xy::load(simd, &walkers.along_x, &walkers.along_y, first);
    let from = load(simd, &walkers.aim_from, first);
    let to = load(simd, &walkers.aim_to, first);
    let foot = -aim.dot(along);
    let mut share = foot.max(from).min(to);
    if strategy == ExitStrategy::FootOrMiddle {
        share = (share - foot).abs().simd_le(FOOT_TOLERANCE as f32).select(foot, (from + to) * 0.5);
    }
    let wanted = aim.plus(along.times(share)).unit();
    let old = Xy::load(simd, &walkers.ex, &walkers.ey, first);
    let lag = if M::TURNS_GRADUALLY { load(simd, &walkers.lag, first) } else { splat(simd, 0.0) };
    let turns = has_started & (load_ints(simd, &walkers.flags, first) & ON_LINE).simd_eq(0);
    wanted.plus(old.minus(wanted).times(lag)).flushed().or(turns, old).store(&mut walkers.ex, &mut walkers.ey, first);
    let decay = match M::TURNING_TIME {
        Some(time) => splat(simd, libm::expf(-step / time)),
        None => load(simd, &walkers.lag_decay, first),
    };
    let decayed = only::<S>(lag.simd_gt(1e-6), lag * decay);
    let held = if M::SMOOTHS_AFTER_LINES { splat(simd, 1.0) } else { lag };
    store::<S>(turns.select(decayed, held), &mut walkers.lag, first);
}

/// Stores the motion of those who have started. Those whom the deadlock rule moves keep the velocity that it gave them.
#[inline(always)]
fn keep<S: Simd>(me: &Pack<S>, walkers: &mut Walkers, motions: &Motions<S>, has_started: Mask<S>) {
    let first = me.first;
    let flags = load_ints(me.simd, &walkers.flags, first);
    let has_right_of_way = (flags & RIGHT_OF_WAY).simd_ne(0);
    let obeys = has_started & !has_right_of_way;
    motions.velocity.flushed().or(obeys, me.velocity).store(&mut walkers.vx, &mut walkers.vy, first);
    motions.heading.or(obeys, me.heading).store(&mut walkers.hx, &mut walkers.hy, first);
    let otherwise = me.velocity.times(only::<S>(has_right_of_way, me.step));
    motions.displacement.flushed().or(obeys, otherwise).store(&mut walkers.dx, &mut walkers.dy, first);
    if let Some(sideways) = motions.sideways {
        store::<S>(obeys.select(sideways, me.sideways), &mut walkers.sideways, first);
        obeys.select(flags | UNDER_WAY, flags).store_slice(&mut walkers.flags[first..first + Floats::<S>::LEN]);
    }
}

/// Books the step against each person's leeway, and returns who has used it up or is too fast.
#[inline(always)]
fn spend_leeway<S: Simd>(simd: S, walkers: &mut Walkers, first: usize) -> Mask<S> {
    let displacement = Xy::load(simd, &walkers.dx, &walkers.dy, first);
    let aim = Xy::load(simd, &walkers.aim_x, &walkers.aim_y, first);
    aim.minus(displacement).store(&mut walkers.aim_x, &mut walkers.aim_y, first);
    let length = displacement.squared().sqrt();
    let leeway = load(simd, &walkers.leeway, first) - length;
    let limit = load(simd, &walkers.speed, first) + SPEED_MARGIN as f32;
    store::<S>(leeway, &mut walkers.leeway, first);
    let is_too_fast = Xy::load(simd, &walkers.vx, &walkers.vy, first).squared().simd_gt(limit * limit);
    leeway.simd_lt(0.0) & length.simd_gt(0.0) | is_too_fast
}

/// The lanes that are more than [`SLACK`] from their homes.
#[inline(always)]
pub(super) fn strayed<S: Simd>(simd: S, places: &Places, homes: &Homes) -> u16 {
    let mut lanes = 0;
    for first in (0..LANES).step_by(Floats::<S>::LEN) {
        let (x, y) = load_pairs(simd, places, first);
        let (x, y) =
            ((x - load_ints(simd, &homes.x, first)).to_float(), (y - load_ints(simd, &homes.y, first)).to_float());
        lanes |= (Xy::<S> { x, y }.squared().simd_gt((SLACK / FIXED_UNIT) * (SLACK / FIXED_UNIT)).to_bitmask() as u16)
            << first;
    }
    lanes
}
