//! The rules, on scenes small enough to work out by hand, and on random ones.

use jps_grid::{Cell, Cost, End, MeasuringPoint, Person, Scenario, Simulation, Terrain};
use jps_study::grid::audited_run;

/// A scenario from a drawing: `#` is an obstacle, `T` a target, and `p` somebody with a speed of 1.
fn drawn(rows: &[&str], rules: &[(&str, &str)]) -> Scenario {
    let mut scenario = Scenario::new(rows[0].len() as u64, rows.len() as u64).unwrap();
    for (cell, mark) in
        rows.iter().zip(0..).flat_map(|(row, y)| row.chars().zip(0..).map(move |(mark, x)| (Cell::new(x, y), mark)))
    {
        match mark {
            '#' => scenario.set_terrain(cell, Terrain::Obstacle).unwrap(),
            'T' => scenario.set_terrain(cell, Terrain::Target).unwrap(),
            'p' => scenario.add_person(Person::new(scenario.people().len() as u64, cell, 1.0)).unwrap(),
            _ => {}
        }
    }
    rules.iter().for_each(|(key, value)| scenario.rules.set(key, value).unwrap());
    scenario
}

fn arrivals(scenario: Scenario) -> Vec<Option<u32>> {
    audited_run(scenario, |_| ()).unwrap().walkers().iter().map(|walker| walker.arrival).collect()
}

#[test]
fn nobody_slips_between_touching_obstacles_unless_corners_may_be_cut() {
    for cost in ["euclidean", "dijkstra", "fast_marching"] {
        let field = ("distance_computation", cost);
        assert_eq!(arrivals(drawn(&["p#", "#T"], &[field])), [None]);
        assert_eq!(arrivals(drawn(&["p#", "#T"], &[field, ("corner_cutting", "true")])), [Some(2)]);
        assert_eq!(arrivals(drawn(&["p..", "...", "..T"], &[field, ("neighbourhood", "von_neumann")])), [Some(4)]);
    }
}

#[test]
fn the_update_order_and_the_time_gap_set_how_fast_a_queue_starts() {
    let queue = |rule| arrivals(drawn(&["T.pp"], &[("update", "ordered"), rule]));
    assert_eq!(queue(("seed", "0")), [Some(2), Some(3)]);
    assert_eq!(queue(("update", "parallel")), [Some(2), Some(4)]);
    // The cell that is left in step 1 opens in step 6.
    assert_eq!(queue(("time_gap", "5")), [Some(2), Some(8)]);
}

#[test]
fn two_who_want_one_cell_each_get_it_half_the_time() {
    for update in ["shuffled", "parallel"] {
        let wins =
            |seed: &u32| arrivals(drawn(&["pTp"], &[("update", update), ("seed", &seed.to_string())]))[0] == Some(1);
        assert!((450..550).contains(&(0..1000).filter(wins).count()), "{update}");
    }
}

#[test]
fn someone_who_waits_or_saves_credit_is_not_stuck() {
    let mut scenario = drawn(&["..T", "..T"], &[]);
    let mut late = Person::new(1, Cell::new(0, 0), 1.0);
    late.delay = 500;
    scenario.add_person(late).unwrap();
    scenario.add_person(Person::new(2, Cell::new(0, 1), 0.01)).unwrap();
    assert_eq!(arrivals(scenario), [Some(502), Some(200)]);
}

#[test]
fn a_periodic_point_measures_progress_and_transits() {
    let mut scenario = drawn(&["p........."], &[("periodic_x", "true"), ("max_steps", "30")]);
    scenario.add_point(MeasuringPoint::new(1, Cell::new(6, 0), 4, 1)).unwrap();
    let run = audited_run(scenario, |_| ()).unwrap();
    let (found, total) = (&run.measurements()[0], run.measurements()[0].total());
    assert_eq!((run.end(), run.walkers()[0].advance), (Some(End::TimeLimit), 30));
    assert_eq!((total.density, total.speed, total.flow), (0.1, Some(1.0), 0.1));
    let transits: Vec<_> = found.transits.iter().map(|t| (t.entry.x, t.exit.x, t.steps, t.distance)).collect();
    assert_eq!(transits, [(6, 0, 4, 4.0); 3]);
}

#[test]
fn fast_marching_is_within_two_per_cent_of_the_true_distance_where_dijkstra_is_not() {
    let worst = |cost| {
        let mut scenario = Scenario::new(200, 200).unwrap();
        scenario.rules.cost = cost;
        scenario.set_terrain(Cell::new(100, 100), Terrain::Target).unwrap();
        let simulation = Simulation::new(scenario).unwrap();
        let rim = (0..200).flat_map(|k| [Cell::new(k, 0), Cell::new(0, k), Cell::new(k, 199), Cell::new(199, k)]);
        rim.map(|cell| (simulation.field().at(cell) / cell.distance(Cell::new(100, 100)) - 1.0).abs())
            .fold(0.0, f64::max)
    };
    assert!(worst(Cost::FastMarching) < 0.02 && (worst(Cost::Dijkstra) - 0.0824).abs() < 1e-4);
}

#[test]
fn random_scenes_keep_the_invariants_under_all_rules_and_repeat_exactly() {
    let mut seed = 7u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % limit
    };
    let options: [(&str, &[&str]); 8] = [
        ("distance_computation", &["naive", "dijkstra", "fast_marching"]),
        ("is_absorbing", &["true", "true", "false"]),
        ("neighbourhood", &["moore", "von_neumann"]),
        ("corner_cutting", &["true", "false"]),
        ("update", &["shuffled", "ordered", "parallel"]),
        ("r_max", &["0", "0", "2.5"]),
        ("time_gap", &["0", "2"]),
        ("periodic_x", &["false", "false", "false", "true"]),
    ];
    for _ in 0..400 {
        let (width, height) = (9 + below(12), 1 + below(14));
        let mut mark = || b"......................######ppppppT"[below(35)] as char;
        let rows: Vec<String> = (0..height).map(|_| (0..width).map(|_| mark()).collect()).collect();
        let rules = options.map(|(key, values)| (key, values[below(values.len())]));
        let mut scenario = drawn(&rows.iter().map(String::as_str).collect::<Vec<_>>(), &rules);
        scenario.rules.max_steps = Some(1000);
        let run = audited_run(scenario.clone(), |_| ()).unwrap_or_else(|fault| panic!("{fault} {rules:?} {rows:#?}"));
        assert_eq!(run.tables(), audited_run(scenario.clone(), |_| ()).unwrap().tables());

        let (summary, rules) = (run.summary(), scenario.rules);
        if rules.periodic_x {
            continue;
        } else if rules.cost == Cost::Euclidean {
            for cell in scenario.cells_of(Terrain::Empty) {
                let nearest = scenario.cells_of(Terrain::Target).map(|target| cell.distance(target));
                assert_eq!(run.field().at(cell), nearest.fold(f64::INFINITY, f64::min));
            }
        } else if rules.is_absorbing && rules.r_max == 0.0 {
            assert_eq!(summary.stuck.len(), summary.remaining);
            assert!(summary.stuck.iter().all(|stuck| stuck.cause.starts_with("there is no")), "{rules:?} {rows:#?}");
        }
    }
}
