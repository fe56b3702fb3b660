//! Implements the gallery's screen, which lists one language's examples in teaching order, and then a blank program.

use ratatui::layout::{Constraint, Layout, Margin, Rect, Spacing};

use crate::lang::{Example, LANGUAGES, Language, Settings};
use crate::machine::Direction::{self, Back, Forward};
use crate::stepper::BreakpointSet;
use crate::tui::draw::{
    Canvas, INSET_MARGINS, Listing, PanePart, Target, VisibleLines, columns_of, inner_size, inset, pane_contents,
    split_off_bottom,
};
use crate::tui::event::{Key, Mouse, MouseAction};
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, GALLERY_KEYS, GalleryAction, KEYS, OverlayKind, PAGE_ROWS};
use crate::tui::request::{LeaveAction, Request};
use crate::view::{Line, Mark, Notation, PaneKey, Row, Rows, TextKind, say};

const LIST_WIDTH: u16 = 33;
const ABOUT_ROWS: usize = 3;
const BLANK_PROGRAM_TITLE: &str = "Start a blank program";
const PROGRAMS: PaneKey = PaneKey("programs");
const PREVIEW: PaneKey = PaneKey("preview");
const ABOUT: PaneKey = PaneKey("about");
/// The later lines of a wrapped production are indented by this much, so that they are not taken for a new one.
const GRAMMAR_HANGING_INDENT: usize = 6;

pub struct GalleryScreen {
    examples: Vec<Example>,
    language: usize,
    /// The index of the selected example. The index after the last example selects the blank program.
    selected: usize,
    /// The pane (preview or description) that a click has scrolled, and how far.
    scrolled: Option<(PaneKey, usize)>,
}

struct GalleryAreas {
    header: Rect,
    tabs: Rect,
    list: Rect,
    preview: Rect,
    about: Rect,
}

impl GalleryScreen {
    pub fn new() -> Self {
        Self { examples: Example::all(), language: 0, selected: 0, scrolled: None }
    }

    pub fn press(&mut self, key: Key) -> Option<Request> {
        match (GALLERY_KEYS.action(key), KEYS.action(key)) {
            (Some(GalleryAction::New), _) => {
                return Some(Request::ConfirmAndLeave(LeaveAction::NewProgram(self.language())));
            }
            (Some(GalleryAction::Open), _) => return Some(self.open()),
            (Some(GalleryAction::Choose(direction)), _) | (_, Some(Action::Select(direction))) => {
                self.move_selection(direction, 1)
            }
            (_, Some(Action::Page(direction))) => self.move_selection(direction, PAGE_ROWS),
            (_, Some(Action::Step(direction) | Action::Focus(direction))) => self.switch_language(direction),
            (_, Some(Action::End(Back))) => self.choose(self.language, 0),
            (_, Some(Action::End(Forward))) => self.choose(self.language, self.examples().count()),
            (_, Some(Action::Edit)) => return Some(Request::Edit),
            (_, Some(Action::Close | Action::Gallery)) => return Some(Request::LeaveGallery),
            (_, Some(help @ Action::Show(OverlayKind::Help))) => {
                let open = GALLERY_KEYS.key_name(GalleryAction::Open);
                let help = KEYS.key_name(help);
                return Some(Request::ShowMessage(say!(
                    "Choose a program and press {}; there, {} lists every key.",
                    open,
                    help
                )));
            }
            (_, Some(Action::Quit)) => return Some(Request::ConfirmAndLeave(LeaveAction::Quit)),
            _ => {}
        }
        None
    }

