//! Runs statements.

mod evaluate;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::calls::Bus;
use super::expression::{Expr, FULL_WIDTH, Form};
use super::statement::{Action, Function, Item, Slot};
use crate::base::diagnostic::Code;
use crate::base::limits;
use crate::script::{Builder, Draft, Fault, Parsed, Span, Step};

#[derive(Clone, Debug)]
pub enum Value {
    /// With the place that it comes from, and the base it was read in if that is in doubt.
    Integer(i64, Span, Option<&'static str>),
    Real(f64),
    List(Rc<Vec<Value>>),
    /// Something that only the running firmware knows, such as a bus object or a byte read.
    Unknown,
}

struct Variable {
    value: Value,
    bits: u32,
    /// The entry of `Machine::arrays` that sends it.
    array: Option<usize>,
}

/// An array is a transfer where it is declared, unless code goes on to use it.
struct Array {
    position: usize,
    value: Value,
    span: Span,
    used: bool,
}

enum Flow {
    Next,
    Break,
    Continue,
    Return(Value),
}

pub struct Machine<'a, 'b> {
    pub out: &'a mut Builder<'b>,
    pub bus: Bus,
    functions: HashMap<&'a str, &'a Function>,
    /// The globals, then one scope for each call.
    scopes: Vec<HashMap<&'a str, Variable>>,
    arrays: Vec<Array>,
    work: usize,
    depth: usize,
    last_line: u32,
}

pub fn cannot(span: Span, message: impl Into<String>, fix: &str) -> Fault {
    Fault::new(span.start as usize, Code::CannotEvaluate, message, fix)
}

fn is_flat(items: &[Value]) -> bool {
    !items.iter().any(|item| matches!(item, Value::List(_)))
}

fn narrowed(value: Value, bits: u32) -> Value {
    match value {
        Value::Integer(number, span, doubt) if bits < FULL_WIDTH => {
            Value::Integer(number & ((1 << bits) - 1), span, doubt)
        }
        other => other,
    }
}

impl<'a, 'b> Machine<'a, 'b> {
    pub fn new(out: &'a mut Builder<'b>, items: impl Iterator<Item = &'a Item>) -> Self {
        let defined = |item: &'a Item| {
            if let Action::Define(function) = &item.action { Some((&function.name[..], function)) } else { None }
        };
        let (functions, scopes) = (items.filter_map(defined).collect(), vec![HashMap::new()]);
        Self { out, bus: Bus::default(), functions, scopes, arrays: Vec::new(), work: 0, depth: 0, last_line: 0 }
    }

    /// Runs one top-level item, after the plain steps that stand before it. A function that nobody calls runs where it is.
    pub fn run_item(&mut self, item: &'a Item, plain: Vec<Step>, called: &HashSet<&str>) {
        let line = self.out.source.place(item.span.start as usize).0;
        if !plain.is_empty() || line > self.last_line + 1 {
            self.end_unframed();
        }
        self.last_line = self.out.source.place(item.span.end as usize).0;
        self.out.script.steps.extend(plain);
        let outcome = match &item.action {
            _ if self.work > limits::CODE_TOKENS => Ok(()),
            Action::Define(function) if function.parameters.is_empty() && !called.contains(&function.name[..]) => {
                self.invoke(function, Vec::new(), item.span).map(|_| self.end_unframed())
            }
            _ => self.execute(item).map(drop),
        };
        if let Err(fault) = outcome {
            self.scopes.truncate(1);
            self.depth = 0;
            self.bus.spoil();
            self.out.report(fault);
        }
    }

    /// Sends the arrays that no code used, each where it was declared.
    pub fn finish(mut self) {
        self.end_all();
        let mut steps = std::mem::take(&mut self.out.script.steps).into_iter();
        let mut taken = 0;
        for array in std::mem::take(&mut self.arrays).into_iter().filter(|array| !array.used) {
            self.out
                .script
                .steps
                .extend(steps.by_ref().take(array.position - std::mem::replace(&mut taken, array.position)));
            self.send_array(&array.value, array.span).unwrap_or_else(|fault| self.out.report(fault));
        }
        self.out.script.steps.extend(steps);
    }

    fn send_array(&mut self, value: &Value, span: Span) -> Parsed<()> {
        match value {
            Value::List(rows) if matches!(rows.first(), Some(Value::List(_))) => {
                rows.iter().try_for_each(|row| self.send_array(row, span))
            }
            _ => {
                let mut draft = Draft::default();
                self.push_bytes(&mut draft, value, span)?;
                self.out.send_spanning(draft);
                Ok(())
            }
        }
    }

    pub fn push_bytes(&mut self, draft: &mut Draft, value: &Value, span: Span) -> Parsed<()> {
        self.spend(1, span)?;
        match *value {
            // A complement such as ~0x80 is negative, and C keeps its low bits.
            Value::Integer(number @ -256..=255, own, doubt) => {
                doubt.inspect(|base| self.out.note_base(own, number, base));
                draft.push_byte(number as u8, own)
            }
            Value::Integer(number, own, _) => {
                Err(Fault::new(own.start as usize, Code::BadValue, format!("{number} does not fit in a byte."), ""))
            }
            Value::List(ref items) if is_flat(items) => {
                items.iter().try_for_each(|item| self.push_bytes(draft, item, span))
            }
            _ => Err(cannot(span, "This is not a constant byte or a list of them.", "Put its value in.")),
        }
    }

    pub fn spend(&mut self, work: usize, span: Span) -> Parsed<()> {
        self.work = self.work.saturating_add(work);
        if self.work > limits::CODE_TOKENS {
            Err(Fault::limit(span.start as usize, "operations in pasted code", limits::CODE_TOKENS))
        } else {
            Ok(())
        }
    }

