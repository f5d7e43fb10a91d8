//! The parser's state: tokens, scopes and errors. The grammar is in `statements` and `expressions`.

use super::ast::{Chunk, ExpressionKind, Function, GlobalUse, Local, LocalId};
use super::lexer::{Lexer, string_value};
use super::token::{Flaw, Kind, Symbol, Token};
use crate::engine::{Parsed, SyntaxError};
use crate::limits::MAX_NESTING;
use crate::lua::limits::MAX_LOCALS;
use crate::source::{Diagnostic, LineIndex, Span};
use crate::text;

/// Parses a chunk. Only a file may start with a `#` line.
pub fn parse(text: &[u8], is_file: bool) -> Parsed<Chunk> {
    let lexer = if is_file { Lexer::for_file(text) } else { Lexer::new(text, 0) };
    Parser::new(text, lexer).chunk(Parser::statements)
}

/// Parses a REPL entry: expressions to show, with or without `=` before them, or a chunk.
pub fn parse_entry(text: &[u8]) -> Parsed<Chunk> {
    let mut parser = Parser::new(text, Lexer::new(text, 0));
    let is_marked = parser.accept(Symbol::Assign);
    let as_values = match parser.chunk(Parser::shown_values) {
        Err(error) if !is_marked => error,
        verdict => return verdict,
    };
    parse(text, false).map_err(|as_chunk| {
        let reach = |error: &SyntaxError| (error.diagnostic.span.start, error.is_unfinished);
        if reach(&as_values) > reach(&as_chunk) { as_values } else { as_chunk }
    })
}

/// What the parser knows of the function that it is in.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub depth: usize,
    pub start: u32,
    /// Where its variables start in `Parser::scope`.
    pub first_local: usize,
    pub is_vararg: bool,
    pub uses_dots: bool,
    pub is_in_loop: bool,
}

