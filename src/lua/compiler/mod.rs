//! From the syntax tree to register bytecode. This file has the state that all parts share:
//! registers, variables and the code so far.

mod assignments;
mod conditions;
mod expressions;
mod paths;
mod statements;

use std::rc::Rc;

use super::bytecode::*;
use super::heap::{Heap, Id, Object, Tag, Value};
use super::limits::{MAX_REGISTERS, MAX_UPVALUES};
use super::syntax::ast::{Chunk, Function, Local, LocalId};
use crate::source::{Diagnostic, Source, Span};

/// Compiles a chunk, and returns its prototype.
///
/// # Errors
/// A function needs more registers or upvalues than an instruction can name.
pub fn compile(
    chunk: &Chunk,
    source: &Rc<Source>,
    heap: &mut Heap,
    protos: &mut Protos,
) -> Result<Id, Diagnostic> {
    let mut compiler = Compiler {
        source,
        heap,
        protos,
        locals: &chunk.locals,
        homes: vec![Home::default(); chunk.locals.len()],
        text: Value::NIL,
        unit: Unit::default(),
        error: None,
    };
    let text = compiler.register_proto(Proto { text_bytes: source.text.len(), ..Proto::default() });
    compiler.text = Value::new(Tag::Proto, text);
    compiler.function_body(&chunk.main);
    let proto = std::mem::take(&mut compiler.unit.proto);
    let id = compiler.register_proto(proto);
    compiler.error.map_or(Ok(id), Err)
}

#[derive(Clone, Copy, Default)]
struct Home {
    register: Register,
    /// The number that it holds, if that is known and never changes.
    constant: Option<Value>,
}

/// How the current function reaches a local variable.
#[derive(Clone, Copy)]
enum Access {
    Register(Register),
    Cell(Register),
    Upvalue(u8),
    Shared(u8),
}

/// The function being compiled.
#[derive(Default)]
struct Unit {
    proto: Proto,
    depth: usize,
    /// The first free register.
    free: usize,
    upvalues: Vec<LocalId>,
    /// Outer variables whose values were put in the code.
    constants: Vec<LocalId>,
    /// The entries of `proto.locals` that are in scope.
    open_locals: Vec<usize>,
    /// The jumps out of the innermost loop.
    breaks: Jumps,
    /// The statement that the next instruction starts.
    statement: Span,
}

/// Addresses of jumps that still need their target.
type Jumps = Vec<u32>;

struct Compiler<'a> {
    source: &'a Rc<Source>,
    heap: &'a mut Heap,
    protos: &'a mut Protos,
    locals: &'a [Local],
    homes: Vec<Home>,
    /// An empty prototype that all the chunk's functions name. It pays for the source they share.
    text: Value,
    unit: Unit,
    /// The first limit that was passed. Compiling goes on, but its code is never used.
    error: Option<Diagnostic>,
}

