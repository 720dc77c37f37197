//! Heading for one's lane of an opening.

use jps_geometry::{Point, Segment};

use crate::crowd::{Lane, Person};
use crate::scene::{Course, Scene};

/// Within this distance of an opening, in metres, people pass it wherever they are.
pub(crate) const AT_OPENING: f64 = 0.5;
/// From so many metres before a gap to as many behind it, people walk straight on, which takes them clear of its corner.
const THROUGH_GAP: f64 = 0.2;
/// Somebody is in line with their lane within this distance, in metres.
const ON_LANE: f64 = 0.01;
/// From the side, people aim in front of their lane by at most so many times as far as they are aside of it. They
/// move away from the wall by at most this share of that.
const CURVE: f64 = 1.3;
const DRIFT: f64 = 0.1;
/// On that curve they look again after so many metres.
const CURVE_LEEWAY: f64 = 0.3;
pub(crate) const DM_PER_METRE: f64 = 10.0;

pub(super) struct LaneAim {
    pub line: Segment,
    pub leeway: f64,
    /// Whether the way there is free. If not, it is a part of their door, which the shortest way leads to.
    pub is_direct: bool,
}

/// What somebody aims at who follows a lane. Whoever has passed its gap, or has lost sight of it, gives it up.
pub(super) fn aim(scene: &Scene, person: &mut Person, position: Point, course: Option<&Course<'_>>) -> Option<LaneAim> {
    let lane = person.lane.filter(|lane| lane.is_followed)?;
    let lanes = scene.lanes(person.subroom, lane.opening);
    let distance = lanes.line.distance(position);
    let line =
        if distance < AT_OPENING || lanes.line.side(position) < 0.0 { lanes.whole } else { lanes.lane(lane.number) };
    let front = lanes.line.left();
    let nearest = line.nearest(position);
    let depth = front.dot(&(position - nearest));
    let aside = front.perp(&(position - nearest)).abs();
    let is_free = |point: Point| {
        let sight = Segment::new(position, point);
        course.map_or_else(|| scene.building()[person.subroom].is_clear(&sight), |course| course.is_free(&sight))
    };

    // Straight lines from the side would all run through the queue of the nearest lane.
    let standoff = (f64::from(lane.standoff_dm) / DM_PER_METRE).min(CURVE * aside).min(depth + DRIFT * aside);
    let before = nearest + front * standoff;
    if standoff > ON_LANE && depth > 0.0 && is_free(before) {
        person.turn = None;
        return Some(LaneAim { line: Segment::new(before, before), leeway: CURVE_LEEWAY, is_direct: true });
    }
    if lane.opening.passage(scene.building()).is_some() {
        let has_lanes = lanes.count > 1 && distance >= AT_OPENING;
        return has_lanes.then_some(LaneAim { line, leeway: distance - AT_OPENING, is_direct: false });
    }
    let through = depth_when_through(lane);
    let is_in_gap = if depth > 0.0 {
        depth < THROUGH_GAP && aside < ON_LANE
    } else {
        -depth < through && (0.0..=1.0).contains(&lanes.line.project(position))
    };
    if !is_in_gap && (depth <= 0.0 || !is_free(nearest)) {
        person.lane = Some(Lane { is_followed: false, ..lane });
        return None;
    }
    person.turn = None;
    let shift = front * if is_in_gap { through + THROUGH_GAP } else { ON_LANE };
    let leeway = if is_in_gap { THROUGH_GAP / 2.0 } else { distance - THROUGH_GAP / 2.0 };
    Some(LaneAim { line: Segment::new(line.start - shift, line.end - shift), leeway, is_direct: true })
}

/// How far behind its gap somebody is done with a lane, in metres.
pub(crate) fn depth_when_through(lane: Lane) -> f64 {
    if lane.is_followed { THROUGH_GAP + f64::from(lane.depth_dm) / DM_PER_METRE } else { 0.0 }
}
