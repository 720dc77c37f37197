use crate::Desk;

#[test]
fn bad_input_exits_with_2_names_its_line_and_writes_nothing() {
    for (old, new, place, cause) in [
        (r#"room_id="0""#, r#"room_id="7""#, "ini.xml:13", "room 7"),
        (r#"number="150""#, r#"number="15000""#, "ini.xml:13", "fit"),
        ("</agents>", "</agent>", "ini.xml:15", "agent"),
        (">geometry.xml<", ">plan.xml<", "ini.xml:6", "plan.xml"),
        (">300<", ">NaN<", "ini.xml:5", "NaN"),
    ] {
        let demo = Desk::with_demo("bottleneck").replacing(old, new);
        for args in ["ini.xml --summary results/summary.json", "check ini.xml"] {
            let (code, _, errors) = demo.jpscore(args);
            assert!(
                code == 2 && errors.contains(place) && errors.contains(cause) && errors.contains("help"),
                "{errors}"
            );
        }
        assert!(!demo.has("results"));
    }
}

#[test]
fn check_lists_every_fault() {
    let demo = Desk::with_demo("bottleneck")
        .replacing(r#"room_id="0""#, r#"room_id="7""#)
        .replacing(r#"fps="8""#, r#"fps="-8""#);
    let errors = demo.jpscore("check ini.xml").2;
    assert!(errors.contains("room 7") && errors.contains("-8"), "{errors}");
    assert!(demo.succeed("check geometry.xml").0.contains("1 exit"));
}

#[test]
fn no_output_replaces_an_input_and_no_demo_a_users_file() {
    let demo = Desk::with_demo("corner").replacing("<seed>1", "<seed>2");
    let before = [demo.text("ini.xml"), demo.text("geometry.xml")];
    for args in ["ini.xml --trajectory geometry.xml", "ini.xml --summary ./ini.xml", "demo corner ."] {
        assert_eq!(demo.jpscore(args).0, 2, "{args}");
    }
    assert_eq!([demo.text("ini.xml"), demo.text("geometry.xml")], before);
}
