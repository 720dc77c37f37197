//! The scenarios with which the automaton is taught.

use std::f64::consts::SQRT_2;

use jps_grid::{Cell, Cost, End, Person, Rules, Scenario, Simulation, Terrain, avoidance_cost, presets};
use jps_input::Fault;
use jps_report::plot::Plot;

use super::audit::{Run, audited_run};
use super::{Finding, SEEDS};

const INFINITY: f64 = f64::INFINITY;

fn as_is(_: &mut Rules) {}

pub(super) fn euclidean(rules: &mut Rules) {
    rules.cost = Cost::Euclidean;
}

pub(super) fn single_walker(finding: &mut Finding) -> Result<(), Fault> {
    let mut is_on_course = true;
    for seed in SEEDS {
        let mut simulation = Simulation::new(presets::build("single_walker", seed, 0.0)?)?;
        for step in 1..=25 {
            simulation.step();
            is_on_course &= simulation.present().map(|(_, walker)| walker.cell).eq([Cell::new(5 + step.min(20), 25)]);
        }
    }
    finding.require(is_on_course, "a cell further after each step, and still on the target after step 25".into());
    let runs = Run::each_seed("single_walker", as_is)?;
    finding.equal("arrival step", runs.iter().map(Run::last), 20.0);
    finding.plots.push(runs[0].map("map"));
    Ok(())
}

/// The arrival step times the speed, over the straight distance, for a target 100 cells away.
fn slowness(degrees: f64, speed: f64, cost: Cost, seed: u64) -> Result<f64, Fault> {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let (dx, dy) = ((100.0 * cos).round() as i32, (100.0 * sin).round() as i32);
    let [start, target] = [-1, 1].map(|sign| Cell::new((sign * dx).max(0) as u32 + 1, (sign * dy).max(0) as u32 + 1));
    let mut scenario = Scenario::new(u64::from(dx.unsigned_abs()) + 3, u64::from(dy.unsigned_abs()) + 3)?;
    (scenario.rules.cost, scenario.rules.seed) = (cost, seed);
    scenario.set_terrain(target, Terrain::Target)?;
    scenario.add_person(Person::new(1, start, speed))?;
    Ok(Run::new(scenario)?.last() * speed / start.distance(target))
}

pub(super) fn speeds(finding: &mut Finding) -> Result<(), Fault> {
    let mut moves = Vec::new();
    audited_run(presets::build("fast_walker", 0, 0.0)?, |now| moves.push(now.moves().len()))?;
    finding.equal("29 cells at 1.04, arrival step", Run::each_seed("fast_walker", as_is)?.iter().map(Run::last), 28.0);
    finding.equal(
        "step of the double move",
        moves.iter().zip(1..).filter(|made| *made.0 != 1).map(|made| made.1),
        25.0,
    );
    moves.clear();
    audited_run(presets::build("diagonal_walker", 0, 0.0)?, |now| moves.push(now.moves().len()))?;
    finding.equal(
        "4 diagonals at 1, arrival step",
        Run::each_seed("diagonal_walker", as_is)?.iter().map(Run::last),
        6.0,
    );
    finding.equal("moves in its first step", moves.first().map(|&count| count as f64), 0.0);

    let mut plot = Plot::new("Bearing (°)", "Time over that of the straight line");
    for (cost, label) in
        [(Cost::Euclidean, "Euclidean"), (Cost::Dijkstra, "Dijkstra"), (Cost::FastMarching, "Fast marching")]
    {
        let mut points = Vec::new();
        for (degrees, seed) in (0..72).flat_map(|k| SEEDS.map(move |seed| (f64::from(k) * 5.0, seed))) {
            for speed in [0.3, 1.0, 1.33, 2.5] {
                points.push([degrees, slowness(degrees, speed, cost, seed)?]);
            }
        }
        finding.within(
            &format!("{label}, time over that of the straight line"),
            points.iter().map(|p| p[1]),
            1.0,
            1.11,
        );
        points.truncate(points.len() / 4 + 40);
        plot = plot.scatter(label, points.into_iter().step_by(5));
    }
    finding.plots.push(("bearings".into(), plot));
    Ok(())
}

