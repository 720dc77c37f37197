//! Methods E to H (Holl, "Methoden für die Bemessung der Leistungsfähigkeit multidirektional genutzter
//! Fußverkehrsanlagen", 2016). They work on windows of frames; F and G build on the pieces here.

use std::collections::HashMap;

use jps_geometry::{Point, Vector};

use super::classic::Transit;
use super::flow::{LineFlow, Passage, windows};
use crate::frames::Frames;
use crate::space::{Area, Line};
use crate::statistics::{Spread, ratio};
use crate::tracks::Tracks;

/// The people who pass a line in one window.
pub(crate) struct Count {
    pub window: Frames,
    pub people: usize,
    /// In 1/s.
    pub flow: f64,
    /// The mean of Method B's speeds, of those among them who have one.
    pub speed: f64,
}

pub(crate) fn counts(tracks: &Tracks, flow: &LineFlow, transits: &[Transit], interval: Option<i64>) -> Vec<Count> {
    let mut by_track: HashMap<usize, Vec<&Transit>> = HashMap::new();
    for transit in transits {
        by_track.entry(tracks.track_of(transit.row).start).or_default().push(transit);
    }
    // Of several laps, the transit that belongs to a passage is the nearest in time.
    let speed_of = |passage: &Passage| {
        let own = by_track.get(&tracks.track_of(passage.row).start)?;
        own.iter().min_by_key(|transit| transit.row.abs_diff(passage.row)).map(|transit| transit.speed)
    };
    let count = |window: Frames| {
        let passages = flow.within(&window);
        let speed = Spread::of(passages.iter().filter_map(speed_of)).mean;
        Count { people: passages.len(), flow: passages.len() as f64 / duration(tracks, &window), speed, window }
    };
    windows(&tracks.frames(), interval).map(count).collect()
}

fn duration(tracks: &Tracks, window: &Frames) -> f64 {
    tracks.time(window.end() - window.start())
}

/// The time spent and the distance walked in a stretch of a corridor during one window, each divided by the stretch's
/// length and the window's duration (Edie 1963).
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edie {
    /// In 1/m.
    pub density: f64,
    /// In 1/s.
    pub flow: f64,
}

impl Edie {
    /// For people who cross the whole stretch, this is the harmonic mean of their speeds.
    pub fn speed(&self) -> f64 {
        ratio(self.flow, self.density)
    }
}

/// An area, whole or cut into strips of equal length.
pub(crate) enum Strips {
    /// One strip of this length, in which distances are the component that the speed rule names.
    Whole(f64),
    /// This many strips, across which distances are measured along the axis.
    Along(Line, usize),
}

impl Strips {
    pub fn count(&self) -> usize {
        if let Self::Along(_, count) = self { *count } else { 1 }
    }

    fn length(&self) -> f64 {
        match self {
            Self::Whole(length) => *length,
            Self::Along(axis, count) => axis.length() / *count as f64,
        }
    }

    /// Calls `visit` with each strip that the step meets, and the fraction of the step that lies in it.
    fn split(&self, from: Point, to: Point, mut visit: impl FnMut(usize, f64)) {
        let Self::Along(axis, count) = self else { return visit(0, 1.0) };
        let along = axis.end() - axis.start();
        let [a, b] = [from, to].map(|point| (point - axis.start()).dot(&along) / along.norm_squared() * *count as f64);
        let (low, high) = (a.min(b), a.max(b));
        for strip in (low as usize..*count).take_while(|&strip| strip as f64 <= high) {
            let inside = high.min(strip as f64 + 1.0) - low.max(strip as f64);
            visit(strip, if high > low { inside / (high - low) } else { 1.0 });
        }
    }
}

/// For each window, the values of each strip. Positions between frames are interpolated, and a person's distance is
/// the straight one, so the swaying of heads does not lengthen it.
pub(crate) fn edie(tracks: &Tracks, area: &Area, strips: &Strips, interval: Option<i64>) -> Vec<(Frames, Vec<Edie>)> {
    let mut all: Vec<_> =
        windows(&tracks.frames(), interval).map(|window| (window, vec![Edie::default(); strips.count()])).collect();
    let mut moved = vec![Vector::zeros(); strips.count()];
    for track in tracks.tracks().iter().map(|track| tracks.with_ends(track)) {
        let first = tracks.table().frame[track.start];
        let last = tracks.table().frame[track.end - 1];
        let begin = all.partition_point(|(window, _)| *window.end() <= first);
        for (window, values) in all[begin..].iter_mut().take_while(|(window, _)| *window.start() < last) {
            let row_of = |frame: i64| track.start + (frame.clamp(first, last) - first) as usize;
            let scale = 1.0 / (strips.length() * duration(tracks, window));
            for row in row_of(*window.start())..row_of(*window.end()) {
                let from = tracks.position(row);
                let step = tracks.position(row + 1) - tracks.position(row);
                for [enter, leave] in area.stretches(from, from + step) {
                    strips.split(from + step * enter, from + step * leave, |strip, fraction| {
                        values[strip].density += fraction * (leave - enter) / tracks.fps() * scale;
                        moved[strip] += step * fraction * (leave - enter);
                    });
                }
            }
            for (value, moved) in values.iter_mut().zip(moved.iter_mut().map(std::mem::take)) {
                value.flow += scale
                    * match strips {
                        Strips::Whole(_) => tracks.progress(moved, row_of(*window.start())),
                        Strips::Along(axis, _) => moved.dot(&(axis.end() - axis.start())).abs() / axis.length(),
                    };
            }
        }
    }
    all
}
