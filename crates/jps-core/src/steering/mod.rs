//! The stage Steer: which point to walk towards, how fast, and how far before that must be decided again.

mod corner;
mod slope;

use jps_geometry::{Point, Segment, Subroom, Vector};

pub(crate) use corner::Turn;

use crate::crowd::{ON_LINE, Person, Target, Walker, narrow};
use crate::model::unit;
use crate::movement::{CLEARANCE, Notice};
use crate::project::ExitStrategy;
use crate::routing::Course;
use crate::scene::Scene;

/// Within this distance of a target line, in metres, people keep their direction. That carries them across.
const LINE_WIDTH: f64 = 0.005;
/// An Hline counts as reached within this distance.
const HLINE_REACH: f64 = 0.05;
/// How far people walk between two looks at what is in their way, where something can be.
const SIGHT_LEEWAY: f64 = 0.4;
const CORNER_LEEWAY: f64 = 0.2;
const MAX_LEEWAY: f64 = 3.0;
/// People stand still when they are this near to the spot where they wait.
const SPOT_RADIUS: f64 = 0.25;

/// Sets the walker's aim, desired speed and leeway. `has_company` tells whether they are in a crowd.
pub(crate) fn steer(
    scene: &Scene,
    walker: &mut Walker,
    person: &mut Person,
    has_company: impl Fn() -> bool,
) -> Option<Notice> {
    let (subroom, position) = (&scene.building()[person.subroom], walker.position());
    let mut leeway =
        subroom.clearance(position, if subroom.is_convex() { MAX_LEEWAY } else { SIGHT_LEEWAY }) - CLEARANCE;
    if let Some((from, to)) = scene.walking().periodic {
        leeway = leeway.min((position.x - from).abs()).min((position.x - to).abs());
    }
    let Some(line) = target_line(scene, person) else {
        (walker.speed, walker.leeway) = (0.0, leeway as f32);
        return None;
    };
    leeway = leeway.min(slope::set_speed(scene, walker, person, line.middle()));
    let mut notice = None;
    match person.target {
        Target::Hline(..) => leeway = leeway.min(line.distance(position) - HLINE_REACH),
        Target::Goal(goal) => {
            let polygon = &scene.project.goals[usize::from(goal.0)].polygon;
            notice = polygon.contains(position).then_some(Notice::Reached);
            leeway = polygon.sides().fold(leeway, |leeway, side| leeway.min(side.distance(position)));
        }
        Target::Spot(..) => {
            let distance = line.distance(position) - SPOT_RADIUS;
            walker.speed = if distance > 0.0 { walker.speed.min(distance as f32 + 0.2) } else { 0.0 };
            leeway = leeway.min(0.1);
        }
        Target::Door(_) | Target::Nowhere => {}
    }
    if matches!(person.target, Target::Hline(..)) && line.distance(position) <= HLINE_REACH {
        notice = Some(Notice::Reached);
    }
    let mut aim = strategy_line(scene.walking().strategy, &line, walker);
    if let Some(course) = scene.map.course(scene, person.subroom, person.target).filter(|_| !subroom.is_convex()) {
        let wanted = point_on(&aim, position, scene.walking().strategy) + inward(&line, person.target) * Course::INSET;
        match corner::detour(&course, position, wanted, &mut person.turn, has_company) {
            corner::Detour::None => {}
            corner::Detour::Via(point) => (aim, leeway) = (Segment::new(point, point), leeway.min(CORNER_LEEWAY)),
            corner::Detour::NoWay => notice = notice.or(Some(Notice::Lost)),
        }
    }
    set_aim(walker, &aim);
    keep_direction_on_line(scene, walker, person, subroom, &line);
    walker.leeway = leeway as f32;
    notice
}

/// The line or point that somebody is going to. A door has their subroom to its left.
pub(crate) fn target_line(scene: &Scene, person: &Person) -> Option<Segment> {
    let point = |point: Point| Some(Segment::new(point, point));
    match person.target {
        Target::Nowhere => None,
        Target::Door(door) => Some(scene.building()[door].line_from(person.subroom)),
        Target::Hline(hline, _) => Some(scene.project.hlines[hline as usize].line),
        Target::Goal(goal) => point(scene.project.goals[usize::from(goal.0)].centre),
        Target::Spot([x, y], _) => {
            point(scene.building()[person.subroom].bounds().min + Vector::new(x.into(), y.into()))
        }
    }
}

/// How far somebody still has to walk to their target.
pub(crate) fn remaining(scene: &Scene, person: &Person, position: Point) -> f64 {
    let round_corner = |turn: Turn| turn.remaining(&scene.map.course(scene, person.subroom, person.target)?, position);
    person.turn.and_then(round_corner).or_else(|| Some(target_line(scene, person)?.distance(position))).unwrap_or(0.0)
}

