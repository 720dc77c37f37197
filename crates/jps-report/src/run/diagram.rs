//! One fundamental diagram from the steady frames of many runs.

use std::collections::BTreeMap;

use jps_input::{Fault, list};

use super::section::Section;
use super::series::{DENSITY, SPEED};
use super::sheet::{Heading, Rows};
use crate::methods::diagram::{Curve, JAM_DENSITY, Means, classes, occupied};
use crate::page::Listing;
use crate::plot::Plot;
use crate::project::{Diagram, PlotKind, Project, Source};
use crate::sample::Sample;

/// A trajectory with its steady frames.
struct Run<'a> {
    source: &'a Source,
    label: &'a str,
    samples: &'a [Sample],
    /// Why its area is no level walkway with one stream.
    unlike_walkway: Option<&'static str>,
}

/// The runs with one label, pooled.
struct Group<'a> {
    label: &'a str,
    samples: Vec<Sample>,
    classes: BTreeMap<i64, Means>,
}

struct Pool<'a> {
    project: &'a Project,
    settings: &'a Diagram,
    area: i64,
    runs: Vec<Run<'a>>,
    groups: Vec<Group<'a>>,
    reference: Option<&'a Curve>,
}

pub(super) fn write(project: &Project, sections: &[Section], pooled: &mut Section) -> Result<(), Fault> {
    let Some(settings) = &project.diagram else { return Ok(()) };
    for &area in &settings.areas {
        let runs = project.sources.iter().zip(sections).filter_map(|(source, section)| {
            let series = section
                .steady
                .iter()
                .find(|series| series.classic == settings.classic && series.area == source.area.unwrap_or(area))?;
            let label = source.label.as_deref().unwrap_or(&project.name);
            let unlike_walkway = section.unlike_walkways.iter().find(|own| own.0 == series.area).map(|own| own.1);
            Some(Run { source, label, samples: &series.samples, unlike_walkway })
        });
        let (runs, unsteady): (Vec<Run>, Vec<Run>) = runs.partition(|run| !run.samples.is_empty());
        // For a single file, its key figures have said so already.
        if !unsteady.is_empty() && project.sources.len() > 1 {
            let message = format!(
                "the fundamental diagram of area {area} leaves out what has no steady state: {}",
                list(unsteady.iter().map(|run| &run.source.name))
            );
            pooled.warn(
                &Fault::warning(message).help(
                    "to choose the frames yourself, put <steadyState start=\"...\" end=\"...\"/> inside the <file>",
                ),
            );
        }
        let groups = groups(&runs, settings.class_width);
        let mut pool = Pool { project, settings, area, groups, runs, reference: settings.reference.as_ref() };
        if let Some(reason) = pool.unlike_weidmann().filter(|_| !pool.runs.is_empty()) {
            pool.reference = None;
            pooled.fact(format!("Area {area}"), format!("not compared with Weidmann's curve for walkways: {reason}"));
        }
        pool.write_runs(pooled)?;
        pool.write_classes(pooled)?;
        pool.write_differences(pooled)?;
        if !pool.runs.is_empty() {
            pooled.plot(PlotKind::SPEED_DIAGRAM, &format!("id_{area}"), || pool.plot(false));
            pooled.plot(PlotKind::FLOW_DIAGRAM, &format!("id_{area}"), || pool.plot(true));
        }
    }
    pooled.draw_plots()
}

fn groups<'a>(runs: &[Run<'a>], class_width: f64) -> Vec<Group<'a>> {
    let firsts =
        runs.iter().enumerate().filter(|(index, run)| runs[..*index].iter().all(|earlier| earlier.label != run.label));
    let group = |label: &'a str| {
        let samples: Vec<Sample> =
            runs.iter().filter(|run| run.label == label).flat_map(|run| run.samples).copied().collect();
        Group { label, classes: classes(&samples, class_width), samples }
    };
    firsts.map(|(_, run)| group(run.label)).collect()
}

fn push_means<'r>(row: &'r mut Rows, Means { density, speed, flow }: &Means) -> &'r mut Rows {
    row.csv_whole(density.count).csv([
        density.mean,
        density.deviation,
        speed.mean,
        speed.deviation,
        flow.mean,
        flow.deviation,
    ])
}

fn shown_means(names: [&str; 2], Means { density, speed, flow }: &Means) -> Vec<String> {
    vec![
        names[0].into(),
        names[1].into(),
        density.count.to_string(),
        format!("{density:.2}"),
        format!("{speed:.2}"),
        format!("{flow:.2}"),
    ]
}

