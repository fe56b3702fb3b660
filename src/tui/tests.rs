//! Tests the interface by driving it with keys, as a user does. This file also has the helpers that the tests in
//! `tests/` share.

mod controls;
mod editing;
mod every_cell;
mod exporting;
mod grid;
mod guide;
mod host;
mod hosted_editor;
mod links;
mod mouse;
mod panes;
mod quiz;
mod rule_files;
mod run_time_language;
mod small_window;
mod start;
mod typing_ahead;

use std::fs;
use std::path::Path;
use std::time::Duration;

use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use self::host::TestHost;
use super::command::command_help;
use super::keys::{EDITOR_KEYS, KEYS};
use super::{Event, HostRequest, Key, KeyPress, Mouse, MouseAction};
use crate::examples::Example;
use crate::export::Theme;
use crate::lang::Settings;
use crate::lesson::Quiz;
use crate::machine::{Direction, Grain};
use crate::stepper::ViewOptions;
use crate::terminal::read_file;
use crate::testing::{dice, program, seeded};
use crate::view::{Notation, OutputCharset};

type App = super::App<TestHost>;

const MAX_STEPS: u64 = 500;

fn settings() -> Settings {
    Settings { max_steps: MAX_STEPS, ..Settings::default() }
}

fn start_screen() -> App {
    App::new(TestHost::default(), Notation::PLAIN, Theme::Mono, settings(), ViewOptions::default())
}

fn gallery() -> App {
    let mut app = start_screen();
    app.handle(Event::Key(Key::Char('a').into()));
    app
}

fn on_example(name: &str, step: u64) -> App {
    open_example(gallery(), name, step)
}

fn open_example(mut app: App, name: &str, step: u64) -> App {
    let program = Example::named(name).unwrap().program(settings()).unwrap();
    app.open(program.clone(), program.start().unwrap(), None, step);
    app
}

fn on_file(path: &Path, bytes: &[u8]) -> App {
    fs::write(path, bytes).unwrap();
    let mut app = gallery();
    let (text, stored) = read_file(path).unwrap();
    let program = program("minml", &text, MAX_STEPS);
    app.open(program.clone(), program.start().unwrap(), Some(stored), 0);
    app
}

impl App {
    /// Presses the keys, and returns the screen's text without underlines.
    fn after(&mut self, keys: &str) -> String {
        let lines = self.render_after_keys(keys, 80, 24).unwrap();
        lines.iter().map(|line| line.to_string().replace('\u{332}', "") + "\n").collect()
    }

    #[track_caller]
    fn shows(&mut self, keys: &str, text: &str) -> &mut Self {
        let screen = self.after(keys);
        assert!(screen.contains(text), "after {keys}, no {text:?} in\n{screen}");
        self
    }

    fn cursor(&self) -> Option<Position> {
        self.paint(&mut Buffer::empty(self.area()))
    }

    fn selected_text(&self) -> Option<String> {
        self.workspace.document.as_ref()?.text()?.selected()
    }

    fn step(&self) -> u64 {
        self.workspace.session.as_ref().unwrap().stepper.step()
    }
}

/// Checks moves in an example, each given as (step before, keys, step after).
#[track_caller]
fn check_moves(example: &str, moves: &[(u64, &str, u64)]) {
    let arrive = |&(before, keys, _): &(u64, &'_ str, u64)| {
        let mut app = on_example(example, before);
        app.after(keys);
        (before, keys.to_owned(), app.step())
    };
    let expected: Vec<_> = moves.iter().map(|&(before, keys, after)| (before, keys.to_owned(), after)).collect();
    assert_eq!(moves.iter().map(arrive).collect::<Vec<_>>(), expected, "{example}");
}

