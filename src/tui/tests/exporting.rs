//! Tests that `:export` writes the run that is open, and reports which steps it wrote.

use serde_json::Value;

use super::*;

#[track_caller]
fn check_export(max_steps: u64, keys: &str, said: &str, steps: std::ops::RangeInclusive<u64>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.json");
    let mut app = gallery();
    let program = program("miniml", "(fun f(n) = f (n + 1)) 0", max_steps);
    app.open(program.clone(), program.start().unwrap(), None, 0);
    // The source is swapped, so that an export that ran the program again would give the wrong steps.
    app.workspace.session.as_mut().unwrap().stepper.program.source = crate::testing::source("1");
    app.shows(&format!("{keys}:export {}<Enter>", path.display()), said);
    let lines: Vec<Value> = fs::read_to_string(path).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    let (summary, states) = lines.split_last().unwrap();
    assert!(states.iter().map(|state| state["step"].as_u64().unwrap()).eq(steps.clone()));
    assert_eq!((summary["outcome"].as_str(), summary["steps"].as_u64()), (Some("limit"), Some(*steps.end())));
}

#[test]
fn an_export_keeps_to_the_runs_limit_and_names_its_steps() {
    check_export(20, "", "Wrote the trace, steps 0 to 20, to", 0..=20);
    check_export(20, "G<Enter>", "Wrote the trace, steps 0 to 40, to", 0..=40);
    check_export(30_000, "G5h", "Wrote steps 29,995 to 30,000 of the trace to", 29_995..=30_000);
    check_export(30_000, "G", "Wrote step 30,000 of the trace to", 30_000..=30_000);
    check_export(30_000, "7l", "Wrote steps 0 to 10,000 of the trace to", 0..=10_000);
}

#[test]
fn an_export_never_replaces_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = on_file(&folder.path().join("a.minml.txt"), b"1");
    let by_another_name = folder.path().join(".").join("a.minml.txt");
    app.shows(&format!(":export {}<Enter>", by_another_name.display()), "That file is the program itself");
}
