//! Detects the language of a text when neither a flag nor a file extension names it, and suggests a likelier language
//! for a program that fails.

use std::rc::Rc;

use super::{LANGUAGES, Language, Program, Settings};
use crate::machine::{Check, Outcome, Query, RuleRole, RuleSet, Search};
use crate::source::{NameSyntax, Source, TokenKind, normalise};

/// The languages that a text might be in, when it is not plainly in one.
pub struct Undetected(pub Vec<&'static Language>);

/// The signs that a text is in one particular language.
struct LanguageFit {
    language: &'static Language,
    parses: bool,
    /// The number of different keywords of the language that the text uses.
    keywords: usize,
    /// Whether the text is in the language's style. A Lisp takes any run of characters as a name, and so parses nearly
    /// every text; the text must therefore look like Lisp too.
    has_expected_style: bool,
    /// Whether the text is a term of the λ-calculus, which parses only because any run of characters is a name.
    is_a_lambda_term: bool,
}

/// Returns the language that a flag or an extension `named`, or else the language that the text is detected to be in.
pub fn identify(named: Option<&'static Language>, source: &Rc<Source>) -> Result<&'static Language, Undetected> {
    named.map_or_else(|| detect(source), |language| Ok(language.or_as_declared_by(source)))
}

/// Chooses the language that parses the text and has the most keywords in it. But if one language has more keywords in
/// the text than any other, it is chosen even if it fails to parse, so that its parser can point out the mistake. A
/// superset of another language is chosen only for a text that needs the superset.
fn detect(source: &Rc<Source>) -> Result<&'static Language, Undetected> {
    let is_candidate = |language: &&Language| language.family.superset.as_ref().is_none_or(|it| (it.is_needed)(source));
    let (later, others): (Vec<_>, Vec<_>) = (LANGUAGES.iter().copied().filter(is_candidate))
        .map(|language| measure_fit(language, source))
        .partition(|one| one.language.family.superset.is_some());
    let all = || later.iter().chain(&others);
    if all().any(|one| one.is_a_lambda_term) && !all().any(|one| one.parses && one.has_expected_style) {
        return Err(Undetected(LANGUAGES.to_vec()));
    }
    let found = choose(&others);
    let outweighs = |later: &&LanguageFit| {
        let is_earlier =
            |other: &LanguageFit| later.language.family.superset.iter().any(|it| it.base_language == other.language.id);
        let fits_better = |other: &LanguageFit| {
            let is_found = other.parses && found.as_ref().is_ok_and(|found| found.id == other.language.id);
            !is_earlier(other) && (is_found || other.keywords > later.keywords)
        };
        later.has_expected_style && !others.iter().any(fits_better)
    };
    later.iter().find(outweighs).map_or(found, |later| Ok(later.language))
}

fn choose(fits: &[LanguageFit]) -> Result<&'static Language, Undetected> {
    let best = |eligible: fn(&LanguageFit) -> bool| {
        let most = fits.iter().filter(|one| eligible(one)).map(|one| one.keywords).max();
        fits.iter().filter(|one| eligible(one) && Some(one.keywords) == most).collect::<Vec<_>>()
    };
    let parsing_fits = best(|one| one.parses && one.has_expected_style);
    match (best(|one| one.has_expected_style).as_slice(), parsing_fits.as_slice()) {
        ([only], _) | (_, [only]) => Ok(only.language),
        (by_keywords, []) if by_keywords.iter().any(|one| one.keywords > 0) => {
            Err(Undetected(by_keywords.iter().map(|one| one.language).collect()))
        }
        (_, []) => Err(Undetected(LANGUAGES.to_vec())),
        (_, [first, ..]) => {
            let ties = fits.iter().filter(|one| one.parses && one.keywords == first.keywords);
            Err(Undetected(ties.map(|one| one.language).collect()))
        }
    }
}

/// The number of steps for which a text is run on trial, in a language that has no static check.
const TRIAL_STEPS: u64 = 10_000;
/// A longer text is not worth parsing again in every language, just for a hint.
const MAX_TRIED_BYTES: usize = 64 << 10;

/// Returns the language that a failing program was more likely written in: a language in which the program parses,
/// passes the check, and uses some keywords or distinctive symbols.
pub fn likelier_language(program: &Program) -> Option<&'static Language> {
    let passes_its_check = || {
        let run = (program.language.load)(&program.source, &program.settings);
        run.is_ok_and(|run| matches!(run.check(), Check::Passed(_)))
    };
    if program.source.text().len() > MAX_TRIED_BYTES || passes_its_check() {
        return None;
    }
    let earlier = Language::named(program.language.id)?.family.superset.as_ref().map(|it| it.base_language);
    let is_another = |other: &&Language| other.id != program.language.id && Some(other.id) != earlier;
    let language = detect(&program.source).ok().filter(is_another)?;
    (uses_distinctive_tokens(language, &program.source) && works_in(language, &program.source)).then_some(language)
}

