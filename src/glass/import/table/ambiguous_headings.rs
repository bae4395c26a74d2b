//! Tables whose commons are headed `C1`, `C2` and so on, by letters, by bare numbers or by bits. All are also names of other things.

use super::block::{self, Block};
use super::cell::{MOST_COMMONS, is_number, says_pin};
use super::grid;
use super::sheet::Row;
use crate::base::diagnostic::Severity;
use crate::glass::import::outcome::{doubt, guess};
use crate::glass::naming;

fn number(cell: &str, stem: &str) -> Option<u64> {
    cell.to_uppercase().strip_prefix(stem).filter(|rest| is_number(rest))?.parse().ok()
}

/// Renames cells that count up from 0 or 1, or down to it. Tells whether they did.
fn rename(mut cells: Vec<&mut String>, stem: &str) -> bool {
    let numbers: Vec<u64> = cells.iter().map_while(|cell| number(cell, stem)).collect();
    let counts = (2..=MOST_COMMONS).contains(&numbers.len())
        && numbers.iter().any(|&number| number <= 1)
        && (numbers.is_sorted() || numbers.iter().rev().is_sorted())
        && numbers.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1);
    if counts {
        cells.iter_mut().zip(numbers).for_each(|(cell, number)| **cell = format!("COM{number}"));
    }
    counts
}

fn across(rows: &[Row], stem: &str) -> Option<Block> {
    let mut rows = rows.to_vec();
    rows.iter_mut()
        .position(|row| rename(row.cells.iter_mut().skip_while(|cell| number(cell, stem).is_none()).collect(), stem))?;
    block::assemble(grid::commons_across(&rows))
}

fn down(rows: &[Row], stem: &str) -> Option<Block> {
    let mut rows = rows.to_vec();
    let labels = rows.iter_mut().filter_map(|row| row.cells.first_mut());
    rename(labels.skip_while(|cell| number(cell, stem).is_none()).collect(), stem).then_some(())?;
    block::assemble(grid::commons_down(&rows))
}

/// A map of a RAM that has four bits for each pin, which most drivers give to the commons from the lowest up.
fn of_bits(rows: &[Row]) -> Option<Block> {
    let is_heading = |row: &Row| {
        ["D", "BIT"].into_iter().find(|stem| row.filled().filter(|cell| number(cell, stem).is_some()).count() == 4)
    };
    let (start, stem) = rows.iter().enumerate().find_map(|(index, row)| Some((index, is_heading(row)?)))?;
    // Another map of the same bits may follow, in another order.
    let length = 1 + rows[start + 1..].iter().take_while(|row| !row.follows_gap && is_heading(row).is_none()).count();
    let mut block = across(&rows[start..start + length], stem)?;
    let is_glass = block.commons.contains_key(&0) && !naming::characters(block.names()).is_empty();
    let message = "Nothing is headed COM, so bits 0 to 3 are taken as COM0 to COM3.";
    block
        .remarks
        .push(doubt(message.into(), "Some drivers have them the other way round, so compare that with yours."));
    is_glass.then_some(block)
}

/// Rows that are headed `A`, `B`, `C` and so on, as some makers letter their backplanes.
fn of_letters(rows: &[Row]) -> Option<Block> {
    let (mut rows, mut next) = (rows.to_vec(), 0);
    for row in &mut rows {
        let letter = |index: u8| char::from(b'A' + index).to_string();
        next = if row.cell(0) == "A" {
            1
        } else if next > 0 && row.cell(0) == letter(next) {
            next + 1
        } else {
            0
        };
        if next > 0 && usize::from(next) <= MOST_COMMONS {
            // The letter stands again under the common's own pin, among dots.
            for cell in &mut row.cells {
                match &cell[..] {
                    "." => cell.clear(),
                    own if own == letter(next - 1) => *cell = format!("COM{next}"),
                    _ => {}
                }
            }
        }
    }
    let mut block = block::assemble(grid::commons_down(&rows)).filter(|block| block.whole_strokes() > 0)?;
    block.remarks.push(guess("Nothing is headed COM, so the rows headed by letters are taken as commons.".into()));
    Some(block)
}

pub fn block(rows: &[Row]) -> Option<Block> {
    of_bits(rows).or_else(|| of_letters(rows)).or_else(|| of_numbers(rows))
}

fn of_numbers(rows: &[Row]) -> Option<Block> {
    let corner = rows.iter().find(|row| row.width() > 2)?.cell(0).to_lowercase();
    // In `COM\SEG`, the first word heads the column under it.
    let is_down_first = corner.starts_with("com") && corner.contains(['\\', '/']);
    // Under a corner that says `Pin`, a column of numbers is no list of commons.
    let has_pins_down = says_pin(&corner) && !corner.contains("com") && rows.len() > MOST_COMMONS / 2 + 1;
    let ways = [("C", false), ("C", true), ("CM", false), ("CM", true), ("", is_down_first), ("", !is_down_first)];
    ways.into_iter().filter(|&(stem, is_down)| !(stem.is_empty() && is_down && has_pins_down)).find_map(
        |(stem, is_down)| {
            let read = if is_down { down } else { across };
            let mut block = read(rows, stem).filter(|block| block.strokes() > 1)?;
            let (place, names) = (
                if is_down { "rows" } else { "columns" },
                if stem.is_empty() { "bare numbers" } else { "C and a number" },
            );
            let mut remark =
                guess(format!("Nothing is headed COM, so the {place} headed by {names} are taken as commons."));
            if stem.is_empty() {
                remark.severity = Severity::Warning;
                remark.fix = "Head the commons COM0, COM1 and so on.".into();
            }
            block.remarks.push(remark);
            Some(block)
        },
    )
}
