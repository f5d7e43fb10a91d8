//! Guesses what the author of a syntax error meant. A guess is offered as a fix only if it takes
//! the parser further.

use super::lexer::{Kind, Lexer, Token};
use super::parser::{self, Fault};
use super::printer;
use crate::cs331::dialect::{Dialect, Word};
use crate::cs331::dialects::DIALECTS;
use crate::source::{Diagnostic, Edit, Severity, Span};

/// How many tokens the parser may read past a foreign word, which looks like a name to it.
const LOOK_BACK: usize = 3;

/// Habits from languages outside the family.
const OUTSIDE_WORDS: &[(&str, Word)] = &[("function", Word::Define), ("printf", Word::Print)];

pub fn explain(dialect: &Dialect, text: &str, fault: Fault) -> Diagnostic {
    if fault.error.severity != Severity::Error {
        return fault.error;
    }
    let tokens: Vec<_> =
        Lexer::new(dialect, text).filter(|token| token.kind != Kind::Comment).collect();
    let (before, after) =
        tokens.split_at(tokens.partition_point(|token| token.span.start < fault.found.span.start));
    let scene = Scene { dialect, text, fault: &fault, before, after };
    let guesses = [
        Scene::foreign_spelling,
        Scene::else_if,
        Scene::needless_semicolon,
        Scene::assignment_for_comparison,
        Scene::missing_semicolon,
        Scene::other_dialect,
        Scene::missing_feature,
    ];
    guesses.iter().find_map(|guess| guess(&scene)).unwrap_or(fault.error)
}

/// What `spelling` means in another year, if it is no word of this one.
pub fn foreign_word(dialect: &Dialect, spelling: &str) -> Option<(Word, &'static str)> {
    let owner = DIALECTS.iter().find_map(|other| Some((other.word(spelling)?, other.name)));
    owner.filter(|_| dialect.word(spelling).is_none())
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

struct Scene<'a> {
    dialect: &'a Dialect,
    text: &'a str,
    fault: &'a Fault,
    before: &'a [Token],
    /// From the token that was found.
    after: &'a [Token],
}

