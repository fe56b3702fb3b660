//! Draws the two panes that describe the selected entry of a list: a program and what to watch for in it, or a
//! language's grammar and who defined it.

use ratatui::layout::Rect;

use crate::examples::{Example, ExampleLanguage};
use crate::stepper::BreakpointSet;
use crate::tui::draw::{Canvas, INSET_MARGINS, Listing, VisibleLines, inner_size, inset, pane_contents};
use crate::tui::request::{LeaveAction, Request};
use crate::view::{Line, PaneKey, say};

const PREVIEW: PaneKey = PaneKey("preview");
const ABOUT: PaneKey = PaneKey("about");
/// The later lines of a wrapped production are indented by this much, so that they are not taken for a new one.
const GRAMMAR_HANGING_INDENT: usize = 6;

/// Something that can be opened from a list.
#[derive(Clone)]
pub enum Openable {
    Example(Example),
    BlankProgram(ExampleLanguage),
}

/// The pane (preview or description) that a click has scrolled, and how far.
pub type Scrolled = Option<(PaneKey, usize)>;

impl Openable {
    pub fn language(&self) -> ExampleLanguage {
        match self {
            Self::Example(example) => example.language,
            Self::BlankProgram(language) => *language,
        }
    }

    pub fn open(&self) -> Request {
        Request::ConfirmAndLeave(match self {
            Self::Example(example) => LeaveAction::OpenExample(example.clone()),
            Self::BlankProgram(language) => LeaveAction::NewProgram(*language),
        })
    }

    /// Fills the two panes, whose borders are drawn already. A short window has no room for the preview.
    pub fn draw_preview(&self, canvas: &mut Canvas, preview: Option<Rect>, about: Rect, scrolled: Scrolled) {
        let notation = canvas.notation;
        let scrolled_to = |key| scrolled.filter(|(pane, _)| *pane == key).map(|(_, place)| place);
        let paragraph = |key, lines: Vec<Line>, area: Rect, hang| {
            let lines = lines.iter().flat_map(|line| notation.wrapped(line, inner_size(area).0 - INSET_MARGINS, hang));
            VisibleLines::scrolled_to(inset(lines.collect()), scrolled_to(key).unwrap_or(0), inner_size(area).1)
        };
        // Only the language that is previewed is read.
        let language = match self.language().load() {
            Ok(language) => language,
            Err(error) => {
                let fault = paragraph(ABOUT, vec![Line::message(&error.message)], about, 0);
                return canvas.fill_pane(ABOUT, about, &say!("Its rules cannot be read"), &fault);
            }
        };
        match (self, preview) {
            (Self::Example(example), Some(area)) => {
                let source = &example.source();
                let listing = Listing { source, tokens: &language.lexicon.tokens(source), marks: Vec::new() };
                let text =
                    pane_contents::source(&listing, area, scrolled_to(PREVIEW), &BreakpointSet::default(), notation);
                canvas.fill_pane(PREVIEW, area, &example.path().into(), &text);
            }
            (Self::BlankProgram(_), Some(area)) => {
                let grammar = language.grammar.lines().map(Line::schema).collect();
                let lines = paragraph(PREVIEW, grammar, area, GRAMMAR_HANGING_INDENT);
                canvas.fill_pane(PREVIEW, area, &say!("Grammar"), &lines);
            }
            (_, None) => {}
        }
        let (title, words) = match self {
            Self::Example(example) => ("What to watch for", example.watch_for),
            Self::BlankProgram(_) => ("Defined by", language.credit),
        };
        canvas.fill_pane(ABOUT, about, &title.into(), &paragraph(ABOUT, vec![words.into()], about, 0));
    }
}
