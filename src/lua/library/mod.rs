//! The standard library. A function that may take long, or calls back, goes on as a [`Task`].

mod base;
mod call;
mod chunks;
mod coroutine;
mod debug;
mod format;
mod input;
mod io;
mod math;
mod os;
mod output;
mod pattern;
mod shortcuts;
mod sort;
mod string;
mod table;

pub use call::{Task, step};
pub use input::InputBuffer;
pub use shortcuts::shortcut;

use super::heap::{Heap, Id, Tag, Value};
use super::vm::{GLOBALS, Step};
use call::Call;

type Function = fn(&mut Call) -> Step;
type Functions = &'static [(&'static str, Function)];

/// Functions that programs get from other functions, or that the VM calls.
const UNLISTED: Functions = &[
    ("(ipairs)", base::ipairs_step),
    ("(gmatch)", pattern::gmatch_step),
    ("(coroutine)", coroutine::resume_wrapped),
    ("(lines)", input::next_line),
    ("(results)", output::show_results),
];

/// A function's id is the index of its library, times 256, plus its own.
const LIBRARIES: &[(&str, Functions)] = &[
    ("_G", base::FUNCTIONS),
    ("coroutine", coroutine::FUNCTIONS),
    ("debug", debug::FUNCTIONS),
    ("io", io::FUNCTIONS),
    ("math", math::FUNCTIONS),
    ("os", os::FUNCTIONS),
    ("string", string::FUNCTIONS),
    ("table", table::FUNCTIONS),
    ("file", io::METHODS),
    ("", UNLISTED),
];

/// How many of them, from the first, are globals.
const GLOBAL_LIBRARIES: usize = 8;

pub const LOAD: Value = builtin("_G", "load");
pub const NEXT: Value = builtin("_G", "next");
pub const IPAIRS_STEP: Value = builtin("", "(ipairs)");
pub const SHOW_RESULTS: Value = builtin("", "(results)");

/// For constants: a wrong name fails the build.
const fn builtin(library: &str, name: &str) -> Value {
    const fn position<T>(list: &[(&str, T)], name: &str) -> usize {
        let (name, mut index, mut same) = (name.as_bytes(), 0, 0);
        loop {
            let known = list[index].0.as_bytes();
            if known.len() != name.len() || (same < name.len() && known[same] != name[same]) {
                (index, same) = (index + 1, 0);
            } else if same == name.len() {
                return index;
            } else {
                same += 1;
            }
        }
    }
    let library = position(LIBRARIES, library);
    Value::new(Tag::Builtin, (library * 256 + position(LIBRARIES[library].1, name)) as Id)
}

fn entry(id: Id) -> &'static (&'static str, Function) {
    &LIBRARIES[id as usize / 256].1[id as usize % 256]
}

/// Such as `print` or `string.rep`.
pub fn name_of(id: Id) -> String {
    match LIBRARIES[id as usize / 256].0 {
        "_G" | "" => entry(id).0.into(),
        library => format!("{library}.{}", entry(id).0),
    }
}

/// Whether a program finds this global set.
pub fn defines(name: &str) -> bool {
    let libraries = LIBRARIES[..GLOBAL_LIBRARIES].iter().map(|library| library.0);
    let functions = base::FUNCTIONS.iter().map(|function| function.0);
    libraries.chain(functions).chain(["_VERSION", "arg"]).any(|known| known == name)
}

/// Fills an empty heap. Returns a copy of the globals.
pub fn install(heap: &mut Heap) -> Id {
    let mut tables = Vec::new();
    for (index, &(name, functions)) in LIBRARIES[..=GLOBAL_LIBRARIES].iter().enumerate() {
        let table = heap.new_table(0, functions.len());
        for (id, function) in (index as Id * 256..).zip(functions) {
            heap.set_field(table, function.0, Value::new(Tag::Builtin, id));
        }
        if index < GLOBAL_LIBRARIES {
            heap.set_field(GLOBALS, name, Value::table(table));
        }
        tables.push(table);
    }
    let [.., io, math, _, string, _, file] = tables[..] else {
        unreachable!("they are listed above")
    };
    let version = heap.string(b"Lua 5.1");
    let string_metatable = heap.new_table(0, 1);
    (heap.string_metatable, heap.file_metatable) = (Some(string_metatable), Some(file));
    for (table, name, value) in [
        (GLOBALS, "_VERSION", version),
        (io, "stdin", io::STDIN),
        (io, "stdout", io::STDOUT),
        (io, "stderr", io::STDERR),
        (math, "pi", Value::number(std::f64::consts::PI)),
        (math, "huge", Value::number(f64::INFINITY)),
        (string_metatable, "__index", Value::table(string)),
        (file, "__index", Value::table(file)),
    ] {
        heap.set_field(table, name, value);
    }
    let copy = heap.new_table(0, 0);
    for field in heap.tables[GLOBALS].fields.list().to_vec() {
        heap.set(copy, field.key, field.value);
    }
    copy
}

/// The library's functions, tables and streams, for a state to name. `copy` is from `install`.
pub fn named_values(heap: &Heap, copy: Id) -> Vec<(String, Value)> {
    let mut values = Vec::from(
        [("io.stdin", io::STDIN), ("io.stdout", io::STDOUT), ("io.stderr", io::STDERR)]
            .map(|(name, file)| (name.into(), file)),
    );
    let tables = heap.tables[copy].entries().filter(|field| field.value.is(Tag::Table));
    values.extend(tables.map(|it| (heap.to_text(it.key), it.value)).filter(|it| it.0 != "arg"));
    for (index, (_, functions)) in LIBRARIES[..=GLOBAL_LIBRARIES].iter().enumerate() {
        let ids = (index as Id * 256..).take(functions.len());
        values.extend(ids.map(|id| (name_of(id), Value::new(Tag::Builtin, id))));
    }
    values
}

/// Stands in for each function that would reach outside.
fn refuse(call: &mut Call) -> Step {
    let name = name_of(call.thread.frame().code);
    Err(call.fail(&format!(
        "'{name}' is not available: programs cannot reach files, processes or the network"
    )))
}
