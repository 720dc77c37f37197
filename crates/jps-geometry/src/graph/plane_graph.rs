//! A finished plane graph, and the walks round its faces.

use std::collections::HashMap;

use crate::index::BoxIndex;
use crate::{Point, Segment};

/// One direction of an edge: twice its index, plus one if it runs backwards. So the other direction is `link ^ 1`.
/// Its face is to its left.
pub type Link = usize;

/// A piece of a line between two points of the graph.
#[derive(Clone, Copy, Debug)]
pub struct GraphEdge {
    /// Places in [`PlaneGraph::points`].
    pub ends: [u32; 2],
    /// The place in the list of the line that it comes from. Where lines overlap, the earliest counts.
    pub source: u32,
}

/// What had to be mended.
#[derive(Clone, Copy, Debug, Default)]
pub struct Repairs {
    /// How many ends were moved, or lines bent, to meet.
    pub gaps: usize,
    /// The longest of those moves, in metres.
    pub widest_gap: f64,
    /// How often a line was cut.
    pub splits: usize,
    /// How many edges were dropped since they lay on others.
    pub overlaps: usize,
    /// How many lines were too short to keep.
    pub specks: usize,
}

/// Edges that meet only at their ends.
pub struct PlaneGraph {
    /// The ends of the edges.
    pub points: Vec<Point>,
    /// In the order of the lines that they come from.
    pub edges: Vec<GraphEdge>,
    /// What had to be mended.
    pub repairs: Repairs,
    /// The boxes of the edges.
    pub index: BoxIndex,
}

impl PlaneGraph {
    /// Where an edge is.
    #[inline]
    pub fn line(&self, edge: usize) -> Segment {
        let [start, end] = self.edges[edge].ends.map(|end| self.points[end as usize]);
        Segment::new(start, end)
    }

    /// Where a link is.
    #[inline]
    pub fn link_line(&self, link: Link) -> Segment {
        if link.is_multiple_of(2) { self.line(link / 2) } else { self.line(link / 2).reversed() }
    }

    /// The point that a link leaves.
    #[inline]
    pub fn tail(&self, link: Link) -> usize {
        self.edges[link / 2].ends[link % 2] as usize
    }

    /// How many links there are.
    pub fn link_count(&self) -> usize {
        2 * self.edges.len()
    }

    /// How many edges meet at each point.
    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.points.len()];
        for end in self.edges.iter().flat_map(|edge| edge.ends) {
            degrees[end as usize] += 1;
        }
        degrees
    }

    /// All links, by the point that they leave, and round each point counter-clockwise from the west.
    pub(crate) fn links_by_tail(&self) -> Vec<Link> {
        let key = |link: Link| {
            let along = self.link_line(link).vector();
            // It grows with the angle, and is quicker.
            let turn = 1.0 - along.x / along.abs().sum();
            (self.tail(link), if along.y < 0.0 { -turn } else { turn }, link)
        };
        let mut keys: Vec<(usize, f64, Link)> = (0..self.link_count()).map(key).collect();
        keys.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        keys.into_iter().map(|(_, _, link)| link).collect()
    }

    /// For each link, the one that goes on round its face.
    pub fn successors(&self) -> Vec<Link> {
        let mut next = vec![0; self.link_count()];
        for around in self.links_by_tail().chunk_by(|&a, &b| self.tail(a) == self.tail(b)) {
            for (place, link) in around.iter().enumerate() {
                next[link ^ 1] = around[(place + around.len() - 1) % around.len()];
            }
        }
        next
    }

    /// A closed walk cut into simple rings, without the edges that it passes on both sides.
    pub fn rings(&self, walk: &[Link]) -> Vec<Vec<Point>> {
        let mut corners: Vec<usize> = walk.iter().map(|&link| self.tail(link)).collect();
        corners.sort_unstable();
        let is_simple = walk.len() > 2 && corners.windows(2).all(|pair| pair[0] != pair[1]);
        if is_simple {
            return vec![walk.iter().map(|&link| self.points[self.tail(link)]).collect()];
        }
        let mut rings = Vec::new();
        let mut path: Vec<usize> = Vec::new();
        let mut places_in_path = HashMap::new();
        for &link in walk.iter().chain(walk.first()) {
            let corner = self.tail(link);
            if let Some(&place) = places_in_path.get(&corner) {
                let ring = path.split_off(place);
                for corner in &ring {
                    places_in_path.remove(corner);
                }
                if ring.len() > 2 {
                    rings.push(ring.iter().map(|&corner| self.points[corner]).collect());
                }
            }
            places_in_path.insert(corner, path.len());
            path.push(corner);
        }
        rings
    }
}
