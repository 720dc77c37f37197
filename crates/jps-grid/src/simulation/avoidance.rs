//! The cost of being near others.

use crate::{Cell, Rules};

/// Sums are whole multiples of this, so adding a person and taking them off again leaves no rounding behind.
const UNIT: f64 = 1.0 / (1u64 << 44) as f64;

/// What a person adds to the cost of a cell at `distance`: exp(1 / (r² − r_max²)) within `r_max`, all in cells.
pub fn avoidance_cost(distance: f64, r_max: f64) -> f64 {
    if distance < r_max { libm::exp(1.0 / (distance * distance - r_max * r_max)) } else { 0.0 }
}

/// For each cell, the sum of everybody's cost.
#[derive(Clone, Debug)]
pub(super) struct Avoidance {
    sums: Vec<i64>,
    /// One person's cost on the square round them, row by row.
    stamp: Vec<i64>,
    /// One person's cost on their own cell, a straight and a diagonal neighbour.
    own: [i64; 3],
    reach: i64,
    width: i64,
    rules: Rules,
}

impl Avoidance {
    pub fn new(width: usize, cells: usize, rules: &Rules) -> Option<Self> {
        let reach = (rules.r_max.ceil() as i64 - 1).max(0);
        let cost = |square: i64| (avoidance_cost((square as f64).sqrt(), rules.r_max) / UNIT).round() as i64;
        let stamp = (-reach..=reach).flat_map(|dy| (-reach..=reach).map(move |dx| cost(dx * dx + dy * dy))).collect();
        let is_on = rules.r_max > 0.0 && rules.beta > 0.0;
        is_on.then(|| Self {
            sums: vec![0; cells],
            stamp,
            own: [0, 1, 2].map(cost),
            reach,
            width: width as i64,
            rules: *rules,
        })
    }

    /// Adds a person with `sign` 1, and takes them off with -1.
    pub fn stamp(&mut self, at: Cell, sign: i64) {
        let rows = (i64::from(at.y) - self.reach..).zip(self.stamp.chunks(2 * self.reach as usize + 1));
        for (y, costs) in rows.filter(|row| row.0 >= 0) {
            let Some(sums) = self.sums.get_mut((y * self.width) as usize..((y + 1) * self.width) as usize) else {
                return;
            };
            for (mut x, cost) in (i64::from(at.x) - self.reach..).zip(costs) {
                if self.rules.periodic_x && !(0..self.width).contains(&x) {
                    x = x.rem_euclid(self.width);
                }
                if let Some(sum) = sums.get_mut(x as usize) {
                    *sum += sign * cost;
                }
            }
        }
    }

    pub fn sum(&self, index: usize) -> f64 {
        self.sums[index] as f64 * UNIT
    }

    /// The weighted cost of everybody else, for someone on this cell or, with a direction, about to move there.
    #[inline(always)]
    pub fn of_others(&self, index: usize, direction: Option<usize>) -> f64 {
        let own = self.own[direction.map_or(0, |direction| 1 + (direction & 1))];
        self.rules.beta * (self.sums[index] - own) as f64 * UNIT
    }
}
