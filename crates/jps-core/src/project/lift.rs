//! Lifts: their cars, their stops, and whom they can take.

use jps_geometry::{Point, Polygon, SubroomIndex, Vector, WIDTH_TOLERANCE};

use super::goals::GoalIndex;
use super::origin::Origin;
use super::people::Group;

/// Floors that differ by less than this, in metres, are one storey.
pub(crate) const SAME_STOREY: f64 = 1.5;
/// The wall between two cars of a bank, and that before a car, in metres.
const BETWEEN_CARS: f64 = 0.3;
const BEFORE_CAR: f64 = 0.15;
/// The room for hands between two wheelchairs or beds that stand side by side, in metres.
const HAND_ROOM: f64 = 0.1;
/// Rounding must not cost a place in the car.
const ROUNDING: f64 = 1e-9;

/// Which of the storeys that call is served next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ServiceOrder {
    /// The highest.
    #[default]
    TopDown,
    /// The lowest.
    BottomUp,
    /// The one that has waited longest.
    FirstCall,
}

/// A bank of like cars that serve the same stops. Lengths are in metres, and times in seconds.
#[derive(Clone, Debug)]
pub(crate) struct Lift {
    pub id: i64,
    pub caption: String,
    pub cars: usize,
    pub width: f64,
    pub depth: f64,
    pub door_width: f64,
    /// How many people on foot a car takes.
    pub capacity: usize,
    pub speed: f64,
    pub acceleration: f64,
    pub jerk: f64,
    pub opening_time: f64,
    pub closing_time: f64,
    /// For one person on foot to get in, or out.
    pub transfer_time: f64,
    pub start_time: f64,
    pub out_of_service: Option<f64>,
    pub order: ServiceOrder,
    /// The names of the profiles that it is kept for. With none it takes all.
    pub profiles: Vec<String>,
    pub stops: Vec<Stop>,
    /// The stop at which everybody gets out.
    pub discharge: usize,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) struct Stop {
    /// The lobby.
    pub subroom: SubroomIndex,
    /// The middle of the bank's doors, and the unit vector from there into the lobby.
    pub door: Point,
    pub inward: Vector,
    pub height: f64,
    /// Stops with a lower number are served first.
    pub priority: Option<i64>,
    /// The place before the doors. Whoever has it as their goal waits for the lift.
    pub goal: GoalIndex,
}

/// What some people take of a car.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CarShare {
    pub floor: f64,
    /// Of its places for wheelchairs or beds, which cannot use every corner of the floor.
    pub places: f64,
}

impl CarShare {
    pub const WHOLE: Self = Self { floor: 1.0, places: 1.0 };

    pub fn total(shares: impl IntoIterator<Item = Self>) -> Self {
        let add = |sum: Self, own: Self| Self { floor: sum.floor + own.floor, places: sum.places + own.places };
        shares.into_iter().fold(Self::default(), add)
    }

    /// The one that fills a car first.
    pub fn larger(self) -> f64 {
        self.floor.max(self.places)
    }

    pub fn fits(self) -> bool {
        self.larger() <= 1.0 + ROUNDING
    }
}

/// Why a lift does not take somebody.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    NotForThem,
    DoorTooNarrow,
    CarTooSmall,
}

impl Stop {
    fn along(&self) -> Vector {
        Vector::new(self.inward.y, -self.inward.x)
    }
}

impl Lift {
    /// The distance from the first car's door to the last one's.
    pub fn span(&self) -> f64 {
        (self.cars - 1) as f64 * (self.width + BETWEEN_CARS)
    }

    pub fn door_of(&self, car: usize, stop: &Stop) -> Point {
        stop.door + stop.along() * (car as f64 * (self.width + BETWEEN_CARS) - self.span() / 2.0)
    }

    /// A point of a car's floor, by its shares of the width and of the depth from the door.
    pub fn point_in(&self, car: usize, stop: &Stop, [across, back]: [f64; 2]) -> Point {
        self.door_of(car, stop) + stop.along() * ((across - 0.5) * self.width)
            - stop.inward * (BEFORE_CAR + back * self.depth)
    }

