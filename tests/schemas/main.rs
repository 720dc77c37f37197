//! The schemas in `xsd/` against the readers, and against the files that jps ships and writes.

#[path = "../common/mod.rs"]
mod common;
mod in_step;
mod valid;

use std::path::{Path, PathBuf};

use common::in_repository;
use jps_input::Document;

/// The files with this suffix in and below a folder, but for a demo's results.
fn files_in(folder: &Path, suffix: &str) -> Vec<PathBuf> {
    let is_result = |path: &Path| path.strip_prefix(folder).unwrap().iter().any(|part| part == "results");
    let mut files = common::files_in(folder);
    files.retain(|path| path.extension().is_some_and(|own| own == suffix) && !is_result(path));
    assert!(!files.is_empty(), "{} has no {suffix} file", folder.display());
    files
}

/// The name of the schema that a file is for.
fn schema_of(document: &Document) -> &'static str {
    match (&*document.root.name, document.root.children().next().map(|child| &*child.name)) {
        ("geometry", _) | ("JPScore", Some("transitions")) => "jps_geometry",
        ("JPScore", Some("events" | "groups" | "times")) => "jps_events",
        ("routing", _) => "jps_routing",
        ("JPSreport", _) => "jps_report",
        _ => "jps_ini_core",
    }
}
