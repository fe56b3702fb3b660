//! Writes the rule sheet as JSON.

use std::io;

use serde_json::json;

use super::content::{SheetContent, grammar, premises};
use crate::export::Output;
use crate::machine::Rule;
use crate::view::Line;

pub fn write(content: &SheetContent, output: &mut Output) -> io::Result<()> {
    let renderer = output.renderer.without_colour();
    let text = |line: Line| renderer.render(&line);
    let rule_json = |rule: &Rule| {
        json!({
            "name": rule.name,
            "premises": premises(rule).map(text).collect::<Vec<_>>(),
            "schema": text(rule.full_schema()),
            "meaning": text(Line::schema(rule.meaning)),
            "extension": rule.is_extension,
        })
    };
    let rules: Vec<_> = content.rules().map(rule_json).collect();
    let grammar: Vec<_> = grammar(content.language).map(text).collect();
    output.write_json(&json!({"language": content.language.id, "grammar": grammar, "rules": rules}))
}
