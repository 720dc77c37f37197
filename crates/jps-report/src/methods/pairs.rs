//! The pair distribution function (Karamouzas, Skinner and Guy, Phys. Rev. Lett. 113, 2014).

use jps_geometry::Point;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::tracks::Tracks;

/// For each class of distance, its upper end and g(r): how often two people of one frame are that far apart, relative
/// to people who ignore each other. Those are the same positions, dealt out to the frames at random, `shuffles` times.
/// A class that the shuffled people never fall in is left out.
pub(crate) fn pair_distribution(tracks: &Tracks, bin_size: f64, bins: usize, shuffles: usize) -> Vec<[f64; 2]> {
    let mut positions: Vec<Point> =
        tracks.frames().flat_map(|frame| tracks.rows_in(frame)).map(|row| tracks.position(row)).collect();
    let real = count_pairs(tracks, &mut positions, bin_size, bins);
    let mut random = ChaCha8Rng::seed_from_u64(2014);
    let mut chance = vec![0; bins];
    for _ in 0..shuffles {
        positions.shuffle(&mut random);
        chance = add(chance, count_pairs(tracks, &mut positions, bin_size, bins));
    }
    let value = |bin: usize| [(bin + 1) as f64 * bin_size, real[bin] as f64 * shuffles as f64 / chance[bin] as f64];
    (0..bins).filter(|&bin| chance[bin] > 0).map(value).collect()
}

fn add(mut sum: Vec<u64>, more: Vec<u64>) -> Vec<u64> {
    sum.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
    sum
}

fn count_pairs(tracks: &Tracks, mut positions: &mut [Point], bin_size: f64, bins: usize) -> Vec<u64> {
    let sizes = tracks.frames().map(|frame| tracks.rows_in(frame).len()).filter(|&size| size > 0);
    let frames: Vec<&mut [Point]> = sizes.filter_map(|size| positions.split_off_mut(..size)).collect();
    let count = |mut counts: Vec<u64>, people: &mut [Point]| {
        people.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        for (index, one) in people.iter().enumerate() {
            for other in people[index + 1..].iter().take_while(|other| other.x - one.x < bin_size * bins as f64) {
                if let Some(count) = counts.get_mut(((other - one).norm() / bin_size) as usize) {
                    *count += 1;
                }
            }
        }
        counts
    };
    frames.into_par_iter().fold(|| vec![0; bins], count).reduce(|| vec![0; bins], add)
}
