//! Tables with characters one way and strokes the other, whose cells are crossings such as `SEG4/COM1`.

use std::collections::BTreeMap;

use super::block::{Block, Pin};
use super::cell::is_unused;
use super::sheet::Row;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::text::{excerpt, natural_key};
use crate::glass::import::outcome::guess;
use crate::glass::naming;

/// The 2 of `Digit 2`.
fn character(heading: &str) -> Option<u64> {
    heading.contains(|c: char| c.is_ascii_digit()).then(|| natural_key(heading)[0].1)
}

/// The `A` of `Segment a`.
fn stroke(heading: &str) -> Option<String> {
    let word = heading.rsplit([' ', '_']).next().filter(|word| word.starts_with(char::is_alphabetic))?;
    (word.len() <= 3).then(|| word.to_uppercase())
}

pub fn block(rows: &[Row]) -> Option<Block> {
    let has_crossings = |row: &Row| row.filled().filter_map(naming::crossing_numbers).count() > 1;
    let start = rows.iter().position(has_crossings)?;
    let heading = &rows[start.checked_sub(1)?];
    let labels = rows[start].cells.iter().position(|own| !is_unused(own) && naming::crossing_numbers(own).is_none())?;
    let (mut block, mut pins) = (Block { line: heading.line, ..Block::default() }, BTreeMap::<u64, Pin>::new());
    for row in rows[start..].iter().take_while(|row| row.filled().any(|own| naming::crossing_numbers(own).is_some())) {
        for (index, cell) in row.cells.iter().enumerate().filter(|own| own.0 != labels && !is_unused(own.1)) {
            let named = |across: &str, down: &str| Some(format!("{}{}", character(across)?, stroke(down)?));
            let name =
                named(row.cell(labels), heading.cell(index)).or_else(|| named(heading.cell(index), row.cell(labels)));
            let Some((name, (seg, com))) = name.zip(naming::crossing_numbers(cell)) else {
                let message = format!("`{}` is not the SEG and the COM of a stroke, and is left out.", excerpt(cell));
                let remark = Diagnostic::new(Code::RaggedRow, message, "Write it like SEG4/COM1.");
                block.remarks.extend((block.remarks.len() < 8).then(|| remark.on_line(row.line)));
                continue;
            };
            block.add_common(&format!("COM{com}"), None);
            pins.entry(seg).or_insert_with(|| Pin { name: format!("SEG{seg}"), ..Pin::default() }).add(com, &name);
        }
    }
    block.pins = pins.into_values().collect();
    block.remarks.push(guess("Each cell is taken as the SEG and the COM of one character's stroke.".into()));
    (block.whole_strokes() > 0).then_some(block)
}
