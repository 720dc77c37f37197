//! The HDF5 files of the Pedestrian Dynamics Data Archive.

use hdf5_reader::{Datatype, Hdf5File};
use jps_input::Fault;

use super::input::Input;
use super::scale::Stated;
use super::{InputFormat, Raw, Rows, check_rows};
use crate::error::bad;
use crate::{Row, Unit};

const HELP: &str = "it must be whole, and have a compound dataset `trajectory` with id, frame, x and y";

/// A number within each record.
struct Field<'a> {
    offset: usize,
    datatype: &'a Datatype,
}

impl Field<'_> {
    fn bytes<const N: usize>(&self, record: &[u8]) -> Option<[u8; N]> {
        record.get(self.offset..)?.first_chunk().copied()
    }

    fn real(&self, record: &[u8]) -> Option<f64> {
        match self.datatype {
            Datatype::FloatingPoint { size: 4, .. } => self.bytes(record).map(f32::from_ne_bytes).map(f64::from),
            Datatype::FloatingPoint { size: 8, .. } => self.bytes(record).map(f64::from_ne_bytes),
            Datatype::FixedPoint { .. } => self.whole(record).map(|number| number as f64),
            _ => None,
        }
    }

    fn whole(&self, record: &[u8]) -> Option<i128> {
        match *self.datatype {
            Datatype::FixedPoint { size: size @ 1..=8, signed, .. } => {
                let bytes = record.get(self.offset..)?.get(..usize::from(size))?.iter();
                let join = |number: i128, &byte: &u8| number << 8 | i128::from(byte);
                let number = if cfg!(target_endian = "big") { bytes.fold(0, join) } else { bytes.rfold(0, join) };
                let unused = 128 - 8 * u32::from(size);
                Some(if signed { number << unused >> unused } else { number })
            }
            Datatype::FloatingPoint { .. } => {
                self.real(record).filter(|real| real.fract() == 0.0).map(|real| real as i128)
            }
            _ => None,
        }
    }
}

pub(super) fn read(input: &Input) -> Result<Raw, Fault> {
    let path = input.path();
    let broken = |cause| bad(path, format!("cannot read the HDF5 file: {cause}"), HELP);
    let file = Hdf5File::open(input.plain_path()).map_err(broken)?;
    let dataset = file.dataset("trajectory").map_err(broken)?;
    let Datatype::Compound { size: size @ 1..=4096, fields } = dataset.dtype() else {
        return Err(bad(path, "the dataset `trajectory` is not a table of records", HELP));
    };
    let field = |name: &str| {
        let found = fields.iter().find(|field| field.name.eq_ignore_ascii_case(name));
        let found = found.ok_or_else(|| bad(path, format!("the dataset `trajectory` has no field {name}"), HELP))?;
        Ok::<_, Fault>(Field { offset: found.byte_offset as usize, datatype: &found.datatype })
    };
    let id = field("id")?;
    let frame = field("frame")?;
    let x = field("x")?;
    let y = field("y")?;
    let z = field("z").ok();
    check_rows(path, dataset.num_elements().map_err(broken)?.try_into().unwrap_or(usize::MAX))?;
    if dataset.raw_byte_len().map_err(broken)? as u64 > input.len()?.saturating_mul(1000) {
        return Err(bad(path, "the dataset `trajectory` claims more rows than the file can hold", HELP));
    }

    let mut rows = Rows::default();
    for (record, number) in dataset.read_native_bytes().map_err(broken)?.chunks_exact(*size as usize).zip(1..) {
        let row = || {
            let z = z.as_ref().map_or(Some(0.0), |z| z.real(record))?;
            let row = Row::new(id.whole(record)?.try_into().ok()?, x.real(record)?, y.real(record)?, z);
            Some((frame.whole(record)?.try_into().ok()?, row))
        };
        let (frame, row) = row().ok_or_else(|| bad(path, format!("record {number} has a bad number"), HELP))?;
        rows.table.push(frame, &row);
    }
    let floor = file.root_group().and_then(|root| root.attribute("wkt_geometry"));
    rows.table.header.floor_wkt = floor.and_then(|floor| floor.read_string()).ok();
    let fps = dataset.attribute("fps").and_then(|fps| fps.read_as_f64()).ok();
    Ok(Raw::new(InputFormat::Hdf5, Stated { usual_unit: Some(Unit::Metre), fps, ..Stated::default() }, rows))
}
