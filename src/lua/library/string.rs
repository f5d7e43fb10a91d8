//! The library `string`, apart from patterns and `format`.

use std::ops::Range;

use super::call::Call;
use super::{Functions, format, pattern};
use crate::lua::heap::Value;
use crate::lua::limits::MAX_RESULTS;
use crate::lua::vm::Step;

pub const FUNCTIONS: Functions = &[
    ("byte", byte),
    ("char", char),
    ("dump", |call| Err(call.fail("'string.dump' is not available"))),
    ("find", pattern::find),
    ("format", format::format),
    ("gfind", pattern::gmatch),
    ("gmatch", pattern::gmatch),
    ("gsub", pattern::gsub),
    ("len", |call| call.string(1).and_then(|text| call.give(&[Value::count(text.len())]))),
    ("lower", |call| transform(call, <[u8]>::make_ascii_lowercase)),
    ("match", pattern::find_captures),
    ("rep", rep),
    ("reverse", |call| transform(call, <[u8]>::reverse)),
    ("sub", sub),
    ("upper", |call| transform(call, <[u8]>::make_ascii_uppercase)),
];

/// A negative position counts from the end.
#[inline]
pub fn absolute(position: i64, length: usize) -> i64 {
    if position < 0 { (position + length as i64 + 1).max(0) } else { position }
}

/// The bytes from one position to another, as far as they exist.
#[inline]
pub fn range(start: i64, end: i64, length: usize) -> Range<usize> {
    let (start, end) = (absolute(start, length).max(1), absolute(end, length).min(length as i64));
    if start <= end { start as usize - 1..end as usize } else { 0..0 }
}

fn byte(call: &mut Call) -> Step {
    let (text, start) = (call.string(1)?, call.integer_or(2, 1)?);
    let bytes = &text[range(start, call.integer_or(3, start)?, text.len())];
    if bytes.len() > MAX_RESULTS {
        return Err(call.fail("stack overflow (string slice too long)"));
    }
    let first = call.thread.top;
    bytes.iter().for_each(|&byte| call.push(Value::count(byte.into())));
    call.budget.spend(bytes.len() / 2);
    call.give_from(first)
}

fn char(call: &mut Call) -> Step {
    let mut bytes = Vec::with_capacity(call.count);
    for n in 1..=call.count {
        bytes.push(u8::try_from(call.integer(n)?).map_err(|_| call.bad(n, "invalid value"))?);
    }
    call.give_text(&bytes)
}

fn give_bytes(call: &mut Call, bytes: Vec<u8>) -> Step {
    let string = call.heap.owned_string(bytes);
    call.give(&[string])
}

#[inline(never)]
fn transform(call: &mut Call, change: fn(&mut [u8])) -> Step {
    let text = call.string(1)?;
    call.reserve(text.len())?;
    let mut bytes = text.to_vec();
    change(&mut bytes);
    give_bytes(call, bytes)
}

fn rep(call: &mut Call) -> Step {
    let text = call.string(1)?;
    let count = usize::try_from(call.integer(2)?.max(0)).unwrap_or(usize::MAX);
    call.reserve(text.len().saturating_mul(count))?;
    give_bytes(call, if text.is_empty() { Vec::new() } else { text.repeat(count) })
}

fn sub(call: &mut Call) -> Step {
    let text = call.string(1)?;
    let part = &text[range(call.integer(2)?, call.integer_or(3, -1)?, text.len())];
    call.reserve(part.len())?;
    call.give_text(part)
}