#[test]
#[rustfmt::skip]
fn moves_in_minml() {
    check_moves("minml/factorial", &[
        (0, "l<Right><Space><PageDown>", 4), (9, "h<Left><Backspace><PageUp>", 5), (0, "12l", 12), (5, "50h", 0), (0, "G", 45), (9, "g", 0),
        (12, "n", 43), (43, "N", 12), (19, "o", 43), (19, "O", 12), (3, "]", 13), (19, "[", 13), (0, ":20<Enter>", 20),
        (0, ":break mul<Enter>c", 39), (45, ":break Call<Enter>C", 32), (0, ":break 2<Enter>cc", 13), (3, ":watch x<Enter>c", 13),
        (0, ":break Call<Enter>:clear<Enter>c", 45), (0, "/Sub<Enter>/<Enter>", 21), (45, "\\*(2<Enter>", 41),
        (45, "w", 43), (45, "ww", 41), (45, "w2w", 1), (45, "ww<Ctrl+O><Ctrl+O>", 45), (19, "<Tab><Tab><Tab><Tab>w", 11), (0, "tjjj", 3),
    ]);
    check_moves("minml/divzero-frames", &[(0, "Gw", 29), (0, "c", 29), (35, "C", 29)]);
    check_moves("minml/stuck", &[(0, "Gw", 0)]);
    check_moves("minml/loop", &[(0, "G", 500), (0, "G<Enter>", 1000)]);
}

#[test]
#[rustfmt::skip]
fn moves_at_a_coarser_grain() {
    // The factorial's calls are at steps 2, 12, 22 and 32, and its first return is at step 38.
    check_moves("minml/factorial", &[
        (0, "sl", 2), (0, "sll", 5), (0, "ss3l", 22), (32, "ssl", 38), (19, "ssh", 12), (1, "ssh", 0), (0, "ss99l", 45), (0, "sssl", 1),
        (0, "ssll<Ctrl+O>", 12), (0, "sstjj", 12), (0, "ssQ", 2), (0, "ssQ<Right><Right><Right><Right><Right><Right>", 12), (0, "ss:7<Enter>", 7),
    ]);
    // With no call to stop at, the stride goes to the end.
    check_moves("small/countdown", &[(0, "ssl", 167)]);
}

#[test]
fn the_view_and_the_grain_go_on_to_the_next_program() {
    on_example("minml/factorial", 0)
        .shows("vs", "Variables")
        .shows("m<Enter>", "statement grain")
        .shows("", "Variables");
}

#[test]
#[rustfmt::skip]
fn moves_in_miniml() {
    // Steps 1 and 5 are the calls fact 3 and fact 2; the three multiplications are the last three steps.
    check_moves("miniml/factorial", &[
        (0, "G", 19), (5, "n", 18), (18, "N", 5), (6, "o", 18), (7, "O", 5), (2, "]", 6), (8, "[", 6), (0, ":break E-IF-TRUE<Enter>c", 15),
        (0, ":break E-APPVT<Enter>c", 4), (2, ":watch n<Enter>c", 6), (0, ":break 3<Enter>c", 4), (0, "/2 * 1<Enter>", 17), (19, "\\E-LETV<Enter>", 0), (19, "ww", 17),
    ]);
    check_moves("miniml/by-value", &[(0, "G", 3), (2, ":strategy name<Enter>G", 4)]);
}

#[test]
#[rustfmt::skip]
fn moves_in_babel() {
    check_moves("babel/closure", &[
        (13, "n", 18), (18, "N", 13), (15, "o", 18), (15, "O", 13), (0, "]", 2), (3, "[", 2), (0, ":break Rebind<Enter>c", 9),
        (2, ":watch n<Enter>c", 10), (0, ":break 3<Enter>c", 6), (0, "/1 + 50<Enter>", 19), (0, "G\\Apply<Enter>", 13), (0, "Gw", 19),
    ]);
    check_moves("babel/type-error", &[(0, "Gw", 4)]);
}

#[test]
#[rustfmt::skip]
fn moves_in_small() {
    check_moves("small/aliasing", &[
        (0, "/Enter<Enter>", 20), (20, "n", 41), (41, "N", 20), (30, "o", 41), (30, "O", 20), (22, "]", 41), (30, "[", 21),
        (0, ":break Output<Enter>c", 47), (22, ":watch a<Enter>c", 41), (0, ":break 5<Enter>c", 41), (49, "\\C1<Enter>", 21), (49, "w", 37),
    ]);
    on_example("small/chosen-target", 0).shows("G", "(0, 7, stop)").shows(":input true<Enter>G", "(7, 0, stop)").shows(":input x<Enter>", "holds `x`");
}

