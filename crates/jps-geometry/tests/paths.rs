//! Shortest paths, against a plain search over all pairs of vertices.

use jps_geometry::{Building, Paths, Point, Segment, Subroom, SubroomBuilder, Vector};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SIZE: f64 = 30.0;
/// So thin a body that no gap is closed to it.
const THREAD: f64 = 0.001;
/// Paths take walls as straight that are so to within this, in metres.
const TOLERANCE: f64 = 0.01;

fn floor(subroom: SubroomBuilder) -> Subroom {
    Building::builder().room(subroom).build().unwrap().subrooms()[0].clone()
}

/// A hall with blocks and stars that may overlap each other and the walls. `on_grid` lines many corners up.
fn random_floor(random: &mut ChaCha8Rng, on_grid: bool, place: impl Fn(Point) -> Point) -> Subroom {
    let outline = [(0., 0.), (SIZE, 0.), (SIZE, 18.), (20., 18.), (20., SIZE), (0., SIZE)];
    let mut subroom = SubroomBuilder::polygon(outline.map(|(x, y)| place(Point::new(x, y))));
    for _ in 0..random.random_range(5..35) {
        let centre = Point::new(random.random_range(0.0..SIZE), random.random_range(0.0..SIZE));
        let ring: Vec<Point> = if on_grid {
            let [width, depth] = [(); 2].map(|()| f64::from(random.random_range(1..5)));
            let steps = [(0., 0.), (width, 0.), (width, depth), (0., depth)];
            steps.map(|(x, y)| centre.map(f64::round) + Vector::new(x, y)).into()
        } else {
            let count = random.random_range(3..8);
            let turn = random.random_range(0.0..1.0);
            let angles = (0..count).map(|step| turn + std::f64::consts::TAU * f64::from(step) / f64::from(count));
            angles.map(|angle| centre + Vector::new(angle.cos(), angle.sin()) * random.random_range(0.4..3.0)).collect()
        };
        subroom = subroom.obstacle(ring.into_iter().map(&place));
    }
    floor(subroom)
}

/// From each point to its best target, over points that lie a hair's breadth beside each vertex.
fn plain_lengths(subroom: &Subroom, targets: &[(Segment, f64)], from: &[Point]) -> Vec<f64> {
    let beside =
        |wall: Segment| [1.0, -1.0].map(|side| wall.start + (wall.left() * side - wall.vector().normalize()) * 1e-5);
    let vertices = subroom.walls().flat_map(|wall| [beside(wall), beside(wall.reversed())].concat());
    let nodes: Vec<Point> = from.iter().copied().chain(vertices.filter(|&point| subroom.contains(point))).collect();
    let walls: Vec<Segment> = subroom.walls().collect();
    let leg = |a: Point, b: Point| {
        let is_blocked = walls.iter().any(|wall| Segment::new(a, b).crossing(wall).is_some());
        if is_blocked { f64::INFINITY } else { (b - a).norm() }
    };
    let straight = |&node: &Point| {
        targets.iter().map(|(line, rest)| rest + leg(node, line.nearest(node))).fold(f64::INFINITY, f64::min)
    };
    let mut lengths: Vec<f64> = nodes.iter().map(straight).collect();
    let mut open: Vec<usize> = (0..nodes.len()).collect();
    while let Some(place) = (0..open.len()).min_by(|&a, &b| lengths[open[a]].total_cmp(&lengths[open[b]])) {
        let node = open.swap_remove(place);
        for &other in &open {
            if lengths[node] + (nodes[other] - nodes[node]).norm() < lengths[other] {
                lengths[other] = lengths[other].min(lengths[node] + leg(nodes[node], nodes[other]));
            }
        }
    }
    lengths[..from.len()].to_vec()
}

