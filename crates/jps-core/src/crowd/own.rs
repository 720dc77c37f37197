//! The values of the model's parameters that some people have for themselves.

use super::person::{Person, Serial};
use super::slot::lanes;
use crate::project::{OWN_VALUES, OwnValues};
use crate::simd::LANES;

/// Each value for the lanes of a block.
pub(crate) type BlockValues = [[f32; LANES]; OWN_VALUES];

#[derive(Clone, Debug, Default)]
pub(crate) struct OwnTable {
    /// The model's.
    usual: OwnValues,
    /// By serial, as far as the last person who has had other values.
    values: Vec<OwnValues>,
}

impl OwnTable {
    pub fn new(usual: OwnValues) -> Self {
        Self { usual, values: Vec::new() }
    }

    #[inline]
    pub fn of(&self, serial: Serial) -> OwnValues {
        self.values.get(serial.0 as usize).copied().unwrap_or(self.usual)
    }

    pub fn set(&mut self, serial: Serial, values: OwnValues) {
        if values != self.of(serial) {
            self.values.resize(self.values.len().max(serial.0 as usize + 1), self.usual);
            self.values[serial.0 as usize] = values;
        }
    }

    /// Those of the people who are `present` in a block, and the largest of each.
    #[inline(always)]
    pub fn gather(&self, people: &[Person; LANES], present: u16) -> (BlockValues, OwnValues) {
        let mut block = self.usual.map(|value| [value; LANES]);
        if self.values.is_empty() {
            return (block, self.usual);
        }
        let mut largest = [0.0f32; OWN_VALUES];
        for lane in lanes(present) {
            for (place, value) in self.of(people[lane].serial).into_iter().enumerate() {
                block[place][lane] = value;
                largest[place] = largest[place].max(value);
            }
        }
        (block, largest)
    }
}
