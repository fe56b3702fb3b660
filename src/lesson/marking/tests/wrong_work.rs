//! Tests marking on made-up students who change one token, invent their terms, or hand in a classmate's sheet.

use proptest::prelude::*;

use super::{Homework, Student, TraceStep, failure_report};
use crate::lang::{Language, Program, Settings};
use crate::lesson::ExerciseRequest;
use crate::lesson::marking::AnswerKey;
use crate::machine::{Grain, Model, Strategy};
use crate::testing::{dice, sample, seeded, source};
use crate::view::{Folding, Notation};

/// Every way to run a language in which code is an answer.
const CONFIGURATIONS: [(&str, Option<Model>, Option<Strategy>); 7] = [
    ("minml", None, None),
    ("minml", Some(Model::Substitution), None),
    ("miniml", None, None),
    ("miniml", None, Some(Strategy::Name)),
    ("l3", Some(Model::Substitution), None),
    ("l3", None, Some(Strategy::Name)),
    ("l4", None, None),
];
const FORMS: [&str; 3] = ["T", "R: T", "T (R)"];
const CLASS_SIZE: usize = 24;

fn plain_student(form: &'static str) -> Student {
    Student {
        heading: "",
        repeats_the_program: false,
        marker: "",
        form,
        cites_congruences: false,
        uses_capitals: false,
        notation: Notation::STYLED,
        width: 4000,
        between_steps: "",
        closing: "",
    }
}

fn homework(program: Program) -> Homework {
    let mut run = program.start().unwrap();
    run.finish();
    Homework { program, grain: Grain::Rule, run }
}

/// Makes an exercise for each student of a class.
fn class((language, machine, strategy): (&str, Option<Model>, Option<Strategy>)) -> Vec<Homework> {
    let exercise = |student: usize| {
        let request = ExerciseRequest {
            language: Language::named(language).unwrap(),
            seed: format!("student {student}"),
            steps: None,
            rules: Vec::new(),
            outcome: None,
            grain: Grain::Rule,
            settings: Settings { machine, strategy, ..Settings::default() },
        };
        let mut program = request.find_exercise().unwrap().program;
        program.settings = request.settings;
        homework(program)
    };
    sample(0..CLASS_SIZE).map(exercise).collect()
}

fn key(homework: &Homework) -> AnswerKey {
    AnswerKey::new(&homework.program, homework.program.start().unwrap(), Grain::Rule)
}

fn share_of_marks(key: &AnswerKey, sheet: &str) -> f64 {
    let grade = key.mark(sheet);
    grade.score() as f64 / grade.out_of as f64
}

fn average(shares: &[f64]) -> f64 {
    shares.iter().sum::<f64>() / shares.len() as f64
}

#[test]
fn a_classmates_sheet_gets_under_a_tenth_on_average() {
    for configuration in CONFIGURATIONS {
        let class = class(configuration);
        let keys: Vec<_> = class.iter().map(key).collect();
        for student in FORMS.map(plain_student) {
            let mut shares = Vec::new();
            for (owner, homework) in class.iter().enumerate() {
                let (sheet, _) = student.write_answer(&homework.program, &homework.steps(student));
                assert_eq!(share_of_marks(&keys[owner], &sheet), 1.0, "{sheet}");
                shares.extend(
                    (1..class.len()).take(4).map(|seats| share_of_marks(&keys[(owner + seats) % class.len()], &sheet)),
                );
            }
            println!("A classmate's sheet, {configuration:?}, {}: {:.3}", student.form, average(&shares));
            assert!(average(&shares) < 0.1, "{configuration:?}, {}: {}", student.form, average(&shares));
        }
    }
}

/// Writes an arithmetic term with this many operations, in a language's own notation.
fn invented_term(language: &str, operations: usize, seed: usize) -> String {
    (0..operations).fold((1 + seed % 3).to_string(), |left, index| {
        let operator = ["+", "+", "*", "-"][(seed * index) % 4];
        let right = 1 + (seed * index) % 5;
        match language {
            "minml" => format!("{operator}({left}, {right})"),
            "miniml" => format!("({left}) {operator} {right}"),
            _ => format!("({operator} {left} {right})"),
        }
    })
}

/// The student writes an invented term once or twice, and then that term's true steps. The first line cites the
/// expected rule, and the rest cite either their own rules or the expected ones.
#[test]
fn invented_work_gets_under_a_tenth_on_average() {
    for configuration @ (language, ..) in CONFIGURATIONS {
        let class = class(configuration);
        for student in FORMS.map(plain_student) {
            let mut shares = Vec::new();
            for (seed, set) in class.iter().enumerate() {
                let expected = set.steps(student);
                let term = invented_term(language, 1 + expected.len() / (1 + seed % 4), seed);
                let invented = homework(Program { source: source(&term), ..set.program.clone() });
                let first = TraceStep { rule: expected[0].rule, via: Vec::new(), code: Some(term) };
                let mut steps = [vec![first; 1 + seed % 2], invented.steps(student)].concat();
                steps.truncate(expected.len());
                for (step, expected) in steps.iter_mut().zip(&expected).filter(|_| seed % 3 == 0) {
                    step.rule = expected.rule;
                }
                shares.push(share_of_marks(&key(set), &student.write_answer(&set.program, &steps).0));
            }
            println!("Invented work, {configuration:?}, {}: {:.3}", student.form, average(&shares));
            assert!(average(&shares) < 0.1, "{configuration:?}, {}: {}", student.form, average(&shares));
        }
    }
}

