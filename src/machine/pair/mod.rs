//! Two runs of one program as a single run.
//!
//! One leads, and the pair's steps are its steps: the environment machine, or else the run that was asked for first.
//! The other follows, with a step for each of the lead's reductions. Once the lead has ended, the other goes on alone.

mod layout;
mod search;
mod sides;
mod verdict;
mod view;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

pub use sides::{Side, Sides};

use self::sides::Lesson;
use super::limit::MAX_HELD_BY_A_PAIR;
use super::{
    Check, Grain, Halt, Limit, Model, Outcome, Profile, Progress, Rule, RuleSet, Run, Search, Snapshot, Stretch,
};
use crate::view::{Folding, Medium};

/// How far two strategies are compared, to find where they first part.
const STEPS_COMPARED: usize = 1000;

pub struct Pair {
    lead: Box<dyn Run>,
    follower: Box<dyn Run>,
    is_lead_the_main: bool,
    parting: OnceCell<Option<u64>>,
}

impl Pair {
    pub fn new(main: Box<dyn Run>, other: Box<dyn Run>) -> Self {
        let is_lead_the_main = other.profile().model != Model::Environment;
        let (lead, follower) = if is_lead_the_main { (main, other) } else { (other, main) };
        Self { lead, follower, is_lead_the_main, parting: OnceCell::new() }
    }

    fn with_runs(&self, lead: Box<dyn Run>, follower: Box<dyn Run>) -> Box<dyn Run> {
        Box::new(Self { lead, follower, is_lead_the_main: self.is_lead_the_main, parting: self.parting.clone() })
    }

    fn lesson(&self) -> Lesson {
        match self.lead.profile().model {
            Model::Environment => Lesson::DelayedSubstitution,
            Model::Substitution => Lesson::ValueAndName { parting: *self.parting.get_or_init(|| self.find_parting()) },
        }
    }

    fn find_parting(&self) -> Option<u64> {
        let (one, other) = (self.lead.restarted(), self.follower.restarted());
        let mut both =
            one.snapshots_from(Medium::Screen, 0).zip(other.snapshots_from(Medium::Screen, 0)).take(STEPS_COMPARED);
        both.find(|(one, other)| {
            one.place != other.place || one.depth != other.depth || one.next_rule.is_some() != other.next_rule.is_some()
        })
        .map(|(one, _)| one.step)
    }

    /// Whether a rule's id means the same in both runs.
    fn has_one_table_of_rules(&self) -> bool {
        self.lead.rules().iter().map(|it| it.name).eq(self.follower.rules().iter().map(|it| it.name))
    }

    /// The follower's step, at a known step of the pair.
    fn followers_step(&self, step: u64) -> u64 {
        match step.checked_sub(self.lead.known()) {
            Some(beyond) => self.lead.reductions() + beyond,
            None if self.lead.profile().model == Model::Substitution => step,
            None => self.lead.without_next_step_at(step).reductions.start,
        }
    }

    fn joined(&self, step: u64, lead: Rc<Snapshot>, follower: Rc<Snapshot>) -> Snapshot {
        let sides = Sides::new(
            self.lesson(),
            (lead, self.lead.profile()),
            (follower, self.follower.profile()),
            self.is_lead_the_main,
        );
        let sides = Rc::new(sides);
        let driver = sides.driver();
        Snapshot {
            step,
            depth: driver.depth,
            calls: driver.calls,
            fingerprint: driver.fingerprint,
            place: driver.place,
            last_rule: if step > sides.lead.now.step { &sides.follower } else { &sides.lead }.now.last_rule,
            next_rule: driver.next_rule,
            reductions: driver.reductions.clone(),
            landmark: driver.landmark,
            ending: sides.lead.now.ending.zip(sides.follower.now.ending).map(ending_of_both),
            view: Box::new(sides.clone()),
            sides: Some(sides),
        }
    }

    fn instant(&self, step: u64, state_of: impl Fn(&dyn Run, u64) -> Snapshot) -> Snapshot {
        let step = step.min(self.known());
        let lead = state_of(self.lead.as_ref(), step);
        let follower = state_of(self.follower.as_ref(), lead.reductions.start + (step - lead.step));
        self.joined(step, Rc::new(lead), Rc::new(follower))
    }
}

/// If either could go on, so could the pair.
fn ending_of_both((one, other): (Halt, Halt)) -> Halt {
    match other {
        Halt::Limit(limit) if limit.can_be_raised() || one.is_the_programs_own() => other,
        _ => one,
    }
}

impl Run for Pair {
    fn known(&self) -> u64 {
        let alone = self.lead.ending().map(|_| self.follower.known().saturating_sub(self.lead.reductions()));
        self.lead.known() + alone.unwrap_or(0)
    }

    fn ending(&self) -> Option<Halt> {
        self.lead.ending().zip(self.follower.ending()).map(ending_of_both)
    }

