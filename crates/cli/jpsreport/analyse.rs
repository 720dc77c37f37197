//! `jpsreport INI`: all that an ini file asks for.

use std::fmt::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;

use jps::{Common, Failure, Progress};
use jps_input::{Fault, Severity};
use jps_report::{Event, Outcome, Project};

#[derive(clap::Args, Debug)]
#[group(id = "analyse")]
pub struct Args {
    /// An ini file whose root is <JPSreport>
    #[arg(required = true)]
    ini: Option<PathBuf>,
    /// Put all results here [default: the file's <output>, or Output beside it]
    #[arg(long, value_name = "DIR")]
    output_dir: Option<PathBuf>,
    /// Write the tables and the report, but no plots
    #[arg(long)]
    no_plots: bool,
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let ini = args.ini.as_ref().ok_or_else(|| Fault::error("no ini file is given").help("see jpsreport --help"))?;
    let mut project = Project::load(ini)?;
    common.warn(project.warnings());
    if let Some(folder) = &args.output_dir {
        project.set_output_dir(folder);
    }
    if args.no_plots {
        project.skip_plots();
    }

    jps::watch_for_interrupt();
    let progress = Progress::new(common);
    let outcome = project.run(|event| {
        match event {
            Event::Progress(fraction, name) => progress.show((1000.0 * fraction) as u64, 1000, || name.into()),
            Event::Fault(fault) => progress.warn(fault),
            _ => {}
        }
        if jps::interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    drop(progress);

    if !common.quiet && !outcome.figures.is_empty() {
        jps::print(summary(&outcome).trim_end())?;
    }
    match outcome.errors.iter().map(Fault::severity).collect::<Vec<_>>() {
        _ if outcome.interrupted => Err(Failure::Interrupted),
        errors if errors.contains(&Severity::Error) => Err(Failure::BadInput),
        errors if !errors.is_empty() => Err(Failure::Failed),
        _ => Ok(()),
    }
}

fn summary(outcome: &Outcome) -> String {
    let mut text = String::new();
    for (file, figures) in &outcome.figures {
        let width = figures.iter().map(|[name, _]| name.chars().count()).max().unwrap_or(0);
        let _ = writeln!(text, "{file}");
        for [name, value] in figures {
            let _ = writeln!(text, "  {name:width$}  {value}");
        }
    }
    if outcome.skipped > 0 {
        let _ =
            writeln!(text, "Not analysed: {} of {} files", outcome.skipped, outcome.skipped + outcome.figures.len());
    }
    if let Some(report) = &outcome.report {
        let _ = writeln!(text, "Report: {}", report.display());
    }
    text
}
