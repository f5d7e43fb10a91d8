//! Making errors in the words of `lua5.1`, and finding who catches them.

use super::{Cause, Fault, Next, Vm};
use crate::engine::{Failure, FailureKind};
use crate::lua::bytecode::Register;
use crate::lua::heap::{Frame, Role, Status, Value, Wanted};
use crate::lua::library::LOAD;

/// Bytes of an uncaught error's message that are reported.
const MAX_MESSAGE_BYTES: usize = 64 << 10;

fn catches(frame: &Frame) -> bool {
    match frame.role {
        Role::Protected | Role::Guarded | Role::Handling => true,
        Role::Task => frame.code == LOAD.id(),
        Role::Lua | Role::Builtin => false,
    }
}

impl Vm {
    /// An error in the innermost function.
    #[cold]
    pub fn error(&mut self, message: &str) -> Fault {
        self.error_at(0, message.as_bytes())
    }

    /// An error that starts with the position of the function at a level.
    #[cold]
    pub fn error_at(&mut self, level: usize, message: &[u8]) -> Fault {
        let error = self.positioned(level, message);
        self.raise(Cause::Throw(error))
    }

    fn positioned(&mut self, level: usize, message: &[u8]) -> Value {
        self.budget.spend_on_bytes(256 + message.len());
        self.heap.owned_string([self.position(level).as_bytes(), message].concat())
    }

    /// `register` is where the current instruction found the value.
    #[cold]
    pub(super) fn type_error(
        &mut self,
        verb: &str,
        value: Value,
        register: Option<Register>,
    ) -> Fault {
        let variable = register.and_then(|register| self.variable(self.thread.frame(), register));
        let kind = value.type_name();
        self.error(&match variable {
            Some((origin, name)) => {
                format!("attempt to {verb} {} '{name}' (a {kind} value)", origin.word())
            }
            None => format!("attempt to {verb} a {kind} value"),
        })
    }

    /// Passes an error to the innermost `pcall`, `xpcall`, `load` or `coroutine.resume`.
    ///
    /// # Errors
    /// There is none.
    pub(super) fn throw(&mut self, mut error: Value) -> Result<Next, Failure> {
        let mut origin = None;
        loop {
            if let Some(index) = self.thread.frames.iter().rposition(catches) {
                return Ok(self.catch(index, error));
            }
            // The place to report is where the error began, though wrappers pass it on.
            let failure =
                origin.take().unwrap_or_else(|| self.failure(FailureKind::Runtime, String::new()));
            self.budget.spend(16 * failure.stack.frames.len());
            if self.resumers.is_empty() {
                return Err(Failure { message: self.describe_error(error), ..failure });
            }
            origin = Some(failure);
            self.leave_coroutine(self.thread.top, Status::Dead);
            if !self.is_in_wrapper() {
                return Ok(self.return_failure(error));
            }
            if error.is_text() {
                error = self.positioned(1, &self.heap.to_bytes(error));
            }
        }
    }

    fn catch(&mut self, index: usize, mut error: Value) -> Next {
        let frame = self.thread.frames[index];
        let handler = self.thread.stack[frame.base as usize];
        if frame.role == Role::Guarded && handler.is_function() {
            self.thread.frames[index].role = Role::Handling;
            return self.push_call(
                self.thread.end(&self.protos),
                &[handler, error],
                Wanted::Handler,
            );
        }
        if matches!(frame.role, Role::Guarded | Role::Handling) {
            error = self.heap.string(b"error in error handling");
        }
        self.unwind(index, error)
    }

    pub(super) fn finish_handling(&mut self, result: Value) -> Next {
        let index = self.thread.frames.iter().rposition(|frame| frame.role == Role::Handling);
        self.unwind(index.expect("a handler runs above its xpcall"), result)
    }

    fn unwind(&mut self, index: usize, error: Value) -> Next {
        while self.thread.frames.len() > index + 1 {
            self.thread.pop_frame();
        }
        self.thread.top = self.thread.frame().base as usize;
        self.return_failure(error)
    }

    /// The innermost library function returns `false` and an error. `load` has nil for `false`.
    pub fn return_failure(&mut self, error: Value) -> Next {
        let first = self.thread.top;
        self.push(if self.thread.frame().code == LOAD.id() { Value::NIL } else { Value::FALSE });
        self.push(error);
        self.thread.returning(first)
    }

    fn describe_error(&self, error: Value) -> String {
        match self.heap.bytes(error) {
            Some(bytes) => crate::text::from_bytes(&bytes[..bytes.len().min(MAX_MESSAGE_BYTES)]),
            None if error.is_number() => self.heap.to_text(error),
            None => "(error object is not a string)".into(),
        }
    }

    pub(super) fn failure(&self, kind: FailureKind, message: String) -> Failure {
        let stack = self.list_calls(&|_, _| Vec::new());
        let mut locations = stack.frames.iter().filter_map(|frame| frame.location.as_ref());
        let location = locations.find(|location| location.source.id != 0).cloned();
        Failure { kind, message, location, stack }
    }
}
