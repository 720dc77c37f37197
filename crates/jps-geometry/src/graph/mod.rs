//! Loose lines as a plane graph: ends welded, lines split where they meet, and overlaps merged.

mod plane_graph;
mod points;
mod split;

pub use plane_graph::{GraphEdge, Link, PlaneGraph, Repairs};
