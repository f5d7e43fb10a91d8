//! The functions that are globals.

use super::call::{Call, Task, excerpt};
use super::{Functions, IPAIRS_STEP, NEXT, chunks, output, refuse};
use crate::lua::heap::{Name, Role, Strings, Tag, Value, Wanted};
use crate::lua::limits::MAX_RESULTS;
use crate::lua::vm::{Cause, Step};

pub const FUNCTIONS: Functions = &[
    ("assert", assert),
    ("collectgarbage", collectgarbage),
    ("dofile", refuse),
    ("error", error),
    ("gcinfo", |call| call.give(&[Value::count(call.heap.used / 1024)])),
    ("getfenv", chunks::getfenv),
    ("getmetatable", getmetatable),
    ("ipairs", |call| iterate(call, IPAIRS_STEP, Value::count(0))),
    ("load", chunks::load),
    ("loadfile", refuse),
    ("loadstring", chunks::loadstring),
    ("module", refuse),
    ("next", next),
    ("pairs", |call| iterate(call, NEXT, Value::NIL)),
    ("pcall", pcall),
    ("print", output::print),
    ("rawequal", rawequal),
    ("rawget", rawget),
    ("rawset", rawset),
    ("require", chunks::require),
    ("select", select),
    ("setfenv", chunks::setfenv),
    ("setmetatable", setmetatable),
    ("tonumber", tonumber),
    ("tostring", tostring),
    ("type", |call| call.any(1).and_then(|value| call.give(&[Strings::type_name(value)]))),
    ("unpack", unpack),
    ("xpcall", xpcall),
];

fn assert(call: &mut Call) -> Step {
    if call.any(1)?.is_truthy() {
        return call.give_from(call.base);
    }
    let message = call.string_or(2, "assertion failed!")?;
    call.reserve(message.len())?;
    Err(call.error_at(1, &message))
}

fn collectgarbage(call: &mut Call) -> Step {
    let (option, setting) = (call.string_or(1, "collect")?, call.integer_or(2, 0)?);
    let mut previous = 0;
    match &*option {
        b"count" => return call.give_number(call.heap.used as f64 / 1024.0),
        b"collect" => call.request_collection(0),
        b"step" => {
            call.request_collection(0);
            return call.give(&[Value::TRUE]);
        }
        b"stop" | b"restart" => {
            call.pacing.is_stopped = *option == *b"stop";
            call.request_collection(0);
        }
        b"setpause" => previous = std::mem::replace(&mut call.pacing.pause, setting),
        b"setstepmul" => previous = std::mem::replace(&mut call.pacing.step_multiplier, setting),
        _ => return Err(call.bad(1, &format!("invalid option '{}'", excerpt(&option)))),
    }
    call.give_number(previous as f64)
}

fn error(call: &mut Call) -> Step {
    let (error, level) = (call.argument(1), call.integer_or(2, 1)?);
    if level <= 0 || !error.is_text() {
        return Err(call.raise(Cause::Throw(error)));
    }
    let message = call.string(1)?;
    call.reserve(message.len())?;
    Err(call.error_at(level.try_into().unwrap_or(usize::MAX), &message))
}

fn getmetatable(call: &mut Call) -> Step {
    let value = call.any(1)?;
    let metatable = call.heap.metatable(value).map_or(Value::NIL, Value::table);
    call.give(&[call.heap.metamethod(value, Name::Metatable).unwrap_or(metatable)])
}

fn setmetatable(call: &mut Call) -> Step {
    let (table, metatable) = (call.table(1)?, call.argument(2));
    if call.count < 2 || !(metatable.is_nil() || metatable.is(Tag::Table)) {
        return Err(call.bad(2, "nil or table expected"));
    }
    if call.heap.metamethod(Value::table(table), Name::Metatable).is_some() {
        return Err(call.fail("cannot change a protected metatable"));
    }
    call.heap.tables[table].metatable = metatable.id_of(Tag::Table);
    call.give(&[Value::table(table)])
}

fn iterate(call: &mut Call, step: Value, start: Value) -> Step {
    let table = call.table(1)?;
    call.give(&[step, Value::table(table), start])
}

pub fn ipairs_step(call: &mut Call) -> Step {
    let (index, table) = (call.integer(2)? + 1, call.table(1)?);
    match call.heap.tables[table].item(index).non_nil() {
        Some(item) => call.give(&[Value::number(index as f64), item]),
        None => call.give(&[]),
    }
}

