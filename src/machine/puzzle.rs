//! A question that only a language can put about its own state.

use crate::view::{Line, Rival, say};

pub struct Puzzle {
    pub matter: Matter,
    pub ask: Line,
    /// With why it is right.
    pub right: Rival,
    pub wrong: Vec<Rival>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matter {
    /// Whether a name may be assigned to.
    Assignment,
    /// What the continuation does next. The screen's plain words for it would give that away.
    Continuation,
}

impl Puzzle {
    /// `right` is one of the `cases`, which are all that could be so of a name.
    pub fn of_assigning(name: Line, cases: &[&'static str], right: &'static str, because: Line) -> Self {
        let choice = |text: &'static str| Rival { text: text.into(), why_not: because.clone() };
        let wrong = cases.iter().copied().filter(|case| *case != right).map(choice).collect();
        Self { matter: Matter::Assignment, ask: say!("May {} be assigned to here?", name), right: choice(right), wrong }
    }
}