pub(super) fn circles(finding: &mut Finding) -> Result<(), Fault> {
    let (mut are_apart, mut none_is_early) = (true, true);
    for (preset, band) in [
        ("circle_15", Some((15.0, 20.0))),
        ("circle_20", Some((20.0, 25.0))),
        ("circle_40", Some((29.0, 34.0))),
        ("circle_100", None),
    ] {
        let runs = Run::each_seed(preset, as_is)?;
        let limit = band.map_or(1.12 * runs[0].first(), |band| band.1);
        if let Some((first, last)) = band {
            finding.equal(&format!("{preset}, first arrival"), runs.iter().map(Run::first), first);
            finding.within("last", runs.iter().map(Run::last), first, last);
        } else {
            finding.within(
                &format!("{preset}, last over first"),
                runs.iter().map(|run| run.last() / run.first()),
                1.0,
                1.12,
            );
        }
        let avoiding = Run::each_seed(preset, |rules| rules.r_max = 2.0)?;
        finding.within("last with r_max 2", avoiding.iter().map(Run::last), 0.0, 2.0 * limit);
        for run in &runs {
            let steps: Vec<f64> = run.arrivals().collect();
            are_apart &= (1..steps.len()).all(|k| !steps[..k].contains(&steps[k]));
            let mut walks = run.simulation.scenario().people().iter().zip(run.simulation.walkers()).zip(steps);
            none_is_early &= walks.all(|((person, end), step)| step * person.speed >= person.cell.distance(end.cell));
        }
        finding.plots.push(runs[0].map(preset));
    }
    finding.require(are_apart, "five different arrival steps".into());
    finding.require(none_is_early, "nobody is earlier than the straight line allows".into());
    Ok(())
}

/// Requires that the Euclidean field traps a preset's walkers on given cells, and that Dijkstra's frees them.
fn trap(finding: &mut Finding, preset: &str, traps: &[Cell], cost: f64, step: f64) -> Result<(), Fault> {
    let (trapped, freed) = (Run::each_seed(preset, euclidean)?, Run::each_seed(preset, as_is)?);
    let cells = |run: &Run| run.simulation.summary().stuck.iter().map(|stuck| stuck.cell).collect::<Vec<_>>();
    let holds = trapped.iter().all(|run| run.simulation.end() == Some(End::Stuck) && cells(run) == traps);
    let places: Vec<String> = traps.iter().map(Cell::to_string).collect();
    finding.require(holds, format!("{preset}, Euclidean: stuck at {}", places.join(" and ")));
    let start = freed[0].simulation.field().at(freed[0].paths[0][0]);
    finding.within("Dijkstra: cost at the start", [start], cost - 0.001, cost + 0.001);
    finding.equal("arrival step", freed.iter().flat_map(Run::arrivals), step);
    finding.plots.extend([trapped[0].map(&format!("{preset}_euclidean")), freed[0].map(&format!("{preset}_dijkstra"))]);
    Ok(())
}

pub(super) fn small_obstacle(finding: &mut Finding) -> Result<(), Fault> {
    trap(finding, "block", &[Cell::new(21, 25)], 20.828, 21.0)
}

pub(super) fn chicken(finding: &mut Finding) -> Result<(), Fault> {
    trap(finding, "chicken", &[Cell::new(18, 25)], 24.142, 25.0)?;
    trap(finding, "chicken_deep", &[Cell::new(24, 25)], 31.971, 32.0)?;
    for preset in ["chicken_pair", "chicken_crowd"] {
        finding.equal(
            &format!("{preset}, Dijkstra: people left"),
            Run::each_seed(preset, as_is)?.iter().map(Run::remaining),
            0.0,
        );
    }
    Ok(())
}

