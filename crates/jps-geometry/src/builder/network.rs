//! Loose segments as a plane graph: split where they meet, and bridged where they nearly do.

use std::collections::{HashMap, HashSet};

use crate::index::BoxIndex;
use crate::{Bounds, DoorIndex, Edge, Point, Segment};

/// Ends that are closer than this count as joined.
pub(super) const JOIN: f64 = 0.03;
/// Points that are closer than this are one.
const SAME: f64 = 1e-6;
/// How often segments may come close to each other, beyond a few times each.
const MAX_MEETINGS: usize = 20_000_000;

/// The segments cross each other so often that no floor plan is meant.
pub(super) struct Tangled;

/// One direction of an edge. The other direction of link `i` is `i ^ 1`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub door: Option<DoorIndex>,
}

pub(super) struct Network {
    pub points: Vec<Point>,
    pub links: Vec<Link>,
    /// Per point the links that leave it, counter-clockwise.
    leaving: Vec<Vec<usize>>,
}

impl Network {
    /// Where edges coincide, the earlier one counts.
    pub(super) fn new(edges: &[Edge]) -> Result<Self, Tangled> {
        let network = Self::exact(edges)?;
        let bridges = network.bridges();
        if bridges.is_empty() { Ok(network) } else { Self::exact(&[edges, &bridges].concat()) }
    }

    fn exact(edges: &[Edge]) -> Result<Self, Tangled> {
        let mut network = Self { points: Vec::new(), links: Vec::new(), leaving: Vec::new() };
        let (mut cells, mut joined, mut meetings) = (HashMap::new(), HashSet::new(), 0);
        let index = BoxIndex::new(edges.iter().map(|edge| edge.line.bounds()));
        let ends: Vec<[usize; 2]> = edges
            .iter()
            .map(|edge| [edge.line.start, edge.line.end].map(|end| network.point(end, &mut cells)))
            .collect();
        for (i, Edge { line, door }) in edges.iter().enumerate() {
            let mut stops = vec![(f64::NEG_INFINITY, ends[i][0]), (f64::INFINITY, ends[i][1])];
            index.within(&line.bounds().grown(SAME), |other| {
                let other_line = &edges[other].line;
                let touching = ends[other].map(|end| (line.distance(network.points[end]) < SAME).then_some(end));
                let touches =
                    touching != [None; 2] || [line.start, line.end].iter().any(|&end| other_line.distance(end) < SAME);
                // Both segments must get the very same point.
                let (first, second) = if i < other { (line, other_line) } else { (other_line, line) };
                let crossing =
                    first.crossing(second).filter(|_| !touches).map(|share| network.point(first.at(share), &mut cells));
                let inner = touching.into_iter().chain([crossing]).flatten().filter(|stop| !ends[i].contains(stop));
                stops.extend(inner.map(|stop| (line.project(network.points[stop]), stop)));
                meetings += 1;
            });
            if meetings > MAX_MEETINGS || network.points.len() > 4 * edges.len() + 100_000 {
                return Err(Tangled);
            }
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            for pair in stops.windows(2) {
                let (from, to) = (pair[0].1, pair[1].1);
                if from != to && joined.insert((from.min(to), from.max(to))) {
                    network.links.extend([Link { from, to, door: *door }, Link { from: to, to: from, door: *door }]);
                }
            }
        }
        let mut leaving = vec![Vec::new(); network.points.len()];
        network.links.iter().enumerate().for_each(|(i, link)| leaving[link.from].push(i));
        let angle = |&link: &usize| libm::atan2(network.line(link).vector().y, network.line(link).vector().x);
        leaving
            .iter_mut()
            .filter(|links| links.len() > 2)
            .for_each(|links| links.sort_by(|a, b| angle(a).total_cmp(&angle(b))));
        Ok(Self { leaving, ..network })
    }

