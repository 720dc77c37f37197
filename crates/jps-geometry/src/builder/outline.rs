//! Finding the floor between walls and doors that come in any order, overlap, or nearly meet.

use std::collections::{BTreeMap, HashSet};

use jps_input::Fault;

use super::network::{JOIN, Network, Tangled};
use crate::index::BoxIndex;
use crate::polygon::signed_area;
use crate::{Door, DoorIndex, Edge, Point, Polygon, Segment};

/// A ring around less than this, in m², is a sliver between walls that were meant to meet.
const SLIVER: f64 = 1e-3;

/// Why a subroom has no outline.
pub(super) enum Problem {
    Gap(Segment),
    NoArea,
    StrayDoor(DoorIndex),
    Tangled,
}

impl Problem {
    pub(super) fn fault(&self, subroom: &str, doors: &[Door]) -> Fault {
        match self {
            Self::Gap(gap) => {
                let (from, to, middle) = (show(gap.start), show(gap.end), gap.middle());
                Fault::error(format!(
                    "{subroom} does not close: there is a gap of {:.2} m from {from} to {to}",
                    gap.length()
                ))
                .help(
                    "add a wall or a door there, or check that the door names this subroom; ends must be within 0.03 m",
                )
                .in_plan(middle.x, middle.y)
            }
            Self::NoArea => Fault::error(format!("the walls and doors of {subroom} enclose no area"))
                .help("give it <polygon> walls that form a ring with its doors"),
            Self::StrayDoor(door) => {
                let door = &doors[door.0 as usize];
                let middle = door.line.middle();
                Fault::error(format!("{door} at {} is not on the outline of {subroom}", show(middle)))
                    .help("move the door onto the outline, or correct its room and subroom ids")
                    .in_plan(middle.x, middle.y)
            }
            Self::Tangled => tangled(),
        }
    }
}

/// A point for a message, to the millimetre.
pub(super) fn show(point: Point) -> String {
    let [x, y] = [point.x, point.y].map(|value| (value * 1000.0).round() / 1000.0 + 0.0);
    format!("({x}, {y})")
}

pub(super) fn tangled() -> Fault {
    Fault::error("the walls cross each other too often").help("remove hatching and walls that are drawn many times")
}

/// An area between the walls, with the links around it.
struct Face {
    polygon: Polygon,
    links: Vec<usize>,
}

/// The subroom's outline and its edges: the face with the most doors, and among equals the largest.
pub(super) fn subroom(walls: &[Segment], doors: &[Edge]) -> Result<(Polygon, Vec<Edge>), Problem> {
    let walls = without_doors(walls, doors).into_iter().map(|line| Edge { line, door: None });
    let network =
        Network::new(&doors.iter().copied().chain(walls).collect::<Vec<_>>()).map_err(|_| Problem::Tangled)?;
    let rank = |face: &Face| (doors_around(&network, face).len(), face.polygon.area());
    let ranked = faces(&network).into_iter().map(|face| (rank(&face), face));
    let best = ranked.max_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, face)| face);
    let face = best.ok_or_else(|| gap(&network, None).unwrap_or(Problem::NoArea))?;

    let lines = doors_around(&network, &face);
    let stray = doors.iter().filter_map(|edge| edge.door).find(|door| !lines.contains_key(door));
    if let Some(door) = stray {
        return Err(gap(&network, Some(&face)).unwrap_or(Problem::StrayDoor(door)));
    }
    // With no door to go by, a pillar inside an open ring would pass for the room.
    let length = |links: &mut dyn Iterator<Item = usize>| links.map(|link| network.line(link).length()).sum::<f64>();
    if doors.is_empty() && length(&mut (0..network.graph.link_count())) > 4.0 * length(&mut face.links.iter().copied())
    {
        gap(&network, Some(&face)).map_or(Ok(()), Err)?;
    }

    let door_edges = doors.iter().map(|edge| {
        let is_turned = edge.door.is_some_and(|door| lines[&door].vector().dot(&edge.line.vector()) < 0.0);
        Edge { line: if is_turned { edge.line.reversed() } else { edge.line }, ..*edge }
    });
    let mut seen = HashSet::new();
    let wall_links = face.links.iter().filter(|&&link| network.door(link).is_none() && seen.insert(link / 2));
    let edges = door_edges.chain(wall_links.map(|&link| Edge { line: network.line(link), door: None })).collect();
    Ok((face.polygon, edges))
}

/// The longest piece of each door that has the face on one side only.
fn doors_around(network: &Network, face: &Face) -> BTreeMap<DoorIndex, Segment> {
    let links: HashSet<usize> = face.links.iter().copied().filter(|&link| network.door(link).is_some()).collect();
    let one_sided = face.links.iter().filter(|&&link| !links.contains(&(link ^ 1)));
    let mut pieces: Vec<_> = one_sided.filter_map(|&link| Some((network.door(link)?, network.line(link)))).collect();
    pieces.sort_by(|a, b| a.1.length().total_cmp(&b.1.length()));
    pieces.into_iter().collect()
}

/// The walls, less every part that lies under a door.
fn without_doors(walls: &[Segment], doors: &[Edge]) -> Vec<Segment> {
    let index = BoxIndex::new(doors.iter().map(|door| door.line.bounds()));
    let cut_wall = |wall: &Segment| {
        let mut pieces = vec![*wall];
        index.within(&wall.bounds().grown(JOIN), |door| {
            pieces = pieces.iter().flat_map(|piece| cut(piece, &doors[door].line)).flatten().collect();
        });
        pieces
    };
    walls.iter().flat_map(cut_wall).collect()
}

