//! The rest of a project: people, goals, doors' rules, Hlines and measurements.

use std::path::Path;

use jps_core::{Outcome, Project, Simulation};
use jps_editor::{Kind, Workspace};

use crate::{Desk, JPSCORE, JPSREPORT, corners, item, line, walls};

/// Two rooms side by side, with exits on the far left (door 0) and the far right (door 1).
fn two_rooms(desk: &Desk) -> Workspace {
    let mut workspace = desk.open("geo.xml");
    let doors = [0.0, 12.0, 4.0].map(|x| line(Kind::Door, [x, 2.0, x, 3.5]));
    workspace
        .add(walls([0.0, 0.0, 4.0, 6.0], 0.0).into_iter().chain(walls([4.0, 0.0, 12.0, 6.0], 0.0)).chain(doors))
        .unwrap();
    workspace
}

fn run(desk: &Desk, workspace: &mut Workspace, ini: &str) -> Outcome {
    assert_eq!(workspace.check().to_string(), "");
    workspace.save(false).unwrap();
    Simulation::new(&Project::load(desk.path(ini)).unwrap()).unwrap().run(&mut ()).unwrap()
}

fn exits(outcome: &Outcome) -> [usize; 2] {
    [0, 1].map(|door| outcome.people().filter(|person| person.exit == Some(door)).count())
}

fn set(workspace: &mut Workspace, kind: Kind, place: usize, name: &str, value: &str) {
    let (key, item) = workspace.drawing().of(kind).nth(place).unwrap();
    let mut item = item.clone();
    item.attributes.insert(name.into(), value.into());
    workspace.edit(vec![(key, Some(item))]).unwrap();
}

#[test]
fn a_group_over_two_rooms_is_shared_by_area_and_obeys_goals_and_closed_doors() {
    let desk = Desk::new();
    let mut workspace = two_rooms(&desk);
    workspace.add([item(Kind::Group, &corners([2.0, 0.0, 8.0, 6.0]), 0.0, &[("number", "12")])]).unwrap();
    let outcome = run(&desk, &mut workspace, "geo_ini.xml");
    let count = |span: std::ops::Range<f64>| outcome.people().filter(|person| span.contains(&person.start[0])).count();
    assert_eq!([count(2.0..4.0), count(4.0..8.0)], [4, 8]);

    workspace.add([item(Kind::Goal, &corners([13.0, 2.0, 14.0, 3.0]), 0.0, &[("id", "5")])]).unwrap();
    set(&mut workspace, Kind::Group, 0, "goal_id", "5");
    assert_eq!(exits(&run(&desk, &mut workspace, "geo_ini.xml")), [0, 12]);

    let mut workspace = desk.open("geo_ini.xml");
    set(&mut workspace, Kind::Group, 0, "goal_id", "-1");
    set(&mut workspace, Kind::Door, 0, "state", "close");
    set(&mut workspace, Kind::Settings, 0, "seed", "77");
    let geometry = desk.text("geo.xml");
    let outcome = run(&desk, &mut workspace, "geo_ini.xml");
    assert!(exits(&outcome) == [0, 12] && outcome.summary.seed == 77 && desk.text("geo.xml") == geometry);
}

#[test]
fn sources_waiting_areas_hlines_and_measurements_run_and_come_back() {
    let desk = Desk::new();
    let mut workspace = two_rooms(&desk);
    let source = [("number", "0"), ("source.agents_max", "6"), ("source.N_create", "3"), ("goal_id", "1")];
    workspace
        .add([
            item(Kind::Group, &corners([1.0, 1.0, 3.0, 5.0]), 0.0, &source),
            item(Kind::Stop, &corners([6.0, 1.0, 9.0, 5.0]), 0.0, &[("id", "1"), ("waiting_time", "20")]),
            line(Kind::Hline, [5.0, 0.0, 5.0, 6.0]),
            item(Kind::Area, &corners([5.0, 1.0, 7.0, 4.0]), 0.0, &[("id", "1")]),
            item(Kind::Line, &[[4.2, 0.0], [4.2, 6.0]], 0.0, &[("id", "2")]),
        ])
        .unwrap();
    let summary = run(&desk, &mut workspace, "geo_ini.xml").summary;
    assert!(summary.evacuated == 6 && summary.evacuation_time.unwrap() > 20.0, "{summary:?}");
    assert_eq!(Project::load(desk.path("geo_ini.xml")).unwrap().trajectory_header().hlines.len(), 1);
    desk.run(JPSCORE, "geo_ini.xml").succeeded();
    desk.run(JPSREPORT, "geo_report.xml --no-plots").succeeded();
    assert!(desk.text("Output/Fundamental_Diagram/FlowVelocity/Passages_geo.txt_id_2.csv").lines().count() == 7);

    let mut again = desk.open("geo.xml");
    for kind in [Kind::Group, Kind::Stop, Kind::Hline, Kind::Area, Kind::Line] {
        let points = |workspace: &Workspace| {
            workspace.drawing().of(kind).map(|(_, item)| item.points.clone()).collect::<Vec<_>>()
        };
        assert_eq!(points(&again), points(&workspace), "{kind:?}");
    }
    set(&mut again, Kind::Group, 0, "source.agents_max", "2");
    again.edit(again.drawing().of(Kind::Line).map(|(key, _)| (key, None)).collect()).unwrap();
    assert_eq!(run(&desk, &mut again, "geo_ini.xml").summary.evacuated, 2);
    assert!(!desk.text("geo_report.xml").contains("method_A") && desk.text("geo_report.xml").contains("method_D"));
}

#[test]
fn the_checks_of_jpscore_find_people_who_are_locked_in_or_do_not_fit() {
    for (more, cause) in [(vec![], "only"), (walls([4.0, 4.0, 12.0, 6.0], 0.0).to_vec(), "no way out")] {
        let desk = Desk::new();
        let mut workspace = two_rooms(&desk);
        let group = item(
            Kind::Group,
            &corners([6.0, 4.5, 7.0, 5.5]),
            0.0,
            &[("number", if more.is_empty() { "500" } else { "1" })],
        );
        workspace.add(more.into_iter().chain([group])).unwrap();
        assert!(workspace.check().to_string().contains(cause), "{}", workspace.check());
    }
}

#[test]
fn a_demo_takes_a_new_group_and_keeps_the_rest_of_its_project() {
    for demo in ["stairs", "door_rules", "waiting_area", "corridor"] {
        let desk = Desk::new();
        for file in Path::new(env!("CARGO_MANIFEST_DIR")).join("demos").join(demo).read_dir().unwrap().flatten() {
            let _ = std::fs::copy(file.path(), desk.path("").join(file.file_name()));
        }
        let (before, mut workspace) =
            (jps_input::Document::load(&desk.path("ini.xml")).unwrap().to_xml(), desk.open("ini.xml"));
        let [x, y, z] = workspace.drawing().of(Kind::Room).next().unwrap().1.points[0];
        workspace
            .add([item(Kind::Group, &corners([x - 0.5, y - 0.5, x + 0.5, y + 0.5]), z, &[("number", "2")])])
            .unwrap();
        assert_eq!(workspace.check().to_string(), "");
        workspace.save(false).unwrap();
        let after = desk.text("ini.xml");
        let mut lines = after.lines();
        assert!(before.lines().all(|old| lines.any(|new| new == old)), "{demo}: {after}");
        assert_eq!(after.lines().count(), before.lines().count() + 10, "{demo}: {after}");
    }
}
