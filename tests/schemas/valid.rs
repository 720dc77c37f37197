//! Validation with `xmllint`.

use std::path::Path;
use std::process::Command;

use jps_input::Document;

use crate::{files_in, in_repository, schema_of};

fn validate(file: &Path) -> Result<(), String> {
    let schema = in_repository(&format!("xsd/{}.xsd", schema_of(&Document::load(file).unwrap())));
    let output =
        Command::new("xmllint").args(["--noout", "--nonet", "--schema"]).arg(schema).arg(file).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}

fn assert_all_valid(folder: &Path) {
    let files = files_in(folder, "xml");
    assert!(!files.is_empty());
    let faults: String = files.iter().filter_map(|file| validate(file).err()).collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
#[ignore = "needs xmllint, from .ci/steps/xmllint"]
fn every_demo_and_sample_is_valid() {
    assert_all_valid(&in_repository("demos"));
    assert_all_valid(&in_repository("tests/schemas/samples"));
}

#[test]
#[ignore = "needs xmllint, from .ci/steps/xmllint"]
fn generated_projects_and_written_geometries_are_valid() {
    let folder = tempfile::tempdir().unwrap();
    let mut sweep = Command::new(env!("CARGO_BIN_EXE_jpscore"));
    sweep.arg("sweep").arg(in_repository("demos/events/ini.xml")).args([
        "--generate-only",
        "--seeds",
        "2",
        "--output-dir",
    ]);
    assert!(sweep.arg(folder.path()).output().unwrap().status.success());
    let building = jps_geometry::Building::load(in_repository("tests/schemas/samples/geometry.xml")).unwrap();
    std::fs::write(folder.path().join("geometry.xml"), building.to_xml()).unwrap();
    assert_all_valid(folder.path());
}

#[test]
#[ignore = "needs xmllint, from .ci/steps/xmllint"]
fn slips_are_not_valid() {
    let folder = tempfile::tempdir().unwrap();
    for (sample, right, wrong) in [
        ("ini_gcfm.xml", "number=\"2\"", "number=\"many\""),
        ("ini_gcfm.xml", "global_shortest", "shortest"),
        ("geometry.xml", "<up px=\"7\"", "<up"),
        ("events.xml", "close", "shut"),
        ("routing.xml", "room_id=", "room="),
        ("report.xml", "<congestion", "<jams"),
    ] {
        let text = std::fs::read_to_string(in_repository("tests/schemas/samples").join(sample)).unwrap();
        std::fs::write(folder.path().join(sample), text.replace(right, wrong)).unwrap();
        assert!(validate(&folder.path().join(sample)).is_err(), "{wrong}");
    }
}
