//! The files of Methods D, I and J: series, individual values and cells.

use jps_geometry::Bounds;
use jps_input::{Fault, OutputFile};

use super::event::Stop;
use super::level::Level;
use super::observer::{Notes, Observer, Observers};
use super::section::Section;
use super::series::{self, DENSITY};
use super::sheet::{Heading, Rows, Sheet, push_fixed, push_rings};
use super::trial::Trial;
use crate::frames::{Frames, common};
use crate::methods::cells::{Averaging, Cover, Scene};
use crate::methods::single_file::{stretches, walks_up};
use crate::plot::Plot;
use crate::project::{CellArea, Layout, PlotKind};
use crate::sample::Sample;
use crate::space::Footing;
use crate::tracks::Tracks;
use crate::voronoi::Cell;

pub(super) const FOLDER: &str = "Fundamental_Diagram/Classical_Voronoi";
const INDIVIDUAL_COLUMNS: &str = "frame,id,x_m,y_m,z_m,density_per_m2,speed_m_s,cell_wkt";

pub(super) fn add_observers<'a>(trial: &'a Trial, observers: &mut Observers<'a>) -> Result<(), Fault> {
    for job in trial.project.methods.cell_areas.iter().filter(|job| !job.single_file) {
        let level = trial.levels.of_area(&job.area);
        observers.push((level, Box::new(InArea { trial, level, job })));
        if job.cell_files {
            observers.push((trial.levels.around_area(&job.area), Box::new(CellFiles { trial, job })));
        }
    }
    for level in trial.levels.storeys().filter(|_| trial.project.methods.all_cells) {
        observers.push((level, Box::new(AllCells { trial, level })));
    }
    Ok(())
}

/// Method D in one dimension, which needs no cells and so no floor.
pub(super) fn write_single_files(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    for job in trial.project.methods.cell_areas.iter().filter(|job| job.single_file) {
        InArea { trial, level: trial.levels.of_area(&job.area), job }.write_single_file(section)?;
    }
    Ok(())
}

impl Averaging {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Voronoi { "Voronoi" } else { "Arithmetic" }
    }
}

fn late_header(tracks: &Tracks, more: &str) -> String {
    let columns =
        "Frame\tPersID\tx/m\ty/m\tz/m\tIndividual Voronoi density(m^(-2))\tIndividual velocity(m/s)\tVoronoi Polygon";
    format!("#framerate (fps):\t{:.2}\n\n#{columns}{more}", tracks.fps())
}

/// The columns that all individual rows of 0.9 start with.
fn late_row<'r>(rows: &'r mut Rows, tracks: &Tracks, row: usize, density: f64) -> &'r mut Rows {
    let table = tracks.table();
    rows.frame(table.frame[row])
        .whole(table.id[row])
        .number(table.x[row], 4)
        .number(table.y[row], 4)
        .number(table.z[row], 4);
    rows.number(density, 4).number(tracks.speed(row), 4)
}

fn late_cell_row<'r>(rows: &'r mut Rows, scene: &Scene, row: usize, cell: Cell) -> &'r mut Rows {
    let rings = cell.whole().rings();
    late_row(rows, scene.tracks, row, cell.density()).dat_rings(&rings).csv_polygon(&rings)
}

/// The series of an area, and the individual rows.
struct InArea<'a> {
    trial: &'a Trial<'a>,
    level: &'a Level<'a>,
    job: &'a CellArea,
}

