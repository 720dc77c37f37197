//! What the step needs of each person, as one record and as a structure of arrays.

use jps_geometry::{Point, Vector};

/// People per block. Wider vectors than this do not exist, and narrower ones take a block in parts.
pub(crate) const LANES: usize = 16;

/// The person is within 5 mm of their target line, and keeps their direction.
pub(crate) const ON_LINE: i32 = 1;
/// The deadlock rule sets the person's velocity, not the model.
pub(crate) const FREED: i32 = 2;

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
        }
    };
}

walker! {
    x: f64 = 0.0,
    y: f64 = 0.0,
    vx: f32 = 0.0,
    vy: f32 = 0.0,
    /// The last step's displacement.
    dx: f32 = 0.0,
    dy: f32 = 0.0,
    /// The heading, a unit vector.
    hx: f32 = 1.0,
    hy: f32 = 0.0,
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
    /// The desired speed here and now.
    speed: f32 = 0.0,
    /// The desired speed on the level.
    v0: f32 = 0.0,
    tau: f32 = 1.0,
    amin: f32 = 0.01,
    atau: f32 = 0.0,
    bmin: f32 = 0.01,
    bmax: f32 = 0.01,
    time_gap: f32 = 1.0,
    /// The first step in which the person moves.
    start: i32 = i32::MAX,
    flags: i32 = 0,
}

fn vector(x: f32, y: f32) -> Vector {
    Vector::new(x.into(), y.into())
}

pub(crate) fn narrow(vector: Vector) -> (f32, f32) {
    (vector.x as f32, vector.y as f32)
}

impl Walker {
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

    pub fn has(&self, flag: i32) -> bool {
        self.flags & flag != 0
    }

    pub fn set_flag(&mut self, flag: i32, is_set: bool) {
        self.flags = if is_set { self.flags | flag } else { self.flags & !flag };
    }
}
