//! People on a lattice at constant speed, where every answer is known: 4 /m², 1 m/s, and 8 a second through 2 m.

use std::fs;

use crate::scene::{FILES, METHOD_D, SHAPES, Scene, jpsreport, trajectory};

const HOLL: &str = r#"
<method_E enabled="true"><measurement_area id="1" line_id="2" frame_interval="50"/></method_E>
<method_F enabled="true"><measurement_area id="1" line_id="2" frame_interval="50"/></method_F>
<method_G enabled="true"><measurement_area id="1" frame_interval="50" dt="4">
  <number_areas n="4"/><point_1 x="4" y="0"/><point_2 x="6" y="0"/></measurement_area></method_G>
<method_H enabled="true"><measurement_area id="1"/></method_H>"#;

const EVERYTHING_ELSE: &str = r#"
<velocity frame_step="10" set_movement_direction="None"/>
<method_A enabled="true"><measurement_area id="2" frame_interval="50"/></method_A>
<method_B enabled="true"><measurement_area id="1"/></method_B>
<method_C enabled="true"><measurement_area id="1"/></method_C>
<method_D enabled="true" output_graph="true"><measurement_area id="1" local_IFD="true" stop_frame="120"/>
  <profiles enabled="true" grid_size_x="1" grid_size_y="0.25" start_frame="10" stop_frame="12"/></method_D>
<method_I enabled="true"/>
<method_J enabled="true"><measurement_area id="1"/></method_J>
<congestion enabled="true"/>
<line_voronoi enabled="true"><measurement_area id="2"/></line_voronoi>
<acceleration enabled="true"><measurement_area id="1"/></acceleration>
<neighbours enabled="true"/>
<time_distance enabled="true"><measurement_area id="2"/></time_distance>
<pair_distribution enabled="true" bin_size="0.15" max_distance="1"/>
<mean_profiles enabled="true" type="Classic" grid_size="1" per_frame="true"/>
<mean_profiles enabled="true" type="Gaussian" grid_size="1"/>
<mean_profiles enabled="true" type="Voronoi" grid_size="1"/>
<rset_map enabled="true" grid_size="1"/>
<check_tracks enabled="true"/>"#;

#[test]
fn methods_e_to_h_give_the_lattice_its_flow_density_and_speed() {
    let scene = Scene::corridor();
    scene.run(&[FILES, SHAPES, HOLL]);
    for (file, column, expected) in [
        ("Method_E/flow_run.txt_id_1_line_2.csv", "flow_per_s", 8.0),
        ("Method_E/flow_run.txt_id_1_line_2.csv", "specific_flow_per_m_s", 4.0),
        ("Method_E/rho_run.txt_id_1.csv", "density_per_m", 8.0),
        ("Method_E/rho_run.txt_id_1.csv", "density_per_m2", 4.0),
        ("Method_E/v_run.txt_id_1_line_2.csv", "speed_m_s", 1.0),
        ("Method_F/v_run.txt_id_1.csv", "speed_m_s", 1.0),
        ("Method_F/rho_flow_run.txt_id_1_line_2.csv", "people", 40.0),
        ("Method_F/rho_flow_run.txt_id_1_line_2.csv", "density_per_m2", 4.0),
        ("Method_G/rho_run.txt_id_1.csv", "density_per_m", 8.0),
        ("Method_G/v_run.txt_id_1.csv", "speed_m_s", 1.0),
        ("Method_G/rho_flow_v_run.txt_id_1.csv", "flow_per_s", 8.0),
        ("Method_H/flow_rho_v_run.txt_id_1.csv", "density_per_m", 8.0),
    ] {
        scene.assert_all(file, column, expected);
    }
    assert_eq!(scene.column("coordinates_run.txt_id_1.csv", "x2_m"), [4.5, 5.0, 5.5, 6.0]);
    assert_eq!(scene.column("Method_G/rho_run.txt_id_1.csv", "strip").len(), 6 * 4);
    assert!(scene.output("flow_rho_v_run.txt_id_1.dat").ends_with("\n8.0000\t8.0000\t1.0000\n"));
}

#[test]
fn method_g_takes_the_harmonic_mean_of_the_speeds() {
    let scene = Scene::corridor();
    scene.write(
        "run.txt",
        &trajectory(2, 51, |id, time| Some([3.9 + time * [0.5, 1.0][id as usize], 0.5 + f64::from(id), 0.0])),
    );
    scene.run(&[FILES, SHAPES, HOLL]);
    scene.assert_all("Method_G/v_run.txt_id_1.csv", "speed_m_s", 2.0 / 3.0);
}

