//! CSV, tab-separated, Markdown or space-aligned text as rows of cells.

use crate::base::error::{Error, Result, bail};
use crate::base::limits;
use crate::base::text::plain_char;

#[derive(Clone, Debug)]
pub struct Row {
    pub line: u32,
    pub cells: Vec<String>,
}

impl Row {
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The separator that the most lines have, and of those the one that they have most of.
fn separator(text: &str) -> Option<u8> {
    let score = |mark: &u8| {
        let counts = text.lines().take(200).map(|line| line.bytes().filter(|byte| byte == mark).count());
        (counts.clone().filter(|&count| count > 0).count(), counts.sum::<usize>())
    };
    b",;|\t".iter().copied().max_by_key(score).filter(|mark| score(mark).0 >= 2)
}

pub fn rows(text: &str) -> Result<Vec<Row>> {
    // A full-width comma separates as a plain one does, but other characters of a name are kept.
    let text: String = text
        .chars()
        .map(|c| if plain_char(c).is_ascii_alphanumeric() || ",; ".contains(plain_char(c)) { plain_char(c) } else { c })
        .collect();
    let own = |cell: &str| cell.trim().to_owned();
    let numbered = (1..).zip(text.lines());
    let mut rows: Vec<Row> = match separator(&text) {
        None => numbered.map(|(line, text)| Row { line, cells: text.split_whitespace().map(own).collect() }).collect(),
        Some(b'|') => numbered.map(|(line, text)| Row { line, cells: markdown_cells(text) }).collect(),
        Some(mark) => {
            let mut reader = csv::ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                .delimiter(mark)
                .from_reader(text.as_bytes());
            let row = |record: csv::StringRecord| {
                // The reader counts a record from the blank lines that it skipped.
                let (line, start) =
                    record.position().map_or((1, 0), |position| (position.line() as u32, position.byte() as usize));
                let skipped = text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count() as u32;
                Row { line: line + skipped, cells: record.iter().map(own).collect() }
            };
            reader.records().map(|record| record.map(row).map_err(Error::new)).collect::<Result<_>>()?
        }
    };
    let is_rule = |row: &Row| row.cells.iter().all(|cell| cell.chars().all(|c| "-:=+".contains(c)));
    rows.retain(|row| !is_rule(row) && !row.cells[0].starts_with("sep="));
    if rows.len().max(rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)) > 2 * limits::PANEL_PINS {
        bail!("the table is larger than the limit of {} pins allows", limits::PANEL_PINS);
    }
    Ok(rows)
}

fn markdown_cells(line: &str) -> Vec<String> {
    let line = line.trim();
    let inner = line.strip_prefix('|').map_or(line, |rest| rest.strip_suffix('|').unwrap_or(rest));
    let plain =
        |cell: &str| cell.trim().trim_start_matches("**").trim_end_matches("**").trim_matches('`').replace("\\_", "_");
    inner.split('|').map(plain).collect()
}
