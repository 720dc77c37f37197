//! One combination in detail: histogram, evacuation curves, exits, and the plan with its jams.

use std::collections::BTreeMap;

use jps_core::Project;
use jps_geometry::{Building, Door, Point};
use jps_input::Faults;
use jps_report::Site;
use jps_report::page::{Listing, Part};
use jps_report::plot::Plot;

use crate::sweep::jams::{self, JamCounts};
use crate::sweep::program::Program;
use crate::sweep::record::{Record, Status};
use crate::sweep::study::Study;
use crate::sweep::tally::Tally;

/// More exits than this are not numbered on the plan.
const MOST_NUMBERED: usize = 40;

#[derive(Default)]
struct ExitUse {
    /// The runs in which somebody used it.
    runs: usize,
    people: usize,
    fewest: Option<usize>,
    most: usize,
    sum_of_last_times: f64,
}

#[derive(Default)]
pub(super) struct Detail {
    runs: usize,
    agents: Option<[usize; 2]>,
    exits: BTreeMap<i64, ExitUse>,
    /// Of the runs that ended with everybody out, and of the others.
    curves: [Vec<Vec<Point>>; 2],
    searched: usize,
    jams: JamCounts,
    /// How many maps a run has.
    maps: usize,
    remarks: Vec<[String; 2]>,
}

impl Detail {
    pub fn add(&mut self, record: Record) {
        let Some(details) = record.details else { return };
        self.runs += 1;
        let [fewest, most] = self.agents.unwrap_or([record.agents; 2]);
        self.agents = Some([fewest.min(record.agents), most.max(record.agents)]);
        for (id, people, last) in details.exits {
            let exit = self.exits.entry(id).or_default();
            (exit.runs, exit.people, exit.most) = (exit.runs + 1, exit.people + people, exit.most.max(people));
            exit.fewest = Some(exit.fewest.unwrap_or(people).min(people));
            exit.sum_of_last_times += last;
        }
        if !details.curve.is_empty() {
            let curve = details.curve.into_iter().map(|(time, people)| Point::new(time, people as f64));
            self.curves[usize::from(record.status != Status::Evacuated)].push(curve.collect());
        }
        self.searched += usize::from(details.jams.is_some());
        self.maps = self.maps.max(details.jams.as_ref().map_or(0, Vec::len));
        for (storey, stretches) in details.jams.into_iter().flatten().enumerate() {
            for tile in stretches.into_iter().flat_map(|[first, count]| first..first + count) {
                *self.jams.entry((storey, tile)).or_default() += 1;
            }
        }
        self.remarks.extend(details.remarks);
    }

    pub fn into_part(mut self, study: &Study, program: &Program, title: String, tally: &Tally, times: &[f64]) -> Part {
        let mut part = Part::new(title);
        let project = study.master.case(tally.combination).map_err(Faults::from).and_then(|case| case.project());
        let project = match project {
            Ok(project) => project,
            Err(faults) => return Part { messages: vec![format!("error: {}", study.cause(&faults))], ..part },
        };
        for (count, what) in [(tally.unfinished, "ended with people inside"), (tally.failed, "failed")] {
            part.messages.extend((count > 0).then(|| format!("{count} of {} runs {what}.", tally.runs)));
        }
        part.messages
            .extend(project.warnings().iter().take(10).map(|warning| format!("warning: {}", warning.message())));
        self.describe(&project, &mut part);
        if !times.is_empty() {
            let bins = (times.len() as f64).sqrt().ceil().clamp(5.0, 40.0) as usize;
            let label =
                if tally.unfinished > 0 { "Evacuation time, or end of the run (s)" } else { "Evacuation time (s)" };
            part.plot("How the time scatters between seeds", &Plot::new(label, "Runs").histogram("", times, bins));
            let curves =
                self.curves.iter().zip(["Everybody out", "People left inside"]).filter(|(own, _)| !own.is_empty());
            let plot =
                curves.fold(Plot::new("Time (s)", "People out"), |plot, (own, name)| plot.paths(name, own.clone()));
            part.plot(format!("Evacuation curves of {} runs", self.curves.iter().map(Vec::len).sum::<usize>()), &plot);
        }
        if let Ok(site) = Site::new(project.building().clone()) {
            if program.is_first_release() {
                self.jams = jams::from_levels(&self.jams, self.maps, project.building(), &site);
            }
            (0..site.storeys()).for_each(|storey| self.draw_plan(project.building(), &site, storey, &mut part));
        }
        part.listings.push(self.exit_table(project.building()));
        part
    }

