use crate::Desk;

#[test]
#[ignore = "takes minutes"]
fn the_whole_verification_passes_and_so_does_the_quick_part_for_the_design_preset() {
    for (args, tests) in [("verify", 47), ("verify --preset design --quick", 4)] {
        let out = Desk::new().succeed(args).0;
        assert_eq!(out.lines().filter(|line| line.starts_with("PASS")).count(), tests, "{out}");
    }
}

#[test]
fn the_default_preset_fails_the_design_suite() {
    let desk = Desk::new();
    assert!(desk.succeed("verify design --test 4").0.starts_with("PASS design 4"));
    let (code, out, _) = desk.jpscore("verify design --test 4 --preset default");
    assert!(code == 1 && out.starts_with("FAIL design 4"), "{out}");
    assert_eq!(desk.jpscore("verify --preset design --model 3").0, 2);
}

#[test]
fn a_test_leaves_a_report_and_scenes_that_run_as_they_are() {
    let demo = Desk::with_demo("corner");
    assert!(demo.succeed("verify rimea --test 1 --output-dir checks").0.starts_with("PASS rimea 1: Corridor\n"));
    let report = demo.text("checks/report.html");
    assert!(report.contains("26 to 34") && report.contains("<svg") && report.contains("give_way"));
    assert!(demo.succeed("checks/scenes/rimea_01/corridor/ini.xml").0.starts_with("1 of 1 person got out in 30."));
}

#[test]
fn wrong_parameters_fail_with_exit_code_1_and_wrong_usage_with_2() {
    let demo = Desk::with_demo("periodic")
        .replacing("</model_parameters>", r#"</model_parameters><agent_parameters><T mu="3"/></agent_parameters>"#);
    let demo = demo.replacing(r#"<periodic x_min="0" x_max="30"/>"#, "");
    let (code, out, _) = demo.jpscore("verify rimea --test 16 --seeds 1 --parameters ini.xml");
    assert!(code == 1 && out.starts_with("FAIL rimea 16") && out.contains("NOT MET"), "{out}");
    assert!(
        ["verify --model 4", "verify rimea --test 17", "verify other"].iter().all(|args| demo.jpscore(args).0 == 2)
    );
}
