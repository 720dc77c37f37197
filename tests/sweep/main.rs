//! `jpscore sweep`, as its users run it.

#[cfg(unix)]
mod cluster;
#[path = "../common/mod.rs"]
mod common;
mod masters;
mod scene;
#[cfg(unix)]
mod sites;
mod studies;