impl InArea<'_> {
    fn is_late(&self) -> bool {
        self.trial.project.layout == Layout::Late
    }

    fn individual_row<'r>(&self, rows: &'r mut Rows, row: usize, density: f64) -> &'r mut Rows {
        let tracks = &self.level.tracks;
        if self.is_late() {
            return late_row(rows, tracks, row, density);
        }
        rows.frame(tracks.table().frame[row])
            .whole(tracks.table().id[row])
            .number(density, 3)
            .number(tracks.speed(row), 3)
    }

    fn write_single_file(&self, section: &mut Section) -> Result<(), Fault> {
        let tracks = &self.level.tracks;
        let [area, floor] = [self.job.area.shape.bounds(), self.level.bounds()].map(|own| [own.min.x, own.max.x]);
        let is_on_floor = |&row: &usize| self.level.footing.is_none_or(|own| own.holds(row, tracks.position(row)));
        let ahead = usize::from(walks_up(tracks));
        let mut sheet = self.heading().map(|heading| heading.open()).transpose()?;
        let mut notes = Notes::default();
        for frame in common(&self.job.frames, &tracks.frames()) {
            let people: Vec<usize> = tracks.rows_in(frame).filter(is_on_floor).collect();
            if people.is_empty() {
                continue;
            }
            let mut cover = Cover::default();
            for stretch in stretches(tracks, people, floor).into_iter().filter(|own| own.overlap(area) > 0.0) {
                cover.add(stretch.overlap(area), stretch.length(), tracks.speed(stretch.row));
                if let Some(sheet) = &mut sheet {
                    let row = self.individual_row(&mut notes.rows, stretch.row, 1.0 / stretch.length());
                    row.number(stretch.gaps[ahead], 3).end();
                    sheet.append(&mut notes.rows)?;
                }
            }
            notes.covers.push((frame, cover));
        }
        sheet.map_or(Ok(()), Sheet::finish)?;
        self.finish(notes, section)
    }

    fn in_plane(&self, scene: &Scene, Notes { rows, work, .. }: &mut Notes) -> Cover {
        let area = &self.job.area.shape;
        let mut cover = Cover::default();
        for (row, cell, overlap) in scene.cells_in(area, work) {
            cover.add(overlap, cell.area(), scene.tracks.speed(row));
            if self.job.individual && self.is_late() {
                late_cell_row(rows, scene, row, cell).dat_rings(&cell.overlap_rings(area)).csv([overlap]).end();
            } else if self.job.individual {
                self.individual_row(rows, row, cell.density()).end();
            }
        }
        cover
    }

    fn cell_plot(&self, footing: &Footing, frame: i64) -> Plot {
        let level = self.trial.levels.around_area(&self.job.area);
        let mut scene = Scene::on_site(&level.crowd, footing, self.trial.project.methods.cut_off);
        scene.zone = level.zone.as_ref();
        scene.load(frame, None);
        let plot = Plot::map().colour_label(DENSITY).colour_limits(Some(0.0), None);
        let plot = level.with_walls(plot.patches(scene.cells().map(|(_, cell)| (cell.rings(), cell.density()))));
        plot.marks(&format!("People in frame {frame}"), scene.own_cells().map(|(row, _)| scene.tracks.position(row)))
            .outline(&format!("Area {}", self.job.area.id), self.job.area.shape.outline())
    }
}

impl Observer for InArea<'_> {
    fn frames(&self) -> Frames {
        self.job.frames.clone()
    }

    fn focus(&self) -> Option<Bounds> {
        Some(self.job.area.shape.bounds())
    }

    fn heading(&self) -> Option<Heading> {
        let tracks = &self.level.tracks;
        let subject = self.trial.subject(self.job.area.id);
        let early = |columns: &str| format!("#framerate:\t{:.2}\n\n#Frame\tPedId\t{columns}", tracks.fps());
        let along_line = "Individual density(m^(-1))\tIndividual velocity(m/s)\tHeadway(m)";
        let (csv, dat) = match (self.is_late(), self.job.single_file) {
            (false, false) => {
                ("frame,id,density_per_m2,speed_m_s", early("Individual density(m^(-2))\tIndividual velocity(m/s)"))
            }
            (false, true) => ("frame,id,density_per_m,speed_m_s,headway_m", early(along_line)),
            (true, false) => (
                "frame,id,x_m,y_m,z_m,density_per_m2,speed_m_s,cell_wkt,overlap_m2",
                late_header(tracks, "\tIntersection Polygon"),
            ),
            (true, true) => (
                "frame,id,x_m,y_m,z_m,density_per_m,speed_m_s,headway_m",
                early(&format!("x/m\ty/m\tz/m\t{along_line}")),
            ),
        };
        let start = if self.is_late() { "IndividualFD/IFD_local_" } else { "Individual_FD/IndividualFD" };
        self.job
            .individual
            .then(|| self.trial.table(format!("Fundamental_Diagram/{start}{subject}"), csv).with_dat(dat))
    }

    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault> {
        let cover = self.in_plane(scene, notes);
        notes.covers.push((scene.frame, cover));
        Ok(())
    }

    fn finish(&self, Notes { covers, .. }: Notes, section: &mut Section) -> Result<(), Fault> {
        let CellArea { area, averaging, single_file, .. } = self.job;
        let tracks = &self.level.tracks;
        let subject = self.trial.subject(area.id);
        let (size, power, density_label, columns) = match single_file {
            true => (
                area.shape.bounds().size().x,
                1,
                "Density (1/m)",
                "frame,time_s,density_per_m,speed_m_s,covered_speed_m_s",
            ),
            false => (area.shape.area(), 2, DENSITY, "frame,time_s,density_per_m2,speed_m_s,covered_speed_m_s"),
        };
        let series = |speed: &dyn Fn(&Cover) -> f64| -> Vec<Sample> {
            covers.iter().map(|(frame, cover)| Sample::new(*frame, cover.people / size, speed(cover))).collect()
        };
        let written = series(&|cover| cover.speed(*averaging, size));
        let method = match (self.is_late(), averaging) {
            (false, Averaging::Voronoi) => "Voronoi".into(),
            _ => format!("Voronoi_{}", averaging.name()),
        };
        let header = format!(
            "#framerate:\t{:.2}\n\n#Frame\tVoronoi density(m^(-{power}))\t{} velocity(m/s)",
            tracks.fps(),
            averaging.name()
        );
        self.trial.table(format!("{FOLDER}/rho_v_{method}_{subject}"), columns).with_dat(header).write(
            written.iter().zip(&covers),
            |row, (sample, (_, cover))| {
                row.frame(sample.frame)
                    .csv([tracks.time(sample.frame)])
                    .number(sample.density, 3)
                    .number(sample.speed, 3)
                    .csv([cover.covered_speed()])
            },
        )?;

        let (pooled, kind) = match averaging {
            Averaging::Voronoi => (series(&Cover::covered_speed), ""),
            Averaging::Arithmetic => (written.clone(), " (arithmetic speed)"),
        };
        let about = series::About {
            classic: false,
            area,
            method,
            caption: format!("Method D{kind}, area {}", area.id),
            density_label,
        };
        let steady = series::sum_up(self.trial, &about, &written, &pooled, section)?;
        let densest = written.iter().max_by(|a, b| a.density.total_cmp(&b.density)).map(|sample| sample.frame);
        let frame =
            self.trial.project.plots.frame.or(steady.map(|frames| frames.start().midpoint(*frames.end()))).or(densest);
        if let Some((footing, frame)) = self.level.footing.zip(frame).filter(|_| !single_file) {
            section.plot(PlotKind::CELLS, &about.name(self.trial), || self.cell_plot(footing, frame));
        }
        Ok(())
    }
}

