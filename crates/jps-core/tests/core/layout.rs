//! How a building is drawn must not change what happens in it.

use jps_geometry::{Point, Sketch};

use crate::scene::{MODELS, Scene, counts, goal, plan, room};

fn three_rooms() -> Sketch {
    let plan =
        plan().rectangle([0., 0., 6., 6.]).door([6., 4., 6., 5.2]).rectangle([6., 0., 9., 6.]).door([9., 0.5, 9., 1.7]);
    plan.rectangle([9., 0., 14., 6.]).block([11., 1., 12., 3.]).door([14., 4., 14., 5.2])
}

fn exit_times(scene: &Scene) -> Vec<Option<f64>> {
    scene.empty().people().map(|person| person.exit_time).collect()
}

#[test]
fn turning_or_moving_a_scene_keeps_a_walkers_time() {
    let (sin, cos) = 30f64.to_radians().sin_cos();
    let turned = |p: Point| Point::new(p.x * cos - p.y * sin, p.x * sin + p.y * cos);
    let moved = |p: Point| Point::new(p.x + 500_000.0, p.y + 5_000_000.0);
    for model in MODELS {
        let time = |map: &dyn Fn(Point) -> Point| {
            let start = map(Point::new(1., 1.));
            Scene::new(&three_rooms().mapped(map), model).person(start.x, start.y, "").time()
        };
        let times = [time(&|p| p), time(&turned), time(&moved)];
        assert!(times.iter().all(|time| (time - times[0]).abs() <= 0.1), "model {model}: {times:?}");
    }
}

#[test]
fn rooms_and_subrooms_give_the_same_run_and_an_unused_room_changes_nothing() {
    for model in MODELS {
        let times = |plan: Sketch| exit_times(&Scene::new(&plan, model).group(r#"subroom_id="0" number="25""#));
        let expected = times(three_rooms());
        assert_eq!(times(three_rooms().as_one_room()), expected, "model {model}");
        assert_eq!(times(three_rooms().rectangle([0., 10., 6., 16.]).door([0., 11., 0., 12.])), expected);
    }
}

#[test]
fn people_and_walls_of_another_storey_do_not_act() {
    let upstairs = room().rectangle([2., 0., 12., 6.]).at_height(3.).block([5., 1., 9., 5.]).door([2., 2., 2., 3.]);
    for model in MODELS {
        let scene = |plan: &Sketch| Scene::new(plan, model).goals(&[goal(0, 13., 3.)]).person(1., 3., r#"goal_id="0""#);
        let alone = exit_times(&scene(&room()));
        assert_eq!(exit_times(&scene(&upstairs).group(r#"room_id="1" number="40""#))[..1], alone, "model {model}");
    }
}

#[test]
fn obstacles_may_cross_walls_and_each_other() {
    let plan = room().block([3., -1., 4., 3.]).block([3.5, 2., 5., 4.]).block([6., 4., 9., 7.]);
    for model in MODELS {
        assert_eq!(counts(&Scene::new(&plan, model).group(r#"number="20""#).empty()), [20]);
    }
}

#[test]
fn a_curved_wall_in_pieces_under_three_centimetres_holds() {
    let arc = (0..=500).map(|step| (f64::from(step) / 500.0 * std::f64::consts::PI).sin_cos());
    let ring: Vec<[f64; 2]> = arc.map(|(sin, cos)| [4.0 * cos, 4.0 * sin]).collect();
    for model in MODELS {
        Scene::new(&plan().room(&ring).door([2.8, 0., 3.8, 0.]), model).group(r#"number="40""#).empty();
    }
}

#[test]
fn a_station_of_hundreds_of_metres_needs_no_grid() {
    let pillars = (1..40).map(|i| 20.0 * f64::from(i)).map(|x| [x, 199., x + 1., 201.]);
    let station = pillars.fold(plan().rectangle([0., 0., 800., 400.]), Sketch::block).door([800., 198., 800., 202.]);
    let time = Scene::new(&station, 3).router("ff_global_shortest").person(400., 205., "").time();
    assert!((time - 400.0 / 1.3).abs() < 2.0, "{time}");
}

#[test]
fn placement_is_uniform_keeps_bodies_apart_and_fits_as_many_as_the_lattice() {
    let start = |number: usize| {
        let scene = Scene::new(&plan().rectangle([0., 0., 12., 12.]).door([0., 1., 0., 2.]), 3);
        let scene = scene.model_has(r#"<agent_parameters><bmax mu="0.18"/></agent_parameters>"#);
        scene.with("<max_sim_time>0</max_sim_time>").group(&format!(r#"number="{number}""#)).frames().remove(0).rows
    };
    let closest = |rows: &[jps_trajectory::Row]| {
        let pairs =
            rows.iter().enumerate().flat_map(|(i, a)| rows[..i].iter().map(move |b| (a.x - b.x).hypot(a.y - b.y)));
        pairs.fold(f64::INFINITY, f64::min)
    };
    let rows = start(300);
    let quarter = |left: bool, low: bool| rows.iter().filter(|row| (row.x < 6.0, row.y < 6.0) == (left, low)).count();
    assert!([quarter(true, true), quarter(true, false), quarter(false, true)].iter().all(|n| (60..=90).contains(n)));
    assert!(closest(&rows) >= 0.36);
    assert!(closest(&start(39 * 32)) >= 0.2999);
}
