//! Each person's own neighbours, side by side.
//!
//! A pack has some five times as many neighbours as one of its people, so a kernel that takes them one by one leaves
//! most lanes idle. Sorting them into rows pays where a pair's arithmetic is long.

use fearless_simd::i32x8;
use fearless_simd::prelude::*;

use super::found::Found;
use crate::crowd::{Pack, Shown, Stance};
use crate::simd::{FIELDS, Floats, Ints, LANES, Mask, NUMBERS, Xy, load_ints, load_records};

/// Neighbours are sorted in rounds of so many. Within a round a byte numbers them, so no index needs a check.
const ROUND: usize = BYTE - LANES;
const BYTE: usize = 256;

/// For each lane, its next neighbour, who has a turning body.
#[derive(Clone, Copy)]
pub(crate) struct Row<S: Simd> {
    pub offset: Xy<S>,
    pub velocity: Xy<S>,
    pub stance: Stance<S>,
    /// The kernel's, to keep between two of its loops.
    pub term: Floats<S>,
    /// The lanes that have a neighbour left. The others hold anybody.
    pub acts: Mask<S>,
}

/// One round's working memory.
#[repr(C, align(64))]
pub(super) struct Round {
    /// What each neighbour [shows](Shown), with their place instead of its first two fields.
    records: [[i32; FIELDS]; BYTE],
    targets: [i32; BYTE],
    /// For each lane, the numbers of its neighbours.
    numbers: [[i32; BYTE + LANES]; LANES],
}

impl Default for Round {
    fn default() -> Self {
        Self { records: [[0; FIELDS]; BYTE], targets: [0; BYTE], numbers: [[0; BYTE + LANES]; LANES] }
    }
}

impl Round {
    /// Puts everybody who is `found` into the first of the `rows`, and returns those.
    #[inline(always)]
    pub fn sort<'a, S: Simd>(
        &mut self,
        me: &Pack<S>,
        found: Found<'_>,
        bodies: &[[i32; FIELDS]],
        rows: &'a mut Vec<Row<S>>,
    ) -> &'a mut [Row<S>] {
        let mut filled = 0;
        for first in (0..found.count).step_by(ROUND) {
            let found = found.part(first, ROUND);
            self.take_records(me.simd, found, bodies);
            let counts = self.list_by_lane(me, found);
            let end = filled + counts.reduce_max() as usize;
            if rows.len() < end {
                let zero = me.zero();
                rows.resize(
                    end,
                    Row { offset: zero, velocity: zero, stance: me.stance, term: zero.x, acts: me.on_line },
                );
            }
            for (place, row) in rows[filled..end].iter_mut().enumerate() {
                self.fill(me, place % BYTE, row);
                row.acts = counts.simd_gt(place as i32);
            }
            filled = end;
        }
        &mut rows[..filled]
    }

    #[inline(always)]
    fn take_records<S: Simd>(&mut self, simd: S, found: Found<'_>, bodies: &[[i32; FIELDS]]) {
        // In one loop, the compiler would copy each record in pieces that wait for each other.
        for (other, record) in found.iter().zip(&mut self.records) {
            i32x8::simd_from(simd, bodies[other.slot.index()]).store_slice(record);
        }
        for ((other, record), target) in found.iter().zip(&mut self.records).zip(&mut self.targets) {
            *target = Shown(record).target();
            record[0] = other.x;
            record[1] = other.y;
        }
    }

    /// Returns how many neighbours each lane has.
    #[inline(always)]
    fn list_by_lane<S: Simd>(&mut self, me: &Pack<S>, found: Found<'_>) -> Ints<S> {
        let length = Floats::<S>::LEN;
        let mut counts = [0u8; LANES];
        let mut numbers = load_ints(me.simd, &NUMBERS, 0);
        for lanes in found.lanes[..found.count.next_multiple_of(length)].chunks_exact(length) {
            let lanes = Ints::<S>::from_slice(me.simd, lanes) >> me.first as u32;
            for (lane, count) in counts[..length].iter_mut().enumerate() {
                let acts = (lanes & (1 << lane)).simd_ne(0);
                numbers.compress(acts).store_slice(&mut self.numbers[lane][usize::from(*count)..][..length]);
                *count += acts.to_bitmask().count_ones() as u8;
            }
            numbers += length as i32;
        }
        load_ints(me.simd, &counts.map(i32::from), 0)
    }

    #[inline(always)]
    fn fill<S: Simd>(&self, me: &Pack<S>, place: usize, row: &mut Row<S>) {
        let mut records = [[0; FIELDS]; LANES];
        for (lane, target) in row.stance.target.as_mut_slice().iter_mut().enumerate() {
            let number = usize::from(self.numbers[lane][place] as u8);
            i32x8::simd_from(me.simd, self.records[number]).store_slice(&mut records[lane]);
            *target = self.targets[number];
        }
        let [x, y, vx, vy, wanted_x, wanted_y, half_depth, half_width] = load_records(me.simd, &records);
        row.offset = me.offsets_to(x, y);
        row.velocity = Xy { x: vx.bitcast(), y: vy.bitcast() };
        row.stance.wanted = Xy { x: wanted_x.bitcast(), y: wanted_y.bitcast() };
        row.stance.half_depth = half_depth.bitcast();
        row.stance.half_width = half_width.bitcast();
    }
}
