//! The one file that the board may write.

use std::path::{Path, PathBuf};

use jps_input::{Fault, OutputFile};

pub(crate) struct NamedFile {
    path: PathBuf,
    /// Its text when it was last read or written; nothing if it did not exist.
    seen: Option<String>,
    /// Why saving would lose what the user may not expect to lose.
    pub doubt: Option<&'static str>,
}

impl NamedFile {
    pub fn new(path: &Path, seen: Option<String>) -> Self {
        Self { path: path.to_owned(), seen, doubt: None }
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Saves, or returns the question that the user must answer first.
    pub fn save(&mut self, text: String, is_confirmed: bool) -> Result<Option<String>, Fault> {
        if !is_confirmed && self.path.exists() {
            let has_changed = self.seen.is_none() || jps_input::read_text(&self.path).ok() != self.seen;
            if let Some(doubt) = has_changed.then_some("has been changed by another program").or(self.doubt) {
                return Ok(Some(format!("{} {doubt}. Replace it?", self.name())));
            }
        }
        OutputFile::save(&self.path, &text)?;
        (self.seen, self.doubt) = (Some(text), None);
        Ok(None)
    }
}
