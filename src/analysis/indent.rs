//! Automatic indentation, from what each lexeme opens or closes.

use crate::engine::{Language, Nesting};

/// How many columns to indent the line that begins at byte `line_start`, with `unit` to a level.
pub fn indentation(language: &dyn Language, text: &str, line_start: usize, unit: usize) -> usize {
    let line_end = text[line_start..].find('\n').map_or(text.len(), |length| line_start + length);
    // For each open block: where the lexeme that opened it starts.
    let mut openers = Vec::new();
    let mut begins_with_closer = false;
    for lexeme in language.lex(&text[..line_end]) {
        let closes = matches!(lexeme.nesting, Nesting::Closes | Nesting::Reopens);
        if lexeme.span.start as usize >= line_start {
            begins_with_closer = closes;
            break;
        }
        if closes {
            openers.pop();
        }
        if matches!(lexeme.nesting, Nesting::Opens | Nesting::Reopens) {
            openers.push(lexeme.span.start as usize);
        }
    }
    let Some(&opener) = openers.last() else { return 0 };
    let opening_line = text[..opener].rsplit('\n').next().unwrap_or_default();
    let margin = opening_line.chars().map_while(|character| match character {
        ' ' => Some(1),
        '\t' => Some(unit),
        _ => None,
    });
    margin.sum::<usize>() + if begins_with_closer { 0 } else { unit }
}
