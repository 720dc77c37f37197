//! The files of Methods A, B and C.

use jps_input::Fault;

use super::event::Stop;
use super::section::Section;
use super::series::{self, DENSITY, SPEED, TIME};
use super::trial::Trial;
use crate::methods::classic::{classic_series, transits};
use crate::methods::flow::line_flow;
use crate::plot::Plot;
use crate::project::{Layout, NamedArea, NamedLine, PlotKind};
use crate::statistics::Spread;

pub(super) fn write(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    let methods = &trial.project.methods;
    methods.flow.iter().try_for_each(|(line, interval)| method_a(trial, line, *interval, section))?;
    methods.transits.iter().try_for_each(|(area, length)| method_b(trial, area, *length, section))?;
    Ok(methods.classic.iter().try_for_each(|area| method_c(trial, area, section))?)
}

fn method_a(trial: &Trial, line: &NamedLine, interval: i64, section: &mut Section) -> Result<(), Fault> {
    let tracks = &trial.level_of_line(line)?.tracks;
    let subject = trial.subject(line.id);
    let flow = line_flow(tracks, &line.shape);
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
        .write(flow.windows(interval), |row, (window, flow, speed)| {
            row.csv_whole(*window.start()).csv_whole(*window.end()).number(flow, 3).number(speed, 3)
        })?;
    table("Passages", "id,frame,time_s,speed_m_s").write(flow.passages(), |row, passage| {
        row.csv_whole(passage.id).csv_whole(passage.frame).csv([tracks.time(passage.frame), passage.speed])
    })?;

    let rate = flow.mean_flow().map_or(String::new(), |flow| format!(", {flow:.3} per second"));
    section.fact(format!("Method A, line {}", line.id), format!("{} pass{rate}", flow.passages().len()));
    section.plot(PlotKind::N_T, &subject, || {
        let points = tracks.frames().map(|frame| [tracks.time(frame), flow.count_until(frame) as f64]);
        Plot::new(TIME, "People who have passed").line(&format!("Line {}", line.id), points)
    });
    Ok(())
}

fn method_b(trial: &Trial, area: &NamedArea, length: f64, section: &mut Section) -> Result<(), Fault> {
    let found = transits(&trial.level_of_area(area)?.tracks, &area.shape, length);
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
    let tracks = &trial.level_of_area(area)?.tracks;
    let samples = classic_series(tracks, &area.shape);
    let name = format!("Classic_{}", trial.subject(area.id));
    trial
        .table(format!("Fundamental_Diagram/Classical_Voronoi/rho_v_{name}"), "frame,time_s,density_per_m2,speed_m_s")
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
        name,
        caption: format!("Method C, area {}", area.id),
        density_label: DENSITY,
    };
    series::sum_up(trial, &about, &samples, &samples, section).map(drop)
}
