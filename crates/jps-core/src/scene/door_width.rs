//! The clear width of a door.

use jps_geometry::{Bounds, Building, DoorIndex, Point, Segment, SubroomIndex};

/// What is this near to a door's end, in metres, meets it.
const AT_END: f64 = 0.03;
/// Obstacles are looked for this far from a door's line, in metres.
const INSET: f64 = 1e-3;

/// The width of the opening that a door is part of. An obstacle may cover some of it, and a door beside it adds to it.
pub(super) fn clear_width(building: &Building, index: DoorIndex) -> f64 {
    let line = building[index].line;
    let mut stops = vec![0.0, 1.0];
    for side in sides(building, index) {
        building[side].edges_crossed(&inset(building, index, side), |share, edge| {
            if edge.door.is_none() {
                stops.push(share);
            }
        });
    }
    stops.sort_by(f64::total_cmp);
    let mut widest = 0.0f64;
    for pair in stops.windows(2) {
        let is_floor = |side: SubroomIndex| {
            building[side].obstacles().is_empty()
                || building[side].contains(inset(building, index, side).at(pair[0].midpoint(pair[1])))
        };
        if sides(building, index).all(is_floor) {
            let before = if pair[0] == 0.0 { width_beyond(building, index, line.start) } else { 0.0 };
            let after = if pair[1] == 1.0 { width_beyond(building, index, line.end) } else { 0.0 };
            widest = widest.max(before + (pair[1] - pair[0]) * line.length() + after);
        }
    }
    widest
}

fn sides(building: &Building, door: DoorIndex) -> impl Iterator<Item = SubroomIndex> + use<> {
    [Some(building[door].inside), building[door].beyond].into_iter().flatten()
}

/// The door's line, moved a little into one of its subrooms.
fn inset(building: &Building, door: DoorIndex, side: SubroomIndex) -> Segment {
    let line = building[door].line;
    let shift = building[door].line_from(side).left() * INSET;
    Segment::new(line.start + shift, line.end + shift)
}

/// How far the opening goes on beyond one end of a door. That is infinite if the next door has no post either.
fn width_beyond(building: &Building, door: DoorIndex, end: Point) -> f64 {
    let beyond = |other: DoorIndex| {
        let line = building[other].line;
        let far_end = if line.project(end) < 0.5 { line.end } else { line.start };
        if doors_at(building, other, far_end).is_none() { line.length() } else { f64::INFINITY }
    };
    doors_at(building, door, end).into_iter().flatten().map(beyond).fold(0.0, f64::max)
}

/// The other doors that meet one end of a door, or `None` if a wall of any subroom around it does: a post.
fn doors_at(building: &Building, door: DoorIndex, end: Point) -> Option<Vec<DoorIndex>> {
    let mut doors = vec![door];
    let mut next = 0;
    while let Some(&door) = doors.get(next) {
        let mut is_post = false;
        for side in sides(building, door) {
            building[side].edges_within(&Bounds::at(end).grown(AT_END), |edge| match edge.door {
                _ if edge.line.distance(end) >= AT_END => {}
                Some(other) if !doors.contains(&other) => doors.push(other),
                Some(_) => {}
                None => is_post = true,
            });
        }
        if is_post {
            return None;
        }
        next += 1;
    }
    Some(doors.split_off(1))
}
