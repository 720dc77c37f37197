//! The openings that lie on a shortest way.

use jps_geometry::{Point, Segment, SubroomIndex};

use crate::crowd::{Opening, Target};
use crate::scene::{Course, Passage, Scene};

/// Gaps count along so many metres of a way, and no more than so many of them.
const HORIZON: f64 = 30.0;
const MAX_GAPS: usize = 8;
/// An opening is no narrow place if another on the way is this many times narrower.
pub(super) const WIDER: f64 = 2.0;

/// An opening, and where a way passes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub opening: Opening,
    pub point: Point,
    /// Along the way, in metres.
    pub distance: f64,
}

/// The gaps on the first part of the way from a point, and then its door. Without a `course` the way is straight.
pub(super) fn stops(
    scene: &Scene,
    subroom: SubroomIndex,
    from: Point,
    target: Target,
    course: Option<&Course<'_>>,
) -> Vec<Stop> {
    let mut stops = Vec::new();
    let mut end = from;
    let mut walked = 0.0;
    for leg in course.into_iter().flat_map(|course| course.legs(from)) {
        if walked > HORIZON || stops.len() >= MAX_GAPS {
            break;
        }
        let part = Segment::new(leg.start, leg.start + leg.vector().cap_magnitude(HORIZON - walked));
        scene.map.gaps(&scene.project, subroom).crossed_by(&part, |opening, share| {
            stops.push(Stop { opening, point: part.at(share), distance: walked + share * part.length() });
        });
        end = leg.end;
        walked += leg.length();
    }
    stops.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    stops.truncate(MAX_GAPS);
    if let Target::Door(door) = target {
        let point = scene.building()[door].line.nearest(end);
        let opening = Opening::of_door(Passage::new(scene.building(), door, subroom));
        stops.push(Stop { opening, point, distance: walked + (point - end).norm() });
    }
    stops
}

/// The first of them that is a narrow place.
pub(super) fn bottleneck(scene: &Scene, subroom: SubroomIndex, stops: &[Stop]) -> Option<Stop> {
    let width = |stop: &Stop| scene.lanes(subroom, stop.opening).width;
    let near = stops.iter().filter(|stop| stop.distance <= HORIZON);
    let narrowest = near.map(width).fold(f64::INFINITY, f64::min);
    stops.iter().find(|stop| width(stop) < WIDER * narrowest).copied()
}
