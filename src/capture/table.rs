//! The CSV exports of sigrok and Saleae: which one a file is, and its rows with their times.

use super::lines::Lines;
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::error::Result;
use crate::base::text::{counted, plain_char};
use crate::base::units::{Time, parse_hertz, parse_seconds};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A level for each channel.
    Samples(Vec<String>),
    /// Logic 1's export of one analyser.
    Packets,
    /// Logic 1's list of results in words.
    Words,
    /// Logic 2's table.
    Frames,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub kind: Kind,
    /// The header in lower case; for a file without one, what it would be.
    columns: Vec<String>,
    separator: char,
    /// The lines before the first row.
    preamble: u32,
    pub time_column: Option<usize>,
    pub rate: Option<f64>,
}

fn split(line: &str, separator: char) -> Vec<&str> {
    let mut quoted = false;
    // A lone quote is the value 22h in ASCII.
    let balanced = line.matches('"').count().is_multiple_of(2);
    let cells = line.split(move |c| {
        quoted ^= c == '"' && balanced;
        c == separator && !quoted
    });
    cells
        .map(str::trim)
        .map(|cell| cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell))
        .collect()
}

/// Nanoseconds from a number of `unit`s, a number with its own unit, or an ISO 8601 time.
fn parse_time(cell: &str, unit: f64) -> Option<i128> {
    let cell: String = cell.chars().map(|c| if c == ',' { '.' } else { plain_char(c) }).collect();
    let Some((date, clock)) =
        cell.split_once(['T', ' ']).filter(|(date, clock)| date.len() == 10 && clock.contains(':'))
    else {
        let (number, unit) =
            cell.parse().ok().map(|number| (number, unit)).or_else(|| Some((parse_seconds(&cell)?, 1e9)))?;
        return (number.abs() < 1e18).then(|| (number * unit).round() as i128);
    };
    let whole = |text: &str, separator: char| {
        text.split(separator).map(|part| part.parse::<u16>().ok().map(i128::from)).collect::<Option<Vec<_>>>()
    };
    let (minutes, seconds) = clock.split(['+', '-', 'Z']).next()?.rsplit_once(':')?;
    let (&[year, month, day], &[hour, minute]) = (&whole(date, '-')?[..], &whole(minutes, ':')?[..]) else {
        return None;
    };
    // Years that start in March put the leap day last.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    let seconds = seconds.parse::<f64>().ok().filter(|seconds| (0.0..61.0).contains(seconds))?;
    Some(((days * 24 + hour) * 60 + minute) * 60_000_000_000 + (seconds * 1e9).round() as i128)
}

/// A spreadsheet may have made `1.0` or `1.00E+00` of a level, and an East Asian keyboard a full-width digit.
pub fn level(cell: &str) -> Option<bool> {
    match cell {
        "0" | "\u{ff10}" => Some(false),
        "1" | "\u{ff11}" => Some(true),
        _ if cell.contains(['.', ',']) => cell
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|&number: &f64| number == 0.0 || number == 1.0)
            .map(|number| number == 1.0),
        _ => None,
    }
}

fn is_level(cell: &&str) -> bool {
    level(cell).is_some()
}

