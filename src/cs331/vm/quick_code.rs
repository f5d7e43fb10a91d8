//! Specialises bytecode for integers.
//!
//! Addresses stay as they are. An instruction that does the work of the next one too leaves that
//! one in place, for jumps to land on and for `general.rs` to go on from.

use crate::cs331::compiler::bytecode::{Address, Image, Op, Register, Role, Slot};
use crate::cs331::operator::{Binary, Comparison};

#[derive(Clone, Copy)]
pub enum Quick {
    /// Left to `general.rs`.
    General,
    Move {
        to: Register,
        from: Register,
    },
    Add {
        to: Register,
        left: Register,
        right: Register,
    },
    AddSmall {
        to: Register,
        left: Register,
        small: i32,
    },
    Subtract {
        to: Register,
        left: Register,
        right: Register,
    },
    Multiply {
        to: Register,
        left: Register,
        right: Register,
    },
    Divide {
        to: Register,
        left: Register,
        right: Register,
    },
    Remainder {
        to: Register,
        left: Register,
        right: Register,
    },
    /// Divides by a power of two.
    Shift {
        to: Register,
        left: Register,
        bits: u32,
    },
    /// The remainder by a power of two.
    Mask {
        to: Register,
        left: Register,
        mask: u32,
    },
    And {
        to: Register,
        left: Register,
        right: Register,
    },
    Or {
        to: Register,
        left: Register,
        right: Register,
    },
    /// `orders` has a bit each for less, equal and greater.
    Compare {
        orders: u8,
        to: Register,
        left: Register,
        right: Register,
    },
    GetItem {
        to: Register,
        array: Slot,
        index: Register,
    },
    SetItem {
        array: Slot,
        index: Register,
        from: Register,
    },
    Jump {
        target: Address,
    },
    JumpIfEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    JumpIfNotEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    JumpIfLess {
        left: Register,
        right: Register,
        target: Address,
    },
    JumpIfAtMost {
        left: Register,
        right: Register,
        target: Address,
    },
    /// The jumps backwards, which spend budget.
    Loop {
        target: Address,
    },
    LoopIfEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    LoopIfNotEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    LoopIfLess {
        left: Register,
        right: Register,
        target: Address,
    },
    LoopIfAtMost {
        left: Register,
        right: Register,
        target: Address,
    },
    /// `AddSmall` to a counter, and the loop's test of it.
    CountIfLess {
        step: i16,
        counter: Register,
        limit: Register,
        target: Address,
    },
    CountIfAtMost {
        step: i16,
        counter: Register,
        limit: Register,
        target: Address,
    },
    Call {
        function: Slot,
    },
    Return,
    Push {
        from: Register,
    },
    Pop {
        to: Register,
    },
}

/// Padded to a power of two, like the registers.
pub fn specialise(image: &Image) -> Vec<Quick> {
    let mut code: Vec<_> = (0..).zip(&image.code).map(|(at, &op)| single(image, op, at)).collect();
    for address in 1..code.len() {
        if let Some(both) = fused(code[address - 1], code[address]) {
            code[address - 1] = both;
        }
    }
    code.resize(code.len().next_power_of_two(), Quick::General);
    code
}

fn single(image: &Image, op: Op, address: Address) -> Quick {
    match op {
        Op::Move { to, from } => Quick::Move { to, from },
        Op::Compute { operator, to, left, right } => match image.registers[right as usize] {
            Role::Constant(value) => with_constant(operator, to, left, value),
            _ => None,
        }
        .unwrap_or(computation(operator, to, left, right)),
        Op::GetItem { to, array, index } => Quick::GetItem { to, array, index },
        Op::SetItem { array, index, from } => Quick::SetItem { array, index, from },
        Op::Jump { target } if target <= address => Quick::Loop { target },
        Op::Jump { target } => Quick::Jump { target },
        Op::Branch { comparison, when, left, right, target } => {
            let comparison = if when { comparison } else { comparison.opposite_for_integers() };
            branch(comparison, left, right, target, target <= address)
        }
        Op::Call { function } => Quick::Call { function },
        Op::Return => Quick::Return,
        Op::Push { from } => Quick::Push { from },
        Op::Pop { to } => Quick::Pop { to },
        _ => Quick::General,
    }
}

fn with_constant(operator: Binary, to: Register, left: Register, value: i64) -> Option<Quick> {
    let small = i32::try_from(value).ok()?;
    let power_of_two = u32::try_from(small).ok().filter(|small| small.is_power_of_two());
    Some(match operator {
        Binary::Add => Quick::AddSmall { to, left, small },
        Binary::Subtract => Quick::AddSmall { to, left, small: small.checked_neg()? },
        Binary::Divide => Quick::Shift { to, left, bits: power_of_two?.ilog2() },
        Binary::Remainder => Quick::Mask { to, left, mask: power_of_two? - 1 },
        _ => return None,
    })
}

fn computation(operator: Binary, to: Register, left: Register, right: Register) -> Quick {
    match operator {
        Binary::Add => Quick::Add { to, left, right },
        Binary::Subtract => Quick::Subtract { to, left, right },
        Binary::Multiply => Quick::Multiply { to, left, right },
        Binary::Divide => Quick::Divide { to, left, right },
        Binary::Remainder => Quick::Remainder { to, left, right },
        Binary::And => Quick::And { to, left, right },
        Binary::Or => Quick::Or { to, left, right },
        Binary::Compare(comparison) => {
            let orders = match comparison {
                Comparison::Less => 0b001,
                Comparison::Equal => 0b010,
                Comparison::LessOrEqual => 0b011,
                Comparison::Greater => 0b100,
                Comparison::NotEqual => 0b101,
                Comparison::GreaterOrEqual => 0b110,
            };
            Quick::Compare { orders, to, left, right }
        }
    }
}

fn branch(
    comparison: Comparison,
    left: Register,
    right: Register,
    target: Address,
    loops: bool,
) -> Quick {
    match (comparison, loops) {
        (Comparison::Equal, false) => Quick::JumpIfEqual { left, right, target },
        (Comparison::Equal, true) => Quick::LoopIfEqual { left, right, target },
        (Comparison::NotEqual, false) => Quick::JumpIfNotEqual { left, right, target },
        (Comparison::NotEqual, true) => Quick::LoopIfNotEqual { left, right, target },
        (Comparison::Less, false) => Quick::JumpIfLess { left, right, target },
        (Comparison::Less, true) => Quick::LoopIfLess { left, right, target },
        (Comparison::LessOrEqual, false) => Quick::JumpIfAtMost { left, right, target },
        (Comparison::LessOrEqual, true) => Quick::LoopIfAtMost { left, right, target },
        (Comparison::Greater, _) => branch(Comparison::Less, right, left, target, loops),
        (Comparison::GreaterOrEqual, _) => {
            branch(Comparison::LessOrEqual, right, left, target, loops)
        }
    }
}

fn fused(first: Quick, second: Quick) -> Option<Quick> {
    let Quick::AddSmall { to: counter, left, small } = first else { return None };
    let step = i16::try_from(small).ok().filter(|_| left == counter)?;
    match second {
        Quick::LoopIfLess { left, right: limit, target } if left == counter => {
            Some(Quick::CountIfLess { step, counter, limit, target })
        }
        Quick::LoopIfAtMost { left, right: limit, target } if left == counter => {
            Some(Quick::CountIfAtMost { step, counter, limit, target })
        }
        _ => None,
    }
}
