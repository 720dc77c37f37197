use crate::Desk;
use crate::dxf::{METRES, dxf, rectangle};

#[test]
fn a_bad_plan_is_named_with_its_cause_and_the_earlier_geometry_stays() {
    let room = rectangle("w", [0.0, 0.0, 6.0, 4.0]);
    let good = dxf(METRES, "", &room);
    let block = |name: &str, body: &str| format!("0 BLOCK 2 {name} {body} 0 ENDBLK ");
    let circle = block("a", "0 INSERT 2 b") + &block("b", "0 INSERT 2 A");
    let array = block("a", "0 LINE 10 0 20 0 11 1 21 0");
    let hatch: String =
        (0..700).map(|at| format!("0 LINE 10 {at} 20 0 11 {at} 21 700 0 LINE 10 0 20 {at} 11 700 21 {at} ")).collect();
    for (plan, flags, cause) in [
        ("AC1032\0\0\0\0\0\0".into(), "", "a DWG file"),
        ("AutoCAD Binary DXF\r\n\x1a\0".into(), "", "binary form"),
        (String::new(), "", "empty"),
        ("<geometry>\n</geometry>\n".into(), "", "no group code"),
        (good[..good.len() - 30].into(), "", "cut off"),
        (good[..good.find("ENTITIES").unwrap() - 15].into(), "", "cut off"),
        (good.replace("\n4\r", "\nfour\r"), "", "\"four\" is no number"),
        (good.replace("\n4\r", "\n1e300\r"), "--unit m", "100,000 km"),
        (dxf(METRES, "", &(room.clone() + "0 LWPOLYLINE 43 1e300 10 1 20 1 10 2 20 1")), "", "100,000 km"),
        (dxf(METRES, &circle, "0 INSERT 2 a"), "", "nested in a circle: a holds b holds A"),
        (dxf(METRES, &array, "0 INSERT 2 a 70 30000 71 30000 44 1 45 1"), "", "unfolds into more than"),
        (dxf(METRES, "", &hatch), "", "cross each other too often"),
        (dxf(METRES, "", "0 TEXT 10 0 20 0 1 words"), "", "no walls and no floor"),
        ("POLYGON ((0 0, 4 0, 4 4".into(), "", "cut off"),
        (good.clone(), "--layer doors=door", "there is no layer \"doors\""),
        (good.clone(), "--layer w=roof", "no role"),
        (good.clone(), "--project ini.xml", "marks no exit"),
        (good.clone(), "--project plan.dxf", "is an input"),
        (good, "--project ini.xml --door 0,1,0,2 --people 9000", "fit"),
    ] {
        let desk = Desk::with("plan.dxf", plan);
        desk.write("geo.xml", "earlier");
        let errors = desk.refuse(&format!("import plan.dxf -o geo.xml {flags}"));
        assert!(errors.contains(cause), "{cause}: {errors}");
        assert!(desk.text("geo.xml") == "earlier" && desk.path("").read_dir().unwrap().count() == 2);
    }
}

#[test]
fn export_and_the_editor_refuse_what_is_no_geometry() {
    let storeys =
        jps_geometry::Sketch::default().rectangle([0.0, 0.0, 4.0, 4.0]).rectangle([0.0, 0.0, 4.0, 4.0]).at_height(3.0);
    let desk = Desk::with("two.xml", storeys.to_xml());
    desk.write("other.xml", "<trajectories/>");
    desk.write("cut.xml", &storeys.to_xml()[..150]);
    for (args, cause) in [
        ("export absent.xml -o a.dxf", "no such file"),
        ("export two.xml -o a.wkt", "--storey"),
        ("export two.xml -o a.svg", ".dxf or .wkt"),
        ("export cut.xml -o a.dxf", "cut.xml:"),
        ("other.xml --no-open", "starts with <trajectories>"),
        ("absent.dxf --no-open", "cannot read absent.dxf"),
    ] {
        assert!(desk.refuse(args).contains(cause), "{args}: {}", desk.refuse(args));
    }
}