impl Layout {
    pub fn of(head: &str) -> Option<Self> {
        let comment = |start: &str| {
            head.lines().find_map(|line| {
                Some(
                    line.trim_start_matches('"')
                        .strip_prefix(start)?
                        .rsplit_once(':')?
                        .1
                        .trim_end_matches([',', '"', ';']),
                )
            })
        };
        let rate = comment("; Samplerate").and_then(parse_hertz).filter(|&rate| rate >= 1e-3);
        let named =
            comment("; Channels").map(|names| names.split(',').map(|name| name.trim().to_owned()).collect::<Vec<_>>());
        let is_content = |line: &&str| {
            !line.trim_matches([' ', ',', ';', '\t']).is_empty() && !line.trim_start_matches('"').starts_with("; ")
        };
        let lines: Vec<(&str, u32)> = head.lines().zip(0..).filter(|(line, _)| is_content(line)).take(8).collect();
        let found = lines.iter().enumerate().take(6).find_map(|(index, &(line, number))| {
            let separator = ['\t', ';', ','].into_iter().find(|&separator| line.contains(separator))?;
            let (cells, next) = (
                split(line, separator),
                lines
                    .get(index + 2)
                    .or(lines.get(index + 1))
                    .map(|(line, _)| split(line, separator))
                    .unwrap_or_default(),
            );
            let with_header =
                Self::from_header(&cells, &next, named.is_some()).map(|(kind, columns)| (kind, columns, number + 1));
            let (kind, columns, preamble) = with_header.or_else(|| {
                Self::from_row(&cells, named.is_some())
                    .filter(|_| index < 2)
                    .map(|(kind, columns)| (kind, columns, number))
            })?;
            let time_column = columns
                .iter()
                .position(|column| column == "start_time")
                .or(columns.iter().position(|column| is_time(column)));
            Some(Self { kind, columns, separator, preamble, time_column, rate })
        });
        found.map(|layout| match (named, &layout.kind) {
            (Some(names), Kind::Samples(own)) if names.len() == own.len() => {
                Self { kind: Kind::Samples(names), ..layout }
            }
            _ => layout,
        })
    }

    fn from_header(cells: &[&str], next: &[&str], is_sigrok: bool) -> Option<(Kind, Vec<String>)> {
        let columns: Vec<String> = cells.iter().map(|cell| cell.to_lowercase()).collect();
        let has = |name: &str| columns.iter().any(|column| column == name);
        let time_column = columns.iter().position(|column| is_time(column));
        let used = cells.iter().enumerate().take(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let names: Vec<String> =
            used.filter(|(index, _)| Some(*index) != time_column).map(|(_, &cell)| cell.to_owned()).collect();
        let is_name = |cell: &&str| {
            cell.len() > 2 && cell.chars().any(|c| c.is_alphabetic() && !c.is_ascii_hexdigit() && !"xXh".contains(c))
        };
        let kind = match () {
            () if has("start_time") && has("type") => Kind::Frames,
            () if has("packet id") => Kind::Packets,
            () if has("decoded protocol result") => Kind::Words,
            () if time_column.is_some()
                && names.len() > 1
                && (next.is_empty() || next.iter().filter(|cell| is_level(cell)).count() > 1) =>
            {
                Kind::Samples(names)
            }
            () if next.len() == cells.len()
                && next.iter().all(is_level)
                && (cells.iter().all(is_name) || is_sigrok && !cells.iter().all(is_level)) =>
            {
                Kind::Samples(names)
            }
            () => return None,
        };
        Some((kind, columns))
    }

    fn from_row(cells: &[&str], is_sigrok: bool) -> Option<(Kind, Vec<String>)> {
        let is_timed = cells[0].contains(['.', ',', '-']) && parse_time(cells[0], 1e9).is_some();
        let numbered = |count: usize| (0..count).map(|index| format!("Channel {index}")).collect();
        let (kind, header) = match cells[1..] {
            _ if is_sigrok && cells.iter().all(is_level) => (Kind::Samples(numbered(cells.len())), ""),
            ["start" | "address" | "data", ..] if cells.len() == 8 => {
                (Kind::Frames, "name,type,start_time,duration,ack,address,read,data")
            }
            ["enable" | "result", ..] if cells.len() >= 5 => (Kind::Frames, "name,type,start_time,duration,mosi,miso"),
            _ if !is_timed => return None,
            [_, _, _, direction, _] if ["write", "read"].contains(&&direction.to_lowercase()[..]) => {
                (Kind::Packets, "time,packet id,address,data,read/write,ack/nak")
            }
            [_, words, ..] if words.starts_with("Setup ") || words.starts_with("MOSI") => {
                (Kind::Words, "time,analyzer name,decoded protocol result")
            }
            [_, _, ..] if cells[1..].iter().all(is_level) => (Kind::Samples(numbered(cells.len() - 1)), "time"),
            [packet, _, _] if packet.parse::<u32>().is_ok() => (Kind::Packets, "time,packet id,mosi,miso"),
            _ => return None,
        };
        Some((kind, header.split(',').map(String::from).collect()))
    }

    pub fn channels(&self) -> Vec<String> {
        if let Kind::Samples(names) = &self.kind { names.clone() } else { Vec::new() }
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column == name)
    }

