//! Frames: frame k shows the time k/fps, wherever that falls between two steps.

use jps_input::Fault;
use jps_trajectory::{Frame, Row};
use rayon::prelude::*;

use super::records::Records;
use super::row::{Detail, Instant};
use crate::crowd::{Crowd, PARALLEL_FROM, Serial, Slot, lanes};
use crate::neighbours::World;
use crate::routing::Beliefs;
use crate::simd::{LANES, prefetch};

/// The rows of a part, if frames come in parts.
const PART: usize = 1 << 15;

/// What an observer wants of its frames.
#[derive(Clone, Copy)]
pub(crate) struct FrameWishes {
    pub in_parts: bool,
    pub detail: Detail,
}

/// Rows are filled in the order of the slots, in which people lie in memory.
#[derive(Debug, Default)]
pub(crate) struct Frames {
    frame: Frame,
    next: i64,
    /// Who is in the building, in the order of their rows, and how many people that list has been told of.
    present: Vec<Serial>,
    known: usize,
    /// On one thread: each row's slot and place.
    order: Vec<(Slot, u32)>,
    /// On several: a row for each slot, which the frame's are copied from.
    by_slot: Vec<Row>,
}

impl Frames {
    /// Hands over each frame whose time fell in the last step, unless that has been done.
    pub fn hand_over(
        &mut self,
        world: &World<'_>,
        beliefs: &Beliefs,
        records: &Records,
        wishes: FrameWishes,
        mut take: impl FnMut(&Frame) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let World { scene, crowd, clock, .. } = *world;
        loop {
            let time = self.next as f64 / scene.project.output.fps;
            if !clock.has_reached(time) {
                return Ok(());
            }
            self.frame.index = self.next;
            self.next += 1;
            // Nobody asked for it in its time, and the places of that time are gone.
            if clock.step_at(time) < clock.step() {
                continue;
            }
            self.present.extend((self.known..records.created()).map(|serial| Serial(serial as u32)));
            if self.present.len() != crowd.inside() {
                self.present
                    .retain(|&serial| crowd.slot_of_body(serial).is_some() || crowd.riders.contains_key(&serial));
            }
            self.known = records.created();
            let steps_back = ((clock.now() - time) / scene.walking().step).clamp(0.0, 1.0);
            let instant = Instant { world: *world, beliefs, steps_back, detail: wishes.detail };
            let is_shared = rayon::current_num_threads() > 1 && crowd.len() >= PARALLEL_FROM;
            if is_shared {
                fill_by_slot(&instant, &mut self.by_slot);
            }
            // An empty building has its frame too.
            let count = self.present.len().max(1);
            let size = if wishes.in_parts { PART } else { count };
            for first in (0..count).step_by(size) {
                let people = &self.present[first..self.present.len().min(first + size)];
                let rows = &mut self.frame.rows;
                rows.resize(people.len(), Row::default());
                if is_shared {
                    copy_rows(crowd, records, people, &self.by_slot, rows);
                } else {
                    by_place_in_memory(crowd, people, &mut self.order);
                    fill_rows(&instant, records, people, &self.order, rows);
                }
                for (serial, rider) in &crowd.riders {
                    if let Ok(at) = people.binary_search(serial) {
                        rows[at].id = records.id(*serial);
                        instant.fill_rider(rider, &mut rows[at]);
                    }
                }
                take(&self.frame)?;
            }
        }
    }
}

fn fill_rows(instant: &Instant<'_>, records: &Records, people: &[Serial], order: &[(Slot, u32)], rows: &mut [Row]) {
    let crowd = instant.world.crowd;
    let mut fetched = usize::MAX;
    for (done, &(slot, at)) in order.iter().enumerate() {
        if let Some(&(later, at)) = order.get(done + LANES) {
            prefetch(&rows[at as usize]);
            if instant.detail == Detail::All {
                prefetch(crowd.person(later));
            }
            if instant.detail != Detail::Position && std::mem::replace(&mut fetched, later.block()) != later.block() {
                crowd.blocks[later.block()].walkers.prefetch_motion();
            }
        }
        let row = &mut rows[at as usize];
        row.id = records.id(people[at as usize]);
        instant.fill(slot, row);
    }
}

fn fill_by_slot(instant: &Instant<'_>, rows: &mut Vec<Row>) {
    let blocks = &instant.world.crowd.blocks;
    rows.resize(blocks.len() * LANES, Row::default());
    rows.par_chunks_mut(LANES).enumerate().with_min_len(PARALLEL_FROM / LANES / 2).for_each(|(block, rows)| {
        for lane in lanes(blocks[block].present) {
            instant.fill(Slot::new(block, lane), &mut rows[lane]);
        }
    });
}

fn copy_rows(crowd: &Crowd, records: &Records, people: &[Serial], by_slot: &[Row], rows: &mut [Row]) {
    rows.par_iter_mut().zip(people).with_min_len(PARALLEL_FROM / 2).for_each(|(row, &serial)| {
        if let Some(slot) = crowd.slot_of_body(serial) {
            *row = Row { id: records.id(serial), ..by_slot[slot.index()] };
        }
    });
}

/// Each person's slot and place among `people`, with near slots together. Counting them is quicker than a full sort.
fn by_place_in_memory(crowd: &Crowd, people: &[Serial], order: &mut Vec<(Slot, u32)>) {
    let shift = (crowd.blocks.len() / PART + 1).ilog2();
    let bucket = |slot: Slot| slot.block() >> shift;
    let pairs = people.iter().zip(0..).filter_map(|(&serial, at)| Some((crowd.slot_of_body(serial)?, at)));
    let mut starts = vec![0u32; (crowd.blocks.len() >> shift) + 2];
    for (slot, _) in pairs.clone() {
        starts[bucket(slot) + 1] += 1;
    }
    for k in 1..starts.len() {
        starts[k] += starts[k - 1];
    }
    order.resize(starts[starts.len() - 1] as usize, (Slot(0), 0));
    for (slot, at) in pairs {
        let start = &mut starts[bucket(slot)];
        order[*start as usize] = (slot, at);
        *start += 1;
    }
}
