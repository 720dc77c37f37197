//! The files of profiles: Method D's for each frame, and the means over time.

use jps_input::{Fault, OutputFile};

use super::cell_outputs::FOLDER;
use super::event::Stop;
use super::level::Level;
use super::observer::{Notes, Observer, Observers};
use super::section::Section;
use super::series::{DENSITY, SPEED};
use super::sheet::{Heading, Rows, push_fixed};
use super::trial::Trial;
use crate::batches::in_batches;
use crate::frames::{Frames, common};
use crate::methods::cells::{Averaging, Scene};
use crate::methods::profiles::Profile;
use crate::plot::Plot;
use crate::project::{FieldKind, FieldProfiles, Layout, PlotKind};
use crate::space::Grid;

/// Profiles of one kind on one level.
struct Fields<'a> {
    trial: &'a Trial<'a>,
    level: &'a Level<'a>,
    grid: Grid,
    frames: Frames,
    kind: FieldKind,
    averaging: Averaging,
    /// The path of its tables below the output folder: the folder, and the end of the name.
    folder: String,
    name: String,
    per_frame: bool,
    /// How the names of each frame's classic files start, for density and speed.
    classic_names: Vec<[String; 2]>,
}

pub(super) fn add_observers<'a>(trial: &'a Trial, observers: &mut Observers<'a>) -> Result<(), Fault> {
    let project = trial.project;
    for (job, level) in
        project.methods.profiles.iter().flat_map(|job| trial.levels.iter().map(move |level| (job, level)))
    {
        let kind = job.averaging.name();
        // The names of 0.7 hold an area's id, though a profile covers the whole floor.
        let areas = project
            .methods
            .cell_areas
            .iter()
            .filter(|area| area.averaging == job.averaging && project.layout == Layout::Early);
        let areas: Vec<_> = areas.filter(|_| job.averaging == Averaging::Voronoi).map(|job| &job.area).collect();
        let own = areas.iter().filter(|area| std::ptr::eq(trial.levels.around_area(area), level));
        let mut classic_names: Vec<[String; 2]> =
            own.map(|area| ["d", "v"].map(|letter| format!("Prf_{letter}_{}", trial.subject(area.id)))).collect();
        if areas.is_empty() && level.is_storey() {
            classic_names
                .push([format!("Profile_rho_Voronoi_{}", level.name), format!("Profile_v_{kind}_{}", level.name)]);
        }
        if !classic_names.is_empty() {
            let grid = Grid::new(level.floor()?.bounds(), job.tile[0], job.tile[1])?;
            let frames = job.frames.clone();
            let averaging = job.averaging;
            let folder = format!("{FOLDER}/field");
            let name = format!("D_{kind}_{}", level.name);
            observers.push((
                level,
                Box::new(Fields {
                    trial,
                    level,
                    grid,
                    frames,
                    kind: FieldKind::Voronoi,
                    averaging,
                    folder,
                    name,
                    per_frame: true,
                    classic_names,
                }),
            ));
        }
    }
    for job in project.analyses.fields.iter().filter(|job| job.kind == FieldKind::Voronoi) {
        for level in trial.levels.storeys() {
            observers.push((level, Box::new(Fields::new(trial, level, job)?)));
        }
    }
    Ok(())
}

/// Writes the profiles that need no cells.
pub(super) fn write_counted(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    for job in trial.project.analyses.fields.iter().filter(|job| job.kind != FieldKind::Voronoi) {
        for level in trial.levels.storeys() {
            let fields = Fields::new(trial, level, job)?;
            let tracks = &*level.tracks;
            let measure = |frames: Frames| {
                let mut notes = Notes::default();
                for frame in frames.filter(|&frame| tracks.rows_in(frame).len() > 0) {
                    let profile = match job.kind {
                        FieldKind::Gaussian(width) => Profile::gaussian(tracks, frame, &fields.grid, width),
                        _ => Profile::classic(tracks, frame, &fields.grid),
                    };
                    fields.note(frame, &profile, &mut notes);
                }
                notes
            };
            let mut sheet = fields.heading().map(|heading| heading.open()).transpose()?;
            let mut all = Notes::default();
            in_batches(
                tracks,
                common(&job.frames, &tracks.frames()),
                |_| fields.overhead(),
                measure,
                |mut notes| {
                    sheet.iter_mut().try_for_each(|sheet| sheet.append(&mut notes.rows))?;
                    all.profile.merge(notes.profile);
                    trial.progress.tell(0.8)
                },
            )?;
            sheet.map(|sheet| sheet.finish()).transpose()?;
            fields.finish(all, section)?;
        }
    }
    Ok(())
}

/// A tile that nobody visits has the density 0 and no speed.
fn push_means(row: &mut Rows, means: Option<[f64; 2]>) -> &mut Rows {
    row.csv([means.map_or(0.0, |means| means[0])]).csv_optional(means.map(|means| means[1]))
}