    /// sigrok counts time in the largest of s, ms, µs and ns that is no longer than a sample.
    fn nanos_per_unit(&self, cell: &str) -> f64 {
        let header = self.time_column.and_then(|index| self.columns.get(index)).map_or("", String::as_str);
        let stated =
            [("[ms", 1e6), ("milli", 1e6), ("[us", 1e3), ("[µs", 1e3), ("micro", 1e3), ("[ns", 1.0), ("nano", 1.0)]
                .into_iter()
                .find(|(mark, _)| header.contains(mark));
        let implied = self
            .rate
            .filter(|_| !cell.contains(['.', 'e']))
            .map(|rate| 1e9 / 1e3f64.powf((rate.log10() / 3.0 - 1e-9).ceil()));
        stated.map(|(_, nanos)| nanos).or(implied).unwrap_or(1e9)
    }
}

fn is_time(column: &str) -> bool {
    column.starts_with("time") || column.ends_with("seconds")
}

pub struct Rows<'a> {
    pub layout: &'a Layout,
    lines: Lines<'a>,
    origin: Option<i128>,
    count: u64,
    /// How many lines were no rows, and the first of them.
    skipped: Option<(usize, u32)>,
    /// One of those held numbers, so it was no mere note.
    is_data_lost: bool,
    is_cut: bool,
}

impl<'a> Rows<'a> {
    pub fn new(layout: &'a Layout, lines: Lines<'a>) -> Self {
        Self { layout, lines, origin: None, count: 0, skipped: None, is_data_lost: false, is_cut: false }
    }

    /// Gives each row to `take`, which says whether it made sense. Notes that people added are skipped and counted.
    pub fn for_each(&mut self, mut take: impl FnMut(Time, &[&str]) -> Result<bool>) -> Result<()> {
        while let Some(line) = self.lines.next()? {
            let cells = split(&line, self.layout.separator);
            if self.lines.number <= self.layout.preamble
                || line.starts_with("; ")
                || cells.iter().all(|cell| cell.is_empty())
            {
                continue;
            }
            let taken = self.time_of(&cells).map_or(Ok(false), |time| take(time, &cells));
            match taken {
                Ok(true) => self.count += 1,
                _ if !self.lines.is_whole && self.time_of(&cells).is_some() => self.is_cut = true,
                Ok(false) => {
                    self.skipped.get_or_insert((0, self.lines.number)).0 += 1;
                    self.is_data_lost |=
                        cells.iter().filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit())).count() > 1
                            && self.layout.kind != Kind::Frames;
                }
                Err(error) => return Err(self.lines.locate(error)),
            }
        }
        Ok(())
    }

    fn time_of(&mut self, cells: &[&str]) -> Option<Time> {
        let Some(column) = self.layout.time_column else {
            return Some(Time::from_seconds(self.count as f64 / self.layout.rate.unwrap_or(super::sigrok::ASSUMED_HZ)));
        };
        let cell = cells.get(column)?;
        let nanos = parse_time(cell, self.layout.nanos_per_unit(cell))?;
        // A trigger makes times negative, and a date makes them huge: those count from the first row.
        let origin = *self.origin.get_or_insert(if (0..1_000_000_000_000_000).contains(&nanos) { 0 } else { nanos });
        Some(Time((nanos - origin).clamp(i64::MIN.into(), i64::MAX.into()) as i64))
    }

    pub fn remarks(&self) -> impl Iterator<Item = Diagnostic> + use<> {
        let skipped = self.skipped.map(|(count, first)| {
            Diagnostic::new(
                Code::CaptureSkipped,
                format!(
                    "Skipped {} that cannot be read as rows, from line {first} of the file.",
                    counted(count, "line")
                ),
                "",
            )
        });
        let severity = if self.is_data_lost { Severity::Warning } else { Severity::Note };
        skipped
            .map(|skipped| skipped.with_severity(severity))
            .into_iter()
            .chain(self.is_cut.then(|| self.lines.cut_off()))
    }
}
