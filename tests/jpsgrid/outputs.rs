use jps_geometry::{Building, Point};
use serde_json::json;

use crate::Desk;

const WALK: &str = r#"{"grid_size": {"width": 6, "height": 3}, "cell_size": 0.5, "dt": 0.25,
  "targets": [{"x": 4, "y": 0}], "obstacles": [{"x": 2, "y": 2}], "output_filename": "..\\..\\elsewhere\\walk.csv",
  "pedestrians": [{"ID": 5, "x": 0, "y": 0, "speed": 0.5, "age": 30}],
  "measuring_points": [{"ID": 1, "upper_left": {"x": 1, "y": 0}, "size": {"width": 2, "height": 1}}]}"#;

#[test]
fn the_summary_and_the_tables_are_in_metres_and_seconds() {
    let desk = Desk::with("s.json", WALK);
    let summary = desk.summary("s.json --output-dir out --seed 3");
    let keys =
        ["seed", "steps", "simulated_time", "agents", "evacuated", "remaining", "end", "evacuation_time", "stuck"];
    assert_eq!(json!(keys.map(|key| &summary[key])), json!([3, 8, 2.0, 1, 1, 0, "evacuated", 2.0, []]));
    assert_eq!(summary["measuring_points"][0]["physical"], json!({"density": 1.0, "speed": 1.0, "flow": 1.0}));
    assert!(desk.text("out/walk.csv").ends_with("\n5,30,1,8,2,4,0,2\n"));
    assert!(desk.text("out/walk_points.csv").ends_with("\n1,2,8,0.25,0.5,0.125,1,1,1\n"));
    assert!(desk.text("out/walk_transits.csv").ends_with("\n1,5,1,0,3,0,1,1,1\n"));
    assert!(
        ["map", "flow_density", "speed_age"]
            .iter()
            .all(|plot| desk.text(&format!("out/walk_{plot}.svg")).contains("<svg"))
    );

    let cut = desk.summary("s.json --max-steps 3");
    assert_eq!(json!([cut["end"], cut["remaining"], cut["evacuation_time"]]), json!(["time_limit", 1, null]));
}

#[test]
fn a_trajectory_has_y_upwards_and_finds_its_geometry() {
    let desk = Desk::with("s.json", WALK);
    for name in ["a/t.txt", "t.xml", "t.sqlite"] {
        desk.succeed(&format!("s.json --trajectory {name} --every 2"));
        let table = jps_trajectory::read(&desk.path(name), &Default::default()).unwrap().table;
        assert_eq!((table.header.fps, &table.x[..], table.y[0]), (2.0, &[0.25, 0.75, 1.25, 1.75, 2.25][..], 1.25));
        let building = Building::parse(&table.header.geometry_text().unwrap().unwrap(), name).unwrap();
        let floor = &building.subrooms()[0];
        assert!(floor.contains(Point::new(1.25, 1.25)) && !floor.contains(Point::new(1.25, 0.25)));
    }
}

#[test]
fn one_seed_gives_the_same_bytes_on_any_number_of_threads_and_another_does_not() {
    let desk = Desk::new();
    desk.succeed("demo bottleneck");
    let trajectory = |flags: &str| {
        desk.succeed(&format!("bottleneck.json --trajectory t.csv {flags}"));
        desk.text("t.csv")
    };
    assert!(
        trajectory("--seed 1 --threads 1") == trajectory("--seed 1 --threads 3")
            && trajectory("--seed 1") != trajectory("--seed 2")
    );
    let (table, _) = desk.succeed("bottleneck.json --runs 12 --seed 4 --threads 3 --output-dir out");
    assert_eq!(table, desk.succeed("bottleneck.json --runs 12 --seed 4 --threads 1").0);
    assert_eq!((table.lines().count(), desk.text("out/bottleneck_runs.csv")), (13, table.clone()));
    assert!(table.contains(&format!("\n15,{},50,50,evacuated,", desk.summary("bottleneck.json --seed 15")["steps"])));
}

#[test]
fn a_demo_does_not_replace_a_file_that_was_edited() {
    let desk = Desk::with("chicken.json", "mine");
    assert_eq!((desk.jpsgrid("demo chicken").code, desk.text("chicken.json")), (2, "mine".into()));
}
