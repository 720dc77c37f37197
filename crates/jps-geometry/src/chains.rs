//! The walls of a subroom as whole lines, which are the same however finely they were drawn.

use foldhash::{HashMap, HashMapExt};
use geo::Simplify;

use crate::{Point, Segment, Subroom, Vector};

/// A chain leaves the wall that was drawn by at most this, in metres.
pub(crate) const TOLERANCE: f64 = 0.01;

/// Walls that follow each other, from one door, fork or free end to the next, or all round.
#[derive(Clone, Debug)]
pub struct Chain {
    /// A ring repeats its first point.
    points: Vec<Point>,
    /// Whether it runs round an obstacle, which then lies to its left.
    pub is_obstacle: bool,
}

/// A point of a chain.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    /// Where it is.
    pub point: Point,
    /// The walls that leave it, backwards and forwards. An end has only one.
    pub arms: [Option<Vector>; 2],
}

impl Chain {
    /// The chains of a subroom's walls and obstacles.
    pub fn all(subroom: &Subroom) -> Vec<Self> {
        let rings = subroom.obstacles().iter().flat_map(|obstacle| obstacle.rings());
        let closed = rings.map(|ring| ring.iter().chain(ring.first()).copied().collect());
        let walls = border_chains(subroom).into_iter().map(|points| Self::new(points, false));
        walls.chain(closed.map(|points| Self::new(points, true))).collect()
    }

    fn new(mut points: Vec<Point>, is_obstacle: bool) -> Self {
        points.dedup();
        if points.len() > 2 && points.first() == points.last() {
            // Where a ring was begun must not matter, and its leftmost point is a true corner.
            points.pop();
            let first = (0..points.len()).min_by(|&a, &b| order(points[a], points[b])).unwrap_or(0);
            points.rotate_left(first);
            points.push(points[0]);
        }
        if points.len() > 1 && order(points[0], points[points.len() - 1]).is_gt() {
            points.reverse();
        }
        Self { points: simplified(&points), is_obstacle }
    }

    /// Its walls, in order.
    pub fn walls(&self) -> impl Iterator<Item = Segment> {
        self.points.windows(2).map(|pair| Segment::new(pair[0], pair[1]))
    }

    /// The start of each wall and the end of the last. In a ring, the first and the last are the same.
    pub fn joints(&self) -> impl Iterator<Item = Joint> {
        let points = &self.points;
        let count = points.len();
        let is_ring = count > 2 && points[0] == points[count - 1];
        (0..count).map(move |place| {
            let before = if place == 0 && is_ring { Some(count - 2) } else { place.checked_sub(1) };
            let after = if place + 1 < count { Some(place + 1) } else { is_ring.then_some(1) };
            let point = points[place];
            Joint { point, arms: [before, after].map(|other| other.map(|other| points[other] - point)) }
        })
    }
}

fn order(a: Point, b: Point) -> std::cmp::Ordering {
    a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))
}

/// Joins the walls of the border wherever two of them, and nothing else, meet.
fn border_chains(subroom: &Subroom) -> Vec<Vec<Point>> {
    let border = subroom.border();
    // Adding 0 makes one zero of two.
    let key = |point: Point| [point.x, point.y].map(|value| (value + 0.0).to_bits());
    let mut meeting = HashMap::<[u64; 2], Vec<usize>>::with_capacity(border.len());
    for (number, edge) in border.iter().enumerate() {
        for end in [edge.line.start, edge.line.end] {
            meeting.entry(key(end)).or_default().push(number);
        }
    }
    let mut is_used: Vec<bool> = border.iter().map(|edge| edge.door.is_some()).collect();
    let mut chains = Vec::new();
    for (number, edge) in border.iter().enumerate() {
        if std::mem::replace(&mut is_used[number], true) {
            continue;
        }
        let mut points = vec![edge.line.start, edge.line.end];
        for _ in 0..2 {
            while let Some(&tip) = points.last()
                && let pair @ [_, _] = meeting[&key(tip)].as_slice()
                && let Some(&next) = pair.iter().find(|&&other| !is_used[other])
            {
                is_used[next] = true;
                let line = border[next].line;
                points.push(if line.start == tip { line.end } else { line.start });
            }
            points.reverse();
        }
        chains.push(points);
    }
    chains
}

/// Without the points that lie within the tolerance of the rest (Douglas and Peucker 1973).
fn simplified(points: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = points.iter().take(1).copied().collect();
    let mut run_start = 0;
    for place in 1..points.len() {
        // Plain corners cut the work into short runs.
        let is_corner = |next: &Point| Segment::new(points[place - 1], *next).distance(points[place]) > TOLERANCE;
        if !points.get(place + 1).is_none_or(is_corner) {
            continue;
        }
        let run = &points[run_start..=place];
        if run.len() == 2 {
            kept.push(points[place]);
        } else {
            let line: geo::LineString = run.iter().map(|point| (point.x - run[0].x, point.y - run[0].y)).collect();
            kept.extend(line.simplify_idx(TOLERANCE).into_iter().skip(1).map(|index| run[index]));
        }
        run_start = place;
    }
    // A ring that is smaller than the tolerance still stands in the way.
    kept.dedup();
    if kept.len() < 2 { points.to_vec() } else { kept }
}
