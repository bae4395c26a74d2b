//! Pin tables, in the shapes that vendors print them.

use std::collections::{BTreeMap, BTreeSet};

use super::sheet::{self, Row};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::error::{Error, Result, bail};
use crate::base::text::{excerpt, natural_key, plain_char};
use crate::glass::{GlassPin, Panel};

/// A heading such as `COM1`, `BP0` or `10 - COM1`: the common's number, and its glass pin if given.
fn common(cell: &str) -> Option<(u64, Option<u64>)> {
    let key = natural_key(cell.get(..24).map_or(cell, |_| ""));
    let words: Vec<(&str, u64)> =
        key.iter().map(|(word, number)| (word.trim_matches(|c: char| !c.is_alphabetic()), *number)).collect();
    let is_common = |word: &str| matches!(word, "com" | "common" | "bp");
    let is_pin = |word: &str| matches!(word, "" | "pin");
    match words[..] {
        [(word, number)] | [(word, number), ("", 0)] if is_common(word) => Some((number, None)),
        [(first, pin), (word, number), ..] if is_pin(first) && is_common(word) => Some((number, Some(pin))),
        [(word, number), (second, pin), ..] if is_common(word) && is_pin(second) => Some((number, Some(pin))),
        _ => None,
    }
}

fn is_unused(cell: &str) -> bool {
    cell.chars().all(|c| "-/\\ ".contains(plain_char(c)))
        || ["nc", "n/c", "n.c.", "n.c", "n/a"].contains(&&cell.to_lowercase()[..])
}

fn is_aside(heading: &str) -> bool {
    ["note", "remark", "comment", "addr", "ram", "descr"].iter().any(|word| heading.to_lowercase().contains(word))
}

fn distinct_commons<'a>(cells: impl Iterator<Item = &'a String>) -> usize {
    cells.filter_map(|cell| Some(common(cell)?.0)).collect::<BTreeSet<_>>().len()
}

/// Spreads `1D/1E/1G/1F` over columns, if that is how the table is written.
fn spread_slashes(rows: &mut Vec<Row>) {
    let is_list = |cell: &String| cell.matches('/').count() >= 1 && !is_unused(cell);
    let lists = rows.iter().filter(|row| row.cells.iter().skip(1).any(is_list)).count();
    let plain_columns = rows.iter().any(|row| row.cells.iter().filter(|cell| common(cell).is_some()).count() > 1);
    if plain_columns
        || lists * 2
            < rows.iter().filter(|row| row.filled() > 1 && distinct_commons(row.cells.iter()) == 0).count().max(1)
    {
        return;
    }
    rows.retain(|row| row.filled() > 1);
    for row in rows.iter_mut() {
        let list =
            row.cells.iter().skip(1).find(|cell| is_list(cell)).or(row.cells.get(1)).cloned().unwrap_or_default();
        row.cells = [&row.cells[0][..]].into_iter().chain(list.split('/')).map(|cell| cell.trim().to_owned()).collect();
    }
    let is_common_pin = |row: &Row| distinct_commons(row.cells.iter()) == 1;
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    rows.retain(|row| row.cells.len() > 2 || is_common_pin(row));
    rows.iter_mut().filter(|row| is_common_pin(row)).for_each(|row| row.cells.resize(width, String::new()));
    if !rows.iter().any(|row| distinct_commons(row.cells.iter()) > 1) {
        let first = rows.iter().flat_map(|row| &row.cells).filter_map(|cell| Some(common(cell)?.0)).min().unwrap_or(1);
        let headings = (0..width.saturating_sub(1) as u64).map(|index| format!("COM{}", first.saturating_add(index)));
        rows.insert(0, Row { line: 1, cells: ["Pin".to_owned()].into_iter().chain(headings).collect() });
    }
}

fn ragged(row: &Row, width: usize) -> Option<Diagnostic> {
    let last_filled = row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |index| index + 1);
    (row.cells.len() < width || last_filled > width).then(|| {
        let (name, count) = (excerpt(&row.cells[0]), row.cells.len());
        let message = format!("Row `{name}` has {count} cells and the heading has {width}. They are taken from the left, so some may be shifted or lost.");
        Diagnostic::new(Code::RaggedRow, message, "Give the row one cell for each column.").on_line(row.line)
    })
}

