//! The calls that only compute, such as `sizeof`, `bytes` and `range`.

use std::rc::Rc;

use super::expression::{Expr, Form, type_bits};
use super::machine::{Machine, Value, cannot};
use crate::script::{Parsed, Span};

impl<'a> Machine<'a, '_> {
    /// `None` if the call is not one of these.
    pub(super) fn convert(
        &mut self,
        receiver: Option<&'a Expr>,
        name: &str,
        arguments: &'a [Expr],
        span: Span,
    ) -> Parsed<Option<Value>> {
        let integer = |number: i64| Value::Integer(number, span, None);
        Ok(Some(match (receiver, name, arguments) {
            (Some(value), "unwrap" | "expect" | "ok" | "iter" | "into_iter" | "to_vec" | "copied" | "data", _) => {
                self.evaluate(value)?
            }
            (None, "pgm_read_byte" | "const" | "list", [value]) => self.evaluate(value)?,
            (None, "bytes" | "bytearray", [value]) => match self.evaluate(value)? {
                length @ Value::Integer(..) => {
                    self.combine("*", Value::List(Rc::new(vec![integer(0)])), length, span)?
                }
                other => other,
            },
            (Some(_), "fromhex", [Expr { form: Form::Bytes(text), .. }]) => {
                let digits: Vec<u8> = text.iter().copied().filter(|digit| *digit != b' ').collect();
                let byte = |pair: &[u8]| {
                    i64::from_str_radix(std::str::from_utf8(pair).ok().filter(|pair| pair.len() == 2)?, 16)
                        .ok()
                        .map(integer)
                };
                self.spend(text.len(), span)?;
                Value::List(Rc::new(
                    digits
                        .chunks(2)
                        .map(byte)
                        .collect::<Option<_>>()
                        .ok_or_else(|| cannot(span, "This is not pairs of hex digits.", ""))?,
                ))
            }
            (None, "sizeof", [Expr { form: Form::Name(kind), .. }]) if type_bits(kind) == Some(8) => integer(1),
            (None, "sizeof" | "len", [value]) | (Some(value), "len" | "size", []) => match self.evaluate(value)? {
                Value::List(rows) if name == "sizeof" => {
                    integer(rows.iter().map(|row| if let Value::List(row) = row { row.len() as i64 } else { 1 }).sum())
                }
                Value::List(items) => integer(items.len() as i64),
                _ if name == "sizeof" && matches!(value.form, Form::Index(_)) => integer(1),
                _ => return Err(cannot(span, "The size of this is not known.", "Put the number in.")),
            },
            (None, "_BV" | "BIT" | "bit", [index]) => {
                self.evaluate(index).and_then(|index| self.combine("<<", integer(1), index, span))?
            }
            (None, "lowByte", [value]) => integer(self.integer(value)? & 0xFF),
            (None, "highByte", [value]) => integer(self.integer(value)? >> 8 & 0xFF),
            (None, "range", [.., end]) if arguments.len() <= 2 => {
                let start = if let [start, _] = arguments { self.evaluate(start)? } else { integer(0) };
                self.evaluate(end).and_then(|end| self.combine("..", start, end, span))?
            }
            (None, kind, [value]) if type_bits(kind) == Some(8) => integer(self.integer(value)? & 0xFF),
            _ => return Ok(None),
        }))
    }
}