/// `IFD_global`: the individual rows of everybody.
struct AllCells<'a> {
    trial: &'a Trial<'a>,
    level: &'a Level<'a>,
}

impl Observer for AllCells<'_> {
    fn heading(&self) -> Option<Heading> {
        let path = format!("Fundamental_Diagram/IndividualFD/IFD_global_{}", self.level.name);
        Some(self.trial.table(path, INDIVIDUAL_COLUMNS).with_dat(late_header(&self.level.tracks, "")))
    }

    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault> {
        scene.own_cells().for_each(|(row, cell)| late_cell_row(&mut notes.rows, scene, row, cell).end());
        Ok(())
    }
}

/// `output_graph`: three files for each frame, with a row for each person.
struct CellFiles<'a> {
    trial: &'a Trial<'a>,
    job: &'a CellArea,
}

impl Observer for CellFiles<'_> {
    fn frames(&self) -> Frames {
        self.job.frames.clone()
    }

    fn heading(&self) -> Option<Heading> {
        Some(
            self.trial.table(
                format!("{FOLDER}/VoronoiCell/cells_{}", self.trial.subject(self.job.area.id)),
                INDIVIDUAL_COLUMNS,
            ),
        )
    }

    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault> {
        let [mut polygons, mut speeds, mut points] = <[Vec<u8>; 3]>::default();
        for (row, cell) in scene.own_cells() {
            let rings = cell.rings();
            let position = scene.tracks.position(row);
            late_row(&mut notes.rows, scene.tracks, row, cell.density()).csv_polygon(&rings).end();
            push_rings(&mut polygons, &rings, 1.0, 6);
            push_fixed(&mut speeds, scene.tracks.speed(row), 6);
            push_fixed(&mut points, position.x, 4);
            points.push(b'\t');
            push_fixed(&mut points, position.y, 4);
            [&mut polygons, &mut speeds, &mut points].into_iter().for_each(|text| text.push(b'\n'));
        }
        let subject = self.trial.subject(self.job.area.id);
        [("polygon", polygons), ("speed", speeds), ("points", points)].into_iter().try_for_each(|(kind, text)| {
            OutputFile::save(
                &self.trial.project.output.join(format!("{FOLDER}/VoronoiCell/{kind}{subject}_{:05}.dat", scene.frame)),
                text,
            )
        })
    }
}
