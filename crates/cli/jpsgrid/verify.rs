//! `jpsgrid verify`.

use std::path::PathBuf;

use jps::{Common, Failure, Progress};
use jps_input::OutputFile;
use jps_study::save_plots;

/// Check the automaton on the teaching scenarios and on RiMEA 1, 4, 6, 7 and 12
#[derive(clap::Args, Debug)]
#[group(id = "verify")]
#[command(after_help = "Examples:\n  jpsgrid verify --output-dir checks\n  jpsgrid verify --test rimea4")]
pub struct Args {
    /// Folder for the plots and verify.txt
    #[arg(long, value_name = "DIR")]
    output_dir: Option<PathBuf>,
    /// Run only this check
    #[arg(long, value_name = "NAME", value_parser = jps_study::grid::checks().map(|check| check.name).collect::<Vec<_>>())]
    test: Vec<String>,
}

pub fn run(args: &Args, common: Common) -> Result<(), Failure> {
    let is_wanted = |name: &str| args.test.is_empty() || args.test.iter().any(|test| test == name);
    let checks: Vec<_> = jps_study::grid::checks().filter(|check| is_wanted(check.name)).collect();
    let (mut report, mut all_passed) = (String::new(), true);
    for (check, done) in checks.iter().zip(0..) {
        let progress = Progress::new(common);
        progress.show(done, checks.len() as u64, || check.title.into());
        let finding = check.run();
        drop(progress);
        let verdict = format!("{} {:<8} {}", finding.verdict(), check.name, check.title);
        let details = finding.details();
        jps::print(format_args!("{verdict}{}", if common.quiet && finding.passed() { "" } else { &details }))?;
        report += &format!("{verdict}{details}\n");
        all_passed &= finding.passed();
        args.output_dir.iter().try_for_each(|folder| save_plots(folder, check.name, &finding.plots))?;
    }
    args.output_dir.iter().try_for_each(|folder| OutputFile::save(&folder.join("verify.txt"), &report))?;
    if all_passed { Ok(()) } else { Err(Failure::Failed) }
}
