//! Exact straight distances in linear time, however many targets there are: Felzenszwalb and Huttenlocher's transform.

use super::seeded;
use crate::Terrain;

pub(super) fn distances(terrain: &[Terrain], width: usize) -> Vec<f64> {
    // First the distance to the nearest target in the same column.
    let mut values = seeded(terrain);
    for index in width..values.len() {
        values[index] = values[index].min(values[index - width] + 1.0);
    }
    for index in (0..values.len() - width).rev() {
        values[index] = values[index].min(values[index + width] + 1.0);
    }
    // Then, along each row, the lowest of the parabolas that those give. Each is its column, its height, and its start.
    let mut lowest: Vec<(f64, f64, f64)> = Vec::new();
    for row in values.chunks_mut(width) {
        lowest.clear();
        for (x, height) in row.iter().enumerate().filter(|(_, d)| d.is_finite()).map(|(x, d)| (x as f64, d * d)) {
            let meets = |other: &(f64, f64, f64)| (height - other.1) / (2.0 * (x - other.0)) + (x + other.0) / 2.0;
            while lowest.pop_if(|last| meets(last) <= last.2).is_some() {}
            lowest.push((x, height, lowest.last().map_or(f64::NEG_INFINITY, meets)));
        }
        let mut parabolas = &lowest[..];
        for (x, value) in row.iter_mut().enumerate().map(|(x, value)| (x as f64, value)) {
            while parabolas.get(1).is_some_and(|next| next.2 <= x) {
                parabolas = &parabolas[1..];
            }
            *value = parabolas.first().map_or(f64::INFINITY, |&(at, height, _)| ((x - at) * (x - at) + height).sqrt());
        }
    }
    values
}
