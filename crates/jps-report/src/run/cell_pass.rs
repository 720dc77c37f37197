//! One pass over the frames of each crowd, in which the cells are built once for all that needs them.

use std::sync::Arc;

use jps_geometry::Bounds;
use jps_input::Fault;

use super::event::Stop;
use super::level::Level;
use super::observer::{Notes, Observer, Observers};
use super::section::Section;
use super::sheet::Sheet;
use super::trial::Trial;
use super::{cell_extras, cell_outputs, profiles};
use crate::batches::in_batches;
use crate::frames::Frames;
use crate::methods::cells::Scene;
use crate::space::Zone;

pub(super) fn write(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    let mut observers = Observers::new();
    cell_outputs::add_observers(trial, &mut observers)?;
    profiles::add_observers(trial, &mut observers)?;
    cell_extras::add_observers(trial, &mut observers)?;
    for level in trial.levels.iter() {
        let own: Observers = observers.extract_if(.., |(own, _)| Arc::ptr_eq(&own.crowd, &level.crowd)).collect();
        if !own.is_empty() {
            pass(trial, level, &own, section)?;
        }
    }
    Ok(())
}

/// All the observers watch the crowd of `level`.
fn pass(trial: &Trial, level: &Level, observers: &Observers, section: &mut Section) -> Result<(), Stop> {
    let tracks = &*level.crowd;
    let footing = level.footing()?;
    let zones: Vec<Option<&Zone>> = observers.iter().map(|(level, _)| level.zone.as_ref()).collect();
    let observers: Vec<&dyn Observer> = observers.iter().map(|(_, observer)| &**observer).collect();
    let active =
        |frame: i64| observers.iter().enumerate().filter(move |(_, observer)| observer.frames().contains(&frame));
    let blank = || -> Vec<Notes> { observers.iter().map(|_| Notes::default()).collect() };
    let measure = |frames: Frames| {
        let mut scene = Scene::on_site(tracks, footing, trial.project.methods.cut_off);
        let mut notes = blank();
        for frame in frames.clone().filter(|&frame| active(frame).next().is_some()) {
            let focus: Option<Vec<Bounds>> = active(frame).map(|(_, observer)| observer.focus()).collect();
            scene.load(frame, focus.as_deref());
            if scene.is_empty() {
                continue;
            }
            for (index, observer) in active(frame) {
                scene.zone = zones[index];
                observer.observe(&scene, &mut notes[index])?;
            }
        }
        Ok::<_, Fault>((*frames.end(), notes))
    };

    let open = |observer: &&dyn Observer| observer.heading().map(|heading| heading.open()).transpose();
    let mut sheets: Vec<Option<Sheet>> = observers.iter().map(open).collect::<Result<_, _>>()?;
    let mut all = blank();
    let (first, last) = tracks.frames().into_inner();
    let overhead = |frame| active(frame).map(|(_, observer)| observer.overhead()).sum();
    in_batches(tracks, first..=last, overhead, measure, |batch| {
        let (frame, batch) = batch?;
        for ((mut notes, all), sheet) in batch.into_iter().zip(&mut all).zip(&mut sheets) {
            sheet.iter_mut().try_for_each(|sheet| sheet.append(&mut notes.rows))?;
            all.covers.extend(notes.covers);
            all.accelerations.extend(notes.accelerations);
            all.contacts.extend(notes.contacts);
            all.profile.merge(notes.profile);
        }
        trial.progress.tell(0.3 + 0.5 * (frame - first) as f64 / (last - first + 1) as f64)
    })?;
    sheets.into_iter().flatten().try_for_each(Sheet::finish)?;
    Ok(observers.iter().zip(all).try_for_each(|(observer, notes)| observer.finish(notes, section))?)
}
