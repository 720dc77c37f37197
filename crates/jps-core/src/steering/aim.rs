//! From somebody's target to the line or point that they aim at.

use jps_geometry::{Point, Segment, Vector};
use rayon::prelude::*;

use super::bend::{self, Bend};
use super::corner::{self, Detour};
use super::{lane, speed};
use crate::crowd::{Crowd, Location, ON_LINE, Person, Slot, Target, Walker, lanes, to_f32, unit};
use crate::movement::{CLEARANCE, Notice, point_on};
use crate::project::{ExitStrategy, Role};
use crate::scene::{Course, Scene};
use crate::simd::LANES;

/// Within this distance of a target line, in metres, people keep their direction. That carries them across.
const LINE_WIDTH: f64 = 0.005;
/// Unless the cosine between their direction and the line's normal is under this.
const MIN_CROSSING_COSINE: f64 = 0.1;
/// An Hline counts as reached within this distance, in metres.
const HLINE_REACH: f64 = 0.05;
/// How far people walk between two looks at what is in their way, in metres: where something can be, round a corner,
/// and anywhere.
const SIGHT_LEEWAY: f64 = 0.4;
const CORNER_LEEWAY: f64 = 0.2;
const MAX_LEEWAY: f64 = 3.0;
/// How far people aim from the ends of a line, in metres: as a rule, and beyond their body's half width.
const POST_MARGIN: f64 = 0.2;
const BODY_MARGIN: f64 = 0.1;

/// Sets the walker's aim, desired speed and leeway. `has_company` tells whether they are in a crowd.
pub(crate) fn steer(
    scene: &Scene,
    walker: &mut Walker,
    person: &mut Person,
    has_company: &dyn Fn() -> bool,
) -> Option<Notice> {
    let subroom = &scene.building()[person.subroom];
    let position = walker.position();
    let smoke = speed::smoke_at(scene, Location { subroom: person.subroom, point: position });
    let line = target_line(scene, person);
    walker.set_target_number(target_number(scene, person));
    let course = scene.course(person);
    let farthest = if course.is_none() { MAX_LEEWAY } else { SIGHT_LEEWAY };
    let mut leeway = (subroom.clearance(position, farthest) - CLEARANCE)
        .min(scene.periodic().distance_to_seam(position))
        .min(speed::update(scene, walker, person, line.as_ref(), smoke));
    let Some(line) = line else {
        walker.leeway = leeway as f32;
        return None;
    };
    let (has_arrived, to_arrival) = arrival(scene, person.target, &line, position);
    leeway = leeway.min(to_arrival);
    let mut notice = has_arrived.then_some(Notice::Reached);

    let strategy = scene.walking().strategy;
    // A wheelchair or a bed cannot turn sideways at a door post.
    let is_rigid = strategy != ExitStrategy::Middle && scene.group(person).mobility.size.is_some();
    let mut aim = strategy_line(if is_rigid { ExitStrategy::NearestForBody } else { strategy }, &line, walker);
    let mut in_bend = None;
    if Bend::can_matter(scene) {
        let landing = Bend::of_landing(scene, person);
        // Somebody who has just come through a door does not know yet whether they are in a crowd.
        if landing.is_some() {
            leeway = leeway.min(bend::LEEWAY);
        }
        if has_company() {
            let bend =
                landing.or_else(|| Bend::of_corridor(scene, person, course.as_ref(), position, walker.direction()));
            let bend = bend.or_else(|| Bend::of_queue(scene, person, position));
            in_bend = bend.and_then(|bend| bend.aim(subroom, position));
        }
    }
    let lane = if in_bend.is_none() { lane::aim(scene, person, position, course.as_ref()) } else { None };
    if let Some(lane) = &lane {
        aim = lane.line;
        leeway = leeway.min(lane.leeway);
    }
    if let Some(point) = in_bend {
        aim = Segment::new(point, point);
        leeway = leeway.min(bend::LEEWAY);
    } else if let Some(course) = course.filter(|_| !lane.is_some_and(|lane| lane.is_direct)) {
        let inward = if matches!(person.target, Target::Door(_)) { line.left() } else { Vector::zeros() };
        let wanted = point_on(&aim, position, strategy) + inward * Course::INSET;
        let (detour, margin) = match scene.funnel(person) {
            Some(funnel) => corner::funnel_detour(funnel, &course, position, wanted),
            None => (corner::detour(&course, position, wanted, &mut person.turn, has_company), f64::INFINITY),
        };
        leeway = leeway.min(margin);
        match detour {
            Detour::None => {}
            Detour::Via(point) => {
                aim = Segment::new(point, point);
                leeway = leeway.min(CORNER_LEEWAY);
            }
            Detour::NoWay => notice = notice.or(Some(Notice::Lost)),
        }
    }
    if let Some(point) = round_post(scene, person, &line, position) {
        aim = Segment::new(point, point);
        leeway = leeway.min(0.0);
    }
    set_aim(walker, &aim);
    keep_direction_on_line(scene, walker, person, &line);
    walker.leeway = leeway as f32;
    notice
}

