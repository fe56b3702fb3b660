//! The rule sheet, open at the rule that fires next.

use std::io;

use super::overlay::{Input, Overlay, Reply, closing, exporting, paging, stepping, up_and_down};
use crate::export::{Output, RuleSheet, write_rules};
use crate::lang::Language;
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, PanePart, Window, inset, room};
use crate::tui::keymap::Hints;
use crate::tui::keys::{Action, Overlaid};
use crate::tui::panes::Scene;
use crate::view::{Line, PaneKey, say};

#[derive(Default)]
pub struct Rules {
    top: usize,
    /// Until the user scrolls, the sheet follows the stepping.
    is_scrolled: bool,
}

impl Rules {
    fn window(&self, scene: &Scene) -> Window {
        let (width, height) = room(scene.body);
        let current = scene.now.next_rule.map(|(_, rule)| rule).or(scene.now.last_rule);
        let sheet = RuleSheet::new(language_of(scene.stepper), current, width - 2, scene.notation);
        let top = if self.is_scrolled { self.top } else { sheet.current_line.saturating_sub(1) };
        Window::from_line(inset(sheet.lines), top, height)
    }
}

impl Overlay for Rules {
    fn handle(&mut self, input: Input, _: &mut Stepper) -> Reply {
        match input.action {
            Some(Action::Show(Overlaid::Rules)) => Reply::Close(None),
            Some(Action::Select(direction)) => {
                self.top = direction.moved(self.top, input.times);
                self.is_scrolled = true;
                Reply::Taken(None)
            }
            _ => input.by_default(|| {
                self.is_scrolled = false;
                Reply::Passed
            }),
        }
    }

    fn click(&mut self, _: PaneKey, part: PanePart, _: &mut Stepper) -> Reply {
        if let PanePart::OutOfView(line) = part {
            self.top = line;
            self.is_scrolled = true;
        }
        Reply::Taken(None)
    }

    fn settle(&mut self, scene: &Scene) {
        self.top = self.window(scene).above;
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let title = say!("The rules of {}", language_of(scene.stepper).name);
        canvas.boxed(PaneKey("rules"), scene.body, &title, &self.window(scene));
    }

    fn hints(&self) -> Hints {
        closing(vec![up_and_down("scroll"), paging(), stepping(), exporting()])
    }

    fn outlives_its_run(&self) -> bool {
        true
    }

    fn export(&self, stepper: &Stepper, output: &mut Output) -> Option<io::Result<Line>> {
        Some(write_rules(language_of(stepper), None, output).map(|()| say!("the rules")))
    }
}

fn language_of(stepper: &Stepper) -> &'static Language {
    stepper.program.language.or_owner_of_rules(stepper.run.rules())
}
