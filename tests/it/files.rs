//! Tests reading files as people really save them: in any encoding, with pasted characters, or not as programs at all.

use std::fs;

use serde_json::json;

use crate::{CommandOutput, mapsto, on_text};

fn run_file(name: &str, bytes: &[u8]) -> CommandOutput {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    mapsto(&["run", path.to_str().unwrap(), "--format=json"])
}

/// Returns a text's bytes as saved in each way that should make no difference.
pub fn saved_variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let texts = [
        marked.clone(),
        text.replace('\n', "\r"),
        text.replace(' ', "\t"),
        text.trim_end().to_owned(),
        text.replace('ö', "o\u{308}"),
        text.replace('-', "−")
            .replace('*', "∗")
            .replace("=>", "⇒")
            .replace(' ', "\u{a0}")
            .replace("fi", "ﬁ")
            .replace('\'', "’"),
        format!("```text\n{text}```\n"),
    ];
    let mut variants: Vec<_> = texts.map(String::into_bytes).into();
    variants.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
    variants.push(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
    variants.push(encoding_rs::WINDOWS_1252.encode(text).0.into_owned());
    variants
}

#[test]
fn every_variant_gives_the_clean_files_result() {
    let programs = [
        ("FACT.MINML", "(fun int fix (int größe') {\n  -(*(größe', 2), 1)\n})(3)\n"),
        ("my fact.mml.txt", "(* größe *)\nlet fix = fn größe' => größe' * 2 - 1\nin fix 3 end\n"),
        ("a.b17", "val fix = größe' =>\n  größe' * 2 - 1\nfix 3\n"),
        ("a.small", "// input: 3\nbegin var größe' = read;\n  output größe' * 2 - 1 end\n"),
        ("a.L1.TXT", "#lang racket\n(define größe 3)\n(- (* größe 2) 1)\n"),
    ];
    for (name, text) in programs {
        let clean = run_file(name, text.as_bytes());
        clean.says(0, "\"5\"");
        saved_variants(text).iter().for_each(|bytes| {
            assert_eq!(run_file(name, bytes).to_string(), clean.to_string(), "{:?}", String::from_utf8_lossy(bytes))
        });
    }
}

#[test]
fn what_is_not_a_program_is_named() {
    run_file("a.minml", b"").says(2, "is empty");
    run_file("a.b17", b"// later\n").says(2, "but for its comments");
    run_file("a.minml", b"%PDF-1.7\n").says(2, "a PDF file");
    run_file("a.docx", b"PK\x03\x04").says(2, "a Word file");
    run_file("a.small", b"BEGIN output 1 END").says(2, "lower case");
    run_file("a.b17", b"YIELD 1").says(1, "lower case");
    run_file("a.minml", b"let x = 1 in x end").says(2, "looks like Mini-ML");
    run_file("a.l1", b"let x = 1 in x end").says(1, "looks like Mini-ML");
    run_file("a.minml", b"\x1b[31m1").says(2, "a control character");
    run_file("a.small", "output (−true)(1)".as_bytes()).says(1, "needs numbers");
    mapsto(&["run", env!("CARGO_MANIFEST_DIR")]).says(2, "a folder");
    mapsto(&["run", "absent.minml"]).says(2, "absent.minml: there is no such file");
}

#[test]
fn carets_and_highlights_land_after_tabs_and_wide_characters() {
    let text = "let 漢字 = 1 in\t漢字 + y end";
    on_text("run", "miniml", text, &[])
        .says(3, "1 | let 漢字 = 1 in    漢字 + y end\n  |                           ^\n");
    on_text("show", "miniml", text, &["--step=end"]).says(0, "let 漢字 = 1 in 漢字 + «y» end");
    assert_eq!(on_text("run", "miniml", text, &["--format=json"]).json()["at"], json!({"line": 1, "column": 20}));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let text = "(define a\x1b[2J\u{9b} 1) ; \x07\n(a\x1b[2J\u{9b} b\x1b)";
    let runs = ["run", "trace", "show"].map(|command| on_text(command, "l1", text, &[]));
    for output in runs.iter().chain([
        &mapsto(&["run", "\x1b[2J.l1"]),
        &mapsto(&["run", "a.l1", "\x1b[2J\x07\r\u{9b}"]),
        &on_text("run", "l1", text, &["--format=json"]),
    ]) {
        assert!(!output.to_string().contains(|c: char| c.is_control() && c != '\n'), "{output}");
    }
    runs[0].says(1, "b^[");
}
