//! What release `ed79049` promised: its public items, the languages that it detects, and what its commands
//! print as JSON. A later release may add to any of these, and may reword prose, printed code, panes and
//! closures. It may change nothing else.
//!
//! The files in `tests/releases/ed79049/` were recorded from that release's binary, and are never rewritten.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::path::Path;
use std::process::ExitCode;

use mapsto::{Error, Options, Outcome, Position, Program, Stepper, Strategy, Summary};
use serde_json::{Map, Value, json};

use crate::{Ran, mapsto, with_input};

#[test]
fn the_public_items_keep_their_signatures() {
    fn is_plain_data<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
    fn is_copied<T: Copy>() {}
    fn is_displayed<T: Display>() {}
    fn is_an_error<T: std::error::Error>() {}
    fn has_a_default<T: Clone + Debug + Default + Send + Sync>() {}

    is_plain_data::<(Error, Summary, Outcome, Position, Strategy)>();
    is_copied::<(Outcome, Position, Strategy)>();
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
fn every_example_keeps_its_exit_codes_and_its_json() {
    for released in recorded("examples", 60) {
        let [name, file, text] = ["name", "file", "text"].map(|field| released[field].as_str().unwrap());
        assert_kept(name, &released["commands"], &observe_example(name, file, text));
    }
}

#[test]
fn every_text_is_detected_as_the_same_language() {
    for released in recorded("detection", 300) {
        let text = released["text"].as_str().unwrap();
        assert_eq!(detected(text), released["language"], "{text}");
    }
}

#[test]
fn every_rule_keeps_its_name() {
    for released in recorded("rules", 5) {
        let language = released["language"].as_str().unwrap();
        assert_kept(language, &released["sheet"], &observe_rules(language));
    }
}

#[test]
fn every_flag_is_still_taken() {
    let everywhere = "--lang=small --input=1 --strategy=name --max-steps=99 --ascii --theme=contrast --color=never";
    let commands = [
        "--step=end --format=md",
        "run --format=tex --theme=mono",
        "check --format=markdown --theme=auto",
        "trace --from=1 --to=end --format=latex --theme=dark",
        "show --step=2 --size=80x24 --keys=l<Tab> --format=svg --theme=light",
    ];
    for command in commands {
        let is_overridden = |flag: &&str| flag.starts_with("--theme") && command.contains("--theme");
        let flags = everywhere.split(' ').filter(|flag| !is_overridden(flag));
        let arguments: Vec<_> = command.split(' ').chain(flags).chain(["--eval", "output read"]).collect();
        assert_eq!(mapsto(&arguments).code, 0, "{arguments:?}");
    }
    mapsto(&["derive", "-e", "fn x => x", "--typing", "--width=40", "--colour=always"]).says(0, "T-FN");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        mapsto(&["completions", shell]).says(0, "max-steps");
    }
}

fn recorded(name: &str, at_least: usize) -> Vec<Value> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/releases/ed79049/{name}.jsonl"));
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.lines().count() >= at_least);
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// An object may have gained fields. Everything else must be equal.
fn assert_kept(path: &str, released: &Value, now: &Value) {
    let Value::Object(fields) = released else { return assert_eq!(now, released, "{path}") };
    for (name, value) in fields {
        let now = now.get(name).unwrap_or_else(|| panic!("{path} has lost `{name}`"));
        assert_kept(&format!("{path}: {name}"), value, now);
    }
}

fn detected(text: &str) -> Value {
    let ran = with_input(&["run", "-", "--format=json", "--max-steps=1"], text.as_bytes());
    if ran.code == 2 { Value::Null } else { ran.json()["language"].clone() }
}

fn observe_rules(language: &str) -> Value {
    let sheet = mapsto(&["rules", language, "--format=json"]).json();
    let by_name = |rule: &Value| (rule["name"].as_str().unwrap().to_owned(), pinned(rule));
    let rules: Map<_, _> = sheet["rules"].as_array().unwrap().iter().map(by_name).collect();
    json!({"fields": pinned(&sheet), "rules": rules})
}

