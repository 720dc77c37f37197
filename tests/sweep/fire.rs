//! Studies with a fire, against hand calculations.

use std::ops::ControlFlow;

use jps_fire::{Quantity, SyntheticCase, SyntheticSlice};
use jps_geometry::Sketch;
use jps_study::sweep::{Options, State, Study};

use crate::common::{Desk, finish};
use crate::scene::GROUP;

/// They set off after 20 s, and are out 2 s later.
const LATE: &str = r#"<group group_id="1" room_id="0" number="1" startX="2.1" startY="2.1" pre_movement_mean="20"/>"#;
const SEEDS: [&str; 3] = ["--seeds", "72", "--no-jam-map"];

/// The smoke reaches the limit of 0.23 after so many seconds.
fn table(aset: f64) -> String {
    format!("time_s,room,extinction_per_m,temperature_c\n0,0,0,20\n{},0,2.3,20\n", 10.0 * aset)
}

fn with_table(settings: &str, groups: &str, table: &str) -> Desk {
    let desk = Desk::with_study(settings, groups);
    desk.write("fire.csv", table);
    desk
}

fn numbers(desk: &Desk, name: &str, column: &str) -> Vec<f64> {
    desk.column(&format!("out/{name}.csv"), column).iter().map(|field| field.parse().unwrap()).collect()
}

#[test]
fn the_margin_is_the_time_from_the_last_person_to_untenable_air() {
    let fire = r#"<fire file="fire.csv" shift_time="[0, -25, -50]"/><criteria margin="20"/>"#;
    let desk = with_table(fire, LATE, &table(60.0));
    let said = desk.sweep(&SEEDS, 0).stdout;
    assert!(said.contains("at least 20 s before its air is untenable: not met in 2, met in 1 of 3"), "{said}");
    assert_eq!(desk.column("out/summary.csv", "margin_verdict"), ["met", "not met", "not met"]);

    let times = numbers(&desk, "results", "evacuation_time");
    for (run, least) in numbers(&desk, "results", "least_margin").into_iter().enumerate() {
        let aset = [60.0, 35.0, 10.0][run / 72];
        assert!((least - (aset - times[run])).abs() < 0.11, "run {run}: {least} s, and out after {} s", times[run]);
    }
    for (combination, least) in numbers(&desk, "margins", "least_margin").into_iter().enumerate() {
        let of_runs = &numbers(&desk, "results", "least_margin")[72 * combination..][..72];
        assert_eq!(least, of_runs.iter().copied().fold(f64::INFINITY, f64::min));
    }
    // They cross four tiles of 0.6 m.
    assert_eq!(numbers(&desk, "margins", "negative_area"), [0.0, 0.0, 1.44]);
    assert_eq!(numbers(&desk, "margins", "unknown_area"), [0.0; 3]);
    let report = desk.text("out/report.html");
    assert_eq!(report.matches("The ring marks the least margin").count(), 3);
    assert!(!report.contains("Fire, smoke and injury are not modelled"));
}

