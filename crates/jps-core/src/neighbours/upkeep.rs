//! Keeping the lists true. A change invalidates those that it touches, and the next step builds them again.

use jps_geometry::{Bounds, Point};

use super::homes::{HomeIndex, SLACK};
use super::lists::Lists;
use crate::crowd::{Crowd, Location, Slot};
use crate::periodic::Periodic;

/// Blocks loosen as people mix, so the crowd is sorted at every so many renewals.
const RENEWALS_PER_SORT: u32 = 6;

#[derive(Debug, Default)]
pub(crate) struct Neighbours {
    pub index: HomeIndex,
    lists: Vec<Lists>,
    renewals: u32,
    /// How far from a home any list looks, if no list has been built since that was worked out.
    longest_range: Option<f64>,
}

impl Neighbours {
    pub fn new(periodic: Periodic) -> Self {
        Self { index: HomeIndex::new(periodic), ..Self::default() }
    }

    /// The lists, for a step that builds those that are not valid.
    pub fn for_step(&mut self) -> (&HomeIndex, &mut [Lists]) {
        self.longest_range = None;
        (&self.index, &mut self.lists)
    }

    /// Makes everybody's place their home, and invalidates all lists. Tells whether the crowd was sorted, which
    /// changes slots.
    pub fn renew(&mut self, crowd: &mut Crowd) -> bool {
        let sorts = self.sorts_at_next_renewal();
        self.renewals = self.renewals.wrapping_add(1);
        if sorts {
            crowd.sort();
        }
        self.index.renew(crowd, sorts);
        self.lists.resize_with(crowd.blocks.len(), Lists::default);
        self.lists.iter_mut().for_each(Lists::invalidate);
        self.longest_range = None;
        sorts
    }

    pub fn sorts_at_next_renewal(&self) -> bool {
        self.renewals.is_multiple_of(RENEWALS_PER_SORT)
    }

    pub fn sort_at_next_renewal(&mut self) {
        self.renewals = 0;
    }

    /// Somebody has walked into another subroom, or has gone round a periodic corridor by `shift`.
    pub fn walked(&mut self, slot: Slot, to: Location, shift: f64) {
        self.index.follow(slot, to, shift);
        // Lists name them by their home. If they have strayed farther from that, all lists are renewed anyway.
        let range = self.longest_range() + f64::from(SLACK);
        self.lists[slot.block()].invalidate();
        self.index.around(Bounds::at(to.point).grown(range), |block, _| {
            if self.lists[block].names(slot) {
                self.lists[block].invalidate();
            }
        });
    }

    /// Whether newcomers can be [`added`](Self::added) without a renewal. The room for them doubles at each renewal
    /// that it causes.
    pub fn has_room_for(&self, crowd: &Crowd) -> bool {
        crowd.blocks.len() <= self.index.tree.capacity()
    }

    pub fn added(&mut self, crowd: &Crowd, slot: Slot) {
        self.index.resize(crowd);
        self.lists.resize_with(crowd.blocks.len(), Lists::default);
        self.index.set_home(slot, crowd.location(slot));
        self.invalidate_around(Bounds::at(crowd.position(slot)));
    }

    /// Somebody who was at `from` has been put where they are now.
    pub fn relocated(&mut self, crowd: &Crowd, slot: Slot, from: Point) {
        self.invalidate_around(Bounds::at(from).grown(SLACK.into()));
        self.added(crowd, slot);
    }

    pub fn removed(&mut self, slot: Slot) {
        self.index.remove(slot);
    }

    /// Invalidates every list that can reach into `bounds`.
    pub fn invalidate_around(&mut self, bounds: Bounds) {
        let range = self.longest_range();
        self.index.around(bounds.grown(range), |block, _| self.lists[block].invalidate());
    }

    fn longest_range(&mut self) -> f64 {
        *self.longest_range.get_or_insert_with(|| {
            let reaches = self.lists.iter().map(|lists| lists.reach.people.max(lists.reach.walls));
            f64::from(reaches.fold(0.0, f32::max) + 2.0 * SLACK)
        })
    }

    /// How many blocks must build their lists in the next step.
    pub fn invalid_lists(&self) -> usize {
        self.lists.iter().filter(|lists| !lists.is_valid).count()
    }
}
