//! Takes a student's entries in order, gives each its point or its mistake, and goes on from where it leads.

mod code;
mod names;

use std::collections::{HashMap, HashSet};

use super::citation::Claim;
use super::entry::{Entry, Reader};
use super::grade::{Finding, Mistake};
use super::row::Row;
use super::snippet::Snippet;
use super::track::Place;
use super::tutor::Tutor;
use super::wrong_code::Attempt;
use crate::ast::{FlatTree, SubtermHash};
use crate::view::{Line, say};

/// After so many, the rest of a file earns nothing.
const MAX_MISTAKES: usize = 300;
/// And after so many characters of other than right steps have been weighed, counting each entry as at least a short line.
const MAX_WEIGHED: usize = 120_000;
const SHORT_LINE: usize = 100;
/// Going back to a larger program than this is not recognised.
const MAX_PROGRAM_NODES: usize = 10_000;

/// What an indented row does, where it could do either.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indentation {
    Continues,
    BeginsAStep,
}

pub struct Grader<'a> {
    reader: &'a Reader,
    indentation: Indentation,
    /// Where the last entry has led. There may be other readings of that, which follow.
    place: Place,
    other_places: Vec<Place>,
    /// About how far the right trace has got meanwhile.
    right: Place,
    /// Where on it the student was last seen.
    last_right: Place,
    /// Where each tree has led, so that going back to it is no new start.
    visited: HashMap<SubtermHash, Place>,
    /// A step earns its point once.
    earned: HashSet<(usize, usize)>,
    /// The entries since the last that could be read, which left no trace on `place`.
    unread: usize,
    writes_code: bool,
    /// How many of the last entries in a row had code with little to do with this run.
    unrelated_lines: usize,
    /// What the last slip put in the place of what, where no state can have that, as in a closure with a wrong label.
    carried_slips: HashSet<(SubtermHash, SubtermHash)>,
    weighed: usize,
    last_line: usize,
    first_blank: Option<usize>,
    pub points: u64,
    pub entries: u64,
    pub steps_right: u64,
    pub mistakes: Vec<Mistake>,
}

impl<'a> Grader<'a> {
    pub fn new(reader: &'a Reader, start: Place, indentation: Indentation, last_line: usize) -> Self {
        let program = reader.start.writable().map(|it| FlatTree::new(&it.code().tree, MAX_PROGRAM_NODES).root().exact);
        Self {
            reader,
            indentation,
            place: start.clone(),
            other_places: Vec::new(),
            visited: program.map(|program| (program, start.clone())).into_iter().collect(),
            last_right: start.clone(),
            right: start,
            weighed: 0,
            earned: HashSet::new(),
            unread: 0,
            writes_code: false,
            unrelated_lines: 0,
            carried_slips: HashSet::new(),
            last_line,
            first_blank: None,
            points: 0,
            entries: 0,
            steps_right: 0,
            mistakes: Vec::new(),
        }
    }

    pub fn through(mut self, mut rows: &[Row]) -> Self {
        while !rows.is_empty() && self.mistakes.len() < MAX_MISTAKES && self.weighed < MAX_WEIGHED {
            rows = &rows[self.take(rows)..];
        }
        self.entries += rows.iter().filter(|row| !row.text.is_empty()).count() as u64;
        if let Some(row) = rows.first().filter(|_| self.mistakes.is_empty()) {
            let (why, given) = (say!("There is too much besides steps to read on."), Some(row.text.clone()));
            self.mistakes.push(Mistake { line: row.line, given, finding: Finding::Unreadable, why, due: None });
        }
        if rows.is_empty() && !self.is_finished() && !self.is_astray() {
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
        self.weigh(&entries);
        if let Some(result) = self.reader.stated_result(&rows[0]).filter(|_| self.place.is_the_end())
            && !self.places().any(|place| result.is_code_of(&place.now()))
        {
            self.blame(&entries[0], &self.place.clone(), self.tutor(&self.place).wrong_result());
            return entries[0].rows;
        }
        if self.reader.is_a_note(rows) {
            return if rows[0].text.ends_with(':') { 1 } else { entries.last().map_or(1, |entry| entry.rows) };
        }
        if self.is_finished()
            && (self.reader.is_a_closing_remark(&rows[0]) || self.reader.could_be_a_signature(&rows[0]))
        {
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
            Some(claim @ Claim { rest: Some(code), .. }) => self.take_wrong_code(&entry, claim, code, rows),
            Some(_) | None => self.take_names(entry, rows),
        }
    }

    fn weigh(&mut self, entries: &[Entry]) {
        self.weighed += entries.iter().map(|entry| entry.text.len().max(SHORT_LINE)).sum::<usize>();
    }

    fn places(&self) -> impl Iterator<Item = &Place> {
        [&self.place].into_iter().chain(&self.other_places)
    }

    fn is_astray(&self) -> bool {
        self.unrelated_lines > 0
    }

    fn is_finished(&self) -> bool {
        self.places().any(|place| place.ahead(self.unread).is_the_end())
    }

    fn is_right(&self, entry: &Entry) -> bool {
        // The first line to rejoin the run does not follow from the unrelated line before it.
        let follows = |claim: &Claim| self.unrelated_lines <= 1 || claim.rest.is_none();
        self.places().any(|place| entry.answers(place, self.reader).is_some_and(follows))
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
        let due = (entries.len() > 1).then(|| Some(self.place.results().first()?.writable()?.code())).flatten();
        let merit = |entry: &Entry| {
            let claim = self.claim_of(entry)?;
            let attempt = Attempt::new(claim.rest.as_ref()?.code(&self.reader.start)?, due.as_ref()?)?;
            Some((claim.leads_on_from(&self.place), attempt.equal_nodes()))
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
        // Among steps that look alike, an unreadable line may or may not have been one of them.
        let after_the_unread = self.place.ahead(self.unread);
        let answered: Vec<_> = self
            .places()
            .chain([&after_the_unread])
            .filter_map(|place| Some((place.clone(), entry.answers(place, self.reader)?)))
            .collect();
        if let Some((place, claim)) = answered.first() {
            self.award(place);
            if claim.rest.is_some() {
                self.carried_slips.clear();
            }
            self.go_on(answered.iter().map(|(place, _)| place.ahead(1)).collect(), claim.rest.as_ref());
        }
        self.count(entry, rows)
    }

    fn award(&mut self, place: &Place) {
        self.points += u64::from(self.earned.insert(place.id()));
        self.steps_right += u64::from(self.mistakes.is_empty());
    }

    /// After an entry, with its code if it has any.
    fn go_on(&mut self, mut places: Vec<Place>, code: Option<&Snippet>) {
        let mut seen = HashSet::new();
        places.retain(|place| seen.insert(place.id()));
        let on_the_right_track = places.iter().find(|place| place.diverted_at().is_none());
        self.right = on_the_right_track.cloned().unwrap_or_else(|| self.right.ahead(1));
        self.last_right = on_the_right_track.unwrap_or(&self.last_right).clone();
        if !places.is_empty() {
            self.place = places.remove(0);
            self.other_places = places;
            self.unread = 0;
            self.unrelated_lines = 0;
        }
        self.writes_code = code.is_some();
        if let Some(fingerprint) = code.and_then(|code| self.fingerprint(code)) {
            self.visited.insert(fingerprint, self.place.clone());
        }
    }

    fn fingerprint(&self, code: &Snippet) -> Option<SubtermHash> {
        let tree = code.code(&self.reader.start)?.trees().first()?;
        Some(FlatTree::new(tree, usize::MAX).root().exact)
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
