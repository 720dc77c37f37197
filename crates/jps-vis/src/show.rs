//! From the files that the user names to something to look at.

use std::io::Read;
use std::path::{Path, PathBuf};

use jps_core::Project;
use jps_geometry::{Bounds, Building, Point};
use jps_input::{Document, Fault, Faults, Files, OutputFile, Place};
use jps_trajectory::{Header, ReadOptions, Source, Unit};

use crate::look::Look;
use crate::maps::Map;
use crate::marks::{self, Mark};
use crate::recording::Recording;
use crate::site::{Site, building_of_wkt};
use crate::summary::{Stuck, Summary};
use crate::survey::{Samples, Survey, no_people};
use crate::watch::{Watch, is_newer, is_partial};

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
    fn find(&self, named: &Path, watch: &mut Watch) -> Option<PathBuf> {
        let beside = named.file_name().map(|name| self.file.with_file_name(name));
        (!self.is_confined).then(|| named.to_owned()).into_iter().chain(beside).find(|path| watch.add(path))
    }

    /// The file, or if that was a `NAME.partial` and has since been finished, `NAME`.
    fn present_file(&self, watch: &mut Watch) -> PathBuf {
        let finished = self.file.with_extension("");
        let has_finished = !watch.add(&self.file) && is_partial(&self.file) && watch.add(&finished);
        if has_finished { finished } else { self.file.clone() }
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
        let text = text.trim_start_matches(['"', '\'']);
        let starts = |word: &str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        match () {
            () if starts("<JuPedSim") => Self::Project,
            () if starts("<geometry") => Self::Geometry,
            () if starts("<JPSreport") => Self::Analysis,
            () if ["POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "SRID="].into_iter().any(starts) => Self::Floor,
            () if starts("{") && text.contains("\"evacuated\"") => Self::Summary,
            () => Self::Trajectory,
        }
    }
}

/// A building, the recording of a crowd, or both.
pub struct Show {
    pub(crate) name: String,
    pub(crate) site: Site,
    pub(crate) recording: Option<Recording>,
    /// The file of the recording.
    trajectory: Option<PathBuf>,
    pub(crate) summary: Option<Summary>,
    /// Once a map or the peak has been asked for.
    pub(crate) survey: Option<Survey>,
    pub(crate) notes: Vec<Fault>,
}

impl Show {
    /// Reads the geometry, and the trajectory as far as its first frame.
    pub fn open(inputs: &Inputs) -> Result<Self, Faults> {
        Self::open_watched(inputs, &mut Watch::default())
    }

    /// Notes each file that it reads or looks for, also if it then fails.
    pub(crate) fn open_watched(inputs: &Inputs, watch: &mut Watch) -> Result<Self, Faults> {
        let file = &inputs.present_file(watch);
        let mut notes = Vec::new();
        let refuse = |what: &str| {
            let fault = Fault::error(format!("this is {what}")).at(Place::file(file));
            Err(fault.help("name a trajectory, a geometry or a project file of jpscore").into())
        };
        let (project, trajectory, own) = match Kind::of(file) {
            Kind::Trajectory => (None, Some(file.clone()), None),
            Kind::Geometry | Kind::Floor => (None, None, Some(file)),
            Kind::Project => {
                let project = read_xml(file, inputs.is_confined, watch, Project::from_document)?;
                let trajectory = trajectory_of(&project, inputs, watch, &mut notes);
                (Some(project), trajectory, None)
            }
            Kind::Summary => return refuse("a summary, which goes with its trajectory"),
            Kind::Analysis => return refuse("an ini file of jpsreport"),
        };
        let mut options = ReadOptions::new(inputs.unit, inputs.fps);
        options.extra = true;
        let recording = trajectory.as_ref().map(|path| recording(path, &options, watch)).transpose()?;
        let header = project.as_ref().map(Project::trajectory_header);
        let header = header.as_ref().or(recording.as_ref().map(Recording::header));
        let building = match (inputs.geometry.as_ref().or(own), &project) {
            (Some(path), _) => Some(building(path, inputs.is_confined, watch)?),
            (None, Some(project)) => Some(project.building().clone()),
            (None, None) => header.and_then(|header| building_of(header, inputs, watch, &mut notes)),
        };
        let near = recording.as_ref().and_then(Recording::bounds);
        if building.as_ref().zip(near).is_some_and(|(building, near)| !building.bounds().meets(&near)) {
            notes.push(Fault::warning("the people are outside the geometry").help("check the geometry and the unit"));
        }
        let site = Site::new(building, header, near.map_or(Point::origin(), |bounds| bounds.min));
        let seed = recording.as_ref().and_then(|recording| recording.header().seed);
        let summary = match (&inputs.summary, &trajectory) {
            (Some(path), _) => {
                watch.add(path);
                Some(Summary::named(path)?)
            }
            (None, Some(path)) => {
                let beside = path.with_file_name("summary.json");
                watch.add(&beside).then(|| Summary::found(&beside, seed)).flatten()
            }
            (None, None) => None,
        };
        Ok(Self { name: name_of(file), site, recording, trajectory, summary, survey: None, notes })
    }

    /// A stream of which only the header has come.
    pub(crate) fn live(header: &Header) -> Self {
        let mut notes = Vec::new();
        let building = building_of(header, &Inputs::default(), &mut Watch::default(), &mut notes);
        let site = Site::new(building, Some(header), Point::origin());
        let recording = Some(Recording::live(header.clone()));
        Self { name: "live stream".into(), site, recording, trajectory: None, summary: None, survey: None, notes }
    }