    /// Handles a click. A first click selects a program, and a click on the selected program opens it.
    fn click(&mut self, target: Target) -> Option<Request> {
        match target {
            Target::Language(index) => self.choose(index, 0),
            Target::Pane(PROGRAMS, PanePart::Row(row)) if row == self.selected => return Some(self.open()),
            Target::Pane(PROGRAMS, PanePart::Row(row) | PanePart::OutOfView(row)) => self.choose(self.language, row),
            Target::Pane(pane, PanePart::OutOfView(place)) => self.scrolled = Some((pane, place)),
            Target::Pane(..) | Target::Timeline { .. } => {}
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

    pub fn lists_programs_in(pane: PaneKey) -> bool {
        pane == PROGRAMS
    }

    pub fn hints(&self, can_go_back: bool) -> FooterHints {
        let optional = vec![
            KEYS.hint(&[Action::Select(Back), Action::Select(Forward)], "choose"),
            KEYS.hint(&[Action::Step(Back), Action::Step(Forward)], "language"),
            GALLERY_KEYS.hint(&[GalleryAction::Open], "open"),
            GALLERY_KEYS.hint(&[GalleryAction::New], "new"),
        ];
        let back = can_go_back.then(|| KEYS.hint(&[Action::Close], "back"));
        FooterHints { optional, always_shown: back.into_iter().chain([KEYS.hint(&[Action::Quit], "quit")]).collect() }
    }

    pub fn screen_reader_text(&self) -> Line {
        say!("{}: {}", self.language().name, self.example().map_or(BLANK_PROGRAM_TITLE, |example| example.title))
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let notation = canvas.notation;
        let GalleryAreas { header, tabs, list, preview, about } = GalleryAreas::new(area);
        let title =
            say!("{}  step through a language by the rules of its text", Line::new(TextKind::Title, "mapsto ↦"));
        canvas.write(header, &title);
        self.draw_tabs(canvas, tabs);
        for area in [list, preview, about] {
            canvas.draw_border(area);
        }
        canvas.fill_pane(PROGRAMS, list, &say!("Programs"), &self.program_list(list, notation));

        let scrolled_to = |key| self.scrolled.filter(|(pane, _)| *pane == key).map(|(_, place)| place);
        let paragraph = |key, lines: Vec<Line>, area: Rect, hang| {
            let lines = lines.iter().flat_map(|line| notation.wrapped(line, inner_size(area).0 - INSET_MARGINS, hang));
            VisibleLines::scrolled_to(inset(lines.collect()), scrolled_to(key).unwrap_or(0), inner_size(area).1)
        };
        let Some(example) = self.example() else {
            let grammar = self.language().grammar.lines().map(Line::schema).collect();
            let lines = paragraph(PREVIEW, grammar, preview, GRAMMAR_HANGING_INDENT);
            canvas.fill_pane(PREVIEW, preview, &say!("Grammar"), &lines);
            let credit = vec![self.language().credit.into()];
            return canvas.fill_pane(ABOUT, about, &say!("Defined by"), &paragraph(ABOUT, credit, about, 0));
        };
        let source = &example.program(Settings::default()).source;
        let listing = Listing { source, tokens: &example.language.lexicon.tokens(source), marks: Vec::new() };
        let text = pane_contents::source(&listing, preview, scrolled_to(PREVIEW), &BreakpointSet::default(), notation);
        canvas.fill_pane(PREVIEW, preview, &example.path().into(), &text);
        let watch_for = vec![example.watch_for.into()];
        canvas.fill_pane(ABOUT, about, &say!("What to watch for"), &paragraph(ABOUT, watch_for, about, 0));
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

    fn open(&self) -> Request {
        Request::ConfirmAndLeave(
            self.example().cloned().map_or(LeaveAction::NewProgram(self.language()), LeaveAction::OpenExample),
        )
    }

    /// Returns a tab for each language. In a narrow window the tabs are closer together, so that all are visible.
    fn tabs(&self, width: usize) -> Vec<Line> {
        let spaced = |margin: &'static str| {
            let tab = |language: &Language| match language.id == self.language().id {
                true => say!("[{}]", language.name).marked(Mark::Selected),
                false => say!("{}{}{}", margin, language.name, margin),
            };
            LANGUAGES.iter().copied().map(tab).collect::<Vec<_>>()
        };
        let roomy = spaced(" ");
        if Line::join(roomy.clone(), " ").fits(width) { roomy } else { spaced("") }
    }

    fn program_list(&self, list: Rect, notation: Notation) -> VisibleLines {
        let titles = self.examples().map(|example| example.title).chain([BLANK_PROGRAM_TITLE]);
        let rows = Rows::from_vec(
            titles.map(|title| Row::new(say!("{}{}", Line::new(TextKind::Margin, " "), title))).collect(),
        );
        pane_contents::rows(&rows, list, Some(self.selected), notation)
    }

    pub fn language(&self) -> &'static Language {
        LANGUAGES[self.language]
    }

    fn examples(&self) -> impl Iterator<Item = &Example> {
        self.examples.iter().filter(|example| example.language.id == self.language().id)
    }

    fn example(&self) -> Option<&Example> {
        self.examples().nth(self.selected)
    }

    /// Moves the selection. Moving past either end of the list changes language, so two keys reach every example.
    fn move_selection(&mut self, direction: Direction, rows: u64) {
        let last = self.examples().count();
        match direction {
            Direction::Forward if self.selected == last => self.switch_language(direction),
            Direction::Back if self.selected == 0 => {
                self.switch_language(direction);
                self.selected = self.examples().count();
            }
            _ => self.choose(self.language, direction.moved(self.selected, rows).min(last)),
        }
    }

    fn switch_language(&mut self, direction: Direction) {
        self.choose(direction.moved(self.language + LANGUAGES.len(), 1) % LANGUAGES.len(), 0);
    }

    fn choose(&mut self, language: usize, program: usize) {
        self.language = language;
        self.selected = program;
        self.scrolled = None;
    }
}

impl GalleryAreas {
    fn new(area: Rect) -> Self {
        let one = Constraint::Length(1);
        let [header, tabs, body, _footer] = Layout::vertical([one, one, Constraint::Fill(1), one]).areas(area);
        let [header, tabs] = [header, tabs].map(|row| row.inner(Margin::new(1, 0)));
        let (upper, about) = split_off_bottom(body, ABOUT_ROWS);
        let widths = [Constraint::Length(LIST_WIDTH.min(area.width / 2)), Constraint::Fill(1)];
        let [list, preview] = Layout::horizontal(widths).spacing(Spacing::Overlap(1)).areas(upper);
        Self { header, tabs, list, preview, about }
    }
}