/// The example is run as a user would have stored it: its released text, in a file.
fn observe_example(name: &str, file: &str, text: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(file);
    std::fs::write(&path, text).unwrap();
    let command = |words: &[&str], input: &str| {
        let (program, flags) = ([path.to_str().unwrap()], ["--format=json", "--max-steps=150"]);
        with_input(&[&words[..1], &program, &words[1..], &flags].concat(), input.as_bytes())
    };

    let trace = command(&["trace"], "");
    let mut states = trace.json_lines();
    let summary = states.pop().unwrap();
    let rules: Vec<_> = states.iter().filter_map(|state| state["rule"].as_str()).collect();
    let grade = |rules: &[&str]| answer(&command(&["grade", "-"], &rules.join("\n")));
    json!({
        "examples": answer(&mapsto(&["examples", name, "--format=json"])),
        "run by name": answer(&mapsto(&["run", "--example", name, "--format=json"])),
        "run": answer(&command(&["run"], "")),
        "check": answer(&command(&["check"], "")),
        "trace": {"exit": trace.code, "states": columns(&states), "summary": pinned(&summary)},
        "derive": tree(&command(&["derive"], "")),
        "derive --typing": tree(&command(&["derive", "--typing"], "")),
        "grade, right": grade(&rules),
        "grade, with the first step left out": grade(rules.get(1..).unwrap_or_default()),
        "grade, stopping early": grade(&rules[..rules.len() / 2]),
        "show": {"exit": mapsto(&["show", path.to_str().unwrap(), "--step=end", "--max-steps=150"]).code},
    })
}

fn answer(ran: &Ran) -> Value {
    json!({"exit": ran.code, "json": pinned(&ran.json())})
}

/// A derivation's inferences in order, each with how many subtrees end there, which gives the shape.
fn tree(ran: &Ran) -> Value {
    if ran.out.is_empty() {
        return json!({"exit": ran.code});
    }
    // serde_json reads at most 128 levels, so each inference is read by itself.
    let inference = |text: &str| {
        let (fields, after) = text.rsplit_once(",\"premises\":[").unwrap();
        let mut inference: Value = serde_json::from_str(&format!("{{\"rule\":{fields}}}")).unwrap();
        inference["closes"] = after.matches("]}").count().into();
        inference
    };
    let inferences: Vec<_> = ran.out.split("{\"rule\":").skip(1).map(inference).collect();
    json!({"exit": ran.code, "inferences": columns(&inferences)})
}

/// Each field's values down the list, where a run of equal ones is given once with its length.
fn columns(objects: &[Value]) -> Value {
    let objects: Vec<_> = objects.iter().map(pinned).collect();
    let mut columns = BTreeMap::new();
    for name in objects.iter().flat_map(|object| object.as_object().unwrap().keys()) {
        columns.entry(name).or_insert_with(|| {
            let values: Vec<_> = objects.iter().map(|object| object[name].to_string().replace('"', "")).collect();
            let run =
                |run: &[String]| if run.len() > 1 { format!("{}×{}", run[0], run.len()) } else { run[0].clone() };
            values.chunk_by(PartialEq::eq).map(run).collect::<Vec<_>>().join(" ")
        });
    }
    json!(columns)
}

const PINNED_FIELDS: [&str; 19] = [
    "at",
    "closes",
    "correct",
    "depth",
    "expected",
    "extension",
    "given",
    "language",
    "line",
    "name",
    "ok",
    "outcome",
    "output",
    "result",
    "rule",
    "step",
    "steps",
    "verdict",
    "via",
];

/// The object with only the type left of each field that may be reworded.
fn pinned(object: &Value) -> Value {
    let is_a_function = |text: &str| ["⟨clos", "fn ", "fun "].iter().any(|sign| text.contains(sign));
    let field = |(name, value): (&String, &Value)| {
        let is_pinned = PINNED_FIELDS.contains(&name.as_str());
        let kept = match value {
            Value::String(text) if !is_pinned || is_a_function(text) => json!("(text)"),
            Value::Array(_) if !is_pinned => json!("(list)"),
            _ => value.clone(),
        };
        (name.clone(), kept)
    };
    Value::Object(object.as_object().unwrap().iter().map(field).collect())
}
