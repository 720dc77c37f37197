//! From a [`SubroomBuilder`] to checked rings and a plane.

use std::collections::BTreeSet;

use jps_input::{Fault, Faults};

use super::draft::{SubroomDraft, Surface, Walls};
use super::network::JOIN;
use super::outline::{show, tangled};
use super::parts::{Escalator, Floor, SlopeKind, SubroomBuilder};
use super::values::{self, check_id, check_number, check_points};
use crate::index::BoxIndex;
use crate::limits::{BELT_SPEED, COORDINATE, PLANE};
use crate::polygon::{sides, signed_area};
use crate::{Plane, Point, RoomId, Segment, Subroom, SubroomId};

/// Lines that reach past each other by less than this, in metres, only touch.
const TOUCH: f64 = 1e-6;
/// The least area of a ring, in m².
const MIN_AREA: f64 = 1e-6;
/// How far, in metres, a slope's head must lie from its foot in the plan.
const MIN_RUN: f64 = 0.001;
/// How often the sides of one subroom may come close to each other.
const MAX_MEETINGS: usize = 20_000_000;

/// A subroom whose numbers and rings are in order.
pub(super) struct CheckedFloor {
    pub room: RoomId,
    pub id: SubroomId,
    pub surface: Surface,
    /// The outline, then the holes, as they were given.
    pub rings: Vec<Vec<Point>>,
    caption: String,
    obstacles: Vec<Vec<Point>>,
}

impl CheckedFloor {
    pub fn new(room: RoomId, id: SubroomId, subroom: SubroomBuilder) -> Result<Self, Fault> {
        let name = format!("subroom {id} of room {room}");
        check_id(&name, id.0)?;
        let caption = values::caption(&name, &subroom.caption)?.unwrap_or_default();
        let surface = surface(&name, subroom.floor, subroom.height)?;
        check_ring(&format!("the outline of {name}"), &subroom.outline)?;
        for hole in &subroom.holes {
            check_ring(&format!("a hole of {name}"), hole)?;
        }
        for obstacle in &subroom.obstacles {
            check_obstacle(&format!("an obstacle of {name}"), obstacle)?;
        }
        let mut rings = subroom.holes;
        rings.insert(0, subroom.outline);
        check_crossings(&name, &rings)?;
        let floor = Self { room, id, surface, rings, caption, obstacles: subroom.obstacles };
        if floor.area() < MIN_AREA {
            let fault = Fault::error(format!("{name} has no floor"));
            return Err(fault.help("give it an outline that encloses an area, and holes that lie inside it"));
        }
        Ok(floor)
    }

    pub fn name(&self) -> String {
        format!("subroom {} of room {}", self.id, self.room)
    }

    /// The area inside the outline and outside the holes.
    fn area(&self) -> f64 {
        let holes: f64 = (1..self.rings.len()).map(|ring| self.ring_area(ring)).sum();
        self.ring_area(0) - holes
    }

    fn ring_area(&self, ring: usize) -> f64 {
        signed_area(&self.rings[ring]).abs()
    }

    /// Its walls and obstacles. `door_rings` tells for each of its doors which ring it lies on.
    pub fn draft(&self, door_rings: &[usize], warnings: &mut Faults) -> Result<SubroomDraft, Fault> {
        if let Some(&ring) = door_rings.first()
            && door_rings.iter().all(|&other| other == ring)
            && self.courtyards().contains(&ring)
        {
            let message = format!("all doors of {} are on a hole that is larger than its floor", self.name());
            return Err(Fault::error(message).help("cut the subroom in two, and join the parts with crossings"));
        }
        let solid = if door_rings.is_empty() { self.courtyards() } else { BTreeSet::new() };
        let wall_rings = (0..self.rings.len()).filter(|ring| !solid.contains(ring));
        let mut walls = Walls::new(wall_rings.flat_map(|ring| sides(&self.rings[ring])).collect());
        for obstacle in self.obstacles.iter().chain(solid.iter().map(|&ring| &self.rings[ring])) {
            match walls.add_obstacle(&sides(obstacle).collect::<Vec<_>>()) {
                Some(fault) if fault.is_error() => return Err(fault),
                warning => warnings.extend(warning),
            }
        }
        let surface = self.surface.clone();
        Ok(SubroomDraft { id: self.id, caption: self.caption.clone(), surface, walls, place: None })
    }

    /// The holes that could be taken for the floor. Walls do not say on which side the floor is: it is the area with
    /// the most doors, and among equals the largest. So in a subroom without doors, these holes become obstacles.
    fn courtyards(&self) -> BTreeSet<usize> {
        let least = self.area() - MIN_AREA;
        (1..self.rings.len()).filter(|&ring| self.ring_area(ring) >= least).collect()
    }

    /// Checks that `subroom`, which was found between the walls, is all the floor that was given.
    pub fn check_found(&self, subroom: &Subroom) -> Result<(), Fault> {
        let has_doors = subroom.doors().next().is_some();
        let solid = if has_doors { BTreeSet::new() } else { self.courtyards() };
        let given = self.area() + solid.iter().map(|&ring| self.ring_area(ring)).sum::<f64>();
        let found = subroom.outline().area();
        // The outline follows a door that lies a little off its wall.
        let doors: f64 = subroom.doors().map(|(_, line)| JOIN * (line.length() + 2.0 * JOIN)).sum();
        let rounding: f64 = subroom.outline().sides().map(|side| TOUCH * side.length()).sum();
        if (found - given).abs() > doors + rounding {
            let name = self.name();
            let corner = self.rings[0][0];
            return Err(Fault::error(format!("{name} is not one piece of floor: {found:.2} m² and not {given:.2} m²"))
                .help("keep holes inside the outline and apart, and make each piece that is walled off a subroom")
                .in_plan(corner.x, corner.y));
        }
        Ok(())
    }
}

