//! Interned byte strings: equal strings are one object, so they compare and hash by index.

use std::ops::Deref;
use std::rc::Rc;

use super::{Arena, Id, Object, Tag, Value};

const INLINE_BYTES: usize = 22;
const NONE: Id = Id::MAX;

/// A string's bytes. A clone is cheap, and lets a caller read them while it changes the heap.
#[derive(Clone)]
pub enum Bytes {
    Inline(u8, [u8; INLINE_BYTES]),
    Shared(Rc<Vec<u8>>),
}

impl Default for Bytes {
    fn default() -> Self {
        Self::Inline(0, [0; INLINE_BYTES])
    }
}

impl From<&[u8]> for Bytes {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        let mut inline = [0; INLINE_BYTES];
        let Some(start) = inline.get_mut(..bytes.len()) else {
            return Self::Shared(Rc::new(bytes.to_vec()));
        };
        start.copy_from_slice(bytes);
        Self::Inline(bytes.len() as u8, inline)
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Inline(length, bytes) => &bytes[..usize::from(*length)],
            Self::Shared(bytes) => bytes,
        }
    }
}

#[derive(Clone, Default)]
pub struct Interned {
    bytes: Bytes,
    hash: u32,
    /// The next string in the same bucket.
    next: Id,
}

impl Object for Interned {
    fn bytes(&self) -> usize {
        match &self.bytes {
            Bytes::Inline(..) => 48,
            Bytes::Shared(bytes) => 96 + bytes.len(),
        }
    }
}

/// Declares the keys that the VM looks up by itself. They follow the 256 one-byte strings.
macro_rules! known_names {
    ($($variant:ident $text:literal)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Name { $($variant),* }
        const NAMES: &[&str] = &[$($text),*];
    };
}

known_names! {
    Index "__index" NewIndex "__newindex" Call "__call" Mode "__mode" Metatable "__metatable"
    Add "__add" Subtract "__sub" Multiply "__mul" Divide "__div" Modulo "__mod" Power "__pow"
    Negate "__unm" Length "__len" Concat "__concat" Equal "__eq" Less "__lt" LessOrEqual "__le"
    ToString "__tostring" ToStringFunction "tostring"
}

impl Name {
    #[inline(always)]
    pub const fn value(self) -> Value {
        Value::new(Tag::String, 256 + self as Id)
    }
}

#[derive(Clone)]
pub struct Strings {
    pub(super) arena: Arena<Interned>,
    buckets: Vec<Id>,
}

impl Strings {
    /// The strings below this are never collected.
    pub(super) const PERMANENT: Id = (256 + NAMES.len() + Value::TYPE_NAMES.len()) as Id;

    pub fn new() -> Self {
        let mut strings = Self { arena: Arena::default(), buckets: vec![NONE; 1024] };
        for byte in 0..=u8::MAX {
            strings.add(Bytes::from(&[byte][..]), hash(&[byte]), &mut 0);
        }
        for name in NAMES.iter().chain(&Value::TYPE_NAMES) {
            strings.intern(name.as_bytes(), &mut 0);
        }
        strings
    }

    pub fn type_name(value: Value) -> Value {
        Value::new(Tag::String, (256 + NAMES.len() + value.type_index()) as Id)
    }

    #[inline]
    pub fn get(&self, id: Id) -> &Bytes {
        &self.arena[id].bytes
    }

    pub fn find(&self, bytes: &[u8]) -> Option<Value> {
        self.find_hashed(bytes, hash(bytes))
    }

    #[inline]
    fn find_hashed(&self, bytes: &[u8], hash: u32) -> Option<Value> {
        let mut id = self.buckets[self.bucket(hash)];
        while let Some(string) = self.arena.get(id) {
            if string.hash == hash && *string.bytes == *bytes {
                return Some(Value::new(Tag::String, id));
            }
            id = string.next;
        }
        None
    }

    /// A new string's size is added to `used`.
    pub(super) fn intern(&mut self, bytes: &[u8], used: &mut usize) -> Value {
        if let [byte] = *bytes {
            return Value::new(Tag::String, byte.into());
        }
        let hash = hash(bytes);
        self.find_hashed(bytes, hash).unwrap_or_else(|| self.add(bytes.into(), hash, used))
    }

    /// Like `intern`, with no copy of a long string.
    pub(super) fn intern_owned(&mut self, mut bytes: Vec<u8>, used: &mut usize) -> Value {
        if bytes.len() <= INLINE_BYTES {
            return self.intern(&bytes, used);
        }
        let hash = hash(&bytes);
        self.find_hashed(&bytes, hash).unwrap_or_else(|| {
            bytes.shrink_to_fit();
            self.add(Bytes::Shared(Rc::new(bytes)), hash, used)
        })
    }

    fn add(&mut self, bytes: Bytes, hash: u32, used: &mut usize) -> Value {
        let bucket = self.bucket(hash);
        let string = Interned { bytes, hash, next: self.buckets[bucket] };
        *used += string.bytes();
        let id = self.arena.insert(string);
        self.buckets[bucket] = id;
        if self.arena.slot_count() > self.buckets.len() {
            self.split_bucket();
        }
        Value::new(Tag::String, id)
    }

    /// Linear hashing: the table grows by one bucket at a time, so that no step takes long.
    fn split_bucket(&mut self) {
        let new = self.buckets.len();
        self.buckets.push(NONE);
        let mut id = std::mem::replace(&mut self.buckets[new - (1 << new.ilog2())], NONE);
        while let Some(&Interned { next, .. }) = self.arena.get(id) {
            self.link(id);
            id = next;
        }
    }

    #[inline(always)]
    fn bucket(&self, hash: u32) -> usize {
        let mask = usize::MAX >> (self.buckets.len() - 1).leading_zeros();
        let bucket = hash as usize & mask;
        if bucket < self.buckets.len() { bucket } else { bucket & mask >> 1 }
    }

    /// Forgets every string, until `link` names it again.
    pub(super) fn reset_buckets(&mut self) {
        self.buckets = vec![NONE; self.arena.slot_count().max(1024)];
    }

    pub(super) fn link(&mut self, id: Id) {
        let bucket = self.bucket(self.arena[id].hash);
        self.arena[id].next = std::mem::replace(&mut self.buckets[bucket], id);
    }
}

/// Reads all of a string below 1 MB. Few longer ones fit the memory, so a sample tells them apart.
#[inline]
fn hash(bytes: &[u8]) -> u32 {
    let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(super::SCATTER);
    let (blocks, rest) = bytes.as_chunks::<32>();
    let mut hash = bytes.len() as u64;
    let mut index = 0;
    while let Some(block) = blocks.get(index) {
        // Only the outer `mix` waits for the block before.
        let word = |at: usize| u64::from_le_bytes(block.as_chunks().0[at]);
        hash = mix(hash, mix(mix(mix(mix(0, word(0)), word(1)), word(2)), word(3)));
        index += 1 + (bytes.len() >> 20);
    }
    let (words, rest) = rest.as_chunks::<8>();
    for &word in words {
        hash = mix(hash, u64::from_le_bytes(word));
    }
    let tail = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    (mix(mix(hash, tail), 0) >> 32) as u32
}
