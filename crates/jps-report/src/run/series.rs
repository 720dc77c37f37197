//! What follows from a series of Method C or D: its steady states, key figures and plots.

use jps_input::{Fault, Place, list};

use super::section::{Section, SteadySamples};
use super::trial::Trial;
use crate::frames::{Frames, common};
use crate::methods::diagram::Means;
use crate::plot::Plot;
use crate::project::{NamedArea, PlotKind, Steady};
use crate::sample::Sample;
use crate::steady::{SteadyState, steady_state};

pub(super) const TIME: &str = "Time (s)";
pub(super) const DENSITY: &str = "Density (1/m²)";
pub(super) const SPEED: &str = "Speed (m/s)";

pub(super) struct About<'a> {
    pub classic: bool,
    pub area: &'a NamedArea,
    /// For the names of files.
    pub name: String,
    pub caption: String,
    pub density_label: &'static str,
}

/// `written` is the series as it is in its file, and `pooled` the same frames as the fundamental diagram takes them.
/// Gives the longest steady interval.
pub(super) fn sum_up(
    trial: &Trial,
    about: &About,
    written: &[Sample],
    pooled: &[Sample],
    section: &mut Section,
) -> Result<Option<Frames>, Fault> {
    let tracks = &trial.level_of_area(about.area)?.tracks;
    let found = match &trial.source.steady {
        Steady::Automatic => steady_state(written, None),
        Steady::Reference(reference) => steady_state(written, Some(reference)),
        Steady::Fixed(frames) => {
            Some(common(frames, &tracks.frames())).filter(|frames| !frames.is_empty()).map(SteadyState::by_hand)
        }
    };
    let found = found.unwrap_or_else(|| {
        let message = format!("nobody is in area {} in the frames that <steadyState> names", about.area.id);
        let help = format!("the file has the frames {} to {}", tracks.frames().start(), tracks.frames().end());
        section.warn(&Fault::warning(message).at(Place::file(&trial.source.path)).help(help));
        SteadyState::default()
    });
    let within = |frames: &Frames| -> Vec<Sample> {
        pooled.iter().filter(|sample| frames.contains(&sample.frame) && sample.density > 0.0).copied().collect()
    };
    let columns = "start_frame,end_frame,start_s,end_s,density_per_m2,density_sd,speed_m_s,speed_sd";
    trial.table(format!("Steady_State/steady_{}", about.name), columns).write(&found.steady, |row, frames| {
        let Means { density, speed, .. } = Means::of(&within(frames));
        row.csv_whole(*frames.start())
            .csv_whole(*frames.end())
            .csv([tracks.time(*frames.start()), tracks.time(*frames.end())]);
        row.csv([density.mean, density.deviation, speed.mean, speed.deviation])
    })?;

    let longest = found.longest();
    let samples = within(longest.as_ref().unwrap_or(&tracks.frames()));
    let Means { density, speed, .. } = Means::of(&samples);
    let unit = if about.density_label == DENSITY { "m²" } else { "m" };
    let span = |frames: &Frames| format!("{} to {}", frames.start(), frames.end());
    let others: Vec<String> =
        found.steady.iter().filter(|&frames| Some(frames) != longest.as_ref()).map(span).collect();
    let when = match &longest {
        Some(frames) if others.is_empty() => format!("in the steady frames {}", span(frames)),
        Some(frames) => format!("in the steady frames {} (also steady: {})", span(frames), list(others)),
        None => "while occupied (no steady state)".into(),
    };
    section.fact(
        &about.caption,
        if samples.is_empty() {
            "nobody is in it".into()
        } else {
            format!("{density:.2} /{unit} and {speed:.2} m/s {when}")
        },
    );
    section.steady.push(SteadySamples {
        classic: about.classic,
        area: about.area.id,
        samples: if longest.is_some() { samples } else { Vec::new() },
    });

    for (kind, label) in [(PlotKind::DENSITY, about.density_label), (PlotKind::SPEED, SPEED)] {
        section.plot(kind, &about.name, || {
            let value = |sample: &Sample| if kind == PlotKind::DENSITY { sample.density } else { sample.speed };
            let shade = |plot: Plot, frames: &Frames| {
                plot.shade_x("Steady state", tracks.time(*frames.start()), tracks.time(*frames.end()))
            };
            let plot = found.steady.iter().fold(Plot::new(TIME, label), shade);
            plot.line(&about.caption, written.iter().map(|sample| [tracks.time(sample.frame), value(sample)]))
        });
    }
    Ok(longest)
}
