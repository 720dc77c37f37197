//! One block's step, in vectors.

use fearless_simd::prelude::*;

use super::guard::SPEED_MARGIN;
use super::{Scratch, Share, Step};
use crate::crowd::{FREED, LANES, ON_LINE, Walkers};
use crate::model::{Extremes, Motions, Operational, Pack, Places};
use crate::neighbours::{Homes, Note, Onlookers, SLACK};
use crate::project::ExitStrategy;
use crate::simd::{Floats, Mask, UNIT, Xy, load, load_ints, load_pairs, only, splat, store};

/// Moves the block, and returns the lanes that steering or the guard must look at.
#[inline(always)]
pub(super) fn advance<S: Simd, M: Operational>(
    simd: S,
    step: &Step<'_, M>,
    share: &mut Share<'_>,
    Scratch { builder, sight }: &mut Scratch,
    notes: &mut Vec<Note<S>>,
) -> u16 {
    let (walking, mut due) = (step.scene.walking(), 0);
    let reach = step.model.reach(&Extremes::of(simd, &share.block.walkers, *share.axis), &step.extremes);
    let mut moves = false;
    for first in (0..LANES).step_by(Floats::<S>::LEN) {
        let has_started = load_ints(simd, &share.block.walkers.start, first).simd_le(step.number);
        if !has_started.any_true() {
            continue;
        }
        if !share.lists.cover(reach) {
            builder.build(simd, step.scene, step.grid, (share.index, share.block), reach, share.lists);
        }
        let walkers = &mut share.block.walkers;
        if !step.is_moved {
            let own = (&step.places[share.index], &step.bodies[share.index]);
            if !moves {
                let (velocities, present) = ([&walkers.vx, &walkers.vy], share.block.present);
                let (places, reach, max_retreat) = (own.0, reach.people, M::MAX_RETREAT);
                sight.look(
                    simd,
                    share.lists,
                    step.places,
                    &Onlookers { places, velocities, present, reach, max_retreat },
                );
            }
            turn::<S, M>(simd, walkers, first, has_started, walking.strategy);
            let me = Pack::load(simd, walkers, own, first, walking.step as f32);
            let motions = step.model.kernel(&me, &mut sight.around(&me, share.lists, step.bodies, notes));
            keep(&me, walkers, &motions, has_started);
        }
        due |= (spend_leeway(simd, walkers, first).to_bitmask() as u16) << first;
        moves = true;
    }
    if moves {
        let walkers = &mut share.block.walkers;
        for lane in 0..LANES {
            walkers.x[lane] += f64::from(walkers.dx[lane]);
            walkers.y[lane] += f64::from(walkers.dy[lane]);
        }
    }
    due
}

/// Turns the desired direction towards the aim. [`crate::steering::turn`] is the definition.
#[inline(always)]
fn turn<S: Simd, M: Operational>(
    simd: S,
    walkers: &mut Walkers,
    first: usize,
    has_started: Mask<S>,
    strategy: ExitStrategy,
) {
    let (aim, along) = (
        Xy::load(simd, &walkers.aim_x, &walkers.aim_y, first),
        Xy::load(simd, &walkers.along_x, &walkers.along_y, first),
    );
    let (from, to, foot) = (load(simd, &walkers.aim_from, first), load(simd, &walkers.aim_to, first), -aim.dot(along));
    let mut share = foot.max(from).min(to);
    if strategy == ExitStrategy::FootOrMiddle {
        share = (share - foot).abs().simd_le(0.0005).select(foot, (from + to) * 0.5);
    }
    let wanted = aim.plus(along.times(share)).unit();
    let (old, lag) = (Xy::load(simd, &walkers.ex, &walkers.ey, first), load(simd, &walkers.lag, first));
    let turns = has_started & (load_ints(simd, &walkers.flags, first) & ON_LINE).simd_eq(0);
    wanted.plus(old.minus(wanted).times(lag)).flushed().or(turns, old).store(&mut walkers.ex, &mut walkers.ey, first);
    let decayed = only::<S>(lag.simd_gt(1e-6), lag * load(simd, &walkers.lag_decay, first));
    let held = if M::SMOOTHS_AFTER_LINES { splat(simd, 1.0) } else { lag };
    store::<S>(turns.select(decayed, held), &mut walkers.lag, first);
}

/// Stores the motion of those who have started. Those whom the deadlock rule moves keep the velocity that it gave them.
#[inline(always)]
fn keep<S: Simd>(me: &Pack<S>, walkers: &mut Walkers, motions: &Motions<S>, has_started: Mask<S>) {
    let (first, is_freed) = (me.first, (load_ints(me.simd, &walkers.flags, me.first) & FREED).simd_ne(0));
    let obeys = has_started & !is_freed;
    motions.velocity.flushed().or(obeys, me.velocity).store(&mut walkers.vx, &mut walkers.vy, first);
    motions.heading.or(obeys, me.heading).store(&mut walkers.hx, &mut walkers.hy, first);
    let otherwise = me.velocity.times(only::<S>(is_freed, me.step));
    motions.displacement.flushed().or(obeys, otherwise).store(&mut walkers.dx, &mut walkers.dy, first);
}

/// Books the step against each person's leeway, and returns who has used it up or is too fast.
#[inline(always)]
fn spend_leeway<S: Simd>(simd: S, walkers: &mut Walkers, first: usize) -> Mask<S> {
    let displacement = Xy::load(simd, &walkers.dx, &walkers.dy, first);
    Xy::load(simd, &walkers.aim_x, &walkers.aim_y, first).minus(displacement).store(
        &mut walkers.aim_x,
        &mut walkers.aim_y,
        first,
    );
    let length = displacement.squared().sqrt();
    let (leeway, limit) =
        (load(simd, &walkers.leeway, first) - length, load(simd, &walkers.speed, first) + SPEED_MARGIN as f32);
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
        lanes |= (Xy::<S> { x, y }.squared().simd_gt((SLACK / UNIT) * (SLACK / UNIT)).to_bitmask() as u16) << first;
    }
    lanes
}
