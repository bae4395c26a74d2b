//! What the calls of Arduino, the STM32 HAL, embedded-hal, MicroPython, smbus and spidev put on the bus.

use std::rc::Rc;

use super::expression::{Expr, Form};
use super::machine::{Machine, Value, cannot};
use crate::base::diagnostic::Code;
use crate::base::text::{excerpt, sentence};
use crate::base::units::Time;
use crate::bus::{Direction, Protocol, Symbol};
use crate::chips::{InputId, InputKind};
use crate::script::{Draft, Fault, Parsed, Span, Statement};

/// Calls that put nothing on the bus.
const SILENT: [&str; 26] = [
    "begin",
    "end",
    "pinmode",
    "print",
    "println",
    "printf",
    "flush",
    "init",
    "open",
    "close",
    "i2c",
    "softi2c",
    "smbus",
    "spi",
    "spidev",
    "pin",
    "twowire",
    "setdatamode",
    "setclockdivider",
    "setpins",
    "available",
    "read",
    "yield",
    "nointerrupts",
    "interrupts",
    "ok",
];

#[derive(Default)]
pub struct Bus {
    open: Option<Draft>,
    /// Part of the open transfer could not be evaluated, so none of it is sent.
    spoiled: bool,
    /// The pin, as it is written, that went low for chip select.
    select: Option<String>,
    /// Between `beginTransaction` and `endTransaction`.
    in_transaction: bool,
    lsb_first: bool,
}

impl Bus {
    pub fn spoil(&mut self) {
        self.spoiled = self.open.is_some() || self.select.is_some();
    }
}