#[test]
#[rustfmt::skip]
fn moves_in_l1() {
    check_moves("l1/shadowing", &[
        (0, "n", 1), (3, "N", 2), (3, "o", 3), (0, "]", 2), (9, "[", 6), (0, ":break Var<Enter>c", 7), (2, ":watch x<Enter>c", 6),
        (0, ":break 4<Enter>c", 6), (0, "/5<Enter>", 2), (10, "\\Define<Enter>", 5), (10, "ww", 4),
    ]);
}

#[test]
fn playing_takes_steps_until_a_breakpoint() {
    let mut app = on_example("minml/factorial", 0);
    app.after(":break Call<Enter>p");
    for tick in 1..9 {
        app.host.skipped += Duration::from_secs(2);
        assert_eq!(app.tick(), tick <= 2);
    }
    assert_eq!(app.step(), 2);
}

#[test]
fn playing_follows_the_grain() {
    let mut app = on_example("minml/factorial", 0);
    app.after("ssp");
    let mut tick = || {
        app.host.skipped += Duration::from_secs(2);
        app.tick();
        app.step()
    };
    assert_eq!([tick(), tick(), tick()], [2, 12, 22]);
}

#[test]
fn the_mouse_drags_along_the_timeline_and_selects_rows() {
    let mut app = on_example("minml/factorial", 0);
    let mut mouse = |action, column, row| {
        app.after("");
        app.handle(Event::Mouse(Mouse { action, position: Position::new(column, row) }));
        (app.step(), app.after(""))
    };
    assert_eq!(mouse(MouseAction::Click, 78, 22).0, 45);
    assert_eq!(mouse(MouseAction::Drag, 33, 5).0, 19);
    assert!(mouse(MouseAction::Click, 10, 10).1.contains(">f = ⟨clos f, ∅⟩"));
    assert!(mouse(MouseAction::Scroll(Direction::Back), 10, 10).1.contains(">x = 2"));
}

#[test]
fn closures_frames_and_trees_open() {
    on_example("minml/closures", 5)
        .shows("l<Enter>", "Closure ⟨clos g, ρ₁⟩")
        .shows("", "x = 3")
        .shows("j<Enter>", "Closure ⟨clos add, ∅⟩");
    on_example("minml/factorial", 19)
        .shows("<Shift+Tab><Shift+Tab>", "The caller's environment, ρ₁")
        .shows("<Enter>", "*(3, [ ])");
    on_example("miniml/sums", 0)
        .shows("d", "«2 + 4 ⇓ 6»")
        .shows("l", "«3 + (2 + 4) ⇓ 9»")
        .shows("j<Enter>", "+ 2 folded");
    on_example("minml/sums", 0).shows("T3l", "⟨+(3, +(3, 4)), ∅, []⟩ : int");
    on_example("miniml/omega", 1).shows("", "comes back to the same term as step 0");
}

#[test]
fn the_quiz_hides_the_next_step_explains_and_keeps_score() {
    let mut app = on_example("miniml/sums", 0);
    let screen = app.after("Q");
    assert!(
        !screen.contains(['«', '▁'])
            && !screen.contains("E-OP")
            && !screen.contains("[ ]")
            && !screen.contains("3 + 6"),
        "{screen}"
    );
    let mut run = Example::named("miniml/sums").unwrap().program(settings()).unwrap().start().unwrap();
    let mut reference_quiz =
        Quiz::new(&Example::named("miniml/sums").unwrap().program(settings()).unwrap(), run.as_mut(), 0, Grain::Rule);
    let mut answer = |offset: usize| {
        let question = reference_quiz.question().unwrap();
        let screen = app.after(&((question.answer + offset) % question.choices.len() + 1).to_string());
        app.after("<Enter>");
        reference_quiz.next_question(run.as_mut(), 0);
        screen
    };
    assert!(answer(0).contains("Right."));
    assert!(answer(1).contains("applies to"));
    assert!(answer(0).contains("By primop, 2 + 4 is 6."));
    app.shows("<Esc>", "Score: 2 of 3 right.").shows("", "Rules to revise: E-OPVAL.");
    app.shows("x", "exercise.mml").shows("", "Quiz: How will the run end?");
}

