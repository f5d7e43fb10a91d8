//! Cuts text into tokens. It works on bytes, since `loadstring` takes any.

use super::token::{Flaw, Kind, Symbol, Token};
use crate::engine::Lexeme;
use crate::lua::number;
use crate::source::Span;
use crate::text::{is_space, is_word_byte};

pub fn lexemes(text: &str) -> Vec<Lexeme> {
    let mut lexer = Lexer::for_file(text.as_bytes());
    std::iter::repeat_with(|| lexer.token())
        .take_while(|token| token.kind != Kind::End)
        .map(|Token { kind, span }| Lexeme {
            span,
            category: kind.category(),
            nesting: kind.nesting(),
        })
        .collect()
}

/// Whether a program can write this as a variable.
pub fn is_name(text: &[u8]) -> bool {
    let token = Lexer::new(text, 0).token();
    token.kind == Kind::Name && token.span == Span::new(0, text.len())
}

/// The text of a chunk, or of any definition of a function, as a function expression.
pub fn as_expression(text: &str, is_chunk: bool) -> String {
    if is_chunk {
        return format!("function(...) {text}\nend");
    }
    let mut lexer = Lexer::new(text.as_bytes(), 0);
    let mut is_method = false;
    while let token = lexer.significant_token()
        && !matches!(token.kind, Kind::Symbol(Symbol::OpenParen) | Kind::End)
    {
        is_method |= token.kind == Kind::Symbol(Symbol::Colon);
    }
    let rest = &text[lexer.at..];
    let receiver = match lexer.significant_token().kind {
        _ if !is_method => "",
        Kind::Symbol(Symbol::CloseParen) => "self",
        _ => "self, ",
    };
    format!("function({receiver}{rest}")
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The length of the line end that starts a text: LF, CR, or one of each.
fn line_end_length(text: &[u8]) -> usize {
    match text {
        [b'\n', b'\r', ..] | [b'\r', b'\n', ..] => 2,
        [b'\n' | b'\r', ..] => 1,
        _ => 0,
    }
}

fn symbol(text: &[u8]) -> Option<Symbol> {
    Symbol::from_text(str::from_utf8(text).ok()?)
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a [u8],
    at: usize,
    /// A first line that starts with `#` is a comment.
    allows_shebang: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8], at: usize) -> Self {
        Self { text, at, allows_shebang: false }
    }

    pub fn for_file(text: &'a [u8]) -> Self {
        Self { text, at: 0, allows_shebang: true }
    }

    /// The next token that is no comment.
    pub fn significant_token(&mut self) -> Token {
        loop {
            let token = self.token();
            if token.kind != Kind::Comment {
                return token;
            }
        }
    }

    fn token(&mut self) -> Token {
        self.skip_while(is_space);
        let start = self.at;
        let kind = match *self.rest() {
            [] => Kind::End,
            [b'#', ..] if start == 0 && self.allows_shebang => self.line_comment(),
            [b'-', b'-', ..] => self.comment(),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [quote @ (b'"' | b'\''), ..] => self.quoted_string(quote),
            [b'[', b'[' | b'=', ..] => self.long_bracket(Kind::String, Flaw::UnfinishedLongString),
            [first, ..] if is_word_byte(first) => {
                self.skip_while(is_word_byte);
                symbol(&self.text[start..self.at]).map_or(Kind::Name, Kind::Symbol)
            }
            _ => self.punctuation(),
        };
        Token { kind, span: Span::new(start, self.at) }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> usize {
        let count = self.rest().iter().take_while(|&&byte| test(byte)).count();
        self.at += count;
        count
    }

    fn skip_one_of(&mut self, bytes: &[u8]) -> bool {
        let is_there = self.rest().first().is_some_and(|byte| bytes.contains(byte));
        self.at += usize::from(is_there);
        is_there
    }

    fn punctuation(&mut self) -> Kind {
        let length = match self.rest() {
            [b'.', b'.', b'.', ..] => 3,
            [b'.', b'.', ..] | [b'=' | b'~' | b'<' | b'>', b'=', ..] => 2,
            _ => 1,
        };
        let found = symbol(&self.rest()[..length]);
        self.at += length;
        found.map(Kind::Symbol).unwrap_or_else(|| {
            self.skip_while(|byte| byte & 0xC0 == 0x80);
            Kind::Stray
        })
    }

    fn line_comment(&mut self) -> Kind {
        self.skip_while(|byte| !is_line_end(byte));
        Kind::Comment
    }

    fn comment(&mut self) -> Kind {
        self.at += 2;
        if self.rest().starts_with(b"[") {
            let kind = self.long_bracket(Kind::Comment, Flaw::UnfinishedLongComment);
            if kind != Kind::Flawed(Flaw::LongDelimiter) {
                return kind;
            }
        }
        self.line_comment()
    }

    fn number(&mut self) -> Kind {
        let start = self.at;
        self.skip_while(|byte| byte.is_ascii_digit() || byte == b'.');
        if self.skip_one_of(b"eE") {
            self.skip_one_of(b"+-");
        }
        self.skip_while(is_word_byte);
        match number::parse(&self.text[start..self.at]) {
            Some(_) => Kind::Number,
            None => Kind::Flawed(Flaw::Number),
        }
    }

    fn quoted_string(&mut self, quote: u8) -> Kind {
        let mut kind = Kind::String;
        self.at += 1;
        loop {
            self.skip_while(|byte| byte != quote && byte != b'\\' && !is_line_end(byte));
            if self.skip_one_of(&[quote]) {
                return kind;
            }
            if !self.skip_one_of(b"\\") {
                return if kind == Kind::String {
                    Kind::Flawed(Flaw::UnfinishedString)
                } else {
                    kind
                };
            }
            let (byte, length) = escape(self.rest());
            self.at += length;
            if byte.is_none() {
                kind = Kind::Flawed(Flaw::LargeEscape);
            }
        }
    }

    fn long_bracket(&mut self, mut kind: Kind, unfinished: Flaw) -> Kind {
        self.at += 1;
        let level = self.skip_while(|byte| byte == b'=');
        if !self.skip_one_of(b"[") {
            return Kind::Flawed(Flaw::LongDelimiter);
        }
        loop {
            self.skip_while(|byte| byte != b']' && byte != b'[');
            if self.skip_one_of(b"]") {
                if self.skip_while(|byte| byte == b'=') == level && self.skip_one_of(b"]") {
                    return kind;
                }
            } else if !self.skip_one_of(b"[") {
                return Kind::Flawed(unfinished);
            } else if level == 0 && self.skip_one_of(b"[") {
                kind = Kind::Flawed(Flaw::NestedLongBracket);
            }
        }
    }
}

