//! Unsaved work on disk, so that it outlives a crash: a line with the whole state, and then a line for each edit.

use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jps_input::{Fault, OutputFile};
use serde::{Deserialize, Serialize};

use crate::drawing::{Drawing, Edit};
use crate::files::Reading;
use crate::rooms::Ledger;

/// The texts of the geometry, the project, the Hlines and the report, where they exist.
pub(crate) type Versions = [Option<String>; 4];

#[derive(Serialize, Deserialize)]
pub(crate) struct Snapshot {
    /// As they were opened.
    pub opened: Versions,
    /// As they were last read or written.
    pub seen: Versions,
    pub drawing: Drawing,
    /// Release 0.1 wrote neither.
    pub ledger: Option<Arc<Ledger>>,
    #[serde(default)]
    pub reading: Reading,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Line {
    Edit(Edit),
    WithLedger { edit: Edit, ledger: Arc<Ledger> },
}

pub(crate) struct Journal {
    path: PathBuf,
    file: Option<File>,
}

impl Journal {
    /// The journal of the file that the user named.
    pub fn new(named: &Path) -> Self {
        let mut name = named.as_os_str().to_owned();
        name.push(".unsaved");
        Self { path: name.into(), file: None }
    }

    /// The state after the last whole edit, if there is unsaved work.
    pub fn recover(&self) -> Result<Option<Snapshot>, Fault> {
        let Ok(bytes) = std::fs::read(&self.path) else { return Ok(None) };
        let mut lines = bytes.split(|&byte| byte == b'\n');
        let snapshot = serde_json::from_slice::<Snapshot>(lines.next().unwrap_or_default()).ok().map(|mut snapshot| {
            for line in lines.map_while(|line| serde_json::from_slice::<Line>(line).ok()) {
                if let Line::WithLedger { ledger, .. } = &line {
                    snapshot.ledger = Some(ledger.clone());
                }
                let (Line::Edit(edit) | Line::WithLedger { edit, .. }) = line;
                snapshot.drawing.apply(edit);
            }
            snapshot
        });
        let damaged =
            || Fault::error(format!("the unsaved work in {} is damaged", self.path.display())).help("remove that file");
        snapshot
            .filter(|snapshot| snapshot.drawing.values().all(|item| item.check().is_ok()))
            .ok_or_else(damaged)
            .map(Some)
    }

    /// Records an edit. `after` is asked for the state that it has led to if the journal must be started.
    pub fn record(&mut self, edit: &Line, after: impl FnOnce() -> Snapshot) -> Result<(), Fault> {
        let failed = |cause: &dyn std::fmt::Display| Fault::cannot_write(&self.path, cause);
        let file = match self.file.take() {
            Some(mut file) => {
                let line = serde_json::to_string(edit).map_err(|cause| failed(&cause))? + "\n";
                file.write_all(line.as_bytes()).map(|()| file)
            }
            None => {
                OutputFile::save(&self.path, serde_json::to_string(&after()).map_err(|cause| failed(&cause))? + "\n")?;
                OpenOptions::new().append(true).open(&self.path)
            }
        };
        self.file = Some(file.map_err(|cause| failed(&cause))?);
        Ok(())
    }

    pub fn clear(&mut self) {
        self.file = None;
        // There may be none.
        let _ = std::fs::remove_file(&self.path);
    }
}
