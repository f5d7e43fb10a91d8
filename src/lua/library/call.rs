//! One call of a library function: its arguments, its results, and its state between steps.

use std::ops::{Deref, DerefMut};

use crate::engine::Host;
use crate::lua::bytecode::Origin;
use crate::lua::heap::{Bytes, Id, Role, Tag, Value, Wanted};
use crate::lua::vm::{Cause, Fault, Next, Outcome, Step, Vm};

/// Units of budget after which a task ends its step. It does not depend on what is left, so steps
/// are the same however a run is sliced.
const STEP_UNITS: i64 = 2048;

/// A library function that takes several steps. Any value that it needs stays on the stack, where
/// the collector sees it.
pub trait Task: Duplicate {
    /// Returns `Next::Builtin` to be called again, or calls back.
    fn step(&mut self, call: &mut Call) -> Step;

    /// What it holds against the memory limit.
    fn bytes(&self) -> usize {
        0
    }
}

pub trait Duplicate {
    fn duplicate(&self) -> Box<dyn Task>;
}

impl<T: Task + Clone + 'static> Duplicate for T {
    fn duplicate(&self) -> Box<dyn Task> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Task> {
    fn clone(&self) -> Self {
        (**self).duplicate()
    }
}

pub struct Call<'a> {
    vm: &'a mut Vm,
    pub host: &'a mut dyn Host,
    /// The slot of the first argument.
    pub base: usize,
    /// How many arguments there are.
    pub count: usize,
    budget_at_start: i64,
}

impl Deref for Call<'_> {
    type Target = Vm;

    fn deref(&self) -> &Vm {
        self.vm
    }
}

impl DerefMut for Call<'_> {
    fn deref_mut(&mut self) -> &mut Vm {
        self.vm
    }
}

/// Takes a step of the innermost library function.
#[inline(always)]
pub fn step(vm: &mut Vm, host: &mut dyn Host) -> Step {
    let frame = *vm.thread.frame();
    let (base, count) = (frame.base as usize, frame.pc as usize);
    let mut call = Call { budget_at_start: vm.budget.left, vm, host, base, count };
    if frame.role != Role::Task {
        return super::entry(frame.code).1(&mut call);
    }
    let mut task = call.thread.tasks.pop().expect("its frame has a task");
    let step = task.step(&mut call);
    call.thread.tasks.push(task);
    step
}

