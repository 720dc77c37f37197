//! Choosing a cell and moving there.

use std::f64::consts::FRAC_1_SQRT_2;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Move, Simulation, TAKEN, Walker};
use crate::grid::{DIRECTIONS, Graph, each, length};
use crate::{Cell, Field, Rules, Terrain, Update};

/// Costs and credits that differ by less are equal.
const TOLERANCE: f64 = 1e-9;
/// After this many steps without a better cell, someone ignores the avoidance cost for one move.
const PATIENCE: u8 = 3;

/// How much the field falls with a move.
#[inline(always)]
fn fall(field: &Field, rules: &Rules, here: usize, next: usize, direction: usize) -> f64 {
    if rules.periodic_x { DIRECTIONS[direction].0.into() } else { field.values()[here] - field.values()[next] }
}

/// The legal directions in which the field falls from a cell, as bits.
#[inline(always)]
pub(super) fn downhill(graph: &Graph, field: &Field, rules: &Rules, cell: Cell) -> u8 {
    let here = graph.index(cell);
    if rules.periodic_x {
        // The three directions that lead right.
        return graph.moves[here] & 0b1000_0011;
    }
    let falls = |direction| fall(field, rules, here, graph.index(graph.step(cell, direction)), direction) > TOLERANCE;
    each(graph.moves[here]).fold(0, |bits, direction| bits | u8::from(falls(direction)) << direction)
}

impl Simulation {
    pub(super) fn walk_in_turn(&mut self) {
        if self.scenario.rules.update == Update::Shuffled {
            self.active.shuffle(&mut self.random);
        }
        for turn in 0..self.active.len() {
            let walker = self.active[turn] as usize;
            if self.earn(walker) {
                while let Some(direction) = self.choose(walker)
                    && self.go(walker, direction)
                {}
            }
        }
    }

    pub(super) fn walk_at_once(&mut self) {
        let mut wishes = Vec::new();
        for turn in 0..self.active.len() {
            let walker = self.active[turn] as usize;
            if self.earn(walker)
                && let Some(direction) = self.choose(walker)
            {
                wishes.push((
                    self.graph.index(self.graph.step(self.walkers[walker].cell, direction)),
                    walker,
                    direction,
                ));
            }
        }
        wishes.sort_unstable();
        for rivals in wishes.chunk_by(|a, b| a.0 == b.0) {
            let (_, winner, direction) = rivals[self.random.random_range(0..rivals.len() as u32) as usize];
            rivals.iter().filter(|rival| rival.1 != winner).for_each(|rival| self.walkers[rival.1].credit = 0.0);
            self.go(winner, direction);
        }
    }

    /// Adds a step's worth of credit, and says whether the walker has started.
    #[inline(always)]
    fn earn(&mut self, walker: usize) -> bool {
        let walker = &mut self.walkers[walker];
        if self.step <= walker.delay {
            self.is_alive = true;
            return false;
        }
        walker.credit += walker.speed;
        true
    }

    /// Whether the field leads on from a cell, whoever may be in the way.
    pub(crate) fn leads_on(&self, cell: Cell) -> bool {
        downhill(&self.graph, &self.field, &self.scenario.rules, cell) != 0
    }

    /// The directions to the open cells with the greatest fall in cost per length, as bits. For somebody who
    /// cannot afford a move yet, any better cell may stand in for them.
    #[inline(always)]
    fn best_directions(&self, walker: &Walker, minds_others: bool) -> u8 {
        let (cell, here) = (walker.cell, self.graph.index(walker.cell));
        let avoidance = self.avoidance.as_ref().filter(|_| minds_others);
        let worth_trying = if avoidance.is_none() { walker.downhill } else { self.graph.moves[here] };
        if avoidance.is_none() && walker.credit < 1.0 - TOLERANCE {
            let is_open =
                |&direction: &usize| self.opens[self.graph.index(self.graph.step(cell, direction))] <= self.step;
            return each(worth_trying).find(is_open).map_or(0, |direction| 1 << direction);
        }
        let (mut best, mut steepest) = (0, 0.0);
        for direction in each(worth_trying) {
            let next = self.graph.index(self.graph.step(cell, direction));
            let mut fall = fall(&self.field, &self.scenario.rules, here, next, direction);
            if let Some(avoidance) = avoidance {
                let is_target = self.scenario.terrain()[next] == Terrain::Target;
                fall += avoidance.of_others(here, None)
                    - if is_target { 0.0 } else { avoidance.of_others(next, Some(direction)) };
            }
            if fall > TOLERANCE && self.opens[next] <= self.step {
                let slope = fall * [1.0, FRAC_1_SQRT_2][direction & 1];
                if slope > steepest + TOLERANCE {
                    (best, steepest) = (1 << direction, slope);
                } else if slope >= steepest - TOLERANCE {
                    best |= 1 << direction;
                }
            }
        }
        best
    }

    /// The next move, if there is a better cell and the credit to get there.
    #[inline(always)]
    fn choose(&mut self, index: usize) -> Option<usize> {
        let minds_others = self.walkers[index].stalled < PATIENCE;
        let best = self.best_directions(&self.walkers[index], minds_others);
        let walker = &mut self.walkers[index];
        if best == 0 {
            // A queue that kept its credit would jump once the way is free.
            walker.credit = 0.0;
            walker.stalled = (walker.stalled + u8::from(walker.last_move != self.step)).min(PATIENCE);
            self.is_alive |= minds_others && self.avoidance.is_some();
            return None;
        }
        self.is_alive = true;
        if minds_others {
            walker.stalled = 0;
        }
        if walker.credit < 1.0 - TOLERANCE {
            return None;
        }
        let pick = if best.is_power_of_two() { 0 } else { self.random.random_range(0..best.count_ones()) };
        each(best).nth(pick as usize).filter(|&direction| walker.credit >= length(direction) - TOLERANCE)
    }

    /// Makes a move, and says whether the walker is still on the way.
    #[inline(always)]
    fn go(&mut self, index: usize, direction: usize) -> bool {
        let walker = &mut self.walkers[index];
        let (from, to) = (walker.cell, self.graph.step(walker.cell, direction));
        (walker.cell, walker.last_move, walker.stalled) = (to, self.step, 0);
        walker.downhill = downhill(&self.graph, &self.field, &self.scenario.rules, to);
        walker.credit -= length(direction);
        walker.distance += length(direction);
        walker.advance += i64::from(DIRECTIONS[direction].0);
        self.last_opening = self.step + self.gap;
        self.opens[self.graph.index(from)] = self.last_opening;
        self.opens[self.graph.index(to)] = TAKEN;
        if let Some(avoidance) = &mut self.avoidance {
            avoidance.stamp(from, -1);
            avoidance.stamp(to, 1);
        }
        self.moves.push(Move { walker: index, from, to, direction: direction as u8, distance: walker.distance });
        if self.scenario.terrain()[self.graph.index(to)] == Terrain::Target {
            walker.arrival = Some(self.step);
            self.arrivals.push(index as u32);
        }
        walker.arrival.is_none()
    }
}
