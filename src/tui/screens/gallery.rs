//! Implements the gallery, which lists one language's examples in teaching order, and then a blank program.
//! Each built-in language has a tab. The library's languages share the last tab, whose list has a heading for each.

use ratatui::layout::Rect;

use super::list_areas::ListAreas;
use super::preview::{Openable, Scrolled};
use crate::examples::{Example, ExampleLanguage};
use crate::lang::LANGUAGES;
use crate::machine::Direction::{self, Back, Forward};
use crate::tui::draw::{Canvas, PanePart, Region, Target, VisibleLines, columns_of, inner_size, pane_contents};
use crate::tui::event::{Key, Mouse, MouseAction};
use crate::tui::keys::{Action, GALLERY_KEYS, GalleryAction, KEYS, PAGE_ROWS};
use crate::tui::request::Request;
use crate::view::{Line, Mark, Notation, PaneKey, Row, Rows, TextKind, say};

const BLANK_PROGRAM_TITLE: &str = "Start a blank program";
const LIBRARY_TAB: &str = "Rule files";
/// The narrowest window has room for only four more letters after the built-in languages.
const SHORT_LIBRARY_TAB: &str = "More";
const PROGRAMS: PaneKey = PaneKey("programs");

pub struct GalleryScreen {
    /// The built-in languages, and then the library's.
    languages: Vec<LanguageExamples>,
    language: usize,
    /// The index of the selected example. The index after the last example selects the blank program.
    selected: usize,
    scrolled: Scrolled,
    /// Whether the selection was made by a click on a language's heading, which only unfolds that language.
    is_heading_clicked: bool,
}

struct LanguageExamples {
    language: ExampleLanguage,
    title: String,
    examples: Vec<Example>,
}

/// A row of the list of programs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ListRow {
    /// The heading of one of the library's languages, by its index among all the languages.
    Heading(usize),
    /// An example of the current language, or after the last of those its blank program.
    Program(usize),
}

impl GalleryScreen {
    pub fn new() -> Self {
        let with_examples = |language: ExampleLanguage| LanguageExamples {
            language,
            title: language.title(),
            examples: Example::all_in(language),
        };
        Self {
            languages: ExampleLanguage::all().into_iter().map(with_examples).collect(),
            language: 0,
            selected: 0,
            scrolled: None,
            is_heading_clicked: false,
        }
    }

    pub fn press(&mut self, key: Key) -> Option<Request> {
        match (GALLERY_KEYS.action(key), KEYS.action(key)) {
            (Some(GalleryAction::New), _) => return Some(Openable::BlankProgram(self.language()).open()),
            (Some(GalleryAction::Open), _) => return Some(self.selection().open()),
            (Some(GalleryAction::Choose(direction)), _) | (_, Some(Action::Select(direction))) => {
                self.move_selection(direction, 1)
            }
            (_, Some(Action::Page(direction))) => self.move_selection(direction, PAGE_ROWS),
            (_, Some(Action::Step(direction) | Action::Focus(direction))) => self.switch_language(direction),
            (_, Some(Action::End(Back))) => self.choose(self.language, 0),
            (_, Some(Action::End(Forward))) => self.choose(self.language, self.examples().len()),
            _ => {}
        }
        None
    }

    /// Handles a click. A first click selects a program, and a click on the selected program opens it.
    fn click(&mut self, target: Target) -> Option<Request> {
        match target {
            Target::Language(index) => self.choose(index, 0),
            Target::Pane(PROGRAMS, PanePart::Row(row)) if row == self.selected_row() => {
                return Some(self.selection().open());
            }
            Target::Pane(PROGRAMS, PanePart::Row(row) | PanePart::OutOfView(row)) => match *self.rows().get(row)? {
                ListRow::Heading(language) => {
                    self.choose(language, 0);
                    self.is_heading_clicked = true;
                }
                ListRow::Program(program) => self.choose(self.language, program),
            },
            Target::Pane(pane, PanePart::OutOfView(place)) => self.scrolled = Some((pane, place)),
            Target::Pane(..) | Target::Timeline { .. } | Target::StartScreen => {}
        }
        None
    }

    pub fn mouse(&mut self, mouse: Mouse, target: Option<Target>) -> Option<Request> {
        match mouse.action {
            MouseAction::Scroll(direction) => self.move_selection(direction, 1),
            MouseAction::Click => return self.click(target?),
            MouseAction::Drag => {}
        }
        None
    }

    /// Whether a second click on the row that has just been clicked opens a program.
    pub fn opens_on_double_click(&self, pane: PaneKey) -> bool {
        pane == PROGRAMS && !self.is_heading_clicked
    }

    pub fn draw(&self, canvas: &mut Canvas, tabs: Rect, body: Rect) {
        let areas = ListAreas::side_by_side(body);
        self.draw_tabs(canvas, tabs);
        areas.draw_borders(canvas);
        canvas.fill_pane(PROGRAMS, areas.list, &say!("Programs"), &self.program_list(areas.list, canvas.notation));
        self.selection().draw_preview(canvas, areas.preview, areas.about, self.scrolled);
    }

