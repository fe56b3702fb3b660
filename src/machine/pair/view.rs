//! What two states side by side show, and what is said of their next step.

use std::rc::Rc;

use super::layout::WHERE_BESIDE;
use super::sides::{Lesson, Side, Sides};
use crate::machine::{Effect, Operand, RunResult, Verdict, View, When};
use crate::view::diagram::{Graph, GraphTarget};
use crate::view::{
    Budget, Definition, Derivation, Doc, Label, Line, Mark, Pane, PaneKey, QuizChoice, TermPart, TextKind, say,
};

impl View for Rc<Sides> {
    fn print(&self, part: TermPart, budget: Budget) -> Doc {
        self.driver().print(part, budget)
    }

    fn panes(&self, budget: Budget) -> Vec<Pane> {
        let [left, right] = self.codes(budget);
        let mut panes = vec![
            Pane::term(PaneKey::BESIDE, heading(&self.lead), left),
            Pane::term(PaneKey::CODE, heading(&self.follower), right),
        ];
        match self.lesson {
            Lesson::DelayedSubstitution => {
                let is_wanted = |pane: &Pane| [PaneKey::ENVIRONMENT, PaneKey::STACK].contains(&pane.key);
                panes.extend(self.lead.now.panes(Budget(0)).into_iter().filter(is_wanted));
            }
            Lesson::ValueAndName { .. } => panes.extend(folded_names(WHERE_BESIDE, &self.lead, budget)),
        }
        panes.extend(folded_names(PaneKey::WHERE, &self.follower, budget));
        panes
    }

    fn lecture(&self, budget: Budget) -> Vec<Pane> {
        self.panes(budget)
    }

    fn sentence(&self) -> Line {
        let (lead, follower) = (&self.lead, &self.follower);
        let told = |side: &Side| say!("{} {}", say!("{}:", side.name).styled(TextKind::Title), side.now.sentence());
        let ended = |side: &Side| say!(" {} has ended.", side.name).marked(Mark::Elaboration);
        match (self.lesson, lead.moves, follower.moves) {
            (_, false, false) => Line::default(),
            (_, false, true) => say!("{}{}", told(follower), ended(lead)),
            (Lesson::DelayedSubstitution, true, true) => {
                let rule = follower.now.next_rule.map_or("", |(_, rule)| rule.name);
                say!(
                    "{} Substitution takes this step too, by {}.",
                    lead.now.sentence(),
                    Line::new(TextKind::Rule, rule)
                )
            }
            (Lesson::DelayedSubstitution, true, false) => {
                let why = match (self.are_level(), lead.now.position_of_lookup(), &follower.now.ending) {
                    (true, Some(_), _) => "Substitution has put that value there already.",
                    (_, _, None) => "Substitution needs no step for this, and waits.",
                    (_, _, Some(_)) => "Substitution has ended.",
                };
                say!("{} {}", lead.now.sentence().without(Mark::Elaboration), why)
            }
            (Lesson::ValueAndName { .. }, true, false) => say!("{}{}", told(lead), ended(follower)),
            (Lesson::ValueAndName { parting }, true, true) => match parting.filter(|&parting| parting <= lead.now.step)
            {
                None => say!("{} {}", Line::new(TextKind::Title, "Both:"), lead.now.sentence()),
                Some(parting) => {
                    let news =
                        Line::new(TextKind::Good, if parting == lead.now.step { "Here they first part. " } else { "" });
                    say!("{}{} {}", news, told(lead), told(follower))
                }
            },
        }
    }

    fn effects(&self) -> Vec<Effect> {
        let mut deeds = self.driver().effects();
        // A stride may go on from the lead's last step into the other run, which must not read as the same run.
        if let Some(first) = deeds.first_mut().filter(|_| !self.lead.moves) {
            let run = match self.lesson {
                Lesson::DelayedSubstitution => "by substitution".to_owned(),
                Lesson::ValueAndName { .. } => self.follower.name.to_lowercase(),
            };
            first.clause = say!("{}, {}", run, &first.clause);
        }
        deeds
    }

    fn other_case(&self) -> Option<&'static str> {
        self.driver().other_case()
    }

    fn operands(&self) -> Vec<Operand> {
        self.driver().operands()
    }

    fn look_up(&self, name: &str) -> Option<Line> {
        self.driver().look_up(name)
    }

    fn define(&self, label: Label) -> Option<Definition> {
        self.lead.now.define(label)
    }

    fn graph(&self, of: When, purpose: GraphTarget) -> Option<Graph> {
        self.lead.now.graph(of, purpose)
    }

    fn wrong_redexes(&self) -> Vec<QuizChoice> {
        self.driver().wrong_redexes()
    }

    fn verdict(&self) -> Verdict {
        super::verdict::verdict(self)
    }

    fn answer(&self) -> RunResult {
        self.main_and_other()[0].now.answer()
    }

    fn typing(&self) -> Option<Derivation> {
        self.lead.now.typing()
    }
}

fn heading(side: &Side) -> Line {
    let doing = match (side.next_rule(), side.now.ending) {
        (Some(rule), _) => Line::new(TextKind::Rule, rule.name),
        (None, None) => Line::new(TextKind::Faint, "waits"),
        (None, Some(_)) => say!(side.now.end().map_or("", |verdict| verdict.title)),
    };
    say!("{} · step {}{}", side.name, side.now.step, say!(" · {}", doing).marked(Mark::Aside))
}

fn folded_names(key: PaneKey, side: &Side, budget: Budget) -> Option<Pane> {
    Some(Pane { key, ..side.now.panes(budget).into_iter().find(|pane| pane.key == PaneKey::WHERE)? })
}
