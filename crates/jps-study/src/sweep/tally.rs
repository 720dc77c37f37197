//! The sum of one combination.

use jps_input::Fault;

use super::criteria::Judgement;
use super::doubts::Doubts;
use super::margins::{Maps, whole};
use super::measure::Sums;
use super::record::FireRecord;
use super::refuge_danger::RefugeDanger;
use super::statistics::{Estimate, Statistics};

/// What the runs of one combination have come to.
#[derive(Default)]
pub(super) struct Tally {
    pub combination: usize,
    pub runs: usize,
    pub unfinished: usize,
    /// Those of them that left people only in refuges.
    pub sheltered: usize,
    pub failed: usize,
    /// The runs in which somebody's dose reached their threshold, and the most who were incapacitated in one.
    pub harmful: usize,
    pub most_incapacitated: usize,
    /// The toxic and the heat dose.
    pub highest_doses: [Option<f64>; 2],
    /// With a fire: its maps, or why there are none.
    pub maps: Option<Result<Maps, String>>,
    pub statistics: Option<Statistics>,
    /// From the first variant, seed by seed.
    pub difference: Option<Estimate>,
    /// Of the runs that did not fail, in the order of their seeds.
    pub times: Vec<f64>,
    /// One for each criterion.
    pub judgements: Vec<Judgement>,
    pub sums: Sums,
    pub doubts: Doubts,
    pub refuge_danger: RefugeDanger,
}

impl Tally {
    /// Whether every run ended with everybody out.
    pub fn is_whole(&self) -> bool {
        self.unfinished == 0 && self.failed == 0
    }

    /// Takes in what a run has found of its fire, and gives it its margin.
    pub fn add_fire(&mut self, fire: &mut FireRecord) -> Result<(), Fault> {
        self.harmful += usize::from(fire.is_harmful);
        self.most_incapacitated = self.most_incapacitated.max(fire.incapacitated);
        for (most, own) in self.highest_doses.iter_mut().zip(fire.highest_doses) {
            *most = most.iter().copied().chain(own).reduce(f64::max);
        }
        if let Some(Ok(maps)) = &mut self.maps {
            fire.margin = Some(maps.add(&fire.rset)?);
        }
        Ok(())
    }

    pub fn maps(&self) -> Option<&Maps> {
        self.maps.as_ref()?.as_ref().ok()
    }

    /// Why a margin that is found may not be the least, if there is a reason.
    pub fn gap_in_margins(&self) -> Option<String> {
        let maps = match self.maps.as_ref()? {
            Ok(maps) => maps,
            Err(cause) => return Some(format!("there is no ASET map: {cause}")),
        };
        let unknown = whole(&maps.storeys()).unknown_area;
        if unknown > 0.0 {
            return Some(format!("the air is not known on {unknown:.1} m² while people are there"));
        }
        (!maps.judges_all_limits()).then(|| "the fire does not give all quantities that have a limit".into())
    }

    /// A margin with the sign that it is an upper bound, if it is: people who are left inside stay for longer.
    pub fn margin_bound(&self, margin: f64) -> String {
        match margin {
            f64::INFINITY => "no limit is reached".into(),
            _ => format!("{}{:.1}", if self.unfinished > 0 { "≤ " } else { "" }, margin + 0.0),
        }
    }

    /// A time with the sign that it is a lower bound, if it is.
    pub fn bound(&self, time: f64) -> String {
        format!("{}{time:.1}", if self.unfinished > 0 { "≥ " } else { "" })
    }
}
