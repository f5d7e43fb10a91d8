//! A Lua value in 64 bits: a double, or a NaN that carries a tag and an index into an arena.

/// The index of an object in its arena.
pub type Id = u32;

/// The upper half of a value that is no number. Arithmetic never makes NaNs this high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Tag {
    String = 0xFFFF_FFF0,
    Table,
    Closure,
    /// A library function with state of its own, such as what `string.gmatch` returns.
    Bound,
    Thread,
    /// The box of a local that closures share and change. Programs never see one.
    Cell,
    /// Compiled code. Only the collector sees one.
    Proto,
    Builtin,
    /// A standard stream.
    File,
    /// How far a `for` loop has come in a table. Programs never see one.
    Cursor,
    True,
    False,
    Nil,
}

/// `==` compares bits, which is Lua's equality for all but zeros and NaNs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value(u64);

impl Default for Value {
    fn default() -> Self {
        Self::NIL
    }
}

impl Value {
    pub const NIL: Self = Self::new(Tag::Nil, 0);
    pub const TRUE: Self = Self::new(Tag::True, 0);
    pub const FALSE: Self = Self::new(Tag::False, 0);

    #[inline(always)]
    pub const fn new(tag: Tag, id: Id) -> Self {
        Self((tag as u64) << 32 | id as u64)
    }

    #[inline(always)]
    pub const fn number(number: f64) -> Self {
        Self(number.to_bits())
    }

    #[inline(always)]
    pub fn count(count: usize) -> Self {
        Self::number(count as f64)
    }

    #[inline(always)]
    pub fn boolean(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    #[inline(always)]
    pub fn table(id: Id) -> Self {
        Self::new(Tag::Table, id)
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub fn id(self) -> Id {
        self.0 as Id
    }

    #[inline(always)]
    pub fn is(self, tag: Tag) -> bool {
        (self.0 >> 32) as u32 == tag as u32
    }

    #[inline(always)]
    pub fn id_of(self, tag: Tag) -> Option<Id> {
        self.is(tag).then_some(self.id())
    }

    /// `None` for a number.
    #[inline(always)]
    pub fn tag(self) -> Option<Tag> {
        use Tag::*;
        const TAGS: [Tag; 13] = [
            String, Table, Closure, Bound, Thread, Cell, Proto, Builtin, File, Cursor, True, False,
            Nil,
        ];
        TAGS.get(((self.0 >> 32) as u32).wrapping_sub(String as u32) as usize).copied()
    }

    #[inline(always)]
    pub fn is_nil(self) -> bool {
        self == Self::NIL
    }

    #[inline(always)]
    pub fn non_nil(self) -> Option<Self> {
        (!self.is_nil()).then_some(self)
    }

    #[inline(always)]
    pub fn is_truthy(self) -> bool {
        self.0 < Self::FALSE.0
    }

    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.0 < Self::new(Tag::String, 0).0
    }

    /// Whether a table can store something under it.
    #[inline(always)]
    pub fn is_key(self) -> bool {
        !self.is_nil() && self.equals(self)
    }

    #[inline(always)]
    pub fn is_function(self) -> bool {
        self.is(Tag::Closure) || self.is(Tag::Builtin) || self.is(Tag::Bound)
    }

    /// Whether `..` takes it as it is.
    #[inline(always)]
    pub fn is_text(self) -> bool {
        self.0 < Self::new(Tag::Table, 0).0
    }

    /// The number, or a NaN for any other value. So one test of a result checks all its operands.
    #[inline(always)]
    pub fn float(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        self.is_number().then_some(self.float())
    }

    /// Where an array keeps this key. Integers below 1 give positions past any array.
    #[inline(always)]
    pub fn as_position(self) -> Option<usize> {
        // Adding this leaves an integer in the low bits, faster than a saturating cast does.
        const SHIFT: f64 = (3u64 << 51) as f64;
        let integer = (self.float() + SHIFT).to_bits() as i32;
        (f64::from(integer) == self.float()).then_some((integer as u32).wrapping_sub(1) as usize)
    }

    /// Lua's `rawequal`.
    #[inline(always)]
    pub fn equals(self, other: Self) -> bool {
        if self.is_number() { self.float() == other.float() } else { self == other }
    }

    pub fn type_name(self) -> &'static str {
        Self::TYPE_NAMES[self.type_index()]
    }

    pub const TYPE_NAMES: [&str; 8] =
        ["number", "string", "table", "function", "thread", "userdata", "boolean", "nil"];

    pub fn type_index(self) -> usize {
        match self.tag() {
            None => 0,
            Some(Tag::String) => 1,
            Some(Tag::Table) => 2,
            Some(Tag::Closure | Tag::Bound | Tag::Builtin) => 3,
            Some(Tag::Thread) => 4,
            Some(Tag::File | Tag::Cell | Tag::Proto | Tag::Cursor) => 5,
            Some(Tag::True | Tag::False) => 6,
            Some(Tag::Nil) => 7,
        }
    }

    /// What `tostring` shows for an object. No two live objects share one.
    pub fn address(self) -> u64 {
        0x0100_0000 + u64::from(self.id()) * 0x80 + (self.0 >> 32 & 0xF) * 8
    }
}
