//! Who is counted: on a ring, in counterflow, and in files that leave frames out.

use std::f64::consts::TAU;

use crate::scene::{FILES, METHOD_D, SHAPES, Scene, lattice, moved, trajectory};

const NO_GEOMETRY: &str = r#"<trajectories><file name="run.txt"/></trajectories>"#;
const COUNTS: &str = r#"<method_A enabled="true"><measurement_area id="2"/></method_A>
    <method_B enabled="true"><measurement_area id="1"/></method_B>"#;

#[test]
fn laps_are_counted_if_asked_for_and_else_named_as_left_out() {
    let scene = Scene::corridor();
    // Three people walk five laps of 20 s, on a ring that passes through the area along x.
    let on_ring = |id: u32, time: f64| {
        let angle = TAU * (time / 20.0 + 0.21 + 0.25 * f64::from(id));
        Some([5.0 + 3.0 * angle.sin(), 4.0 - 3.0 * angle.cos(), 0.0])
    };
    scene.write("run.txt", &trajectory(3, 1001, on_ring));
    let holl = r#"<method_E enabled="true"><measurement_area id="1" line_id="2"/></method_E>
        <method_F enabled="true"><measurement_area id="1" line_id="2"/></method_F>"#;
    let once = scene.try_run(&[NO_GEOMETRY, SHAPES, COUNTS, holl]).succeeded();
    assert!(once.stdout.contains("3 pass") && once.stdout.contains("3 cross"), "{}", once.stdout);
    for words in ["A leaves out 12 passages", "B leaves out 12 crossings", "E leaves out 12", "F leaves out 12"] {
        assert!(once.stderr.contains(words), "{}", once.stderr);
    }

    let methods = [COUNTS, holl].concat().replace("enabled", "count_laps=\"true\" enabled");
    let each = scene.run(&[NO_GEOMETRY, SHAPES, &methods]);
    assert!(each.stdout.contains("15 pass") && each.stdout.matches("15 cross").count() == 2, "{}", each.stdout);
    scene.assert_all("flow_run.txt_id_1_line_2.csv", "flow_per_s", 0.15);
}

#[test]
fn swaying_over_a_line_or_an_edge_is_no_lap() {
    let scene = Scene::corridor();
    scene
        .write("run.txt", &trajectory(1, 600, |_, time| Some([2.0 + 0.1 * time + 0.3 * (3.0 * time).sin(), 1.0, 0.0])));
    let ran = scene.run(&[FILES, SHAPES, &COUNTS.replace("enabled", "count_laps=\"true\" enabled")]);
    assert!(ran.stdout.contains(" 1 pass") && ran.stdout.contains(" 1 cross"), "{}", ran.stdout);
}

