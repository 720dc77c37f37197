//! Plots that show all runs together, so that an experiment and its simulation can be compared.

use jps_input::Fault;

use super::section::{Curve, Section};
use crate::plot::Plot;
use crate::project::Project;

pub(super) fn write(project: &Project, sections: &[Section], compared: &mut Section) -> Result<(), Fault> {
    let mut plots: Vec<(&Curve, Plot)> = Vec::new();
    for (source, section) in project.sources.iter().zip(sections) {
        for curve in &section.curves {
            let known = plots.iter().position(|(first, _)| first.kind == curve.kind && first.subject == curve.subject);
            let index = known.unwrap_or_else(|| {
                plots.push((curve, Plot::new(curve.labels[0], curve.labels[1]).title(&curve.title)));
                plots.len() - 1
            });
            let label = source.label.as_ref().unwrap_or(&source.name);
            plots[index].1 = std::mem::take(&mut plots[index].1).line(label, curve.points.iter().copied());
        }
    }
    for (first, plot) in plots {
        compared.plot(first.kind, &first.subject, || plot);
    }
    compared.draw_plots()
}
