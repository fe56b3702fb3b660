//! Markdown, LaTeX and SVG. Compiling the LaTeX needs pdflatex, so `.ci/run` asks for that test by name.

use std::process::Command;

use crate::{LANGUAGES, example_names, mapsto, on_text};

const AWKWARD: &str = "; 100% <b>&amp; \\end{document}\n(define my_x' 1) (define größe 2) (define %|<&$#{}~^`\\\"漢 3) (+ my_x' größe %|<&$#{}~^`\\\"漢)";

#[test]
fn names_stay_text() {
    on_text("trace", "l1", AWKWARD, &["--format=markdown"]).says(0, "%\\|<&$#{}~^`\\\"漢");
    on_text("trace", "l1", AWKWARD, &["--format=latex"]).says(0, "U+6F22");
    on_text("show", "l1", AWKWARD, &["--format=svg"]).says(0, "100% &lt;b&gt;&amp;amp;");
}

#[test]
fn a_markdown_trace_is_a_table() {
    insta::assert_snapshot!(mapsto(&["trace", "--example=miniml/sums", "--format=markdown"]).out);
}

/// The body alone, as it would be pasted into other notes.
fn body(document: &str) -> &str {
    let (_, rest) = document.split_once("\\begin{document}").unwrap();
    rest.rsplit_once("\\end{document}").unwrap().0
}

fn compile(document: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.tex"), document).unwrap();
    let output = Command::new("pdflatex")
        .args(["-interaction=nonstopmode", "-halt-on-error", "a.tex"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && !log.contains("Overfull"),
        "{}",
        &log[log.find("Overfull").unwrap_or(log.len().saturating_sub(1500))..]
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_every_export_and_nothing_runs_off_the_page() {
    let letters: String = ('À'..='ž').filter(|c| c.is_alphabetic()).chain("λЖ漢".chars()).collect();
    let long = format!("let {letters} = {} in {letters} * {letters} end", "9".repeat(300));
    let awkward = [
        on_text("trace", "l1", AWKWARD, &["--format=latex"]),
        on_text("trace", "miniml", &long, &["--format=latex"]),
        on_text("derive", "miniml", &long, &["--format=latex"]),
    ];
    awkward.iter().for_each(|ran| compile(&ran.out));

    let mut exports: Vec<_> = LANGUAGES.iter().map(|language| mapsto(&["rules", language, "--format=latex"])).collect();
    for name in example_names() {
        let commands: [&[&str]; 3] = [&["trace"], &["derive"], &["derive", "--typing"]];
        exports
            .extend(commands.map(|command| {
                mapsto(&[command, &["--example", &name, "--format=latex", "--max-steps=150"]].concat())
            }));
    }
    let bodies: String = exports.iter().filter(|ran| ran.code != 2).map(|ran| body(&ran.out)).collect();
    compile(&format!("\\documentclass{{article}}\n\\begin{{document}}{bodies}\\end{{document}}\n"));
}
