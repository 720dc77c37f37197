//! What every section of a project file needs while it is read.

use std::path::PathBuf;

use jps_input::{Document, Fault, Files, Tag, resolve};

/// The version of the classic program that a file was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dialect {
    V07,
    V08,
    V09,
}

pub(super) struct Context<'a> {
    pub document: &'a Document,
    pub files: &'a Files,
    pub dialect: Dialect,
}

impl Context<'_> {
    pub fn path(&self, name: &str) -> PathBuf {
        resolve(self.document.path(), name)
    }

    /// Reads the file that is the text of `tag`, and hands its root to `read`.
    pub fn with_file(&self, tag: &Tag<'_>, read: impl FnOnce(&Tag<'_>)) {
        let Some(name) = tag.value::<String>() else { return };
        match self.files.document(&self.path(&name)) {
            Ok(document) => {
                let root = tag.reader().root(&document);
                root.ignore(&["project", "version"]);
                read(&root);
            }
            Err(fault) => tag.reader().report(placed(fault, tag)),
        }
    }

    /// Hands `container` to `read`, and then its namesake in the file that its `<file>` names.
    pub fn with_external(&self, container: &Tag<'_>, name: &'static str, mut read: impl FnMut(&Tag<'_>)) {
        read(container);
        for file in container.children("file") {
            self.with_file(&file, |root| {
                if let Some(external) = root.need_child(name) {
                    read(&external);
                }
            });
        }
    }
}

/// A fault without a place, such as a missing file, is blamed on the tag that led to it.
pub(super) fn placed(fault: Fault, tag: &Tag<'_>) -> Fault {
    if fault.place().is_some() { fault } else { fault.at(tag.place()) }
}
