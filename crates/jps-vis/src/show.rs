//! From the files that the user names to something to look at.

use std::io::Read;
use std::path::{Path, PathBuf};

use jps_core::Project;
use jps_geometry::{Bounds, Building, Point};
use jps_input::{Fault, Faults, Files, OutputFile, Place};
use jps_trajectory::{Header, ReadOptions, Source, Unit};
use serde::Deserialize;

use crate::recording::Recording;
use crate::site::{Site, building_of_wkt};

/// What the user names.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// A trajectory, a geometry or a project file.
    pub file: PathBuf,
    /// The geometry, in place of the one that the file names or holds.
    pub geometry: Option<PathBuf>,
    /// The summary of the run, which says who is stuck.
    pub summary: Option<PathBuf>,
    /// The unit, for a trajectory that states none.
    pub unit: Option<Unit>,
    /// The frame rate, for a trajectory that states none.
    pub fps: Option<f64>,
    /// Whether the files that these name are looked for only beside them, as for files dropped on the page.
    pub is_confined: bool,
}

impl Inputs {
    /// One file, and nothing else.
    pub fn of(file: impl Into<PathBuf>) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// Where a file is that another names: there, or else beside that one, since results get copied around.
    fn find(&self, named: &Path) -> Option<PathBuf> {
        let beside = named.file_name().map(|name| self.file.with_file_name(name));
        (!self.is_confined).then(|| named.to_owned()).into_iter().chain(beside).find(|path| path.is_file())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Trajectory,
    Project,
    Geometry,
    Floor,
    Summary,
    Analysis,
}

impl Kind {
    /// Tells a file by its start. What is nothing else is left to the readers of trajectories.
    pub fn of(path: &Path) -> Self {
        let mut head = Vec::new();
        if path.is_file() {
            let _ = std::fs::File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut head));
        }
        let head = jps_input::decode(&head);
        let mut text = head.trim_start();
        while let Some((_, end)) =
            [("<?", "?>"), ("<!--", "-->"), ("<!", ">")].iter().find(|tag| text.starts_with(tag.0))
        {
            text = text.split_once(end).map_or("", |(_, rest)| rest.trim_start());
        }
        let starts = |word: &str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        match () {
            () if starts("<JuPedSim") => Self::Project,
            () if starts("<geometry") => Self::Geometry,
            () if starts("<JPSreport") => Self::Analysis,
            () if ["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"].into_iter().any(starts) => Self::Floor,
            () if starts("{") && text.contains("\"evacuated\"") => Self::Summary,
            () => Self::Trajectory,
        }
    }
}

#[derive(Deserialize)]
struct Summary {
    seed: Option<u64>,
    stuck: Vec<Stuck>,
}

/// Somebody who, by the run's summary, makes no progress.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Stuck {
    pub id: u64,
    pub since: f64,
    pub cause: String,
}

/// A building, the recording of a crowd, or both.
pub struct Show {
    pub(crate) name: String,
    pub(crate) site: Site,
    pub(crate) recording: Option<Recording>,
    pub(crate) stuck: Vec<Stuck>,
    pub(crate) notes: Vec<Fault>,
}

impl Show {
    /// Reads the geometry, and the trajectory as far as its first frame.
    pub fn open(inputs: &Inputs) -> Result<Self, Faults> {
        let (file, mut notes) = (&inputs.file, Vec::new());
        let refuse = |what: &str| {
            let fault = Fault::error(format!("this is {what}")).at(Place::file(file));
            Err(fault.help("name a trajectory, a geometry or a project file of jpscore").into())
        };
        let (project, trajectory, own) = match Kind::of(file) {
            Kind::Trajectory => (None, Some(file.clone()), None),
            Kind::Geometry | Kind::Floor => (None, None, Some(file)),
            Kind::Project => {
                let project = project(inputs)?;
                let trajectory = trajectory_of(&project, inputs, &mut notes);
                (Some(project), trajectory, None)
            }
            Kind::Summary => return refuse("a summary, which goes with its trajectory"),
            Kind::Analysis => return refuse("an ini file of jpsreport"),
        };
        let mut options = ReadOptions::new(inputs.unit, inputs.fps);
        options.extra = true;
        let recording =
            trajectory.as_ref().map(|path| Source::open(path, &options)).transpose()?.map(Recording::of_file);
        let header = project.as_ref().map(Project::trajectory_header);
        let header = header.as_ref().or(recording.as_ref().map(Recording::header));
        let building = match (inputs.geometry.as_ref().or(own), &project) {
            (Some(path), _) => Some(building(path, inputs.is_confined)?),
            (None, Some(project)) => Some(project.building().clone()),
            (None, None) => header.and_then(|header| building_of(header, inputs, &mut notes)),
        };
        let near = recording.as_ref().and_then(Recording::bounds);
        if building.as_ref().zip(near).is_some_and(|(building, near)| !building.bounds().meets(&near)) {
            notes.push(Fault::warning("the people are outside the geometry").help("check the geometry and the unit"));
        }
        let site = Site::new(building, header, near.map_or(Point::origin(), |bounds| bounds.min));
        let seed = recording.as_ref().and_then(|recording| recording.header().seed);
        let stuck = match (&inputs.summary, trajectory) {
            (Some(path), _) => summary(path)?.stuck,
            (None, path) => {
                let beside = path.and_then(|path| summary(&path.with_file_name("summary.json")).ok());
                beside
                    .filter(|summary| seed.is_some() && summary.seed == seed)
                    .map(|found| found.stuck)
                    .unwrap_or_default()
            }
        };
        let name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, site, recording, stuck, notes })
    }

    /// A stream of which only the header has come.
    pub(crate) fn live(header: &Header) -> Self {
        let mut notes = Vec::new();
        let site = Site::new(building_of(header, &Inputs::default(), &mut notes), Some(header), Point::origin());
        let recording = Some(Recording::live(header.clone()));
        Self { name: "live stream".into(), site, recording, stuck: Vec::new(), notes }
    }

    /// What the user should know of the files, as far as they have been read.
    pub fn warnings(&self) -> Vec<Fault> {
        let own = self.recording.iter().flat_map(Recording::warnings);
        self.notes.iter().cloned().chain(own.map(|text| Fault::warning(format!("{}: {text}", self.name)))).collect()
    }

    /// The building, or else the people's paths with some space round them.
    pub(crate) fn bounds(&self) -> Bounds {
        let people = self.recording.as_ref().and_then(Recording::bounds);
        match (self.site.bounds(), people) {
            (Some(site), Some(people)) if !site.meets(&people) => site.union(&people),
            (Some(site), _) => site,
            (None, people) => people.unwrap_or(Bounds::at(Point::origin())).grown(1.0),
        }
    }
}

