//! The library `io`, whose only files are the three standard streams.

use super::call::Call;
use super::{Functions, builtin, input, output, refuse};
use crate::lua::heap::{Tag, Value};
use crate::lua::vm::{Outcome, Step};

pub const STDIN: Value = Value::new(Tag::File, 0);
pub const STDOUT: Value = Value::new(Tag::File, 1);
pub const STDERR: Value = Value::new(Tag::File, 2);

const NEXT_LINE: Value = builtin("", "(lines)");

pub const FUNCTIONS: Functions = &[
    ("close", close),
    ("flush", |call| call.give(&[Value::TRUE])),
    ("input", |call| default_stream(call, STDIN)),
    ("lines", |call| if call.count == 0 { call.give(&[NEXT_LINE]) } else { refuse(call) }),
    ("open", refuse),
    ("output", |call| default_stream(call, STDOUT)),
    ("popen", refuse),
    ("read", |call| input::read(call, 1)),
    ("tmpfile", refuse),
    ("type", file_type),
    ("write", |call| output::write(call, 1)),
];

pub const METHODS: Functions = &[
    ("close", |call| stream(call).and_then(|_| close(call))),
    ("flush", succeed),
    ("lines", lines),
    ("read", |call| if stream(call)? == STDIN { input::read(call, 2) } else { wrong_way(call) }),
    ("seek", refuse),
    ("setvbuf", succeed),
    ("write", |call| if stream(call)? == STDIN { wrong_way(call) } else { output::write(call, 2) }),
    ("__tostring", describe),
];

const WRONG_WAY: &str = "Bad file descriptor";

fn stream(call: &mut Call) -> Outcome<Value> {
    let file = call.argument(1);
    if file.is(Tag::File) { Ok(file) } else { Err(call.mistyped(1, "FILE*")) }
}

fn default_stream(call: &mut Call, file: Value) -> Step {
    if [Value::NIL, file].contains(&call.argument(1)) { call.give(&[file]) } else { refuse(call) }
}

fn close(call: &mut Call) -> Step {
    call.give_nil_and("cannot close standard file")
}

/// Output is never held back, so there is nothing to flush or to set.
fn succeed(call: &mut Call) -> Step {
    stream(call)?;
    call.give(&[Value::TRUE])
}

fn lines(call: &mut Call) -> Step {
    if stream(call)? == STDIN { call.give(&[NEXT_LINE]) } else { Err(call.fail(WRONG_WAY)) }
}

fn wrong_way(call: &mut Call) -> Step {
    const EBADF: usize = 9;
    let message = call.heap.string(WRONG_WAY.as_bytes());
    call.give(&[Value::NIL, message, Value::count(EBADF)])
}

fn file_type(call: &mut Call) -> Step {
    if call.any(1)?.is(Tag::File) { call.give_text(b"file") } else { call.give(&[Value::NIL]) }
}

fn describe(call: &mut Call) -> Step {
    let address = stream(call)?.address();
    call.give_text(format!("file ({address:#010x})").as_bytes())
}
