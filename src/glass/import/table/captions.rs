//! Headings that say `COM` once, and then give only the commons' numbers.

use super::cell::{MOST_COMMONS, common, is_number, is_stroke, numbered_common};
use super::sheet::Row;

/// The heading with each number written as a common, if `below` is the first row of such a table.
fn spelt_out(heading: &Row, below: &Row) -> Option<Vec<String>> {
    let caption = heading.cells.iter().position(|cell| common(cell).is_some())?;
    let own = numbered_common(heading.cell(caption));
    let after = heading.cells.iter().skip(caption + 1).take_while(|cell| is_number(cell)).take(MOST_COMMONS + 1);
    let mut numbers: Vec<u64> = own.into_iter().chain(after.map_while(|cell| cell.parse().ok())).collect();
    let end = caption + numbers.len() + usize::from(own.is_none());
    let counts = |step: fn(&[u64]) -> Option<u64>| numbers.windows(2).all(|pair| step(pair) == Some(1));
    let is_falling = counts(|pair| pair[0].checked_sub(pair[1]));
    // In the corner, `COM` heads a column of commons, and the numbers are pins.
    let is_caption = caption > 0
        && (2..=MOST_COMMONS).contains(&numbers.len())
        && (is_falling || counts(|pair| pair[1].checked_sub(pair[0])))
        && numbers.iter().any(|&number| number <= 1)
        && below.filled().any(is_stroke)
        && !below.filled().any(|cell| common(cell).is_some());
    if !is_caption {
        return None;
    }
    let mut cells = heading.cells[..caption].to_vec();
    if own.is_none() && below.width() >= end {
        match below.cell(caption) {
            // The word stands in the place of the first number.
            "" => cells.push(String::new()),
            cell if is_number(cell) => return None,
            _ => numbers.insert(0, if is_falling { numbers[0] + 1 } else { numbers[0].checked_sub(1)? }),
        }
    }
    cells.extend(numbers.iter().map(|number| format!("COM{number}")));
    cells.extend(heading.cells.iter().skip(end).cloned());
    Some(cells)
}

/// Makes `SEG COM3 COM2 COM1 COM0` of `SEG COM 3 2 1 0`.
pub fn spell_out(rows: &mut [Row]) {
    for index in 1..rows.len() {
        if let Some(cells) = spelt_out(&rows[index - 1], &rows[index]) {
            rows[index - 1].cells = cells;
        }
    }
}
