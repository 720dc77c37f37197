//! Model 11 for as many people as fit in a vector. [`super::definition`] says what each term means.

use fearless_simd::prelude::*;

use super::rules::*;
use crate::crowd::{Motions, Pack};
use crate::neighbours::{Row, Surroundings, Wall};
use crate::simd::{Floats, Xy, only, splat};

#[inline(always)]
fn ramp<S: Simd>(value: Floats<S>, from: f32, to: f32) -> Floats<S> {
    ((value - from) * (to - from).recip()).max(0.0).min(1.0)
}

#[inline(always)]
fn left_of<S: Simd>(direction: Xy<S>) -> Xy<S> {
    Xy { x: -direction.y, y: direction.x }
}

#[inline(always)]
fn capped<S: Simd>(vector: Xy<S>, length: Floats<S>) -> Xy<S> {
    vector.times((length / vector.squared().max(1e-12).sqrt()).min(1.0))
}

struct Wishes<S: Simd> {
    aside: Floats<S>,
    give_way: Floats<S>,
    passing: Floats<S>,
    crowding: Floats<S>,
}

/// Leaves each neighbour's opposition in their term, or −1 where they do not act.
#[inline(always)]
fn wishes<S: Simd>(model: &GiveWay, me: &Pack<S>, wanted: Xy<S>, rows: &mut [Row<S>]) -> Wishes<S> {
    let simd = me.simd;
    let zero = splat(simd, 0.0);
    let one = splat(simd, 1.0);
    let sight = me.stance.half_depth + (me.speed * me.time_gap + SIGHT_MARGIN).max(model.range);
    let own_advance = wanted.dot(me.velocity) * FORESIGHT + me.stance.half_depth;
    let mut wishes = Wishes::<S> { aside: zero, give_way: zero, passing: zero, crowding: zero };
    for row in rows {
        let Row { offset, velocity, stance: them, acts, .. } = *row;
        let stands = them.wanted.x.simd_eq(0.0) & them.wanted.y.simd_eq(0.0);
        let advance = them.wanted.dot(velocity).max(0.0) * FORESIGHT;
        let distance = acts.select(offset.squared().sqrt(), splat(simd, FAR));
        let sight_left = sight + them.half_depth - distance;
        let cosine = wanted.dot(them.wanted);
        let apart = me.stance.target.simd_eq(them.target).select(ramp::<S>(cosine, FACE_TO_FACE, -1.0), one);
        let opposition = stands.select(zero, apart * (one - cosine) * 0.5);
        row.term = sight_left.simd_gt(0.0).select(opposition, -one);

        let (x, y) = (wanted.dot(offset), wanted.cross(offset));
        let head_on = (opposition * 2.0 - 1.0).max(0.0);
        let shoulders = me.bmax + them.half_width;
        let soon_gap = x + cosine * advance - own_advance - them.half_depth;
        let soon_y = y + wanted.cross(them.wanted) * advance;
        let nearness = ramp::<S>(soon_gap, SIDESTEP_RANGE, 0.0);
        let in_line = (one - soon_y.abs() / (shoulders * SIDESTEP_WIDTH)).max(0.0);
        let side = ((soon_y + head_on * KEEP_RIGHT + TIE_BREAK) * UNDECIDED.recip()).max(-1.0).min(1.0);
        let lead = x.min((x + offset.dot(them.wanted) + opposition * PRECEDENCE_MARGIN) * 0.5);
        let seen = ramp::<S>(lead, 0.0, ABREAST_FADE) * ramp::<S>(sight_left, 0.0, SIGHT_FADE);
        let towards = (side * in_line) * (nearness * nearness) * seen;
        let sidestep =
            stands.select(splat(simd, model.sidestep + SIDESTEP_ONCOMING * STANDING), splat(simd, model.sidestep));
        wishes.aside -= towards * (opposition * SIDESTEP_ONCOMING + sidestep);

        let mut weight = (x / distance.max(1e-6) * FORWARD_WEIGHT + 1.0) * SAME_STREAM_WEIGHT;
        // Most people go the same way, and for them the rest is zero.
        if (acts & (stands | opposition.simd_gt(OTHER_STREAM[0]))).any_true() {
            let standing = only::<S>(stands, one);
            wishes.give_way -= towards * (head_on + standing * STANDING);
            let brushes = ramp::<S>(shoulders + 2.0 * SHOULDER_ROOM - y.abs(), 0.0, PASSING_FADE);
            let is_near = ramp::<S>(distance, PASSING[0], PASSING[0] - PASSING_FADE)
                * ramp::<S>(-x, PASSING[1], PASSING[1] - PASSING_FADE);
            wishes.passing =
                wishes.passing.max((ramp::<S>(opposition, ONCOMING[0], ONCOMING[1]) + standing) * brushes * is_near);
            weight = weight.max(ramp::<S>(opposition, OTHER_STREAM[0], OTHER_STREAM[1]));
        }
        wishes.crowding += weight * ramp::<S>(distance, CROWDING_RANGE, 0.0);
    }
    wishes
}