impl Compiler<'_> {
    fn register_proto(&mut self, mut proto: Proto) -> Id {
        proto.code.shrink_to_fit();
        proto.sites.shrink_to_fit();
        let proto = Rc::new(proto);
        self.heap.used += proto.bytes();
        self.protos.insert(proto)
    }

    fn function_body(&mut self, function: &Function) {
        let proto = &mut self.unit.proto;
        proto.source = Rc::clone(self.source);
        proto.span = function.span;
        proto.parameters = function.parameters.len() as u8;
        proto.is_vararg = function.is_vararg;
        proto.references.push(self.text);
        self.reserve(function.parameters.len(), function.span);
        self.declare(&function.parameters, 0);
        if let Some(arg) = function.arg {
            let (to, span) = (self.reserve(1, function.span), self.locals[arg].span);
            let op = match function.uses_dots {
                true => Op::Clear { first: to, count: 1 },
                false => Op::PackDots { to },
            };
            self.emit(op, span);
            self.declare(&[arg], to);
        }
        self.statements(&function.body);
        let end = function.span.end;
        let start = if self.unit.depth == 0 { end } else { end - "end".len() as u32 };
        self.emit(Op::Return { first: 0, count: 0 }, Span { start, end });
        self.close_scope(0, 0);
    }

    /// Compiles a nested function, and makes its closure in `to`.
    fn closure(&mut self, function: &Function, to: Register) {
        let inner = Unit { depth: self.unit.depth + 1, ..Unit::default() };
        let outer = std::mem::replace(&mut self.unit, inner);
        self.function_body(function);
        let Unit { mut proto, upvalues, constants, .. } = std::mem::replace(&mut self.unit, outer);
        proto.kind = function.name.map_or(ProtoKind::Anonymous, ProtoKind::Named);
        for local in constants {
            let constant = self.constant(local).map(|it| (self.locals[local].name.clone(), it));
            proto.outer_constants.extend(constant);
        }
        for local in upvalues {
            proto.upvalue_names.push(self.locals[local].name.clone());
            proto.captures.push(match self.access(local, function.span) {
                Access::Register(register) | Access::Cell(register) => Capture::Register(register),
                Access::Upvalue(index) | Access::Shared(index) => Capture::Upvalue(index),
            });
        }
        let proto = self.register_proto(proto);
        self.unit.proto.references.push(Value::new(Tag::Proto, proto));
        self.emit(Op::Closure { to, proto }, function.span);
    }

    fn refuse(&mut self, span: Span, message: &str) {
        self.error.get_or_insert_with(|| Diagnostic::limit(span, message));
    }

    fn here(&self) -> u32 {
        self.unit.proto.code.len() as u32
    }

    fn emit(&mut self, op: Op, span: Span) -> u32 {
        self.emit_at(op, span, span.end.saturating_sub(1))
    }

    fn emit_at(&mut self, op: Op, span: Span, anchor: u32) -> u32 {
        let statement = std::mem::take(&mut self.unit.statement);
        self.unit.proto.sites.push(Site { span, anchor, statement });
        self.unit.proto.code.push(op);
        self.here() - 1
    }

    fn jump(&mut self, span: Span) -> u32 {
        self.emit(Op::Jump { target: 0 }, span)
    }

    fn patch(&mut self, jumps: &[u32], target: u32) {
        for &jump in jumps {
            self.unit.proto.code[jump as usize].set_target(target);
        }
    }

    fn patch_here(&mut self, jumps: &[u32]) {
        self.patch(jumps, self.here());
    }

    /// Tells what the next instruction's errors call an operand.
    fn name_operand(&mut self, operand: Operand, variable: Option<Variable>) {
        if let (Operand::Register(register), Some(variable)) = (operand, variable) {
            let pc = self.here();
            self.unit.proto.operand_names.push(OperandName { pc, register, variable });
        }
    }

    fn string(&mut self, bytes: &[u8]) -> Value {
        let string = self.heap.string(bytes);
        self.unit.proto.references.push(string);
        string
    }

    fn name(&mut self, span: Span) -> Value {
        self.string(span.text(&self.source.text).as_bytes())
    }

    /// The register that `reserve` gives next.
    fn top(&self) -> Register {
        self.unit.free.min(MAX_REGISTERS) as Register
    }

    fn reserve(&mut self, count: usize, span: Span) -> Register {
        let first = self.top();
        self.unit.free += count;
        if self.unit.free > MAX_REGISTERS {
            self.refuse(span, "function or expression too complex");
        }
        self.unit.proto.registers = self.unit.proto.registers.max(self.top());
        first
    }

    fn release(&mut self, first: Register) {
        self.unit.free = first.into();
    }

    /// Frees the temporaries from `first` on, and picks the register for a result.
    fn destination(&mut self, first: Register, wish: Option<Register>, span: Span) -> Register {
        self.release(first);
        wish.unwrap_or_else(|| self.reserve(1, span))
    }

    fn needs_cell(&self, local: LocalId) -> bool {
        self.locals[local].is_captured && self.locals[local].is_assigned
    }

    /// Makes locals of the registers from `first` on.
    fn declare(&mut self, locals: &[LocalId], first: Register) {
        for (&local, register) in locals.iter().zip(first..=Register::MAX) {
            self.homes[local].register = register;
            if self.needs_cell(local) {
                self.emit(Op::NewCell { local: register }, self.locals[local].span);
            }
            let (name, scope) = (self.locals[local].name.clone(), self.here()..u32::MAX);
            self.unit.open_locals.push(self.unit.proto.locals.len());
            self.unit.proto.locals.push(LocalName { name, register, scope });
        }
    }

    /// Ends all but the first `kept` locals, and frees the registers from `first` on.
    fn close_scope(&mut self, kept: usize, first: Register) {
        let end = self.here();
        for local in self.unit.open_locals.drain(kept..) {
            self.unit.proto.locals[local].scope.end = end;
        }
        self.release(first);
    }

    /// The number that a local holds for good.
    fn constant(&mut self, local: LocalId) -> Option<Value> {
        let constant = self.homes[local].constant?;
        let is_outer = self.locals[local].function_depth != self.unit.depth;
        if is_outer && !self.unit.constants.contains(&local) {
            self.unit.constants.push(local);
        }
        Some(constant)
    }

    fn access(&mut self, local: LocalId, span: Span) -> Access {
        let needs_cell = self.needs_cell(local);
        if self.locals[local].function_depth == self.unit.depth {
            let register = self.homes[local].register;
            return if needs_cell { Access::Cell(register) } else { Access::Register(register) };
        }
        let known = self.unit.upvalues.iter().position(|&upvalue| upvalue == local);
        let index = known.unwrap_or(self.unit.upvalues.len());
        if index == MAX_UPVALUES {
            self.refuse(span, &format!("function has more than {MAX_UPVALUES} upvalues"));
        } else if known.is_none() {
            self.unit.upvalues.push(local);
        }
        if needs_cell { Access::Shared(index as u8) } else { Access::Upvalue(index as u8) }
    }
}