fn cut(wall: &Segment, door: &Segment) -> [Option<Segment>; 2] {
    let (from, to) = (door.project(wall.start), door.project(wall.end));
    let runs_along = (to - from).abs() * door.length() > 0.9 * wall.length();
    let [a, b] = [0.0, 1.0].map(|post| ((post - from) / (to - from)).clamp(0.0, 1.0));
    let under = Segment::new(wall.at(a.min(b)), wall.at(a.max(b)));
    if !runs_along || under.length() < 1e-6 || door.distance(under.start).max(door.distance(under.end)) > JOIN {
        return [Some(*wall), None];
    }
    [Segment::new(wall.start, under.start), Segment::new(under.end, wall.end)]
        .map(|rest| (rest.length() > 1e-6).then_some(rest))
}

/// The bounded faces. What stands free inside one is a hole or a thin wall of it.
fn faces(network: &Network) -> Vec<Face> {
    let (mut faces, mut islands) = (Vec::new(), Vec::new());
    for links in network.walks() {
        let (mut outlines, holes): (Vec<_>, Vec<_>) =
            network.graph.rings(&links).into_iter().partition(|ring| signed_area(ring) > 0.0);
        match outlines.pop() {
            Some(outline) if signed_area(&outline) > SLIVER => {
                faces.push(Face { polygon: Polygon { outline, holes }, links })
            }
            Some(_) => {}
            None => islands.push((holes, links)),
        }
    }
    let outlines: Vec<(Polygon, f64)> = faces.iter().map(|face| (face.polygon.clone(), face.polygon.area())).collect();
    let index = BoxIndex::new(outlines.iter().map(|(outline, _)| outline.bounds()));
    for (holes, links) in islands {
        let side = network.line(links[0]);
        let beside = side.middle() + side.left() * 1e-7;
        let mut around: Option<usize> = None;
        index.within(&crate::Bounds::at(beside), |face| {
            if around.is_none_or(|other| outlines[face].1 < outlines[other].1) && outlines[face].0.contains(beside) {
                around = Some(face);
            }
        });
        if let Some(face) = around {
            faces[face].polygon.holes.extend(holes);
            faces[face].links.extend(links);
        }
    }
    faces
}

/// The likeliest gap: between the two nearest loose ends outside `face`, or from the only one to the nearest point.
fn gap(network: &Network, face: Option<&Face>) -> Option<Problem> {
    let on_face: HashSet<usize> =
        face.iter().flat_map(|face| &face.links).map(|&link| network.graph.tail(link)).collect();
    let ends: Vec<usize> = network.loose_ends().into_iter().filter(|end| !on_face.contains(end)).take(1000).collect();
    let others = if ends.len() > 1 { ends.clone() } else { (0..network.graph.points.len()).collect() };
    let joined: HashSet<(usize, usize)> =
        (0..network.graph.link_count()).map(|link| (network.graph.tail(link), network.graph.tail(link ^ 1))).collect();
    let pairs = ends
        .iter()
        .flat_map(|&a| others.iter().map(move |&b| (a, b)))
        .filter(|pair| pair.0 != pair.1 && !joined.contains(pair));
    let gaps = pairs.map(|(a, b)| Segment::new(network.graph.points[a], network.graph.points[b]));
    gaps.min_by(|a, b| a.length().total_cmp(&b.length())).map(Problem::Gap)
}

/// What an `<obstacle>` turned out to be.
pub(super) struct Obstacle {
    pub areas: Vec<Polygon>,
    pub thin_walls: Vec<Segment>,
    /// The side that was added to close it.
    pub closed_gap: Option<Segment>,
}

pub(super) fn obstacle(sides: &[Segment]) -> Result<Obstacle, Fault> {
    let edges: Vec<Edge> = sides.iter().map(|&line| Edge { line, door: None }).collect();
    let network = Network::new(&edges).map_err(|Tangled| tangled())?;
    let rings = network.walks().into_iter().flat_map(|walk| network.graph.rings(&walk));
    let areas: Vec<Polygon> = rings.filter(|ring| signed_area(ring) < -1e-6).map(Polygon::new).collect();
    let ends: Vec<Point> = network.loose_ends().into_iter().map(|end| network.graph.points[end]).collect();
    if let ([], &[start, end]) = (areas.as_slice(), ends.as_slice()) {
        let closing = Segment::new(start, end);
        if network.graph.points.iter().any(|&point| closing.distance(point) > JOIN) {
            let closed = obstacle(&[sides, &[closing]].concat())?;
            return Ok(Obstacle { closed_gap: Some(closing), ..closed });
        }
    }
    let is_covered = |line: &Segment| {
        areas
            .iter()
            .any(|area| area.contains(line.middle()) || area.sides().any(|side| side.distance(line.middle()) < JOIN))
    };
    let lines = (0..network.graph.link_count()).step_by(2).map(|link| network.line(link));
    let thin_walls = if ends.is_empty() { Vec::new() } else { lines.filter(|line| !is_covered(line)).collect() };
    Ok(Obstacle { areas, thin_walls, closed_gap: None })
}
