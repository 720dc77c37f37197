//! The parameters of model 11, and the figures that are part of its form. Lengths are in metres, and speeds in m/s.

use crate::project::Interaction::{People, Walls};
use crate::project::limits::Limit;
use crate::project::{BodyKind, Fitted, JamSpeed, Model, ModelKind, ModelParameter, Parameters, Preset};
use crate::random::Normal;

const LENGTH: Limit = Limit::from_to(0.0, 5.0);
const FACTOR: Limit = Limit::from_to(0.0, 10.0);

const fn people(name: &'static str, limit: Limit, value: f64) -> ModelParameter {
    ModelParameter::people(name, limit, value, value)
}

pub(super) const KIND: ModelKind = ModelKind {
    id: 11,
    name: "give_way",
    title: "Giving way",
    parameters: &[
        people("standing_gap", LENGTH, 0.11),
        people("crowding_gap", LENGTH, 0.35),
        people("zipper", FACTOR, 0.863),
        people("trust", Limit::from_to(0.0, 0.9), 0.316),
        people("sidestep", FACTOR, 0.886),
        people("give_way", FACTOR, 0.75),
        people("creep", Limit::from_to(0.0, 2.0), 0.5),
        people("range", Limit::from_to(1.0, 10.0), 1.5),
        ModelParameter::walls("distance", Limit::from_to(0.0, 1.0), 0.028, 0.028),
    ],
    fitted: &[
        Fitted::Person(&[Parameters::time_gap], [0.85, 0.87]),
        Fitted::Model(People, "zipper", [0.86, 0.9]),
        Fitted::Model(People, "trust", [0.26, 0.36]),
        Fitted::Model(People, "sidestep", [0.85, 1.1]),
        Fitted::Model(Walls, "distance", [0.022, 0.04]),
    ],
    unused: &[],
    has_inertia: false,
    bodies: BodyKind::Turning,
    // Along the edge of a queue, people file past at two thirds of their speed.
    jam_speed: JamSpeed::ShareOfDesired(0.75),
    max_step: 0.1,
    preset: Preset {
        too_fast: None,
        step: 0.05,
        follows_through_exits: true,
        people: Parameters {
            amin: Normal::exactly(0.14),
            atau: Normal::exactly(0.0),
            bmin: Normal::exactly(0.225),
            bmax: Normal::exactly(0.225),
            tau: Normal::exactly(0.3),
            time_gap: Normal::exactly(0.859),
            stair_gap: 1.15,
            ..Parameters::MEASURED
        },
    },
};

/// People see this much farther than their time gap reaches.
pub(super) const SIGHT_MARGIN: f32 = 0.3;
/// What others do to a person's course fades out over so much at the end of sight, and over so much as they come abreast.
pub(super) const SIGHT_FADE: f32 = 0.5;
pub(super) const ABREAST_FADE: f32 = 0.1;

/// People do not step aside from somebody who waits for them. For somebody oncoming they do, unless they are ahead by this.
pub(super) const PRECEDENCE_MARGIN: f32 = 1.0;

/// Two who are bound for the same place count as one stream, unless the cosine between their ways falls under this.
pub(super) const FACE_TO_FACE: f32 = -0.8;
/// Somebody belongs to another stream from the first opposition on (46°), and wholly from the second (78°).
pub(super) const OTHER_STREAM: [f32; 2] = [0.15, 0.4];
/// Somebody comes towards a person from the first opposition on (90°), and wholly from the second (120°).
pub(super) const ONCOMING: [f32; 2] = [0.5, 0.75];
/// Up to this opposition (60°), a person keeps their crowding gap to a leader.
pub(super) const SAME_WAY: f32 = 0.25;

/// How far people look ahead when they step aside, in seconds.
pub(super) const FORESIGHT: f32 = 0.5;
/// Somebody who comes head-on is passed on the right unless they are so far to the right. Anybody else: the second.
pub(super) const KEEP_RIGHT: f32 = 0.05;
pub(super) const TIE_BREAK: f32 = 0.001;
/// People step aside from those who will be within this gap ahead, and within this multiple of both half widths across.
pub(super) const SIDESTEP_RANGE: f32 = 1.4;
pub(super) const SIDESTEP_WIDTH: f32 = 1.35;
/// What somebody who comes head-on adds to `sidestep`.
pub(super) const SIDESTEP_ONCOMING: f32 = 1.4;
/// For turning and stepping aside, somebody who stands counts as this share of somebody who comes head-on.
pub(super) const STANDING: f32 = 0.5;
/// The tangent of the greatest angle by which people turn aside (50°).
pub(super) const MAX_SIDESTEP: f32 = 1.2;
/// Within this distance of a person's line, it is not clear on which side somebody is.
pub(super) const UNDECIDED: f32 = 0.05;

