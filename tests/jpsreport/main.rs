//! Runs the real `jpsreport` on scenes whose answers are known, and on measured experiments.

mod bad_input;
mod cases;
#[path = "../common/mod.rs"]
mod common;
mod counting;
mod diagram;
mod floors;
mod lattice;
mod peer;
mod scene;
#[path = "../common/stairs.rs"]
mod stairs;
mod steady;
mod storeys;
