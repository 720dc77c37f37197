//! Density, speed and flow in a rectangle.

use std::collections::HashMap;

use serde::Serialize;

use crate::grid::DIRECTIONS;
use crate::{Cell, Move, Rules, Scenario, Terrain, Walker};

/// A rectangle in which the crowd is measured. It is no obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MeasuringPoint {
    /// Unique in the scenario.
    pub id: u64,
    /// Its first cell.
    pub upper_left: Cell,
    /// In cells.
    pub width: u32,
    /// In cells.
    pub height: u32,
    /// The steps that pass before it starts.
    pub delay: u32,
    /// How many steps it measures; without a number, until the run ends.
    pub duration: Option<u32>,
}

impl MeasuringPoint {
    /// A point that measures the whole run.
    pub fn new(id: u64, upper_left: Cell, width: u32, height: u32) -> Self {
        Self { id, upper_left, width, height, delay: 0, duration: None }
    }

    /// Whether a cell is inside.
    #[inline(always)]
    pub fn contains(&self, cell: Cell) -> bool {
        (cell.x.wrapping_sub(self.upper_left.x) < self.width) & (cell.y.wrapping_sub(self.upper_left.y) < self.height)
    }

    fn is_active(&self, step: u32) -> bool {
        step > self.delay && self.duration.is_none_or(|duration| step - self.delay <= duration)
    }
}

/// One step in a measuring point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The step.
    pub step: u32,
    /// How many were inside at its start.
    pub people: u32,
    /// How far those then walked, in cells. On a periodic grid only progress in +x counts.
    pub distance: f64,
}

/// Means over some steps, in cells and steps or in metres and seconds. Flow is density times speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// People per area.
    pub density: f64,
    /// Their mean speed, unless there was nobody.
    pub speed: Option<f64>,
    /// People per width and time.
    pub flow: f64,
}

impl Figures {
    /// From cells and steps to metres and seconds.
    #[must_use]
    pub fn physical(self, rules: &Rules) -> Self {
        Self {
            density: self.density / (rules.cell_size * rules.cell_size),
            speed: self.speed.map(|speed| rules.metres_per_second(speed)),
            flow: self.flow / (rules.cell_size * rules.dt),
        }
    }
}

/// Somebody who came in over the left edge and went out over the right.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transit {
    /// The index among the simulation's walkers.
    pub walker: usize,
    /// The first cell inside.
    pub entry: Cell,
    /// The first cell outside again.
    pub exit: Cell,
    /// The steps between the two.
    pub steps: u32,
    /// The distance walked between the two, in cells.
    pub distance: f64,
}

/// What a measuring point has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// Where and when.
    pub point: MeasuringPoint,
    /// The cells inside that are no obstacles.
    pub area: u32,
    /// One for each active step.
    pub series: Vec<Sample>,
    /// In the order of leaving.
    pub transits: Vec<Transit>,
    is_periodic: bool,
    /// Who was inside at the start of this step, and how far they had come.
    inside: Vec<(usize, f64)>,
    /// Those in transit, with the step and the move of their entry.
    entries: HashMap<usize, (u32, Move)>,
}

impl Measurement {
    pub(crate) fn new(point: MeasuringPoint, scenario: &Scenario) -> Self {
        let rows = scenario.terrain().chunks(scenario.width() as usize).skip(point.upper_left.y as usize);
        let cells = rows
            .take(point.height as usize)
            .flat_map(|row| &row[point.upper_left.x as usize..][..point.width as usize]);
        let area = cells.filter(|&&cell| cell != Terrain::Obstacle).count() as u32;
        let is_periodic = scenario.rules.periodic_x;
        Self { point, area, series: vec![], transits: vec![], is_periodic, inside: vec![], entries: HashMap::new() }
    }

    /// The figures over some of the [`series`](Self::series), in cells and steps.
    pub fn over(&self, samples: &[Sample]) -> Figures {
        let people: f64 = samples.iter().map(|sample| f64::from(sample.people)).sum();
        let distance: f64 = samples.iter().map(|sample| sample.distance).sum::<f64>() + 0.0;
        if people == 0.0 {
            return Figures::default();
        }
        let room = f64::from(self.area) * samples.len() as f64;
        Figures { density: people / room, speed: Some(distance / people), flow: distance / room }
    }

    /// The figures over all active steps so far, in cells and steps.
    pub fn total(&self) -> Figures {
        self.over(&self.series)
    }

    fn progress(&self, walker: &Walker) -> f64 {
        if self.is_periodic { walker.advance as f64 } else { walker.distance }
    }

    pub(crate) fn note_who_is_inside(&mut self, step: u32, walkers: &[Walker], is_absorbing: bool) {
        if self.point.is_active(step) {
            let is_inside = |walker: &Walker| self.point.contains(walker.cell) && walker.is_present(step, is_absorbing);
            let inside = walkers.iter().enumerate().filter(|(_, walker)| is_inside(walker));
            self.inside = inside.map(|(index, walker)| (index, self.progress(walker))).collect();
        }
    }

    pub(crate) fn record(&mut self, step: u32, walkers: &[Walker], moves: &[Move]) {
        let point = self.point;
        if !point.is_active(step) {
            return;
        }
        let distance = self.inside.iter().map(|&(index, before)| self.progress(&walkers[index]) - before).sum();
        self.series.push(Sample { step, people: self.inside.len() as u32, distance });
        for crossing in moves.iter().filter(|made| point.contains(made.from) != point.contains(made.to)) {
            let is_forward = DIRECTIONS[usize::from(crossing.direction)].0 > 0;
            if point.contains(crossing.to) {
                self.entries.extend(
                    (is_forward && crossing.to.x == point.upper_left.x).then_some((crossing.walker, (step, *crossing))),
                );
            } else if let Some((since, entry)) = self.entries.remove(&crossing.walker)
                && is_forward
                && crossing.from.x == point.upper_left.x + point.width - 1
            {
                let (walker, distance) = (crossing.walker, crossing.distance - entry.distance);
                self.transits.push(Transit {
                    walker,
                    entry: entry.to,
                    exit: crossing.to,
                    steps: step - since,
                    distance,
                });
            }
        }
    }
}
