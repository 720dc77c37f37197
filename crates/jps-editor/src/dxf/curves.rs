//! Curves as chords.

use std::f64::consts::{FRAC_PI_4, TAU};

use jps_geometry::{Point, Segment, Vector};

use super::read::Record;

/// No stretch of a curve is halved more often.
const MAX_HALVINGS: u32 = 10;
const MAX_DEGREE: usize = 11;
/// Each round at least halves the error in the slopes of a fitted curve.
const RELAXATIONS: usize = 40;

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

/// The centre and the points of the arc over a chord. Its bulge is tan(angle/4), positive anticlockwise.
pub(super) fn bulged(chord: Segment, bulge: f64, tolerance: f64) -> (Point, Vec<Point>) {
    let centre = chord.middle() + chord.left() * chord.length() * (1.0 - bulge * bulge) / (4.0 * bulge);
    let radius = chord.start - centre;
    let mut points = arc(centre, [radius, Vector::new(-radius.y, radius.x)], 0.0, 4.0 * bulge.atan(), tolerance);
    let last = points.len() - 1;
    (points[0], points[last]) = (chord.start, chord.end);
    (centre, points)
}

/// A NURBS curve by de Boor's algorithm, or without control points a cubic through its fit points.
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
        let tangents = [12, 13].map(|code| points(code).first().and_then(|own| own.coords.try_normalize(0.0)));
        return fitted(points(11), tangents, record.flags() & 1 != 0, tolerance);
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

/// The cubic spline through all points, with knots by chord length. An end without a tangent is not bent.
fn fitted(mut points: Vec<Point>, tangents: [Option<Vector>; 2], is_closed: bool, tolerance: f64) -> Vec<Point> {
    points.dedup();
    if is_closed && points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    let count = points.len();
    if count < 2 {
        return points;
    }
    let chord = |index: usize| points[(index + 1) % count] - points[index % count];
    let mut slopes = vec![Vector::zeros(); count];
    for _ in 0..RELAXATIONS {
        for index in 0..count {
            let (before, after) = (chord(index + count - 1), chord(index));
            let (last, next) = (slopes[(index + count - 1) % count], slopes[(index + 1) % count]);
            slopes[index] = if index == 0 && !is_closed {
                tangents[0].unwrap_or((after.normalize() * 3.0 - next) / 2.0)
            } else if index == count - 1 && !is_closed {
                tangents[1].unwrap_or((before.normalize() * 3.0 - last) / 2.0)
            } else {
                // The curvature is the same on both sides.
                let share = after.norm() / (before.norm() + after.norm());
                ((before.normalize() * 3.0 - last) * share + (after.normalize() * 3.0 - next) * (1.0 - share)) / 2.0
            };
        }
    }
    let curve = |t: f64| {
        let (index, u) = (t as usize % count, t.fract());
        let along = chord(index);
        let [from, to] = [index, (index + 1) % count].map(|end| slopes[end] * along.norm() - along);
        points[index] + along * u + (from * (1.0 - u) - to * u) * u * (1.0 - u)
    };
    through(&curve, &(0..count + usize::from(is_closed)).map(|stop| stop as f64).collect::<Vec<_>>(), tolerance)
}
