//! Groups that start in a polygon.

use jps_core::{Faults, Project, Simulation};

use crate::scene::{Scene, room};

/// A group in the triangle from (x, 0) to (x + 4, 0) and (x, 4).
fn in_triangle(scene: Scene, x: f64) -> Result<Project, Faults> {
    let corners = [(x, 0), (x + 4.0, 0), (x, 4)].map(|(x, y)| format!(r#"<vertex px="{x}" py="{y}"/>"#)).concat();
    let (ini, polygon) = (scene.ini(), format!("><polygon>{corners}</polygon></group>"));
    let (head, group) = ini.split_at(ini.find("<group ").unwrap());
    scene.project_from(&(head.to_owned() + &group.replacen("/>", &polygon, 1)))
}

#[test]
fn people_start_inside_the_polygon_at_random_on_the_lattice_and_from_a_source() {
    let group = |attributes| Scene::new(&room(), 3).group(attributes);
    let source = group(r#"group_id="1" number="0""#).source(r#"group_id="1" agents_max="9" N_create="9""#);
    for (scene, count) in [(group(r#"density="2""#), 16), (group(r#"number="60""#), 60), (source, 9)] {
        let mut project = in_triangle(scene, 1.0).unwrap();
        project.max_sim_time = 3.0;
        let outcome = Simulation::new(&project).unwrap().run(&mut ()).unwrap();
        let inside =
            outcome.people().filter(|person| person.start[0] >= 1.0 && person.start[0] + person.start[1] <= 5.0);
        assert_eq!((inside.count(), outcome.summary.agents), (count, count));
    }
}

#[test]
fn a_polygon_off_the_floor_is_refused() {
    let faults = in_triangle(Scene::new(&room(), 3).group(r#"number="1""#), 20.0).unwrap_err();
    assert!(faults.to_string().contains("holds no floor"), "{faults}");
}
