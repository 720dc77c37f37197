//! One trajectory file while it is analysed: its levels, and where its tables go.

use jps_geometry::Point;
use jps_input::{Fault, Place, list};

use super::event::{Event, Listener, Stop};
use super::level::Level;
use super::sheet::Heading;
use crate::project::{NamedArea, NamedLine, Project, Source};
use crate::space::Floor;

pub(super) struct Trial<'a> {
    pub project: &'a Project,
    pub source: &'a Source,
    pub levels: Vec<Level<'a>>,
    /// The source's place in the project.
    pub index: usize,
    pub listener: Listener<'a>,
}

impl<'a> Trial<'a> {
    /// Tells how much of this trajectory is done, and learns whether to stop.
    pub fn progress(&self, fraction: f64) -> Result<(), Stop> {
        let done = (self.index as f64 + fraction) / self.project.sources.len() as f64;
        if (self.listener)(Event::Progress(done, &self.source.name)).is_break() {
            Err(Stop::Interrupted)
        } else {
            Ok(())
        }
    }

    /// A table at this path below the output folder.
    pub fn table(&self, path: String, columns: &'static str) -> Heading {
        Heading { path: self.project.output.join(path), dat: None, csv: columns }
    }

    /// `T_id_K`, as in the classic names.
    pub fn subject(&self, id: i64) -> String {
        format!("{}_id_{id}", self.source.name)
    }

    pub fn storeys(&self) -> impl Iterator<Item = &Level<'a>> {
        self.levels.iter().filter(|level| level.is_storey())
    }

    pub fn level_of_area(&self, area: &NamedArea) -> Result<&Level<'a>, Fault> {
        self.level_of(area.z, &area.place, |floor| floor.overlap(area.shape.mesh()) > 1e-6)
    }

    pub fn level_of_line(&self, line: &NamedLine) -> Result<&Level<'a>, Fault> {
        let along = |k: u32| -> Point { line.shape.start().lerp(&line.shape.end(), (f64::from(k) + 0.5) / 32.0) };
        self.level_of(line.z, &line.place, |floor| (0..32).any(|k| floor.holds(along(k))))
    }

    fn level_of(&self, z: Option<f64>, place: &Place, lies_on: impl Fn(&Floor) -> bool) -> Result<&Level<'a>, Fault> {
        let mut candidates: Vec<&Level> = self.levels.iter().filter(|level| level.z == z).collect();
        let first = candidates[0];
        if candidates.len() > 1 {
            candidates.retain(|level| level.floor.is_some_and(&lies_on));
        }
        if candidates.len() > 1 {
            let storeys = list(candidates.iter().map(|level| level.caption.trim_start_matches(", ")));
            let help = "add zPos=\"...\" with the height of the storey to measure";
            return Err(Fault::error(format!("in plan, this lies on {storeys}")).at(place.clone()).help(help));
        }
        Ok(candidates.first().copied().unwrap_or(first))
    }
}
