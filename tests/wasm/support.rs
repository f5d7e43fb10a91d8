//! Writing JavaScript values in a test, and comparing them.

use js_sys::{Error, Function, Reflect};
use menagerie::internal::js::{self, Session};
use wasm_bindgen::prelude::*;

pub const NONE: JsValue = JsValue::UNDEFINED;

/// The value of a JavaScript expression.
pub fn value(expression: &str) -> JsValue {
    apply(&NONE, expression)
}

/// The value of an expression in which `it` is the subject.
pub fn apply(subject: &JsValue, expression: &str) -> JsValue {
    let function = Function::new_with_args("it", &format!("return ({expression})"));
    function.call1(&NONE, subject).unwrap()
}

pub fn text(subject: &JsValue, expression: &str) -> String {
    apply(subject, expression).as_string().unwrap_or_else(|| panic!("no text at {expression}"))
}

/// JSON with sorted keys, in which a `bigint` differs from a `number`.
fn canonical(subject: &JsValue) -> String {
    let replacer = "(_, v) => typeof v === 'bigint' ? `${v}n` : v?.constructor === Object
        ? Object.fromEntries(Object.entries(v).sort(([a], [b]) => a < b ? -1 : 1)) : v";
    text(subject, &format!("String(JSON.stringify(it, {replacer}))"))
}

/// Checks that an expression over `it` equals another, deeply.
#[track_caller]
pub fn check(subject: &JsValue, expression: &str, expected: &str) {
    assert_eq!(canonical(&apply(subject, expression)), canonical(&value(expected)), "{expression}");
}

#[track_caller]
pub fn thrown<T>(outcome: Result<T, impl Into<JsValue>>) -> JsValue {
    outcome.err().expect("nothing was thrown").into()
}

/// Checks that an `Error` was thrown, whose message holds these words.
#[track_caller]
pub fn check_refusal<T>(outcome: Result<T, impl Into<JsValue>>, words: &str) {
    let message = String::from(thrown(outcome).dyn_into::<Error>().unwrap().message());
    assert!(message.contains(words), "`{message}` lacks `{words}`");
}

pub fn run(language: &str, source: &str, options: &str) -> JsValue {
    js::run(language.into(), source.into(), value(options)).unwrap()
}

pub fn ast(language: &str, source: &str) -> JsValue {
    Reflect::get(&js::parse(language.into(), source.into()).unwrap(), &"ast".into()).unwrap()
}

pub fn empty_state() -> JsValue {
    value("{ f: {}, v: {}, a: {} }")
}

pub fn started(language: &str, source: &str, options: &str) -> Session {
    let mut session = Session::new(language.into(), NONE).unwrap();
    session.start(source.into(), value(options)).unwrap();
    session
}

/// Resumes for as long as there is work, and gives the status.
pub fn settle(session: &mut Session) -> String {
    session.resume(NONE).unwrap().as_string().unwrap()
}

pub fn take_text(session: &mut Session) -> String {
    text(&session.take_transcript(), "it.pieces.map((piece) => piece.text).join('')")
}
