//! Tells the language of a text that has no name to go by.

use std::rc::Rc;

use super::{LANGUAGES, Language, Program, Settings};
use crate::machine::{Check, Outcome, Query, RuleRole, RuleSet, Search};
use crate::source::{Names, Source, TokenKind, plain};

/// The languages that a text might be in, when it is not plainly in one.
pub struct Undetected(pub Vec<&'static Language>);

struct Evidence {
    language: &'static Language,
    parses: bool,
    /// How many different keywords of the language the text uses.
    keywords: usize,
    /// Where any run of characters is a name, nearly every text parses, so it must look the part too.
    looks_the_part: bool,
    /// It parses only for that reason, and is a term of the λ-calculus.
    is_a_lambda_term: bool,
}

/// The language that was `named`, by a flag or an extension, or else the one that the text is in.
pub fn identify(named: Option<&'static Language>, source: &Rc<Source>) -> Result<&'static Language, Undetected> {
    named.map_or_else(|| detect(source), |language| Ok(language.or_as_declared_by(source)))
}

/// The one language that reads the text with the most keywords. If another language has more keywords
/// in it than any other does, the text is in that one, with a slip that its parser can point out.
/// A language that takes in an earlier one is chosen only for a text that needs it.
fn detect(source: &Rc<Source>) -> Result<&'static Language, Undetected> {
    let is_candidate =
        |language: &&Language| language.family.succession.as_ref().is_none_or(|it| (it.is_needed)(source));
    let (later, others): (Vec<_>, Vec<_>) = (LANGUAGES.iter().copied().filter(is_candidate))
        .map(|language| weigh(language, source))
        .partition(|one| one.language.family.succession.is_some());
    let all = || later.iter().chain(&others);
    if all().any(|one| one.is_a_lambda_term) && !all().any(|one| one.parses && one.looks_the_part) {
        return Err(Undetected(LANGUAGES.to_vec()));
    }
    let found = choose(&others);
    let outweighs = |later: &&Evidence| {
        let is_earlier =
            |other: &Evidence| later.language.family.succession.iter().any(|it| it.earlier == other.language.id);
        let holds_its_own = |other: &Evidence| {
            let is_found = other.parses && found.as_ref().is_ok_and(|found| found.id == other.language.id);
            !is_earlier(other) && (is_found || other.keywords > later.keywords)
        };
        later.looks_the_part && !others.iter().any(holds_its_own)
    };
    later.iter().find(outweighs).map_or(found, |later| Ok(later.language))
}

fn choose(evidence: &[Evidence]) -> Result<&'static Language, Undetected> {
    let best = |eligible: fn(&Evidence) -> bool| {
        let most = evidence.iter().filter(|one| eligible(one)).map(|one| one.keywords).max();
        evidence.iter().filter(|one| eligible(one) && Some(one.keywords) == most).collect::<Vec<_>>()
    };
    let readers = best(|one| one.parses && one.looks_the_part);
    match (best(|one| one.looks_the_part).as_slice(), readers.as_slice()) {
        ([only], _) | (_, [only]) => Ok(only.language),
        (by_keywords, []) if by_keywords.iter().any(|one| one.keywords > 0) => {
            Err(Undetected(by_keywords.iter().map(|one| one.language).collect()))
        }
        (_, []) => Err(Undetected(LANGUAGES.to_vec())),
        (_, [first, ..]) => {
            let ties = evidence.iter().filter(|one| one.parses && one.keywords == first.keywords);
            Err(Undetected(ties.map(|one| one.language).collect()))
        }
    }
}

/// How far a text is tried in a language that has no static check.
const TRIAL_STEPS: u64 = 10_000;
/// A longer text is not worth reading again in every language, for a hint.
const MAX_TRIED_BYTES: usize = 64 << 10;

/// The language that a failing program was more likely written in: it parses there, passes the check,
/// and uses that language's keywords or symbols.
pub fn resembled(program: &Program) -> Option<&'static Language> {
    let is_sound = || program.start().is_ok_and(|run| matches!(run.check(), Check::Passed(_)));
    if program.source.text().len() > MAX_TRIED_BYTES || is_sound() {
        return None;
    }
    let earlier = Language::named(program.language.id)?.family.succession.as_ref().map(|it| it.earlier);
    let is_another = |other: &&Language| other.id != program.language.id && Some(other.id) != earlier;
    let language = detect(&program.source).ok().filter(is_another)?;
    (uses_its_words(language, &program.source) && is_sound_in(language, &program.source)).then_some(language)
}

