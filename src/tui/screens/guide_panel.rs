//! Draws the guide of the first run in a terminal, in a box above the stepper.

use ratatui::layout::{Margin, Rect};

use crate::tui::draw::{Canvas, INSET_MARGINS, Viewport, inner_size, inset};
use crate::tui::guide::GuideStage;
use crate::tui::keymap::KeyHint;
use crate::tui::keys::{Action, KEYS};
use crate::view::{Line, TextKind, say};

const BORDER_ROWS: u16 = 2;

#[derive(Clone, Copy)]
pub struct GuidePanel {
    stage: GuideStage,
    area: Rect,
    /// The rest of the window.
    pub stepper_viewport: Viewport,
}

impl GuidePanel {
    /// Returns `None` if the stepper cannot spare the rows. The box is as tall as the longest stage needs, so that the
    /// panes under it hold still.
    pub fn new(stage: GuideStage, window: Viewport) -> Option<Self> {
        let text_rows = GuideStage::all().map(|stage| lines(stage, window).len()).max()?;
        let area = Rect { height: u16::try_from(text_rows).ok()? + BORDER_ROWS, ..window.area };
        let rest = Rect { y: area.bottom(), height: window.area.height.checked_sub(area.height)?, ..window.area };
        let stepper_viewport = Viewport { area: rest, ..window };
        stepper_viewport.is_large_enough().then_some(Self { stage, area, stepper_viewport })
    }

    /// Returns the stage as one message, for the footer of a window that is too short for the box.
    pub fn as_message(stage: GuideStage) -> Line {
        say!("{} {}", Line::new(TextKind::Title, format!("{}/{}", stage.number, stage.count)), words(stage))
    }

    pub fn draw(self, canvas: &mut Canvas) {
        let title = say!(" Guide, part {} of {} ", self.stage.number, self.stage.count).styled(TextKind::Title);
        let close = say!(" {} ", KeyHint::line([&KEYS.hint(&[Action::Close], "close the guide")]));
        canvas.draw_border(self.area);
        canvas.write_left_and_right(Rect { height: 1, ..self.area }.inner(Margin::new(1, 0)), &title, &close);
        canvas.put_all(self.area.inner(Margin::new(1, 1)), &inset(lines(self.stage, self.stepper_viewport)));
    }
}

/// Wraps a stage to the window's width. The task has a line of its own if the explanation fits on one.
fn lines(stage: GuideStage, window: Viewport) -> Vec<Line> {
    let width = inner_size(window.area).0.saturating_sub(INSET_MARGINS).max(1);
    let explanation = window.notation.line(stage.explanation);
    if explanation.fits(width) {
        return vec![explanation, window.notation.line(task(stage))];
    }
    window.notation.wrapped(&words(stage), width, 0)
}

fn words(stage: GuideStage) -> Line {
    say!("{} {}", stage.explanation, task(stage))
}

fn task(stage: GuideStage) -> Line {
    let Some((action, words)) = stage.task else { return Line::default() };
    say!("Press {} to {}.", KEYS.key_name(action), words).styled(TextKind::Rule)
}
