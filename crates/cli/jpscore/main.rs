//! The `jpscore` program.

fn main() {}
