//! The operational models: how people move, as a pure function of the last step's state.
//!
//! Each model has a scalar definition, written as its source has it, and a vector kernel that is tested against that.

mod anticipation;
mod body;
mod gcfm;
mod gompertz;
mod pack;
mod repulsion;
mod tordeux;

use fearless_simd::Simd;
use jps_geometry::{Segment, Vector};
use jps_input::Tag;

pub(crate) use body::{Bodies, Body, Ellipse, Extremes, Places, places};
pub(crate) use pack::{Motions, Pack};

use crate::crowd::Walker;
use crate::neighbours::{Reach, Surroundings};

/// Where a force only decays, it ends where it falls under this, in m/s².
const NEGLIGIBLE: f64 = 1e-4;

/// One person and what acts on them. All positions are offsets from that person.
pub(crate) struct Situation<'a> {
    pub walker: &'a Walker,
    pub body: Body,
    pub others: &'a [Body],
    pub walls: &'a [Segment],
    pub step: f64,
}

/// The outcome of one step.
pub(crate) struct Motion {
    pub velocity: Vector,
    pub displacement: Vector,
    pub heading: Vector,
}

pub(crate) trait Operational: Default {
    /// Its `description` in project files.
    const NAME: &'static str;
    /// Whether it needs more of other people than where they are.
    const READS_BODIES: bool = true;
    /// The speed of moving away from somebody, in m/s, from which they do not act.
    const MAX_RETREAT: Option<f32> = None;
    /// Whether turning is smoothed anew after each target line.
    const SMOOTHS_AFTER_LINES: bool = true;

    /// Takes its parameters from `<force_ped>` and `<force_wall>`, where they are given.
    fn read(&mut self, people: Option<&Tag<'_>>, walls: Option<&Tag<'_>>);

    /// How far others act on people within the extremes `own`, in a crowd within the extremes `all`.
    fn reach(&self, own: &Extremes, all: &Extremes) -> Reach;

    fn definition(&self, situation: &Situation<'_>) -> Motion;

    fn kernel<S: Simd>(&self, me: &Pack<S>, around: &mut Surroundings<'_, S>) -> Motions<S>;
}

/// Work that is compiled once for each model.
pub(crate) trait WithModel {
    type Output;

    fn run<M: Operational + Sync>(self, model: &M) -> Self::Output;
}

macro_rules! models {
    ($($id:literal => $module:ident::$name:ident,)*) => {
        #[derive(Clone, Debug)]
        pub(crate) enum Model {
            $($name($module::$name),)*
        }

        impl Model {
            /// Each model with its `operational_model_id` and its default parameters.
            pub fn all() -> impl Iterator<Item = (i64, Self)> {
                [$(($id, Self::$name(Default::default())),)*].into_iter()
            }

            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$name(_) => $module::$name::NAME,)*
                }
            }

            /// Takes what `<model_parameters>` gives.
            pub fn read(&mut self, tag: &Tag<'_>) {
                let (people, walls) = (tag.child("force_ped"), tag.child("force_wall"));
                match self {
                    $(Self::$name(model) => model.read(people.as_ref(), walls.as_ref()),)*
                }
            }

            pub fn with<W: WithModel>(&self, work: W) -> W::Output {
                match self {
                    $(Self::$name(model) => work.run(model),)*
                }
            }
        }
    };
}

models! {
    1 => gcfm::Gcfm,
    2 => gompertz::Gompertz,
    3 => tordeux::Tordeux,
    10 => anticipation::Anticipation,
}

impl Model {
    /// Whether it is a force model, in which the velocity changes gradually.
    pub fn has_inertia(&self) -> bool {
        matches!(self, Self::Gcfm(_) | Self::Gompertz(_))
    }

    pub fn with_id(id: i64) -> Option<Self> {
        Self::all().find(|known| known.0 == id).map(|known| known.1)
    }
}

/// Replaces `value` by the attribute `name`, if `tag` has it.
fn read_parameter(tag: Option<&Tag<'_>>, name: &'static str, (min, max): (f64, f64), value: &mut f64) {
    let given =
        tag.and_then(|tag| tag.number(name, &format!("from {min} to {max}"), |given| (min..=max).contains(&given)));
    *value = given.unwrap_or(*value);
}

/// The unit vector, or zero for one that is under 0.001 long.
pub(crate) fn unit(vector: Vector) -> Vector {
    vector.try_normalize(0.001).unwrap_or_default()
}

impl Situation<'_> {
    /// The driving term of the force models: (v⁰·e⁰ − v)/τ.
    fn drive(&self) -> Vector {
        (self.walker.direction() * f64::from(self.walker.speed) - self.body.velocity) / f64::from(self.walker.tau)
    }

    /// The heading turned to `direction`, unless that is all but zero.
    fn turned_to(&self, direction: Vector) -> Vector {
        if direction.amax() > 0.001 { direction.normalize() } else { self.body.heading }
    }
}
