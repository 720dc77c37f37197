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
use crate::methods::profiles::{MeanProfile, Profile};
use crate::plot::Plot;
use crate::project::{FieldKind, FieldProfiles, Layout, PlotKind};
use crate::space::Grid;

/// Profiles of one kind on one level.
struct Fields<'a> {
    trial: &'a Trial<'a>,
    level: &'a Level<'a>,
    grid: Grid,
    frames: Frames,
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
        let own = areas.iter().filter(|area| trial.level_of_area(area).is_ok_and(|own| std::ptr::eq(own, level)));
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
        for level in trial.storeys() {
            observers.push((level, Box::new(Fields::new(trial, level, job)?)));
        }
    }
    Ok(())
}

/// Writes the profiles that need no cells.
pub(super) fn write_counted(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    for job in trial.project.analyses.fields.iter().filter(|job| job.kind != FieldKind::Voronoi) {
        for level in trial.storeys() {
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
                    trial.progress(0.8)
                },
            )?;
            sheet.map(|sheet| sheet.finish()).transpose()?;
            fields.finish(all, section)?;
        }
    }
    Ok(())
}

impl<'a> Fields<'a> {
    fn new(trial: &'a Trial, level: &'a Level, job: &FieldProfiles) -> Result<Self, Fault> {
        Ok(Self {
            trial,
            level,
            grid: Grid::new(level.bounds(), job.grid_size, job.grid_size)?,
            frames: job.frames.clone(),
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

    fn plot(&self, mean: &MeanProfile, column: usize, label: &str) -> Plot {
        let plot = Plot::map()
            .colour_label(label)
            .tiles(&self.grid, mean.tiles().map(|tile| tile.map(|values| values[column])));
        self.level.with_walls(plot)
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
        let table =
            self.trial.table(format!("{}/mean_profile_{}", self.folder, self.name), "x_m,y_m,density_per_m2,speed_m_s");
        table.write(profile.tiles().enumerate(), |row, (tile, means)| {
            self.place(row, tile).csv([means.map_or(0.0, |means| means[0])]).csv_optional(means.map(|means| means[1]))
        })?;
        section.plot(PlotKind::DENSITY_PROFILE, &self.name, || {
            self.plot(&profile, 0, DENSITY).colour_limits(Some(0.0), None)
        });
        section.plot(PlotKind::SPEED_PROFILE, &self.name, || self.plot(&profile, 1, SPEED));
        Ok(())
    }
}
