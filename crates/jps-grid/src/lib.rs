//! A cellular automaton of pedestrian movement.
//!
//! A [`Scenario`] is a grid of obstacles and targets, with people on it and the [`Rules`] that they follow. It is read
//! from JSON, rasterised from a building, or taken from the [`presets`]. A [`Simulation`] moves people down a cost
//! [`Field`], one step at a time, and gives a [`Summary`] and the frames of a trajectory.
//!
//! Cells count from the upper left, with y downwards, and speeds are in cells per step. [`Rules::cell_size`] and
//! [`Rules::dt`] turn these into metres and seconds.
//!
//! ```
//! use jps_grid::{Cell, End, Person, Scenario, Simulation, Terrain};
//!
//! let mut scenario = Scenario::new(50, 50)?;
//! scenario.set_terrain(Cell::new(25, 25), Terrain::Target)?;
//! scenario.add_person(Person::new(1, Cell::new(5, 25), 1.0))?;
//!
//! let mut simulation = Simulation::new(scenario)?;
//! assert_eq!(simulation.run(), End::Evacuated);
//! assert_eq!(simulation.walkers()[0].arrival, Some(20));
//! # Ok::<(), jps_grid::Fault>(())
//! ```

mod export;
mod field;
mod grid;
mod measuring;
pub mod presets;
mod rules;
mod scenario;
mod simulation;
mod summary;
mod tables;

pub use field::Field;
pub use grid::{Cell, MAX_CELLS, Terrain};
pub use jps_input::{Fault, Faults};
pub use measuring::{Figures, Measurement, MeasuringPoint, Sample, Transit};
pub use rules::{Cost, Neighbourhood, Rules, Update};
pub use scenario::{Person, Scenario};
pub use simulation::{End, Move, Simulation, Walker, avoidance_cost};
pub use summary::{PersonResult, PointResult, Stuck, Summary};
pub use tables::RunTable;
