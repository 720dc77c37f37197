//! Joins convex fragments into the rings of their outline.

use jps_geometry::{Point, Vector};

use super::convex::{Corner, Edge};

/// Corners this close, in metres, are one.
const SAME: f64 = 1e-7;

/// The open rings round fragments whose corners are relative to `origin`. The largest outline comes first; outlines
/// run anticlockwise and holes clockwise.
pub(crate) fn rings_of<'a>(fragments: impl Iterator<Item = &'a [Corner]>, origin: Point) -> Vec<Vec<Point>> {
    let mut edges = outer_edges(fragments);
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

/// The edges without the seams between fragments. An inner edge stays if the fragment beyond it was too thin to exist.
fn outer_edges<'a>(fragments: impl Iterator<Item = &'a [Corner]>) -> Vec<[Vector; 2]> {
    let same = |a: Vector, b: Vector| (a - b).norm_squared() <= SAME * SAME;
    let mut edges: Vec<(Corner, Vector)> = Vec::new();
    for (from, to) in fragments.flat_map(Corner::edges).filter(|(from, to)| !same(from.at, *to)) {
        let is_seam = |(other, end): &(Corner, Vector)| {
            [from.edge, other.edge].iter().any(|edge| matches!(edge, Edge::Inner(_) | Edge::Door))
                && same(other.at, to)
                && same(*end, from.at)
        };
        match edges.iter().position(is_seam) {
            Some(twin) => _ = edges.remove(twin),
            None => edges.push((from, to)),
        }
    }
    edges.into_iter().rev().map(|(from, to)| [from.at, to]).collect()
}

/// Joins every further outline to the first, where they are nearest. That is for the rings of one piece, which can
/// come apart where it passes through a hairline crack between obstacles.
pub(crate) fn as_one_outline(mut rings: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let is_outline = |ring: &Vec<Point>| {
        ring.windows(2).map(|pair| (pair[0] - ring[0]).perp(&(pair[1] - ring[0]))).sum::<f64>() > 0.0
    };
    while rings.get(1).is_some_and(is_outline) {
        let other = rings.remove(1);
        let main = &mut rings[0];
        let pairs = (0..main.len()).flat_map(|i| (0..other.len()).map(move |j| (i, j)));
        let gap = |&(i, j): &(usize, usize)| (main[i] - other[j]).norm_squared();
        if let Some((i, j)) = pairs.min_by(|a, b| gap(a).total_cmp(&gap(b))) {
            *main = [&main[..=i], &other[j..], &other[..=j], &main[i..]].concat();
        }
    }
    rings
}

fn without_straight_corners(ring: &[Vector]) -> Vec<Vector> {
    let turns = |&i: &usize| {
        let before = ring[i] - ring[(i + ring.len() - 1) % ring.len()];
        let after = ring[(i + 1) % ring.len()] - ring[i];
        before.dot(&after) < 0.0 || before.perp(&after).powi(2) > 1e-18 * before.norm_squared() * after.norm_squared()
    };
    (0..ring.len()).filter(turns).map(|i| ring[i]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(left: f64, edges: [Edge; 4]) -> Vec<Corner> {
        let corners = [(left, 0.0), (left + 1.0, 0.0), (left + 1.0, 1.0), (left, 1.0)];
        corners.into_iter().zip(edges).map(|((x, y), edge)| Corner { at: Vector::new(x, y), edge }).collect()
    }

    #[test]
    fn an_inner_edge_with_nothing_beyond_it_is_part_of_the_outline() {
        let left = square(0.0, [Edge::Inner(7), Edge::Inner(1), Edge::Inner(8), Edge::Border]);
        let right = square(1.0, [Edge::Border, Edge::Border, Edge::Border, Edge::Inner(0)]);
        let rings = rings_of([&left[..], &right[..]].into_iter(), Point::origin());
        assert_eq!(rings, [[(0.0, 0.0), (2.0, 0.0), (2.0, 1.0), (0.0, 1.0)].map(|(x, y)| Point::new(x, y))]);
    }

    #[test]
    fn a_second_outline_does_not_become_a_hole() {
        let left = square(0.0, [Edge::Border; 4]);
        let right = square(1.001, [Edge::Border; 4]);
        let rings = as_one_outline(rings_of([&left[..], &right[..]].into_iter(), Point::origin()));
        assert_eq!(rings.iter().map(Vec::len).collect::<Vec<_>>(), [10]);
    }
}
