//! The plans in ../shared/dxf, with the figures of their README.

use crate::{Desk, JPSCORE, area, facts, shared};

fn desk(name: &str) -> Desk {
    Desk::with("plan.dxf", std::fs::read(shared(&format!("dxf/{name}.dxf"))).unwrap())
}

#[test]
#[ignore = "needs ../shared"]
fn every_plan_has_its_extent_and_area_and_passes_the_check() {
    let (house, festival) =
        ("x 2.689 to 22.689 m, y -5.402 to 9.598 m", "x -2320.188 to -1643.801 m, y -606.226 to 65.862 m");
    for (name, flags, extent, walkable, more) in [
        ("ISO-Corner", "", "x 0.000 to 12.000 m, y 0.000 to 12.000 m", "44.00", "20 in 1 start area"),
        ("ISO-Bottleneck", "", "x 0.000 to 30.000 m, y 0.000 to 10.000 m", "220.00", "20 in 1 start area"),
        ("ISO-Office", "", "x -9.400 to 10.600 m, y -1.000 to 10.000 m", "204.91", "off or frozen"),
        ("gallery", "", "x -19.226 to 26.267 m, y -7.531 to 22.386 m", "685.52", "4 × lines and specks"),
        ("SiB2023_entrance_jupedsim", "", festival, "62989.86", "--layer \"entranceGates=obstacle\""),
        ("SiB2023_entrance_jupedsim", "--layer entranceGates=obstacle", festival, "62975.47", "marks no exit"),
        ("bateau", "", "x -22.859 to 49.863 m, y 128.984 to 136.785 m", "543.84", "6 rooms, 5 inner doors, 2 exits"),
        (
            "DXF-Layer1",
            "--unit m",
            house,
            "1.50",
            "opening of 1.50 m; if that is an exit, give --door=11.689,-5.402,13.189,-5.402",
        ),
        ("DXF-Layer1", "--unit m --door=11.689,-5.402,13.189,-5.402", house, "298.50", "1 exit"),
        ("DXF-Layer2", "--unit m", house, "300.00", "5 rooms"),
        ("DXF-Layer3", "--unit m", house, "300.00", "as storeys would"),
    ] {
        let desk = desk(name);
        let report = desk.succeed(&format!("import plan.dxf -o geo.xml {flags}"));
        assert!(
            [extent, &format!(" {walkable} m²"), more].iter().all(|part| report.contains(part)),
            "{name}: {report}"
        );
        desk.run(JPSCORE, "check geo.xml").succeeded();
        let cut = walkable.parse::<f64>().unwrap() - area(&desk.building("geo.xml"));
        assert!((-0.02..if report.contains("cut out") { 12.1 } else { 0.02 }).contains(&cut), "{name}: {cut}");
        desk.succeed("export geo.xml -o again.dxf");
        desk.succeed("import again.dxf -o again.xml --unit m");
        assert_eq!(facts(&desk.building("again.xml")), facts(&desk.building("geo.xml")), "{name}");
    }
    assert!(desk("DXF-Layer1").refuse("import plan.dxf -o geo.xml").contains("--unit m (20 m long)"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_office_is_swept_with_no_editing_and_each_leaves_by_their_own_exit() {
    let desk = desk("ISO-Office");
    desk.succeed("import plan.dxf -o geo.xml --project ini.xml");
    desk.run(JPSCORE, "sweep ini.xml --output-dir sweep --seeds 5").succeeded();
    assert_eq!(desk.text("sweep/results.csv").matches(",13,13,").count(), 5);
    let project = jps_core::Project::load(desk.path("ini.xml")).unwrap();
    let building = project.building();
    for person in jps_core::Simulation::new(&project).unwrap().run(&mut ()).unwrap().people() {
        let exit = building[building.transition(jps_geometry::DoorId(person.exit.unwrap())).unwrap()].line.middle();
        // The four offices on the right have their journeys to the exit at (9.4, 4.4).
        assert_eq!(exit.x > 9.0, person.start[0] > 3.0, "{person:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_plan_with_an_exit_gives_a_project_in_which_all_leave() {
    for name in ["ISO-Corner", "ISO-Bottleneck", "gallery", "bateau"] {
        let desk = desk(name);
        desk.succeed("import plan.dxf -o geo.xml --project ini.xml");
        let project = jps_core::Project::load(desk.path("ini.xml")).unwrap();
        let summary = jps_core::Simulation::new(&project).unwrap().run(&mut ()).unwrap().summary;
        assert!(summary.evacuated >= 20 && summary.remaining == 0, "{name}: {summary:?}");
        assert_eq!(desk.text("ini.xml").matches("<waiting_area").count(), if name == "gallery" { 3 } else { 0 });
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_plans_that_once_went_wrong_are_read_right() {
    let project = "--project ini.xml --people 40";
    for (name, flags, said) in [
        ("rooms-dropped", "--door=0,2,0,3", &["120.00 m²", "2 rooms, 1 inner door, 1 exit"][..]),
        ("jambs-become-exits", project, &["2 rooms, 1 inner door, 1 exit"]),
        ("ajar-door", project, &["2 rooms, 1 inner door, 1 exit"]),
        ("door-unused", "--door=0,2.02,0,2.98", &["1 room, 0 inner doors, 1 exit"]),
        ("door-under-swing", "--door=0,2,0,3 --project ini.xml --people 9", &["1 room, 0 inner doors, 1 exit"]),
        ("polyline-width", "", &["185.60 m²"]),
        ("fit-spline", "", &["1 exit"]),
        ("xclip", "", &["182.00 m²"]),
        ("insert-on-off-layer", "", &["176.00 m²"]),
        ("mline", "", &["198.20 m²"]),
        ("solid", "", &["176.00 m²"]),
        ("xref", "", &["warning", "bind it"]),
        ("survey-feet", "", &["x 0.000 to 20.000 m"]),
        ("layer-case", "--layer Furniture=ignore", &["200.00 m²"]),
    ] {
        let desk = Desk::with("plan.dxf", std::fs::read(shared(&format!("cases/dxf-{name}/plan.dxf"))).unwrap());
        let report = desk.succeed(&format!("import plan.dxf -o geo.xml {flags}"));
        assert!(said.iter().all(|part| report.contains(part)), "{name}: {report}");
        assert_eq!(report.contains("warning"), name == "xref", "{name}: {report}");
        // Chords of 1 cm cut a little off 26 m of curve.
        assert!(name != "fit-spline" || (area(&desk.building("geo.xml")) - 88.05).abs() < 0.1, "{report}");
    }
}
