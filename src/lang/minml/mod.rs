//! MinML: Amr Sabry's ⟨code, env, stack⟩ machine.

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

use std::rc::Rc;

use super::{Judgement, Language, Subject};
use crate::machine::{CodeForm, Model, Profile, Timeline};
use crate::view::PaneKey;
use crate::view::Tile::{self, Across, Down, Pane};

pub static LANGUAGE: Language = Language {
    id: "minml",
    name: "MinML",
    extension: "minml",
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

static LAYOUT: Tile = Across(&[
    (3, Down(&[(4, Pane(PaneKey::CODE)), (3, Pane(PaneKey::CONTEXT)), (7, Pane(PaneKey::SOURCE))])),
    (2, Down(&[(2, Pane(view::ENVIRONMENT)), (5, Pane(view::STACK))])),
]);
