//! Which model a project uses, and with which preset.

use jps_input::{Tag, list};

use super::context::{Context, Dialect};
use super::values::within;
use crate::builder::ModelBuilder;
use crate::model::RECOMMENDED_MODEL;
use crate::project::{Design, Ellipse, ModelKind, limits};

/// The classic program's models that we lack.
const MISSING_MODELS: [(i64, &str); 2] = [(4, "gradnav"), (5, "krausz")];
/// The model of the default preset in version 0.1. Files of that version override it in a block with this id.
const FORMER_DEFAULT: i64 = 10;

#[derive(Clone, Copy, PartialEq)]
enum Preset {
    Default,
    Design,
}

/// The model before its own block is read.
pub(super) fn read(context: &Context<'_>, root: &Tag<'_>, agents: &Tag<'_>) -> Option<ModelBuilder> {
    let preset = match agents.raw("preset") {
        Some(_) => Some(agents.choice("preset", &[("default", Preset::Default), ("design", Preset::Design)])?),
        None => None,
    };
    let assumptions = agents.child("design");
    if let Some(tag) = assumptions.as_ref().filter(|_| preset != Some(Preset::Design)) {
        tag.error("", "<design> has no effect without the design preset", "write preset=\"design\" in <agents>");
        tag.skip();
    }
    let Some(preset) = preset else {
        let model = ModelBuilder::classic(kind(agents, agents.need("operational_model_id")?)?);
        return Some(if context.dialect == Dialect::V07 { model.ellipse(Ellipse::Swaying) } else { model });
    };
    let id = agents.get("operational_model_id").unwrap_or_else(|| usual_model(root, agents, preset));
    let kind = kind(agents, id)?;
    if preset == Preset::Default {
        return Some(ModelBuilder::preset(kind));
    }
    if id != RECOMMENDED_MODEL {
        let message = format!("the design preset is made for model {RECOMMENDED_MODEL}, not for model {id}");
        agents.error("operational_model_id", message, "remove operational_model_id");
        return None;
    }
    Some(ModelBuilder::design(assumptions.as_ref().map_or_else(Design::default, design)))
}

fn usual_model(root: &Tag<'_>, agents: &Tag<'_>, preset: Preset) -> i64 {
    let has_block = |id: i64| {
        let blocks = root.element().child("operational_models").into_iter().flat_map(|models| models.children());
        let ids = blocks.filter_map(|block| block.attribute("operational_model_id"));
        ids.filter_map(jps_input::parse_number).any(|own| own == id as f64)
    };
    if preset == Preset::Design || !has_block(FORMER_DEFAULT) || has_block(RECOMMENDED_MODEL) {
        return RECOMMENDED_MODEL;
    }
    let message = format!("this project keeps model {FORMER_DEFAULT}, since it has a <model> block for it");
    let help = format!(
        "the default preset is model {RECOMMENDED_MODEL}; give the block that id to use it, or write \
         operational_model_id=\"{FORMER_DEFAULT}\" here"
    );
    agents.warn("preset", message, help);
    FORMER_DEFAULT
}

fn kind(agents: &Tag<'_>, id: i64) -> Option<&'static ModelKind> {
    let kind = ModelKind::with_id(id);
    if kind.is_none() {
        let missing = MISSING_MODELS.iter().find(|missing| missing.0 == id);
        let name = missing.map_or(String::new(), |(_, name)| format!(" ({name})"));
        let known = list(ModelKind::all().map(|kind| format!("{} ({})", kind.id, kind.name)));
        agents.error(
            "operational_model_id",
            format!("model {id}{name} is not supported"),
            format!("use one of {known}"),
        );
    }
    kind
}

fn design(tag: &Tag<'_>) -> Design {
    let usual = Design::default();
    let (riser, tread) = (within(tag, "riser", Design::STEP), within(tag, "tread", Design::STEP));
    if tag.raw("riser").is_some() != tag.raw("tread").is_some() {
        tag.error("", "<design> has only one of riser and tread", "give both in metres, or neither");
    }
    Design {
        max_speed: within(tag, "max_speed", Design::SPEED).unwrap_or(usual.max_speed),
        door_flow: within(tag, "door_flow", Design::FLOW).unwrap_or(usual.door_flow),
        boundary_layer: within(tag, "boundary_layer", Design::LAYER).unwrap_or(usual.boundary_layer),
        steps: riser.zip(tread),
        escalator_flow: within(tag, "escalator_flow", Design::FLOW).unwrap_or(usual.escalator_flow),
        gate_time: within(tag, "gate_time", limits::GATE_TIME).unwrap_or(usual.gate_time),
    }
}