fn next(call: &mut Call) -> Step {
    let table = call.table(1)?;
    let table = &call.heap.tables[table];
    let Some(cursor) = table.cursor_after(call.argument(2)) else {
        return Err(call.error("invalid key to 'next'"));
    };
    let found = table.next(cursor);
    let passed = table.distance(cursor, found.map(|(_, after)| after));
    call.budget.spend(passed / 8);
    match found {
        Some((field, _)) => call.give(&[field.key, field.value]),
        None => call.give(&[Value::NIL]),
    }
}

fn pcall(call: &mut Call) -> Step {
    call.any(1)?;
    call.thread.frame_mut().role = Role::Protected;
    let slot = call.base;
    Ok(call.thread.calling(slot, Wanted::Protected))
}

fn xpcall(call: &mut Call) -> Step {
    let (function, handler, slot) = (call.argument(1), call.any(2)?, call.base + 1);
    call.replace_argument(1, handler);
    call.thread.frame_mut().role = Role::Guarded;
    Ok(call.push_call(slot, &[function], Wanted::Protected))
}

fn rawequal(call: &mut Call) -> Step {
    let is_equal = call.any(1)?.equals(call.any(2)?);
    call.give(&[Value::boolean(is_equal)])
}

fn rawget(call: &mut Call) -> Step {
    let (table, key) = (call.table(1)?, call.any(2)?);
    call.give(&[call.heap.tables[table].get(key)])
}

fn rawset(call: &mut Call) -> Step {
    let (table, key, value) = (call.table(1)?, call.any(2)?, call.any(3)?);
    call.store(table, key, value)?;
    call.give(&[Value::table(table)])
}

fn select(call: &mut Call) -> Step {
    if call.heap.bytes(call.argument(1)).is_some_and(|text| text.starts_with(b"#")) {
        return call.give(&[Value::count(call.count - 1)]);
    }
    let (index, count) = (call.integer(1)?, call.count as i64);
    match if index < 0 { count + index } else { index.min(count) } {
        skipped @ 1.. => call.give_from(call.base + skipped as usize),
        _ => Err(call.bad(1, "index out of range")),
    }
}

fn tonumber(call: &mut Call) -> Step {
    let number = match call.integer_or(2, 10)? {
        10 => call.any(1).map(|value| call.coerce(value))?,
        base => {
            let text = call.string(1)?;
            if !(2..=36).contains(&base) {
                return Err(call.bad(2, "base out of range"));
            }
            call.budget.spend(text.len() / 4);
            parse_in_base(&text, base as u32)
        }
    };
    call.give(&[number.map_or(Value::NIL, Value::number)])
}

/// C's `strtoul`, where a minus sign wraps around.
fn parse_in_base(text: &[u8], base: u32) -> Option<f64> {
    let (is_negative, digits) = match text.trim_ascii() {
        [sign @ (b'-' | b'+'), digits @ ..] => (*sign == b'-', digits),
        digits => (false, digits),
    };
    let digits = match digits {
        [b'0', b'x' | b'X', digits @ ..] if base == 16 => digits,
        _ => digits,
    };
    let mut value = digits.first().map(|_| 0u64)?;
    for &digit in digits {
        let digit = char::from(digit).to_digit(base)?;
        value = value.saturating_mul(base.into()).saturating_add(digit.into());
    }
    Some(if is_negative { value.wrapping_neg() } else { value } as f64)
}

fn tostring(call: &mut Call) -> Step {
    /// Returns what a metamethod gave.
    #[derive(Clone)]
    struct Forward(Option<[Value; 2]>);

    impl Task for Forward {
        fn step(&mut self, call: &mut Call) -> Step {
            match self.0.take() {
                Some(metamethod) => call.call_back(&metamethod),
                None => call.give_pushed(),
            }
        }
    }

    let value = call.any(1)?;
    if let Some(handler) = call.heap.metamethod(value, Name::ToString) {
        return call.begin(Forward(Some([handler, value])));
    }
    call.budget.spend(4);
    let text = if value.is(Tag::String) { value } else { call.heap.join(&[value], 0) };
    call.give(&[text])
}

fn unpack(call: &mut Call) -> Step {
    let (table, start) = (call.table(1)?, call.integer_or(2, 1)?);
    let length = call.heap.tables[table].length();
    let end = call.integer_or(3, length as i64)?;
    if end - start >= MAX_RESULTS as i64 {
        return Err(call.fail("too many results to unpack"));
    }
    let first = call.thread.top;
    for index in start..=end {
        let item = call.heap.tables[table].item(index);
        call.push(item);
    }
    let count = call.thread.top - first;
    call.budget.spend(count / 2);
    call.give_from(first)
}
