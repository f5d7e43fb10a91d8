//! The host's clock, recorded so that a replay sees the same times.

use crate::engine::Clock;

/// A value in seconds, and how many times in a row it was read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub seconds: f64,
    pub times: u32,
}

/// One list for each clock, so that polling both in a loop still compresses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ClockLog {
    pub calendar: Vec<Reading>,
    pub processor: Vec<Reading>,
}

#[derive(Clone, Copy, Default)]
pub struct ClockCursor {
    calendar: Place,
    processor: Place,
}

#[derive(Clone, Copy, Default)]
struct Place {
    reading: usize,
    times_read: u32,
}

pub struct RecordedClock {
    now: fn() -> f64,
    log: ClockLog,
    busy_milliseconds: f64,
    busy_since: f64,
}

impl RecordedClock {
    pub fn new(now: fn() -> f64) -> Self {
        Self { now, log: ClockLog::default(), busy_milliseconds: 0.0, busy_since: 0.0 }
    }

    pub fn log(&self) -> &ClockLog {
        &self.log
    }

    /// Begins a run that gets these answers first.
    pub fn replay(&mut self, log: ClockLog) {
        // Past the end of the log, the processor clock must not jump back.
        let recorded = log.processor.last().map_or(0.0, |last| last.seconds * 1000.0);
        self.busy_milliseconds = self.busy_milliseconds.max(recorded);
        self.log = log;
    }

    pub fn start_timing(&mut self) {
        self.busy_since = (self.now)();
    }

    pub fn stop_timing(&mut self) {
        self.busy_milliseconds += (self.now)() - self.busy_since;
    }

    pub fn read(&mut self, clock: Clock, cursor: &mut ClockCursor) -> f64 {
        let Self { now, busy_milliseconds, busy_since, .. } = *self;
        match clock {
            Clock::Calendar => {
                cursor.calendar.advance(&mut self.log.calendar, || (now() / 1000.0).floor())
            }
            Clock::Processor => cursor.processor.advance(&mut self.log.processor, || {
                (busy_milliseconds + now() - busy_since).floor() / 1000.0
            }),
        }
    }
}

impl Place {
    fn advance(&mut self, log: &mut Vec<Reading>, live: impl FnOnce() -> f64) -> f64 {
        let is_used_up = |place: &Self, log: &[Reading]| {
            log.get(place.reading).is_none_or(|reading| place.times_read >= reading.times)
        };
        if is_used_up(self, log) && self.reading + 1 >= log.len() {
            let seconds = live();
            match log.last_mut() {
                Some(last) if last.seconds == seconds && last.times < u32::MAX => last.times += 1,
                _ => log.push(Reading { seconds, times: 1 }),
            }
        }
        if is_used_up(self, log) {
            *self = Self { reading: self.reading + 1, times_read: 0 };
        }
        self.times_read += 1;
        log[self.reading].seconds
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_pass_reads_the_record_and_then_the_live_clock() {
        let mut log = Vec::new();
        let mut place = Place::default();
        assert_eq!([1.0, 1.0, 2.0].map(|live| place.advance(&mut log, || live)), [1.0, 1.0, 2.0]);
        assert_eq!(log.len(), 2);
        let mut place = Place::default();
        assert_eq!([9.0; 4].map(|live| place.advance(&mut log, || live)), [1.0, 1.0, 2.0, 9.0]);
    }
}
