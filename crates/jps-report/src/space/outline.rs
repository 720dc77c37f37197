//! Joins convex fragments into the rings of their outline.

use super::{Corner, Edge};
use crate::{Point, Vector};

/// Corners this close, in metres, are one.
const SAME: f64 = 1e-7;

/// The open rings round fragments whose corners are relative to `origin`. The largest outline comes first; outlines
/// run anticlockwise and holes clockwise.
pub(crate) fn rings_of<'a>(fragments: impl Iterator<Item = &'a [Corner]>, origin: Point) -> Vec<Vec<Point>> {
    let mut edges: Vec<[Vector; 2]> = fragments
        .flat_map(Corner::edges)
        .filter(|(from, to)| !matches!(from.edge, Edge::Inner(_)) && (to - from.at).norm_squared() > SAME * SAME)
        .map(|(from, to)| [from.at, to])
        .collect();
    edges.reverse();
    let mut rings = Vec::new();
    while let Some([start, mut end]) = edges.pop() {
        let mut ring = vec![start];
        loop {
            let gap = |point: Vector| (point - end).norm_squared();
            let next = (0..edges.len()).min_by(|&a, &b| gap(edges[a][0]).total_cmp(&gap(edges[b][0])));
            let Some(next) = next.filter(|&next| gap(edges[next][0]) < gap(start) && gap(start) > SAME * SAME) else {
                break;
            };
            let [from, to] = edges.swap_remove(next);
            ring.push(from);
            end = to;
        }
        rings.push(without_straight_corners(&ring));
    }
    let area = |ring: &[Vector]| (0..ring.len()).map(|i| ring[i].perp(&ring[(i + 1) % ring.len()])).sum::<f64>();
    rings.retain(|ring| area(ring).abs() > SAME * SAME);
    rings.sort_by(|a, b| area(b).total_cmp(&area(a)));
    rings.into_iter().map(|ring| ring.into_iter().map(|corner| origin + corner).collect()).collect()
}

fn without_straight_corners(ring: &[Vector]) -> Vec<Vector> {
    let turns = |&i: &usize| {
        let (before, after) = (ring[i] - ring[(i + ring.len() - 1) % ring.len()], ring[(i + 1) % ring.len()] - ring[i]);
        before.dot(&after) < 0.0 || before.perp(&after).powi(2) > 1e-18 * before.norm_squared() * after.norm_squared()
    };
    (0..ring.len()).filter(turns).map(|i| ring[i]).collect()
}
