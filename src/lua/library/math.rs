//! The library `math`.

use std::f64::consts::PI;

use super::Functions;
use super::call::Call;
use crate::engine::Random;
use crate::lua::heap::Value;
use crate::lua::number::{scale, settle_nan};
use crate::lua::vm::Step;

pub const FUNCTIONS: Functions = &[
    ("abs", |call| call.number(1).and_then(|x| call.give_number(x.abs()))),
    ("acos", |call| unary(call, f64::acos)),
    ("asin", |call| unary(call, f64::asin)),
    ("atan", |call| unary(call, f64::atan)),
    ("atan2", |call| binary(call, f64::atan2)),
    ("ceil", |call| unary(call, f64::ceil)),
    ("cos", |call| unary(call, f64::cos)),
    ("cosh", |call| unary(call, f64::cosh)),
    ("deg", |call| unary(call, |x| x / (PI / 180.0))),
    ("exp", |call| unary(call, f64::exp)),
    ("floor", |call| unary(call, f64::floor)),
    ("fmod", fmod),
    ("frexp", frexp),
    ("ldexp", |call| binary(call, |x, exponent| scale(x, exponent as i64))),
    ("log", |call| unary(call, f64::ln)),
    ("log10", |call| unary(call, f64::log10)),
    ("max", |call| extreme(call, |x, best| x > best)),
    ("min", |call| extreme(call, |x, best| x < best)),
    ("mod", fmod),
    ("modf", modf),
    ("pow", |call| binary(call, f64::powf)),
    ("rad", |call| unary(call, |x| x * (PI / 180.0))),
    ("random", random),
    ("randomseed", randomseed),
    ("sin", |call| unary(call, f64::sin)),
    ("sinh", |call| unary(call, f64::sinh)),
    ("sqrt", |call| unary(call, f64::sqrt)),
    ("tan", |call| unary(call, f64::tan)),
    ("tanh", |call| unary(call, f64::tanh)),
];

#[inline(never)]
fn unary(call: &mut Call, function: fn(f64) -> f64) -> Step {
    let x = call.number(1)?;
    call.give_number(settle_nan(function(x), &[x]))
}

#[inline(never)]
fn binary(call: &mut Call, function: fn(f64, f64) -> f64) -> Step {
    // `lua5.1` checks the second one first.
    let (y, x) = (call.number(2)?, call.number(1)?);
    call.give_number(settle_nan(function(x, y), &[x, y]))
}

fn fmod(call: &mut Call) -> Step {
    binary(call, |x, y| x % y)
}

fn extreme(call: &mut Call, beats: fn(f64, f64) -> bool) -> Step {
    let mut best = call.number(1)?;
    for n in 2..=call.count {
        let x = call.number(n)?;
        if beats(x, best) {
            best = x;
        }
    }
    call.give_number(best)
}

fn frexp(call: &mut Call) -> Step {
    let x = call.number(1)?;
    if x == 0.0 || !x.is_finite() {
        return call.give(&[Value::number(x), Value::count(0)]);
    }
    let shift = if x.is_subnormal() { 64 } else { 0 };
    let exponent = (scale(x, shift).to_bits() >> 52 & 0x7FF) as i64 - 1022 - shift;
    call.give(&[Value::number(scale(x, -exponent)), Value::number(exponent as f64)])
}

fn modf(call: &mut Call) -> Step {
    let x = call.number(1)?;
    let fraction = if x.is_infinite() { 0.0 } else { x.fract() };
    call.give(&[x.trunc(), fraction.copysign(x)].map(|it| Value::number(settle_nan(it, &[x]))))
}

fn random(call: &mut Call) -> Step {
    const FRACTIONS: i64 = 1 << 53;
    let (low, high) = match call.count {
        0 => (0, FRACTIONS - 1),
        1 => (1, call.integer(1)?),
        2 => (call.integer(1)?, call.integer(2)?),
        _ => return Err(call.fail("wrong number of arguments")),
    };
    if low > high {
        return Err(call.bad(call.count, "interval is empty"));
    }
    let number = low
        + match &mut call.random {
            Some(own) => own.below(high - low + 1),
            None => call.host.random(high - low + 1),
        };
    call.give_number(number as f64 / if call.count == 0 { FRACTIONS as f64 } else { 1.0 })
}

fn randomseed(call: &mut Call) -> Step {
    call.random = Some(Random::new(call.integer(1)? as u64));
    call.give(&[])
}