impl<'a> Machine<'a, '_> {
    fn close(&mut self) {
        let spoiled = std::mem::take(&mut self.bus.spoiled);
        if let Some(draft) = self.bus.open.take().filter(|_| !spoiled) {
            self.out.send_spanning(draft);
        }
    }

    /// Ends an SPI transfer for which the code shows no chip select.
    pub fn end_unframed(&mut self) {
        let framed = self.bus.select.is_some() || self.bus.in_transaction;
        let Some(draft) = self.bus.open.as_ref().filter(|draft| draft.bus == Some(Protocol::Spi) && !framed) else {
            return;
        };
        if let [first, _, ..] = draft.spans[..] {
            let message = "The code shows no chip select, so calls on neighbouring lines are taken as one transfer.";
            let fix = "A blank line starts a new one.";
            self.out.remark(first.start as usize, Code::GuessedSplit, || message.into(), fix);
        }
        self.close();
    }

    pub fn end_all(&mut self) {
        self.end_unframed();
        match self
            .bus
            .open
            .as_ref()
            .filter(|draft| draft.bus == Some(Protocol::I2c))
            .and_then(|draft| draft.spans.first())
        {
            Some(&span) => self.out.report(cannot(
                span,
                "This transmission never ends, so it is never sent.",
                "Add Wire.endTransmission();",
            )),
            None => self.close(),
        }
    }

    fn with_draft(&mut self, bus: Protocol, fill: impl FnOnce(&mut Self, &mut Draft) -> Parsed<()>) -> Parsed<()> {
        let mut draft = self.bus.open.take().unwrap_or_else(|| Draft::on(bus));
        let outcome = fill(self, &mut draft);
        self.bus.open = Some(draft);
        outcome
    }

    /// The bytes of `data`, or its first `length`.
    fn data(&mut self, data: &'a Expr, length: Option<&'a Expr>) -> Parsed<Value> {
        let value = self.evaluate(data)?;
        match (&value, length.map(|length| self.count(length)).transpose()?) {
            (Value::List(items), Some(length)) => match items.get(..length) {
                Some(start) => Ok(Value::List(Rc::new(start.to_vec()))),
                None => Err(cannot(
                    data.span,
                    format!("The call sends {length} bytes, but this has only {}.", items.len()),
                    "",
                )),
            },
            (Value::Integer(..), Some(2..)) => {
                Err(cannot(data.span, "A pointer into an array cannot be followed.", "Pass the whole array."))
            }
            _ => Ok(value),
        }
    }

    fn spi_bytes(&mut self, value: Value, span: Span) -> Parsed<()> {
        let reverse = |value: &Value| match *value {
            Value::Integer(number @ -256..=255, span, _) => {
                Value::Integer((number as u8).reverse_bits().into(), span, None)
            }
            ref other => other.clone(),
        };
        let value = match &value {
            _ if !self.bus.lsb_first => value,
            Value::List(items) => Value::List(Rc::new(items.iter().map(reverse).collect())),
            single => reverse(single),
        };
        self.with_draft(Protocol::Spi, |machine, draft| machine.push_bytes(draft, &value, span))
    }

    /// A call that is a whole SPI transfer, unless chip select is driven by hand.
    fn spi_transfer(&mut self, data: &'a Expr, length: Option<&'a Expr>) -> Parsed<()> {
        self.end_unframed();
        let value = self.data(data, length)?;
        self.spi_bytes(value, data.span)?;
        if self.bus.select.is_none() {
            self.close();
        }
        Ok(())
    }

    fn i2c_transfer(&mut self, address: i64, parts: &[Value], span: Span) -> Parsed<()> {
        let mut draft = Draft::default();
        draft.push_address(address, Direction::Write, span)?;
        parts.iter().try_for_each(|part| self.push_bytes(&mut draft, part, span))?;
        self.out.send_spanning(draft);
        Ok(())
    }

    fn step(&mut self, statement: Statement, span: Span) {
        self.end_unframed();
        self.out.push(self.out.source.place(span.start as usize).0, statement);
    }

    fn set(&mut self, name: &str, value: i64, span: Span) -> Parsed<()> {
        let parsed = self
            .out
            .chip
            .input_named(name)
            .and_then(|input| Ok(Statement::Set(input.id, input.parse(&value.to_string())?)));
        let statement =
            parsed.map_err(|error| Fault::new(span.start as usize, Code::BadValue, sentence(&error), ""))?;
        self.step(statement, span);
        Ok(())
    }

    fn wait(&mut self, length: &'a Expr, unit: &str) -> Parsed<()> {
        let number = match self.evaluate(length)? {
            Value::Real(real) => real,
            _ => self.integer(length)? as f64,
        };
        let time = Time::parse(&format!("{number}{unit}"));
        let time =
            time.map_err(|reason| Fault::new(length.span.start as usize, Code::BadValue, sentence(&reason), ""))?;
        self.step(Statement::Wait(time), length.span);
        Ok(())
    }

    fn drive_pin(&mut self, pin: &Expr, high: bool) -> Parsed<()> {
        let name = self.out.source.clean()[pin.span.range()].to_uppercase();
        let mut parts = name.split(|c: char| !c.is_ascii_alphanumeric());
        let logic = |part: &str| {
            self.out.chip.inputs.iter().find(|input| {
                input.kind == InputKind::Level
                    && (input.answers_to(part) || (input.id == InputId::Inhibit && part == "INH"))
            })
        };
        if let Some(input) = parts.clone().find_map(logic) {
            return self.set(input.name, high.into(), pin.span);
        }
        if parts.any(|part| matches!(part, "SCL" | "SCK" | "CLK" | "CLOCK")) {
            return Err(cannot(
                pin.span,
                "A bus that is driven pin by pin cannot be evaluated.",
                "Paste the bytes, or open a capture of it.",
            ));
        }
        if high && self.bus.select.as_ref().is_none_or(|select| *select == name) {
            self.bus.select = None;
            self.close();
        } else if !high && (self.bus.open.is_none() || self.bus.select.is_none()) {
            self.end_unframed();
            self.bus.select = Some(name);
        }
        Ok(())
    }

    pub fn call(&mut self, receiver: Option<&'a Expr>, name: &str, arguments: &'a [Expr], span: Span) -> Parsed<Value> {
        let lower = name.to_lowercase();
        if let Some(value) = self.convert(receiver, name, arguments, span)? {
            return Ok(value);
        }
        let owner = match receiver.map(|receiver| &receiver.form) {
            Some(Form::Name(owner)) => owner.to_lowercase(),
            _ => String::new(),
        };
        let on_spi = owner.contains("spi");
        match (&lower[..], arguments) {
            _ if owner.starts_with("serial") => {}
            ("delay" | "hal_delay" | "delay_ms" | "_delay_ms" | "sleep_ms" | "delayms", [length]) => {
                self.wait(length, "ms")?
            }
            ("delaymicroseconds" | "delay_us" | "_delay_us" | "sleep_us" | "usleep" | "delayus", [length]) => {
                self.wait(length, "us")?
            }
            ("sleep", [length]) => self.wait(length, "s")?,
            ("setclock", [rate]) => self.integer(rate).and_then(|rate| self.set("SCL", rate, span))?,
            ("digitalwrite", [pin, level]) | ("hal_gpio_writepin", [_, pin, level]) => {
                self.integer(level).and_then(|level| self.drive_pin(pin, level != 0))?
            }
            ("set_low" | "set_high", []) => receiver.map_or(Ok(()), |pin| self.drive_pin(pin, lower == "set_high"))?,
            ("setbitorder", [order]) | ("spisettings", [_, order, _]) => self.bus.lsb_first = self.integer(order)? == 0,
            ("begintransaction", settings) => {
                settings
                    .iter()
                    .filter(|given| matches!(given.form, Form::Call { .. }))
                    .try_for_each(|given| self.evaluate(given).map(drop))?;
                self.end_unframed();
                self.bus.in_transaction = true;
            }
            ("endtransaction", []) => {
                self.bus.in_transaction = false;
                if self.bus.select.is_none() {
                    self.close();
                }
            }
            ("shiftout", [_, _, order, data]) => {
                self.bus.lsb_first = self.integer(order)? == 0;
                self.evaluate(data).and_then(|value| self.spi_bytes(value, data.span))?;
            }
            ("transfer16", [data]) => {
                let mut bytes =
                    (self.integer(data)? as u16).to_be_bytes().map(|byte| Value::Integer(byte.into(), data.span, None));
                if self.bus.lsb_first {
                    bytes.reverse();
                }
                self.spi_bytes(Value::List(Rc::new(bytes.into())), span)?;
            }
            ("transfer", [data, ..]) => {
                self.data(data, arguments.get(1)).and_then(|value| self.spi_bytes(value, span))?
            }
            ("xfer" | "xfer2" | "writebytes", [data, ..]) => self.spi_transfer(data, None)?,
            ("write", [data]) if on_spi => self.spi_transfer(data, None)?,
            ("hal_spi_transmit", [_, data, length, _]) => self.spi_transfer(data, Some(length))?,
            _ if SILENT.contains(&&lower[..])
                && (lower != "read" || arguments.is_empty())
                && (receiver.is_some() || lower != "init") => {}
            _ => return self.call_i2c(name, arguments, span),
        }
        Ok(Value::Unknown)
    }

    fn call_i2c(&mut self, name: &str, arguments: &'a [Expr], span: Span) -> Parsed<Value> {
        let is_open = self.bus.spoiled || self.bus.open.as_ref().is_some_and(|draft| draft.bus == Some(Protocol::I2c));
        let holds_bus =
            |machine: &mut Self, stop: Option<&'a Expr>| stop.map_or(Ok(false), |stop| Ok(machine.integer(stop)? == 0));
        match (&name.to_lowercase()[..], arguments) {
            ("begintransmission", [address]) => {
                self.end_unframed();
                self.with_draft(Protocol::I2c, |machine, draft| {
                    draft.push_address(machine.integer(address)?, Direction::Write, address.span)
                })?;
            }
            ("write" | "send", [data, ..]) if is_open => {
                let value = self.data(data, arguments.get(1))?;
                self.with_draft(Protocol::I2c, |machine, draft| machine.push_bytes(draft, &value, data.span))?;
            }
            ("endtransmission", _) => {
                if !holds_bus(self, arguments.first())? {
                    self.close();
                }
            }
            ("requestfrom", [address, count, ..]) => {
                let (number, count) = (self.integer(address)?, self.count(count)?);
                self.with_draft(Protocol::I2c, |_, draft| {
                    draft
                        .push_address(number, Direction::Read, address.span)
                        .and_then(|()| draft.push(Symbol::Read, count, span))
                })?;
                if !holds_bus(self, arguments.get(2))? {
                    self.close();
                }
            }
            (
                "write" | "writeto" | "write_byte" | "write_byte_data" | "write_i2c_block_data" | "writeto_mem",
                [address, parts @ ..],
            ) if !parts.is_empty() => {
                let (number, parts) =
                    (self.integer(address)?, parts.iter().map(|part| self.evaluate(part)).collect::<Parsed<Vec<_>>>()?);
                self.i2c_transfer(number, &parts, address.span)?;
            }
            ("hal_i2c_master_transmit", [_, address, data, length, _]) => {
                let (wire_byte, data) = (self.integer(address)?, self.data(data, Some(length))?);
                self.i2c_transfer(wire_byte >> 1, &[data], address.span)?;
            }
            ("write" | "send", [_]) => {
                return Err(cannot(
                    span,
                    "This write is outside any transmission.",
                    "Put Wire.beginTransmission before it.",
                ));
            }
            _ => {
                return Err(cannot(
                    span,
                    format!("`{}` is not known, so what it sends is not either.", excerpt(name)),
                    "Paste its definition too, or remove the call.",
                ));
            }
        }
        // Arduino and the HAL both report success as 0.
        Ok(Value::Integer(0, span, None))
    }
}
