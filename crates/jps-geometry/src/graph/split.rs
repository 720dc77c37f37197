//! Making a plane graph from loose lines.

use jps_input::Fault;

use super::plane_graph::{GraphEdge, PlaneGraph, Repairs};
use super::points::Points;
use crate::index::BoxIndex;
use crate::{Point, Segment};

/// A point that moves by less, in metres, has only been rounded.
const ROUNDING: f64 = 1e-6;
/// Bending a line to a point nearby can make it cross another, so splitting is repeated.
const MAX_ROUNDS: usize = 4;

/// What differs between the graph of a drawing and that of a subroom.
#[derive(Clone, Copy)]
struct Rules {
    /// How often lines may cross, beyond a few times each. With more they are no floor plan.
    max_crossings: usize,
    /// How often their boxes may meet, likewise.
    max_meetings: usize,
    /// Whether a line takes a detour to a point that touches it just past its end.
    reaches_past_ends: bool,
}

const SUBROOM: Rules = Rules { max_crossings: 100_000, max_meetings: 20_000_000, reaches_past_ends: true };
const DRAWING: Rules = Rules { max_crossings: 200_000, max_meetings: 50_000_000, reaches_past_ends: false };

impl PlaneGraph {
    /// The graph of a drawing. Points within `tolerance` become one, where the earliest lies, and lines bend to meet them.
    pub fn welded(lines: &[Segment], tolerance: f64) -> Result<Self, Fault> {
        let mut splitter = Splitter::new(lines, tolerance.max(ROUNDING), DRAWING);
        splitter.merge();
        for round in 1.. {
            let before = splitter.repairs;
            let lines = splitter.lines();
            let index = boxes(&lines);
            splitter.split(&lines, &index)?;
            if splitter.repairs.splits == before.splits {
                return Ok(splitter.finish(index));
            }
            splitter.merge();
            if splitter.repairs.gaps == before.gaps || round == MAX_ROUNDS {
                break;
            }
        }
        let index = boxes(&splitter.lines());
        Ok(splitter.finish(index))
    }

    /// The graph of one subroom's lines. Only points that differ by rounding become one, and no line is bent.
    pub(crate) fn exact(lines: &[Segment]) -> Result<Self, Fault> {
        let mut splitter = Splitter::new(lines, ROUNDING.next_down(), SUBROOM);
        splitter.split(lines, &boxes(lines))?;
        splitter.merge();
        let index = boxes(&splitter.lines());
        Ok(splitter.finish(index))
    }
}

fn boxes(lines: &[Segment]) -> BoxIndex {
    BoxIndex::new(lines.iter().map(Segment::bounds))
}

/// A graph whose edges may still cross and overlap.
struct Splitter {
    points: Points,
    edges: Vec<GraphEdge>,
    repairs: Repairs,
    tolerance: f64,
    max_points: usize,
    rules: Rules,
}

impl Splitter {
    /// One edge for each line.
    fn new(lines: &[Segment], tolerance: f64, rules: Rules) -> Self {
        let mut splitter = Self {
            points: Points::new(tolerance, lines.len()),
            edges: Vec::with_capacity(lines.len()),
            repairs: Repairs::default(),
            tolerance,
            max_points: 4 * lines.len() + rules.max_crossings,
            rules,
        };
        for (line, source) in lines.iter().zip(0..) {
            let ends = [line.start, line.end].map(|end| splitter.weld(end));
            splitter.repairs.specks += usize::from(ends[0] == ends[1]);
            splitter.edges.push(GraphEdge { ends, source });
        }
        splitter
    }

    fn finish(self, index: BoxIndex) -> PlaneGraph {
        PlaneGraph { points: self.points.list, edges: self.edges, repairs: self.repairs, index }
    }

    fn point(&self, point: u32) -> Point {
        self.points.list[point as usize]
    }

    fn lines(&self) -> Vec<Segment> {
        self.edges.iter().map(|edge| Segment::new(self.point(edge.ends[0]), self.point(edge.ends[1]))).collect()
    }

    fn weld(&mut self, point: Point) -> u32 {
        let (welded, gap) = self.points.weld(point);
        self.note_gap(gap);
        welded
    }

    fn note_gap(&mut self, gap: f64) {
        self.repairs.gaps += usize::from(gap > ROUNDING);
        self.repairs.widest_gap = self.repairs.widest_gap.max(gap);
    }

    /// Drops the edges that have no length, and all but the first of those that have the same ends.
    fn merge(&mut self) {
        self.edges.retain(|edge| edge.ends[0] != edge.ends[1]);
        let key = |&GraphEdge { ends: [a, b], .. }: &GraphEdge| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        let mut order: Vec<(u64, usize)> = self.edges.iter().map(key).zip(0..).collect();
        order.sort_unstable();
        let mut is_first = vec![true; order.len()];
        for pair in order.windows(2) {
            is_first[pair[1].1] = pair[0].0 != pair[1].0;
        }
        let mut is_first = is_first.into_iter();
        self.edges.retain(|_| is_first.next() == Some(true));
        self.repairs.overlaps += order.len() - self.edges.len();
    }

    /// Cuts each edge where others end on it or cross it. `lines` says where the edges run, and `index` holds their boxes.
    fn split(&mut self, lines: &[Segment], index: &BoxIndex) -> Result<(), Fault> {
        let mut pieces = Vec::with_capacity(lines.len());
        let mut stops = Vec::new();
        let mut meetings = 0;
        for (edge, line) in lines.iter().enumerate() {
            stops.clear();
            index.within(&line.bounds().grown(self.tolerance), |other| {
                if other != edge {
                    self.add_stops(lines, edge, other, &mut stops);
                    meetings += 1;
                }
            });
            if meetings > self.rules.max_meetings || self.points.list.len() > self.max_points {
                let fault = Fault::error("the lines cross each other too often for a floor plan");
                return Err(fault.help("leave out the layers with hatching, grids and furniture"));
            }
            let GraphEdge { ends, source } = self.edges[edge];
            let share = |&stop: &u32| line.project(self.point(stop));
            let is_within = |stop: &u32| share(stop) > 0.0 && share(stop) < 1.0;
            stops.retain(|stop| !ends.contains(stop) && (self.rules.reaches_past_ends || is_within(stop)));
            stops.sort_by(|a, b| share(a).total_cmp(&share(b)).then(a.cmp(b)));
            stops.dedup();
            self.repairs.splits += stops.len();
            let mut from = ends[0];
            for &stop in &stops {
                self.note_gap(line.distance(self.point(stop)));
                pieces.push(GraphEdge { ends: [from, stop], source });
                from = stop;
            }
            pieces.push(GraphEdge { ends: [from, ends[1]], source });
        }
        self.edges = pieces;
        Ok(())
    }

    /// Adds the points at which `other` ends on `edge` or crosses it.
    #[inline]
    fn add_stops(&mut self, lines: &[Segment], edge: usize, other: usize, stops: &mut Vec<u32>) {
        let ends = self.edges[edge].ends;
        let other_ends = self.edges[other].ends;
        let is_on = |line: usize, point: Point| lines[line].distance(point) <= self.tolerance;
        stops.extend(other_ends.into_iter().filter(|&end| !ends.contains(&end) && is_on(edge, self.point(end))));
        // Both lines must get the very same point.
        let first = lines[edge.min(other)];
        if let Some(share) = first.crossing(&lines[edge.max(other)])
            && !other_ends.iter().any(|&end| is_on(edge, self.point(end)))
            && ![lines[edge].start, lines[edge].end].iter().any(|&end| is_on(other, end))
        {
            stops.push(self.weld(first.at(share)));
        }
    }
}
