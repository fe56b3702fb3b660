//! Lays out `if`, `then` and `else`, in the way that several languages share.

use crate::view::{Term, TermWriter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arm {
    Test,
    Then,
    Else,
}

impl Arm {
    pub const ALL: [Self; 3] = [Self::Test, Self::Then, Self::Else];
}

/// Whether a form continues a chain of like forms, as `else if` does, and so keeps to the margin of the chain's first.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ChainPosition {
    #[default]
    Alone,
    InChain,
}

/// Prints a conditional on one line if it fits. Otherwise `else`, and if need be `then`, goes under the `if`.
pub fn conditional<'a, T: Term>(
    out: &'a mut TermWriter<T>,
    position: ChainPosition,
    arms: &[Arm],
    arm: impl Fn(&mut TermWriter<T>, Arm) -> &mut TermWriter<T>,
) -> &'a mut TermWriter<T> {
    let write = |out: &mut TermWriter<T>| {
        out.group(|out| {
            arm(out.keyword("if "), Arm::Test);
            out.space().keyword("then ").elidable("…", |out| arm(out, Arm::Then))
        });
        if arms.contains(&Arm::Else) {
            out.space().keyword("else ").elidable("…", |out| arm(out, Arm::Else));
        }
    };
    match position {
        ChainPosition::Alone => out.aligned(|out| out.group(|out| out.with(write))),
        ChainPosition::InChain => out.with(write),
    }
}
