//! The library `os`. Local time is UTC, so that a run is the same everywhere.

use super::call::Call;
use super::{Functions, refuse};
use crate::engine::{Clock, Ending};
use crate::lua::heap::{Id, Value};
use crate::lua::limits::MAX_DATE_FORMAT_BYTES;
use crate::lua::vm::{Cause, Outcome, Step};

pub const FUNCTIONS: Functions = &[
    ("clock", |call| give_clock(call, Clock::Processor)),
    ("date", date),
    ("difftime", difftime),
    ("execute", refuse),
    ("exit", exit),
    ("getenv", refuse),
    ("remove", refuse),
    ("rename", refuse),
    ("time", time),
    ("tmpname", refuse),
];

const DAY: i64 = 86_400;
const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
];

fn give_clock(call: &mut Call, clock: Clock) -> Step {
    let seconds = call.host.clock(clock);
    call.budget.spend(8);
    call.give_number(seconds)
}

fn difftime(call: &mut Call) -> Step {
    let seconds = call.integer(1)? - call.integer_or(2, 0)?;
    call.give_number(seconds as f64)
}

fn exit(call: &mut Call) -> Step {
    let exit_code = Some(call.integer_or(1, 0)? as i32);
    Err(call.raise(Cause::Finished(Ending { result: Vec::new(), exit_code })))
}

/// Days from 1970 to the first of a month, which counts from 0 and may lie outside the year.
fn days_before(year: i64, month: i64) -> i64 {
    // A year that starts in March has its leap day last.
    let (year, month) = (year + (month - 2).div_euclid(12), (month - 2).rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 - 719_468
}

fn date_field(call: &mut Call, table: Id, name: &str, default: Option<i64>) -> Outcome<i64> {
    let value = call.heap.field(table, name);
    let number = call.coerce(value).map(|number| i64::from(number as i32)).or(default);
    number.ok_or_else(|| call.fail(&format!("field '{name}' missing in date table")))
}

fn time(call: &mut Call) -> Step {
    if call.argument(1).is_nil() {
        return give_clock(call, Clock::Calendar);
    }
    let table = call.table(1)?;
    let mut field = |name, default| date_field(call, table, name, default);
    let seconds =
        field("sec", Some(0))? + 60 * field("min", Some(0))? + 3600 * field("hour", Some(12))?;
    let (day, month, year) = (field("day", None)?, field("month", None)?, field("year", None)?);
    call.give_number(((days_before(year, month - 1) + day - 1) * DAY + seconds) as f64)
}

/// Every part but the year counts from 0.
struct Date {
    year: i64,
    month: i64,
    day: i64,
    day_of_year: i64,
    weekday: i64,
    hour: i64,
    minute: i64,
    second: i64,
}

impl Date {
    fn at(time: i64) -> Self {
        let (days, seconds) = (time.div_euclid(DAY), time.rem_euclid(DAY));
        let mut year = 1972 + (days * 400).div_euclid(146_097);
        while days_before(year, 0) > days {
            year -= 1;
        }
        let month = (1..12).take_while(|&month| days_before(year, month) <= days).count() as i64;
        Self {
            year,
            month,
            day: days - days_before(year, month),
            day_of_year: days - days_before(year, 0),
            weekday: (days + 4).rem_euclid(7),
            hour: seconds / 3600,
            minute: seconds / 60 % 60,
            second: seconds % 60,
        }
    }

    /// C's `strftime`.
    fn write(&self, format: &[u8], out: &mut Vec<u8>) {
        let mut bytes = format.iter().copied();
        while let Some(byte) = bytes.next() {
            match (byte == b'%').then(|| bytes.next()).flatten() {
                Some(letter) => self.write_part(letter, out),
                None => out.push(byte),
            }
        }
    }

    fn write_part(&self, letter: u8, out: &mut Vec<u8>) {
        let (weekday, month) = (WEEKDAYS[self.weekday as usize], MONTHS[self.month as usize]);
        let (number, width) = match letter {
            b'C' => (self.year / 100, 2),
            b'd' => (self.day + 1, 2),
            b'e' if self.day < 9 => return out.extend([b' ', b'1' + self.day as u8]),
            b'e' => (self.day + 1, 2),
            b'H' => (self.hour, 2),
            b'I' => ((self.hour + 11) % 12 + 1, 2),
            b'j' => (self.day_of_year + 1, 3),
            b'm' => (self.month + 1, 2),
            b'M' => (self.minute, 2),
            b'S' => (self.second, 2),
            b'u' => ((self.weekday + 6) % 7 + 1, 1),
            b'U' => ((self.day_of_year + 7 - self.weekday) / 7, 2),
            b'w' => (self.weekday, 1),
            b'W' => ((self.day_of_year + 7 - (self.weekday + 6) % 7) / 7, 2),
            b'y' => (self.year.rem_euclid(100), 2),
            b'Y' => (self.year, 1),
            _ => {
                let format = match letter {
                    b'a' => &weekday[..3],
                    b'A' => weekday,
                    b'b' | b'h' => &month[..3],
                    b'B' => month,
                    b'c' => "%a %b %e %X %Y",
                    b'D' | b'x' => "%m/%d/%y",
                    b'F' => "%Y-%m-%d",
                    b'n' => "\n",
                    b'p' => ["AM", "PM"][self.hour as usize / 12],
                    b'r' => "%I:%M:%S %p",
                    b'R' => "%H:%M",
                    b't' => "\t",
                    b'T' | b'X' => "%H:%M:%S",
                    b'z' => "+0000",
                    b'Z' => "UTC",
                    b'%' => "%",
                    _ => return out.extend([b'%', letter]),
                };
                return self.write(format.as_bytes(), out);
            }
        };
        out.extend(format!("{number:0width$}").bytes());
    }
}

fn date(call: &mut Call) -> Step {
    let format = call.string_or(1, "%c")?;
    let format = format.strip_prefix(b"!").unwrap_or(&format);
    if format.len() > MAX_DATE_FORMAT_BYTES {
        return Err(call.bad(1, "format is too long"));
    }
    let is_now = call.argument(2).is_nil();
    let date =
        Date::at(if is_now { call.host.clock(Clock::Calendar) as i64 } else { call.integer(2)? });
    call.budget.spend(32 + 16 * format.len());
    if format != b"*t" {
        let mut text = Vec::new();
        date.write(format, &mut text);
        return call.give_text(&text);
    }
    let table = call.heap.new_table(0, 9);
    for (name, number) in [
        ("year", date.year),
        ("month", date.month + 1),
        ("day", date.day + 1),
        ("hour", date.hour),
        ("min", date.minute),
        ("sec", date.second),
        ("wday", date.weekday + 1),
        ("yday", date.day_of_year + 1),
    ] {
        call.heap.set_field(table, name, Value::number(number as f64));
    }
    call.heap.set_field(table, "isdst", Value::FALSE);
    call.give(&[Value::table(table)])
}