    fn point(&mut self, point: Point, cells: &mut HashMap<[i64; 2], Vec<usize>>) -> usize {
        // The offset keeps round coordinates away from the cells' borders.
        let cell = |value: f64| (value * 100.0 + 0.37).floor() as i64;
        let [xs, ys] = [point.x, point.y].map(|value| cell(value - SAME)..=cell(value + SAME));
        let mut near = xs.flat_map(|x| ys.clone().map(move |y| [x, y])).filter_map(|key| cells.get(&key)).flatten();
        near.find(|&&known| (self.points[known] - point).norm() < SAME).copied().unwrap_or_else(|| {
            cells.entry([cell(point.x), cell(point.y)]).or_default().push(self.points.len());
            self.points.push(point);
            self.points.len() - 1
        })
    }

    pub(super) fn line(&self, link: usize) -> Segment {
        Segment::new(self.points[self.links[link].from], self.points[self.links[link].to])
    }

    pub(super) fn loose_ends(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len()).filter(|&point| self.leaving[point].len() == 1)
    }

    /// Short walls from each loose end to what it nearly touches. No wall or door is moved, so neighbours still fit.
    fn bridges(&self) -> Vec<Edge> {
        let index = BoxIndex::new((0..self.links.len()).step_by(2).map(|link| self.line(link).bounds()));
        let bridge = |end: usize| {
            let (point, own) = (self.points[end], self.points_along(end, 2.0 * JOIN));
            let mut best: Option<Segment> = None;
            index.within(&Bounds::at(point).grown(JOIN), |edge| {
                let (Link { from, to, .. }, line) = (self.links[2 * edge], self.line(2 * edge));
                let near_end = [line.start, line.end].into_iter().find(|other| (other - point).norm() < JOIN);
                let bridge = Segment::new(point, near_end.unwrap_or_else(|| line.nearest(point)));
                let is_own = own.contains(&from) || own.contains(&to);
                if !is_own && bridge.length() < best.map_or(JOIN, |best| best.length()) {
                    best = Some(bridge);
                }
            });
            best.map(|line| Edge { line, door: None })
        };
        self.loose_ends().filter_map(bridge).collect()
    }

    /// The points within `distance` of `start`, along the links.
    fn points_along(&self, start: usize, distance: f64) -> Vec<usize> {
        let (mut found, mut open) = (vec![start], vec![(start, distance)]);
        while let Some((point, left)) = open.pop().filter(|_| found.len() < 200) {
            for &link in &self.leaving[point] {
                let (next, left) = (self.links[link].to, left - self.line(link).length());
                if left > 0.0 && !found.contains(&next) {
                    found.push(next);
                    open.push((next, left));
                }
            }
        }
        found
    }

    /// The closed walks that keep one face to their left. Each link is in one of them.
    pub(super) fn walks(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.links.len()];
        let mut walks = Vec::new();
        for start in 0..self.links.len() {
            let (mut walk, mut link) = (Vec::new(), start);
            while !std::mem::replace(&mut seen[link], true) {
                walk.push(link);
                let around = &self.leaving[self.links[link].to];
                let back = around.iter().position(|&other| other == link ^ 1).unwrap_or(0);
                link = around[(back + around.len() - 1) % around.len()];
            }
            walks.extend((!walk.is_empty()).then_some(walk));
        }
        walks
    }

    /// A walk cut into simple rings, without the walls that it passes on both sides.
    pub(super) fn rings(&self, walk: &[usize]) -> Vec<Vec<Point>> {
        let (mut rings, mut path, mut places) = (Vec::new(), Vec::<usize>::new(), HashMap::new());
        for point in walk.iter().chain(&walk[..1]).map(|&link| self.links[link].from) {
            if let Some(&place) = places.get(&point) {
                let ring = path.split_off(place);
                for point in &ring {
                    places.remove(point);
                }
                rings.extend((ring.len() > 2).then(|| ring.iter().map(|&point| self.points[point]).collect()));
            }
            places.insert(point, path.len());
            path.push(point);
        }
        rings
    }
}
