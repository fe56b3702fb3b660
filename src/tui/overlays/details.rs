//! An opened closure, frame, list or type error, and whatever has been opened from it. It covers the foot of the panes.

use ratatui::layout::Rect;

use super::overlay::{Input, Overlay, Reply, closing, up_and_down};
use crate::machine::Check;
use crate::source::Span;
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, PanePart, panes, room, split_off};
use crate::tui::keymap::Hints;
use crate::tui::keys::{Action, KEYS};
use crate::tui::panes::{Bottom, Scene};
use crate::view::{Detail, Line, PaneKey, Row, Rows, TextKind, say};

const CODE: PaneKey = PaneKey("opened_code");
const ROWS: PaneKey = PaneKey("opened_rows");

pub struct Details {
    shown: Opened,
    /// Each was opened from the one before.
    beneath: Vec<Opened>,
    is_zoomed: bool,
}

struct Opened {
    detail: Detail,
    selected: usize,
    /// The first line of its code in view, once that has been scrolled.
    code_top: Option<usize>,
}

impl Opened {
    fn new(detail: Detail) -> Self {
        Self { detail, selected: 0, code_top: None }
    }
}

impl Details {
    pub fn new(detail: Detail) -> Self {
        Self { shown: Opened::new(detail), beneath: Vec::new(), is_zoomed: false }
    }

    /// Fails with what the check found, if that was no error.
    pub fn of_check(stepper: &Stepper) -> Result<Self, Line> {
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
        Ok(Self::new(Detail {
            title: say!(
                "The program is {}{}",
                word,
                error.span().map(|span| say!(" at {}", place(span))).unwrap_or_default()
            ),
            code: Line::message(&error.message).into(),
            rows_title: say!("Notes"),
            rows: Rows::from_vec(labels.chain(hint).collect()),
        }))
    }
}

impl Overlay for Details {
    fn handle(&mut self, input: Input, stepper: &mut Stepper) -> Reply {
        let Opened { detail, selected, .. } = &mut self.shown;
        match (input.action, detail.rows.get(*selected)) {
            (Some(Action::Select(direction)), _) => {
                *selected = direction.moved(*selected, input.times).min(detail.rows.count.saturating_sub(1));
            }
            (Some(Action::Open), Some(row)) => {
                if let Some(detail) = row.detail() {
                    self.beneath.push(std::mem::replace(&mut self.shown, Opened::new(detail)));
                }
            }
            (Some(Action::Why), Some(row)) => return Reply::Close(Some(stepper.go_to_origin(&row))),
            (Some(Action::Why), None) => {}
            (Some(Action::Zoom), _) => self.is_zoomed = !self.is_zoomed,
            (Some(Action::Close), _) => match self.beneath.pop() {
                Some(opened) => self.shown = opened,
                None => return Reply::Close(None),
            },
            _ => return input.by_default(|| Reply::CloseAndPass),
        }
        Reply::Taken(None)
    }

    fn click(&mut self, pane: PaneKey, part: PanePart, _: &mut Stepper) -> Reply {
        match (pane, part) {
            (ROWS, PanePart::Row(row) | PanePart::OutOfView(row)) => self.shown.selected = row,
            (CODE, PanePart::OutOfView(line)) => self.shown.code_top = Some(line),
            (ROWS | CODE, _) => {}
            _ => return Reply::CloseAndPass,
        }
        Reply::Taken(None)
    }

    fn can_open_selection(&self) -> bool {
        self.shown.detail.rows.get(self.shown.selected).is_some_and(|row| row.detail().is_some())
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let Opened { detail, selected, code_top } = &self.shown;
        let (stage, notation) = (scene.stage().area.intersection(scene.body), scene.notation);
        let has_rows = detail.rows.count > 0 || !detail.rows.when_empty.is_empty();
        let code_width = if has_rows { stage.width * 3 / 5 } else { stage.width };
        let mut code = Rect { width: code_width, ..stage };
        let mut rows = Rect { x: stage.x + code_width - 1, width: stage.width - code_width + 1, ..stage };
        let windows = |code, rows| {
            (
                panes::term(&detail.code, code, *code_top, notation),
                panes::rows(&detail.rows, rows, Some(*selected), notation),
            )
        };
        if !self.is_zoomed {
            let (whole_code, all_rows) = windows(code, rows);
            let wanted = whole_code.lines.len().max(all_rows.lines.len()).min(room(stage).1 * 2 / 5);
            let lines = wanted.max(Bottom::rule_or_verdict(scene).rows);
            (code, rows) = (split_off(code, lines).1, split_off(rows, lines).1);
        }
        let (code_window, rows_window) = windows(code, rows);
        canvas.clear(Rect { width: stage.width, ..code });
        canvas.border(code);
        if has_rows {
            canvas.boxed(ROWS, rows, &detail.rows_title, &rows_window);
        }
        canvas.fill(CODE, code, &detail.title, &code_window);
    }

    fn is_a_popup(&self) -> bool {
        true
    }

    fn hints(&self) -> Hints {
        closing(vec![
            up_and_down("select"),
            KEYS.hint(&[Action::Open], "open"),
            KEYS.hint(&[Action::Why], "why"),
            KEYS.hint(&[Action::Zoom], "zoom"),
        ])
    }
}