/// Splits code into its words, symbols and spaces, dropping nothing.
fn pieces(code: &str) -> Vec<&str> {
    let is_of_a_word = |c: char| c.is_alphanumeric() || "_#?!'.".contains(c);
    let mut pieces = Vec::new();
    let mut rest = code;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c| !is_of_a_word(c)).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(word.max(first.len_utf8()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// Checks whether the name between these tokens might be a binder, which a student may be free to rename.
fn could_be_a_binder(before: &[&str], after: &[&str]) -> bool {
    let is_a_word = |token: &&&str| token.starts_with(char::is_alphabetic);
    let back: Vec<_> = before.iter().rev().copied().collect();
    let before_its_list: Vec<_> = back.iter().skip_while(is_a_word).copied().take(2).collect();
    let after_its_pattern = after.iter().find(|token| !is_a_word(token) && !["(", ",", ")"].contains(token));
    matches!(back.as_slice(), ["fn" | "fun" | "let" | "name" | "int" | "bool", ..] | ["(", "(" | ")", ..])
        || matches!(before_its_list.as_slice(), ["(", "lambda"])
        || matches!(after_its_pattern, Some(&("=" | "{")))
}

/// Returns copies of some code, each with one token changed so that the code means something else.
fn one_token_changes(code: &str, keywords: &[&str]) -> Vec<String> {
    let pieces = pieces(code);
    let tokens = |pieces: &[&'_ str]| -> Vec<String> {
        pieces.iter().filter(|piece| !piece.trim().is_empty()).map(|&piece| piece.to_owned()).collect()
    };
    let is_a_label = |word: &str| word == "GE" || word.starts_with(['ρ', 'E', 'λ']);
    let is_a_name = |word: &str| {
        word.starts_with(char::is_alphabetic) && !keywords.contains(&word) && !is_a_label(word) && word != "clos"
    };
    let mut changes = Vec::new();
    for (index, &piece) in pieces.iter().enumerate() {
        let before = tokens(&pieces[..index]);
        let after = tokens(&pieces[index + 1..]);
        let [before, after] = [&before, &after].map(|tokens| tokens.iter().map(String::as_str).collect::<Vec<_>>());
        let others: Vec<String> = match (piece, piece.parse::<u64>()) {
            // The line number that tells apart two functions of the same name may be left out.
            (_, Ok(_)) if before.iter().rev().take(3).any(|token| *token == "@") => Vec::new(),
            (_, Ok(number @ 10..)) => vec![(number + 1).to_string(), format!("{} {}", number / 10, number % 10)],
            (_, Ok(number)) => vec![(number + 1).to_string(), String::new()],
            ("+" | "-" | "/" | "<", _) => vec!["*".to_owned()],
            ("*", _) => vec!["+".to_owned()],
            ("true", _) => vec!["false".to_owned()],
            ("false", _) => vec!["true".to_owned()],
            ("#t", _) => vec!["#f".to_owned()],
            ("#f", _) => vec!["#t".to_owned()],
            ("int", _) => vec!["bool".to_owned()],
            ("∅", _) => vec!["ρ₁".to_owned()],
            ("GE", _) => vec!["E1".to_owned()],
            _ if is_a_label(piece) && piece.ends_with(char::is_numeric) => vec![format!("{piece}1")],
            _ if is_a_name(piece) && !could_be_a_binder(&before, &after) => {
                let other = pieces.iter().copied().find(|other| is_a_name(other) && *other != piece);
                ["zz", ""].into_iter().chain(other).map(str::to_owned).collect()
            }
            _ => Vec::new(),
        };
        changes.extend(others.iter().map(|other| {
            [&pieces[..index].concat(), other, &pieces[index + 1..].concat()].map(String::as_str).concat()
        }));
    }
    changes
}

#[test]
fn the_changes_spare_a_binder_and_nothing_else() {
    let changes = one_token_changes("fn x => x + 12", &["fn"]);
    assert_eq!(changes, ["fn x => zz + 12", "fn x =>  + 12", "fn x => x * 12", "fn x => x + 13", "fn x => x + 1 2"]);
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn each_change_of_one_token_loses_a_mark(mut dice in dice()) {
        const MOST_CHANGES: usize = 30;
        let takes_code = |it: &Homework| it.run.at(0).writable().is_some() && it.run.last_known_step() <= 60;
        let found = std::iter::repeat_with(|| Homework::random(&mut dice, &[Grain::Rule])).take(12).find(takes_code);
        let mut set = found.unwrap_or_else(|| super::miniml_homework("(fn x => x * 12) (3 + 4)")).program;
        set.settings.folding = Folding::Unfolded;
        let set = homework(set);
        let student = Student { notation: Notation::STYLED, width: 4000, ..Student::random(&mut dice) };
        let student = Student { form: if student.form == "R" { "T" } else { student.form }, ..student };
        let steps = set.steps(student);
        let keywords = [set.program.language.lexicon.keywords, &["fn", "fun", "let", "in", "end", "name", "begin"]].concat();
        let slip = dice.roll(steps.len());
        let changes = one_token_changes(steps[slip].code.as_deref().unwrap_or(""), &keywords);
        let key = key(&set);
        for changed in changes.iter().step_by(changes.len().div_ceil(MOST_CHANGES).max(1)).filter(|it| !it.is_empty()) {
            let mut steps = steps.clone();
            steps[slip].code = Some(changed.clone());
            let (answers, _) = student.write_answer(&set.program, &steps);
            let grade = key.mark(&answers);
            prop_assert!(grade.score() < grade.out_of, "{} in {}", changed, failure_report(&set, &answers, &grade));
        }
    }
}
