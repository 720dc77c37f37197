//! What the step needs of each person, as one record and as a structure of arrays.

use jps_geometry::{Point, Vector};

use crate::simd::{LANES, prefetch};

/// The person is within 5 mm of their target line, and keeps their direction.
pub(crate) const ON_LINE: i32 = 1;
/// The deadlock rule sets the person's velocity, not the model.
pub(crate) const RIGHT_OF_WAY: i32 = 2;
/// A command holds the person.
pub(crate) const HELD: i32 = 4;
/// The person's pre-movement time is over. Only models with turning bodies set it.
pub(crate) const UNDER_WAY: i32 = 8;
/// Above the flags stands a number for the person's target, by which a model tells who queues for the same place.
pub(super) const TARGET_SHIFT: u32 = 4;

macro_rules! walker {
    ($($(#[$doc:meta])* $field:ident: $type:ty = $absent:expr,)*) => {
        /// One person's state of motion.
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct Walker {
            $($(#[$doc])* pub $field: $type,)*
        }

        /// The [`Walker`]s of a block, field by field.
        #[derive(Clone, Debug)]
        #[repr(C, align(64))]
        pub(crate) struct Walkers {
            $(pub $field: [$type; LANES],)*
        }

        impl Walker {
            /// What fills an empty lane: it never starts, and its figures are safe to compute with.
            pub const ABSENT: Self = Self { $($field: $absent,)* };
        }

        impl Walkers {
            pub const ABSENT: Self = Self { $($field: [$absent; LANES],)* };

            #[inline]
            pub fn get(&self, lane: usize) -> Walker {
                Walker { $($field: self.$field[lane % LANES],)* }
            }

            #[inline]
            pub fn set(&mut self, lane: usize, walker: &Walker) {
                $(self.$field[lane % LANES] = walker.$field;)*
            }

            #[inline]
            pub fn swap(&mut self, lane: usize, other_lane: usize) {
                $(self.$field.swap(lane % LANES, other_lane % LANES);)*
            }

            #[inline]
            pub fn swap_with(&mut self, lane: usize, other: &mut Self, other_lane: usize) {
                $(std::mem::swap(&mut self.$field[lane % LANES], &mut other.$field[other_lane % LANES]);)*
            }
        }
    };
}

walker! {
    /// The position.
    x: f64 = 0.0,
    y: f64 = 0.0,
    /// The velocity.
    vx: f32 = 0.0,
    vy: f32 = 0.0,
    /// The last step's displacement.
    dx: f32 = 0.0,
    dy: f32 = 0.0,
    /// The heading, a unit vector.
    hx: f32 = 1.0,
    hy: f32 = 0.0,
    /// How far the shoulders are turned from across the heading: the square of that angle's sine.
    sideways: f32 = 0.0,
    /// The desired direction.
    ex: f32 = 0.0,
    ey: f32 = 0.0,
    /// The share of the old desired direction that survives a step: exp(-t/τ).
    lag: f32 = 0.0,
    /// exp(-Δt/τ).
    lag_decay: f32 = 0.0,
    /// From the person to a point of the line that they aim at.
    aim_x: f32 = 0.0,
    aim_y: f32 = 0.0,
    /// The direction of that line, and how far it reaches back and forth from that point.
    along_x: f32 = 0.0,
    along_y: f32 = 0.0,
    aim_from: f32 = 0.0,
    aim_to: f32 = 0.0,
    /// How far the person can walk before steering or the guard has to look again.
    leeway: f32 = 0.0,
    /// The desired speed here and now. Only `steering::speed` sets it.
    speed: f32 = 0.0,
    /// The desired speed on the level.
    v0: f32 = 0.0,
    /// The relaxation time τ.
    tau: f32 = 1.0,
    /// The body's semi-axes: amin + atau·|v| along the heading, and from bmax down to bmin across it.
    amin: f32 = 0.01,
    atau: f32 = 0.0,
    bmin: f32 = 0.01,
    bmax: f32 = 0.01,
    /// The time gap here and now.
    time_gap: f32 = 1.0,
    /// What steps add to the gap at which somebody stands behind another, in metres.
    step_gap: f32 = 0.0,
    /// The first step in which the person moves.
    start: i32 = i32::MAX,
    flags: i32 = 0,
}

impl Walkers {
    /// Starts to bring what a frame shows into the cache.
    #[inline]
    pub fn prefetch_motion(&self) {
        prefetch(&self.x);
        prefetch(&self.y);
        let Self { vx, vy, dx, dy, hx, hy, sideways, ex, ey, speed, v0, amin, atau, bmin, bmax, .. } = self;
        for field in [vx, vy, dx, dy, hx, hy, sideways, ex, ey, speed, v0, amin, atau, bmin, bmax] {
            prefetch(field);
        }
    }
}

fn vector(x: f32, y: f32) -> Vector {
    Vector::new(x.into(), y.into())
}

pub(crate) fn to_f32(vector: Vector) -> (f32, f32) {
    (vector.x as f32, vector.y as f32)
}

/// The unit vector, or zero for one that is under 0.001 long.
pub(crate) fn unit(vector: Vector) -> Vector {
    vector.try_normalize(0.001).unwrap_or_default()
}

impl Walker {
    pub fn set_position(&mut self, position: Point) {
        (self.x, self.y) = (position.x, position.y);
    }

    pub fn set_velocity(&mut self, velocity: Vector) {
        (self.vx, self.vy) = to_f32(velocity);
    }

    pub fn set_displacement(&mut self, displacement: Vector) {
        (self.dx, self.dy) = to_f32(displacement);
    }

    /// Sets the relaxation time, for steps of `step` seconds.
    pub fn set_tau(&mut self, tau: f32, step: f64) {
        self.tau = tau;
        self.lag_decay = libm::exp(-step / f64::from(tau)) as f32;
    }

    pub fn position(&self) -> Point {
        Point::new(self.x, self.y)
    }

    pub fn velocity(&self) -> Vector {
        vector(self.vx, self.vy)
    }

    pub fn displacement(&self) -> Vector {
        vector(self.dx, self.dy)
    }

    pub fn heading(&self) -> Vector {
        vector(self.hx, self.hy)
    }

    pub fn direction(&self) -> Vector {
        vector(self.ex, self.ey)
    }

    /// From the person to where steering last aimed.
    pub fn aim(&self) -> Vector {
        vector(self.aim_x, self.aim_y)
    }

    /// The radius of a disc around the body at rest.
    pub fn radius(&self) -> f64 {
        self.amin.max(self.bmax).into()
    }

    pub fn set_target_number(&mut self, number: u32) {
        self.flags = self.flags & ((1 << TARGET_SHIFT) - 1) | (number << TARGET_SHIFT) as i32;
    }

    /// The model moves them no more, and others see somebody who stands.
    pub fn stop_for_good(&mut self) {
        self.start = Self::ABSENT.start;
        self.set_flag(UNDER_WAY, false);
    }

    pub fn has(&self, flag: i32) -> bool {
        self.flags & flag != 0
    }

    pub fn set_flag(&mut self, flag: i32, is_set: bool) {
        self.flags = if is_set { self.flags | flag } else { self.flags & !flag };
    }
}
