//! `jpscore sweep`, as its users run it.

#[cfg(unix)]
mod cluster;
mod masters;
mod scene;
mod studies;
