//! The options of a run, under the names that files, switches and the drawing board share.

use jps_input::{Fault, Value, parse_number};
use serde::Serialize;

/// How far a cell is taken to be from the nearest target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cost {
    /// The straight line, which does not see obstacles.
    #[serde(rename = "naive")]
    Euclidean,
    /// The shortest path from cell to cell.
    Dijkstra,
    /// The shortest path in any direction.
    FastMarching,
}

/// Which cells are one move away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Neighbourhood {
    /// All eight.
    Moore,
    /// The four that share a side.
    VonNeumann,
}

/// Who moves when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Update {
    /// One after another, in a fresh random order each step.
    Shuffled,
    /// One after another, as they are listed.
    Ordered,
    /// All choose at once, and one of those who want the same cell gets it.
    Parallel,
}

/// The options of a run. They serialise under their keys in a scenario file.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rules {
    /// The cost field.
    #[serde(rename = "distance_computation")]
    pub cost: Cost,
    /// Whether people who arrive leave the grid.
    pub is_absorbing: bool,
    /// The side of a cell in metres.
    pub cell_size: f64,
    /// The duration of a step in seconds.
    pub dt: f64,
    /// Which cells are one move away.
    pub neighbourhood: Neighbourhood,
    /// Whether a diagonal move may pass an obstacle's corner.
    pub corner_cutting: bool,
    /// Who moves when.
    pub update: Update,
    /// The range of the avoidance cost in cells, or 0 for none.
    pub r_max: f64,
    /// The weight of the avoidance cost.
    pub beta: f64,
    /// How long a cell stays closed after someone has left it, in seconds.
    pub time_gap: f64,
    /// Whether the left and right edges join. Everybody then heads for +x.
    pub periodic_x: bool,
    /// The seed of the update order and of ties.
    pub seed: u64,
    /// The step limit. Without one it is 100,000, or on a periodic grid 1,000, or the end of the last measurement.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_steps: Option<u32>,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            cost: Cost::Euclidean,
            is_absorbing: true,
            cell_size: 1.0,
            dt: 1.0,
            neighbourhood: Neighbourhood::Moore,
            corner_cutting: false,
            update: Update::Shuffled,
            r_max: 0.0,
            beta: 1.0,
            time_gap: 0.0,
            periodic_x: false,
            seed: 0,
            max_steps: None,
        }
    }
}

/// Steps, and the time gap in steps, stay below this, so that their sum fits 32 bits.
pub(crate) const MAX_STEPS: u32 = 1_000_000_000;

fn choice<T: Copy>(key: &str, text: &str, choices: &[(&str, T)]) -> Result<T, Fault> {
    let name = text.to_lowercase().replace(['-', ' '], "_");
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        Fault::error(format!("{key} is \"{text}\", which is not known"))
            .help(format!("use one of {}", names.join(", ")))
    })
}

impl Rules {
    pub(crate) const KEYS: [&str; 13] = [
        "distance_computation",
        "is_absorbing",
        "cell_size",
        "dt",
        "neighbourhood",
        "corner_cutting",
        "update",
        "r_max",
        "beta",
        "time_gap",
        "periodic_x",
        "seed",
        "max_steps",
    ];

    /// The rules for scenes of real size: Dijkstra's field, cells of 0.4 m, steps of 0.1 s and a time gap of 1 s.
    pub fn physical() -> Self {
        Self { cost: Cost::Dijkstra, cell_size: 0.4, dt: 0.1, time_gap: 1.0, ..Self::default() }
    }

    /// A speed in m/s as cells per step.
    pub fn cells_per_step(&self, metres_per_second: f64) -> f64 {
        metres_per_second * self.dt / self.cell_size
    }

    /// A speed in cells per step as m/s.
    pub fn metres_per_second(&self, cells_per_step: f64) -> f64 {
        cells_per_step * self.cell_size / self.dt
    }

    /// The time after some steps, to the nanosecond, so that 3 steps of 0.1 s are 0.3 s.
    pub fn seconds(&self, steps: u32) -> f64 {
        (f64::from(steps) * self.dt * 1e9).round() / 1e9
    }

    /// Sets the option that a scenario file calls `key`. After a fault nothing has changed.
    pub fn set(&mut self, key: &str, text: &str) -> Result<(), Fault> {
        let (mut rules, text) = (*self, text.trim());
        let wrong = |expected| Fault::error(format!("{key} is \"{text}\"")).help(format!("give {expected}"));
        let number = || parse_number(text).ok_or_else(|| wrong(f64::EXPECTED));
        let flag = || <bool as Value>::parse(text).ok_or_else(|| wrong(bool::EXPECTED));
        let whole = || crate::scenario::whole(text).ok_or_else(|| wrong(u64::EXPECTED));
        match key {
            "distance_computation" => {
                let costs = [
                    ("euclidean", Cost::Euclidean),
                    ("naive", Cost::Euclidean),
                    ("dijkstra", Cost::Dijkstra),
                    ("fast_marching", Cost::FastMarching),
                ];
                rules.cost = choice(key, text, &costs)?;
            }
            "neighbourhood" => {
                let kinds = [("moore", Neighbourhood::Moore), ("von_neumann", Neighbourhood::VonNeumann)];
                rules.neighbourhood = choice(key, text, &kinds)?;
            }
            "update" => {
                let kinds =
                    [("shuffled", Update::Shuffled), ("ordered", Update::Ordered), ("parallel", Update::Parallel)];
                rules.update = choice(key, text, &kinds)?;
            }
            "is_absorbing" => rules.is_absorbing = flag()?,
            "corner_cutting" => rules.corner_cutting = flag()?,
            "periodic_x" => rules.periodic_x = flag()?,
            "cell_size" => rules.cell_size = number()?,
            "dt" => rules.dt = number()?,
            "r_max" => rules.r_max = number()?,
            "beta" => rules.beta = number()?,
            "time_gap" => rules.time_gap = number()?,
            "seed" => rules.seed = whole()?,
            "max_steps" => rules.max_steps = Some(whole()?.try_into().unwrap_or(u32::MAX)),
            _ => return Err(Fault::error(format!("there is no option {key}")).help("check its name")),
        }
        rules.check().map(|()| *self = rules)
    }

    pub(crate) fn check(&self) -> Result<(), Fault> {
        let ranges = [
            ("cell_size", self.cell_size, 0.001, 1000.0),
            ("dt", self.dt, 0.0001, 10_000.0),
            ("r_max", self.r_max, 0.0, 50.0),
            ("beta", self.beta, 0.0, 10_000.0),
            ("time_gap", self.time_gap, 0.0, 10_000.0),
            ("max_steps", self.max_steps.unwrap_or(0).into(), 0.0, MAX_STEPS.into()),
        ];
        ranges.into_iter().find(|&(_, value, low, high)| !(low..=high).contains(&value)).map_or(Ok(()), |range| {
            let (key, value, low, high) = range;
            Err(Fault::error(format!("{key} is {value}")).help(format!("give a number from {low} to {high}")))
        })
    }
}
