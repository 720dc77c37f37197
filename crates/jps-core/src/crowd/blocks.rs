//! The crowd's arrays.

use std::collections::BTreeMap;

use jps_geometry::Point;
use rayon::prelude::*;

use super::block::Block;
use super::own::OwnTable;
use super::person::{Location, Person, Serial};
use super::rearrange::rearrange;
use super::rider::Rider;
use super::slot::{Slot, lanes};
use super::sort::{self, Key, PARALLEL_FROM};
use super::walker::{Walker, Walkers, to_f32};
use crate::project::OwnValues;
use crate::simd::{LANES, prefetch};

/// Somebody who has left is put this far away along x and y, in metres, where they act on nobody.
const OUT_OF_REACH: f64 = 1000.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Crowd {
    pub blocks: Vec<Block>,
    pub own: OwnTable,
    /// They have no slot, and do not count in [`len`](Self::len).
    pub riders: BTreeMap<Serial, Rider>,
    /// They keep their slots as obstacles, but [`slot_of`](Self::slot_of) does not find them. So to every behaviour
    /// they are gone, and nobody waits for them.
    pub incapacitated: Vec<Serial>,
    /// Slots from here on have never been used since the last sorting.
    end: u32,
    count: usize,
    /// By serial.
    slots: Vec<Slot>,
    /// The blocks in which a walker has been set since this was last emptied. Some come twice.
    edited: Vec<u32>,
}

