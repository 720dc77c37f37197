//! Stretches of frames.

use std::ops::RangeInclusive;

/// A stretch of frames, with both ends.
pub type Frames = RangeInclusive<i64>;

/// The frames that are in both.
pub(crate) fn common(one: &Frames, other: &Frames) -> Frames {
    *one.start().max(other.start())..=*one.end().min(other.end())
}
