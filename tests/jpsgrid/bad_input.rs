use crate::Desk;

const GOOD: &str = r#"{
  "grid_size": {"width": 9, "height": 5},
  "targets": [{"x": 8, "y": 2}],
  "obstacles": [{"x": 4, "y": 0}],
  "pedestrians": [
    {"ID": 7, "x": 0, "y": 2, "speed": 1.5},
    {"ID": 8, "x": 1, "y": 4, "speed": 1}
  ],
  "distance_computation": "dijkstra"
}"#;

fn assert_refused(text: &str, flags: &str, parts: &[&str]) {
    let desk = Desk::with("s.json", text);
    let output = desk.jpsgrid(&format!("s.json --output-dir out --trajectory t.txt {flags}"));
    let message = &output.stderr;
    assert_eq!(output.code, 2, "{parts:?}: {message}");
    assert!(parts.iter().chain(&["help:"]).all(|part| message.contains(part)), "{parts:?}: {message}");
    assert_eq!((std::fs::read_dir(desk.path("")).unwrap().count(), desk.text("s.json")), (1, text.into()));
}

#[test]
fn a_fault_is_named_with_its_entry_and_line_before_anything_is_written() {
    for (good, bad, parts) in [
        ("\"speed\": 1}", "\"speed\": 1},", &["not valid JSON", "s.json:8"][..]),
        ("\"speed\": 1}", "\"speed\": NaN}", &["not valid JSON", "s.json:7"]),
        ("\"x\": 8", "\"x\": 9", &["targets[0]", "(9, 2) is off the grid", "s.json:3:15", "0 to 8"]),
        ("\"x\": 4", "\"x\": -1", &["obstacles[0]", "(-1, 0) is off the grid", "s.json:4"]),
        ("\"x\": 1,", "\"x\": 1.5,", &["pedestrians[1]", "x is 1.5", "whole number"]),
        ("\"x\": 1, \"y\": 4", "\"x\": 4, \"y\": 0", &["pedestrian 8 stands on the obstacle at (4, 0)", "s.json:7"]),
        ("\"x\": 1, \"y\": 4", "\"x\": 0, \"y\": 2", &["pedestrian 8", "somebody is already"]),
        ("\"ID\": 8", "\"ID\": 7", &["pedestrian 7 is listed twice"]),
        ("1.5}", "-1}", &["pedestrian 7 has the speed -1", "s.json:6"]),
        ("1.5}", "1e999}", &["pedestrians[0]", "finite"]),
        ("\"width\": 9", "\"width\": 0", &["grid_size", "0 × 5", "s.json:2"]),
        ("\"width\": 9", "\"width\": 99999999999", &["grid_size", "limit is 64000000"]),
        ("dijkstra", "astar", &["astar", "fast_marching", "s.json:9"]),
        ("\"x\": 0, \"y\": 2", "\"locationX\": 0, \"locationY\": 2", &["no \"x\"", "locationX"]),
        ("grid_size", "size", &["layout", "shape"]),
        ("[{\"x\": 8, \"y\": 2}]", "{\"x\": 8, \"y\": 2}", &["targets", "a list"]),
    ] {
        assert!(GOOD.contains(good));
        assert_refused(&GOOD.replace(good, bad), "", parts);
    }
    assert_refused(&"[".repeat(100_000), "", &["not valid JSON"]);
}

#[test]
fn bad_switches_are_refused() {
    assert_refused(GOOD, "--dt 0", &["dt is 0"]);
    assert_refused(GOOD, "--update parallel", &["pedestrian 7", "too fast"]);
    assert_refused(GOOD, "--summary ./s.json", &["is an input"]);
}

#[test]
fn files_as_people_save_them_give_the_same_run() {
    let clean = Desk::with("s.json", GOOD).summary("s.json");
    let utf16: Vec<u8> =
        format!("\u{feff}{}", GOOD.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let typed = GOOD.replace("1.5", "\"1,5\"").replace("\"x\": 8", "\"X\": 8.0").replace("dijkstra", " Dijkstra");
    assert_eq!(Desk::with("s.json", utf16).summary("s.json"), clean);
    assert_eq!(Desk::with("s.json", typed).summary("s.json"), clean);
}

#[test]
fn people_with_no_target_or_no_way_are_named_and_the_run_ends() {
    let walled = GOOD.replace("{\"x\": 4, \"y\": 0}", "[0, 1], [1, 2], [0, 3]");
    for (text, flags, warning) in [
        (&walled, "", "since there is no way to a target: pedestrian 7 at (0, 2)"),
        (&walled, "--field euclidean", "since there is no way to a target: pedestrian 7 at (0, 2)"),
        (&GOOD.replace("targets", "target"), "", "since there is no target: pedestrian 7 at (0, 2), 8 at (1, 4)"),
        (&GOOD.replace("targets", "target"), "", "did you mean targets?"),
        (&GOOD.replace("1.5", "0"), "", "since the speed is 0: pedestrian 7"),
        (&GOOD.into(), "--absorbing false", "blocked by people who stay: pedestrian 8"),
    ] {
        let desk = Desk::with("s.json", text);
        let (_, warnings) = desk.succeed(&format!("s.json {flags}"));
        assert!(warnings.contains(warning), "{warnings}");
        assert_eq!(desk.summary(&format!("s.json {flags}"))["end"], "stuck");
    }
}
