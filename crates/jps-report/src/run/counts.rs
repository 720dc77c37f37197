//! The files of Methods A, B and C.

use jps_geometry::Vector;
use jps_input::{Fault, list};

use super::directions::warn_if_signed;
use super::event::Stop;
use super::section::{Curve, Section};
use super::series::{self, DENSITY, SPEED, TIME};
use super::trial::Trial;
use crate::methods::classic::{Transit, classic_series, ends_inside, transits_with_laps};
use crate::methods::directions::COUNTERFLOW_SHARE;
use crate::methods::flow::{LineFlow, Passage, ends_before, flow_with_laps};
use crate::plot::Plot;
use crate::project::{FlowLine, Layout, NamedArea, NamedLine, PlotKind, TransitArea};
use crate::statistics::Spread;
use crate::tracks::Tracks;

/// A track ends just before a line if it would pass within this many seconds, or within two frames of the file.
const ABOUT_TO_PASS: f64 = 0.25;

pub(super) fn write(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    let methods = &trial.project.methods;
    methods.flow.iter().try_for_each(|job| method_a(trial, job, section))?;
    methods.transits.iter().try_for_each(|job| method_b(trial, job, section))?;
    Ok(methods.classic.iter().try_for_each(|area| method_c(trial, area, section))?)
}

fn method_a(trial: &Trial, job: &FlowLine, section: &mut Section) -> Result<(), Fault> {
    let line = &job.line;
    let tracks = &trial.levels.of_line(line).tracks;
    let subject = trial.subject(line.id);
    let flow = flow_with_laps(tracks, &line.shape, job.laps);
    warn_of_laps(flow.left_out, &format!("passages of line {}", line.id), "A", section);
    warn_of_ends_before(trial, line, "A", section);
    let table =
        |name: &str, columns| trial.table(format!("Fundamental_Diagram/FlowVelocity/{name}_{subject}"), columns);

    let late = trial.project.layout == Layout::Late;
    let header = match late {
        true => format!("#framerate:\t{:.6}\n\n#Frame\tTime [s]\tCumulative pedestrians", tracks.fps()),
        false => "#Time [s]\tCumulative pedestrians".into(),
    };
    table("Flow_NT", "frame,time_s,people").with_dat(header).write(tracks.frames(), |row, frame| {
        let row = if late { row.whole(frame) } else { row.csv_whole(frame) };
        row.number(tracks.time(frame), 2).whole(flow.count_until(frame))
    })?;
    table("FDFlowVelocity", "start_frame,end_frame,flow_per_s,speed_m_s")
        .with_dat("#Flow rate(1/s)\tMean velocity(m/s)")
        .write(flow.windows(job.interval), |row, (window, flow, speed)| {
            row.csv_whole(*window.start()).csv_whole(*window.end()).number(flow, 3).number(speed, 3)
        })?;
    table("Passages", "id,frame,time_s,speed_m_s,direction").write(flow.passages(), |row, passage| {
        row.csv_whole(passage.id).csv_whole(passage.frame);
        row.csv([tracks.time(passage.frame), passage.speed]).csv_whole(passage.direction)
    })?;

    let rate = flow.mean_flow().map_or(String::new(), |flow| format!(", {flow:.3} per second"));
    section.fact(format!("Method A, line {}", line.id), format!("{} pass{rate}", flow.passages().len()));
    describe_directions(tracks, line, &flow, section);
    section.plot(PlotKind::N_T, &subject, || {
        let points = tracks.frames().map(|frame| [tracks.time(frame), flow.count_until(frame) as f64]);
        Plot::new(TIME, "People who have passed").line(&format!("Line {}", line.id), points)
    });
    section.compare(|| {
        let since_first = |passage: &Passage| tracks.time(passage.frame - flow.passages()[0].frame);
        let steps = flow.passages().iter().zip(0..).flat_map(|(passage, before): (_, u32)| {
            [before, before + 1].map(|count| [since_first(passage), f64::from(count)])
        });
        Curve {
            kind: PlotKind::N_T,
            subject: format!("all_id_{}", line.id),
            title: format!("Method A, line {}", line.id),
            labels: ["Time since the first passage (s)", "People who have passed"],
            points: steps.collect(),
        }
    });
    Ok(())
}

/// `what` names the passages or the transits that Method `letter` has left out.
pub(super) fn warn_of_laps(left_out: usize, what: &str, letter: &str, section: &mut Section) {
    if left_out > 0 {
        let message =
            format!("Method {letter} leaves out {left_out} {what} in {}, by people who come again", section.title);
        section.warn(
            &Fault::warning(message).help(format!("to count them, set count_laps=\"true\" on <method_{letter}>")),
        );
    }
}

/// Whether any of these last rows comes before the file's end. At that end, all tracks stop wherever they are.
fn any_ends_early(tracks: &Tracks, last_rows: &[usize]) -> bool {
    last_rows.iter().any(|&row| tracks.table().frame[row] < *tracks.frames().end())
}

pub(super) fn warn_of_ends_before(trial: &Trial, line: &NamedLine, letter: &str, section: &mut Section) {
    let tracks = &trial.levels.of_line(line).tracks;
    let last_rows = ends_before(tracks, &line.shape, ABOUT_TO_PASS.max(2.0 * tracks.time(trial.stride)));
    if any_ends_early(tracks, &last_rows) {
        let message = format!(
            "Method {letter} misses at least {} of the tracks in {}, which end just before line {}, so the flow is too low",
            last_rows.len(),
            section.title,
            line.id
        );
        let help =
            "tracks end at an exit, at the edge of the camera's view, or at a gap; move the line back from there";
        section.warn(&Fault::warning(message).at(line.place.clone()).help(help));
    }
}