pub(super) fn bottlenecks(finding: &mut Finding) -> Result<(), Fault> {
    trap(finding, "two_rooms", &[Cell::new(11, 10), Cell::new(11, 35)], 59.385, 60.0)?;
    let runs = Run::each_seed("bottleneck", as_is)?;
    finding.within("50 people, last arrival", runs.iter().map(Run::last), 55.0, 90.0);
    finding.within(
        "Euclidean: people left",
        Run::each_seed("bottleneck", euclidean)?.iter().map(Run::remaining),
        1.0,
        INFINITY,
    );
    finding.plots.push(runs[0].map("crowd"));
    Ok(())
}

pub(super) fn no_way(finding: &mut Finding) -> Result<(), Fault> {
    let runs = Run::each_seed("walled_in", as_is)?;
    finding.equal("moves", runs.iter().flat_map(|run| &run.paths).map(|path| path.len() as f64 - 1.0), 0.0);
    finding.require(runs.iter().all(|run| run.simulation.end() == Some(End::Stuck)), "the run ends by itself".into());
    finding.equal("people named", runs.iter().map(|run| run.simulation.summary().stuck.len() as f64), 5.0);
    Ok(())
}

/// The mean over a run of each person's distance to the nearest other, in cells.
fn spacing(seed: u64, r_max: f64) -> Result<f64, Fault> {
    let mut scenario = presets::build("corner", seed, 0.0)?;
    scenario.rules.r_max = r_max;
    let mut nearest = Vec::new();
    audited_run(scenario, |now| {
        let to_others = |k, cell: Cell| {
            now.present().filter(move |other| other.0 != k).map(move |other| cell.distance(other.1.cell))
        };
        nearest.extend(now.present().filter_map(|(k, walker)| to_others(k, walker.cell).reduce(f64::min)));
    })?;
    Ok(nearest.iter().sum::<f64>() / nearest.len() as f64)
}

pub(super) fn avoidance(finding: &mut Finding) -> Result<(), Fault> {
    let errors =
        [(1.0, 0.716_531), (SQRT_2, 0.606_531), (2.0, 0.0)].map(|(r, cost)| (avoidance_cost(r, 2.0) - cost).abs());
    finding.require(errors.iter().all(|&error| error <= 1e-6), "c(1), c(√2) and c(2) are right to 1e-6".into());

    let (mut is_kept, mut is_same, mut gains) = (true, true, Vec::new());
    for seed in SEEDS {
        let mut scenario = presets::build("chicken_crowd", seed, 0.0)?;
        (scenario.rules.r_max, scenario.rules.max_steps) = (2.0, Some(100));
        let crowd = audited_run(scenario, |_| ())?;
        let fresh = |cell: Cell| {
            crowd.present().map(|(_, walker)| avoidance_cost(cell.distance(walker.cell), 2.0)).sum::<f64>()
        };
        let mut cells = (0..50).flat_map(|y| (0..50).map(move |x| Cell::new(x, y)));
        is_kept &= crowd.steps() == 100 && cells.all(|cell| (crowd.avoidance_at(cell) - fresh(cell)).abs() <= 1e-9);
        gains.push(spacing(seed, 3.0)? / spacing(seed, 0.0)?);
    }
    for (alone, avoiding) in
        Run::each_seed("chicken", as_is)?.iter().zip(Run::each_seed("chicken", |rules| rules.r_max = 2.0)?)
    {
        is_same &= alone.paths == avoiding.paths;
    }
    finding.require(is_kept, "the kept sums equal fresh ones to 1e-9 after 100 steps".into());
    finding.require(is_same, "a lone walker's path does not change".into());
    finding.within("spacing at the corner, r_max 3 over 0", gains, 1.0_f64.next_up(), INFINITY);
    Ok(())
}
