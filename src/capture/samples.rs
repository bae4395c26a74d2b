//! CSV files with a level for each channel in each row.

use super::edges::EdgeDecoder;
use super::table::{self, Rows};
use super::{Capture, sigrok};
use crate::base::error::Result;
use crate::base::units::Time;

pub fn read(mut rows: Rows, wires: [Option<usize>; 3], mut decoder: EdgeDecoder) -> Result<Capture> {
    let layout = rows.layout;
    let column = |channel: usize| channel + usize::from(layout.time_column.is_some_and(|time| time <= channel));
    rows.for_each(|time, cells| {
        let level = |wire: Option<usize>| wire.map_or(Some(true), |channel| table::level(cells.get(column(channel))?));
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
