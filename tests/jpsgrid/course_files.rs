//! Real scenario files, against the results that their README gives.

use std::ops::RangeInclusive;

use jps_grid::{Cell, Cost, End, Scenario, Summary};

use crate::shared;

fn load(name: &str) -> Scenario {
    Scenario::load(shared(&format!("automaton/{name}.json"))).unwrap_or_else(|faults| panic!("{faults}")).0
}

/// Audited runs with ten seeds, and with one rule changed.
fn runs(name: &str, change: &[&str]) -> Vec<Summary> {
    let mut scenario = load(name);
    change.chunks(2).for_each(|rule| scenario.rules.set(rule[0], rule[1]).unwrap());
    let run = |seed| {
        scenario.rules.seed = seed;
        jps_study::grid::audited_run(scenario.clone(), |_| ()).unwrap().summary()
    };
    (0..10).map(run).collect()
}

fn arrivals(run: &Summary) -> Vec<u32> {
    let mut steps: Vec<u32> = run.people.iter().filter_map(|person| person.arrival_step).collect();
    steps.sort_unstable();
    steps
}

const ABSORBING: &[&str] = &["is_absorbing", "true"];
const EUCLIDEAN: &[&str] = &["distance_computation", "naive"];

#[test]
#[ignore = "needs ../shared"]
fn people_arrive_in_the_right_steps() {
    // The file, a changed rule, how many arrive of how many, and the steps of the first and the last.
    type Case = (&'static str, &'static [&'static str], (usize, usize), Option<u32>, RangeInclusive<u32>);
    let cases: [Case; 28] = [
        ("toy", &[], (1, 1), None, 3..=3),
        ("single_walker", &[], (1, 1), None, 20..=20),
        ("slow_walker", &[], (1, 1), None, 17..=17),
        ("speed_diagonal", &[], (1, 1), None, 6..=6),
        ("speed_1_04", &[], (1, 1), None, 28..=28),
        ("speed_2_44", &[], (1, 1), None, 4..=4),
        ("two_converge", &[], (2, 2), Some(5), 6..=6),
        ("circle_r15", &[], (5, 5), Some(15), 19..=20),
        ("circle_r20", &[], (5, 5), Some(20), 24..=25),
        ("circle_r50", &[], (5, 5), Some(49), 53..=57),
        ("compact_circle_r40", &[], (5, 5), Some(29), 33..=34),
        ("block_obstacle", &[], (1, 1), None, 21..=21),
        ("chicken", &[], (1, 1), None, 25..=25),
        ("chicken_deep", &[], (1, 1), None, 32..=32),
        ("bottleneck_slit", &[], (1, 3), None, 36..=36),
        ("bottleneck_slit", ABSORBING, (3, 3), None, 36..=42),
        ("bottleneck_two_rooms", &[], (2, 2), Some(60), 60..=60),
        ("bottleneck_50", &[], (50, 50), Some(34), 55..=90),
        ("corner_single_file", &[], (1, 20), None, 61..=61),
        ("corner_single_file", ABSORBING, (20, 20), None, 120..=150),
        ("funnel_measuring", &[], (1, 20), None, 46..=46),
        ("funnel_measuring", ABSORBING, (20, 20), None, 120..=170),
        ("rimea1", &[], (1, 1), None, 31..=31),
        ("rimea4_600", &[], (600, 600), None, 200..=250),
        ("rimea6", &[], (20, 20), None, 30..=50),
        ("rimea7_shared_targets", &[], (76, 76), None, 28..=35),
        ("ages_one_target", &[], (76, 76), None, 90..=130),
        ("extra_keys", &[], (10, 10), Some(18), 18..=26),
    ];
    for (name, change, counts, first, last) in cases {
        for run in runs(name, change) {
            let steps = arrivals(&run);
            assert_eq!((run.evacuated, run.agents), counts, "{name}");
            assert_eq!(run.end, if run.remaining == 0 { End::Evacuated } else { End::Stuck }, "{name}");
            assert!(
                first.is_none_or(|first| steps[0] == first) && last.contains(&steps[steps.len() - 1]),
                "{name}: {steps:?}"
            );
            assert!(!name.contains("circle") || steps.is_sorted_by(|a, b| a < b), "{name}: {steps:?}");
        }
    }
    for run in runs("compact_example", &[]) {
        assert_eq!(
            run.people.iter().map(|p| (p.id, p.arrival_step.unwrap())).collect::<Vec<_>>(),
            [(0, 12), (1, 33), (2, 10)]
        );
    }
    for person in runs("rimea7", &[]).iter().flat_map(|run| &run.people) {
        assert_eq!(person.arrival_step, Some((90.0 / person.speed).ceil() as u32));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_euclidean_field_traps_people_where_dijkstras_frees_them() {
    for (name, cost, traps) in [
        ("block_obstacle", 20.828, &[Cell::new(21, 25)][..]),
        ("chicken", 24.142, &[Cell::new(18, 25)]),
        ("chicken_deep", 31.971, &[Cell::new(24, 25)]),
        ("bottleneck_two_rooms", 59.385, &[Cell::new(11, 10), Cell::new(11, 35)]),
    ] {
        let simulation = jps_grid::Simulation::new(load(name)).unwrap();
        assert_eq!(simulation.scenario().rules.cost, Cost::Dijkstra);
        assert!((simulation.field().at(simulation.walkers()[0].cell) - cost).abs() < 0.001, "{name}");
        assert!(runs(name, EUCLIDEAN).iter().all(|run| run.stuck.iter().map(|stuck| &stuck.cell).eq(traps)), "{name}");
    }
    assert!(runs("bottleneck_50", EUCLIDEAN).iter().all(|run| run.remaining > 0));
    assert!(runs("rimea6", EUCLIDEAN).iter().all(|run| run.remaining == 0 && run.steps > 50));
    let walled_in = &runs("target_walled_in", &[])[0];
    assert_eq!((walled_in.end, walled_in.stuck.len(), walled_in.steps), (End::Stuck, 5, 0));
}

#[test]
#[ignore = "needs ../shared"]
fn measuring_points_give_the_right_figures() {
    for (name, point, expected) in [
        ("slow_walker", 0, [0.015873, 0.5, 0.0079365]),
        ("measuring_points", 0, [0.032, 0.883883, 0.028284]),
        ("measuring_points", 1, [0.02, 1.131371, 0.022627]),
    ] {
        let found = runs(name, &[])[0].measuring_points[point].grid;
        let found = [found.density, found.speed.unwrap(), found.flow];
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6), "{name}: {found:?}");
    }
    assert_eq!(runs("measuring_points", &[])[0].steps, 22);
}

#[test]
#[ignore = "needs ../shared"]
fn every_file_survives_saving_and_gives_a_geometry_of_its_own_area() {
    let mut count = 0;
    for entry in std::fs::read_dir(shared("automaton")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = name.strip_suffix(".json").filter(|&name| name != "gui") else { continue };
        let scenario = load(name);
        assert!(
            Scenario::parse(&scenario.to_json(), name).unwrap() == (scenario.clone(), Default::default()),
            "{name}"
        );
        let building =
            jps_geometry::Building::parse(&scenario.geometry_xml(), name).unwrap_or_else(|faults| panic!("{faults}"));
        let free = scenario.terrain().len() - scenario.cells_of(jps_grid::Terrain::Obstacle).count();
        assert!((building.subrooms()[0].area() - free as f64).abs() < 1e-4, "{name}");
        count += 1;
    }
    assert!(count >= 29);
    jps_board::Look::load(&shared("automaton/gui.json")).unwrap();
}
