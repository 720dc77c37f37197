//! Situations in which people get stuck, lost or pushed through walls in tools of this kind.

use jps_core::End;

use crate::scene::{MODELS, Scene, counts, goal, plan, room};

#[test]
fn a_u_shaped_room_and_a_room_with_a_pillar_before_its_door_empty_without_hlines() {
    let u = [[0., 0.], [10., 0.], [10., 10.], [7., 10.], [7., 3.], [3., 3.], [3., 10.], [0., 10.]];
    for model in MODELS {
        Scene::new(&plan().room(&u).door([8., 10., 9., 10.]), model).group(r#"number="30" x_max="3""#).empty();
        Scene::new(&room().block([6., 2., 7., 4.]), model).group(r#"number="30" x_max="5""#).empty();
    }
}

#[test]
fn somebody_on_a_door_line_or_at_a_flat_angle_to_it_passes_and_is_counted_once() {
    let rooms = plan().rectangle([0., 0., 4., 12.]).door([0., 1., 0., 2.]).door([4., 1., 4., 2.]);
    let rooms = rooms.rectangle([4., 0., 8., 12.]).door([8., 1., 8., 2.]);
    for model in MODELS {
        let scene = Scene::new(&rooms, model).goals(&[goal(0, -2., 1.5), goal(1, 10., 1.5)]);
        for (x, y, more, expected) in [
            (4.0, 1.5, r#"room_id="0" goal_id="1""#, [0, 1, 1]),
            (4.0, 1.5, r#"room_id="1" goal_id="0""#, [1, 1, 0]),
            (3.9, 11.0, r#"room_id="0" goal_id="1""#, [0, 1, 1]),
        ] {
            assert_eq!(counts(&scene.clone().person(x, y, more).empty()), expected, "model {model}, {more}");
        }
    }
}

#[test]
fn somebody_beside_a_door_walks_round_its_post() {
    let recess = [[0., 0.], [6., 0.], [6., 2.5], [7., 2.5], [7., 3.5], [6., 3.5], [6., 6.], [0., 6.]];
    for model in MODELS {
        assert!(Scene::new(&plan().room(&recess).door([7., 2.5, 7., 3.5]), model).person(5.9, 2.0, "").time() < 10.0);
        assert!(Scene::new(&room(), model).person(7.95, 2.2, "").time() < 10.0);
    }
}

#[test]
fn of_two_people_in_mirror_image_one_goes_first() {
    for model in MODELS {
        for half in [0.35, 0.4, 0.5, 0.6] {
            let rooms = plan().rectangle([0., -3., 4., 3.]).door([4., -half, 4., half]);
            let rooms = rooms.rectangle([4., -half, 6., half]).door([6., -half, 6., half]);
            let time = Scene::new(&rooms, model).person(2., 2., "").person(2., -2., "").time();
            assert!(time < 20.0, "model {model}, width {}: {time} s", 2.0 * half);
        }
    }
}

#[test]
fn two_people_who_meet_head_on_pass() {
    let corridor = plan().rectangle([0., -0.6, 10., 0.6]).door([0., -0.6, 0., 0.6]).door([10., -0.6, 10., 0.6]);
    let door = plan().rectangle([0., -2., 5., 2.]).door([0., -0.5, 0., 0.5]).door([5., -0.5, 5., 0.5]);
    let door = door.rectangle([5., -2., 10., 2.]).door([10., -0.5, 10., 0.5]);
    for model in MODELS {
        for (plan, second_room) in [(&corridor, 0), (&door, 1)] {
            let scene = Scene::new(plan, model).goals(&[goal(0, -2., 0.), goal(1, 12., 0.)]);
            let scene = scene.person(2., 0., r#"goal_id="1""#);
            let time = scene.person(8., 0., &format!(r#"goal_id="0" room_id="{second_room}""#)).time();
            assert!(time < 25.0, "model {model}: {time} s");
        }
    }
}

#[test]
fn a_jam_presses_nobody_into_an_obstacle_or_through_a_thin_wall() {
    let plan = room().block([6.5, 0., 6.52, 5.]).block([5., 4., 5.5, 4.5]);
    for model in MODELS {
        Scene::new(&plan, model).group(r#"number="120" x_max="5""#).empty();
    }
}

#[test]
fn people_who_are_pushed_through_a_door_are_not_counted_twice() {
    let plan = plan().rectangle([0., 0., 6., 3.]).door([4., 3., 5.8, 3.]).door([6., 1., 6., 1.8]);
    let plan = plan.rectangle([3., 3., 6., 6.]).rectangle([6., 0., 7., 3.]).door([7., 1., 7., 1.7]);
    for model in MODELS {
        assert_eq!(counts(&Scene::new(&plan, model).group(r#"number="90""#).empty()), [0, 90, 90], "model {model}");
    }
}

#[test]
fn a_wide_corridor_empties_into_a_narrow_one() {
    let funnel = [[0., 0.], [8., 0.], [8., 2.], [13., 2.], [13., 3.], [8., 3.], [8., 5.], [0., 5.]];
    for model in MODELS {
        Scene::new(&plan().room(&funnel).door([13., 2., 13., 3.]), model).group(r#"number="80" x_max="8""#).empty();
    }
}

#[test]
fn a_crowd_uses_the_width_of_a_corner() {
    let corner = [[0., 0.], [20., 0.], [20., 14.], [16., 14.], [16., 4.], [0., 4.]];
    for model in MODELS {
        let scene = Scene::new(&plan().room(&corner).door([16., 14., 20., 14.]), model);
        let frames = scene.group(r#"number="100" x_max="12""#).frames();
        // Where each person is as they cross the diagonal.
        let mut distances = std::collections::BTreeMap::new();
        for row in frames.iter().flat_map(|frame| &frame.rows).filter(|row| row.x + row.y >= 20.0) {
            distances.entry(row.id).or_insert((row.x - 16.0).hypot(row.y - 4.0));
        }
        let far = distances.values().filter(|&&distance| distance > 1.5).count();
        assert!(distances.len() == 100 && far >= 30, "model {model}: {far} of {}", distances.len());
    }
}

#[test]
fn a_gap_too_narrow_for_a_body_is_avoided_and_named_if_it_is_the_only_way() {
    for model in MODELS {
        let slit = room().block([4., 0., 4.5, 2.85]);
        let round = Scene::new(&slit.clone().block([4., 3.15, 4.5, 5.]), model).person(1., 3., "").empty();
        assert!(round.people().all(|person| person.distance > 8.0));
        let summary = Scene::new(&slit.block([4., 3.15, 4.5, 6.]), model).person(1., 3., "").run().summary;
        assert_eq!((summary.end, summary.stuck.len()), (End::Stuck, 1));
        assert!(summary.stuck[0].cause.contains("0.4 m") && summary.simulated_time < 60.0, "{summary:?}");
    }
}

#[test]
fn a_subroom_shorter_than_a_step_and_a_door_in_a_corner_are_tracked() {
    let plan = plan().rectangle([0., 0., 4., 4.]).door([4., 0., 4., 1.]);
    let plan = plan.rectangle([4., 0., 4.05, 1.]).door([4.05, 0., 4.05, 1.]);
    let plan = plan.rectangle([4.05, 0., 8., 4.]).door([7., 4., 8., 4.]);
    for model in MODELS {
        let scene =
            Scene::new(&plan, model).model_has("<model_parameters><stepsize>0.05</stepsize></model_parameters>");
        assert_eq!(counts(&scene.group(r#"number="10""#).empty()), [10, 10, 10], "model {model}");
    }
}

#[test]
fn nobody_walks_through_somebody_who_stands_and_the_blocked_are_named() {
    let lane = plan().rectangle([0., 0., 10., 0.6]).door([10., 0., 10., 0.6]);
    for model in MODELS {
        let scene = Scene::new(&lane, model).person(1., 0.3, "");
        let scene = scene.group(r#"number="1" startX="5" startY="0.3" agent_parameter_id="2""#);
        let frames = scene.frames();
        assert!(frames.iter().all(|frame| frame.rows[0].x < 4.8 && frame.rows[1].x == 5.0), "model {model}");
        let summary = scene.run().summary;
        assert_eq!((summary.end, summary.stuck.len(), summary.stuck[0].id), (End::Stuck, 1, 1));
        assert!(summary.stuck[0].cause.contains("stands"), "{summary:?}");
    }
}

#[test]
fn people_walk_stairs_at_their_stair_speeds() {
    let flight = plan().rectangle([0., 0., 2., 2.]).door([0., 0., 0., 2.]).door([2., 0., 2., 2.]);
    let flight = flight.rectangle([2., 0., 22., 2.]).rising([2., 1., 0.], [22., 1., 10.]).door([22., 0., 22., 2.]);
    let flight = flight.rectangle([22., 0., 24., 2.]).at_height(10.).door([24., 0., 24., 2.]);
    let speeds =
        r#"<agent_parameters><v0_upstairs mu="0.5" sigma="0"/><v0_downstairs mu="0.8" sigma="0"/></agent_parameters>"#;
    for model in MODELS {
        let scene = Scene::new(&flight, model).model_has(speeds).goals(&[goal(0, -2., 1.), goal(1, 26., 1.)]);
        for (x, more, speed) in [(1., r#"goal_id="1""#, 0.5), (23., r#"goal_id="0" room_id="2""#, -0.8)] {
            let frames = scene.clone().person(x, 1., more).frames();
            let (from, to) = (frames[80].rows[0], frames[160].rows[0]);
            assert!(((to.x - from.x) / 10.0 - speed).abs() < 0.005, "model {model}: {from:?} {to:?}");
            assert!((to.z - (to.x - 2.0) / 2.0).abs() < 1e-9);
        }
    }
}

#[test]
fn a_periodic_corridor_keeps_its_people_and_its_seam_does_not_show() {
    let corridor = plan().rectangle([0., 0., 12., 2.]).door([12., 0., 12., 2.]);
    for model in MODELS {
        let scene = Scene::new(&corridor, model).with("<max_sim_time>60</max_sim_time>");
        let scene = scene.model_has(r#"<model_parameters><periodic x_min="0" x_max="12"/></model_parameters>"#);
        let scene = scene.group(r#"number="24" agent_parameter_id="1""#);
        let outcome = scene.run();
        assert_eq!((outcome.summary.end, outcome.summary.remaining), (End::TimeLimit, 24));
        assert!(outcome.people().all(|person| person.distance > 12.0), "model {model}");
        let frames = scene.frames();
        let rows = || frames[80..].iter().flat_map(|frame| &frame.rows);
        let share = rows().filter(|row| row.x < 1.0 || row.x > 11.0).count() as f64 / rows().count() as f64;
        assert!((share * 6.0 - 1.0).abs() < 0.2, "model {model}: {share} of all are at the seam");
    }
}

#[test]
fn somebody_goes_round_a_person_who_stands_by_the_wall_and_outlasts_one_who_stands_in_the_door() {
    for model in MODELS {
        let scene = |x, y| Scene::new(&room(), model).person(7.8, 1.0, "").person(x, y, r#"pre_movement_mean="90""#);
        let first_out = |scene: Scene| scene.empty().people().next().unwrap().exit_time.unwrap();
        assert!(first_out(scene(7.74, 2.68)) < 30.0, "model {model}");
        let lane = plan().rectangle([0., 0., 8., 0.6]).door([8., 0., 8., 0.6]);
        let scene = Scene::new(&lane, model).person(1., 0.3, "").person(7.9, 0.3, r#"pre_movement_mean="90""#);
        assert!(first_out(scene) > 90.0, "model {model}");
    }
}
