//! The turns of `for` loops.

use crate::lua::heap::{Field, Heap, Tag, Value};
use crate::lua::library::{IPAIRS_STEP, NEXT};

#[inline(always)]
pub fn is_within(counter: f64, limit: f64, step: f64) -> bool {
    if step > 0.0 { counter <= limit } else { limit <= counter }
}

/// The counter of a numeric `for`, if there is a first turn. It is rounded as in `lua5.1`.
#[inline(always)]
pub fn first_turn([start, limit, step]: [f64; 3]) -> Option<Value> {
    let counter = start - step + step;
    is_within(counter, limit, step).then_some(Value::number(counter))
}

/// Takes the turn of a loop over `ipairs` or `pairs` with no call. Returns the next entry and how
/// many places it looked at, or `None` for any other loop. The cursor is nil before the first turn.
#[inline(always)]
pub fn step_table(
    heap: &Heap,
    [function, state, control]: [Value; 3],
    cursor: &mut Value,
) -> Option<(Option<Field>, usize)> {
    let table = &heap.tables[state.id_of(Tag::Table)?];
    let (is_under_way, from) = (cursor.is(Tag::Cursor), cursor.id());
    if function == IPAIRS_STEP && (is_under_way || control == Value::count(0)) {
        *cursor = Value::new(Tag::Cursor, from + 1);
        let key = Value::number(control.float() + 1.0);
        let value = table.array.get(from as usize).copied().unwrap_or_else(|| table.get(key));
        return Some((value.non_nil().map(|value| Field { key, value }), 0));
    }
    if function == NEXT && (is_under_way || control.is_nil()) {
        let (field, after) = table.next(from).unzip();
        *cursor = Value::new(Tag::Cursor, after.unwrap_or(0));
        return Some((field, table.distance(from, after)));
    }
    None
}
