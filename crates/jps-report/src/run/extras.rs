//! The files of the further analyses that follow each person or each storey.

use jps_geometry::Point;
use jps_input::Fault;
use rayon::prelude::*;

use super::event::Stop;
use super::level::Level;
use super::maps::{TRACKS_SHOWN, plan, write_jams, write_rset};
use super::section::Section;
use super::trial::Trial;
use crate::methods::acceleration::acceleration;
use crate::methods::flow::{approach, line_flow};
use crate::methods::jams::congestion_by_storey;
use crate::methods::pairs::pair_distribution;
use crate::methods::quality::{self, Anomaly};
use crate::plot::Plot;
use crate::project::{NamedLine, PlotKind};

pub(super) fn write(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    let analyses = &trial.project.analyses;
    analyses.approach.iter().try_for_each(|line| write_approach(trial, line, section))?;
    let jams = |rule| congestion_by_storey(&trial.levels.first().crowd, trial.levels.first().footing()?, rule);
    let jams = analyses.congestion.map(jams).transpose()?;
    for level in trial.levels.storeys() {
        trial.progress.tell(0.85)?;
        let tracks = &*level.tracks;
        let name = &level.name;
        section.plot(PlotKind::TRAJECTORIES, name, || plan(trial, level));
        if let Some((rule, jams)) = analyses.congestion.zip(jams.as_ref()) {
            write_jams(trial, level, rule, &jams[level.storey], section)?;
        }
        if analyses.acceleration.is_some() {
            let rows =
                tracks.tracks().iter().cloned().flatten().filter_map(|row| Some((row, acceleration(tracks, row)?)));
            trial
                .table(format!("Acceleration/individual_{name}"), "id,frame,acceleration_m_s2,ax_m_s2,ay_m_s2")
                .write(rows, |text, (row, vector)| {
                    text.csv_whole(tracks.table().id[row]).csv_whole(tracks.table().frame[row]).csv([
                        tracks.component(vector, row),
                        vector.x,
                        vector.y,
                    ])
                })?;
        }
        if let Some(pairs) = &analyses.pairs {
            let curve = pair_distribution(tracks, pairs.bin_size, pairs.bins, pairs.shuffles);
            trial
                .table(format!("Pair_Distribution/pair_distribution_{name}"), "distance_m,g")
                .write(&curve, |row, point| row.csv(*point))?;
            section.plot(PlotKind::PAIRS, name, || Plot::new("Distance r (m)", "g(r)").line("", curve));
        }
        if let Some(size) = analyses.rset {
            write_rset(trial, level, size, section)?;
        }
        if let Some(tolerance) = analyses.check {
            write_checks(trial, level, tolerance, section)?;
        }
    }
    Ok(())
}

fn write_checks(trial: &Trial, level: &Level, tolerance: f64, section: &mut Section) -> Result<(), Fault> {
    let tracks = &*level.tracks;
    let table = level.tracks.table();
    let outside: Vec<usize> = level.footing.map_or(Vec::new(), |footing| quality::outside(tracks, footing).collect());
    trial.table(format!("Checks/outside_{}", level.name), "id,frame,x_m,y_m").write(&outside, |text, &row| {
        text.csv_whole(table.id[row]).csv_whole(table.frame[row]).csv([table.x[row], table.y[row]])
    })?;
    let anomalies = quality::anomalies(tracks, tolerance);
    trial.table(format!("Checks/anomalies_{}", level.name), "id,frame,kind,frames_since_last_row,distance_m").write(
        &anomalies,
        |text, &(row, kind)| {
            let kind = match kind {
                Anomaly::Gap => "gap",
                Anomaly::Jump => "jump",
                Anomaly::Outlier => "outlier",
            };
            text.csv_whole(table.id[row])
                .csv_whole(table.frame[row])
                .csv_text(kind)
                .csv_whole(table.frame[row] - table.frame[row - 1]);
            text.csv([(tracks.position(row) - tracks.position(row - 1)).norm()])
        },
    )?;
    section.fact(
        format!("Checks{}", level.caption),
        format!("{} rows outside the floor; {} gaps, jumps and outliers", outside.len(), anomalies.len()),
    );
    Ok(())
}

fn write_approach(trial: &Trial, line: &NamedLine, section: &mut Section) -> Result<(), Fault> {
    let tracks = &*trial.levels.of_line(line).tracks;
    let subject = trial.subject(line.id);
    let flow = line_flow(tracks, &line.shape);
    let ways = || flow.passages().iter().map(|passage| approach(tracks, &line.shape, passage));
    trial.table(format!("Line/time_distance_{subject}"), "id,frame,distance_m,time_s").write(
        ways().flatten(),
        |text, (row, distance, time)| {
            text.csv_whole(tracks.table().id[row]).csv_whole(tracks.table().frame[row]).csv([distance, time])
        },
    )?;
    section.plot(PlotKind::APPROACH, &subject, || {
        let shown = ways().step_by(flow.passages().len().div_ceil(TRACKS_SHOWN).max(1));
        let paths = shown.map(|way| way.into_iter().map(|(_, distance, time)| Point::new(distance, time)));
        Plot::new(&format!("Distance to line {} (m)", line.id), "Time until passing (s)").paths("", paths)
    });
    Ok(())
}
