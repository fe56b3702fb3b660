//! The library's public items, as the releases had them.

use std::fmt::{Debug, Display};
use std::process::ExitCode;

use mapsto::{Error, Model, Options, Outcome, Position, Program, Stepper, Strategy, Summary};

#[test]
fn the_public_items_keep_their_signatures() {
    fn is_plain_data<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
    fn is_copied<T: Copy>() {}
    fn is_displayed<T: Display>() {}
    fn is_an_error<T: std::error::Error>() {}
    fn has_a_default<T: Clone + Debug + Default + Send + Sync>() {}

    is_plain_data::<(Error, Summary, Outcome, Position, Strategy, Model)>();
    is_copied::<(Outcome, Position, Strategy, Model)>();
    is_displayed::<Position>();
    is_an_error::<Error>();
    has_a_default::<(Options, Strategy)>();

    let _: fn() -> ExitCode = mapsto::command_line;
    let _: fn(&str, &str) -> Result<Program, Error> = Program::load;
    let _: fn(&str, &str, &Options) -> Result<Program, Error> = Program::load_with;
    let _: fn(&Program) -> Result<String, Error> = Program::check;
    let _: fn(&Program) -> Summary = Program::run;
    let _: fn(&Program) -> Stepper = Program::stepper;
    let _: fn(&Stepper) -> u64 = Stepper::step;
    let _: fn(&Stepper) -> usize = Stepper::depth;
    let _: fn(&mut Stepper, u64) -> u64 = Stepper::seek;
    let _: fn(&Stepper) -> Option<&'static str> = Stepper::next_rule;
    let _: fn(&Stepper) -> String = Stepper::code;
    let _: fn(&mut Stepper, u16, u16) -> String = Stepper::screen;
    let _: fn(&mut Stepper, u16, u16) -> String = Stepper::diagram;

    // These matches have no wildcard, since neither enum may gain a variant.
    let outcome_name = |outcome| match outcome {
        Outcome::Value => "value",
        Outcome::Error => "error",
        Outcome::Stuck => "stuck",
        Outcome::Limit => "limit",
    };
    for outcome in [Outcome::Value, Outcome::Error, Outcome::Stuck, Outcome::Limit] {
        assert_eq!(outcome.name(), outcome_name(outcome));
    }
    let is_by_value = match Strategy::default() {
        Strategy::Value => true,
        Strategy::Name => false,
    };
    assert!(is_by_value);
}

#[test]
fn the_public_items_keep_their_meaning() {
    let mut options = Options::default();
    options.input = Some("6 0".to_owned());
    options.strategy = Some(Strategy::Name);
    options.max_steps = Some(100_u64);

    let program = Program::load_with("small", "output read;\noutput 1 / read", &options).unwrap();
    let Summary { outcome, result, output, steps, reason, at, .. } = program.run();
    assert_eq!((outcome, result, output), (Outcome::Error, Some("error".to_owned()), vec!["6".to_owned()]));
    assert_eq!((steps, at), (21_u64, Some(Position { line: 2_usize, column: 8_usize })));
    assert!(reason.is_some_and(|reason: String| !reason.is_empty()));
    assert_eq!(program.check(), Ok("ok".to_owned()));

    let mut stepper = Program::load_with("miniml", "1 + (fn x => 2) (1 / 0)", &options).unwrap().stepper();
    assert_eq!((stepper.step(), stepper.depth(), stepper.next_rule()), (0, 1, Some("E-APPN")));
    assert_eq!((stepper.seek(1), stepper.code()), (1, "«1 + 2»".to_owned()));
    assert_eq!((stepper.seek(99), stepper.next_rule()), (2, None));
    assert_eq!(stepper.screen(80, 24).lines().count(), 24);

    let error = Program::load("minml", "+(1,").err().unwrap();
    assert_eq!(error.at, Some(Position { line: 1, column: 5 }));
    assert_eq!(error.to_string(), format!("1:5: {}", error.message));
    assert_eq!(Program::load("cobol", "1").err().map(|error| error.at), Some(None));
}

#[test]
fn the_later_levels_of_scheme_run_on_either_machine() {
    let text = "((lambda (x) (* x x)) 6)";
    for language in ["l2", "l3", "l4"] {
        for (machine, steps) in [(Model::Substitution, 2), (Model::Environment, 6)] {
            let mut options = Options::default();
            options.machine = Some(machine);
            let summary = Program::load_with(language, text, &options).unwrap().run();
            assert_eq!((summary.result.as_deref(), summary.steps), (Some("36"), steps));
        }
    }

    let mut stepper = Program::load("l4", text).unwrap().stepper();
    stepper.seek(2);
    let diagram = stepper.diagram(80, 24);
    assert!(diagram.contains("x:6") && diagram.lines().count() == 24, "{diagram}");
}
