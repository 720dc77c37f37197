//! Plans of loose lines: walls and doors, between which the rooms are found.

use std::collections::{BTreeMap, BTreeSet};

use jps_geometry::{Bounds, BoxIndex, PlaneGraph, Point, Polygon, Repairs, Segment};
use jps_input::Fault;

use super::doors::{Doors, is_door_leaf};
use super::{NARROWEST_EXIT, OPENING, Role, Work, count, segments};
use crate::doorway::{Opening, is_parallel};
use crate::drawing::{Drawing, Item, Kind, inner_point, show};
use crate::dxf::{Figure, Shape};
use crate::rooms::{Layout, mark_outside};

/// No wider gap in an outer wall is offered as an exit.
const WIDEST_EXIT: f64 = 6.0;
/// Closed walls that stand free round more than this, in m², may be a room whose door is missing.
const LARGEST_PILLAR: f64 = 30.0;

fn item(kind: Kind, shape: &Shape) -> Item {
    Item { kind, points: shape.points.clone(), attributes: shape.attributes.clone() }
}

impl Work<'_> {
    /// Adds the shapes that are whole items, and returns those on layers of obstacles that are not closed.
    fn add_areas_and_markers(&mut self) -> Vec<Shape> {
        let kinds = [(Role::Room, Kind::Room), (Role::Outside, Kind::Outside), (Role::Stair, Kind::Stair)];
        let items = kinds.iter().flat_map(|&(role, kind)| self.of(role).map(move |shape| item(kind, shape)));
        let mut items: Vec<Item> = items.filter(|item| item.check().is_ok()).collect();
        let thin = self.of(Role::Obstacle).filter(|shape| shape.body.is_empty());
        let (areas, open): (Vec<&Shape>, Vec<&Shape>) = thin.partition(|shape| shape.figure == Figure::Closed);
        items.extend(areas.into_iter().map(|shape| item(Kind::Obstacle, shape)));
        let open = open.into_iter().cloned().collect();
        self.drawing.extend(items);
        open
    }

    /// Takes the things in a file that our export has written as they are.
    pub(super) fn build_from_export(&mut self) -> Result<(), Fault> {
        let open = self.add_areas_and_markers();
        let lines = |kind: Kind, shape: &Shape| {
            let (z, attributes) = (shape.points[0][2], shape.attributes.clone());
            let item = move |line: Segment| Item {
                attributes: attributes.clone(),
                ..Item::level(kind, [line.start, line.end], z)
            };
            segments(shape).into_iter().map(item)
        };
        let mut items = Vec::new();
        for (role, shape) in self.shapes.iter().filter(|(role, shape)| self.is_door_shape(*role, shape)) {
            items.extend(lines(if *role == Role::Crossing { Kind::Crossing } else { Kind::Door }, shape));
        }
        items.extend(self.given_doors().map(|door| Item::level(Kind::Door, [door.start, door.end], 0.0)));
        items.extend(self.of(Role::Wall).chain(&open).flat_map(|shape| lines(Kind::Wall, shape)));
        self.drawing.extend(items);
        self.shut_doorless(&[])
    }

    /// Returns the extent of the walls as the plan has them.
    pub(super) fn build_from_lines(&mut self) -> Result<Bounds, Fault> {
        let open = self.add_areas_and_markers();
        let solids = self.solid_walls();
        let outlines: Vec<Segment> =
            open.iter().flat_map(segments).chain(solids.iter().flat_map(Polygon::sides)).collect();
        self.warn_of_storeys()?;
        let Doors { mut doors, walls } = self.doors(&outlines)?;
        self.exits = self
            .of(Role::Exit)
            .filter(|shape| shape.figure == Figure::Closed && !is_door_leaf(shape))
            .map(|shape| Polygon::new(shape.ring()))
            .collect();
        for exit in &self.exits {
            doors.extend(exit.sides().map(|side| Item::level(Kind::Door, [side.start, side.end], 0.0)));
            self.drawing.add(Item::level(Kind::Outside, [inner_point(exit)], 0.0));
        }
        self.add_mended(doors, &walls)?;
        self.shut_doorless(&solids)?;
        Ok(Bounds::around(walls.iter().flat_map(|wall| [wall.start, wall.end])))
    }

    /// The area of the walls that are filled or have a width, without the doors that are drawn along them.
    pub(super) fn solid_walls(&self) -> Vec<Polygon> {
        let shapes = self.of(Role::Wall).chain(self.of(Role::Obstacle).filter(|_| !self.is_areas));
        let shapes: Vec<&Shape> = shapes.filter(|shape| !shape.body.is_empty()).collect();
        if shapes.is_empty() {
            return Vec::new();
        }
        let drawn =
            self.shapes.iter().filter(|(role, shape)| self.is_door_shape(*role, shape) && shape.points.len() == 2);
        let doors: Vec<Segment> = drawn.flat_map(|own| segments(&own.1)).chain(self.given_doors()).collect();
        let index = BoxIndex::new(doors.iter().map(Segment::bounds));
        let mut pieces = Vec::new();
        for piece in shapes.iter().flat_map(|shape| &shape.body).filter(|piece| piece.area() > 0.0) {
            let mut doorways = Vec::new();
            index.within(&piece.bounds(), |at| {
                let door = doors[at];
                let is_along = piece.sides().any(|side| is_parallel(&side, &door) && side.length() >= door.length());
                if is_along && piece.contains(door.middle()) {
                    let ruler = Opening::in_single_wall(door);
                    let depth =
                        piece.outline.iter().map(|&corner| ruler.aside(corner).abs()).fold(0.0, f64::max) + 0.01;
                    let corners = [(0.0, -depth), (door.length(), -depth), (door.length(), depth), (0.0, depth)];
                    doorways.push(Polygon::new(corners.map(|(along, aside)| ruler.at(along, aside)).to_vec()));
                }
            });
            pieces.extend(if doorways.is_empty() { vec![piece.clone()] } else { piece.without(&doorways) });
        }
        Polygon::union(&pieces)
    }

    /// Makes walls of the exits that nobody fits through, and returns whether there were any.
    pub(super) fn shut_narrow_exits(&mut self, layout: &Layout) -> bool {
        let exits: Vec<Segment> = layout.exits().map(|exit| exit.line).collect();
        let index = BoxIndex::new(exits.iter().map(Segment::bounds));
        let is_side_of_area = |line: &Segment| {
            self.exits.iter().any(|area| area.sides().any(|side| side.distance(line.middle()) < OPENING))
        };
        // An exit may be drawn in pieces, or as a curve.
        let with_neighbours = |line: &Segment| {
            let mut width = 0.0;
            index.within(&line.bounds().grown(NARROWEST_EXIT), |at| {
                let is_onward = line.left().perp(&exits[at].left()).abs() < 0.5;
                let touches = [line.start, line.end].iter().any(|&end| exits[at].distance(end) < 0.01);
                width += if is_onward && touches { exits[at].length() } else { 0.0 };
            });
            width
        };
        let mut narrow: Vec<_> = layout.exits().filter(|exit| exit.line.length() < NARROWEST_EXIT).collect();
        narrow.retain(|exit| with_neighbours(&exit.line) < NARROWEST_EXIT && !is_side_of_area(&exit.line));
        let Some(first) = narrow.first().map(|exit| exit.line) else { return false };
        let walls = narrow.iter().map(|exit| (exit.key, Some(Item::level(Kind::Wall, exit.item.ring(), 0.0))));
        self.drawing.apply(walls.collect());
        let at = first.middle();
        let message = format!(
            "{} too narrow for an exit, as that of {:.2} m at {}, taken as walls",
            count(narrow.len(), "door line"),
            first.length(),
            show(at)
        );
        self.warnings.push(Fault::warning(message).help("widen it if it is an exit").in_plan(at.x, at.y));
        true
    }

    /// Nobody walks in `solids`. And in a plan that has doors, what has none is a shaft, a pillar or a courtyard.
    fn shut_doorless(&mut self, solids: &[Polygon]) -> Result<(), Fault> {
        let index = BoxIndex::new(solids.iter().map(Polygon::bounds));
        let is_solid = |area: &Polygon| {
            let (at, mut is_solid) = (inner_point(area), false);
            index.within(&Bounds::at(at), |solid| is_solid |= solids[solid].contains(at));
            is_solid
        };
        let mut doorless = Vec::new();
        let mut standing = Vec::new();
        mark_outside(&mut self.drawing, None, |layout| {
            let mut is_closed = vec![!layout.doors.is_empty(); layout.pieces.len()];
            for door in &layout.doors {
                is_closed[door.inside] = false;
                is_closed[door.beyond.unwrap_or(door.inside)] = false;
            }
            standing.clear();
            for (piece, is_closed) in layout.pieces.iter().zip(&mut is_closed).filter(|own| own.0.name.is_none()) {
                if !solids.is_empty() && is_solid(&piece.outline) {
                    *is_closed = true;
                } else if *is_closed {
                    doorless.push(piece.outline.clone());
                }
                let islands = piece.solids.iter().map(|ring| Polygon::new(ring.clone()));
                standing.extend(islands.filter(|island| island.area() > LARGEST_PILLAR && !is_solid(island)));
            }
            is_closed
        })?;
        self.leave_out("closed regions without a door", doorless.len());
        let help = format!("if it is a room, {}", self.advice.door(None));
        self.warn_of_lost_floor(doorless, "has no door", &help);
        self.warn_of_lost_floor(standing, "stands free in a room and has no door", &help);
        Ok(())
    }

    /// Welds and merges the lines, closes the open ends of double walls, and adds them all.
    fn add_mended(&mut self, mut doors: Vec<Item>, walls: &[Segment]) -> Result<(), Fault> {
        // Walls come first here, so that doors move to them.
        let lines: Vec<Segment> = walls.iter().copied().chain(doors.iter().map(Item::line)).collect();
        let network = PlaneGraph::welded(&lines, self.options.tolerance)?;
        let alone = PlaneGraph::welded(walls, self.options.tolerance)?;
        self.note_repairs(Repairs { overlaps: alone.repairs.overlaps, ..network.repairs });
        let index = BoxIndex::new(network.points.iter().map(|&point| Bounds::at(point)));
        for at in doors.iter_mut().flat_map(|door| &mut door.points) {
            let (point, mut near) = (Point::new(at[0], at[1]), Vec::new());
            index.within(&Bounds::at(point).grown(self.options.tolerance), |known| near.push(network.points[known]));
            let nearest =
                near.into_iter().min_by(|a, b| (a - point).norm().total_cmp(&(b - point).norm())).unwrap_or(point);
            (at[0], at[1]) = (nearest.x, nearest.y);
        }
        let mut seen = BTreeSet::new();
        doors.retain(|door| {
            let mut ends = [0, 1].map(|end| door.points[end].map(f64::to_bits));
            ends.sort_unstable();
            ends[0] != ends[1] && seen.insert(ends)
        });
        let caps = caps(&alone, &network);
        self.repaired
            .extend((!caps.is_empty()).then(|| format!("{} of double walls closed", count(caps.len(), "open end"))));
        let walls = (0..network.edges.len())
            .filter(|&edge| (network.edges[edge].source as usize) < walls.len())
            .map(|edge| network.line(edge));
        self.drawing.extend(
            doors.into_iter().chain(walls.chain(caps).map(|wall| Item::level(Kind::Wall, [wall.start, wall.end], 0.0))),
        );
        Ok(())
    }

    /// Layers that share many walls are probably storeys.
    fn warn_of_storeys(&mut self) -> Result<(), Fault> {
        let mut layers = BTreeMap::<&str, Vec<Segment>>::new();
        self.of(Role::Wall).for_each(|shape| layers.entry(&shape.layer).or_default().extend(segments(shape)));
        let length = |lines: &[Segment]| {
            PlaneGraph::welded(lines, self.options.tolerance)
                .map(|network| (0..network.edges.len()).map(|edge| network.line(edge).length()).sum::<f64>())
        };
        if layers.len() > 1 {
            let apart = layers.values().map(|lines| length(lines)).sum::<Result<f64, Fault>>()?;
            let shared = 1.0 - length(&layers.values().flatten().copied().collect::<Vec<_>>())? / apart;
            let warning = Fault::warning(format!(
                "the layers {} lie on top of each other, as storeys would",
                jps_input::list(layers.keys())
            ));
            if shared > 0.3 {
                let help = format!("to take one, {} for each of the others", self.advice.any_layer("ignore", &[]));
                self.warnings.push(warning.help(help));
            }
        }
        Ok(())
    }
}

