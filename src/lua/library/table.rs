//! The library `table`, apart from `sort`. As in Lua 5.1, it heeds no metamethods.

use super::call::{Call, Task};
use super::{Functions, sort};
use crate::lua::heap::{Id, Value};
use crate::lua::vm::{Next, Outcome, Step};

pub const FUNCTIONS: Functions = &[
    ("concat", concat),
    ("foreach", |call| visit(call, false)),
    ("foreachi", |call| visit(call, true)),
    ("getn", |call| list(call).and_then(|(_, length)| call.give_number(length as f64))),
    ("insert", insert),
    ("maxn", maxn),
    ("remove", remove),
    ("setn", |call| call.table(1).and_then(|_| Err(call.fail("'setn' is obsolete")))),
    ("sort", sort::sort),
];

/// The first argument and its length.
pub fn list(call: &mut Call) -> Outcome<(Id, i64)> {
    let table = call.table(1)?;
    Ok((table, call.heap.tables[table].length() as i64))
}

fn concat(call: &mut Call) -> Step {
    call.string_or(2, "")?;
    let (table, length) = list(call)?;
    let (index, last) = (call.integer_or(3, 1)?, call.integer_or(4, length)?);
    call.begin(Joiner { table, index, last, text: Vec::new() })
}

#[derive(Clone)]
struct Joiner {
    table: Id,
    index: i64,
    last: i64,
    text: Vec<u8>,
}

impl Task for Joiner {
    fn step(&mut self, call: &mut Call) -> Step {
        let separator = call.string_or(2, "")?;
        while self.index <= self.last {
            let (index, item) = (self.index, call.heap.tables[self.table].item(self.index));
            if !item.is_text() {
                let kind = item.type_name();
                let message =
                    format!("invalid value ({kind}) at index {index} in table for 'concat'");
                return Err(call.fail(&message));
            }
            call.append_value(&mut self.text, item)?;
            if index < self.last && !separator.is_empty() {
                call.append(&mut self.text, &separator)?;
            }
            self.index += 1;
            if call.should_pause() {
                return Ok(Next::Builtin);
            }
        }
        let text = call.finish_buffer(&mut self.text);
        call.give(&[text])
    }

    fn bytes(&self) -> usize {
        self.text.len()
    }
}

fn insert(call: &mut Call) -> Step {
    let (table, length) = list(call)?;
    let position = match call.count {
        2 => length + 1,
        3 => call.integer(2)?,
        _ => return Err(call.fail("wrong number of arguments to 'insert'")),
    };
    call.begin(Shifter { table, hole: position.max(length + 1), goal: position, is_insert: true })
}

fn remove(call: &mut Call) -> Step {
    let (table, length) = list(call)?;
    let position = call.integer_or(2, length)?;
    if !(1..=length).contains(&position) {
        return call.give(&[]);
    }
    let removed = call.heap.tables[table].item(position);
    call.push(removed);
    call.begin(Shifter { table, hole: position, goal: length, is_insert: false })
}

/// Moves a hole through a list, item by item, and fills it at its goal.
#[derive(Clone)]
struct Shifter {
    table: Id,
    hole: i64,
    goal: i64,
    is_insert: bool,
}

impl Task for Shifter {
    fn step(&mut self, call: &mut Call) -> Step {
        while self.hole != self.goal {
            if !self.shift_in_array(call) {
                let next = self.hole + (self.goal - self.hole).signum();
                let item = call.heap.tables[self.table].item(next);
                call.store(self.table, Value::number(self.hole as f64), item)?;
                call.budget.spend(2);
                self.hole = next;
            }
            if call.should_pause() {
                return Ok(Next::Builtin);
            }
        }
        let filling = if self.is_insert { call.argument(call.count) } else { Value::NIL };
        call.store(self.table, Value::number(self.goal as f64), filling)?;
        call.give_pushed()
    }
}

impl Shifter {
    /// Goes a long way at once, if all of it lies in the table's array.
    fn shift_in_array(&mut self, call: &mut Call) -> bool {
        const STRIDE: i64 = 1 << 16;
        let next = self.goal.clamp(self.hole - STRIDE, self.hole + STRIDE);
        let (low, high) = (self.hole.min(next), self.hole.max(next));
        let array = &mut call.heap.tables[self.table].array;
        if low < 1 || high > array.len() as i64 {
            return false;
        }
        let (low, high) = (low as usize, high as usize);
        match self.is_insert {
            true => array.copy_within(low - 1..high - 1, low),
            false => array.copy_within(low..high, low - 1),
        }
        call.budget.spend(1 + (high - low) / 16);
        self.hole = next;
        true
    }
}

fn maxn(call: &mut Call) -> Step {
    let table = call.table(1)?;
    let table = &call.heap.tables[table];
    let last_item = table.array.iter().rposition(|item| !item.is_nil()).map_or(0, |at| at + 1);
    let fields = table.fields.list().iter().filter(|field| !field.value.is_nil());
    let largest = fields.filter_map(|field| field.key.as_number()).fold(last_item as f64, f64::max);
    let passed = table.places() - last_item;
    call.budget.spend(passed / 8);
    call.give_number(largest)
}

fn visit(call: &mut Call, is_list: bool) -> Step {
    let (table, length) = list(call)?;
    call.function(2)?;
    call.begin(Visitor { table, cursor: 0, length: is_list.then_some(length) })
}

/// Calls a function with each entry, or each item up to a length, until it returns something.
#[derive(Clone)]
struct Visitor {
    table: Id,
    cursor: u32,
    length: Option<i64>,
}

impl Task for Visitor {
    fn step(&mut self, call: &mut Call) -> Step {
        if self.cursor > 0
            && let Some(result) = call.pop().non_nil()
        {
            return call.give(&[result]);
        }
        let table = &call.heap.tables[self.table];
        let found = match self.length {
            Some(length) => (i64::from(self.cursor) < length).then(|| {
                let key = Value::count(self.cursor as usize + 1);
                (key, table.get(key), self.cursor + 1)
            }),
            None => table.next(self.cursor).map(|(field, after)| (field.key, field.value, after)),
        };
        let passed = table.distance(self.cursor, found.map(|(.., after)| after));
        call.budget.spend(passed / 8);
        let Some((key, value, after)) = found else { return call.give(&[]) };
        self.cursor = after;
        call.call_back(&[call.argument(2), key, value])
    }
}
