//! Measured experiments with their right results.

use std::process::Command;

use crate::scene::{jpsreport, shared};

#[test]
#[ignore = "needs ../shared and python3"]
fn every_reference_case_gives_its_expected_files() {
    for case in [
        "corridor",
        "bottleneck",
        "petrack_raw",
        "t_junction",
        "crossing",
        "obstacle_profiles",
        "xml_plain",
        "ini_05",
        "ini_09",
    ] {
        let output = tempfile::tempdir().unwrap();
        let ran = jpsreport(&shared(case), &["ini.xml", "--no-plots", "--output-dir", output.path().to_str().unwrap()]);
        assert_eq!(ran.code, 0, "{case}: {}", ran.stderr);
        assert!(!ran.stderr.contains("unknown"), "{case}: {}", ran.stderr);
        let compared = Command::new("python3")
            .args([&shared("compare.py"), &shared(case).join("expected"), output.path()])
            .output()
            .unwrap();
        assert!(compared.status.success(), "{case}: {}", String::from_utf8_lossy(&compared.stdout));
    }
}

/// The longest interval under `key`.
fn steady_state(flags: &[&str], key: &str) -> [i64; 2] {
    let ran = jpsreport(
        &shared("steady_state"),
        &[&["steady-state", "rho_v_Voronoi_traj_AO_b240.txt_id_1.dat", "--json"], flags].concat(),
    );
    let found: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    let intervals: Vec<[i64; 2]> = serde_json::from_value(found[key].clone()).unwrap();
    intervals.into_iter().max_by_key(|[from, to]| to - from).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn a_reference_by_hand_gives_the_published_steady_state() {
    for (key, expected) in [("density", [149, 866]), ("steady", [230, 866])] {
        let found = steady_state(&["--reference", "269", "669"], key);
        assert!((found[0] - expected[0]).abs() <= 5 && (found[1] - expected[1]).abs() <= 5, "{key}: {found:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn an_automatic_reference_gives_nearly_the_same() {
    let [from, to] = steady_state(&[], "steady");
    assert!((to.min(866) - from.max(230)) as f64 >= 0.7 * (to.max(866) - from.min(230)) as f64, "{from} to {to}");
}
