//! The real geometries and projects in ../shared/corpus.

use std::path::{Path, PathBuf};

use jps_core::{Project, Simulation};
use jps_editor::{Change, ImportOptions, Kind, Workspace, import};
use jps_geometry::Building;
use jps_trajectory::Frame;

use crate::{Desk, facts, line, shared};

/// Copies a folder, and lists the XML files of the copy.
fn copy(from: &Path, to: &Path, files: &mut Vec<PathBuf>) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().flatten() {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target, files);
        } else {
            std::fs::write(&target, std::fs::read(entry.path()).unwrap()).unwrap();
            files.extend(target.extension().is_some_and(|suffix| suffix == "xml").then_some(target));
        }
    }
}

fn corpus() -> (Desk, Vec<PathBuf>) {
    let (desk, mut files) = (Desk::new(), Vec::new());
    copy(&shared("corpus"), &desk.path(""), &mut files);
    files.sort();
    (desk, files)
}

/// The first seconds of a project that runs.
fn frames(path: &Path) -> Option<Vec<Frame>> {
    let (mut project, mut frames) = (Project::load(path).ok()?, Vec::new());
    project.max_sim_time = 1.0;
    Simulation::new(&project).ok()?.run(&mut frames).unwrap();
    Some(frames)
}

#[test]
#[ignore = "needs ../shared"]
fn every_geometry_is_the_same_building_after_a_save_and_its_projects_run_as_before() {
    let (_desk, files) = corpus();
    let projects: Vec<_> = files.iter().filter_map(|path| Some((path, frames(path)?))).collect();
    let buildings: Vec<_> = files.iter().filter_map(|path| Some((path, Building::load(path).ok()?))).collect();
    assert!(projects.len() > 60 && buildings.len() > 80, "{} and {}", projects.len(), buildings.len());
    for (path, before) in buildings {
        let text = std::fs::read(path).unwrap();
        // A file is written anew only after an edit. The second time it is opened from the drawing that it now holds.
        for y in [-900.0, -950.0] {
            let mut workspace = Workspace::open(path).unwrap();
            workspace.add([line(Kind::Wall, [-900.0, y, -901.0, y])]).unwrap();
            workspace.save(false).unwrap();
            assert!(Workspace::open(path).unwrap().drawing().of(Kind::Wall).eq(workspace.drawing().of(Kind::Wall)));
        }
        let after = Building::load(path).unwrap_or_else(|faults| panic!("{faults}"));
        assert!(std::fs::read(path).unwrap() != text && after.to_xml() == before.to_xml(), "{}", path.display());
        assert_eq!(after.warnings().len(), before.warnings().len(), "{}", path.display());
    }
    for (path, before) in projects {
        let text = std::fs::read(path).unwrap();
        Workspace::open(path).unwrap().save(false).unwrap();
        assert!(std::fs::read(path).unwrap() == text && frames(path) == Some(before), "{}", path.display());
    }
}

#[test]
#[ignore = "needs ../shared"]
fn export_and_import_keep_the_rooms_doors_and_area_of_real_geometries() {
    let ((desk, files), mut changed) = (corpus(), Vec::new());
    let options = ImportOptions { unit: "m".parse().ok(), ..ImportOptions::default() };
    for (path, before) in files.iter().filter_map(|path| Some((path, facts(&Building::load(path).ok()?)))) {
        let plan = import(Workspace::open(path).unwrap().to_dxf().as_bytes(), path, &options).unwrap();
        Workspace::of(plan.drawing, &desk.path("again.xml"), None).unwrap().save(true).unwrap();
        let after = Building::load(desk.path("again.xml")).map(|building| facts(&building));
        let is_same = |after: &(_, _, _, _, f64)| {
            (after.0, after.1, after.2, after.3, before.4) == before
                && (after.4 - before.4).abs() <= 0.02 + 1e-3 * before.4
        };
        if !after.as_ref().is_ok_and(is_same) {
            changed.push(format!(
                "{}: {before:?} became {:?}",
                path.display(),
                after.map_err(|faults| faults[0].to_string())
            ));
        }
    }
    assert!(changed.is_empty(), "{}", changed.join("\n"));
}

#[test]
#[ignore = "needs ../shared"]
fn narrowing_a_door_of_a_real_geometry_changes_nothing_else() {
    let (_desk, files) = corpus();
    let mut narrowed = 0;
    let mut changed = Vec::new();
    for (path, before) in files.iter().filter_map(|path| Some((path, facts(&Building::load(path).ok()?)))) {
        let mut workspace = Workspace::open(path).unwrap();
        let Some(door) = workspace.doors().find(|door| door.is_exit && !door.is_crossing && door.width > 0.9) else {
            continue;
        };
        workspace.change(Change::Resize(door.key, 0.8)).unwrap_or_else(|fault| panic!("{}: {fault}", path.display()));
        workspace.save(false).unwrap();
        narrowed += 1;
        let after = Building::load(path).map(|building| {
            let width = building.transition(jps_geometry::DoorId(door.id)).map(|own| building[own].line.length());
            (facts(&building), width)
        });
        let is_same = |(after, width): &((_, _, _, _, f64), Option<f64>)| {
            (after.0, after.1, after.2, after.3, before.4) == before
                && (after.4 - before.4).abs() <= 0.02 + 1e-3 * before.4
                && width.is_some_and(|width| (width - 0.8).abs() < 0.01)
        };
        if !after.as_ref().is_ok_and(is_same) {
            changed.push(format!(
                "{}: {before:?} became {:?}",
                path.display(),
                after.map_err(|faults| faults[0].to_string())
            ));
        }
    }
    assert!(changed.is_empty() && narrowed > 60, "{narrowed}\n{}", changed.join("\n"));
}
