//! The multiplexing scheme: which level each COM and SEG takes in each phase.

use std::fmt;

use crate::base::units::Volts;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bias {
    Static,
    /// ROHM's 1/2 bias, in which an unlit SEG rests at mid level.
    RohmHalf,
    /// The textbook 1/n bias.
    OneOver(u8),
}

impl Bias {
    pub fn denominator(self) -> u8 {
        match self {
            Self::Static => 1,
            Self::RohmHalf => 2,
            Self::OneOver(steps) => steps,
        }
    }

    /// An unselected COM in phase P, as a fraction of the span.
    fn idle_com(self) -> f64 {
        1.0 - 1.0 / f64::from(self.denominator())
    }

    /// An unlit SEG in phase P, as a fraction of the span.
    fn unlit_seg(self) -> f64 {
        match self {
            Self::Static => 0.0,
            Self::RohmHalf => 0.5,
            Self::OneOver(steps) => 1.0 - 2.0 / f64::from(steps),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inversion {
    Line,
    Frame,
    /// Every phase is P. No real chip does this: it shows why inversion is needed.
    None,
}

impl fmt::Display for Inversion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Line => "line",
            Self::Frame => "frame",
            Self::None => "no",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// The selected COM is at the low rail.
    P,
    Q,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scheme {
    /// How many COMs are scanned.
    pub duty: u8,
    pub bias: Bias,
    pub inversion: Inversion,
    pub low: Volts,
    pub high: Volts,
}

impl Scheme {
    pub fn span(&self) -> Volts {
        self.high - self.low
    }

    /// The phases in one period: every slot once in each polarity.
    pub fn phase_count(&self) -> usize {
        2 * usize::from(self.duty)
    }

    pub fn frames_per_period(&self) -> f64 {
        if self.inversion == Inversion::Frame { 2.0 } else { 1.0 }
    }

    pub fn phases_per_frame(&self) -> f64 {
        self.phase_count() as f64 / self.frames_per_period()
    }

    /// The selected slot and the polarity in a phase of the period.
    pub fn slot(&self, phase: usize) -> (u8, Polarity) {
        let duty = usize::from(self.duty);
        let (slot, half) = match self.inversion {
            Inversion::Line => (phase / 2 % duty, phase % 2),
            Inversion::None => (phase / 2 % duty, 0),
            Inversion::Frame => (phase % duty, phase / duty % 2),
        };
        (slot as u8, if half == 0 { Polarity::P } else { Polarity::Q })
    }

    pub fn common(&self, own_slot: u8, phase: usize) -> Volts {
        let (slot, polarity) = self.slot(phase);
        self.level(if slot == own_slot { 0.0 } else { self.bias.idle_com() }, polarity)
    }

    /// Bit n of `lit` is the pixel in slot n.
    pub fn segment(&self, lit: u16, phase: usize) -> Volts {
        let (slot, polarity) = self.slot(phase);
        self.level(if lit >> slot & 1 == 1 { 1.0 } else { self.bias.unlit_seg() }, polarity)
    }

    fn level(&self, fraction: f64, polarity: Polarity) -> Volts {
        self.low + self.span() * if polarity == Polarity::P { fraction } else { 1.0 - fraction }
    }

    /// The bias levels from the low rail to the high one.
    pub fn levels(&self) -> impl Iterator<Item = Volts> + '_ {
        let steps = self.bias.denominator();
        (0..=steps).map(move |step| self.low + self.span() * (f64::from(step) / f64::from(steps)))
    }

    /// The RMS across the pixel in slot 0 of a SEG line with these pixels lit.
    pub fn pixel_rms(&self, lit: u16) -> Volts {
        let squares = (0..self.phase_count()).map(|phase| (self.common(0, phase) - self.segment(lit, phase)).0.powi(2));
        Volts((squares.sum::<f64>() / self.phase_count() as f64).sqrt())
    }

    /// The weakest lit pixel that any picture can have.
    pub fn weakest_on(&self) -> Volts {
        self.pixel_rms(1)
    }

    /// The strongest unlit pixel that any picture can have.
    pub fn strongest_off(&self) -> Volts {
        self.pixel_rms(!1)
    }

    /// For the worst picture; infinite in static drive.
    pub fn on_off_ratio(&self) -> f64 {
        self.weakest_on().0 / self.strongest_off().0
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bias {
            Bias::Static => f.write_str("static")?,
            Bias::RohmHalf => write!(f, "1/{} duty · 1/2 bias (ROHM)", self.duty)?,
            Bias::OneOver(steps) => write!(f, "1/{} duty · 1/{steps} bias", self.duty)?,
        }
        write!(f, " · {} inversion", self.inversion)
    }
}
