//! What the presets promise, through the real program.

use jps_geometry::Sketch;
use serde_json::Value;

use crate::common::{Desk, JPSCORE, shared};

/// `agents` is the whole element, and `more` stands beside it.
pub fn project(geometry: &str, agents: &str, more: &str) -> Desk {
    let desk = Desk::new();
    desk.write("geo.xml", geometry);
    let output = r#"<trajectories format="plain" fps="4" precision="3"><file location="run.txt"/></trajectories>"#;
    desk.write("ini.xml", format!("<JuPedSim><geometry>geo.xml</geometry>{output}{agents}{more}</JuPedSim>"));
    desk
}

pub fn agents(attributes: &str, groups: &str) -> String {
    format!("<agents {attributes}><agents_distribution>{groups}</agents_distribution></agents>")
}

pub fn block(model: u8, content: &str) -> String {
    format!(r#"<operational_models><model operational_model_id="{model}">{content}</model></operational_models>"#)
}

pub fn room(exit: f64) -> String {
    Sketch::default().rectangle([0., 0., 9., 9.]).door([9., 4., 9., 4. + exit]).to_xml()
}

/// The summary, and what was printed on both streams.
pub fn run(desk: &Desk, args: &str) -> (Value, String) {
    let (out, errors) = desk.succeed(&format!("{args} --summary summary.json"));
    (serde_json::from_str(&desk.text("summary.json")).unwrap(), out + &errors)
}

fn time(desk: &Desk, args: &str) -> f64 {
    run(desk, args).0["evacuation_time"].as_f64().unwrap()
}

/// People per second through the transition at this place in the summary.
fn flow(summary: &Value, door: usize) -> f64 {
    let figure = |name: &str| summary["doors"][door][name].as_f64().unwrap();
    (figure("count") - 1.0) / (figure("last") - figure("first"))
}

/// The id, frame, x, y and z of each row.
fn rows(text: &str) -> Vec<[f64; 5]> {
    let lines = text.lines().filter(|line| !line.starts_with('#') && !line.is_empty());
    let row = |line: &str| {
        let mut cells = line.split_whitespace().map(|cell| cell.parse().unwrap());
        [(); 5].map(|()| cells.next().unwrap())
    };
    lines.map(row).collect()
}

/// Each person's mean speed along x between two x, at 4 frames a second.
fn speeds_between(text: &str, from: f64, to: f64) -> Vec<f64> {
    let mut rows = rows(text);
    rows.retain(|row| (from..to).contains(&row[2]));
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let speed = |own: &[[f64; 5]]| 4.0 * (own[own.len() - 1][2] - own[0][2]) / (own.len() - 1) as f64;
    rows.chunk_by(|a, b| a[0] == b[0]).map(speed).collect()
}

/// A room, a slope of 8 m from x = 0 on, and a room that is open.
fn slope(class: &'static str, rise: f64) -> String {
    let ends = [[0., 0., 0.], [8., 0., rise]];
    let plan = Sketch::default().rectangle([-6., -3., 0., 3.]).door([0., -0.6, 0., 0.6]);
    let plan = plan.rectangle([0., -0.6, 8., 0.6]).rising(ends[usize::from(rise < 0.)], ends[usize::from(rise > 0.)]);
    let plan = plan.of_class(class).door([8., -0.6, 8., 0.6]).rectangle([8., -3., 10., 3.]).at_height(rise);
    plan.door([10., -3., 10., 3.]).to_xml()
}

const ONE_WALKER: &str = r#"<group number="1" startX="1" startY="4.5"/>"#;
const SLOW: &str = r#"<agent_parameters><v0 mu="0.5" sigma="0"/></agent_parameters>"#;

#[test]
fn a_block_for_model_10_keeps_that_model_and_its_speeds_with_a_notice() {
    let desk = project(&room(1.0), &agents(r#"preset="default""#, ONE_WALKER), &block(10, SLOW));
    let (summary, said) = run(&desk, "ini.xml");
    assert!(said.contains("keeps model 10") && said.contains("Model anticipation"), "{said}");
    assert!((15.9..16.3).contains(&summary["evacuation_time"].as_f64().unwrap()), "{summary}");

    let (summary, said) = run(&desk.replacing(r#"id="10""#, r#"id="11""#), "ini.xml");
    assert!(said.contains("Model give_way") && said.contains("Warnings          : 0"), "{said}");
    assert!((15.9..16.3).contains(&summary["evacuation_time"].as_f64().unwrap()), "{summary}");
}

#[test]
fn a_block_that_a_preset_does_not_use_gets_a_warning() {
    for (preset, model) in [("default", 3), ("design", 10)] {
        let desk = project(&room(1.0), &agents(&format!(r#"preset="{preset}""#), ONE_WALKER), &block(model, SLOW));
        let (summary, said) = run(&desk, "ini.xml");
        assert!(said.contains("this <model> is not used") && said.contains("Model give_way"), "{said}");
        assert_eq!(summary["warnings"][0]["kind"], "input");
    }
}

#[test]
fn design_settings_that_would_come_to_nothing_are_refused() {
    let with = |attributes, design| {
        agents(attributes, ONE_WALKER).replace("<agents_d", &format!("<design {design}/><agents_d"))
    };
    for (agents, cause) in [
        (with(r#"preset="default""#, ""), "no effect without the design preset"),
        (with(r#"preset="design" operational_model_id="3""#, ""), "made for model 11"),
        (
            agents(r#"preset="design""#, ONE_WALKER)
                + r#"<traffic_constraints><doors><door trans_id="0" gate="false" gate_time="3"/></doors></traffic_constraints>"#,
            "but gate is false",
        ),
        (with(r#"preset="design""#, r#"riser="0.18""#), "only one of riser and tread"),
        (with(r#"preset="design""#, r#"riser="180" tread="280""#), "from 0.05 to 1"),
    ] {
        let (code, _, errors) = project(&room(1.0), &agents, "").jpscore("ini.xml");
        assert!(code == 2 && errors.contains(cause), "{errors}");
    }
}

#[test]
fn the_design_preset_keeps_a_door_to_the_flow_that_it_prints() {
    let desk = project(&room(1.1), &agents(r#"preset="design""#, r#"<group number="100"/>"#), "");
    let (summary, said) = run(&desk, "ini.xml");
    assert!(said.contains("1.3 people/(m·s) through doors") && said.contains("100% stand on escalators"), "{said}");
    assert!((0.85..=1.0).contains(&(flow(&summary, 0) / (1.3 * 0.8))), "{summary}");

    let desk = desk.replacing("<agents_d", r#"<design door_flow="1" boundary_layer="0.2"/><agents_d"#);
    let (summary, _) = run(&desk, "ini.xml");
    assert!(summary["assumptions"].to_string().contains("1 people/(m·s) through doors"), "{summary}");
    assert!((0.85..=1.0).contains(&(flow(&summary, 0) / 0.7)), "{summary}");
    assert!(desk.succeed("check ini.xml").0.contains("0.2 m less on each side"));
}

#[test]
fn the_design_preset_takes_a_stairs_flow_from_its_steps() {
    // Steps of 165 by 330 mm pass 1.16 people per metre and second, and those of 191 by 254 mm 0.94.
    let desk = project(&slope("stair", -4.0), &agents(r#"preset="design""#, r#"<group number="80"/>"#), "");
    let by_slope = flow(&run(&desk, "ini.xml").0, 1) / (1.16 * 0.9);
    let desk = desk.replacing("<agents_d", r#"<design riser="0.191" tread="0.254"/><agents_d"#);
    let by_steps = flow(&run(&desk, "ini.xml").0, 1) / (0.94 * 0.9);
    assert!([by_slope, by_steps].iter().all(|share| (0.85..=1.0).contains(share)), "{by_slope}, {by_steps}");
}

#[test]
fn a_gate_takes_its_time_per_person_with_either_preset() {
    for (preset, gate, seconds) in [("design", r#"gate="true""#, 2.4), ("default", r#"gate_time="4""#, 4.0)] {
        let rule = format!(r#"<traffic_constraints><doors><door trans_id="0" {gate}/></doors></traffic_constraints>"#);
        let desk = project(&room(0.55), &agents(&format!(r#"preset="{preset}""#), r#"<group number="60"/>"#), &rule);
        let (summary, said) = run(&desk, "ini.xml");
        assert!((flow(&summary, 0) * seconds - 1.0).abs() < 0.02 && !said.contains("warning"), "{summary}{said}");
    }
}

#[test]
fn stair_speeds_follow_a_persons_own_speed_unless_they_are_given() {
    let walker = agents(r#"preset="default""#, r#"<group number="1" startX="-1" startY="0"/>"#);
    for (own, rise, expected) in [
        (r#"<v0 mu="0.4" sigma="0"/>"#, -4.0, 0.194),
        (r#"<v0 mu="0.4" sigma="0"/>"#, 4.0, 0.149),
        (r#"<v0 mu="3" sigma="0"/>"#, -4.0, 0.776),
        (r#"<v0 mu="1" sigma="0"/><v0_downstairs share="0.3"/>"#, -4.0, 0.3),
        (r#"<v0 mu="0.4" sigma="0"/><v0_downstairs mu="0.6"/>"#, -4.0, 0.6),
    ] {
        let desk =
            project(&slope("stair", rise), &walker, &block(11, &format!("<agent_parameters>{own}</agent_parameters>")));
        desk.succeed("ini.xml");
        let speed = speeds_between(&desk.text("run.txt"), 2.0, 6.0)[0];
        assert!((speed - expected).abs() < 0.003, "{own}: {speed}");
    }
}

#[test]
fn a_share_stands_on_an_escalator_and_the_rest_add_their_stair_speed() {
    let belt = slope("escalator_up", 4.0).replace(r#"class="escalator_up""#, r#"class="escalator_up" speed="0.6""#);
    // They come so far apart that nobody is held up.
    let source =
        r#"<agents_sources><source id="1" group_id="1" agents_max="100" frequency="12"/></agents_sources></agents>"#;
    for (preset, standing) in [("default", 50..=70), ("design", 100..=100)] {
        let agents = agents(&format!(r#"preset="{preset}""#), r#"<group group_id="1"/>"#).replace("</agents>", source);
        let desk = project(&belt, &agents, "<max_sim_time>1300</max_sim_time>");
        desk.succeed("ini.xml");
        let speeds = speeds_between(&desk.text("run.txt"), 2.0, 6.0);
        let (riders, walkers): (Vec<f64>, Vec<f64>) = speeds.iter().partition(|&&speed| (speed - 0.6).abs() < 0.01);
        assert!(standing.contains(&riders.len()), "{speeds:?}");
        assert!(walkers.iter().all(|speed| (0.9..1.21).contains(speed)), "{walkers:?}");
    }
}

#[test]
fn nobody_stands_on_an_escalator_that_does_not_move() {
    for class in ["escalator", "escalator_up", "idle_escalator"] {
        let desk = project(&slope(class, 4.0), &agents(r#"preset="design""#, r#"<group number="5"/>"#), "");
        assert!((16.0..40.0).contains(&time(&desk, "ini.xml")), "{class}");
    }
}

/// The most people who are in a box at once.
fn most_within(text: &str, [left, bottom, right, top]: [f64; 4]) -> usize {
    let mut rows = rows(text);
    rows.retain(|row| (left..right).contains(&row[2]) && (bottom..top).contains(&row[3]));
    rows.chunk_by(|a, b| a[1] == b[1]).map(<[_]>::len).max().unwrap()
}

#[test]
fn a_waiting_area_holds_its_greatest_number_and_the_others_wait_for_a_place() {
    let corners =
        [(5, 3), (8, 3), (8, 6), (5, 6), (5, 3)].map(|(x, y)| format!(r#"<vertex px="{x}" py="{y}"/>"#)).concat();
    let area = format!(
        r#"<routing><goals><waiting_area id="1" room_id="0" subroom_id="0" min_peds="4" max_peds="4" waiting_time="6">
        <polygon>{corners}</polygon><next_wa id="-1" p="1"/></waiting_area></goals></routing>"#
    );
    let desk =
        project(&room(1.0), &agents(r#"preset="default""#, r#"<group number="24" x_max="3" goal_id="1"/>"#), &area);
    // Six loads, each of which waits for 6 s.
    assert!((36.0..110.0).contains(&time(&desk, "ini.xml")));
    assert_eq!(most_within(&desk.text("run.txt"), [5., 3., 8., 6.]), 4);
}

#[test]
fn the_office_takes_as_long_as_sfpes_hand_calculation_with_both_stairs_and_with_one() {
    // docs/presets.md works these out.
    let desk = Desk::with_demo("office");
    for (ini, by_hand) in [("ini.xml", 320.0), ("blocked.xml", 628.0)] {
        let (summary, said) = run(&desk, ini);
        assert!((0.95..=1.25).contains(&(summary["evacuation_time"].as_f64().unwrap() / by_hand)), "{said}");
        assert!(said.contains("Warnings          : 0"), "{said}");
    }
}

/// The summary and the trajectory of a case in `../shared`.
fn case(name: &str) -> (Value, String) {
    let desk = Desk::new();
    let ini = shared(&format!("cases/{name}/ini.xml"));
    let args = format!("{} --output-dir out --trajectory run.txt --fps 4 --summary summary.json", ini.display());
    desk.run(JPSCORE, &args).succeeded();
    (serde_json::from_str(&desk.text("summary.json")).unwrap(), desk.text("run.txt"))
}

#[test]
#[ignore = "needs ../shared"]
fn each_case_of_walking_gives_its_right_result() {
    let overrulings = |summary: &Value| {
        ["deadlock", "detour"].map(|kind| summary["corrections"][kind].as_u64().unwrap()).iter().sum::<u64>()
    };
    let (summary, _) = case("door-flow");
    assert!((0.75..=1.1).contains(&(flow(&summary, 0) / (1.9 * 0.9))), "{summary}");

    let (summary, _) = case("narrow-bottleneck");
    assert!((0.85..=1.25).contains(&flow(&summary, 0)) && overrulings(&summary) <= 1, "{summary}");

    let (summary, _) = case("crossing-gridlock");
    assert!(summary["end"] == "evacuated" && overrulings(&summary) < 30, "{summary}");

    let (_, text) = case("stair-packing");
    let mut on_flight = rows(&text);
    on_flight.retain(|row| (-4.3..-1.5).contains(&row[2]) && row[3] > 7.4 && (5.25..7.0).contains(&row[4]));
    let most = on_flight.chunk_by(|a, b| a[1] == b[1]).map(<[_]>::len).max().unwrap();
    assert!(most as f64 <= 4.0 * 1.2 * 2.8, "{most}");

    let (summary, _) = case("seatway-wedge");
    assert!(summary["end"] == "evacuated" && summary["warnings"].as_array().unwrap().is_empty(), "{summary}");

    let speed = speeds_between(&case("slow-person-stair").1, 11.5, 14.0)[0];
    assert!((speed - 0.3 * 0.485).abs() < 0.005, "{speed}");

    let mut riders = case("escalator-walkers").1;
    riders =
        riders.lines().filter(|line| rows(line).first().is_some_and(|row| row[3] < 4.0)).collect::<Vec<_>>().join("\n");
    let speeds = speeds_between(&riders, 23.0, 28.0);
    let standing = speeds.iter().filter(|&&speed| speed < 0.52).count();
    assert!(2 * standing > speeds.len() && speeds.iter().all(|&speed| speed < 1.11), "{speeds:?}");

    assert_eq!(most_within(&case("max-peds").1, [13., 3., 17., 7.]), 5);
}

#[test]
fn a_gate_saves_up_no_time_while_it_is_idle() {
    let gate = r#"<traffic_constraints><doors><door trans_id="0" gate_time="4"/></doors></traffic_constraints>"#;
    let late = r#"<group number="2" x_min="8" y_min="3" y_max="6" pre_movement_mean="20"/>"#;
    let (summary, _) = run(&project(&room(0.6), &agents(r#"preset="design""#, late), gate), "ini.xml");
    assert!(1.0 / flow(&summary, 0) > 3.2, "{summary}");
}

#[test]
fn what_is_simulated_otherwise_than_it_is_written_gets_a_warning() {
    let design = agents(r#"preset="design""#, ONE_WALKER);
    let on_slope = agents(r#"preset="design""#, r#"<group number="1"/>"#);
    let level_stair = Sketch::default().rectangle([0., 0., 9., 9.]).of_class("stair").door([9., 4., 9., 5.]).to_xml();
    let swapped =
        slope("escalator_down", 4.0).replace("<up ", "<x ").replace("<down ", "<up ").replace("<x ", "<down ");
    let as_element = design.replace("<agents_d", "<design><door_flow>1</door_flow></design><agents_d");
    let corners = [(5, 3), (8, 3), (8, 6), (5, 3)].map(|(x, y)| format!(r#"<vertex px="{x}" py="{y}"/>"#)).concat();
    let area = format!(
        r#"<routing><goals><waiting_area id="1" room_id="0" subroom_id="0" min_peds="9" max_peds="4" waiting_time="6">
        <polygon>{corners}</polygon><next_wa id="-1" p="1"/></waiting_area></goals></routing>"#
    );
    for (geometry, agents, more, cause) in [
        (level_stair, &design, "", "a stair with no slope"),
        (slope("escalator_up", 4.0), &on_slope, "", "no running belt"),
        (swapped, &on_slope, "", "runs the other way"),
        (room(1.0), &as_element, "", "write it as an attribute: <design door_flow="),
        (room(1.0), &design, &area, "waits for 9 people, but takes only 4"),
    ] {
        let (_, errors) = project(&geometry, agents, more).succeed("check ini.xml");
        assert!(errors.contains(cause), "{cause}: {errors}");
    }
}
