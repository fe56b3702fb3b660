//! The two states that one state of a pair stands for.

use std::rc::Rc;

use crate::machine::{Model, Profile, Rule, Snapshot, Strategy};
use crate::view::{Budget, Doc, TermPart};

pub struct Sides {
    pub lead: Side,
    pub follower: Side,
    pub(super) lesson: Lesson,
    is_lead_the_main: bool,
}

pub struct Side {
    pub now: Rc<Snapshot>,
    /// As a heading, such as `By name`.
    pub name: &'static str,
    /// Whether the pair's next step is a step of this side.
    pub moves: bool,
    pub(super) strategy: Option<Strategy>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lesson {
    DelayedSubstitution,
    /// With the first step at which the two do different things.
    ValueAndName {
        parting: Option<u64>,
    },
}

type Standing = (Rc<Snapshot>, &'static Profile);

impl Side {
    /// The rule that it takes in the pair's next step.
    pub fn next_rule(&self) -> Option<&'static Rule> {
        self.now.next_rule.filter(|_| self.moves).map(|(_, rule)| rule)
    }
}

impl Sides {
    pub(super) fn new(lesson: Lesson, lead: Standing, follower: Standing, is_lead_the_main: bool) -> Self {
        let is_its_turn = lead.0.next_rule.is_none() || !lead.0.reductions.is_empty();
        let side = |(now, profile): Standing, is_its_turn: bool| {
            let name = match (lesson, profile.model, profile.strategy) {
                (_, Model::Environment, _) => "Environment model",
                (Lesson::DelayedSubstitution, Model::Substitution, _) => "Substitution",
                (Lesson::ValueAndName { .. }, Model::Substitution, Some(Strategy::Name)) => "By name",
                (Lesson::ValueAndName { .. }, Model::Substitution, _) => "By value",
            };
            Side { moves: is_its_turn && now.next_rule.is_some(), now, name, strategy: profile.strategy }
        };
        Self { lead: side(lead, true), follower: side(follower, is_its_turn), lesson, is_lead_the_main }
    }

    /// From left to right.
    pub fn both(&self) -> [&Side; 2] {
        [&self.lead, &self.follower]
    }

    /// The run that was asked for, and then the one beside it.
    pub fn main_and_other(&self) -> [&Side; 2] {
        if self.is_lead_the_main { [&self.lead, &self.follower] } else { [&self.follower, &self.lead] }
    }

    /// The side whose steps are the pair's just now.
    pub(super) fn driver(&self) -> &Snapshot {
        if self.follower.moves && !self.lead.moves { &self.follower.now } else { &self.lead.now }
    }

    /// From left to right. While one looks a variable up, the other has the value that replaced it marked.
    pub fn codes(&self, budget: Budget) -> [Doc; 2] {
        let marked = self.lead.now.position_of_lookup().zip(self.follower.now.terms()).filter(|_| self.are_level());
        let follower = match marked {
            Some((spot, terms)) => terms.print_marking(spot, budget),
            None => self.follower.now.print(TermPart::Code, budget),
        };
        [self.lead.now.print(TermPart::Code, budget), follower]
    }

    /// Whether both have done the same reductions.
    pub(super) fn are_level(&self) -> bool {
        self.lead.now.reductions.start == self.follower.now.step
    }
}
