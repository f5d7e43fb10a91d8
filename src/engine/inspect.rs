//! A machine's state as people see it, a page at a time.

use crate::source::Location;

/// Names an array or a table until its machine next changes. A stale handle shows wrong or no
/// entries, and never panics.
pub type Handle = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// `f`: the user's functions.
    Functions,
    /// `v`: plain values.
    Values,
    /// `a`: arrays and tables.
    Containers,
    /// The contents of one container.
    Items(Handle),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Page {
    /// How many entries the whole scope has.
    pub total: usize,
    pub entries: Vec<Entry>,
}

impl Page {
    /// Counts all things, and shows `count` of them from `start`, in one pass.
    pub fn of<T>(
        all: impl Iterator<Item = T>,
        start: usize,
        count: usize,
        show: impl Fn(T) -> Entry,
    ) -> Self {
        let mut page = Self::default();
        for thing in all {
            if page.total >= start && page.entries.len() < count {
                page.entries.push(show(thing));
            }
            page.total += 1;
        }
        page
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Unique within its scope: a name, or a key as the language would write it.
    pub name: String,
    /// A value as a literal, a function as source, or a container's summary. `text::clip` keeps it
    /// short.
    pub text: String,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Value,
    /// Declared, with no value yet.
    Unset,
    Function,
    Container(Handle),
}

#[derive(Clone, Debug, Default)]
pub struct Stack {
    /// How many frames there are, the program's top level included.
    pub total: usize,
    /// The innermost `MAX_LISTED_CALLS`, innermost first.
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug)]
pub struct Frame {
    /// The function's name, or [`Frame::TOP_LEVEL`].
    pub name: String,
    /// Where it is running or calling. `None` in a built-in function.
    pub location: Option<Location>,
    pub locals: Vec<Entry>,
}

impl Frame {
    pub const TOP_LEVEL: &str = "(top level)";
}
