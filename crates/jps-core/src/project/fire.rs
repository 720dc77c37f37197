//! A project's fire: where its values come from, and what they do to people.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use jps_fire::{AsetMap, Criteria, Fire, FireField, Placement, SpeedLaw, Susceptibility, Tiles};
use jps_geometry::Building;
use jps_input::Fault;

use super::origin::Origin;

/// A fire's index, which is read when it is first needed.
#[derive(Debug)]
pub(crate) struct FireSource {
    /// Of FDS's results that a project file names.
    smv: Option<PathBuf>,
    fire: OnceLock<Result<Fire, Fault>>,
}

impl FireSource {
    pub fn read(fire: Result<Fire, Fault>) -> Self {
        Self { smv: None, fire: fire.into() }
    }

    pub fn on_disk(smv: PathBuf) -> Self {
        Self { smv: Some(smv), fire: OnceLock::new() }
    }

    pub fn fire(&self) -> Result<&Fire, Fault> {
        self.fire.get_or_init(|| Fire::load(self.smv.clone().unwrap_or_default())).as_ref().map_err(Fault::clone)
    }
}

/// What a fire does to people.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FireEffects {
    pub slowing: bool,
    pub speed_law: SpeedLaw,
    pub avoiding: bool,
    /// The metres of detour that people accept to avoid an optical depth of 1.
    pub smoke_weight: f64,
    pub doses: bool,
    pub incapacitation: bool,
    /// The medians, of the toxic dose and of the heat dose.
    pub thresholds: [f64; 2],
    /// The deviation of their natural logarithm from person to person.
    pub threshold_sigma: f64,
    pub susceptibility: Susceptibility,
}

impl Default for FireEffects {
    fn default() -> Self {
        Self {
            slowing: true,
            speed_law: SpeedLaw::default(),
            avoiding: true,
            smoke_weight: 10.0,
            doses: true,
            incapacitation: true,
            thresholds: [1.0; 2],
            threshold_sigma: 0.0,
            susceptibility: Susceptibility::default(),
        }
    }
}

/// How an ASET map is made.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tenability {
    pub criteria: Criteria,
    /// Above the floor, if that is not the height of the head.
    pub height: Option<f64>,
    pub tile_size: f64,
}

impl Default for Tenability {
    fn default() -> Self {
        Self { criteria: Criteria::default(), height: None, tile_size: Tiles::USUAL_SIZE }
    }
}

/// A fire in a project's building. Clones share its index and its binding.
#[derive(Clone, Debug)]
pub struct FireScenario {
    pub(crate) source: Arc<FireSource>,
    pub(crate) building: Arc<Building>,
    pub(crate) placement: Placement,
    pub(crate) effects: FireEffects,
    pub(crate) tenability: Tenability,
    pub(crate) origin: Origin,
    pub(crate) field: Arc<OnceLock<Result<FireField, Fault>>>,
}

impl FireScenario {
    /// The air at head height. It does not fail for a project that was built or loaded.
    pub fn field(&self) -> Result<&FireField, Fault> {
        self.field.get_or_init(|| self.bind(self.placement)).as_ref().map_err(Fault::clone)
    }

    /// The files that it may read: the index or the table, and then the slices.
    pub fn files(&self) -> Result<Vec<PathBuf>, Fault> {
        Ok(self.source.fire()?.files())
    }

    /// The limits of tenability in words, with their height and the size of the tiles.
    pub fn describe_criteria(&self) -> String {
        let Tenability { criteria, tile_size, .. } = &self.tenability;
        format!("{criteria}, {} m above the floor, anywhere on a tile of {tile_size} m", self.criteria_height())
    }

    pub(crate) fn criteria_height(&self) -> f64 {
        self.tenability.height.unwrap_or(self.placement.height)
    }

    /// The air at the height of the limits of tenability.
    pub(crate) fn field_at_limits(&self) -> Result<FireField, Fault> {
        let placement = self.placement.height(self.criteria_height());
        if placement == self.placement { self.field().cloned() } else { self.bind(placement) }
    }

