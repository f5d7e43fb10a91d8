//! `string.format`.

use super::call::{Call, Task};
use crate::lua::number;
use crate::lua::vm::{Next, Outcome, Step};

/// Bytes that `%q` quotes in one go.
const QUOTED_PIECE: usize = 4096;

pub fn format(call: &mut Call) -> Step {
    call.begin(Formatter { at: 0, n: 1, quoted: None, text: Vec::with_capacity(32) })
}

#[derive(Clone)]
struct Formatter {
    /// In the format.
    at: usize,
    /// The last argument used.
    n: usize,
    /// How much of that argument `%q` has done.
    quoted: Option<usize>,
    text: Vec<u8>,
}

#[derive(Default)]
struct Spec<'a> {
    flags: &'a [u8],
    width: usize,
    precision: Option<usize>,
    letter: u8,
}

impl Task for Formatter {
    fn step(&mut self, call: &mut Call) -> Step {
        let format = call.string(1)?;
        while !call.should_pause() {
            match (self.quoted, &format[self.at..]) {
                (Some(done), _) => self.quote(call, done)?,
                (_, []) => {
                    let text = call.finish_buffer(&mut self.text);
                    return call.give(&[text]);
                }
                (_, [b'%', b'%', ..]) => {
                    call.append(&mut self.text, b"%")?;
                    self.at += 2;
                }
                (_, [b'%', rest @ ..]) => {
                    self.n += 1;
                    if self.n > call.count {
                        return Err(call.bad(self.n, "no value"));
                    }
                    let (spec, length) = Spec::parse(rest).map_err(|problem| call.fail(problem))?;
                    self.at += 1 + length;
                    self.convert(call, &spec)?;
                }
                (_, rest) => {
                    let length = rest.iter().position(|&byte| byte == b'%').unwrap_or(rest.len());
                    call.append(&mut self.text, &rest[..length])?;
                    self.at += length;
                }
            }
        }
        Ok(Next::Builtin)
    }

    fn bytes(&self) -> usize {
        self.text.len()
    }
}

impl Formatter {
    fn convert(&mut self, call: &mut Call, spec: &Spec) -> Outcome<()> {
        let mut digits = call.heap.take_scratch();
        let (prefix, allows_zeros) = match spec.letter {
            b'c' => {
                digits.push(call.integer(self.n)? as u8);
                ("", false)
            }
            b'd' | b'i' | b'o' | b'u' | b'x' | b'X' => {
                (spec.integer(call.number(self.n)?, &mut digits), spec.precision.is_none())
            }
            b'e' | b'E' | b'f' | b'g' | b'G' => {
                let number = call.number(self.n)?;
                digits.extend(spec.float(number.abs()).bytes());
                call.budget.spend(16 + 4 * digits.len());
                (spec.sign(number.is_sign_negative()), number.is_finite())
            }
            b'q' => {
                self.quoted = Some(0);
                return call.append(&mut self.text, b"\"");
            }
            b's' => {
                call.heap.return_scratch(digits);
                let text = call.string(self.n)?;
                let shown = &text[..text.len().min(spec.precision.unwrap_or(usize::MAX))];
                return self.pad(call, spec, "", shown, false);
            }
            letter => {
                let letter = super::call::excerpt(&[letter]).replace('\0', "");
                return Err(call.fail(&format!("invalid option '%{letter}' to 'format'")));
            }
        };
        if spec.letter.is_ascii_uppercase() {
            digits.make_ascii_uppercase();
        }
        self.pad(call, spec, prefix, &digits, allows_zeros)?;
        call.heap.return_scratch(digits);
        Ok(())
    }

    fn pad(
        &mut self,
        call: &mut Call,
        spec: &Spec,
        prefix: &str,
        body: &[u8],
        allows_zeros: bool,
    ) -> Outcome<()> {
        let (prefix, missing) =
            (prefix.as_bytes(), spec.width.saturating_sub(prefix.len() + body.len()));
        let (spaces, zeros) = (&[b' '; 99][..missing], &[b'0'; 99][..missing]);
        let parts = match (spec.has(b'-'), allows_zeros && spec.has(b'0')) {
            (true, _) => [prefix, body, spaces],
            (_, true) => [prefix, zeros, body],
            _ => [spaces, prefix, body],
        };
        let mut parts = parts.iter().filter(|part| !part.is_empty());
        call.budget.spend(2);
        parts.try_for_each(|part| call.append(&mut self.text, part))
    }

