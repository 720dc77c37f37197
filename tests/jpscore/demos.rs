use std::path::{Path, PathBuf};

use crate::common::{Desk, in_repository};

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<PathBuf> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
}

fn name(path: &Path) -> String {
    path.file_name().unwrap().to_str().unwrap().to_owned()
}

/// The name and text of each file. `results`, which a run in the checkout leaves, is no part of a demo.
fn files(folder: &Path) -> Vec<(String, String)> {
    let files = entries(folder).into_iter().filter(|path| name(path) != "results");
    files.map(|path| (name(&path), std::fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn the_program_holds_each_demo_of_the_repository_with_all_its_files() {
    let help = "bring DEMOS in crates/cli/jpscore/demo.rs up to date";
    let folders = entries(&in_repository("demos"));
    let (listed, _) = Desk::new().succeed("demo");
    let listed: Vec<&str> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(listed, folders.iter().map(|folder| name(folder)).collect::<Vec<_>>(), "{help}");
    for folder in folders {
        assert!(files(&Desk::with_demo(&name(&folder)).folder) == files(&folder), "{}: {help}", folder.display());
    }
}