/// The vector to a wall's nearest point, and its length, which is [`FAR`] where the wall does not act.
#[inline(always)]
fn to_wall<S: Simd>(me: &Pack<S>, wall: &Wall) -> (Xy<S>, Floats<S>) {
    let offset = wall.nearest(me).0;
    (offset, wall.acts_on(me).select(offset.squared().max(1e-12).sqrt(), splat(me.simd, FAR)))
}

struct Room<S: Simd> {
    nearest: [Floats<S>; 2],
    abeam: [Floats<S>; 2],
}

#[inline(always)]
fn room<S: Simd>(me: &Pack<S>, wanted: Xy<S>, walls: &[Wall]) -> Room<S> {
    let far = splat(me.simd, FAR);
    let mut room = Room::<S> { nearest: [far; 2], abeam: [far; 2] };
    for wall in walls {
        let (offset, distance) = to_wall(me, wall);
        let y = wanted.cross(offset);
        let abeam = distance * distance / y.abs().max(1e-6);
        for (side, is_there) in [y.simd_gt(0.0), y.simd_le(0.0)].into_iter().enumerate() {
            room.nearest[side] = room.nearest[side].min(is_there.select(distance, far));
            room.abeam[side] = room.abeam[side].min(is_there.select(abeam, far));
        }
    }
    room
}

/// The least speed that anybody allows, and the sum of the pushes.
#[inline(always)]
fn contacts<S: Simd>(
    model: &GiveWay,
    me: &Pack<S>,
    [wanted, heading]: [Xy<S>; 2],
    [time_gap, crowding]: [Floats<S>; 2],
    rows: &[Row<S>],
) -> (Floats<S>, Xy<S>) {
    let simd = me.simd;
    let far = splat(simd, FAR);
    let per_time_gap = time_gap.recip();
    let standing_gap = me.step_gap + model.standing_gap;
    let crowding_gap = ((crowding - UNCROWDED) * model.crowding_gap).max(0.0).min(MAX_CROWDING_GAP);
    let mut speed = far;
    let mut push = me.zero();
    for &Row { offset, velocity, stance: them, term: opposition, .. } in rows {
        let acts = opposition.simd_ge(0.0);
        let x = heading.dot(offset);
        let depth = me.stance.half_depth + them.half_depth;
        let width = me.stance.half_width + them.half_width;
        let y = heading.cross(offset).abs();
        let beside = y / width;
        let past = ((beside - PASSING_FROM) * (1.0 - PASSING_FROM).recip()).max(0.0);
        let past = past * past;

        let lead = velocity.dot(heading).max(0.0);
        let gap = x - depth - standing_gap - crowding_gap * ramp::<S>(opposition, SAME_WAY, 0.0);
        let plain = gap * per_time_gap + lead * model.zipper * (beside - ZIPPER_FROM).max(0.0) + past;
        let following = plain + (lead - plain).max(0.0) * model.trust;
        let following = following.max(ramp::<S>(opposition, 0.0, ONCOMING[0]) * model.creep);
        let first = (x - depth).max(0.0) * FIRST_GAP.recip() + past + model.creep;
        let leads = offset.dot(wanted.plus(them.wanted)).simd_gt(0.0);
        speed = speed.min((acts & x.simd_gt(0.0)).select(leads.select(following, first), far));

        let (kept_depth, kept_width) = (depth + model.standing_gap, width + opposition.min(0.5) * (2.0 * ELBOW_ROOM));
        let may_touch = acts & y.simd_lt(kept_width) & x.abs().simd_lt(kept_depth);
        if may_touch.any_true() {
            let (along, across) = (x / kept_depth, y / kept_width);
            let apart = (along * along + across * across).max(1e-6).sqrt();
            push = push.minus(offset.times(only::<S>(may_touch, (apart.recip() - 1.0).max(0.0))));
        }
    }
    (speed, push)
}

