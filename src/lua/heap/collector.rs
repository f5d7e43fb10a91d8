//! Mark and sweep. The program stands still while a collection lasts, so there are no barriers,
//! but the work comes in short steps so that the host stays in charge.

use super::{Heap, Id, Name, Strings, Tag, Value};
use crate::lua::bytecode::Protos;

/// Objects or slots that one step deals with.
const STEP: usize = 4096;

#[derive(Clone, Copy)]
enum Phase {
    Mark,
    /// Enters the live strings, from this one on, in the emptied intern table.
    Relink(usize),
    Sweep,
}

/// One collection in progress.
#[derive(Clone)]
pub struct Collector {
    phase: Phase,
    /// Marked objects whose contents are not, each with the first item of its array to look at.
    pending: Vec<(Value, u32)>,
    weak_tables: Vec<Id>,
    live_bytes: usize,
}

impl Collector {
    pub fn new(heap: &mut Heap, protos: &mut Protos, roots: &[Value]) -> Self {
        let mut collector = Self {
            phase: Phase::Mark,
            pending: Vec::new(),
            weak_tables: Vec::new(),
            live_bytes: 0,
        };
        for id in 0..Strings::PERMANENT {
            heap.strings.arena.mark(id);
        }
        let metatables = [heap.string_metatable, heap.file_metatable];
        for root in metatables.into_iter().flatten().map(Value::table).chain(roots.iter().copied())
        {
            collector.mark(heap, protos, root);
        }
        collector
    }

    /// Does a little, and tells how many values it looked at. `None` when the collection is over.
    pub fn step(&mut self, heap: &mut Heap, protos: &mut Protos) -> Option<usize> {
        match self.phase {
            Phase::Mark => Some(self.mark_some(heap, protos)),
            Phase::Relink(start) => {
                let end = heap.strings.arena.slot_count().min(start + STEP);
                for id in start as Id..end as Id {
                    if heap.strings.arena.is_marked(id) {
                        heap.strings.link(id);
                    }
                }
                self.phase = if end == start { Phase::Sweep } else { Phase::Relink(end) };
                Some(end - start)
            }
            Phase::Sweep => self.sweep_some(heap, protos),
        }
    }

    #[inline]
    fn mark(&mut self, heap: &mut Heap, protos: &mut Protos, value: Value) {
        let id = value.id();
        let has_new_contents = match value.tag() {
            Some(Tag::String) => {
                heap.strings.arena.mark(id);
                false
            }
            Some(Tag::Table) => heap.tables.mark(id),
            Some(Tag::Closure | Tag::Bound) => heap.closures.mark(id),
            Some(Tag::Cell) => heap.cells.mark(id),
            Some(Tag::Thread) => heap.threads.mark(id),
            Some(Tag::Proto) => protos.mark(id),
            _ => false,
        };
        if has_new_contents {
            self.pending.push((value, 0));
        }
    }

    fn mark_some(&mut self, heap: &mut Heap, protos: &mut Protos) -> usize {
        let mut work = 0;
        let mut contents = Vec::new();
        while work < STEP {
            let Some((object, start)) = self.pending.pop() else {
                return work + self.finish_marking(heap, protos);
            };
            self.list_contents(heap, protos, object, start as usize, &mut contents);
            work += 2 + contents.len();
            for value in contents.drain(..) {
                self.mark(heap, protos, value);
            }
        }
        work
    }

    fn list_contents(
        &mut self,
        heap: &mut Heap,
        protos: &Protos,
        object: Value,
        start: usize,
        contents: &mut Vec<Value>,
    ) {
        let id = object.id();
        match object.tag() {
            Some(Tag::Table) => self.list_table(heap, id, start, contents),
            Some(Tag::Cell) => contents.push(heap.cells[id]),
            Some(Tag::Proto) => contents.extend(&protos[id].references),
            Some(Tag::Thread) => heap.threads[id].list_contents(protos, contents),
            _ => {
                let closure = &heap.closures[id];
                contents.extend(&closure.upvalues);
                contents.push(Value::table(closure.globals));
                if object.is(Tag::Closure) {
                    contents.push(Value::new(Tag::Proto, closure.code));
                }
            }
        }
    }

    /// Lists a step's worth of a table's items and fields, from `start`.
    fn list_table(&mut self, heap: &Heap, id: Id, start: usize, contents: &mut Vec<Value>) {
        let table = &heap.tables[id];
        let (weak_keys, weak_values) = weakness(heap, id);
        if start == 0 {
            contents.extend(table.metatable.map(Value::table));
            if weak_keys || weak_values {
                self.weak_tables.push(id);
            }
        }
        if start + STEP < table.array.len().max(table.fields.list().len()) {
            self.pending.push((Value::table(id), (start + STEP) as u32));
        }
        let mut hold = |value: Value, is_weak: bool| {
            contents.push(if is_weak && !value.is(Tag::String) { Value::NIL } else { value });
        };
        for &item in table.array.iter().skip(start).take(STEP) {
            hold(item, weak_values);
        }
        for field in table.fields.list().iter().skip(start).take(STEP) {
            if !field.value.is_nil() {
                hold(field.key, weak_keys);
                hold(field.value, weak_values);
            }
        }
    }

    fn finish_marking(&mut self, heap: &mut Heap, protos: &mut Protos) -> usize {
        let work = self.weak_tables.drain(..).map(|id| clear_dead_entries(heap, id)).sum();
        heap.strings.reset_buckets();
        heap.strings.arena.start_sweep();
        heap.tables.start_sweep();
        heap.closures.start_sweep();
        heap.cells.start_sweep();
        heap.threads.start_sweep();
        protos.start_sweep();
        self.phase = Phase::Relink(0);
        work
    }

    fn sweep_some(&mut self, heap: &mut Heap, protos: &mut Protos) -> Option<usize> {
        let live = &mut self.live_bytes;
        let work = heap.strings.arena.sweep(STEP, live)
            + heap.tables.sweep(STEP, live)
            + heap.closures.sweep(STEP, live)
            + heap.cells.sweep(STEP, live)
            + heap.threads.sweep(STEP, live)
            + protos.sweep(STEP, live);
        if work > 0 {
            return Some(work);
        }
        heap.strings.arena.trim();
        heap.tables.trim();
        heap.closures.trim();
        heap.cells.trim();
        heap.threads.trim();
        heap.used = self.live_bytes;
        None
    }
}

/// Whether a table's keys, and its values, are weak.
fn weakness(heap: &Heap, table: Id) -> (bool, bool) {
    let mode = heap.metamethod(Value::table(table), Name::Mode).and_then(|mode| heap.bytes(mode));
    mode.map_or((false, false), |mode| (mode.contains(&b'k'), mode.contains(&b'v')))
}

fn clear_dead_entries(heap: &mut Heap, id: Id) -> usize {
    let mut table = std::mem::take(&mut heap.tables[id]);
    let is_dead = |value: Value| match value.tag() {
        Some(Tag::Table) => !heap.tables.is_marked(value.id()),
        Some(Tag::Closure | Tag::Bound) => !heap.closures.is_marked(value.id()),
        Some(Tag::Thread) => !heap.threads.is_marked(value.id()),
        _ => false,
    };
    for item in table.array.iter_mut().filter(|item| is_dead(**item)) {
        *item = Value::NIL;
    }
    for position in 0..table.fields.list().len() {
        let field = table.fields.list()[position];
        if !field.value.is_nil() && (is_dead(field.key) || is_dead(field.value)) {
            table.fields.remove_at(position);
        }
    }
    let work = table.places();
    heap.tables[id] = table;
    work
}
