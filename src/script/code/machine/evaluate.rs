//! Evaluates expressions.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Flow, Machine, Value, Variable, cannot, is_flat, narrowed};
use crate::base::limits;
use crate::base::text::excerpt;
use crate::script::code::expression::{Expr, FULL_WIDTH, Form};
use crate::script::code::statement::{Function, Slot};
use crate::script::{Fault, Parsed, Span};

impl<'a> Machine<'a, '_> {
    pub fn integer(&mut self, expr: &'a Expr) -> Parsed<i64> {
        match self.evaluate(expr)? {
            Value::Integer(number, ..) => Ok(number),
            _ => Err(cannot(expr.span, "This is not a constant whole number.", "Put its value in.")),
        }
    }

    pub fn count(&mut self, expr: &'a Expr) -> Parsed<usize> {
        let count = usize::try_from(self.integer(expr)?).ok().filter(|&count| count <= limits::REPEAT_COUNT);
        let count = count.ok_or_else(|| Fault::limit(expr.span.start as usize, "elements", limits::REPEAT_COUNT))?;
        self.spend(count, expr.span).map(|()| count)
    }

    pub fn evaluate(&mut self, expr: &'a Expr) -> Parsed<Value> {
        self.deeper(expr.span, |machine| machine.evaluate_form(expr))
    }

    fn evaluate_form(&mut self, Expr { form, span }: &'a Expr) -> Parsed<Value> {
        let (span, integer) = (*span, |number| Value::Integer(number, *span, None));
        Ok(match form {
            Form::Integer(number, doubt) => Value::Integer(*number, span, *doubt),
            Form::Real(real) => Value::Real(*real),
            Form::Bytes(bytes) => {
                self.spend(bytes.len(), span)?;
                Value::List(Rc::new(bytes.iter().map(|&byte| integer(byte.into())).collect()))
            }
            Form::Name(name) => {
                match (self.variable(name).map(|variable| variable.value.clone()), built_in_constant(name)) {
                    (Some(Value::Integer(number, ..)), _) | (None, Some(number)) => integer(number),
                    (Some(value), _) => value,
                    _ => {
                        return Err(cannot(
                            span,
                            format!("`{}` has no value here.", excerpt(name)),
                            "Paste its definition too, or put its value in.",
                        ));
                    }
                }
            }
            Form::List(elements) => {
                let items: Vec<Value> = elements.iter().map(|element| self.evaluate(element)).collect::<Parsed<_>>()?;
                if items.iter().any(|item| matches!(item, Value::List(row) if !is_flat(row))) {
                    return Err(cannot(span, "This array has more than two dimensions.", ""));
                }
                Value::List(Rc::new(items))
            }
            Form::Unary("-", operand) => integer(self.integer(operand)?.wrapping_neg()),
            Form::Unary("~", operand) => integer(!self.integer(operand)?),
            Form::Unary(_, operand) => integer((self.integer(operand)? == 0).into()),
            Form::Binary(operator @ ("&&" | "and" | "||" | "or"), sides) => {
                let first = self.integer(&sides[0])? != 0;
                integer(
                    if first == matches!(*operator, "||" | "or") { first } else { self.integer(&sides[1])? != 0 }
                        .into(),
                )
            }
            Form::Binary(operator, sides) => {
                let (left, right) = (self.evaluate(&sides[0])?, self.evaluate(&sides[1])?);
                self.combine(operator, left, right, span)?
            }
            Form::Choice(parts) => {
                let chosen = if self.integer(&parts[0])? != 0 { 1 } else { 2 };
                self.evaluate(&parts[chosen])?
            }
            Form::Index(parts) => match (self.evaluate(&parts[0])?, self.integer(&parts[1])?) {
                (Value::List(items), index) => items[position(index, items.len(), span)?].clone(),
                _ => return Err(cannot(span, "This is not a constant array.", "")),
            },
            Form::Cast(bits, operand) => narrowed(self.evaluate(operand)?, *bits),
            Form::Assign(operator, sides, gives_old) => self.assign(operator, sides, *gives_old, span)?,
            Form::Call { receiver, name, arguments } => {
                match self.functions.get(&name[..]).filter(|_| is_own(receiver.as_deref())) {
                    Some(&function) => {
                        // A handle that only the firmware knows is fine as long as no byte depends on it.
                        let known = |machine: &mut Self, argument: &'a Expr| match &argument.form {
                            Form::Name(name)
                                if machine.variable(name).is_none() && built_in_constant(name).is_none() =>
                            {
                                Ok(Value::Unknown)
                            }
                            _ => machine.evaluate(argument),
                        };
                        let values = arguments.iter().map(|argument| known(self, argument)).collect::<Parsed<_>>()?;
                        self.invoke(function, values, span)?
                    }
                    None => self.call(receiver.as_deref(), name, arguments, span)?,
                }
            }
        })
    }

    pub(super) fn invoke(&mut self, function: &'a Function, values: Vec<Value>, span: Span) -> Parsed<Value> {
        let bind = |(slot, value): (&'a Slot, Value)| {
            (&slot.name[..], Variable { value: narrowed(value, slot.bits), bits: slot.bits, array: None })
        };
        self.scopes.push(function.parameters.iter().zip(values).map(bind).collect());
        let flow = self.deeper(span, |machine| machine.block(&function.body))?;
        self.scopes.pop();
        Ok(if let Flow::Return(value) = flow { value } else { Value::Unknown })
    }

    fn assign(
        &mut self,
        operator: &str,
        [target, source]: &'a [Expr; 2],
        gives_old: bool,
        span: Span,
    ) -> Parsed<Value> {
        let mut value = self.evaluate(source)?;
        let old = if operator.is_empty() { Value::Unknown } else { self.evaluate(target)? };
        if !operator.is_empty() {
            value = self.combine(operator, old.clone(), value, span)?;
        }
        match &target.form {
            Form::Name(name) => {
                let is_literal = operator.is_empty() && matches!(value, Value::List(_));
                let array = is_literal.then(|| self.remember_array(&value, span));
                let local = self.scopes.last().is_some_and(|scope| scope.contains_key(&name[..]));
                let scope = if local || !self.scopes[0].contains_key(&name[..]) { self.scopes.len() - 1 } else { 0 };
                let variable = self.scopes[scope].entry(name).or_insert(Variable {
                    value: Value::Unknown,
                    bits: FULL_WIDTH,
                    array,
                });
                (variable.value, variable.array) = (narrowed(value.clone(), variable.bits), array);
            }
            Form::Index(parts) => {
                let index = self.integer(&parts[1])?;
                let name = if let Form::Name(name) = &parts[0].form { &name[..] } else { "" };
                if self.is_shared(name) {
                    return Err(cannot(
                        target.span,
                        "A write through a pointer cannot be followed.",
                        "Make the array global.",
                    ));
                }
                let (Some(Variable { value: Value::List(items), bits, .. }), false) =
                    (self.variable(name), matches!(value, Value::List(_)))
                else {
                    return Err(cannot(
                        target.span,
                        "This is not an element of a known array.",
                        "Paste the array's definition too.",
                    ));
                };
                let (slot, copied) =
                    (position(index, items.len(), span)?, if Rc::strong_count(items) > 1 { items.len() } else { 0 });
                Rc::make_mut(items)[slot] = narrowed(value.clone(), *bits);
                self.spend(copied, span)?;
            }
            _ => return Err(cannot(target.span, "Nothing can be stored here.", "")),
        }
        Ok(if gives_old { old } else { value })
    }

    /// Whether the local array `name` is also known to an outer scope, which would miss a change to this copy.
    fn is_shared(&self, name: &str) -> bool {
        let Some((local, outer)) = self.scopes.split_last() else { return false };
        let Some(Variable { value: Value::List(own), .. }) = local.get(name) else { return false };
        outer
            .iter()
            .flat_map(HashMap::values)
            .any(|variable| matches!(&variable.value, Value::List(other) if Rc::ptr_eq(own, other)))
    }

    pub fn combine(&mut self, operator: &str, left: Value, right: Value, span: Span) -> Parsed<Value> {
        let mut list = |length: i64, item: &dyn Fn(usize) -> Value| {
            let length = usize::try_from(length).unwrap_or(0);
            if length > limits::TRANSFER_BYTES {
                return Err(Fault::limit(span.start as usize, "elements", limits::TRANSFER_BYTES));
            }
            self.spend(length, span)?;
            Ok(Value::List(Rc::new((0..length).map(item).collect())))
        };
        let number = match (operator, &left, &right) {
            ("+", Value::List(a), Value::List(b)) if is_flat(a) && is_flat(b) => {
                return list((a.len() + b.len()) as i64, &|index| {
                    a.get(index).unwrap_or_else(|| &b[index - a.len()]).clone()
                });
            }
            ("*", Value::List(items), &Value::Integer(count, ..))
            | ("*", &Value::Integer(count, ..), Value::List(items))
                if is_flat(items) =>
            {
                return list(count.saturating_mul(items.len() as i64), &|index| items[index % items.len()].clone());
            }
            (".." | "..=", &Value::Integer(from, ..), &Value::Integer(to, ..)) => {
                let length = to.saturating_sub(from).saturating_add((operator == "..=").into());
                return list(length, &|index| Value::Integer(from.saturating_add(index as i64), span, None));
            }
            (_, &Value::Integer(a, ..), &Value::Integer(b, ..)) => arithmetic(operator, a, b),
            _ => None,
        };
        number
            .map(|number| Value::Integer(number, span, None))
            .ok_or_else(|| cannot(span, format!("`{operator}` has no constant result here."), ""))
    }
}

