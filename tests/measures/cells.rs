//! Voronoi cells, beside their known areas and beside general polygon algebra.

use geo::{Area as _, BooleanOps, Contains};
use jps_report::{CutOff, Floor, Point, Voronoi};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn ring(corners: &[(f64, f64)]) -> Vec<Point> {
    corners.iter().map(|&(x, y)| Point::new(x, y)).collect()
}

fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Vec<Point> {
    ring(&[(left, bottom), (right, bottom), (right, top), (left, top)])
}

/// A U with a column in its left leg.
fn winding_floor() -> [Vec<Point>; 2] {
    let outline = [(0.0, 0.0), (9.0, 0.0), (9.0, 8.0), (5.0, 8.0), (5.0, 3.0), (4.7, 3.0), (4.0, 8.0), (0.0, 8.0)];
    [ring(&outline), ring(&[(1.0, 4.0), (2.5, 4.5), (1.5, 5.5)])]
}

/// Every other crowd stands on a coarse lattice, which puts people in lines, on circles and on the same spot.
fn crowd(seed: u64) -> Vec<Point> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let snap = |value: f64| if seed.is_multiple_of(2) { (value * 2.0).round() / 2.0 } else { value };
    let count = [1, 2, 3, 7, 40, 300][seed as usize / 2 % 6];
    (0..count).map(|_| Point::new(snap(random.random_range(0.3..8.7)), snap(random.random_range(0.3..7.7)))).collect()
}

fn areas(floor: &Floor, people: &[(f64, f64)]) -> Vec<f64> {
    let mut voronoi = Voronoi::new(floor, None);
    voronoi.build(&ring(people));
    voronoi.cells().map(|cell| (cell.area() * 1e9).round() / 1e9).collect()
}

fn polygon(rings: &[Vec<Point>]) -> geo::Polygon {
    let line = |ring: &Vec<Point>| ring.iter().map(|point| (point.x, point.y)).collect();
    geo::Polygon::new(line(&rings[0]), rings[1..].iter().map(line).collect())
}

#[test]
fn few_people_and_people_in_a_line_have_cells() {
    let floor = Floor::new(&[rectangle(0.0, 0.0, 6.0, 2.0)]).unwrap();
    assert_eq!(areas(&floor, &[]), [0.0; 0]);
    assert_eq!(areas(&floor, &[(1.0, 1.0)]), [12.0]);
    assert_eq!(areas(&floor, &[(1.0, 1.0), (3.0, 1.0)]), [4.0, 8.0]);
    assert_eq!(areas(&floor, &[(1.0, 1.0), (3.0, 1.0), (4.0, 1.0)]), [4.0, 3.0, 5.0]);
}

#[test]
fn people_on_one_spot_share_a_cell_and_people_outside_have_none() {
    let floor = Floor::new(&[rectangle(0.0, 0.0, 6.0, 2.0)]).unwrap();
    assert_eq!(areas(&floor, &[(1.0, 1.0), (3.0, 1.0), (1.0, 1.0), (6.5, 1.0), (6.0, 1.0)]), [2.0, 8.0, 2.0]);
}

#[test]
fn a_cell_that_a_wall_cuts_keeps_the_piece_with_its_person() {
    let u = [(0.0, 0.0), (3.0, 0.0), (3.0, 4.0), (2.0, 4.0), (2.0, 1.0), (1.0, 1.0), (1.0, 4.0), (0.0, 4.0)];
    assert_eq!(areas(&Floor::new(&[ring(&u)]).unwrap(), &[(0.5, 3.5), (0.5, 0.5)]), [2.0, 5.0]);
}

#[test]
fn a_cell_passes_an_opening_that_is_in_line_with_a_wall() {
    let t = [(0.0, 0.0), (9.0, 0.0), (9.0, 2.0), (5.0, 2.0), (5.0, 6.0), (4.0, 6.0), (4.0, 2.0), (0.0, 2.0)];
    let floor = Floor::new(&[ring(&t)]).unwrap();
    assert_eq!(areas(&floor, &[(1.0, 1.0)]), [22.0]);
    assert_eq!(areas(&floor, &[(1.0, 0.5), (1.0, 1.5)]), [9.0, 13.0]);
}

#[test]
fn a_cell_round_an_obstacle_has_a_hole() {
    let floor = Floor::new(&[rectangle(0.0, 0.0, 4.0, 4.0), rectangle(1.0, 1.0, 2.0, 2.0)]).unwrap();
    let mut voronoi = Voronoi::new(&floor, None);
    voronoi.build(&[Point::new(3.0, 3.0)]);
    let cell = voronoi.cells().next().unwrap();
    assert!((cell.area() - 15.0).abs() < 1e-9);
    assert_eq!(cell.rings().iter().map(Vec::len).collect::<Vec<_>>(), [4, 4]);
}

#[test]
fn the_cut_off_is_a_regular_polygon_with_a_corner_on_the_x_axis() {
    let floor = Floor::new(&[rectangle(0.0, 0.0, 6.0, 6.0)]).unwrap();
    let mut voronoi = Voronoi::new(&floor, Some(CutOff { radius: 1.0, edges: 3 }));
    voronoi.build(&[Point::new(3.0, 3.0)]);
    let cell = voronoi.cells().next().unwrap();
    assert!((cell.area() - 0.75 * 3.0_f64.sqrt()).abs() < 1e-9);
    assert!(cell.rings()[0].iter().any(|corner| (corner - Point::new(4.0, 3.0)).norm() < 1e-9));
}

#[test]
fn cells_on_a_winding_floor_are_those_of_general_polygon_algebra() {
    let rings = winding_floor();
    let floor = Floor::new(&rings).unwrap();
    let open = Floor::new(&[rectangle(-1.0, -1.0, 10.0, 9.0)]).unwrap();
    let mut cut = Voronoi::new(&floor, None);
    let mut whole = Voronoi::new(&open, None);
    for seed in (1..120).step_by(2) {
        let people: Vec<Point> = crowd(seed).into_iter().filter(|&person| floor.holds(person)).collect();
        cut.build(&people);
        whole.build(&people);
        for ((cell, region), person) in cut.cells().zip(whole.cells()).zip(&people) {
            let pieces = polygon(&region.rings()).intersection(&polygon(&rings));
            let own = pieces.iter().find(|piece| piece.contains(&geo::Point::new(person.x, person.y))).unwrap();
            assert!((cell.area() - own.unsigned_area()).abs() < 1e-6, "seed {seed}");
            assert!((cell.area() - polygon(&cell.rings()).unsigned_area()).abs() < 1e-6, "seed {seed}");
        }
    }
}
