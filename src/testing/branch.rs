//! Runs properties that assert only in some of their cases, and fails them if those cases are too rare. Otherwise a
//! change to a generator or a machine could leave such a property passing while it checks nothing.

use std::cell::Cell;

use proptest::test_runner::{TestCaseResult, TestRunner};

use super::{Dice, dice, sample, seeded};

/// A branch of a property, which some share of the cases must take.
pub struct Branch {
    description: &'static str,
    least_percent: usize,
    is_taken_in_this_case: Cell<bool>,
    cases_taken: Cell<usize>,
}

impl Branch {
    /// Set `least_percent` well below the usual share, so that other seeds meet it too. `--nocapture` shows the share.
    pub fn new(description: &'static str, least_percent: usize) -> Self {
        Self { description, least_percent, is_taken_in_this_case: Cell::new(false), cases_taken: Cell::new(0) }
    }

    /// Records that the current case took the branch. A case counts once, however often it does so.
    pub fn record(&self) {
        self.is_taken_in_this_case.set(true);
    }
}

/// Checks a property on the cases that [`seeded`] chooses, and then that enough of them took each branch.
#[track_caller]
pub fn check_property(thorough_cases: u32, branches: &[&Branch], property: impl Fn(Dice) -> TestCaseResult) {
    let config = seeded(thorough_cases);
    let cases = config.cases as usize;
    let outcome = TestRunner::new(config).run(&dice(), |dice| {
        let outcome = property(dice);
        for branch in branches {
            if branch.is_taken_in_this_case.take() && outcome.is_ok() {
                branch.cases_taken.set(branch.cases_taken.get() + 1);
            }
        }
        outcome
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
    // `MAPSTO_CASES` may ask for too few cases for a share to mean anything.
    if cases < sample(0..thorough_cases).count() {
        return;
    }
    let mut too_rare = Vec::new();
    for Branch { description, least_percent, cases_taken, .. } in branches {
        let share = format!("{description} in {} of {cases} cases, and must in {least_percent}%", cases_taken.get());
        println!("{share}");
        if cases_taken.get() * 100 < cases * least_percent {
            too_rare.push(share);
        }
    }
    assert!(too_rare.is_empty(), "the property checks too little: {too_rare:#?}");
}
