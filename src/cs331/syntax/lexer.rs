//! Cuts text into tokens. The longest match wins.

use crate::cs331::dialect::{Dialect, Word};
use crate::cs331::operator::{Binary, SYMBOLS};
use crate::engine::{Category, Lexeme, Nesting};
use crate::source::Span;
use crate::text::{is_space, is_word_byte, run_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word(Word),
    Name,
    Number,
    String,
    Symbol(Binary),
    /// Any other printable ASCII character.
    Mark(u8),
    Malformed,
    Comment,
    /// What the parser sees after the last token.
    EndOfText,
}

pub struct Lexer<'a> {
    dialect: &'a Dialect,
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(dialect: &'a Dialect, text: &'a str) -> Self {
        Self { dialect, text, position: 0 }
    }

    /// The kind and length of the token that `rest` begins with.
    fn measure(&self, rest: &str, first: u8) -> (Kind, usize) {
        match first {
            b'#' => (Kind::Comment, run_of(rest, |byte| byte != b'\n')),
            b'0'..=b'9' => (Kind::Number, number_length(rest)),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' => {
                let length = run_of(rest, is_word_byte);
                (self.dialect.word(&rest[..length]).map_or(Kind::Name, Kind::Word), length)
            }
            quote if self.dialect.quotes.contains(&quote) => {
                let length = 1 + run_of(&rest[1..], |byte| byte != quote && byte != b'\n');
                let is_closed = rest.as_bytes().get(length) == Some(&quote);
                if is_closed { (Kind::String, length + 1) } else { (Kind::Malformed, length) }
            }
            b'!'..=b'~' => self.operator(rest).unwrap_or((Kind::Mark(first), 1)),
            _ => (Kind::Malformed, rest.chars().next().map_or(1, char::len_utf8)),
        }
    }

    fn operator(&self, rest: &str) -> Option<(Kind, usize)> {
        let begins = |spelling: &str| {
            spelling.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(spelling)
        };
        let symbols = SYMBOLS.iter().map(|&(spelling, symbol)| (Kind::Symbol(symbol), spelling));
        let words = self.dialect.words.iter().map(|&(spelling, word)| (Kind::Word(word), spelling));
        let matches = symbols.chain(words).filter(|&(_, spelling)| begins(spelling));
        matches.map(|(kind, spelling)| (kind, spelling.len())).max_by_key(|&(_, length)| length)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let start = self.position + run_of(&self.text[self.position..], is_space);
        let rest = &self.text[start..];
        let (kind, length) = self.measure(rest, rest.bytes().next()?);
        self.position = start + length;
        Some(Token { kind, span: Span::new(start, self.position) })
    }
}

fn number_length(text: &str) -> usize {
    let digits = |text| run_of(text, |byte| byte.is_ascii_digit());
    let mantissa = digits(text);
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']) else { return mantissa };
    let exponent = exponent.strip_prefix('+').unwrap_or(exponent);
    match digits(exponent) {
        0 => mantissa,
        length => text.len() - exponent.len() + length,
    }
}

/// The tokens as the course classifies them.
pub fn lexemes(dialect: &Dialect, text: &str) -> Vec<Lexeme> {
    let classify = |Token { kind, span }| {
        let category = match kind {
            Kind::Word(_) if span.text(text).starts_with(char::is_alphabetic) => Category::Keyword,
            Kind::Word(_) | Kind::Symbol(_) | Kind::Mark(b'[' | b']' | b'=') => Category::Operator,
            Kind::Name => Category::Identifier,
            Kind::Number => Category::NumericLiteral,
            Kind::String => Category::StringLiteral,
            Kind::Mark(_) => Category::Punctuation,
            Kind::Malformed | Kind::EndOfText => Category::Malformed,
            Kind::Comment => Category::Comment,
        };
        let nesting = match kind {
            Kind::Mark(b'(' | b'[' | b'{') => Nesting::Opens,
            Kind::Mark(b')' | b']' | b'}') => Nesting::Closes,
            _ if dialect.has_braces => Nesting::Keeps,
            Kind::Word(Word::Define | Word::If | Word::While | Word::For) => Nesting::Opens,
            Kind::Word(Word::ElseIf | Word::Else) => Nesting::Reopens,
            Kind::Word(Word::End) => Nesting::Closes,
            _ => Nesting::Keeps,
        };
        Lexeme { span, category, nesting }
    };
    Lexer::new(dialect, text).map(classify).collect()
}
