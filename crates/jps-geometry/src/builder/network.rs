//! The walls and doors of one subroom as a plane graph, with bridges where they nearly meet.

use crate::graph::{Link, PlaneGraph};
use crate::{Bounds, DoorIndex, Edge, Segment};

/// Ends that are closer than this count as joined.
pub(super) const JOIN: f64 = 0.03;
/// How many points round a loose end are followed, to tell its own wall from others.
const MAX_OWN_POINTS: usize = 200;

/// The segments cross each other so often that no floor plan is meant.
pub(super) struct Tangled;

pub(super) struct Network {
    pub graph: PlaneGraph,
    /// For each line that the graph was made from, the door that it is. Bridges come after them.
    doors: Vec<Option<DoorIndex>>,
}

impl Network {
    /// Where edges coincide, the earlier one counts.
    pub fn new(edges: &[Edge]) -> Result<Self, Tangled> {
        let mut lines: Vec<Segment> = edges.iter().map(|edge| edge.line).collect();
        let graph = PlaneGraph::exact(&lines).map_err(|_| Tangled)?;
        let mut network = Self { graph, doors: edges.iter().map(|edge| edge.door).collect() };
        let bridges = network.bridges();
        if !bridges.is_empty() {
            lines.extend(bridges);
            network.graph = PlaneGraph::exact(&lines).map_err(|_| Tangled)?;
        }
        Ok(network)
    }

    pub fn line(&self, link: Link) -> Segment {
        self.graph.link_line(link)
    }

    /// The door that a link is part of.
    pub fn door(&self, link: Link) -> Option<DoorIndex> {
        *self.doors.get(self.graph.edges[link / 2].source as usize)?
    }

    /// The points at which only one edge ends.
    pub fn loose_ends(&self) -> Vec<usize> {
        let degrees = self.graph.degrees();
        (0..degrees.len()).filter(|&point| degrees[point] == 1).collect()
    }

    /// Short walls from each loose end to what it nearly touches. No wall or door is moved, so neighbours still fit.
    fn bridges(&self) -> Vec<Segment> {
        let ends = self.loose_ends();
        if ends.is_empty() {
            return Vec::new();
        }
        let mut leaving = vec![Vec::new(); self.graph.points.len()];
        for link in self.graph.links_by_tail() {
            leaving[self.graph.tail(link)].push(link);
        }
        ends.into_iter().filter_map(|end| self.bridge(end, &leaving)).collect()
    }

    fn bridge(&self, end: usize, leaving: &[Vec<Link>]) -> Option<Segment> {
        let point = self.graph.points[end];
        let own_points = self.points_along(end, 2.0 * JOIN, leaving);
        let mut best: Option<Segment> = None;
        self.graph.index.within(&Bounds::at(point).grown(JOIN), |edge| {
            let line = self.graph.line(edge);
            let near_end = [line.start, line.end].into_iter().find(|other| (other - point).norm() < JOIN);
            let bridge = Segment::new(point, near_end.unwrap_or_else(|| line.nearest(point)));
            let is_own = self.graph.edges[edge].ends.iter().any(|&end| own_points.contains(&(end as usize)));
            if !is_own && bridge.length() < best.map_or(JOIN, |best| best.length()) {
                best = Some(bridge);
            }
        });
        best
    }

    /// The points within `distance` of `start`, along the links.
    fn points_along(&self, start: usize, distance: f64, leaving: &[Vec<Link>]) -> Vec<usize> {
        let mut found = vec![start];
        let mut open = vec![(start, distance)];
        while found.len() < MAX_OWN_POINTS
            && let Some((point, left)) = open.pop()
        {
            for &link in &leaving[point] {
                let next = self.graph.tail(link ^ 1);
                let left = left - self.line(link).length();
                if left > 0.0 && !found.contains(&next) {
                    found.push(next);
                    open.push((next, left));
                }
            }
        }
        found
    }

    /// The closed walks that keep one face to their left. Each link is in one of them.
    pub fn walks(&self) -> Vec<Vec<Link>> {
        let next = self.graph.successors();
        let mut is_walked = vec![false; next.len()];
        let mut walks = Vec::new();
        for mut link in 0..next.len() {
            let mut walk = Vec::new();
            while !is_walked[link] {
                is_walked[link] = true;
                walk.push(link);
                link = next[link];
            }
            if !walk.is_empty() {
                walks.push(walk);
            }
        }
        walks
    }
}
