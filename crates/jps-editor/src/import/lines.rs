//! Plans of loose lines: walls and doors, between which the rooms are found.

use std::collections::{BTreeMap, BTreeSet};

use jps_geometry::{Bounds, BoxIndex, PlaneGraph, Point, Repairs, Segment};
use jps_input::Fault;

use super::{OPENING, Role, Work, count, segments};
use crate::drawing::{Drawing, Item, Kind, inner_point, sides};
use crate::dxf::{Figure, Shape};
use crate::rooms::mark_outside;

/// The widths that a door's symbol can have, in metres.
const LEAF: std::ops::Range<f64> = 0.5..2.6;
/// A symbol is drawn within its frame, so its door is stretched by up to this much to reach the walls.
const FRAME: f64 = 0.15;
/// A rectangle on a layer of doors that is no deeper than this is a door in its wall.
const WALL_DEPTH: f64 = 0.6;
/// No wider gap in an outer wall is offered as an exit.
const WIDEST_EXIT: f64 = 6.0;

impl Work<'_> {
    /// `is_ours` is for a file that our export has written, whose things are taken as they are.
    pub(super) fn build_from_lines(&mut self, is_ours: bool) -> Result<(), Fault> {
        let item =
            |kind, shape: &Shape| Item { kind, points: shape.points.clone(), attributes: shape.attributes.clone() };
        let kinds = [(Role::Room, Kind::Room), (Role::Outside, Kind::Outside), (Role::Stair, Kind::Stair)];
        let items: Vec<Item> =
            kinds.iter().flat_map(|&(role, kind)| self.of(role).map(move |shape| item(kind, shape))).collect();
        self.drawing.extend(items.into_iter().filter(|item| item.check().is_ok()));
        let (areas, open): (Vec<&Shape>, Vec<&Shape>) =
            self.of(Role::Obstacle).partition(|shape| shape.figure == Figure::Closed);
        let obstacles: Vec<Item> = areas.into_iter().map(|shape| item(Kind::Obstacle, shape)).collect();
        let mut levels = BTreeMap::<i64, Vec<Segment>>::new();
        for shape in self.of(Role::Wall).chain(open) {
            levels.entry((shape.points[0][2] * 1e6).round() as i64).or_default().extend(segments(shape));
        }
        let doors = self.doors(&levels.values().flatten().copied().collect::<Vec<_>>());
        self.drawing.extend(obstacles);
        if is_ours {
            let walls = levels.iter().flat_map(|(z, walls)| {
                walls.iter().map(|wall| Item::level(Kind::Wall, [wall.start, wall.end], *z as f64 / 1e6))
            });
            self.drawing.extend(doors.into_iter().chain(walls));
            return self.shut_doorless();
        }
        self.warn_of_storeys()?;
        self.exits = self
            .of(Role::Exit)
            .filter(|shape| shape.figure == Figure::Closed && !is_door_leaf(shape))
            .map(|shape| jps_geometry::Polygon::new(shape.ring()))
            .collect();
        let mut doors = doors;
        for exit in &self.exits {
            doors.extend(exit.sides().map(|side| Item::level(Kind::Door, [side.start, side.end], 0.0)));
            self.drawing.add(Item::level(Kind::Outside, [inner_point(exit)], 0.0));
        }
        self.add_mended(doors, &levels.into_values().flatten().collect::<Vec<_>>())?;
        self.shut_doorless()
    }

    /// In a plan that has doors, what has none is a shaft, a pillar or a courtyard.
    fn shut_doorless(&mut self) -> Result<(), Fault> {
        let before = self.drawing.0.len();
        mark_outside(&mut self.drawing, None, |layout| {
            let mut is_closed = vec![!layout.doors.is_empty(); layout.pieces.len()];
            layout
                .doors
                .iter()
                .flat_map(|door| door.beyond.into_iter().chain([door.inside]))
                .for_each(|piece| is_closed[piece] = false);
            is_closed
        })?;
        self.leave_out("closed regions without a door", self.drawing.0.len() - before);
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

    /// The doors of all layers that have some. The swing and the leaf of a symbol become the line that the leaf closes.
    pub(super) fn doors(&mut self, walls: &[Segment]) -> Vec<Item> {
        let index = BoxIndex::new(walls.iter().map(Segment::bounds));
        let nearest_wall = |point: Point, reach: f64| {
            let mut best = reach;
            index.within(&Bounds::at(point).grown(reach), |wall| best = best.min(walls[wall].distance(point)));
            best
        };
        let to_wall = |from: Point, end: Point| {
            let (ray, mut best) = (Segment::new(end, end + (end - from).normalize() * FRAME), None::<f64>);
            index.within(&ray.bounds(), |wall| {
                best = best.into_iter().chain(ray.crossing(&walls[wall])).reduce(f64::min)
            });
            best.filter(|_| nearest_wall(end, 0.001) >= 0.001).map_or(end, |share| ray.at(share))
        };
        let is_door = |(role, shape): &&(Role, Shape)| match role {
            Role::Exit => {
                shape.figure != Figure::Closed || is_door_leaf(shape) && self.of(Role::Floor).next().is_none()
            }
            role => matches!(role, Role::Door | Role::Crossing),
        };
        let swing = |shape: &Shape| match (&shape.figure, shape.ring().as_slice()) {
            (&Figure::Swing(hinge), &[a, .., b]) if LEAF.contains(&(a - hinge).norm()) => Some((hinge, a, b)),
            _ => None,
        };
        let swings: Vec<(Point, Point, Point)> =
            self.shapes.iter().filter(is_door).filter_map(|shape| swing(&shape.1)).collect();
        let hinges = BoxIndex::new(swings.iter().map(|swing| Bounds::around([swing.0, swing.1, swing.2]).grown(0.1)));
        let is_leaf = |shape: &Shape| {
            let (ring, mut found) = (shape.ring(), false);
            hinges.within(&Bounds::at(ring[0]), |at| {
                let (hinge, a, b) = swings[at];
                found |=
                    [a, b].iter().any(|&end| ring.iter().all(|&point| Segment::new(hinge, end).distance(point) < 0.1));
            });
            found
        };
        let mut doors = Vec::new();
        for &(hinge, a, b) in &swings {
            // The two leaves of a double door meet, and a single one ends at the wall.
            let gap = |end: Point| {
                let mut gap = nearest_wall(end, 1.0);
                hinges.within(&Bounds::at(end), |at| {
                    let (other, c, d) = swings[at];
                    gap = if other != hinge && [c, d].iter().any(|tip| (tip - end).norm() < 0.05) { -1.0 } else { gap };
                });
                // An open leaf may lie along a wall, but a closed one does not.
                gap + if nearest_wall(Segment::new(hinge, end).middle(), 0.15) < 0.15 { 1.0 } else { 0.0 }
            };
            let end = if gap(a) < gap(b) { a } else { b };
            doors.push(Item::level(Kind::Door, [to_wall(end, hinge), to_wall(hinge, end)], 0.0));
        }
        let mut doors = super::areas::straightened(doors.iter().map(Item::line).collect(), 0.05)
            .into_iter()
            .map(|line| Item::level(Kind::Door, [line.start, line.end], 0.0))
            .collect::<Vec<_>>();
        for (role, shape) in
            self.shapes.iter().filter(is_door).filter(|shape| swing(&shape.1).is_none() && !is_leaf(&shape.1))
        {
            let kind = if *role == Role::Crossing { Kind::Crossing } else { Kind::Door };
            let lines = if is_door_leaf(shape) { vec![long_axis(&shape.ring())] } else { segments(shape) };
            let attributes = || shape.attributes.clone();
            doors.extend(lines.iter().map(|line| Item {
                attributes: attributes(),
                ..Item::level(kind, [line.start, line.end], shape.points[0][2])
            }));
        }
        self.repaired.extend((!swings.is_empty()).then(|| format!("{} taken as doors", count(swings.len(), "swing"))));
        doors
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
            self.warnings
                .extend((shared > 0.3).then(|| warning.help("to take one, give --layer NAME=ignore for the others")));
        }
        Ok(())
    }
}

fn is_door_leaf(shape: &Shape) -> bool {
    shape.figure == Figure::Closed
        && shape.points.len() == 4
        && sides(&shape.ring()).any(|side| side.length() <= WALL_DEPTH)
}

/// The line between the middles of a rectangle's short sides.
fn long_axis(corners: &[Point]) -> Segment {
    let sides: Vec<Segment> = sides(corners).collect();
    let short = usize::from(sides[1].length() < sides[0].length());
    Segment::new(sides[short].middle(), sides[short + 2].middle())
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