#[test]
fn a_lift_that_passes_an_untenable_lobby_has_no_margin() {
    let storey = |plan: Sketch, z| plan.rectangle([0., 0., 6., 6.]).at_height(z);
    let tower = [3.5, 7.0].into_iter().fold(storey(Sketch::default(), 0.0).door([0., 2., 0., 4.]), storey);
    let stops = [0, 1, 2].map(|room| format!(r#"<stop room_id="{room}" x="3" y="6"/>"#)).concat();
    let settings = format!(
        r#"<fire file="fire.csv" shift_time="[0, 500]"/>
        <facilities><lift id="1" width="1.4" depth="2.4" start_time="100">{stops}</lift></facilities>"#
    );
    // The empty middle storey reaches its limit after 10 s.
    let rows = "0,0,0,20\n0,2,0,20\n-500,1,0,20\n0,1,0,20\n100,1,2.3,20\n1000,1,2.3,20\n";
    let table = format!("time_s,room,extinction_per_m,temperature_c\n{rows}");
    let desk = with_table(&settings, r#"<group room_id="2" number="1" startX="3" startY="5"/>"#, &table);
    desk.write("room.xml", tower.to_xml());
    desk.sweep(&SEEDS, 0);
    assert_eq!(desk.column("out/summary.csv", "margin_verdict"), ["not met", "met"]);
    // The car comes up in 8.7 s, stands for some 9 s, and is three quarters of the way down 6 s later.
    let least = numbers(&desk, "results", "least_margin")[0];
    assert!((-118.0..-110.0).contains(&least), "{least}");
}

#[test]
fn a_refuge_must_last_until_the_shelter_time_and_the_soonest_danger_is_told() {
    let settings = r#"<fire file="fire.csv" shift_time="[300, 0]"/><criteria shelter_time="200"/>
        <facilities><refuge id="1" room_id="0" x_min="3" x_max="5"/></facilities>"#;
    let desk = with_table(settings, r#"<group room_id="0" number="1" x_max="2" refuge_id="1"/>"#, &table(150.0));
    let said = desk.sweep(&SEEDS, 0).stderr;
    assert_eq!(desk.column("out/summary.csv", "shelter_verdict"), ["met", "not met"]);
    let report = desk.text("out/report.html");
    let first_page = &report[..report.find("For the time until everybody is out or in a refuge").unwrap()];
    for text in [&said, first_page] {
        assert!(text.contains("after 144 of 144 runs the fire reaches a refuge, soonest with seed"), "{text}");
        let times: Vec<&str> = text.split("untenable from ").skip(1).map(|rest| &rest[..3]).collect();
        assert!(matches!(times[..], ["148" | "149" | "150"]), "{times:?}");
    }
}

#[test]
fn no_shelter_time_is_shown_beyond_the_fires_end() {
    let settings = r#"<fire file="fire.csv" shift_time="[200, 0]"/><criteria shelter_time="200"/>
        <facilities><refuge id="1" room_id="0" x_min="3" x_max="5"/></facilities>"#;
    let table = "time_s,room,extinction_per_m,temperature_c\n0,0,0,20\n100,0,0.2,40\n";
    let desk = with_table(settings, r#"<group room_id="0" number="1" x_max="2" refuge_id="1"/>"#, table);
    let said = desk.sweep(&SEEDS, 0).stderr;
    assert_eq!(desk.column("out/summary.csv", "shelter_verdict"), ["met", "not shown"]);
    assert!(
        said.contains("refuge 1 still holds person 1 after the run, but the air is known only until 100 s"),
        "{said}"
    );
}

#[test]
fn the_limits_are_the_users() {
    let desk = with_table(r#"<fire file="fire.csv"><tenability visibility_m="[10, 5]"/></fire>"#, LATE, &table(23.0));
    desk.sweep(&["--seeds", "2"], 0);
    assert_eq!(numbers(&desk, "margins", "aset"), [30.0, 60.0]);
}

#[test]
fn air_that_is_not_known_shows_no_margin() {
    for (table, why) in [
        ("time_s,room,extinction_per_m,temperature_c\n0,0,0,20\n21,0,0,20\n", "the air is not known on"),
        ("time_s,room,extinction_per_m\n0,0,0\n", "does not give all quantities"),
        ("time_s,room,co_ppm\n0,0,0\n", "there is no ASET map"),
    ] {
        let desk = with_table(r#"<fire file="fire.csv"/>"#, LATE, table);
        desk.sweep(&SEEDS, 0);
        assert_eq!(desk.column("out/summary.csv", "margin_verdict"), ["not shown"], "{why}");
        assert!(desk.text("out/report.html").contains(why), "{why}");
    }
}

#[test]
fn a_fire_that_ends_too_early_shows_no_margin_and_the_terminal_has_its_warnings() {
    let fire = r#"<fire file="fire.csv" shift_time="5"/><criteria margin="30"/>"#;
    for (smoke, verdict) in [(0.0, "not shown"), (0.25, "not met")] {
        let table = format!("time_s,room,extinction_per_m,temperature_c\n0,0,0,20\n30,0,{smoke},20\n");
        let desk = with_table(fire, LATE, &table);
        let said = desk.sweep(&["--seeds", "2"], 0).stderr;
        assert_eq!(desk.column("out/summary.csv", "margin_verdict"), [verdict]);
        assert_eq!(said.contains("not shown: the fire ends too early"), verdict == "not shown", "{said}");
        assert_eq!(said.matches("the fire starts at 5.0 s").count(), 1, "{said}");
    }
}

#[test]
fn a_dose_that_incapacitates_meets_no_criterion() {
    let fire = r#"<fire file="fire.csv" incapacitation="['true', 'false']"/><criteria time="100"/>"#;
    // A dose of 1 takes 15.6 s.
    let table = "time_s,room,extinction_per_m,temperature_c,co_ppm\n0,0,0,20,92300\n";
    let desk = with_table(fire, &format!(r#"{LATE}<group group_id="2" room_id="0" number="3"/>"#), table);
    let said = desk.sweep(&SEEDS, 0).stderr;
    assert!(said.contains("144 of 144 runs gave somebody a dose that incapacitates"));
    assert!(said.contains("72 of 144 runs ended with incapacitated") && !said.contains("max_sim_time"), "{said}");
    for verdict in ["time_verdict", "margin_verdict"] {
        assert_eq!(desk.column("out/summary.csv", verdict), ["not met"; 2]);
    }
    let first = &desk.table("out/results.csv")[0];
    assert_eq!([&first["status"], &first["incapacitated"], &first["evacuation_time"]], ["incapacitated", "1", ""]);
    assert!(first["cause"].contains("at (2.1, 2.1, 0.0) after 15.6 s"), "{first:?}");
    assert_eq!(numbers(&desk, "doses", "incapacitated_mean"), [1.0, 0.0, 0.0, 0.0]);
    let highest = numbers(&desk, "doses", "highest_fed_mean");
    assert!((highest[0] - 1.0).abs() < 0.01 && (highest[2] - 21.7 / 15.6).abs() < 0.05, "{highest:?}");
}

fn write_slices(desk: &Desk, growth: f64) {
    let case = SyntheticCase::default().mesh([[0., 8.], [0., 4.], [0., 2.4]], [16, 8, 3]);
    let smoke = |_, [x, ..]: [f64; 3], time: f64| growth * time * x;
    let case = case.slice(SyntheticSlice::plane(Quantity::Extinction, 1.6));
    case.write(&desk.path("case.smv"), &[0., 5., 30.], &smoke).unwrap();
}

const SLICES: &str = r#"<fire file="case.smv" avoiding="['true', 'false']" shift_time="[0, -2]"/>"#;

#[test]
fn the_results_are_the_same_bytes_however_the_runs_are_split() {
    let desk = Desk::with_study(SLICES, GROUP);
    write_slices(&desk, 0.05);
    desk.sweep(&["--seeds", "6", "--threads", "1"], 0);
    for seeds in ["2", "6"] {
        finish(&mut desk.study("parts", &["--seeds", seeds, "--threads", "3"])).succeeded();
    }
    desk.assert_same_results("out", "parts");

    write_slices(&desk, 0.06);
    assert!(desk.sweep(&["--seeds", "7"], 2).stderr.contains("its slices) changed"));
}

#[test]
fn the_fires_index_is_read_once() {
    let desk = Desk::with_study(SLICES, GROUP);
    write_slices(&desk, 0.05);
    let options = Options { seeds: Some(2), ..Options::default() };
    let study = Study::load(&desk.path("ini.xml"), &desk.path("out"), options).unwrap();
    std::fs::remove_file(desk.path("case.smv")).unwrap();
    let state = State::open(&study, false).unwrap();
    study.run((0..8, 8), 2, "test", |_| ControlFlow::Continue(())).unwrap();
    assert_eq!(state.collect().unwrap().failed, 0);
    assert_eq!(desk.table("out/margins.csv").len(), 4);
}

#[test]
fn generated_files_find_the_fire_and_a_study_without_one_is_refused() {
    let desk = with_table(r#"<fire file="fire.csv"/>"#, GROUP, &table(60.0));
    desk.sweep(&["--generate-only"], 0);
    let said = finish(&mut desk.jpscore(&["out/inifiles/ini.xml"])).succeeded().stdout;
    assert!(said.contains("The fire is known until 600.0 s"), "{said}");

    assert!(Desk::with_study(r#"<fire file="gone.smv"/>"#, GROUP).sweep(&[], 2).stderr.contains("gone.smv"));
    assert!(Desk::with_study(r#"<criteria margin="5"/>"#, GROUP).sweep(&[], 2).stderr.contains("has no fire"));
}
