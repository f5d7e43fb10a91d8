//! Checkpoints of one run. Any other moment is reached by replaying from the one before it.

use super::world::Cursor;
use crate::engine::Machine;
use crate::limits::MAX_HISTORY_BYTES;

/// The least work between checkpoints: about a millisecond to replay.
const MIN_INTERVAL: u64 = 100_000;

/// A large state is copied less often, so that copying costs no more than running does.
const BYTES_COPIED_PER_UNIT: usize = 16;

/// Thinning looks at every checkpoint, so their number is bounded as well as their size.
const MAX_CHECKPOINTS: usize = 256;

/// The least work between the footholds of a run that is not being debugged. Replaying twice this
/// much with the debugger's counting takes about a second.
const FOOTHOLD_INTERVAL: u64 = 10_000_000;

pub struct Checkpoint {
    pub machine: Box<dyn Machine>,
    pub cursor: Cursor,
    size: usize,
}

impl Checkpoint {
    fn of(machine: &dyn Machine, cursor: Cursor) -> Self {
        Self { machine: machine.snapshot(), size: size_of_checkpoint(machine, &cursor), cursor }
    }
}

/// In the order of the run. The first is the run's start.
#[derive(Default)]
pub struct History {
    checkpoints: Vec<Checkpoint>,
    /// The latest two moments kept of a plain run, so that pausing it need not replay it all.
    footholds: [Option<Checkpoint>; 2],
    /// The first checkpoint is a foothold, and steps count from there.
    pub begins_late: bool,
}

impl History {
    /// Records the start of a run, unless its state would leave no room for later checkpoints.
    pub fn begin(&mut self, machine: &dyn Machine, cursor: &Cursor) {
        if machine.memory_used() <= MAX_HISTORY_BYTES / 2 {
            self.insert(0, machine, cursor.for_checkpoint());
        }
    }

    /// Called now and then during a plain run.
    pub fn offer_foothold(&mut self, machine: &dyn Machine, cursor: &Cursor) {
        let Some(latest) = self.footholds[1].as_ref().or(self.checkpoints.first()) else { return };
        let size = size_of_checkpoint(machine, cursor);
        let is_due = cursor.spent - latest.cursor.spent >= FOOTHOLD_INTERVAL.max(2 * size as u64);
        if is_due && size <= MAX_HISTORY_BYTES / 4 {
            self.footholds.swap(0, 1);
            self.footholds[1] = None;
            self.footholds[1] = Some(Checkpoint::of(machine, cursor.for_checkpoint()));
        }
    }

    /// Ends the plain part of a run. With `may_begin_late`, the older foothold becomes its start.
    pub fn leave_footholds(&mut self, may_begin_late: bool) {
        if let ([Some(older), _], true) = (std::mem::take(&mut self.footholds), may_begin_late) {
            self.checkpoints = vec![older];
            self.begins_late = true;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.checkpoints.is_empty()
    }

    pub fn size(&self) -> usize {
        self.checkpoints.iter().map(|checkpoint| checkpoint.size).sum()
    }

    /// Records this moment if the checkpoint before it is far enough back.
    pub fn offer(&mut self, machine: &dyn Machine, cursor: &Cursor) {
        let Some(previous) = self.count_up_to(cursor).checked_sub(1) else { return };
        let interval = MIN_INTERVAL.max((machine.memory_used() / BYTES_COPIED_PER_UNIT) as u64);
        if cursor.work() - self.checkpoints[previous].cursor.work() < interval {
            return;
        }
        let cursor = cursor.for_checkpoint();
        let size = size_of_checkpoint(machine, &cursor);
        if self.checkpoints[0].size + size > MAX_HISTORY_BYTES {
            return;
        }
        while self.size() + size > MAX_HISTORY_BYTES || self.checkpoints.len() >= MAX_CHECKPOINTS {
            self.checkpoints.remove(self.least_useful(cursor.work()));
        }
        self.insert(self.count_up_to(&cursor), machine, cursor);
    }

    /// The checkpoint whose loss leaves the smallest gap for its distance from the present. That
    /// keeps them dense where the user is, and ever sparser away from there.
    fn least_useful(&self, present: u64) -> usize {
        let work = |index: usize| self.checkpoints.get(index).map(|found| found.cursor.work());
        let usefulness = |index: usize| {
            let own = work(index).unwrap_or(present);
            let gap = work(index + 1).unwrap_or(own.max(present)) - work(index - 1).unwrap_or(0);
            gap as f64 / (own.abs_diff(present) + MIN_INTERVAL) as f64
        };
        (1..self.checkpoints.len())
            .min_by(|&a, &b| usefulness(a).total_cmp(&usefulness(b)))
            .unwrap_or(0)
    }

    fn insert(&mut self, index: usize, machine: &dyn Machine, cursor: Cursor) {
        self.checkpoints.insert(index, Checkpoint::of(machine, cursor));
    }

    fn count_up_to(&self, cursor: &Cursor) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.cursor.work() <= cursor.work())
    }

    /// The latest checkpoint from which the run reaches the pause before statement `step`.
    pub fn before(&self, step: u64) -> Option<&Checkpoint> {
        let count = self.checkpoints.partition_point(|checkpoint| checkpoint.cursor.steps <= step);
        self.checkpoints[..count].last()
    }

    pub fn forget_after(&mut self, cursor: &Cursor) {
        self.checkpoints.truncate(self.count_up_to(cursor));
    }
}

fn size_of_checkpoint(machine: &dyn Machine, cursor: &Cursor) -> usize {
    machine.memory_used() + cursor.transcript.size()
}
