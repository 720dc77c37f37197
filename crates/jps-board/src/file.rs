//! The file that the board saves to.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use jps_input::{Fault, OutputFile};
use serde::{Deserialize, Serialize};

pub(crate) struct NamedFile {
    path: PathBuf,
    pub known: Known,
}

/// What decides whether saving needs a question first.
#[derive(Clone, Default, Deserialize, Serialize)]
pub(crate) struct Known {
    /// A hash of the file's text when it was last read or written; nothing if it did not exist.
    seen: Option<u64>,
    /// Why saving would lose what the user may not expect to lose.
    pub doubt: Option<String>,
}

fn hash(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

impl NamedFile {
    pub fn new(path: &Path, text: Option<&str>) -> Self {
        Self { path: path.to_owned(), known: Known { seen: text.map(hash), doubt: None } }
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Saves, or returns the question that the user must answer first.
    pub fn save(&mut self, text: &str, is_confirmed: bool) -> Result<Option<String>, Fault> {
        if !is_confirmed && self.path.exists() {
            let is_as_seen = jps_input::read_text(&self.path).is_ok_and(|now| Some(hash(&now)) == self.known.seen);
            let doubt =
                if is_as_seen { self.known.doubt.as_deref() } else { Some("has been changed by another program") };
            if let Some(doubt) = doubt {
                return Ok(Some(format!("{} {doubt}. Replace it?", self.name())));
            }
        }
        OutputFile::save(&self.path, text)?;
        self.known = Known { seen: Some(hash(text)), doubt: None };
        Ok(None)
    }
}