#[inline(always)]
pub(super) fn step<S: Simd>(model: &GiveWay, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S> {
    let simd = me.simd;
    let one = splat(simd, 1.0);
    let wanted = me.direction.unit();
    let walls = around.walls;
    let rows = around.rows(me);
    let wishes = wishes(model, me, wanted, rows);
    let room = room(me, wanted, walls);
    let share = (me.step / me.tau).min(1.0);

    let fitting = ((room.nearest[0] + room.nearest[1]) * 0.5 - SHOULDER_ROOM).max(0.0);
    let broadest = me.bmax * me.bmax;
    let squeezed = ((broadest - fitting * fitting) / (broadest - me.amin * me.amin).max(1e-6)).max(0.0).min(1.0);
    let turn = only::<S>(me.bmax.simd_gt(me.amin) & me.speed.simd_gt(0.0), squeezed.max(wishes.passing));
    let sideways = me.sideways + (turn - me.sideways) * share;
    let sideways = only::<S>(sideways.simd_gt(1e-9), sideways);

    let kept = me.stance.half_width + model.wall_distance;
    let left = ((room.abeam[0] - kept) * WALL_RANGE.recip()).min(1.0) * MAX_SIDESTEP;
    let right = ((room.abeam[1] - kept) * WALL_RANGE.recip()).min(1.0) * -MAX_SIDESTEP;
    let aside = right.simd_le(left).select(wishes.aside.max(right).min(left), (left + right) * 0.5);
    let chosen = wanted.plus(left_of(wanted).times(aside)).unit();
    let turning = me.heading.dot(wanted).simd_lt(0.0).select(one, share);
    let heading = me.turned_to(me.heading.plus(chosen.minus(me.heading).times(turning)), me.everybody()).flushed();

    let by_wall = ramp::<S>(room.nearest[0].min(room.nearest[1]) - me.stance.half_width, BY_WALL, 0.0);
    let time_gap = me.time_gap * (by_wall * WALL_TIME_GAP + 1.0);
    let (allowed, push) = contacts(model, me, [wanted, heading], [time_gap, wishes.crowding], rows);
    let speed = allowed.min(me.speed * (one - squeezed.min(sideways).sqrt() * SIDEWAYS_LOSS));
    let give_way = left_of(wanted).times(wishes.give_way.max(-1.0).min(1.0) * model.give_way);
    let unwalled = capped(heading.times(speed).plus(give_way).plus(push.times(splat(simd, STIFFNESS))), me.speed);

    let mut held_back = me.zero();
    for wall in walls {
        let (offset, distance) = to_wall(me, wall);
        let gap = distance - me.stance.half_width;
        let excess = (unwalled.dot(offset) / distance - gap * WALL_TIME.recip()).max(0.0);
        held_back = held_back.plus(offset.times(only::<S>(gap.simd_lt(WALL_RANGE), excess / distance)));
    }
    let velocity = capped(unwalled.minus(held_back), me.speed);
    Motions { velocity, displacement: velocity.times(me.step), heading, sideways: Some(sideways) }
}
