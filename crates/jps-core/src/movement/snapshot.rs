//! The crowd as others see it.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use crate::crowd::{Block, Bodies, Crowd, Extremes, Places, places, show};
use crate::project::Outline;
use crate::simd::{CACHE_LINE, FIELDS, LANES};

/// By block.
#[derive(Debug, Default)]
pub(super) struct Snapshot {
    pub places: Table<2>,
    pub bodies: Table<FIELDS>,
}

/// `N` numbers for each lane of each block. It starts on a line of the cache, so that no vector lies across two.
#[derive(Debug, Default)]
pub(super) struct Table<const N: usize> {
    numbers: Vec<i32>,
    used: Range<usize>,
}

impl<const N: usize> Table<N> {
    fn resize(&mut self, blocks: usize) {
        let length = blocks * LANES * N;
        if length != self.used.len() {
            let kept = self.used.start..self.used.start + length.min(self.used.len());
            self.numbers.resize(self.numbers.len().max(length + CACHE_LINE / size_of::<i32>()), 0);
            let start = self.numbers.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<i32>();
            if start != kept.start {
                self.numbers.copy_within(kept, start);
            }
            self.used = start..start + length;
        }
    }

    pub fn blocks(&self) -> &[[[i32; N]; LANES]] {
        self.numbers[self.used.clone()].as_chunks().0.as_chunks().0
    }

    pub fn blocks_mut(&mut self) -> &mut [[[i32; N]; LANES]] {
        self.numbers[self.used.clone()].as_chunks_mut().0.as_chunks_mut().0
    }
}

/// A step reads the `old` snapshot and writes the `new` one, so the order of work does not matter.
#[derive(Debug, Default)]
pub(super) struct Snapshots {
    pub old: Snapshot,
    pub new: Snapshot,
    /// The longest semi-axis in each block.
    pub axes: Vec<f32>,
    pub extremes: Extremes,
}

impl Snapshots {
    pub fn resize(&mut self, crowd: &Crowd) {
        for snapshot in [&mut self.old, &mut self.new] {
            snapshot.places.resize(crowd.blocks.len());
            snapshot.bodies.resize(crowd.blocks.len());
        }
        self.axes.resize(crowd.blocks.len(), 0.0);
    }

    /// Takes the present state of one block.
    pub fn update(&mut self, level: Level, crowd: &Crowd, block: usize, outline: Outline) {
        let Snapshot { places, bodies } = &mut self.old;
        let shown = (&mut places.blocks_mut()[block], &mut bodies.blocks_mut()[block], &mut self.axes[block]);
        self.extremes = self.extremes.union(&take(level, &crowd.blocks[block], outline, shown));
    }

    /// The same for all.
    pub fn update_all(&mut self, level: Level, crowd: &mut Crowd, outline: Outline) {
        let shown = (self.old.places.blocks_mut(), self.old.bodies.blocks_mut(), &mut self.axes[..]);
        let all = crowd.par_blocks().zip(shown).map(|(block, shown)| take(level, block, outline, shown));
        self.extremes = self.extremes.union(&all.reduce(Extremes::default, |a, b| a.union(&b)));
    }
}

fn take(level: Level, block: &Block, outline: Outline, shown: (&mut Places, &mut Bodies, &mut f32)) -> Extremes {
    let (own_places, bodies, axis) = shown;
    *own_places = places(&block.walkers);
    *axis = dispatch!(level, simd => show(simd, &block.walkers, outline, bodies));
    dispatch!(level, simd => Extremes::of(simd, &block.walkers, *axis))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_keeps_its_blocks_on_lines_of_the_cache_as_it_grows_and_shrinks() {
        let mut table = Table::<2>::default();
        for count in [1, 2, 7, 3, 40, 5000, 4999, 100_000, 1] {
            let kept = count.min(table.blocks().len());
            table.resize(count);
            assert!(table.blocks().len() == count && table.blocks().as_ptr().addr().is_multiple_of(CACHE_LINE));
            assert!(table.blocks()[..kept].iter().zip(1..).all(|(block, number)| *block == [[number; 2]; LANES]));
            table.blocks_mut().iter_mut().zip(1..).for_each(|(block, number)| *block = [[number; 2]; LANES]);
        }
    }
}
