//! The simulator's behaviour, seen through its public interface.

mod audit;
mod bad_input;
mod builders;
mod commands;
mod doors;
mod golden;
mod journeys;
mod layers;
mod layout;
mod openings;
mod random_buildings;
mod random_commands;
mod real_projects;
mod routers;
mod routes;
mod sameness;
mod scene;
mod sources;
mod start_areas;
mod walking;
mod widths;
