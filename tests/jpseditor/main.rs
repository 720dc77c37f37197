//! The editor: import and export, rooms from lines, the files that it writes, and the page in a browser.

mod bad_input;
#[path = "../browser/run.rs"]
mod browser;
mod corpus;
mod drawing;
mod dxf;
mod projects;
mod real_plans;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use jps_editor::{Item, Kind, Workspace};
use jps_geometry::Building;
use tempfile::TempDir;

/// A working directory for the program.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write(name, contents);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn run(&self, program: &str, args: &str) -> Output {
        Command::new(program).args(args.split_whitespace()).current_dir(&self.0).output().unwrap()
    }

    fn jpseditor(&self, args: &str) -> Output {
        self.run(env!("CARGO_BIN_EXE_jpseditor"), args)
    }

    /// All that a run that must succeed prints.
    fn succeed(&self, args: &str) -> String {
        succeeded(&self.jpseditor(args))
    }

    /// The message of a run that must be refused.
    fn refuse(&self, args: &str) -> String {
        let output = self.jpseditor(args);
        let errors = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(output.status.code(), Some(2), "{args}: {errors}");
        errors
    }

    fn building(&self, name: &str) -> Building {
        Building::load(self.path(name)).unwrap_or_else(|faults| panic!("{faults}\n{}", self.text(name)))
    }

    fn open(&self, name: &str) -> Workspace {
        Workspace::open(&self.path(name)).unwrap()
    }
}

fn succeeded(output: &Output) -> String {
    let text = String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{text}");
    text
}

fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name)
}

fn area(building: &Building) -> f64 {
    building.subrooms().iter().map(|subroom| subroom.area()).sum()
}

/// Rooms, subrooms, inner doors, exits, and the area to a hundredth.
fn facts(building: &Building) -> (usize, usize, usize, usize, f64) {
    let (doors, exits) = (building.doors(), building.doors().iter().filter(|door| door.is_exit()).count());
    let rooms = building.rooms().iter().filter(|room| !room.subrooms.is_empty()).count();
    (rooms, building.subrooms().len(), doors.len() - exits, exits, (area(building) * 100.0).round() / 100.0)
}

fn item(kind: Kind, points: &[[f64; 2]], z: f64, attributes: &[(&str, &str)]) -> Item {
    let attributes = attributes.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    Item { kind, points: points.iter().map(|&[x, y]| [x, y, z]).collect(), attributes }
}

fn line(kind: Kind, [x1, y1, x2, y2]: [f64; 4]) -> Item {
    item(kind, &[[x1, y1], [x2, y2]], 0.0, &[])
}

fn corners([left, low, right, high]: [f64; 4]) -> [[f64; 2]; 4] {
    [[left, low], [right, low], [right, high], [left, high]]
}

fn walls(sides: [f64; 4], z: f64) -> [Item; 4] {
    [0, 1, 2, 3].map(|at| item(Kind::Wall, &[corners(sides)[at], corners(sides)[(at + 1) % 4]], z, &[]))
}

#[test]
#[ignore = "needs Chromium, Node.js and ../shared"]
fn the_editor_works_in_a_browser() {
    browser::run("jpseditor.test.js");
}
