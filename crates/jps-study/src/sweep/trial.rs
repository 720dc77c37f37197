//! One run, from its project to its record.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use jps_core::{End, Observer, Outcome, Progress, Project, Simulation};
use jps_input::{Fault, Faults, OutputFile, Severity};
use jps_report::{Site, Spread};
use jps_trajectory::{Format, Frame, Sink};

use super::jams::{self, Samples};
use super::record::{Details, Record, Status};
use super::run::Run;
use super::study::Study;

/// The evacuation curves of so many seeds are kept, each in so many pieces.
pub(super) const CURVES: usize = 100;
const PIECES: usize = 25;

/// Does one run after another, and keeps what the seeds of a combination share.
pub(super) struct Bench<'a> {
    study: &'a Study,
    goes_on: &'a (dyn Fn() -> bool + Sync),
    loaded: Option<(usize, Result<Scene, Faults>)>,
}

struct Scene {
    project: Project,
    has_edited_files: bool,
    /// The floors, if jams are looked for.
    site: Option<Site>,
}

impl<'a> Bench<'a> {
    pub fn new(study: &'a Study, goes_on: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { study, goes_on, loaded: None }
    }

    /// It gives nothing if the run was stopped.
    pub fn run(&mut self, run: Run) -> Option<Record> {
        let seed = self.study.master.seed(run.1);
        match catch_unwind(AssertUnwindSafe(|| self.try_run(run, seed))) {
            Ok(Ok(record)) => record,
            Ok(Err(faults)) => Some(Record::failed(run, seed, self.study.cause(&faults), is_systems_fault(&faults))),
            Err(_) => Some(Record::failed(run, seed, "a fault in jpscore itself".into(), false)),
        }
    }

    fn try_run(&mut self, run: Run, seed: u64) -> Result<Option<Record>, Faults> {
        let study = self.study;
        self.loaded.take_if(|(combination, _)| *combination != run.0);
        let (_, scene) = self.loaded.get_or_insert_with(|| (run.0, Scene::load(study, run.0)));
        let scene = scene.as_ref().map_err(Clone::clone)?;

        let name = study.master.name_of(run);
        let mut project = scene.project.clone();
        (project.seed, project.output.socket) = (seed, None);
        let kept = study.folder.join(format!("trajectories/traj{name}.{}", project.output.format.extension()));
        let analysed = study.folder.join(format!("analysis/run{name}"));
        let trajectory = if study.options.trajectories {
            Some(kept)
        } else {
            (project.output.format, project.output.columns) = (Format::Plain, Default::default());
            study.analysis.as_ref().map(|_| analysed.join("trajectory.txt"))
        };
        if trajectory.is_none() {
            project.output.fps = jams::FPS;
        }

        let simulation = Simulation::new(&project)?;
        let sink = trajectory.as_ref().map(|path| {
            let mut header = project.trajectory_header();
            if scene.has_edited_files && study.options.trajectories {
                let geometry = study.folder.join(format!("trajectories/geometry{name}.xml"));
                OutputFile::save(&geometry, project.building().to_xml())?;
                header.geometry_file = Some(geometry);
            }
            jps_trajectory::create(path, project.output.format, &header)
        });
        let samples = scene.site.as_ref().map(|_| Samples::new(project.output.fps));
        let only_positions = project.output.has_only_positions();
        let mut watcher =
            Watcher { sink: sink.transpose()?, samples, only_positions, goes_on: self.goes_on, warning: None };
        let outcome = simulation.run(&mut watcher)?;
        let summary = &outcome.summary;
        let status = match summary.end {
            End::Evacuated => Status::Evacuated,
            End::TimeLimit => Status::TimeLimit,
            End::Stuck => Status::Stuck,
            _ => return Ok(None),
        };
        watcher.sink.map(Sink::finish).transpose()?;

        let details = study.is_detailed(run.0).then(|| Details {
            exits: exits(&project, &outcome),
            curve: if run.1 < CURVES { curve(&outcome) } else { Vec::new() },
            jams: scene.site.as_ref().zip(watcher.samples).and_then(|(site, samples)| samples.jammed_tiles(site)),
            remarks: if run.1 == 0 { remarks(&outcome, watcher.warning) } else { Vec::new() },
        });
        let stuck = summary.stuck.first().map(|first| {
            format!(
                "{} stuck, one at ({:.1}, {:.1}, {:.1}): {}",
                summary.stuck.len(),
                first.x,
                first.y,
                first.z,
                first.cause
            )
        });
        let mut record = Record {
            status,
            agents: summary.agents,
            evacuated: summary.evacuated,
            evacuation_time: summary.evacuation_time,
            simulated_time: summary.simulated_time,
            details,
            ..Record::failed(run, seed, stuck.unwrap_or_default(), false)
        };
        if let Some((analysis, trajectory)) = study.analysis.as_ref().zip(trajectory) {
            let figures = analysis.apply(&trajectory, project.building(), &analysed, self.goes_on);
            if !study.options.trajectories {
                let _ = std::fs::remove_file(trajectory);
            }
            match figures {
                Ok(None) => return Ok(None),
                Ok(figures) => record.figures = figures,
                Err(faults) => {
                    (record.figures, record.is_worth_repeating) = (None, is_systems_fault(&faults));
                    record.cause = format!("the analysis failed: {}", study.cause(&faults));
                }
            }
        }
        Ok(Some(record))
    }
}

