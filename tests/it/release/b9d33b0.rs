//! What the commands of release `b9d33b0` took and printed. Each record has some files, and the commands that were
//! run in a folder with those. Its links are opened by `src/link/tests.rs`.

use std::fs;

use serde_json::{Map, Value, json};

use super::{assert_kept, recorded};
use crate::{BINARY, CommandOutput, run_to_end};

#[test]
fn every_example_keeps_its_traces_its_diagram_and_its_link() {
    recorded("b9d33b0", "examples", 99).iter().for_each(replay);
}

#[test]
fn every_command_and_flag_keeps_its_exit_code_its_json_and_its_csv() {
    recorded("b9d33b0", "commands", 5).iter().for_each(replay);
}

#[test]
fn a_worksheet_that_was_filled_in_keeps_its_full_marks() {
    recorded("b9d33b0", "worksheets", 30).iter().for_each(replay);
}

fn replay(record: &Value) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in record["files"].as_object().unwrap() {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.as_str().unwrap()).unwrap();
    }
    for released in record["runs"].as_array().unwrap() {
        let arguments: Vec<_> = released["arguments"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
        let ran = run_to_end(assert_cmd::Command::new(BINARY).args(&arguments).current_dir(&folder));
        assert_kept(&arguments.join(" "), released, &observe(&ran, released));
    }
}

/// Reads the output in the way in which the release's was read.
fn observe(ran: &CommandOutput, released: &Value) -> Value {
    let mut now = json!({"arguments": released["arguments"], "exit": ran.code, "text": ran.out});
    if released.get("json").is_some() {
        now["json"] = ran.json_lines().into();
    }
    // A link ends in the program's text, whose spelling is the compressor's to choose.
    if let Some((fields, _)) = ran.out.split_once("&text=") {
        now["begins"] = format!("{fields}&text=").into();
    }
    if let Some(released_columns) = released["columns"].as_array() {
        let mut reader = csv::Reader::from_reader(ran.out.as_bytes());
        let columns = reader.headers().unwrap().clone();
        // New columns may follow the released ones.
        now["columns"] = columns.iter().take(released_columns.len()).collect();
        let by_column = |row: csv::StringRecord| -> Map<_, _> {
            columns.iter().zip(&row).map(|(column, cell)| (column.to_owned(), cell.into())).collect()
        };
        now["csv"] = reader.records().map(Result::unwrap).map(by_column).collect();
    }
    now
}
