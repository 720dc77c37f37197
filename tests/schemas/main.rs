//! The schemas in `xsd/` against the readers, and against the files that jps ships and writes.

mod in_step;
mod valid;

use std::path::{Path, PathBuf};

use jps_input::Document;

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files with this suffix in and below a folder.
fn files_in(folder: &Path, suffix: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = paths
        .filter(|path| !path.ends_with("results"))
        .flat_map(|path| if path.is_dir() { files_in(&path, suffix) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|own| own == suffix))
        .collect();
    files.sort();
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