/// The disk, or for dropped files only those that lie beside `path`.
fn files(path: &Path, is_confined: bool) -> Files {
    if !is_confined {
        return Files::disk();
    }
    let mut files = Files::memory();
    let all = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    for path in all.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|suffix| suffix != "txt")) {
        jps_input::read_text(&path).into_iter().for_each(|text| files.insert(&path, text));
    }
    jps_input::read_text(path).into_iter().for_each(|text| files.insert(path, text));
    files
}

fn building(path: &Path, is_confined: bool) -> Result<Building, Faults> {
    if Kind::of(path) == Kind::Floor {
        let placed = |faults: Faults| faults.into_iter().map(|fault| fault.at(Place::file(path))).collect();
        return building_of_wkt(&jps_input::read_text(path)?).map_err(placed);
    }
    let files = files(path, is_confined);
    Building::from_document(&files.document(path)?, &files)
}

fn project(inputs: &Inputs) -> Result<Project, Faults> {
    let files = files(&inputs.file, inputs.is_confined);
    Project::from_document(&files.document(&inputs.file)?, &files)
}

/// The trajectory that a run of the project has written, or is writing.
fn trajectory_of(project: &Project, inputs: &Inputs, notes: &mut Vec<Fault>) -> Option<PathBuf> {
    let named = project.output.trajectory.as_ref()?;
    let in_folder = project.output.folder.as_ref().zip(named.file_name()).map(|(folder, name)| folder.join(name));
    let from_ini = in_folder.as_ref().map(|path| inputs.file.with_file_name("").join(path));
    let mut places = from_ini.into_iter().chain(in_folder).chain([named.clone()]);
    let found = places.find_map(|path| inputs.find(&path).or_else(|| inputs.find(&OutputFile::partial_path(&path))));
    let name = named.file_name().unwrap_or_default().display();
    let missing = Fault::warning(format!("there is no {name}, so only the building is shown"));
    notes.extend(found.is_none().then(|| missing.help("run jpscore on the project, or open its trajectory")));
    found
}

/// The geometry that a trajectory holds or names. People can be watched without it, so its faults are warnings.
fn building_of(header: &Header, inputs: &Inputs, notes: &mut Vec<Fault>) -> Option<Building> {
    let help = "give --geometry, or drop the geometry on the page";
    let read = match (&header.geometry_xml, &header.geometry_file, &header.floor_wkt) {
        (Some(xml), ..) => Building::parse(xml, "the embedded geometry"),
        (None, Some(named), _) => match inputs.find(named) {
            Some(path) => building(&path, inputs.is_confined),
            None => Err(Fault::error(format!("{} is not found", named.file_name()?.display())).into()),
        },
        (None, None, wkt) => building_of_wkt(wkt.as_ref()?),
    };
    let note = |fault: Fault| {
        let warning = Fault::warning(format!("the geometry is not shown: {}", fault.message())).help(help);
        fault.place().cloned().into_iter().fold(warning, Fault::at)
    };
    read.map_err(|faults| notes.extend(faults.into_iter().find(Fault::is_error).map(note))).ok()
}

fn summary(path: &Path) -> Result<Summary, Fault> {
    serde_json::from_str(&jps_input::read_text(path)?).map_err(|cause| {
        let fault = Fault::error(format!("this is no summary: {cause}")).at(Place::file(path));
        fault.help("name the file that --summary of jpscore or jpsgrid has written")
    })
}