impl Scene<'_> {
    fn foreign_spelling(&self) -> Option<Diagnostic> {
        self.suspects().find_map(|span| {
            let found = span.text(self.text);
            let outside = OUTSIDE_WORDS.iter().find(|entry| entry.0 == found).map(|entry| entry.1);
            let word = foreign_word(self.dialect, found).map(|(word, _)| word).or(outside)?;
            let own = Some(self.dialect.spell(word)).filter(|own| !own.is_empty())?;
            let message = format!("found `{found}`, which {} spells `{own}`", self.dialect.name);
            let edit = Edit { span, text: self.set_apart(span, own) };
            let label = format!("Change to `{own}`");
            self.if_it_helps(Diagnostic::error(span, message).with_fix(label, vec![edit]))
        })
    }

    /// The tokens at and before the fault. A dialect that lacks `&&` sees two tokens in it.
    fn suspects(&self) -> impl Iterator<Item = Span> {
        let near = self.after.first().into_iter().chain(self.before.iter().rev().take(LOOK_BACK));
        near.flat_map(|&Token { span, .. }| [Span { end: span.start + 2, ..span }, span]).filter(
            |span| {
                let rest = self.text.get(span.end as usize..).unwrap_or_default();
                !(span.text(self.text).ends_with(is_letter) && rest.starts_with(is_letter))
            },
        )
    }

    /// `word`, with the spaces that keep it from merging with the neighbours of `span`.
    fn set_apart(&self, span: Span, word: &str) -> String {
        let space = |touches| if touches && word.starts_with(is_letter) { " " } else { "" };
        let before = space(self.text[..span.start as usize].ends_with(is_letter));
        let after = space(self.text[span.end as usize..].starts_with(is_letter));
        format!("{before}{word}{after}")
    }

    fn else_if(&self) -> Option<Diagnostic> {
        // Without braces it is valid, and shows only as an `end` too few.
        let first =
            if self.dialect.has_braces { self.before.last()? } else { self.unended_else()? };
        let second =
            self.before.iter().chain(self.after).find(|t| t.span.start > first.span.start)?;
        if (first.kind, second.kind) != (Kind::Word(Word::Else), Kind::Word(Word::If)) {
            return None;
        }
        let own = self.dialect.spell(Word::ElseIf);
        let message = format!("found `else if`, which {} spells `{own}`", self.dialect.name);
        self.if_it_helps(
            Diagnostic::error(first.span.to(second.span), message).with_replacement(own),
        )
    }

    fn unended_else(&self) -> Option<&Token> {
        let is_else_if = |pair: &&[Token]| {
            pair[0].span.start > self.fault.error.span.start
                && Span { start: pair[0].span.start, end: pair[1].span.end }.text(self.text)
                    == "else if"
        };
        self.before.windows(2).find(is_else_if).map(|pair| &pair[0])
    }

    fn needless_semicolon(&self) -> Option<Diagnostic> {
        let is_semicolon = |token: &&Token| token.kind == Kind::Mark(b';');
        let found = self.after.first().filter(is_semicolon)?;
        let remove = |token: &Token| {
            let is_tight = self.text[token.span.end as usize..].starts_with(char::is_alphanumeric);
            Edit { span: token.span, text: if is_tight { " " } else { "" }.into() }
        };
        let name = self.dialect.name;
        let error = if self.dialect.has_semicolons {
            let previous = self.before.last().map(|token| token.kind);
            matches!(previous, None | Some(Kind::Mark(b';' | b'{' | b'}'))).then_some(())?;
            let message = format!("found `;`, but {name} has no empty statement");
            Diagnostic::error(found.span, message).with_replacement("")
        } else {
            let edits: Vec<_> = self.after.iter().filter(is_semicolon).map(remove).collect();
            let label = if edits.len() == 1 { "Remove it" } else { "Remove every `;`" };
            let message = format!("found `;`, but {name} puts no `;` after a statement");
            Diagnostic::error(found.span, message).with_fix(label, edits)
        };
        self.if_it_helps(error)
    }

    fn assignment_for_comparison(&self) -> Option<Diagnostic> {
        let Fault { found, is_at_condition, .. } = *self.fault;
        (is_at_condition && found.kind == Kind::Mark(b'=')).then_some(())?;
        let message = "found `=` in a condition: `=` assigns, and `==` compares";
        self.if_it_helps(Diagnostic::error(found.span, message).with_replacement("=="))
    }

    fn missing_semicolon(&self) -> Option<Diagnostic> {
        let end = self.before.last()?.span.end;
        let gap = Span { start: end, end: self.fault.found.span.start }.text(self.text);
        let is_line_over = gap.contains('\n')
            || matches!(self.fault.found.kind, Kind::Mark(b'}') | Kind::EndOfText);
        (is_line_over && self.fault.error.message.starts_with("expected `;`")).then_some(())?;
        let edit = Edit { span: Span { start: end, end }, text: ";".into() };
        self.if_it_helps(self.fault.error.clone().with_fix("Add `;`", vec![edit]))
    }

    /// The whole text may be a program of another year.
    fn other_dialect(&self) -> Option<Diagnostic> {
        // More text may yet complete it.
        (!self.fault.is_at_end).then_some(())?;
        DIALECTS.iter().rev().find_map(|other| {
            let program = parser::parse(other, self.text).ok()?;
            let text = printer::print(other, self.dialect, self.text, &program).ok()?;
            let mut error = self.missing_feature().unwrap_or_else(|| self.fault.error.clone());
            error.message += &format!(" (the program is valid {})", other.name);
            let label = format!("Translate it to {}", self.dialect.name);
            Some(error.with_fix(label, vec![Edit { span: Span::new(0, self.text.len()), text }]))
        })
    }

    fn missing_feature(&self) -> Option<Diagnostic> {
        self.suspects().find_map(|span| {
            let found = span.text(self.text);
            let (word, owner) = foreign_word(self.dialect, found)?;
            let is_likely_cause = !matches!(
                word,
                Word::True | Word::False | Word::Newline | Word::DoubleQuote | Word::Not
            );
            let message =
                format!("found `{found}`, which {owner} has and {} lacks", self.dialect.name);
            (is_likely_cause && !self.dialect.has(word)).then(|| Diagnostic::error(span, message))
        })
    }

    fn if_it_helps(&self, error: Diagnostic) -> Option<Diagnostic> {
        let fix = error.fix.as_ref()?;
        let Err(next) = parser::parse(self.dialect, &fix.apply(self.text)) else {
            return Some(error);
        };
        let found = self.fault.found.span.start;
        let growth = |edit: &Edit| edit.text.len() as i64 - edit.span.range().len() as i64;
        let edits_up_to_fault = fix.edits.iter().filter(|edit| edit.span.start <= found);
        let moved = i64::from(found) + edits_up_to_fault.map(growth).sum::<i64>();
        let reached = i64::from(next.found.span.start);
        let has_progressed = if self.fault.is_at_end {
            next.error.span != self.fault.error.span
        } else {
            next.is_at_end || reached > moved
        };
        has_progressed.then_some(error)
    }
}