#[test]
fn paths_in_random_floors_are_as_long_as_those_of_a_plain_search() {
    let floors = std::env::var("FLOORS").map_or(100, |count| count.parse().unwrap());
    let mut bent = 0;
    for seed in 0..floors {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (turn, shift) =
            if seed % 4 < 2 { (0.0, Vector::zeros()) } else { (seed as f64, Vector::new(3.5e5, 5.6e6)) };
        let place = |point: Point| nalgebra::Rotation2::new(turn) * point + shift;
        let subroom = random_floor(&mut random, seed % 2 == 0, place);
        let anywhere = || place(Point::new(random.random_range(0.0..SIZE), random.random_range(0.0..SIZE)));
        let points: Vec<Point> =
            std::iter::repeat_with(anywhere).filter(|&point| subroom.contains(point)).take(60).collect();
        let target = |(number, pair): (usize, &[Point])| {
            // On the grid, a target runs along the walls, as a door does.
            let along =
                if seed % 2 == 0 { place(Point::new(0.0, 1.5)) - shift - Point::origin() } else { pair[1] - pair[0] };
            let line = Segment::new(pair[0], pair[0] + along.cap_magnitude(4.0));
            (if subroom.is_clear(&line) { line } else { Segment::new(pair[0], pair[0]) }, 3.0 * number as f64)
        };
        let targets: Vec<(Segment, f64)> =
            points.chunks(2).take(1 + seed as usize % 3).enumerate().map(target).collect();

        let paths = Paths::for_width(&subroom, THREAD);
        let field = paths.field_to_any(targets.clone());
        for (&from, expected) in points.iter().zip(plain_lengths(&subroom, &targets, &points)) {
            let Some(first) = paths.way(&subroom, &field, from) else {
                assert!(expected.is_infinite(), "seed {seed}: no way from {from}, but one of {expected} m");
                continue;
            };
            assert!((first.length - expected).abs() < TOLERANCE, "seed {seed}, from {from}: {first:?}, not {expected}");
            // The legs add up to that length.
            let (mut at, mut way, mut walked) = (from, first, 0.0);
            while let Some(corner) = way.corner {
                walked += (paths.corners()[corner].point - at).norm();
                (at, way) = (paths.corners()[corner].point, field.from_corner(corner).unwrap());
            }
            walked += (way.next - at).norm() + targets[first.target].1;
            assert!((walked - expected).abs() < TOLERANCE, "seed {seed}, from {from}: {walked}, not {expected}");
            bent += u64::from(first.corner.is_some());
        }
    }
    assert!(bent > 20 * floors, "{bent}");
}

#[test]
fn a_gap_is_open_to_a_body_that_is_no_wider_whichever_way_it_is_turned() {
    for turn in [0.0, 0.4, 2.2, 4.0] {
        let place =
            |[x, y]: [f64; 2]| (nalgebra::Rotation2::new(turn) * Point::new(x, y)).map(|v| (v * 1e3).round() / 1e3);
        let rectangle = |[x0, y0, x1, y1]: [f64; 4]| [[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map(place);
        // Gaps of 0.5 m straight ahead, and of 0.9 m at the side.
        let blocks = [[4., -1., 5., 1.75], [4., 2.25, 5., 7.1]].map(rectangle);
        let subroom =
            floor(SubroomBuilder::polygon(rectangle([0., 0., 9., 8.])).obstacle(blocks[0]).obstacle(blocks[1]));
        let length = |width: f64| {
            let paths = Paths::for_width(&subroom, width);
            let field = paths.field(&subroom, Segment::new(place([8., 2.]), place([8., 2.])));
            paths.way(&subroom, &field, place([1., 2.])).map(|way| (way.length * 10.0).round() / 10.0)
        };
        let round_about = (10.0 * (2.0 * 3.0f64.hypot(5.1) + 1.0)).round() / 10.0;
        assert_eq!(
            [0.4, 0.5, 0.51, 0.9, 0.91].map(length),
            [Some(7.0), Some(7.0), Some(round_about), Some(round_about), None]
        );
    }
}
