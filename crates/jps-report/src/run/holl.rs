//! The files of Methods E to H.

use jps_input::Fault;

use super::counts::{warn_of_ends_before, warn_of_ends_inside, warn_of_laps, warn_of_short_stays};
use super::event::Stop;
use super::section::Section;
use super::sheet::{Heading, Rows};
use super::trial::Trial;
use crate::frames::Frames;
use crate::methods::classic::{Transit, classic_series, transits_with_laps};
use crate::methods::flow::{LineFlow, flow_with_laps};
use crate::methods::holl::{Edie, Strips, counts, edie};
use crate::methods::laps::Laps;
use crate::project::{Holl, HollMethod, NamedLine};
use crate::space::Line;
use crate::statistics::{Spread, ratio};
use crate::tracks::Tracks;

/// Windows times strips.
const MOST_VALUES: i64 = 20_000_000;

pub(super) fn write(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    for job in &trial.project.methods.holl {
        let tracks = &*trial.levels.of_area(&job.area).tracks;
        let files = Files { trial, job, tracks };
        let mut flow = |line: &NamedLine, laps: Laps, letter: &str| {
            let flow = flow_with_laps(&trial.levels.of_line(line).tracks, &line.shape, laps);
            warn_of_laps(flow.left_out, &format!("passages of line {}", line.id), letter, section);
            warn_of_ends_before(trial, line, letter, section);
            flow
        };
        let (letter, figure) = match &job.method {
            HollMethod::E(line, laps) => ('E', files.method_e(line, &flow(line, *laps, "E"))?),
            HollMethod::F(line, laps) => {
                let flow = flow(line, *laps, "F");
                let (transits, _) = transits_with_laps(tracks, &job.area.shape, job.lengths[0], *laps);
                warn_of_short_stays(&transits, &job.area, "F", section);
                warn_of_ends_inside(trial, &job.area, job.lengths[0], "F", section);
                ('F', files.method_f(line, &flow, &transits)?)
            }
            HollMethod::G { axis, strips, dt } => ('G', files.method_g(axis, *strips, *dt)?),
            HollMethod::H => ('H', files.method_h()?),
        };
        let span = tracks.frames().end() - tracks.frames().start();
        let figure =
            if job.interval.unwrap_or(1) > span { "the file is shorter than one window".into() } else { figure };
        section.fact(format!("Method {letter}, area {}", job.area.id), figure);
    }
    Ok(())
}

struct Files<'a> {
    trial: &'a Trial<'a>,
    job: &'a Holl,
    tracks: &'a Tracks<'a>,
}

fn window<'r>(row: &'r mut Rows, window: &Frames) -> &'r mut Rows {
    row.csv_whole(*window.start()).csv_whole(*window.end())
}

fn mean_of(windows: &[(Frames, Vec<Edie>)]) -> String {
    let mean = |value: fn(&Edie) -> f64| Spread::of(windows.iter().flat_map(|(_, strips)| strips).map(value)).mean;
    let all = Edie { density: mean(|edie| edie.density), flow: mean(|edie| edie.flow) };
    format!("{:.3} per second at {:.2} /m and {:.2} m/s", all.flow, all.density, all.speed())
}

