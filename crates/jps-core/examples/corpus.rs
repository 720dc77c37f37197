//! Runs project files and prints a table of what came of each. Every step of every person is checked against the walls.
//!
//! ```text
//! cargo run --release --example corpus -- ../shared/corpus/index.tsv [--max-sim-time S] [--seeds N] [TEXT]
//! ```
//!
//! It takes the rows of the index whose kind is `run` or `refuse`, and whose name holds `TEXT`. In place of an index it
//! takes a project file.

#[path = "../tests/core/audit.rs"]
mod audit;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use jps_core::{Faults, Project, Simulation};

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let (mut args, mut plain, mut time_limit, mut seeds) = (std::env::args().skip(1), Vec::new(), None, None);
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--max-sim-time" => time_limit = Some(args.next().ok_or("--max-sim-time needs a number")?.parse()?),
            "--seeds" => seeds = Some(args.next().ok_or("--seeds needs a number")?.parse::<u64>()?),
            _ => plain.push(arg),
        }
    }
    let index = Path::new(plain.first().ok_or("name the corpus's index.tsv, or a project file")?);
    let rows = if index.extension().is_some_and(|suffix| suffix == "tsv") {
        std::fs::read_to_string(index)?
    } else {
        format!("{}\trun", index.file_name().unwrap_or_default().display())
    };
    println!("agents     out   time end        stuck    walls  speed deadlock  exec  file");
    let mut failures = 0;
    for row in rows.lines().filter(|row| plain.get(1).is_none_or(|text| row.contains(text))) {
        let [name, kind @ ("run" | "refuse"), ..] = row.split('\t').collect::<Vec<_>>()[..] else { continue };
        let path: PathBuf = index.with_file_name(name);
        for seed in seeds.map_or(vec![None], |seeds| (1..=seeds).map(Some).collect()) {
            match run(&path, time_limit, seed) {
                Ok((figures, None)) => println!("{figures}  {name}"),
                Ok((figures, Some(violation))) => {
                    println!("{figures}  {name}  WRONG: {violation}");
                    failures += 1;
                }
                Err(faults) => {
                    let cause = faults.iter().find(|fault| fault.is_error()).map_or("", |fault| fault.message());
                    println!("{:<71}  {name}: {cause}", if kind == "run" { "WRONGLY REFUSED" } else { "refused" });
                    failures += u32::from(kind == "run");
                }
            }
        }
    }
    println!("{failures} failed");
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn run(path: &Path, time_limit: Option<f64>, seed: Option<u64>) -> Result<(String, Option<String>), Faults> {
    let (started, mut project) = (Instant::now(), Project::load(path)?);
    project.max_sim_time = time_limit.unwrap_or(project.max_sim_time);
    project.seed = seed.unwrap_or(project.seed);
    let mut audit = audit::Audit::new(&mut project);
    let summary = Simulation::new(&project)?.run(&mut audit)?.summary;
    let (end, corrections) = (format!("{:?}", summary.end), summary.corrections);
    let counts = format!(
        "{:6} {:7} {:6.1} {end:<10} {:5}",
        summary.agents,
        summary.evacuated,
        summary.simulated_time,
        summary.stuck.len()
    );
    let figures = format!(
        "{counts} {:8} {:6} {:8} {:5.1}",
        corrections.wall,
        corrections.speed,
        corrections.deadlock,
        started.elapsed().as_secs_f64()
    );
    Ok((figures, audit.verdict(&summary).err()))
}
