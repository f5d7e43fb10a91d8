//! The dispatch loop for integers, where programs spend nearly all their time.

use super::Vm;
use super::quick_code::Quick;
use super::registers::{Cell, Kind};
use crate::cs331::number::{EXACT_DIVIDENDS, floored_remainder};
use crate::engine::Budget;

#[derive(PartialEq, Eq)]
pub enum Exit {
    /// The instruction at `pc` has not run.
    NeedsGeneral,
    OutOfBudget,
}

impl Vm {
    #[inline(never)]
    pub(super) fn run_quickly(&mut self, budget: &mut Budget) -> Exit {
        let Some(cells) = self.registers.all_integers() else { return Exit::NeedsGeneral };
        let (code, arrays) = (&self.quick_code[..], &mut self.arrays[..]);
        // Both lengths are powers of two, so a mask does what a bounds check would, with no branch.
        let (Some(cell_mask), Some(code_mask)) =
            (cells.len().checked_sub(1), code.len().checked_sub(1))
        else {
            return Exit::NeedsGeneral;
        };
        let mut pc = self.pc;
        let mut fuel = budget.left;

        macro_rules! get {
            ($register:expr) => {
                cells[$register as usize & cell_mask].bits
            };
        }
        macro_rules! set {
            ($register:expr, $value:expr) => {
                cells[$register as usize & cell_mask] = Cell::int($value)
            };
        }
        let exit = loop {
            macro_rules! or_general {
                ($option:expr) => {
                    match $option {
                        Some(value) => value,
                        None => break Exit::NeedsGeneral,
                    }
                };
            }
            macro_rules! jump_if {
                ($holds:expr, $target:expr) => {
                    if $holds {
                        pc = $target;
                        continue;
                    }
                };
            }
            macro_rules! loop_if {
                ($holds:expr, $target:expr) => {
                    if $holds {
                        pc = $target;
                        fuel -= 1;
                        if fuel > 0 {
                            continue;
                        }
                        break Exit::OutOfBudget;
                    }
                };
            }
            match code[pc as usize & code_mask] {
                Quick::General => break Exit::NeedsGeneral,
                Quick::Move { to, from } => set!(to, get!(from)),
                Quick::Add { to, left, right } => set!(to, get!(left).wrapping_add(get!(right))),
                Quick::AddSmall { to, left, small } => {
                    set!(to, get!(left).wrapping_add(small.into()))
                }
                Quick::Subtract { to, left, right } => {
                    set!(to, get!(left).wrapping_sub(get!(right)))
                }
                Quick::Multiply { to, left, right } => {
                    set!(to, get!(left).wrapping_mul(get!(right)))
                }
                Quick::Divide { to, left, right } => {
                    set!(to, or_general!(quotient(get!(left), get!(right))))
                }
                Quick::Remainder { to, left, right } => {
                    set!(to, remainder(get!(left), get!(right)))
                }
                Quick::Shift { to, left, bits } => set!(to, or_general!(halved(get!(left), bits))),
                Quick::Mask { to, left, mask } => set!(to, get!(left) & i64::from(mask)),
                Quick::And { to, left, right } => {
                    set!(to, ((get!(left) != 0) & (get!(right) != 0)).into())
                }
                Quick::Or { to, left, right } => set!(to, (get!(left) | get!(right) != 0).into()),
                Quick::Compare { orders, to, left, right } => {
                    let order = get!(left).cmp(&get!(right)) as i8 + 1;
                    set!(to, ((orders >> order) & 1).into());
                }
                Quick::GetItem { to, array, index } => {
                    set!(to, or_general!(arrays[array as usize].get_plain(get!(index))));
                }
                Quick::SetItem { array, index, from } => {
                    if !arrays[array as usize].set_dense(get!(index), get!(from)) {
                        break Exit::NeedsGeneral;
                    }
                }
                Quick::Jump { target } => jump_if!(true, target),
                Quick::JumpIfEqual { left, right, target } => {
                    jump_if!(get!(left) == get!(right), target)
                }
                Quick::JumpIfNotEqual { left, right, target } => {
                    jump_if!(get!(left) != get!(right), target)
                }
                Quick::JumpIfLess { left, right, target } => {
                    jump_if!(get!(left) < get!(right), target)
                }
                Quick::JumpIfAtMost { left, right, target } => {
                    jump_if!(get!(left) <= get!(right), target)
                }
                Quick::Loop { target } => loop_if!(true, target),
                Quick::LoopIfEqual { left, right, target } => {
                    loop_if!(get!(left) == get!(right), target)
                }
                Quick::LoopIfNotEqual { left, right, target } => {
                    loop_if!(get!(left) != get!(right), target)
                }
                Quick::LoopIfLess { left, right, target } => {
                    loop_if!(get!(left) < get!(right), target)
                }
                Quick::LoopIfAtMost { left, right, target } => {
                    loop_if!(get!(left) <= get!(right), target)
                }
                Quick::CountIfLess { step, counter, limit, target } => {
                    let count = get!(counter).wrapping_add(step.into());
                    set!(counter, count);
                    loop_if!(count < get!(limit), target);
                    pc += 1;
                }
                Quick::CountIfAtMost { step, counter, limit, target } => {
                    let count = get!(counter).wrapping_add(step.into());
                    set!(counter, count);
                    loop_if!(count <= get!(limit), target);
                    pc += 1;
                }
                Quick::Call { function } => {
                    *or_general!(self.calls.room.get_mut(self.calls.depth)) = pc + 1;
                    self.calls.depth += 1;
                    loop_if!(true, self.bindings[function as usize]);
                }
                Quick::Return => jump_if!(true, self.calls.pop()),
                Quick::Push { from } => {
                    let saved = &mut self.saved_operands;
                    *or_general!(saved.room.get_mut(saved.depth)) = Cell::int(get!(from));
                    saved.depth += 1;
                }
                Quick::Pop { to } => {
                    let saved = &mut self.saved_operands;
                    let top = saved.room.get(saved.depth.wrapping_sub(1));
                    set!(to, or_general!(top.filter(|cell| cell.kind == Kind::Int)).bits);
                    saved.depth -= 1;
                }
            }
            pc += 1;
        };
        self.pc = pc;
        budget.left = fuel;
        exit
    }
}

/// `None` where the language's detour through doubles could round differently.
#[inline]
fn quotient(dividend: i64, divisor: i64) -> Option<i64> {
    (dividend.unsigned_abs() < EXACT_DIVIDENDS).then(|| dividend.checked_div(divisor).unwrap_or(0))
}

#[inline]
fn halved(dividend: i64, times: u32) -> Option<i64> {
    if (dividend as u64) < EXACT_DIVIDENDS {
        Some(dividend >> times)
    } else {
        quotient(dividend, 1 << times)
    }
}

#[inline]
fn remainder(dividend: i64, divisor: i64) -> i64 {
    if dividend >= 0 && divisor > 0 {
        (dividend as u64 % divisor as u64) as i64
    } else {
        floored_remainder(dividend, divisor)
    }
}
