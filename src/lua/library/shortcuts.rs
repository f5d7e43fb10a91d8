//! The commonest library calls, done with no frame when their arguments are just as expected.

use super::{builtin, string};
use crate::lua::bytecode::ALL;
use crate::lua::heap::{Heap, Hint, Name, Strings, Tag, Value};

const ABS: Value = builtin("math", "abs");
const BYTE: Value = builtin("string", "byte");
const CEIL: Value = builtin("math", "ceil");
const CHAR: Value = builtin("string", "char");
const FLOOR: Value = builtin("math", "floor");
const INSERT: Value = builtin("table", "insert");
const MAX: Value = builtin("math", "max");
const MIN: Value = builtin("math", "min");
const REMOVE: Value = builtin("table", "remove");
const SETMETATABLE: Value = builtin("_G", "setmetatable");
const SQRT: Value = builtin("math", "sqrt");
const SUB: Value = builtin("string", "sub");
const TYPE: Value = builtin("_G", "type");

/// The call's one result. `None`, with nothing changed, if the function itself must run.
#[inline(never)]
pub fn shortcut(
    heap: &mut Heap,
    function: Value,
    arguments: &[Value],
    results: u8,
) -> Option<Value> {
    const SHORT_STRING: usize = 64;
    let number = |x: f64| (!x.is_nan()).then_some(Value::number(x));
    let integer =
        |value: Value| value.as_position().map(|at| i64::from((at as i32).wrapping_add(1)));
    match (function, arguments) {
        _ if (2..ALL).contains(&results) => None,
        (FLOOR, [x]) => number(x.float().floor()),
        (CEIL, [x]) => number(x.float().ceil()),
        (ABS, [x]) => number(x.float().abs()),
        (SQRT, [x]) => number(x.float().sqrt()),
        (MAX, &[x, y]) => Some(if y.as_number()? > x.as_number()? { y } else { x }),
        (MIN, &[x, y]) => Some(if y.as_number()? < x.as_number()? { y } else { x }),
        (TYPE, &[value]) => Some(Strings::type_name(value)),
        (CHAR, &[code]) => Some(heap.string(&[integer(code)?.try_into().ok()?])),
        (BYTE, &[text, position]) => {
            heap.bytes(text)?.get(position.as_position()?).map(|&byte| Value::count(byte.into()))
        }
        (SUB, &[text, start, end]) => {
            let text = heap.bytes(text)?.clone();
            let part = &text[string::range(integer(start)?, integer(end)?, text.len())];
            (part.len() <= SHORT_STRING).then(|| heap.string(part))
        }
        (INSERT, &[table, item]) if results == 0 => {
            let table = table.id_of(Tag::Table)?;
            let key = Value::count(heap.tables[table].length() + 1);
            heap.set_cheaply(table, key, item, &Hint::default()).then_some(Value::NIL)
        }
        (REMOVE, &[table]) => {
            let table = &mut heap.tables[table.id_of(Tag::Table)?];
            let is_in_array = table.length() == table.array.len();
            if is_in_array { table.array.pop() } else { None }
        }
        (SETMETATABLE, &[table, metatable])
            if heap.metamethod(table, Name::Metatable).is_none() =>
        {
            heap.tables[table.id_of(Tag::Table)?].metatable = Some(metatable.id_of(Tag::Table)?);
            Some(table)
        }
        _ => None,
    }
}
