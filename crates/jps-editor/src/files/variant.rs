//! A copy of a design's files under other names.

use std::path::{Path, PathBuf};

use jps_input::{Document, Element, relative_to};

use super::{Base, Paths, Purpose, beside};
use crate::drawing::Drawing;
use crate::rooms::Layout;

fn visit(element: &mut Element, change: &impl Fn(&str, &mut Element)) {
    let parent = element.name.clone();
    for child in element.children_mut() {
        change(&parent, child);
        visit(child, change);
    }
}

impl Base {
    /// The paths of a copy whose geometry has this name. Each file lies beside its original, so that the other files
    /// that it names are still found.
    pub fn paths_of_copy(&self, name: &str) -> Paths {
        let geometry = self.paths.geometry.with_file_name(name);
        let project = self.paths.project.with_file_name(beside(name.as_ref(), "_ini.xml"));
        Paths::new(&geometry, Some(&project))
    }

    /// The texts that saving would write, for other paths.
    pub fn copy(&self, drawing: &Drawing, layout: &Layout, to: &Paths) -> Vec<(PathBuf, String)> {
        let [geometry, routing, mut project, mut report] = self.documents(drawing, layout, Purpose::Saving);
        // Its results go into a folder of their own, so that they do not replace the original's.
        let folder = to.geometry.file_stem().unwrap_or_default();
        let renamed = |file: Option<&str>| {
            let file = Path::new(file.unwrap_or("trajectory.txt"));
            let name = file.file_name().unwrap_or_default();
            let parent = file.parent().unwrap_or(file);
            // A copy of a copy goes beside it.
            let is_copy = parent.file_name() == self.paths.geometry.file_stem();
            let parent = parent.parent().filter(|_| is_copy).unwrap_or(parent);
            parent.join(folder).join(name).to_string_lossy().replace('\\', "/")
        };
        if let Some(project) = &mut project {
            visit(&mut project.root, &|parent, element| match (parent, element.name.as_str()) {
                (_, "geometry") => element.set_text(relative_to(&to.project, &to.geometry)),
                (_, "navigation_lines") if routing.is_some() => {
                    element.set("file", relative_to(&to.project, &to.routing))
                }
                ("trajectories", "file") => element.set("location", renamed(element.attribute("location"))),
                _ => {}
            });
        }
        if let Some(report) = &mut report {
            visit(&mut report.root, &|parent, element| match (parent, element.name.as_str()) {
                (_, "geometry") => element.set("file", relative_to(&to.report, &to.geometry)),
                ("trajectories", "file") => element.set("name", renamed(element.attribute("name"))),
                _ => {}
            });
        }
        let documents: [Option<Document>; 4] = [geometry, routing, project, report];
        let paths = [&to.geometry, &to.routing, &to.project, &to.report];
        paths.into_iter().zip(documents).filter_map(|(path, own)| Some((path.clone(), own?.to_xml()))).collect()
    }
}
