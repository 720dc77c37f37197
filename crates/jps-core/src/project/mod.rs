//! A checked project: plain data, with no XML left in it.

mod output;
mod people;
mod presets;
mod read;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use jps_geometry::{Building, DoorIndex, Point, Polygon, Segment, SubroomIndex};
use jps_input::{Document, Fault, Faults, Files};

pub use output::{ColourMode, Output};
pub(crate) use people::{
    Ages, Entry, Group, Normal, Parameters, PreMovement, Releases, RiskTolerance, Source, start_area,
};
pub use presets::{DEFAULT_PRESET, RECOMMENDED_MODEL};
pub(crate) use read::MAX_FPS;
pub use read::{MAX_PEOPLE, MAX_SIM_TIME};

use crate::model::{Ellipse, Model};
use crate::routing::Router;

/// Everything that a simulation needs, read from a project file and the files that it names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Project {
    /// The seed of all random numbers.
    pub seed: u64,
    /// The simulated time in seconds at which the run ends, whoever is left.
    pub max_sim_time: f64,
    /// The number of threads that the file asks for. A simulation uses the rayon pool that it is called in.
    pub threads: Option<usize>,
    /// What the file asks to be written.
    pub output: Output,
    pub(crate) geometry_file: PathBuf,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) building: Arc<Building>,
    pub(crate) walking: Walking,
    pub(crate) groups: Vec<Group>,
    pub(crate) sources: Vec<Source>,
    pub(crate) goals: Vec<Goal>,
    pub(crate) hlines: Vec<Hline>,
    /// One per door of the building.
    pub(crate) door_rules: Vec<DoorRule>,
    /// Sorted by time.
    pub(crate) events: Vec<Event>,
    /// How news of doors spreads, or `None` if everybody knows at once.
    pub(crate) word_of_mouth: Option<WordOfMouth>,
    pub(crate) warnings: Faults,
}

impl Project {
    /// Reads a project file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Faults> {
        let files = Files::disk();
        Self::from_document(&files.document(path.as_ref())?, &files)
    }

    /// Reads a project from pairs of a file name and its text. The first is the project file. The disk is not touched.
    pub fn from_texts(texts: &[(&str, &str)]) -> Result<Self, Faults> {
        let mut files = Files::memory();
        texts.iter().for_each(|(name, text)| files.insert(name, *text));
        Self::from_document(&files.document(Path::new(texts.first().map_or("", |first| first.0)))?, &files)
    }

    /// Reads a document, and from `files` what it names.
    #[doc(hidden)]
    pub fn from_document(document: &Document, files: &Files) -> Result<Self, Faults> {
        read::project(document, files)
    }

    /// The geometry.
    pub fn building(&self) -> &Building {
        &self.building
    }

    /// What was odd in the files, but not wrong.
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    /// The files that were read.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The time step in seconds.
    pub fn step_size(&self) -> f64 {
        self.walking.step
    }

    /// The x at which a periodic corridor begins and ends.
    pub fn periodic(&self) -> Option<(f64, f64)> {
        self.walking.periodic
    }

    /// The operational model's name, as project files spell it.
    pub fn model_name(&self) -> &'static str {
        self.walking.model.name()
    }

    /// The id and outline of each goal and waiting area.
    pub fn goals(&self) -> impl Iterator<Item = (i64, &Polygon)> {
        self.goals.iter().map(|goal| (goal.id, &goal.polygon))
    }

    /// The doors that are closed at the start.
    pub fn closed_doors(&self) -> impl Iterator<Item = DoorIndex> {
        self.building.door_indices().filter(|door| self.door_rules[door.0 as usize].state != DoorState::Open)
    }
}

/// How people walk.
#[derive(Clone, Debug)]
pub(crate) struct Walking {
    pub model: Model,
    pub step: f64,
    pub ellipse: Ellipse,
    pub strategy: ExitStrategy,
    /// The x at which a periodic corridor begins and ends.
    pub periodic: Option<(f64, f64)>,
    pub waiting: WaitingStrategy,
    /// Whether people keep their time gap to those who have just left.
    pub follows_through_exits: bool,
}

/// Which point of a target line people walk to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExitStrategy {
    /// Strategy 1.
    Middle,
    /// Strategies 2 and 5: the nearest point at which the body fits.
    NearestForBody,
    /// Strategy 3: the foot of the perpendicular if that is on the line, or else the middle.
    FootOrMiddle,
    /// Strategies 4 and 6 to 9: the nearest point 0.2 m from the ends.
    Nearest,
}

/// Where people wait, in a waiting area or before a door that is closed for a while.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WaitingStrategy {
    AtTarget,
    InTheMiddle,
    Anywhere,
}

/// A goal's place in the project's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GoalIndex(pub u16);

/// A goal or a waiting area.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub id: i64,
    pub polygon: Polygon,
    pub centre: Point,
    /// The subroom in which people walk to it, or `None` if it only chooses their exit.
    pub inside: Option<SubroomIndex>,
    pub waiting: Option<WaitingArea>,
}

#[derive(Clone, Debug)]
pub(crate) struct WaitingArea {
    pub min_people: usize,
    pub max_people: usize,
    pub release: Release,
    pub is_open: bool,
    /// The next goals with their weights; `None` is any exit.
    pub next: Vec<(Option<GoalIndex>, f64)>,
}

/// When a waiting area lets its people go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Release {
    /// So many seconds after enough people are there.
    After(f64),
    /// From this time on.
    At(f64),
    WhileOpen(DoorIndex),
}

/// A navigation line.
#[derive(Clone, Debug)]
pub(crate) struct Hline {
    pub id: i64,
    pub subroom: SubroomIndex,
    pub line: Segment,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum DoorState {
    #[default]
    Open,
    Closed,
    /// A wall for now, but people go there and wait.
    TempClosed,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DoorRule {
    pub state: DoorState,
    /// People per second, and after how many people that is checked.
    pub outflow: Option<(f64, usize)>,
    pub max_people: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub time: f64,
    pub door: DoorIndex,
    pub state: DoorState,
    /// Whether the count towards `max_agents` starts again.
    pub resets: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct WordOfMouth {
    pub period: f64,
    pub radius: f64,
}

/// A router as a group uses it.
#[derive(Clone, Debug)]
pub(crate) struct Routing {
    pub router: Router,
    pub follows_hlines: bool,
}
