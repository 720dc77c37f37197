//! Sorting the crowd by subroom, and within each into cells of one block.

use jps_geometry::Point;

use super::{Crowd, LANES, PARALLEL_FROM, Slot, Walker};

#[derive(Clone, Copy)]
struct Key {
    subroom: u32,
    slot: Slot,
    position: [f32; 2],
}

impl Crowd {
    /// Puts people who are near each other into the same block, and closes the gaps of those who have left.
    pub fn sort(&mut self) {
        let origin = self.slots().next().map_or(Point::origin(), |slot| self.position(slot));
        let key = |slot| {
            let offset = self.position(slot) - origin;
            Key { subroom: self.person(slot).subroom.0, slot, position: [offset.x as f32, offset.y as f32] }
        };
        let mut keys = Vec::with_capacity(self.count);
        keys.extend(self.slots().map(key));
        keys.sort_unstable_by_key(|key| (key.subroom, key.slot));
        let mut first = 0;
        for subroom in keys.chunk_by_mut(|a, b| a.subroom == b.subroom) {
            split(subroom, first);
            first += subroom.len();
        }
        self.rearrange(keys.into_iter().map(|key| key.slot).collect());
    }

    /// Moves whoever is in `sources[i]` to slot `i`, in place, since a copy would double the memory.
    fn rearrange(&mut self, mut sources: Vec<Slot>) {
        let is_empty = |slot: &Slot| self.blocks[slot.block()].present & (1 << slot.lane()) == 0;
        sources.extend((0..self.end).map(Slot).filter(is_empty));
        for first in (0..self.end).map(Slot) {
            if sources[first.0 as usize] == first {
                continue;
            }
            let (walker, person, mut to) = (self.walker(first), *self.person(first), first);
            loop {
                let from = std::mem::replace(&mut sources[to.0 as usize], to);
                if from == first {
                    break self.set(to, &walker, person);
                }
                self.set(to, &self.walker(from), *self.person(from));
                to = from;
            }
        }
        self.end = self.count as u32;
        self.blocks.truncate(self.count.div_ceil(LANES));
        for (i, block) in self.blocks.iter_mut().enumerate() {
            let filled = (self.count - i * LANES).min(LANES);
            block.present = u16::MAX >> (LANES - filled);
            (filled..LANES).for_each(|lane| block.walkers.set(lane, &Walker::ABSENT));
            (0..filled).for_each(|lane| self.slots[block.people[lane].serial.0 as usize] = Slot::new(i, lane));
        }
    }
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
            (low[axis], high[axis]) = (low[axis].min(key.position[axis]), high[axis].max(key.position[axis]));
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
