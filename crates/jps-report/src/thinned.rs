//! Files that hold only every n-th frame.

use std::collections::BTreeMap;

use jps_input::Fault;
use jps_trajectory::{Row, Table, TableBuilder};

use crate::tracks::is_jump;

/// As many as a file may have.
const MOST_ROWS: u64 = 200_000_000;

/// The n of a table in which most steps are of n frames, if that is more than 1.
pub(crate) fn stride(table: &Table) -> Option<i64> {
    let rows = || (1..table.len()).filter(|&row| table.id[row] == table.id[row - 1]);
    let mut longer: BTreeMap<i64, usize> = BTreeMap::new();
    for step in rows().map(|row| table.frame[row] - table.frame[row - 1]).filter(|&step| step > 1) {
        *longer.entry(step).or_default() += 1;
    }
    let (stride, count) = longer.into_iter().max_by_key(|&(_, count)| count)?;
    (2 * count > rows().count()).then_some(stride)
}

/// The table with rows on straight lines between those that are at most `stride` frames apart. So all frame numbers,
/// in the ini file and in the results, stay those of the file. Longer gaps and jumps stay.
pub(crate) fn filled(table: &Table, stride: i64) -> Result<Table, Fault> {
    if (table.len() as u64).saturating_mul(stride as u64) > MOST_ROWS {
        let message = format!("the file holds 1 frame in {stride}, and with the others more than {MOST_ROWS} rows");
        return Err(Fault::error(message).help(format!("divide its frame numbers and its frame rate by {stride}")));
    }
    let mut full = TableBuilder::new(table.header.clone());
    let mut directions = Vec::new();
    for rows in table.tracks() {
        for row in rows.clone() {
            let from = table.row(row);
            let steps = if row + 1 < rows.end { table.frame[row + 1] - table.frame[row] } else { i64::MAX };
            let goes_on = steps <= stride && !is_jump(table, &rows, row + 1, table.header.fps / steps as f64);
            let (to, steps) = if goes_on { (table.row(row + 1), steps) } else { (from, 1) };
            for step in 0..steps {
                let between = |from: f64, to: f64| from + (to - from) * step as f64 / steps as f64;
                let place = Row::new(from.id, between(from.x, to.x), between(from.y, to.y), between(from.z, to.z));
                full.push(table.frame[row] + step, &place);
                directions.extend(table.direction.get(row));
            }
        }
    }
    let mut full = full.finish();
    full.direction = directions;
    Ok(full)
}
