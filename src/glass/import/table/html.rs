//! Tables in HTML, as a README or a saved web page has them.

use std::borrow::Cow;

/// No table has a cell that spans more columns.
const WIDEST_CELL: usize = 64;

fn columns_spanned(tag: &str) -> usize {
    let value = tag.split_once("colspan").map_or("", |own| own.1).trim_start_matches(['=', '"', '\'', ' ']);
    value.split(|c: char| !c.is_ascii_digit()).next().and_then(|own| own.parse().ok()).unwrap_or(1)
}

/// The text with each row of a table on one line, between bars.
pub fn with_bars(text: &str) -> Cow<'_, str> {
    if !["</td>", "</TD>"].iter().any(|tag| text.contains(tag)) {
        return text.into();
    }
    let mut parts = text.split('<');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    // Within a row: the line breaks that are put off to its end, and the columns of the last cell.
    let mut row: Option<(usize, usize)> = None;
    for part in parts {
        let (tag, content) = part.split_once('>').unwrap_or(("", part));
        let tag = tag.to_lowercase();
        match (tag.split_whitespace().next().unwrap_or_default(), &mut row) {
            ("tr" | "/tr" | "/table", _) => {
                if let Some((breaks, columns)) = row.take() {
                    plain += &("|".repeat(columns) + &"\n-".repeat(breaks) + if tag == "tr" { "\n" } else { "" });
                }
                row = tag.starts_with("tr").then_some((0, 1));
                if row.is_some() && !plain.trim_end_matches([' ', '\t']).ends_with('\n') {
                    plain.push('\n');
                }
            }
            ("td" | "th", Some((_, columns))) => {
                plain += &"|".repeat(std::mem::replace(columns, columns_spanned(&tag).clamp(1, WIDEST_CELL)));
            }
            _ => {}
        }
        match &mut row {
            Some((breaks, _)) => {
                *breaks += part.matches('\n').count();
                plain += content.replace(['\n', '|'], " ").replace("&nbsp;", " ").replace("&deg;", "°").trim();
            }
            None => plain += content,
        }
    }
    plain.into()
}
