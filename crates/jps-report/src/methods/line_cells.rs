//! Density, speed and flow at a line, from the cells that it cuts, as PedPy's user guide defines them.

use std::collections::BTreeMap;

use super::cells::Scene;
use crate::space::Line;
use crate::tracks::Tracks;

/// A cell on the line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contact {
    frame: i64,
    row: usize,
    /// The cell's share of the line's length.
    share: f64,
    density: f64,
    /// The velocity across the line: positive towards its right, seen from its start.
    across: f64,
}

pub(crate) fn contacts<'a>(scene: &'a Scene, line: &'a Line) -> impl Iterator<Item = Contact> + 'a {
    let normal = line.right();
    scene.cells().filter_map(move |(row, cell)| {
        let share = cell.share_of(line);
        let across = || scene.tracks.velocity(row).dot(&normal);
        (share > 1e-12).then(|| Contact { frame: scene.frame, row, share, density: cell.density(), across: across() })
    })
}

/// The values of one frame: for the people who walk towards the line's right, and for those towards its left.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct AtLine {
    pub frame: i64,
    /// In 1/m².
    pub density: [f64; 2],
    /// In m/s, in each species' own direction.
    pub speed: [f64; 2],
    /// In 1/(m·s).
    pub flow: [f64; 2],
}

/// The species (1 or −1) of each track, by its first row: the direction in which it moves when its cell first meets
/// the line. Someone who stands still at that moment is judged when they first move.
pub(crate) fn species(tracks: &Tracks, contacts: &[Contact]) -> BTreeMap<usize, i8> {
    let mut species = BTreeMap::new();
    for contact in contacts.iter().filter(|contact| contact.across != 0.0) {
        species.entry(tracks.track_of(contact.row).start).or_insert(contact.across.signum() as i8);
    }
    species
}

/// One entry for each frame in which a cell meets the line.
pub(crate) fn series(tracks: &Tracks, contacts: &[Contact], species: &BTreeMap<usize, i8>) -> Vec<AtLine> {
    let frame = |contacts: &[Contact]| {
        let mut sums = AtLine { frame: contacts[0].frame, ..AtLine::default() };
        for contact in contacts {
            let sign = species.get(&tracks.track_of(contact.row).start).copied().unwrap_or(1);
            let side = usize::from(sign < 0);
            let speed = f64::from(sign) * contact.across;
            sums.density[side] += contact.share * contact.density;
            sums.speed[side] += contact.share * speed;
            sums.flow[side] += contact.share * contact.density * speed;
        }
        sums
    };
    contacts.chunk_by(|a, b| a.frame == b.frame).map(frame).collect()
}
