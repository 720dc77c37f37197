//! The operational model and its parameters.

use jps_input::{Fault, list};

use crate::periodic::{MIN_PERIOD, Periodic};
use crate::project::{
    Design, Ellipse, ExitStrategy, Interaction, Model, ModelKind, Origin, Parameters, WaitingStrategy, Walking, limits,
};
use crate::random::Normal;
use crate::setters::setters;

/// The time step without a preset, in seconds.
const CLASSIC_STEP: f64 = 0.01;

/// How people walk: an operational model, its parameters, and the settings that go with it.
///
/// The default is the preset of the recommended model.
///
/// ```
/// use jps_core::{Interaction, ModelBuilder, ModelKind};
///
/// let gcfm = ModelKind::named("gcfm").expect("it is one of the models");
/// let model = ModelBuilder::preset(gcfm).set(Interaction::People, "nu", 1.1).step_size(0.005);
/// ```
#[derive(Clone, Debug)]
pub struct ModelBuilder {
    pub(crate) kind: &'static ModelKind,
    /// In the order in which they were set, so the last one counts.
    pub(crate) values: Vec<(Interaction, String, f64)>,
    pub(crate) step_size: f64,
    pub(crate) ellipse: Ellipse,
    pub(crate) exit_strategy: ExitStrategy,
    pub(crate) waiting_strategy: WaitingStrategy,
    pub(crate) periodic: Option<(f64, f64)>,
    pub(crate) follows_through_exits: bool,
    pub(crate) uses_whole_width: bool,
    pub(crate) frees_deadlocks: bool,
    pub(crate) follows_triangles: bool,
    pub(crate) is_preset: bool,
    pub(crate) design: Option<Design>,
    pub(crate) people: Parameters,
    pub(crate) origin: Origin,
}

impl Default for ModelBuilder {
    fn default() -> Self {
        Self::preset(ModelKind::recommended())
    }
}

impl ModelBuilder {
    /// A model with the parameters that were fitted to measured crowds.
    pub fn preset(kind: &'static ModelKind) -> Self {
        Self {
            values: kind.parameters.iter().map(|own| (own.interaction, own.name.into(), own.preset)).collect(),
            step_size: kind.preset.step,
            follows_through_exits: kind.preset.follows_through_exits,
            uses_whole_width: true,
            is_preset: true,
            people: kind.preset.people,
            ..Self::classic(kind)
        }
    }

    /// The design preset: the recommended model's people, held to the speeds and flows that a safety case assumes.
    pub fn design(design: Design) -> Self {
        let model = Self::default();
        let people = model.people.escalator_standing(1.0).time_gap(Normal::exactly(Design::TIME_GAP));
        Self { design: Some(design), people, ..model }
    }

    /// A model with the classic program's defaults, which are not calibrated.
    pub fn classic(kind: &'static ModelKind) -> Self {
        Self {
            kind,
            values: Vec::new(),
            step_size: CLASSIC_STEP,
            ellipse: Ellipse::Narrowing,
            exit_strategy: ExitStrategy::Nearest,
            waiting_strategy: WaitingStrategy::AtTarget,
            periodic: None,
            follows_through_exits: false,
            uses_whole_width: false,
            frees_deadlocks: true,
            follows_triangles: false,
            is_preset: false,
            design: None,
            people: if kind.is_of_jupedsim_1() { kind.preset.people } else { Parameters::CLASSIC },
            origin: Origin::default(),
        }
    }

    /// Sets one of the model's [`parameters`](ModelKind::parameters).
    #[must_use]
    pub fn set(mut self, interaction: Interaction, name: &str, value: f64) -> Self {
        self.values.push((interaction, name.into(), value));
        self
    }

    setters! {
        /// The time step in seconds.
        step_size: f64;
        /// How bodies change with speed.
        ellipse: Ellipse;
        /// Which point of a door people walk to. If a group has a router whose name starts with `ff_`, it is always
        /// the nearest.
        exit_strategy: ExitStrategy;
        /// Where people wait.
        waiting_strategy: WaitingStrategy;
        /// Whether people keep their time gap to those who have just left the building.
        follows_through_exits: bool;
        /// Whether people in a crowd spread over the width of an opening, and pass a gap as they would a door.
        uses_whole_width: bool;
        /// Whether people who block each other for seconds are led past each other by a rule. They are by default.
        frees_deadlocks: bool;
        /// Whether the way to a goal or a stage bends as in JuPedSim 1.x: on the sides of the floor's triangles, 0.2 m
        /// from their ends. By default people round each corner on a circle.
        follows_triangles: bool;
        /// The bodies and speeds of the groups that have none of their own.
        people: Parameters;
    }

    /// Makes whoever walks out at one of these x come back in at the other.
    #[must_use]
    pub fn periodic(self, from: f64, to: f64) -> Self {
        Self { periodic: Some((from, to)), ..self }
    }

    /// The bodies and speeds of the groups that have none of their own, to make others from.
    pub fn parameters(&self) -> Parameters {
        self.people
    }

    pub(crate) fn build(&self) -> Result<Walking, Fault> {
        let kind = self.kind;
        let mut values: Vec<f64> = kind.parameters.iter().map(|own| own.classic).collect();
        for (interaction, name, value) in &self.values {
            let about = if *interaction == Interaction::People { "people" } else { "walls" };
            let Some(position) = kind.position(*interaction, name) else {
                let known = kind.parameters.iter().filter(|own| own.interaction == *interaction).map(|own| own.name);
                return Err(Fault::error(format!("the model {} has no parameter \"{name}\" for {about}", kind.name))
                    .help(format!("use one of {}", list(known))));
            };
            kind.parameters[position].limit.check(format_args!("the parameter {name} for {about}"), *value)?;
            values[position] = *value;
        }
        limits::STEP.check("the step size", self.step_size)?;
        self.design.iter().try_for_each(Design::check)?;
        if let Some((from, to)) = self.periodic
            && !(MIN_PERIOD..f64::INFINITY).contains(&(to - from))
        {
            let message = format!("the periodic corridor from {from:?} to {to:?} must be at least {MIN_PERIOD} m long");
            let help = format!("correct {} and {}", self.origin.name("from"), self.origin.name("to"));
            return Err(self.origin.blame_field("to", Fault::error(message).help(help)));
        }
        Ok(Walking {
            model: Model { kind, values },
            step: self.step_size,
            ellipse: self.ellipse,
            strategy: self.exit_strategy,
            periodic: Periodic(self.periodic),
            waiting: self.waiting_strategy,
            follows_through_exits: self.follows_through_exits,
            uses_whole_width: self.uses_whole_width,
            is_preset: self.is_preset,
            design: self.design,
            frees_deadlocks: self.frees_deadlocks,
            follows_triangles: self.follows_triangles,
        })
    }
}
