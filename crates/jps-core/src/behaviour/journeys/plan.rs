//! A journey: its stages, and which comes after which.

use std::collections::BTreeMap;

use jps_input::Fault;

use crate::project::StageId;

/// The rule that chooses somebody's next stage.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transition {
    /// Always this one.
    Fixed(StageId),
    /// Each in turn, for so many people.
    RoundRobin(Vec<(StageId, u64)>),
    /// The one that fewest are bound for, and among equals the first.
    LeastTargeted(Vec<StageId>),
}

impl Transition {
    fn stages(&self) -> Vec<StageId> {
        match self {
            Self::Fixed(stage) => vec![*stage],
            Self::RoundRobin(turns) => turns.iter().map(|turn| turn.0).collect(),
            Self::LeastTargeted(stages) => stages.clone(),
        }
    }
}

/// Some stages, with a [`Transition`] from each. Circles are allowed. At a stage without a transition, people stay.
#[derive(Clone, Debug, Default)]
pub struct Journey {
    /// With each transition, how many it has sent on.
    stages: BTreeMap<StageId, Option<(Transition, u64)>>,
}

impl Journey {
    /// These stages, with no transitions so far.
    pub fn new(stages: impl IntoIterator<Item = StageId>) -> Self {
        Self { stages: stages.into_iter().map(|stage| (stage, None)).collect() }
    }

    /// Sets where people go after `stage`, and makes that a stage of the journey.
    #[must_use]
    pub fn after(mut self, stage: StageId, transition: Transition) -> Self {
        self.stages.insert(stage, Some((transition, 0)));
        self
    }

    pub(super) fn has(&self, stage: StageId) -> bool {
        self.stages.contains_key(&stage)
    }

    pub(super) fn stages(&self) -> impl Iterator<Item = StageId> {
        self.stages.keys().copied()
    }

    pub(super) fn check_transitions(&self) -> Result<(), Fault> {
        for (transition, _) in self.stages.values().flatten() {
            let next = transition.stages();
            if next.is_empty() {
                return Err(Fault::error("a transition leads to no stage").help("give it at least one"));
            }
            if !next.into_iter().all(|stage| self.has(stage)) {
                return Err(Fault::error("a transition leads to a stage that is not in its journey")
                    .help("add that stage to the journey"));
            }
            if matches!(transition, Transition::RoundRobin(turns) if turns.iter().any(|turn| turn.1 == 0)) {
                return Err(Fault::error("a round robin has the weight 0").help("give each stage at least 1"));
            }
        }
        Ok(())
    }

    /// The next stage of somebody who is done with `stage`. `targeting` tells how many are bound for a stage.
    pub(super) fn next(&mut self, stage: StageId, targeting: impl Fn(StageId) -> usize) -> Option<StageId> {
        let (transition, sent) = self.stages.get_mut(&stage)?.as_mut()?;
        *sent += 1;
        match transition {
            Transition::Fixed(next) => Some(*next),
            Transition::LeastTargeted(stages) => stages.iter().copied().min_by_key(|&stage| targeting(stage)),
            Transition::RoundRobin(turns) => {
                let round = turns.iter().map(|turn| turn.1).fold(0, u64::saturating_add);
                let mut place = (*sent - 1) % round;
                for &(stage, people) in &*turns {
                    if place < people {
                        return Some(stage);
                    }
                    place -= people;
                }
                None
            }
        }
    }
}
