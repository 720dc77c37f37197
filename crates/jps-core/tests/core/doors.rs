//! Events, door rules, schedules and waiting areas.

use jps_core::End;
use jps_geometry::Sketch;

use crate::scene::{MODELS, Scene, counts, goal, plan, room};

/// Exit 0 is near the people, and exit 1 far away.
fn two_exits() -> Sketch {
    plan().rectangle([0., 0., 20., 6.]).door([0., 2., 0., 3.5]).door([20., 2., 20., 3.5])
}

#[test]
fn people_in_a_closed_room_wait_and_leave_when_a_door_opens() {
    for model in MODELS {
        for state in ["close", "temp_close"] {
            let scene = Scene::new(&room(), model).doors(&[&format!(r#"trans_id="0" state="{state}""#)]);
            let summary = scene.events(&[(45.0, 0, "open")]).group(r#"number="20""#).empty().summary;
            assert!((45.0..52.0).contains(&summary.doors[0].first.unwrap()), "model {model}, {state}: {summary:?}");
        }
    }
}

#[test]
fn a_run_in_which_the_last_door_stays_closed_ends_early_and_says_why() {
    let summary = Scene::new(&room(), 3).events(&[(5.0, 0, "close")]).group(r#"number="30""#).run().summary;
    assert_eq!(summary.end, End::Stuck);
    assert!(summary.simulated_time < 100.0 && summary.evacuation_time.is_none());
    assert_eq!(summary.stuck.len(), summary.remaining);
    assert!(summary.stuck.iter().all(|stuck| stuck.cause.contains("closed")), "{summary:?}");
}

#[test]
fn max_agents_passes_exactly_so_many_and_the_rest_choose_another_door() {
    for model in MODELS {
        let scene = Scene::new(&two_exits(), model).doors(&[r#"trans_id="0" max_agents="20""#]);
        assert_eq!(counts(&scene.group(r#"number="50" x_max="6""#).empty()), [20, 30], "model {model}");
    }
}

#[test]
fn outflow_passes_one_person_a_second() {
    let wide = plan().rectangle([0., 0., 8., 8.]).door([8., 2.5, 8., 5.5]);
    for model in MODELS {
        let scene = Scene::new(&wide, model).doors(&[r#"trans_id="0" outflow="1""#]).group(r#"number="80""#);
        let door = scene.empty().summary.doors.remove(0);
        let flow = 79.0 / (door.last.unwrap() - door.first.unwrap());
        assert!((flow - 1.0).abs() < 0.05, "model {model}: {flow}");
    }
}

#[test]
fn whoever_is_in_a_door_as_it_closes_ends_up_on_one_side_and_goes_on() {
    let plan =
        plan().rectangle([0., 0., 4., 4.]).door([4., 1., 4., 3.]).rectangle([4., 0., 8., 4.]).door([8., 1., 8., 3.]);
    for model in MODELS {
        let scene = Scene::new(&plan, model).person(2., 2., "");
        let scene = scene.model_has("<model_parameters><stepsize>0.01</stepsize></model_parameters>");
        let passes = scene.empty().summary.doors[0].first.unwrap();
        for early in [-0.02, -0.01, 0.0, 0.01, 0.02] {
            let outcome = scene.clone().events(&[(passes - early, 0, "close"), (10.0, 0, "open")]).empty();
            assert_eq!(counts(&outcome), [1, 1]);
            assert_eq!(outcome.summary.simulated_time > 10.0, early > 0.0, "model {model}, {early}");
        }
    }
}

#[test]
fn people_whose_assigned_exit_closes_take_another() {
    for model in MODELS {
        let scene = Scene::new(&two_exits(), model).goals(&[goal(0, -2., 3.)]).events(&[(1.0, 0, "close")]);
        assert_eq!(counts(&scene.group(r#"number="15" x_min="4" x_max="8" goal_id="0""#).empty()), [0, 15]);
    }
}

#[test]
fn news_of_a_closed_door_spreads_unless_people_keep_it_to_themselves() {
    let corridor = plan().rectangle([0., 0., 60., 3.]).door([0., 0., 0., 3.]).door([60., 0., 60., 3.]);
    let nearest_approach = |tolerance: f64| {
        let scene = Scene::new(&corridor, 3).events(&[(0.5, 0, "close")]);
        let tolerance = format!(r#"risk_tolerance_mean="{tolerance}""#);
        let frames = scene.person(3., 1., &tolerance).person(20., 2., &tolerance).frames();
        frames.iter().flat_map(|frame| &frame.rows).filter(|row| row.id == 2).map(|row| row.x).fold(99.0, f64::min)
    };
    assert!(nearest_approach(0.0) > 7.0, "the second is told half way");
    assert!(nearest_approach(1.0) < 1.1, "the second has to see the door");
}

#[test]
fn a_schedule_opens_its_doors_for_a_while() {
    let schedule = r#"<JPScore><groups><group id="0"><member t_id="0"/></group></groups>
        <times><time group_id="0" closing_time="5"><t t="10"/><t t="30"/><t t="50"/><t t="70"/></time></times></JPScore>"#;
    let scene =
        Scene::new(&room(), 3).with("<schedule_file>schedule.xml</schedule_file>").file("schedule.xml", schedule);
    let outcome = scene.doors(&[r#"trans_id="0" state="temp_close""#]).group(r#"number="20""#).empty();
    assert!(outcome.passages(0).all(|(time, _)| (10.0..=15.0).contains(&(time % 20.0))));
    assert!(outcome.summary.simulated_time > 30.0);
}

#[test]
fn a_waiting_area_holds_people_until_all_are_there_and_sends_them_on() {
    let corners = [(8, 1), (13, 1), (13, 5), (8, 5), (8, 1)].map(|(x, y)| format!(r#"<vertex px="{x}" py="{y}"/>"#));
    let area = format!(
        r#"<waiting_area id="1" room_id="0" subroom_id="0" min_peds="8" waiting_time="40"><polygon>{}</polygon>
        <next_wa id="2" p="1"/></waiting_area>"#,
        corners.concat()
    );
    for model in MODELS {
        let scene =
            Scene::new(&two_exits(), model).router("ff_global_shortest").goals(&[area.clone(), goal(2, 22., 3.)]);
        let outcome = scene.group(r#"number="8" x_max="4" goal_id="1""#).empty();
        assert_eq!(counts(&outcome), [0, 8]);
        assert!((45.0..70.0).contains(&outcome.summary.doors[1].first.unwrap()), "{:?}", outcome.summary);
    }
}
