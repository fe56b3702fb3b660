//! Takes a student's entries in order, gives each its point or its mistake, and goes on from where it leads.

use std::collections::{HashMap, HashSet};

use super::alignment::{Pairing, align};
use super::citation::Claim;
use super::entry::{Entry, Reader, is_written_as};
use super::grade::{Finding, Mistake};
use super::rows::Row;
use super::tokens::Tokens;
use super::track::Place;
use super::tutor::Tutor;
use crate::machine::Instant;
use crate::view::{Budget, Line, Part, say};

/// After so many, the rest of a file earns nothing.
const MAX_MISTAKES: usize = 300;
/// How far ahead a term is looked for. Code that is only part of a state recurs too often to look as far.
const TERMS_LOOKED_AT: usize = 64;
const CODES_LOOKED_AT: usize = 9;
/// How many names are lined up at once, and with how many strides.
const MAX_NAMES_ALIGNED: usize = 1000;
const MAX_STRIDES_ALIGNED: usize = 2000;
/// An unreadable line that is so like the right one, in a hundred, is taken for a slip of the pen.
const LIKENESS_OF_A_TYPO: usize = 60;

/// What an indented row does, where it could do either.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indentation {
    Continues,
    BeginsAStep,
}

pub struct Walk<'a> {
    reader: &'a Reader,
    indentation: Indentation,
    /// Where the last entry has led. There may be other readings of that, which follow.
    place: Place,
    other_places: Vec<Place>,
    /// About how far the right trace has got meanwhile.
    right: Place,
    /// Where each text has led, so that going back to it is no new start.
    visited: HashMap<String, Place>,
    /// A step earns its point once.
    earned: HashSet<(usize, usize)>,
    /// The entries since the last that could be read, which left no trace on `place`.
    unread: usize,
    writes_code: bool,
    /// Whether the last code had nothing to do with this run.
    is_astray: bool,
    last_line: usize,
    first_blank: Option<usize>,
    pub points: u64,
    pub entries: u64,
    pub steps_right: u64,
    pub mistakes: Vec<Mistake>,
}

impl<'a> Walk<'a> {
    pub fn new(reader: &'a Reader, start: Place, indentation: Indentation, last_line: usize) -> Self {
        let program = reader.start.print(Part::Code, Budget::STATE).flat().to_string();
        Self {
            reader,
            indentation,
            place: start.clone(),
            other_places: Vec::new(),
            visited: HashMap::from([(squeezed(&program), start.clone())]),
            right: start,
            earned: HashSet::new(),
            unread: 0,
            writes_code: false,
            is_astray: false,
            last_line,
            first_blank: None,
            points: 0,
            entries: 0,
            steps_right: 0,
            mistakes: Vec::new(),
        }
    }

    pub fn through(mut self, mut rows: &[Row]) -> Self {
        while !rows.is_empty() && self.mistakes.len() < MAX_MISTAKES {
            rows = &rows[self.take(rows)..];
        }
        self.entries += rows.iter().filter(|row| !row.text.is_empty()).count() as u64;
        if rows.is_empty() && !self.is_finished() && !self.is_astray {
            let why = match self.entries {
                0 => say!("The answers stop early: no step is written down."),
                _ => say!("The answers stop early: the program is not finished."),
            };
            let (line, due) =
                (self.first_blank.unwrap_or(self.last_line + 1), self.tutor(&self.place).due(self.writes_code));
            self.mistakes.push(Mistake { line, given: None, finding: Finding::StoppedEarly, why, due });
        }
        self
    }

    /// Deals with what begins at the first row, and returns how many rows that takes.
    fn take(&mut self, rows: &[Row]) -> usize {
        let mut entries = self.reader.entries(rows);
        entries.retain(|entry| !entry.text.is_empty());
        if entries.is_empty() {
            self.first_blank.get_or_insert(rows[0].line);
            return 1;
        }
        if let Some(entry) = self.right_one_of(&entries) {
            return self.accept(entry, rows);
        }
        if self.reader.is_a_note(rows) {
            return if rows[0].text.ends_with(':') { 1 } else { entries.last().map_or(1, |entry| entry.rows) };
        }
        if self.is_finished() && self.reader.is_a_closing_remark(&rows[0]) {
            return 1;
        }
        let longest = entries.last().map_or(1, |entry| entry.rows);
        let entry = self.likeliest(entries);
        let is_cut_short = entry.sense(self.reader).is_err();
        let mut longer = self.reader.longer_entries(rows, longest).take_while(|_| is_cut_short);
        if let Some(whole) = longer.find(|entry| self.is_right(entry)) {
            return self.accept(&whole, rows);
        }
        match self.claim_of(&entry) {
            _ if self.is_right(&entry) => self.accept(&entry, rows),
            Some(claim @ Claim { rest: Some(_), .. }) => self.take_wrong_code(&entry, &claim.clone(), rows),
            Some(_) | None => self.take_names(entry, rows),
        }
    }

