//! Exports of Saleae's I2C and SPI analysers, in which the bytes are decoded already.

use super::Capture;
use super::packets::Packets;
use super::table::{Kind, Layout, Rows};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::text::excerpt;
use crate::base::units::Time;
use crate::bus::Protocol;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Address {
    /// Seven bits or eight: only the whole file tells.
    value: u8,
    read: bool,
}

/// One row. Each export fills in some of these.
#[derive(Clone, Copy, Debug, Default)]
struct Event {
    time: Time,
    starts: bool,
    stops: bool,
    packet: Option<u32>,
    address: Option<Address>,
    data: Option<u8>,
    refused: bool,
}

pub fn guessed_split(cause: &str) -> Diagnostic {
    Diagnostic::new(
        Code::GuessedSplit,
        format!("{cause}, so pauses are taken as the ends of transfers. That is a guess."),
        "",
    )
}

/// Reads values in whichever radix the display had.
#[derive(Default)]
struct Radix {
    /// In ASCII a bare digit is a character, and a number is in quotes.
    is_ascii: bool,
}

impl Radix {
    fn value(&mut self, cell: &str) -> Result<Option<u8>> {
        let text = cell.trim();
        let text = text
            .strip_suffix(')')
            .and_then(|text| text.rsplit_once('('))
            .filter(|(_, hex)| hex.starts_with("0x"))
            .map_or(text, |(_, hex)| hex);
        let quoted = text.strip_prefix('\'').and_then(|text| text.strip_suffix('\''));
        let lower = text.to_lowercase();
        let number = match lower.get(..2) {
            _ if text.is_empty() => return Ok(None),
            Some("0x") => u8::from_str_radix(&lower[2..], 16).ok(),
            Some("0b") => u8::from_str_radix(&lower[2..].replace(' ', ""), 2).ok(),
            _ if self.is_ascii && text.len() == 1 => None,
            _ => text.parse().ok(),
        };
        let character = || match (quoted, text) {
            (Some(" "), _) => Some(b' '),
            (Some(number), _) => number.parse().ok(),
            (_, "COMMA") => Some(b','),
            (_, "\\0") => Some(0),
            (_, "\\t") => Some(b'\t'),
            (_, "\\n") => Some(b'\n'),
            (_, "\\r") => Some(b'\r'),
            _ if text.len() == 1 => text.bytes().next(),
            _ => u8::from_str_radix(text.strip_prefix("\\x")?, 16).ok(),
        };
        self.is_ascii |= number.is_none();
        match number.or_else(character) {
            Some(value) => Ok(Some(value)),
            None => bail!("`{}` is not a byte", excerpt(cell)),
        }
    }
}

fn event(layout: &Layout, cells: &[&str], radix: &mut Radix) -> Result<Option<Event>> {
    let cell = |name: &str| layout.column(name).and_then(|index| cells.get(index)).copied().unwrap_or_default();
    let is = |name: &str, word: &str| cell(name).eq_ignore_ascii_case(word);
    let mut event = Event::default();
    match layout.kind {
        Kind::Words => {
            let words = cells.get(2..).unwrap_or_default().join(",");
            let (value, answer) = words.rsplit_once(" + ").unwrap_or((&words, ""));
            event.refused = answer.contains("NAK") || answer.contains("NACK");
            if let Some((setup, address)) = value.split_once(" to [") {
                event.address = radix
                    .value(address.strip_suffix(']').unwrap_or(address))?
                    .map(|value| Address { value, read: setup.contains("Read") });
            } else if let Some(mosi) = value.strip_prefix("MOSI:") {
                event.data = radix
                    .value(mosi.split_once(";  MISO").or(mosi.split_once("; MISO")).map_or(mosi, |(mosi, _)| mosi))?;
            } else if !answer.is_empty() {
                event.data = radix.value(value)?;
            }
        }
        _ => {
            if layout.kind == Kind::Packets && layout.column("address").is_some() && cell("read/write").is_empty() {
                return Ok(None);
            }
            event.starts = is("type", "start") || is("type", "enable");
            event.stops = is("type", "stop") || is("type", "disable");
            event.packet = cell("packet id").parse().ok();
            event.address = radix
                .value(cell("address"))?
                .map(|value| Address { value, read: is("read", "true") || is("read/write", "read") });
            event.data = radix.value(cell("data"))?.or(radix.value(cell("mosi"))?);
            event.refused = is("ack", "false") || is("ack/nak", "nak") || is("ack/nak", "nack");
        }
    }
    Ok((event.starts || event.stops || event.address.is_some() || event.data.is_some()).then_some(event))
}

