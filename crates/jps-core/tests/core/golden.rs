//! Walks of one or two people, as the classic programs compute them.

use std::collections::HashMap;

use jps_core::{Kernel, Project, Simulation};
use jps_trajectory::Frame;

use crate::scene::shared;

fn worst_miss(case: &str, kernel: Kernel) -> f64 {
    let folder = shared(&format!("golden/{case}"));
    let mut frames: Vec<Frame> = Vec::new();
    Simulation::new(&Project::load(folder.join("ini.xml")).unwrap())
        .unwrap()
        .with_kernel(kernel)
        .run(&mut frames)
        .unwrap();
    let (mut worst, mut lengths) = (0.0f64, HashMap::<u64, i64>::new());
    for line in
        std::fs::read_to_string(folder.join("expected.txt")).unwrap().lines().filter(|line| !line.starts_with('#'))
    {
        let [id, frame, x, y, ..] =
            line.split_whitespace().map(|field| field.parse().unwrap()).collect::<Vec<f64>>()[..]
        else {
            continue;
        };
        *lengths.entry(id as u64).or_default() += 1;
        if let Some(row) =
            frames.get(frame as usize).and_then(|frame| frame.rows.iter().find(|row| row.id == id as u64))
        {
            worst = worst.max((row.x - x).hypot(row.y - y));
        }
    }
    assert!(!lengths.is_empty());
    for (id, expected) in lengths {
        let length = frames.iter().filter(|frame| frame.rows.iter().any(|row| row.id == id)).count() as i64;
        assert!((length - expected).abs() <= 1, "{case}: person {id} has {length} frames, not {expected}");
    }
    worst
}

#[test]
#[ignore = "needs ../shared"]
fn all_golden_walks_match_on_the_vector_and_the_scalar_path() {
    let mut misses = Vec::new();
    for (model, tolerance) in [("gcfm", 0.005), ("gompertz", 0.005), ("tordeux", 0.02)] {
        for case in ["free_walk", "head_on", "overtaking", "wall_corner"].map(|walk| format!("{model}_{walk}")) {
            let worst = [Kernel::Vector, Kernel::Scalar].map(|kernel| worst_miss(&case, kernel));
            println!("{case}: {worst:.5?}");
            misses.extend(worst.iter().any(|&miss| miss > tolerance).then_some((case, worst)));
        }
    }
    assert_eq!(misses, []);
}