fn arithmetic(operator: &str, a: i64, b: i64) -> Option<i64> {
    let shift = u32::try_from(b).ok().filter(|&shift| shift < 48);
    match operator {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "/" => a.checked_div(b),
        "%" => a.checked_rem(b),
        "<<" => a.checked_mul(1 << shift?),
        ">>" => Some(a >> shift?),
        "|" => Some(a | b),
        "&" => Some(a & b),
        "^" => Some(a ^ b),
        _ => [("==", a == b), ("!=", a != b), ("<", a < b), (">", a > b), ("<=", a <= b), (">=", a >= b)]
            .into_iter()
            .find_map(|(own, holds)| (own == operator).then_some(holds.into())),
    }
}

fn position(index: i64, length: usize, span: Span) -> Parsed<usize> {
    usize::try_from(index)
        .ok()
        .filter(|&index| index < length)
        .ok_or_else(|| cannot(span, format!("Index {index} is outside an array of {length}."), ""))
}

fn is_own(receiver: Option<&Expr>) -> bool {
    receiver.is_none_or(
        |receiver| matches!(&receiver.form, Form::Name(name) if matches!(&name[..], "self" | "this" | "Self")),
    )
}

fn built_in_constant(name: &str) -> Option<i64> {
    match name {
        "LOW" | "false" | "False" | "LSBFIRST" | "GPIO_PIN_RESET" => Some(0),
        "HIGH" | "true" | "True" | "MSBFIRST" | "GPIO_PIN_SET" => Some(1),
        // Arduino's B00101010.
        _ => name
            .strip_prefix('B')
            .filter(|digits| digits.len() == 8)
            .and_then(|digits| i64::from_str_radix(digits, 2).ok()),
    }
}