    /// What the user should know of the files, as far as they have been read.
    pub fn warnings(&self) -> Vec<Fault> {
        let mut warnings = self.notes.clone();
        if let Some((path, recording)) = self.trajectory.as_ref().zip(self.recording.as_ref()) {
            let name = name_of(path);
            warnings.extend(recording.warnings().iter().map(|text| Fault::warning(format!("{name}: {text}"))));
            if is_newer(&OutputFile::partial_path(path), path) {
                let fault = Fault::warning(format!("{name} is not the latest run, which has not finished"));
                warnings.push(fault.help(format!("wait for it, or open {name}.partial")));
            }
        }
        if let Some(recording) = self.recording.as_ref().filter(|recording| recording.is_broken_off) {
            let time = recording.range().map_or(0.0, |range| range.1 as f64 / recording.header().fps);
            let fault = Fault::warning(format!("the stream broke off at {time:.1} s, before the end of the run"));
            warnings.push(fault.help("look whether jpscore was stopped, or the connection lost"));
        }
        warnings.extend(self.summary.as_ref().and_then(Summary::warning));
        warnings
    }

    /// Whether the recording comes from a `NAME.partial`.
    pub(crate) fn is_unfinished(&self) -> bool {
        self.trajectory.as_deref().is_some_and(is_partial)
    }

    /// Compares the summary with the end of the recording, if that has been reached.
    pub(crate) fn check_summary(&mut self) {
        if let Some((summary, recording)) = self.summary.as_mut().zip(self.recording.as_mut()) {
            summary.check(recording);
        }
    }

    pub(crate) fn stuck(&self) -> &[Stuck] {
        self.summary.as_ref().map_or(&[], Summary::stuck)
    }

    /// What is to be taken for a survey, unless there is one of all frames so far.
    pub(crate) fn samples(&self) -> Result<Option<Samples>, Fault> {
        let recording = self.recording.as_ref().ok_or_else(no_people)?;
        if self.survey.as_ref().zip(recording.range()).is_some_and(|(survey, range)| survey.last == range.1) {
            return Ok(None);
        }
        Samples::new(&self.site, recording).map(Some)
    }

    /// What does not change from frame to frame, in order of layers: the building, and the map that is asked for.
    pub(crate) fn marks(&self, look: &Look) -> Vec<Mark> {
        let mut marks = marks::of_site(&self.site, look);
        if let Some(map) = Map::new(self.survey.as_ref(), look.overlay) {
            marks.extend(map.marks(&self.site, look));
            marks.sort_by_key(|mark| mark.layer);
        }
        marks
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

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn recording(path: &Path, options: &ReadOptions, watch: &mut Watch) -> Result<Recording, Fault> {
    let source = Source::open(path, options)?;
    if source.follows_growth() || is_partial(path) {
        watch.let_grow(path);
    }
    Ok(Recording::of_file(source))
}

/// Reads an XML file, and notes it with the files that it takes in.
fn read_xml<T>(
    path: &Path,
    is_confined: bool,
    watch: &mut Watch,
    read: impl Fn(&Document, &Files) -> Result<T, Faults>,
) -> Result<T, Faults> {
    let files = files(path, is_confined);
    let result = read(&files.document(path)?, &files);
    for path in files.paths_read() {
        watch.add(&path);
    }
    result
}

fn building(path: &Path, is_confined: bool, watch: &mut Watch) -> Result<Building, Faults> {
    watch.add(path);
    if Kind::of(path) == Kind::Floor {
        let placed = |faults: Faults| faults.into_iter().map(|fault| fault.at(Place::file(path))).collect();
        return building_of_wkt(&jps_input::read_text(path)?).map_err(placed);
    }
    read_xml(path, is_confined, watch, Building::from_document)
}

/// The trajectory that a run of the project has written, or is writing.
fn trajectory_of(project: &Project, inputs: &Inputs, watch: &mut Watch, notes: &mut Vec<Fault>) -> Option<PathBuf> {
    let named = project.output.trajectory.as_ref()?;
    let in_folder = project.output.folder.as_ref().zip(named.file_name()).map(|(folder, name)| folder.join(name));
    let from_ini = in_folder.as_ref().map(|path| inputs.file.with_file_name("").join(path));
    let mut places = from_ini.into_iter().chain(in_folder).chain([named.clone()]);
    let found = places
        .find_map(|path| inputs.find(&path, watch).or_else(|| inputs.find(&OutputFile::partial_path(&path), watch)));
    let name = named.file_name().unwrap_or_default().display();
    let missing = Fault::warning(format!("there is no {name}, so only the building is shown"));
    notes.extend(found.is_none().then(|| missing.help("run jpscore on the project, or open its trajectory")));
    found
}

/// The geometry that a trajectory holds or names. People can be watched without it, so its faults are warnings.
fn building_of(header: &Header, inputs: &Inputs, watch: &mut Watch, notes: &mut Vec<Fault>) -> Option<Building> {
    let help = "give --geometry, or drop the geometry on the page";
    let read = match (&header.geometry_xml, &header.geometry_file, &header.floor_wkt) {
        (Some(xml), ..) => Building::parse(xml, "the embedded geometry"),
        (None, Some(named), _) => match inputs.find(named, watch) {
            Some(path) => building(&path, inputs.is_confined, watch),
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
