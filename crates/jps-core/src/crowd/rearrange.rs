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

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::crowd::{Person, Serial, Walkers};
    use crate::random::{Purpose, Stream};

    #[test]
    fn everybody_comes_to_their_destination_whole() {
        for count in [1, PART, PART + 1, 5 * PART + 3] {
            let mut destinations: Vec<Slot> = (0..(count * LANES) as u32).map(Slot).collect();
            destinations.shuffle(&mut Stream::new(count as u64, Purpose::Placement, [0, 0]).0);
            let block = |to: &[Slot; LANES]| Block {
                walkers: Walkers { x: to.map(|to| to.0.into()), ..Walkers::ABSENT },
                present: u16::MAX,
                people: to.map(|to| Person { serial: Serial(to.0), ..Person::default() }),
            };
            let mut blocks: Vec<Block> = destinations.as_chunks().0.iter().map(block).collect();
            rearrange(&mut blocks, &mut destinations, 0);
            for slot in (0..(count * LANES) as u32).map(Slot) {
                let (block, lane) = (&blocks[slot.block()], slot.lane());
                assert_eq!((block.people[lane].serial.0, block.walkers.x[lane]), (slot.0, slot.0.into()));
            }
        }
    }
}
