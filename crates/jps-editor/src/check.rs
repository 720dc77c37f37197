//! The checks of `jpscore check`, in two stages: quick ones of what has changed, and then all.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use jps_core::{Project, Simulation};
use jps_geometry::Building;
use jps_input::{Fault, Faults, Files};

use crate::drawing::Drawing;
use crate::files::{self, Base};
use crate::rooms::{Doorway, Layout, Piece};

/// Hands subrooms to the reader of geometries, but none that it has passed before.
#[derive(Default)]
pub(crate) struct Checker {
    passed: HashSet<u64>,
}

impl Checker {
    pub fn check(&mut self, drawing: &Drawing, layout: &Layout) -> Faults {
        let mut pieces: Vec<(&Piece, Vec<&Doorway>)> = layout.pieces.iter().map(|piece| (piece, Vec::new())).collect();
        for door in &layout.doors {
            door.beyond.into_iter().chain([door.inside]).for_each(|side| pieces[side].1.push(door));
        }
        pieces.retain(|(piece, _)| !piece.is_kept);
        let prints: Vec<u64> = pieces.iter().map(|(piece, doors)| fingerprint(piece, doors, drawing)).collect();
        let mut is_new = prints.iter().map(|print| !self.passed.contains(print));
        pieces.retain(|_| is_new.next() == Some(true));
        let read = || Building::from_document(&files::trial_document(&pieces, drawing), &Files::memory()).err();
        let faults = (!pieces.is_empty()).then(read).flatten().unwrap_or_default();
        if faults.is_empty() {
            self.passed = prints.into_iter().collect();
        }
        faults
    }
}

fn fingerprint(piece: &Piece, doors: &[&Doorway], drawing: &Drawing) -> u64 {
    let mut hasher = DefaultHasher::new();
    let obstacles = piece.obstacles.iter().flat_map(|key| drawing.0[key].ring());
    let posts = doors.iter().flat_map(|door| [door.line.start, door.line.end]);
    for point in piece.walls.iter().chain(&piece.solids).flatten().copied().chain(obstacles).chain(posts) {
        [point.x, point.y].map(f64::to_bits).hash(&mut hasher);
    }
    hasher.finish()
}

/// The files that saving would write, and whether a project is among them.
fn saved(base: &Base, drawing: &Drawing, layout: &Layout) -> (Files, bool) {
    let texts = base.write(drawing, layout);
    let has_project = texts.iter().any(|text| text.0 == base.paths.project);
    (files::overlay(texts), has_project)
}

/// The project that saving would write.
pub(crate) fn project(base: &Base, drawing: &Drawing, layout: &Layout) -> Result<Project, Faults> {
    let (files, has_project) = saved(base, drawing, layout);
    if !has_project {
        return Err(Fault::error("there is nobody to simulate").help("draw a group or a source").into());
    }
    Project::from_document(&files.document(&base.paths.project)?, &files)
}

/// All that `jpscore check` would say of the saved files, but for dead ends, which the layout has.
pub(crate) fn everything(base: &Base, drawing: &Drawing, layout: &Layout) -> Vec<Fault> {
    let (files, has_project) = saved(base, drawing, layout);
    let check = || -> Result<Vec<Fault>, Faults> {
        if !has_project {
            return Ok(Building::from_document(&files.document(&base.paths.geometry)?, &files)?.warnings().to_vec());
        }
        let project = Project::from_document(&files.document(&base.paths.project)?, &files)?;
        Ok(project.warnings().iter().cloned().chain(Simulation::new(&project).err().into_iter().flatten()).collect())
    };
    check().unwrap_or_else(|faults| faults.to_vec())
}
