//! The model of a simulation that a script makes, and the names of its values.

use jps_core::{Design, Interaction, ModelBuilder, ModelKind, ModelParameter, Normal, Parameters};
use pyo3::prelude::*;

use crate::fault::{Result, error};

/// Somebody's body counts as this wide where ways are worked out, in metres. As in JuPedSim, a larger one tries them too.
const BODY_WIDTH: f64 = 0.4;

/// The fields of `jps.models.Choice`.
#[derive(FromPyObject)]
pub struct Choice {
    /// That of a preset, or of a model in project files.
    name: String,
    values: Vec<(String, f64)>,
}

/// A parameter that is named as `people.a` or `walls.D`.
pub fn parameter(kind: &ModelKind, name: &str) -> Result<&'static ModelParameter> {
    let found = match name.split_once('.') {
        Some(("people", name)) => kind.parameter(Interaction::People, name),
        Some(("walls", name)) => kind.parameter(Interaction::Walls, name),
        _ => None,
    };
    found.ok_or_else(|| error(format!("the model {} has no parameter {name}", kind.name), "leave it out"))
}

impl Choice {
    pub fn is_preset(&self) -> bool {
        ModelKind::named(&self.name).is_none()
    }

    pub fn builder(&self) -> Result<ModelBuilder> {
        match (self.name.as_str(), ModelKind::named(&self.name)) {
            ("default", _) => Ok(ModelBuilder::default()),
            ("design", _) => Ok(ModelBuilder::design(self.design()?)),
            (_, Some(kind)) => self.as_in_jupedsim(kind),
            (name, None) => Err(error(format!("there is no preset \"{name}\""), "use \"default\" or \"design\"")),
        }
    }

    fn as_in_jupedsim(&self, kind: &'static ModelKind) -> Result<ModelBuilder> {
        let half = Normal::exactly(BODY_WIDTH / 2.0);
        // JuPedSim has no stairs, so people take them as in the presets.
        let people: Parameters = ModelBuilder::default().parameters().bmin(half).bmax(half).stair_gap(1.0);
        let is_speed_model = matches!(kind.name, "collision_free_speed" | "anticipation_velocity");
        let mut model = ModelBuilder::classic(kind)
            .people(people)
            .frees_deadlocks(false)
            .follows_triangles(true)
            .follows_through_exits(is_speed_model);
        for (name, value) in &self.values {
            let parameter = parameter(kind, name)?;
            model = model.set(parameter.interaction, parameter.name, *value);
        }
        Ok(model)
    }

    fn design(&self) -> Result<Design> {
        let value = |name: &str| self.values.iter().find(|own| own.0 == name).map(|own| own.1);
        let mut design = match (value("riser"), value("tread")) {
            (Some(riser), Some(tread)) => Design::default().steps(riser, tread),
            (None, None) => Design::default(),
            _ => return Err(error("the design has only one of riser and tread", "give both in metres, or neither")),
        };
        for (name, value) in &self.values {
            design = match name.as_str() {
                "max_speed" => design.max_speed(*value),
                "door_flow" => design.door_flow(*value),
                "boundary_layer" => design.boundary_layer(*value),
                "escalator_flow" => design.escalator_flow(*value),
                _ => design,
            };
        }
        Ok(design)
    }
}
