//! Steady states of series whose levels are known.

use jps_report::{Frames, Reference, Sample, SteadyState, steady_state};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, StandardNormal};

/// A series that follows `level`, with some noise.
fn series(rows: i64, level: impl Fn(i64) -> f64) -> Vec<Sample> {
    let mut noise = Distribution::<f64>::sample_iter(StandardNormal, ChaCha8Rng::seed_from_u64(1));
    let mut noisy = |value: f64| value + 0.03 * noise.next().unwrap();
    (0..rows).map(|row| Sample::new(1000 + row, noisy(level(row)), noisy(1.5 - 0.2 * level(row)))).collect()
}

fn assert_near(found: &[Frames], expected: &[(i64, i64)]) {
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for (frames, (from, to)) in found.iter().zip(expected) {
        assert!((frames.start() - from).abs() < 25 && (frames.end() - to).abs() < 25, "{found:?}");
    }
}

#[test]
fn a_plateau_is_found_in_the_frames_of_the_file() {
    let series = series(1000, |row| (row.min(1000 - row) as f64 / 100.0).min(2.0) + 0.2);
    let reference = Reference { density: 1400..=1600, speed: 1400..=1600 };
    assert_near(&steady_state(&series, Some(&reference)).unwrap().steady, &[(1200, 1800)]);
    assert_near(&steady_state(&series, None).unwrap().steady, &[(1200, 1800)]);
}

#[test]
fn each_level_of_a_series_is_a_steady_state() {
    let series = series(1800, |row| [1.0, 3.0, 2.0][row as usize / 600]);
    assert_near(&steady_state(&series, None).unwrap().steady, &[(1000, 1600), (1600, 2200), (2200, 2800)]);
}

#[test]
fn a_ramp_has_no_steady_state() {
    assert_eq!(steady_state(&series(1000, |row| 0.5 + row as f64 / 250.0), None).unwrap().steady, []);
}

#[test]
fn a_constant_series_is_steady_throughout() {
    let series: Vec<Sample> = (0..300).map(|frame| Sample::new(frame, 1.1, 0.7)).collect();
    assert_eq!(steady_state(&series, None).unwrap().steady, [0..=298]);
}

#[test]
fn a_reference_outside_the_series_is_refused() {
    let reference = Reference { density: 0..=500, speed: 0..=500 };
    assert_eq!(steady_state(&series(300, |_| 1.0), Some(&reference)), None);
    assert_eq!(steady_state(&[], None), Some(SteadyState::default()));
}
