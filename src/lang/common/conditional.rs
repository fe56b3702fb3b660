//! The layout of `if`, `then` and `else`, which several languages share.

use crate::view::{Parts, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arm {
    Test,
    Then,
    Else,
}

/// What follows the `then` branch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Otherwise {
    Nothing,
    Branch,
    /// It is to be written as [`Place::InChain`].
    AnotherIf,
}

/// Whether a form goes on from one like it, as an `else if` does, and so keeps to that one's margin.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    #[default]
    Alone,
    InChain,
}

/// On one line if it fits; else with `else`, and if need be `then`, under the `if`.
pub fn conditional<T: Term>(
    out: &mut Parts<T>,
    place: Place,
    otherwise: Otherwise,
    arm: impl Fn(&mut Parts<T>, Arm) -> &mut Parts<T>,
) -> &mut Parts<T> {
    let write = |out: &mut Parts<T>| {
        out.group(|out| {
            out.keyword("if ").indented(|out| arm(out, Arm::Test));
            out.space().keyword("then ").elidable("…", |out| out.indented(|out| arm(out, Arm::Then)))
        });
        match otherwise {
            Otherwise::Nothing => out,
            Otherwise::Branch => {
                out.space().keyword("else ").elidable("…", |out| out.indented(|out| arm(out, Arm::Else)))
            }
            Otherwise::AnotherIf => out.space().keyword("else ").elidable("…", |out| arm(out, Arm::Else)),
        };
    };
    match place {
        Place::Alone => out.aligned(|out| out.group(|out| out.with(write))),
        Place::InChain => out.with(write),
    }
}
