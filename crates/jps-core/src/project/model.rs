//! An operational model as data: what it is called, which parameters it has, and their values.

use super::limits::Limit;
use super::own_values::{OWN_VALUES, OwnValues};
use super::parameters::Parameters;
use crate::random::Normal;

/// One of the operational models. [`ModelKind::all`] lists them.
#[derive(Debug)]
#[non_exhaustive]
pub struct ModelKind {
    /// Its number in project files.
    pub id: i64,
    /// Its name in project files.
    pub name: &'static str,
    /// Its name in a menu.
    pub title: &'static str,
    /// Its parameters, apart from those of bodies and speeds.
    pub parameters: &'static [ModelParameter],
    /// What the calibration varies to find its preset.
    #[doc(hidden)]
    pub fitted: &'static [Fitted],
    /// Parameters that its source names, and that have no effect.
    pub(crate) unused: &'static [&'static str],
    /// Whether it is a force model, in which the velocity changes gradually.
    pub(crate) has_inertia: bool,
    pub(crate) bodies: BodyKind,
    pub(crate) jam_speed: JamSpeed,
    /// The longest step with which its results can be trusted, in seconds.
    pub(crate) max_step: f64,
    pub(crate) preset: Preset,
}

/// The shape that a model gives its people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BodyKind {
    /// Discs of the radius bmax, to whom all others are as large as they are.
    Round,
    /// Discs of the radius bmax, which mind both sizes.
    Disc,
    /// Ellipses that change with speed.
    Elastic,
    /// Such ellipses of the one kind that JuPedSim 1.x has.
    Tapering,
    /// Ellipses with the semi-axes amin and bmax, which turn sideways.
    Turning,
}

/// What a model's parameter is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interaction {
    /// How people act on each other.
    People,
    /// How walls act on people.
    Walls,
}

/// A parameter of a model.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ModelParameter {
    /// What it is about.
    pub interaction: Interaction,
    /// Its name, which is unique within its interaction.
    pub name: &'static str,
    /// Its value without a preset.
    pub classic: f64,
    /// Its value in the preset.
    pub preset: f64,
    pub(crate) limit: Limit,
    /// Its place among a person's [`OwnValues`].
    pub(crate) own: Option<usize>,
}

impl ModelParameter {
    pub(crate) const fn people(name: &'static str, limit: Limit, classic: f64, preset: f64) -> Self {
        Self { interaction: Interaction::People, name, classic, preset, limit, own: None }
    }

    pub(crate) const fn walls(name: &'static str, limit: Limit, classic: f64, preset: f64) -> Self {
        Self { interaction: Interaction::Walls, name, classic, preset, limit, own: None }
    }

    pub(crate) const fn own(self, place: usize) -> Self {
        Self { own: Some(place), ..self }
    }

    /// Whether each person can have their own value of it.
    pub fn is_personal(&self) -> bool {
        self.own.is_some()
    }
}

/// A value that the calibration varies.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Fitted {
    /// A parameter of the model, and the range that is searched.
    Model(Interaction, &'static str, [f64; 2]),
    /// The setters of one or more of people's own [`Parameters`], which all get the same value, and its range.
    Person(&'static [fn(Parameters, Normal) -> Parameters], [f64; 2]),
}

/// The speed under which somebody counts as being in a jam.
#[derive(Clone, Copy, Debug)]
pub(crate) enum JamSpeed {
    /// In m/s.
    Fixed(f32),
    ShareOfDesired(f32),
}

/// What a model's calibrated preset sets besides its [`ModelParameter`]s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Preset {
    pub step: f64,
    pub follows_through_exits: bool,
    pub people: Parameters,
    /// Where it is known to give too short a time, in words.
    pub too_fast: Option<&'static str>,
}

/// A model with a value for each of its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub kind: &'static ModelKind,
    pub values: Vec<f64>,
}

impl ModelKind {
    /// The mean width of some bodies as they walk, in metres.
    pub(crate) fn body_width(&self, people: &Parameters) -> f64 {
        2.0 * if matches!(self.bodies, BodyKind::Elastic | BodyKind::Tapering) {
            people.bmin.mean
        } else {
            people.bmax.mean
        }
    }

    /// Whether it is a model of JuPedSim 1.x. Its preset is then just that program's defaults.
    pub(crate) fn is_of_jupedsim_1(&self) -> bool {
        matches!(self.bodies, BodyKind::Disc | BodyKind::Tapering)
    }

    /// The parameter with this name.
    pub fn parameter(&self, interaction: Interaction, name: &str) -> Option<&'static ModelParameter> {
        Some(&self.parameters[self.position(interaction, name)?])
    }

    /// The place of a parameter in the list.
    pub(crate) fn position(&self, interaction: Interaction, name: &str) -> Option<usize> {
        self.parameters.iter().position(|known| known.interaction == interaction && known.name == name)
    }
}

impl Model {
    /// Those of everybody who has none of their own.
    pub fn usual_values(&self) -> OwnValues {
        let mut usual = [0.0; OWN_VALUES];
        for (parameter, &value) in self.kind.parameters.iter().zip(&self.values) {
            if let Some(place) = parameter.own {
                usual[place] = value as f32;
            }
        }
        usual
    }

    pub fn value(&self, interaction: Interaction, name: &str) -> f64 {
        self.values[self.kind.position(interaction, name).expect("a model asks only for parameters that it lists")]
    }
}
