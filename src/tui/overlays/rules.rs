//! Shows the language's rule sheet as an overlay, scrolled to the rule that fires next.

use std::io;

use super::overlay::{
    Overlay, OverlayInput, OverlayReply, export_hint, hints_with_close, page_hint, step_hint, up_and_down_hint,
};
use crate::export::{Output, RuleSheet, write_rules_without};
use crate::lang::Language;
use crate::machine::Rule;
use crate::stepper::Stepper;
use crate::tui::draw::{Canvas, INSET_MARGINS, PanePart, VisibleLines, inner_size, inset};
use crate::tui::finding::language_in_force;
use crate::tui::keymap::FooterHints;
use crate::tui::keys::{Action, OverlayKind};
use crate::tui::panes::Scene;
use crate::view::{Line, PaneKey, say};

const SHEET: PaneKey = PaneKey("rules");

#[derive(Default)]
pub struct RulesOverlay {
    top: usize,
    /// Whether the user has scrolled. Until then, the sheet follows the current rule.
    is_scrolled: bool,
}

impl RulesOverlay {
    fn visible_lines(&self, scene: &Scene) -> VisibleLines {
        let (width, height) = inner_size(scene.body);
        let current = scene.now.next_rule.map(|(_, rule)| rule).or(scene.now.last_rule);
        let sheet = RuleSheet::new(
            language_of(scene.stepper),
            &dropped_rules(scene.stepper),
            current,
            width - INSET_MARGINS,
            scene.notation,
        );
        let top = if self.is_scrolled { self.top } else { sheet.current_line.saturating_sub(1) };
        VisibleLines::scrolled_to(inset(sheet.lines), top, height)
    }
}

impl Overlay for RulesOverlay {
    fn handle(&mut self, input: OverlayInput, _: &mut Stepper) -> OverlayReply {
        match input.action {
            Some(Action::Show(OverlayKind::Rules)) => OverlayReply::Close(None),
            Some(Action::Select(direction)) => {
                self.top = direction.moved(self.top, input.times);
                self.is_scrolled = true;
                OverlayReply::Handled(None)
            }
            _ => input.default_reply(|| {
                self.is_scrolled = false;
                OverlayReply::PassOn
            }),
        }
    }

    fn click(&mut self, _: PaneKey, part: PanePart, _: &mut Stepper) -> OverlayReply {
        if let PanePart::OutOfView(line) = part {
            self.top = line;
            self.is_scrolled = true;
        }
        OverlayReply::Handled(None)
    }

    fn settle(&mut self, scene: &Scene) {
        self.top = self.visible_lines(scene).hidden_above;
    }

    fn draw(&self, canvas: &mut Canvas, scene: &Scene) {
        let dropped: Vec<_> = dropped_rules(scene.stepper).iter().map(|rule| rule.name).collect();
        let without = if dropped.is_empty() { String::new() } else { format!(", without {}", dropped.join(", ")) };
        let title = say!("The rules of {}{}", language_of(scene.stepper).name, without);
        canvas.draw_pane(SHEET, scene.body, &title, &self.visible_lines(scene));
    }

    fn kind(&self) -> Option<OverlayKind> {
        Some(OverlayKind::Rules)
    }

    fn panes_to_speak(&self) -> &'static [PaneKey] {
        &[SHEET]
    }

    fn hints(&self) -> FooterHints {
        hints_with_close(vec![up_and_down_hint("scroll"), page_hint(), step_hint(), export_hint()])
    }

    fn survives_program_change(&self) -> bool {
        true
    }

    fn export(&self, stepper: &Stepper, output: &mut Output) -> Option<io::Result<Line>> {
        Some(
            write_rules_without(language_of(stepper), None, &dropped_rules(stepper), output)
                .map(|()| say!("the rules")),
        )
    }
}

fn language_of(stepper: &Stepper) -> &'static Language {
    language_in_force(&stepper.program).or_owner_of_rules(stepper.run.rules())
}

fn dropped_rules(stepper: &Stepper) -> Vec<&'static Rule> {
    let language = language_of(stepper);
    stepper.program.settings.without.iter().filter_map(|name| language.rule_named(name)).collect()
}
