//! A run says when it is not to be trusted.

use jps_geometry::Sketch;
use serde_json::Value;

use crate::common::Desk;
use crate::presets::{agents, block, project, room, run};

/// The warning of this kind, which must be both in the summary and on the terminal.
#[track_caller]
fn warning(desk: &Desk, kind: &str) -> Value {
    let (summary, said) = run(desk, "ini.xml");
    let warnings = summary["warnings"].as_array().unwrap();
    let warning = warnings.iter().find(|own| own["kind"] == kind).unwrap_or_else(|| panic!("{summary}"));
    assert_eq!(said.matches(warning["message"].as_str().unwrap()).count(), 1, "{said}");
    assert!(!said.contains("Warnings          : 0"), "{said}");
    warning.clone()
}

#[track_caller]
fn assert_near(warning: &Value, [x, y]: [f64; 2], distance: f64) {
    let place = |axis: usize| warning["place"][axis].as_f64().unwrap();
    assert!((place(0) - x).hypot(place(1) - y) < distance && warning["time"].as_f64().unwrap() > 0.0, "{warning}");
}

const CROWD: &str = r#"<group number="150"/>"#;

#[test]
fn a_sound_run_has_no_warnings() {
    for preset in ["default", "design"] {
        let (summary, _) = run(&project(&room(0.8), &agents(&format!(r#"preset="{preset}""#), CROWD), ""), "ini.xml");
        assert_eq!(summary["warnings"], Value::Array(Vec::new()));
    }
}

#[test]
fn the_presets_of_the_older_models_are_named_as_too_quick() {
    for model in [1, 2, 3, 10] {
        let attributes = format!(r#"preset="default" operational_model_id="{model}""#);
        let desk = project(&room(1.0), &agents(&attributes, r#"<group number="3"/>"#), "");
        assert!(warning(&desk, "short_times")["message"].as_str().unwrap().contains(&format!("model {model} ")));
        assert!(desk.succeed("check ini.xml").1.contains("too short"));
    }
}

#[test]
fn a_step_that_is_too_long_is_named_and_so_are_the_bodies_that_overlap() {
    let step = "<model_parameters><stepsize>0.3</stepsize></model_parameters>";
    let desk = project(&room(0.8), &agents(r#"preset="default""#, CROWD), &block(11, step));
    assert!(warning(&desk, "step_size")["help"].as_str().unwrap().contains("at most 0.1"));

    let desk = project(&room(0.8), &agents(r#"preset="default""#, CROWD), &block(10, step));
    assert_near(&warning(&desk, "overlap"), [9.0, 4.4], 3.0);
}

#[test]
fn a_crowd_that_stands_packed_is_named_with_its_place_and_time() {
    let close = r#"<model_parameters><force_ped standing_gap="0" crowding_gap="0"/></model_parameters>"#;
    let gate = r#"<traffic_constraints><doors><door trans_id="0" gate_time="10"/></doors></traffic_constraints>"#;
    let hall = Sketch::default().rectangle([0., 0., 20., 9.]).door([20., 4., 20., 5.]).to_xml();
    let people = agents(r#"preset="default""#, r#"<group number="200" x_min="15"/>"#);
    let desk = project(&hall, &people, &format!("<max_sim_time>60</max_sim_time>{gate}{}", block(11, close)));
    assert_near(&warning(&desk, "crush"), [20.0, 4.5], 5.0);
}

#[test]
fn people_who_need_the_right_of_way_again_and_again_are_named() {
    // Model 10 clogs at an entrance of 0.5 m.
    let plan = Sketch::default().rectangle([0., 0., 9., 6.]).block([6., 0., 7., 2.75]).block([6., 3.25, 7., 6.]);
    let people = agents(r#"preset="default" operational_model_id="10""#, r#"<group number="75" x_max="5.8"/>"#);
    let desk = project(&plan.door([9., 0., 9., 6.]).to_xml(), &people, "");
    assert_near(&warning(&desk, "corrections"), [6.0, 3.0], 1.0);
}

#[test]
fn many_steps_into_walls_are_named() {
    let no_walls = r#"<model_parameters><force_wall a="0"/></model_parameters>"#;
    let people = agents(r#"preset="default" operational_model_id="3""#, CROWD);
    let desk = project(&room(0.8), &people, &block(3, no_walls));
    let (summary, _) = run(&desk, "ini.xml");
    assert!(summary["warnings"].to_string().contains("of all steps ran into a wall"), "{summary}");
}

#[test]
fn a_run_that_is_cut_off_says_so_in_its_warnings() {
    let desk = project(&room(0.8), &agents(r#"preset="design""#, CROWD), "<max_sim_time>5</max_sim_time>");
    assert_eq!(run(&desk, "ini.xml").0["warnings"][0]["kind"], "unfinished");
}
