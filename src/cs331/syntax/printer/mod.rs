//! Writes a tree as source in any dialect: both Format and Translate.

mod layout;
mod phrases;

use super::ast::{Block, Expr, ExprKind, ForLoop, Function, Statement, StatementKind};
use crate::cs331::dialect::{Dialect, Word};
use crate::source::{LineIndex, Span};
use layout::Layout;

/// Obstacles listed in one message.
const MAX_LISTED_OBSTACLES: usize = 10;

/// `program`, which is `original` parsed as `from`, in the words of `to`.
///
/// # Errors
/// Names what `to` cannot express, each with its line.
pub fn print(
    from: &Dialect,
    to: &Dialect,
    original: &str,
    program: &Block,
) -> Result<String, String> {
    let mut printer =
        Printer { dialect: to, layout: Layout::new(from, original), obstacles: Vec::new() };
    printer.statements(program);
    if printer.obstacles.is_empty() {
        return Ok(printer.layout.finish());
    }
    let lines = LineIndex::new(original);
    let mut message = format!("{} cannot express this program:", to.name);
    for (span, obstacle) in printer.obstacles {
        message += &format!("\nline {}: {obstacle}", lines.line(span.start));
    }
    Err(message)
}

/// The definition of a function that came as a tree, with no text.
pub fn function_text(dialect: &Dialect, function: &Function) -> String {
    let mut printer = Printer { dialect, layout: Layout::new(dialect, ""), obstacles: Vec::new() };
    printer.definition(function);
    printer.layout.finish().trim_end().into()
}

struct Printer<'a> {
    dialect: &'a Dialect,
    layout: Layout<'a>,
    obstacles: Vec<(Span, String)>,
}

impl Printer<'_> {
    fn obstacle(&mut self, span: Span, what: String) {
        let is_new = self.obstacles.iter().all(|(_, known)| *known != what);
        if is_new && self.obstacles.len() < MAX_LISTED_OBSTACLES {
            self.obstacles.push((span, what));
        }
    }

    fn statements(&mut self, block: &Block) {
        block.statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Empty if !self.dialect.has_empty_statement() => {}
            StatementKind::Define(function) => self.definition(function),
            StatementKind::If { branches, otherwise } => {
                let mut previous = None;
                for branch in branches {
                    let word = if previous.is_none() { Word::If } else { Word::ElseIf };
                    let header = self.header(word, Some(&branch.condition));
                    self.open(&header, span, previous.replace(&branch.body), &branch.body);
                }
                if let Some(body) = otherwise {
                    self.open(self.dialect.spell(Word::Else), span, previous.replace(body), body);
                }
                previous.iter().for_each(|last| self.close(last, span));
            }
            StatementKind::While(branch) => {
                let header = self.header(Word::While, Some(&branch.condition));
                self.open(&header, span, None, &branch.body);
                self.close(&branch.body, span);
            }
            StatementKind::For(parts) => self.for_loop(parts, span),
            _ => {
                let code = self.terminated(statement);
                self.layout.line(&code, span);
            }
        }
    }

    fn terminated(&mut self, statement: &Statement) -> String {
        self.simple_statement(statement) + if self.dialect.has_semicolons { ";" } else { "" }
    }

    fn definition(&mut self, function: &Function) {
        let name = self.name(&function.name, function.span);
        let header = format!("{} {name}()", self.dialect.spell(Word::Define));
        self.open(&header, function.span, None, &function.body);
        self.close(&function.body, function.span);
    }

    fn for_loop(&mut self, parts: &ForLoop, span: Span) {
        if self.dialect.has(Word::For) {
            let mut clause = |part: &Option<Statement>| {
                part.as_ref().map(|part| self.simple_statement(part)).unwrap_or_default()
            };
            let (start, step) = (clause(&parts.start), clause(&parts.step));
            let condition = parts.condition.as_ref().map(|condition| self.expression(condition));
            let header = self.for_header(&start, &condition.unwrap_or_default(), &step);
            self.open(&header, span, None, &parts.body);
            return self.close(&parts.body, span);
        }
        let mut rest = span;
        if let Some(start) = &parts.start {
            let code = self.terminated(start);
            self.layout.line(&code, span.to(start.span));
            rest.start = start.span.end;
        }
        let header = self.header(Word::While, parts.condition.as_ref());
        self.open(&header, rest, None, &parts.body);
        if let Some(step) = &parts.step {
            let code = self.terminated(step);
            self.layout.comments_before(parts.body.interior.end);
            self.layout.write(&code, 0);
        }
        self.close(&parts.body, span);
    }

    fn for_header(&self, start: &str, condition: &str, step: &str) -> String {
        let spaced = |part: &str| if part.is_empty() { String::new() } else { format!(" {part}") };
        format!(
            "{} ({start};{};{})",
            self.dialect.spell(Word::For),
            spaced(condition),
            spaced(step)
        )
    }

    /// A keyword with its condition. An omitted condition holds.
    fn header(&mut self, word: Word, condition: Option<&Expr>) -> String {
        let is_parenthesized = self.dialect.has_parenthesized_conditions;
        let condition = match condition {
            Some(Expr { kind: ExprKind::Group(inner), .. }) if is_parenthesized => {
                self.expression(inner)
            }
            Some(condition) => self.expression(condition),
            None => self.boolean(true).into(),
        };
        match self.dialect.spell(word) {
            "" => self.for_header("", &condition, ""),
            keyword if is_parenthesized => format!("{keyword} ({condition})"),
            keyword => format!("{keyword} {condition}"),
        }
    }

    /// A header and its block, in the statement at `span`. It may follow another block of it.
    fn open(&mut self, header: &str, span: Span, previous: Option<&Block>, body: &Block) {
        let (before, after) = if self.dialect.has_braces { ("} ", " {") } else { ("", "") };
        let span = Span { end: body.interior.start, ..span };
        match previous {
            None => self.layout.line(&format!("{header}{after}"), span),
            Some(_) => self.layout.close_block(&format!("{before}{header}{after}"), span),
        }
        self.layout.open_block();
        self.statements(body);
    }

    fn close(&mut self, body: &Block, span: Span) {
        let closer = if self.dialect.has_braces { "}" } else { self.dialect.spell(Word::End) };
        self.layout.close_block(closer, Span { start: body.interior.end, ..span });
    }
}
