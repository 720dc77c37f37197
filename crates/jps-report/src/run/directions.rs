//! The figures of each direction in counterflow, and which areas are walkways as Weidmann measured them.

use std::collections::BTreeMap;

use jps_input::Fault;

use super::event::Stop;
use super::section::Section;
use super::trial::Trial;
use crate::methods::directions::{Stream, Walks};
use crate::project::NamedArea;
use crate::statistics::ratio;
use crate::tracks::{Component, Tracks};

pub(super) fn write(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    let areas: BTreeMap<i64, &NamedArea> = trial.project.areas().map(|area| (area.id, area)).collect();
    for area in areas.into_values() {
        let tracks = &trial.levels.of_area(area).tracks;
        let walks = Walks::new(tracks, &area.shape);
        if walks.is_on_slope() {
            section.unlike_walkways.push((area.id, "people walk on a slope"));
        } else if !walks.is_one_stream() {
            section.unlike_walkways.push((area.id, "people walk in several directions"));
        }
        if walks.is_counterflow() {
            write_streams(trial, tracks, area, &walks, section)?;
            warn_if_signed(tracks, &format!("area {}", area.id), section);
        }
    }
    Ok(())
}

/// `shape` names the area or the line that has counterflow.
pub(super) fn warn_if_signed(tracks: &Tracks, shape: &str, section: &mut Section) {
    let Component::Along(degrees) = tracks.rule().component else { return };
    let effect = if tracks.rule().ignore_backward { "count as 0" } else { "cancel the others" };
    let message = format!(
        "{shape} of {} has counterflow, so in its mean speeds those against {degrees}° {effect}",
        section.title
    );
    section
        .warn(&Fault::warning(message).help("use the figures of each direction, or set_movement_direction=\"None\""));
}

fn write_streams(
    trial: &Trial,
    tracks: &Tracks,
    area: &NamedArea,
    walks: &Walks,
    section: &mut Section,
) -> Result<(), Fault> {
    let streams = walks.streams(tracks);
    let columns = "frame,time_s,density_plus,density_minus,speed_plus,speed_minus";
    let table = trial.table(format!("Directions/directions_{}", trial.subject(area.id)), columns);
    table.write(tracks.frames().enumerate(), |row, (index, frame)| {
        let now = streams.each_ref().map(|stream| stream.by_frame[index]);
        let densities = now.map(|(count, _)| f64::from(count) / area.shape.area());
        let speeds = now.map(|(count, sum)| ratio(sum, count.into()));
        row.csv_whole(frame).csv([tracks.time(frame)]).csv(densities).csv(speeds)
    })?;
    let degrees = walks.axis.y.atan2(walks.axis.x).to_degrees().round() as i64;
    let describe = |stream: &Stream, degrees: i64| {
        format!("{} towards {}° at {:.2} m/s", stream.people, degrees.rem_euclid(360), stream.speed)
    };
    let both = format!("{}; {}", describe(&streams[0], degrees), describe(&streams[1], degrees + 180));
    section.fact(format!("Directions, area {}", area.id), both);
    Ok(())
}