    pub fn floor_of(&self, car: usize, stop: &Stop) -> Polygon {
        let corners = [[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0]];
        Polygon::new(corners.map(|corner| self.point_in(car, stop, corner)).into())
    }

    /// From start to stop over some `distance`, with limits on speed, acceleration and jerk (Peters 1996).
    pub fn flight_time(&self, distance: f64) -> f64 {
        let Self { speed, acceleration, jerk, .. } = *self;
        let easing = acceleration / jerk;
        if distance >= speed * (speed / acceleration + easing) {
            distance / speed + speed / acceleration + easing
        } else {
            easing + (easing * easing + 4.0 * distance / acceleration).sqrt()
        }
    }

    /// The share of a flight over some `distance` that is done after some `time`. It speeds up and brakes evenly.
    pub fn share_flown(&self, distance: f64, time: f64) -> f64 {
        let duration = self.flight_time(distance);
        let braking = (duration - distance / self.speed).min(duration / 2.0);
        let eased = |time: f64| if time < braking { time * time / (2.0 * braking) } else { time - braking / 2.0 };
        let time = time.clamp(0.0, duration);
        let whole = duration - braking;
        if time < duration / 2.0 { eased(time) / whole } else { 1.0 - eased(duration - time) / whole }
    }

    pub fn is_in_service(&self, time: f64) -> bool {
        self.out_of_service.is_none_or(|end| time < end)
    }

    /// How many wheelchairs or beds of this width and length stand side by side in a car, and how many in a row.
    pub fn places_for(&self, [width, length]: [f64; 2]) -> [f64; 2] {
        [(self.width + HAND_ROOM) / (width + HAND_ROOM), self.depth / length].map(|count| (count + ROUNDING).floor())
    }

    /// The share of a car that one of a group takes, with their helpers.
    pub fn share_of_car(&self, group: &Group) -> Result<CarShare, Refusal> {
        let mobility = &group.mobility;
        let is_for_them = self.profiles.iter().any(|name| name.eq_ignore_ascii_case(&mobility.name));
        if !mobility.uses_lifts || !self.profiles.is_empty() && !is_for_them {
            return Err(Refusal::NotForThem);
        }
        let on_foot = 1.0 / self.capacity as f64;
        let helpers = if group.is_assisted { mobility.helpers as f64 * on_foot } else { 0.0 };
        let own = match group.own_size {
            Some([width, length]) if width > self.width || length > self.depth => return Err(Refusal::CarTooSmall),
            Some(_) if group.profile.width() > self.door_width + WIDTH_TOLERANCE => return Err(Refusal::DoorTooNarrow),
            Some([width, length]) => on_foot.max(width * length / (self.width * self.depth)),
            None => on_foot,
        };
        let places = group.own_size.map_or(0.0, |size| self.places_for(size).iter().product::<f64>().recip());
        let share = CarShare { floor: own + helpers, places };
        if share.fits() { Ok(share) } else { Err(Refusal::CarTooSmall) }
    }

    /// A sentence on why it does not take a group, unless it does or is not meant to.
    pub fn misfit(&self, group: &Group) -> Option<String> {
        let (id, name) = (self.id, &group.mobility.name);
        let size = group.own_size.map_or(String::new(), |[width, length]| format!(" of {width} m by {length} m"));
        let helpers =
            if group.is_assisted { format!(" with {} helpers", group.mobility.helpers) } else { String::new() };
        match self.share_of_car(group).err()? {
            Refusal::NotForThem => None,
            Refusal::DoorTooNarrow => Some(format!(
                "the door of lift {id} is {} m wide, but the profile \"{name}\" needs {:.2} m",
                self.door_width,
                group.profile.width()
            )),
            Refusal::CarTooSmall => Some(format!(
                "the car of lift {id} is {} m wide and {} m deep, and takes {} people on foot, which is too small for \
                 the profile \"{name}\"{size}{helpers}",
                self.width, self.depth, self.capacity
            )),
        }
    }
}
