//! A test under way: it runs the scenes, and keeps account of what must hold in all of them.

use std::any::Any;
use std::sync::Arc;

use jps_core::{Kernel, Project};
use jps_geometry::Point;
use jps_input::{Faults, OutputFile};
use jps_report::plot::Plot;
use jps_report::{Site, map_in_parallel};
use rayon::prelude::*;

use super::run::Run;
use super::scene::Scene;
#[cfg(test)]
use super::tests::simulate;
use super::{Settings, Suite, Test};
use crate::Finding;

/// Nobody is farther than this from the exit in their last frame, in metres, beyond a frame's walk.
const AT_EXIT: f64 = 0.1;
const FASTEST: f64 = 3.0;
/// Centres that are nearer than this, in metres, are bodies in each other.
const OVERLAP: f64 = 0.2;
/// So many people make a flow.
const STREAM: usize = 50;
/// A car lies no farther than this behind the floor of its lobby, in metres.
const LIFT_WALL: f64 = 0.2;
const MOST_PATHS_SHOWN: usize = 60;

/// What a test takes from one run.
type Measured = Box<dyn Any + Send>;

pub(super) struct Trial<'a> {
    pub finding: Finding,
    pub settings: &'a Settings,
    pub kernel: Kernel,
    /// Whether the deadlock rule must stay idle in the scenes from here on.
    pub counts_deadlocks: bool,
    /// Of each scene so far.
    pub figures: Vec<SceneFigures>,
    test: &'a Test,
    audits: Vec<Audit>,
    pictures: Vec<(String, Plot)>,
}

/// What the runs of one scene have come to, whatever its test measures.
pub(super) struct SceneFigures {
    pub name: String,
    /// The mean evacuation time, if everybody is meant to get out.
    pub time: Option<f64>,
    /// By seed, the people per second who leave, or who go round a periodic corridor.
    pub flows: Vec<f64>,
}

/// What must hold in every run.
struct Audit {
    people: f64,
    duration: f64,
    flow: f64,
    left_inside: Option<f64>,
    off_floor: f64,
    /// The corrections that are judged, if any are.
    overrulings: Option<f64>,
    deadlocks: f64,
    detours: f64,
    /// The positions that were looked at, and those with another centre too near.
    overlaps: [f64; 2],
}

impl<'a> Trial<'a> {
    pub fn new(test: &'a Test, settings: &'a Settings) -> Self {
        let counts_deadlocks = test.suite == Suite::Empirical || test.suite == Suite::Rimea && test.number <= 7;
        let (finding, figures, audits, pictures) = Default::default();
        Self { finding, settings, kernel: Kernel::Vector, counts_deadlocks, figures, test, audits, pictures }
    }

    /// Runs a scene that chance has no part in, or that one seed is enough for.
    pub fn once<T: Send + 'static>(
        &mut self,
        scene: &Scene,
        measure: impl Fn(&Run<'_>) -> T + Sync,
    ) -> Result<T, Faults> {
        Ok(self.times(1, scene, measure)?.remove(0))
    }

    /// Runs a scene with each seed.
    pub fn each<T: Send + 'static>(
        &mut self,
        scene: &Scene,
        measure: impl Fn(&Run<'_>) -> T + Sync,
    ) -> Result<Vec<T>, Faults> {
        self.times(self.settings.seeds, scene, measure)
    }

