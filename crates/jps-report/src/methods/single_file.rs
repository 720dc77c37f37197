//! Method D in one dimension, for people who walk in single file along x.

use crate::tracks::Tracks;

/// A stretch of the x axis that reaches half way to each neighbour.
pub(crate) struct Stretch {
    pub row: usize,
    ends: [f64; 2],
    /// People with the same x share their stretch.
    share: f64,
    /// The distances to the neighbours at lower and at higher x.
    pub gaps: [f64; 2],
}

impl Stretch {
    pub fn length(&self) -> f64 {
        (self.ends[1] - self.ends[0]) * self.share
    }

    pub fn overlap(&self, [from, to]: [f64; 2]) -> f64 {
        let overlap = self.ends[1].min(to) - self.ends[0].max(from);
        if overlap > 1e-9 { overlap * self.share } else { 0.0 }
    }
}

/// The stretches of the people in these rows, from low x to high. The outermost mirror their one neighbour, and someone
/// alone has the `whole` length.
pub(crate) fn stretches(tracks: &Tracks, mut rows: Vec<usize>, whole: [f64; 2]) -> Vec<Stretch> {
    let x = |row: usize| tracks.position(row).x;
    rows.sort_by(|&a, &b| x(a).total_cmp(&x(b)));
    let spots: Vec<&[usize]> = rows.chunk_by(|&a, &b| x(a) == x(b)).collect();
    let mut stretches = Vec::with_capacity(rows.len());
    for (index, spot) in spots.iter().enumerate() {
        let here = x(spot[0]);
        let below = index.checked_sub(1).map(|index| here - x(spots[index][0]));
        let above = spots.get(index + 1).map(|spot| x(spot[0]) - here);
        let (ends, gaps) = match below.or(above).zip(above.or(below)) {
            Some((below, above)) => ([here - below / 2.0, here + above / 2.0], [below, above]),
            None => (whole, [whole[1] - whole[0]; 2]),
        };
        stretches.extend(spot.iter().map(|&row| Stretch { row, ends, share: 1.0 / spot.len() as f64, gaps }));
    }
    stretches
}

/// Whether the crowd as a whole walks towards higher x.
pub(crate) fn walks_up(tracks: &Tracks) -> bool {
    tracks.tracks().iter().map(|track| tracks.position(track.end - 1).x - tracks.position(track.start).x).sum::<f64>()
        >= 0.0
}
