//! Files as each release stored them, which must always open. `../shared/released/README.md` says what each must give.

#[path = "../common/mod.rs"]
mod common;
mod editor;

use std::fs;

use common::{Desk, JPSCORE, JPSREPORT, JPSVIS, files_in, shared};

/// Makes a test for each sample, which gets a copy of its folder, and lists them all in `TESTED`.
macro_rules! samples {
    ($($test:ident: $sample:literal => $check:expr;)*) => {
        const TESTED: &[&str] = &[$($sample),*];
        $(
            #[test]
            #[ignore = "needs ../shared"]
            fn $test() {
                $check(&copy_of($sample));
            }
        )*
    };
}

samples! {
    a_walk_reads_the_same_in_every_format: "7058734/walk" => check_walk;
    a_project_still_overrides_its_preset: "7058734/override" => check_override;
    a_study_keeps_its_times_and_takes_no_runs_of_another_kind: "7058734/study" => check_study;
    the_office_comes_back_with_its_unsaved_work: "7058734/editor-office" => |desk| editor::check(desk, "office", 60);
    the_house_comes_back_with_its_unsaved_work: "7058734/editor-house" => |desk| editor::check(desk, "house", 80);
    the_traced_plan_comes_back_with_its_unsaved_work: "7058734/editor-trace" => |desk| editor::check(desk, "trace", 100);
}

#[test]
#[ignore = "needs ../shared"]
fn every_sample_has_a_test() {
    let root = shared("released");
    for file in files_in(&root) {
        let name = file.strip_prefix(&root).unwrap();
        let is_tested = TESTED.iter().any(|sample| name.starts_with(sample));
        assert!(is_tested || name.as_os_str() == "README.md", "no test opens {}", file.display());
    }
}

fn copy_of(sample: &str) -> Desk {
    let folder = shared("released").join(sample);
    let desk = Desk::new();
    for file in files_in(&folder) {
        desk.write(file.strip_prefix(&folder).unwrap().to_str().unwrap(), fs::read(&file).unwrap());
    }
    desk
}

/// One column of a CSV file that has no quoted fields.
fn column(csv: &str, name: &str) -> Vec<f64> {
    let mut rows = csv.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(','));
    let place = rows.next().unwrap().position(|head| head == name).unwrap_or_else(|| panic!("no {name} in\n{csv}"));
    rows.map(|mut row| row.nth(place).unwrap().parse().unwrap()).collect()
}

fn check_walk(desk: &Desk) {
    let stored = desk.text("trajectory.csv");
    for format in ["txt", "xml", "csv", "sqlite"] {
        desk.run(JPSREPORT, &format!("convert trajectory.{format} {format}.csv")).succeeded();
        let read = desk.text(&format!("{format}.csv"));
        let mut ids = column(&read, "id");
        assert_eq!(ids.len(), 560, "rows of {format}");
        assert_eq!(ids, column(&stored, "id"), "{format}");
        for axis in ["frame", "x_m", "y_m"] {
            for (read, stored) in column(&read, axis).into_iter().zip(column(&stored, axis)) {
                assert!((read - stored).abs() < 0.0051, "{format}: {axis} is {read}, not {stored}");
            }
        }
        ids.sort_by(f64::total_cmp);
        ids.dedup();
        assert_eq!(ids.len(), 80, "people in {format}");
        desk.run(JPSVIS, &format!("render trajectory.{format} -o {format}.png")).succeeded();
    }
    desk.run(JPSCORE, "check ini.xml").succeeded();
}

fn check_override(desk: &Desk) {
    desk.run(JPSCORE, "ini.xml --output-dir out").succeeded();
    let people = desk.text("out/agents.csv");
    let speeds = column(&people, "speed");
    assert_eq!(speeds, [0.4, 0.6]);
    let distances = column(&people, "distance");
    let times = column(&people, "exit_time");
    for (person, speed) in speeds.into_iter().enumerate() {
        let walked = distances[person] / times[person];
        assert!((walked - speed).abs() < 0.03, "{people}");
    }
}

fn check_study(desk: &Desk) {
    let times = |folder: &str| column(&desk.text(&format!("{folder}/results.csv")), "evacuation_time");
    let stored = times("runs");
    assert_eq!(stored.len(), 6);
    fs::remove_file(desk.path("runs/results.csv")).unwrap();
    desk.run(JPSCORE, "sweep ini.xml --seeds 6 --output-dir runs --collect").succeeded();
    assert_eq!(times("runs"), stored);

    desk.run(JPSCORE, "sweep ini.xml --seeds 6 --output-dir anew").succeeded();
    let extended = desk.run(JPSCORE, "sweep ini.xml --seeds 7 --output-dir runs");
    if extended.code == 0 {
        assert_eq!(times("anew"), stored, "this program computes other results, and yet adds runs to the study");
        assert_eq!(times("runs")[..6], stored);
    } else {
        assert_eq!(extended.code, 2, "{}", extended.stderr);
        desk.run(JPSCORE, "sweep ini.xml --seeds 6 --output-dir runs --collect").succeeded();
        assert_eq!(times("runs"), stored);
    }
}
