//! The library `jps-report`, seen through its public interface.

mod cells;
mod floors;
mod methods;
mod plots;
mod series;
mod steady;
