//! The analysis of one trajectory file, from reading it to its plots.

use std::sync::Arc;

use jps_input::{Fault, Place};
use jps_trajectory::ReadOptions;

use super::event::{Listener, Stop};
use super::level::levels;
use super::section::Section;
use super::site::Sites;
use super::trial::Trial;
use super::{cell_pass, checks, counts, extras, holl, profiles};
use crate::project::Project;
use crate::tracks::Tracks;

pub(super) fn analyse(
    project: &Project,
    index: usize,
    sites: &mut Sites,
    section: &mut Section,
    listener: Listener,
) -> Result<(), Stop> {
    let source = &project.sources[index];
    let trial = Trial { project, source, levels: Vec::new(), index, listener };
    trial.progress(0.0)?;
    let reading = jps_trajectory::read(&source.path, &ReadOptions::new(source.unit, source.fps))?;
    for warning in &reading.warnings {
        section.warn(&Fault::warning(warning).at(Place::file(&source.path)));
    }
    let site = sites.of(source, &reading.table.header, section)?;
    let tracks = Arc::new(Tracks::new(&reading.table, project.speed)?);
    let trial = Trial { levels: levels(project, &source.name, &tracks, site.as_deref()), ..trial };
    checks::describe(&trial, &tracks, section)?;
    checks::check_shapes(&trial, section)?;

    let stages = [counts::write, holl::write, cell_pass::write, profiles::write_counted, extras::write];
    for (stage, done) in stages.into_iter().zip([0.2, 0.25, 0.3, 0.8, 0.85]) {
        trial.progress(done)?;
        stage(&trial, section)?;
    }
    trial.progress(0.9)?;
    Ok(section.draw_plots()?)
}
