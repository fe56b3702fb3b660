//! The bottom line when it asks for something: a command, a file's name, or a yes.
//! Whatever could lose text or overwrite a file comes through here.

use std::path::PathBuf;

use crossterm::event::KeyCode;
use unicode_segmentation::UnicodeSegmentation;

use super::app::{App, Request, Screen};
use super::document::Document;
use super::keys::Key;
use crate::lang::{Example, Language};
use crate::machine::Direction;
use crate::view::{Ink, Line, say};

pub enum Dialog {
    Prompt(Purpose, String),
    Unsaved(Departure),
    Overwrite(PathBuf, Writing),
}

pub enum Purpose {
    Command,
    Search(Direction),
    SaveAs(Option<Departure>),
}

/// A way of leaving the present text behind.
pub enum Departure {
    Quit,
    Open(Example),
    Blank(&'static Language),
}

pub enum Writing {
    Export,
    Save(Option<Departure>),
}

impl Dialog {
    pub fn prompt(purpose: Purpose) -> Self {
        Self::Prompt(purpose, String::new())
    }

    /// A prompt's text after a key. Backspace on an empty one closes it.
    pub fn typed(mut text: String, key: Key) -> Option<String> {
        match key {
            Key::Char(c) => text.push(c),
            Key::Code(KeyCode::Backspace) => text.truncate(text.grapheme_indices(true).next_back()?.0),
            Key::Ctrl('u') => text.clear(),
            _ => {}
        }
        Some(text)
    }

    pub fn paste(&mut self, pasted: &str) {
        if let Self::Prompt(_, text) = self {
            text.extend(pasted.trim().chars().map(|c| if c.is_control() { ' ' } else { c }));
        }
    }
}

pub fn file_name(path: &std::path::Path) -> Line {
    Line::new(Ink::Name, path.display().to_string())
}

impl App {
    pub(super) fn answer(&mut self, dialog: Dialog, key: Key) {
        match (dialog, key) {
            (_, Key::Code(KeyCode::Esc) | Key::Ctrl('c')) => {}
            (Dialog::Prompt(purpose, text), Key::Code(KeyCode::Enter)) => self.submit(purpose, text.trim()),
            (Dialog::Prompt(purpose, text), _) => {
                self.dialog = Dialog::typed(text, key).map(|text| Dialog::Prompt(purpose, text))
            }
            // Most likely a hasty Esc. If the question stayed, the keys typed next could answer it.
            (_, Key::Alt(_)) => {}
            (Dialog::Unsaved(departure), Key::Char('s') | Key::Ctrl('s')) => self.save(Some(departure)),
            (Dialog::Unsaved(departure), Key::Char('d')) => self.leave(departure),
            (Dialog::Overwrite(path, Writing::Export), Key::Char('y')) => self.export(&path),
            (Dialog::Overwrite(path, Writing::Save(then)), Key::Char('y')) => self.write_document(path, then),
            (Dialog::Overwrite(_, Writing::Save(then)), Key::Char('n')) => {
                self.dialog = Some(Dialog::prompt(Purpose::SaveAs(then)))
            }
            (Dialog::Overwrite(..), Key::Char('n')) => self.message = Some(say!("Nothing was written.")),
            (dialog, _) => self.dialog = Some(dialog),
        }
    }

    fn submit(&mut self, purpose: Purpose, text: &str) {
        match purpose {
            Purpose::Command => self.command(text),
            Purpose::Search(direction) => {
                self.message = self.session.as_mut().and_then(|session| session.search_for(text, direction))
            }
            Purpose::SaveAs(_) if text.is_empty() => self.message = Some(say!("Nothing was saved.")),
            Purpose::SaveAs(then) => match typed_path(text) {
                path if path.exists() => self.dialog = Some(Dialog::Overwrite(path, Writing::Save(then))),
                path => self.write_document(path, then),
            },
        }
    }

    /// Leaves the present text, after asking if it is unsaved.
    pub(super) fn depart(&mut self, departure: Departure) {
        match self.document.as_ref().is_some_and(Document::is_unsaved) {
            true => self.dialog = Some(Dialog::Unsaved(departure)),
            false => self.leave(departure),
        }
    }

    fn leave(&mut self, departure: Departure) {
        match departure {
            Departure::Quit => self.request = Some(Request::Quit),
            Departure::Open(example) => {
                let program = example.program(self.settings.clone());
                match program.start() {
                    Ok(run) => self.open(program, run, None, 0),
                    Err(error) => self.message = Some(Line::message(&error.summary(&program.source))),
                }
            }
            Departure::Blank(language) => {
                self.document = Some(Document::blank(language, self.settings.clone()));
                (self.session, self.overlay, self.screen) = (None, None, Screen::Editor);
            }
        }
    }

    pub(super) fn save(&mut self, then: Option<Departure>) {
        let Some(document) = &self.document else { return };
        match document.path() {
            Some(path) if document.differs_on_disk() => {
                self.dialog = Some(Dialog::Overwrite(path.to_owned(), Writing::Save(then)))
            }
            Some(path) => self.write_document(path.to_owned(), then),
            None => self.dialog = Some(Dialog::Prompt(Purpose::SaveAs(then), document.suggested_name())),
        }
    }

    fn write_document(&mut self, path: PathBuf, then: Option<Departure>) {
        let Some(document) = &mut self.document else { return };
        match document.save(&path) {
            Ok(()) => {
                if document.awaited_step.is_some() {
                    // If it is not mended yet, the editor says so already.
                    let program = document.program();
                    self.rerun(program).ok();
                }
                self.message = Some(say!("Saved {}.", file_name(&path)));
                then.into_iter().for_each(|departure| self.leave(departure));
            }
            Err(error) => {
                self.message = Some(say!(
                    "Cannot save {}: {}. Your text is kept.",
                    file_name(&path),
                    Line::message(&error.to_string())
                ));
                self.dialog = Some(Dialog::prompt(Purpose::SaveAs(then)));
            }
        }
    }
}

/// A path as people type one: perhaps in quotes, perhaps from `~/`.
pub fn typed_path(text: &str) -> PathBuf {
    let text = ['"', '\''].iter().find_map(|quote| text.strip_prefix(*quote)?.strip_suffix(*quote)).unwrap_or(text);
    text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or_else(|| text.into())
}
