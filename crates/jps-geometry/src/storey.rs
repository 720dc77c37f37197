//! What a storey is: level subrooms within 0.5 m in height, with the slopes that rise from them.

use crate::{Subroom, SubroomIndex};

const HEIGHT_RANGE: f64 = 0.5;
/// A floor that rises less than this is level.
const LEVEL: f64 = 0.01;

/// Subrooms that are drawn in one plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Storey {
    /// The height of its lowest level floor.
    pub height: f64,
    /// Its subrooms, in the file's order.
    pub subrooms: Vec<SubroomIndex>,
}

/// Sorts the subrooms into storeys, and tells each its own.
pub(crate) fn assign(subrooms: &mut [Subroom]) -> Vec<Storey> {
    let heights: Vec<(f64, f64)> = subrooms.iter().map(Subroom::heights).collect();
    let mut levels: Vec<f64> = heights.iter().filter(|(low, high)| high - low < LEVEL).map(|height| height.0).collect();
    if levels.is_empty() {
        levels.extend(heights.iter().map(|height| height.0).reduce(f64::min));
    }
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|level, base| *level - *base <= HEIGHT_RANGE);
    let mut storeys: Vec<Storey> = levels.iter().map(|&height| Storey { height, subrooms: Vec::new() }).collect();
    for (index, (subroom, (low, high))) in (0..).zip(subrooms.iter_mut().zip(heights)) {
        // Planes are typed with few digits, so a slope's foot may lie a little under its storey.
        let foot = low + if high - low < LEVEL { 0.0 } else { ((high - low) / 2.0).min(HEIGHT_RANGE / 2.0) };
        subroom.storey = levels.partition_point(|&level| level <= foot).saturating_sub(1);
        storeys[subroom.storey].subrooms.push(SubroomIndex(index));
    }
    storeys
}