fn surface(name: &str, floor: Floor, height: f64) -> Result<Surface, Fault> {
    check_number("the height", name, height, &COORDINATE)?;
    let plane = Plane { a: 0.0, b: 0.0, c: height };
    let surface = match floor {
        Floor::Level => Surface { plane, ..Surface::default() },
        Floor::Corridor => Surface { class: "floor".into(), plane, ..Surface::default() },
        Floor::Slope { kind, foot, head } => {
            check_ends(name, foot, head)?;
            let mut surface = stair(foot, head);
            surface.plane.c += height;
            let (class, speed) = class_and_speed(kind);
            Surface { class: class.into(), speed, ..surface }
        }
        Floor::Given(surface) => surface,
    };
    if let Some((up, down)) = surface.up_and_down {
        check_points(name, &[up, down])?;
    }
    let Plane { a, b, c } = surface.plane;
    for (what, number) in [("the rise along x", a), ("the rise along y", b), ("the height at the origin", c)] {
        check_number(what, name, number, &PLANE)?;
    }
    check_number("the speed", name, surface.speed, &BELT_SPEED)?;
    Ok(surface)
}

/// The stair that rises from `foot` to `head`, each given as x, y and z.
pub(crate) fn stair(foot: [f64; 3], head: [f64; 3]) -> Surface {
    let down = Point::new(foot[0], foot[1]);
    let up = Point::new(head[0], head[1]);
    let gradient = (up - down) * (head[2] - foot[2]) / (up - down).norm_squared();
    let plane = Plane { a: gradient.x, b: gradient.y, c: foot[2] - gradient.dot(&down.coords) };
    Surface { class: "stair".into(), plane, up_and_down: Some((up, down)), speed: 0.0 }
}

/// As a geometry file gives them.
fn class_and_speed(kind: SlopeKind) -> (&'static str, f64) {
    match kind {
        SlopeKind::Stair => ("stair", 0.0),
        SlopeKind::Ramp => ("ramp", 0.0),
        SlopeKind::Escalator(Escalator::Up(speed)) => ("escalator_up", speed),
        SlopeKind::Escalator(Escalator::Down(speed)) => ("escalator_down", speed),
        SlopeKind::Escalator(Escalator::BothWays) => ("escalator", 0.0),
        SlopeKind::Escalator(Escalator::Idle) => ("idle_escalator", 0.0),
    }
}

fn check_ends(name: &str, foot: [f64; 3], head: [f64; 3]) -> Result<(), Fault> {
    for (what, end) in [("a coordinate of the foot", foot), ("a coordinate of the head", head)] {
        for number in end {
            check_number(what, name, number, &COORDINATE)?;
        }
    }
    if libm::hypot(head[0] - foot[0], head[1] - foot[1]) < MIN_RUN {
        let fault = Fault::error(format!("the foot and the head of {name} are at the same place in the plan"));
        return Err(fault.help("give x, y and z of each end").in_plan(foot[0], foot[1]));
    }
    if head[2] < foot[2] {
        let fault = Fault::error(format!("the head of {name} is lower than its foot"));
        return Err(fault.help("give the lower end first").in_plan(head[0], head[1]));
    }
    Ok(())
}

fn check_ring(name: &str, ring: &[Point]) -> Result<(), Fault> {
    check_points(name, ring)?;
    if sides(ring).filter(|side| side.length() > TOUCH).count() < 3 {
        return Err(Fault::error(format!("{name} has fewer than three corners")).help("give all its corners in order"));
    }
    Ok(())
}

fn check_obstacle(name: &str, ring: &[Point]) -> Result<(), Fault> {
    check_points(name, ring)?;
    if sides(ring).all(|side| side.length() <= TOUCH) {
        return Err(Fault::error(format!("{name} has fewer than two corners")).help("give all its corners in order"));
    }
    Ok(())
}

/// Rings may touch, but not cross themselves or each other.
fn check_crossings(name: &str, rings: &[Vec<Point>]) -> Result<(), Fault> {
    let numbered = rings.iter().enumerate();
    let lines: Vec<(usize, Segment)> =
        numbered.flat_map(|(ring, corners)| sides(corners).map(move |side| (ring, side))).collect();
    let index = BoxIndex::new(lines.iter().map(|(_, line)| line.bounds()));
    let mut meetings = 0;
    for &(ring, line) in &lines {
        let mut crossed = None;
        index.any_along(&line, |other| {
            meetings += 1;
            let (other_ring, other_line) = lines[other];
            if is_cut_by(&line, &other_line) && is_cut_by(&other_line, &line) {
                crossed = line.crossing(&other_line).map(|share| (other_ring, line.at(share)));
            }
            crossed.is_some()
        });
        if let Some((other_ring, point)) = crossed {
            let cause = match (ring, other_ring) {
                (0, 0) => format!("the outline of {name} crosses itself"),
                (0, _) | (_, 0) => format!("a hole of {name} crosses its outline"),
                _ => format!("a hole of {name} crosses itself or another hole"),
            };
            return Err(Fault::error(format!("{cause} at {}", show(point)))
                .help("give the corners in order round each ring; only an obstacle may cross walls")
                .in_plan(point.x, point.y));
        }
        if meetings > MAX_MEETINGS {
            return Err(tangled());
        }
    }
    Ok(())
}

/// Whether the ends of `segment` lie on different sides of the straight line through `knife`.
fn is_cut_by(segment: &Segment, knife: &Segment) -> bool {
    let [from, to] = [segment.start, segment.end].map(|end| knife.side(end));
    from * to < 0.0 && from.abs().min(to.abs()) > TOUCH * knife.length()
}
