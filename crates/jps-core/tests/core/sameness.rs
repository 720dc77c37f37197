//! Threads, vector width and output options change no result, and the kernel computes what the definition says.

use jps_core::{Kernel, Project, Simulation};
use jps_trajectory::{Frame, Row};

use crate::random_buildings::building;
use crate::scene::{LATER_MODELS, MODELS, Scene, goal, plan};
use crate::tower::{lift, refuge};

fn frames(project: &Project, kernel: Kernel, threads: usize) -> Vec<Frame> {
    let (pool, mut frames) = (rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap(), Vec::new());
    pool.install(|| Simulation::new(project).unwrap().with_kernel(kernel).run(&mut frames).map(drop).unwrap());
    frames
}

/// Enough people for several threads, with everything that can happen to them.
fn busy(model: u8) -> Project {
    let plan = plan()
        .rectangle([0., 0., 30., 20.])
        .block([12., 8., 14., 12.])
        .door([0., 8., 0., 10.])
        .door([30., 8., 30., 10.]);
    let scene = Scene::new(&plan.rectangle([30., 4., 36., 14.]).door([36., 8., 36., 9.]), model).router("quickest");
    let scene = scene.events(&[(3.0, 0, "close"), (9.0, 0, "open")]).doors(&[r#"trans_id="2" outflow="0.8""#]);
    let scene = scene.group(r#"group_id="1" number="1200" patience="1" pre_movement_max="2""#);
    scene.source(r#"group_id="1" agents_max="30" N_create="3""#).with("<max_sim_time>12</max_sim_time>").project()
}

#[test]
fn any_number_of_threads_and_any_vector_width_give_the_same_bits() {
    for project in MODELS.into_iter().chain(LATER_MODELS).map(busy) {
        let expected = frames(&project, Kernel::Vector, 1);
        for (kernel, threads) in [(Kernel::Vector, 2), (Kernel::MediumVector, 5), (Kernel::BaselineVector, 1)] {
            assert!(frames(&project, kernel, threads) == expected, "{}, {kernel:?}, {threads}", project.model_name());
        }
    }
}

#[test]
fn lifts_helpers_companions_and_queues_give_the_same_bits_too() {
    let plan = crate::tower::plan_of(3, true).rectangle([-40., -20., 0., 20.]).door([-40., -2., -40., 2.]);
    let service = r#"<service id="1" room_id="9" time_min="1" time_max="3"><point x="-30" y="0"/></service>"#;
    let scene = Scene::new(&plan, 11)
        .facilities(&(lift(r#"id="1" width="1.1" depth="1.4""#, &[0, 2]) + &refuge(1, "") + service));
    let scene = scene.with(r#"<itineraries><itinerary id="1"><queue service_id="1"/></itinerary></itineraries>"#);
    let scene =
        scene.group_with(r#"room_id="9" number="700" follows_others="0.2""#, r#"<companions size="3" share="0.5"/>"#);
    let scene =
        scene.group(r#"room_id="9" number="10" itinerary_id="1""#).group(r#"room_id="2" number="20" lift_share="0.5""#);
    let scene = scene
        .group(r#"room_id="1" number="1" profile="wheelchair""#)
        .profiles(&[r#"name="wheelchair" preparation_mean="5""#]);
    let scene = scene
        .group(r#"group_id="1" room_id="2" number="1" profile="wheelchair""#)
        .group(r#"room_id="2" number="1" assists="1""#);
    let project = scene.with("<max_sim_time>60</max_sim_time>").project();
    let expected = frames(&project, Kernel::Vector, 1);
    assert!(expected.iter().flat_map(|frame| &frame.rows).any(|row| row.y > 6.0 && row.z > 1.0), "somebody rides");
    for (kernel, threads) in [(Kernel::Vector, 3), (Kernel::BaselineVector, 1)] {
        assert!(frames(&project, kernel, threads) == expected, "{kernel:?}, {threads}");
    }
}

#[test]
fn a_crowd_whose_frames_and_lanes_all_threads_share_gives_the_same_bits() {
    let plan = plan().rectangle([0., 0., 80., 40.]).door([80., 5., 80., 35.]).door([0., 19., 0., 21.]);
    let project = Scene::new(&plan, 11).group(r#"number="3000""#).with("<max_sim_time>4</max_sim_time>").project();
    let expected = frames(&project, Kernel::Vector, 1);
    assert!(expected.last().unwrap().rows.len() < 2990, "some have left");
    assert!(frames(&project, Kernel::Vector, 3) == expected);
}

#[test]
fn the_frame_rate_changes_no_result_and_frame_k_shows_k_over_fps() {
    let mut project = building(3, 3).project();
    project.output.fps = 8.0;
    let coarse = frames(&project, Kernel::Vector, 1);
    project.output.fps = 200.0;
    let fine = frames(&project, Kernel::Vector, 1);
    assert!(coarse.len() > 100);
    for (a, b) in coarse.iter().zip(fine.iter().step_by(25)) {
        assert_eq!(a.rows.len(), b.rows.len());
        assert!(a.rows.iter().zip(&b.rows).all(|(a, b)| (a.x - b.x).hypot(a.y - b.y) < 1e-9));
    }
}

#[test]
fn a_newcomer_acts_on_others_from_their_first_step() {
    for time in [2, 3, 4] {
        let scene = Scene::new(&plan().rectangle([0., 0., 20., 4.]).door([20., 0., 20., 4.]), 3).person(1., 2., "");
        let source =
            format!(r#"group_id="1" agents_max="1" time="{time}" startX="{}" startY="2""#, 1.7 + 1.3 * f64::from(time));
        let scene = scene.group(r#"group_id="1" number="0" agent_parameter_id="2""#).source(&source);
        let project = scene.with(&format!("<max_sim_time>{time}.25</max_sim_time>")).project();
        let [vector, scalar] =
            [Kernel::Vector, Kernel::Scalar].map(|kernel| frames(&project, kernel, 1).pop().unwrap().rows);
        assert!(vector.len() == 2 && (vector[0].x - scalar[0].x).abs() < 1e-4, "{vector:?}, {scalar:?}");
        assert!(vector[0].x < 1.2 + 1.3 * f64::from(time), "they have slowed down: {vector:?}");
    }
}

#[test]
fn the_vector_kernel_follows_the_scalar_definition_in_dense_crowds() {
    let plan = plan().rectangle([0., 0., 8., 8.]).block([3., 3., 3.1, 6.]).door([8., 3., 8., 5.]);
    let plan = plan.room(&[[8., 2.], [12., 2.], [12., 9.], [10., 9.], [10., 6.], [8., 6.]]).door([10., 9., 12., 9.]);
    // The forces of model 1's preset are so stiff that rounding soon grows, so the longer run has the classic ones.
    let classic = r#"<model_parameters><force_ped nu="0.3" dist_max="3" disteff_max="2"/></model_parameters>
        <agent_parameters><amin mu="0.18"/><atau mu="0.23"/><bmin mu="0.2"/><bmax mu="0.25"/><tau mu="0.5"/></agent_parameters>"#;
    // After half a second people choose their lanes, where rounding can tip the choice.
    let no_lanes = "<model_parameters><use_whole_width>false</use_whole_width></model_parameters>";
    let classic_alone = &classic.replace("<force_ped", "<use_whole_width>false</use_whole_width><force_ped");
    let angles = (0..60).map(|step| f64::from(step) * std::f64::consts::TAU / 60.0);
    let column: Vec<[f64; 2]> = angles.map(|angle| [10.0 + 0.6 * angle.cos(), 4.0 + 0.6 * angle.sin()]).collect();
    let with_column = plan.clone().obstacle(&column);
    let long = [
        (1, classic_alone.as_str(), 0.75),
        (1, no_lanes, 0.25),
        (2, no_lanes, 0.75),
        (3, no_lanes, 0.75),
        (10, no_lanes, 0.75),
        (11, no_lanes, 0.75),
    ];
    let short = [(1, classic, 0.5), (2, "", 0.5), (3, "", 0.5), (10, "", 0.5), (11, "", 0.5)];
    for (plan, (model, parameters, time)) in
        long.map(|run| (&plan, run)).into_iter().chain(short.map(|run| (&with_column, run)))
    {
        for seed in 1..=4 {
            let group = |room| format!(r#"room_id="{room}" density="{seed}""#);
            let scene = Scene::new(plan, model).model_has(parameters).seed(seed).group(&group(0)).group(&group(1));
            let project = scene.with(&format!("<max_sim_time>{time}</max_sim_time>")).project();
            let [vector, scalar] =
                [Kernel::Vector, Kernel::Scalar].map(|kernel| frames(&project, kernel, 1).pop().unwrap());
            let same = vector.rows.iter().filter_map(|a| Some((a, scalar.rows.iter().find(|b| b.id == a.id)?)));
            let mut misses: Vec<f64> = same.map(|(a, b)| (a.x - b.x).hypot(a.y - b.y)).collect();
            misses.sort_by(f64::total_cmp);
            // The models have switches, which rounding can throw a step early for a few people.
            let (median, most) = (misses[misses.len() / 2], misses[misses.len() * 95 / 100]);
            assert!(median < 1e-4 && most < 5e-3, "model {model}, {seed} per m²: {median}, {most}");
        }
    }
}

#[test]
fn the_kernels_of_jupedsims_later_models_follow_their_definitions_for_people_with_values_of_their_own() {
    let plan =
        plan().rectangle([0., 0., 8., 8.]).block([3., 3., 3.4, 6.]).door([8., 3., 8., 5.]).door([0., 3., 0., 5.]);
    let own = [
        r#"<force_ped a="4" D="0.2"/><force_wall a="3" D="0.1"/>"#,
        r#"<force_ped a="3" D="0.2" foresight="0.5"/><force_wall distance="0.2"/>"#,
        r#"<force_ped a="200" D="0.2" mass="60"/><force_wall a="100"/>"#,
        r#"<force_wall mass="2"/><atau mu="0.4"/>"#,
    ];
    for (model, own) in LATER_MODELS.into_iter().zip(own) {
        let sets = format!(
            r#"<model_parameters><use_whole_width>false</use_whole_width></model_parameters>
            <agent_parameters agent_parameter_id="3"><bmax mu="0.24" sigma="0.03"/>{own}</agent_parameters>"#
        );
        for seed in 1..=4 {
            let scene =
                Scene::new(&plan, model).seed(seed).model_has(&sets).goals(&[goal(0, 10., 4.), goal(1, -2., 4.)]);
            let scene =
                scene.group(r#"number="30" goal_id="0""#).group(r#"number="30" goal_id="1" agent_parameter_id="3""#);
            let project = scene.with("<max_sim_time>0.75</max_sim_time>").project();
            let [vector, scalar] = [Kernel::Vector, Kernel::Scalar].map(|kernel| frames(&project, kernel, 1));
            // The models' switches soon magnify rounding for some, so nearly all agree early, and most at the end.
            for (frame, least) in [(1, 57), (6, 40)] {
                let pairs = vector[frame].rows.iter().zip(&scalar[frame].rows);
                let agreeing = pairs.filter(|(a, b)| (a.x - b.x).hypot(a.y - b.y) < 2e-4).count();
                assert!(agreeing >= least, "model {model}, seed {seed}, frame {frame}: {agreeing}");
            }
        }
    }
}

#[test]
fn the_kernel_of_model_11_follows_its_definition_where_people_of_all_sizes_meet_stand_and_squeeze() {
    let plan =
        plan().rectangle([0., 0., 8., 4.]).block([3., 0.42, 5., 1.]).door([8., 1., 8., 1.41]).door([0., 2., 0., 2.41]);
    let sizes = r#"<model_parameters><use_whole_width>false</use_whole_width></model_parameters>
        <agent_parameters><bmax mu="0.22" sigma="0.02"/><amin mu="0.14" sigma="0.02"/></agent_parameters>"#;
    for seed in 1..=4 {
        let scene = Scene::new(&plan, 11).seed(seed).model_has(sizes).goals(&[goal(0, 10., 2.), goal(1, -2., 2.)]);
        let scene =
            scene.group(r#"number="25" goal_id="0""#).group(r#"number="25" goal_id="1" pre_movement_max="0.15""#);
        let scene = scene.person(4., 0.21, r#"goal_id="0""#).group(r#"number="5" agent_parameter_id="2""#);
        // Where two meet head-on, the side that they choose soon magnifies any rounding.
        let project = scene.with("<max_sim_time>0.25</max_sim_time>").project();
        let [vector, scalar] =
            [Kernel::Vector, Kernel::Scalar].map(|kernel| frames(&project, kernel, 1).pop().unwrap().rows);
        assert!(vector.len() == scalar.len() && vector.len() > 35);
        let agrees =
            |(a, b): &(&Row, &Row)| (a.x - b.x).hypot(a.y - b.y) < 1e-4 && (a.extra.angle - b.extra.angle).abs() < 0.1;
        let agreeing = vector.iter().zip(&scalar).filter(agrees).count();
        assert!(agreeing + 2 >= vector.len(), "seed {seed}: {agreeing} of {}", vector.len());
    }
}
