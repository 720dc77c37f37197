//! When and where sources let people in.

use jps_core::{End, Fault, Observer, Project, Simulation};
use jps_trajectory::Frame;

use crate::scene::{Scene, audited, room};

fn fed_by(attributes: &str) -> Scene {
    Scene::new(&room(), 3).group(r#"group_id="1" number="0""#).source(&format!(r#"id="7" group_id="1" {attributes}"#))
}

fn entry_times(scene: &Scene) -> Vec<f64> {
    scene.empty().people().map(|person| person.entry_time).collect()
}

#[test]
fn a_source_releases_in_cycles() {
    let scene =
        fed_by(r#"agents_max="99" time_min="5" time_max="15" frequency="5" N_create="4" percent="0.5" rate="2""#);
    assert_eq!(entry_times(&scene), [5., 5., 7., 7., 10., 10., 12., 12., 15., 15.]);
}

#[test]
fn rates_may_be_fractions() {
    assert_eq!(entry_times(&fed_by(r#"agents_max="3" frequency="2.5""#)), [0.0, 2.5, 5.0]);
    assert_eq!(entry_times(&fed_by(r#"agents_max="3" frequency="1" N_create="0.25""#)), [0.0, 4.0, 8.0]);
}

#[test]
fn a_source_can_make_one_person_with_an_id_and_a_place() {
    let person = fed_by(r#"agent_id="50" time="3" startX="2" startY="1""#).empty().people().next().unwrap();
    assert_eq!((person.id, person.entry_time, person.start), (50, 3.0, [2.0, 1.0, 0.0]));
}

#[test]
fn a_blocked_source_waits_says_so_and_overlaps_nobody() {
    struct Watch(Vec<Fault>, f64);
    impl Observer for Watch {
        fn frame(&mut self, frame: &Frame) -> Result<(), Fault> {
            if let [others @ .., newest] = &frame.rows[..] {
                self.1 = others.iter().map(|row| (row.x - newest.x).hypot(row.y - newest.y)).fold(self.1, f64::min);
            }
            Ok(())
        }

        fn warning(&mut self, warning: Fault) {
            self.0.push(warning);
        }
    }
    let (scene, mut watch) =
        (fed_by(r#"agents_max="30" N_create="30" x_max="0.8" y_max="0.8""#), Watch(Vec::new(), 9.0));
    let summary = Simulation::new(&scene.project()).unwrap().run(&mut watch).unwrap().summary;
    assert_eq!((summary.end, summary.evacuated), (End::Evacuated, 30));
    assert!(watch.0.len() == 1 && watch.0[0].message().contains("source 7 has no room"));
    assert!(watch.1 > 0.25, "{}", watch.1);
}

#[test]
fn a_source_behind_a_closed_door_does_not_hang() {
    let scene = fed_by(r#"agents_max="5000" N_create="50""#).events(&[(1.0, 0, "close")]);
    let summary = scene.with("<max_sim_time>100000</max_sim_time>").run().summary;
    assert!(summary.end == End::Stuck && summary.not_entered > 0, "{:?}", summary.end);
}

#[test]
fn a_source_that_feeds_for_an_hour_keeps_the_crowd_small() {
    let scene = fed_by(r#"agents_max="1800" frequency="2" x_max="2""#).with("<max_sim_time>4000</max_sim_time>");
    let summary = Simulation::new(&scene.project()).unwrap().run(&mut ()).unwrap().summary;
    assert_eq!((summary.end, summary.evacuated), (End::Evacuated, 1800));
    assert!(summary.agent_steps / summary.steps <= 3);
}

#[test]
fn a_source_replays_the_entries_of_a_trajectory() {
    let folder = tempfile::tempdir().unwrap();
    let rows = "#framerate: 4\n#ID FR X/m Y/m Z/m\n9 10 1 1 0\n9 11 1.3 1 0\n4 18 2 5 0\n4 19 2.3 5 0\n";
    let ini = fed_by(r#"trajectory="seen.txt""#).ini();
    for (name, text) in [("seen.txt", rows), ("geometry.xml", &room().to_xml()), ("ini.xml", &ini)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let outcome = audited(Project::load(folder.path().join("ini.xml")).unwrap());
    let entries: Vec<_> = outcome.people().map(|person| (person.entry_time, person.start)).collect();
    assert_eq!(entries, [(0.0, [1.0, 1.0, 0.0]), (2.0, [2.0, 5.0, 0.0])]);
}
