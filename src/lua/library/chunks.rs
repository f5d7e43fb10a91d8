//! Loading code, and the environments of functions.

use super::call::{Call, Task};
use crate::lua::heap::{Id, Role, Tag, Value};
use crate::lua::limits::MAX_LOADED_BYTES;
use crate::lua::vm::{Level, Outcome, Step};
use crate::lua::{compiler, syntax};
use crate::source::Source;
use crate::text;

pub fn loadstring(call: &mut Call) -> Step {
    let chunk = call.string(1)?;
    let name = if call.argument(2).is_nil() { chunk.clone() } else { call.string(2)? };
    give_compiled(call, &chunk, &name)
}

pub fn load(call: &mut Call) -> Step {
    call.string_or(2, "")?;
    call.function(1)?;
    call.begin(Reader { chunk: Vec::new(), has_asked: false })
}

#[derive(Clone)]
struct Reader {
    chunk: Vec<u8>,
    has_asked: bool,
}

impl Task for Reader {
    fn step(&mut self, call: &mut Call) -> Step {
        if std::mem::replace(&mut self.has_asked, true) {
            let (piece, before) = (call.pop(), self.chunk.len());
            if piece.is_text() {
                call.append_value(&mut self.chunk, piece)?;
            } else if !piece.is_nil() {
                return Err(call.fail("reader function must return a string"));
            }
            if self.chunk.len() == before || self.chunk.len() > MAX_LOADED_BYTES {
                let name = call.string_or(2, "=(load)")?;
                return give_compiled(call, &self.chunk, &name);
            }
        }
        call.call_back(&[call.argument(1)])
    }

    fn bytes(&self) -> usize {
        self.chunk.len()
    }
}

fn give_compiled(call: &mut Call, chunk: &[u8], name: &[u8]) -> Step {
    if chunk.len() > MAX_LOADED_BYTES {
        let limit = text::byte_size(MAX_LOADED_BYTES);
        return call.give_nil_and(&format!("chunk is too large: the limit is {limit}"));
    }
    call.budget.spend(100 + 8 * chunk.len());
    let source = Source::new(0, chunk_name(name, 60), same_length_text(chunk));
    let vm = &mut **call;
    let compiled = syntax::parse(chunk, false)
        .map_err(|error| error.diagnostic)
        .and_then(|tree| compiler::compile(&tree, &source, &mut vm.heap, &mut vm.protos));
    match compiled {
        Ok(proto) => {
            let closure = vm.heap.new_closure(proto, vm.thread.globals, &[]);
            call.give(&[Value::new(Tag::Closure, closure)])
        }
        Err(error) => {
            let line = source.lines().line(error.span.end);
            call.give_nil_and(&format!("{}:{line}: {}", chunk_name(name, 80), error.message))
        }
    }
}

/// Has a `?` for each stray byte, so that spans fit both the bytes and the text.
fn same_length_text(bytes: &[u8]) -> String {
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid(), &"???"[..chunk.invalid().len()]]).collect()
}

/// What messages call a chunk, cut as `lua5.1` cuts it to fit a buffer of some size.
fn chunk_name(name: &[u8], size: usize) -> String {
    match name {
        [b'=', rest @ ..] => text::from_bytes(&rest[..rest.len().min(size - 1)]),
        [b'@', rest @ ..] if rest.len() <= size - 8 => text::from_bytes(rest),
        [b'@', rest @ ..] => format!("...{}", text::from_bytes(&rest[rest.len() + 8 - size..])),
        _ => {
            let shown =
                name.iter().take(size - 17).take_while(|byte| !b"\r\n".contains(byte)).count();
            let cut = if shown < name.len() { "..." } else { "" };
            format!("[string \"{}{cut}\"]", text::from_bytes(&name[..shown]))
        }
    }
}

/// Only the standard libraries can be found.
pub fn require(call: &mut Call) -> Step {
    let name = call.string(1)?;
    if !super::LIBRARIES[..super::GLOBAL_LIBRARIES].iter().any(|it| *it.0.as_bytes() == *name) {
        return super::refuse(call);
    }
    call.give(&[call.heap.tables[call.library].get(call.argument(1))])
}

/// The Lua function that the first argument is, or is the level of.
fn chosen_function(call: &mut Call, level: Option<i64>) -> Outcome<Option<Id>> {
    if call.argument(1).is_function() {
        return Ok(call.argument(1).id_of(Tag::Closure));
    }
    let level = match level {
        Some(default) => call.integer_or(1, default)?,
        None => call.integer(1)?,
    };
    if level < 0 {
        return Err(call.bad(1, "level must be non-negative"));
    }
    match call.thread.level(level.try_into().unwrap_or(usize::MAX)) {
        Some(Level::Frame(index)) => {
            let frame = call.thread.frames[index];
            Ok((frame.role == Role::Lua).then_some(frame.closure))
        }
        Some(Level::Replaced) => {
            Err(call.fail(&format!("no function environment for tail call at level {level}")))
        }
        None => Err(call.bad(1, "invalid level")),
    }
}

pub fn getfenv(call: &mut Call) -> Step {
    let closure = chosen_function(call, Some(1))?;
    let globals = closure.map_or(call.thread.globals, |it| call.heap.closures[it].globals);
    call.give(&[Value::table(globals)])
}

pub fn setfenv(call: &mut Call) -> Step {
    let globals = call.table(2)?;
    match chosen_function(call, None)? {
        Some(closure) => {
            call.heap.closures[closure].globals = globals;
            call.give(&[Value::new(Tag::Closure, closure)])
        }
        None if call.heap.to_number(call.argument(1)) == Some(0.0) => {
            call.thread.globals = globals;
            call.give(&[])
        }
        None => Err(call.fail("'setfenv' cannot change environment of given object")),
    }
}
