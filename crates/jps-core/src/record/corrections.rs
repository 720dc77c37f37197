//! The counts of what was done against the model.

use serde::Serialize;

/// How often the model was overruled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Corrections {
    /// Steps that were bent or stopped at a wall or closed door.
    pub wall: u64,
    /// Steps that were slowed to the speed cap.
    pub speed: u64,
    /// Times that somebody was given the right of way, since people blocked each other or walls held them.
    pub deadlock: u64,
    /// Times that somebody was led round a person who is meant to stand.
    pub detour: u64,
}
