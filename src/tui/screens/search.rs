//! Implements the search of the examples: a query, and a list that narrows as the query is typed.

use ratatui::layout::{Position, Rect};

use super::list_areas::ListAreas;
use super::program_list::{LIST, ProgramList};
use crate::examples::search;
use crate::tui::draw::Target;
use crate::tui::draw::{Canvas, INSET_MARGINS, VisibleLines, columns_of, inner_size, inset};
use crate::tui::event::{Key, KeyPress, Mouse};
use crate::tui::prompt::PromptText;
use crate::tui::request::Request;
use crate::view::{Line, TextKind, counted, say};

const LABEL: &str = "Search: ";
const NO_MATCH_ADVICE: &str = "Every word must be in an example's title, topic, language, description or program. \
    Try fewer words, or a word such as closure, stuck or lambda.";

pub struct SearchScreen {
    query: PromptText,
    pub results: ProgramList,
    /// Typing ends when a result is opened, so that letters are keys again when the user comes back to the results.
    pub is_typing: bool,
}

impl SearchScreen {
    pub fn new() -> Self {
        Self { query: PromptText::new(""), results: ProgramList::of_examples(search("")), is_typing: true }
    }

    /// Handles a key while the query is being typed.
    pub fn type_key(&mut self, press: KeyPress) -> Option<Request> {
        if matches!(press.key, Key::Enter | Key::Up | Key::Down | Key::PageUp | Key::PageDown) {
            let request = self.results.press(press.key);
            self.is_typing = request.is_none();
            return request;
        }
        self.edit_query(|query| query.press(press));
        None
    }

    pub fn paste(&mut self, text: &str) {
        self.edit_query(|query| query.paste(text));
    }

    pub fn mouse(&mut self, mouse: Mouse, target: Option<Target>) -> Option<Request> {
        let request = self.results.mouse(mouse, target)?;
        self.is_typing = false;
        Some(request)
    }

    pub fn draw(&self, canvas: &mut Canvas, query_row: Rect, body: Rect) {
        self.draw_query(canvas, query_row);
        if self.results.count() > 0 {
            return self.results.draw(canvas, ListAreas::stacked(body), &counted(self.results.count(), "example"));
        }
        let (width, height) = inner_size(body);
        let advice = inset(canvas.notation.wrapped(&NO_MATCH_ADVICE.into(), width - INSET_MARGINS, 0));
        canvas.draw_pane(LIST, body, &say!("No example matches"), &VisibleLines::scrolled_to(advice, 0, height));
    }

    fn draw_query(&self, canvas: &mut Canvas, row: Rect) {
        let notation = canvas.notation;
        canvas.write(row, &Line::new(TextKind::Title, LABEL));
        let field = columns_of(row, LABEL.len()..usize::MAX);
        // A long query is scrolled just far enough for the cursor to be in view.
        let before_cursor = notation.line(self.query.line_before_cursor());
        let first = (before_cursor.width() + 1).saturating_sub(field.width.into());
        let shown = notation.line(self.query.line()).columns(first..usize::MAX);
        canvas.put(field, &shown.clipped(field.width.into(), notation.ellipsis()));
        if self.is_typing {
            let cursor = before_cursor.columns(first..usize::MAX).width() as u16;
            canvas.cursor = Some(Position::new(field.x + cursor, field.y));
        }
    }

    fn edit_query(&mut self, edit: impl FnOnce(&mut PromptText)) {
        let before = self.query.contents();
        edit(&mut self.query);
        let after = self.query.contents();
        if after != before {
            self.results = ProgramList::of_examples(search(&after));
        }
    }
}
