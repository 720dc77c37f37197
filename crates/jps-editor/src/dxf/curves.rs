//! Curves as chords.

use std::f64::consts::{FRAC_PI_4, TAU};

use jps_geometry::{Point, Segment, Vector};

use super::read::Record;

/// No stretch of a curve is halved more often.
const MAX_HALVINGS: u32 = 10;
const MAX_DEGREE: usize = 11;

/// Adds the ends of chords that stay within `tolerance` of `curve`, from just after `span[0]` to `span[1]`.
fn chords(curve: &dyn Fn(f64) -> Point, [from, to]: [f64; 2], tolerance: f64, depth: u32, points: &mut Vec<Point>) {
    let chord = Segment::new(curve(from), curve(to));
    // The greatest distance can lie a little off these places.
    let is_close =
        [0.25, 0.5, 0.75].iter().all(|share| chord.distance(curve(from + share * (to - from))) <= 0.9 * tolerance);
    if is_close || depth == MAX_HALVINGS {
        return points.push(chord.end);
    }
    chords(curve, [from, from.midpoint(to)], tolerance, depth + 1, points);
    chords(curve, [from.midpoint(to), to], tolerance, depth + 1, points);
}

fn through(curve: &dyn Fn(f64) -> Point, stops: &[f64], tolerance: f64) -> Vec<Point> {
    let mut points = vec![curve(stops[0])];
    stops
        .windows(2)
        .filter(|pair| pair[0] != pair[1])
        .for_each(|pair| chords(curve, [pair[0], pair[1]], tolerance, 0, &mut points));
    points
}

/// The part of an ellipse with these two semi-axes that starts at an angle and sweeps another, in radians.
pub(super) fn arc(centre: Point, axes: [Vector; 2], start: f64, sweep: f64, tolerance: f64) -> Vec<Point> {
    let count = (sweep.abs().min(TAU) / FRAC_PI_4).ceil().max(1.0);
    let stops: Vec<f64> = (0..=count as u32).map(|stop| start + sweep * f64::from(stop) / count).collect();
    through(&|angle| centre + axes[0] * angle.cos() + axes[1] * angle.sin(), &stops, tolerance)
}

/// How far it is anticlockwise from one angle to another; a full turn if they are the same.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    Some((end - start).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-9).unwrap_or(TAU)
}

/// A polyline whose vertices have bulges: tan(angle/4) of the arc to the next, positive anticlockwise.
pub(super) fn bulged(vertices: &[(Point, f64)], is_closed: bool, tolerance: f64) -> Vec<Point> {
    let mut points = Vec::new();
    for (index, &(from, bulge)) in vertices.iter().enumerate() {
        points.push(from);
        let next = vertices.get(index + 1).or(vertices.first().filter(|_| is_closed));
        if let Some(&(to, _)) = next.filter(|next| bulge.abs() > 1e-9 && next.0 != from) {
            let chord = Segment::new(from, to);
            let centre = chord.middle() + chord.left() * chord.length() * (1.0 - bulge * bulge) / (4.0 * bulge);
            let radius = from - centre;
            let along = arc(centre, [radius, Vector::new(-radius.y, radius.x)], 0.0, 4.0 * bulge.atan(), tolerance);
            points.extend(&along[1..along.len() - 1]);
        }
    }
    points
}

/// A NURBS curve by de Boor's algorithm, or without control points a Catmull-Rom curve through its fit points.
pub(super) fn spline(record: &Record<'_>, tolerance: f64) -> Vec<Point> {
    let points =
        |code| record.numbers(code).zip(record.numbers(code + 10)).map(|(x, y)| Point::new(x, y)).collect::<Vec<_>>();
    let (controls, knots, degree) =
        (points(10), record.numbers(40).collect::<Vec<_>>(), record.number(71, 3.0) as usize);
    if !(1..=MAX_DEGREE).contains(&degree)
        || controls.len() <= degree
        || knots.len() != controls.len() + degree + 1
        || !knots.is_sorted()
    {
        return fitted(&points(11), record.flags() & 1 != 0, tolerance);
    }
    let weights: Vec<f64> = record.numbers(41).chain(std::iter::repeat(1.0)).take(controls.len()).collect();
    let curve = |t: f64| {
        let span = knots.partition_point(|&knot| knot <= t).clamp(degree + 1, controls.len()) - 1;
        let mut work: Vec<(Vector, f64)> =
            (span - degree..=span).map(|i| (controls[i].coords * weights[i], weights[i])).collect();
        for (round, j) in (1..=degree).flat_map(|round| (round..=degree).rev().map(move |j| (round, j))) {
            let (low, high) = (knots[j + span - degree], knots[j + 1 + span - round]);
            let share = if high > low { (t - low) / (high - low) } else { 0.0 };
            work[j] = (work[j - 1].0.lerp(&work[j].0, share), work[j - 1].1 + (work[j].1 - work[j - 1].1) * share);
        }
        Point::from(work[degree].0 / work[degree].1)
    };
    let stops: Vec<f64> = knots[degree..=controls.len()]
        .windows(2)
        .flat_map(|pair| [pair[0], pair[0].midpoint(pair[1])])
        .chain([knots[controls.len()]])
        .collect();
    through(&curve, &stops, tolerance)
}

fn fitted(points: &[Point], is_closed: bool, tolerance: f64) -> Vec<Point> {
    let count = points.len() as i64;
    if count < 3 {
        return points.to_vec();
    }
    let at = |index: i64| {
        points[(if is_closed { index.rem_euclid(count) } else { index.clamp(0, count - 1) }) as usize].coords
    };
    let curve = |t: f64| {
        let ([a, b, c, d], u) = ([-1, 0, 1, 2].map(|offset| at(t as i64 + offset)), t.fract());
        Point::from(b + ((c - a) + ((a * 2.0 - b * 5.0 + c * 4.0 - d) + ((b - c) * 3.0 + d - a) * u) * u) * u / 2.0)
    };
    through(&curve, &(0..count + i64::from(is_closed)).map(|stop| stop as f64).collect::<Vec<_>>(), tolerance)
}
