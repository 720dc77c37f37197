//! Compares the flows of the suites at the preset's step and at half of it:
//! `cargo run --release --example halve_step -- [SEEDS] [TEST…]`, with tests named as in `empirical_03`.

use std::process::ExitCode;

use jps_core::{Faults, RECOMMENDED_MODEL};
use jps_study::verify::{Settings, Suite, Test, halve_step};

/// Those with no crowd, or with a number of seeds of their own.
fn has_no_flows(test: &Test) -> bool {
    match test.suite {
        Suite::Juelich => test.number != 13,
        Suite::Rimea => test.number <= 7,
        _ => false,
    }
}

fn main() -> Result<ExitCode, Faults> {
    let mut words = std::env::args().skip(1);
    let mut settings = Settings::new(RECOMMENDED_MODEL)?;
    settings.seeds = words.next().map_or(40, |word| word.parse().expect("give SEEDS as a number"));
    let names: Vec<String> = words.collect();
    let is_wanted = |test: &Test| if names.is_empty() { !has_no_flows(test) } else { names.contains(&test.name()) };
    let mut changed = 0;
    for test in Suite::ALL.into_iter().flat_map(Suite::tests).filter(is_wanted) {
        for change in halve_step(&test, &settings)? {
            let [whole, half] = change.flows;
            let verdict = if change.is_negligible() { "same" } else { "CHANGED" };
            let percent = 100.0 * (half / whole - 1.0);
            println!(
                "{verdict} {} {}: {whole:.3} and {half:.3} ± {:.3} /s, {percent:+.1}%",
                test.name(),
                change.scene,
                change.error
            );
            changed += usize::from(!change.is_negligible());
        }
    }
    Ok(if changed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
