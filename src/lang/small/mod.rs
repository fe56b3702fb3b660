//! SMALL: Michael Gordon's continuation semantics, defunctionalised.

mod continuation;
mod deeds;
mod indentation;
mod legend;
mod machine;
mod panes;
mod parse;
mod print;
mod rules;
mod state;
mod store;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod verdict;
mod view;

use super::{Language, Setting};
use crate::machine::{CodeForm, Model, Profile, Timeline};
use crate::view::PaneKey;
use crate::view::Tile::{self, Across, Down, Pane};

pub static LANGUAGE: Language = Language {
    id: "small",
    name: "SMALL",
    extension: "small",
    credit: "Michael Gordon, The Denotational Description of Programming Languages, chapter 6",
    grammar: rules::GRAMMAR,
    chapters: rules::CHAPTERS,
    lexicon: &parse::LEXICON,
    telltales: &[":="],
    settings: &[&INPUT],
    machines: &[Profile { strategy: None, model: Model::Environment, code: CodeForm::RedexAlone, layout: &LAYOUT }],
    judgements: &[],
    load: |source, settings| {
        Ok(Box::new(Timeline::new(
            machine::Small::new(parse::parse(source, settings.input.as_deref())?),
            settings.max_steps,
        )))
    },
};

static INPUT: Setting = Setting {
    name: "input",
    example: "1 2 3",
    help: "Run a SMALL program again with this input",
    lack: "input",
    is_given: |settings| settings.input.is_some(),
    set: |settings, typed| {
        settings.input = Some(typed.to_owned());
        Ok(())
    },
};

static LAYOUT: Tile = Down(&[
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
]);
