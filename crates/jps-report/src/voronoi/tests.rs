use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::space::{Area, Grid, Line};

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

#[test]
fn a_lattice_has_exact_squares_even_in_survey_coordinates() {
    for (east, north) in [(0.0, 0.0), (32_512_000.0, 5_640_000.0)] {
        let floor = Floor::new(&[rectangle(east, north, east + 5.0, north + 5.0)]).unwrap();
        let people: Vec<Point> = (0..100)
            .map(|k| Point::new(east + 0.25 + 0.5 * f64::from(k % 10), north + 0.25 + 0.5 * f64::from(k / 10)))
            .collect();
        let mut voronoi = Voronoi::new(&floor, None);
        voronoi.build(&people);
        assert!(voronoi.cells().all(|cell| (cell.area() - 0.25).abs() < 1e-12 && cell.rings()[0].len() == 4));
        assert_eq!(voronoi.cells().map(|cell| cell.neighbours().count()).sum::<usize>(), 2 * 2 * 9 * 10);
    }
}

#[test]
fn cells_tile_a_floor_and_their_density_integrates_to_the_head_count() {
    let floor = Floor::new(&[ring(&[(0.0, 0.0), (9.0, 0.0), (11.0, 4.0), (9.0, 8.0), (0.0, 8.0)])]).unwrap();
    let grid = Grid::new(floor.bounds(), 0.5, 0.7).unwrap();
    let line = Line::new(Point::new(2.25, 0.0), Point::new(2.25, 8.0)).unwrap();
    let mut voronoi = Voronoi::new(&floor, None);
    for seed in 0..120 {
        let people = crowd(seed);
        voronoi.build(&people);
        let mut heads = 0.0;
        voronoi.cells().for_each(|cell| cell.each_tile(&grid, |_, overlap| heads += overlap * cell.density()));
        assert!((voronoi.cells().map(|cell| cell.area()).sum::<f64>() - 80.0).abs() < 1e-7, "seed {seed}");
        assert!((heads - people.len() as f64).abs() < 1e-7, "seed {seed}");
        assert!((voronoi.cells().map(|cell| cell.share_of(&line)).sum::<f64>() - 1.0).abs() < 1e-7, "seed {seed}");
    }
}

#[test]
fn building_only_near_an_area_misses_no_cell_that_reaches_into_it() {
    let floor = Floor::new(&winding_floor()).unwrap();
    let area = Area::new(&ring(&[(3.0, 2.0), (3.0, 6.0), (4.5, 4.0), (6.0, 6.0), (6.0, 2.0)])).unwrap();
    for seed in 0..120 {
        let mut voronoi = Voronoi::new(&floor, (seed % 5 == 0).then_some(CutOff { radius: 0.6, edges: 8 }));
        let overlaps = |voronoi: &Voronoi| -> Vec<(usize, f64)> {
            voronoi
                .cells()
                .map(|cell| (cell.person(), cell.overlap(&area, &mut Convex::default())))
                .filter(|pair| pair.1 > 0.0)
                .collect()
        };
        voronoi.build(&crowd(seed));
        let all = overlaps(&voronoi);
        voronoi.build_near(&crowd(seed), &[], &[area.bounds()]);
        assert_eq!(overlaps(&voronoi), all, "seed {seed}");
    }
}

#[test]
fn on_floors_over_each_other_it_misses_none_either_and_leaves_most_people_alone() {
    let hall = [0.0, 0.0, 30.0, 20.0];
    let plan = jps_geometry::Sketch::default().rectangle(hall).rectangle(hall).at_height(3.0);
    let plan = plan.rectangle([30.0, 0.0, 36.0, 20.0]).rising([30.0, 1.0, 0.0], [36.0, 1.0, 3.0]);
    let site = Site::new(plan.door([30.0, 0.0, 30.0, 20.0]).build().unwrap()).unwrap();
    let area = Area::new(&rectangle(28.0, 8.0, 33.0, 11.0)).unwrap();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for count in [3, 30, 300, 3000].repeat(5) {
        let mut people = Vec::new();
        let mut subrooms = Vec::new();
        for _ in 0..count {
            let at = Point::new(random.random_range(0.0..36.0), random.random_range(0.0..20.0));
            people.push(at);
            subrooms.push(Some(SubroomIndex(if at.x > 30.0 { 2 } else { random.random_range(0..2) })));
        }
        let overlaps = |voronoi: &Voronoi| -> Vec<(usize, f64)> {
            let all = voronoi.cells().map(|cell| (cell.person(), cell.overlap(&area, &mut Convex::default())));
            all.filter(|pair| pair.1 > 0.0).collect()
        };
        let mut voronoi = Voronoi::on_site(&site, None);
        voronoi.build_in(&people, &subrooms);
        let all = overlaps(&voronoi);
        voronoi.build_near(&people, &subrooms, &[area.bounds()]);
        assert!(overlaps(&voronoi) == all && !all.is_empty());
        assert!(count < 3000 || voronoi.cells().len() < count / 5, "{}", voronoi.cells().len());
    }
}
