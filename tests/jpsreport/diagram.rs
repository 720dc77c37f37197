//! Many runs in one fundamental diagram, its plots, and the report.

use std::fs;

use crate::scene::{FILES, METHOD_D, SHAPES, Scene, lattice};

/// The same rows in centimetres, with no header.
fn raw(text: &str) -> String {
    let row = |line: &str| {
        let fields: Vec<f64> = line.split('\t').map(|field| field.parse().unwrap()).collect();
        format!("{} {} {:.4} {:.4} 170\n", fields[0], fields[1], 100.0 * fields[2], 100.0 * fields[3])
    };
    text.lines().skip(3).map(row).collect()
}

#[test]
fn experiment_and_simulation_share_a_diagram_and_a_table_of_differences() {
    let scene = Scene::corridor();
    scene.write("lab/run.txt", &raw(&lattice(0.5, 0.4)));
    scene.write("lab/loose.txt", &raw(&lattice(1.0, 0.6)));
    scene.write("curve.csv", "Measured in 2005\nspeed;density\n1,5;0\n0,25;5\n");
    let files = r#"<geometry file="geo.xml"/>
        <trajectories format="txt" unit="cm" framerate="10" label="=lab"><path location=".\lab"/></trajectories>
        <trajectories><file name="run.txt" label="model"><steadyState start="100" end="149"/></file></trajectories>
        <fundamental_diagram enabled="true" class_width="1.5" reference="curve.csv"/>"#;
    scene.run(&[files, SHAPES, METHOD_D]);
    assert_eq!(scene.column("runs_id_1.csv", "density"), [2.0, 4.0, 4.0]);
    assert_eq!(scene.column("runs_id_1.csv", "speed_m_s"), [0.6, 0.4, 1.0]);
    assert_eq!(scene.column("runs_id_1.csv", "frames"), [300.0, 300.0, 50.0]);
    assert_eq!(scene.column("classes_id_1.csv", "density_from"), [1.5, 3.0, 3.0]);
    // The lab against the curve, twice; then the model against the lab and against the curve.
    assert_eq!(scene.column("differences_id_1.csv", "difference_m_s"), [-0.4, -0.1, 0.6, 0.5]);
    assert!(scene.output("runs_id_1.csv").lines().all(|line| !line.trim_start_matches('"').starts_with('=')));
    scene.assert_all("rho_v_Voronoi_lab_run.txt_id_1.csv", "speed_m_s", 0.4);
}

#[test]
fn plots_come_in_three_formats_and_take_the_users_settings() {
    let scene = Scene::corridor();
    let plots = r#"<plots width="7.62" height="5.08" dpi="100" font_size="7">
        <plot kind="fundamental_diagram" x_label="Dichte &lt;ρ&gt;" x_max="40"/></plots>"#;
    let files = FILES.replace("<file ", r#"<file label="&lt;script&gt;" "#);
    assert_eq!(scene.run_with(&[&files, SHAPES, METHOD_D, plots], &[]).code, 0);

    let svg = scene.output("fundamental_diagram_id_1.svg");
    assert!(
        svg.contains(r#"width="216pt" height="144pt""#) && svg.contains("Dichte &lt;ρ&gt;") && svg.contains(">30<")
    );
    assert!(svg.contains("Weidmann") && svg.contains(r#"font-size="7""#));
    let plot =
        |suffix: &str| fs::read(scene.path().join(format!("Output/Plots/fundamental_diagram_id_1.{suffix}"))).unwrap();
    assert_eq!(plot("png")[16..24], [0, 0, 1, 44, 0, 0, 0, 200]);
    assert!(plot("pdf").starts_with(b"%PDF"));

    let page = scene.output("report.html");
    assert!(page.contains(&svg) && page.contains("Steady state") && page.contains("4.00 ± 0.00"));
    assert!(!page.contains("<script") && !page.contains("src=") && !page.contains("<link"));
}

#[test]
fn each_classic_table_has_a_csv_twin_and_no_plots_means_none() {
    let scene = Scene::corridor();
    let counts = r#"<method_A enabled="true"><measurement_area id="2"/></method_A><method_B enabled="true"><measurement_area id="1"/></method_B>"#;
    scene.run(&[FILES, SHAPES, METHOD_D, counts]);
    let outputs = scene.outputs();
    let with_suffix = |suffix: &'static str| outputs.iter().filter(move |path| path.extension().unwrap() == suffix);
    assert_eq!(with_suffix("dat").filter(|path| path.with_extension("csv").exists()).count(), 4);
    assert_eq!(with_suffix("svg").chain(with_suffix("partial")).count(), 0);
}

#[test]
fn the_demo_simulates_and_then_analyses_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in [&["demo", "bottleneck", "."][..], &["ini.xml"]] {
        let mut jpscore = std::process::Command::new(env!("CARGO_BIN_EXE_jpscore"));
        assert!(jpscore.current_dir(&folder).args(arguments).arg("--quiet").status().unwrap().success());
    }
    let ran = crate::scene::jpsreport(folder.path(), &["report_ini.xml", "--no-plots"]);
    assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
    assert!(ran.stdout.contains("150 pass") && ran.stdout.contains("150 cross"), "{}", ran.stdout);
}

#[test]
fn several_runs_share_a_plot_and_the_report_opens_with_what_was_measured() {
    let scene = Scene::corridor();
    scene.write("lab.txt", &lattice(1.0, 0.6));
    let files = FILES.replace("<file ", r#"<file name="lab.txt" label="experiment"/><file "#);
    let method_a = r#"<method_A enabled="true"><measurement_area id="2"/></method_A>"#;
    scene.run_with(&[&files, SHAPES, METHOD_D, method_a, r#"<plots formats="svg"/>"#], &[]).succeeded();
    for plot in ["n_t_all_id_2.svg", "density_Voronoi_all_id_1.svg", "speed_Voronoi_all_id_1.svg"] {
        let svg = scene.output(plot);
        assert!(svg.contains(">experiment<") && svg.contains(">run.txt<"), "{plot}");
    }
    let page = scene.output("report.html");
    let first_part = page.split("<h2").nth(1).unwrap();
    for words in
        ["What was measured", "lab.txt and run.txt", "4.00 m² between (4.00, 0.00) and (6.00, 2.00)", "240 pass"]
    {
        assert!(first_part.contains(words), "{words}: {first_part}");
    }
}

#[test]
fn weidmann_is_the_reference_only_for_one_stream_on_the_level() {
    let scene = Scene::corridor();
    let is_compared = |trajectory: &str, more: &str| {
        scene.write("run.txt", trajectory);
        scene.run(&[FILES, SHAPES, METHOD_D, more]);
        let is_compared = scene.output("differences_id_1.csv").contains("Weidmann");
        assert_eq!(scene.output("report.html").contains("not compared with Weidmann"), !is_compared);
        is_compared
    };
    let changed = |change: fn([f64; 3]) -> [f64; 3]| crate::scene::moved(&lattice(0.5, 1.0), change);
    let counterflow = changed(|[x, y, z]| [if y < 1.0 { 10.0 - x } else { x }, y, z]);
    assert!(is_compared(&lattice(0.5, 1.0), ""));
    assert!(!is_compared(&changed(|[x, y, _]| [x, y, 0.5 * x]), ""));
    assert!(!is_compared(&lattice(0.25, 0.2), ""));
    assert!(!is_compared(&counterflow, ""));
    assert!(is_compared(&counterflow, r#"<fundamental_diagram reference="weidmann"/>"#));
}
