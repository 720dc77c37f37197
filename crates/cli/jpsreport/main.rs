//! The `jpsreport` program.

fn main() {}
