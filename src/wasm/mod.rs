//! The JavaScript API: conversions only. `docs/api.md` is its manual, and `api.d.ts` has its types.

mod argument;
mod data;
mod interp;
mod lazy_state;
mod page;
mod session;
mod shapes;
mod value;

use wasm_bindgen::prelude::*;

pub use interp::interp;
pub use page::Page;
pub use session::Session;

use crate::analysis;
use crate::engine::Category;
use crate::session::{Config, Start, Status};
use crate::source::{LineIndex, Position};
use crate::text::from_bytes;
use argument::{Argument, Outcome};
use data::ValueBuilder;
use value::{Record, list};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("api.d.ts");

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_name = crypto)]
    static CRYPTO: Option<web_sys::Crypto>;
}

#[wasm_bindgen(start, private)]
fn install_panic_hook() {
    console_error_panic_hook::set_once();
}

/// Keeps a call indirect. The site loads a language's code on demand, unless it is called directly.
fn by_pointer<Pointer>(function: Pointer) -> Pointer {
    std::hint::black_box(function)
}

/// Short enough to read aloud to a class.
fn fresh_seed() -> Outcome<u64> {
    let crypto = CRYPTO.with(Clone::clone).ok_or("there is no `crypto` here: give a seed")?;
    let mut bytes = [0; 4];
    crypto.get_random_values_with_u8_array(&mut bytes)?;
    Ok(u32::from_le_bytes(bytes).into())
}

/// The languages, whose ids the other functions take.
#[wasm_bindgen(unchecked_return_type = "LanguageInfo[]")]
pub fn languages() -> JsValue {
    list(crate::languages::all().map(|language| shapes::language(language.info())))
}

/// The lexemes of a text, without its comments.
#[wasm_bindgen(unchecked_return_type = "Lexeme[]")]
pub fn lex(
    #[wasm_bindgen(unchecked_param_type = "string")] language: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
) -> Outcome<JsValue> {
    let language = Argument::new("language", language).language()?;
    let source = Argument::new("source", source).source_within_limit()?;
    let lines = LineIndex::new(&source);
    let lexemes = language.lex(&source).into_iter();
    Ok(list(lexemes.filter(|lexeme| lexeme.category != Category::Comment).map(|lexeme| {
        Record::new()
            .with("text", lexeme.span.text(&source))
            .with("category", lexeme.category.name())
            .with_range(&lines, lexeme.span)
    })))
}

/// Parses a program. It can run if it is both `good` and `done`.
#[wasm_bindgen(unchecked_return_type = "ParseResult")]
pub fn parse(
    #[wasm_bindgen(unchecked_param_type = "string")] language: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
) -> Outcome<JsValue> {
    let language = Argument::new("language", language).language()?;
    let source = Argument::new("source", source).source()?;
    let mut ast = ValueBuilder::default();
    let parse = analysis::parse(language, &source, Some(&mut ast));
    let diagnostics = parse.error.iter().map(|error| {
        shapes::diagnostic(&error.message, LineIndex::new(&source).position(error.span.start))
    });
    Ok(Record::new()
        .with("good", parse.good)
        .with("done", parse.done)
        .with_some("ast", parse.error.is_none().then(|| ast.finish()))
        .with("diagnostics", list(diagnostics))
        .into())
}

/// A program's tree as text, by default in the usual notation of its course. It is `undefined` if
/// the program does not parse and the notation has no way to say so.
#[wasm_bindgen(js_name = astText)]
pub fn ast_text(
    #[wasm_bindgen(unchecked_param_type = "string")] language: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "string")] notation: JsValue,
) -> Outcome<Option<String>> {
    let language = Argument::new("language", language).language()?;
    let source = Argument::new("source", source).source_within_limit()?;
    let known: Vec<_> = language.info().notations.iter().map(|notation| notation.id).collect();
    let chosen = Argument::new("notation", notation).optional(|given| given.one_of(&known))?;
    Ok(language.ast_text(&source, known[chosen.unwrap_or(0)]))
}

/// A CS 331 program in another dialect, with its comments. Into its own, it is formatted. It throws
/// if the program does not parse, or uses what the target cannot express.
#[wasm_bindgen]
pub fn translate(
    #[wasm_bindgen(unchecked_param_type = "string")] from: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] to: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] source: JsValue,
) -> Outcome<String> {
    let (from, to) = (Argument::new("from", from).text()?, Argument::new("to", to).text()?);
    let source = Argument::new("source", source).source_within_limit()?;
    Ok(by_pointer::<fn(_, _, _) -> _>(crate::cs331::translate)(&from, &to, &source)?)
}

// `api.d.ts` declares it, since the type of its state depends on the language.
#[wasm_bindgen(skip_typescript)]
pub fn run(language: JsValue, source: JsValue, options: JsValue) -> Outcome<JsValue> {
    let language = Argument::new("language", language).language()?;
    let source = Argument::new("source", source).source()?;
    let options = Argument::new("options", options);
    let step_limit = options.field("maxSteps")?.optional(Argument::limit)?;
    let mut session =
        session::open(language, Config { step_limit, ..Config::default() }, &options)?;
    for line in options.field("input")?.list_or_empty(Argument::text)? {
        session.push_typed_line(&line);
    }
    session.push_input(None);
    session.start(&source, Start { debug: false, ..session::start_options(&options)? });
    session.resume(u64::MAX);

    let error = match session.status() {
        Status::Failed(failure) => {
            let position = failure.location.as_ref().map(|location| location.position());
            let position = position.unwrap_or(Position { line: 1, column: 1 });
            Some(shapes::diagnostic(&failure.message, position))
        }
        _ => None,
    };
    let result = Record::new()
        .with("status", session.status().name())
        .with("output", from_bytes(&session.take_output()))
        .with("result", shapes::result(session.status()))
        .with_some("error", error);
    Ok(lazy_state::with_state(result, session).into())
}