impl Scene {
    fn load(study: &Study, combination: usize) -> Result<Self, Faults> {
        let case = study.master.case(combination)?;
        let project = case.project()?;
        let wants_jams = study.options.jam_map && study.is_detailed(combination);
        let site = wants_jams.then(|| Site::new(project.building().clone()).ok()).flatten();
        Ok(Self { project, has_edited_files: case.has_edited_files(), site })
    }
}

fn is_systems_fault(faults: &Faults) -> bool {
    faults.iter().any(|fault| fault.severity() == Severity::Failure)
}

struct Watcher<'a> {
    sink: Option<Box<dyn Sink>>,
    samples: Option<Samples>,
    only_positions: bool,
    goes_on: &'a dyn Fn() -> bool,
    warning: Option<Fault>,
}

impl Observer for Watcher<'_> {
    fn wants_frames(&self) -> bool {
        self.sink.is_some() || self.samples.is_some()
    }

    fn wants_only_positions(&self) -> bool {
        self.only_positions
    }

    fn frame(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.samples.iter_mut().for_each(|samples| samples.take(frame));
        self.sink.iter_mut().try_for_each(|sink| sink.write(frame))
    }

    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        if (self.goes_on)() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn warning(&mut self, warning: Fault) {
        self.warning.get_or_insert(warning);
    }
}

fn exits(project: &Project, outcome: &Outcome) -> Vec<(i64, usize, f64)> {
    let building = project.building();
    let is_exit = |id| building.transition(jps_geometry::DoorId(id)).is_some_and(|door| building[door].is_exit());
    let used = outcome.summary.doors.iter().filter_map(|door| Some((door.id, door.count, door.last?)));
    used.filter(|&(id, ..)| is_exit(id)).collect()
}

fn curve(outcome: &Outcome) -> Vec<(f64, usize)> {
    let mut times: Vec<f64> = outcome.people().filter_map(|person| person.exit_time).collect();
    times.sort_by(f64::total_cmp);
    let arrivals = (0..=PIECES).filter_map(|piece| Some(times.len().checked_sub(1)? * piece / PIECES));
    let mut curve = vec![(0.0, 0)];
    curve.extend(times.first().map(|&first| (first, 0)));
    curve.extend(arrivals.map(|index| (times[index], index + 1)));
    curve.push((outcome.summary.evacuation_time.unwrap_or(outcome.summary.simulated_time), times.len()));
    curve.dedup();
    curve
}

fn remarks(outcome: &Outcome, warning: Option<Fault>) -> Vec<[String; 2]> {
    let describe = |name: &str, values: Vec<f64>| {
        let (min, max) = (values.iter().copied().reduce(f64::min)?, values.iter().copied().reduce(f64::max)?);
        Some([name.into(), format!("{:.2}, from {min:.2} to {max:.2}", Spread::of(values.into_iter()))])
    };
    [
        describe("Desired speed (m/s)", outcome.people().map(|person| person.speed).collect()),
        describe("Pre-movement time (s)", outcome.people().map(|person| person.pre_movement).collect()),
        describe("Age (years)", outcome.people().filter_map(|person| person.age).collect()),
        warning.map(|warning| ["Warning".into(), warning.message().into()]),
    ]
    .into_iter()
    .flatten()
    .collect()
}