    /// The tiles of its ASET and RSET maps.
    pub fn tiles(&self) -> Result<Tiles, Fault> {
        Tiles::new(&self.building, self.tenability.tile_size).map_err(|fault| self.origin.blame(fault))
    }

    /// When the air reaches the limits of tenability. It reads through all frames.
    pub fn aset_map(&self) -> Result<AsetMap, Fault> {
        AsetMap::new(&self.field_at_limits()?, &self.tiles()?, &self.tenability.criteria)
            .map_err(|fault| self.origin.blame_unless_placed(fault))
    }

    /// What its ASET map lacks beyond the warnings of the field. It reads through all frames.
    ///
    /// It fails if there can be no map for the limits that were set. Where none were, that is a warning.
    pub fn check_tenability(&self) -> Result<Vec<Fault>, Fault> {
        let field = self.field()?;
        let map = match self.aset_map() {
            Err(fault) if self.tenability == Tenability::default() => {
                let warning = Fault::warning(format!("a study will have no ASET map: {}", fault.message()));
                return Ok(vec![warning.help(fault.remedy().unwrap_or("set limits with <tenability>"))]);
            }
            map => map?,
        };
        let known = [field.warnings(), &field.time_warnings(0.0, f64::NEG_INFINITY)].concat();
        let new = map.warnings().iter().filter(|own| !known.contains(own)).cloned().map(|mut own| {
            own.message = format!("for the limits at {} m above the floor, {own}", self.criteria_height());
            own.to_fault()
        });
        Ok(new.collect())
    }

    /// What it does to people, a line each.
    pub fn describe(&self) -> Vec<String> {
        let FireEffects { slowing, speed_law, avoiding, smoke_weight, doses, incapacitation, .. } = self.effects;
        let law = if speed_law == SpeedLaw::Fridolf { "Fridolf" } else { "Frantzich and Nilsson" };
        let [toxic, heat] = self.effects.thresholds;
        let sigma = self.effects.threshold_sigma;
        let spread = if sigma > 0.0 { format!(" (medians, with a sigma of {sigma})") } else { String::new() };
        let either = |is_on: bool, on: String, off: &str| if is_on { on } else { off.into() };
        let Placement { shift: [x, y, z], shift_time, height, .. } = self.placement;
        let is_shifted = [x, y, z, shift_time] != [0.0; 4];
        let shift = either(is_shifted, format!(", and shifted by ({x}, {y}, {z}) m and {shift_time} s"), "");
        let Susceptibility { activity, clothing, .. } = self.effects.susceptibility;
        let people = format!("activity: {activity:?}; clothing: {clothing:?}").to_lowercase();
        vec![
            format!("the air is read {height} m above the floor{shift}"),
            either(slowing, format!("smoke slows people, by the law of {law}"), "smoke does not slow people"),
            either(
                avoiding,
                format!("people walk up to {smoke_weight} m farther to avoid an optical depth of 1"),
                "people do not avoid smoke",
            ),
            either(
                doses && incapacitation,
                format!(
                    "people are incapacitated by a toxic dose of {toxic} or a heat dose of {heat}{spread}; {people}"
                ),
                if doses { "doses are added up, but stop nobody" } else { "doses are not added up" },
            ),
        ]
    }

    /// Takes over what `other` has read and bound, as far as that is of the same files, building and placement.
    pub(crate) fn share(&mut self, other: &Self) {
        if self.source.smv.is_none() || self.source.smv != other.source.smv {
            return;
        }
        self.source = Arc::clone(&other.source);
        if self.placement == other.placement && self.building.to_xml() == other.building.to_xml() {
            self.field = Arc::clone(&other.field);
        }
    }

    fn bind(&self, placement: Placement) -> Result<FireField, Fault> {
        let field = self.source.fire().and_then(|fire| fire.bind(&self.building, placement));
        field.map_err(|fault| self.origin.blame_unless_placed(fault))
    }
}
