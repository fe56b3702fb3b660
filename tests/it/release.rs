//! Tests what each release promised: its public items, its commands and flags, the languages that it detects, and what
//! it prints as JSON and CSV. A later release may add to any of these, and may reword prose, printed code, panes
//! and closures. It may change nothing else.
//!
//! The files in `tests/releases/` were recorded from the releases' binaries, and are never rewritten.

mod b9d33b0;
mod ed79049;
mod library;

use std::path::Path;

use serde_json::{Map, Value, json};

use crate::{mapsto, with_input};

#[test]
fn every_text_is_detected_as_the_same_language() {
    for released in [recorded("ed79049", "detection", 300), recorded("b9d33b0", "detection", 200)].concat() {
        let text = released["text"].as_str().unwrap();
        let output = with_input(&["run", "-", "--format=json", "--max-steps=1"], text.as_bytes());
        let detected = if output.code == 2 { Value::Null } else { output.json()["language"].clone() };
        assert_eq!(detected, released["language"], "{text}");
    }
}

#[test]
fn every_rule_keeps_its_name() {
    for released in [recorded("ed79049", "rules", 5), recorded("b9d33b0", "rules", 6)].concat() {
        let language = released["language"].as_str().unwrap();
        let sheet = mapsto(&["rules", language, "--format=json"]).json();
        let by_name = |rule: &Value| (rule["name"].as_str().unwrap().to_owned(), rule.clone());
        let rules: Map<_, _> = sheet["rules"].as_array().unwrap().iter().map(by_name).collect();
        assert_kept(language, &released["sheet"], &json!({"fields": sheet, "rules": rules}));
    }
}

#[test]
fn a_promise_that_is_broken_is_noticed() {
    let released = json!({"steps": 2, "reason": "(text)", "stack": "(list)", "mistakes": [{"line": 1}]});
    let kept = json!({"steps": 2, "reason": "new words", "stack": [], "mistakes": [{"line": 1, "new": 0}], "new": 0});
    assert_eq!(broken_promise(&released, &kept), None);
    for (field, value) in [("steps", json!(3)), ("reason", json!(null)), ("stack", json!("")), ("mistakes", json!([]))]
    {
        let mut changed = kept.clone();
        changed[field] = value;
        assert!(broken_promise(&released, &changed).is_some_and(|how| how.starts_with(field)), "{field}");
    }
    assert!(broken_promise(&released, &json!({})).is_some());
}

fn recorded(release: &str, name: &str, at_least: usize) -> Vec<Value> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/releases/{release}/{name}.jsonl"));
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.lines().count() >= at_least);
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
fn assert_kept(subject: &str, released: &Value, now: &Value) {
    if let Some(how) = broken_promise(released, now) {
        panic!("{subject}: {how}");
    }
}

/// Describes the first way in which `now` breaks what was `released`. An object may have gained fields. In a record,
/// `(text)` and `(list)` stand for any string and any list, and a diagram's nodes may come in any order. Everything
/// else must be equal.
fn broken_promise(released: &Value, now: &Value) -> Option<String> {
    match (released, now) {
        (Value::String(any), Value::String(_)) if any == "(text)" => None,
        (Value::String(any), Value::Array(_)) if any == "(list)" => None,
        (Value::Object(fields), Value::Object(fields_now)) => fields.iter().find_map(|(name, value)| {
            let how = match (value, fields_now.get(name)) {
                (_, None) => Some("is gone".to_owned()),
                (Value::Array(nodes), Some(Value::Array(nodes_now))) if name == "nodes" => {
                    let is_gone = |node: &&Value| nodes_now.iter().all(|now| broken_promise(node, now).is_some());
                    nodes.iter().find(is_gone).map(|node| format!("lacks {node}"))
                }
                (_, Some(value_now)) => broken_promise(value, value_now),
            };
            how.map(|how| format!("{name} {how}"))
        }),
        (Value::Array(items), Value::Array(items_now)) if items.len() == items_now.len() => {
            let mut pairs = items.iter().zip(items_now).enumerate();
            pairs.find_map(|(index, (item, now))| Some(format!("[{index}] {}", broken_promise(item, now)?)))
        }
        _ => (released != now).then(|| format!("was {released}, and is now {now}")),
    }
}