/// Where two doors in one line share a post, as on a half landing, the straight way from one to the other grazes it.
/// This is a point for somebody who is caught there.
fn round_post(scene: &Scene, person: &Person, line: &Segment, position: Point) -> Option<Point> {
    const CAUGHT_WITHIN: f64 = 0.08;
    const CAUGHT_BELOW: f32 = 0.1;
    if person.track.speed >= CAUGHT_BELOW || !matches!(person.target, Target::Door(_)) || !Bend::can_matter(scene) {
        return None;
    }
    let post = [line.start, line.end].into_iter().find(|post| (post - position).norm() < CAUGHT_WITHIN)?;
    Some(post + line.left() * POST_MARGIN).filter(|_| !(0.0..=1.0).contains(&line.project(position)))
}

/// Steers somebody between two steps, when the neighbour lists cannot tell whether they are in a crowd.
pub(crate) fn steer_slot(scene: &Scene, crowd: &mut Crowd, slot: Slot) -> Option<Notice> {
    let mut walker = crowd.walker(slot);
    let notice = steer(scene, &mut walker, crowd.person_mut(slot), &|| false);
    crowd.set_walker(slot, &walker);
    notice
}

/// Sets everybody's desired speed anew, since the smoke changes wherever they are.
pub(crate) fn renew_speeds(scene: &Scene, crowd: &mut Crowd) {
    crowd.par_blocks().for_each(|block| {
        // In a loop of their own, these wait for memory together.
        let mut smoke = [None; LANES];
        for lane in lanes(block.present) {
            smoke[lane] = speed::smoke_at(scene, block.location(lane));
        }
        for lane in lanes(block.present) {
            let mut walker = block.walkers.get(lane);
            let person = &block.people[lane];
            speed::update(scene, &mut walker, person, target_line(scene, person).as_ref(), smoke[lane]);
            block.walkers.speed[lane] = walker.speed;
        }
    });
}

/// The line or point that somebody is going to. A door has their subroom to its left.
#[inline]
fn target_line(scene: &Scene, person: &Person) -> Option<Segment> {
    let point = |point: Point| Some(Segment::new(point, point));
    match person.target {
        Target::Nowhere => None,
        Target::Door(door) => Some(scene.building()[door].line_from(person.subroom)),
        Target::Hline(hline, _) => Some(scene.project.hlines[hline as usize].line),
        Target::Goal(goal) => point(scene.project.goal(goal).centre),
        Target::Spot([x, y], _) => {
            point(scene.building()[person.subroom].bounds().min + Vector::new(x.into(), y.into()))
        }
    }
}

/// A number that differs for each goal, each Hline and each side of a door.
fn target_number(scene: &Scene, person: &Person) -> u32 {
    const KINDS: u32 = 4;
    match person.target {
        Target::Nowhere | Target::Spot(..) => 0,
        Target::Door(door) => KINDS * (door.0 + 1) + u32::from(scene.building()[door].inside == person.subroom),
        Target::Hline(hline, _) => KINDS * hline + 2,
        Target::Goal(goal) => KINDS * goal.get() as u32 + 3,
    }
}

