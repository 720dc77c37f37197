//! Each fault gets a message with its cause, and costs no other result.

use crate::common::Ran;
use crate::scene::{FILES, METHOD_D, SHAPES, Scene, lattice, trajectory};

#[track_caller]
fn assert_refused(ran: &Ran, words: &[&str]) {
    assert!(
        ran.code == 2 && ran.stderr.contains("help:") && words.iter().all(|word| ran.stderr.contains(word)),
        "{}: {}",
        ran.code,
        ran.stderr
    );
}

#[test]
fn one_bad_file_in_a_folder_costs_no_other_result_and_shows_in_the_exit_code() {
    let scene = Scene::corridor();
    scene.write("bad.txt", &lattice(0.5, 1.0).replacen("\n2\t0\t", "\n2\t0\toops", 1));
    let ran = scene.try_run(&[
        r#"<geometry file="geo.xml"/><trajectories format="txt"><path location="./"/></trajectories>"#,
        SHAPES,
        METHOD_D,
    ]);
    assert_refused(&ran, &["bad.txt:5"]);
    assert!(ran.stdout.contains("Not analysed: 1 of 2") && scene.output("report.html").contains("bad.txt:5"));
    scene.assert_all("rho_v_Voronoi_run.txt_id_1.csv", "density_per_m2", 4.0);
}

#[test]
fn a_unit_or_frame_rate_that_is_missing_contradicted_or_implausible_gives_no_number() {
    let scene = Scene::corridor();
    let with = |attributes: &str| {
        scene.try_run(&[&FILES.replace("<trajectories", &format!("<trajectories {attributes}")), SHAPES, METHOD_D])
    };
    assert_refused(&with(r#"unit="cm""#), &["cm"]);
    assert_refused(&with(r#"framerate="25""#), &["25", "10"]);
    let centimetres = trajectory(3, 60, |id, time| Some([130.0 * time, 50.0 * f64::from(id + 1), 170.0]));
    scene.write("run.txt", &centimetres.lines().skip(3).map(|line| format!("{line}\n")).collect::<String>());
    assert_refused(&with(r#"unit="cm""#), &["frame rate"]);
    assert_refused(&with(r#"framerate="10""#), &["unit"]);
    assert_refused(&with(r#"unit="m" framerate="10""#), &["130 m/s", "cm"]);
    assert!(scene.outputs().is_empty());
}

#[test]
fn a_trajectory_of_another_place_or_with_irregular_frames_is_refused() {
    let scene = Scene::corridor();
    scene.write("run.txt", &trajectory(3, 60, |id, time| Some([time, 50.0 + f64::from(id), 0.0])));
    assert_refused(&scene.try_run(&[FILES, SHAPES, METHOD_D]), &["all 180 rows lie outside"]);
    scene.write(
        "run.txt",
        &trajectory(1, 90, |_, time| {
            [0.0, 2.0, 5.0].contains(&((time * 10.0).round() % 9.0)).then_some([time, 1.0, 0.0])
        }),
    );
    assert_refused(&scene.try_run(&[FILES, SHAPES, METHOD_D]), &["skip frames"]);
}

#[test]
fn faults_of_the_ini_file_are_named_with_their_line() {
    let scene = Scene::corridor();
    for (element, words) in [
        (r#"<method_D enabled="true"><measurement_area id="2"/></method_D>"#, "no <area_B> with the id 2"),
        (r#"<method_A enabled="true"><measurement_area id="2" frame_interval="0"/></method_A>"#, "frame_interval"),
        (r#"<method_C enabled="true"/>"#, "names no area"),
        (
            r#"<velocity><use_x_component>false</use_x_component><use_y_component>FALSE</use_y_component></velocity>"#,
            "both components",
        ),
        (r#"<method_I enabled="true"><cut_by_circle enabled="true" radius="-1"/></method_I>"#, "radius"),
        (r#"<plots formats="jpg"/>"#, "jpg"),
        (r#"<fundamental_diagram enabled="true"/>"#, "needs Method"),
        (
            r#"<measurement_areas><area_B id="7"><vertex x="0" y="0"/><vertex x="1" y="1"/><vertex x="1" y="0"/><vertex x="0" y="1"/></area_B></measurement_areas>"#,
            "crosses itself",
        ),
    ] {
        assert_refused(&scene.try_run(&[element, FILES, SHAPES]), &[words, "ini.xml:2:"]);
    }
}

#[test]
fn a_misspelt_element_gets_a_warning() {
    let ran =
        Scene::corridor().try_run(&[FILES, SHAPES, &METHOD_D.replace("/>", r#"/><cut_by_cirlce enabled="true"/>"#)]);
    assert!(ran.code == 0 && ran.stderr.contains("did you mean cut_by_circle"), "{}", ran.stderr);
}

#[test]
fn absurd_sizes_are_refused_and_leave_earlier_results_whole() {
    let scene = Scene::corridor();
    scene.run(&[FILES, SHAPES, METHOD_D]);
    let earlier = [scene.output("rho_v_Voronoi_run.txt_id_1.dat"), scene.output("report.html")];
    let fine = METHOD_D.replace("/>", r#"/><profiles enabled="true" grid_size_x="0.0001" grid_size_y="0.0001"/>"#);
    assert_refused(&scene.try_run(&[FILES, SHAPES, &fine]), &["tiles", "limit"]);
    scene.write("run.txt", &(lattice(0.5, 1.0) + "9000\t900000000\t1\t1\t0\n"));
    assert_refused(&scene.try_run(&[FILES, SHAPES, METHOD_D]), &["900000000", "limit"]);
    assert_eq!([scene.output("rho_v_Voronoi_run.txt_id_1.dat"), scene.output("report.html")], earlier);
}

#[test]
fn an_output_folder_that_cannot_be_made_is_a_failure() {
    let ran = Scene::corridor().run_with(&[FILES, SHAPES, METHOD_D], &["--output-dir", "geo.xml/results"]);
    assert!(ran.code == 1 && ran.stderr.contains("cannot write"), "{}", ran.stderr);
}

#[test]
fn an_empty_area_or_line_is_an_error_only_where_it_is_used() {
    let scene = Scene::corridor();
    let empty = r#"<measurement_areas><area_B id="7" type="BoundingBox"/><area_L id="8"/></measurement_areas>"#;
    let ran = scene.try_run(&[FILES, SHAPES, empty, METHOD_D]).succeeded();
    assert!(ran.stderr.contains("<area_B> 7 is empty") && ran.stderr.contains("<area_L> 8 is empty"), "{ran:?}");
    scene.assert_all("rho_v_Voronoi_run.txt_id_1.csv", "density_per_m2", 4.0);
    assert_refused(&scene.try_run(&[FILES, empty, &METHOD_D.replace('1', "7")]), &["error: <area_B> 7 is empty"]);
}
