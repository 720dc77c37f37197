//! The operational model and the agents' parameter sets.

use std::collections::BTreeMap;

use jps_input::{Document, Fault, Faults, Reader, Tag, list};

use super::context::Context;
use super::preset;
use super::values::{need_within, origin, within};
use crate::builder::ModelBuilder;
use crate::project::limits::{self, Limit};
use crate::project::{ExitStrategy, Interaction, ModelKind, Parameters, WaitingStrategy};
use crate::random::Normal;

/// The element of `<model_parameters>` for each interaction. A parameter's name is that of its attribute there.
pub(super) const INTERACTIONS: [(&str, Interaction); 2] =
    [("force_ped", Interaction::People), ("force_wall", Interaction::Walls)];
/// The periodic corridor that the classic program has built in, in metres.
const CLASSIC_CORRIDOR: (f64, f64) = (0.0, 26.0);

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

pub(super) fn read(context: &Context<'_>, root: &Tag<'_>, agents: &Tag<'_>) -> Option<(ModelBuilder, ParameterSets)> {
    let mut builder = preset::read(context, root, agents)?;
    let ModelBuilder { kind, is_preset: has_preset, .. } = builder;
    let mut sets = ParameterSets { by_id: BTreeMap::new(), preset: has_preset.then_some(builder.people) };
    // A preset needs nothing more, and what is given overrides it.
    let models =
        if has_preset { root.child("operational_models") } else { Some(root.need_child("operational_models")?) };
    let Some(model) = models.as_ref().and_then(|models| select(models, kind.id, kind.name, has_preset)) else {
        if has_preset {
            return Some((builder, sets));
        }
        let message = format!("there is no <model> with operational_model_id {}", kind.id);
        agents.error(
            "operational_model_id",
            message,
            "add it to <operational_models>, or write preset=\"default\" here",
        );
        return None;
    };
    let given = if has_preset { model.child("model_parameters") } else { Some(model.need_child("model_parameters")?) };
    if let Some(given) = given {
        read_settings(&given, &mut builder);
        if !has_preset {
            given.need_child("stepsize").iter().for_each(Tag::skip);
            given.need_child("exit_crossing_strategy");
        }
    }
    for tag in model.children("agent_parameters") {
        let set = parameters(&tag, kind, sets.preset.unwrap_or(builder.people));
        if has_preset && tag.raw("agent_parameter_id").is_none() {
            sets.preset = Some(set);
        } else if tag.need("agent_parameter_id").is_some_and(|id| sets.by_id.insert(id, set).is_some()) {
            tag.error("agent_parameter_id", "two parameter sets have this id", "give each its own id");
        }
    }
    Some((builder, sets))
}

impl ModelBuilder {
    /// With the parameters that a project file gives this model, and its first set of agent parameters.
    #[doc(hidden)]
    pub fn overridden_by(mut self, project: &Document) -> Result<Self, Faults> {
        let reader = Reader::new();
        let root = reader.root(project);
        root.skip();
        let Some(model) =
            root.child("operational_models").and_then(|models| select(&models, self.kind.id, self.kind.name, false))
        else {
            let fault = Fault::error(format!("there is no <model> with operational_model_id {}", self.kind.id));
            return Err(fault.at(root.place()).help("choose the project's model with --model").into());
        };
        if let Some(given) = model.child("model_parameters") {
            // That belongs to the project's building, not to its model.
            let periodic = self.periodic;
            read_settings(&given, &mut self);
            self.periodic = periodic;
        }
        if let Some(first) = model.children("agent_parameters").next() {
            first.ignore(&["agent_parameter_id"]);
            self.people = parameters(&first, self.kind, self.people);
        }
        drop((model, root));
        let faults = reader.into_faults();
        if faults.has_errors() { Err(faults) } else { Ok(self) }
    }
}

/// The `<model>` with this id. The others are not read, and may be broken.
///
/// A classic file lists several to choose from. Beside a preset, a block is meant to override it, and is `missed`.
fn select<'a>(models: &Tag<'a>, id: i64, name: &str, missed: bool) -> Option<Tag<'a>> {
    let has_id = |model: &Tag<'_>| {
        let is_wanted = model.raw("operational_model_id").and_then(jps_input::parse_number) == Some(id as f64);
        if !is_wanted && missed {
            let message = format!("this <model> is not used, since the project runs model {id}");
            let help = format!("write operational_model_id=\"{id}\" here, or remove the block");
            model.warn("operational_model_id", message, help);
        }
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