/// Arguments count from 1, as in error messages.
impl Call<'_> {
    /// Takes a task's first step, and keeps the task only if it needs another.
    #[inline]
    pub fn begin(&mut self, mut task: impl Task + 'static) -> Step {
        let step = task.step(self);
        if !matches!(step, Ok(Next::Return)) {
            self.thread.frame_mut().role = Role::Task;
            self.thread.tasks.push(Box::new(task));
        }
        step
    }

    #[inline]
    pub fn should_pause(&self) -> bool {
        self.budget_at_start - self.budget.left >= STEP_UNITS
    }

    /// Calls a function. The task's next step must `pop` its result.
    #[inline]
    pub fn call_back(&mut self, call: &[Value]) -> Step {
        let slot = self.thread.top;
        Ok(self.push_call(slot, call, Wanted::Callback))
    }

    #[inline]
    pub fn pop(&mut self) -> Value {
        self.thread.top -= 1;
        self.thread.stack[self.thread.top]
    }

    /// Returns the values from a slot on.
    pub fn give_from(&mut self, first: usize) -> Step {
        Ok(self.thread.returning(first))
    }

    /// Returns what was pushed after the arguments.
    pub fn give_pushed(&mut self) -> Step {
        self.give_from(self.base + self.count)
    }

    #[inline(never)]
    pub fn give(&mut self, results: &[Value]) -> Step {
        let first = self.thread.top;
        results.iter().for_each(|&value| self.push(value));
        self.give_from(first)
    }

    pub fn give_number(&mut self, number: f64) -> Step {
        self.give(&[Value::number(number)])
    }

    pub fn give_text(&mut self, bytes: &[u8]) -> Step {
        let string = self.heap.string(bytes);
        self.give(&[string])
    }

    pub fn give_nil_and(&mut self, message: &str) -> Step {
        let message = self.heap.string(message.as_bytes());
        self.give(&[Value::NIL, message])
    }

    /// Adds to a task's buffer. The next collection judges whether that was too much.
    #[inline]
    pub fn append(&mut self, buffer: &mut Vec<u8>, bytes: &[u8]) -> Outcome<()> {
        if buffer.len() + bytes.len() > self.pacing.limit {
            return Err(self.raise(Cause::NeedsMemory(usize::MAX)));
        }
        buffer.extend_from_slice(bytes);
        self.heap.used += bytes.len();
        self.budget.spend_on_bytes(bytes.len());
        Ok(())
    }

    /// Appends a string or a number.
    pub fn append_value(&mut self, buffer: &mut Vec<u8>, value: Value) -> Outcome<()> {
        if let Some(bytes) = self.heap.bytes(value).cloned() {
            return self.append(buffer, &bytes);
        }
        let before = buffer.len();
        self.heap.write(value, buffer);
        self.heap.used += buffer.len() - before;
        self.budget.spend(4);
        Ok(())
    }

    /// Turns what was appended into a string.
    pub fn finish_buffer(&mut self, buffer: &mut Vec<u8>) -> Value {
        self.heap.used = self.heap.used.saturating_sub(buffer.len());
        self.heap.owned_string(std::mem::take(buffer))
    }

    #[inline(always)]
    pub fn argument(&self, n: usize) -> Value {
        if n <= self.count { self.thread.stack[self.base + n - 1] } else { Value::NIL }
    }

    pub fn replace_argument(&mut self, n: usize, value: Value) {
        let slot = self.base + n - 1;
        self.thread.stack[slot] = value;
    }

    /// An argument of any type, which must be there.
    pub fn any(&mut self, n: usize) -> Outcome<Value> {
        if n <= self.count { Ok(self.argument(n)) } else { Err(self.bad(n, "value expected")) }
    }

    pub fn table(&mut self, n: usize) -> Outcome<Id> {
        self.argument(n).id_of(Tag::Table).ok_or_else(|| self.mistyped(n, "table"))
    }

    pub fn function(&mut self, n: usize) -> Outcome<Value> {
        let value = self.argument(n);
        if value.is_function() { Ok(value) } else { Err(self.mistyped(n, "function")) }
    }

    pub fn number(&mut self, n: usize) -> Outcome<f64> {
        let value = self.argument(n);
        self.coerce(value).ok_or_else(|| self.mistyped(n, "number"))
    }

    /// Cut to the integers that a double holds, so that a sum of two cannot overflow.
    pub fn integer(&mut self, n: usize) -> Outcome<i64> {
        Ok((self.number(n)? as i64).clamp(-1 << 53, 1 << 53))
    }

    pub fn integer_or(&mut self, n: usize, default: i64) -> Outcome<i64> {
        if self.argument(n).is_nil() { Ok(default) } else { self.integer(n) }
    }

    /// A number is replaced by its text.
    pub fn string(&mut self, n: usize) -> Outcome<Bytes> {
        let mut value = self.argument(n);
        if value.is_number() {
            value = self.heap.join(&[value], 0);
            self.replace_argument(n, value);
        }
        self.heap.bytes(value).cloned().ok_or_else(|| self.mistyped(n, "string"))
    }

    pub fn string_or(&mut self, n: usize, default: &str) -> Outcome<Bytes> {
        if self.argument(n).is_nil() { Ok(default.as_bytes().into()) } else { self.string(n) }
    }

    /// A value that the running `Bound` function keeps.
    pub fn kept(&mut self, index: usize) -> &mut Value {
        let closure = self.thread.frame().closure;
        &mut self.heap.closures[closure].upvalues[index]
    }

    /// Returns a library function that keeps some values.
    pub fn give_bound(&mut self, builtin: Value, kept: &[Value]) -> Step {
        let closure = self.heap.new_closure(builtin.id(), crate::lua::vm::GLOBALS, kept);
        self.give(&[Value::new(Tag::Bound, closure)])
    }

    /// An error at the caller's line.
    #[cold]
    pub fn fail(&mut self, message: &str) -> Fault {
        self.error_at(1, message.as_bytes())
    }

    #[cold]
    pub fn bad(&mut self, n: usize, problem: &str) -> Fault {
        let name = self.called_as(&self.thread, self.thread.frames.len() - 1);
        let is_method = matches!(name, Some((Origin::Method, _)));
        let name = name.map_or("?", |(_, name)| name);
        let message = match n - usize::from(is_method) {
            0 => format!("calling '{name}' on bad self ({problem})"),
            n => format!("bad argument #{n} to '{name}' ({problem})"),
        };
        self.fail(&message)
    }

    #[cold]
    pub fn mistyped(&mut self, n: usize, expected: &str) -> Fault {
        let found = if n <= self.count { self.argument(n).type_name() } else { "no value" };
        self.bad(n, &format!("{expected} expected, got {found}"))
    }
}

/// Part of a program's string, for an error message.
pub fn excerpt(bytes: &[u8]) -> String {
    crate::text::from_bytes(&bytes[..bytes.len().min(200)])
}
