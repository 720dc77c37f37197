//! The files of the further analyses that need cells: values on a line, mean acceleration, and neighbours.

use jps_geometry::Bounds;
use jps_input::Fault;

use super::level::Level;
use super::observer::{Notes, Observer, Observers};
use super::section::Section;
use super::series::TIME;
use super::sheet::Heading;
use super::trial::Trial;
use crate::methods::acceleration;
use crate::methods::cells::Scene;
use crate::methods::line_cells::{self, AtLine};
use crate::plot::Plot;
use crate::project::{NamedArea, NamedLine, PlotKind};
use crate::statistics::Spread;
use crate::tracks::Tracks;

pub(super) fn add_observers<'a>(trial: &'a Trial, observers: &mut Observers<'a>) -> Result<(), Fault> {
    let analyses = &trial.project.analyses;
    for line in &analyses.line_cells {
        let level = trial.levels.of_line(line);
        observers.push((level, Box::new(OnLine { trial, tracks: &level.tracks, line })));
    }
    for area in analyses.acceleration.iter().flatten() {
        let level = trial.levels.of_area(area);
        observers.push((level, Box::new(MeanAcceleration { trial, tracks: &level.tracks, area })));
    }
    for level in trial.levels.storeys().filter(|_| analyses.neighbours) {
        observers.push((level, Box::new(Neighbours { trial, level })));
    }
    Ok(())
}

struct OnLine<'a> {
    trial: &'a Trial<'a>,
    tracks: &'a Tracks<'a>,
    line: &'a NamedLine,
}

impl Observer for OnLine<'_> {
    fn focus(&self) -> Option<Bounds> {
        Some(self.line.shape.bounds().grown(1e-6))
    }

    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault> {
        notes.contacts.extend(line_cells::contacts(scene, &self.line.shape));
        Ok(())
    }

    fn finish(&self, Notes { contacts, .. }: Notes, section: &mut Section) -> Result<(), Fault> {
        let tracks = self.tracks;
        let subject = self.trial.subject(self.line.id);
        let species = line_cells::species(tracks, &contacts);
        self.trial
            .table(format!("Line/species_{subject}"), "id,species")
            .write(&species, |text, (&row, &sign)| text.csv_whole(tracks.table().id[row]).csv_whole(sign))?;
        let series = line_cells::series(tracks, &contacts, &species);
        let columns = "frame,time_s,density_per_m2,density_plus,density_minus,speed_m_s,speed_plus,speed_minus,flow_per_m_s,flow_plus,flow_minus";
        self.trial.table(format!("Line/line_{subject}"), columns).write(&series, |row, at| {
            row.csv_whole(at.frame).csv([tracks.time(at.frame)]);
            [at.density, at.speed, at.flow]
                .into_iter()
                .fold(row, |row, [plus, minus]| row.csv([plus + minus, plus, minus]))
        })?;
        let flow = Spread::of(series.iter().map(|at| at.flow[0] + at.flow[1]));
        section.fact(format!("Cells on line {}", self.line.id), format!("{flow:.2} per metre and second"));
        section.plot(PlotKind::LINE_FLOW, &subject, || {
            let curve = |side: usize| series.iter().map(move |at: &AtLine| [tracks.time(at.frame), at.flow[side]]);
            Plot::new(TIME, &format!("Flow at line {} (1/(m·s))", self.line.id))
                .line("Species +1", curve(0))
                .line("Species −1", curve(1))
        });
        Ok(())
    }
}

struct MeanAcceleration<'a> {
    trial: &'a Trial<'a>,
    tracks: &'a Tracks<'a>,
    area: &'a NamedArea,
}

impl Observer for MeanAcceleration<'_> {
    fn focus(&self) -> Option<Bounds> {
        Some(self.area.shape.bounds())
    }

    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault> {
        notes.accelerations.push((scene.frame, acceleration::means(scene, &self.area.shape, &mut notes.work)));
        Ok(())
    }

    fn finish(&self, Notes { accelerations, .. }: Notes, section: &mut Section) -> Result<(), Fault> {
        let tracks = self.tracks;
        let subject = self.trial.subject(self.area.id);
        let table =
            self.trial.table(format!("Acceleration/acceleration_{subject}"), "frame,time_s,mean_m_s2,voronoi_m_s2");
        table.write(&accelerations, |row, &(frame, [mean, voronoi])| {
            row.csv_whole(frame).csv([tracks.time(frame), mean, voronoi])
        })?;
        section.plot(PlotKind::ACCELERATION, &subject, || {
            let curve =
                |column: usize| accelerations.iter().map(move |(frame, means)| [tracks.time(*frame), means[column]]);
            Plot::new(TIME, &format!("Acceleration in area {} (m/s²)", self.area.id))
                .line("Mean", curve(0))
                .line("Voronoi", curve(1))
        });
        Ok(())
    }
}

struct Neighbours<'a> {
    trial: &'a Trial<'a>,
    level: &'a Level<'a>,
}

impl Observer for Neighbours<'_> {
    fn heading(&self) -> Option<Heading> {
        Some(self.trial.table(format!("Neighbours/neighbours_{}", self.level.name), "frame,id,neighbour_id,distance_m"))
    }

    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault> {
        let tracks = scene.tracks;
        let ids = &scene.tracks.table().id;
        let pairs = scene.neighbours().into_iter().filter(|&[one, _]| scene.is_in_zone(one));
        for [one, other] in pairs.map(|pair| pair.map(|person| scene.rows()[person])) {
            let distance = (tracks.position(one) - tracks.position(other)).norm();
            notes.rows.csv_whole(scene.frame).csv_whole(ids[one]).csv_whole(ids[other]).csv([distance]).end();
        }
        Ok(())
    }
}
