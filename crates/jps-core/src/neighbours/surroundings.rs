//! What a model's kernel is given of others.

use fearless_simd::prelude::*;

use super::found::{Found, Neighbour};
use super::lists::{Lists, Wall};
use super::rows::{Round, Row};
use super::selection::Selection;
use crate::crowd::{Bodies, Pack, Shown, Slot};
use crate::simd::{FIELDS, Floats, Xy};

/// What a model keeps of a neighbour. A pair's arithmetic is one long chain, and cut into two loops with this between,
/// it keeps the processor busy.
type PairTerms<S> = (Xy<S>, Floats<S>);

/// A kernel's working memory.
pub(crate) struct PairMemory<S: Simd> {
    takes_rows: bool,
    terms: Vec<PairTerms<S>>,
    rows: Vec<Row<S>>,
}

impl<S: Simd> PairMemory<S> {
    /// For a kernel that `takes_rows`, or else its neighbours one by one.
    pub fn new(takes_rows: bool) -> Self {
        /// Room for nearly any vector of people.
        const USUAL_ROWS: usize = 64;
        const USUAL_NEIGHBOURS: usize = 128;
        let (terms, rows) = if takes_rows { (0, USUAL_ROWS) } else { (USUAL_NEIGHBOURS, 0) };
        Self { takes_rows, terms: Vec::with_capacity(terms), rows: Vec::with_capacity(rows) }
    }
}

/// What a model sees around a [`Pack`].
pub(crate) struct Surroundings<'a, S: Simd> {
    found: Found<'a>,
    /// One for each of the [`people`](Self::people).
    pub terms: &'a mut [PairTerms<S>],
    round: &'a mut Round,
    rows: &'a mut Vec<Row<S>>,
    pub walls: &'a [Wall],
    pub bodies: Everybody<'a>,
}

/// What everybody shows.
#[derive(Clone, Copy)]
pub(crate) struct Everybody<'a>(&'a [[i32; FIELDS]]);

impl<'a> Everybody<'a> {
    #[inline(always)]
    pub fn of(self, slot: Slot) -> Shown<'a> {
        Shown(&self.0[slot.index()])
    }
}

impl<'a, S: Simd> Surroundings<'a, S> {
    /// What `me` sees, once `selection` has been narrowed for its block.
    #[inline(always)]
    pub fn of(
        me: &Pack<S>,
        selection: &'a mut Selection,
        lists: &'a Lists,
        bodies: &'a [Bodies],
        PairMemory { takes_rows, terms, rows }: &'a mut PairMemory<S>,
    ) -> Self {
        let (found, round) = selection.seen_by(me, lists);
        let count = if *takes_rows { 0 } else { found.count };
        if terms.len() < count {
            terms.resize(count, (me.zero(), me.step));
        }
        Self {
            found,
            terms: &mut terms[..count],
            round,
            rows,
            walls: &lists.walls,
            bodies: Everybody(bodies.as_flattened()),
        }
    }

    /// Who is in sight and may be in reach of any of the pack, one by one.
    #[inline(always)]
    pub fn people(&mut self) -> impl Iterator<Item = (Neighbour, &mut PairTerms<S>)> {
        self.found.iter().zip(&mut *self.terms)
    }

    /// The same people, with a neighbour of their own for each of the pack in a row. Each meets theirs in the same order.
    #[inline(always)]
    pub fn rows(&mut self, me: &Pack<S>) -> &mut [Row<S>] {
        self.round.sort(me, self.found, self.bodies.0, self.rows)
    }
}
