//! The commands in the `sh` blocks of the README and the tutorials, run by a shell in their order.

use std::fs;
use std::path::Path;

use jps_editor::{Item, Kind, Workspace};

use crate::common::{Desk, JPSCORE, JPSEDITOR, files_in, finish, in_repository};
use crate::served::Served;

/// CI has done these before it gets here, or does them in `.ci/steps/wheel`.
const BUILDING: [&str; 3] = ["cargo test", "cargo install", "pip install ."];
/// It stands for the program that the tests have built.
const CARGO_RUN: &str = "cargo run --release --no-default-features --";

fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(in_repository(page)).unwrap();
    let code = text.split("```").skip(1).step_by(2);
    code.filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned())).collect()
}

fn opens_a_page(line: &str) -> bool {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["jpseditor", "import" | "export", ..] | ["jpsvis", "render", ..] => false,
        ["jpseditor" | "jpsvis", ..] | ["jpsgrid", "gui", ..] => true,
        _ => false,
    }
}

/// `in_browser` does what the text has the reader do in the page that a command opens.
fn follow(page: &str, desk: &Desk, in_browser: impl Fn(&str)) {
    let path = format!("{}:{}", Path::new(JPSCORE).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let shell = |line: &str| {
        let mut shell = desk.command("sh", &["-c", line]);
        shell.env("PATH", &path);
        shell
    };
    let script = blocks(page, "sh").concat().replace("\\\n", " ").replace(CARGO_RUN, "jpscore");
    let lines = script.lines().map(|line| line.split(" #").next().unwrap().trim());
    let lines: Vec<&str> =
        lines.filter(|line| !line.is_empty() && !BUILDING.iter().any(|own| line.starts_with(own))).collect();
    assert!(!lines.is_empty(), "{page} has no commands");
    for line in lines {
        if opens_a_page(line) {
            assert!(!Served::start(&mut shell(&format!("exec {line} --no-open"))).call("status", "").is_empty());
            in_browser(line);
        } else {
            let ran = finish(&mut shell(line));
            assert!(ran.code == 0, "{page}: {line}\n{}{}", ran.stdout, ran.stderr);
        }
    }
}

#[test]
fn the_commands_of_the_readme_work() {
    let desk = Desk::new();
    for file in files_in(&in_repository("demos")) {
        let name = file.strip_prefix(in_repository("")).unwrap().to_str().unwrap();
        if !name.contains("/results/") {
            desk.write(name, fs::read(&file).unwrap());
        }
    }
    follow("README.md", &desk, |_| ());
}

#[test]
fn the_commands_of_the_safety_case_and_of_the_pages_on_people_work() {
    for page in ["docs/safety-case.md", "docs/mobility.md", "docs/itineraries.md"] {
        follow(page, &Desk::new(), |_| ());
    }
}

#[test]
#[ignore = "needs ffmpeg"]
fn the_commands_of_the_tutorial_work() {
    let desk = Desk::with("office.dxf", fs::read(in_repository("docs/examples/office.dxf")).unwrap());
    // tests/browser does these steps with the pointer.
    let import_and_draw = |line: &str| {
        if line == "jpseditor office.dxf" {
            let import =
                "import office.dxf -o office.xml --project office_ini.xml --layer FURNITURE=obstacle --people 60";
            desk.run(JPSEDITOR, import).succeeded();
            let mut workspace = Workspace::open(&desk.path("office.xml")).unwrap();
            let points = vec![[18.0, 5.0, 0.0], [18.0, 7.0, 0.0]];
            workspace.add([Item { kind: Kind::Line, points, attributes: Default::default() }]).unwrap();
            workspace.save(false).unwrap();
        }
    };
    follow("docs/tutorial.md", &desk, import_and_draw);
    for result in ["runs/report.html", "Output/report.html", "results/office.txt", "office.mp4"] {
        assert!(desk.path(result).is_file(), "{result}");
    }
}

#[test]
fn the_commands_of_the_tutorial_on_measuring_work() {
    const PAGE: &str = "docs/fundamental-diagram.md";
    // People pass the corridor at 1 m/s, in centimetres and at 16 frames a second.
    let mut run = String::new();
    for id in 0..80 {
        for step in 0..125 {
            run += &format!("{id} {} {} {} 176\n", 8 * id + step, -390.0 + 6.25 * f64::from(step), 40 + id % 3 * 50);
        }
    }
    let desk = Desk::with("runs/run1.txt", run);
    for (name, text) in ["geo.xml", "ini.xml"].into_iter().zip(blocks(PAGE, "xml")) {
        desk.write(name, text);
    }
    follow(PAGE, &desk, |_| ());
    assert!(desk.text("Output/report.html").contains("80 pass"));
}
