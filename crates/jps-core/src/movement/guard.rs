//! The stage Guard: no step crosses a wall or a closed door, ends near one, or is too fast.

use jps_geometry::{Bounds, DoorIndex, Edge, Point, Segment, SubroomIndex, Vector};

use crate::crowd::Walker;
use crate::scene::Scene;

/// The least distance to a wall, in metres. A position that is printed with two decimals is then still inside.
pub(crate) const CLEARANCE: f64 = 0.02;
/// Nobody is faster than their desired speed plus this, in m/s.
pub(super) const SPEED_MARGIN: f64 = 1.5;
/// Nobody ends nearer to a door's line than this, so that rounding never leaves their side in doubt.
const OFF_LINE: f64 = 1e-5;

/// A step is bent along at most so many walls.
const MAX_SLIDES: usize = 4;
/// A bent step ends this much beyond the clearance, in metres, so that rounding does not bend it again.
const SLIDE_MARGIN: f64 = 1e-4;

/// A step as the guard lets it be taken.
pub(super) struct AllowedStep {
    pub end: Point,
    pub subroom: SubroomIndex,
    pub doors: Vec<DoorIndex>,
    pub leaves_building: bool,
    /// What a periodic corridor adds to x afterwards.
    pub shift: f64,
    pub is_corrected: bool,
}

/// Where the walker's last step would end at a permitted speed, and whether it was faster.
pub(super) fn cap_speed(walker: &Walker, from: Point, step: f64) -> (Point, bool) {
    let limit = f64::from(walker.speed) + SPEED_MARGIN;
    match walker.velocity().norm() {
        speed if speed <= limit => (walker.position(), false),
        speed if speed.is_finite() => (from + walker.velocity() * (limit / speed * step), true),
        _ => (from, true),
    }
}

/// The step to `wanted` if it is allowed, or else one that slides along what is in its way, or else none.
pub(super) fn step(scene: &Scene, subroom: SubroomIndex, from: Point, wanted: Point) -> AllowedStep {
    let mut end = wanted;
    for attempt in 0..MAX_SLIDES {
        match walk(scene, subroom, from, end) {
            Ok(allowed) => return AllowedStep { is_corrected: attempt > 0, ..allowed },
            Err(Some(wall)) => end = from + (beside(&wall, from, end) - from).cap_magnitude((wanted - from).norm()),
            Err(None) => break,
        }
    }
    AllowedStep { end: from, subroom, doors: Vec::new(), leaves_building: false, shift: 0.0, is_corrected: true }
}

/// Whether somebody can step from `from` to `to` with no correction.
pub(crate) fn is_walkable(scene: &Scene, subroom: SubroomIndex, from: Point, to: Point) -> bool {
    walk(scene, subroom, from, to).is_ok()
}

/// Where somebody stands once a door has closed next to them: clear of it, on their own side.
pub(crate) fn push_clear(scene: &Scene, subroom: SubroomIndex, position: Point) -> Point {
    let mut end = position;
    for _ in 0..MAX_SLIDES {
        let Some((_, wall)) = nearest_wall(scene, subroom, end, CLEARANCE) else { break };
        end = beside(&wall, position, end);
    }
    if scene.building()[subroom].is_clear(&Segment::new(position, end)) { end } else { position }
}

/// The point next to `end` that is clear of `wall`, on the side of `from`.
fn beside(wall: &Segment, from: Point, end: Point) -> Point {
    let nearest = wall.nearest(end);
    let inward = wall.left() * wall.side(from).signum();
    let is_through = Segment::new(from, end).crossing(wall).is_some();
    let away = (end - nearest).try_normalize(1e-9).filter(|_| !is_through).unwrap_or(inward);
    nearest + away * (CLEARANCE + SLIDE_MARGIN)
}

