//! One run, from its project to its record.

use std::panic::{AssertUnwindSafe, catch_unwind};

use jps_core::fire::{RsetMap, Tiles};
use jps_core::{End, FireScenario, Outcome, Project, Simulation, Summary, WarningKind};
use jps_input::{Fault, Faults, OutputFile, Severity};
use jps_report::Site;
use jps_trajectory::{Format, Sink};

use super::doubts::Doubt;
use super::jams::{self, Samples};
use super::layout::Layout;
use super::measure::{Finished, Watch, measure};
use super::record::{Details, FireRecord, Record, Status};
use super::run::Run;
use super::study::Study;
use super::watcher::Watcher;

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
    blocked: Vec<i64>,
    /// The floors, if jams are looked for.
    site: Option<Site>,
    /// Of the RSET map, if there is a fire.
    tiles: Option<Tiles>,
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
        let narrow_places = if run.1 == 0 { simulation.narrow_places() } else { Vec::new() };
        let layout = Layout::new(project.building());
        let watch = Watch::new(&layout, study.master.request.density_limit());
        let rset = scene.tiles.as_ref().map(RsetMap::new);
        let mut watcher =
            Watcher { sink: sink.transpose()?, samples, only_positions, watch, rset, warnings: Vec::new() };
        let Some(outcome) = watcher.run(simulation, self.goes_on)? else { return Ok(None) };
        let summary = &outcome.summary;
        let status = match summary.end {
            End::Evacuated => Status::Evacuated,
            End::Sheltered => Status::Sheltered,
            End::Incapacitated => Status::Incapacitated,
            End::TimeLimit => Status::TimeLimit,
            End::Stuck => Status::Stuck,
            end => return Err(Fault::error(format!("a study cannot judge a run that ends as {end:?}")).into()),
        };
        watcher.sink.map(Sink::finish).transpose()?;

        let details = study.is_detailed(run.0).then(|| Details {
            curve: if run.1 < CURVES { curve(&outcome) } else { Vec::new() },
            jams: scene.site.as_ref().zip(watcher.samples).and_then(|(site, samples)| samples.jammed_tiles(site)),
            ..Details::default()
        });
        let mut doubts: Vec<Doubt> = summary.warnings.iter().map(Doubt::of_warning).collect();
        doubts.extend(narrow_places.iter().map(|fault| Doubt::of_fault(fault, true)));
        let during_run = watcher.warnings.iter().filter(|fault| !narrow_places.contains(fault));
        doubts.extend(during_run.map(|fault| Doubt::of_fault(fault, false)));
        doubts.extend(reopened(&scene.blocked, &outcome));
        doubts.retain(|doubt| run.1 == 0 || !doubt.is_general);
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
        let sheltered = summary.shelter_time.map(|time| format!("{} in refuges after {time:.1} s", summary.in_refuge));
        let incapacitated = summary.incapacitations.first().map(|first| {
            let place = format!("({:.1}, {:.1}, {:.1})", first.x, first.y, first.z);
            format!("{} incapacitated, the first at {place} after {:.1} s", summary.incapacitated, first.time)
        });
        let causes: Vec<String> = incapacitated.into_iter().chain(stuck.or(sheltered)).collect();
        let mut record = Record {
            status,
            agents: summary.agents,
            evacuated: summary.evacuated,
            evacuation_time: summary.evacuation_time,
            simulated_time: summary.simulated_time,
            details,
            measures: measure(&Finished { layout: &layout, outcome: &outcome, watch: &watcher.watch }),
            doubts,
            fire: watcher.rset.as_ref().map(|rset| fire_record(summary, rset)),
            ..Record::failed(run, seed, causes.join("; "), false)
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
        let tiles = project.fire().map(FireScenario::tiles).transpose()?;
        Ok(Self { project, has_edited_files: case.has_edited_files(), blocked: case.blocked, site, tiles })
    }
}

fn fire_record(summary: &Summary, rset: &RsetMap) -> FireRecord {
    FireRecord {
        incapacitated: summary.incapacitated,
        is_harmful: summary.warnings.iter().any(|warning| warning.kind == WarningKind::Incapacitated),
        highest_doses: [summary.highest_fed, summary.highest_fed_heat],
        rset: rset.to_text(),
        margin: None,
    }
}

fn is_systems_fault(faults: &Faults) -> bool {
    faults.iter().any(|fault| fault.severity() == Severity::Failure)
}

fn reopened(blocked: &[i64], outcome: &Outcome) -> Option<Doubt> {
    let door = outcome.summary.doors.iter().find(|door| door.count > 0 && blocked.contains(&door.id))?;
    let message = format!("door {} is meant to be blocked, but {} people passed it", door.id, door.count);
    Some(Doubt::of_fault(&Fault::warning(message).help("remove the event or the schedule that opens it"), false))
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
