//! MinML: Amr Sabry's ⟨code, env, stack⟩ machine.

mod check;
mod infix;
mod legend;
mod machine;
mod parse;
mod print;
mod rules;
mod state_typing;
mod syntax;
#[cfg(test)]
mod tests;
mod verdict;
mod view;

use super::Language;
use crate::machine::Timeline;
use crate::view::{PaneKey, Tile};

pub static LANGUAGE: Language = Language {
    id: "minml",
    name: "MinML",
    extension: "minml",
    credit: "Amr Sabry, MinML: Syntax, Static Semantics, and Dynamic Semantics (2002)",
    grammar: rules::GRAMMAR,
    chapters: rules::CHAPTERS,
    lexicon: &parse::LEXICON,
    telltales: &[","],
    layout: Tile::Across(&[
        (
            3,
            Tile::Down(&[
                (4, Tile::Pane(PaneKey::CODE)),
                (3, Tile::Pane(PaneKey::CONTEXT)),
                (7, Tile::Pane(PaneKey::SOURCE)),
            ]),
        ),
        (2, Tile::Down(&[(2, Tile::Pane(view::ENVIRONMENT)), (5, Tile::Pane(view::STACK))])),
    ]),
    setting: None,
    load: |source, settings| {
        Ok(Box::new(Timeline::new(machine::MinMl::new(parse::parse(source)?), settings.max_steps)))
    },
};
