//! Code that does not follow from the line before.

use super::{Walk, squeezed};
use crate::lesson::marking::citation::Claim;
use crate::lesson::marking::entry::{Entry, is_written_as};
use crate::lesson::marking::grade::Finding;
use crate::lesson::marking::rows::Row;
use crate::lesson::marking::tokens::Tokens;
use crate::lesson::marking::track::Place;
use crate::lesson::marking::tutor::Tutor;
use crate::view::{Budget, Line};

/// How far ahead a term is looked for. Code that is only part of a state recurs too often to look as far.
const TERMS_LOOKED_AT: usize = 64;
const CODES_LOOKED_AT: usize = 9;

impl Walk<'_> {
    pub(super) fn take_wrong_code(&mut self, entry: &Entry, claim: &Claim, rows: &[Row]) -> usize {
        let code = claim.rest.as_deref().unwrap_or_default();
        let is_a_whole_state = self.reader.start.terms().is_some();
        let sight = if is_a_whole_state && code.len() < Budget::STATE.0 { TERMS_LOOKED_AT } else { CODES_LOOKED_AT };
        let leading_to_it = |from: &Place| from.onward().take(sight).find(|place| claim.leads_on_from(place));
        let after_the_unread = self.place.ahead(self.unread);
        if self.unread > 0 && entry.answers(&after_the_unread, self.reader).is_some() {
            self.blame(entry, &self.place.clone(), self.tutor(&self.place).unfounded());
            self.go_on(vec![after_the_unread.ahead(1)], Some(code));
            return self.count(entry, rows);
        }
        let place = self.places().find(|place| claim.leads_on_from(place)).unwrap_or(&self.place).clone();
        let tutor = self.tutor(&place);

        let on_the_right_track =
            || place.diverted_at().and_then(|_| leading_to_it(&self.right).or_else(|| leading_to_it(&self.last_right)));
        let (mistake, mut places) = if let Some(found) = leading_to_it(&place) {
            let mistake = match found.done - place.done {
                0 => tutor.wrong_rules(claim),
                skipped => tutor.skipped(skipped),
            };
            (mistake, vec![found.ahead(1)])
        } else if let Some(found) = on_the_right_track() {
            (tutor.does_not_follow(), vec![found.ahead(1)])
        } else if let Some(earlier) = self.earlier_place(code).filter(|it| is_a_whole_state || it.id() == place.id()) {
            (tutor.gone_back(&earlier, claim), vec![earlier])
        } else if place.is_the_end() {
            (tutor.past_the_end(), Vec::new())
        } else if let Some((mistake, next)) = self.follow(entry, claim, &tutor) {
            (mistake, vec![next])
        } else if !claim.rules.is_empty() && claim.cites_rightly(&place, &self.reader.vocabulary) {
            (tutor.unrelated_to_its_rule(), vec![place.ahead(1)])
        } else {
            return self.take_unrelated_code(entry, rows);
        };
        // Code leaves out the environment and the stack, so what comes next may as well be right by those.
        if !is_a_whole_state {
            places.push(self.right.ahead(1));
        }
        self.blame(entry, &place, mistake);
        self.go_on(places, Some(code));
        self.count(entry, rows)
    }

    /// Only the first such line of a series is told of.
    fn take_unrelated_code(&mut self, entry: &Entry, rows: &[Row]) -> usize {
        let place = self.place.clone();
        if !self.is_astray {
            self.blame(entry, &place, self.tutor(&place).unrelated());
        }
        self.right = self.right.ahead(1);
        self.other_places = self.reader.start.terms().is_none().then(|| self.right.clone()).into_iter().collect();
        self.is_astray = true;
        self.writes_code = true;
        self.count(entry, rows)
    }

    fn earlier_place(&self, code: &str) -> Option<Place> {
        let is_unchanged = is_written_as(&self.place.now(), code);
        is_unchanged.then(|| self.place.clone()).or_else(|| self.visited.get(&squeezed(code)).cloned())
    }

    /// Goes on from the student's own code, unless that has nothing to do with this run.
    fn follow(&self, entry: &Entry, claim: &Claim, tutor: &Tutor) -> Option<((Finding, Line), Place)> {
        // A short term may be all wrong, and still be an honest try.
        const FEW: usize = 3;
        if self.is_astray {
            return None;
        }
        let (code, place) = (claim.rest.as_deref().unwrap_or_default(), &tutor.place);
        let mut results = place.results();
        results.sort_by_cached_key(|result| Tokens::new(code).likeness(&Tokens::of_state(result)));
        let own = results.iter().rev().find_map(|result| Some((result, result.writable()?.rewritten(code)?)));
        let state = own.as_ref().map(|(result, run)| run.at(result.step));
        let written = state.as_ref().map_or_else(|| Tokens::new(code), Tokens::of_state);
        let known: Vec<_> =
            results.iter().chain([&place.now()]).map(Tokens::of_state).chain([Tokens::new(&self.last_code)]).collect();
        let foreign =
            |written: &Tokens| known.iter().map(|known| written.len() - written.shared_with(known)).min().unwrap_or(0);
        // Another student's program may differ in little but its names, so with other names there is less leeway.
        let is_near = |due: &Tokens| foreign(&written.renamed_like(due, due)) < FEW;
        if foreign(&written) > FEW.max(written.len() / 3) && !known.iter().any(is_near) {
            return None;
        }
        let due = own.as_ref().map(|(result, _)| *result).or(results.last());
        let mistake = tutor.wrong_code(claim, &written, due);
        let next = own.map_or_else(|| place.ahead(1), |(_, run)| place.diverted(entry.line, run));
        Some((mistake, next))
    }
}
