//! Gives a result its `state`, converting a large one only if it is read.
//!
//! Making an array of a million items into an object takes several times as long as filling it did,
//! and most callers want only the output.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::data::state_of;
use super::value::Record;
use crate::limits::DEFAULT_MEMORY_BYTES;
use crate::session::Session;

/// A smaller state converts in a few milliseconds.
const MIN_LAZY_BYTES: usize = 1 << 20;

/// JavaScript frees an unread state only between tasks, so a loop of runs could pile them up. Past
/// this sum, states are converted at once. It leaves room for one run that filled its memory.
const MAX_HELD_BYTES: usize = DEFAULT_MEMORY_BYTES + DEFAULT_MEMORY_BYTES / 2;

/// The most that a byte of source grows to, as a tree and as code.
const BYTES_PER_SOURCE_BYTE: usize = 64;

thread_local! {
    static HELD_BYTES: Cell<usize> = const { Cell::new(0) };
}

struct Held {
    session: Session,
    bytes: usize,
}

impl Drop for Held {
    fn drop(&mut self) {
        HELD_BYTES.set(HELD_BYTES.get() - self.bytes);
    }
}

enum State {
    Unread(Box<Held>),
    Value(JsValue),
}

impl State {
    fn read(&mut self) -> JsValue {
        let value = match self {
            Self::Unread(held) => state_of(held.session.machine()),
            Self::Value(value) => return value.clone(),
        };
        *self = Self::Value(value.clone());
        value
    }
}

pub fn with_state(result: Record, session: Session) -> Record {
    let data_bytes = session.machine().memory_used();
    let bytes = data_bytes + session.run().source.text.len() * BYTES_PER_SOURCE_BYTE;
    if data_bytes < MIN_LAZY_BYTES || bytes > MAX_HELD_BYTES - HELD_BYTES.get() {
        return result.with("state", state_of(session.machine()));
    }
    HELD_BYTES.set(HELD_BYTES.get() + bytes);
    let for_get = Rc::new(RefCell::new(State::Unread(Box::new(Held { session, bytes }))));
    let for_set = Rc::clone(&for_get);
    let get = Closure::<dyn Fn() -> JsValue>::new(move || for_get.borrow_mut().read());
    let set =
        Closure::<dyn Fn(JsValue)>::new(move |value| drop(for_set.replace(State::Value(value))));
    let descriptor = Record::new()
        .with("get", get.into_js_value())
        .with("set", set.into_js_value())
        .with("enumerable", true)
        .with("configurable", true);
    Object::define_property(
        result.unchecked_ref::<Object>(),
        &"state".into(),
        descriptor.unchecked_ref(),
    );
    result
}
