//! The distributions from which each person's body and speeds are drawn.

use jps_input::Fault;

use super::limits::{self, Limit};
use super::own_values::OWN_VALUES;
use crate::random::Normal;
use crate::setters::setters;

/// The distributions of people's bodies and speeds. Start from [`ModelBuilder::parameters`](crate::ModelBuilder::parameters).
///
/// A speed on a slope is the horizontal one. Where none is given, it is a share of a person's own speed in a preset, and
/// otherwise people walk there as on the level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    pub(crate) speed: Normal,
    /// Pairs are up, then down.
    pub(crate) stairs: [Option<Normal>; 2],
    /// Of a person's speed on the level, for the slopes that have no speed of their own.
    pub(crate) stair_shares: Option<[f64; 2]>,
    pub(crate) escalator_standing: f64,
    pub(crate) escalator: [Option<Normal>; 2],
    pub(crate) idle_escalator: [Option<Normal>; 2],
    pub(crate) slope_blend: [f64; 2],
    pub(crate) amin: Normal,
    pub(crate) atau: Normal,
    pub(crate) bmin: Normal,
    pub(crate) bmax: Normal,
    pub(crate) tau: Normal,
    pub(crate) time_gap: Normal,
    pub(crate) stair_gap: f64,
    /// Values of the model's personal parameters, in place of the model's.
    pub(crate) own: [Option<f32>; OWN_VALUES],
}

impl Parameters {
    /// The defaults of the classic program.
    pub(crate) const CLASSIC: Self = Self {
        speed: Normal::exactly(1.24),
        stairs: [None; 2],
        stair_shares: None,
        escalator_standing: 0.0,
        escalator: [None; 2],
        idle_escalator: [None; 2],
        slope_blend: [15.0; 2],
        amin: Normal::exactly(0.18),
        atau: Normal::exactly(0.53),
        bmin: Normal::exactly(0.20),
        bmax: Normal::exactly(0.25),
        tau: Normal::exactly(0.5),
        time_gap: Normal::exactly(1.0),
        stair_gap: 1.0,
        own: [None; OWN_VALUES],
    };

    /// The speeds that the presets of all models share: Weidmann's (1993) on the level, and Fruin's (1971) on stairs.
    pub(crate) const MEASURED: Self = Self {
        speed: Normal::new(1.34, 0.134),
        // 0.5 and 0.65 m/s for the mean speed.
        stair_shares: Some([0.373, 0.485]),
        escalator_standing: 0.6,
        slope_blend: [100.0; 2],
        ..Self::CLASSIC
    };

    /// Discs with the defaults of JuPedSim 1.x. It has no stairs, so there they walk as in the presets.
    pub(crate) const fn discs(radius: f64, speed: f64) -> Self {
        let radius = Normal::exactly(radius);
        Self {
            speed: Normal::exactly(speed),
            amin: radius,
            atau: Normal::exactly(0.0),
            bmin: radius,
            bmax: radius,
            ..Self::MEASURED
        }
    }

    setters! {
        /// The desired speed on the level, in m/s.
        speed: Normal;
        /// The body's semi-axis along the heading at rest, in metres.
        amin: Normal;
        /// How much that semi-axis grows with speed, in seconds.
        atau: Normal;
        /// The body's semi-axis across the heading at the desired speed, in metres.
        bmin: Normal;
        /// The body's semi-axis across the heading at rest, in metres.
        bmax: Normal;
        /// The time in which people take up a new speed or direction, in seconds.
        tau: Normal;
        /// The time that people keep to the person ahead in the speed models, in seconds.
        time_gap: Normal;
        /// The factor on the time gap on stairs.
        stair_gap: f64;
        /// How quickly the speed changes at the ends of a slope, upwards and downwards. More is quicker.
        slope_blend: [f64; 2];
        /// The speeds up and down stairs as shares of each person's own speed. Speeds that are given in m/s come first.
        stair_shares: [f64; 2];
        /// The share of the people who stand on a running escalator.
        escalator_standing: f64;
    }

