//! The crowd as others see it.

use fearless_simd::{Level, dispatch};

use crate::crowd::{Bodies, Crowd, Extremes, Places, places, show};
use crate::project::Outline;

/// By block.
#[derive(Debug, Default)]
pub(super) struct Snapshot {
    pub places: Vec<Places>,
    pub bodies: Vec<Bodies>,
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
            snapshot.places.resize_with(crowd.blocks.len(), Places::default);
            snapshot.bodies.resize_with(crowd.blocks.len(), Bodies::default);
        }
        self.axes.resize(crowd.blocks.len(), 0.0);
    }

    /// Takes the present state of one block.
    pub fn update(&mut self, level: Level, crowd: &Crowd, block: usize, outline: Outline) {
        let walkers = &crowd.blocks[block].walkers;
        self.old.places[block] = places(walkers);
        self.axes[block] = dispatch!(level, simd => show(simd, walkers, outline, &mut self.old.bodies[block]));
        let own = dispatch!(level, simd => Extremes::of(simd, walkers, self.axes[block]));
        self.extremes = self.extremes.union(&own);
    }
}