/// Follows a step through open doors. What stops it is the error, if sliding along that can help.
fn walk(scene: &Scene, subroom: SubroomIndex, from: Point, mut end: Point) -> Result<AllowedStep, Option<Segment>> {
    let building = scene.building();
    let mut allowed =
        AllowedStep { end, subroom, doors: Vec::new(), leaves_building: false, shift: 0.0, is_corrected: false };
    let mut is_near_something = false;
    building[subroom].edges_within(&Segment::new(from, end).bounds().grown(CLEARANCE), |edge| {
        is_near_something = true;
        if edge.door.is_some() && edge.line.distance(end) < OFF_LINE {
            end += edge.line.left() * 2.0 * OFF_LINE;
        }
    });
    let line = Segment::new(from, end);
    allowed.end = end;
    allowed.shift = scene.periodic().wrap(&line);
    if !is_near_something && allowed.shift == 0.0 {
        return Ok(allowed);
    }
    while let Some(edge) = first_edge(scene, &allowed, &line) {
        let is_passable = |&door: &DoorIndex| scene.doors.is_open(door) && scene.lets_through(door, allowed.subroom);
        let door = edge.door.filter(is_passable).ok_or(Some(edge.line))?;
        allowed.doors.push(door);
        match building[door].other_side(allowed.subroom) {
            Some(beyond) => allowed.subroom = beyond,
            None => return Ok(AllowedStep { leaves_building: true, shift: 0.0, ..allowed }),
        }
    }
    let arrival = end + Vector::new(allowed.shift, 0.0);
    if allowed.shift != 0.0 && !building[allowed.subroom].contains(arrival) {
        let height = building[allowed.subroom].plane.height(end);
        allowed.subroom = building.locate(arrival, height).ok_or(None)?;
    }
    if let Some((distance, wall)) = nearest_wall(scene, allowed.subroom, arrival, CLEARANCE) {
        // Whoever starts too near may walk away.
        if distance <= clearance(scene, subroom, from, CLEARANCE) {
            return Err((allowed.shift == 0.0).then_some(wall));
        }
    }
    // An obstacle or a wall may cover a door from the other side.
    if allowed.doors.is_empty() || building[allowed.subroom].contains(arrival) { Ok(allowed) } else { Err(None) }
}

fn first_edge<'a>(scene: &'a Scene, allowed: &AllowedStep, line: &Segment) -> Option<&'a Edge> {
    let mut first: Option<(f64, &Edge)> = None;
    scene.building()[allowed.subroom].edges_crossed(line, |share, edge| {
        let is_new = edge.door.is_none_or(|door| !allowed.doors.contains(&door));
        if is_new && !scene.periodic().is_seam(&edge.line) && first.is_none_or(|(nearest, _)| share < nearest) {
            first = Some((share, edge));
        }
    });
    first.map(|(_, edge)| edge)
}

/// The distance from `point` to the nearest wall or closed door, or `limit` if that is less.
pub(crate) fn clearance(scene: &Scene, subroom: SubroomIndex, point: Point, limit: f64) -> f64 {
    nearest_wall(scene, subroom, point, limit).map_or(limit, |(distance, _)| distance)
}

/// The nearest wall or closed door within `limit`, in `subroom` or just behind one of its open doors.
fn nearest_wall(scene: &Scene, subroom: SubroomIndex, point: Point, limit: f64) -> Option<(f64, Segment)> {
    let building = scene.building();
    let bounds = Bounds::at(point).grown(limit);
    let mut nearest: Option<(f64, Segment)> = None;
    let mut consider = |wall: Segment| {
        let distance = wall.distance(point);
        if distance < nearest.map_or(limit, |(least, _)| least) {
            nearest = Some((distance, wall));
        }
    };
    building[subroom].edges_within(&bounds, |edge| {
        if scene.is_solid(edge) {
            return consider(edge.line);
        }
        let Some(beyond) = edge.door.and_then(|door| building[door].other_side(subroom)) else { return };
        building[beyond].edges_within(&bounds, |behind| {
            if let Some(part) = behind.line.left_of(&edge.line.reversed())
                && scene.is_solid(behind)
            {
                consider(part);
            }
        });
    });
    nearest
}
