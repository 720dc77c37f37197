//! Runs a command line among the files of `scenes`, and keeps all that comes of it.

use std::collections::BTreeMap;
use std::fs;
use std::sync::LazyLock;

use crate::common::{Desk, JPSCORE, JPSEDITOR, JPSGRID, JPSREPORT, JPSVIS, files_in, finish, in_repository};
use crate::served::Served;

pub const PROGRAMS: [(&str, &str); 5] = [
    ("jpscore", JPSCORE),
    ("jpsreport", JPSREPORT),
    ("jpsgrid", JPSGRID),
    ("jpsvis", JPSVIS),
    ("jpseditor", JPSEDITOR),
];
/// Lines that change with the machine, or with the line numbers of an input.
const UNSTEADY: [&str; 4] = ["Exec Time", "Realtime Factor", "Number of Threads", "  --> "];

/// Texts by file name.
pub type Inputs = BTreeMap<String, String>;

pub static INPUTS: LazyLock<Inputs> = LazyLock::new(|| {
    let folder = in_repository("tests/manual/scenes");
    let read = |path: std::path::PathBuf| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read_to_string(&path).unwrap())
    };
    let mut inputs: Inputs = files_in(&folder).into_iter().map(read).collect();
    let ring = format!("#framerate: 5\n#id frame x/m y/m z/m\n{}", ring_walk(1.0));
    for name in ["ring.txt", "runs/first.txt", "runs/second.csv"] {
        inputs.insert(name.into(), ring.clone());
    }
    inputs.insert("bare.txt".into(), ring_walk(100.0));
    let sample = |frame: f64| format!("{frame} {} {}\n", 2.0 + 0.1 * frame.sin(), 1.0 + 0.001 * frame);
    inputs.insert("series.txt".into(), (0..300).map(f64::from).map(sample).collect());
    inputs
});

/// Ten people walk rings on a slope in `floor.wkt` for a minute, each at a pace that comes and goes.
fn ring_walk(per_metre: f64) -> String {
    let mut rows = String::new();
    for id in (1..=10).map(f64::from) {
        for frame in (0..300).map(f64::from) {
            let angle = 0.62 * id + (0.05 + 0.001 * id) * frame + 0.2 * (0.07 * frame + id).sin();
            let x = 5.0 + 3.5 * angle.sin();
            let [x, y, z] = [x, 2.0 - (0.7 + 0.1 * id) * angle.cos(), 0.1 * x].map(|metres| metres * per_metre);
            rows += &format!("{id} {frame} {x:.4} {y:.4} {z:.4}\n");
        }
    }
    rows
}

#[derive(PartialEq)]
pub struct Outcome {
    pub code: i32,
    /// On both streams, or by a server to its page.
    pub said: String,
    pub files: BTreeMap<String, Vec<u8>>,
}

/// The words of `line` are separated by blanks. A viewer that serves is asked what it shows.
pub fn run(line: &str, inputs: &Inputs) -> Outcome {
    let desk = Desk::new();
    for (name, text) in inputs {
        desk.write(name, text);
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let (_, program) = PROGRAMS.iter().find(|(name, _)| *name == words[0]).unwrap();
    let mut command = desk.command(program, &words[1..]);
    let (code, said) = if words.contains(&"--no-open") {
        let served = Served::start(&mut command);
        (0, String::from_utf8([served.call("status", ""), served.call("outline", "")].concat()).unwrap())
    } else {
        let ran = finish(&mut command);
        (ran.code, ran.stdout + &ran.stderr)
    };

    let steady = |text: &str| -> String {
        let lines = text.lines().filter(|line| !UNSTEADY.iter().any(|start| line.starts_with(start)));
        lines.map(|line| line.replace(desk.folder.to_str().unwrap(), "") + "\n").collect()
    };
    let mut files = BTreeMap::new();
    for path in files_in(&desk.folder) {
        let name = path.strip_prefix(&desk.folder).unwrap().to_str().unwrap().replace('\\', "/");
        if !inputs.contains_key(&name) && !name.contains("/state/") {
            let bytes = fs::read(&path).unwrap();
            files.insert(name, std::str::from_utf8(&bytes).map(|text| steady(text).into_bytes()).unwrap_or(bytes));
        }
    }
    Outcome { code, said: steady(&said), files }
}
