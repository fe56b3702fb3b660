//! The gallery: one language's examples at a time, in teaching order, and then a blank program.

use crossterm::event::KeyCode;

use super::app::{App, Screen};
use super::dialog::Departure;
use super::keys::{Action, Key};
use super::stepper::PAGE;
use crate::lang::{Example, LANGUAGES, Language};
use crate::machine::Direction;
use crate::view::say;

pub struct Gallery {
    examples: Vec<Example>,
    language: usize,
    /// One past the last example is the blank program.
    pub selected: usize,
}

impl Gallery {
    pub fn new() -> Self {
        Self { examples: Example::all(), language: 0, selected: 0 }
    }

    pub fn language(&self) -> &'static Language {
        LANGUAGES[self.language]
    }

    pub fn examples(&self) -> impl Iterator<Item = &Example> {
        self.examples.iter().filter(|example| example.language.id == self.language().id)
    }

    pub fn example(&self) -> Option<&Example> {
        self.examples().nth(self.selected)
    }

    /// Past either end of a language's list lies the next language's, so two keys reach everything.
    pub fn select(&mut self, direction: Direction, rows: u64) {
        let last = self.examples().count();
        match direction {
            Direction::Forward if self.selected == last => self.turn(direction),
            Direction::Back if self.selected == 0 => {
                self.turn(direction);
                self.selected = self.examples().count();
            }
            _ => self.selected = direction.moved(self.selected, rows).min(last),
        }
    }

    fn turn(&mut self, direction: Direction) {
        (self.language, self.selected) = (direction.moved(self.language + LANGUAGES.len(), 1) % LANGUAGES.len(), 0);
    }
}

impl App {
    pub(super) fn press_in_gallery(&mut self, key: Key) {
        let gallery = &mut self.gallery;
        let choice = gallery.example().cloned().map_or(Departure::Blank(gallery.language()), Departure::Open);
        match (key, key.action()) {
            (Key::Char('n'), _) => self.depart(Departure::Blank(self.gallery.language())),
            (Key::Char(' '), _) | (_, Some(Action::Open)) => self.depart(choice),
            (Key::Code(KeyCode::PageDown), _) => gallery.select(Direction::Forward, 1),
            (Key::Code(KeyCode::PageUp), _) => gallery.select(Direction::Back, 1),
            (_, Some(Action::Select(direction))) => gallery.select(direction, 1),
            (_, Some(Action::Page(direction))) => gallery.select(direction, PAGE),
            (_, Some(Action::Step(direction) | Action::Focus(direction))) => gallery.turn(direction),
            (_, Some(Action::End(direction))) => {
                gallery.selected = if direction == Direction::Back { 0 } else { gallery.examples().count() }
            }
            (_, Some(Action::Edit)) => self.edit(),
            (_, Some(Action::Close | Action::Gallery)) if self.session.is_some() => self.screen = Screen::Stepper,
            (_, Some(Action::Help)) => {
                self.message = Some(say!("Choose a program and press Enter; there, ? lists every key."))
            }
            (_, Some(Action::Quit)) => self.depart(Departure::Quit),
            _ => {}
        }
    }
}