#[test]
fn the_gallery_opens_examples_and_blank_programs() {
    gallery()
        .shows("jjjj", "Each Call pushes")
        .shows("<Enter>", "step 0 of 45")
        .shows("mln", "untitled.mml")
        .shows("1 +", "expected an expression")
        .shows(" 2<Ctrl+R>G", "3 is a value");
}

#[test]
fn an_edit_keeps_the_place_and_is_saved_as_the_file_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a b.minml");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let mut app = on_file(&path, &utf16("\u{feff}+(1,\r\n2)\r\n"));
    app.shows("le4x<Ctrl+Z><Ctrl+R>", "step 1 of 3").shows("", "(unsaved)").shows("q", "The text is unsaved.");
    assert_eq!(app.host_request, None);
    app.after("s");
    assert_eq!(
        (app.host_request, fs::read(&path).unwrap()),
        (Some(HostRequest::Quit), utf16("\u{feff}+(1,\r\n42)\r\n"))
    );
}

#[test]
fn unsaved_text_survives_a_failed_save_and_a_change_on_disk() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.minml");
    let mut app = on_file(&path, b"1 -- \xe9");
    app.shows("e<End>λ<Ctrl+S>", "Windows-1252").shows("<Esc>", "éλ");
    fs::write(&path, "22").unwrap();
    assert!(app.tick());
    app.shows("", "your unsaved text is kept").shows("<Ctrl+S>", "Overwrite it?").shows("<Esc>", "éλ");
    assert_eq!(fs::read_to_string(&path).unwrap(), "22");
    assert_eq!(app.host.rescue_copy.as_deref(), Some("1 -- éλ"));
}

#[test]
fn a_file_saved_elsewhere_reloads_and_a_broken_one_leaves_the_last_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.minml");
    let draft = folder.path().join("draft");
    let mut app = on_file(&path, b"+(1, 2)");
    app.after("l");
    let mut save_by_renaming = |text: &str, shown: &str| {
        fs::write(&draft, text).and_then(|()| fs::rename(&draft, &path)).unwrap();
        assert!(app.tick());
        app.shows("", shown).shows("", "step 1 of 3");
    };
    save_by_renaming("+(1, 7)", "+(1, «7»)");
    save_by_renaming("+(1, 8", "expected `)`");
    save_by_renaming("+(1, 9)", "+(1, «9»)");
}

#[test]
fn an_export_asks_before_it_overwrites() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.tex");
    fs::write(&path, "mine").unwrap();
    let mut app = on_example("minml/sums", 0);
    let export = format!(":export {}<Enter>", path.display());
    app.shows(&export, "Overwrite").after("n");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    app.shows(&format!("{export}y"), "Wrote the trace");
    assert!(fs::read_to_string(&path).unwrap().starts_with(r"\documentclass"));
}

const SCREENS: [&str; 15] =
    ["", "G", "?", "r", "t", "d", "T", "Q1", "Q1<Enter>1", "e", "m", ":", "<Tab><Tab><Tab>z", "G<Enter>", "b"];