pub struct Parser<'a> {
    pub text: &'a [u8],
    lexer: Lexer<'a>,
    pub token: Token,
    pub previous: Token,
    nesting: usize,
    pub context: Context,
    /// The visible locals, innermost last.
    pub scope: Vec<LocalId>,
    pub locals: Vec<Local>,
    pub globals: Vec<GlobalUse>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a [u8], mut lexer: Lexer<'a>) -> Self {
        Self {
            text,
            token: lexer.significant_token(),
            previous: Token { kind: Kind::End, span: Span::default() },
            lexer,
            nesting: 0,
            context: Context { is_vararg: true, ..Context::default() },
            scope: Vec::new(),
            locals: Vec::new(),
            globals: Vec::new(),
        }
    }

    fn chunk(mut self, body: fn(&mut Self) -> Parsed<super::ast::Block>) -> Parsed<Chunk> {
        let body = body(&mut self)?;
        if self.token.kind != Kind::End {
            return Err(self.expected("<eof>"));
        }
        let span = Span::new(0, self.text.len());
        let main = Function { is_vararg: true, body, span, ..Function::default() };
        Ok(Chunk { main, locals: self.locals, globals: self.globals })
    }

    pub fn advance(&mut self) -> Span {
        self.previous = std::mem::replace(&mut self.token, self.lexer.significant_token());
        self.previous.span
    }

    pub fn peek(&self) -> Token {
        self.lexer.clone().significant_token()
    }

    pub fn bytes(&self, span: Span) -> &'a [u8] {
        &self.text[span.range()]
    }

    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous.span)
    }

    pub fn is_at(&self, symbol: Symbol) -> bool {
        self.token.kind == Kind::Symbol(symbol)
    }

    pub fn accept(&mut self, symbol: Symbol) -> bool {
        let is_there = self.is_at(symbol);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, symbol: Symbol) -> Parsed<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.expected(symbol.text())) }
    }

    /// Expects what closes the bracket or keyword at `opener`.
    pub fn close(&mut self, symbol: Symbol, opener: Span) -> Parsed<()> {
        if self.accept(symbol) {
            return Ok(());
        }
        let line = self.line(opener.start);
        if line == self.line(self.token.span.end) {
            return Err(self.expected(symbol.text()));
        }
        let (closer, opener) = (symbol.text(), text::from_bytes(self.bytes(opener)));
        Err(self.error(&format!("'{closer}' expected (to close '{opener}' at line {line})")))
    }

    pub fn name(&mut self) -> Parsed<Span> {
        if self.token.kind == Kind::Name {
            Ok(self.advance())
        } else {
            Err(self.expected("<name>"))
        }
    }

    /// Goes one level deeper, until `leave`.
    pub fn enter(&mut self) -> Parsed<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(Diagnostic::too_deep(self.previous.span).into());
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.nesting -= 1;
    }

    /// Makes a local that is not visible yet.
    pub fn new_local(&mut self, name: &[u8], span: Span) -> LocalId {
        let (name, function_depth) = (text::from_bytes(name), self.context.depth);
        self.locals.push(Local { name, span, function_depth, ..Local::default() });
        self.locals.len() - 1
    }

    pub fn local_name(&mut self) -> Parsed<LocalId> {
        let span = self.name()?;
        Ok(self.new_local(self.bytes(span), span))
    }

    pub fn reveal(&mut self, locals: &[LocalId]) -> Parsed<()> {
        self.scope.extend(locals);
        let Some(&excess) = self.scope.get(self.context.first_local + MAX_LOCALS) else {
            return Ok(());
        };
        let function = match self.context.depth {
            0 => "main function".into(),
            _ => format!("function at line {}", self.line(self.context.start)),
        };
        let message = format!("{function} has more than {MAX_LOCALS} local variables");
        Err(Diagnostic::limit(self.locals[excess].span, message).into())
    }

    pub fn resolve(&mut self, span: Span) -> ExpressionKind {
        let name = self.bytes(span);
        let Some(&id) = self.scope.iter().rfind(|&&id| self.locals[id].name.as_bytes() == name)
        else {
            self.globals.push(GlobalUse { span, is_assignment: false });
            return ExpressionKind::Global;
        };
        let local = &mut self.locals[id];
        local.is_used = true;
        local.is_captured |= local.function_depth != self.context.depth;
        ExpressionKind::Local(id)
    }

    fn line(&self, offset: u32) -> u32 {
        LineIndex::new(&String::from_utf8_lossy(&self.text[..offset as usize])).line(u32::MAX)
    }

    pub fn expected(&self, what: &str) -> Box<SyntaxError> {
        self.error(&format!("'{what}' expected"))
    }

    /// An error at the current token. A flaw in that token comes first.
    pub fn error(&self, message: &str) -> Box<SyntaxError> {
        let Token { kind, mut span } = self.token;
        let written = self.bytes(span);
        let is_last = span.end as usize == self.text.len();
        let (near, is_unfinished) = match kind {
            Kind::End | Kind::Flawed(Flaw::UnfinishedLongString | Flaw::UnfinishedLongComment) => {
                (b"<eof>".into(), true)
            }
            Kind::Flawed(Flaw::UnfinishedString) if is_last => {
                (b"<eof>".into(), matches!(written, [.., b'\\' | b'\n' | b'\r']))
            }
            Kind::Flawed(Flaw::UnfinishedString | Flaw::LargeEscape) => {
                ([&written[..1], &string_value(written)].concat(), false)
            }
            Kind::Flawed(Flaw::NestedLongBracket) => {
                let pairs = (span.start..).zip(written.windows(2));
                let start =
                    pairs.filter(|(_, pair)| pair == b"[[").nth(1).map_or(span.start, |it| it.0);
                span = Span { start, end: start + 2 };
                (b"[".into(), false)
            }
            Kind::String if written[0] != b'[' => {
                ([&written[..1], &string_value(written), &written[..1]].concat(), false)
            }
            Kind::Stray if written[0].is_ascii_control() => {
                (format!("char({})", written[0]).into(), false)
            }
            _ => (written.into(), false),
        };
        let message = if let Kind::Flawed(flaw) = kind { flaw.message() } else { message };
        let near = text::clip(&text::from_bytes(&near));
        let diagnostic = Diagnostic::error(span, format!("{message} near '{near}'"));
        Box::new(SyntaxError { diagnostic: self.with_fix(diagnostic), is_unfinished })
    }
}
