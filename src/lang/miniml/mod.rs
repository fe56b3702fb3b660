//! Mini-ML: reduction by substitution, one step at a time or all at once.

mod big_step;
mod check;
mod identity;
mod machine;
mod parse;
mod print;
mod rules;
mod substitute;
mod syntax;
#[cfg(test)]
mod tests;
mod types;
mod unbound;
mod verdict;
mod view;

use super::{Language, Setting};
use crate::machine::Timeline;
use crate::view::PaneKey;
use crate::view::Tile::{Across, Down, Pane};

pub static LANGUAGE: Language = Language {
    id: "miniml",
    name: "Mini-ML",
    extension: "mml",
    credit: "lecture notes on Mini-ML's big-step and one-step semantics",
    grammar: rules::GRAMMAR,
    chapters: rules::CHAPTERS,
    lexicon: &parse::LEXICON,
    telltales: &["~"],
    layout: Down(&[
        (3, Pane(PaneKey::CODE)),
        (3, Pane(view::AFTER)),
        (3, Across(&[(5, Pane(PaneKey::CONTEXT)), (6, Pane(view::SUBSTITUTION))])),
        (5, Across(&[(5, Pane(PaneKey::SOURCE)), (6, Pane(view::DERIVATION))])),
    ]),
    setting: Some(Setting::Strategy),
    load: |source, settings| {
        Ok(Box::new(Timeline::new(machine::MiniMl::new(parse::parse(source)?, settings.strategy), settings.max_steps)))
    },
};
