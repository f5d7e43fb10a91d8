//! The whole meaning of the instructions whose common cases the interpreter handles: coercions,
//! metamethods, errors and large allocations.

use super::calls::cost_of;
use super::{Next, Outcome, Step, Vm};
use crate::lua::bytecode::{ALL, Op, Operand, Operation, Register, Relation};
use crate::lua::heap::{Name, Tag, Value, Wanted};
use crate::lua::limits::MAX_METATABLE_CHAIN;
use crate::lua::number::Arithmetic;

pub enum Lookup {
    Found(Value),
    /// Call this `__index` function with these arguments.
    Ask([Value; 3]),
}

pub enum Verdict {
    Known(bool),
    /// Call this metamethod with these arguments, and perhaps negate its answer.
    Ask([Value; 3], Wanted),
}

fn register_of(operand: Operand) -> Option<Register> {
    if let Operand::Register(register) = operand { Some(register) } else { None }
}

impl Vm {
    fn current_op(&self) -> Op {
        let frame = self.thread.frame();
        self.protos[frame.code].code[frame.pc as usize - 1].clone()
    }

    fn slot(&self, register: Register) -> usize {
        self.thread.frame().base as usize + usize::from(register)
    }

    fn read(&self, register: Register) -> Value {
        self.thread.stack[self.slot(register)]
    }

    fn write(&mut self, register: Register, value: Value) {
        let slot = self.slot(register);
        self.thread.stack[slot] = value;
    }