/// Short walls between the free ends of parallel walls that lie side by side, unless something joins them already.
fn caps(walls: &PlaneGraph, all: &PlaneGraph) -> Vec<Segment> {
    let degrees = walls.degrees();
    let free = |edge: usize| {
        let lines = [walls.line(edge).reversed(), walls.line(edge)];
        lines.into_iter().zip(walls.edges[edge].ends).filter(|pair| degrees[pair.1 as usize] == 1).map(|pair| pair.0)
    };
    let ends: Vec<Segment> = (0..walls.edges.len()).flat_map(free).collect();
    let (index, mut caps) = (BoxIndex::new(ends.iter().map(|wall| Bounds::at(wall.end))), Vec::new());
    for (place, wall) in ends.iter().enumerate() {
        index.within(&Bounds::at(wall.end).grown(OPENING), |other| {
            let (cap, along) = (Segment::new(wall.end, ends[other].end), wall.vector().normalize());
            let is_pair = along.dot(&ends[other].vector().normalize()) > 0.98
                && along.dot(&cap.vector()).abs() < 0.3 * cap.length();
            let mut is_closed = false;
            all.index.within(&Bounds::at(cap.middle()).grown(0.01), |edge| {
                is_closed |= all.line(edge).distance(cap.middle()) < 0.01
            });
            caps.extend((place < other && is_pair && cap.length() < OPENING - 1e-6 && !is_closed).then_some(cap));
        });
    }
    caps
}

