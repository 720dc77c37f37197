//! `jpsgrid SCENARIO`: one run, or one for each of several seeds.

use std::path::{Path, PathBuf};

use jps::{Common, Failure, Progress};
use jps_grid::{Cell, End, RunTable, Scenario, Simulation, Summary};
use jps_input::{Fault, Faults, OutputFile, Place};
use jps_study::grid::GridProject;
use jps_trajectory::{Format, Sink};
use rayon::prelude::*;

use crate::switches::Switches;

/// The map shows the paths of at most this many people, and this many of their cells.
const MAX_PATHS: usize = 300;
const MAX_PATH_CELLS: usize = 2000;

#[derive(clap::Args, Debug, Default, PartialEq)]
#[group(id = "run")]
pub struct Args {
    /// A scenario in JSON, or a jpscore project of one storey
    #[arg(required = true)]
    scenario: Option<PathBuf>,
    /// Write the trajectory (.txt, .xml, .csv or .sqlite), and NAME_geometry.xml beside it
    #[arg(long, value_name = "FILE")]
    trajectory: Option<PathBuf>,
    /// Steps from one frame of the trajectory to the next [default: 1]
    #[arg(long, value_name = "N", requires = "trajectory", value_parser = clap::value_parser!(u32).range(1..))]
    every: Option<u32>,
    /// Write the results as JSON
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,
    /// Write tables and plots into this folder
    #[arg(long, value_name = "DIR")]
    output_dir: Option<PathBuf>,
    /// Write only the tables
    #[arg(long, requires = "output_dir")]
    no_plots: bool,
    /// Run this many consecutive seeds, and print a row for each
    #[arg(long, value_name = "N", conflicts_with_all = ["trajectory", "summary"])]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    runs: Option<u32>,
    #[command(flatten)]
    switches: Switches,
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let path = args.scenario.as_deref().unwrap_or(Path::new(""));
    let project = GridProject::load(path)?;
    let (scenario, warnings, inputs) = match &project {
        Some(project) => {
            let mut rules = project.rules();
            args.switches.apply(&mut rules)?;
            (project.scenario(rules)?, project.warnings.clone(), project.inputs().to_vec())
        }
        None => {
            let (mut scenario, warnings) = Scenario::load(path)?;
            args.switches.apply(&mut scenario.rules)?;
            (scenario, warnings, vec![path.to_owned()])
        }
    };
    let with_seed = |seed| {
        let mut scenario = scenario.clone();
        scenario.rules.seed = seed;
        match &project {
            Some(project) => project.scenario(scenario.rules),
            None => Ok(scenario),
        }
    };
    common.warn(warnings.iter());
    let geometry = args.trajectory.as_deref().map(geometry_path);
    jps::check_apart(&inputs, [&args.trajectory, &geometry, &args.summary].into_iter().flatten())?;
    let stem =
        scenario.output_name.clone().unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
    let job = Job { args, common, path, stem };
    jps::watch_for_interrupt();
    match args.runs {
        Some(runs) => job.repeat(scenario.rules.seed, runs, with_seed),
        None => job.once(scenario),
    }
}

fn geometry_path(trajectory: &Path) -> PathBuf {
    let mut name = trajectory.file_stem().unwrap_or_default().to_owned();
    name.push("_geometry.xml");
    trajectory.with_file_name(name)
}

struct Job<'a> {
    args: &'a Args,
    common: Common,
    path: &'a Path,
    /// What the names of tables and plots start with.
    stem: String,
}

