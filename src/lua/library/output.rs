//! `print`, `io.write`, and the values that a program returns.

use super::builtin;
use super::call::{Call, Task};
use crate::engine::Ending;
use crate::lua::heap::{Name, Value};
use crate::lua::vm::{Cause, Lookup, Next, Outcome, Step};

/// Bytes of one string that are written at a time.
const PIECE: usize = 32 << 10;

const TOSTRING: Value = builtin("_G", "tostring");

pub fn print(call: &mut Call) -> Step {
    let globals = Value::table(call.thread.globals);
    let tostring = match call.index(globals, Name::ToStringFunction.value(), None)? {
        Lookup::Found(function) => function,
        Lookup::Ask(_) => TOSTRING,
    };
    call.push(tostring);
    call.begin(Writer { n: 1, written: 0, is_print: true, is_error: false, has_asked: false })
}

/// Writes the arguments from the `n`th on.
pub fn write(call: &mut Call, n: usize) -> Step {
    let is_error = n > 1 && call.argument(1) == super::io::STDERR;
    call.begin(Writer { n, written: 0, is_print: false, is_error, has_asked: false })
}

/// Puts the answer of a `tostring` that was called back in place of argument `n`.
fn accept_text(call: &mut Call, n: usize) -> Outcome<()> {
    let text = call.pop();
    if !text.is_text() {
        return Err(call.fail("'tostring' must return a string to 'print'"));
    }
    call.replace_argument(n, text);
    Ok(())
}

#[derive(Clone)]
struct Writer {
    n: usize,
    /// Bytes of that argument.
    written: usize,
    is_print: bool,
    is_error: bool,
    has_asked: bool,
}

impl Task for Writer {
    fn step(&mut self, call: &mut Call) -> Step {
        let mut text = call.heap.take_scratch();
        let step = self.fill(call, &mut text);
        if !text.is_empty() {
            if self.is_error { call.host.write_error(&text) } else { call.host.write(&text) }
        }
        call.heap.return_scratch(text);
        step
    }
}

impl Writer {
    fn fill(&mut self, call: &mut Call, text: &mut Vec<u8>) -> Step {
        while self.n <= call.count {
            if self.is_print && self.written == 0 {
                let (tostring, value) =
                    (call.thread.stack[call.base + call.count], call.argument(self.n));
                if std::mem::take(&mut self.has_asked) {
                    accept_text(call, self.n)?;
                } else if tostring != TOSTRING
                    || call.heap.metamethod(value, Name::ToString).is_some()
                {
                    self.has_asked = true;
                    return call.call_back(&[tostring, value]);
                }
                text.extend((self.n > 1).then_some(b'\t'));
            } else if !call.argument(self.n).is_text() {
                return Err(call.mistyped(self.n, "string"));
            }
            let before = text.len();
            self.add_piece(call, text);
            call.budget.spend_on_bytes(32 + text.len() - before);
            if call.should_pause() {
                return Ok(Next::Builtin);
            }
        }
        if self.is_print {
            text.push(b'\n');
            return call.give(&[]);
        }
        call.give(&[Value::TRUE])
    }

    fn add_piece(&mut self, call: &Call, text: &mut Vec<u8>) {
        let value = call.argument(self.n);
        match call.heap.bytes(value).map(|bytes| &bytes[self.written..]) {
            Some(rest) if rest.len() > PIECE => {
                self.written += PIECE;
                return text.extend_from_slice(&rest[..PIECE]);
            }
            Some(rest) => text.extend_from_slice(rest),
            None => call.heap.write(value, text),
        }
        (self.n, self.written) = (self.n + 1, 0);
    }
}

/// Ends the run, with its arguments as the result.
pub fn show_results(call: &mut Call) -> Step {
    call.begin(Results { shown: Vec::new(), bytes: 0, has_asked: false })
}

#[derive(Clone)]
struct Results {
    shown: Vec<Vec<u8>>,
    bytes: usize,
    has_asked: bool,
}

impl Task for Results {
    fn step(&mut self, call: &mut Call) -> Step {
        let n = self.shown.len() + 1;
        if n > call.count {
            let result = std::mem::take(&mut self.shown);
            return Err(call.raise(Cause::Finished(Ending { result, exit_code: None })));
        }
        if std::mem::take(&mut self.has_asked) {
            accept_text(call, n)?;
        } else if call.heap.metamethod(call.argument(n), Name::ToString).is_some() {
            self.has_asked = true;
            return call.call_back(&[TOSTRING, call.argument(n)]);
        }
        let mut text = Vec::new();
        call.append_value(&mut text, call.argument(n))?;
        self.bytes += text.len();
        self.shown.push(text);
        Ok(Next::Builtin)
    }

    fn bytes(&self) -> usize {
        self.bytes
    }
}
