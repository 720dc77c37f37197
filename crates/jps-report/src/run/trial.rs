//! One trajectory file while it is analysed: its levels, and where its tables go.

use super::event::Progress;
use super::level::Levels;
use super::sheet::Heading;
use crate::project::{Project, Source};

pub(super) struct Trial<'a> {
    pub project: &'a Project,
    pub source: &'a Source,
    /// The file holds one frame in this many.
    pub stride: i64,
    pub levels: Levels<'a>,
    pub progress: Progress<'a>,
}

impl Trial<'_> {
    /// A table at this path below the output folder.
    pub fn table(&self, path: String, columns: &'static str) -> Heading {
        Heading { path: self.project.output.join(path), dat: None, csv: columns }
    }

    /// `T_id_K`, as in the classic names.
    pub fn subject(&self, id: i64) -> String {
        format!("{}_id_{id}", self.source.name)
    }
}