    fn deeper<T>(&mut self, span: Span, run: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.spend(1, span)?;
        self.depth += 1;
        if self.depth > 2 * limits::NESTING {
            return Err(Fault::limit(span.start as usize, "levels of calls and nesting", 2 * limits::NESTING));
        }
        let value = run(self)?;
        self.depth -= 1;
        Ok(value)
    }

    fn block(&mut self, items: &'a [Item]) -> Parsed<Flow> {
        for item in items {
            match self.deeper(item.span, |machine| machine.execute(item))? {
                Flow::Next => {}
                other => return Ok(other),
            }
        }
        Ok(Flow::Next)
    }

    fn execute(&mut self, item: &'a Item) -> Parsed<Flow> {
        match &item.action {
            Action::Evaluate(expr) => {
                let value = self.evaluate(expr)?;
                let is_conversion =
                    matches!(&expr.form, Form::Call { name, .. } if !self.functions.contains_key(&name[..]));
                if matches!(value, Value::List(_))
                    && (is_conversion || !matches!(expr.form, Form::Assign(..) | Form::Call { .. }))
                {
                    self.remember_array(&value, expr.span);
                } else if matches!(expr.form, Form::Integer(..) | Form::Binary(..) | Form::Unary(..))
                    && self.scopes.len() == 1
                {
                    return Err(cannot(
                        expr.span,
                        "This value is not sent anywhere.",
                        "Put the bytes of a transfer between { and }.",
                    ));
                }
            }
            Action::Declare { slot, length, value } => {
                self.declare(slot, length.as_ref(), value.as_ref(), item.span)?
            }
            Action::Group(items) => return self.block(items),
            Action::If { condition, yes, no } => {
                let taken = if self.integer(condition)? != 0 { yes } else { no };
                return self.block(taken);
            }
            Action::Loop { condition, body, step } => return self.repeat(condition.as_ref(), body, step, item.span),
            Action::Each { name, values, body } => {
                let Value::List(list) = self.evaluate(values)? else {
                    return Err(cannot(values.span, "This is not a constant list.", ""));
                };
                for value in list.iter() {
                    self.spend(1, item.span)?;
                    self.bind(name, Variable { value: value.clone(), bits: FULL_WIDTH, array: None });
                    match self.block(body)? {
                        Flow::Break => break,
                        flow @ Flow::Return(_) => return Ok(flow),
                        _ => {}
                    }
                }
            }
            Action::Define(function) => _ = self.functions.insert(&function.name, function),
            Action::Return(value) => {
                return Ok(Flow::Return(value.as_ref().map_or(Ok(Value::Unknown), |value| self.evaluate(value))?));
            }
            Action::Break => return Ok(Flow::Break),
            Action::Continue => return Ok(Flow::Continue),
        }
        Ok(Flow::Next)
    }

    fn repeat(&mut self, condition: Option<&'a Expr>, body: &'a [Item], step: &'a [Item], span: Span) -> Parsed<Flow> {
        let always = |expr: &Expr| {
            matches!(&expr.form, Form::Integer(1.., _))
                || matches!(&expr.form, Form::Name(name) if name.eq_ignore_ascii_case("true"))
        };
        // A firmware's main loop runs once.
        let endless = condition.is_none_or(always) && !leaves(body);
        while condition.map_or(Ok(1), |condition| self.integer(condition))? != 0 {
            self.spend(1, span)?;
            match self.block(body)? {
                flow @ Flow::Return(_) => return Ok(flow),
                Flow::Break => break,
                _ if endless => break,
                _ => self.block(step)?,
            };
        }
        Ok(Flow::Next)
    }

    fn remember_array(&mut self, value: &Value, span: Span) -> usize {
        self.end_unframed();
        self.arrays.push(Array { position: self.out.script.steps.len(), value: value.clone(), span, used: false });
        self.arrays.len() - 1
    }

    fn bind(&mut self, name: &'a str, variable: Variable) {
        self.scopes.last_mut().map(|scope| scope.insert(name, variable));
    }

    fn declare(&mut self, slot: &'a Slot, length: Option<&'a Expr>, given: Option<&'a Expr>, span: Span) -> Parsed<()> {
        let zeroed = self.scopes.len() == 1 || given.is_some();
        let filler = if zeroed { Value::Integer(0, span, None) } else { Value::Unknown };
        let mut value = match given {
            Some(given) => self.evaluate(given)?,
            None if length.is_some() => Value::List(Rc::default()),
            None => filler.clone(),
        };
        if let (Some(length), Value::List(items)) = (length, &mut value) {
            let wanted = self.count(length)?;
            if !matches!(items.first(), Some(Value::List(_))) && items.len() < wanted {
                Rc::make_mut(items).resize(wanted, filler);
            }
        }
        let array = (given.is_some() && matches!(value, Value::List(_))).then(|| self.remember_array(&value, span));
        self.bind(&slot.name, Variable { value: narrowed(value, slot.bits), bits: slot.bits, array });
        Ok(())
    }

    /// Finds a variable, and notes that code uses it.
    fn variable(&mut self, name: &str) -> Option<&mut Variable> {
        let local = self.scopes.last()?.contains_key(name);
        let variable = if local { self.scopes.last_mut() } else { self.scopes.first_mut() }?.get_mut(name)?;
        variable.array.take().inspect(|&index| self.arrays[index].used = true);
        Some(variable)
    }
}

/// Whether a loop's body has a way out.
fn leaves(body: &[Item]) -> bool {
    body.iter().any(|item| match &item.action {
        Action::Break | Action::Return(_) => true,
        Action::Group(items) => leaves(items),
        Action::If { yes, no, .. } => leaves(yes) || leaves(no),
        _ => false,
    })
}
