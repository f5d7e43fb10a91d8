//! The kinds of tokens, and how the editor sees each.

use crate::engine::{Category, Nesting};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    String,
    Comment,
    /// A keyword, an operator or punctuation.
    Symbol(Symbol),
    /// A character that means nothing in Lua.
    Stray,
    Flawed(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Number,
    UnfinishedString,
    UnfinishedLongString,
    UnfinishedLongComment,
    LargeEscape,
    LongDelimiter,
    NestedLongBracket,
}

impl Flaw {
    pub fn message(self) -> &'static str {
        match self {
            Self::Number => "malformed number",
            Self::UnfinishedString => "unfinished string",
            Self::UnfinishedLongString => "unfinished long string",
            Self::UnfinishedLongComment => "unfinished long comment",
            Self::LargeEscape => "escape sequence too large",
            Self::LongDelimiter => "invalid long string delimiter",
            Self::NestedLongBracket => "nesting of [[...]] is deprecated",
        }
    }
}

macro_rules! symbols {
    ($($variant:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Symbol { $($variant),* }

        impl Symbol {
            pub fn from_text(text: &str) -> Option<Self> {
                match text {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub fn text(self) -> &'static str {
                [$($text),*][self as usize]
            }
        }
    };
}

symbols! {
    And "and" Break "break" Do "do" Else "else" ElseIf "elseif" End "end" False "false" For "for"
    Function "function" If "if" In "in" Local "local" Nil "nil" Not "not" Or "or" Repeat "repeat"
    Return "return" Then "then" True "true" Until "until" While "while"
    Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Caret "^" Hash "#" Concat ".." Assign "="
    Equal "==" NotEqual "~=" Less "<" LessOrEqual "<=" Greater ">" GreaterOrEqual ">="
    OpenParen "(" CloseParen ")" OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]"
    Semicolon ";" Colon ":" Comma "," Dot "." Dots "..."
}

impl Kind {
    pub fn category(self) -> Category {
        match self {
            Self::Name => Category::Identifier,
            Self::Number => Category::NumericLiteral,
            Self::String => Category::StringLiteral,
            Self::Comment => Category::Comment,
            Self::Symbol(symbol) if symbol as u8 <= Symbol::While as u8 => Category::Keyword,
            Self::Symbol(symbol) if (symbol as u8) < Symbol::OpenParen as u8 => Category::Operator,
            Self::Symbol(_) => Category::Punctuation,
            Self::Stray | Self::Flawed(_) | Self::End => Category::Malformed,
        }
    }

    pub fn nesting(self) -> Nesting {
        use Symbol::*;
        match self {
            Self::Symbol(Do | If | Function | Repeat | OpenParen | OpenBrace | OpenBracket) => {
                Nesting::Opens
            }
            Self::Symbol(End | Until | CloseParen | CloseBrace | CloseBracket) => Nesting::Closes,
            Self::Symbol(Else | ElseIf) => Nesting::Reopens,
            _ => Nesting::Keeps,
        }
    }
}
