//! An ini file of jpsreport, applied to each run.

use std::ops::ControlFlow;
use std::path::Path;

use jps_geometry::Building;
use jps_input::{Document, Element, Faults, Node, OutputFile, relative_to, resolve};
use jps_report::Project;

use super::master::inputs::Inputs;

#[derive(Debug)]
pub(super) struct Analysis {
    /// Without the files that it names.
    document: Document,
    pub warnings: Faults,
}

impl Analysis {
    pub fn load(ini: &Path, inputs: &Inputs) -> Result<Self, Faults> {
        let mut document = Document::load(ini)?;
        inputs.get(ini, false);
        let reference = document.root.child("fundamental_diagram").and_then(|diagram| diagram.attribute("reference"));
        if let Some(table) = reference.map(|name| resolve(ini, name)).filter(|path| path.is_file()) {
            inputs.get(&table, false);
        }
        let names_files = |child: &Element| ["trajectories", "geometry"].contains(&&*child.name);
        document.root.nodes.retain(|node| !matches!(node, Node::Element(child) if names_files(child)));
        let mut analysis = Self { document, warnings: Faults::new() };
        analysis.warnings = analysis.project(ini, ini)?.warnings().iter().cloned().collect();
        Ok(analysis)
    }

    fn project(&self, trajectory: &Path, geometry: &Path) -> Result<Project, Faults> {
        let name = |path| relative_to(self.document.path(), path);
        let file = Element::new("file").with("name", name(trajectory));
        let mut document = self.document.clone();
        let files = Element::new("trajectories").with("geometry", name(geometry)).with_children([file]);
        document.root.nodes.push(Node::Element(files));
        Project::from_document(&document)
    }

    /// Analyses a run into `folder`, and gives its key figures unless it is stopped.
    pub fn apply(
        &self,
        trajectory: &Path,
        building: &Building,
        folder: &Path,
        goes_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Option<Vec<[String; 2]>>, Faults> {
        let geometry = folder.join("geometry.xml");
        OutputFile::save(&geometry, building.to_xml())?;
        let mut project = self.project(trajectory, &geometry)?;
        project.set_output_dir(folder);
        let outcome = project.run(|_| if goes_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) });
        if !outcome.errors.is_empty() {
            return Err(outcome.errors.into_iter().collect());
        }
        Ok((!outcome.interrupted).then(|| outcome.figures.into_iter().flat_map(|(_, figures)| figures).collect()))
    }
}