fn inward(line: &Segment, target: Target) -> Vector {
    if matches!(target, Target::Door(_)) { line.left() } else { Vector::zeros() }
}

/// The part of a target line from which the exit-crossing strategy takes its point.
fn strategy_line(strategy: ExitStrategy, line: &Segment, walker: &Walker) -> Segment {
    line.shortened(match strategy {
        ExitStrategy::Middle => f64::INFINITY,
        ExitStrategy::NearestForBody => f64::from(walker.bmin) + 0.1,
        ExitStrategy::FootOrMiddle | ExitStrategy::Nearest => 0.2,
    })
}

fn point_on(line: &Segment, position: Point, strategy: ExitStrategy) -> Point {
    let (foot, nearest) = (line.at(line.project(position)), line.nearest(position));
    match strategy {
        ExitStrategy::FootOrMiddle if (foot - nearest).norm() <= 0.0005 => foot,
        ExitStrategy::FootOrMiddle => line.middle(),
        _ => nearest,
    }
}

fn set_aim(walker: &mut Walker, line: &Segment) {
    let (length, share) = (line.length(), line.project(walker.position()).clamp(0.0, 1.0));
    (walker.aim_x, walker.aim_y) = narrow(line.at(share) - walker.position());
    (walker.along_x, walker.along_y) = narrow(if length > 0.0 { line.vector() / length } else { Vector::zeros() });
    (walker.aim_from, walker.aim_to) = ((-share * length) as f32, ((1.0 - share) * length) as f32);
}

fn keep_direction_on_line(scene: &Scene, walker: &mut Walker, person: &Person, subroom: &Subroom, line: &Segment) {
    let is_on = |line: &Segment| line.distance(walker.position()) <= LINE_WIDTH && !scene.is_seam(line);
    let passed = person.last_passage.filter(|passage| passage.was_meant).map(|passage| passage.door);
    let behind = subroom.doors().find(|(door, _)| Some(*door) == passed).map(|(_, line)| line).filter(is_on);
    let ahead = Some(*line).filter(|line| matches!(person.target, Target::Door(_)) && is_on(line));
    let onward = ahead.map(|line| -line.left()).or(behind.map(|line| line.left()));
    walker.set_flag(ON_LINE, onward.is_some());
    // Somebody who meets the line at a flat angle, or starts on it, would never get across.
    if let Some(onward) = onward.filter(|onward| walker.direction().dot(onward) < 0.1) {
        (walker.ex, walker.ey) = narrow(onward);
    }
}

/// The direction to the point that the walker aims at now.
pub(crate) fn wanted_direction(walker: &Walker, strategy: ExitStrategy) -> Vector {
    let (base, along) = (Point::from(walker.aim()), Vector::new(walker.along_x.into(), walker.along_y.into()));
    let line = Segment::new(base + along * f64::from(walker.aim_from), base + along * f64::from(walker.aim_to));
    unit(point_on(&line, Point::origin(), strategy).coords)
}

/// Turns the desired direction towards the aim: e⁰ ← e⁰ + (unit(p − x) − e⁰)·(1 − exp(−t/τ)).
pub(crate) fn turn(walker: &mut Walker, strategy: ExitStrategy, smooths_after_lines: bool) {
    if !walker.has(ON_LINE) {
        let (old, wanted) = (walker.direction(), wanted_direction(walker, strategy));
        (walker.ex, walker.ey) = narrow(old + (wanted - old) * (1.0 - f64::from(walker.lag)));
        walker.lag *= walker.lag_decay;
    } else if smooths_after_lines {
        walker.lag = 1.0;
    }
}

/// Turns a newcomer to their target: to its middle in the force models, and to its nearest point in the others.
pub(crate) fn face_target(scene: &Scene, walker: &mut Walker, person: &Person) {
    let (Some(line), position) = (target_line(scene, person), walker.position()) else { return };
    let point = if scene.walking().model.has_inertia() { line.middle() } else { line.nearest(position) };
    let is_direct = person.turn.is_none()
        && scene.building()[person.subroom].is_clear(&Segment::new(position, point + (position - point) * 1e-4));
    let direction = if is_direct { unit(point - position) } else { unit(walker.aim()) };
    if direction != Vector::zeros() && !walker.has(ON_LINE) {
        (walker.ex, walker.ey) = narrow(direction);
        (walker.hx, walker.hy) = narrow(direction);
    }
    walker.lag = 1.0;
}
