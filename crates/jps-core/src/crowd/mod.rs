//! Everybody in the building, in blocks of people who are near each other.

mod person;
mod sort;
mod walker;

use jps_geometry::Point;
use rayon::prelude::*;

pub(crate) use person::{Awaited, LastPassage, Person, Serial, Target};
pub(crate) use walker::{FREED, LANES, ON_LINE, Walker, Walkers, narrow};

/// For a look at fewer people than this, waking another thread costs more than it gains.
pub(crate) const PARALLEL_FROM: usize = 2048;

/// A place in the crowd's arrays. It changes when the crowd is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub u32);

impl Slot {
    const GONE: Self = Self(u32::MAX);

    #[inline]
    pub fn new(block: usize, lane: usize) -> Self {
        Self((block * LANES + lane) as u32)
    }

    #[inline]
    pub fn block(self) -> usize {
        self.0 as usize / LANES
    }

    #[inline]
    pub fn lane(self) -> usize {
        self.0 as usize % LANES
    }
}

/// The lanes whose bits are set in `mask`.
#[inline]
pub(crate) fn lanes(mut mask: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub walkers: Walkers,
    /// A bit for each lane that holds somebody.
    pub present: u16,
    pub people: [Person; LANES],
}

impl Block {
    #[inline]
    pub fn position(&self, lane: usize) -> Point {
        Point::new(self.walkers.x[lane % LANES], self.walkers.y[lane % LANES])
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Crowd {
    pub blocks: Vec<Block>,
    /// Slots from here on have never been used since the last sorting.
    end: u32,
    count: usize,
    /// By serial.
    slots: Vec<Slot>,
}

impl Crowd {
    pub fn with_capacity(people: usize) -> Self {
        Self {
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

    pub fn add(&mut self, walker: &Walker, person: Person) -> Slot {
        let slot = Slot(self.end);
        if slot.block() == self.blocks.len() {
            self.blocks.push(Block { walkers: Walkers::ABSENT, present: 0, people: [Person::default(); LANES] });
        }
        self.blocks[slot.block()].present |= 1 << slot.lane();
        self.set(slot, walker, person);
        self.slots.push(slot);
        (self.end, self.count) = (self.end + 1, self.count + 1);
        slot
    }

    /// Empties a slot. Its position goes far away, so that neighbour lists that still name it find nobody in reach.
    pub fn remove(&mut self, slot: Slot) {
        let (position, person) = (self.position(slot), *self.person(slot));
        self.set_walker(slot, &Walker { x: position.x + 1000.0, y: position.y + 1000.0, ..Walker::ABSENT });
        self.blocks[slot.block()].present &= !(1 << slot.lane());
        self.slots[person.serial.0 as usize] = Slot::GONE;
        self.count -= 1;
    }

    /// Where somebody is kept, unless they have left.
    pub fn slot_of(&self, serial: Serial) -> Option<Slot> {
        Some(self.slots[serial.0 as usize]).filter(|&slot| slot != Slot::GONE)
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
    pub fn walker(&self, slot: Slot) -> Walker {
        self.blocks[slot.block()].walkers.get(slot.lane())
    }

    #[inline]
    pub fn person(&self, slot: Slot) -> &Person {
        &self.blocks[slot.block()].people[slot.lane()]
    }

    #[inline]
    pub fn person_mut(&mut self, slot: Slot) -> &mut Person {
        &mut self.blocks[slot.block()].people[slot.lane()]
    }

    #[inline]
    pub fn set_walker(&mut self, slot: Slot, walker: &Walker) {
        self.blocks[slot.block()].walkers.set(slot.lane(), walker);
    }

    pub fn set(&mut self, slot: Slot, walker: &Walker, person: Person) {
        self.set_walker(slot, walker);
        *self.person_mut(slot) = person;
    }
}
