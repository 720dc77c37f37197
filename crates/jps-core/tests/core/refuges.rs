//! Getting into refuges of all shapes, parking there, and getting out again.

use jps_core::{End, Point, Simulation, Summary};
use jps_geometry::{Bounds, Sketch};
use rayon::prelude::*;

use crate::scene::{MODELS, Scene, plan};

const ROOM: &str = r#"<refuge id="1" room_id="1"/>"#;
const BEDS: &str = r#"group_id="1" number="2" profile="bed" refuge_id="1""#;
const CHAIR: &str = r#"group_id="3" number="1" profile="wheelchair" refuge_id="1""#;

/// A ward with the exit 0, and a corridor that leads from it along y = 0.
fn ward() -> Sketch {
    plan().room(&[[0., 0.], [20., 0.], [20., 2.6], [9., 2.6], [9., 10.], [0., 10.]]).door([0., 0.5, 0., 2.])
}

/// 4 m by 3 m, behind a door of 1.4 m.
fn small_room() -> Sketch {
    ward().rectangle([14., -3., 18., 0.]).door([15.3, 0., 16.7, 0.])
}

/// Each with its refuge, and the box round that.
fn shapes() -> Vec<(Sketch, &'static str, [f64; 4])> {
    let ell = [[12., 0.], [12., -5.], [18., -5.], [18., -2.6], [14.6, -2.6], [14.6, 0.]];
    vec![
        (small_room(), ROOM, [14., -3., 18., 0.]),
        (ward().rectangle([14., -7., 16.4, 0.]).door([14.1, 0., 15.3, 0.]), ROOM, [14., -7., 16.4, 0.]),
        (ward().room(&ell).door([12.6, 0., 14., 0.]).block([14., -4.2, 14.3, -3.9]), ROOM, [12., -5., 18., 0.]),
        (
            ward().room(&[[14., 0.], [13., -3.5], [17., -4.6], [18.3, 0.]]).door([15.3, 0., 16.7, 0.]),
            ROOM,
            [13., -4.6, 18.3, 0.],
        ),
        (
            ward().rectangle([12., -6., 20., 0.]).door([13., 0., 14.4, 0.]),
            r#"<refuge id="1" room_id="1" x_min="16" y_max="-3"/>"#,
            [16., -6., 20., -3.],
        ),
        (
            ward().rectangle([12., -2.5, 18., 0.]).door([12., 0., 18., 0.]).as_one_room(),
            r#"<refuge id="1" room_id="0" subroom_id="1"/>"#,
            [12., -2.5, 18., 0.],
        ),
        (
            small_room().rectangle([14., -6., 18., -3.]).door([15., -3., 17., -3.]).as_one_room(),
            r#"<refuge id="1" room_id="0" y_max="0"/>"#,
            [14., -6., 18., 0.],
        ),
    ]
}