/// Whether somebody is at their Hline or in their goal, and how far they can walk before that can change.
fn arrival(scene: &Scene, target: Target, line: &Segment, position: Point) -> (bool, f64) {
    match target {
        Target::Hline(..) => {
            let distance = line.distance(position);
            (distance <= HLINE_REACH, distance - HLINE_REACH)
        }
        Target::Goal(goal) => {
            let goal = scene.project.goal(goal);
            match goal.role {
                Role::Destination | Role::Exit => {
                    let distances = goal.polygon.sides().map(|side| side.distance(position));
                    (goal.polygon.contains(position), distances.fold(f64::INFINITY, f64::min))
                }
                Role::Waypoint(reach) => {
                    let beyond = (goal.centre - position).norm() - reach;
                    (beyond <= 0.0, beyond.abs())
                }
                Role::Area | Role::Place | Role::Bearing => (false, f64::INFINITY),
            }
        }
        Target::Door(_) | Target::Spot(..) | Target::Nowhere => (false, f64::INFINITY),
    }
}

/// How far somebody still has to walk to their target.
pub(crate) fn remaining(scene: &Scene, person: &Person, position: Point) -> f64 {
    if let Some(turn) = person.turn
        && let Some(course) = scene.course(person)
        && let Some(length) = corner::remaining(&course, turn, position)
    {
        return length;
    }
    target_line(scene, person).map_or(0.0, |line| line.distance(position))
}

/// The part of a target line from which the exit-crossing strategy takes its point.
fn strategy_line(strategy: ExitStrategy, line: &Segment, walker: &Walker) -> Segment {
    line.shortened(match strategy {
        ExitStrategy::Middle => f64::INFINITY,
        ExitStrategy::NearestForBody => f64::from(walker.bmin) + BODY_MARGIN,
        ExitStrategy::FootOrMiddle | ExitStrategy::Nearest => POST_MARGIN,
    })
}

fn set_aim(walker: &mut Walker, line: &Segment) {
    let length = line.length();
    let share = line.project(walker.position()).clamp(0.0, 1.0);
    (walker.aim_x, walker.aim_y) = to_f32(line.at(share) - walker.position());
    (walker.along_x, walker.along_y) = to_f32(if length > 0.0 { line.vector() / length } else { Vector::zeros() });
    (walker.aim_from, walker.aim_to) = ((-share * length) as f32, ((1.0 - share) * length) as f32);
}

fn keep_direction_on_line(scene: &Scene, walker: &mut Walker, person: &Person, line: &Segment) {
    let is_on = |line: &Segment| line.distance(walker.position()) <= LINE_WIDTH && !scene.periodic().is_seam(line);
    let onward = if matches!(person.target, Target::Door(_)) && is_on(line) {
        Some(-line.left())
    } else {
        let passed = person.last_passage.filter(|passage| passage.was_meant);
        let behind = passed.map(|passage| scene.building()[passage.door].line_from(person.subroom));
        behind.filter(is_on).map(|line| line.left())
    };
    walker.set_flag(ON_LINE, onward.is_some());
    // Somebody who meets the line at a flat angle, or starts on it, would never get across.
    if let Some(onward) = onward.filter(|onward| walker.direction().dot(onward) < MIN_CROSSING_COSINE) {
        (walker.ex, walker.ey) = to_f32(onward);
    }
}

/// Turns a newcomer to their target: to its middle in the force models, and to its nearest point in the others.
pub(crate) fn face_target(scene: &Scene, walker: &mut Walker, person: &Person) {
    /// Sight stops short of the target by this share, since a door's own line would block it.
    const SHORT: f64 = 1e-4;
    let Some(line) = target_line(scene, person) else { return };
    let position = walker.position();
    let point = if scene.walking().model.kind.has_inertia { line.middle() } else { line.nearest(position) };
    let sight = Segment::new(position, point + (position - point) * SHORT);
    let is_direct = person.turn.is_none() && scene.building()[person.subroom].is_clear(&sight);
    let direction = if is_direct { unit(point - position) } else { unit(walker.aim()) };
    if direction != Vector::zeros() && !walker.has(ON_LINE) {
        (walker.ex, walker.ey) = to_f32(direction);
        (walker.hx, walker.hy) = to_f32(direction);
    }
    walker.lag = 1.0;
}
