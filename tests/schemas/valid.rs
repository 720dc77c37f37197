//! Validation with `xmllint`.

use std::path::Path;
use std::process::Command;

use jps_editor::{Item, Kind, Workspace};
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
    assert_all_valid(&in_repository("tests/manual/scenes"));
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

/// Attributes are written as `name=value`, between blanks.
fn item(kind: Kind, coordinates: &[f64], attributes: &str) -> Item {
    let attributes = attributes.split_whitespace().filter_map(|pair| pair.split_once('='));
    let points = coordinates.chunks(2).map(|point| [point[0], point[1], 0.0]).collect();
    Item { kind, points, attributes: attributes.map(|(name, value)| (name.into(), value.into())).collect() }
}

#[test]
#[ignore = "needs xmllint, from .ci/steps/xmllint"]
fn all_that_the_editor_draws_is_valid() {
    let folder = tempfile::tempdir().unwrap();
    let square = |x: f64, y: f64| [x, y, x + 2.0, y, x + 2.0, y + 2.0, x, y + 2.0];
    let walls = [[0.0, 0.0, 20.0, 0.0], [20.0, 0.0, 20.0, 9.0], [20.0, 9.0, 0.0, 9.0], [0.0, 9.0, 0.0, 0.0]];
    let mut stair = item(Kind::Stair, &square(20.0, 1.0), "caption=up class=escalator speed=0.5");
    stair.points[1..3].iter_mut().for_each(|point| point[2] = 1.0);
    let items = [
        stair,
        item(Kind::Door, &[0.0, 1.0, 0.0, 2.0], "caption=west state=temp_close outflow=1.5 max_agents=9"),
        item(Kind::Crossing, &[10.0, 0.0, 10.0, 9.0], "caption=middle"),
        item(Kind::Obstacle, &square(12.0, 6.0), "caption=desk"),
        item(Kind::Room, &[1.0, 1.0], "caption=hall class=floor"),
        item(Kind::Hline, &[5.0, 0.0, 5.0, 9.0], ""),
        item(
            Kind::Group,
            &square(1.0, 5.0),
            "number=3 goal_id=1 population=adults pre_movement_mean=5 pre_movement_sigma=1",
        ),
        item(Kind::Group, &[6.0, 1.0, 9.0, 1.0, 9.0, 4.0], "density=0.5"),
        item(Kind::Group, &square(15.0, 1.0), "number=0 source.agents_max=5 source.N_create=1 source.frequency=2"),
        item(Kind::Goal, &square(-4.0, 0.0), "id=0 caption=street"),
        item(Kind::Stop, &square(6.0, 6.0), "id=1 caption=gather waiting_time=5 min_peds=2 next=0"),
        item(Kind::Area, &square(2.0, 1.0), "id=1"),
        item(Kind::Line, &[1.0, 0.0, 1.0, 3.0], "id=2"),
    ];
    let mut workspace = Workspace::open(&folder.path().join("plan.xml")).unwrap();
    workspace.add(walls.iter().map(|wall| item(Kind::Wall, wall, "")).chain(items)).unwrap();
    workspace.save(true).unwrap();
    assert_eq!(files_in(folder.path(), "xml").len(), 4);
    assert_all_valid(folder.path());
}

#[test]
#[ignore = "needs xmllint, from .ci/steps/xmllint, and ../shared"]
fn all_that_the_editor_imports_is_valid() {
    let folder = tempfile::tempdir().unwrap();
    let plans = ["docs/examples", "../shared/dxf"].map(|plans| files_in(&in_repository(plans), "dxf")).concat();
    for (index, plan) in plans.iter().enumerate() {
        // Some plans have no exit, and so give a geometry but no project.
        for project in [&[][..], &["--project", &format!("{index}_ini.xml")]] {
            let mut import = Command::new(env!("CARGO_BIN_EXE_jpseditor"));
            import.arg("import").arg(plan).args(["-o", &format!("{index}.xml")]).args(project);
            import.current_dir(&folder).output().unwrap();
        }
    }
    assert!(files_in(folder.path(), "xml").len() > plans.len());
    assert_all_valid(folder.path());
}
