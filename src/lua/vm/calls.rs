//! Calls and returns of every kind. The interpreter does the plain ones itself.

use super::{Next, Outcome, Step, Vm};
use crate::lua::bytecode::Proto;
use crate::lua::heap::{Frame, Name, Role, Tag, Thread, Value, WINDOW, Wanted};
use crate::lua::library;
use crate::lua::limits::{HANDLER_CALL_DEPTH, MAX_CALL_DEPTH};

/// What running through a stretch of instructions once costs.
#[inline(always)]
pub(super) fn cost_of(instructions: usize) -> usize {
    1 + instructions / 128
}

/// Pushes the frame of a Lua function that has `count` arguments. Tells whether the stack grew.
///
/// A vararg function leaves its arguments where they are, and has its registers above them.
#[inline(always)]
pub(super) fn enter(
    thread: &mut Thread,
    used: &mut usize,
    proto: &Proto,
    frame: Frame,
    count: usize,
) -> bool {
    let (first, parameters) = (frame.slot as usize + 1, usize::from(proto.parameters));
    let base = if proto.is_vararg { first + count.max(parameters) } else { first };
    let has_grown = thread.make_room(base + WINDOW, used);
    if count < parameters || proto.is_vararg {
        thread.move_values(first, count, base, parameters);
    }
    thread.frames.push(Frame { base: base as u32, ..frame });
    has_grown
}

impl Vm {
    /// Lays out a function and its arguments from `slot` on.
    #[inline]
    pub fn push_call(&mut self, slot: usize, call: &[Value], wanted: Wanted) -> Next {
        self.thread.top = slot;
        call.iter().for_each(|&value| self.push(value));
        Next::Call { slot, wanted }
    }

    #[inline]
    pub fn push(&mut self, value: Value) {
        let top = self.thread.top;
        self.thread.make_room(top + 1, &mut self.heap.used);
        self.thread.stack[top] = value;
        self.thread.top += 1;
    }

    #[inline]
    pub(super) fn call(&mut self, slot: usize, wanted: Wanted) -> Step {
        let function = self.callee(slot, wanted)?;
        let depth = self.thread.frames.len();
        // Only a handler gets past the limit, and then it may go a little further.
        if (depth == MAX_CALL_DEPTH || depth >= MAX_CALL_DEPTH + HANDLER_CALL_DEPTH)
            && wanted != Wanted::Handler
        {
            return Err(self.error("stack overflow"));
        }
        let caller = self.thread.frames.last();
        let frame = Frame {
            slot: slot as u32,
            base: slot as u32 + 1,
            closure: function.id(),
            code: function.id(),
            pc: 0,
            depth: caller.map_or(0, |caller| caller.depth).saturating_add(1),
            wanted,
            role: Role::Lua,
            can_yield: wanted.allows_yield() && caller.is_none_or(|caller| caller.can_yield),
        };
        Ok(self.begin(function, frame))
    }

    pub(super) fn call_iterator(&mut self, slot: usize, count: u8) -> Step {
        let next = self.call(slot, Wanted::Count(count))?;
        self.thread.frame_mut().can_yield = false;
        Ok(next)
    }

    pub(super) fn tail_call(&mut self, slot: usize) -> Step {
        let function = self.callee(slot, Wanted::All)?;
        if !function.is(Tag::Closure) {
            return self.call(slot, Wanted::All);
        }
        let frame = self.thread.pop_frame();
        let (to, count) = (frame.slot as usize, self.thread.top - slot);
        self.thread.move_values(slot, count, to, count);
        self.thread.top = to + count;
        let depth = frame.depth.saturating_add(1);
        Ok(self.begin(function, Frame { closure: function.id(), pc: 0, depth, ..frame }))
    }

    #[inline]
    fn begin(&mut self, function: Value, mut frame: Frame) -> Next {
        let count = self.thread.top - frame.slot as usize - 1;
        if !function.is(Tag::Builtin) {
            frame.code = self.heap.closures[frame.closure].code;
        }
        if !function.is(Tag::Closure) {
            self.budget.spend(cost_of(count * 16));
            self.thread.frames.push(Frame { role: Role::Builtin, pc: count as u32, ..frame });
            return Next::Builtin;
        }
        let proto = &self.protos[frame.code];
        self.budget.spend(cost_of(proto.code.len() + count * 16));
        enter(&mut self.thread, &mut self.heap.used, proto, frame, count);
        Next::Interpret
    }

    /// The function in a slot. Any other value gives way to its `__call`, and becomes an argument.
    #[inline]
    fn callee(&mut self, slot: usize, wanted: Wanted) -> Outcome<Value> {
        let value = self.thread.stack[slot];
        if value.is_function() {
            return Ok(value);
        }
        let Some(handler) = self.heap.metamethod(value, Name::Call).filter(|it| it.is_function())
        else {
            let is_written = matches!(wanted, Wanted::Count(_) | Wanted::All);
            let register = is_written.then(|| (slot - self.thread.frame().base as usize) as u8);
            return Err(self.type_error("call", value, register));
        };
        self.push(handler);
        self.thread.stack[slot..self.thread.top].rotate_right(1);
        Ok(handler)
    }

    #[inline]
    pub(super) fn finish_call(&mut self, first: usize) -> Next {
        let thread = &mut self.thread;
        let frame = thread.pop_frame();
        let (slot, count) = (frame.slot as usize, thread.top - first);
        let kept = match frame.wanted {
            Wanted::Count(wanted) => wanted.into(),
            Wanted::All | Wanted::Protected | Wanted::Body => count,
            _ => 1,
        };
        thread.move_values(first, count, slot, kept);
        thread.top = slot + kept;
        self.budget.spend(kept / 8);
        match frame.wanted {
            Wanted::Count(_) | Wanted::All => Next::Interpret,
            Wanted::Callback => Next::Builtin,
            Wanted::Operation | Wanted::NegatedOperation => {
                thread.top = slot;
                let result = thread.stack[slot];
                self.complete(match frame.wanted {
                    Wanted::Operation => result,
                    _ => Value::boolean(!result.is_truthy()),
                })
            }
            Wanted::Protected => {
                thread.stack[slot - 1] = Value::TRUE;
                Next::Return { first: slot - 1 }
            }
            Wanted::Handler => self.finish_handling(self.thread.stack[slot]),
            Wanted::Body if self.resumers.is_empty() => {
                self.push(library::SHOW_RESULTS);
                self.thread.stack[..self.thread.top].rotate_right(1);
                Next::Call { slot: 0, wanted: Wanted::Body }
            }
            Wanted::Body => self.finish_coroutine(),
        }
    }
}