/// Reads what follows a backslash: the byte that it means, if it fits one, and its length.
fn escape(text: &[u8]) -> (Option<u8>, usize) {
    let byte = match text.first() {
        None => return (Some(b'\\'), 0),
        Some(b'\n' | b'\r') => return (Some(b'\n'), line_end_length(text)),
        Some(b'0'..=b'9') => {
            let digits = text.iter().take(3).take_while(|byte| byte.is_ascii_digit());
            let value = digits.clone().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
            return (u8::try_from(value).ok(), digits.count());
        }
        Some(b'a') => 7,
        Some(b'b') => 8,
        Some(b't') => b'\t',
        Some(b'n') => b'\n',
        Some(b'v') => 11,
        Some(b'f') => 12,
        Some(b'r') => b'\r',
        Some(&other) => other,
    };
    (Some(byte), 1)
}

/// The bytes that a string token stands for, as far as they can be read.
pub fn string_value(token: &[u8]) -> Vec<u8> {
    let is_long = token[0] == b'[';
    let mut rest = &token[1..];
    if is_long {
        let delimiter = 2 + rest.iter().take_while(|&&byte| byte == b'=').count();
        rest = &token[delimiter..token.len() - delimiter];
        rest = &rest[line_end_length(rest)..];
    }
    let mut value = Vec::with_capacity(rest.len());
    while let [first, after @ ..] = rest {
        let (byte, length) = match *first {
            b'\n' | b'\r' => (Some(b'\n'), line_end_length(rest) - 1),
            b'\\' if !is_long => escape(after),
            byte => ((is_long || byte != token[0]).then_some(byte), 0),
        };
        let Some(byte) = byte else { break };
        value.push(byte);
        rest = &after[length..];
    }
    value
}

/// A string token that stands for these bytes.
pub fn quoted(bytes: &[u8]) -> String {
    let mut token = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\\' => token.extend(['\\', character]),
                '\n' => token.push_str("\\n"),
                '\t' => token.push_str("\\t"),
                '\0'..' ' | '\x7f' => token.push_str(&format!("\\{:03}", character as u32)),
                _ => token.push(character),
            }
        }
        chunk.invalid().iter().for_each(|byte| token.push_str(&format!("\\{byte}")));
    }
    token + "\""
}
