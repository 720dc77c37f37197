//! Loose lines as a plane graph: ends welded, lines split where they meet, and overlaps merged.

use std::collections::HashMap;

use jps_geometry::{BoxIndex, Point, Segment};
use jps_input::Fault;

/// How often lines may cross, beyond a few times each.
const MAX_CROSSINGS: usize = 200_000;
/// How often their boxes may meet, likewise.
const MAX_MEETINGS: usize = 50_000_000;
/// A point that moves by less, in metres, has only been rounded.
const ROUNDING: f64 = 1e-6;
/// Bending a line to a point nearby can make it cross another, so splitting is repeated.
const MAX_ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub ends: [u32; 2],
    /// The place in the list of the line that it comes from. Where lines overlap, the earliest counts.
    pub source: u32,
}

/// What had to be mended.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Repairs {
    pub gaps: usize,
    pub widest_gap: f64,
    pub splits: usize,
    pub overlaps: usize,
    pub specks: usize,
}

pub(crate) struct Network {
    pub points: Vec<Point>,
    pub edges: Vec<Edge>,
    pub repairs: Repairs,
    /// Of the edges.
    pub index: BoxIndex,
    tolerance: f64,
    /// The last point that was put into each cell of a grid, and for each point the one before it.
    cells: HashMap<[i64; 2], u32>,
    earlier: Vec<Option<u32>>,
}

impl Network {
    /// Points that are closer than `tolerance` become one, where the earliest lies.
    pub fn new(lines: &[Segment], tolerance: f64) -> Result<Self, Fault> {
        let (points, edges, repairs, earlier) = Default::default();
        let (index, cells) = (BoxIndex::new([]), HashMap::with_capacity(lines.len()));
        let mut network = Self { points, edges, repairs, index, tolerance: tolerance.max(ROUNDING), cells, earlier };
        for (line, source) in lines.iter().zip(0..) {
            let ends = [line.start, line.end].map(|end| network.weld(end));
            network.repairs.specks += usize::from(ends[0] == ends[1]);
            network.edges.push(Edge { ends, source });
        }
        network.merge();
        for round in 1.. {
            let (splits, gaps) = (network.repairs.splits, network.repairs.gaps);
            network.reindex();
            network.split(lines.len())?;
            if network.repairs.splits == splits {
                break;
            }
            network.merge();
            if network.repairs.gaps == gaps || round == MAX_ROUNDS {
                network.reindex();
                break;
            }
        }
        Ok(network)
    }

    pub fn line(&self, edge: usize) -> Segment {
        let [start, end] = self.edges[edge].ends.map(|end| self.points[end as usize]);
        Segment::new(start, end)
    }

    /// How many edges meet at each point.
    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.points.len()];
        self.edges.iter().flat_map(|edge| edge.ends).for_each(|end| degrees[end as usize] += 1);
        degrees
    }

    fn reindex(&mut self) {
        self.index = BoxIndex::new((0..self.edges.len()).map(|edge| self.line(edge).bounds()));
    }

    fn note_gap(&mut self, gap: f64) {
        self.repairs.gaps += usize::from(gap > ROUNDING);
        self.repairs.widest_gap = self.repairs.widest_gap.max(gap);
    }

    fn weld(&mut self, point: Point) -> u32 {
        // The offset keeps round coordinates away from the cells' borders, so that one cell is mostly enough.
        let (tolerance, cell) = (self.tolerance, |value: f64, size: f64| (value / (10.0 * size) + 0.37).floor() as i64);
        let [xs, ys] =
            [point.x, point.y].map(|value| cell(value - tolerance, tolerance)..=cell(value + tolerance, tolerance));
        let lasts = xs.flat_map(|x| ys.clone().map(move |y| [x, y])).map(|key| self.cells.get(&key).copied());
        let near = lasts.flat_map(|last| std::iter::successors(last, |&known| self.earlier[known as usize]));
        let gaps = near.map(|known| ((self.points[known as usize] - point).norm(), known));
        if let Some((gap, known)) = gaps.filter(|near| near.0 <= tolerance).min_by(|a, b| a.0.total_cmp(&b.0)) {
            self.note_gap(gap);
            return known;
        }
        let new = self.points.len() as u32;
        self.earlier.push(self.cells.insert([cell(point.x, tolerance), cell(point.y, tolerance)], new));
        self.points.push(point);
        new
    }

    fn merge(&mut self) {
        self.edges.retain(|edge| edge.ends[0] != edge.ends[1]);
        let key = |Edge { ends: [a, b], .. }: Edge| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        let mut order: Vec<(u64, usize)> = self.edges.iter().map(|&edge| key(edge)).zip(0..).collect();
        order.sort_unstable();
        let mut is_first = vec![true; order.len()];
        order.windows(2).filter(|pair| pair[0].0 == pair[1].0).for_each(|pair| is_first[pair[1].1] = false);
        let mut is_first = is_first.into_iter();
        self.edges.retain(|_| is_first.next() == Some(true));
        self.repairs.overlaps += order.len() - self.edges.len();
    }

    fn split(&mut self, lines: usize) -> Result<(), Fault> {
        let (mut pieces, mut near, mut stops, mut meetings) =
            (Vec::with_capacity(self.edges.len()), Vec::new(), Vec::new(), 0);
        for edge in 0..self.edges.len() {
            let (line, Edge { ends, source }) = (self.line(edge), self.edges[edge]);
            near.clear();
            stops.clear();
            self.index
                .within(&line.bounds().grown(self.tolerance), |other| near.extend((other != edge).then_some(other)));
            for &other in &near {
                let (other_line, other_ends) = (self.line(other), self.edges[other].ends);
                let is_on = |line: &Segment, end: u32| line.distance(self.points[end as usize]) <= self.tolerance;
                stops.extend(other_ends.into_iter().filter(|&end| !ends.contains(&end) && is_on(&line, end)));
                // Both lines must get the very same point.
                let (first, second) = if edge < other { (line, other_line) } else { (other_line, line) };
                if let Some(share) = first.crossing(&second)
                    && !other_ends.iter().any(|&end| is_on(&line, end))
                    && !ends.iter().any(|&end| is_on(&other_line, end))
                {
                    stops.push(self.weld(first.at(share)));
                }
            }
            meetings += near.len();
            if meetings > MAX_MEETINGS || self.points.len() > 4 * lines + MAX_CROSSINGS {
                let fault = Fault::error("the lines cross each other too often for a floor plan");
                return Err(fault.help("leave out the layers with hatching, grids and furniture"));
            }
            let share = |&stop: &u32| line.project(self.points[stop as usize]);
            stops.retain(|stop| !ends.contains(stop) && share(stop) > 0.0 && share(stop) < 1.0);
            stops.sort_by(|a, b| share(a).total_cmp(&share(b)).then(a.cmp(b)));
            stops.dedup();
            self.repairs.splits += stops.len();
            stops.iter().for_each(|&stop| self.note_gap(line.distance(self.points[stop as usize])));
            let mut from = ends[0];
            for &to in stops.iter().chain(&ends[1..]) {
                pieces.push(Edge { ends: [std::mem::replace(&mut from, to), to], source });
            }
        }
        self.edges = pieces;
        Ok(())
    }
}
