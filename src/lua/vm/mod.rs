//! The virtual machine. A run is a series of short steps, each of which names the [`Next`]. All
//! that lies between two steps is plain data, so a run can pause, be copied or collect garbage there.

mod calls;
mod coroutines;
mod errors;
mod interpreter;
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

#[derive(Clone, Copy)]
pub enum Next {
    /// Run the innermost function's instructions.
    Interpret,
    /// Carry out the instruction that the interpreter just read and found too hard.
    Operation,
    /// Start, or go on with, the innermost library function.
    Builtin,
    /// Call the value in a slot with those above it, up to `Thread::top`.
    Call {
        slot: usize,
        wanted: Wanted,
    },
    TailCall {
        slot: usize,
    },
    /// Like `Call`, for the iterator of a `for` loop, which cannot yield.
    Iterate {
        slot: usize,
        count: u8,
    },
    /// The innermost function returns the values from `first` to `Thread::top`.
    Return {
        first: usize,
    },
}

/// Why a step has no next one.
pub enum Fault {
    /// A Lua error.
    Throw(Value),
    /// Try the step again once there is room for this many bytes.
    NeedsMemory(usize),
    /// Try the step again when resumed.
    NeedsInput,
    /// The host held back a statement.
    AtStatement,
    Finished(Box<Ending>),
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

    pub fn run(&mut self, host: &mut dyn Host) -> Stop {
        let is_tracing = host.is_tracing();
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
                Next::Interpret if is_tracing => self.interpret::<true>(host),
                Next::Interpret => self.interpret::<false>(host),
                Next::Operation => self.operation(),
                Next::Builtin => library::step(self, host),
                Next::Call { slot, wanted } => self.call(slot, wanted),
                Next::Iterate { slot, count } => self.call_iterator(slot, count),
                Next::TailCall { slot } => self.tail_call(slot),
                Next::Return { first } => Ok(self.finish_call(first)),
            };
            match step {
                Ok(next) => self.next = next,
                Err(fault) => {
                    if let Some(stop) = self.handle(fault) {
                        return stop;
                    }
                }
            }
        }
    }

    #[cold]
    fn handle(&mut self, fault: Fault) -> Option<Stop> {
        match fault {
            Fault::Throw(error) => match self.throw(error) {
                Ok(next) => self.next = next,
                Err(failure) => return Some(Stop::Failed(failure)),
            },
            Fault::NeedsMemory(bytes) => self.request_collection(bytes),
            Fault::NeedsInput => return Some(Stop::NeedsInput),
            Fault::AtStatement => return Some(Stop::AtStatement),
            Fault::Finished(ending) => return Some(Stop::Finished(*ending)),
        }
        None
    }

    fn out_of_memory(&self) -> Stop {
        Stop::Failed(self.failure(FailureKind::Limit, Failure::memory_message(self.pacing.limit)))
    }
}
