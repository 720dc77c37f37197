//! Moving people to other slots, in place, since a copy would double the memory.

use super::block::Block;
use super::slot::Slot;
use crate::simd::LANES;

/// So many blocks fit in the cache, and are worth a thread.
const PART: usize = 96;

/// Moves whoever is in each lane to its destination. These are the slots of the same blocks, from `first` on, each once.
pub(super) fn rearrange(blocks: &mut [Block], destinations: &mut [Slot], first: usize) {
    if blocks.len() <= PART {
        for at in 0..destinations.len() {
            while destinations[at].index() != first + at {
                swap(blocks, destinations, at, destinations[at].index() - first);
            }
        }
        return;
    }
    // Those in the wrong half change places first. Unless the crowd is new, they are few.
    let half = blocks.len() / 2;
    let middle = half * LANES;
    let mut other = middle;
    for at in 0..middle {
        if destinations[at].index() >= first + middle {
            while destinations[other].index() >= first + middle {
                other += 1;
            }
            swap(blocks, destinations, at, other);
        }
    }
    let (blocks, destinations) = (blocks.split_at_mut(half), destinations.split_at_mut(middle));
    rayon::join(|| rearrange(blocks.0, destinations.0, first), || rearrange(blocks.1, destinations.1, first + middle));
}

fn swap(blocks: &mut [Block], destinations: &mut [Slot], a: usize, b: usize) {
    destinations.swap(a, b);
    let (lane, other_lane) = (a % LANES, b % LANES);
    if let Ok([one, other]) = blocks.get_disjoint_mut([a / LANES, b / LANES]) {
        one.walkers.swap_with(lane, &mut other.walkers, other_lane);
        std::mem::swap(&mut one.people[lane], &mut other.people[other_lane]);
    } else {
        blocks[a / LANES].walkers.swap(lane, other_lane);
        blocks[a / LANES].people.swap(lane, other_lane);
    }
}
