//! Where the user has asked to stop.

use std::collections::BTreeSet;

use crate::machine::{Breakpoints, Rule, RuleId, RuleSet};
use crate::source::Source;

#[derive(Clone, Default)]
pub struct Marks {
    pub rules: RuleSet,
    pub lines: BTreeSet<usize>,
    pub watches: Vec<String>,
}

#[derive(Clone)]
pub enum Mark {
    Line(usize),
    Rule(RuleId, &'static Rule),
    Watch(String),
}

impl Marks {
    /// Returns whether the mark is now set.
    pub fn toggle(&mut self, mark: &Mark) -> bool {
        match mark {
            Mark::Line(line) => !self.lines.remove(line) && self.lines.insert(*line),
            Mark::Rule(id, _) => {
                self.rules = self.rules.toggled(*id);
                self.rules.contains(*id)
            }
            Mark::Watch(name) => {
                let was_set = self.watches.extract_if(.., |watched| watched == name).count() > 0;
                if !was_set {
                    self.watches.push(name.clone());
                }
                !was_set
            }
        }
    }

    pub fn each(&self, rules: &'static [Rule]) -> Vec<Mark> {
        let lines = self.lines.iter().copied().map(Mark::Line);
        let rules =
            RuleId::all(rules).filter(|(id, _)| self.rules.contains(*id)).map(|(id, rule)| Mark::Rule(id, rule));
        lines.chain(rules).chain(self.watches.iter().cloned().map(Mark::Watch)).collect()
    }

    pub fn breakpoints(&self, source: &Source) -> Breakpoints {
        let lines = self.lines.iter().map(|&line| source.line_span(line)).collect();
        Breakpoints { rules: self.rules, lines, watches: self.watches.clone() }
    }
}

impl Mark {
    pub fn breakpoints(&self, source: &Source) -> Breakpoints {
        let mut only = Marks::default();
        only.toggle(self);
        only.breakpoints(source)
    }
}
