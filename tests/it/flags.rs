//! Tests that each flag either makes a difference or gets a warning, by running each command with and without it.

use crate::{CommandOutput, mapsto, with_input};

/// Each global flag's name, a use of it, and any other flags that it needs in order to have an effect.
const FLAGS: [(&str, &str, &[&str]); 14] = [
    ("--lang", "--lang=l1", &[]),
    ("--input", "--input=7", &[]),
    ("--strategy", "--strategy=name", &[]),
    ("--machine", "--machine=substitution", &[]),
    ("--beside", "--beside=name", &[]),
    ("--max-steps", "--max-steps=1", &[]),
    ("--format", "--format=json", &[]),
    ("--view", "--view=lecture", &[]),
    ("--grain", "--grain=call", &[]),
    ("--fold", "--fold", &[]),
    ("--no-fold", "--no-fold", &[]),
    ("--ascii", "--ascii", &[]),
    ("--theme", "--theme=contrast", &["--color=always"]),
    ("--color", "--color=always", &[]),
];

/// Between them, these programs read input, get stuck beside a foldable function, and have an environment to draw.
const PROGRAMS: [[&str; 2]; 3] = [
    [
        "--lang=small",
        "--eval=// input: 1\nbegin var é = read; fun f(x); x; if é = 7 then output 7; output f(é) / 0 end",
    ],
    ["--lang=miniml", "--eval=let f = fn x => x + x in let n = f (1 + 2) in (fn y => n) + f end end"],
    ["--lang=minml", "--eval=(fun int f (int x) {+(x, f)})(2)"],
];

const ON_A_PROGRAM: [&[&str]; 10] = [
    &[],
    &["run"],
    &["trace"],
    &["check"],
    &["derive"],
    &["show", "--step=end"],
    &["diagram", "--step=end"],
    &["grade", "-"],
    &["worksheet"],
    &["link", "--page=p.html"],
];

const ON_NO_PROGRAM: [&[&str]; 9] = [
    &[],
    &["show", "--keys=ajjjj<Enter>3l"],
    &["exercise", "small", "--seed=a"],
    &["exercise", "miniml", "--seed=a"],
    &["exercise", "minml", "--seed=a", "--steps=4..8"],
    &["rules", "minml"],
    &["examples"],
    &["examples", "minml/sums"],
    &["completions", "bash"],
];

#[derive(Debug, PartialEq)]
enum FlagEffect {
    Warned,
    MadeADifference,
    Refused,
    None,
}

fn effect(command: &[&str], name: &str, flag: &str) -> FlagEffect {
    let run = |arguments: &[&str]| with_input(arguments, b"1\n");
    let without = run(command);
    let with = run(&[command, &[flag]].concat());
    let warning = format!("does not use {name}, so it is ignored");
    let other_messages = |output: &CommandOutput| {
        output.err.lines().filter(|line| !line.contains(&warning)).collect::<Vec<_>>().join("\n")
    };
    let is_the_same =
        (with.code, &with.out, other_messages(&with)) == (without.code, &without.out, other_messages(&without));
    match with.err.matches(&warning).count() {
        _ if with.code == 2 => FlagEffect::Refused,
        0 if is_the_same => FlagEffect::None,
        0 => FlagEffect::MadeADifference,
        1 => {
            // A link keeps every setting, for whoever opens it and changes the machine.
            assert!(is_the_same || command.contains(&"link"), "{command:?} {flag} is not ignored:\n{with}");
            FlagEffect::Warned
        }
        _ => panic!("{command:?} {flag} is warned of twice:\n{with}"),
    }
}

/// Checks whether the flag asks for what is so anyway, because the output has nothing to respell, unfold or fold.
fn is_already_satisfied(command: &[&str], name: &str) -> bool {
    match name {
        "--no-fold" => true,
        "--fold" => command.contains(&"show") && command.len() == 2,
        "--ascii" => matches!(command, [] | ["run" | "check" | "exercise" | "examples", ..]),
        _ => false,
    }
}

#[test]
fn on_a_program_each_flag_makes_a_difference_or_is_warned_of() {
    let mut silent = Vec::new();
    for command in ON_A_PROGRAM {
        for (name, flag, companions) in FLAGS.into_iter().filter(|(name, ..)| *name != "--lang") {
            let effects = PROGRAMS.map(|program| effect(&[command, &program, companions].concat(), name, flag));
            let is_silent = effects.contains(&FlagEffect::None) && !effects.contains(&FlagEffect::MadeADifference);
            if is_silent && !is_already_satisfied(command, name) {
                silent.push(format!("{command:?} {flag}: {effects:?}"));
            }
        }
    }
    assert!(silent.is_empty(), "{silent:#?}");
}

#[test]
fn on_no_program_each_flag_makes_a_difference_or_is_warned_of() {
    let mut silent = Vec::new();
    for command in ON_NO_PROGRAM {
        let naming_a_program: [(_, _, &[&str]); 2] =
            [("--eval", "--eval=output 1", &[]), ("--example", "--example=l1/order", &[])];
        for (name, flag, companions) in FLAGS.into_iter().chain(naming_a_program) {
            if effect(&[command, companions].concat(), name, flag) == FlagEffect::None
                && !is_already_satisfied(command, name)
            {
                silent.push(format!("{command:?} {flag}"));
            }
        }
    }
    assert!(silent.is_empty(), "{silent:#?}");
}

#[test]
fn a_flag_that_another_argument_makes_useless_is_warned_of() {
    let sums = "--example=miniml/sums";
    let closures = "--example=minml/closures";
    let useless: [(&[&str], &str, &str); 10] = [
        (&["derive", sums, "--typing"], "--strategy", "--strategy=name"),
        (&["derive", sums, "--format=json"], "--width", "--width=30"),
        (&["derive", closures, "--machine=substitution"], "--fold", "--fold"),
        (&["diagram", closures, "--step=8"], "--beside", "--beside=substitution"),
        (&["diagram", closures, "--step=8", "--format=svg"], "--theme", "--theme=dark"),
        (&["show", sums, "--format=svg"], "--color", "--color=never"),
        (&["trace", sums, "--color=never"], "--theme", "--theme=dark"),
        (&["trace", closures], "--no-fold", "--no-fold"),
        (&["show"], "--step", "--step=3"),
        (&["run", "--eval=(L3 (car '(1)))"], "--lang", "--lang=l1"),
    ];
    for (command, name, flag) in useless {
        assert_eq!(effect(command, name, flag), FlagEffect::Warned, "{command:?} {flag}");
    }
}

#[test]
fn the_warning_names_what_ignores_the_flag() {
    let worksheet = mapsto(&["worksheet", "--example=minml/sums", "--view=diagram"]);
    assert_eq!(worksheet.err, "mapsto: `worksheet` does not use --view, so it is ignored\n");
    let exercise = mapsto(&["exercise", "small", "--seed=a", "--strategy=name"]);
    assert_eq!(exercise.err, "mapsto: SMALL does not use --strategy, so it is ignored\n");
}