    fn grow(&mut self) {
        if self.lead.ending().is_none() {
            self.lead.grow()
        } else {
            self.follower.grow()
        }
        while self.follower.ending().is_none()
            && self.follower.known() <= self.lead.reductions()
            && self.held_bytes() <= MAX_HELD_BY_A_PAIR
        {
            self.follower.grow();
        }
        if self.held_bytes() > MAX_HELD_BY_A_PAIR {
            self.stop(Limit::Memory);
        }
    }

    fn allow_more(&mut self) -> bool {
        let can = self.lead.allow_more() | self.follower.allow_more();
        self.follower.reach(self.lead.reductions());
        can
    }

    fn stop(&mut self, limit: Limit) {
        self.lead.stop(limit);
        self.follower.stop(limit);
    }

    fn held_bytes(&self) -> usize {
        self.lead.held_bytes().wrapping_add(self.follower.held_bytes())
    }

    fn reductions(&self) -> u64 {
        self.follower.known()
    }

    fn fold(&mut self, folding: Folding) {
        self.lead.fold(folding);
        self.follower.fold(folding);
    }

    fn worded_for(&self, medium: Medium, step: u64) -> Snapshot {
        self.instant(step, |run, step| run.worded_for(medium, step))
    }

    fn without_next_step_at(&self, step: u64) -> Snapshot {
        self.instant(step, |run, step| run.without_next_step_at(step))
    }

    fn snapshots_from(&self, medium: Medium, step: u64) -> Box<dyn Iterator<Item = Snapshot> + '_> {
        let step = step.min(self.known());
        let mut leads = self.lead.snapshots_from(medium, step).map(Rc::new);
        let mut followers = self.follower.snapshots_from(medium, self.followers_step(step)).map(Rc::new);
        let first = leads.next().zip(followers.next()).map(|(lead, follower)| self.joined(step, lead, follower));
        Box::new(std::iter::successors(first, move |now| {
            let Sides { lead, follower, .. } = now.sides.as_deref().filter(|_| now.next_rule.is_some())?;
            let lead = if lead.moves { leads.next()? } else { lead.now.clone() };
            let follower = if follower.moves { followers.next()? } else { follower.now.clone() };
            Some(self.joined(now.step + 1, lead, follower))
        }))
    }

    fn stops_before(&self, step: u64, grain: Grain) -> Vec<u64> {
        let (end, done) = (self.lead.known(), self.lead.reductions());
        if step <= end {
            return self.lead.stops_before(step, grain);
        }
        let followers = self.follower.stops_before(self.followers_step(step), grain);
        let reaches_the_lead = followers.first().is_some_and(|&stop| stop <= done);
        let mut stops = if reaches_the_lead { self.lead.stops_before(end, grain) } else { Vec::new() };
        stops.extend(followers.into_iter().filter_map(|stop| Some(end + stop.checked_sub(done)?)));
        stops
    }

    fn search(&mut self, search: &mut Search) -> Progress {
        self.search_a_slice(search)
    }

    fn strides(&self, grain: Grain) -> u64 {
        self.lead.strides(grain)
    }

    /// The depth is the lead's, and then the follower's once that goes on alone.
    fn outline(&self) -> Cow<'_, [Stretch]> {
        let mut stretches = self.lead.outline().into_owned();
        let followers = self.follower.outline();
        if self.lead.profile().model == Model::Substitution {
            // They take a step each, so their stretches begin together, and an error of either belongs to the pair.
            for (own, other) in stretches.iter_mut().zip(followers.iter()) {
                own.rules = own.rules.union(other.rules);
            }
        }
        let (end, done) = (self.lead.known(), self.lead.reductions());
        if self.known() > end {
            stretches.pop_if(|last| last.first == end);
            let has_the_same_rules = self.has_one_table_of_rules();
            let first_alone = followers.partition_point(|stretch| stretch.first <= done).saturating_sub(1);
            stretches.extend(followers[first_alone..].iter().map(|stretch| Stretch {
                first: end + stretch.first.saturating_sub(done),
                greatest_depth: stretch.greatest_depth,
                rules: if has_the_same_rules { stretch.rules } else { RuleSet::default() },
            }));
        }
        Cow::Owned(stretches)
    }

    fn own_outcome(&self) -> Option<Outcome> {
        self.ending().filter(|halt| halt.is_the_programs_own())?;
        if self.is_lead_the_main { self.lead.own_outcome() } else { self.follower.own_outcome() }
    }

    fn restarted(&self) -> Box<dyn Run> {
        self.with_runs(self.lead.restarted(), self.follower.restarted())
    }

    fn cut_at(&self, step: u64) -> Box<dyn Run> {
        self.with_runs(self.lead.cut_at(step), self.follower.cut_at(self.followers_step(step.min(self.known()))))
    }

    fn rules(&self) -> &'static [Rule] {
        self.lead.rules()
    }

    fn check(&self) -> &Check {
        self.lead.check()
    }

    fn profile(&self) -> &'static Profile {
        match self.lead.profile().model {
            Model::Environment => &layout::MODELS,
            Model::Substitution => &layout::STRATEGIES,
        }
    }
}
