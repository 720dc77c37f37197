//! Groups of people.

use jps_geometry::{Polygon, SubroomIndex, read_vertices};
use jps_input::Tag;

use super::routers::Routers;
use super::walking::ParameterSets;
use super::{Context, MAX_PEOPLE, MAX_SIM_TIME, bounds, goals, not_negative, positive, start};
use crate::project::{Ages, Goal, Group, Normal, PreMovement, RiskTolerance, start_area};
use crate::routing::Router;

pub(super) fn read(
    context: &Context<'_>,
    agents: &Tag<'_>,
    sets: &ParameterSets,
    routers: &Routers,
    goals: &[Goal],
) -> Vec<Group> {
    let (mut groups, mut people) = (Vec::new(), 0usize);
    for tag in agents.child("agents_distribution").iter().flat_map(|list| list.children("group")) {
        let Some(group) = group(context, &tag, sets, routers, goals) else {
            tag.skip();
            continue;
        };
        people = people.saturating_add(group.number);
        if people > MAX_PEOPLE {
            tag.error("number", format!("the groups have more than {MAX_PEOPLE} people"), "make them smaller");
            break;
        }
        groups.push(group);
    }
    groups
}

fn group(
    context: &Context<'_>,
    tag: &Tag<'_>,
    sets: &ParameterSets,
    routers: &Routers,
    goals: &[Goal],
) -> Option<Group> {
    tag.ignore(&["age", "gender", "height", "route_id", "caption", "unit"]);
    if tag.raw("positions_dir").is_some() {
        let help = "let a <source trajectory=\"FILE\"> replay the entries of a trajectory";
        tag.error("positions_dir", "positions_dir is not supported", help);
    }
    let id = tag.get("group_id").unwrap_or(0);
    let goal = goals::find(goals, tag.get("goal_id").unwrap_or(goals::ANY_EXIT));
    let goal = goal.map_err(|fault| tag.reader().report(fault.at(tag.place_of("goal_id")))).ok();
    let (subrooms, parameters) = (context.subrooms(tag, &format!("group {id}")), sets.of(tag));
    let (routing, subrooms, parameters, mut goal) =
        (routers.of(tag, sets.has_preset())?, subrooms?, parameters?, goal?);
    if matches!(routing.router, Router::CognitiveMap(_)) && goal.take().is_some() {
        tag.warn(
            "goal_id",
            "people with a cognitive map take any exit, so their goal is ignored",
            "write goal_id=\"-1\", or use another router",
        );
    }
    let polygon = tag.child("polygon").map(|polygon| Polygon::new(read_vertices(&polygon)));
    let bounds = polygon.iter().fold(bounds(tag), |bounds, polygon| bounds.intersection(&polygon.bounds()));
    let area = |&subroom: &SubroomIndex| start_area(&context.building[subroom], &bounds, polygon.as_ref());
    if polygon.as_ref().is_some_and(|polygon| polygon.area() <= 0.0 || subrooms.iter().all(|own| area(own) <= 0.0)) {
        let help = "correct the polygon, or room_id and subroom_id";
        tag.error("", format!("the polygon of group {id} holds no floor of its room"), help);
        return None;
    }
    let number = match (tag.get("number"), not_negative(tag, "density", 20.0)) {
        (Some(_), Some(_)) => {
            tag.error("density", format!("group {id} has both a number and a density"), "remove one of them");
            0
        }
        (_, Some(density)) => (density * subrooms.iter().map(area).sum::<f64>()).round() as usize,
        (number, None) => number.unwrap_or(0),
    };
    let start = start(tag);
    if start.is_some() && number > 1 {
        tag.warn(
            "",
            format!("the start position of group {id} is ignored, as it has {number} people"),
            "bound the group with x_min to y_max",
        );
    }
    Some(Group {
        id,
        number,
        fills_room: tag.get::<i64>("subroom_id").is_none_or(|id| id == -1),
        subrooms,
        bounds,
        polygon,
        start: start.filter(|_| number <= 1),
        goal,
        parameters,
        ages: ages(tag),
        pre_movement: pre_movement(tag),
        routing,
        patience: not_negative(tag, "patience", 1e9).unwrap_or(5.0),
        risk_tolerance: match (positive(tag, "risk_tolerance_alpha", 1e6), positive(tag, "risk_tolerance_beta", 1e6)) {
            (Some(alpha), Some(beta)) => RiskTolerance::Beta(alpha, beta),
            _ => RiskTolerance::Normal(normal(tag, "risk_tolerance_mean", "risk_tolerance_sigma")),
        },
        spotlight: tag.get("spotlight").unwrap_or(false),
        place: tag.place(),
    })
}

fn normal(tag: &Tag<'_>, mean: &'static str, sigma: &'static str) -> Normal {
    let mean = tag.number(mean, &format!("at most {MAX_SIM_TIME} in size"), |mean| mean.abs() <= MAX_SIM_TIME);
    Normal { mean: mean.unwrap_or(0.0), sigma: not_negative(tag, sigma, MAX_SIM_TIME).unwrap_or(0.0) }
}

fn pre_movement(tag: &Tag<'_>) -> PreMovement {
    let normal = normal(tag, "pre_movement_mean", "pre_movement_sigma");
    let [min, max] = ["pre_movement_min", "pre_movement_max"].map(|name| not_negative(tag, name, MAX_SIM_TIME));
    let kinds = ["normal", "uniform", "lognormal"].map(|kind| (kind, kind));
    let kind = tag.choice("pre_movement_distribution", &kinds).unwrap_or(if min.or(max).is_some() {
        "uniform"
    } else {
        "normal"
    });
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

/// The ranges are those of RiMEA's tables.
fn ages(tag: &Tag<'_>) -> Option<Ages> {
    let between = |min, max| Ages { normal: Normal { mean: 50.0, sigma: 20.0 }, min, max, impaired: false };
    let populations = [
        ("adults", between(10.0, 85.0)),
        ("under_30", between(10.0, 30.0)),
        ("30_to_50", between(30.0, 50.0)),
        ("over_50", between(50.0, 85.0)),
        ("impaired", Ages { impaired: true, ..between(10.0, 85.0) }),
    ];
    let population = tag.choice("population", &populations);
    let given = ["age_mean", "age_sigma", "age_min", "age_max"].map(|name| not_negative(tag, name, 120.0));
    let base = population.or(given.iter().any(Option::is_some).then_some(populations[0].1))?;
    let [mean, sigma, min, max] = given;
    let normal = Normal { mean: mean.unwrap_or(base.normal.mean), sigma: sigma.unwrap_or(base.normal.sigma) };
    let ages = Ages { normal, min: min.unwrap_or(base.min), max: max.unwrap_or(base.max), ..base };
    if ages.min > ages.max {
        tag.error("age_min", format!("the ages run from {} to {}", ages.min, ages.max), "make age_min the smaller one");
    }
    Some(ages)
}