    fn quote(&mut self, call: &mut Call, done: usize) -> Outcome<()> {
        let text = call.string(self.n)?;
        let end = text.len().min(done + QUOTED_PIECE);
        for byte in &text[done..end] {
            call.append(
                &mut self.text,
                match byte {
                    b'"' => b"\\\"",
                    b'\\' => b"\\\\",
                    b'\n' => b"\\\n",
                    b'\r' => b"\\r",
                    0 => b"\\000",
                    _ => std::slice::from_ref(byte),
                },
            )?;
        }
        self.quoted = (end < text.len()).then_some(end);
        call.append(&mut self.text, if end < text.len() { b"" } else { b"\"" })
    }
}

impl<'a> Spec<'a> {
    /// Reads what follows a `%`, and tells its length.
    fn parse(text: &'a [u8]) -> Result<(Self, usize), &'static str> {
        let mut at = text.iter().take_while(|byte| b"-+ #0".contains(byte)).count();
        if at > 5 {
            return Err("invalid format (repeated flags)");
        }
        let number = |at: &mut usize| {
            let digits = text[*at..].iter().take(2).take_while(|byte| byte.is_ascii_digit());
            digits.inspect(|_| *at += 1).fold(0, |sum, digit| sum * 10 + usize::from(digit - b'0'))
        };
        let mut spec = Self { flags: &text[..at], width: number(&mut at), ..Self::default() };
        if text.get(at) == Some(&b'.') {
            at += 1;
            spec.precision = Some(number(&mut at));
        }
        spec.letter = text.get(at).copied().unwrap_or(0);
        if spec.letter.is_ascii_digit() {
            return Err("invalid format (width or precision too long)");
        }
        Ok((spec, at + 1))
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match (is_negative, self.has(b'+'), self.has(b' ')) {
            (true, ..) => "-",
            (_, true, _) => "+",
            (.., true) => " ",
            _ => "",
        }
    }

    /// Writes the digits, and returns what goes before them. A number past 64 bits comes out as on x86.
    fn integer(&self, number: f64, digits: &mut Vec<u8>) -> &'static str {
        const SIGN_BIT: f64 = (1u64 << 63) as f64;
        let signed = |number: f64| if number.abs() < SIGN_BIT { number as i64 } else { i64::MIN };
        let is_signed = matches!(self.letter, b'd' | b'i');
        let value = match is_signed {
            true => signed(number).unsigned_abs(),
            false if number >= SIGN_BIT => (signed(number - SIGN_BIT) ^ i64::MIN) as u64,
            false => signed(number) as u64,
        };
        match self.letter {
            _ if value == 0 && self.precision == Some(0) => {}
            b'o' => digits.extend(format!("{value:o}").bytes()),
            b'x' | b'X' => digits.extend(format!("{value:x}").bytes()),
            _ => number::write_digits(value, digits),
        }
        while digits.len() < self.precision.unwrap_or(0) {
            digits.insert(0, b'0');
        }
        match self.letter {
            _ if is_signed => self.sign(signed(number) < 0),
            b'o' if self.has(b'#') && !digits.starts_with(b"0") => "0",
            b'x' if self.has(b'#') && value != 0 => "0x",
            b'X' if self.has(b'#') && value != 0 => "0X",
            _ => "",
        }
    }

    fn float(&self, magnitude: f64) -> String {
        if !magnitude.is_finite() {
            return number::to_text(magnitude);
        }
        let is_general = self.letter.eq_ignore_ascii_case(&b'g');
        let mut decimals = self.precision.unwrap_or(6).saturating_sub(is_general.into());
        let (mut text, mut suffix) = (String::new(), String::new());
        if self.letter != b'f' {
            let scientific = format!("{magnitude:.decimals$e}");
            let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
            let exponent: i32 = exponent.parse().unwrap_or(0);
            if is_general && (-4..=decimals as i32).contains(&exponent) {
                decimals = (decimals as i32 - exponent) as usize;
            } else {
                (text, suffix) = (mantissa.into(), format!("e{exponent:+03}"));
            }
        }
        if text.is_empty() {
            text = format!("{magnitude:.decimals$}");
        }
        if self.has(b'#') {
            text.extend((decimals == 0).then_some('.'));
        } else if is_general && decimals > 0 {
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        }
        text + &suffix
    }
}
