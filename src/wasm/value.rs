//! Making JavaScript objects, arrays and integers.

use js_sys::{Array, Number, Object};
use wasm_bindgen::prelude::*;

use crate::source::{LineIndex, Span};

pub const MAX_SAFE_INTEGER: u64 = Number::MAX_SAFE_INTEGER as u64;

#[wasm_bindgen]
extern "C" {
    /// A plain object of our own making, so setting a property cannot throw.
    pub type Record;

    #[wasm_bindgen(method, indexing_setter)]
    pub fn set(this: &Record, key: &str, value: JsValue);

    #[wasm_bindgen(method, indexing_setter)]
    pub fn set_at(this: &Record, index: f64, value: JsValue);

    /// One call in place of two, for arrays of millions of items.
    #[wasm_bindgen(method, indexing_setter)]
    pub fn set_number_at(this: &Record, index: f64, value: f64);
}

impl Record {
    pub fn new() -> Self {
        Object::new().unchecked_into()
    }

    pub fn with(self, key: &str, value: impl Into<JsValue>) -> Self {
        self.set(key, value.into());
        self
    }

    pub fn with_some(self, key: &str, value: Option<impl Into<JsValue>>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    pub fn with_range(self, lines: &LineIndex, span: Span) -> Self {
        self.with("start", lines.to_utf16(span.start)).with("end", lines.to_utf16(span.end))
    }

    /// Sets a property whose name a program chose. Assigning `__proto__` would set the prototype.
    pub fn define(&self, key: &str, value: JsValue) {
        if key != "__proto__" {
            return self.set(key, value);
        }
        let descriptor = ["writable", "enumerable", "configurable"]
            .into_iter()
            .fold(Self::new().with("value", value), |descriptor, flag| descriptor.with(flag, true));
        Object::define_property(
            self.unchecked_ref::<Object>(),
            &key.into(),
            descriptor.unchecked_ref(),
        );
    }
}

pub fn list(items: impl IntoIterator<Item: Into<JsValue>>) -> JsValue {
    let array = Array::new();
    for item in items {
        array.push(&item.into());
    }
    array.into()
}

pub fn exact_number(integer: i64) -> Option<f64> {
    (integer.unsigned_abs() <= MAX_SAFE_INTEGER).then_some(integer as f64)
}

/// A `number` where that is exact, and else a `bigint`.
pub fn int(integer: i64) -> JsValue {
    exact_number(integer).map_or_else(|| integer.into(), JsValue::from)
}

pub fn as_int(value: &JsValue) -> Option<i64> {
    match value.as_f64() {
        Some(number) => (number.fract() == 0.0 && number.abs() <= Number::MAX_SAFE_INTEGER)
            .then_some(number as i64),
        None if value.is_bigint() => i64::try_from(value.clone()).ok(),
        None => None,
    }
}