/// Returns the language that a text in the editor is plainly in, if that is not the program's own. The text need not
/// work in that language yet, since it may be half typed.
pub fn language_to_offer(program: &Program) -> Option<&'static Language> {
    let source = &program.source;
    let fits_better = || {
        let own =
            Some(source).filter(|it| it.text().len() <= MAX_TRIED_BYTES).map(|it| measure_fit(program.language, it));
        let own = own.filter(|own| !own.parses)?;
        let other = measure_fit(detect(source).ok()?, source);
        let is_better = other.keywords > own.keywords || (other.parses && other.keywords == own.keywords);
        // A rule file that is being written often lacks a form that some built-in language has.
        let is_plain = !program.language.is_from_a_rule_file() || other.language.lexicon.names != NameSyntax::Words;
        (is_better && is_plain && other.language.id != program.language.id).then_some(other.language)
    };
    likelier_language(program).or_else(fits_better)
}

fn uses_distinctive_tokens(language: &Language, source: &Source) -> bool {
    let tokens = language.lexicon.tokens(source).into_iter();
    tokens.filter(|token| token.kind != TokenKind::Comment).any(|token| {
        token.kind == TokenKind::Keyword
            || language.distinctive_symbols.contains(&normalise(source.slice(token.span)).as_str())
    })
}

fn works_in(language: &Language, source: &Rc<Source>) -> bool {
    let settings = Settings { max_steps: TRIAL_STEPS, ..Settings::default() };
    let Ok(mut run) = (language.load)(source, &settings) else { return false };
    match run.check() {
        Check::Passed(_) => true,
        Check::Failed(..) | Check::GaveUp(_) => false,
        Check::SyntaxOnly => {
            let raising = Query::firing(RuleSet::matching(run.rules(), |rule| rule.role == RuleRole::Raises));
            let is_stuck = run.finish().final_verdict().is_some_and(|verdict| verdict.outcome == Outcome::Stuck);
            !is_stuck && Search::within(raising, 0..TRIAL_STEPS).run_to_completion(run.as_mut()).is_none()
        }
    }
}

fn measure_fit(language: &'static Language, source: &Rc<Source>) -> LanguageFit {
    let tokens = language.lexicon.tokens(source);
    let words = |kind| tokens.iter().filter(move |token| token.kind == kind).map(|token| source.slice(token.span));
    let keywords =
        language.lexicon.keywords.iter().filter(|known| words(TokenKind::Keyword).any(|word| word == **known)).count();
    let first =
        tokens.iter().find(|token| token.kind != TokenKind::Comment).map_or("", |token| source.slice(token.span));
    let is_infix_or_braced =
        || words(TokenKind::Name).chain(words(TokenKind::Number)).any(|word| word.contains([',', '{']));
    let is_quoted = || language.lexicon.names == NameSyntax::AtomsAndQuotes && first.starts_with(['\'', '"']);
    let is_lisp = || first.starts_with(['(', '#', '`']) || is_quoted() || keywords > 1;
    let has_plain_names = language.lexicon.names == NameSyntax::Words;
    let looks_like_lisp = !has_plain_names && is_lisp() && !is_infix_or_braced();
    let is_a_lambda_term = looks_like_lisp && fails_as_a_lambda_term(language, source, keywords);
    LanguageFit {
        language,
        parses: (language.load)(source, &Settings::default()).is_ok(),
        keywords,
        has_expected_style: has_plain_names || (looks_like_lisp && !is_a_lambda_term),
        is_a_lambda_term,
    }
}

/// Returns whether a text has `\x.` or `λx.`, as a term of the λ-calculus does. Scheme's `(λ (x) x)` does not count.
pub fn has_an_abstraction(source: &Source) -> bool {
    first_abstraction(source).is_some()
}

/// Returns the offset of the `\` or `λ` of the first abstraction.
fn first_abstraction(source: &Source) -> Option<usize> {
    let text = source.text();
    let begins_one = |&(offset, sign): &(usize, &str)| {
        let begins_a_word = text[..offset].chars().next_back().is_none_or(|it| it.is_whitespace() || it == '(');
        begins_a_word
            && text[offset + sign.len()..].trim_start().starts_with(|it: char| it.is_alphabetic() || it == '_')
    };
    text.match_indices(['\\', 'λ']).find(begins_one).map(|(offset, _)| offset)
}

/// Returns whether the text fails as a λ-term does in a language where any word is a name: it parses, and then fails at
/// an undefined name. A program that defines such a name, or only quotes it, does not fail there.
fn fails_as_a_lambda_term(language: &Language, source: &Rc<Source>, keywords: usize) -> bool {
    let Some(abstraction) = first_abstraction(source) else { return false };
    let settings = Settings { max_steps: TRIAL_STEPS, ..Settings::default() };
    let Ok(mut run) = (language.load)(source, &settings) else { return false };
    run.finish().final_verdict().is_some_and(|verdict| {
        let is_at_the_abstraction = verdict.span().is_some_and(|place| place.start() == abstraction);
        verdict.outcome == Outcome::Error && (is_at_the_abstraction || keywords == 0)
    })
}