impl Job<'_> {
    fn start(&self, scenario: Scenario) -> Result<Simulation, Fault> {
        Simulation::new(scenario).map_err(|fault| fault.at(Place::file(self.path)))
    }

    fn once(&self, scenario: Scenario) -> Result<(), Failure> {
        let mut simulation = self.start(scenario)?;
        let every = self.args.every.unwrap_or(1);
        let mut trajectory =
            self.args.trajectory.as_deref().map(|path| Trajectory::create(path, &simulation, every)).transpose()?;
        let mut paths: Vec<Vec<Cell>> =
            simulation.walkers().iter().take(MAX_PATHS).map(|walker| vec![walker.cell]).collect();
        let progress = Progress::new(self.common);
        loop {
            if let Some(trajectory) = trajectory.as_mut().filter(|_| simulation.steps() % every == 0) {
                trajectory.sink.write(&simulation.frame((simulation.steps() / every).into()))?;
            }
            if simulation.end().is_some() || jps::interrupted() {
                break;
            }
            simulation.step();
            for made in simulation.moves() {
                paths
                    .get_mut(made.walker)
                    .filter(|path| path.len() < MAX_PATH_CELLS)
                    .into_iter()
                    .for_each(|path| path.push(made.to));
            }
            let (done, total) = match simulation.scenario().rules.periodic_x {
                true => (simulation.steps().into(), simulation.step_limit().into()),
                false => (simulation.arrived() as u64, simulation.walkers().len() as u64),
            };
            progress.show(done, total, || format!("step {}", simulation.steps()));
        }
        drop(progress);

        let summary = simulation.summary();
        if let Some(path) = &self.args.summary {
            let json = serde_json::to_string_pretty(&summary).map_err(|cause| Fault::cannot_write(path, cause))?;
            OutputFile::save(path, json + "\n")?;
        }
        if summary.end == End::Interrupted {
            return Err(Failure::Interrupted);
        }
        trajectory.map_or(Ok(()), Trajectory::finish)?;
        self.save_tables(&self.stem, &simulation)?;
        if let Some(folder) = self.args.output_dir.as_ref().filter(|_| !self.args.no_plots) {
            jps_study::save_plots(folder, &self.stem, &jps_study::grid::plots(&simulation, &paths))?;
        }
        let is_periodic = simulation.scenario().rules.periodic_x;
        self.common.warn(&summary.warnings(is_periodic));
        if !self.common.quiet {
            jps::print(describe(&summary, is_periodic))?;
        }
        Ok(())
    }

    fn repeat(
        &self,
        first: u64,
        runs: u32,
        with_seed: impl Fn(u64) -> Result<Scenario, Faults> + Sync,
    ) -> Result<(), Failure> {
        let run = |seed: u64| {
            let mut simulation = self.start(with_seed(seed)?)?;
            while simulation.end().is_none() {
                if jps::interrupted() {
                    return Err(Failure::Interrupted);
                }
                simulation.step();
            }
            self.save_tables(&format!("{}_seed{seed}", self.stem), &simulation)?;
            Ok((simulation.summary(), simulation.scenario().rules.periodic_x))
        };
        let seeds: Vec<u64> = (0..runs).map(|run| first.wrapping_add(run.into())).collect();
        let (progress, mut table, mut unfinished) = (Progress::new(self.common), RunTable::default(), 0);
        // A batch at a time, since each summary lists all its people.
        for batch in seeds.chunks(4 * rayon::current_num_threads()) {
            progress.show(batch[0].wrapping_sub(first), runs.into(), || format!("seed {}", batch[0]));
            for (summary, is_periodic) in
                batch.par_iter().map(|&seed| run(seed)).collect::<Result<Vec<_>, Failure>>()?
            {
                unfinished += usize::from(summary.remaining > 0 && !is_periodic);
                table.push(&summary);
            }
        }
        drop(progress);
        let warning = Fault::warning(format!("in {unfinished} of {runs} runs, not everybody has arrived"));
        self.common.warn((unfinished > 0).then_some(&warning.help("run one of those seeds alone to see who, and why")));
        if let Some(folder) = &self.args.output_dir {
            OutputFile::save(&folder.join(format!("{}_runs.csv", self.stem)), table.to_string())?;
        }
        Ok(jps::print(table.to_string().trim_end())?)
    }

    fn save_tables(&self, stem: &str, simulation: &Simulation) -> Result<(), Fault> {
        let Some(folder) = &self.args.output_dir else { return Ok(()) };
        simulation.tables().into_iter().try_for_each(|(name, text)| {
            let name = if name == "people" { format!("{stem}.csv") } else { format!("{stem}_{name}.csv") };
            OutputFile::save(&folder.join(name), text)
        })
    }
}

/// A trajectory, and the geometry that goes beside it once it is whole.
struct Trajectory {
    sink: Box<dyn Sink>,
    geometry: (PathBuf, String),
}

impl Trajectory {
    fn create(path: &Path, simulation: &Simulation, every: u32) -> Result<Self, Fault> {
        let mut header = simulation.scenario().trajectory_header(every);
        header.geometry_file = Some(geometry_path(path));
        let sink = jps_trajectory::create(path, Format::from_path(path).unwrap_or(Format::Plain), &header)?;
        Ok(Self { sink, geometry: (geometry_path(path), header.geometry_xml.unwrap_or_default()) })
    }

    fn finish(self) -> Result<(), Fault> {
        OutputFile::save(&self.geometry.0, self.geometry.1)?;
        self.sink.finish().map(drop)
    }
}

fn describe(summary: &Summary, is_periodic: bool) -> String {
    let Summary { agents, evacuated, steps, simulated_time: time, .. } = summary;
    let first = summary.people.iter().filter_map(|person| person.arrival_step).min();
    let mut lines = vec![match (summary.end, first) {
        _ if is_periodic => format!("{agents} people walked for {steps} steps ({time} s)."),
        (End::Evacuated, None) => "There is nobody on the grid.".into(),
        (End::Evacuated, Some(first)) => {
            format!("{agents} of {agents} arrived, the first in step {first} and the last in step {steps} ({time} s).")
        }
        (End::Stuck, _) => format!("{evacuated} of {agents} arrived. After step {steps} ({time} s) nobody can move."),
        _ => format!("{evacuated} of {agents} arrived by step {steps} ({time} s), the limit."),
    }];
    lines.extend(summary.measuring_points.iter().map(|point| {
        let (id, steps, figures) = (point.id, point.steps, point.physical);
        let speed = figures.speed.map_or("none".into(), |speed| format!("{speed:.4} m/s"));
        format!(
            "Point {id}, {steps} steps: density {:.4} /m², speed {speed}, flow {:.4} /(m·s)",
            figures.density, figures.flow
        )
    }));
    lines.join("\n")
}
