//! L1: Scheme's primitives and a global environment.

mod deeds;
mod machine;
mod parse;
mod primitive;
mod print;
mod rules;
mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod verdict;
mod view;

use super::Language;
use crate::machine::{CodeForm, Model, Profile, Timeline};
use crate::view::PaneKey;
use crate::view::Tile::{self, Across, Down, Pane};

pub static LANGUAGE: Language = Language {
    id: "l1",
    name: "L1",
    extension: "l1",
    credit: "Ben-Gurion University, Principles of Programming Languages, the operational semantics of L1",
    grammar: rules::GRAMMAR,
    chapters: rules::CHAPTERS,
    lexicon: &parse::LEXICON,
    telltales: &["+", "-", "*", "/", "<", ">", "="],
    settings: &[],
    machines: &[Profile { strategy: None, model: Model::Environment, code: CodeForm::RedexInContext, layout: &LAYOUT }],
    judgements: &[],
    load: |source, settings| Ok(Box::new(Timeline::new(machine::L1::new(parse::parse(source)?), settings.max_steps))),
};

static LAYOUT: Tile = Down(&[
    (3, Pane(PaneKey::CODE)),
    (3, Pane(PaneKey::CONTEXT)),
    (8, Across(&[(4, Pane(PaneKey::SOURCE)), (5, Pane(view::ENVIRONMENT))])),
]);
