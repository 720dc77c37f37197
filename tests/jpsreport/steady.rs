//! Which frames are steady, and what is made of them.

use crate::common::{Desk, JPSREPORT, shared};
use crate::scene::{FILES, SHAPES, Scene, jpsreport, trajectory};

const METHOD_C: &str = r#"<method_C enabled="true"><measurement_area id="1"/></method_C>"#;

fn intervals(json: &str) -> Vec<[i64; 2]> {
    serde_json::from_value(serde_json::from_str::<serde_json::Value>(json).unwrap()["steady"].clone()).unwrap()
}

/// The steady frames of a series whose density runs straight between these frames and values, with waves on it.
fn steady_frames(course: &[(f64, f64)]) -> Vec<[i64; 2]> {
    let mut series = String::new();
    for pair in course.windows(2) {
        let [(first, from), (end, to)] = [pair[0], pair[1]];
        for frame in (first as u32..end as u32).map(f64::from) {
            let level = from + (to - from) * (frame - first) / (end - first);
            let density = level * (1.0 + 0.12 * (frame / 17.0).sin() + 0.05 * (frame / 5.0).sin());
            series += &format!("{frame} {density} {}\n", 0.9 + 0.03 * (frame / 7.0).sin());
        }
    }
    intervals(&Desk::with("series", series).run(JPSREPORT, "steady-state series --json").succeeded().stdout)
}

#[test]
fn neither_filling_nor_emptying_is_steady() {
    let sudden_end = [(0.0, 0.05), (80.0, 0.1), (200.0, 2.0), (1000.0, 2.0), (1040.0, 0.1), (1150.0, 0.04)];
    let pause_at_the_end = [(0.0, 1.0), (200.0, 6.0), (1000.0, 6.0), (1040.0, 2.5), (1280.0, 2.5), (1300.0, 0.5)];
    for course in [sudden_end, pause_at_the_end] {
        let found = steady_frames(&course);
        assert!(matches!(found[..], [[140..=220, 970..=1020]]), "{found:?}");
    }
}

#[test]
fn a_short_return_to_the_steady_level_is_no_state() {
    let course = [
        (0.0, 0.1),
        (100.0, 2.0),
        (1000.0, 2.0),
        (1020.0, 3.5),
        (1040.0, 3.5),
        (1060.0, 2.0),
        (1120.0, 2.0),
        (1140.0, 0.1),
    ];
    let found = steady_frames(&course);
    assert!(found.iter().all(|[from, to]| to - from >= 99) && matches!(found[0], [..=130, 950..=1130]), "{found:?}");
}

#[test]
fn a_hump_before_a_plateau_is_not_the_steady_state() {
    // Every 20th frame on a flight of stairs, while the people of two storeys merge and after that.
    let course = [
        0.01, 0.2, 0.64, 1.32, 1.93, 2.16, 2.18, 1.95, 2.32, 2.64, 2.7, 2.65, 2.33, 2.08, 1.99, 1.95, 1.88, 1.86, 1.88,
        1.89, 1.76, 1.87, 1.84, 1.74, 1.67, 1.21, 0.83, 0.25, 0.0,
    ];
    let row = |frame: usize| {
        let [from, to] = [course[frame / 20], course[frame / 20 + 1]];
        format!("{frame} {} 0.45\n", from + (to - from) * (frame % 20) as f64 / 20.0)
    };
    let series: String = (0..560).map(row).collect();
    let found =
        intervals(&Desk::with("series", series).run(JPSREPORT, "steady-state series --json").succeeded().stdout);
    assert!(matches!(found[..], [[260..=330, 420..=490]]), "{found:?}");
}

#[test]
#[ignore = "needs ../shared"]
fn measured_runs_are_not_steady_while_they_empty() {
    let found =
        |name| intervals(&jpsreport(&shared("cases/steady-emptying"), &["steady-state", name, "--json"]).stdout);
    let corridor = found("uo-145-D.csv");
    let [[from, to]] = corridor[..] else { panic!("{corridor:?}") };
    let shared_with_hand = (to.min(1097) - from.max(300)) as f64 / (to.max(1097) - from.min(300)) as f64;
    assert!(to < 1185 && shared_with_hand > 0.7, "{corridor:?}");
    assert!(matches!(found("bottleneck-C.csv")[..], [[..=120, 1250..=1345]]));
}

#[test]
fn empty_frames_count_in_the_mean_density_and_not_in_the_mean_speed() {
    let scene = Scene::corridor();
    // One person after another is in the 4 m² for 2 s of every 8.
    let walker = |id: u32, time: f64| {
        let x = 0.05 + time - 8.0 * f64::from(id);
        (0.0..10.0).contains(&x).then_some([x, 1.0, 0.0])
    };
    scene.write("run.txt", &trajectory(5, 420, walker));
    let ran = scene.run(&[FILES, SHAPES, METHOD_C, r#"<steadyState start="0" end="399"/>"#]);
    assert!(ran.stdout.contains("0.06 ± 0.11 /m² and 1.00 ± 0.00 m/s"), "{}", ran.stdout);
    for (column, expected) in [("frames", 400.0), ("density", 0.0625), ("speed_m_s", 1.0), ("flow", 0.0625)] {
        scene.assert_all("runs_id_1.csv", column, expected);
    }
    scene.assert_all("steady_Classic_run.txt_id_1.csv", "density_per_m2", 0.0625);
    scene.assert_all("classes_id_1.csv", "speed_m_s", 1.0);
}

#[test]
fn the_plot_shades_just_the_frames_that_the_diagram_uses() {
    let scene = Scene::corridor();
    // Four people pace in the area for 100 s, and three of them for 60 s more.
    let pacing = |id: u32, time: f64| {
        let angle = time + f64::from(id);
        (id > 0 || time < 100.0).then_some([5.0 + 0.5 * angle.cos(), 1.0 + 0.5 * angle.sin(), 0.0])
    };
    scene.write("run.txt", &trajectory(4, 1601, pacing));
    let plots = r#"<plots formats="svg"><plot kind="density" x_min="0" x_max="160"/></plots>"#;
    scene.run_with(&[FILES, SHAPES, METHOD_C, plots], &[]).succeeded();
    assert_eq!(scene.column("steady_Classic_run.txt_id_1.csv", "density_per_m2"), [1.0, 0.75]);

    let svg = scene.output("density_Classic_run.txt_id_1.svg");
    let data = svg.split("<svg").nth(2).unwrap().split("</svg>").next().unwrap();
    let number = |text: &str, after: &str| -> f64 {
        text.split_once(after).unwrap().1.split([' ', '"']).next().unwrap().parse().unwrap()
    };
    let [_, band] = data.split("fill-opacity").collect::<Vec<_>>()[..] else { panic!("{data}") };
    let frame = |x: f64| 1600.0 * (x - number(data, "x=\"")) / number(data, "width=\"");
    assert!((frame(number(band, "M")) - scene.column("runs_id_1.csv", "start_frame")[0]).abs() < 0.5);
    assert!((frame(number(band, "L")) - scene.column("runs_id_1.csv", "end_frame")[0]).abs() < 0.5);
}
