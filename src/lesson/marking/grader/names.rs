//! Rules' names that are not the ones due, and lines that cannot be read.

use super::{Grader, MAX_WEIGHED};
use crate::lesson::marking::alignment::{Pairing, align};
use crate::lesson::marking::entry::Entry;
use crate::lesson::marking::grade::Finding;
use crate::lesson::marking::row::Row;
use crate::lesson::marking::tokens::Tokens;
use crate::lesson::marking::track::Place;
use crate::machine::Snapshot;
use crate::view::Line;

/// How many names are lined up at once, and with how many strides.
const MAX_NAMES_ALIGNED: usize = 1000;
const MAX_STRIDES_ALIGNED: usize = 2000;
/// Where code follows the names, they are lined up with only so many strides more than their own number.
const SPARE_STRIDES: usize = 9;
/// An unreadable line that is so like the right one, in a hundred, is taken for a slip of the pen.
const LIKENESS_OF_A_TYPO: usize = 60;

impl Grader<'_> {
    pub(super) fn take_names(&mut self, first: Entry, rows: &[Row]) -> usize {
        let mut taken = first.rows;
        let mut names = vec![(first, rows)];
        while let Some(rest) = rows.get(taken..).filter(|rest| !rest.is_empty() && names.len() < MAX_NAMES_ALIGNED) {
            let entries = self.reader.entries(rest);
            self.weigh(&entries[1..]);
            if self.weighed >= MAX_WEIGHED {
                break;
            }
            let entry = self.likeliest(entries);
            let is_aside = entry.text.is_empty() || self.reader.is_a_note(rest);
            let is_the_last_word = rest.len() <= 3 && self.reader.is_a_closing_remark(&rest[0]);
            let may_be_code = self.writes_code || self.claim_of(&entry).is_some_and(|claim| claim.rest.is_some());
            if is_the_last_word || (may_be_code && !is_aside) {
                break;
            }
            taken += entry.rows;
            names.extend((!is_aside).then_some((entry, rest)));
        }
        if names.iter().any(|(entry, _)| self.claim_of(entry).is_some()) {
            self.line_up(&names, taken == rows.len());
        } else {
            for (entry, rows) in &names {
                self.take_unreadable(entry, rows);
            }
        }
        taken
    }

    fn take_unreadable(&mut self, entry: &Entry, rows: &[Row]) {
        let place = self.place.ahead(self.unread);
        let written = Tokens::new(entry.likeliest_code());
        let is_a_misnomer = self.reader.vocabulary.misnomer_in(&entry.text).is_some() && written.len() <= 5;
        let is_a_typo = is_a_misnomer || self.is_nearly_right(entry, &place);
        let why = self.why_wrong(entry, &place);
        self.blame(entry, &place, why);
        if is_a_typo && self.unread == 0 {
            self.other_places.insert(0, self.place.clone());
            self.place = place.ahead(1);
            self.right = self.right.ahead(1);
        } else {
            self.unread += 1;
        }
        self.count(entry, rows);
    }

    /// Whether a line has nearly the words and symbols of the right code, whatever its tree.
    pub(super) fn is_nearly_right(&self, entry: &Entry, place: &Place) -> bool {
        let written = Tokens::new(entry.likeliest_code());
        let is_like = |due: &Snapshot| written.likeness(&Tokens::of_state(due)) >= LIKENESS_OF_A_TYPO;
        self.reader.takes_code() && place.results().iter().any(is_like)
    }

    fn line_up(&mut self, names: &[(Entry, &[Row])], is_all_that_is_left: bool) {
        let sight = if is_all_that_is_left { MAX_STRIDES_ALIGNED } else { names.len() + SPARE_STRIDES };
        let (start, vocabulary) = (self.right.clone(), &self.reader.vocabulary);
        let due: Vec<_> = start.onward().take(sight).collect();
        let claims: Vec<_> = names.iter().map(|(entry, _)| self.claim_of(entry)).collect();
        let pairings = align(names.len(), due.len(), |given, index| {
            claims[given].is_some_and(|claim| claim.cites_rightly(&due[index], vocabulary))
        });
        let (mut names_left, mut place, mut missing) = (names.iter(), start.clone(), 0);
        for (index, &pairing) in pairings.iter().enumerate() {
            if pairing == Pairing::Missing {
                missing += 1;
                continue;
            }
            let Some((entry, rows)) = names_left.next() else { break };
            let own_place = place.ahead(std::mem::take(&mut missing));
            let skipped = own_place.done - place.done;
            // Far ahead, a name lines up by chance, unless the next does too.
            let is_borne_out = own_place.ahead(1).is_the_end() || pairings.get(index + 1) == Some(&Pairing::Same);
            let lined_up = self.claim_of(entry).filter(|_| pairing == Pairing::Same);
            match (lined_up, skipped) {
                (Some(_), 0) => {}
                (Some(claim), _) if skipped == 1 || is_borne_out => {
                    self.blame(entry, &place, self.tutor(&place).too_soon(claim, skipped));
                }
                _ => self.blame(entry, &place, self.why_wrong(entry, &place)),
            }
            if pairing == Pairing::Same {
                self.award(&own_place);
            }
            place = own_place.ahead(usize::from(pairing != Pairing::Extra));
            self.count(entry, rows);
        }
        let by_count = [start.ahead(names.len()), self.place.ahead(names.len())];
        self.go_on([place].into_iter().chain(by_count.into_iter().filter(|_| !is_all_that_is_left)).collect(), None);
    }

    fn why_wrong(&self, entry: &Entry, place: &Place) -> (Finding, Line) {
        match (entry.sense(self.reader), self.claim_of(entry)) {
            (Err(why), _) => (Finding::Unreadable, why.clone()),
            (Ok(_), Some(claim)) if !place.is_the_end() => self.tutor(place).wrong_rules(claim),
            (Ok(_), _) => self.tutor(place).past_the_end(),
        }
    }
}
