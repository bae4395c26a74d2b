//! Decodes I2C and 3-wire SPI from changes of level, and measures the bus timing on the way.

use super::packets::Packets;
use super::{Capture, Shortest};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::error::{Result, bail};
use crate::base::limits;
use crate::base::units::Time;
use crate::bus::{Interval, Protocol};

/// With no chip select, a pause of this many clock periods ends a transfer.
const PAUSE_PERIODS: i64 = 16;

/// The clock, the data and chip select.
pub type Levels = [bool; 3];

#[derive(Default)]
struct Last {
    rise: Option<Time>,
    fall: Option<Time>,
    data: Option<Time>,
    start: Option<Time>,
    stop: Option<Time>,
    period: Option<Time>,
}

pub struct EdgeDecoder {
    protocol: Protocol,
    has_select: bool,
    packets: Packets,
    levels: Option<Levels>,
    now: Time,
    word: u8,
    bits: u8,
    /// An I2C bit counts once the clock falls: until then it may turn out to be a START or a STOP.
    pending: Option<bool>,
    last: Last,
    shortest: [Option<Shortest>; Interval::COUNT],
    smallest_gap: Option<Time>,
}

impl EdgeDecoder {
    pub fn new(protocol: Protocol, has_select: bool) -> Self {
        Self {
            protocol,
            has_select,
            packets: Packets::new(protocol),
            levels: None,
            now: Time::ZERO,
            word: 0,
            bits: 0,
            pending: None,
            last: Last::default(),
            shortest: [None; _],
            smallest_gap: None,
        }
    }

    /// A capture has millions of edges, so their whole path is inlined into the loop that finds them.
    #[inline(always)]
    pub fn sample(&mut self, time: Time, levels: Levels) -> Result<()> {
        if self.levels.is_some_and(|known| (known[0] == levels[0]) & (known[1] == levels[1]) & (known[2] == levels[2]))
        {
            return Ok(());
        }
        if time < self.now || time > limits::SCRIPT_TIME {
            return self.refuse(time);
        }
        let gap = time - std::mem::replace(&mut self.now, time);
        let Some(before) = self.levels.replace(levels) else {
            if self.has_select && !levels[2] {
                self.packets.start(time);
            }
            return Ok(());
        };
        if gap > Time::ZERO && self.smallest_gap.is_none_or(|smallest| gap < smallest) {
            self.smallest_gap = Some(gap);
        }
        match self.protocol {
            Protocol::I2c => self.i2c(before, levels),
            Protocol::Spi => self.spi(before, levels),
        }
    }

    #[cold]
    fn refuse(&self, time: Time) -> Result<()> {
        if time < self.now {
            bail!("time runs backwards, from {} to {time}", self.now);
        }
        bail!("the capture is longer than the limit of 365 days")
    }

    #[inline(always)]
    fn measure(&mut self, interval: Interval, since: Option<Time>) {
        let slot = &mut self.shortest[interval as usize];
        if let Some(length) = since
            .map(|since| Time(self.now.0 - since.0))
            .filter(|&length| slot.is_none_or(|known| length < known.length))
        {
            *slot = Some(Shortest { length, at: self.now });
        }
    }

    #[inline(always)]
    fn clock_rose(&mut self) {
        self.measure(Interval::ClockPeriod, self.last.rise);
        self.measure(Interval::ClockLow, self.last.fall);
        self.measure(Interval::DataSetup, self.last.data);
        self.last.period = self.last.rise.replace(self.now).map(|rise| self.now - rise);
    }

    #[inline(always)]
    fn clock_fell(&mut self) {
        self.measure(Interval::ClockHigh, self.last.rise);
        self.last.fall = Some(self.now);
    }

    fn begin(&mut self) {
        self.flush_bits();
        self.measure(Interval::BusFree, self.last.stop);
        self.last = Last { start: Some(self.now), ..Last::default() };
        self.packets.start(self.now);
    }

    fn end(&mut self) {
        self.flush_bits();
        self.measure(Interval::StopSetup, self.last.rise);
        self.last = Last { stop: Some(self.now), ..Last::default() };
        self.packets.stop();
    }

    fn flush_bits(&mut self) {
        self.packets.loose_bits(self.word, self.bits % 8);
        (self.bits, self.pending) = (0, None);
    }

    #[inline]
    fn take_bit(&mut self, bit: bool) -> Result<()> {
        if self.bits == 8 {
            self.bits = 0;
            if bit {
                self.packets.refuse();
            }
            return Ok(());
        }
        (self.word, self.bits) = (self.word << 1 | u8::from(bit), self.bits + 1);
        if self.bits < 8 {
            return Ok(());
        }
        if self.protocol == Protocol::Spi {
            self.bits = 0;
        }
        self.packets.byte(self.word)
    }

    #[inline(always)]
    fn i2c(&mut self, [was_high, was_data, _]: Levels, [high, data, _]: Levels) -> Result<()> {
        if was_high && high && data != was_data {
            if data {
                self.end();
            } else {
                self.measure(Interval::StartSetup, self.last.rise);
                self.begin();
            }
            return Ok(());
        }
        if !self.packets.is_open() {
            return Ok(());
        }
        if was_high && !high {
            let start = self.last.start.take();
            self.measure(Interval::StartHold, start);
            self.clock_fell();
            if let Some(bit) = self.pending.take() {
                self.take_bit(bit)?;
            }
        }
        if data != was_data {
            self.measure(Interval::DataHold, self.last.fall);
            self.last.data = Some(self.now);
        }
        if high && !was_high {
            self.clock_rose();
            self.pending = Some(data);
        }
        Ok(())
    }

    fn spi(&mut self, [was_high, was_data, was_idle]: Levels, [high, data, idle]: Levels) -> Result<()> {
        let rose = high && !was_high;
        if !self.has_select {
            let paused = self
                .last
                .rise
                .zip(self.last.period)
                .is_some_and(|(rise, period)| self.now - rise > period * PAUSE_PERIODS);
            if rose && (paused || !self.packets.is_open()) {
                self.flush_bits();
                self.packets.stop();
                self.packets.start(self.now);
                self.last = Last::default();
            }
        } else if idle != was_idle {
            if idle { self.end() } else { self.begin() }
        }
        if !self.packets.is_open() {
            return Ok(());
        }
        if data != was_data {
            self.measure(Interval::DataHold, self.last.rise);
            self.last.data = Some(self.now);
        }
        if was_high && !high {
            self.clock_fell();
        }
        if rose {
            let start = self.last.start.take();
            self.measure(Interval::StartSetup, start);
            self.clock_rose();
            self.take_bit(data)?;
        }
        Ok(())
    }

    /// `period` is that of the samples. Where a file does not state it, no period can be longer than the smallest gap.
    pub fn finish(mut self, period: Option<Time>) -> Result<Capture> {
        let mut remarks = Vec::new();
        if self.protocol == Protocol::Spi && !self.has_select {
            remarks.push(super::analyser::guessed_split("No channel is chip select"));
        } else if self.packets.is_open() && self.last.rise.is_some() {
            let message = format!("The capture ends inside a transfer, whose last edge is at {}.", self.now);
            remarks.push(Diagnostic::new(Code::CaptureCut, message, "The bytes up to there are used."));
        }
        self.pending.take().map(|bit| self.take_bit(bit)).transpose()?;
        self.flush_bits();
        Ok(Capture {
            protocol: self.protocol,
            packets: self.packets.finish(),
            shortest: self.shortest,
            resolution: period.or(self.smallest_gap),
            remarks,
        })
    }
}
