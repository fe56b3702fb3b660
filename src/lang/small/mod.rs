//! SMALL: Michael Gordon's continuation semantics, defunctionalised.

mod continuation;
mod indentation;
mod legend;
mod machine;
mod panes;
mod parse;
mod print;
mod rules;
mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod verdict;
mod view;

use super::{Language, Setting};
use crate::machine::Timeline;
use crate::view::PaneKey;
use crate::view::Tile::{Across, Down, Pane};

pub static LANGUAGE: Language = Language {
    id: "small",
    name: "SMALL",
    extension: "small",
    credit: "Michael Gordon, The Denotational Description of Programming Languages, chapter 6",
    grammar: rules::GRAMMAR,
    chapters: rules::CHAPTERS,
    lexicon: &parse::LEXICON,
    telltales: &[":="],
    layout: Down(&[
        (2, Pane(PaneKey::CODE)),
        (5, Pane(panes::CONTINUATION)),
        (
            7,
            Across(&[
                (9, Pane(PaneKey::SOURCE)),
                (
                    11,
                    Down(&[
                        (5, Across(&[(1, Pane(panes::ENVIRONMENT)), (1, Pane(panes::STORE))])),
                        (2, Across(&[(1, Pane(panes::INPUT)), (1, Pane(panes::ANSWER))])),
                    ]),
                ),
            ]),
        ),
    ]),
    setting: Some(Setting::Input),
    load: |source, settings| {
        Ok(Box::new(Timeline::new(
            machine::Small::new(parse::parse(source, settings.input.as_deref())?),
            settings.max_steps,
        )))
    },
};
