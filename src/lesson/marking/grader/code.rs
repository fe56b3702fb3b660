//! Code that does not follow from the line before.

use std::collections::HashSet;

use super::Grader;
use crate::lesson::marking::citation::Claim;
use crate::lesson::marking::entry::Entry;
use crate::lesson::marking::grade::Finding;
use crate::lesson::marking::row::Row;
use crate::lesson::marking::slip::KnownSubterms;
use crate::lesson::marking::snippet::Snippet;
use crate::lesson::marking::track::Place;
use crate::lesson::marking::tutor::Tutor;
use crate::lesson::marking::wrong_code::Attempt;
use crate::machine::Snapshot;
use crate::view::{Budget, Line};

/// How far ahead a term is looked for. Code that is only part of a state recurs too often to look as far.
const TERMS_LOOKED_AT: usize = 64;
const CODES_LOOKED_AT: usize = 9;

impl Grader<'_> {
    pub(super) fn take_wrong_code(&mut self, entry: &Entry, claim: &Claim, code: &Snippet, rows: &[Row]) -> usize {
        let is_a_whole_state = self.reader.start.terms().is_some();
        let is_short = code.text().len() < Budget::STATE.0;
        let sight = if is_a_whole_state && is_short { TERMS_LOOKED_AT } else { CODES_LOOKED_AT };
        let leading_to_it = |from: &Place| from.onward().take(sight).find(|place| claim.leads_on_from(place));
        if self.is_astray() && !self.could_rejoin(code) {
            return self.take_unrelated_code(entry, claim, rows);
        }
        if self.only_carries_a_slip(claim, code) {
            let place = self.place.clone();
            self.award(&place);
            self.go_on(self.places().map(|place| place.ahead(1)).collect(), Some(code));
            return self.count(entry, rows);
        }
        let after_the_unread = self.place.ahead(self.unread);
        if self.unread > 0 && entry.answers(&after_the_unread, self.reader).is_some() {
            self.blame(entry, &self.place.clone(), self.tutor(&self.place).unfounded());
            self.go_on(vec![after_the_unread.ahead(1)], Some(code));
            return self.count(entry, rows);
        }
        let place = self.places().find(|place| claim.leads_on_from(place)).unwrap_or(&self.place).clone();
        let tutor = self.tutor(&place);

        let has_left_the_right_track = place.diverted_at().is_some() || self.is_astray();
        let on_the_right_track = || {
            let from = [&self.right, &self.last_right].into_iter().filter(|_| has_left_the_right_track);
            from.into_iter().find_map(leading_to_it)
        };
        let (mistake, mut places) = if let Some(found) = leading_to_it(&place) {
            let mistake = match found.done - place.done {
                _ if self.is_astray() => tutor.does_not_follow(),
                0 if claim.starts_rightly(&found) => tutor.wrong_rules(claim),
                0 => tutor.wrong_start(),
                skipped => tutor.skipped(skipped),
            };
            (mistake, vec![found.ahead(1)])
        } else if let Some(found) = on_the_right_track() {
            (tutor.does_not_follow(), vec![found.ahead(1)])
        } else if let Some(earlier) = self.earlier_place(code).filter(|it| is_a_whole_state || it.id() == place.id()) {
            (tutor.gone_back(&earlier, claim), vec![earlier])
        } else if place.is_the_end() {
            (tutor.past_the_end(), Vec::new())
        } else if let Some((mistake, next)) = self.follow(entry, claim, code, &tutor) {
            let state = next.results_of_the_last_stride().into_iter().next();
            self.carried_slips =
                state.and_then(|state| attempt_at(code, &state)).map_or_else(HashSet::new, |it| it.replacements());
            (mistake, vec![next])
        } else {
            return self.take_unrelated_code(entry, claim, rows);
        };
        // Code leaves out the environment and the stack, so what comes next may as well be right by those.
        if !is_a_whole_state {
            places.push(self.right.ahead(1));
        }
        self.blame(entry, &place, mistake);
        self.go_on(places, Some(code));
        self.count(entry, rows)
    }

    /// Whether the code is right but for what the line before has been charged for.
    fn only_carries_a_slip(&self, claim: &Claim, code: &Snippet) -> bool {
        let is_carried = |result: &Snapshot| {
            attempt_at(code, result).is_some_and(|attempt| attempt.replacements().is_subset(&self.carried_slips))
        };
        !self.carried_slips.is_empty()
            && !self.is_astray()
            && claim.cites_rightly(&self.place, &self.reader.vocabulary)
            && claim.starts_rightly(&self.place)
            && self.place.results().iter().any(is_carried)
    }

    /// Only the first such line of a series is told of.
    fn take_unrelated_code(&mut self, entry: &Entry, claim: &Claim, rows: &[Row]) -> usize {
        let place = self.place.clone();
        let has_the_right_rule = !claim.rules.is_empty() && claim.cites_rightly(&place, &self.reader.vocabulary);
        self.right = self.right.ahead(1);
        self.other_places.clear();
        if !self.is_astray() {
            self.blame(entry, &place, self.tutor(&place).unrelated(has_the_right_rule));
            // After one such line, the next may follow from its rule, from what a missing space has hidden, or from the
            // environment and the stack.
            let is_meant_rightly = has_the_right_rule || self.is_nearly_right(entry, &place);
            self.other_places.extend(is_meant_rightly.then(|| place.ahead(1)));
            self.other_places.extend(self.reader.start.terms().is_none().then(|| self.right.clone()));
        }
        self.unrelated_lines += 1;
        self.writes_code = true;
        self.count(entry, rows)
    }

    /// Any run may have a lone number or variable for its code, so only more than that shows which run it is of.
    pub(super) fn could_rejoin(&self, code: &Snippet) -> bool {
        let trees = code.code(&self.reader.start).map_or(&[][..], |code| code.trees());
        self.unrelated_lines <= 1 || trees.iter().any(|tree| !tree.children().is_empty())
    }

    fn earlier_place(&self, code: &Snippet) -> Option<Place> {
        if code.is_code_of(&self.place.now()) {
            return Some(self.place.clone());
        }
        self.visited.get(&self.fingerprint(code)?).cloned()
    }

    /// Goes on from the student's own code, if that is a slip in this run's.
    fn follow(&self, entry: &Entry, claim: &Claim, code: &Snippet, tutor: &Tutor) -> Option<((Finding, Line), Place)> {
        if self.is_astray() {
            return None;
        }
        let place = &tutor.place;
        let now = place.now();
        let results = place.results();
        let mut attempts: Vec<_> =
            results.iter().filter_map(|result| Some((result, attempt_at(code, result)?))).collect();
        attempts.sort_by_cached_key(|(_, attempt)| std::cmp::Reverse(attempt.equal_nodes()));
        let (result, attempt) = attempts.first()?;

        let unchanged = attempt_at(code, &now)?;
        let tried = || attempts.iter().map(|(_, attempt)| attempt);
        let known = KnownSubterms::of(tried().chain([&unchanged]).map(|attempt| &attempt.due));
        let is_a_slip = |attempt: &Attempt| known.is_a_slip(&attempt.written, &attempt.due);
        // A step at the wrong place leaves the outside of the last state as it was.
        let changes_the_last_state = unchanged.equal_nodes() > 0 && is_a_slip(&unchanged);
        if !tried().any(is_a_slip) && !changes_the_last_state && attempt.foreseen_mistake(&now).is_none() {
            return None;
        }
        let own_run = attempts.iter().find_map(|(result, _)| result.writable()?.run_from_text(code.text()));
        let next = own_run.map_or_else(|| place.ahead(1), |run| place.diverted(entry.line, run));
        Some((tutor.wrong_code(claim, attempt, result), next))
    }
}

fn attempt_at(code: &Snippet, state: &Snapshot) -> Option<Attempt> {
    Attempt::new(code.code(state)?, &state.writable()?.code())
}
