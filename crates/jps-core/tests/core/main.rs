//! The simulator's behaviour, seen through its public interface.

mod audit;
mod bad_input;
mod doors;
mod golden;
mod layout;
mod random_buildings;
mod real_projects;
mod routers;
mod sameness;
mod scene;
mod sources;
mod start_areas;
mod walking;