    fn describe(&self, project: &Project, part: &mut Part) {
        part.fact("Model", format!("{}, in steps of {} s", project.model_name(), project.step_size()));
        part.fact("Time limit", format!("{} s", project.max_sim_time));
        if let Some([fewest, most]) = self.agents {
            part.fact("People", if fewest == most { most.to_string() } else { format!("{fewest} to {most}") });
        }
        self.remarks.iter().for_each(|[name, value]| part.fact(format!("{name}, first seed"), value));
        if let Some(first) = project.closed_doors().next() {
            let others = project.closed_doors().skip(1);
            part.fact(
                "Closed at the start",
                jps_input::list([first].into_iter().chain(others).map(|door| &project.building()[door])),
            );
        }
    }

    fn draw_plan(&self, building: &Building, site: &Site, storey: usize, part: &mut Part) {
        let floor = site.floor(storey);
        let mut plot = Plot::map();
        let has_jams = self.jams.range((storey, 0)..(storey + 1, 0)).next().is_some();
        if let Some(grid) = jams::grid(floor.bounds()).filter(|_| has_jams) {
            let share = |tile| self.jams.get(&(storey, tile)).map(|&runs| 100.0 * runs as f64 / self.searched as f64);
            plot = plot.colour_label("Runs with a jam (%)").colour_limits(Some(0.0), Some(100.0));
            plot = plot.tiles(&grid, (0..grid.rows() * grid.columns()).map(share));
        }
        plot = plot.walls(floor);
        let is_here = |door: &&Door| site.storeys() == 1 || building[door.inside].storey == storey;
        let exits: Vec<&Door> = building.doors().iter().filter(|door| door.is_exit()).filter(is_here).collect();
        for exit in &exits {
            plot = plot.outline("Exit", [exit.line.start, exit.line.end]);
        }
        for exit in exits.iter().filter(|_| exits.len() <= MOST_NUMBERED) {
            // Inside the room, which is to the door's left.
            let along = (exit.line.end - exit.line.start).normalize() * 0.03 * floor.bounds().size().amax();
            plot = plot.note(&exit.id.to_string(), [exit.line.middle().x - along.y, exit.line.middle().y + along.x]);
        }
        let name = match site.storeys() {
            1 => "The plan".into(),
            _ => format!("The plan of {}", building.storeys()[storey].label(storey)),
        };
        let jams = match (self.searched, has_jams) {
            (0, _) => "jams were not looked for".into(),
            (runs, false) => format!("no jam in {runs} runs"),
            (runs, true) => format!("how often each place jams in {runs} runs"),
        };
        part.plot(format!("{name}: {jams}"), &plot);
    }

    fn exit_table(&self, building: &Building) -> Listing {
        let total = self.exits.values().map(|exit| exit.people).sum::<usize>();
        let unused = ExitUse::default();
        let row = |door: &Door| {
            let exit = self.exits.get(&door.id.0).unwrap_or(&unused);
            vec![
                door.id.to_string(),
                door.caption.clone(),
                format!("{:.2}", (door.line.end - door.line.start).norm()),
                format!("{:.1}", exit.people as f64 / self.runs as f64),
                format!("{} to {}", exit.fewest.filter(|_| exit.runs == self.runs).unwrap_or(0), exit.most),
                format!("{:.0}%", 100.0 * exit.people as f64 / total.max(1) as f64),
                if exit.runs > 0 { format!("{:.1}", exit.sum_of_last_times / exit.runs as f64) } else { "-".into() },
            ]
        };
        let exits = building.doors().iter().filter(|door| door.is_exit() && self.runs > 0);
        let columns = ["Exit", "Caption", "Width (m)", "People, mean", "Range", "Share", "Last passage, mean (s)"];
        Listing::new("Use of exits", &columns, exits.map(row).collect())
    }
}
