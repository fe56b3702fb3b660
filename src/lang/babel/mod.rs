//! Mini Babel-17: Steven Obua's linear and nonlinear environments.

mod check;
mod deeds;
mod focus;
mod legend;
mod machine;
mod operands;
mod panes;
mod parse;
mod print;
mod rules;
mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod verdict;
mod view;

use super::Language;
use crate::machine::{CodeForm, Model, Profile, Timeline};
use crate::view::PaneKey;
use crate::view::Tile::{self, Across, Down, Pane};

pub static LANGUAGE: Language = Language {
    id: "babel",
    name: "Mini Babel-17",
    extension: "b17",
    credit: "Steven Obua, Purely Functional Structured Programming, section 6",
    grammar: rules::GRAMMAR,
    chapters: rules::CHAPTERS,
    lexicon: &parse::LEXICON,
    telltales: &["=>"],
    settings: &[],
    machines: &[Profile { strategy: None, model: Model::Environment, code: CodeForm::RedexInContext, layout: &LAYOUT }],
    judgements: &[],
    load: |source, settings| {
        Ok(Box::new(Timeline::new(machine::Babel::new(parse::parse(source)?), settings.max_steps)))
    },
};

static LAYOUT: Tile = Down(&[
    (3, Pane(PaneKey::CODE)),
    (4, Across(&[(1, Pane(panes::LINEAR)), (1, Pane(panes::NONLINEAR))])),
    (7, Across(&[(1, Pane(PaneKey::SOURCE)), (1, Down(&[(4, Pane(panes::YIELDS)), (3, Pane(panes::STACK))]))])),
]);
