//! The operational model and the agents' parameter sets.

use std::collections::BTreeMap;

use jps_input::{Tag, list};

use super::{Context, Dialect, not_negative, positive};
use crate::model::{Ellipse, Model};
use crate::project::{ExitStrategy, Normal, Parameters, WaitingStrategy, Walking, presets};

/// The fastest that anybody may be asked to walk, in m/s.
const MAX_SPEED: f64 = 10.0;

pub(super) struct ParameterSets {
    by_id: BTreeMap<i64, Parameters>,
    preset: Option<Parameters>,
}

impl ParameterSets {
    pub(super) fn has_preset(&self) -> bool {
        self.preset.is_some()
    }

    pub(super) fn of(&self, group: &Tag<'_>) -> Option<Parameters> {
        if self.has_preset() && group.raw("agent_parameter_id").is_none() {
            return self.preset;
        }
        let id = group.need("agent_parameter_id")?;
        if !self.by_id.contains_key(&id) {
            let message = format!("there is no parameter set {id}; the model in use has {}", list(self.by_id.keys()));
            group.error("agent_parameter_id", message, "name an <agent_parameters> of that <model>");
        }
        self.by_id.get(&id).copied()
    }
}

pub(super) fn read(context: &Context<'_>, root: &Tag<'_>, agents: &Tag<'_>) -> Option<(Walking, ParameterSets)> {
    let has_preset = agents.raw("preset").is_some();
    let id = if has_preset {
        agents.choice("preset", &[("default", ())])?;
        agents.get("operational_model_id").unwrap_or(presets::RECOMMENDED_MODEL)
    } else {
        agents.need("operational_model_id")?
    };
    let Some(model) = Model::with_id(id) else {
        let name = [(4, " (gradnav)"), (5, " (krausz)")].iter().find(|known| known.0 == id).map_or("", |known| known.1);
        let known = list(Model::all().map(|(id, model)| format!("{id} ({})", model.name())));
        agents.error(
            "operational_model_id",
            format!("model {id}{name} is not supported"),
            format!("use one of {known}"),
        );
        return None;
    };
    let ellipse = if context.dialect == Dialect::V07 && !has_preset { Ellipse::Swaying } else { Ellipse::Narrowing };
    let (strategy, waiting) = (ExitStrategy::Nearest, WaitingStrategy::AtTarget);
    let mut walking =
        Walking { model, step: 0.01, ellipse, strategy, periodic: None, waiting, follows_through_exits: false };
    let mut sets = ParameterSets { by_id: BTreeMap::new(), preset: None };
    if has_preset {
        let preset = presets::default().map_err(|fault| root.reader().report(fault)).ok()?;
        let model = select(&root.reader().root(&preset), id, walking.model.name())?;
        settings(&model.child("model_parameters")?, &mut walking);
        sets.preset = Some(parameters(&model.child("agent_parameters")?, Parameters::CLASSIC));
    }
    let models =
        if has_preset { root.child("operational_models") } else { Some(root.need_child("operational_models")?) };
    let Some(model) = models.as_ref().and_then(|models| select(models, id, walking.model.name())) else {
        if !has_preset {
            let help = "add it to <operational_models>, or write preset=\"default\" here";
            agents.error("operational_model_id", format!("there is no <model> with operational_model_id {id}"), help);
        }
        return has_preset.then_some((walking, sets));
    };
    let given = if has_preset { model.child("model_parameters") } else { Some(model.need_child("model_parameters")?) };
    if let Some(given) = given {
        settings(&given, &mut walking);
        if !has_preset {
            given.need_child("stepsize").iter().for_each(Tag::skip);
            given.need_child("exit_crossing_strategy");
        }
    }
    for tag in model.children("agent_parameters") {
        let set = parameters(&tag, sets.preset.unwrap_or(Parameters::CLASSIC));
        if has_preset && tag.raw("agent_parameter_id").is_none() {
            sets.preset = Some(set);
        } else if tag.need("agent_parameter_id").is_some_and(|id| sets.by_id.insert(id, set).is_some()) {
            tag.error("agent_parameter_id", "two parameter sets have this id", "give each its own id");
        }
    }
    Some((walking, sets))
}

/// The `<model>` with this id. The others are not read, and may be broken.
fn select<'a>(models: &Tag<'a>, id: i64, name: &str) -> Option<Tag<'a>> {
    let has_id = |model: &Tag<'_>| {
        let is_wanted = model.raw("operational_model_id").and_then(jps_input::parse_number) == Some(id as f64);
        if !is_wanted {
            model.skip();
        }
        is_wanted
    };
    let mut matching = models.children("model").filter(has_id);
    let model = matching.next()?;
    if let Some(second) = matching.next() {
        second.error("operational_model_id", format!("two models have the id {id}"), "remove one of them");
    }
    if let Some(description) = model.raw("description").filter(|description| !description.eq_ignore_ascii_case(name)) {
        let message = format!("model {id} is {name}, but its description says \"{description}\"");
        model.error("description", message, "correct the id or the description");
    }
    Some(model)
}

