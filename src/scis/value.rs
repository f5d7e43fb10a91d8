//! A value in one machine word.

use num_bigint::{BigInt, Sign};

use super::limits::{MAX_INTEGER_BITS, MAX_INTEGER_DIGITS};

/// A small integer is itself. Everything else lies so far above the small integers that adding
/// anything to it cannot give one, so one test of a sum checks both types and overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value(pub i64);

/// Small integers are `-SMALL..SMALL`. Five times this must stay below 2^64, or the sum of two
/// other values could wrap around into that range.
const SMALL: i64 = 3 << 60;
const OTHER: i64 = 2 * SMALL;
const FIRST_OBJECT: i64 = OTHER + 4;

impl Value {
    /// In a variable whose declaration has not run.
    pub const UNDECLARED: Self = Self(OTHER);
    /// In a variable that has no value yet, and from a function that returns none.
    pub const UNSET: Self = Self(OTHER + 1);
    pub const FALSE: Self = Self(OTHER + 2);
    pub const TRUE: Self = Self(OTHER + 3);

    pub fn boolean(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn small(value: i64) -> Option<Self> {
        (-SMALL..SMALL).contains(&value).then_some(Self(value))
    }

    /// The place of a big integer or a string in the heap.
    pub fn object(index: usize) -> Self {
        Self(FIRST_OBJECT + index as i64)
    }

    /// The machine's own numbers: a place in the stack, in the code or among the functions.
    pub fn index(index: usize) -> Self {
        Self(index as i64)
    }

    pub fn as_index(self) -> usize {
        self.0 as usize
    }

    pub fn as_object(self) -> Option<usize> {
        (self.0 >= FIRST_OBJECT).then(|| (self.0 - FIRST_OBJECT) as usize)
    }

    pub fn is_small(self) -> bool {
        self.0 < SMALL
    }

    pub fn is_missing(self) -> bool {
        self == Self::UNDECLARED || self == Self::UNSET
    }

    pub fn is_true(self) -> bool {
        self.0 != 0 && self != Self::FALSE
    }
}

/// Arithmetic on small integers. `None` leaves the case to the general code.
impl Value {
    #[inline(always)]
    pub fn add(self, other: Self) -> Option<Self> {
        Self::small(self.0.wrapping_add(other.0))
    }

    #[inline(always)]
    pub fn subtract(self, other: Self) -> Option<Self> {
        Self::small(self.0.wrapping_sub(other.0)).filter(|_| other.is_small())
    }

    #[inline(always)]
    pub fn multiply(self, other: Self) -> Option<Self> {
        // Wasm has no overflow flag, so a checked product is a library call.
        if i32::try_from(self.0).is_ok() && i32::try_from(other.0).is_ok() {
            return Self::small(self.0 * other.0);
        }
        let fits = (self.0 as f64 * other.0 as f64).abs() < OTHER as f64;
        Self::small(self.0.wrapping_mul(other.0))
            .filter(|_| fits && self.is_small() && other.is_small())
    }

    #[inline(always)]
    pub fn divide(self, other: Self) -> Option<Self> {
        if let Some((dividend, divisor)) = self.narrow(other) {
            return Some(Self(dividend.checked_div(divisor)?.into()));
        }
        Self::small(self.0.checked_div(other.0)?).filter(|_| self.is_small() && other.is_small())
    }

    #[inline(always)]
    pub fn remainder(self, other: Self) -> Option<Self> {
        if let Some((dividend, divisor)) = self.narrow(other) {
            return Some(Self(dividend.checked_rem(divisor)?.into()));
        }
        Some(Self(self.0.checked_rem(other.0)?)).filter(|_| self.is_small() && other.is_small())
    }

    /// Many processors divide 32 bits much faster than 64.
    #[inline(always)]
    fn narrow(self, other: Self) -> Option<(u32, u32)> {
        ((self.0 | other.0) >> 32 == 0).then_some((self.0 as u32, other.0 as u32))
    }
}

/// Whether a text is decimal digits, after an optional sign.
pub fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The value of a text that `is_integer`, unless it is past `MAX_INTEGER_BITS`.
pub fn parse_integer(text: &str) -> Option<BigInt> {
    let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
    let digits = text.trim_start_matches(['-', '+', '0']);
    if digits.len() > MAX_INTEGER_DIGITS {
        return None;
    }
    let digits: Vec<u8> = digits.bytes().map(|digit| digit.wrapping_sub(b'0')).collect();
    BigInt::from_radix_be(sign, &digits, 10).filter(|value| value.bits() <= MAX_INTEGER_BITS)
}
