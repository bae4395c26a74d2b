//! The text that sigrok-cli prints, and PulseView exports, for its I2C and SPI decoders.

use super::source::Line;
use super::{Builder, Draft, Fault, Parsed};
use crate::base::diagnostic::Code;
use crate::base::text::excerpt;
use crate::bus::{Direction, Protocol, Symbol};

struct Row<'a> {
    line: Line<'a>,
    /// The first sample, where the row gives it.
    sample: Option<u64>,
    bus: Protocol,
    /// The name of the annotation or its row, in lower case.
    label: String,
    value: &'a str,
}

/// The first sample, the bus, and all that follows the decoder's name.
fn split(text: &str) -> Option<(Option<u64>, Protocol, &str)> {
    let (head, rest) = text.split_once(':')?;
    let (samples, decoder) = head.rsplit_once(' ').unwrap_or(("", head));
    let sample = if samples.is_empty() { None } else { Some(samples.split_once('-')?.0.parse().ok()?) };
    let name = decoder.split('-').next()?;
    let bus =
        [("i2c", Protocol::I2c), ("spi", Protocol::Spi)].into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name))?.1;
    Some((sample, bus, rest)).filter(|_| !rest.contains(['(', '=', ';']))
}

pub fn claims(text: &str) -> bool {
    split(text).is_some()
}

/// Reads the block of rows that starts on a line, and gives the line after it.
pub fn read(first: usize, out: &mut Builder<'_>) -> usize {
    let source = out.source;
    let mut rows = Vec::new();
    let mut next = first;
    while next < source.line_count() {
        let line = source.line(next);
        match split(line.text) {
            Some((sample, bus, rest)) => {
                let (label, value) = rest.rsplit_once(':').unwrap_or(("", rest));
                rows.push(Row {
                    line,
                    sample,
                    bus,
                    label: label.to_lowercase(),
                    value: value.trim().trim_matches('"'),
                });
            }
            None if line.text.is_empty() => {}
            None => break,
        }
        next += 1;
    }
    rows.sort_by_key(|row| row.sample);
    let (i2c, spi): (Vec<Row<'_>>, _) = rows.into_iter().partition(|row| row.bus == Protocol::I2c);
    if let Err(fault) = read_i2c(&i2c, out).and_then(|()| read_spi(&spi, out)) {
        out.report(fault);
    }
    next
}

fn hex(row: &Row<'_>, word: &str) -> Parsed<u8> {
    u8::from_str_radix(word.trim_start_matches("0x"), 16).map_err(|_| {
        Fault::syntax(
            row.line.at(word),
            format!("`{}` is not a byte.", excerpt(word)),
            "Set the decoder to show 8-bit words in hex.",
        )
    })
}

fn read_i2c(rows: &[Row<'_>], out: &mut Builder<'_>) -> Parsed<()> {
    let mut draft = Draft::on(Protocol::I2c);
    let mut repeated = false;
    for row in rows {
        let span = row.line.span(row.value);
        match row.label.rsplit(':').next().unwrap_or("").trim() {
            kind @ ("address write" | "address read") => {
                if !std::mem::take(&mut repeated) {
                    out.send_spanning(std::mem::take(&mut draft));
                }
                let direction = if kind == "address read" { Direction::Read } else { Direction::Write };
                draft.push_address(hex(row, row.value)?.into(), direction, span)?;
            }
            "data write" | "data read" if draft.transfer.is_empty() => {
                let fix = "Show the decoder's address rows too, or start the text at a START.";
                return Err(Fault::syntax(row.line.start, "This data has no address before it.", fix));
            }
            "data write" => draft.push_byte(hex(row, row.value)?, span)?,
            "data read" => draft.push(Symbol::Read, 1, span)?,
            _ => repeated |= row.value.eq_ignore_ascii_case("start repeat"),
        }
    }
    out.send_spanning(draft);
    Ok(())
}

fn read_spi(rows: &[Row<'_>], out: &mut Builder<'_>) -> Parsed<()> {
    let sent = |row: &&Row<'_>| !row.label.contains("miso") && !row.label.contains("bit") && row.value.len() > 1;
    let whole = |row: &Row<'_>| row.label.contains("transfer") || row.value.contains(' ');
    let has_transfers = rows.iter().filter(sent).any(whole);
    let mut draft = Draft::on(Protocol::Spi);
    for row in rows.iter().filter(sent).filter(|row| !has_transfers || !row.label.contains("data")) {
        row.value.split_whitespace().try_for_each(|word| draft.push_byte(hex(row, word)?, row.line.span(word)))?;
        if has_transfers {
            out.send_spanning(std::mem::replace(&mut draft, Draft::on(Protocol::Spi)));
        }
    }
    if let [first, _, ..] = draft.spans[..] {
        let message = "These rows do not show chip select, so they are taken as one transfer.";
        out.report(Fault::new(
            first.start as usize,
            Code::GuessedSplit,
            message,
            "Use the decoder's mosi-transfer rows.",
        ));
    }
    out.send_spanning(draft);
    Ok(())
}
