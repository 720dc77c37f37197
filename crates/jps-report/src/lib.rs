//! Density, speed and flow from pedestrian trajectories.