/// Others add to a person's crowding within this distance.
pub(super) const CROWDING_RANGE: f32 = 1.2;
/// Somebody of another stream counts as 1. One of the same counts as this, and by the second share more if they are
/// straight ahead, and less if behind.
pub(super) const SAME_STREAM_WEIGHT: f32 = 0.3;
pub(super) const FORWARD_WEIGHT: f32 = 0.75;
/// Up to this crowding, people keep no further gap.
pub(super) const UNCROWDED: f32 = 0.85;
/// The crowding gap is at most this.
pub(super) const MAX_CROWDING_GAP: f32 = 1.0;

/// As shares of both half widths: from the first offset across on, people follow closer, and from the second on they
/// begin to pass.
pub(super) const ZIPPER_FROM: f32 = 0.15;
pub(super) const PASSING_FROM: f32 = 0.7;
/// The gap that people keep sideways to somebody of another stream.
pub(super) const ELBOW_ROOM: f32 = 0.09;
/// How fast people move apart, per metre by which they are too close, in 1/s.
pub(super) const STIFFNESS: f32 = 7.0;
/// The time gap of somebody who goes first, in seconds.
pub(super) const FIRST_GAP: f32 = 0.4;

/// People turn their shoulders for somebody oncoming from so far ahead to so far behind, fading over so much.
pub(super) const PASSING: [f32; 2] = [0.9, 0.4];
pub(super) const PASSING_FADE: f32 = 0.2;
/// People want this much room beside each shoulder.
pub(super) const SHOULDER_ROOM: f32 = 0.02;
/// Between walls, somebody who is turned by 90° loses this share of their speed.
pub(super) const SIDEWAYS_LOSS: f32 = 0.5;
/// A wall turns people and holds them back within this gap.
pub(super) const WALL_RANGE: f32 = 0.4;
/// Within the first gap to a wall the time gap grows, by the second share at contact.
pub(super) const BY_WALL: f32 = 0.3;
pub(super) const WALL_TIME_GAP: f32 = 0.1;
/// People come up to a wall no quicker than in so many seconds.
pub(super) const WALL_TIME: f32 = 0.2;

#[derive(Clone, Debug)]
pub(crate) struct GiveWay {
    /// The gap to a leader at which people stand.
    pub(super) standing_gap: f32,
    /// What each unit of crowding adds to it.
    pub(super) crowding_gap: f32,
    /// How much closer people follow somebody who walks half beside them.
    pub(super) zipper: f32,
    /// The share of a faster leader's lead in speed that people take up at once.
    pub(super) trust: f32,
    /// How hard people turn aside from somebody ahead.
    pub(super) sidestep: f32,
    /// The speed at which they step sideways for somebody oncoming.
    pub(super) give_way: f32,
    /// The speed at which they go on when they are first, or another stream is in the way.
    pub(super) creep: f32,
    /// How far they see beyond the two bodies.
    pub(super) range: f32,
    /// The gap that they like to keep to a wall beside them.
    pub(super) wall_distance: f32,
}

impl GiveWay {
    pub(super) fn with_values_of(model: &Model) -> Self {
        let value = |name| model.value(People, name) as f32;
        Self {
            standing_gap: value("standing_gap"),
            crowding_gap: value("crowding_gap"),
            zipper: value("zipper"),
            trust: value("trust"),
            sidestep: value("sidestep"),
            give_way: value("give_way"),
            creep: value("creep"),
            range: value("range"),
            wall_distance: model.value(Walls, "distance") as f32,
        }
    }
}

/// Stands for no wall and for nobody in the way.
pub(super) const FAR: f32 = 1000.0;
/// Somebody who follows a leaver is not stopped altogether, since others would take them for one who stands.
pub(super) const CRAWL: f32 = 0.01;
