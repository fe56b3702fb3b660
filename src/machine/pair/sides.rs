//! Holds the two states that make up one state of a pair of runs: one of the leading run, and one of the following run.

use std::rc::Rc;

use crate::machine::{Model, Profile, Rule, Snapshot, Strategy};
use crate::view::{Budget, Doc, TermPart};

pub struct Sides {
    pub lead: Side,
    pub follower: Side,
    pub(super) kind: PairKind,
    is_lead_the_main: bool,
}

pub struct Side {
    pub snapshot: Rc<Snapshot>,
    /// The side's heading, such as `By name`.
    pub name: &'static str,
    /// Whether this side takes a step in the pair's next step.
    pub takes_next_step: bool,
    pub(super) strategy: Option<Strategy>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PairKind {
    EnvironmentAndSubstitution,
    /// Call by value beside call by name, with the first step at which the two do different things.
    ValueAndName {
        first_difference: Option<u64>,
    },
}

type SnapshotAndProfile = (Rc<Snapshot>, &'static Profile);

impl Side {
    /// Returns the rule that this side fires in the pair's next step.
    pub fn next_rule(&self) -> Option<&'static Rule> {
        self.snapshot.next_rule.filter(|_| self.takes_next_step).map(|(_, rule)| rule)
    }
}

impl Sides {
    pub(super) fn new(
        kind: PairKind,
        lead: SnapshotAndProfile,
        follower: SnapshotAndProfile,
        is_lead_the_main: bool,
    ) -> Self {
        let is_its_turn = lead.0.next_rule.is_none() || !lead.0.reductions.is_empty();
        let side = |(snapshot, profile): SnapshotAndProfile, is_its_turn: bool| {
            let name = match (kind, profile.model, profile.strategy) {
                (_, Model::Environment, _) => "Environment model",
                (PairKind::EnvironmentAndSubstitution, Model::Substitution, _) => "Substitution",
                (PairKind::ValueAndName { .. }, Model::Substitution, Some(Strategy::Name)) => "By name",
                (PairKind::ValueAndName { .. }, Model::Substitution, _) => "By value",
            };
            Side {
                takes_next_step: is_its_turn && snapshot.next_rule.is_some(),
                snapshot,
                name,
                strategy: profile.strategy,
            }
        };
        Self { lead: side(lead, true), follower: side(follower, is_its_turn), kind, is_lead_the_main }
    }

    /// Returns the two sides, from left to right.
    pub fn both(&self) -> [&Side; 2] {
        [&self.lead, &self.follower]
    }

    /// Returns the side of the run that was asked for, and then the side of the run beside it.
    pub fn main_and_other(&self) -> [&Side; 2] {
        if self.is_lead_the_main { [&self.lead, &self.follower] } else { [&self.follower, &self.lead] }
    }

    /// Returns the lead's snapshot, or the follower's when only the follower takes the next step.
    pub(super) fn active_snapshot(&self) -> &Snapshot {
        if self.follower.takes_next_step && !self.lead.takes_next_step {
            &self.follower.snapshot
        } else {
            &self.lead.snapshot
        }
    }

    /// Prints the code of both sides, from left to right. While the lead looks a variable up, the follower's code has a
    /// mark on the value that replaced the variable.
    pub fn print_both(&self, budget: Budget) -> [Doc; 2] {
        let marked =
            self.lead.snapshot.position_of_lookup().zip(self.follower.snapshot.terms()).filter(|_| self.are_in_sync());
        let follower = match marked {
            Some((position, terms)) => terms.print_marking(position, budget),
            None => self.follower.snapshot.print(TermPart::Code, budget),
        };
        [self.lead.snapshot.print(TermPart::Code, budget), follower]
    }

    /// Returns whether both sides have done the same reductions.
    pub(super) fn are_in_sync(&self) -> bool {
        self.lead.snapshot.reductions.start == self.follower.snapshot.step
    }
}
