//! People's ids. They are worked out, since a table would cost memory for everybody.

use crate::crowd::Serial;

/// Without an id of their own, people get the next one from 1 on that no source has asked for.
#[derive(Clone, Debug, Default)]
pub(super) struct Ids {
    /// Those that sources have asked for, in order, each with the number of free ids below it.
    reserved: Vec<(u64, u64)>,
    /// Those of them that are in use, in the order of the serials.
    own: Vec<(u64, Serial)>,
}

impl Ids {
    pub fn new(reserved: impl Iterator<Item = u64>) -> Self {
        let mut reserved: Vec<u64> = reserved.filter(|&id| id > 0).collect();
        reserved.sort_unstable();
        reserved.dedup();
        Self { reserved: reserved.into_iter().zip(1..).map(|(id, place)| (id, id - place)).collect(), own: Vec::new() }
    }

    pub fn give(&mut self, id: u64, serial: Serial) {
        self.own.push((id, serial));
    }

    #[inline]
    pub fn of(&self, serial: Serial) -> u64 {
        match self.own.binary_search_by_key(&serial, |own| own.1) {
            Ok(place) => self.own[place].0,
            Err(with_own_id) => {
                let before = u64::from(serial.0) - with_own_id as u64;
                before + 1 + self.reserved.partition_point(|&(_, free)| free <= before) as u64
            }
        }
    }

    /// Who has this id, or would get it if nobody else came with one of their own.
    pub fn serial(&self, id: u64) -> Option<Serial> {
        match self.reserved.binary_search_by_key(&id, |reserved| reserved.0) {
            Err(skipped) if id > 0 => {
                let mut serial = u32::try_from(id - 1 - skipped as u64).ok()?;
                for &(_, own) in &self.own {
                    serial = serial.checked_add(u32::from(own.0 <= serial))?;
                }
                Some(Serial(serial))
            }
            _ => self.own.iter().find(|own| own.0 == id).map(|own| own.1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_skip_those_that_sources_have_asked_for() {
        let mut ids = Ids::new([4, 1, 0, 5, 9].into_iter());
        ids.give(5, Serial(1));
        ids.give(0, Serial(4));
        let expected = [2, 5, 3, 6, 0, 7, 8, 10];
        for (serial, id) in (0..).map(Serial).zip(expected) {
            assert_eq!((ids.of(serial), ids.serial(id)), (id, Some(serial)));
        }
        assert_eq!([4, 9, u64::MAX].map(|id| ids.serial(id)), [None; 3]);
    }
}