fn read_settings(tag: &Tag<'_>, builder: &mut ModelBuilder) {
    // Neighbours are found by the model's own range, and shortest paths need no grid.
    tag.ignore(&["linkedcells", "delta_h", "wall_avoid_distance", "use_wall_avoidance"]);
    if let Some(solver) = tag.child("solver") {
        solver.choice("", &[("euler", ()), ("verlet", ()), ("leapfrog", ())]);
    }
    // Asking for it would make it a name to suggest.
    if tag.element().child("tmax").is_some()
        && let Some(obsolete) = tag.child("tmax")
    {
        obsolete.error("", "<tmax> is obsolete", "write <max_sim_time> at the top of the file");
    }
    if let Some(step) = tag.child("stepsize") {
        step.ignore(&["fix"]);
        builder.step_size = within(&step, "", limits::STEP).unwrap_or(builder.step_size);
    }
    if let Some(strategy) = tag.child("exit_crossing_strategy") {
        builder.exit_strategy = exit_strategy(&strategy);
    }
    let waiting = [("1", WaitingStrategy::InTheMiddle), ("2", WaitingStrategy::Anywhere)];
    if let Some(strategy) = tag.child("waiting_strategy").and_then(|tag| tag.choice("", &waiting)) {
        builder.waiting_strategy = strategy;
    }
    if let Some(tag) = tag.child("periodic") {
        builder.periodic = periodic(&tag);
        builder.origin = origin(&tag, &[("from", "x_min"), ("to", "x_max")]);
    }
    if let Some(follows) = tag.child("follow_through_exits").and_then(|tag| tag.value()) {
        builder.follows_through_exits = follows;
    }
    if let Some(uses) = tag.child("use_whole_width").and_then(|tag| tag.value()) {
        builder.uses_whole_width = uses;
    }
    for (element, interaction) in INTERACTIONS {
        let Some(given) = tag.child(element) else { continue };
        given.ignore(builder.kind.unused);
        for parameter in builder.kind.parameters.iter().filter(|own| own.interaction == interaction) {
            if let Some(value) = within(&given, parameter.name, parameter.limit) {
                builder.values.push((interaction, parameter.name.into(), value));
            }
        }
    }
}

fn exit_strategy(tag: &Tag<'_>) -> ExitStrategy {
    match tag.value::<i64>() {
        Some(1) => ExitStrategy::Middle,
        Some(2 | 5) | None => ExitStrategy::NearestForBody,
        Some(3) => ExitStrategy::FootOrMiddle,
        Some(4 | 6..=9) => ExitStrategy::Nearest,
        Some(other) => {
            let message = format!("there is no exit crossing strategy {other}, so 2 is used");
            tag.warn("", message, "write a number from 1 to 9");
            ExitStrategy::NearestForBody
        }
    }
}

fn periodic(tag: &Tag<'_>) -> Option<(f64, f64)> {
    let (from, to) = (tag.get("x_min"), tag.get("x_max"));
    let is_on = tag.value().unwrap_or(from.is_some() || to.is_some());
    is_on.then_some((from.unwrap_or(CLASSIC_CORRIDOR.0), to.unwrap_or(CLASSIC_CORRIDOR.1)))
}

fn distribution(tag: &Tag<'_>, limit: Limit) -> Option<Normal> {
    let mean = need_within(tag, "mu", limit)?;
    Some(Normal::new(mean, within(tag, "sigma", Limit::from_to(0.0, limit.max / 2.0)).unwrap_or(0.0)))
}

