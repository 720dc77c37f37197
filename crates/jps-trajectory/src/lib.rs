//! Readers and writers of pedestrian trajectories.