#[test]
fn a_step_back_into_the_area_is_no_crossing() {
    let scene = Scene::corridor();
    // Past the end of the area at 1 m/s, and then back over its edge for two frames.
    let pushed_back = |start: f64| {
        trajectory(1, 80, move |_, time| {
            let x = start + time;
            Some([if (6.1..6.3).contains(&x) { 5.98 } else { x }, 1.0, 0.0])
        })
    };
    let methods = [COUNTS, r#"<method_F enabled="true"><measurement_area id="1" line_id="2"/></method_F>"#].concat();
    scene.write("run.txt", &pushed_back(1.05));
    scene.run(&[FILES, SHAPES, &methods]);
    scene.assert_all("FDTinTout_run.txt_id_1.csv", "speed_m_s", 1.0);
    scene.assert_all("v_run.txt_id_1.csv", "speed_m_s", 1.0);

    scene.write("run.txt", &pushed_back(4.55));
    let started_inside = scene.try_run(&[FILES, SHAPES, &methods]).succeeded();
    assert_eq!(started_inside.stderr.matches("1 of 1 cover less than half").count(), 2, "{}", started_inside.stderr);
}

#[test]
fn counterflow_has_figures_for_each_direction_and_a_signed_mean_gets_a_warning() {
    let scene = Scene::corridor();
    // One of the four lanes walks the other way.
    scene.write("run.txt", &moved(&lattice(0.5, 1.0), |[x, y, z]| [if y < 0.5 { 10.0 - x } else { x }, y, z]));
    let methods = [METHOD_D, COUNTS].concat();
    let ran = scene.run(&[FILES, SHAPES, &methods]);
    let at_line = "180 towards 0° at 1.00 m/s, 6.068 per second; 60 towards 180° at 1.00 m/s, 2.000 per second";
    assert!(ran.stdout.contains(at_line), "{}", ran.stdout);
    assert_eq!(scene.column("Passages_run.txt_id_2.csv", "direction").iter().sum::<f64>(), 120.0);

    let signed = scene.try_run(&[FILES, SHAPES, &methods, r#"<velocity set_movement_direction="180"/>"#]).succeeded();
    assert!(signed.stderr.contains("area 1 of run.txt has counterflow"), "{}", signed.stderr);
    assert!(signed.stderr.contains("line 2 of run.txt has counterflow"), "{}", signed.stderr);
    let in_the_middle = |column: &str| scene.column("directions_run.txt_id_1.csv", column)[150];
    assert_eq!(["density_plus", "density_minus", "speed_plus", "speed_minus"].map(in_the_middle), [1.0, 3.0, 1.0, 1.0]);
}

#[test]
fn a_file_with_every_third_frame_gives_the_figures_of_the_whole_one() {
    let scene = Scene::corridor();
    let results = || {
        let ran = scene.run(&[FILES, SHAPES, METHOD_D, COUNTS]);
        let tables = ["rho_v_Voronoi_run.txt_id_1.dat", "Flow_NT_run.txt_id_2.dat", "FDTinTout_run.txt_id_1.dat"];
        (tables.map(|name| scene.output(name)), ran.stdout)
    };
    let (whole, _) = results();
    let is_kept =
        |line: &&str| line.starts_with('#') || line.split('\t').nth(1).unwrap().parse::<u32>().unwrap() % 3 == 0;
    scene.write(
        "run.txt",
        &lattice(0.5, 1.0).lines().filter(is_kept).map(|line| format!("{line}\n")).collect::<String>(),
    );
    let (thinned, said) = results();
    assert!(thinned == whole && said.contains("1 in 3"), "{said}");
}

#[test]
fn a_jump_in_such_a_file_is_not_walked() {
    let scene = Scene::corridor();
    let periodic = |_, time: f64| ((time * 10.0).round() % 4.0 == 0.0).then_some([(time + 0.05) % 10.0, 1.0, 0.0]);
    scene.write("run.txt", &trajectory(1, 300, periodic));
    scene.run(&[FILES, SHAPES, COUNTS]);
    assert_eq!(scene.column("Passages_run.txt_id_2.csv", "frame"), [50.0, 150.0, 250.0]);
}

/// Ten people, 2 s apart, walk at 1 m/s until they leave at `exit`. The file holds one frame in `stride`.
fn leaving_at(exit: f64, stride: f64) -> String {
    trajectory(10, 300, |id, time| {
        let x = 0.45 + time - 2.0 * f64::from(id);
        ((0.0..exit).contains(&x) && (time * 10.0).round() % stride == 0.0).then_some([x, 1.0, 0.0])
    })
}

#[test]
fn a_line_or_an_area_at_an_exit_says_how_many_it_misses() {
    let scene = Scene::corridor();
    let holl = r#"<method_E enabled="true"><measurement_area id="1" line_id="2"/></method_E>
        <method_F enabled="true"><measurement_area id="1" line_id="2"/></method_F>"#;
    for (exit, stride) in [(5.0, 1.0), (5.3, 10.0)] {
        scene.write("run.txt", &leaving_at(exit, stride));
        let said = scene.try_run(&[FILES, SHAPES, COUNTS, holl]).succeeded().stderr;
        for (letters, count, place) in [("AEF", "at least 10", "just before line 2"), ("BF", "10", "inside area 1")] {
            for letter in letters.chars() {
                let words = format!("Method {letter} misses {count} of the tracks in run.txt, which end {place}");
                assert!(said.contains(&words), "{words}: {said}");
            }
        }
    }

    scene.write("run.txt", &leaving_at(6.1, 1.0));
    let ran = scene.run(&[FILES, SHAPES, COUNTS, holl]);
    assert!(ran.stdout.contains("10 pass, 0.500 per second") && ran.stdout.contains("10 cross"), "{}", ran.stdout);
}
