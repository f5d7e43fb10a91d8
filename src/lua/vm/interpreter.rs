//! The dispatch loop. It does the common case of each instruction, and leaves the rest to
//! `operations` and `calls`.
//!
//! Wherever it spends budget or allocates, it checks at once whether to leave. So a run collects
//! and stops at the same places however it is sliced or traced.

use super::calls::{cost_of, enter, make_closure, replace};
use super::loops::{first_turn, is_within, step_table};
use super::{Cause, Next, Step, Vm};
use crate::engine::Host;
use crate::lua::bytecode::{ALL, Op};
use crate::lua::heap::{Field, Frame, Name, Tag, Value, WINDOW, Wanted};
use crate::lua::library;
use crate::lua::limits::MAX_CALL_DEPTH;
use crate::lua::number::modulo;

/// Longer strings are joined by a step that pays for them.
const SHORT_JOIN: usize = 256;

impl Vm {
    #[inline(never)]
    pub(super) fn interpret<const IS_TRACING: bool>(&mut self, host: &mut dyn Host) -> Step {
        let Self { heap, protos, thread, budget, .. } = self;
        'frame: loop {
            let Frame { base, closure, code: proto, pc, .. } = *thread.frame();
            let (base, mut pc, proto) = (base as usize, pc as usize, &*protos[proto]);
            let code = &proto.code[..];
            let registers: &mut [Value; WINDOW] =
                thread.stack[base..].first_chunk_mut().expect("a frame has its window");

            macro_rules! r {
                ($register:expr) => {
                    registers[usize::from($register)]
                };
                ($register:expr, $offset:expr) => {
                    r!($register.wrapping_add($offset))
                };
            }
            macro_rules! leave {
                ($next:expr) => {{
                    thread.frame_mut().pc = pc as u32;
                    return Ok($next);
                }};
            }
            macro_rules! spend {
                ($units:expr) => {{
                    budget.spend($units);
                    if budget.is_spent() {
                        leave!(Next::Interpret);
                    }
                }};
            }
            macro_rules! allocated {
                () => {
                    if heap.wants_collection() {
                        leave!(Next::Interpret);
                    }
                };
            }
            macro_rules! repeat {
                ($target:expr) => {{
                    let length = pc - $target as usize;
                    pc = $target as usize;
                    spend!(cost_of(length));
                }};
            }
            macro_rules! jump {
                ($target:expr) => {
                    if ($target as usize) < pc { repeat!($target) } else { pc = $target as usize }
                };
            }

            // A `break` leaves the instruction to `operation`.
            loop {
                /// Any operand that is no number makes the result a NaN.
                macro_rules! compute {
                    ($to:expr, $result:expr) => {{
                        let result = $result;
                        if result.is_nan() {
                            break;
                        }
                        r!($to) = Value::number(result);
                    }};
                }
                macro_rules! order {
                    ($a:expr, $holds:tt, $fails:tt, $b:expr, $when:expr, $target:expr) => {{
                        let (a, b) = ($a.float(), $b.float());
                        if a $holds b {
                            if $when { jump!($target) }
                        } else if a $fails b {
                            if !$when { jump!($target) }
                        } else {
                            break;
                        }
                    }};
                }
                macro_rules! get_index {
                    ($to:expr, $object:expr, $key:expr, $position:expr) => {{
                        let object = $object;
                        if object.is(Tag::Table)
                            && let Some(position) = $position
                            && let Some(&item) = heap.tables[object.id()].array.get(position)
                            && !item.is_nil()
                        {
                            r!($to) = item;
                        } else {
                            let Some(value) = heap.get(object, $key) else { break };
                            r!($to) = value;
                        }
                    }};
                }
                macro_rules! get_field {
                    ($to:expr, $object:expr, $key:expr, $hint:expr) => {{
                        let object = $object;
                        if object.is(Tag::Table)
                            && let Some(value) =
                                heap.tables[object.id()].fields.at_hint($key, $hint)
                        {
                            r!($to) = *value;
                        } else {
                            let Some(value) = heap.get_field(object, $key, $hint) else { break };
                            r!($to) = value;
                        }
                    }};
                }
                macro_rules! set {
                    ($is_done:expr) => {{
                        if !$is_done {
                            break;
                        }
                        allocated!();
                    }};
                }
                macro_rules! set_index {
                    ($object:expr, $key:expr, $value:expr) => {{
                        let (object, key, value) = ($object, $key, $value);
                        if object.is(Tag::Table)
                            && let Some(position) = key.as_position()
                            && let table = &mut heap.tables[object.id()]
                            && let Some(item) = table.array.get_mut(position)
                            && (table.metatable.is_none() || !item.is_nil())
                        {
                            *item = value;
                        } else {
                            set!(heap.put_index(object, key, value));
                        }
                    }};
                }
                macro_rules! set_field {
                    ($object:expr, $key:expr, $value:expr, $hint:expr) => {{
                        let object = $object;
                        if object.is(Tag::Table)
                            && let Some(field) =
                                heap.tables[object.id()].fields.at_hint($key, $hint)
                        {
                            *field = $value;
                        } else {
                            set!(heap.put(object, $key, $value, $hint));
                        }
                    }};
                }
                macro_rules! begin {
                    ($frame:expr, $count:expr) => {{
                        let proto = &*protos[$frame.code];
                        let has_grown = enter(thread, &mut heap.used, proto, $frame, $count);
                        budget.spend(cost_of(proto.code.len() + 16 * $count));
                        if budget.is_spent() || has_grown {
                            return Ok(Next::Interpret);
                        }
                        continue 'frame;
                    }};
                }
                /// Calls the closure in a register.
                macro_rules! call {
                    ($function:expr, $count:expr, $wanted:expr, $can_yield:expr) => {{
                        let closure = r!($function).id();
                        let code = heap.closures[closure].code;
                        let caller = thread.frame_mut();
                        caller.pc = pc as u32;
                        let frame = Frame {
                            slot: (base + usize::from($function)) as u32,
                            closure,
                            code,
                            pc: 0,
                            depth: caller.depth.saturating_add(1),
                            wanted: $wanted,
                            can_yield: caller.can_yield && $can_yield,
                            ..*caller
                        };
                        begin!(frame, $count);
                    }};
                }

                if IS_TRACING && proto.sites[pc].starts_statement() {
                    let depth = thread.frames.last().map_or(0, |frame| frame.depth as usize);
                    let depth = depth.saturating_add(thread.outer_depth);
                    if !host.enter_statement(&proto.source, proto.sites[pc].statement, depth) {
                        thread.frame_mut().pc = pc as u32;
                        return Err(self.raise(Cause::AtStatement));
                    }
                }
                let op = &code[pc];
                pc += 1;
                match *op {
                    Op::Move { to, from } => r!(to) = r!(from),
                    Op::Constant { to, value } => r!(to) = value,
                    Op::Clear { first, count } => {
                        (0..count).for_each(|it| r!(first, it) = Value::NIL)
                    }
                    Op::GetUpvalue { to, index } => r!(to) = heap.upvalue(closure, index),
                    Op::GetShared { to, index } => {
                        r!(to) = heap.cells[heap.upvalue(closure, index).id()];
                    }
                    Op::SetShared { from, index } => {
                        let cell = heap.upvalue(closure, index).id();
                        heap.cells[cell] = r!(from);
                    }
                    Op::NewCell { local } => {
                        r!(local) = heap.new_cell(r!(local));
                        allocated!();
                    }
                    Op::GetCell { to, cell } => r!(to) = heap.cells[r!(cell).id()],
                    Op::SetCell { from, cell } => heap.cells[r!(cell).id()] = r!(from),
                    Op::GetGlobal { to, ref hint, key } => {
                        get_field!(to, Value::table(heap.closures[closure].globals), key, hint);
                    }
                    Op::SetGlobal { from, ref hint, key } => {
                        set_field!(
                            Value::table(heap.closures[closure].globals),
                            key,
                            r!(from),
                            hint
                        );
                    }

                    Op::GetIndex { to, table, key } => {
                        get_index!(to, r!(table), r!(key), r!(key).as_position());
                    }
                    Op::GetItem { to, table, position } => {
                        let position = position as usize;
                        get_index!(to, r!(table), Value::count(position + 1), Some(position));
                    }
                    Op::GetField { to, table, ref hint, key } => {
                        get_field!(to, r!(table), key, hint)
                    }
                    Op::GetMethod { to, table, ref hint, key } => {
                        let object = r!(table);
                        let Some(method) = heap.get_field(object, key, hint) else { break };
                        r!(to, 1) = object;
                        r!(to) = method;
                    }
                    Op::SetIndex { table, key, from } => set_index!(r!(table), r!(key), r!(from)),
                    Op::SetIndexK { table, key, value } => set_index!(r!(table), r!(key), value),
                    Op::SetField { table, from, ref hint, key } => {
                        set_field!(r!(table), key, r!(from), hint);
                    }
                    Op::NewTable { to, items, fields } => {
                        r!(to) = Value::table(heap.new_table(items as usize, fields as usize));
                        allocated!();
                    }
                    Op::SetItems { count: ALL, .. } => break,
                    Op::SetItems { table, count, offset } => {
                        let items = &registers[usize::from(table) + 1..][..count.into()];
                        heap.set_items(r!(table).id(), offset as usize, items);
                        allocated!();
                    }

                    Op::Add { to, left, right } => {
                        compute!(to, r!(left).float() + r!(right).float())
                    }
                    Op::Subtract { to, left, right } => {
                        compute!(to, r!(left).float() - r!(right).float());
                    }
                    Op::Multiply { to, left, right } => {
                        compute!(to, r!(left).float() * r!(right).float());
                    }
                    Op::Divide { to, left, right } => {
                        compute!(to, r!(left).float() / r!(right).float());
                    }
                    Op::Modulo { to, left, right } => {
                        compute!(to, modulo(r!(left).float(), r!(right).float()));
                    }
                    Op::Power { to, left, right } => {
                        let Some((a, b)) = r!(left).as_number().zip(r!(right).as_number()) else {
                            break;
                        };
                        compute!(to, a.powf(b));
                    }
                    Op::AddK { to, left, right } => compute!(to, r!(left).float() + right.float()),
                    Op::SubtractK { to, left, right } => {
                        compute!(to, r!(left).float() - right.float())
                    }
                    Op::MultiplyK { to, left, right } => {
                        compute!(to, r!(left).float() * right.float())
                    }
                    Op::DivideK { to, left, right } => {
                        compute!(to, r!(left).float() / right.float())
                    }
                    Op::ModuloK { to, left, right } => {
                        compute!(to, modulo(r!(left).float(), right.float()));
                    }
                    Op::KAdd { to, left, right } => compute!(to, left.float() + r!(right).float()),
                    Op::KSubtract { to, left, right } => {
                        compute!(to, left.float() - r!(right).float())
                    }
                    Op::KMultiply { to, left, right } => {
                        compute!(to, left.float() * r!(right).float())
                    }
                    Op::KDivide { to, left, right } => {
                        compute!(to, left.float() / r!(right).float())
                    }
                    Op::Negate { to, from } => compute!(to, -r!(from).float()),
                    Op::Not { to, from } => r!(to) = Value::boolean(!r!(from).is_truthy()),
                    Op::Length { to, from } => {
                        r!(to) = Value::count(match r!(from) {
                            table if table.is(Tag::Table) => heap.tables[table.id()].length(),
                            string if string.is(Tag::String) => heap.strings.get(string.id()).len(),
                            _ => break,
                        });
                    }
                    Op::Concat { to, first, count } => {
                        let parts = &registers[first.into()..][..count.into()];
                        let Some(length @ ..=SHORT_JOIN) = heap.joined_length(parts) else { break };
                        r!(to) = heap.join(parts, length);
                        allocated!();
                    }

                    Op::Jump { target } => jump!(target),
                    Op::Test { from, when, target } => {
                        if r!(from).is_truthy() == when {
                            jump!(target);
                        }
                    }
                    Op::Equal { left, right, when, target } => {
                        let is_equal = r!(left).equals(r!(right));
                        if !is_equal
                            && !r!(left).is_text()
                            && heap.metamethod(r!(left), Name::Equal).is_some()
                        {
                            break;
                        }
                        if is_equal == when {
                            jump!(target);
                        }
                    }
                    Op::EqualK { left, right, when, target } => {
                        if (r!(left).float() == right.float()) == when {
                            jump!(target);
                        }
                    }
                    Op::SameK { left, right, when, target } => {
                        if (r!(left) == right) == when {
                            jump!(target);
                        }
                    }
                    Op::Less { left, right, when, target } => {
                        order!(r!(left), <, >=, r!(right), when, target)
                    }
                    Op::LessK { left, right, when, target } => {
                        order!(r!(left), <, >=, right, when, target)
                    }
                    Op::KLess { left, right, when, target } => {
                        order!(left, <, >=, r!(right), when, target)
                    }
                    Op::AtMost { left, right, when, target } => {
                        order!(r!(left), <=, >, r!(right), when, target)
                    }
                    Op::AtMostK { left, right, when, target } => {
                        order!(r!(left), <=, >, right, when, target)
                    }
                    Op::KAtMost { left, right, when, target } => {
                        order!(left, <=, >, r!(right), when, target)
                    }

                    Op::ForStart { base, target } => {
                        let range = [r!(base).float(), r!(base, 1).float(), r!(base, 2).float()];
                        match first_turn(range) {
                            Some(counter) => (r!(base), r!(base, 3)) = (counter, counter),
                            None if range.iter().any(|number| number.is_nan()) => break,
                            None => pc = target as usize,
                        }
                    }
                    Op::ForNext { base, target } => {
                        let step = r!(base, 2).float();
                        let counter = r!(base).float() + step;
                        if is_within(counter, r!(base, 1).float(), step) {
                            r!(base) = Value::number(counter);
                            r!(base, 3) = Value::number(counter);
                            repeat!(target);
                        }
                    }
                    Op::Iterate { base: first, count, target } => {
                        let (function, state, control) = (r!(first), r!(first, 1), r!(first, 2));
                        let Some((entry, passed)) =
                            step_table(heap, [function, state, control], &mut r!(first, 3))
                        else {
                            (r!(first, 4), r!(first, 5), r!(first, 6)) = (function, state, control);
                            if function.is(Tag::Closure) && thread.frames.len() < MAX_CALL_DEPTH {
                                call!(first + 4, 2, Wanted::Count(count), false);
                            }
                            let slot = base + usize::from(first) + 4;
                            thread.top = slot + 3;
                            thread.calling(slot, Wanted::Count(count));
                            leave!(Next::Iterate);
                        };
                        let mut length = 16 * passed;
                        pc += 1;
                        if let Some(Field { key, value }) = entry {
                            (r!(first, 2), r!(first, 4), r!(first, 5)) = (key, key, value);
                            (2..count).for_each(|extra| r!(first + 4, extra) = Value::NIL);
                            length += pc - target as usize;
                            pc = target as usize;
                        }
                        spend!(cost_of(length));
                    }
                    Op::IterateTest { base, target } => {
                        if !r!(base, 4).is_nil() {
                            r!(base, 2) = r!(base, 4);
                            repeat!(target);
                        }
                    }

                    Op::Closure { to, proto } => {
                        make_closure(heap, closure, (proto, &protos[proto]), registers, to);
                        allocated!();
                    }
                    Op::Call { function, arguments, results } => {
                        let slot = base + usize::from(function);
                        let count =
                            if arguments == ALL { thread.top - slot - 1 } else { arguments.into() };
                        let (callee, wanted) = (r!(function), Wanted::results(results));
                        if callee.is(Tag::Closure) && thread.frames.len() < MAX_CALL_DEPTH {
                            call!(function, count, wanted, true);
                        }
                        if callee.is(Tag::Builtin)
                            && let Some(given) = registers[usize::from(function) + 1..].get(..count)
                            && let Some(result) = library::shortcut(heap, callee, given, results)
                        {
                            r!(function) = result;
                            thread.top = slot + 1;
                            spend!(1);
                            allocated!();
                            continue;
                        }
                        thread.top = slot + 1 + count;
                        leave!(thread.calling(slot, wanted));
                    }
                    Op::TailCall { function, arguments } => {
                        let slot = base + usize::from(function);
                        if arguments != ALL {
                            thread.top = slot + 1 + usize::from(arguments);
                        }
                        thread.first = slot;
                        if !r!(function).is(Tag::Closure) {
                            leave!(Next::TailCall);
                        }
                        let closure = r!(function).id();
                        let code = heap.closures[closure].code;
                        let (frame, count) = replace(thread, closure, code);
                        begin!(frame, count);
                    }
                    Op::ReturnOne { from } => {
                        let value = r!(from);
                        let Frame { slot, wanted, .. } = *thread.frame();
                        if matches!(wanted, Wanted::Count(0 | 1) | Wanted::All | Wanted::Callback) {
                            thread.stack[slot as usize] = value;
                            thread.top = slot as usize + 1;
                            thread.frames.pop();
                            if wanted == Wanted::Callback {
                                return Ok(Next::Builtin);
                            }
                            continue 'frame;
                        }
                        thread.top = base + usize::from(from) + 1;
                        leave!(thread.returning(base + usize::from(from)));
                    }
                    Op::Return { first, count } => {
                        let first = base + usize::from(first);
                        if count != ALL {
                            thread.top = first + usize::from(count);
                        }
                        if let Frame { slot, wanted: Wanted::Count(wanted), .. } = *thread.frame() {
                            thread.move_values(
                                first,
                                thread.top - first,
                                slot as usize,
                                wanted.into(),
                            );
                            thread.frames.pop();
                            continue 'frame;
                        }
                        leave!(thread.returning(first));
                    }
                    Op::Dots { .. } | Op::PackDots { .. } => break,
                }
            }
            leave!(Next::Operation);
        }
    }
}
