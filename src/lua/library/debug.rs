//! The library `debug`, which has only `traceback`.

use super::Functions;
use super::call::Call;
use crate::lua::heap::Tag;
use crate::lua::vm::Step;

pub const FUNCTIONS: Functions = &[("traceback", traceback)];

fn traceback(call: &mut Call) -> Step {
    let thread = call.argument(1).id_of(Tag::Thread);
    let (id, n) = thread.map_or((call.thread_id, 1), |id| (id, 2));
    let level = call.argument(n + 1).as_number().unwrap_or((id == call.thread_id).into());
    let mut text = Vec::new();
    if n <= call.count {
        if !call.argument(n).is_text() {
            return call.give(&[call.argument(n)]);
        }
        let message = call.string(n)?;
        call.reserve(message.len())?;
        text = [&message, &b"\n"[..]].concat();
    }
    call.budget.spend(500);
    text.extend(call.traceback(id, if level < 0.0 { usize::MAX } else { level as usize }).bytes());
    call.give_text(&text)
}