/// `base`, with what an `<agent_parameters>` gives.
fn parameters(tag: &Tag<'_>, kind: &ModelKind, base: Parameters) -> Parameters {
    let mut set = base;
    if let Some(v0) = tag.child("v0")
        && let Some(speed) = distribution(&v0, limits::SPEED)
    {
        set = if v0.raw("sigma").is_some() { set.speed(speed) } else { set.mean_speed(speed.mean) };
    }
    for (way, name) in ["v0_upstairs", "v0_downstairs"].into_iter().enumerate() {
        let Some(stairs) = tag.child(name) else { continue };
        if let Some(share) = within(&stairs, "share", limits::FACTOR) {
            if stairs.raw("mu").is_some() {
                stairs.error("share", format!("<{name}> has both mu and share"), "remove one of them");
            }
            set.stairs[way] = None;
            set.stair_shares.get_or_insert([1.0; 2])[way] = share;
        } else if stairs.raw("share").is_none() {
            set.stairs[way] = distribution(&stairs, limits::SPEED).or(base.stairs[way]);
        }
        set.slope_blend[way] = within(&stairs, "c", limits::SHAPE).unwrap_or(base.slope_blend[way]);
    }
    let given = |name, limit| distribution(&tag.child(name)?, limit);
    for (way, name) in ["escalator_upstairs", "escalator_downstairs"].into_iter().enumerate() {
        set.escalator[way] = given(name, limits::SPEED).or(base.escalator[way]);
    }
    for (way, name) in ["v0_idle_escalator_upstairs", "v0_idle_escalator_downstairs"].into_iter().enumerate() {
        set.idle_escalator[way] = given(name, limits::SPEED).or(base.idle_escalator[way]);
    }
    if let Some(share) = tag.child("escalator_standing").and_then(|tag| need_within(&tag, "share", limits::SHARE)) {
        set.escalator_standing = share;
    }
    set.amin = given("amin", limits::SEMI_AXIS).unwrap_or(base.amin);
    set.atau = given("atau", limits::BODY_GROWTH).unwrap_or(base.atau);
    set.bmin = given("bmin", limits::SEMI_AXIS).unwrap_or(base.bmin);
    set.bmax = given("bmax", limits::SEMI_AXIS).unwrap_or(base.bmax);
    set.tau = given("tau", limits::RELAXATION_TIME).unwrap_or(base.tau);
    set.time_gap = given("T", limits::TIME_GAP).unwrap_or(base.time_gap);
    if let Some(factor) = tag.child("stair_gap").and_then(|gap| within(&gap, "factor", limits::FACTOR)) {
        set.stair_gap = factor;
    }
    for (element, interaction) in INTERACTIONS {
        let personal = || kind.parameters.iter().filter(|own| own.interaction == interaction && own.is_personal());
        let Some(given) = personal().next().and_then(|_| tag.child(element)) else { continue };
        for parameter in personal() {
            if let Some((place, value)) = parameter.own.zip(within(&given, parameter.name, parameter.limit)) {
                set.own[place] = Some(value as f32);
            }
        }
    }
    set
}

#[cfg(test)]
mod tests {
    use jps_geometry::Sketch;

    use crate::project::{ModelKind, Project, Walking};

    #[test]
    fn the_preset_as_text_is_the_preset_of_the_models() {
        let text =
            include_str!("preset.xml").replace("<agent_parameters>", r#"<agent_parameters agent_parameter_id="1">"#);
        let room = Sketch::default().rectangle([0., 0., 4., 4.]).to_xml();
        let routers = r#"<route_choice_models><router router_id="1" description="quickest"/></route_choice_models>"#;
        for id in ModelKind::all().map(|kind| kind.id).filter(|id| text.contains(&format!(r#"model_id="{id}""#))) {
            let [typed, written] = [("", r#"preset="default""#, ""), (&text, "", r#"agent_parameter_id="1""#)].map(|(models, preset, set)| {
                let ini = format!(
                    r#"<JuPedSim><geometry>room.xml</geometry>{models}{routers}<agents {preset} operational_model_id="{id}">
                    <agents_distribution><group router_id="1" {set}/></agents_distribution></agents></JuPedSim>"#
                );
                let project = Project::from_texts(&[("ini.xml", &ini), ("room.xml", &room)]).unwrap();
                let walking = Walking { is_preset: true, ..project.walking };
                format!("{walking:?} {:?}", project.groups[0].parameters)
            });
            assert_eq!(typed, written);
        }
    }
}