fn settings(tag: &Tag<'_>, walking: &mut Walking) {
    // Neighbours are found by the model's own range, and shortest paths need no grid.
    tag.ignore(&["linkedcells", "delta_h", "wall_avoid_distance", "use_wall_avoidance"]);
    if let Some(solver) = tag.child("solver") {
        solver.choice("", &[("euler", ()), ("verlet", ()), ("leapfrog", ())]);
    }
    if let Some(obsolete) = tag.element().child("tmax").and_then(|_| tag.child("tmax")) {
        obsolete.error("", "<tmax> is obsolete", "write <max_sim_time> at the top of the file");
    }
    if let Some(step) = tag.child("stepsize") {
        step.ignore(&["fix"]);
        walking.step =
            step.number("", "from 0.0005 to 1", |step| (0.0005..=1.0).contains(&step)).unwrap_or(walking.step);
    }
    if let Some(strategy) = tag.child("exit_crossing_strategy") {
        walking.strategy = match strategy.value::<i64>() {
            Some(1) => ExitStrategy::Middle,
            Some(2 | 5) | None => ExitStrategy::NearestForBody,
            Some(3) => ExitStrategy::FootOrMiddle,
            Some(4 | 6..=9) => ExitStrategy::Nearest,
            Some(other) => {
                strategy.warn(
                    "",
                    format!("there is no exit crossing strategy {other}, so 2 is used"),
                    "write a number from 1 to 9",
                );
                ExitStrategy::NearestForBody
            }
        };
    }
    let waiting = [("1", WaitingStrategy::InTheMiddle), ("2", WaitingStrategy::Anywhere)];
    walking.waiting = tag.child("waiting_strategy").and_then(|tag| tag.choice("", &waiting)).unwrap_or(walking.waiting);
    walking.periodic = tag.child("periodic").and_then(|tag| periodic(&tag));
    let follows = tag.child("follow_through_exits").and_then(|tag| tag.value());
    walking.follows_through_exits = follows.unwrap_or(walking.follows_through_exits);
    walking.model.read(tag);
}

fn periodic(tag: &Tag<'_>) -> Option<(f64, f64)> {
    /// The corridor that the classic program has built in.
    const CLASSIC: (f64, f64) = (0.0, 26.0);
    let (from, to) = (tag.get("x_min"), tag.get("x_max"));
    let (from, to) =
        tag.value().unwrap_or(from.or(to).is_some()).then_some((from.unwrap_or(CLASSIC.0), to.unwrap_or(CLASSIC.1)))?;
    if to - from < 4.0 {
        tag.error(
            "x_max",
            format!("the periodic corridor from {from} to {to} is shorter than 4 m"),
            "correct x_min and x_max",
        );
    }
    Some((from, to))
}

fn parameters(tag: &Tag<'_>, base: Parameters) -> Parameters {
    let normal = |name: &'static str, may_be_zero: bool, max: f64| {
        let child = tag.child(name)?;
        if name.ends_with("stairs") {
            child.ignore(&["c"]);
        }
        child.need::<f64>("mu")?;
        let mean = if may_be_zero { not_negative(&child, "mu", max) } else { positive(&child, "mu", max) };
        Some(Normal { mean: mean?, sigma: not_negative(&child, "sigma", max / 2.0).unwrap_or(0.0) })
    };
    let speeds = |names: [&'static str; 2], base: [Option<Normal>; 2]| {
        [0, 1].map(|i| normal(names[i], true, MAX_SPEED).or(base[i]))
    };
    let stairs = ["v0_upstairs", "v0_downstairs"];
    let blend = |i: usize| {
        let child = tag.children(stairs[i]).inspect(Tag::skip).next()?;
        positive(&child, "c", 1e6)
    };
    // A mean speed alone keeps the preset's relative spread.
    let has_spread = tag.element().child("v0").is_some_and(|v0| v0.attribute("sigma").is_some());
    let spread = if has_spread || base.v0.mean == 0.0 { None } else { Some(base.v0.sigma / base.v0.mean) };
    let with_spread = |v0: Normal| Normal { sigma: spread.map_or(v0.sigma, |spread| spread * v0.mean), ..v0 };
    Parameters {
        v0: normal("v0", true, MAX_SPEED).map_or(base.v0, with_spread),
        stairs: speeds(stairs, base.stairs),
        escalator: speeds(["escalator_upstairs", "escalator_downstairs"], base.escalator),
        idle_escalator: speeds(["v0_idle_escalator_upstairs", "v0_idle_escalator_downstairs"], base.idle_escalator),
        slope_blend: [0, 1].map(|i| blend(i).unwrap_or(base.slope_blend[i])),
        amin: normal("amin", false, 2.0).unwrap_or(base.amin),
        atau: normal("atau", true, 2.0).unwrap_or(base.atau),
        bmin: normal("bmin", false, 2.0).unwrap_or(base.bmin),
        bmax: normal("bmax", false, 2.0).unwrap_or(base.bmax),
        tau: normal("tau", false, 100.0).unwrap_or(base.tau),
        time_gap: normal("T", false, 10.0).unwrap_or(base.time_gap),
        stair_gap: tag.child("stair_gap").and_then(|gap| positive(&gap, "factor", 10.0)).unwrap_or(base.stair_gap),
    }
}
