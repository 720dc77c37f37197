//! A folder with a small project, and ways to read what the program makes of it.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{self, Desk, JPSREPORT, Ran, files_in, finish};

/// Area 1 and line 2, in the middle of [`Scene::corridor`].
pub const SHAPES: &str = r#"<measurement_areas unit="m">
  <area_B id="1"><vertex x="4" y="0"/><vertex x="6" y="0"/><vertex x="6" y="2"/><vertex x="4" y="2"/>
    <length_in_movement_direction distance="2"/></area_B>
  <area_L id="2"><start x="5" y="0"/><end x="5" y="2"/></area_L>
</measurement_areas>"#;
pub const FILES: &str = r#"<geometry file="geo.xml"/><trajectories><file name="run.txt"/></trajectories>"#;
pub const METHOD_D: &str = r#"<method_D enabled="true"><measurement_area id="1"/></method_D>"#;

pub struct Scene(Desk);

pub fn jpsreport(folder: &Path, arguments: &[&str]) -> Ran {
    finish(Command::new(JPSREPORT).current_dir(folder).args(arguments))
}

pub fn shared(name: &str) -> PathBuf {
    common::shared(&format!("report/{name}"))
}

pub fn polygon(corners: &[(f64, f64)]) -> String {
    let vertices: String = corners.iter().map(|(x, y)| format!(r#"<vertex px="{x}" py="{y}"/>"#)).collect();
    format!("<polygon>{vertices}</polygon>")
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> String {
    polygon(&[(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
}

/// A trajectory at 10 frames a second, from each person's place at each time.
pub fn trajectory(people: u32, frames: u32, place: impl Fn(u32, f64) -> Option<[f64; 3]>) -> String {
    let mut text = "#framerate: 10\n#X,Y,Z: the agents coordinates (in metres)\n#ID\tFR\tX\tY\tZ\n".to_owned();
    for (id, frame) in (0..people).flat_map(|id| (0..frames).map(move |frame| (id, frame))) {
        if let Some([x, y, z]) = place(id, f64::from(frame) / 10.0) {
            writeln!(text, "{}\t{frame}\t{x:.6}\t{y:.6}\t{z}", id + 1).unwrap();
        }
    }
    text
}

/// Four lanes that fill a corridor of 10 by 2 m, for 30 s. The density is 2/`spacing`.
pub fn lattice(spacing: f64, speed: f64) -> String {
    trajectory(4 * ((10.0 + 30.0 * speed) / spacing) as u32, 301, |id, time| {
        let x = 9.987 - spacing * f64::from(id / 4) + speed * time;
        (0.0..10.0).contains(&x).then_some([x, 0.25 + 0.5 * f64::from(id % 4), 1.7])
    })
}

/// A [`trajectory`] with each place changed.
pub fn moved(text: &str, change: impl Fn([f64; 3]) -> [f64; 3]) -> String {
    let row = |line: &str| {
        let fields: Vec<&str> = line.split('\t').collect();
        let [x, y, z] = change([2, 3, 4].map(|column| fields[column].parse().unwrap()));
        format!("{}\t{}\t{x:.6}\t{y:.6}\t{z:.6}\n", fields[0], fields[1])
    };
    text.lines().map(|line| if line.starts_with('#') { format!("{line}\n") } else { row(line) }).collect()
}

impl Scene {
    /// `geo.xml` and `run.txt`: a lattice at 4 /m² and 1 m/s.
    pub fn corridor() -> Self {
        let scene = Self(Desk::new());
        let floor = rectangle(0.0, 0.0, 10.0, 2.0);
        scene.write(
            "geo.xml",
            &format!(r#"<geometry><rooms><room id="0"><subroom id="0">{floor}</subroom></room></rooms></geometry>"#),
        );
        scene.write("run.txt", &lattice(0.5, 1.0));
        scene
    }

    pub fn path(&self) -> &Path {
        &self.0.folder
    }

    pub fn write(&self, name: &str, text: &str) {
        self.0.write(name, text);
    }

    pub fn run_with(&self, ini: &[&str], flags: &[&str]) -> Ran {
        self.write("ini.xml", &format!("<JPSreport>\n{}\n</JPSreport>", ini.join("\n")));
        jpsreport(self.path(), &[&["ini.xml"], flags].concat())
    }

    pub fn try_run(&self, ini: &[&str]) -> Ran {
        self.run_with(ini, &["--no-plots"])
    }

    /// Runs an ini file that must give neither an error nor a warning.
    pub fn run(&self, ini: &[&str]) -> Ran {
        let ran = self.try_run(ini);
        assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
        ran
    }

    pub fn outputs(&self) -> Vec<PathBuf> {
        files_in(&self.path().join("Output"))
    }

    /// The output with this bare name.
    pub fn output(&self, name: &str) -> String {
        let outputs = self.outputs();
        let path =
            outputs.iter().find(|path| path.ends_with(name)).unwrap_or_else(|| panic!("no {name} in {outputs:#?}"));
        fs::read_to_string(path).unwrap()
    }

    /// A column of a CSV file.
    pub fn column(&self, name: &str, column: &str) -> Vec<f64> {
        let text = self.output(name);
        let index = text.lines().next().unwrap().split(',').position(|name| name == column).unwrap();
        text.lines().skip(1).map(|line| line.split(',').nth(index).unwrap().parse().unwrap()).collect()
    }

    /// Asserts that a column has rows, all with this value.
    #[track_caller]
    pub fn assert_all(&self, name: &str, column: &str, expected: f64) {
        let values = self.column(name, column);
        assert!(
            !values.is_empty() && values.iter().all(|value| (value - expected).abs() < 1e-4),
            "{name}, {column}: {values:?}"
        );
    }
}