/// Some tables name the pins after the commons, not before them. `rows` starts with the heading.
fn move_pins_to_front(rows: &mut [Row]) {
    let heading = &rows[0].cells;
    let pins = heading.iter().position(|cell| common(cell).is_none() && !is_aside(cell) && !cell.is_empty());
    if let Some(pins) = pins.filter(|_| common(&heading[0]).is_some()) {
        for row in rows.iter_mut().filter(|row| row.cells.len() > pins) {
            row.cells[..=pins].rotate_right(1);
        }
    }
}

/// The table with a row for each common, the index of the column that names them, and any ragged rows.
fn commons_down(mut rows: Vec<Row>) -> Result<(Vec<Vec<String>>, usize, Vec<Diagnostic>)> {
    let column = |rows: &[Row], index: usize| {
        rows.iter().map(|row| row.cells.get(index).cloned().unwrap_or_default()).collect::<Vec<_>>()
    };
    // A title or a footnote has one cell, unless it holds the separator; then it still has no common below or beside it.
    rows.retain(|row| row.filled() > 1 || row.cells.iter().any(|cell| common(cell).is_some()));
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let across = rows
        .iter()
        .enumerate()
        .rev()
        .map(|(index, row)| (distinct_commons(row.cells.iter()), index))
        .max_by_key(|best| best.0);
    let down =
        (0..width).rev().map(|index| (distinct_commons(column(&rows, index).iter()), index)).max_by_key(|best| best.0);
    let (Some((across @ 1.., heading)), Some((down, labels))) = (across, down) else {
        bail!("no row or column is headed COM0, COM1 and so on, so this is not a pin table");
    };
    if down > across || (down == across && labels == 0) {
        let first =
            rows.iter().position(|row| row.cells.get(labels).is_some_and(|cell| common(cell).is_some())).unwrap_or(0);
        let mut width = 0;
        let mut faults = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            match row.cells.get(labels).and_then(|cell| common(cell)) {
                Some(_) => faults.extend(ragged(row, width)),
                None if index + 1 >= first => width = row.cells.len(),
                None => {}
            }
        }
        return Ok((rows.into_iter().map(|row| row.cells).collect(), labels, faults));
    }
    let rows = &mut rows[heading..];
    move_pins_to_front(rows);
    let rows = &*rows;
    let last_common = rows[0].cells.iter().rposition(|cell| common(cell).is_some()).unwrap_or(0);
    let has_extras =
        rows[0].cells.len() > last_common + 1 && rows[0].cells[last_common + 1..].iter().any(|cell| !cell.is_empty());
    let suspect = |row: &&Row| !has_extras || row.cells.len() <= last_common || row.cells.len() > rows[0].cells.len();
    let faults = rows
        .iter()
        .filter(suspect)
        .filter_map(|row| ragged(row, if has_extras { rows[0].cells.len() } else { last_common + 1 }))
        .collect();
    Ok(((0..rows[0].cells.len()).map(|index| column(rows, index)).collect(), 0, faults))
}

