//! What a block reads and writes in a step.

use super::report::Notice;
use crate::crowd::{Block, Bodies, Extremes, OwnTable, Person, Places, Walker};
use crate::neighbours::{HomeIndex, ListBuilder, Lists, Selection};
use crate::scene::Scene;
use crate::simd::LANES;

/// Steers somebody who has used up their leeway. The last argument tells whether they are in a crowd.
pub(crate) type Steer = fn(&Scene, &mut Walker, &mut Person, &dyn Fn() -> bool) -> Option<Notice>;

/// What all blocks read.
pub(super) struct Step<'a, M> {
    pub scene: &'a Scene,
    pub model: &'a M,
    pub steer: Steer,
    pub index: &'a HomeIndex,
    pub places: &'a [Places],
    pub bodies: &'a [Bodies],
    pub own: &'a OwnTable,
    pub extremes: Extremes,
    pub number: i32,
    /// Set if the scalar definition has moved everybody already.
    pub is_moved: bool,
}

impl<M> Step<'_, M> {
    /// Whether the crowd is too large to stay in the cache from step to step.
    pub fn is_large(&self) -> bool {
        const PEOPLE: usize = 2000;
        self.places.len() * LANES >= PEOPLE
    }
}

/// What one block writes.
pub(super) struct BlockState<'a> {
    pub number: usize,
    pub block: &'a mut Block,
    pub lists: &'a mut Lists,
    pub places: &'a mut Places,
    pub bodies: &'a mut Bodies,
    pub axis: &'a mut f32,
}

/// A thread's working memory.
#[derive(Default)]
pub(super) struct Scratch {
    pub builder: ListBuilder,
    pub selection: Selection,
}
