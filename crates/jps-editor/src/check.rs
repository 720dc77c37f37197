//! The checks of `jpscore check`, in two stages: quick ones of what has changed, and then all.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use jps_core::{Project, Simulation};
use jps_geometry::{Building, Point};
use jps_input::{Fault, Faults, Files};

use crate::drawing::Drawing;
use crate::files::{self, Base};
use crate::rooms::{Doorway, Layout};

/// Hands the walls of subrooms and their obstacles to the reader of geometries, but none that it has passed before.
#[derive(Default)]
pub(crate) struct Checker {
    passed: HashSet<u64>,
}

impl Checker {
    pub fn check(&mut self, drawing: &Drawing, layout: &Layout) -> Faults {
        let mut doors: Vec<Vec<&Doorway>> = vec![Vec::new(); layout.pieces.len()];
        for door in &layout.doors {
            door.beyond.into_iter().chain([door.inside]).for_each(|side| doors[side].push(door));
        }
        let (mut prints, mut trials) = (HashSet::with_capacity(self.passed.len()), Vec::new());
        let mut is_new = |points: &mut dyn Iterator<Item = Point>| {
            let print = fingerprint(points);
            prints.insert(print);
            !self.passed.contains(&print)
        };
        for (piece, doors) in layout.pieces.iter().zip(doors) {
            let mut obstacles = piece.obstacles.clone();
            obstacles.retain(|key| is_new(&mut drawing.0[key].ring().into_iter()));
            let posts = doors.iter().flat_map(|door| [door.line.start, door.line.end]);
            if !piece.is_kept
                && (is_new(&mut piece.walls.iter().flatten().copied().chain(posts)) || !obstacles.is_empty())
            {
                trials.push((piece.bare_but_for(obstacles), doors));
            }
        }
        let read = || Building::from_document(&files::trial_document(&trials, drawing), &Files::memory()).err();
        let faults = (!trials.is_empty()).then(read).flatten().unwrap_or_default();
        if faults.is_empty() {
            self.passed = prints;
        }
        faults
    }
}

fn fingerprint(points: impl Iterator<Item = Point>) -> u64 {
    let mut hasher = DefaultHasher::new();
    points.for_each(|point| [point.x, point.y].map(f64::to_bits).hash(&mut hasher));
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
