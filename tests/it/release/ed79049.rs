//! What the commands of release `ed79049` took and printed.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{assert_kept, recorded};
use crate::{CommandOutput, mapsto, with_input};

#[test]
fn every_example_keeps_its_exit_codes_and_its_json() {
    for released in recorded("ed79049", "examples", 60) {
        let [name, file, text] = ["name", "file", "text"].map(|field| released[field].as_str().unwrap());
        assert_kept(name, &released["commands"], &observe_example(name, file, text));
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

/// The example is run as a user would have stored it: its released text, in a file.
fn observe_example(name: &str, file: &str, text: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(file);
    std::fs::write(&path, text).unwrap();
    let command = |words: &[&str], input: &str| {
        let program = [path.to_str().unwrap()];
        let flags = ["--format=json", "--max-steps=150"];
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

fn answer(ran: &CommandOutput) -> Value {
    json!({"exit": ran.code, "json": pinned(&ran.json())})
}

/// A derivation's inferences in order, each with how many subtrees end there, which gives the shape.
fn tree(ran: &CommandOutput) -> Value {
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
