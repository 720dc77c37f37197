//! Everybody's state, in blocks of people who are near each other.

mod block;
mod blocks;
mod body;
mod own;
mod pack;
mod person;
mod rearrange;
mod rider;
mod slot;
mod sort;
mod track;
mod walker;

pub(crate) use block::Block;
pub(crate) use blocks::Crowd;
pub(crate) use body::{Bodies, Body, Extremes, Places, Shown, places, show};
pub(crate) use own::OwnTable;
pub(crate) use pack::{Motions, Pack, Shape, Stance};
pub(crate) use person::{Awaited, Belief, Lane, LastPassage, Location, Opening, Person, Post, Serial, Target, Turn};
pub(crate) use rider::{Place, Rider};
pub(crate) use slot::{Slot, lanes};
pub(crate) use sort::PARALLEL_FROM;
pub(crate) use track::{Hindrance, Status, Track, WantedSpeed};
pub(crate) use walker::{HELD, ON_LINE, RIGHT_OF_WAY, UNDER_WAY, Walker, Walkers, to_f32, unit};