    fn draw_tabs(&self, canvas: &mut Canvas, area: Rect) {
        let tabs = self.tabs(area.width.into());
        let mut column = 0;
        for (index, tab) in tabs.iter().enumerate() {
            canvas.set_target(columns_of(area, column..column + tab.width()), Target::Language(index));
            column += tab.width() + 1;
        }
        canvas.write(area, &Line::join(tabs, " "));
    }

    fn selection(&self) -> Openable {
        self.example().cloned().map_or(Openable::BlankProgram(self.language()), Openable::Example)
    }

    /// Returns a tab for each built-in language, and one for the library. In a narrow window the tabs are closer
    /// together, so that all are visible.
    fn tabs(&self, width: usize) -> Vec<Line> {
        let selected = self.language.min(LANGUAGES.len());
        let spaced = |(margin, library): (&'static str, &'static str)| {
            let tab = |(index, name): (usize, &'static str)| match index == selected {
                true => say!("[{}]", name).marked(Mark::Selected),
                false => say!("{}{}{}", margin, name, margin),
            };
            LANGUAGES.iter().map(|language| language.name).chain([library]).enumerate().map(tab).collect::<Vec<_>>()
        };
        let mut roomy = [(" ", LIBRARY_TAB), ("", LIBRARY_TAB)].into_iter().map(spaced);
        roomy.find(|tabs| Line::join(tabs.clone(), " ").fits(width)).unwrap_or_else(|| spaced(("", SHORT_LIBRARY_TAB)))
    }

    /// Returns the rows of the list. Of the library's languages, only the current one is unfolded.
    fn rows(&self) -> Vec<ListRow> {
        let programs = (0..=self.examples().len()).map(ListRow::Program);
        if self.language().is_built_in() {
            return programs.collect();
        }
        let before = (LANGUAGES.len()..=self.language).map(ListRow::Heading);
        let after = (self.language + 1..self.languages.len()).map(ListRow::Heading);
        before.chain(programs).chain(after).collect()
    }

    fn selected_row(&self) -> usize {
        self.rows().into_iter().take_while(|row| *row != ListRow::Program(self.selected)).count()
    }

    fn program_list(&self, list: Rect, notation: Notation) -> VisibleLines {
        let indent = if self.language().is_built_in() { "" } else { "  " };
        let text = |row| match row {
            ListRow::Heading(language) => Line::new(TextKind::Title, self.languages[language].title.clone()),
            ListRow::Program(program) => {
                say!("{}{}", indent, self.examples().get(program).map_or(BLANK_PROGRAM_TITLE, |example| example.title))
            }
        };
        let rows =
            self.rows().into_iter().map(|row| Row::new(say!("{}{}", Line::new(TextKind::Margin, " "), text(row))));
        let rows = Rows::from_vec(rows.collect());
        if self.language().is_built_in() {
            return pane_contents::rows(&rows, list, Some(self.selected_row()), notation);
        }
        self.library_list(&rows, list, notation)
    }

    /// Scrolls the library's list by rows and not by pages, so that the unfolded language is in view as a whole.
    fn library_list(&self, rows: &Rows, list: Rect, notation: Notation) -> VisibleLines {
        let (width, height) = inner_size(list);
        let selected = self.selected_row();
        let line = |index| {
            let text = rows.get(index).unwrap_or_default().into_text();
            let text = if index == selected { say!(">{}", text.without_margin()).marked(Mark::Selected) } else { text };
            notation.line(text).clipped(width, notation.ellipsis())
        };
        let past_the_language = selected - self.selected + self.examples().len() + 1;
        let first = past_the_language.saturating_sub(height).min(selected);
        let visible = VisibleLines::scrolled_to((0..rows.count).map(line).collect(), first, height);
        let region = |line| Region::whole_line(line, PanePart::Row(visible.hidden_above + line));
        VisibleLines { regions: (0..visible.lines.len()).map(region).collect(), ..visible }
    }

    fn current(&self) -> &LanguageExamples {
        &self.languages[self.language]
    }

    pub fn language(&self) -> ExampleLanguage {
        self.current().language
    }

    fn examples(&self) -> &[Example] {
        &self.current().examples
    }

    fn example(&self) -> Option<&Example> {
        self.examples().get(self.selected)
    }

    /// Moves the selection. Moving past either end of the list changes language, so two keys reach every example.
    fn move_selection(&mut self, direction: Direction, rows: u64) {
        let last = self.examples().len();
        match direction {
            Direction::Forward if self.selected == last => self.switch_language(direction),
            Direction::Back if self.selected == 0 => {
                self.switch_language(direction);
                self.selected = self.examples().len();
            }
            _ => self.choose(self.language, direction.moved(self.selected, rows).min(last)),
        }
    }

    fn switch_language(&mut self, direction: Direction) {
        self.choose(direction.moved(self.language + self.languages.len(), 1) % self.languages.len(), 0);
    }

    fn choose(&mut self, language: usize, program: usize) {
        self.language = language;
        self.selected = program;
        self.scrolled = None;
        self.is_heading_clicked = false;
    }
}
