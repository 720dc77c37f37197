//! The analysis of one trajectory file, from reading it to its plots.

use std::sync::Arc;

use jps_input::{Fault, Place};
use jps_trajectory::ReadOptions;

use super::event::{Listener, Progress, Stop};
use super::level::Levels;
use super::section::Section;
use super::site::Sites;
use super::trial::Trial;
use super::{cell_outputs, cell_pass, checks, counts, directions, extras, holl, profiles};
use crate::project::Project;
use crate::space::Footing;
use crate::thinned;
use crate::tracks::Tracks;

type Stage = fn(&Trial, &mut Section) -> Result<(), Stop>;

/// Each with the share of the work that is done before it.
const STAGES: [(f64, Stage); 7] = [
    (0.2, counts::write),
    (0.25, holl::write),
    (0.3, cell_outputs::write_single_files),
    (0.3, cell_pass::write),
    (0.8, directions::write),
    (0.8, profiles::write_counted),
    (0.85, extras::write),
];

pub(super) fn analyse(
    project: &Project,
    index: usize,
    sites: &mut Sites,
    section: &mut Section,
    listener: Listener,
) -> Result<(), Stop> {
    let source = &project.sources[index];
    let progress = Progress { listener, name: &source.name, index, count: project.sources.len() };
    progress.tell(0.0)?;
    let reading = jps_trajectory::read(&source.path, &ReadOptions::new(source.unit, source.fps))?;
    for warning in &reading.warnings {
        section.warn(&Fault::warning(warning).at(Place::file(&source.path)));
    }
    let mut table = reading.table;
    checks::describe_file(&table, section);
    let stride = thinned::stride(&table).unwrap_or(1);
    if stride > 1 {
        section.fact("Frames in the file", format!("1 in {stride}; the positions between are interpolated"));
        table = thinned::filled(&table, stride)?;
    }
    let site = sites.of(project, source, &table, section)?;
    let footing = site.as_deref().map(|site| Footing::new(site, &table));
    let tracks = Arc::new(Tracks::new(&table, project.speed)?);
    let levels = Levels::new(project, &source.name, &tracks, footing.as_ref())?;
    let trial = Trial { project, source, stride, levels, progress };
    checks::check_tracks(&trial, &tracks, section)?;
    checks::check_floor(&trial, &tracks, footing.as_ref(), section)?;
    checks::check_shapes(&trial, section);

    for (done, stage) in STAGES {
        progress.tell(done)?;
        stage(&trial, section)?;
    }
    progress.tell(0.9)?;
    Ok(section.draw_plots()?)
}
