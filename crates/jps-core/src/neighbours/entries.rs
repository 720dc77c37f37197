//! The entries of a block's list while it is made, and their packing into batches.

use super::lists::{Batch, HALF, Lists};
use crate::crowd::Slot;

#[derive(Clone, Copy)]
struct Entry {
    slot: Slot,
    lanes: u16,
    /// The halves of the block that see them: 0 for the first, 1 for both, 2 for the second, and 3 for neither.
    part: u8,
}

#[derive(Default)]
pub(super) struct Entries {
    entries: Vec<Entry>,
    counts: [usize; 4],
    /// For each entry, its place in the batches.
    places: Vec<u32>,
}

impl Entries {
    /// The number by which checks and shifts name the next entry until [`Self::pack`].
    #[inline(always)]
    pub fn next(&self) -> u32 {
        self.entries.len() as u32
    }

    #[inline(always)]
    pub fn push(&mut self, slot: Slot, lanes: u16) {
        const PARTS: [u8; 4] = [3, 0, 2, 1];
        let part = PARTS[usize::from(lanes & 0xff != 0) + 2 * usize::from(lanes > 0xff)];
        self.counts[usize::from(part)] += 1;
        self.entries.push(Entry { slot, lanes, part });
    }

    /// Moves the entries into `lists`. `spare` is any slot that is cheap to look at.
    pub fn pack(&mut self, lists: &mut Lists, spare: Slot) {
        let [first, both, second, _] = std::mem::take(&mut self.counts);
        let count = (first + both + second).div_ceil(HALF);
        // These are a good part of a large crowd's memory, so they do not grow by doubling.
        if !(count..count * 3 / 2 + 2).contains(&lists.batches.capacity()) {
            lists.batches = Vec::with_capacity(count);
        }
        lists.batches.clear();
        lists.batches.resize(count, Batch { slots: [spare.0 as i32; HALF], lanes: [0; HALF] });
        lists.overlap = ((first / HALF) as u32, (first + both).div_ceil(HALF) as u32);
        let mut next = [0, first, first + both, count * HALF];
        self.places.clear();
        self.places.extend(self.entries.drain(..).map(|Entry { slot, lanes, part }| {
            let place = next[usize::from(part) % 4];
            next[usize::from(part) % 4] += 1;
            if let Some(batch) = lists.batches.get_mut(place / HALF) {
                batch.slots[place % HALF] = slot.0 as i32;
                batch.lanes[place % HALF] = lanes;
            }
            place as u32
        }));
        for check in &mut lists.checks {
            check.entry = self.places[check.entry as usize];
        }
        for (entry, _) in &mut lists.shifts {
            *entry = self.places[*entry as usize];
        }
    }
}
