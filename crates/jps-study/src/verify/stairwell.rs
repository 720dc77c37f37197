//! A dog-leg stair through several storeys, and what is measured on its flights.

use std::ops::Range;

use jps_geometry::Sketch;

use super::run::Run;
use super::scene::plan;

/// The floor landings lie north of y = 0, from x = 0 on. The western flight leads down from them to a half landing.
#[derive(Clone, Copy)]
pub(super) struct Stairwell {
    /// Of a flight and of a half landing, in metres.
    pub width: f64,
    /// Between the two flights.
    pub well: f64,
    /// A flight's length in plan, and its height.
    pub run: f64,
    pub rise: f64,
    pub landing_depth: f64,
}

/// A flight's left, bottom, right and top, and its heights.
pub(super) struct Flight([f64; 4], Range<f64>);

impl Stairwell {
    /// Flights of 1.2 m with ten steps of 175 by 280 mm.
    pub const OFFICE: Self = Self { width: 1.2, well: 0.2, run: 2.8, rise: 1.75, landing_depth: 1.5 };

    pub fn breadth(&self) -> f64 {
        2.0 * self.width + self.well
    }

    /// Adds the landing at the height `z`, and the flights down from it. The lower one ends at the y and the z of `foot`.
    pub fn storey(&self, plan: Sketch, z: f64, foot: [f64; 2]) -> Sketch {
        let Self { width, run, .. } = *self;
        let (east, breadth, half) = (width + self.well, self.breadth(), z - self.rise);
        let plan = plan.rectangle([0., 0., breadth, self.landing_depth]).at_height(z);
        let plan = plan.rectangle([0., -run, width, 0.]).rising([0., -run, half], [0., 0., z]);
        let plan = plan.door([0., 0., width, 0.]).door([0., -run, width, -run]);
        let plan = plan.rectangle([0., -run - width, breadth, -run]).at_height(half);
        let plan = plan.rectangle([east, -run, breadth, foot[0]]).rising([east, foot[0], foot[1]], [east, -run, half]);
        plan.door([east, -run, breadth, -run]).door([east, foot[0], breadth, foot[0]])
    }

    /// So many upper storeys, each a room of 10 m × 10 m with a `door` of this width opposite the flights. They are the
    /// rooms from 0 on. The landing on the ground is open to the north.
    pub fn building(&self, storeys: u8, door: f64) -> Sketch {
        let (breadth, north, middle) = (self.breadth(), self.landing_depth, self.breadth() / 2.0);
        let heights = || (1..=storeys).map(|storey| 2.0 * self.rise * f64::from(storey));
        let mut plan = plan();
        for z in heights() {
            plan = plan.rectangle([middle - 5., north, middle + 5., north + 10.]).at_height(z);
            plan = plan.door([middle - door / 2.0, north, middle + door / 2.0, north]);
        }
        plan = plan.rectangle([0., 0., breadth, north]).door([0., north, breadth, north]);
        heights().fold(plan, |plan, z| self.storey(plan, z, [0., z - 2.0 * self.rise]))
    }

    /// The flights of such a building, from the ground up.
    pub fn flights(&self, storeys: u8) -> impl Iterator<Item = Flight> {
        (0..2 * storeys).map(|number| {
            let left = if number % 2 == 0 { self.width + self.well } else { 0.0 };
            let foot = self.rise * f64::from(number);
            Flight([left, -self.run, left + self.width, 0.], foot..foot + self.rise)
        })
    }
}

impl Flight {
    pub fn area(&self) -> f64 {
        let [left, bottom, right, top] = self.0;
        (right - left) * (top - bottom)
    }

    /// For each frame in which somebody is on it, the y of all who are, in order.
    pub fn occupants(&self, run: &Run<'_>) -> Vec<Vec<f64>> {
        let Self([left, bottom, right, top], heights) = self;
        let table = run.table;
        let is_on = |row: &usize| {
            (left..right).contains(&&table.x[*row])
                && (bottom..top).contains(&&table.y[*row])
                && heights.contains(&table.z[*row])
        };
        let in_frame = |frame| {
            let mut places: Vec<f64> = run.tracks.rows_in(frame).filter(is_on).map(|row| table.y[row]).collect();
            places.sort_by(f64::total_cmp);
            places
        };
        run.tracks.frames().map(in_frame).filter(|places| !places.is_empty()).collect()
    }
}