impl Files<'_> {
    fn table(&self, start: &str, line: Option<&NamedLine>, csv: &'static str, dat: &str) -> Heading {
        let line = line.map_or(String::new(), |line| format!("_line_{}", line.id));
        let path = format!("Fundamental_Diagram/Method_{start}_{}{line}", self.trial.subject(self.job.area.id));
        self.trial.table(path, csv).with_dat(format!("#framerate:\t{:.2}\n\n#{dat}", self.tracks.fps()))
    }

    fn method_e(&self, line: &NamedLine, flow: &LineFlow) -> Result<String, Fault> {
        let [length, width] = self.job.lengths;
        let area = &self.job.area.shape;
        let counts = counts(self.tracks, flow, &[], self.job.interval);
        let csv = "start_frame,end_frame,people,flow_per_s,specific_flow_per_m_s";
        let dat = "people\tflow(1/s)\tspecific flow(1/(m s))";
        self.table("E/flow", Some(line), csv, dat).write(&counts, |row, count| {
            window(row, &count.window).whole(count.people).number(count.flow, 4).number(count.flow / width, 4)
        })?;

        let per_metre: Vec<(i64, f64)> = classic_series(self.tracks, area)
            .iter()
            .map(|sample| (sample.frame, sample.density * area.area() / length))
            .collect();
        self.table("E/rho", None, "frame,density_per_m,density_per_m2", "Frame\tdensity(1/m)\tdensity(m^(-2))")
            .write(&per_metre, |row, &(frame, density)| {
                row.frame(frame).number(density, 4).number(density / width, 4)
            })?;
        let speeds = per_metre.iter().filter_map(|&(frame, density)| {
            let count = counts.get(counts.partition_point(|count| *count.window.end() < frame))?;
            Some((frame, ratio(count.flow, density)))
        });
        self.table("E/v", Some(line), "frame,speed_m_s", "Frame\tvelocity(m/s)")
            .write(speeds, |row, (frame, speed)| row.frame(frame).number(speed, 4))?;
        Ok(format!("{:.3} per second through line {}", Spread::of(counts.iter().map(|count| count.flow)).mean, line.id))
    }

    fn method_f(&self, line: &NamedLine, flow: &LineFlow, transits: &[Transit]) -> Result<String, Fault> {
        let [_, width] = self.job.lengths;
        self.table("F/v", None, "id,speed_m_s", "person Index\tvelocity_i(m/s)")
            .write(transits, |row, one| row.whole(one.id).number(one.speed, 4))?;
        let counts = counts(self.tracks, flow, transits, self.job.interval);
        let csv = "start_frame,end_frame,people,speed_m_s,density_per_m2,flow_per_s,specific_flow_per_m_s";
        self.table("F/rho_flow", Some(line), csv, "people\tdensity(m^(-2))\tflow(1/s)\tspecific flow(1/(m s))").write(
            &counts,
            |row, count| {
                window(row, &count.window)
                    .whole(count.people)
                    .csv([count.speed])
                    .number(ratio(count.flow / width, count.speed), 4);
                row.number(count.flow, 4).number(count.flow / width, 4)
            },
        )?;
        Ok(format!("{} cross at {:.2} m/s", transits.len(), Spread::of(transits.iter().map(|transit| transit.speed))))
    }

    fn method_g(&self, axis: &Line, count: usize, dt: i64) -> Result<String, Fault> {
        let area = &self.job.area.shape;
        let span = self.tracks.frames().end() - self.tracks.frames().start();
        if self.job.interval.map_or(1, |interval| span / interval) * count as i64 > MOST_VALUES {
            let message = format!("Method G would have more than {MOST_VALUES} values in area {}", self.job.area.id);
            return Err(Fault::error(message).help("make frame_interval larger, or number_areas smaller"));
        }
        let windows = edie(self.tracks, area, &Strips::Along(*axis, count), self.job.interval);
        let values = || {
            windows
                .iter()
                .flat_map(|(frames, strips)| strips.iter().zip(1_u32..).map(move |(edie, strip)| (frames, strip, edie)))
        };
        self.table(
            "G/rho",
            None,
            "start_frame,end_frame,strip,density_per_m",
            "start frame\tend frame\tstrip\tdensity(1/m)",
        )
        .write(values(), |row, (frames, strip, edie)| {
            row.frame(*frames.start()).frame(*frames.end()).whole(strip).number(edie.density, 4)
        })?;
        self.table(
            "G/v",
            None,
            "start_frame,end_frame,strip,speed_m_s",
            "start frame\tend frame\tstrip\tharmonic mean velocity(m/s)",
        )
        .write(values(), |row, (frames, strip, edie)| {
            row.frame(*frames.start()).frame(*frames.end()).whole(strip).number(edie.speed(), 4)
        })?;
        self.table("G/coordinates", None, "strip,x1_m,y1_m,x2_m,y2_m", "strip\tx1\ty1\tx2\ty2").write(
            1..=count,
            |row, strip| {
                let [from, to] = [strip - 1, strip].map(|k| axis.start().lerp(&axis.end(), k as f64 / count as f64));
                row.whole(strip).number(from.x, 4).number(from.y, 4).number(to.x, 4).number(to.y, 4)
            },
        )?;
        let steps = edie(self.tracks, area, &Strips::Along(*axis, 1), Some(dt));
        self.table(
            "G/rho_flow_v",
            None,
            "start_frame,end_frame,density_per_m,flow_per_s,speed_m_s",
            "density(1/m)\tflow(1/s)\tvelocity(m/s)",
        )
        .write(&steps, |row, (frames, whole)| {
            window(row, frames).number(whole[0].density, 4).number(whole[0].flow, 4).number(whole[0].speed(), 4)
        })?;
        Ok(mean_of(&windows))
    }

    fn method_h(&self) -> Result<String, Fault> {
        let windows = edie(self.tracks, &self.job.area.shape, &Strips::Whole(self.job.lengths[0]), self.job.interval);
        self.table(
            "H/flow_rho_v",
            None,
            "start_frame,end_frame,flow_per_s,density_per_m,speed_m_s",
            "flow(1/s)\tdensity(1/m)\tvelocity(m/s)",
        )
        .write(&windows, |row, (frames, whole)| {
            window(row, frames).number(whole[0].flow, 4).number(whole[0].density, 4).number(whole[0].speed(), 4)
        })?;
        Ok(mean_of(&windows))
    }
}