    fn places(&self) -> impl Iterator<Item = &Place> {
        [&self.place].into_iter().chain(&self.other_places)
    }

    fn is_finished(&self) -> bool {
        self.places().any(|place| place.ahead(self.unread).is_the_end())
    }

    fn is_right(&self, entry: &Entry) -> bool {
        self.places().any(|place| entry.answers(place, self.reader).is_some())
    }

    fn right_one_of<'e>(&self, entries: &'e [Entry]) -> Option<&'e Entry> {
        if self.indentation == Indentation::BeginsAStep {
            return entries.iter().find(|entry| self.is_right(entry));
        }
        let index = entries.iter().rposition(|entry| self.is_right(entry))?;
        // A rule's name does not excuse the term under it.
        let has_code = |entry: &Entry| entry.sense(self.reader).is_ok() && !entry.is_only_a_citation();
        let is_undone = entries[index].is_only_a_citation() && entries[index + 1..].iter().any(has_code);
        (!is_undone).then_some(&entries[index])
    }

    /// Of some wrong entries, of which there is at least one, the one that is most like what is due.
    fn likeliest(&self, mut entries: Vec<Entry>) -> Entry {
        let due = (entries.len() > 1).then(|| self.place.results().first().map(tokens_of)).flatten();
        let merit = |entry: &Entry| {
            let claim = self.claim_of(entry)?;
            let likeness = Tokens::new(claim.rest.as_deref()?).likeness(due.as_ref()?);
            Some((claim.leads_on_from(&self.place), likeness))
        };
        let mut readable = (0..entries.len()).filter(|&index| entries[index].sense(self.reader).is_ok());
        let best = match self.indentation {
            Indentation::Continues => readable.max_by_key(|&index| merit(&entries[index])),
            Indentation::BeginsAStep => readable.next(),
        };
        entries.swap_remove(best.unwrap_or(0))
    }

    /// A lone `true` is code from a student who writes code, and otherwise a rule.
    fn claim_of<'e>(&self, entry: &'e Entry) -> Option<&'e Claim> {
        let claims = entry.sense(self.reader).ok()?;
        let is_spelled_as_a_rule =
            |claim: &Claim| claim.rules.iter().any(|&id| entry.text.contains(self.reader.vocabulary.rule(id).name));
        let is_code = |claim: &&Claim| claim.rest.is_some() && self.writes_code && !is_spelled_as_a_rule(&claims[0]);
        claims.iter().find(is_code).or(claims.first())
    }

    fn accept(&mut self, entry: &Entry, rows: &[Row]) -> usize {
        let answered: Vec<_> =
            self.places().filter_map(|place| Some((place.clone(), entry.answers(place, self.reader)?))).collect();
        if let Some((place, claim)) = answered.first() {
            self.award(place);
            self.go_on(answered.iter().map(|(place, _)| place.ahead(1)).collect(), claim.rest.as_deref());
        }
        self.count(entry, rows)
    }

    fn award(&mut self, place: &Place) {
        self.points += u64::from(self.earned.insert(place.id()));
        self.steps_right += u64::from(self.mistakes.is_empty());
    }

    /// After an entry, with its code if it has any.
    fn go_on(&mut self, mut places: Vec<Place>, code: Option<&str>) {
        let mut seen = HashSet::new();
        places.retain(|place| seen.insert(place.id()));
        self.right =
            places.iter().find(|place| place.diverted_at().is_none()).cloned().unwrap_or_else(|| self.right.ahead(1));
        if !places.is_empty() {
            self.place = places.remove(0);
            self.other_places = places;
            self.unread = 0;
            self.is_astray = false;
        }
        self.writes_code = code.is_some();
        self.visited.extend(code.map(|code| (squeezed(code), self.place.clone())));
    }

    fn count(&mut self, entry: &Entry, rows: &[Row]) -> usize {
        self.entries += 1;
        self.last_line = rows[entry.rows - 1].line;
        self.first_blank = None;
        entry.rows
    }

    fn tutor(&self, place: &Place) -> Tutor<'a> {
        Tutor { place: place.clone(), vocabulary: &self.reader.vocabulary }
    }

    fn blame(&mut self, entry: &Entry, place: &Place, (finding, why): (Finding, Line)) {
        let due =
            self.tutor(place).due(self.writes_code || !entry.is_only_a_citation() && entry.sense(self.reader).is_ok());
        self.mistakes.push(Mistake { line: entry.line, given: Some(entry.text.clone()), finding, why, due });
    }
}