impl Crowd {
    /// With room for so many `people`, who have the `usual` values of the model.
    pub fn new(people: usize, usual: OwnValues) -> Self {
        Self {
            own: OwnTable::new(usual),
            blocks: Vec::with_capacity(people.div_ceil(LANES)),
            slots: Vec::with_capacity(people),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// The serial that the next person gets.
    pub fn next_serial(&self) -> Serial {
        Serial(self.slots.len() as u32)
    }

    /// How many are in the building, on its floor or not.
    pub fn inside(&self) -> usize {
        self.count + self.riders.len()
    }

    /// Somebody in the building, on its floor or not.
    pub fn anybody(&self, serial: Serial) -> Option<&Person> {
        self.slot_of(serial).map(|slot| self.person(slot)).or_else(|| Some(&self.riders.get(&serial)?.person))
    }

    pub fn add(&mut self, walker: &Walker, person: Person) -> Slot {
        self.slots.push(Slot::GONE);
        self.put_back(walker, person)
    }

    /// Gives a slot to somebody who has a serial, and no slot.
    pub fn put_back(&mut self, walker: &Walker, person: Person) -> Slot {
        let slot = Slot(self.end);
        if slot.block() == self.blocks.len() {
            self.blocks.push(Block { walkers: Walkers::ABSENT, present: 0, people: [Person::default(); LANES] });
        }
        self.blocks[slot.block()].present |= 1 << slot.lane();
        self.set(slot, walker, person);
        self.slots[person.serial.0 as usize] = slot;
        self.end += 1;
        self.count += 1;
        slot
    }

    /// Empties a slot. Its position goes far away, so that neighbour lists that still name it find nobody in reach.
    pub fn remove(&mut self, slot: Slot) {
        let position = self.position(slot);
        let person = *self.person(slot);
        self.set_walker(slot, &Walker { x: position.x + OUT_OF_REACH, y: position.y + OUT_OF_REACH, ..Walker::ABSENT });
        self.blocks[slot.block()].present &= !(1 << slot.lane());
        self.slots[person.serial.0 as usize] = Slot::GONE;
        self.count -= 1;
    }

    /// Where somebody is kept, unless they have left or are incapacitated.
    pub fn slot_of(&self, serial: Serial) -> Option<Slot> {
        self.slots.get(serial.0 as usize).copied().filter(|slot| slot.0 & Slot::INCAPACITATED == 0)
    }

    /// The same, but for the incapacitated too.
    pub fn slot_of_body(&self, serial: Serial) -> Option<Slot> {
        let slot = self.slots.get(serial.0 as usize).filter(|&&slot| slot != Slot::GONE)?;
        Some(Slot(slot.0 & !Slot::INCAPACITATED))
    }

    #[inline]
    pub fn prefetch_slot_of(&self, serial: Serial) {
        prefetch(&self.slots[serial.0 as usize]);
    }

    /// Whether a slot holds anybody.
    pub fn is_present(&self, slot: Slot) -> bool {
        self.blocks[slot.block()].present >> slot.lane() & 1 == 1
    }

    pub fn incapacitate(&mut self, slot: Slot) {
        let serial = self.person(slot).serial;
        self.slots[serial.0 as usize].0 |= Slot::INCAPACITATED;
        self.incapacitated.push(serial);
    }

    pub fn is_incapacitated(&self, slot: Slot) -> bool {
        !self.incapacitated.is_empty() && self.slot_of(self.person(slot).serial).is_none()
    }

    /// The blocks, in shares that are worth a thread.
    pub fn par_blocks(&mut self) -> impl IndexedParallelIterator<Item = &mut Block> {
        self.blocks.par_iter_mut().with_min_len(PARALLEL_FROM / LANES / 2)
    }

    /// Everybody's slot, in order.
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.blocks.iter().enumerate().flat_map(|(i, block)| lanes(block.present).map(move |lane| Slot::new(i, lane)))
    }

    #[inline]
    pub fn position(&self, slot: Slot) -> Point {
        self.blocks[slot.block()].position(slot.lane())
    }

    #[inline]
    pub fn location(&self, slot: Slot) -> Location {
        self.blocks[slot.block()].location(slot.lane())
    }

    #[inline]
    pub fn walker(&self, slot: Slot) -> Walker {
        self.blocks[slot.block()].walkers.get(slot.lane())
    }

    #[inline]
    pub fn person(&self, slot: Slot) -> &Person {
        &self.blocks[slot.block()].people[slot.lane()]
    }

    /// Starts to bring what a decision needs of somebody into the cache.
    #[inline]
    pub fn prefetch(&self, slot: Slot) {
        let (Block { walkers, people, .. }, lane) = (&self.blocks[slot.block()], slot.lane());
        prefetch(&people[lane]);
        prefetch(&walkers.x[lane]);
        prefetch(&walkers.y[lane]);
        prefetch(&walkers.v0[lane]);
    }

    #[inline]
    pub fn person_mut(&mut self, slot: Slot) -> &mut Person {
        &mut self.blocks[slot.block()].people[slot.lane()]
    }

    #[inline]
    pub fn set_walker(&mut self, slot: Slot, walker: &Walker) {
        self.blocks[slot.block()].walkers.set(slot.lane(), walker);
        self.note_edit(slot);
    }

    #[inline]
    fn note_edit(&mut self, slot: Slot) {
        if self.edited.last() != Some(&(slot.block() as u32)) {
            self.edited.push(slot.block() as u32);
        }
    }

    /// The blocks in which a walker has been set since the last call.
    pub fn take_edited(&mut self) -> Vec<usize> {
        let mut blocks: Vec<usize> = self.edited.drain(..).map(|block| block as usize).collect();
        blocks.retain(|&block| block < self.blocks.len());
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }

    pub fn set(&mut self, slot: Slot, walker: &Walker, person: Person) {
        self.set_walker(slot, walker);
        *self.person_mut(slot) = person;
    }

    /// Puts people who are near each other into the same block, and closes the gaps of those who have left. All blocks
    /// must then be shown anew, so none counts as edited.
    pub fn sort(&mut self) {
        let origin = self.slots().next().map_or(Point::origin(), |slot| self.position(slot));
        let mut keys = vec![Key { subroom: 0, slot: Slot::GONE, position: [0.0; 2] }; self.blocks.len() * LANES];
        self.par_blocks().zip(keys.par_chunks_mut(LANES)).enumerate().for_each(|(number, (block, keys))| {
            for lane in lanes(block.present) {
                let Location { subroom, point } = block.location(lane);
                let position = to_f32(point - origin).into();
                keys[lane] = Key { subroom: subroom.0, slot: Slot::new(number, lane), position };
            }
        });
        keys.retain(|key| key.slot != Slot::GONE);
        let mut destinations = vec![Slot::GONE; self.blocks.len() * LANES];
        for (to, from) in (0..).map(Slot).zip(sort::spatial_order(keys)) {
            destinations[from.index()] = to;
        }
        for (to, gap) in (self.count as u32..).map(Slot).zip(destinations.iter_mut().filter(|to| **to == Slot::GONE)) {
            *gap = to;
        }
        rearrange(&mut self.blocks, &mut destinations, 0);

        self.edited.clear();
        self.end = self.count as u32;
        self.blocks.truncate(self.count.div_ceil(LANES));
        for (i, block) in self.blocks.iter_mut().enumerate() {
            let filled = (self.count - i * LANES).min(LANES);
            block.present = u16::MAX >> (LANES - filled);
            for lane in 0..filled {
                self.slots[block.people[lane].serial.0 as usize] = Slot::new(i, lane);
            }
            for lane in filled..LANES {
                block.walkers.set(lane, &Walker::ABSENT);
            }
        }
        for serial in &self.incapacitated {
            self.slots[serial.0 as usize].0 |= Slot::INCAPACITATED;
        }
    }
}
