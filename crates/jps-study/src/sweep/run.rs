//! The name of one run of a study.

/// One run, by the places of its combination and its seed in their lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(super) struct Run(pub usize, pub usize);
