//! Implements the start screen's menu, which offers the things that people come to mapsto for.

use ratatui::layout::Rect;

use super::selection;
use crate::examples::{TOPICS, Topic};
use crate::tui::draw::{Canvas, PanePart, Region, Target, VisibleLines, inner_size};
use crate::tui::event::{Key, Mouse, MouseAction};
use crate::tui::keys::{GALLERY_KEYS, GalleryAction};
use crate::view::{Line, Mark, Notation, PaneKey, TextKind, say};

const MENU: PaneKey = PaneKey("menu");
const INTRODUCTION: &str = "At each step it shows what happens next, which rule says so, and what changed.";
/// The width of the column of titles, with the gap after it.
const TITLE_WIDTH: usize = 26;
/// The columns that a choice takes with its summary beside it. A narrower menu shows only the titles.
const FULL_WIDTH: usize = 74;

#[derive(Clone, Copy)]
pub enum StartChoice {
    GuidedRun,
    Topic(&'static Topic),
    OwnProgram,
    OwnLanguage,
    Browse,
    Search,
}

pub struct StartMenu {
    choices: Vec<StartChoice>,
    selected: usize,
}

impl StartChoice {
    fn heading(self) -> &'static str {
        match self {
            Self::GuidedRun => "New here?",
            Self::Topic(_) => "Explore a topic",
            Self::OwnProgram | Self::OwnLanguage => "Write your own",
            Self::Browse | Self::Search => "Find an example",
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::GuidedRun => "A guided first run",
            Self::Topic(topic) => topic.title,
            Self::OwnProgram => "A program of your own",
            Self::OwnLanguage => "A language of your own",
            Self::Browse => "Browse every example",
            Self::Search => "Search the examples",
        }
    }

    fn summary(self) -> &'static str {
        match self {
            Self::GuidedRun => "Learn to read the screen, on a small program.",
            Self::Topic(topic) => topic.summary,
            Self::OwnProgram => "Choose a language, and type a program in it.",
            Self::OwnLanguage => "Write its rules, and run programs by them.",
            Self::Browse => "See the gallery, one language at a time.",
            Self::Search => "Look for a title, a language or some code.",
        }
    }
}

impl StartMenu {
    pub fn new() -> Self {
        use StartChoice::{Browse, GuidedRun, OwnLanguage, OwnProgram, Search};
        let topics = TOPICS.iter().map(StartChoice::Topic);
        let choices = [GuidedRun].into_iter().chain(topics).chain([OwnProgram, OwnLanguage, Browse, Search]);
        Self { choices: choices.collect(), selected: 0 }
    }

    /// Handles a key, and returns the choice that it makes, if any.
    pub fn press(&mut self, key: Key) -> Option<StartChoice> {
        match GALLERY_KEYS.action(key) {
            Some(GalleryAction::Open) => return Some(self.choices[self.selected]),
            Some(GalleryAction::New) => return Some(StartChoice::OwnProgram),
            _ => self.selected = selection::after_key(key, self.selected, self.choices.len())?,
        }
        None
    }

    /// Handles the mouse. One click makes a choice, since there is no preview to look at first.
    pub fn mouse(&mut self, mouse: Mouse, target: Option<Target>) -> Option<StartChoice> {
        match (mouse.action, target) {
            (MouseAction::Scroll(direction), _) => {
                self.selected = selection::after_scroll(direction, self.selected, self.choices.len())
            }
            (MouseAction::Click, Some(Target::Pane(MENU, PanePart::Row(row)))) => {
                self.selected = row;
                return Some(self.choices[row]);
            }
            (MouseAction::Click, Some(Target::Pane(MENU, PanePart::OutOfView(row)))) => self.selected = row,
            (MouseAction::Click | MouseAction::Drag, _) => {}
        }
        None
    }

    pub fn draw(&self, canvas: &mut Canvas, subheading: Rect, body: Rect) {
        let notation = canvas.notation;
        let (width, height) = inner_size(body);
        let above_menu = match width >= FULL_WIDTH {
            true if INTRODUCTION.len() <= subheading.width.into() => INTRODUCTION,
            true => "",
            false => self.choices[self.selected].summary(),
        };
        canvas.write(subheading, &above_menu.into());
        let menu = self.with_headings(width, height, notation).unwrap_or_else(|| {
            let row = |index| vec![self.row(index, width, notation)];
            VisibleLines::page_of_rows(self.choices.len(), self.selected, height, 0, row)
        });
        canvas.draw_pane(MENU, body, &say!("Where would you like to start?"), &menu);
    }

    /// Lays out the choices in groups, in the middle of the pane. Returns `None` if the pane is too short for that.
    fn with_headings(&self, width: usize, height: usize, notation: Notation) -> Option<VisibleLines> {
        let mut rows: Vec<(Line, Option<usize>)> = Vec::new();
        for (index, choice) in self.choices.iter().enumerate() {
            let previous = index.checked_sub(1).map(|previous| self.choices[previous].heading());
            if previous != Some(choice.heading()) {
                rows.extend(previous.map(|_| (Line::default(), None)));
                rows.push((Line::new(TextKind::Title, choice.heading()), None));
            }
            rows.push((say!(" {}", self.row(index, width, notation)), Some(index)));
        }
        let top = height.checked_sub(rows.len())? / 2;
        let left = (width.saturating_sub(FULL_WIDTH) / 2).max(1);
        let mut menu = VisibleLines { lines: vec![Line::default(); top], ..VisibleLines::default() };
        for (line, index) in rows {
            menu.regions.extend(index.map(|index| Region::whole_line(menu.lines.len(), PanePart::Row(index))));
            menu.lines.push(say!("{}{}", Line::spaces(left), line));
        }
        Some(menu)
    }

    fn row(&self, index: usize, width: usize, notation: Notation) -> Line {
        let choice = self.choices[index];
        let summary = if width >= FULL_WIDTH { choice.summary() } else { "" };
        let title = Line::from(choice.title()).padded(TITLE_WIDTH);
        notation.line(match index == self.selected {
            true => say!(">{}{}", title, summary).marked(Mark::Selected),
            false => say!(" {}{}", title.styled(TextKind::Rule), summary),
        })
    }
}
