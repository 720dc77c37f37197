//! The tests after the RiMEA guideline that a flat grid can do.

use jps_grid::{Cell, Person, Rules, Scenario, Simulation, Terrain, presets};
use jps_input::Fault;
use jps_report::map_in_parallel;
use jps_report::plot::Plot;
use jps_report::weidmann;

use super::Finding;
use super::audit::{Run, audited_run};
use super::basics::euclidean;
use super::plots::{DENSITY, FLOW, SPEED, plots};

/// Densities in 1/m², with the speeds in m/s that an independent implementation of the same rules gave.
const DIAGRAM: [(f64, f64); 7] =
    [(0.5, 1.30), (1.0, 1.25), (2.0, 0.67), (3.0, 0.35), (4.0, 0.18), (5.0, 0.08), (6.0, 0.01)];
const SETTLING_STEPS: u32 = 100;
const MEASURED_STEPS: u32 = 600;

/// A lane for each speed, which is in cells per step.
fn lanes(moves: u32, rules: Rules, speeds: &[f64]) -> Result<Run, Fault> {
    let mut scenario = Scenario::new(u64::from(moves) + 1, speeds.len() as u64)?;
    scenario.rules = rules;
    for (&speed, lane) in speeds.iter().zip(0..) {
        scenario.set_terrain(Cell::new(moves, lane), Terrain::Target)?;
        scenario.add_person(Person::new(lane.into(), Cell::new(0, lane), speed))?;
    }
    Run::new(scenario)
}

pub(super) fn corridor(finding: &mut Finding) -> Result<(), Fault> {
    finding.equal("cells of 1 m, arrival step", lanes(40, Rules::default(), &[1.33])?.arrivals(), 31.0);
    let (rules, runs) = (Rules::physical(), Run::each_seed("rimea1", |_| ())?);
    finding.within("cells of 0.4 m, time in s", runs.iter().map(|run| run.last() * rules.dt), 30.0, 30.2);
    let mut points = Vec::new();
    for speed in (0..50).map(|k| 1.25 + 0.167 * f64::from(k) / 49.0) {
        points.push([speed, lanes(100, rules, &[rules.cells_per_step(speed)])?.last() * rules.dt]);
    }
    finding.within("50 speeds, time in s", points.iter().map(|point| point[1]), 26.0, 34.0);
    finding.within("less 40 m over the speed", points.iter().map(|[speed, time]| time - 40.0 / speed), -0.1, 0.1);
    let exact = points.iter().map(|point| [point[0], 40.0 / point[0]]);
    let plot = Plot::new(SPEED, "Time (s)").reference("40 m over the speed", exact).scatter("Automaton", points);
    finding.plots.push(("times".into(), plot));
    Ok(())
}

/// The run at one density, and the mean speed of everybody along the corridor in m/s.
fn stream(density: f64) -> Result<(Simulation, f64), Fault> {
    let advance = |now: &Simulation| now.walkers().iter().map(|walker| walker.advance).sum::<i64>();
    let mut settled = 0;
    let run = audited_run(presets::build("rimea4", 0, density)?, |now| {
        if now.steps() == SETTLING_STEPS {
            settled = advance(now);
        }
    })?;
    let cells_per_step = (advance(&run) - settled) as f64 / run.walkers().len() as f64 / f64::from(MEASURED_STEPS);
    let speed = run.scenario().rules.metres_per_second(cells_per_step);
    Ok((run, speed))
}

pub(super) fn fundamental_diagram(finding: &mut Finding) -> Result<(), Fault> {
    let runs: Vec<_> = map_in_parallel(&DIAGRAM, |row| stream(row.0)).into_iter().collect::<Result<_, _>>()?;
    let rows = || DIAGRAM.iter().zip(&runs).map(|(row, run)| (row.0, row.1, run.1));
    let speeds: Vec<String> = rows().map(|(density, _, speed)| format!("{speed:.2} at {density}")).collect();
    let is_whole = runs.iter().zip(DIAGRAM).all(|((run, _), (density, _))| {
        run.present().count() as f64 == density * 10_000.0 && run.steps() == SETTLING_STEPS + MEASURED_STEPS
    });
    finding
        .require(is_whole, format!("1,000 m × 10 m with 5,000 to 60,000 people; m/s at 1/m²: {}", speeds.join(", ")));
    finding.within(
        "rise of speed with density",
        runs.windows(2).map(|pair| pair[1].1 - pair[0].1),
        f64::NEG_INFINITY,
        0.03,
    );
    finding.within("speed less Weidmann's", rows().map(|(density, _, speed)| speed - weidmann(density)), -0.25, 0.25);
    finding.within("speed less the reference", rows().map(|(_, reference, speed)| speed - reference), -0.08, 0.08);
    finding.within("greatest flow", rows().map(|(density, _, speed)| density * speed).reduce(f64::max), 1.1, 1.9);

    let areas = runs.iter().flat_map(|(run, _)| run.point_results()).map(|point| point.physical);
    for (name, label, power) in [("speed", SPEED, 0), ("flow", FLOW, 1)] {
        let point = |density: f64, speed: f64| [density, speed * density.powi(power)];
        let plot = Plot::new(DENSITY, label)
            .reference(
                "Weidmann",
                (1..=120).map(|k| f64::from(k) / 20.0).map(|density| point(density, weidmann(density))),
            )
            .line("Everybody", rows().map(|(density, _, speed)| point(density, speed)))
            .scatter("Areas of 2 m × 2 m", areas.clone().filter_map(|area| Some(point(area.density, area.speed?))));
        finding.plots.push((name.into(), plot));
    }
    Ok(())
}