#[test]
fn every_other_analysis_gives_the_lattice_its_values() {
    let scene = Scene::corridor();
    let ran = scene.run(&[FILES, SHAPES, EVERYTHING_ELSE]);
    for (file, column, expected) in [
        ("FDFlowVelocity_run.txt_id_2.csv", "flow_per_s", 8.0),
        ("FDTinTout_run.txt_id_1.csv", "density_per_m2", 4.0),
        ("rho_v_Classic_run.txt_id_1.csv", "speed_m_s", 1.0),
        ("rho_v_Voronoi_Voronoi_run.txt_id_1.csv", "density_per_m2", 4.0),
        ("rho_v_Voronoi_Arithmetic_run.txt_id_1.csv", "speed_m_s", 1.0),
        ("IFD_local_run.txt_id_1.csv", "density_per_m2", 4.0),
        ("line_run.txt_id_2.csv", "flow_plus", 4.0),
        ("line_run.txt_id_2.csv", "density_minus", 0.0),
        ("species_run.txt_id_2.csv", "species", 1.0),
        ("acceleration_run.txt_id_1.csv", "voronoi_m_s2", 0.0),
        ("neighbours_run.txt.csv", "distance_m", 0.5),
        ("mean_profile_Classic_run.txt.csv", "density_per_m2", 4.0),
        ("profiles_Classic_run.txt.csv", "density_per_m2", 4.0),
        ("rset_run.txt.csv", "last_occupied_s", 30.0),
    ] {
        scene.assert_all(file, column, expected);
    }
    assert_eq!(scene.column("IFD_global_run.txt.csv", "id").len(), 80 * 301);
    assert_eq!(scene.column("pair_distribution_run.txt.csv", "g")[..3], [0.0; 3]);
    assert_eq!(scene.output("Profile_rho_Voronoi_run.txt_00011.dat").lines().count(), 8);
    assert!(ran.stdout.lines().any(|line| line.contains("Jams") && line.ends_with("none")), "{}", ran.stdout);
}

#[test]
fn the_same_bytes_come_from_any_thread_count_and_row_order() {
    let results = |threads: &str, reversed: bool| {
        let scene = Scene::corridor();
        let text = trajectory(60, 200, |id, time| {
            let id = f64::from(id);
            Some([0.1 + (id * 0.618).fract() * 6.0 + 0.003 * id * time, 1.0 + 0.9 * (1.7 * id + 0.2 * time).sin(), 0.0])
        });
        let mut lines: Vec<&str> = text.lines().collect();
        if reversed {
            lines[3..].reverse();
        }
        scene.write("run.txt", &(lines.join("\n") + "\n"));
        let ran = scene
            .run_with(&[FILES, SHAPES, HOLL, EVERYTHING_ELSE, r#"<plots formats="svg"/>"#], &["--threads", threads]);
        assert_eq!(ran.code, 0, "{}", ran.stderr);
        scene.outputs().iter().map(|path| fs::read_to_string(path).unwrap()).collect::<Vec<_>>()
    };
    let one = results("1", false);
    assert!(one.len() > 400 && one == results("3", true));
    assert!(
        one.iter()
            .flat_map(|text| text.split(|letter: char| !letter.is_alphabetic()))
            .all(|word| word != "NaN" && word != "inf")
    );
}

#[test]
fn in_one_dimension_cells_reach_half_way_to_each_neighbour() {
    let scene = Scene::corridor();
    scene.write("run.txt", &trajectory(3, 11, |id, time| Some([[3.0, 4.0, 6.0][id as usize] + 0.5 * time, 1.0, 0.0])));
    scene.run(&[FILES, SHAPES, r#"<method_D enabled="true" individual_FD="true"><measurement_area id="1"/><one_dimensional enabled="true"/></method_D>"#]);
    // The cells are 2.5 to 3.5, 3.5 to 5 and 5 to 7, and the area is 4 to 6.
    assert!(
        (scene.column("rho_v_Voronoi_run.txt_id_1.csv", "density_per_m")[0] - (1.0 / 1.5 + 1.0 / 2.0) / 2.0).abs()
            < 1e-6
    );
    assert!(
        scene
            .output("IndividualFDrun.txt_id_1.dat")
            .contains("\n00000\t2\t0.667\t0.500\t2.000\n00000\t3\t0.500\t0.500\t2.000\n")
    );
}

#[test]
fn cut_cells_lower_the_classic_speed_but_not_the_covered_one() {
    let scene = Scene::corridor();
    scene.write("run.txt", &trajectory(1, 11, |_, time| Some([4.5 + time, 1.0, 0.0])));
    scene.run(&[
        FILES,
        SHAPES,
        &METHOD_D.replace("</method_D>", r#"<cut_by_circle enabled="true" radius="0.5" edges="4"/></method_D>"#),
    ]);
    scene.assert_all("rho_v_Voronoi_run.txt_id_1.csv", "speed_m_s", 0.5 / 4.0);
    scene.assert_all("rho_v_Voronoi_run.txt_id_1.csv", "covered_speed_m_s", 1.0);
}

#[test]
fn steady_state_reads_both_forms_of_a_series() {
    let scene = Scene::corridor();
    scene.run(&[FILES, SHAPES, METHOD_D]);
    for suffix in ["dat", "csv"] {
        let file = format!("Output/Fundamental_Diagram/Classical_Voronoi/rho_v_Voronoi_run.txt_id_1.{suffix}");
        assert!(jpsreport(scene.path(), &["steady-state", &file]).stdout.starts_with("steady: [[0, 299]]\n"));
        assert_eq!(jpsreport(scene.path(), &["steady-state", &file, "--reference", "900", "950"]).code, 2);
    }
}
