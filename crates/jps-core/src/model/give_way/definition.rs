//! Model 11 for one person, in plain arithmetic.

use jps_geometry::{Point, Vector};

use super::rules::*;
use crate::crowd::{Body, Walker, unit};
use crate::model::operational::{Motion, Situation};
use crate::project::Outline;

fn wide(value: f32) -> f64 {
    value.into()
}

/// 0 up to `from`, 1 from `to` on, and linear between.
fn ramp(value: f64, from: f32, to: f32) -> f64 {
    ((value - wide(from)) / wide(to - from)).clamp(0.0, 1.0)
}

fn left_of(direction: Vector) -> Vector {
    Vector::new(-direction.y, direction.x)
}

/// Somebody in sight.
struct Other<'a> {
    body: &'a Body,
    distance: f64,
    /// What is left of a person's sight beyond them.
    sight_left: f64,
    /// The distances of the centres at which the two bodies touch, one behind the other and side by side.
    depth: f64,
    width: f64,
    /// 0 if they go the same way or stand, and 1 if they come head-on.
    opposition: f64,
    walks: bool,
}

impl<'a> Other<'a> {
    fn new(model: &GiveWay, walker: &Walker, me: &Body, body: &'a Body) -> Self {
        let [depth, width] = [0, 1].map(|axis| me.axes[axis] + body.axes[axis]);
        let distance = body.offset.norm().max(1e-6);
        let sight = depth + wide(model.range.max(walker.speed * walker.time_gap + SIGHT_MARGIN));
        let cosine = unit(walker.direction()).dot(&body.wanted);
        let apart = if me.target == body.target { ramp(cosine, FACE_TO_FACE, -1.0) } else { 1.0 };
        let walks = body.wanted != Vector::zeros();
        let opposition = if walks { apart * (1.0 - cosine) / 2.0 } else { 0.0 };
        Self { body, distance, sight_left: sight - distance, depth, width, opposition, walks }
    }
}

/// What the people around ask of somebody.
#[derive(Default)]
struct Wishes {
    /// To turn left, as the tangent of the angle.
    aside: f64,
    /// To step left, from −1 to 1.
    give_way: f64,
    /// To turn their shoulders, from 0 to 1.
    passing: f64,
    crowding: f64,
}

