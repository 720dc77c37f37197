//! Plans of closed areas: a floor, with obstacles and exits cut out of it.

use jps_geometry::{Bounds, BoxIndex, PlaneGraph, Point, Polygon, Segment};
use jps_input::Fault;

use super::doors::Doors;
use super::{NARROWEST_EXIT, Role, Work, count, segments};
use crate::drawing::{Item, Kind, inner_point, show, sides};
use crate::dxf::Figure;
use crate::rooms::{Faces, mark_outside};

/// Areas are drawn to fit, so only rounding is mended. In metres.
const FIT: f64 = 0.001;
/// A strip between an exit and a wall that is narrower than this, in metres, goes with the exit.
const STRIP: f64 = 0.199;
/// A ring round less than this, in m², is debris.
const SPECK: f64 = 1e-4;
/// A piece of floor of less than this, in m², is a sliver between obstacles.
const SLIVER: f64 = 0.05;

/// Polygons, and a quick way to those at a place.
struct Areas(Vec<Polygon>, BoxIndex);

impl Areas {
    fn new(polygons: Vec<Polygon>) -> Self {
        let index = BoxIndex::new(polygons.iter().map(Polygon::bounds));
        Self(polygons, index)
    }

    fn near(&self, bounds: &Bounds) -> Vec<&Polygon> {
        let mut found = Vec::new();
        self.1.within(bounds, |at| found.push(&self.0[at]));
        found
    }

