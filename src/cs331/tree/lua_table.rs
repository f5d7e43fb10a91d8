//! Writes a tree as the Lua table that a student's parser returns, a statement to a line.

use super::export;
use crate::cs331::dialect::{Dialect, Tag};
use crate::cs331::syntax::ast::Block;
use crate::engine::{Event, Sink};

pub fn lua_table(dialect: &Dialect, program: &Block, numbers_tags: bool) -> String {
    let text = String::new();
    let mut writer = Writer { dialect, numbers_tags, text, open: Vec::new(), is_first_item: true };
    export(dialect, program, &mut writer);
    writer.text
}

/// A Lua string literal.
pub fn quoted(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
    let mut literal = String::from(quote);
    for character in text.chars() {
        match character {
            '\0'..' ' => literal += &format!("\\{:03}", u32::from(character)),
            _ if character == quote || character == '\\' => literal.extend(['\\', character]),
            _ => literal.push(character),
        }
    }
    literal.push(quote);
    literal
}

struct Writer<'a> {
    dialect: &'a Dialect,
    numbers_tags: bool,
    text: String,
    /// For each open table, whether it is a block.
    open: Vec<bool>,
    is_first_item: bool,
}

impl Writer<'_> {
    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.open.len()));
    }

    fn tag(&mut self, name: &str) {
        if self.dialect.tag(name) == Some(Tag::Block) {
            // Only now does it show that the table just opened should have begun a line.
            self.open.pop();
            if self.text.ends_with(", {") {
                self.text.truncate(self.text.len() - " {".len());
                self.new_line();
                self.text.push('{');
            }
            self.open.push(true);
        }
        match self.dialect.tag_number(name).filter(|_| self.numbers_tags) {
            Some(number) => self.text += &number.to_string(),
            None => self.text += name,
        }
    }
}

impl Sink for Writer<'_> {
    fn push(&mut self, event: Event<'_>) {
        if !self.is_first_item && event != Event::End {
            self.text.push(',');
            if self.open.last() == Some(&true) { self.new_line() } else { self.text.push(' ') }
        }
        match event {
            Event::List(_) => {
                self.open.push(false);
                self.text.push('{');
            }
            Event::Text(name) if self.is_first_item => self.tag(name),
            Event::Text(text) => self.text += &quoted(text),
            _ => {
                self.open.pop();
                self.text.push('}');
            }
        }
        self.is_first_item = matches!(event, Event::List(_));
    }
}