/// Fills the panel's pin table. Gives the number of elements, and remarks.
pub fn read(text: &str, panel: &mut Panel) -> Result<(usize, Vec<Diagnostic>)> {
    let mut rows = sheet::rows(text)?;
    spread_slashes(&mut rows);
    let (grid, labels, mut remarks) = commons_down(rows)?;
    let mut commons: BTreeMap<u64, String> = BTreeMap::new();
    let mut pins: Vec<(String, BTreeMap<u64, String>)> = Vec::new();
    // The row that names the pins, and whether rows of commons have used it yet.
    let (mut heading, mut used): (Option<&Vec<String>>, _) = (None, true);
    let mut entries: BTreeMap<usize, usize> = BTreeMap::new();
    for row in &grid {
        let label = row.get(labels).map_or("", String::as_str);
        let Some((number, own_pin)) = common(label) else {
            let names_pins =
                |row: &Vec<String>| row.get(labels).is_some_and(|label| label.to_lowercase().starts_with("pin"));
            if !is_aside(label) && (used || !heading.is_some_and(names_pins)) {
                (heading, used) = (Some(row), false);
                entries.clear();
            }
            continue;
        };
        used = true;
        commons.entry(number).or_insert(own_pin.map_or(label.to_owned(), |pin| pin.to_string()));
        let Some(heading) = heading else { bail!("no row or column before `{}` names the pins", excerpt(label)) };
        for (index, (pin, cell)) in heading
            .iter()
            .zip(row)
            .enumerate()
            .skip(labels + 1)
            .filter(|(_, (pin, cell))| !is_aside(pin) && !is_unused(cell))
        {
            match common(cell) {
                _ if pin.is_empty() => remarks.push(Diagnostic::new(
                    Code::RaggedRow,
                    format!("`{}` belongs to no pin, and is left out.", excerpt(cell)),
                    "Name its pin.",
                )),
                Some((own, _)) => _ = commons.insert(own, unguarded(pin)),
                None if common(pin).is_some() => {}
                None => {
                    let entry = *entries.entry(index).or_insert_with(|| {
                        pins.push((unguarded(pin), BTreeMap::new()));
                        pins.len() - 1
                    });
                    if let Some(lost) = pins[entry].1.insert(number, unguarded(cell)) {
                        let message = format!(
                            "{label} stands twice, so pin {} has both `{}` and `{}`; the second is kept.",
                            excerpt(pin),
                            excerpt(&lost),
                            excerpt(cell)
                        );
                        remarks.push(Diagnostic::new(Code::RepeatedName, message, "Give each common its own number."));
                    }
                }
            }
        }
    }
    let order = |name: &str| {
        grid.iter().enumerate().find_map(|(row, cells)| {
            Some((
                row,
                cells
                    .iter()
                    .position(|cell| unguarded(cell) == name)
                    .filter(|_| common(&cells[labels.min(cells.len() - 1)]).is_none())?,
            ))
        })
    };
    pins.sort_by_cached_key(|(name, _)| order(name));
    let count = pins.iter().map(|(_, cells)| cells.len()).sum();
    if count == 0 {
        bail!("the table names no elements");
    }
    panel.pins = pins
        .into_iter()
        .map(|(pin, mut cells)| {
            (GlassPin(pin), commons.keys().map(|number| cells.remove(number).unwrap_or_default()).collect())
        })
        .collect();
    panel.commons = commons.into_values().map(GlassPin).collect();
    Ok((count, remarks))
}

const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// A spreadsheet takes a cell that starts with an apostrophe as text.
fn guarded(name: &str) -> String {
    let needs_guard = name.starts_with(FORMULA_STARTS) || (!name.is_empty() && is_unused(name));
    if needs_guard { format!("'{name}") } else { name.to_owned() }
}

fn unguarded(cell: &str) -> String {
    cell.strip_prefix('\'').filter(|rest| guarded(rest) != *rest).unwrap_or(cell).to_owned()
}

/// The pin table as CSV, with a row for each pin, in a form that [`read`] takes back unchanged.
pub fn to_csv(panel: &Panel) -> Result<String> {
    let numbers: Option<Vec<u64>> =
        panel.commons.iter().map(|pin| common(&pin.0).filter(|own| own.1.is_none()).map(|own| own.0)).collect();
    let named = numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b));
    let headings: Vec<String> = panel
        .commons
        .iter()
        .zip(1..)
        .map(|(pin, number)| if named { guarded(&pin.0) } else { format!("COM{number}") })
        .collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write = |first: &str, cell: &dyn Fn(usize) -> String| {
        writer.write_record([guarded(first)].into_iter().chain((0..headings.len()).map(cell))).map_err(Error::new)
    };
    write("Pin", &|index| headings[index].clone())?;
    for (own, pin) in panel.commons.iter().enumerate().filter(|_| !named) {
        write(&pin.0, &|index| if index == own { headings[index].clone() } else { String::new() })?;
    }
    for (pin, cells) in &panel.pins {
        write(&pin.0, &|index| cells.get(index).map(|cell| guarded(cell)).unwrap_or_default())?;
    }
    String::from_utf8(writer.into_inner().map_err(Error::new)?).map_err(Error::new)
}
