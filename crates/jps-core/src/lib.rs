//! The pedestrian simulator of jps.
