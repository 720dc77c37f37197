//! Fits a model's preset: `cargo run --release --example calibrate -- MODEL [ROUNDS]`.
//!
//! The last figures that it prints belong in the model's file in `crates/jps-core/src/model`, and in
//! `crates/jps-core/src/xml/preset.xml`.

use jps_study::verify::{Settings, calibrate};

fn main() -> Result<(), jps_core::Fault> {
    let mut numbers =
        std::env::args().skip(1).map(|word| word.parse::<i64>().expect("give MODEL and ROUNDS as numbers"));
    let (model, rounds) = (numbers.next().unwrap_or(jps_core::RECOMMENDED_MODEL), numbers.next().unwrap_or(2));
    for (round, fit) in (1..=rounds).zip(calibrate(Settings::new(model)?)) {
        println!("Round {round}: loss {:.2}\n{}{}", fit.loss, fit.xml[0], fit.xml[1]);
        fit.unmet.iter().filter(|_| round == rounds).for_each(|unmet| println!("  {unmet}"));
    }
    Ok(())
}