    fn operand(&self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.read(register),
            Operand::Constant(value) => value,
        }
    }

    /// A register's value, or else the function's environment.
    fn container(&self, register: Option<Register>) -> Value {
        let globals = self.heap.closures[self.thread.frame().closure].globals;
        register.map_or(Value::table(globals), |register| self.read(register))
    }

    fn call_metamethod(&mut self, call: &[Value], wanted: Wanted) -> Step {
        let slot = self.slot(self.protos[self.thread.frame().code].registers);
        Ok(self.push_call(slot, call, wanted))
    }

    #[inline(never)]
    pub(super) fn operation(&mut self) -> Step {
        let op = self.current_op();
        let result = match op.operation() {
            Some(Operation::Get { table, key, .. }) => {
                match self.index(self.container(table), self.operand(key), table)? {
                    Lookup::Found(value) => value,
                    Lookup::Ask(call) => return self.call_metamethod(&call, Wanted::Operation),
                }
            }
            Some(Operation::Set { table, key, value }) => {
                return self.assign(table, self.operand(key), self.operand(value));
            }
            Some(Operation::Compute { operator, left, right, .. }) => {
                return self.compute(Some(operator), left, right);
            }
            Some(Operation::Compare { relation, left, right, .. }) => {
                match self.compare(relation, self.operand(left), self.operand(right))? {
                    Verdict::Known(truth) => Value::boolean(truth),
                    Verdict::Ask(call, wanted) => return self.call_metamethod(&call, wanted),
                }
            }
            None => return self.other_operation(op),
        };
        Ok(self.complete(result))
    }

    fn other_operation(&mut self, op: Op) -> Step {
        match op {
            Op::Negate { from, .. } => {
                return self.compute(None, Operand::Register(from), Operand::Register(from));
            }
            Op::Length { from, .. } => {
                let value = self.read(from);
                let Some(handler) = self.heap.metamethod(value, Name::Length) else {
                    return Err(self.type_error("get length of", value, Some(from)));
                };
                return self.call_metamethod(&[handler, value, Value::NIL], Wanted::Operation);
            }
            Op::Concat { to, first, count } => return self.concatenate(to, first, count),
            Op::ForStart { base, .. } => return self.start_loop(base),
            Op::SetItems { table, offset, .. } => {
                let items = self.slot(table) + 1..self.thread.top;
                self.budget.spend(items.len() / 4);
                self.heap.set_items(
                    self.read(table).id(),
                    offset as usize,
                    &self.thread.stack[items],
                );
            }
            Op::Dots { to, count } => self.copy_dots(to, count),
            Op::PackDots { to } => {
                let dots = self.dots();
                self.budget.spend(dots.len() / 4);
                let table = self.heap.new_table(dots.len(), 1);
                self.heap.set_field(table, "n", Value::count(dots.len()));
                self.heap.set_items(table, 0, &self.thread.stack[dots]);
                self.write(to, Value::table(table));
            }
            _ => unreachable!("the interpreter does all other instructions"),
        }
        Ok(Next::Interpret)
    }

    /// Ends the current instruction, whose result is known now.
    pub(super) fn complete(&mut self, result: Value) -> Next {
        let op = self.current_op();
        match (op.operation(), op) {
            (_, Op::GetMethod { to, table, .. }) => {
                self.write(to + 1, self.read(table));
                self.write(to, result);
            }
            (_, Op::Concat { first, count, .. }) => {
                self.replace_last_operands(first, count, 2, result);
                return Next::Operation;
            }
            (Some(Operation::Get { to, .. } | Operation::Compute { to, .. }), _)
            | (_, Op::Negate { to, .. } | Op::Length { to, .. }) => self.write(to, result),
            (Some(Operation::Compare { when, target, .. }), _) if result.is_truthy() == when => {
                let pc = std::mem::replace(&mut self.thread.frame_mut().pc, target);
                if target < pc {
                    self.budget.spend(cost_of((pc - target) as usize));
                }
            }
            _ => {}
        }
        Next::Interpret
    }

    /// Lua's `object[key]`. An error names the object after `register`.
    pub fn index(
        &mut self,
        mut object: Value,
        key: Value,
        mut register: Option<Register>,
    ) -> Outcome<Lookup> {
        for _ in 0..MAX_METATABLE_CHAIN {
            let own = object.id_of(Tag::Table).map(|table| self.heap.tables[table].get(key));
            match (own, self.heap.metamethod(object, Name::Index)) {
                (Some(value), handler) if !value.is_nil() || handler.is_none() => {
                    return Ok(Lookup::Found(value));
                }
                (_, Some(handler)) if handler.is_function() => {
                    return Ok(Lookup::Ask([handler, object, key]));
                }
                (_, Some(handler)) => (object, register) = (handler, None),
                (_, None) => return Err(self.type_error("index", object, register)),
            }
        }
        Err(self.error("loop in gettable"))
    }

    fn assign(&mut self, mut register: Option<Register>, key: Value, value: Value) -> Step {
        let mut object = self.container(register);
        for _ in 0..MAX_METATABLE_CHAIN {
            let handler = self.heap.metamethod(object, Name::NewIndex);
            if let Some(table) = object.id_of(Tag::Table)
                && (handler.is_none()
                    || !key.is_key()
                    || !self.heap.tables[table].get(key).is_nil())
            {
                return self.store(table, key, value).map(|()| Next::Interpret);
            }
            match handler {
                Some(handler) if handler.is_function() => {
                    return self.call_metamethod(&[handler, object, key, value], Wanted::Operation);
                }
                Some(handler) => (object, register) = (handler, None),
                None => return Err(self.type_error("index", object, register)),
            }
        }
        Err(self.error("loop in settable"))
    }

    /// A number, or a string that reads as one.
    #[inline]
    pub fn coerce(&mut self, value: Value) -> Option<f64> {
        if let Some(bytes) = self.heap.bytes(value) {
            self.budget.spend(bytes.len() / 4);
        }
        self.heap.to_number(value)
    }

    /// No operator means negation.
    fn compute(&mut self, operator: Option<Arithmetic>, left: Operand, right: Operand) -> Step {
        use Name::*;
        let (a, b) = (self.operand(left), self.operand(right));
        let (culprit, value) = match (self.coerce(a), self.coerce(b)) {
            (Some(a), Some(b)) => {
                let result = operator.map_or(-a, |operator| operator.apply(a, b));
                return Ok(self.complete(Value::number(result)));
            }
            (None, _) => (left, a),
            (_, None) => (right, b),
        };
        let names = [Add, Subtract, Multiply, Divide, Modulo, Power];
        match self.either_metamethod(a, b, operator.map_or(Negate, |it| names[it as usize])) {
            Some(handler) => self.call_metamethod(&[handler, a, b], Wanted::Operation),
            None => Err(self.type_error("perform arithmetic on", value, register_of(culprit))),
        }
    }

    fn either_metamethod(&self, left: Value, right: Value, name: Name) -> Option<Value> {
        self.heap.metamethod(left, name).or_else(|| self.heap.metamethod(right, name))
    }

    pub fn compare(&mut self, relation: Relation, left: Value, right: Value) -> Outcome<Verdict> {
        let is_alike = left.type_index() == right.type_index();
        let shared = |name| {
            let handler = self.heap.metamethod(left, name).filter(|_| is_alike)?;
            (self.heap.metamethod(right, name)? == handler).then_some(handler)
        };
        let ask = |handler| Verdict::Ask([handler, left, right], Wanted::Operation);
        let is_strict = relation == Relation::Less;
        if relation == Relation::Equal {
            let handler = shared(Name::Equal).filter(|_| left != right && !left.is_text());
            return Ok(handler.map_or(Verdict::Known(left.equals(right)), ask));
        }
        if let (Some(a), Some(b)) = (left.as_number(), right.as_number()) {
            return Ok(Verdict::Known(if is_strict { a < b } else { a <= b }));
        }
        if let (Some(a), Some(b)) = (self.heap.bytes(left), self.heap.bytes(right)) {
            self.budget.spend_on_bytes(a.len().min(b.len()));
            return Ok(Verdict::Known(if is_strict { **a < **b } else { **a <= **b }));
        }
        if let Some(handler) = shared(if is_strict { Name::Less } else { Name::LessOrEqual }) {
            return Ok(ask(handler));
        }
        if let Some(handler) = shared(Name::Less) {
            return Ok(Verdict::Ask([handler, right, left], Wanted::NegatedOperation));
        }
        let (left, right) = (left.type_name(), right.type_name());
        Err(self.error(&match is_alike {
            true => format!("attempt to compare two {left} values"),
            false => format!("attempt to compare {left} with {right}"),
        }))
    }

    /// How many operands of a concatenation are left. It works from the right, and leaves a cursor
    /// in place of each operand that it has used.
    fn operands_left(&self, first: Register, count: u8) -> u8 {
        (0..count).take_while(|index| !self.read(first + index).is(Tag::Cursor)).count() as u8
    }

    fn replace_last_operands(&mut self, first: Register, count: u8, used: u8, result: Value) {
        let end = first + self.operands_left(first, count);
        (end - used..end).for_each(|register| self.write(register, Value::new(Tag::Cursor, 0)));
        self.write(end - used, result);
    }

    fn concatenate(&mut self, to: Register, first: Register, count: u8) -> Step {
        let left = self.operands_left(first, count);
        if left == 1 {
            self.write(to, self.read(first));
            return Ok(Next::Interpret);
        }
        let end = first + left;
        let texts = (first..end).rev().take_while(|&it| self.read(it).is_text()).count() as u8;
        if texts >= 2 {
            let slots = self.slot(end - texts)..self.slot(end);
            let length = self.heap.joined_length(&self.thread.stack[slots.clone()]).unwrap_or(0);
            self.reserve(length)?;
            let joined = self.heap.join(&self.thread.stack[slots], length);
            self.replace_last_operands(first, count, texts, joined);
            return Ok(Next::Operation);
        }
        let (a, b) = (self.read(end - 2), self.read(end - 1));
        let Some(handler) = self.either_metamethod(a, b, Name::Concat) else {
            let culprit = if a.is_text() { end - 1 } else { end - 2 };
            return Err(self.type_error("concatenate", self.read(culprit), Some(culprit)));
        };
        self.call_metamethod(&[handler, a, b], Wanted::Operation)
    }

    /// A numeric `for` with a string in its range, or worse.
    fn start_loop(&mut self, base: Register) -> Step {
        let mut range = [0.0; 3];
        for (index, what) in (0..).zip(["initial value", "limit", "step"]) {
            let Some(number) = self.coerce(self.read(base + index)) else {
                return Err(self.error(&format!("'for' {what} must be a number")));
            };
            self.write(base + index, Value::number(number));
            range[usize::from(index)] = number;
        }
        match (super::loops::first_turn(range), self.current_op()) {
            (Some(start), _) => [base, base + 3].into_iter().for_each(|it| self.write(it, start)),
            (None, Op::ForStart { target, .. }) => self.thread.frame_mut().pc = target,
            (None, _) => {}
        }
        Ok(Next::Interpret)
    }

    /// The slots of `...`.
    fn dots(&self) -> std::ops::Range<usize> {
        let frame = self.thread.frame();
        frame.slot as usize + 1 + usize::from(self.protos[frame.code].parameters)
            ..frame.base as usize
    }

    fn copy_dots(&mut self, to: Register, count: u8) {
        let (dots, to) = (self.dots(), self.slot(to));
        let count = if count == ALL { dots.len() } else { count.into() };
        self.budget.spend(count / 8);
        self.thread.make_room(to + count, &mut self.heap.used);
        self.thread.move_values(dots.start, dots.len(), to, count);
        self.thread.top = to + count;
    }
}
