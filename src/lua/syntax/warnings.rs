//! Finds globals that a program reads and never sets.

use rustc_hash::FxHashSet;

use super::ast::Chunk;
use crate::source::Diagnostic;

/// A program that names one of these can set globals in ways that its text does not show.
const REFLECTION: [&str; 5] = ["_G", "getfenv", "setfenv", "load", "loadstring"];

/// One warning for each such name, where it first appears.
pub fn warnings(chunk: &Chunk, text: &str, is_defined: &dyn Fn(&str) -> bool) -> Vec<Diagnostic> {
    if chunk.globals.iter().any(|global| REFLECTION.contains(&global.span.text(text))) {
        return Vec::new();
    }
    let assigned = chunk.globals.iter().filter(|global| global.is_assignment);
    let mut settled: FxHashSet<&str> = assigned.map(|global| global.span.text(text)).collect();
    let locals: FxHashSet<&str> = chunk.locals.iter().map(|local| local.name.as_str()).collect();
    let mut warnings = Vec::new();
    for global in &chunk.globals {
        let name = global.span.text(text);
        if !settled.insert(name) || is_defined(name) {
            continue;
        }
        let note =
            if locals.contains(name) { "; the local of that name is not in scope" } else { "" };
        let message = format!("the global `{name}` is never set, so it is nil{note}");
        let warning = Diagnostic::warning(global.span, message);
        warnings.push(match name {
            "True" => warning.with_replacement("true"),
            "False" => warning.with_replacement("false"),
            "None" | "null" | "NULL" => warning.with_replacement("nil"),
            _ => warning,
        });
    }
    warnings
}
