//! A field at one time.

use std::fmt;
use std::sync::Arc;

use jps_geometry::{Point, Segment, SubroomIndex};
use jps_input::Fault;

use crate::air::{Air, Quantity};
use crate::field::FireField;
use crate::layout::{Channel, Layout, Reading};
use crate::warning::Warning;

/// An optical depth is summed in steps of at most this many metres, and of at most so many steps.
const DEPTH_STEP: f64 = 0.25;
const MAX_DEPTH_STEPS: f64 = 100_000.0;

/// The air in a building at one time, for one run. It is clean until the first [`Atmosphere::advance`].
///
/// A place has the value of the nearest node or cell that no wall parts from it. Lookups take constant time, allocate
/// nothing, and depend only on the time last given.
#[derive(Clone)]
pub struct Atmosphere {
    field: FireField,
    /// One for each of the field's channels.
    values: Vec<Values>,
    earliest: f64,
    latest: f64,
}

#[derive(Clone)]
struct Values {
    quantity: Quantity,
    layout: Arc<Layout>,
    samples: Vec<Sample>,
    /// For each part: the two frames that its samples hold, and the share of the later one.
    frames: Vec<Option<[usize; 2]>>,
    shares: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Sample {
    before: f32,
    after: f32,
    part: u32,
}

impl FireField {
    /// The state for one run.
    pub fn atmosphere(&self) -> Atmosphere {
        let values = self.channels().iter().map(Values::new).collect();
        Atmosphere { field: self.clone(), values, earliest: f64::INFINITY, latest: f64::NEG_INFINITY }
    }
}

impl Values {
    fn new(channel: &Channel) -> Self {
        let clean = Air::CLEAN[channel.quantity] as f32;
        let mut samples = vec![Sample { before: clean, after: clean, part: 0 }; channel.layout.samples];
        for (part, number) in channel.parts.iter().zip(0..) {
            part.picks.iter().for_each(|pick| samples[pick.sample as usize].part = number);
        }
        let parts = channel.parts.len();
        let layout = channel.layout.clone();
        Self { quantity: channel.quantity, layout, samples, frames: vec![None; parts], shares: vec![0.0; parts] }
    }

    /// `time` is the fire's.
    fn advance(&mut self, channel: &Channel, time: f64) -> Result<(), Fault> {
        let samples = &mut self.samples;
        for ((part, held), share) in channel.parts.iter().zip(&mut self.frames).zip(&mut self.shares) {
            let frames;
            (frames, *share) = part.series.around(time);
            if *held == Some(frames) {
                continue;
            }
            if held.take().is_some_and(|held| held[1] == frames[0]) {
                for pick in part.picks.iter() {
                    let sample = &mut samples[pick.sample as usize];
                    sample.before = sample.after;
                }
            } else {
                part.series.read(frames[0], &part.picks, |sample, value| samples[sample].before = value)?;
            }
            part.series.read(frames[1], &part.picks, |sample, value| samples[sample].after = value)?;
            *held = Some(frames);
        }
        Ok(())
    }

    #[inline]
    fn reading(&self, subroom: SubroomIndex, point: Point) -> Reading {
        self.layout.rasters[subroom.0 as usize].at(point)
    }

    #[inline]
    fn value(&self, reading: Reading) -> f64 {
        let Sample { before, after, part } = self.samples[reading.sample()];
        f64::from(before) + (f64::from(after) - f64::from(before)) * self.shares[part as usize]
    }
}

impl Atmosphere {
    /// Goes to a time of the run, which may also be an earlier one. Values are linear between frames.
    ///
    /// Files are read only when a frame is passed. It fails if one is damaged, has changed, or holds a NaN.
    pub fn advance(&mut self, time: f64) -> Result<(), Fault> {
        self.earliest = self.earliest.min(time);
        self.latest = self.latest.max(time);
        let time = time - self.field.placement().shift_time;
        self.values
            .iter_mut()
            .zip(self.field.channels())
            .try_for_each(|(values, channel)| values.advance(channel, time))
    }

    /// The field that it was made from.
    pub fn field(&self) -> &FireField {
        &self.field
    }

    /// The field's warnings, and those about the times that it has been advanced to.
    pub fn warnings(&self) -> Vec<Warning> {
        self.field.warnings().iter().cloned().chain(self.field.time_warnings(self.earliest, self.latest)).collect()
    }

    #[inline]
    fn smoke(&self) -> Option<&Values> {
        self.values.first().filter(|values| values.quantity == Quantity::Extinction)
    }

    /// The extinction coefficient K at head height, in 1/m.
    #[inline]
    pub fn extinction(&self, subroom: SubroomIndex, point: Point) -> f64 {
        self.smoke().map_or(0.0, |smoke| smoke.value(smoke.reading(subroom, point)))
    }

    /// All of the air at head height. What the fire does not give is as in [`Air::CLEAN`].
    pub fn air(&self, subroom: SubroomIndex, point: Point) -> Air {
        let mut air = Air::CLEAN;
        for alike in self.values.chunk_by(|a, b| Arc::ptr_eq(&a.layout, &b.layout)) {
            let reading = alike[0].reading(subroom, point);
            alike.iter().for_each(|values| air[values.quantity] = values.value(reading));
        }
        air
    }

    /// Enters what the fire gives at each of the `places` in the clean `airs`. That is quicker than place by place,
    /// since the lookups wait for memory together.
    #[doc(hidden)]
    pub fn airs(&self, places: &[(SubroomIndex, Point)], airs: &mut [Air]) {
        for alike in self.values.chunk_by(|a, b| Arc::ptr_eq(&a.layout, &b.layout)) {
            let readings: Vec<Reading> =
                places.iter().map(|&(subroom, point)| alike[0].reading(subroom, point)).collect();
            for values in alike {
                for (air, &reading) in airs.iter_mut().zip(&readings) {
                    air[values.quantity] = values.value(reading);
                }
            }
        }
    }

    /// The optical depth ∫K ds along a line within a subroom, by its length in plan. It takes a lookup every 0.25 m.
    pub fn optical_depth(&self, subroom: SubroomIndex, line: Segment) -> f64 {
        let Some(smoke) = self.smoke() else { return 0.0 };
        let raster = &smoke.layout.rasters[subroom.0 as usize];
        let length = line.length();
        let steps = if raster.grid.len() == 1 { 1.0 } else { (length / DEPTH_STEP).ceil().clamp(1.0, MAX_DEPTH_STEPS) };
        let at_step = |step: u32| smoke.value(raster.at(line.at((f64::from(step) + 0.5) / steps)));
        (0..steps as u32).map(at_step).sum::<f64>() * length / steps
    }
}

impl fmt::Debug for Atmosphere {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Atmosphere").field("field", &self.field).finish_non_exhaustive()
    }
}
