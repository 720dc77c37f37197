//! The ids that scripts see. As in JuPedSim they run on from one simulation to the next, so none is taken for another's.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::fault::{Result, error};

static AGENTS: AtomicU64 = AtomicU64::new(1);
static STAGES: AtomicU64 = AtomicU64::new(1);
static JOURNEYS: AtomicU64 = AtomicU64::new(1);

/// The ids of one simulation's agents, stages or journeys, in the order of their making.
pub struct Ids {
    noun: &'static str,
    counter: &'static AtomicU64,
    ids: Vec<u64>,
}

impl Ids {
    pub fn of_agents() -> Self {
        Self { noun: "agent", counter: &AGENTS, ids: Vec::new() }
    }

    pub fn of_stages() -> Self {
        Self { noun: "stage", counter: &STAGES, ids: Vec::new() }
    }

    pub fn of_journeys() -> Self {
        Self { noun: "journey", counter: &JOURNEYS, ids: Vec::new() }
    }

    /// Numbers the next one.
    pub fn add(&mut self) -> u64 {
        let id = self.counter.fetch_add(1, Ordering::Relaxed);
        self.ids.push(id);
        id
    }

    pub fn id(&self, place: usize) -> u64 {
        self.ids[place]
    }

    pub fn place(&self, id: i64) -> Result<usize> {
        let noun = self.noun;
        self.ids.binary_search(&id.cast_unsigned()).map_err(|_| {
            error(
                format!("this simulation has no {noun} {id}"),
                format!("use the id that it gave when the {noun} was added"),
            )
        })
    }
}
