//! Tests that every template makes a program, and that each exercise meets its request.

use std::collections::{BTreeMap, BTreeSet};

use super::random::SeededRandom;
use super::template::TemplateFiller;
use super::{Exercise, ExerciseRequest};
use crate::lang::{LANGUAGES, Language, Settings, TemplateGroup};
use crate::machine::{Grain, Outcome, Terms};
use crate::source::TokenKind;
use crate::testing::program;
use crate::testing::sample;

fn default_request(language: &'static Language, seed: impl ToString) -> ExerciseRequest {
    let grain = Grain::Rule;
    let settings = Settings::default();
    ExerciseRequest { language, seed: seed.to_string(), steps: None, rules: Vec::new(), outcome: None, grain, settings }
}

/// Runs an exercise's text with no flag. Returns the rules that fire, the number of strides and the outcome.
fn run_as_a_file(exercise: &Exercise, grain: Grain) -> (BTreeSet<&'static str>, u64, Outcome) {
    let mut run = program(exercise.program.language.id, exercise.program.source.text(), 100_000).start().unwrap();
    let outcome = run.finish().final_verdict().unwrap().outcome;
    let states: Vec<_> = (0..=run.last_known_step()).map(|step| run.at(step)).collect();
    let via = states.iter().flat_map(|state| state.terms().map(Terms::last_congruences).unwrap_or_default());
    let rules = states.iter().filter_map(|state| state.last_rule).map(|rule| rule.name).chain(via).collect();
    (rules, states.iter().filter(|state| state.begins_a_stride(grain)).count() as u64, outcome)
}

#[test]
fn every_template_is_a_program_that_mostly_ends_as_it_is_meant_to() {
    let mut random = SeededRandom::seeded("shapes");
    for language in LANGUAGES {
        for TemplateGroup(outcome, templates) in
            language.templates.groups.iter().chain(language.templates.with_environments)
        {
            for template in *templates {
                let mut ends_as_meant = || {
                    let text = TemplateFiller::fill_program(template, language.templates, &mut random, 1..=4)
                        .unwrap_or_else(|| panic!("{template}"));
                    let mut run =
                        program(language.id, &text, 10_000).start().unwrap_or_else(|error| panic!("{text}\n{error}"));
                    run.finish().final_verdict().unwrap().outcome == *outcome
                };
                assert!((0..40).filter(|_| ends_as_meant()).count() >= 36, "{template}");
            }
        }
    }
}

#[test]
fn every_rule_can_be_requested() {
    for language in LANGUAGES {
        for rule in sample(language.chapters[0].rules) {
            let exercise =
                ExerciseRequest { rules: vec![rule], ..default_request(language, rule.name) }.find_exercise();
            let exercise = exercise.unwrap_or_else(|why| panic!("{why}"));
            assert!(run_as_a_file(&exercise, Grain::Rule).0.contains(rule.name), "{}", exercise.program.source.text());
        }
    }
}

#[test]
fn rules_can_be_requested_together_and_with_any_outcome() {
    let requests = [
        ("minml", "Less-False Eq-True Mul Call", Outcome::Value),
        ("minml", "Return If-False", Outcome::Error),
        ("miniml", "E-APPVV E-LETTUPLE E-IF-TRUE", Outcome::Stuck),
        ("babel", "While-True For-Next Apply", Outcome::Value),
        ("babel", "For-Done Illformed", Outcome::Error),
        ("small", "C5 C3 E5 E6 Not", Outcome::Error),
        ("l3", "Let If-True Call", Outcome::Stuck),
    ];
    for (language, names, outcome) in requests {
        let language = Language::named(language).unwrap();
        let rules = names.split(' ').map(|name| language.rule_named(name).unwrap()).collect();
        let exercise =
            ExerciseRequest { rules, outcome: Some(outcome), ..default_request(language, "ada") }.find_exercise();
        let (fired, _, ending) = run_as_a_file(&exercise.unwrap_or_else(|why| panic!("{why}")), Grain::Rule);
        assert!(names.split(' ').all(|name| fired.contains(name)) && ending == outcome, "{names}");
    }
}

#[test]
fn an_exercise_has_the_steps_and_the_outcome_that_were_requested() {
    let lengths = [(Grain::Rule, 6..=12), (Grain::Rule, 13..=24), (Grain::Statement, 3..=6)];
    for language in LANGUAGES {
        let outcomes: BTreeMap<_, _> =
            language.templates.groups.iter().map(|group| (group.0.name(), group.0)).collect();
        for (outcome, (grain, steps)) in
            outcomes.into_values().flat_map(|outcome| lengths.clone().map(|it| (outcome, it)))
        {
            let request = ExerciseRequest {
                steps: Some(steps.clone()),
                outcome: Some(outcome),
                grain,
                ..default_request(language, "ada")
            };
            let exercise = request.find_exercise().unwrap_or_else(|why| panic!("{why}"));
            let (_, strides, ending) = run_as_a_file(&exercise, grain);
            assert!(steps.contains(&strides) && ending == outcome, "{}", exercise.program.source.text());
        }
    }
}

#[test]
fn a_class_gets_different_programs_that_use_every_name() {
    for language in LANGUAGES {
        let programs: Vec<_> =
            (0..60).map(|student| default_request(language, student).find_exercise().ok().unwrap().program).collect();
        let texts: BTreeSet<_> = programs.iter().map(|program| program.source.text()).collect();
        assert!(texts.len() >= 59, "{}: {}", language.name, texts.len());
        for program in &programs {
            let tokens = language.lexicon.tokens(&program.source);
            let words: Vec<_> = tokens.iter().map(|token| (token.kind, program.source.slice(token.span))).collect();
            let binders = ["let", "val", "fn", "define", "const", "var", "proc", "for"];
            for pair in words.windows(2).filter(|pair| binders.contains(&pair[0].1) && pair[1].0 == TokenKind::Name) {
                assert!(words.iter().filter(|word| **word == pair[1]).count() > 1, "{}", program.source.text());
            }
        }
    }
}