    /// The mean of a measure over the seeds.
    pub fn mean(&mut self, scene: &Scene, measure: impl Fn(&Run<'_>) -> f64 + Sync) -> Result<f64, Faults> {
        self.each(scene, measure).map(super::mean)
    }

    /// Runs a scene with the seeds from 1 to `seeds`.
    pub fn times<T: Send + 'static>(
        &mut self,
        seeds: u64,
        scene: &Scene,
        measure: impl Fn(&Run<'_>) -> T + Sync,
    ) -> Result<Vec<T>, Faults> {
        let measured = self.run_seeds(seeds, scene, &|run| Box::new(measure(run)))?;
        Ok(measured.into_iter().map(|value| *value.downcast().expect("it was a T")).collect())
    }

    /// Not generic, or it would be compiled again for each measure of each test.
    fn run_seeds(
        &mut self,
        seeds: u64,
        scene: &Scene,
        measure: &(dyn Fn(&Run<'_>) -> Measured + Sync),
    ) -> Result<Vec<Measured>, Faults> {
        let seeds = if self.settings.is_rough { seeds.min(self.settings.seeds + 1) } else { seeds };
        let project = self.project(scene)?;
        let site = Arc::new(Site::new(project.building().clone())?);
        let is_shown = scene.is_shown || self.audits.is_empty();
        let run = |&seed: &u64| {
            let mut project = project.clone();
            project.seed = seed;
            let record = simulate(self.settings, &project, self.kernel)?;
            let run = Run::new(&record, site.clone())?;
            let pictures = if is_shown && seed == 1 { pictures(scene, &run) } else { Vec::new() };
            Ok((measure(&run), (self.audit(scene, &project, &run), pictures)))
        };
        let runs: Vec<_> =
            map_in_parallel(&Vec::from_iter(1..=seeds), run).into_iter().collect::<Result<_, Faults>>()?;
        let audits = || runs.iter().map(|(_, (audit, _))| audit);
        self.figures.push(SceneFigures {
            name: scene.name.clone(),
            time: (scene.stayers == Some(0)).then(|| super::mean(audits().map(|audit| audit.duration))),
            flows: audits().map(|audit| audit.flow).filter(|flow| flow.is_finite()).collect(),
        });
        let keep = |(measured, (audit, pictures))| {
            self.audits.push(audit);
            self.pictures.extend::<Vec<_>>(pictures);
            measured
        };
        Ok(runs.into_iter().map(keep).collect())
    }

    fn project(&self, scene: &Scene) -> Result<Project, Faults> {
        let project = scene.project(&self.settings.parameters)?;
        if let Some(folder) = &self.settings.folder {
            let folder = folder.join(self.test.name()).join(&scene.name);
            for (name, text) in project.to_texts()? {
                OutputFile::save(&folder.join(name), text)?;
            }
        }
        Ok(project)
    }

    fn audit(&self, scene: &Scene, project: &Project, run: &Run<'_>) -> Audit {
        let (building, periodic) = (project.building(), project.periodic());
        let (table, site, people) = (run.table, &run.site, run.record.people.len());
        let shafts: Vec<_> = project.lift_cars().flat_map(|(.., car)| car.grown(LIFT_WALL)).collect();
        let is_off_floor = |&row: &usize| {
            let position = run.tracks.position(row);
            !site.floor(site.storey_of(position, table.z[row])).holds(position)
                && !shafts.iter().any(|shaft| shaft.contains(position))
        };
        let is_at_exit = |last: Point| {
            let mut exits = building.doors().iter().filter(|door| door.is_exit());
            exits.any(|exit| exit.line.distance(last) < AT_EXIT + FASTEST / table.header.fps)
        };
        let out = run.people().filter(|rows| is_at_exit(run.tracks.position(rows.end - 1))).count();
        let inside = people.saturating_sub(out).max(run.record.remaining);
        Audit {
            people: people as f64,
            duration: run.duration(),
            flow: match periodic {
                Some((from, to)) => run.mean_speed(run.duration() / 4.0) * people as f64 / (to - from),
                None if people >= STREAM => run.outflow(),
                None => f64::NAN,
            },
            left_inside: scene.stayers.map(|stayers| inside.saturating_sub(stayers) as f64),
            off_floor: (0..table.len()).into_par_iter().filter(is_off_floor).count() as f64,
            // In RiMEA's tests people stand on purpose, and others may have to be led round them.
            overrulings: self.counts_deadlocks.then(|| match self.test.suite {
                Suite::Rimea => run.record.deadlocks as f64,
                _ => run.overrulings(),
            }),
            deadlocks: run.record.deadlocks as f64,
            detours: run.record.detours as f64,
            overlaps: if self.test.suite == Suite::Empirical { overlaps(run) } else { [0.0; 2] },
        }
    }

    /// Adds the criteria that all scenes share.
    pub fn finish(self) -> Finding {
        let Self { mut finding, audits, pictures, test, .. } = self;
        let sum = |part: fn(&Audit) -> Option<f64>| audits.iter().filter_map(part).reduce(|sum, value| sum + value);
        if let Some(people) = sum(|audit| audit.left_inside) {
            finding.equal("People who did not get out", [people], 0.0);
        }
        if let Some(positions) = sum(|audit| Some(audit.off_floor)) {
            finding.equal("Positions off the floor", [positions], 0.0);
        }
        match sum(|audit| audit.overrulings).zip(sum(|audit| audit.overrulings.map(|_| audit.people))) {
            Some((count, people)) if test.suite == Suite::Empirical => {
                finding.at_most(
                    "Deadlock and detour corrections per 100 people",
                    [100.0 * count / people],
                    1.0_f64.next_down(),
                );
            }
            Some((count, _)) => finding.equal("Deadlock corrections", [count], 0.0),
            None => {}
        }
        if test.suite == Suite::Empirical {
            let share = sum(|audit| Some(audit.overlaps[1])).zip(sum(|audit| Some(audit.overlaps[0])));
            let percent = share.map(|(near, all)| 100.0 * near / all);
            finding.at_most("Positions with another centre within 0.2 m (%)", percent, 0.1_f64.next_down());
        }
        if let Some((deadlocks, detours)) = sum(|audit| Some(audit.deadlocks)).zip(sum(|audit| Some(audit.detours))) {
            finding.note("Corrections in all runs", format!("{deadlocks} deadlock, {detours} detour"));
        }
        finding.plots.splice(0..0, pictures);
        finding
    }
}

#[cfg(not(test))]
fn simulate(_: &Settings, project: &Project, kernel: Kernel) -> Result<super::run::Record, Faults> {
    super::run::simulate(project, kernel)
}

/// How many positions of every eighth frame there are, and how many of them have another too near.
fn overlaps(run: &Run<'_>) -> [f64; 2] {
    let mut counts = [0.0; 2];
    for frame in run.tracks.frames().step_by(8) {
        let place = |row: usize| (run.tracks.position(row), run.table.z[row]);
        let mut points: Vec<(Point, f64)> = run.tracks.rows_in(frame).map(place).collect();
        points.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        for (index, (point, z)) in points.iter().enumerate() {
            let is_abreast = |other: &&(Point, f64)| (other.0.x - point.x).abs() < OVERLAP;
            let mut near = points[index + 1..].iter().take_while(is_abreast);
            let mut before = points[..index].iter().rev().take_while(is_abreast);
            let is_too_near = |other: &(Point, f64)| (other.0 - point).norm() < OVERLAP && (other.1 - z).abs() < 1.0;
            counts = [counts[0] + 1.0, counts[1] + f64::from(near.any(is_too_near) || before.any(is_too_near))];
        }
    }
    counts
}

/// The walls of each storey, with where people start and some of their paths.
fn pictures(scene: &Scene, run: &Run<'_>) -> Vec<(String, Plot)> {
    let (table, stride) = (run.table, run.record.people.len().div_ceil(MOST_PATHS_SHOWN).max(1));
    let picture = |storey: usize| {
        let is_here = |row: usize| run.site.storey_of(run.tracks.position(row), table.z[row]) == storey;
        let goes_on = |a: &usize, b: &usize| (table.x[*a] - table.x[*b]).abs() < 4.0 && is_here(*a) && is_here(*b);
        let every = (table.header.fps / 4.0).ceil() as usize;
        let rows = run.people().step_by(stride).map(|rows| rows.step_by(every).collect::<Vec<_>>());
        let positions = |rows: &[usize]| rows.iter().map(|&row| run.tracks.position(row)).collect::<Vec<_>>();
        let paths = rows.flat_map(|rows| rows.chunk_by(goes_on).map(positions).collect::<Vec<_>>());
        let starts = run.people().map(|rows| rows.start).filter(|&row| is_here(row)).take(2000);
        let plot = Plot::map().walls(run.site.floor(storey)).paths("Paths", paths.filter(|path| path.len() > 1));
        let name = if run.site.storeys() > 1 { format!("{}_storey_{storey}", scene.name) } else { scene.name.clone() };
        (format!("setup_{name}"), plot.marks("Starts", starts.map(|row| run.tracks.position(row))))
    };
    (0..run.site.storeys()).map(picture).collect()
}
