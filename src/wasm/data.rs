//! Trees and states to and from JavaScript, without recursion: they may be very deep.

use js_sys::{Array, BigInt, Map, Reflect, Set};
use wasm_bindgen::prelude::*;

use super::argument::{Argument, Outcome, Thrown};
use super::value::{Record, as_int, exact_number, int};
use crate::engine::{Data, DataBuilder, Event, Machine, Sink};
use crate::limits::DEFAULT_MEMORY_BYTES;
use crate::text::{byte_size, clip_to};

/// Bytes that the copy of one argument may take. A small value can stand for a vast tree, by
/// holding the same array many times.
const MAX_COPY_BYTES: usize = DEFAULT_MEMORY_BYTES;

/// Steps of the way to a bad value that its error shows.
const MAX_PATH_STEPS: usize = 12;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Object, js_name = keys, catch)]
    fn keys_of(object: &JsValue) -> Result<Array, JsValue>;
}

pub fn state_of(machine: &dyn Machine) -> JsValue {
    let mut builder = ValueBuilder::default();
    machine.export_state(&mut builder);
    builder.finish()
}

/// Collects a stream of events as a JavaScript value.
#[derive(Default)]
pub struct ValueBuilder {
    /// Each open array or object, with where its next value goes.
    open: Vec<(Record, Slot)>,
    root: JsValue,
}

enum Slot {
    Index(f64),
    Key(String),
}

impl ValueBuilder {
    pub fn finish(self) -> JsValue {
        self.root
    }

    fn aim(&mut self, slot: Slot) {
        if let Some((_, next)) = self.open.last_mut() {
            *next = slot;
        }
    }

    fn add(&mut self, value: JsValue) {
        match self.open.last_mut() {
            Some((container, Slot::Index(index))) => {
                container.set_at(*index, value);
                *index += 1.0;
            }
            Some((container, Slot::Key(key))) => container.define(key, value),
            None => self.root = value,
        }
    }

    fn add_number(&mut self, number: f64) {
        let Some((container, Slot::Index(index))) = self.open.last_mut() else {
            return self.add(number.into());
        };
        container.set_number_at(*index, number);
        *index += 1.0;
    }
}

impl Sink for ValueBuilder {
    fn push(&mut self, event: Event<'_>) {
        match event {
            Event::List(_) => self.open.push((Array::new().unchecked_into(), Slot::Index(0.0))),
            Event::Map => self.open.push((Record::new(), Slot::Index(0.0))),
            Event::End => {
                if let Some((container, _)) = self.open.pop() {
                    self.add(container.into());
                }
            }
            Event::Key(key) => self.aim(Slot::Key(key.into())),
            Event::Index(index) => {
                self.aim(
                    exact_number(index).map_or_else(|| Slot::Key(index.to_string()), Slot::Index),
                );
            }
            Event::Null => self.add(JsValue::NULL),
            Event::Bool(value) => self.add(value.into()),
            Event::Int(value) => match exact_number(value) {
                Some(number) => self.add_number(number),
                None => self.add(int(value)),
            },
            // An engine may refuse a very long `bigint`, and then the digits are all we can give.
            Event::BigInt(digits) => {
                let digits = JsValue::from(digits);
                self.add(BigInt::new(&digits).map_or(digits, JsValue::from));
            }
            Event::Float(value) => self.add_number(value),
            Event::Text(text) => self.add(text.into()),
        }
    }
}

/// An array or an object that is being read.
struct Open {
    container: JsValue,
    /// `None` for an array.
    keys: Option<Array>,
    length: u32,
    read: u32,
}

struct Reader<'a> {
    name: &'a str,
    builder: DataBuilder,
    open: Vec<Open>,
    /// The containers in `open`, to tell a cycle.
    ancestors: Set,
    bytes: usize,
}

impl Argument {
    pub fn data(&self) -> Outcome<Data> {
        let mut reader = Reader {
            name: &self.name,
            builder: DataBuilder::default(),
            open: Vec::new(),
            ancestors: Set::default(),
            bytes: 0,
        };
        reader.visit(self.value.clone())?;
        while let Some(value) = reader.next_value()? {
            reader.visit(value)?;
        }
        Ok(reader.builder.finish())
    }
}

impl Reader<'_> {
    fn emit(&mut self, event: Event<'_>) -> Outcome<()> {
        let text = if let Event::Key(text) | Event::Text(text) | Event::BigInt(text) = event {
            text
        } else {
            ""
        };
        self.bytes += size_of::<Data>() + text.len();
        if self.bytes > MAX_COPY_BYTES {
            let limit = byte_size(MAX_COPY_BYTES);
            return Err(format!("{} is too large: the limit is {limit}", self.name).into());
        }
        self.builder.push(event);
        Ok(())
    }

    fn next_value(&mut self) -> Outcome<Option<JsValue>> {
        while let Some(done) = self.open.pop_if(|open| open.read == open.length) {
            self.ancestors.delete(&done.container);
            self.builder.push(Event::End);
        }
        let Some(open) = self.open.last_mut() else { return Ok(None) };
        let index = open.read;
        open.read += 1;
        let Some(keys) = &open.keys else {
            return Ok(Some(Reflect::get_u32(&open.container, index)?));
        };
        let key = keys.get(index);
        let value = Reflect::get(&open.container, &key)?;
        self.emit(Event::Key(&key.as_string().unwrap_or_default()))?;
        Ok(Some(value))
    }

    fn visit(&mut self, value: JsValue) -> Outcome<()> {
        if let Some(integer) = as_int(&value) {
            self.emit(Event::Int(integer))
        } else if let Some(number) = value.as_f64() {
            self.emit(Event::Float(number))
        } else if let Some(text) = value.as_string() {
            self.emit(Event::Text(&text))
        } else if let Some(flag) = value.as_bool() {
            self.emit(Event::Bool(flag))
        } else if value.is_null() {
            self.emit(Event::Null)
        } else if let Some(integer) = value.dyn_ref::<BigInt>() {
            self.emit(Event::BigInt(&String::from(integer.to_string(10).map_err(JsValue::from)?)))
        } else if value.is_object() && !value.has_type::<Map>() && !value.has_type::<Set>() {
            self.enter(value)
        } else {
            let expected = "a number, a string, an array or a plain object";
            Err(Argument { name: self.path(), value }.must_be(expected))
        }
    }

    fn enter(&mut self, container: JsValue) -> Outcome<()> {
        if self.ancestors.has(&container) {
            return Err(Thrown::from(format!("{} contains itself", self.path())));
        }
        let keys = if Array::is_array(&container) { None } else { Some(keys_of(&container)?) };
        let length = keys.as_ref().unwrap_or(container.unchecked_ref()).length();
        self.emit(if keys.is_some() { Event::Map } else { Event::List(None) })?;
        self.ancestors.add(&container);
        self.open.push(Open { container, keys, length, read: 0 });
        Ok(())
    }

    fn path(&self) -> String {
        let steps = self.open.iter().take(MAX_PATH_STEPS).map(|open| match &open.keys {
            Some(keys) => {
                format!(
                    ".{}",
                    clip_to(&keys.get(open.read - 1).as_string().unwrap_or_default(), 40)
                )
            }
            None => format!("[{}]", open.read - 1),
        });
        let rest = if self.open.len() > MAX_PATH_STEPS { "…" } else { "" };
        format!("{}{}{rest}", self.name, steps.collect::<String>())
    }
}
