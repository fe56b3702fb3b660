//! Measures whether the time and the memory for marking one answer grow in proportion to its size.

use std::path::Path;
use std::process::Command;

use crate::{ROUNDS, median_timings, print_row, report_ratio, rounded, seconds};

/// If this variable is set, the benchmark's program acts as `mapsto`, and then says how much memory it took.
pub const AS_THE_COMMAND: &str = "MAPSTO_BENCH_AS_THE_COMMAND";
/// The smaller answer has about this many steps or words, and the larger has ten times as many.
const SMALL_SIZE: usize = 2000;
const MAX_GROWTH: f64 = 12.0;

/// Makes a program, an answer of some size, and words that the report on that answer must have.
type HomeworkGenerator = fn(usize) -> (String, String, &'static str);

pub fn scaling() {
    let kinds: [(&str, HomeworkGenerator); 3] = [
        ("a right answer", |steps| (countdown(steps), terms_of_countdown(steps, 0), "Correct")),
        ("a slip that is followed through", |steps| (countdown(steps), terms_of_countdown(steps, 7), "It has 7")),
        ("one line of rules' names", |names| ("1 + 2".to_owned(), "E-OPVAL ".repeat(names), "Score: 0")),
    ];
    for (kind, homework) in kinds {
        let [large, small] = [10 * SMALL_SIZE, SMALL_SIZE].map(|size| {
            let (program, answer, report) = homework(size);
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("program.mml"), program).unwrap();
            std::fs::write(folder.path().join("answer.txt"), answer).unwrap();
            move || mark(folder.path(), report)
        });
        let timed = median_timings(ROUNDS, || seconds(|| _ = large()), || seconds(|| _ = small()));
        report_ratio(&format!("Marking {kind}, ten times as long"), timed, MAX_GROWTH);
        let Some((large, small)) = large().zip(small()) else { continue };
        print_row(
            &format!("Marking {kind}, peak memory at ten times the length"),
            format!("{} MB against {} MB", rounded(large), rounded(small)),
            format!("{}×", rounded(large / small)),
            &format!("at most {MAX_GROWTH}×"),
            large / small <= MAX_GROWTH,
        );
    }
}

/// Writes a loop of about this many steps, whose terms stay small.
fn countdown(steps: usize) -> String {
    format!("let fun f n = if n = 0 then 0 else f (n - 1) in f {} end", steps / 4)
}

/// Writes the trace of [`countdown`] for a student who copies the function with `result` in place of 0.
fn terms_of_countdown(steps: usize, result: u32) -> String {
    let mut terms = format!("(fun f(n) = if n = 0 then {result} else f (n - 1)) {}\n", steps / 4);
    for n in (1..=steps / 4).rev() {
        let rest = format!("then {result} else f ({n} - 1)");
        terms += &format!("if {n} = 0 {rest}\nif false {rest}\nf ({n} - 1)\nf {}\n", n - 1);
    }
    terms + &format!("if 0 = 0 then {result} else f (0 - 1)\nif true then {result} else f (0 - 1)\n{result}\n")
}

/// Marks the answer in a process of its own, and returns its peak memory in megabytes, if the system reports it.
fn mark(folder: &Path, report: &str) -> Option<f64> {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(AS_THE_COMMAND, "1").args(["grade", "program.mml", "answer.txt"]).current_dir(folder);
    let printed = String::from_utf8(command.output().unwrap().stdout).unwrap();
    assert!(printed.contains(report) && !printed.contains("Also wrong"), "{printed}");
    let kilobytes: f64 = printed.lines().last()?.trim().parse().ok()?;
    Some(kilobytes * 1024.0 / 1e6)
}