impl Pool<'_> {
    fn table(&self, name: &str, csv: &'static str) -> Heading {
        Heading {
            path: self.project.output.join(format!("Fundamental_Diagram/Pooled/{name}_id_{}", self.area)),
            dat: None,
            csv,
        }
    }

    fn ends(&self, class: i64) -> [f64; 2] {
        [class, class + 1].map(|class| class as f64 * self.settings.class_width)
    }

    fn class_name(&self, class: i64) -> String {
        format!("{:.2} to {:.2}", self.ends(class)[0], self.ends(class)[1])
    }

    fn write_runs(&self, pooled: &mut Section) -> Result<(), Fault> {
        let frames = self.runs.iter().flat_map(|run| run.samples.iter().map(move |sample| (run, sample)));
        self.table("frames", "label,file,frame,density,speed_m_s").write(frames, |row, (run, sample)| {
            row.csv_text(run.label)
                .csv_text(&run.source.name)
                .csv_whole(sample.frame)
                .csv([sample.density, sample.speed])
        })?;
        let columns = "label,file,start_frame,end_frame,frames,density,density_sd,speed_m_s,speed_sd,flow,flow_sd";
        self.table("runs", columns).write(&self.runs, |row, Run { source, label, samples, .. }| {
            row.csv_text(label)
                .csv_text(&source.name)
                .csv_whole(samples[0].frame)
                .csv_whole(samples[samples.len() - 1].frame);
            push_means(row, &Means::of(samples))
        })?;
        pooled.listings.push(Listing::new(
            format!("Area {}: the steady frames of each run (mean ± standard deviation)", self.area),
            &["Label", "File", "Frames", "Density", SPEED, "Density × speed"],
            self.runs.iter().map(|run| shown_means([run.label, &run.source.name], &Means::of(run.samples))).collect(),
        ));
        Ok(())
    }

    fn classes(&self) -> impl Iterator<Item = (&str, i64, &Means)> {
        self.groups.iter().flat_map(|group| group.classes.iter().map(|(class, means)| (group.label, *class, means)))
    }

    fn write_classes(&self, pooled: &mut Section) -> Result<(), Fault> {
        self.table(
            "classes",
            "label,density_from,density_to,frames,density,density_sd,speed_m_s,speed_sd,flow,flow_sd",
        )
        .write(self.classes(), |row, (label, class, means)| {
            push_means(row.csv_text(label).csv(self.ends(class)), means)
        })?;
        pooled.listings.push(Listing::new(
            format!("Area {}: classes of density", self.area),
            &["Label", "Class", "Frames", "Density", SPEED, "Density × speed"],
            self.classes().map(|(label, class, means)| shown_means([label, &self.class_name(class)], means)).collect(),
        ));
        Ok(())
    }

    /// Compares each label's classes with those of the first label, and with the reference curve.
    fn write_differences(&self, pooled: &mut Section) -> Result<(), Fault> {
        let mut rows = Vec::new();
        for (label, class, means) in self.classes() {
            let first = Some(&self.groups[0]).filter(|first| first.label != label);
            let first = first.and_then(|first| Some((first.label, first.classes.get(&class)?.speed.mean)));
            let curve = self.reference.and_then(|curve| Some((curve.name(), curve.speed_at(means.density.mean)?)));
            rows.extend(
                first.into_iter().chain(curve).map(|(other, theirs)| {
                    (label, other, class, [means.speed.mean, theirs, means.speed.mean - theirs])
                }),
            );
        }
        self.table(
            "differences",
            "label,compared_with,density_from,density_to,speed_m_s,other_speed_m_s,difference_m_s",
        )
        .write(&rows, |row, &(label, other, class, speeds)| {
            row.csv_text(label).csv_text(other).csv(self.ends(class)).csv(speeds)
        })?;
        let shown = |&(label, other, class, [own, theirs, difference]): &(&str, &str, i64, [f64; 3])| {
            vec![
                label.into(),
                other.into(),
                self.class_name(class),
                format!("{own:.2}"),
                format!("{theirs:.2}"),
                format!("{difference:+.2}"),
            ]
        };
        pooled.listings.push(Listing::new(
            format!("Area {}: differences in speed", self.area),
            &["Label", "Compared with", "Class", SPEED, "Theirs (m/s)", "Difference (m/s)"],
            rows.iter().map(shown).collect(),
        ));
        Ok(())
    }

    fn is_single_file(&self) -> bool {
        !self.settings.classic
            && self.project.methods.cell_areas.iter().any(|job| job.area.id == self.area && job.single_file)
    }

    /// Why Weidmann's curve, if that is the reference, says nothing of these runs. A user who names it gets it all the
    /// same, if only the units fit.
    fn unlike_weidmann(&self) -> Option<&'static str> {
        if !matches!(self.settings.reference, Some(Curve::Weidmann)) {
            return None;
        } else if self.is_single_file() {
            return Some("densities are per metre");
        } else if self.settings.is_reference_chosen {
            return None;
        }
        self.runs.iter().find_map(|run| {
            let Means { density, speed, .. } = Means::of(run.samples);
            if run.unlike_walkway.is_some() {
                run.unlike_walkway
            } else if speed.mean < 0.0 {
                Some("speeds are measured against the walking direction")
            } else if density.mean >= JAM_DENSITY {
                Some("the crowd is denser than the curve goes")
            } else {
                None
            }
        })
    }

    fn plot(&self, as_flow: bool) -> Plot {
        let (x_label, flow_label) =
            if self.is_single_file() { ("Density (1/m)", "Flow (1/s)") } else { (DENSITY, "Specific flow (1/(m·s))") };
        let point = |density: f64, speed: f64| [density, if as_flow { density * speed } else { speed }];
        let backward = self.groups.iter().flat_map(|group| &group.samples).any(|sample| sample.speed < 0.0);
        let mut plot = Plot::new(x_label, if as_flow { flow_label } else { SPEED })
            .x_limits(Some(0.0), None)
            .y_limits((!backward).then_some(0.0), None);
        for group in &self.groups {
            plot =
                plot.scatter(group.label, occupied(&group.samples).map(|sample| point(sample.density, sample.speed)));
        }
        for run in &self.runs {
            let Means { density, speed, flow } = Means::of(run.samples);
            let y = if as_flow { flow } else { speed };
            plot = plot.error_bars(run.label, [[density.mean, y.mean, density.deviation, y.deviation]]);
        }
        match self.reference {
            Some(curve) => {
                plot.reference(curve.name(), curve.points().into_iter().map(|[density, speed]| point(density, speed)))
            }
            None => plot,
        }
    }
}