/// The groups start in the ward.
fn scene(plan: &Sketch, refuge: &str, model: u8, groups: &[&str]) -> Scene {
    let scene = Scene::new(plan, model).with("<max_sim_time>600</max_sim_time>").facilities(refuge);
    let scene = scene.profiles(&[r#"name="bed" preparation_mean="5""#, r#"name="wheelchair" preparation_mean="5""#]);
    let in_ward = |scene: Scene, group: &&str| scene.group(&format!(r#"room_id="0" x_max="8" y_min="3" {group}"#));
    groups.iter().fold(scene, in_ward)
}

fn warnings_before(scene: &Scene) -> String {
    let project = scene.project();
    let at_start = Simulation::new(&project).unwrap().narrow_places();
    let all = project.warnings().iter().chain(&at_start);
    all.map(|warning| format!("{}; {}\n", warning.message(), warning.remedy().unwrap_or_default())).collect()
}

fn counts(summary: &Summary) -> (End, usize, usize) {
    (summary.end, summary.evacuated, summary.in_refuge)
}

#[test]
fn all_who_are_admitted_get_in_and_their_helpers_get_out_whatever_the_shape() {
    let walkers = r#"group_id="4" number="4" refuge_id="1" pre_movement_max="60""#;
    let chairs = r#"group_id="3" number="5" profile="wheelchair" refuge_id="1""#;
    // With how many leave, and how many stay.
    let mixes: [(&[&str], usize, usize); 5] = [
        (&[BEDS, CHAIR, r#"group_id="2" number="2" assists="1 3""#], 2, 3),
        (&[BEDS, CHAIR, r#"group_id="2" number="5" assists="3 1""#], 5, 3),
        (&[&BEDS.replace('2', "1"), CHAIR, walkers, r#"group_id="2" number="2" assists="1""#], 2, 6),
        (&[chairs], 0, 5),
        (&[r#"number="24" refuge_id="1""#], 0, 24),
    ];
    let shapes = shapes();
    let cases: Vec<_> = (0..shapes.len()).flat_map(|shape| (0..mixes.len()).map(move |mix| (shape, mix))).collect();
    cases.into_par_iter().for_each(|(shape, mix)| {
        let ((plan, refuge, _), (groups, leave, stay)) = (&shapes[shape], mixes[mix]);
        for (seed, model) in [(1, 11), (2, 11), (3, MODELS[(shape + mix) % 4])] {
            let summary = scene(plan, refuge, model, groups).seed(seed).run().summary;
            let case = format!("shape {shape}, mix {mix}, model {model}, seed {seed}: {:?}", summary.stuck);
            assert_eq!(counts(&summary), (End::Sheltered, leave, stay), "{case}");
        }
    });
}

#[test]
fn beds_and_wheelchairs_park_wholly_inside_and_never_run_into_each_other() {
    for (shape, (plan, refuge, [left, bottom, right, top])) in shapes().into_iter().enumerate() {
        let frames = scene(&plan, refuge, 11, &[BEDS, CHAIR, r#"group_id="2" number="2" assists="3 1""#]).frames();
        let area = Bounds::around([Point::new(left, bottom), Point::new(right, top)]);
        let half_widths = [0.5, 0.5, 0.35];
        let last = frames.last().unwrap();
        for (row, half_length) in last.rows.iter().zip([1.1, 1.1, 0.6]) {
            let (sin, cos) = f64::from(row.extra.angle).to_radians().sin_cos();
            let ends = [half_length, -half_length].map(|along| Point::new(row.x + along * cos, row.y + along * sin));
            assert!(ends.iter().all(|&end| area.contains(end)), "shape {shape}: {row:?}");
        }
        for (frame, [a, b]) in frames.iter().flat_map(|frame| [[0, 1], [0, 2], [1, 2]].map(|pair| (frame, pair))) {
            let [one, other] = [a, b].map(|index| Point::new(frame.rows[index].x, frame.rows[index].y));
            let gap = (one - other).norm() - half_widths[a] - half_widths[b];
            assert!(!area.contains(one) || gap > 0.0, "shape {shape}, frame {}: {gap}", frame.index);
        }
    }
}

#[test]
fn a_refuge_without_a_place_is_known_to_be_full_before_anybody_goes_there() {
    // Nine would fit by their area.
    let nine = r#"number="9" profile="wheelchair" refuge_id="1""#;
    for refuge in [ROOM, r#"<refuge id="1" room_id="1" capacity="9"/>"#] {
        let scene = scene(&small_room(), refuge, 11, &[nine]);
        let warnings = warnings_before(&scene);
        assert!(warnings.contains("refuge 1 is too small") && warnings.contains("places for 5 of the 9"), "{warnings}");
        assert!(scene.project().provisions()[0].1.ends_with("5 (wheelchair)"));
        let outcome = scene.run();
        assert_eq!(counts(&outcome.summary), (End::Sheltered, 4, 5));
        assert_eq!(outcome.passages(1).count(), 5);
    }
    let next = format!(r#"{ROOM}<refuge id="2" room_id="0" x_min="10" x_max="13.5"/>"#);
    let summary = scene(&small_room(), &next, 11, &[&nine.replace('9', "6")]).run().summary;
    assert_eq!(summary.refuges.iter().map(|refuge| refuge.count).collect::<Vec<_>>(), [5, 1]);
    assert_eq!(summary.end, End::Sheltered);
}

#[test]
fn a_box_of_the_standard_size_takes_one_wheelchair_and_a_thin_one_of_that_area_none() {
    for (sides, count) in
        [(r#"x_min="12.33" x_max="13.73" y_max="0.9""#, 1), (r#"x_min="12" x_max="15" y_max="0.6""#, 0)]
    {
        let scene = scene(&ward(), &format!(r#"<refuge id="1" room_id="0" {sides}/>"#), 11, &[CHAIR]);
        assert_eq!(warnings_before(&scene).contains("too small"), count == 0);
        let summary = scene.run().summary;
        assert_eq!((summary.in_refuge, summary.evacuated), (count, 1 - count));
    }
}

#[test]
fn whoever_waits_at_the_back_gets_out_again_past_those_who_stay() {
    let stay = r#"group_id="3" number="2" profile="wheelchair" refuge_id="1" pre_movement_mean="40""#;
    let alone = r#"group_id="5" number="1" profile="wheelchair""#;
    let fetched = r#"group_id="1" number="2" profile="wheelchair""#;
    let helper = r#"group_id="2" number="1" assists="1" pre_movement_mean="110""#;
    for seed in 1..=4 {
        let scene = scene(&small_room(), ROOM, 11, &[stay, alone, fetched, helper]).seed(seed);
        let outcome = scene.doors(&[r#"trans_id="0" state="close""#]).events(&[(100.0, 0, "open")]).run();
        assert_eq!(counts(&outcome.summary), (End::Sheltered, 4, 2), "seed {seed}: {:?}", outcome.summary.stuck);
        assert_eq!(outcome.passages(1).filter(|passage| passage.0 < 100.0).count(), 5, "seed {seed}");
    }
}

#[test]
fn a_bed_that_waits_for_helpers_in_the_refuge_does_not_keep_others_from_parking() {
    let groups = [&BEDS.replace('2', "1"), r#"group_id="2" number="2" assists="1 3""#];
    let plan = ward().rectangle([14., -5., 19., 0.]).door([14.2, 0., 15.6, 0.]);
    let scene = scene(&plan, ROOM, 11, &groups)
        .group(r#"group_id="3" room_id="1" number="1" startX="17.7" startY="-4.3" profile="bed" refuge_id="1""#);
    for seed in 1..=8 {
        assert_eq!(counts(&scene.clone().seed(seed).run().summary), (End::Sheltered, 2, 2), "seed {seed}");
    }
    let last = scene.frames().pop().unwrap();
    assert!((last.rows[0].x - last.rows[1].x).hypot(last.rows[0].y - last.rows[1].y) > 1.15, "{last:?}");
}

#[test]
fn wheelchairs_that_cannot_leave_their_room_take_a_refuge_in_it() {
    let room = || ward().rectangle([10., -7., 20., 0.]);
    let narrow = || room().door([15., 0., 15.6, 0.]);
    for plan in [room(), narrow(), narrow().block([12., -4., 12.5, -3.5])] {
        let scene = scene(&plan, r#"<refuge id="1" room_id="1" x_min="16" y_max="-4"/>"#, 11, &[]);
        let summary = scene.group(r#"room_id="1" number="4" x_max="15" profile="wheelchair""#).run().summary;
        assert_eq!(counts(&summary), (End::Sheltered, 0, 4), "{:?}", summary.stuck);
    }
}

#[test]
fn a_full_refuge_leaves_a_way_from_door_to_door() {
    let plan = plan().room(&[[0., 0.], [20., 0.], [20., 2.6], [9., 2.6], [9., 10.], [0., 10.]]);
    let plan = plan.rectangle([14., -3., 18., 0.]).door([15.3, 0., 16.7, 0.]).door([14., -2.8, 14., -1.8]);
    let sent = r#"number="9" profile="wheelchair" refuge_id="1""#;
    let late = r#"number="1" profile="wheelchair" pre_movement_mean="120""#;
    let summary = scene(&plan, ROOM, 11, &[sent, late]).run().summary;
    assert!(summary.end == End::Sheltered && summary.in_refuge >= 3, "{summary:?}");
    assert_eq!(summary.evacuated + summary.in_refuge, 10);
}

#[test]
fn a_bed_that_does_not_get_in_is_named_with_its_helpers() {
    let groups = [&BEDS.replace('2', "1"), r#"group_id="2" number="2" assists="1""#];
    // Somebody stands in the doorway for good.
    let blocked = scene(&small_room(), ROOM, 11, &groups)
        .group(r#"room_id="0" number="1" startX="16" startY="0.25" agent_parameter_id="2""#);
    let summary = blocked.run().summary;
    assert_eq!((summary.end, summary.in_refuge), (End::Stuck, 0));
    let named: Vec<_> = summary.stuck.iter().map(|stuck| (stuck.id, stuck.cause.contains("with person 1"))).collect();
    assert_eq!(named, [(1, false), (2, true), (3, true)], "{:?}", summary.stuck);
}

/// L-shaped, with a leg of 3 m.
const LOBBY: [[f64; 2]; 6] = [[12., 0.], [12., -6.], [15., -6.], [15., -3.], [19., -3.], [19., 0.]];

#[test]
fn a_helper_gets_past_parked_beds_to_somebody_who_waits_behind_them() {
    // The exit opens after the wheelchairs have gone to the refuge, and is too narrow for the beds.
    let ward = plan().room(&[[0., 0.], [20., 0.], [20., 2.6], [9., 2.6], [9., 10.], [0., 10.]]);
    let plan = ward.door([0., 0.5, 0., 1.45]).room(&LOBBY).door([16., 0., 17.6, 0.]);
    let groups = [
        r#"group_id="3" number="2" profile="wheelchair""#,
        r#"group_id="1" number="2" profile="bed""#,
        r#"group_id="2" number="4" assists="1""#,
        r#"group_id="4" number="1" assists="3" pre_movement_mean="110""#,
    ];
    let profiles = [r#"name="bed" preparation_mean="25""#, r#"name="wheelchair" preparation_mean="5""#];
    for seed in 1..=4 {
        let scene = scene(&plan, ROOM, 11, &groups).profiles(&profiles).seed(seed);
        let summary = scene.doors(&[r#"trans_id="0" state="close""#]).events(&[(20.0, 0, "open")]).run().summary;
        assert_eq!(counts(&summary), (End::Sheltered, 7, 2), "seed {seed}: {:?}", summary.stuck);
    }
}

/// Wheelchairs wait in the lobby, one storey up, for a lift that stops before it has come.
fn failing_lift(wheelchairs: usize, seed: u64) -> Scene {
    let plan = plan().rectangle([0., 0., 22., 2.4]).at_height(3.).room(&LOBBY).at_height(3.).door([16., 0., 17.6, 0.]);
    let plan = plan.rectangle([13., -3., 19., -0.5]).door([13., -2.5, 13., -1.]);
    let lift = r#"<lift id="1" width="1.4" depth="2.4" start_time="59" out_of_service="60">
        <stop room_id="1" x="19" y="-1.5"/><stop room_id="2" x="19" y="-1.5"/></lift>"#;
    let scene = Scene::new(&plan, 11).with("<max_sim_time>600</max_sim_time>").facilities(&format!("{lift}{ROOM}"));
    scene.seed(seed).group(&format!(r#"room_id="0" number="{wheelchairs}" profile="wheelchair""#))
}

#[test]
fn when_the_lift_stops_those_without_a_place_let_the_others_fill_the_refuge() {
    (1..=4).into_par_iter().for_each(|seed| {
        let scene = failing_lift(16, seed);
        let provision =
            &scene.project().provisions().into_iter().find(|own| own.1.ends_with(" (wheelchair)")).unwrap().1;
        let summary = scene.run().summary;
        let case = format!("seed {seed}, {provision}: {summary:?}");
        assert!(provision.ends_with(&format!(" {} (wheelchair)", summary.in_refuge)), "{case}");
        assert_eq!((summary.end, summary.in_refuge + summary.stuck.len()), (End::Stuck, 16), "{case}");
        for stuck in &summary.stuck {
            assert!(stuck.cause.contains("no refuge with room"), "{case}");
            assert_eq!(stuck.cause.starts_with("stands in refuge 1"), stuck.y < 0.0, "{case}");
        }
    });
}

#[test]
fn wheelchairs_that_waited_for_the_lift_go_to_their_places_in_turn() {
    for seed in 1..=4 {
        // One who comes late keeps the run going.
        let frames = failing_lift(6, seed).person(14., -2., r#"room_id="2" pre_movement_mean="120""#).frames();
        let gaps = frames.iter().flat_map(|frame| {
            let chairs = &frame.rows[..6];
            (0..6).flat_map(move |a| (0..a).map(move |b| (chairs[a].x - chairs[b].x).hypot(chairs[a].y - chairs[b].y)))
        });
        let least = gaps.fold(f64::INFINITY, f64::min);
        assert!(least > 0.6, "seed {seed}: {least}");
    }
}

#[test]
fn a_bed_that_goes_to_and_fro_in_a_doorway_is_named_and_does_not_swell_its_count() {
    let plan = plan().rectangle([0., 0., 16., 2.4]).door([0., 0.5, 0., 2.]);
    let plan = plan.rectangle([3., 2.4, 9., 7.4]).door([5., 2.4, 6.4, 2.4]);
    let plan = plan.rectangle([16., 0., 20., 4.]).door([16., 0.4, 16., 2.]);
    // A bed whose helpers never come stands before the door.
    for (x, y) in [(7.0, 1.2), (7.4, 1.6)] {
        let scene = scene(&plan, r#"<refuge id="1" room_id="2"/>"#, 11, &[])
            .group(r#"room_id="1" group_id="1" number="1" profile="bed" refuge_id="1""#)
            .group(r#"room_id="1" group_id="2" number="2" assists="1""#)
            .group(&format!(
                r#"room_id="0" group_id="5" number="1" profile="bed" refuge_id="1" startX="{x}" startY="{y}""#
            ))
            .group(r#"room_id="2" group_id="6" number="2" assists="5" agent_parameter_id="2""#);
        let summary = scene.run().summary;
        assert_eq!((summary.end, summary.in_refuge), (End::Stuck, 0), "{summary:?}");
        assert_eq!(summary.stuck.iter().map(|stuck| stuck.id).collect::<Vec<_>>(), [1, 2, 3, 4]);
        assert!(summary.doors[1].count < 10, "{:?}", summary.doors);
    }
}
