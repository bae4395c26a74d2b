//! CSV files with a level for each channel in each row.

use super::edges::EdgeDecoder;
use super::table::Rows;
use super::{Capture, sigrok};
use crate::base::error::Result;
use crate::base::units::Time;

pub fn read(mut rows: Rows, wires: [Option<usize>; 3], mut decoder: EdgeDecoder) -> Result<Capture> {
    let layout = rows.layout;
    let first = usize::from(layout.time_column.is_some());
    rows.for_each(|time, cells| {
        let level = |wire: Option<usize>| match wire.map_or(Some(&"1"), |index| cells.get(first + index)) {
            Some(&"0") => Some(false),
            Some(&"1") => Some(true),
            _ => None,
        };
        let [Some(clock), Some(data), Some(select)] = wires.map(level) else { return Ok(false) };
        decoder.sample(time, [clock, data, select]).map(|()| true)
    })?;
    let mut capture = decoder.finish(layout.rate.map(|rate| Time((1e9 / rate).ceil() as i64)))?;
    capture.remarks.extend(rows.remarks());
    if layout.time_column.is_none() && layout.rate.is_none() {
        capture.resolution = None;
        capture.remarks.push(sigrok::assumed_rate());
    }
    Ok(capture)
}
