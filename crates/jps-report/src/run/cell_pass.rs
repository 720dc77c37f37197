//! One pass over the frames of each level, in which the cells are built once for all that needs them.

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

pub(super) fn write(trial: &Trial, section: &mut Section) -> Result<(), Stop> {
    let mut observers = Observers::new();
    cell_outputs::add_observers(trial, &mut observers)?;
    profiles::add_observers(trial, &mut observers)?;
    cell_extras::add_observers(trial, &mut observers)?;
    for level in &trial.levels {
        let own: Vec<&dyn Observer> =
            observers.iter().filter(|(own, _)| std::ptr::eq(*own, level)).map(|(_, observer)| &**observer).collect();
        if !own.is_empty() {
            pass(trial, level, &own, section)?;
        }
    }
    Ok(())
}

fn pass(trial: &Trial, level: &Level, observers: &[&dyn Observer], section: &mut Section) -> Result<(), Stop> {
    let tracks = &*level.tracks;
    let floor = level.floor()?;
    let active =
        |frame: i64| observers.iter().enumerate().filter(move |(_, observer)| observer.frames().contains(&frame));
    let blank = || -> Vec<Notes> { observers.iter().map(|_| Notes::default()).collect() };
    let measure = |frames: Frames| {
        let mut scene = Scene::new(tracks, floor, trial.project.methods.cut_off);
        let mut notes = blank();
        for frame in frames.clone().filter(|&frame| active(frame).next().is_some()) {
            let focus: Option<Vec<Bounds>> = active(frame).map(|(_, observer)| observer.focus()).collect();
            scene.load(frame, focus.as_deref());
            if !scene.is_empty() {
                active(frame).try_for_each(|(index, observer)| observer.observe(&scene, &mut notes[index]))?;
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
        trial.progress(0.3 + 0.5 * (frame - first) as f64 / (last - first + 1) as f64)
    })?;
    sheets.into_iter().flatten().try_for_each(Sheet::finish)?;
    Ok(observers.iter().zip(all).try_for_each(|(observer, notes)| observer.finish(notes, section))?)
}
