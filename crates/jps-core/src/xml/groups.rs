//! Groups of people.

use jps_geometry::{Polygon, read_vertices};
use jps_input::Tag;

use super::model::ParameterSets;
use super::routers::Routers;
use super::values::{bounds, destination, origin_in_room, room, start, subroom, within};
use crate::builder::GroupBuilder;
use crate::project::{Ages, PreMovement, RiskTolerance, limits};
use crate::random::Normal;

const FIELDS: [(&str, &str); 4] =
    [("destination", "goal_id"), ("number", "number"), ("density", "density"), ("min", "age_min")];

/// The ranges are those of RiMEA's tables.
const ADULTS: Ages = Ages::between(10.0, 85.0);
const POPULATIONS: [(&str, Ages); 5] = [
    ("adults", ADULTS),
    ("under_30", Ages::between(10.0, 30.0)),
    ("30_to_50", Ages::between(30.0, 50.0)),
    ("over_50", Ages::between(50.0, 85.0)),
    ("impaired", Ages { impaired: true, ..ADULTS }),
];

pub(super) fn read(agents: &Tag<'_>, sets: &ParameterSets, routers: &Routers) -> Vec<GroupBuilder> {
    let Some(list) = agents.child("agents_distribution") else { return Vec::new() };
    list.children("group").filter_map(|tag| group(&tag, sets, routers)).collect()
}

fn group(tag: &Tag<'_>, sets: &ParameterSets, routers: &Routers) -> Option<GroupBuilder> {
    tag.ignore(&["age", "gender", "height", "route_id", "caption", "unit"]);
    if tag.raw("positions_dir").is_some() {
        let help = "let a <source trajectory=\"FILE\"> replay the entries of a trajectory";
        tag.error("positions_dir", "positions_dir is not supported", help);
    }
    let (Some(parameters), Some(router)) = (sets.of(tag), routers.of(tag, sets.has_preset())) else {
        tag.skip();
        return None;
    };
    let usual = GroupBuilder::new(tag.get("group_id").unwrap_or(0), room(tag));
    let number = tag.get("number");
    let density = within(tag, "density", limits::DENSITY);
    Some(GroupBuilder {
        subroom: subroom(tag),
        // In a file, a start position alone makes nobody.
        number: if density.is_some() { number } else { number.or(Some(0)) },
        density,
        bounds: bounds(tag),
        polygon: tag.child("polygon").map(|polygon| Polygon::new(read_vertices(&polygon))),
        start: start(tag),
        destination: destination(tag.get("goal_id")),
        parameters: Some(parameters),
        ages: ages(tag),
        pre_movement: pre_movement(tag),
        router,
        patience: within(tag, "patience", limits::TIME).unwrap_or(usual.patience),
        risk_tolerance: risk_tolerance(tag),
        spotlight: tag.get("spotlight").unwrap_or(false),
        origin: origin_in_room(tag, &FIELDS),
        ..usual
    })
}

fn normal(tag: &Tag<'_>, mean: &'static str, sigma: &'static str) -> Normal {
    Normal::new(within(tag, mean, limits::MEAN).unwrap_or(0.0), within(tag, sigma, limits::DEVIATION).unwrap_or(0.0))
}

fn risk_tolerance(tag: &Tag<'_>) -> RiskTolerance {
    match ["risk_tolerance_alpha", "risk_tolerance_beta"].map(|name| within(tag, name, limits::SHAPE)) {
        [Some(alpha), Some(beta)] => RiskTolerance::Beta(alpha, beta),
        _ => RiskTolerance::Normal(normal(tag, "risk_tolerance_mean", "risk_tolerance_sigma")),
    }
}

fn pre_movement(tag: &Tag<'_>) -> PreMovement {
    let normal = normal(tag, "pre_movement_mean", "pre_movement_sigma");
    let [min, max] = ["pre_movement_min", "pre_movement_max"].map(|name| within(tag, name, limits::DURATION));
    let kinds = ["normal", "uniform", "lognormal"].map(|kind| (kind, kind));
    let implied = if min.is_some() || max.is_some() { "uniform" } else { "normal" };
    let kind = tag.choice("pre_movement_distribution", &kinds).unwrap_or(implied);
    let help = match (kind, min, max) {
        ("uniform", min, Some(max)) if min.unwrap_or(0.0) <= max => {
            return PreMovement::Uniform(min.unwrap_or(0.0), max);
        }
        ("lognormal", None, None) if normal.mean > 0.0 => return PreMovement::LogNormal(normal),
        ("normal", None, None) => return PreMovement::Normal(normal),
        ("uniform", ..) => "give pre_movement_min, and a pre_movement_max that is no smaller",
        _ => "give a pre_movement_mean above 0 and a pre_movement_sigma, and no minimum or maximum",
    };
    tag.error("pre_movement_distribution", format!("these are not the parameters of a {kind} pre-movement time"), help);
    PreMovement::Normal(normal)
}

fn ages(tag: &Tag<'_>) -> Option<Ages> {
    let population = tag.choice("population", &POPULATIONS);
    let given = ["age_mean", "age_sigma", "age_min", "age_max"].map(|name| within(tag, name, limits::AGE));
    if population.is_none() && given == [None; 4] {
        return None;
    }
    let base = population.unwrap_or(ADULTS);
    let [mean, sigma, min, max] = given;
    Some(Ages {
        distribution: Normal::new(mean.unwrap_or(base.distribution.mean), sigma.unwrap_or(base.distribution.sigma)),
        min: min.unwrap_or(base.min),
        max: max.unwrap_or(base.max),
        impaired: base.impaired,
    })
}