#[test]
fn every_size_draws_and_ascii_is_ascii() {
    let too_small = [(0, 0), (1, 1), (0, 24), (80, 0), (49, 16), (50, 15), (7, 21)];
    let large_enough =
        [50, 51, 57, 80, 131].into_iter().flat_map(|columns| [16, 17, 19, 24, 41].map(|rows| (columns, rows)));
    let sizes: Vec<_> = too_small.into_iter().chain(large_enough).collect();
    for example in ["minml/factorial", "miniml/capture", "babel/euclid", "small/factorial", "l1/failure"] {
        for keys in SCREENS {
            let ascii = Notation { charset: OutputCharset::Ascii, ..Notation::PLAIN };
            let mut app = open_example(
                App::new(TestHost::default(), ascii, Theme::Mono, settings(), ViewOptions::default()),
                example,
                2,
            );
            app.after(keys);
            for &(columns, rows) in &sizes {
                let lines = app.render_after_keys("", columns, rows).unwrap();
                let screen: String = lines.iter().map(|line| format!("{line}\n")).collect();
                assert!(screen.is_ascii() && lines.iter().all(|line| line.width() == usize::from(columns)), "{screen}");
                assert_eq!(lines.len(), usize::from(rows));
                // A real screen has borders or a question's title. The message that the window is too small has
                // neither.
                let is_framed =
                    |line: &str| (line.starts_with('|') && line.ends_with('|')) || line.starts_with("- Quiz");
                let has_border = screen.lines().any(is_framed);
                assert_eq!(has_border, !too_small.contains(&(columns, rows)), "{example} {keys}\n{screen}");
            }
        }
    }
    let small = on_example("minml/sums", 0).render_after_keys("", 40, 10).unwrap();
    assert!(small[0].to_string().contains("too small"));
}

#[test]
fn a_key_means_the_same_whether_or_not_anything_was_drawn_before_it() {
    for keys in ["<Tab><Tab><Tab><Tab>jw", "r9jk", "?99jk", "Tjj<Enter>", "jjb", "<Tab>lj", "G<Tab>j"] {
        let mut drawn = on_example("minml/factorial", 19);
        let mut undrawn = on_example("minml/factorial", 19);
        undrawn.after("");
        for key in Key::parse_script(keys).unwrap() {
            drawn.after("");
            for app in [&mut drawn, &mut undrawn] {
                app.handle(Event::Key(key.into()));
                while app.is_busy() {
                    app.work();
                }
            }
        }
        assert_eq!(undrawn.after(""), drawn.after(""), "{keys}");
    }
}

#[test]
fn the_manual_lists_the_keys_as_they_are() {
    let commands = command_help().into_iter().map(|(usage, help)| (format!("`:{usage}`"), help));
    let editing = EDITOR_KEYS.help_rows(Key::to_string).into_iter().map(|(keys, help)| (format!("`{keys}`"), help));
    let rows = KEYS.help_rows(|key| format!("`{key}`")).into_iter().chain(commands).chain(editing);
    let rows: Vec<_> = rows.map(|(keys, help)| format!("| {keys} | {help} |")).collect();
    let listed: Vec<_> = include_str!("../../docs/keys.md").lines().filter(|line| line.starts_with("| `")).collect();
    assert_eq!(listed.join("\n"), rows.join("\n"));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn random_keys_never_panic_or_change_what_a_step_shows(mut dice in dice()) {
        let name = dice.pick(&Example::all()).path();
        let mut keys: Vec<_> = "lllhgGnNoO][cCbw2jjkztdTrQ?1".chars().map(String::from).collect();
        keys.extend(["<Tab>", "<Tab>", "<Enter>", "<Esc>", "<Ctrl+O>", "<Ctrl+D>", "/x<Enter>", "\\1<Enter>", ":watch x<Enter>", "e<Down><Esc>"].map(String::from));
        let mut app = on_example(&name, 0);
        for _ in 0..40 {
            app.render_after_keys(&dice.pick(&keys), 48 + dice.roll(60) as u16, 15 + dice.roll(20) as u16).unwrap();
        }
        let screen = app.after("<Esc><Esc><Esc><Esc><Esc><Esc>:clear<Enter><Esc>");
        if app.workspace.session.as_ref().unwrap().stepper.run.last_known_step() <= MAX_STEPS && app.workspace.is_running_current_text() {
            prop_assert_eq!(screen, on_example(&name, app.step()).after(""));
        }
    }
}
