//! What is wrong with a project is said with its file, line, cause and remedy.

use jps_core::{Faults, Simulation};

use crate::scene::{Scene, plan, room};

fn good() -> Scene {
    Scene::new(&room(), 3).group(r#"group_id="1" room_id="0" number="5""#)
}

fn faults_of(scene: &Scene, ini: &str) -> Faults {
    scene.project_from(ini).and_then(|project| Simulation::new(&project)).expect_err("it is refused")
}

#[track_caller]
fn assert_says(faults: &Faults, place: &str, cause: &str) {
    let text = faults.to_string();
    assert!(text.contains(place) && text.contains(cause) && text.contains("help"), "{text}");
}

#[test]
fn a_wrong_value_is_named_with_its_line() {
    for (old, new, cause) in [
        (r#"room_id="0""#, r#"room_id="4""#, "room 4"),
        (r#"room_id="0""#, r#"room_id="0" subroom_id="3""#, "subroom 3"),
        (r#"room_id="0""#, r#"goal_id="8""#, "goal 8"),
        (r#"<group router_id="1""#, r#"<group router_id="2""#, "no router 2"),
        (r#"room_id="0""#, r#"agent_parameter_id="9""#, "no parameter set 9"),
        (r#"number="5""#, r#"number="5000""#, "fit"),
        (r#"number="5""#, r#"number="1" startX="20" startY="1""#, "not on the floor"),
        (r#"number="5""#, r#"number="5" x_min="NaN""#, "NaN"),
        (r#"agent_parameter_id="2""#, r#"agent_parameter_id="1""#, "two parameter sets"),
        (r#"<v0 mu="1.3""#, r#"<v0 mu="-1""#, "-1"),
        ("</model>", "<model_parameters><stepsize>-0.01</stepsize></model_parameters></model>", "-0.01"),
        (
            "<routing>",
            r#"<traffic_constraints><doors><door trans_id="5"/></doors></traffic_constraints><routing>"#,
            "transition 5",
        ),
        ("<routing>", "<train_constraints/><routing>", "trains"),
        (r#"preset="default" operational_model_id="3""#, r#"preset="default" operational_model_id="4""#, "gradnav"),
        (r#"preset="default" operational_model_id="3""#, r#"preset="default" operational_model_id="5""#, "krausz"),
        ("global_shortest", "nav_mesh", "nav_mesh"),
        ("geometry.xml", "missing.xml", "missing.xml"),
        ("</routing>", "</routin>", "routin"),
    ] {
        let ini = good().ini();
        let line = ini[..ini.find(old).unwrap()].matches('\n').count() + 1;
        assert_says(&faults_of(&good(), &ini.replacen(old, new, 1)), &format!("ini.xml:{line}"), cause);
    }
}

#[test]
fn a_room_with_no_way_out_is_refused() {
    let scene = Scene::new(&room().rectangle([0., 10., 4., 14.]), 3).group(r#"room_id="1" number="1""#);
    assert_says(&faults_of(&scene, &scene.ini()), "ini.xml:", "no way");
}

#[test]
fn a_gap_in_the_outer_wall_is_named_with_its_coordinates() {
    let geometry = room().to_xml().replacen(r#"px="0" py="0""#, r#"px="0.5" py="0""#, 1);
    let scene = Scene::from_xml(geometry, 3).group(r#"number="1""#);
    assert_says(&faults_of(&scene, &scene.ini()), "geometry.xml:", "(0.5, 0)");
}

#[test]
fn a_subroom_too_long_for_the_kernel_is_refused() {
    let scene = Scene::new(&plan().rectangle([0., 0., 5000., 4.]).door([0., 1., 0., 2.]), 3).group(r#"number="1""#);
    assert_says(&faults_of(&scene, &scene.ini()), "ini.xml:", "4000 m");
}

#[test]
fn an_unknown_name_gets_a_warning_with_the_nearest_known_one() {
    let warnings = |scene: Scene| scene.project().warnings().iter().map(ToString::to_string).collect::<String>();
    assert_eq!(warnings(good()), "");
    assert!(warnings(good().with("<max_simtime>5</max_simtime>")).contains("max_sim_time"));
    assert!(warnings(good().group(r#"nuber="3""#)).contains("number"));
    let geometry = room().to_xml().replace("</geometry>", "<undefined/></geometry>");
    assert!(warnings(Scene::from_xml(geometry, 3).group(r#"number="1""#)).contains("undefined"));
}

#[test]
fn a_frame_rate_that_a_program_sets_is_checked_too() {
    for fps in [0.0, -8.0, f64::NAN, 1e9] {
        let mut project = good().project();
        project.output.fps = fps;
        assert_says(&Simulation::new(&project).unwrap_err(), "frame rate", &fps.to_string());
    }
}
