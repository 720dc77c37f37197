//! The main job: one run of one project.

use std::ops::ControlFlow;
use std::time::Instant;

use jps::{Common, Failure, Progress, Threads};
use jps_core::{End, Fault, Observer, Project, Simulation};
use jps_trajectory::{Format, Frame, Sink};

use crate::closing;
use crate::flags::Args;
use crate::outputs::Outputs;

pub fn run(args: &Args, common: Common, threads: Threads) -> Result<(), Failure> {
    let started = Instant::now();
    let path = args.project.clone().or(args.inifile.clone()).unwrap_or("ini.xml".into());
    if args.project.is_none() && args.inifile.is_none() && !path.exists() {
        let help = "name a project file, or try `jpscore demo` and `jpscore --help`";
        return Err(Fault::error("no project file is named, and there is no ini.xml here").help(help).into());
    }
    // The project may say how many threads to use, and reading a trajectory that it replays already needs some.
    let mut project = threads.before_applying(|| Project::load(&path))??;
    common.warn(project.warnings());
    project.seed = args.seed.unwrap_or(project.seed);
    project.max_sim_time = args.max_sim_time.unwrap_or(project.max_sim_time);
    project.output.fps = args.fps.unwrap_or(project.output.fps);
    project.output.socket = project.output.socket.take().filter(|_| !args.no_stream);
    let outputs = Outputs::plan(args, &path, &project)?;
    project.output.format = outputs.format;

    // A file that was written for a larger machine gets what this one has.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    Threads { threads: threads.threads.or(project.threads.map(|wanted| wanted.min(cores) as u16)) }.apply()?;
    // From inside the pool, no thread sleeps while it waits for a step.
    rayon::scope(|_| simulate(&project, &outputs, common, started))
}

fn simulate(project: &Project, outputs: &Outputs, common: Common, started: Instant) -> Result<(), Failure> {
    let simulation = Simulation::new(project)?;
    outputs.check_writable()?;
    jps::watch_for_interrupt();
    let header = project.trajectory_header();
    let file =
        outputs.trajectory.as_ref().map(|path| jps_trajectory::create(path, outputs.format, &header)).transpose()?;
    let stream = project.output.socket.as_ref().map(|(host, port)| jps_trajectory::connect(host, *port, &header));
    let doubts = closing::doubts(project);
    common.warn(&doubts);
    let warnings = [project.warnings(), &doubts].concat();
    let sinks = file.into_iter().chain(stream).collect();
    let mut recorder = Recorder {
        sinks,
        is_plain_text: outputs.format == Format::Plain && project.output.socket.is_none(),
        only_positions: project.output.has_only_positions(),
        bar: Progress::new(common),
        warnings,
        people: header.agents.unwrap_or(0),
        time_limit: project.max_sim_time,
    };
    let outcome = simulation.run(&mut recorder)?;

    let is_interrupted = outcome.summary.end == End::Interrupted;
    let sinks = std::mem::take(&mut recorder.sinks);
    if is_interrupted {
        // Dropping a sink leaves NAME.partial, and earlier results as they were.
        drop(sinks);
    } else {
        for sink in sinks {
            sink.finish()?.into_iter().for_each(|warning| recorder.warning(Fault::warning(warning)));
        }
    }
    closing::warnings(project, &outcome.summary).into_iter().for_each(|warning| recorder.warning(warning));
    let Recorder { warnings, bar, .. } = recorder;
    drop(bar);
    outputs.write_results(project, &outcome)?;
    let report = closing::report(project, &outcome, outputs, warnings.len(), started.elapsed());
    outputs.write_log(&warnings, &report, is_interrupted)?;
    if !common.quiet {
        jps::print(&report)?;
    }
    if is_interrupted { Err(Failure::Interrupted) } else { Ok(()) }
}

struct Recorder {
    sinks: Vec<Box<dyn Sink>>,
    is_plain_text: bool,
    only_positions: bool,
    bar: Progress,
    warnings: Vec<Fault>,
    people: u64,
    time_limit: f64,
}

impl Observer for Recorder {
    fn wants_frames(&self) -> bool {
        !self.sinks.is_empty()
    }

    fn takes_parts(&self) -> bool {
        self.is_plain_text
    }

    fn wants_only_columns(&self) -> bool {
        self.is_plain_text
    }

    fn wants_only_positions(&self) -> bool {
        self.only_positions
    }

    fn frame(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.sinks.iter_mut().try_for_each(|sink| sink.write(frame))
    }

    fn progress(&mut self, progress: &jps_core::Progress) -> ControlFlow<()> {
        let share = (progress.arrived as f64 / self.people.max(1) as f64).max(progress.time / self.time_limit);
        let message =
            || format!("{:.0} s simulated, {} inside, {} out", progress.time, progress.inside, progress.arrived);
        self.bar.show((share * 1000.0) as u64, 1000, message);
        if jps::interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn warning(&mut self, warning: Fault) {
        self.bar.warn(&warning);
        self.warnings.push(warning);
    }
}