pub(super) fn corner(finding: &mut Finding) -> Result<(), Fault> {
    // The band of arrival steps is that of the course's shorter corner. The guideline sets none for its own.
    for (preset, what, band) in
        [("corner", "the course's corner", Some((30.0, 50.0))), ("rimea6", "legs of 12 m", None)]
    {
        let (runs, straight) = (Run::each_seed(preset, |_| ())?, Run::each_seed(preset, euclidean)?);
        let arrived = runs.iter().map(|run| run.simulation.arrived() as f64);
        finding.equal(&format!("{what}, people who get round with no corner cut"), arrived, 20.0);
        if let Some((low, high)) = band {
            finding.within("last arrival", runs.iter().map(Run::last), low, high);
        }
        let later = runs.iter().zip(&straight).map(|(a, b)| b.last() - a.last());
        finding.within("steps later with the Euclidean field", later, 1.0, f64::INFINITY);
        finding
            .plots
            .extend([runs[0].map(&format!("{preset}_dijkstra")), straight[0].map(&format!("{preset}_euclidean"))]);
    }
    Ok(())
}

pub(super) fn ages(finding: &mut Finding) -> Result<(), Fault> {
    let speeds: Vec<f64> = (10..=85).map(|age| presets::speed_at_age(age.into())).collect();
    let (by_age, drawn) = (lanes(90, Rules::default(), &speeds)?, Run::each_seed("rimea7", |_| ())?);
    let paths = drawn.iter().chain([&by_age]).flat_map(|run| &run.paths);
    finding.require(
        paths.clone().all(|path| path.iter().all(|cell| cell.y == path[0].y)),
        "everybody stays in lane".into(),
    );
    let late = by_age.arrivals().zip(&speeds).map(|(step, speed)| step - (90.0 / speed - 1e-9).ceil());
    finding.equal("76 ages, arrival step less ⌈90 / speed⌉", late, 0.0);
    let people = drawn.iter().flat_map(|run| run.simulation.summary().people);
    let shares = people.map(|person| person.distance / person.arrival_time.unwrap_or(f64::NAN) / person.speed);
    finding.within("50 adults, speed walked over speed drawn", shares, 0.97, 1.03);

    let mut decades = [(0.0, 0.0); 8];
    for (age, speed) in presets::adults(0).take(100_000) {
        let decade = &mut decades[(age / 10.0) as usize - 1];
        *decade = (decade.0 + speed - presets::speed_at_age(age), decade.1 + 1.0);
    }
    finding.within(
        "100,000 draws, each decade's mean less the curve's",
        decades.map(|(sum, count)| sum / count),
        -0.03,
        0.03,
    );
    let curve = speeds.iter().zip(10..).map(|(&speed, age)| [f64::from(age), speed]);
    finding.plots.extend(plots(&drawn[0].simulation, &[]).into_iter().skip(1).map(|(name, plot)| {
        let plot = if name == "speed_age" { plot.reference("Weidmann", curve.clone()) } else { plot };
        (name, plot)
    }));
    Ok(())
}

pub(super) fn two_bottlenecks(finding: &mut Finding) -> Result<(), Fault> {
    let runs = Run::each_seed("rimea12", |_| ())?;
    finding.equal("people left", runs.iter().map(Run::remaining), 0.0);
    finding.equal("with the Euclidean field", Run::each_seed("rimea12", euclidean)?.iter().map(Run::remaining), 0.0);
    let density = |run: &Run, point: usize| run.simulation.point_results()[point].physical.density;
    finding.within("mean density before the passage", runs.iter().map(|run| density(run, 0)), 3.0, f64::INFINITY);
    finding.within(
        "before the exit, as a share of that",
        runs.iter().map(|run| density(run, 1) / density(run, 0)),
        0.0,
        0.5,
    );
    finding.plots.extend(plots(&runs[0].simulation, &runs[0].paths));
    Ok(())
}
