//! Numbers: reading, writing and the arithmetic that every part must agree on.

use crate::engine::Event;
use crate::text::{general_float, is_space};

/// What an invalid operation gives. Processors disagree on the sign, so we fix x86's.
const INVALID: f64 = f64::from_bits(0xFFF8 << 48);

/// Integers from here on print with an exponent.
const FIRST_ROUNDED_INTEGER: u64 = 100_000_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl Arithmetic {
    pub fn apply(self, left: f64, right: f64) -> f64 {
        let result = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Modulo => modulo(left, right),
            Self::Power => left.powf(right),
        };
        settle_nan(result, &[left, right])
    }
}

#[inline(always)]
pub fn modulo(left: f64, right: f64) -> f64 {
    left - (left / right).floor() * right
}

/// Makes a NaN the same on every processor: the first NaN operand, or else `-nan`.
pub fn settle_nan(result: f64, operands: &[f64]) -> f64 {
    if !result.is_nan() {
        return result;
    }
    operands.iter().copied().find(|operand| operand.is_nan()).unwrap_or(INVALID)
}

/// Reads a whole text as C's `strtod` would, with spaces allowed around it.
pub fn parse(text: &[u8]) -> Option<f64> {
    let start = text.iter().position(|&byte| !is_space(byte))?;
    let end = text.iter().rposition(|&byte| !is_space(byte))?;
    let text = str::from_utf8(&text[start..=end]).ok()?;
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let Some(digits) = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X")) else {
        return text.parse().ok();
    };
    parse_hexadecimal(digits).map(|value| if text.starts_with('-') { -value } else { value })
}

fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut value = 0.0;
    for digit in whole.chars().chain(fraction.chars()) {
        value = value * 16.0 + f64::from(digit.to_digit(16)?);
    }
    Some(scale(value, i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64))
}

/// C's `ldexp`, in three steps so that no factor overflows.
pub fn scale(value: f64, exponent: i64) -> f64 {
    let exponent = exponent.clamp(-2400, 2400);
    let power = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    let third = exponent / 3;
    value * power(third) * power(third) * power(exponent - 2 * third)
}

/// Appends a number as `%.14g` writes it.
pub fn write(number: f64, out: &mut Vec<u8>) {
    let whole = number as i64;
    let is_whole = whole as f64 == number && whole.unsigned_abs() < FIRST_ROUNDED_INTEGER;
    if number.is_sign_negative() {
        out.push(b'-');
    }
    if is_whole {
        write_digits(whole.unsigned_abs(), out);
    } else {
        out.extend_from_slice(general_float(number.abs(), 14).as_bytes());
    }
}

pub fn write_digits(value: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

pub fn to_text(number: f64) -> String {
    let mut bytes = Vec::new();
    write(number, &mut bytes);
    crate::text::from_bytes(&bytes)
}

/// A number as data: an integer where JavaScript holds it exactly.
pub fn event(number: f64) -> Event<'static> {
    let is_integer = (number as i64 as f64).to_bits() == number.to_bits() && number.abs() < 9e15;
    if is_integer { Event::Int(number as i64) } else { Event::Float(number) }
}
