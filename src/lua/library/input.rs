//! `io.read`. The host gives whole lines, and what a format does not take waits here.

use super::call::{Call, Task};
use crate::engine::Input;
use crate::lua::heap::Value;
use crate::lua::number;
use crate::lua::vm::{Cause, Next, Outcome, Step};
use crate::text::is_space;

/// The line being read.
#[derive(Clone, Default)]
pub struct InputBuffer {
    line: Vec<u8>,
    taken: usize,
}

#[derive(Clone, Copy)]
enum Format {
    Line,
    Number,
    All,
    Bytes(usize),
}

/// Reads by the formats from the `n`th argument on.
pub fn read(call: &mut Call, n: usize) -> Step {
    call.begin(Reader { n, last: call.count.max(n), text: Vec::new() })
}

/// What `io.lines()` returns. It is called with a loop's state, which is no format.
pub fn next_line(call: &mut Call) -> Step {
    call.begin(Reader { n: call.count + 1, last: call.count + 1, text: Vec::new() })
}

/// Its results pile up above the arguments.
#[derive(Clone)]
struct Reader {
    n: usize,
    last: usize,
    text: Vec<u8>,
}

impl Task for Reader {
    fn step(&mut self, call: &mut Call) -> Step {
        let format = format(call, self.n)?;
        let Some(value) = self.take(call, format)? else { return Ok(Next::Builtin) };
        call.push(value);
        self.n += 1;
        let is_done = value.is_nil() || self.n > self.last;
        if is_done { call.give_pushed() } else { Ok(Next::Builtin) }
    }

    fn bytes(&self) -> usize {
        self.text.len()
    }
}

fn format(call: &mut Call, n: usize) -> Outcome<Format> {
    if n > call.count {
        return Ok(Format::Line);
    }
    if let Some(count) = call.argument(n).as_number() {
        return Ok(Format::Bytes(if count < 0.0 { usize::MAX } else { count as usize }));
    }
    match call.heap.bytes(call.argument(n)).map(|bytes| &**bytes) {
        Some([b'*', b'l', ..]) => Ok(Format::Line),
        Some([b'*', b'n', ..]) => Ok(Format::Number),
        Some([b'*', b'a', ..]) => Ok(Format::All),
        Some([b'*', ..]) => Err(call.bad(n, "invalid format")),
        _ => Err(call.bad(n, "invalid option")),
    }
}

impl Reader {
    /// Takes from one line. `None` if the format needs more.
    fn take(&mut self, call: &mut Call, format: Format) -> Outcome<Option<Value>> {
        if call.input.taken == call.input.line.len() {
            match call.host.read_line() {
                Input::Line(line) => call.input = InputBuffer { line, taken: 0 },
                Input::Pending => return Err(call.raise(Cause::NeedsInput)),
                Input::End if self.text.is_empty() && !matches!(format, Format::All) => {
                    return Ok(Some(Value::NIL));
                }
                Input::End => return Ok(Some(call.finish_buffer(&mut self.text))),
            }
        }
        let vm = &mut **call;
        let rest = &vm.input.line[vm.input.taken..];
        let (length, value) = match format {
            Format::Line => {
                (rest.len(), Some(vm.heap.string(rest.strip_suffix(b"\n").unwrap_or(rest))))
            }
            Format::Number => scan_number(rest),
            Format::All | Format::Bytes(_) => {
                let wanted = if let Format::Bytes(count) = format { count } else { usize::MAX };
                let piece = rest[..rest.len().min(wanted - self.text.len())].to_vec();
                call.append(&mut self.text, &piece)?;
                (
                    piece.len(),
                    (self.text.len() == wanted).then(|| call.finish_buffer(&mut self.text)),
                )
            }
        };
        call.input.taken += length;
        call.budget.spend_on_bytes(64 + length);
        Ok(value)
    }
}

/// Reads as `scanf` does: the bytes used, and the number or nil. No value if all are spaces.
fn scan_number(text: &[u8]) -> (usize, Option<Value>) {
    const LONGEST: usize = 400;
    let Some(start) = text.iter().position(|&byte| !is_space(byte)) else {
        return (text.len(), None);
    };
    let word = text[start..].iter().take(LONGEST);
    let length =
        word.take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    let found = (start + 1..=start + length)
        .rev()
        .find_map(|end| Some((end, Value::number(number::parse(&text[start..end])?))));
    let (end, value) = found.unwrap_or((start, Value::NIL));
    (end, Some(value))
}