fn wishes(model: &GiveWay, walker: &Walker, me: &Body, others: &[Other<'_>]) -> Wishes {
    let wanted = unit(walker.direction());
    let mut wishes = Wishes::default();
    for other in others {
        let Body { offset, velocity, axes, .. } = other.body;
        let (x, y) = (wanted.dot(offset), wanted.perp(offset));
        let theirs = &other.body.wanted;
        let head_on = (2.0 * other.opposition - 1.0).max(0.0);
        let shoulders = wide(walker.bmax) + axes[1];

        // Only their walk counts. If their sidestep did, two who meet would swing from side to side together.
        let advance = theirs * theirs.dot(velocity).max(0.0);
        let soon_x = x + wanted.dot(&(advance - me.velocity)) * wide(FORESIGHT);
        let soon_y = y + wanted.perp(&advance) * wide(FORESIGHT);
        let nearness = ramp(soon_x - other.depth, SIDESTEP_RANGE, 0.0).powi(2);
        let in_line = (1.0 - soon_y.abs() / (shoulders * wide(SIDESTEP_WIDTH))).max(0.0);
        let side = ((soon_y + head_on * wide(KEEP_RIGHT) + wide(TIE_BREAK)) / wide(UNDECIDED)).clamp(-1.0, 1.0);
        let lead = x.min((x + offset.dot(theirs) + other.opposition * wide(PRECEDENCE_MARGIN)) / 2.0);
        let away = -side * in_line * nearness * ramp(lead, 0.0, ABREAST_FADE) * ramp(other.sight_left, 0.0, SIGHT_FADE);
        let (hindrance, yielding, meets) = if other.walks {
            (other.opposition, head_on, ramp(other.opposition, ONCOMING[0], ONCOMING[1]))
        } else {
            (STANDING.into(), STANDING.into(), 1.0)
        };
        wishes.aside += away * (wide(model.sidestep) + wide(SIDESTEP_ONCOMING) * hindrance);
        wishes.give_way += away * yielding;

        let brushes = ramp(shoulders + 2.0 * wide(SHOULDER_ROOM) - y.abs(), 0.0, PASSING_FADE);
        let is_near = ramp(other.distance, PASSING[0], PASSING[0] - PASSING_FADE)
            * ramp(-x, PASSING[1], PASSING[1] - PASSING_FADE);
        wishes.passing = wishes.passing.max(meets * brushes * is_near);

        let same_stream = wide(SAME_STREAM_WEIGHT) * (1.0 + wide(FORWARD_WEIGHT) * x / other.distance);
        let weight = ramp(other.opposition, OTHER_STREAM[0], OTHER_STREAM[1]).max(same_stream);
        wishes.crowding += weight * ramp(other.distance, CROWDING_RANGE, 0.0);
    }
    wishes
}

/// The room that the walls leave to the left and to the right.
struct Room {
    /// To their nearest points.
    nearest: [f64; 2],
    /// To their lines, square to the desired direction.
    abeam: [f64; 2],
}

fn room(wanted: Vector, walls: &[Vector]) -> Room {
    let mut room = Room { nearest: [FAR.into(); 2], abeam: [FAR.into(); 2] };
    for offset in walls {
        let y = wanted.perp(offset);
        let side = usize::from(y <= 0.0);
        room.nearest[side] = room.nearest[side].min(offset.norm());
        room.abeam[side] = room.abeam[side].min(offset.norm_squared() / y.abs().max(1e-6));
    }
    room
}

/// What somebody keeps to a leader here and now.
#[derive(Clone, Copy)]
struct Gaps {
    /// In seconds.
    time: f64,
    /// In metres, on top of the standing gap.
    crowding: f64,
}

/// The greatest speed along `heading` behind somebody whom one has to follow.
fn following(model: &GiveWay, walker: &Walker, heading: Vector, leader: &Other<'_>, gaps: Gaps) -> f64 {
    let Body { offset, velocity, .. } = leader.body;
    let beside = heading.perp(offset).abs() / leader.width;
    let lead = velocity.dot(&heading).max(0.0);
    let extra_gap = gaps.crowding * ramp(leader.opposition, SAME_WAY, 0.0);
    let gap = heading.dot(offset) - leader.depth - wide(model.standing_gap + walker.step_gap) - extra_gap;
    let zipper = lead * wide(model.zipper) * (beside - wide(ZIPPER_FROM)).max(0.0);
    let speed = gap / gaps.time + zipper + past(beside);
    speed + wide(model.trust) * (lead - speed).max(0.0)
}

/// What somebody allows on top, in m/s, as they are hardly in the way any more. At 1 `beside`, shoulders just brush.
fn past(beside: f64) -> f64 {
    ((beside - wide(PASSING_FROM)) / wide(1.0 - PASSING_FROM)).max(0.0).powi(2)
}

fn allowed_speed(model: &GiveWay, walker: &Walker, heading: Vector, other: &Other<'_>, gaps: Gaps) -> f64 {
    let Body { offset, wanted, .. } = other.body;
    let x = heading.dot(offset);
    let creep = wide(model.creep);
    if x <= 0.0 {
        f64::INFINITY
    } else if offset.dot(&(unit(walker.direction()) + wanted)) > 0.0 {
        following(model, walker, heading, other, gaps).max(creep * ramp(other.opposition, 0.0, ONCOMING[0]))
    } else {
        creep + (x - other.depth).max(0.0) / wide(FIRST_GAP) + past(heading.perp(offset).abs() / other.width)
    }
}

pub(super) fn speed_behind(model: &GiveWay, walker: &Walker, leader: &Body) -> f64 {
    let me = Body::new(walker, Outline::Turning, Vector::zeros());
    if me.heading.dot(&leader.offset) <= 0.0 {
        return f64::INFINITY;
    }
    let gaps = Gaps { time: walker.time_gap.into(), crowding: 0.0 };
    following(model, walker, me.heading, &Other::new(model, walker, &me, leader), gaps).max(CRAWL.into())
}

pub(super) fn step(model: &GiveWay, situation: &Situation<'_>) -> Motion {
    let Situation { walker, body: me, step, .. } = situation;
    let wanted = unit(walker.direction());
    let others = situation.others.iter().map(|body| Other::new(model, walker, me, body));
    let others: Vec<Other<'_>> = others.filter(|other| other.sight_left > 0.0).collect();
    let walls: Vec<Vector> = situation.walls.iter().map(|wall| wall.nearest(Point::origin()).coords).collect();
    let wishes = wishes(model, walker, me, &others);
    let room = room(wanted, &walls);
    let share = (step / wide(walker.tau)).min(1.0);

    let (a, b) = (wide(walker.amin), wide(walker.bmax));
    let fitting = (room.nearest[0].midpoint(room.nearest[1]) - wide(SHOULDER_ROOM)).max(0.0);
    let squeezed = ((b * b - fitting * fitting) / (b * b - a * a).max(1e-6)).clamp(0.0, 1.0);
    let turn = if b > a && walker.speed > 0.0 { squeezed.max(wishes.passing) } else { 0.0 };
    let sideways = wide(walker.sideways) + (turn - wide(walker.sideways)) * share;

    let most = wide(MAX_SIDESTEP);
    let free = |abeam: f64| ((abeam - me.axes[1] - wide(model.wall_distance)) / wide(WALL_RANGE)).min(1.0) * most;
    let (left, right) = (free(room.abeam[0]), -free(room.abeam[1]));
    let aside = if right <= left { wishes.aside.clamp(right, left) } else { left.midpoint(right) };
    let chosen = unit(wanted + left_of(wanted) * aside);
    let turning = if me.heading.dot(&wanted) < 0.0 { 1.0 } else { share };
    let heading = situation.turned_to(me.heading + (chosen - me.heading) * turning);

    let by_wall = ramp(room.nearest[0].min(room.nearest[1]) - me.axes[1], BY_WALL, 0.0);
    let gaps = Gaps {
        time: wide(walker.time_gap) * (1.0 + wide(WALL_TIME_GAP) * by_wall),
        crowding: (wide(model.crowding_gap) * (wishes.crowding - wide(UNCROWDED))).clamp(0.0, MAX_CROWDING_GAP.into()),
    };
    let mut speed = wide(walker.speed) * (1.0 - wide(SIDEWAYS_LOSS) * squeezed.min(sideways).sqrt());
    let mut push = Vector::zeros();
    for other in &others {
        speed = speed.min(allowed_speed(model, walker, heading, other, gaps));
        let offset = other.body.offset;
        let kept_depth = other.depth + wide(model.standing_gap);
        let kept_width = other.width + wide(ELBOW_ROOM) * ramp(other.opposition, 0.0, ONCOMING[0]);
        // Under 1, they are too close.
        let apart = (heading.dot(&offset) / kept_depth).hypot(heading.perp(&offset) / kept_width).max(1e-3);
        push -= offset * (1.0 / apart - 1.0).max(0.0);
    }
    let give_way = left_of(wanted) * wishes.give_way.clamp(-1.0, 1.0) * wide(model.give_way);
    let unwalled = heading * speed + give_way + push * wide(STIFFNESS);

    let unwalled = unwalled.cap_magnitude(walker.speed.into());
    let held_back = |offset: &Vector| {
        let distance = offset.norm().max(1e-6);
        let gap = distance - me.axes[1];
        let excess = unwalled.dot(offset) / distance - gap / wide(WALL_TIME);
        if gap < wide(WALL_RANGE) { offset / distance * excess.max(0.0) } else { Vector::zeros() }
    };
    let velocity = (unwalled - walls.iter().map(held_back).sum::<Vector>()).cap_magnitude(walker.speed.into());
    Motion { velocity, displacement: velocity * *step, heading, sideways: Some(sideways) }
}