    /// Another mean for the desired speed on the level, in m/s. Its deviation changes in proportion.
    #[must_use]
    pub fn mean_speed(self, mean: f64) -> Self {
        let sigma = if self.speed.mean == 0.0 { 0.0 } else { self.speed.sigma / self.speed.mean * mean };
        self.speed(Normal::new(mean, sigma))
    }

    /// The speeds up and down stairs, in m/s.
    #[must_use]
    pub fn stairs(self, up: Normal, down: Normal) -> Self {
        Self { stairs: [Some(up), Some(down)], ..self }
    }

    /// The speeds of walking up and down a running escalator, in m/s. The belt's speed is added.
    #[must_use]
    pub fn escalator(self, up: Normal, down: Normal) -> Self {
        Self { escalator: [Some(up), Some(down)], ..self }
    }

    /// The speeds up and down an escalator that stands still, in m/s.
    #[must_use]
    pub fn idle_escalator(self, up: Normal, down: Normal) -> Self {
        Self { idle_escalator: [Some(up), Some(down)], ..self }
    }

    /// Somebody's speed on a stair by its share, if their speed on the level is `speed`. `way` is 0 up, and 1 down.
    pub(crate) fn stair_speed_at(&self, speed: f64, way: usize) -> Option<f64> {
        /// Who is faster than this on the level, in m/s, is no faster on stairs: Fruin's young adults.
        const BRISK: f64 = 1.6;
        self.stair_shares.map(|shares| shares[way] * speed.min(BRISK))
    }

    /// The mean speeds on stairs, escalators and idle escalators, each up and down, if that on the level is `speed`.
    pub(crate) fn mean_slope_speeds(&self, speed: f64) -> [[f64; 2]; 3] {
        let mean = |given: Option<Normal>| given.map(|normal| normal.mean);
        let stairs = [0, 1].map(|way| mean(self.stairs[way]).or(self.stair_speed_at(speed, way)).unwrap_or(speed));
        let usual = if self.stair_shares.is_some() { stairs } else { [speed; 2] };
        let [running, idle] =
            [self.escalator, self.idle_escalator].map(|given| [0, 1].map(|way| mean(given[way]).unwrap_or(usual[way])));
        [stairs, running.map(|speed| speed * (1.0 - self.escalator_standing)), idle]
    }

    /// `owner` names the group in a fault.
    pub(crate) fn check(&self, owner: &str) -> Result<(), Fault> {
        let check = |name: &str, normal: Normal, limit: Limit| {
            limit.check(format_args!("the mean {name} of {owner}"), normal.mean)?;
            limits::DEVIATION.check(format_args!("the deviation of the {name} of {owner}"), normal.sigma)
        };
        check("speed", self.speed, limits::SPEED)?;
        for speed in [self.stairs, self.escalator, self.idle_escalator].into_iter().flatten().flatten() {
            check("speed on a slope", speed, limits::SPEED)?;
        }
        check("amin", self.amin, limits::SEMI_AXIS)?;
        check("atau", self.atau, limits::BODY_GROWTH)?;
        check("bmin", self.bmin, limits::SEMI_AXIS)?;
        check("bmax", self.bmax, limits::SEMI_AXIS)?;
        check("tau", self.tau, limits::RELAXATION_TIME)?;
        check("time gap", self.time_gap, limits::TIME_GAP)?;
        for blend in self.slope_blend {
            limits::SHAPE.check(format_args!("the slope blend of {owner}"), blend)?;
        }
        for share in self.stair_shares.into_iter().flatten() {
            limits::FACTOR.check(format_args!("the share of the speed on stairs of {owner}"), share)?;
        }
        limits::SHARE.check(format_args!("the share of {owner} who stand on escalators"), self.escalator_standing)?;
        limits::FACTOR.check(format_args!("the stair gap of {owner}"), self.stair_gap)
    }
}
