//! What follows from a series of Method C or D: its steady states, key figures and plots.

use jps_input::{Fault, Place, list};

use super::section::{Curve, Section, SteadySamples};
use super::trial::Trial;
use crate::frames::{Frames, common};
use crate::methods::diagram::{Means, occupied};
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
    /// How the names of files start.
    pub method: String,
    pub caption: String,
    pub density_label: &'static str,
}

impl About<'_> {
    pub fn name(&self, trial: &Trial) -> String {
        format!("{}_{}", self.method, trial.subject(self.area.id))
    }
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
    let tracks = &trial.levels.of_area(about.area).tracks;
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
        pooled.iter().filter(|sample| frames.contains(&sample.frame)).copied().collect()
    };
    let columns = "start_frame,end_frame,start_s,end_s,density_per_m2,density_sd,speed_m_s,speed_sd";
    trial.table(format!("Steady_State/steady_{}", about.name(trial)), columns).write(
        &found.steady,
        |row, frames| {
            let Means { density, speed, .. } = Means::of(&within(frames));
            row.csv_whole(*frames.start())
                .csv_whole(*frames.end())
                .csv([tracks.time(*frames.start()), tracks.time(*frames.end())]);
            row.csv([density.mean, density.deviation, speed.mean, speed.deviation])
        },
    )?;

    let longest = found.longest();
    let mut occupied = occupied(pooled).map(|sample| sample.frame);
    let in_use = occupied.next().map(|first| first..=occupied.last().unwrap_or(first));
    let mut samples = longest.as_ref().or(in_use.as_ref()).map(within).unwrap_or_default();
    if samples.iter().all(|sample| sample.density == 0.0) {
        samples.clear();
    }
    let Means { density, speed, .. } = Means::of(&samples);
    let unit = if about.density_label == DENSITY { "m²" } else { "m" };
    let span = |frames: &Frames| format!("{} to {}", frames.start(), frames.end());
    let others: Vec<String> =
        found.steady.iter().filter(|&frames| Some(frames) != longest.as_ref()).map(span).collect();
    let when = match &longest {
        Some(frames) if others.is_empty() => format!("in the steady frames {}", span(frames)),
        Some(frames) => format!("in the steady frames {} (also steady: {})", span(frames), list(others)),
        None => format!("in the frames {} (no steady state)", in_use.as_ref().map(span).unwrap_or_default()),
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
        let value = |sample: &Sample| if kind == PlotKind::DENSITY { sample.density } else { sample.speed };
        section.plot(kind, &about.name(trial), || {
            let mut plot = Plot::new(TIME, label);
            if let Some(frames) = &longest {
                plot = plot.shade_x("Steady state", tracks.time(*frames.start()), tracks.time(*frames.end()));
            }
            plot.line(&about.caption, written.iter().map(|sample| [tracks.time(sample.frame), value(sample)]))
        });
        section.compare(|| {
            let since_start = |sample: &Sample| tracks.time(sample.frame - tracks.frames().start());
            Curve {
                kind,
                subject: format!("{}_all_id_{}", about.method, about.area.id),
                title: about.caption.clone(),
                labels: ["Time since the first frame (s)", label],
                points: written.iter().map(|sample| [since_start(sample), value(sample)]).collect(),
            }
        });
    }
    Ok(longest)
}
