//! Shows the details of a closure, frame, list or type error, in a popup over the lower part of the panes. Opening one
//! of its rows shows that row's details in turn.

use ratatui::layout::Rect;

use super::overlay::{Overlay, OverlayInput, OverlayReply, hints_with_close, up_and_down_hint};
use crate::machine::Check;
use crate::source::Span;
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, PanePart, inner_size, pane_contents, split_off_bottom};
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, KEYS, OverlayKind};
use crate::tui::panes::{BottomPane, Scene};
use crate::view::{Detail, Line, PaneKey, Row, Rows, TextKind, say};

const CODE: PaneKey = PaneKey("opened_code");
const ROWS: PaneKey = PaneKey("opened_rows");
/// The code's share of the width, in fifths, when there are rows beside it.
const CODE_WIDTH_FIFTHS: u16 = 3;
/// The share of the height, in fifths, that the contents may ask for unless zoomed, so that the panes stay in view.
const MAX_HEIGHT_FIFTHS: usize = 2;

pub struct DetailsOverlay {
    shown: OpenedDetail,
    /// The details that closing returns to, the last first. Each was opened from the one before it.
    parents: Vec<OpenedDetail>,
    is_zoomed: bool,
    kind: Option<OverlayKind>,
}

struct OpenedDetail {
    detail: Detail,
    selected: usize,
    /// The first visible line of the code, once the user has scrolled it.
    code_top: Option<usize>,
}

impl OpenedDetail {
    fn new(detail: Detail) -> Self {
        Self { detail, selected: 0, code_top: None }
    }
}

impl DetailsOverlay {
    pub fn new(detail: Detail) -> Self {
        Self { shown: OpenedDetail::new(detail), parents: Vec::new(), is_zoomed: false, kind: None }
    }

    /// Opens the error from the program's static check. If there is none, fails with a message that says so.
    pub fn for_check_error(stepper: &Stepper) -> Result<Self, Line> {
        let (word, error) = match stepper.run.check() {
            Check::SyntaxOnly => return Err(say!("{} checks nothing but syntax.", stepper.program.language.name)),
            Check::Passed(result) => return Err(say!("The program passes its check: {}.", result.clone())),
            Check::Failed(word, error) => (*word, error),
            Check::GaveUp(error) => ("unchecked", error),
        };
        let source = &stepper.program.source;
        let place = |span: Span| source.position(span.start()).to_string();
        let labels = error.labels.iter().filter(|label| !label.text.is_empty());
        let labels = labels.map(|label| Row::new(say!(" {}: {}", place(label.span), Line::message(&label.text))));
        let hint = error
            .hint
            .iter()
            .map(|hint| Row::new(say!(" {} {}", Line::new(TextKind::Good, "Hint:"), Line::message(hint))));
        let detail = Detail {
            title: say!(
                "The program is {}{}",
                word,
                error.span().map(|span| say!(" at {}", place(span))).unwrap_or_default()
            ),
            code: Line::message(&error.message).into(),
            rows_title: say!("Notes"),
            rows: Rows::from_vec(labels.chain(hint).collect()),
        };
        Ok(Self { kind: Some(OverlayKind::Check), ..Self::new(detail) })
    }
}

impl Overlay for DetailsOverlay {
    fn handle(&mut self, input: OverlayInput, stepper: &mut Stepper) -> OverlayReply {
        let OpenedDetail { detail, selected, .. } = &mut self.shown;
        match (input.action, detail.rows.get(*selected)) {
            (Some(Action::Select(direction)), _) => {
                *selected = direction.moved(*selected, input.times).min(detail.rows.count.saturating_sub(1));
            }
            (Some(Action::Open), Some(row)) => {
                if let Some(detail) = row.detail() {
                    self.parents.push(std::mem::replace(&mut self.shown, OpenedDetail::new(detail)));
                }
            }
            (Some(Action::Why), Some(row)) => return OverlayReply::Close(Some(stepper.go_to_origin(&row))),
            (Some(Action::Why), None) => {}
            (Some(Action::Zoom), _) => self.is_zoomed = !self.is_zoomed,
            (Some(Action::Close), _) => match self.parents.pop() {
                Some(opened) => self.shown = opened,
                None => return OverlayReply::Close(None),
            },
            _ => return input.default_reply(|| OverlayReply::CloseAndPassOn),
        }
        OverlayReply::Handled(None)
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, _: &mut Stepper) -> OverlayReply {
        match (pane, part) {
            (ROWS, PanePart::Row(row) | PanePart::OutOfView(row)) => self.shown.selected = row,
            (CODE, PanePart::OutOfView(line)) => self.shown.code_top = Some(line),
            (ROWS | CODE, _) => {}
            _ => return OverlayReply::CloseAndPassOn,
        }
        OverlayReply::Handled(None)
    }

    fn can_open_selection(&self) -> bool {
        self.shown.detail.rows.get(self.shown.selected).is_some_and(|row| row.detail().is_some())
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let OpenedDetail { detail, selected, code_top } = &self.shown;
        let whole_area = scene.layout_context().area.intersection(scene.body);
        let notation = scene.notation;
        let has_rows = detail.rows.count > 0 || !detail.rows.when_empty.is_empty();
        let code_width = if has_rows { whole_area.width * CODE_WIDTH_FIFTHS / 5 } else { whole_area.width };
        let mut code = Rect { width: code_width, ..whole_area };
        let mut rows =
            Rect { x: whole_area.x + code_width - 1, width: whole_area.width - code_width + 1, ..whole_area };
        let lay_out = |code, rows| {
            (
                pane_contents::term(&detail.code, code, *code_top, notation),
                pane_contents::rows(&detail.rows, rows, Some(*selected), notation),
            )
        };
        if !self.is_zoomed {
            let (whole_code, all_rows) = lay_out(code, rows);
            let wanted =
                whole_code.lines.len().max(all_rows.lines.len()).min(inner_size(whole_area).1 * MAX_HEIGHT_FIFTHS / 5);
            let lines = wanted.max(BottomPane::rule_or_verdict(scene).rows);
            (code, rows) = (split_off_bottom(code, lines).1, split_off_bottom(rows, lines).1);
        }
        let (visible_code, visible_rows) = lay_out(code, rows);
        canvas.clear(Rect { width: whole_area.width, ..code });
        canvas.draw_border(code);
        if has_rows {
            canvas.draw_pane(ROWS, rows, &detail.rows_title, &visible_rows);
        }
        canvas.fill_pane(CODE, code, &detail.title, &visible_code);
    }

    fn is_a_popup(&self) -> bool {
        true
    }

    fn kind(&self) -> Option<OverlayKind> {
        self.kind
    }

    fn panes_to_speak(&self) -> &'static [PaneKey] {
        &[CODE, ROWS]
    }

    fn hints(&self) -> FooterHints {
        hints_with_close(vec![
            up_and_down_hint("select"),
            KEYS.hint(&[Action::Open], "open"),
            KEYS.hint(&[Action::Why], "why"),
            KEYS.hint(&[Action::Zoom], "zoom"),
        ])
    }
}
