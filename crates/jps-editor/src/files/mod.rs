//! The files behind a drawing. They are read into items, and the items are written back into the same documents.

mod extras;
mod geometry_in;
mod geometry_out;
mod people;
mod project;
mod xml;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use jps_geometry::Building;
use jps_input::{Document, Fault, Faults, Files, Place, resolve};
use serde::{Deserialize, Serialize};

use crate::drawing::{Drawing, Key};
use crate::rooms::{Layout, Original};
pub(crate) use geometry_out::trial_document;

/// The text of each file.
pub(crate) type Texts = BTreeMap<PathBuf, String>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Paths {
    pub geometry: PathBuf,
    pub project: PathBuf,
    /// Of the Hlines.
    pub routing: PathBuf,
    /// The ini file of jpsreport.
    pub report: PathBuf,
}

/// `plan.xml` with `_ini.xml` is `plan_ini.xml`.
pub(crate) fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name)
}

impl Paths {
    pub fn new(geometry: &Path, project: Option<&Path>) -> Self {
        let project = project.map_or_else(|| beside(geometry, "_ini.xml"), Path::to_owned);
        let [routing, report] = ["_routing.xml", "_report.xml"].map(|suffix| beside(geometry, suffix));
        Self { geometry: geometry.to_owned(), project, routing, report }
    }

    /// The files that go with a geometry or a project, which need not exist yet.
    pub fn find(file: &Path) -> Result<Self, Fault> {
        let load = |path: &Path| path.exists().then(|| Document::load(path)).transpose();
        let (mut paths, project) = match load(file)? {
            Some(project) if project.root.name == "JuPedSim" => {
                let missing =
                    || Fault::error("the project names no geometry").at(Place::file(file)).help("add <geometry>");
                (
                    Self::new(&resolve(file, project::geometry_name(&project).ok_or_else(missing)?), Some(file)),
                    Some(project),
                )
            }
            Some(other) if other.root.name != "geometry" => {
                let fault = Fault::error(format!("the file starts with <{}>", other.root.name)).at(Place::file(file));
                return Err(fault.help("name a geometry, a project of jpscore, or a plan as DXF or WKT"));
            }
            _ => {
                let paths = Self::new(file, None);
                let project = load(&paths.project)?;
                (paths, project)
            }
        };
        if let Some(name) = project.as_ref().and_then(extras::routing_name) {
            paths.routing = resolve(&paths.project, name);
        }
        Ok(paths)
    }

    /// The texts of those that exist.
    pub fn read(&self) -> Result<Texts, Fault> {
        let all = [&self.geometry, &self.project, &self.routing, &self.report].into_iter().filter(|path| path.exists());
        all.map(|path| Ok((path.clone(), jps_input::read_text(path)?))).collect()
    }
}

/// The files as they were opened.
pub(crate) struct Base {
    pub paths: Paths,
    pub texts: Texts,
    pub drawing: Drawing,
    /// Nothing for a geometry that is new, or has faults.
    building: Option<Building>,
    geometry: Option<Document>,
    project: Option<Document>,
    routing: Option<Document>,
    report: Option<Document>,
    /// For an item that stands in a list of the project, its place there.
    origins: HashMap<Key, usize>,
    /// Why the geometry had to be read line by line.
    pub faults: Faults,
}

impl Base {
    pub fn new(paths: Paths, texts: Texts) -> Result<Self, Fault> {
        let parse = |path: &PathBuf| texts.get(path).map(|text| Document::parse(text, path)).transpose();
        let [geometry, project, routing, report] =
            [&paths.geometry, &paths.project, &paths.routing, &paths.report].map(parse);
        let (geometry, project, routing, report) = (geometry?, project?, routing?, report?);
        let (drawing, origins, faults) = Default::default();
        let mut base =
            Self { paths, texts, drawing, building: None, geometry, project, routing, report, origins, faults };
        base.read_geometry()?;
        base.read_project();
        base.read_extras();
        base.drawing.values().try_for_each(|item| item.check())?;
        Ok(base)
    }

    pub fn layout(&self, drawing: &Drawing) -> Result<Layout, Fault> {
        Layout::new(drawing, self.building.as_ref().map(|building| Original { building, drawing: &self.drawing }))
    }

    /// The text of each file that the drawing needs, the geometry first. One that has not changed keeps its bytes.
    pub fn write(&self, drawing: &Drawing, layout: &Layout) -> Vec<(PathBuf, String)> {
        let documents = [
            (&self.geometry, Some(self.write_geometry(drawing, layout))),
            (&self.routing, self.write_routing(drawing, layout)),
            (&self.project, self.write_project(drawing, layout)),
            (&self.report, self.write_report(drawing, layout)),
        ];
        let text = |(old, new): (&Option<Document>, Option<Document>)| {
            let (path, xml) = new.map(|new| (new.path().to_owned(), new.to_xml()))?;
            let is_same = old.as_ref().is_some_and(|old| old.to_xml() == xml);
            Some((path.clone(), if is_same { self.texts[&path].clone() } else { xml }))
        };
        documents.into_iter().filter_map(text).collect()
    }
}

/// The disk, with these texts in place of their files.
pub(crate) fn overlay(texts: Vec<(PathBuf, String)>) -> Files {
    let mut files = Files::disk();
    texts.into_iter().for_each(|(path, text)| files.insert(path, text));
    files
}