/// Code that does not follow from the line before.
impl Walk<'_> {
    fn take_wrong_code(&mut self, entry: &Entry, claim: &Claim, rows: &[Row]) -> usize {
        let code = claim.rest.as_deref().unwrap_or_default();
        let is_a_whole_state = self.reader.start.terms().is_some();
        let sight = if is_a_whole_state { TERMS_LOOKED_AT } else { CODES_LOOKED_AT };
        let leading_to_it = |from: &Place| from.onward().take(sight).find(|place| claim.leads_on_from(place));
        let after_the_unread = self.place.ahead(self.unread);
        if self.unread > 0 && entry.answers(&after_the_unread, self.reader).is_some() {
            self.blame(entry, &self.place.clone(), self.tutor(&self.place).unfounded());
            self.go_on(vec![after_the_unread.ahead(1)], Some(code));
            return self.count(entry, rows);
        }
        let place = self.places().find(|place| claim.leads_on_from(place)).unwrap_or(&self.place).clone();
        let tutor = self.tutor(&place);

        let on_the_right_track = || place.diverted_at().and_then(|_| leading_to_it(&self.right));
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
        let few = if self.is_astray { 0 } else { 3 };
        let (code, place) = (claim.rest.as_deref().unwrap_or_default(), &tutor.place);
        let mut results = place.results();
        results.sort_by_cached_key(|result| Tokens::new(code).likeness(&tokens_of(result)));
        let own = results.iter().rev().find_map(|result| Some((result, result.writable()?.rewritten(code)?)));
        let state = own.as_ref().map(|(result, run)| run.at(result.step));
        let written = state.as_ref().map_or_else(|| Tokens::new(code), tokens_of);
        let shared = results.iter().chain([&place.now()]).map(|known| written.shared_with(&tokens_of(known))).max();
        if written.len() - shared.unwrap_or(0) > few.max(written.len() / 3) {
            return None;
        }
        let due = own.as_ref().map(|(result, _)| *result).or(results.last());
        let mistake = tutor.wrong_code(claim, &written, due);
        let next = own.map_or_else(|| place.ahead(1), |(_, run)| place.diverted(entry.line, run));
        Some((mistake, next))
    }
}

/// Rules' names, and lines that cannot be read.
impl Walk<'_> {
    fn take_names(&mut self, first: Entry, rows: &[Row]) -> usize {
        let mut taken = first.rows;
        let mut names = vec![(first, rows)];
        while let Some(rest) = rows.get(taken..).filter(|rest| !rest.is_empty() && names.len() < MAX_NAMES_ALIGNED) {
            let entry = self.likeliest(self.reader.entries(rest));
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
        let is_a_typo = self.reader.vocabulary.misnomer_in(&entry.text).is_some() && written.len() <= 5
            || place
                .results()
                .iter()
                .any(|due| self.reader.takes_code() && written.likeness(&tokens_of(due)) >= LIKENESS_OF_A_TYPO);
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

    fn line_up(&mut self, names: &[(Entry, &[Row])], is_all_that_is_left: bool) {
        let sight = if is_all_that_is_left { MAX_STRIDES_ALIGNED } else { names.len() + CODES_LOOKED_AT };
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

fn tokens_of(instant: &Instant) -> Tokens {
    Tokens::of(&instant.print(Part::Code, Budget::STATE).flat())
}

fn squeezed(code: &str) -> String {
    code.split_whitespace().collect()
}
