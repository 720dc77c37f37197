//! Doses add up, and at the threshold people stop for good.

use jps_core::fire::WarningKind as FireWarning;
use jps_core::{Command, End, Simulation, Summary, WarningKind};

use crate::scene::{LATER_MODELS, MODELS, Scene, counts, plan, room};
use crate::tower::{lift, refuge, tower};

/// In this much of it, a dose of 1 takes 3.0 s.
const LETHAL_HCN: f64 = 360.7;
const LATE: &str = r#"pre_movement_mean="1000""#;

fn has(summary: &Summary, kind: WarningKind) -> bool {
    summary.warnings.iter().any(|warning| warning.kind == kind)
}

/// A fire that gives these rooms lethal air between two times, and clean air to the others.
fn lethal(scene: Scene, rooms: usize, deadly: &[usize], [from, to]: [f64; 2]) -> Scene {
    let steps = [(from - 0.01, 0.0), (from, LETHAL_HCN), (to, LETHAL_HCN), (to + 0.01, 0.0), (5000.0, 0.0)];
    let rows = |room: usize| {
        steps.map(|(time, ppm)| format!("{time},{room},{}", if deadly.contains(&room) { ppm } else { 0.0 }))
    };
    let rows: Vec<String> = (0..rooms).flat_map(rows).collect();
    scene.fire("", "hcn_ppm", &rows.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn somebody_who_has_not_set_off_is_incapacitated_at_the_time_of_the_hand_calculation() {
    let scene = Scene::new(&room(), 11).person(2., 3., LATE);
    let outcome = scene.fire("", "co_ppm,co2_percent,o2_percent", &["0,0,5000,2,18"]).run();
    let summary = &outcome.summary;
    assert_eq!((summary.end, summary.evacuation_time), (End::Incapacitated, None));
    assert_eq!((summary.agents, summary.remaining, summary.incapacitated, summary.stuck.len()), (1, 1, 1, 0));
    let first = &summary.incapacitations[0];
    assert_eq!((first.id, first.x, first.y, &*first.cause), (1, 2.0, 3.0, "toxic gases"));
    assert!((first.time - 208.7).abs() < 0.1 && summary.simulated_time == first.time, "{first:?}");
    assert!((outcome.people().next().unwrap().fed.unwrap() - 1.0).abs() < 1e-3);
    assert!(has(summary, WarningKind::Incapacitated));
}

#[test]
fn the_settings_of_doses_change_that_time_as_their_formulas_say() {
    let time = |attributes: &str, columns: &str, row: &str| {
        let summary = Scene::new(&room(), 11).person(2., 3., LATE).fire(attributes, columns, &[row]).run().summary;
        summary.incapacitations.first().map_or(f64::INFINITY, |own| own.time)
    };
    let co = |attributes| time(attributes, "co_ppm", "0,0,10000");
    let heat = |attributes| time(attributes, "temperature_c", "0,0,150");
    for (time, by_hand) in [
        (co(r#"fed_threshold="0.3""#), 0.3 * 155.8),
        (co(r#"activity="heavy""#), 155.8 / 3.0),
        (heat(r#"fed_threshold="0.3""#), 60.0 * 1.996),
        (heat(r#"fed_heat_threshold="0.5" clothing="full""#), 30.0 * 5.716),
    ] {
        assert!((time - by_hand).abs() < 0.15, "{time} s, but {by_hand} s by hand");
    }
    assert_eq!([co(r#"doses="false""#), co(r#"incapacitation="false""#)], [f64::INFINITY; 2]);
}

#[test]
fn with_spread_thresholds_a_dose_of_a_third_stops_about_a_tenth() {
    let hall = plan().rectangle([0., 0., 40., 40.]).door([0., 1., 0., 3.]);
    let scene =
        Scene::new(&hall, 11).group(&format!(r#"number="2000" {LATE}"#)).with("<max_sim_time>0.9</max_sim_time>");
    let summary = scene.fire(r#"threshold_sigma="0.94""#, "hcn_ppm", &[&format!("0,0,{LETHAL_HCN}")]).run().summary;
    assert!((160..=240).contains(&summary.incapacitated), "{}", summary.incapacitated);
}

#[test]
fn a_dose_ends_at_the_exit_and_begins_at_the_source() {
    let scene = Scene::new(&room(), 11).group(r#"group_id="1" number="3""#);
    let scene = scene.source(r#"group_id="1" agents_max="4" frequency="7""#).fire("", "co_ppm", &["0,0,10000"]);
    for person in scene.empty().people() {
        let seconds = person.exit_time.unwrap() - person.entry_time;
        assert!((person.fed.unwrap() * 155.8 / seconds - 1.0).abs() < 0.001, "{person:?}");
    }
}

/// Room 1 is a piece of 1 m in a corridor from room 0 to exit 2, and is lethal for the first seconds.
fn corridor_with_casualty(width: f64, model: u8) -> Scene {
    let plan = plan().rectangle([0., -3., 8., 5.]).door([8., 0., 8., width]);
    let plan = plan.rectangle([8., 0., 9., width]).door([9., 0., 9., width]);
    let plan = plan.rectangle([9., 0., 12., width]).door([12., 0., 12., width]);
    let plan = plan.rectangle([-30., 0., 0., 2.]).door([0., 0., 0., 2.]).door([-30., 0., -30., 2.]);
    let scene = Scene::new(&plan, model).person(8.5, width / 2.0, &format!(r#"room_id="1" {LATE}"#));
    lethal(scene, 4, &[1], [0.0, 4.0]).group(r#"number="20" pre_movement_mean="6""#)
}

#[test]
fn the_incapacitated_stay_as_an_obstacle_that_others_pass() {
    for model in MODELS.into_iter().chain(LATER_MODELS) {
        let scene = corridor_with_casualty(2.4, model);
        let summary = scene.run().summary;
        assert_eq!((summary.end, summary.doors[2].count), (End::Incapacitated, 20), "model {model}");
        for frame in scene.frames() {
            let [body, others @ ..] = &frame.rows[..] else { panic!() };
            assert_eq!((body.id, body.x, body.y), (1, 8.5, 1.2), "model {model}");
            assert!(others.iter().all(|row| (row.x - 8.5).hypot(row.y - 1.2) > 0.15), "model {model}");
        }
    }
}

#[test]
fn people_leave_a_way_that_the_incapacitated_block_or_are_named_if_there_is_no_other() {
    let scene = corridor_with_casualty(0.7, 11);
    let outcome = scene.run();
    assert_eq!((outcome.summary.end, counts(&outcome)[4]), (End::Incapacitated, 20), "{:?}", outcome.summary);

    let summary = scene.doors(&[r#"trans_id="4" state="close""#]).run().summary;
    assert_eq!((summary.end, summary.remaining), (End::Stuck, 21));
    assert!(summary.simulated_time < 150.0);
    assert!(summary.stuck.iter().any(|own| own.cause == "blocked by somebody who is incapacitated"), "{summary:?}");
}

#[test]
fn companions_and_queues_go_on_without_the_incapacitated() {
    let plan = plan().rectangle([0., 0., 10., 6.]).door([10., 0., 10., 6.]).rectangle([10., 0., 30., 6.]);
    let rooms = Scene::new(&plan.door([30., 2., 30., 4.]), 11);
    let party = rooms.clone().person(1., 3., r#"party_id="1""#).person(12., 3., r#"room_id="1" party_id="1""#);
    let service =
        r#"<service id="1" room_id="0" time_mean="20"><point x="7" y="3" queue_x="1" queue_y="3"/></service>"#;
    let errand = r#"<itineraries><itinerary id="1"><queue service_id="1"/></itinerary></itineraries>"#;
    let queue = rooms.facilities(service).with(errand).group(r#"number="3" itinerary_id="1" x_max="6""#);
    let queue = queue.group(r#"room_id="1" number="2" itinerary_id="1" pre_movement_mean="15""#);
    for (scene, from, expected) in [(party, 0.0, (1, 1)), (queue, 8.0, (3, 2))] {
        let summary = lethal(scene, 2, &[0], [from, from + 5.0]).run().summary;
        assert_eq!(
            (summary.end, (summary.incapacitated, summary.evacuated)),
            (End::Incapacitated, expected),
            "{summary:?}"
        );
    }
}

#[test]
fn doses_go_on_in_a_refuge_and_a_warning_looks_beyond_the_run() {
    let scene = tower(2, true).group(r#"room_id="1" number="2" profile="wheelchair""#).facilities(&refuge(1, ""));
    let summary = lethal(scene.clone(), 5, &[1], [200.0, 300.0]).run().summary;
    assert_eq!((summary.end, summary.in_refuge), (End::Sheltered, 2));
    let warning = summary.warnings.iter().find(|own| own.kind == WarningKind::UntenableRefuge).unwrap();
    assert!((195.0..205.0).contains(&warning.time.unwrap()), "{warning:?}");
    assert!(!has(&lethal(scene.clone(), 5, &[0], [200.0, 300.0]).run().summary, WarningKind::UntenableRefuge));

    let summary = lethal(scene.person(2., 3., r#"pre_movement_mean="250""#), 5, &[1], [200.0, 300.0]).run().summary;
    assert_eq!((summary.end, summary.incapacitated, summary.in_refuge), (End::Incapacitated, 2, 0));
}

#[test]
fn a_refuge_that_fills_with_smoke_after_the_run_is_warned_of_though_nobody_is_incapacitated() {
    let scene = tower(2, true).group(r#"room_id="1" number="2" profile="wheelchair""#).facilities(&refuge(1, ""));
    let warning = |attributes: &str, extinction: f64, ppm: f64| {
        let late = [300, 3900].map(|time| format!("{time},1,{extinction},{ppm}"));
        let rows = ["0,1,0,0", "299,1,0,0", &late[0], &late[1]];
        let summary = scene.clone().fire(attributes, "extinction_per_m,co_ppm", &rows).run().summary;
        assert!(summary.end == End::Sheltered && summary.simulated_time < 100.0);
        summary.warnings.into_iter().find(|own| own.kind == WarningKind::UntenableRefuge)
    };
    // An hour in 260 ppm is a dose of 60 · 2.764e-5 · 260^1.036 = 0.53.
    let both = warning("", 3.0, 260.0).unwrap();
    assert!((295.0..=300.0).contains(&both.time.unwrap()), "{both:?}");
    assert!(both.message.contains("holds the people 1 and 2") && both.message.contains("0.53 (toxic)"), "{both:?}");
    assert!(warning("", 0.1, 260.0).is_some_and(|own| own.time.is_none()));
    assert!(warning(r#"doses="false""#, 3.0, 0.0).is_some());
    assert!(warning("", 0.1, 50.0).is_none());
}

#[test]
fn a_fire_that_ends_soon_after_the_run_leaves_a_refuge_unknown() {
    let scene = tower(2, true).group(r#"room_id="1" number="2" profile="wheelchair""#).facilities(&refuge(1, ""));
    let is_warned_of = |end: u32| {
        let fire = scene.clone().fire("", "extinction_per_m,temperature_c", &["0,1,0,20", &format!("{end},1,0.2,20")]);
        let text = format!("after the run, but the air is known only until {end} s");
        fire.run().summary.warnings.iter().any(|own| own.message.ends_with(&text))
    };
    assert!(is_warned_of(120) && is_warned_of(1800) && !is_warned_of(2000));
}

#[test]
fn a_refuge_is_judged_from_when_people_come_into_it_and_by_all_limits() {
    let scene = tower(2, true).group(r#"room_id="1" number="2" profile="wheelchair" pre_movement_mean="30""#);
    let scene = scene.facilities(&refuge(1, "")).person(2., 3., r#"pre_movement_mean="200""#);
    let time = |kind: WarningKind, columns: &str, rows: &[String]| {
        let summary =
            scene.clone().fire("", columns, &rows.iter().map(String::as_str).collect::<Vec<_>>()).run().summary;
        summary.warnings.iter().find(|own| own.kind == kind).and_then(|own| own.time)
    };
    let both = "extinction_per_m,temperature_c";
    let pulse = |from: u32| {
        [(0, 20), (from, 20), (from + 1, 60), (from + 10, 60), (from + 11, 20), (3600, 20)]
            .map(|(time, degrees)| format!("{time},1,0,{degrees}"))
    };
    assert!(time(WarningKind::UntenableRefuge, both, &pulse(100)).is_some_and(|time| (98.0..101.0).contains(&time)));
    assert_eq!(time(WarningKind::UntenableRefuge, both, &pulse(5)), None);

    assert_eq!(time(WarningKind::UnknownRefuge, both, &pulse(5)), None);
    assert_eq!(time(WarningKind::UnknownRefuge, both, &["0,0,0,20".into()]), Some(0.0));
    assert_eq!(time(WarningKind::UnknownRefuge, "extinction_per_m", &["0,1,0".into()]), Some(0.0));
}

#[test]
fn a_lift_takes_in_the_air_of_a_lobby_that_it_passes_and_runs_on() {
    let car = r#"id="1" width="1.6" depth="1.4" capacity="6" speed="1""#;
    let scene = tower(3, false).group(r#"room_id="2" number="14""#).facilities(&lift(car, &[0, 1, 2]));
    let summary = lethal(scene, 3, &[1], [0.0, 50.0]).run().summary;
    assert_eq!((summary.incapacitated, summary.lifts[0].passengers), (6, 14), "{summary:?}");
    // The six lie before the doors, and may shut in some who come after them.
    assert!(summary.evacuated > 0 && summary.evacuated + summary.stuck.len() == 8 && summary.simulated_time < 300.0);
    assert!(summary.incapacitations.iter().all(|own| own.z > 0.0 && own.z < 5.25 && own.y > 6.0), "{summary:?}");
}

#[test]
fn whenever_the_air_turns_lethal_nobody_hangs_among_helpers_beds_and_lifts() {
    for (start, room) in (0..14).map(|case| (5.0 + 13.0 * f64::from(case), case as usize % 2)) {
        let scene = tower(2, true).group(r#"group_id="1" room_id="1" number="2" profile="bed""#);
        let scene =
            scene.group(r#"group_id="2" number="3" assists="1""#).group(r#"room_id="1" number="4" lift_share="1""#);
        let scene = scene.facilities(&lift(r#"id="1" width="1.4" depth="2.4""#, &[0, 1]));
        let summary = lethal(scene, 5, &[room], [start, start + 4.5]).run().summary;
        assert!(summary.end != End::TimeLimit && summary.simulated_time < 600.0, "{start} s: {summary:?}");
        assert_eq!(summary.remaining, summary.incapacitated + summary.stuck.len(), "{start} s: {summary:?}");
    }
}

#[test]
fn whose_helper_is_incapacitated_waits_for_another() {
    let scene = tower(2, true).profiles(&[r#"name="wheelchair" preparation_mean="40""#]);
    let scene = scene.group(r#"group_id="1" room_id="1" number="1" profile="wheelchair""#);
    // The helper starts with five sixths of a dose, and takes in the rest beside the wheelchair.
    let rows = [
        "0,0,360.7",
        "2.4,0,360.7",
        "2.5,0,0",
        "999,0,0",
        "0,1,0",
        "25,1,0",
        "26,1,253",
        "40,1,253",
        "41,1,0",
        "999,1,0",
    ];
    let scene = scene.person(5., 3., r#"group_id="2" assists="1""#).fire("", "hcn_ppm", &rows);
    let summary = scene.run().summary;
    assert_eq!((summary.end, summary.incapacitated, summary.evacuated), (End::Stuck, 1, 0), "{summary:?}");
    assert!(has(&summary, WarningKind::LeftWaiting));

    let second = r#"group_id="3" room_id="1" assists="1" pre_movement_mean="150""#;
    let summary = scene.person(1., 1., second).run().summary;
    assert_eq!((summary.end, summary.evacuated), (End::Incapacitated, 2), "{summary:?}");
    assert!(summary.simulated_time > 190.0);
}

#[test]
fn a_program_sees_doses_and_cannot_move_the_incapacitated() {
    let mut simulation =
        Simulation::new(&lethal(Scene::new(&room(), 11).person(1., 3., ""), 1, &[0], [0.0, 9.0]).project()).unwrap();
    let mut at = |time: f64| {
        while simulation.time() < time {
            simulation.step();
        }
        simulation.person(1).unwrap()
    };
    let [walking, stopped, later] = [1.5, 3.1, 20.0].map(&mut at);
    assert!(!walking.is_incapacitated && (walking.fed.unwrap() - 0.5).abs() < 0.01);
    assert!(stopped.is_incapacitated && stopped.position == later.position && stopped.position.x > 4.0);
    assert!(later.fed > Some(3.0));
    assert!(simulation.apply(Command::Release(1)).unwrap_err().message().contains("incapacitated"));
}

#[test]
fn a_run_says_what_its_fire_does_not_tell() {
    let scene = tower(2, true).person(2., 3., r#"room_id="1""#);
    let summary = scene.fire("", "extinction_per_m,hcl_ppm", &["0,1,0,1000", "5,1,1,1000"]).empty().summary;
    for kind in [FireWarning::NotCovered, FireWarning::MissingGas, FireWarning::AfterLastFrame] {
        assert!(has(&summary, WarningKind::Fire(kind)), "{kind:?}");
    }
    let uncovered = summary.warnings.iter().find(|own| own.kind == WarningKind::Fire(FireWarning::NotCovered));
    assert!(uncovered.unwrap().place.is_some() && has(&summary, WarningKind::Irritants));
}
