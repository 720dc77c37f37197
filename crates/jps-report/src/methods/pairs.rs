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
        each_near_pair(people, bin_size * bins as f64, |distance| {
            if let Some(count) = counts.get_mut((distance / bin_size) as usize) {
                *count += 1;
            }
        });
        counts
    };
    frames.into_par_iter().fold(|| vec![0; bins], count).reduce(|| vec![0; bins], add)
}

/// Calls `visit` with the distance of each pair within `reach`, and of some more. People are sorted into bands that are
/// `reach` wide, so that each is compared only with those close by in their own band and in the next.
fn each_near_pair(people: &mut [Point], reach: f64, mut visit: impl FnMut(f64)) {
    let band_of = |person: &Point| (person.y / reach).floor() as i64;
    people.sort_unstable_by(|a, b| band_of(a).cmp(&band_of(b)).then(a.x.total_cmp(&b.x)).then(a.y.total_cmp(&b.y)));
    let mut bands = people.chunk_by(|a, b| band_of(a) == band_of(b)).peekable();
    while let Some(band) = bands.next() {
        let next = bands.peek().copied().filter(|next| band_of(&next[0]) == band_of(&band[0]) + 1).unwrap_or_default();
        for (index, one) in band.iter().enumerate() {
            let first_near = next.partition_point(|other| one.x - other.x >= reach);
            for others in [&band[index + 1..], &next[first_near..]] {
                for other in others.iter().take_while(|other| other.x - one.x < reach) {
                    visit((other - one).norm());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// The pairs within 2 m and all that were looked at, in a square crowd of one person per m².
    fn pairs_in_crowd(count: usize) -> (Vec<Point>, usize, usize) {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut coordinate = || random.random_range(-0.5..0.5) * (count as f64).sqrt();
        let mut people: Vec<Point> = (0..count).map(|_| Point::new(coordinate(), coordinate())).collect();
        let mut distances = Vec::new();
        each_near_pair(&mut people, 2.0, |distance| distances.push(distance));
        (people, distances.iter().filter(|&&distance| distance < 2.0).count(), distances.len())
    }

    #[test]
    fn every_near_pair_is_found_once_with_work_that_grows_as_the_crowd() {
        let (people, near, looked_at) = pairs_in_crowd(1000);
        let near_to =
            |index: usize| people[..index].iter().filter(|other| (*other - people[index]).norm() < 2.0).count();
        assert_eq!(near, (0..people.len()).map(near_to).sum::<usize>());
        assert!(pairs_in_crowd(10_000).2 < 12 * looked_at);
    }
}