impl<'a> Fields<'a> {
    fn new(trial: &'a Trial, level: &'a Level, job: &FieldProfiles) -> Result<Self, Fault> {
        Ok(Self {
            trial,
            level,
            grid: Grid::new(level.bounds(), job.grid_size, job.grid_size)?,
            frames: job.frames.clone(),
            kind: job.kind,
            averaging: Averaging::Voronoi,
            folder: "Profiles".into(),
            name: format!("{}_{}", job.kind.name(), level.name),
            per_frame: job.per_frame,
            classic_names: Vec::new(),
        })
    }

    fn note(&self, frame: i64, profile: &Profile, notes: &mut Notes) {
        notes.profile.add(profile);
        for tile in (0..self.grid.len()).filter(|&tile| self.per_frame && profile.density[tile] > 0.0) {
            self.place(notes.rows.csv_whole(frame), tile).csv([profile.density[tile], profile.speed[tile]]).end();
        }
    }

    fn place<'r>(&self, rows: &'r mut Rows, tile: usize) -> &'r mut Rows {
        rows.csv(self.grid.centre(tile).into())
    }

    fn matrix(&self, values: &[f64]) -> Vec<u8> {
        let mut text = Vec::with_capacity(6 * values.len());
        for (tile, &value) in values.iter().enumerate() {
            push_fixed(&mut text, value, 3);
            text.push(if (tile + 1) % self.grid.columns() == 0 { b'\n' } else { b'\t' });
        }
        text
    }

    /// A tile's density and speed on that `share` of it which is floor. Method D's formulas and the head count divide
    /// by the whole tile, and so are too low beside a wall.
    fn on_floor(&self, [density, speed]: [f64; 2], share: f64) -> Option<[f64; 2]> {
        /// Less of a tile is floor only by rounding.
        const LEAST_SHARE: f64 = 1e-6;
        let values = match (self.kind, self.averaging) {
            (FieldKind::Gaussian(_), _) => [density, speed],
            (FieldKind::Voronoi, Averaging::Voronoi) => [density / share, speed / share],
            _ => [density / share, speed],
        };
        (share > LEAST_SHARE).then_some(values)
    }

    fn plot(&self, tiles: &[Option<[f64; 2]>], column: usize, label: &str) -> Plot {
        let values = tiles.iter().map(|tile| tile.map(|values| values[column]));
        let plot = Plot::map().colour_label(label).tiles(&self.grid, values);
        if let Ok(floor) = self.level.floor() { plot.cut_to(floor).walls(floor) } else { plot }
    }
}

impl Observer for Fields<'_> {
    fn frames(&self) -> Frames {
        self.frames.clone()
    }

    fn overhead(&self) -> usize {
        self.grid.len() / 16
    }

    fn heading(&self) -> Option<Heading> {
        self.per_frame.then(|| {
            self.trial
                .table(format!("{}/profiles_{}", self.folder, self.name), "frame,x_m,y_m,density_per_m2,speed_m_s")
        })
    }

    fn observe(&self, scene: &Scene, notes: &mut Notes) -> Result<(), Fault> {
        if scene.cells().next().is_none() {
            return Ok(());
        }
        let profile = Profile::voronoi(scene, &self.grid, self.averaging);
        self.note(scene.frame, &profile, notes);
        for [density, speed] in &self.classic_names {
            for (folder, name, values) in [("density", density, &profile.density), ("velocity", speed, &profile.speed)]
            {
                let path =
                    self.trial.project.output.join(format!("{}/{folder}/{name}_{:05}.dat", self.folder, scene.frame));
                OutputFile::save(&path, self.matrix(values))?;
            }
        }
        Ok(())
    }

    fn finish(&self, Notes { profile, .. }: Notes, section: &mut Section) -> Result<(), Fault> {
        let tile_area = self.grid.tile_area();
        let floor = self.level.floor().map_or(vec![tile_area; self.grid.len()], |floor| floor.area_by_tile(&self.grid));
        let on_floor: Vec<Option<[f64; 2]>> =
            profile.tiles().zip(&floor).map(|(means, area)| self.on_floor(means?, area / tile_area)).collect();
        let columns = "x_m,y_m,density_per_m2,speed_m_s,floor_m2,floor_density_per_m2,floor_speed_m_s";
        let table = self.trial.table(format!("{}/mean_profile_{}", self.folder, self.name), columns);
        table.write(profile.tiles().enumerate(), |row, (tile, means)| {
            push_means(self.place(row, tile), means);
            push_means(row.csv([floor[tile]]), on_floor[tile])
        })?;
        section.plot(PlotKind::DENSITY_PROFILE, &self.name, || {
            self.plot(&on_floor, 0, DENSITY).colour_limits(Some(0.0), None)
        });
        section.plot(PlotKind::SPEED_PROFILE, &self.name, || self.plot(&on_floor, 1, SPEED));
        Ok(())
    }
}
