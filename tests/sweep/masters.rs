//! How master files expand.

use crate::common::{Desk, finish, shared};
use crate::scene::{GROUP, names_in, room};

#[test]
fn generated_files_have_makeinis_names_and_give_the_studys_times() {
    let settings =
        r#"<seed>linspace(1, 4, 3)</seed><trajectories format="plain"><file location="t.txt"/></trajectories>"#;
    let scene = Desk::with_study(settings, r#"<group room_id="0" number="[2, 3]"/><group room_id="0" number="1"/>"#);
    assert!(scene.sweep(&["--generate-only"], 0).stderr.contains("replace this <group>'s number too"));
    let names = names_in(&scene.folder.join("out/inifiles"));
    assert_eq!(names.len(), 6);
    assert_eq!(names[3], "ini_seed_2.5_group-number_3.xml");

    scene.sweep(&[], 0);
    let row = &scene.table("out/results.csv")[4];
    assert_eq!([&row["group-number"], &row["seed"], &row["agents"], &row["status"]], ["3", "2", "6", "evacuated"]);
    assert_eq!(finish(&mut scene.jpscore(&[&format!("out/inifiles/{}", names[3]), "--summary", "s.json"])).code, 0);
    let summary: serde_json::Value = serde_json::from_str(&scene.text("s.json")).unwrap();
    assert!(
        (summary["evacuation_time"].as_f64().unwrap() - row["evacuation_time"].parse::<f64>().unwrap()).abs() < 1e-4
    );
    assert_eq!(names_in(&scene.folder.join("out/trajectories"))[1], "traj_seed_2.5_group-number_3.xml");
}

#[test]
fn a_folder_of_geometries_is_an_axis() {
    let scene = Desk::with_study(r"<geometry>..\plans\</geometry>", GROUP);
    scene.write("plans/short.xml", room(4.0));
    scene.write("plans/long.xml", room(40.0));
    scene.write("plans/notes.txt", "");
    scene.sweep(&["--generate-only"], 0);
    assert_eq!(names_in(&scene.folder.join("out/inifiles")), ["ini_geometry_long.xml", "ini_geometry_short.xml"]);
    scene.sweep(&[], 0);
    assert_eq!(scene.column("out/results.csv", "geometry"), ["long.xml", "short.xml"]);
    let times: Vec<f64> = scene.column("out/summary.csv", "mean").iter().map(|time| time.parse().unwrap()).collect();
    assert!(times[0] > 2.0 * times[1]);
}

#[test]
fn a_variant_reaches_into_the_files_that_the_project_names() {
    let settings = r#"<events_file>events.xml</events_file><variants>
        <variant name="late"><set element="event" id="0" time="30"/><set element="event" id="1" time="30"/></variant>
        <variant name="early"/></variants>
        <traffic_constraints><doors><door trans_id="0" state="temp_close"/><door trans_id="1" state="temp_close"/></doors></traffic_constraints>"#;
    let scene = Desk::with_study(settings, GROUP);
    let event = |id: u32| format!(r#"<event time="1" type="door" id="{id}" state="open"/>"#);
    scene.write("events.xml", format!("<JPScore><events>{}{}</events></JPScore>", event(0), event(1)));
    scene.sweep(&[], 0);
    let times: Vec<f64> = scene.column("out/summary.csv", "mean").iter().map(|time| time.parse().unwrap()).collect();
    assert!(times[0] > 30.0 && times[1] < 20.0, "{times:?}");

    scene.sweep(&["--generate-only"], 0);
    assert_eq!(finish(&mut scene.jpscore(&["out/inifiles/ini_variant_late.xml", "--summary", "s.json"])).code, 0);
    let summary: serde_json::Value = serde_json::from_str(&scene.text("s.json")).unwrap();
    assert!((summary["evacuation_time"].as_f64().unwrap() - times[0]).abs() < 1e-4);
}

#[test]
fn what_cannot_be_read_or_is_too_much_is_refused_with_its_line() {
    let set = |set: &str| format!(r#"<variants><variant name="a">{set}</variant></variants>"#);
    let number = |number: &str| format!(r#"<group room_id="0" number="{number}"/>"#);
    for (settings, groups, line, cause) in [
        (String::new(), number("[1, 2"), 4, "does not end with ]"),
        (String::new(), number("print('x')"), 4, "no function"),
        (String::new(), number("range(10000000000)"), 4, "limit of 10000000"),
        ("<seed>range(100000)</seed>".into(), number("range(1000)"), 4, "the limit is 10000000"),
        ("<seed>[-1, 2]</seed>".into(), GROUP.into(), 2, "0 or more"),
        ("<seed>linspace(1, 2, 5)</seed>".into(), GROUP.into(), 2, "seeds are equal"),
        (set(r#"<set element="group" id="7" number="1"/>"#), GROUP.into(), 2, "no <group> with group_id=\"7\""),
        (set(r#"<set element="group" number="[1, 2]"/>"#), GROUP.into(), 2, "one value"),
    ] {
        let scene = Desk::with_study(&settings, &groups);
        for flags in [&[][..], &["--generate-only"]] {
            let stderr = scene.sweep(flags, 2).stderr;
            assert!(stderr.contains(&format!("ini.xml:{line}:")) && stderr.contains(cause), "{stderr}");
        }
        assert!(!scene.folder.join("out").exists());
    }
    assert!(Desk::with_study("", &number("many")).sweep(&[], 2).stderr.contains("ini.xml:4:"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_masters_of_the_corpus_expand_to_the_right_runs() {
    let corpus = shared("corpus");
    let index = std::fs::read_to_string(corpus.join("index.tsv")).unwrap();
    let masters: Vec<&str> = index.lines().filter_map(|line| Some(line.split_once("\tmaster")?.0)).collect();
    assert!(masters.len() > 30);
    for name in masters {
        let (master, scene) = (corpus.join(name), Desk::with_study("", ""));
        let geometries =
            || names_in(&master.with_file_name("geometries")).iter().filter(|name| name.ends_with(".xml")).count();
        let parts: Vec<&str> = name.split('/').collect();
        let expected = match (parts[1], parts[2]) {
            ("Utest", "test_1" | "test_8") => 2 * 4,
            ("Utest", "test_2" | "test_4" | "test_5" | "test_6" | "test_7" | "test_11") => 2 * 5,
            ("Utest", "test_3") => 40 * 2 * 5,
            ("Utest", "test_7.1" | "test_7.2" | "test_12") => 2,
            ("Utest", "test_9") => 10 * 8,
            ("Utest", "test_10") => 10 * 7,
            ("Utest", "test_13") => 3 * geometries(),
            ("Utest", "test_14") => 1000,
            ("Validation", "1test_1D") => 10 * 12,
            ("Validation", "test_13") => 2 * geometries(),
            ("Validation", "2test_2D") | ("rimea_tests", "test_8") => 9,
            ("rimea_tests", "test_4") => 8,
            ("rimea_tests", "test_13") => 10,
            _ => 1,
        };
        let ran =
            finish(&mut scene.jpscore(&["sweep", master.to_str().unwrap(), "--output-dir", "out", "--generate-only"]));
        assert_eq!(ran.code, 0, "{name}: {}", ran.stderr);
        let files = names_in(&scene.folder.join("out/inifiles"));
        assert_eq!(files.len(), expected, "{name}");
        let checked = finish(&mut scene.jpscore(&["check", &format!("out/inifiles/{}", files[0])]));
        assert!(
            !checked.stderr.contains("error: cannot read") && !checked.stderr.contains("jpscore sweep"),
            "{name}: {}",
            checked.stderr
        );
    }
}
