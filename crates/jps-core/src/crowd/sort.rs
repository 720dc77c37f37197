//! Sorting the crowd by subroom, and within each into cells of one block.

use super::slot::Slot;
use crate::simd::LANES;

/// For a look at fewer people than this, waking another thread costs more than it gains.
pub(crate) const PARALLEL_FROM: usize = 2048;

#[derive(Clone, Copy)]
pub(super) struct Key {
    pub subroom: u32,
    pub slot: Slot,
    pub position: [f32; 2],
}

/// The slots in an order that keeps those together who are near each other.
pub(super) fn spatial_order(mut keys: Vec<Key>) -> Vec<Slot> {
    keys.sort_unstable_by_key(|key| (key.subroom, key.slot));
    let mut first = 0;
    for subroom in keys.chunk_by_mut(|a, b| a.subroom == b.subroom) {
        split(subroom, first);
        first += subroom.len();
    }
    keys.into_iter().map(|key| key.slot).collect()
}

/// Halves `keys` across their longer side again and again, always between blocks, and last between a block's halves.
fn split(keys: &mut [Key], first: usize) {
    let middle = |unit: usize| ((first + keys.len() / 2 + unit / 2) / unit * unit).saturating_sub(first);
    let Some(middle) = [LANES, LANES / 2].into_iter().map(middle).find(|&middle| 0 < middle && middle < keys.len())
    else {
        return;
    };
    let (mut low, mut high) = ([f32::INFINITY; 2], [f32::NEG_INFINITY; 2]);
    for key in keys.iter() {
        for axis in 0..2 {
            low[axis] = low[axis].min(key.position[axis]);
            high[axis] = high[axis].max(key.position[axis]);
        }
    }
    let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
    keys.select_nth_unstable_by(middle, |a, b| a.position[axis].total_cmp(&b.position[axis]).then(a.slot.cmp(&b.slot)));
    let is_large = keys.len() >= PARALLEL_FROM;
    let (before, after) = keys.split_at_mut(middle);
    if is_large {
        rayon::join(|| split(before, first), || split(after, first + middle));
    } else {
        split(before, first);
        split(after, first + middle);
    }
}
