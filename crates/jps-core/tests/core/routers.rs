//! What tells each router from the others.

use jps_geometry::Sketch;

use crate::scene::{Scene, counts, plan};

fn exit_of_one(plan: &Sketch, router: &str, x: f64, y: f64) -> i64 {
    Scene::new(plan, 3).router(router).person(x, y, "").empty().people().next().unwrap().exit.unwrap()
}

#[test]
fn each_distance_router_takes_its_own_door() {
    // From (2, 2), exit 0 is 28 m away in the same room. Door 1 is 2 m away, with 18 m behind it to exit 3.
    // Door 2 is 4.5 m away, with 3 m behind it to exit 4.
    let plan =
        plan().rectangle([0., 0., 30., 4.]).door([30., 1., 30., 3.]).door([0., 1., 0., 3.]).door([5., 4., 7., 4.]);
    let plan = plan
        .rectangle([-18., 0., 0., 4.])
        .door([-18., 1., -18., 3.])
        .rectangle([4., 4., 8., 7.])
        .door([5., 7., 7., 7.]);
    let exits =
        ["global_shortest", "local_shortest", "ff_global_shortest"].map(|router| exit_of_one(&plan, router, 2., 2.));
    assert_eq!(exits, [0, 3, 4]);
}

#[test]
fn ff_local_shortest_makes_for_the_nearest_stair() {
    let plan = plan().rectangle([0., 0., 20., 2.]).at_height(2.).door([0., 0., 0., 2.]).door([20., 0., 20., 2.]);
    let plan = plan.rectangle([-4., 0., 0., 2.]).rising([-4., 1., 0.], [0., 1., 2.]).door([-4., 0., -4., 2.]);
    let plan = plan.rectangle([-24., 0., -4., 2.]).door([-24., 0., -24., 2.]);
    let plan = plan.rectangle([20., 0., 24., 2.]).rising([24., 1., 0.], [20., 1., 2.]).door([24., 0., 24., 2.]);
    assert_eq!(["ff_local_shortest", "ff_global_shortest"].map(|router| exit_of_one(&plan, router, 5., 1.)), [3, 4]);
}

#[test]
fn the_quickest_routers_also_use_a_far_wide_door_and_beat_the_shortest() {
    let hall = plan().rectangle([0., 0., 20., 12.]).door([0., 5.6, 0., 6.4]).door([14., 12., 17., 12.]);
    let run = |router| Scene::new(&hall, 3).router(router).group(r#"number="150" x_max="7" y_max="10""#).empty();
    let shortest = run("global_shortest");
    assert_eq!(counts(&shortest), [150, 0]);
    for router in ["quickest", "ff_quickest"] {
        let outcome = run(router);
        assert!(counts(&outcome).iter().all(|&count| count >= 15), "{router}: {:?}", counts(&outcome));
        let share = outcome.summary.simulated_time / shortest.summary.simulated_time;
        assert!(share < 0.85, "{router}: {share} {:?}", outcome.summary);
    }
}

#[test]
fn quickest_waits_for_its_patience_and_ff_quickest_does_not() {
    let hall = plan().rectangle([0., 0., 20., 12.]).door([0., 5.6, 0., 6.4]).door([14., 12., 17., 12.]);
    let far_door = |router| {
        let scene = Scene::new(&hall, 3).router(router);
        counts(&scene.group(r#"number="80" x_max="5" y_max="9" patience="1000""#).empty())[1]
    };
    assert_eq!(far_door("quickest"), 0);
    assert!(far_door("ff_quickest") > 10);
}

#[test]
fn nobody_swings_between_two_like_exits() {
    let hall = plan().rectangle([0., 0., 16., 8.]).door([0., 3.5, 0., 4.5]).door([16., 3.5, 16., 4.5]);
    for router in ["global_shortest", "local_shortest", "quickest", "ff_global_shortest", "ff_quickest"] {
        let scene = Scene::new(&hall, 3).router(router);
        assert!(scene.clone().person(8., 4., "").time() < 7.0, "{router}");
        let longest = scene.group(r#"number="160""#).empty().people().map(|person| person.distance).fold(0.0, f64::max);
        assert!(longest < 30.0, "{router}: somebody walks {longest} m");
    }
}

fn cognitive(plan: &Sketch, status: &str, sensor: &str) -> Scene {
    let sensors = if sensor.is_empty() { String::new() } else { format!(r#"<sensor description="{sensor}"/>"#) };
    let content = format!(r#"<sensors>{sensors}</sensors><cognitive_map status="{status}"/>"#);
    Scene::new(plan, 3).router_with("cognitive_map", &content)
}

#[test]
fn an_empty_cognitive_map_explores_a_dead_end_unless_a_corridor_draws_it() {
    let plan = plan()
        .rectangle([0., 0., 10., 4.])
        .door([0., 1., 0., 3.])
        .door([10., 1., 10., 3.])
        .rectangle([-4., 0., 0., 4.]);
    let plan = plan.rectangle([10., 0., 14., 4.]).of_class("floor").door([14., 1., 14., 3.]);
    let passages = |status, sensor| counts(&cognitive(&plan, status, sensor).person(2., 2., "").empty());
    assert_eq!(passages("complete", ""), [0, 1, 1]);
    assert_eq!(passages("empty", ""), [2, 1, 1]);
    assert_eq!(passages("empty", "Room2Corridor"), [0, 1, 1]);
}

#[test]
fn the_jam_sensor_sends_people_to_another_door() {
    let hall = plan().rectangle([0., 0., 20., 8.]).door([0., 3.6, 0., 4.4]).door([20., 3., 20., 5.]);
    let far_door = |sensor| counts(&cognitive(&hall, "complete", sensor).group(r#"number="100" x_max="7""#).empty())[1];
    assert_eq!(far_door(""), 0);
    assert!(far_door("Jam") > 10, "{}", far_door("Jam"));
}

#[test]
fn hlines_are_followed_though_they_touch_a_wall_or_share_a_doors_id() {
    let plan = plan().rectangle([0., 0., 10., 10.]).block([4., 0., 6., 6.]).door([10., 0.5, 10., 1.5]);
    let lines = r#"<routing><Hlines><Hline id="0" room_id="0" subroom_id="0">
        <vertex px="5" py="8.5"/><vertex px="5" py="10"/></Hline></Hlines></routing>"#;
    let highest = |router| {
        let scene = Scene::new(&plan, 3)
            .router_with(router, r#"<parameters><navigation_lines file="lines.xml"/></parameters>"#);
        let frames = scene.file("lines.xml", lines).person(1., 1., "").frames();
        assert!(frames.len() < 200);
        frames.iter().flat_map(|frame| &frame.rows).map(|row| row.y).fold(0.0, f64::max)
    };
    assert!(highest("global_shortest") > 8.5);
    assert!(highest("ff_global_shortest") < 7.0);
}
