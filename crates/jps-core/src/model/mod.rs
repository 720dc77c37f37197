//! The operational models: how people move, as a pure function of the last step's state.
//!
//! Each model has a scalar definition, written as its source has it, and a vector kernel that is tested against that.

mod anticipation;
mod anticipation_velocity;
mod centrifugal;
mod collision_free;
mod discs;
mod gcfm;
mod gcfm_1x;
mod give_way;
mod gompertz;
mod operational;
mod repulsion;
mod social_force;
mod tordeux;

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

pub(crate) use operational::{Operational, Situation};

use crate::crowd::{Body, Walker};
use crate::project::{Model, ModelKind};

/// The id of the model that a preset uses unless the project names one.
pub const RECOMMENDED_MODEL: i64 = give_way::GiveWay::KIND.id;

/// Work that is compiled once for each model.
pub(crate) trait WithModel {
    type Output;

    fn run<M: Operational>(self, model: M) -> Self::Output;
}

/// A model's rule of following, for those whom the step itself does not see.
pub(crate) trait Following: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn speed_behind(&self, walker: &Walker, leader: &Body) -> f64;
}

impl<M: Operational> Following for M {
    fn speed_behind(&self, walker: &Walker, leader: &Body) -> f64 {
        Operational::speed_behind(self, walker, leader)
    }
}

pub(crate) fn following(model: &Model) -> Box<dyn Following> {
    struct IntoBox;
    impl WithModel for IntoBox {
        type Output = Box<dyn Following>;

        fn run<M: Operational>(self, model: M) -> Self::Output {
            Box::new(model)
        }
    }
    with(model, IntoBox)
}

macro_rules! models {
    ($($model:ty),*) => {
        const KINDS: &[&ModelKind] = &[$(<$model>::KIND),*];

        /// Runs `work` with the code of `model`.
        pub(crate) fn with<W: WithModel>(model: &Model, work: W) -> W::Output {
            $(if model.kind.id == <$model>::KIND.id {
                return work.run(<$model>::new(model));
            })*
            unreachable!("no kind of model can be made but those in this list")
        }
    };
}

models!(
    gcfm::Gcfm,
    gompertz::Gompertz,
    tordeux::Tordeux,
    anticipation::Anticipation,
    give_way::GiveWay,
    collision_free::CollisionFree,
    anticipation_velocity::AnticipationVelocity,
    social_force::SocialForce,
    gcfm_1x::Gcfm1x
);

impl ModelKind {
    /// Every model, by id.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        KINDS.iter().copied()
    }

    /// The model with this id.
    pub fn with_id(id: i64) -> Option<&'static Self> {
        Self::all().find(|kind| kind.id == id)
    }

    /// The model with this name, in any case.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|kind| kind.name.eq_ignore_ascii_case(name))
    }

    /// The model that fits measured crowds best.
    pub fn recommended() -> &'static Self {
        give_way::GiveWay::KIND
    }
}
