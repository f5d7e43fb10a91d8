//! The virtual machine. A run is a series of short steps, each of which names the [`Next`]. All
//! that lies between two steps is plain data, so a run can pause, be copied or collect garbage there.

mod calls;
mod coroutines;
mod errors;
mod interpreter;
mod loops;
mod memory;
mod operations;
mod traceback;

pub use memory::Pacing;
pub use operations::{Lookup, Verdict};
pub use traceback::Level;

use super::bytecode::Protos;
use super::heap::{Collector, Heap, Id, Thread, Value, Wanted};
use super::library::{self, InputBuffer};
use crate::engine::{Budget, Ending, Failure, FailureKind, Host, Random, Stop};

/// The coroutine of the program itself.
pub const MAIN_THREAD: Id = 0;
/// The table `_G`.
pub const GLOBALS: Id = 0;

/// With [`Fault`] it fits a register, so steps follow each other cheaply. The values that a step
/// calls or returns lie from `Thread::first` to `Thread::top`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// Run the innermost function's instructions.
    Interpret,
    /// Carry out the instruction that the interpreter just read and found too hard.
    Operation,
    /// Start, or go on with, the innermost library function.
    Builtin,
    /// Call the first value with the others, for `Thread::wanted`.
    Call,
    /// Like `Call`, for the iterator of a `for` loop, which cannot yield.
    Iterate,
    TailCall,
    /// The innermost function returns.
    Return,
}

/// A step has no next one, and `Vm::raise` was told why.
pub struct Fault(());

#[derive(Clone)]
pub enum Cause {
    /// A Lua error.
    Throw(Value),
    /// Try the step again once there is room for this many bytes.
    NeedsMemory(usize),
    /// Try the step again when resumed.
    NeedsInput,
    /// The host held back a statement.
    AtStatement,
    Finished(Ending),
}

pub type Outcome<T> = Result<T, Fault>;
pub type Step = Outcome<Next>;

#[derive(Clone)]
pub struct Vm {
    pub heap: Heap,
    pub protos: Protos,
    /// The running coroutine, taken out of its place in the heap.
    pub thread: Thread,
    pub thread_id: Id,
    /// The coroutines that wait for it, outermost first.
    pub resumers: Vec<Id>,
    /// A copy of the globals as the library set them, to tell them from the user's.
    pub library: Id,
    pub budget: Budget,
    pub pacing: Pacing,
    pub input: InputBuffer,
    /// Takes the place of the host's numbers after `math.randomseed`.
    pub random: Option<Random>,
    collector: Option<Collector>,
    next: Next,
    cause: Option<Cause>,
}

impl Vm {
    pub fn new(memory_limit: usize) -> Self {
        let mut heap = Heap::new();
        let library = library::install(&mut heap);
        heap.threads.allocate();
        let mut vm = Self {
            heap,
            protos: Protos::default(),
            thread: Thread::default(),
            thread_id: MAIN_THREAD,
            resumers: Vec::new(),
            library,
            budget: Budget { left: 0 },
            pacing: Pacing::new(memory_limit),
            input: InputBuffer::default(),
            random: None,
            collector: None,
            next: Next::Interpret,
            cause: None,
        };
        vm.schedule_collection();
        vm
    }

    /// Begins a run that calls the first of these values with the others.
    pub fn start(&mut self, call: &[Value]) {
        self.next = self.push_call(0, call, Wanted::Body);
    }

    pub fn end_run(&mut self) {
        self.end_coroutines();
        self.input = InputBuffer::default();
    }

    #[inline(never)]
    pub fn run(&mut self, host: &mut dyn Host) -> Stop {
        let interpret =
            if host.is_tracing() { Self::interpret::<true> } else { Self::interpret::<false> };
        // `wasm-opt` would inline a direct call, and the dispatch loop would lose its registers.
        let interpret = std::hint::black_box(interpret);
        loop {
            if self.budget.is_spent() {
                return Stop::OutOfBudget;
            }
            if self.heap.wants_collection() {
                if self.collect_some().is_err() {
                    return self.out_of_memory();
                }
                continue;
            }
            let step = match self.next {
                Next::Interpret => interpret(self, host),
                Next::Operation => self.operation(),
                Next::Builtin => library::step(self, host),
                Next::Call => self.call(),
                Next::Iterate => self.call_iterator(),
                Next::TailCall => self.tail_call(),
                Next::Return => Ok(self.finish_call()),
            };
            if let Ok(next) = step {
                self.next = next;
            } else if let Some(stop) = self.handle_fault() {
                return stop;
            }
        }
    }

    #[cold]
    #[inline(never)]
    pub fn raise(&mut self, cause: Cause) -> Fault {
        self.cause = Some(cause);
        Fault(())
    }

    #[cold]
    fn handle_fault(&mut self) -> Option<Stop> {
        match self.cause.take()? {
            Cause::Throw(error) => match self.throw(error) {
                Ok(next) => self.next = next,
                Err(failure) => return Some(Stop::Failed(failure)),
            },
            Cause::NeedsMemory(bytes) => self.request_collection(bytes),
            Cause::NeedsInput => return Some(Stop::NeedsInput),
            Cause::AtStatement => return Some(Stop::AtStatement),
            Cause::Finished(ending) => return Some(Stop::Finished(ending)),
        }
        None
    }

    fn out_of_memory(&self) -> Stop {
        Stop::Failed(self.failure(FailureKind::Limit, Failure::memory_message(self.pacing.limit)))
    }
}
