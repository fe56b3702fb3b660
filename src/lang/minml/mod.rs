//! MinML: Amr Sabry's ⟨code, env, stack⟩ machine.

use self::view::{ENVIRONMENT, STACK};
mod check;
mod deeds;
#[cfg(test)]
mod evaluator;
mod infix;
mod legend;
mod machine;
mod parse;
mod print;
mod rules;
mod state;
mod state_typing;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod verdict;
mod view;
mod way_out;
mod written_type;

use std::rc::Rc;

use super::{Family, Judgement, Language, Subject};
use crate::machine::{CodeForm, Model, Profile, Timeline};
use crate::view::Tile::{Across, Down, Pane};
use crate::view::{Arrangement, PaneKey, Rank};

pub static LANGUAGE: Language = Language {
    id: "minml",
    name: "MinML",
    extension: "minml",
    family: Family::ALONE,
    credit: "Amr Sabry, MinML: Syntax, Static Semantics, and Dynamic Semantics (2002)",
    grammar: rules::GRAMMAR,
    chapters: rules::CHAPTERS,
    lexicon: &parse::LEXICON,
    telltales: &[","],
    settings: &[],
    machines: &[Profile { strategy: None, model: Model::Environment, code: CodeForm::RedexInContext, layout: &LAYOUT }],
    judgements: &[Judgement {
        about: Subject::Typing,
        derive: |source, _, limit| Ok(check::derive(&Rc::new(parse::parse(source)?), limit)),
    }],
    load: |source, settings| {
        Ok(Box::new(Timeline::new(machine::MinMl::new(parse::parse(source)?), settings.max_steps)))
    },
};

static LAYOUT: Arrangement = Arrangement {
    panes: &[
        (PaneKey::CODE, Rank::Ordinary),
        (PaneKey::CONTEXT, Rank::Minor),
        (PaneKey::SOURCE, Rank::Essential),
        (ENVIRONMENT, Rank::Essential),
        (STACK, Rank::Ordinary),
    ],
    tiles: &[
        Down(&[
            Across(&[Down(&[Pane(PaneKey::CODE), Pane(PaneKey::CONTEXT)]), Pane(PaneKey::SOURCE)]),
            Across(&[Pane(ENVIRONMENT), Pane(STACK)]),
        ]),
        Down(&[
            Pane(PaneKey::CODE),
            Pane(PaneKey::CONTEXT),
            Across(&[Down(&[Pane(ENVIRONMENT), Pane(STACK)]), Pane(PaneKey::SOURCE)]),
        ]),
        Down(&[
            Across(&[Pane(PaneKey::CODE), Pane(PaneKey::CONTEXT)]),
            Across(&[Down(&[Pane(ENVIRONMENT), Pane(STACK)]), Pane(PaneKey::SOURCE)]),
        ]),
        Across(&[
            Down(&[Pane(PaneKey::CODE), Pane(PaneKey::CONTEXT), Pane(ENVIRONMENT), Pane(STACK)]),
            Pane(PaneKey::SOURCE),
        ]),
    ],
};