/// Gaps between a loose wall and a wall in line with it, the outermost first.
pub(super) fn openings(loose: &[Segment], drawing: &Drawing, bounds: &Bounds) -> Vec<Segment> {
    let both_ways = |item: &Item| (item.kind == Kind::Wall).then(|| [item.line(), item.line().reversed()]);
    let walls: Vec<Segment> = drawing.values().filter_map(both_ways).flatten().collect();
    let (index, mut found) = (BoxIndex::new(walls.iter().map(Segment::bounds)), Vec::new());
    for wall in loose.iter().flat_map(|&wall| [wall, wall.reversed()]) {
        let (ray, mut nearest) =
            (Segment::new(wall.end, wall.end + wall.vector().normalize() * WIDEST_EXIT), None::<Point>);
        index.within(&ray.bounds().grown(0.01), |other| {
            let Segment { start, end } = walls[other];
            let is_in_line =
                ray.distance(start) < 0.01 && (end - start).normalize().dot(&ray.vector()) > 0.999 * WIDEST_EXIT;
            nearest = nearest
                .into_iter()
                .chain(is_in_line.then_some(start))
                .min_by(|a, b| ray.project(*a).total_cmp(&ray.project(*b)));
        });
        found.extend(nearest.map(|end| Segment::new(wall.end, end)).filter(|gap| gap.length() >= OPENING));
    }
    let depth = |gap: &Segment| (gap.middle() - bounds.min).min().min((bounds.max - gap.middle()).min());
    found.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
    found
}