pub(super) fn warn_of_ends_inside(trial: &Trial, area: &NamedArea, length: f64, letter: &str, section: &mut Section) {
    let tracks = &trial.levels.of_area(area).tracks;
    let last_rows = ends_inside(tracks, &area.shape, length);
    if any_ends_early(tracks, &last_rows) {
        let message = format!(
            "Method {letter} misses {} of the tracks in {}, which end inside area {}",
            last_rows.len(),
            section.title,
            area.id
        );
        let help =
            "tracks end at an exit, at the edge of the camera's view, or at a gap; move the area back from there";
        section.warn(&Fault::warning(message).at(area.place.clone()).help(help));
    }
}

pub(super) fn warn_of_short_stays(transits: &[Transit], area: &NamedArea, letter: &str, section: &mut Section) {
    let ids: Vec<u64> = transits.iter().filter(|transit| transit.is_short).map(|transit| transit.id).collect();
    if !ids.is_empty() {
        let message = format!(
            "in {}, {} of {} cover less than half the length of area {}, so Method {letter} gives them too high a speed",
            section.title,
            ids.len(),
            transits.len(),
            area.id
        );
        let help = format!("draw the area so that people walk through all of it; their ids are {}", list(ids));
        section.warn(&Fault::warning(message).at(area.place.clone()).help(help));
    }
}

/// The count, the flow and the speed of each direction, if people pass both ways.
fn describe_directions(tracks: &Tracks, line: &NamedLine, flow: &LineFlow, section: &mut Section) {
    let both = [1, -1].map(|direction| flow.towards(direction));
    let fewer = both[0].passages().len().min(both[1].passages().len());
    if fewer == 0 {
        return;
    }
    let describe = |flow: &LineFlow, direction: Vector| {
        let degrees = (direction.y.atan2(direction.x).to_degrees().round() as i64).rem_euclid(360);
        let speed = Spread::of(flow.passages().iter().map(|passage| tracks.unsigned_speed(passage.row))).mean;
        let rate = flow.mean_flow().map_or(String::new(), |flow| format!(", {flow:.3} per second"));
        format!("{} towards {degrees}° at {speed:.2} m/s{rate}", flow.passages().len())
    };
    let right = line.shape.right();
    let figures = format!("{}; {}", describe(&both[0], right), describe(&both[1], -right));
    section.fact(format!("Directions, line {}", line.id), figures);
    if fewer as f64 > COUNTERFLOW_SHARE * flow.passages().len() as f64 {
        warn_if_signed(tracks, &format!("line {}", line.id), section);
    }
}

fn method_b(trial: &Trial, job: &TransitArea, section: &mut Section) -> Result<(), Fault> {
    let area = &job.area;
    let (found, left_out) = transits_with_laps(&trial.levels.of_area(area).tracks, &area.shape, job.length, job.laps);
    warn_of_laps(left_out, &format!("crossings of area {}", area.id), "B", section);
    warn_of_short_stays(&found, area, "B", section);
    warn_of_ends_inside(trial, area, job.length, "B", section);
    let subject = trial.subject(area.id);
    trial
        .table(
            format!("Fundamental_Diagram/TinTout/FDTinTout_{subject}"),
            "id,enter_frame,leave_frame,density_per_m2,speed_m_s",
        )
        .with_dat("#person Index\tdensity_i(m^(-2))\tvelocity_i(m/s)")
        .write(&found, |row, transit| {
            row.whole(transit.id)
                .csv_whole(transit.enter)
                .csv_whole(transit.leave)
                .number(transit.density, 6)
                .number(transit.speed, 6)
        })?;
    let density = Spread::of(found.iter().map(|one| one.density));
    let speed = Spread::of(found.iter().map(|one| one.speed));
    let means = if found.is_empty() { String::new() } else { format!(", at {density:.2} /m² and {speed:.2} m/s") };
    section.fact(format!("Method B, area {}", area.id), format!("{} cross{means}", found.len()));
    section.plot(PlotKind::TRANSITS, &subject, || {
        let plot = Plot::new(DENSITY, SPEED).x_limits(Some(0.0), None).y_limits(Some(0.0), None);
        plot.scatter(
            &format!("Method B, area {}", area.id),
            found.iter().map(|transit| [transit.density, transit.speed]),
        )
    });
    Ok(())
}

fn method_c(trial: &Trial, area: &NamedArea, section: &mut Section) -> Result<(), Fault> {
    let tracks = &trial.levels.of_area(area).tracks;
    let samples = classic_series(tracks, &area.shape);
    let subject = trial.subject(area.id);
    trial
        .table(
            format!("Fundamental_Diagram/Classical_Voronoi/rho_v_Classic_{subject}"),
            "frame,time_s,density_per_m2,speed_m_s",
        )
        .with_dat(format!(
            "#framerate:\t{:.2}\n\n#Frame\tclassical density(m^(-2))\tclassical velocity(m/s)",
            tracks.fps()
        ))
        .write(&samples, |row, sample| {
            row.frame(sample.frame).csv([tracks.time(sample.frame)]).number(sample.density, 3).number(sample.speed, 3)
        })?;
    let about = series::About {
        classic: true,
        area,
        method: "Classic".into(),
        caption: format!("Method C, area {}", area.id),
        density_label: DENSITY,
    };
    series::sum_up(trial, &about, &samples, &samples, section).map(drop)
}