    fn count_at(&self, point: Point) -> usize {
        self.near(&Bounds::at(point)).iter().filter(|area| area.contains(point)).count()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Ground {
    Floor,
    /// By its place in the list.
    Exit(usize),
    None,
}

impl Work<'_> {
    /// The closed shapes of a role. Open ones count if they all but close.
    pub(super) fn areas(&mut self, role: Role) -> Vec<Polygon> {
        let shapes = self.of(role).filter(|shape| !matches!(shape.figure, Figure::Text(_)));
        let (closed, open): (Vec<_>, Vec<_>) = shapes.partition(|shape| shape.figure == Figure::Closed);
        let mut areas: Vec<Polygon> = closed.iter().map(|shape| Polygon::new(shape.ring())).collect();
        let (lines, mut debris): (Vec<Segment>, _) =
            (open.iter().flat_map(|shape| segments(shape)).collect(), open.len());
        // An outline may be drawn as single lines. Those on a layer of exits are doors.
        if let Some(faces) =
            PlaneGraph::welded(&lines, self.options.tolerance).ok().filter(|_| role != Role::Exit).map(Faces::new)
        {
            areas.extend((0..faces.faces.len()).map(|face| Polygon::new(faces.polygon(face).outline)));
            let is_used = |&edge: &usize| faces.face_of(2 * edge) != faces.face_of(2 * edge + 1);
            debris = debris.saturating_sub((0..faces.network.edges.len()).filter(is_used).count());
        }
        let count = areas.len();
        areas.retain(|area| area.area() > SPECK);
        self.leave_out(
            "lines and specks that enclose no area",
            count - areas.len() + if role == Role::Exit { 0 } else { debris },
        );
        areas
    }

    /// Returns the floor's extent and its area. In WKT every ring counts, and one inside another is a hole.
    pub(super) fn build_from_areas(&mut self, is_wkt: bool) -> Result<(Bounds, f64), Fault> {
        let mut floors = self.areas(Role::Floor);
        floors.sort_by(|a, b| b.area().total_cmp(&a.area()));
        if floors.is_empty() {
            let fault = Fault::error("the floor has no closed outline");
            let (wider, as_wall) = (self.advice.tolerance(), self.advice.any_layer("wall", &[]));
            return Err(fault.help(format!("close its polyline, {wider}, or {as_wall}")));
        } else if !is_wkt && floors.len() > 1 {
            self.leave_out("smaller outlines on the floor's layer", floors.len() - 1);
            let (inner, apart) = floors.split_off(1).into_iter().partition(|own| floors[0].contains(inner_point(own)));
            self.warn_of_lost_floor(apart, "is not the largest outline of the floor", "import each floor on its own");
            self.warn_of_inner_outlines(&inner);
        }
        let bounds = floors.iter().fold(Bounds::EMPTY, |bounds, floor| bounds.union(&floor.bounds()));
        let (floors, obstacles) = (Areas::new(floors), Areas::new(self.areas(Role::Obstacle)));
        self.exits = self.areas(Role::Exit);
        let cuts: Vec<Areas> =
            self.exits.iter().map(|exit| Areas::new(with_strips(exit, &floors.0[0], &obstacles))).collect();

        let all = [&floors, &obstacles].into_iter().chain(&cuts).flat_map(|areas| &areas.0);
        let faces = Faces::new(PlaneGraph::welded(&all.flat_map(Polygon::sides).collect::<Vec<_>>(), FIT)?);
        let ground = |face: usize| {
            let point = inner_point(&faces.polygon(face));
            let is_floor = floors.count_at(point) % 2 == 1 && obstacles.count_at(point) == 0;
            let exit = cuts.iter().position(|cut| cut.count_at(point) > 0);
            (if is_floor { exit.map_or(Ground::Floor, Ground::Exit) } else { Ground::None }, point)
        };
        let mut grounds: Vec<(Ground, Point)> = (0..faces.faces.len()).map(ground).collect();
        let area =
            faces.faces.iter().zip(&grounds).filter(|pair| pair.1.0 != Ground::None).map(|pair| pair.0.area).sum();
        let beside =
            |grounds: &[(Ground, Point)], link: usize| faces.face_of(link).map_or(Ground::None, |face| grounds[face].0);
        for face in (0..grounds.len()).filter(|&face| faces.faces[face].area < SLIVER) {
            if grounds[face].0 == Ground::Floor
                && faces.links(face).all(|link| beside(&grounds, link ^ 1) != Ground::Floor)
            {
                grounds[face].0 = Ground::None;
                self.leave_out("slivers of floor between obstacles", 1);
            }
        }
        let (mut walls, mut doors) = (Vec::new(), vec![Vec::new(); cuts.len()]);
        for link in (0..2 * faces.network.edges.len()).filter(|&link| beside(&grounds, link) == Ground::Floor) {
            match beside(&grounds, link ^ 1) {
                Ground::Floor => {}
                Ground::Exit(exit) => doors[exit].push(faces.line(link)),
                Ground::None => walls.push(faces.line(link)),
            }
        }
        for lines in &mut doors {
            *lines = straightened(std::mem::take(lines), FIT);
            // The chords of a round exit are all short, and make a wide one together.
            let is_narrow = |line: &Segment| line.length() < NARROWEST_EXIT;
            if lines.iter().filter(|line| is_narrow(line)).count() <= 2 && !lines.iter().all(is_narrow) {
                walls.extend(lines.extract_if(.., |line| is_narrow(line)));
            }
        }
        walls.extend(self.solid_walls().iter().flat_map(Polygon::sides));
        let Doors { doors: drawn, walls } = self.doors(&walls)?;
        self.drawing.extend(drawn);
        for (number, lines) in (1..).zip(doors) {
            if lines.is_empty() {
                // One that only touches the floor from outside is reached through that wall.
                let exit = &self.exits[number - 1];
                let touching = exit.sides().filter(|side| walls.iter().any(|wall| overlaps(wall, side)));
                let touching: Vec<Item> =
                    touching.map(|side| Item::level(Kind::Door, [side.start, side.end], 0.0)).collect();
                let apart =
                    Fault::warning(format!("the exit area at {} does not reach the floor", show(exit.centroid())));
                self.warnings.extend(touching.is_empty().then(|| apart.help("extend it over the outline")));
                self.drawing.extend(touching);
            }
            let door = |line: Segment| {
                Item::level(Kind::Door, [line.start, line.end], 0.0).with("caption", format!("exit {number}"))
            };
            self.drawing.extend(lines.into_iter().map(door));
        }
        self.drawing.extend(walls.into_iter().map(|wall| Item::level(Kind::Wall, [wall.start, wall.end], 0.0)));
        mark_outside(&mut self.drawing, None, |layout| {
            let is_floor = |point| faces.face_at(point).is_some_and(|face| grounds[face].0 == Ground::Floor);
            layout.pieces.iter().map(|piece| !is_floor(inner_point(&piece.outline))).collect()
        })?;
        Ok((bounds, area))
    }

    fn warn_of_inner_outlines(&mut self, outlines: &[Polygon]) {
        let Some(at) = outlines.first().map(inner_point) else { return };
        let message = format!(
            "{} within the floor's own, as at {}, counted as floor",
            count(outlines.len(), "outline"),
            show(at)
        );
        self.warnings.push(Fault::warning(message).help("put holes on a layer of obstacles").in_plan(at.x, at.y));
    }
}

fn overlaps(wall: &Segment, side: &Segment) -> bool {
    let [from, to] = [side.start, side.end].map(|end| wall.project(end).clamp(0.0, 1.0));
    (to - from).abs() * wall.length() > 0.1 && [from, to].iter().all(|&share| side.distance(wall.at(share)) < 0.01)
}

/// An exit area, and the strips between it and the walls.
fn with_strips(exit: &Polygon, floor: &Polygon, obstacles: &Areas) -> Vec<Polygon> {
    let grown = |areas: &[Polygon], margin: f64| areas.iter().flat_map(|area| area.grown(margin)).collect::<Vec<_>>();
    let mut solid: Vec<Polygon> = obstacles.near(&exit.bounds().grown(5.0 * STRIP)).into_iter().cloned().collect();
    solid.push(exit.clone());
    let around = exit.grown(4.0 * STRIP).into_iter().flat_map(|window| window.intersection(floor));
    let around: Vec<Polygon> = around.flat_map(|piece| piece.without(&solid)).collect();
    // What a disc of that width cannot reach is a strip.
    let wide = grown(&grown(&around, -STRIP / 2.0), STRIP / 2.0 + 2e-7);
    let narrow =
        around.iter().flat_map(|piece| if wide.is_empty() { vec![piece.clone()] } else { piece.without(&wide) });
    let reach = exit.grown(STRIP);
    let strips = narrow.flat_map(|strip| reach.iter().flat_map(|reach| strip.intersection(reach)).collect::<Vec<_>>());
    let touches =
        |strip: &Polygon| sides(&strip.outline).any(|side| exit.sides().any(|own| own.distance(side.middle()) < FIT));
    strips.filter(|strip| strip.area() > SPECK && touches(strip)).chain([exit.clone()]).collect()
}

/// Joins the lines that go on straight from each other.
pub(super) fn straightened(mut lines: Vec<Segment>, tolerance: f64) -> Vec<Segment> {
    let mut done = Vec::new();
    while let Some(mut line) = lines.pop() {
        let joined = |line: Segment, other: Segment| {
            let ways = [line, line.reversed()].into_iter().flat_map(|a| [other, other.reversed()].map(|b| (a, b)));
            let meeting = ways.filter(|(a, b)| (a.end - b.start).norm() <= tolerance);
            meeting
                .map(|(a, b)| (Segment::new(a.start, b.end), a.end))
                .find(|(whole, joint)| whole.distance(*joint) <= tolerance)
                .map(|pair| pair.0)
        };
        while let Some((place, whole)) =
            lines.iter().enumerate().find_map(|(place, &other)| Some((place, joined(line, other)?)))
        {
            lines.remove(place);
            line = whole;
        }
        done.push(line);
    }
    done.reverse();
    done
}
