//! Which channel of a capture is on which wire.

use crate::base::error::{Result, bail};
use crate::base::text::{excerpt, listed};
use crate::bus::Protocol;

const SELECT_NAMES: &[&str] =
    &["csb", "cs", "ncs", "csn", "ss", "nss", "ssel", "ce", "enable", "en", "load", "latch", "rck", "rclk", "stb"];
const CLOCK_NAMES: &[&str] = &["scl", "clk", "sck", "sclk", "clock", "srclk"];
const DATA_NAMES: &[&str] = &["sda", "sd", "mosi", "copi", "pico", "din", "sdi", "si", "ser", "data", "dat"];

/// Indices into a capture's channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probes {
    pub protocol: Protocol,
    pub clock: Option<usize>,
    pub data: Option<usize>,
    /// SPI with none is split at its pauses.
    pub select: Option<usize>,
}

fn find(channels: &[String], names: &[&str]) -> Option<usize> {
    let words = |channel: &str| {
        channel.to_lowercase().split(|c: char| !c.is_ascii_alphabetic()).map(String::from).collect::<Vec<_>>()
    };
    names.iter().find_map(|name| channels.iter().position(|channel| words(channel).iter().any(|word| word == name)))
}

impl Probes {
    /// Goes by the channels' names. With no `protocol`, the names choose that too.
    pub fn guess(channels: &[String], protocol: Option<Protocol>) -> Self {
        let select = find(channels, SELECT_NAMES);
        let looks_spi = find(channels, &["sda"]).is_none()
            && (select.is_some() || find(channels, DATA_NAMES).is_some())
            || find(channels, &["csb"]).is_some();
        let protocol = protocol.unwrap_or(if looks_spi { Protocol::Spi } else { Protocol::I2c });
        let spi = protocol == Protocol::Spi;
        // A capture of two buses has SCL and SDA beside SCK and MOSI.
        let prefer = |names: &[&str]| {
            if spi { find(channels, &names[1..]).or(find(channels, names)) } else { find(channels, names) }
        };
        Self { protocol, clock: prefer(CLOCK_NAMES), data: prefer(DATA_NAMES), select: select.filter(|_| spi) }
    }

    /// The bus that a list of pins is written for.
    pub fn protocol_of(list: &str) -> Option<Protocol> {
        let list = list.to_lowercase();
        (!list.is_empty()).then(|| if list.contains("sda=") { Protocol::I2c } else { Protocol::Spi })
    }

    /// Takes a list such as `scl=SCL,sda=D1`, where a channel goes by its name or its number from 0.
    pub fn assign(&mut self, list: &str, channels: &[String]) -> Result<()> {
        for pair in list.split(',').map(str::trim).filter(|pair| !pair.is_empty()) {
            let Some((wire, name)) = pair.split_once('=').map(|(wire, name)| (wire.trim().to_lowercase(), name.trim()))
            else {
                bail!("`{}` is not like scl=SCL", excerpt(pair));
            };
            let by_name = channels
                .iter()
                .position(|channel| channel == name)
                .or(channels.iter().position(|channel| channel.eq_ignore_ascii_case(name)));
            let channel = by_name.or(name.parse().ok().filter(|&index: &usize| index < channels.len()));
            if channel.is_none() && !name.eq_ignore_ascii_case("none") {
                bail!("the capture has no channel `{}`; it has {}", excerpt(name), listed(channels));
            }
            *match &wire[..] {
                wire if CLOCK_NAMES.contains(&wire) => &mut self.clock,
                wire if DATA_NAMES.contains(&wire) => &mut self.data,
                wire if SELECT_NAMES.contains(&wire) => &mut self.select,
                _ => bail!("`{}` is not a wire: I2C has scl and sda, and SPI has cs, clk and data", excerpt(&wire)),
            } = channel;
        }
        Ok(())
    }

    /// The channels of the clock, the data and chip select.
    pub(super) fn checked(self, channels: &[String]) -> Result<[Option<usize>; 3]> {
        let select = self.select.filter(|_| self.protocol == Protocol::Spi);
        if self.clock.is_none() || self.data.is_none() {
            let form = if self.protocol == Protocol::I2c { "scl=NAME,sda=NAME" } else { "cs=NAME,clk=NAME,data=NAME" };
            bail!("the names do not tell which channel is which; choose from {} with --pins {form}", listed(channels));
        }
        if self.clock == self.data || [self.clock, self.data].contains(&select) {
            bail!("each wire needs a channel of its own");
        }
        Ok([self.clock, self.data, select])
    }
}
