//! The straight pieces of a plan's walls and doors, and what is near a place.

use std::collections::HashSet;
use std::ops::Range;

use jps_geometry::{Bounds, BoxIndex, Point, Segment};

use super::{Role, roles, segments};
use crate::doorway::SAME_LINE;
use crate::dxf::Shape;

/// A door is drawn within its frame, so it is stretched by up to this much, in metres, to reach the walls.
pub(super) const FRAME: f64 = 0.15;

pub(super) struct Stroke {
    pub line: Segment,
    pub role: Role,
    /// The place in the list of the shape that it is a piece of, if any.
    pub shape: Option<usize>,
    pub is_window: bool,
}

pub(super) struct Arc {
    pub centre: Point,
    pub strokes: Range<usize>,
}

pub(super) struct Strokes {
    pub list: Vec<Stroke>,
    pub arcs: Vec<Arc>,
    index: BoxIndex,
}

impl Strokes {
    /// `walls` are known to be nothing else.
    pub fn new(shapes: &[(Role, &Shape)], walls: &[Segment]) -> Self {
        let mut list = Vec::new();
        let mut arcs = Vec::new();
        for (place, &(role, shape)) in shapes.iter().enumerate() {
            let first = list.len();
            let is_window = roles::is_window(&shape.layer);
            list.extend(segments(shape).into_iter().map(|line| Stroke { line, role, shape: Some(place), is_window }));
            for bend in &shape.bends {
                let strokes = first + bend.ends[0]..(first + bend.ends[1]).min(list.len());
                if !strokes.is_empty() {
                    arcs.push(Arc { centre: bend.centre, strokes });
                }
            }
        }
        list.extend(walls.iter().map(|&line| Stroke { line, role: Role::Wall, shape: None, is_window: false }));
        let index = BoxIndex::new(list.iter().map(|stroke| stroke.line.bounds()));
        Self { list, arcs, index }
    }

    pub fn is_door(&self, stroke: usize) -> bool {
        self.list[stroke].role != Role::Wall
    }

    /// In the plan's order.
    pub fn near(&self, bounds: &Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        self.index.within(bounds, |at| found.push(at));
        found.sort_unstable();
        found
    }

    fn walls_near(&self, bounds: &Bounds, symbols: &HashSet<usize>) -> impl Iterator<Item = Segment> {
        let walls = self.near(bounds).into_iter().filter(move |at| !self.is_door(*at) && !symbols.contains(at));
        walls.map(|at| self.list[at].line)
    }

    /// The distance to the nearest wall that is no part of a symbol, or `reach` if that is less.
    pub fn gap_to_wall(&self, point: Point, reach: f64, symbols: &HashSet<usize>) -> f64 {
        self.walls_near(&Bounds::at(point).grown(reach), symbols).map(|wall| wall.distance(point)).fold(reach, f64::min)
    }

    /// A door whose ends reach the walls that they stop short of.
    pub fn stretched(&self, door: Segment, symbols: &HashSet<usize>) -> Segment {
        let reach = |door: Segment| {
            if door.length() == 0.0 || self.gap_to_wall(door.end, 0.001, symbols) < 0.001 {
                return door.end;
            }
            let ray = Segment::new(door.end, door.end + door.vector().normalize() * FRAME);
            let walls: Vec<Segment> = self.walls_near(&Bounds::at(door.end).grown(FRAME), symbols).collect();
            let nearest = |points: Vec<Point>| {
                points.into_iter().min_by(|a, b| (a - door.end).norm().total_cmp(&(b - door.end).norm()))
            };
            let ends = || walls.iter().flat_map(|wall| [wall.start, wall.end]);
            let crossed = walls.iter().filter_map(|wall| Some(ray.at(ray.crossing(wall)?)));
            let ahead = crossed.chain(ends().filter(|&end| ray.distance(end) < SAME_LINE));
            // A hinge may also stand a little before the wall.
            let beside = ends().filter(|end| (end - door.end).norm() < FRAME);
            nearest(ahead.collect()).or_else(|| nearest(beside.collect())).unwrap_or(door.end)
        };
        Segment::new(reach(door.reversed()), reach(door))
    }
}
