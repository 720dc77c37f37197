//! The ini file, in all its spellings from before 0.7 to 0.9, checked once into plain data.

mod analyses;
mod methods;
mod presentation;
mod shapes;
mod sources;
mod values;

use std::path::{Path, PathBuf};

use jps_input::{Document, Fault, Faults, Reader, Tag, resolve};

pub(crate) use self::analyses::{Analyses, FieldKind, FieldProfiles};
pub(crate) use self::methods::{CellArea, FlowLine, Holl, HollMethod, Methods, TransitArea};
pub(crate) use self::presentation::{Diagram, PlotKind, Plots};
use self::shapes::Shapes;
pub(crate) use self::shapes::{NamedArea, NamedLine};
pub(crate) use self::sources::{Source, Steady};
use self::values::Lenient;
use crate::tracks::{Component, SpeedRule};

/// Which generation of names and columns the output files have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// As in 0.7.
    Early,
    /// As in 0.9.
    Late,
}

/// All that an ini file asks for. [`Project::run`] does it.
#[derive(Debug)]
pub struct Project {
    pub(crate) name: String,
    /// The ini file's text, for the report.
    pub(crate) settings: String,
    pub(crate) output: PathBuf,
    pub(crate) sources: Vec<Source>,
    pub(crate) layout: Layout,
    pub(crate) speed: SpeedRule,
    pub(crate) methods: Methods,
    pub(crate) analyses: Analyses,
    pub(crate) diagram: Option<Diagram>,
    pub(crate) plots: Plots,
    warnings: Faults,
}

impl Project {
    /// Reads an ini file, and finds the trajectories that it names. The error holds every fault of the file.
    pub fn load(path: &Path) -> Result<Self, Faults> {
        Self::from_document(&Document::load(path)?)
    }

    /// Reads an ini file's document.
    #[doc(hidden)]
    pub fn from_document(document: &Document) -> Result<Self, Faults> {
        if !document.root.name.eq_ignore_ascii_case("JPSreport") {
            let message = format!("this is a <{}> file, not an ini file for jpsreport", document.root.name);
            return Err(Fault::error(message)
                .at(document.place_of(&document.root))
                .help("name the file whose root is <JPSreport>")
                .into());
        }
        let reader = Reader::new();
        let mut project = Self::read(&reader.root(document), document);
        project.warnings = reader.into_faults();
        if project.warnings.has_errors() { Err(project.warnings) } else { Ok(project) }
    }

    /// What the user should know about the ini file.
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    /// The folder that takes all results.
    pub fn output_dir(&self) -> &Path {
        &self.output
    }

    /// Sends all results to this folder, instead of the one that the file names.
    pub fn set_output_dir(&mut self, folder: &Path) {
        self.output = folder.to_owned();
    }

    /// Leaves the plots out.
    pub fn skip_plots(&mut self) {
        self.plots.enabled = false;
    }

    /// Every use of an area.
    pub(crate) fn areas(&self) -> impl Iterator<Item = &NamedArea> {
        let Methods { transits, classic, cell_areas, holl, .. } = &self.methods;
        let counted = transits.iter().map(|job| &job.area).chain(classic).chain(holl.iter().map(|job| &job.area));
        counted.chain(cell_areas.iter().map(|job| &job.area)).chain(self.analyses.acceleration.iter().flatten())
    }

    /// Every use of a line.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &NamedLine> {
        let counted =
            self.methods.flow.iter().map(|job| &job.line).chain(self.methods.holl.iter().filter_map(Holl::line));
        counted.chain(&self.analyses.line_cells).chain(&self.analyses.approach)
    }

    /// Whether anything is measured from cells on the floor.
    pub(crate) fn needs_floor(&self) -> bool {
        let Self { methods, analyses, .. } = self;
        methods.all_cells
            || !methods.profiles.is_empty()
            || methods.cell_areas.iter().any(|job| !job.single_file)
            || analyses.congestion.is_some()
            || analyses.neighbours
            || !analyses.line_cells.is_empty()
            || analyses.acceleration.iter().any(|areas| !areas.is_empty())
            || analyses.fields.iter().any(|job| job.kind == FieldKind::Voronoi)
    }

    fn read(root: &Tag, document: &Document) -> Self {
        let path = document.path();
        root.ignore(&["version", "num_threads", "scripts", "logfile"]);
        let shapes = Shapes::read(root);
        let (layout, speed) =
            root.child("velocity").map_or((Layout::Early, SpeedRule::default()), |tag| read_speed(&tag));
        let methods = Methods::read(root, &shapes);
        let analyses = Analyses::read(root, &shapes);
        if methods.is_empty() && analyses.is_empty() && root.reader().error_count() == 0 {
            root.warn(
                "",
                "no method is enabled, so the trajectories are only read and drawn",
                "set enabled=\"true\" on a method",
            );
        }
        let sources = sources::read(root, path);
        let output = root.child("output").and_then(|tag| tag.given::<String>(&["location"]));
        Self {
            name: root
                .given(&["project"])
                .unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into()),
            settings: document.to_xml(),
            output: resolve(path, output.as_deref().unwrap_or("Output")),
            diagram: Diagram::read(root, path, &methods, &sources),
            plots: root.child("plots").map(|tag| Plots::read(&tag)).unwrap_or_default(),
            sources,
            layout,
            speed,
            methods,
            analyses,
            warnings: Faults::new(),
        }
    }
}

fn read_speed(tag: &Tag) -> (Layout, SpeedRule) {
    let late = ["frame_step", "set_movement_direction", "ignore_backward_movement"];
    let layout = if late.iter().any(|name| tag.raw(name).is_some()) { Layout::Late } else { Layout::Early };
    let uses = |names| tag.any_child(names).and_then(|child| child.value::<bool>()).unwrap_or(true);
    let mut component = match (uses(&["use_x_component", "useXComponent"]), uses(&["use_y_component", "useYComponent"]))
    {
        (true, true) => Component::Length,
        (true, false) => Component::X,
        (false, true) => Component::Y,
        (false, false) => {
            tag.error("", "both components of the velocity are off", "set use_x_component or use_y_component to true");
            Component::Length
        }
    };
    if tag.raw("set_movement_direction").is_some_and(|text| text.eq_ignore_ascii_case("SeeTraj")) {
        component = Component::FromFile;
    } else if let Some(degrees) = tag.given(&["set_movement_direction"]) {
        component = Component::Along(degrees);
    }
    let frame_step = tag
        .count("frame_step", 1_000_000)
        .or(tag.child("frame_step").and_then(|child| child.count("", 1_000_000)))
        .or(tag.child("halfFrameNumberToUse").and_then(|child| child.count("", 1_000_000)).map(|half| 2 * half));
    let ignore_backward = tag.given(&["ignore_backward_movement"]).unwrap_or(false);
    let along_slope = tag.given(&["along_slope"]).unwrap_or(false);
    (layout, SpeedRule { frame_step: frame_step.unwrap_or(10), component, ignore_backward, along_slope })
}