/// Whether addresses are the bytes on the wire, and a note if that was a guess.
fn has_wire_addresses(events: &[Event]) -> (bool, Option<Diagnostic>) {
    let addresses = || events.iter().filter_map(|event| event.address);
    if addresses().any(|address| address.read != (address.value & 1 == 1)) {
        return (false, None);
    }
    // I2C reserves the 7-bit addresses from 78h up.
    let on_wire = addresses().any(|address| address.value >= 0x78);
    let doubt = addresses().next().filter(|_| !on_wire);
    (
        on_wire,
        doubt.map(|first| {
            Diagnostic::new(
                Code::Guess,
                format!(
                    "Addresses such as {:02X}h are taken as 7-bit; an old export may mean the byte on the wire.",
                    first.value
                ),
                "",
            )
        }),
    )
}

/// Marks starts and stops in an export that has no rows for them. Tells whether only pauses showed where.
fn mark_transfers(events: &mut [Event], protocol: Protocol) -> bool {
    let first_packet = events.iter().find_map(|event| event.packet);
    let numbered = events.iter().any(|event| event.packet.is_some() && event.packet != first_packet);
    let has_address_rows = events.iter().any(|event| event.address.is_some())
        && events.iter().all(|event| event.address.is_none() || event.data.is_none());
    let mut gaps: Vec<Time> = events.array_windows().map(|[before, after]| after.time - before.time).collect();
    gaps.sort_unstable();
    // A new I2C transfer takes an address byte more than the next byte of the old one would.
    let pause =
        gaps.get(gaps.len() / 8).map_or(0.0, |gap| gap.seconds()) * if protocol == Protocol::I2c { 1.8 } else { 3.0 };
    for index in 0..events.len() {
        let (now, before) = (events[index], index.checked_sub(1).map(|index| events[index]));
        let gap = before.map_or(f64::MAX, |before| (now.time - before.time).seconds());
        let other_message = before.is_none_or(|before| before.address != now.address || before.data.is_none());
        let starts = match () {
            () if has_address_rows => now.address.is_some(),
            () if numbered => other_message || before.is_some_and(|before| before.packet != now.packet),
            () => other_message || gap > pause,
        };
        let device = |event: Event| event.address.map(|address| address.value | 1);
        let same_device =
            before.is_some_and(|before| !before.refused && (has_address_rows || device(before) == device(now)));
        let turns_round = now.address.is_some_and(|address| address.read) && gap < 2.0 * pause && same_device;
        events[index].starts = starts;
        if let Some(before) = index.checked_sub(1) {
            events[before].stops = starts && !turns_round;
        }
    }
    !numbered && !has_address_rows && events.len() > 1
}

pub fn read(mut rows: Rows) -> Result<Capture> {
    let (layout, mut radix, mut events) = (rows.layout, Radix::default(), Vec::new());
    if layout.kind != Kind::Words && layout.column("data").or(layout.column("mosi")).is_none() {
        bail!("this export has no `Data` or `MOSI` column");
    }
    rows.for_each(|time, cells| {
        if events.len() >= limits::SCRIPT_BYTES || time > limits::SCRIPT_TIME {
            bail!("the capture is past the limit of {} rows or 365 days", limits::SCRIPT_BYTES);
        }
        Ok(event(layout, cells, &mut radix)?.map(|event| events.push(Event { time, ..event })).is_some())
    })?;
    let is_i2c = layout.column("address").is_some() || events.iter().any(|event| event.address.is_some());
    let protocol = if is_i2c { Protocol::I2c } else { Protocol::Spi };
    let (on_wire, doubt) = has_wire_addresses(&events);
    let mut remarks: Vec<Diagnostic> = rows.remarks().chain(doubt).collect();
    if !events.iter().any(|event| event.starts) && mark_transfers(&mut events, protocol) {
        remarks.push(guessed_split("The export does not mark its packets"));
    }
    let mut packets = Packets::new(protocol);
    let mut needs_address = false;
    for event in events {
        if event.starts || (!packets.is_open() && (event.address.is_some() || !is_i2c && event.data.is_some())) {
            packets.start(event.time);
            needs_address = true;
        }
        if let Some(Address { value, read }) = event.address.filter(|_| std::mem::take(&mut needs_address)) {
            packets.byte(if on_wire || value > 0x7F { value & !1 } else { value << 1 } | u8::from(read))?;
        }
        event.data.map(|data| packets.byte(data)).transpose()?;
        if event.refused {
            packets.refuse();
        }
        if event.stops {
            packets.stop();
        }
    }
    Ok(Capture { protocol, packets: packets.finish(), shortest: [None; _], resolution: None, remarks })
}