fn uses_its_words(language: &Language, source: &Source) -> bool {
    let tokens = language.lexicon.tokens(source).into_iter();
    tokens.filter(|token| token.kind != TokenKind::Comment).any(|token| {
        token.kind == TokenKind::Keyword || language.telltales.contains(&plain(source.slice(token.span)).as_str())
    })
}

fn is_sound_in(language: &Language, source: &Rc<Source>) -> bool {
    let settings = Settings { max_steps: TRIAL_STEPS, ..Settings::default() };
    let Ok(mut run) = (language.load)(source, &settings) else { return false };
    match run.check() {
        Check::Passed(_) => true,
        Check::Failed(..) | Check::GaveUp(_) => false,
        Check::SyntaxOnly => {
            let raising = Query::firing(RuleSet::of(run.rules(), |rule| rule.role == RuleRole::Raises));
            let is_stuck = run.finish().end().is_some_and(|verdict| verdict.outcome == Outcome::Stuck);
            !is_stuck && Search::within(raising, 0..TRIAL_STEPS).complete(run.as_mut()).is_none()
        }
    }
}

fn weigh(language: &'static Language, source: &Rc<Source>) -> Evidence {
    let tokens = language.lexicon.tokens(source);
    let words = |kind| tokens.iter().filter(move |token| token.kind == kind).map(|token| source.slice(token.span));
    let keywords =
        language.lexicon.keywords.iter().filter(|known| words(TokenKind::Keyword).any(|word| word == **known)).count();
    let first =
        tokens.iter().find(|token| token.kind != TokenKind::Comment).map_or("", |token| source.slice(token.span));
    let is_infix_or_braced =
        || words(TokenKind::Name).chain(words(TokenKind::Number)).any(|word| word.contains([',', '{']));
    let is_quoted = || language.lexicon.names == Names::AtomsAndQuotes && first.starts_with(['\'', '"']);
    let is_lisp = || first.starts_with(['(', '#', '`']) || is_quoted() || keywords > 1;
    let has_plain_names = language.lexicon.names == Names::Words;
    let looks_like_lisp = !has_plain_names && is_lisp() && !is_infix_or_braced();
    let is_a_lambda_term = looks_like_lisp && fails_as_a_lambda_term(language, source, keywords);
    Evidence {
        language,
        parses: (language.load)(source, &Settings::default()).is_ok(),
        keywords,
        looks_the_part: has_plain_names || (looks_like_lisp && !is_a_lambda_term),
        is_a_lambda_term,
    }
}

/// Whether a text has `\x.` or `λx.`, as a term of the λ-calculus does. Scheme's `(λ (x) x)` is no such term.
pub fn has_an_abstraction(source: &Source) -> bool {
    first_abstraction(source).is_some()
}

/// The place of its `\` or `λ`.
fn first_abstraction(source: &Source) -> Option<usize> {
    let text = source.text();
    let begins_one = |&(offset, sign): &(usize, &str)| {
        let begins_a_word = text[..offset].chars().next_back().is_none_or(|it| it.is_whitespace() || it == '(');
        begins_a_word
            && text[offset + sign.len()..].trim_start().starts_with(|it: char| it.is_alphabetic() || it == '_')
    };
    text.match_indices(['\\', 'λ']).find(begins_one).map(|(offset, _)| offset)
}

/// Where any word is a name, a λ-term parses, and fails at a name that nothing defines. A program that defines
/// such a name, or only quotes it, does not fail there.
fn fails_as_a_lambda_term(language: &Language, source: &Rc<Source>, keywords: usize) -> bool {
    let Some(abstraction) = first_abstraction(source) else { return false };
    let settings = Settings { max_steps: TRIAL_STEPS, ..Settings::default() };
    let Ok(mut run) = (language.load)(source, &settings) else { return false };
    run.finish().end().is_some_and(|verdict| {
        let is_at_the_abstraction = verdict.span().is_some_and(|place| place.start() == abstraction);
        verdict.outcome == Outcome::Error && (is_at_the_abstraction || keywords == 0)
    })
}
