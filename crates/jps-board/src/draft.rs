//! Unsaved work on disk, so that it outlives the program: a line on the file that it belongs to, and then the scenario.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use jps_grid::Scenario;
use jps_input::{Fault, OutputFile};

use crate::file::Known;

pub(crate) struct Draft(PathBuf);

impl Draft {
    /// The draft that is called `NAME.unsaved`.
    pub fn new(name: &Path) -> Self {
        Self(name.with_added_extension("unsaved"))
    }

    pub fn read(&self) -> Result<Option<(Known, Scenario)>, Fault> {
        let text = match std::fs::read_to_string(&self.0) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.unwrap_or_default(),
        };
        let (known, scenario) = text.split_once('\n').unwrap_or_default();
        match (serde_json::from_str(known), Scenario::parse(scenario, &self.0)) {
            (Ok(known), Ok((scenario, _))) => Ok(Some((known, scenario))),
            _ => {
                let fault = Fault::error(format!("the unsaved work in {} cannot be read", self.0.display()));
                Err(fault.help("remove that file"))
            }
        }
    }

    pub fn write(&self, known: &Known, scenario: &Scenario) -> Result<(), Fault> {
        OutputFile::save(&self.0, format!("{}\n{}", serde_json::json!(known), scenario.to_json()))
    }

    pub fn remove(&self) {
        // There may be none.
        let _ = std::fs::remove_file(&self.0);
    }
}
