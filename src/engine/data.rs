//! Trees and states on their way to and from JavaScript or JSON.
//!
//! `1+1+1+...` makes a tree as deep as it is long, so nothing here recurses: data leaves a language
//! as a flat stream of [`Event`]s.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event<'a> {
    /// Opens a list. In a syntax tree a list with a span is a node, and its leading atoms are its
    /// label. A list without one only groups: as its parent's first item, it is that label.
    List(Option<Span>),
    /// Opens a map, in which each value follows a `Key` or an `Index`.
    Map,
    /// Closes the innermost list or map.
    End,
    Key(&'a str),
    /// A key that is an integer.
    Index(i64),
    Null,
    Bool(bool),
    Int(i64),
    /// An integer past 64 bits, in decimal.
    BigInt(&'a str),
    Float(f64),
    Text(&'a str),
}

pub trait Sink {
    fn push(&mut self, event: Event<'_>);
}

/// Nested data held whole. It may be very deep, so readers bound their own recursion.
pub enum Data {
    Null,
    Bool(bool),
    /// From JavaScript: a safe integer, or a `bigint` that fits.
    Int(i64),
    BigInt(String),
    Float(f64),
    Text(String),
    List(Vec<Data>),
    Map(Vec<(String, Data)>),
}

impl Data {
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn as_list(&self) -> Option<&[Data]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    pub fn as_map(&self) -> Option<&[(String, Data)]> {
        if let Self::Map(entries) = self { Some(entries) } else { None }
    }

    pub fn get(&self, key: &str) -> Option<&Data> {
        self.as_map()?.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// The entries of a state's `f`, `v` or `a`.
    ///
    /// # Errors
    /// The state is no map, or that part is missing or no map.
    pub fn state_part(&self, part: &str) -> Result<&[(String, Data)], String> {
        self.as_map().ok_or("state must be an object with the keys f, v and a")?;
        self.get(part).and_then(Data::as_map).ok_or(format!("state.{part} must be an object"))
    }

    fn give_up_children(&mut self, orphans: &mut Vec<Data>) {
        let is_nested = |data: &Data| matches!(data, Self::List(_) | Self::Map(_));
        match self {
            Self::List(items) => orphans.extend(items.drain(..).filter(is_nested)),
            Self::Map(entries) => {
                orphans.extend(entries.drain(..).map(|(_, value)| value).filter(is_nested));
            }
            _ => {}
        }
    }
}

impl Drop for Data {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.give_up_children(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.give_up_children(&mut orphans);
        }
    }
}

/// Collects a stream of events as [`Data`].
#[derive(Default)]
pub struct DataBuilder {
    /// Each open list or map, with the key that it will be stored under.
    open: Vec<(String, Data)>,
    key: String,
    root: Option<Data>,
}

impl DataBuilder {
    pub fn finish(self) -> Data {
        self.root.unwrap_or(Data::Null)
    }

    fn open(&mut self, container: Data) {
        self.open.push((std::mem::take(&mut self.key), container));
    }

    fn add(&mut self, value: Data) {
        match self.open.last_mut() {
            Some((_, Data::List(items))) => items.push(value),
            Some((_, Data::Map(entries))) => entries.push((std::mem::take(&mut self.key), value)),
            _ => self.root = Some(value),
        }
    }
}

impl Sink for DataBuilder {
    fn push(&mut self, event: Event<'_>) {
        match event {
            Event::List(_) => self.open(Data::List(Vec::new())),
            Event::Map => self.open(Data::Map(Vec::new())),
            Event::End => {
                if let Some((key, container)) = self.open.pop() {
                    self.key = key;
                    self.add(container);
                }
            }
            Event::Key(key) => self.key = key.into(),
            Event::Index(index) => self.key = index.to_string(),
            Event::Null => self.add(Data::Null),
            Event::Bool(value) => self.add(Data::Bool(value)),
            Event::Int(value) => self.add(Data::Int(value)),
            Event::BigInt(digits) => self.add(Data::BigInt(digits.into())),
            Event::Float(value) => self.add(Data::Float(value)),
            Event::Text(text) => self.add(Data::Text(text.into())),
        }
    }
}
