//! Tests editing in the editor and in prompts, and that the editor saves exactly what it shows.

use super::*;

impl App {
    pub(super) fn paste(&mut self, text: &str) -> &mut Self {
        self.handle(Event::Paste(text.to_owned()));
        self
    }

    pub(super) fn text(&self) -> String {
        self.workspace.document.as_ref().unwrap().program().source.text().to_owned()
    }
}

/// Returns an app whose editor holds `text`, with the cursor at the start.
pub(super) fn editing(text: &str) -> App {
    let mut app = gallery();
    app.after("n");
    app.workspace.document.as_mut().unwrap().edit().replace(text);
    app
}

#[track_caller]
pub(super) fn check_edit(before: &str, keys: &str, after: &str) {
    let mut app = editing(before);
    app.after(keys);
    assert_eq!(app.text(), after, "{before:?} after {keys}");
}

#[test]
fn an_empty_paste_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.minml");
    let mut app = on_file(&path, b"+(1, 2)\n");
    app.after("e<Ctrl+A><Ctrl+V>");
    app.paste("").paste("\u{feff}\0").shows("<Ctrl+S>", "+(1, 2)");
    assert_eq!(fs::read_to_string(&path).unwrap(), "+(1, 2)\n");
    // The selection is still there.
    assert_eq!(app.paste("7").text(), "7");
}

#[test]
fn deleting_takes_a_grapheme_and_never_the_line_break_beyond_it() {
    check_edit("e\u{301}\nx", "<End><Left><Delete>", "e\nx");
    check_edit("e\u{301}\nx", "<Right><Delete>", "e\nx");
    check_edit("e\u{301}\u{323}\nx", "<Delete>", "\nx");
    check_edit("ae\u{301}\nx", "<End><Backspace>", "a\nx");
    check_edit("ae\u{301}\nx", "<End><Backspace><Ctrl+Z>", "ae\u{301}\nx");
    check_edit("e\u{301}\nx", "<End><Delete>", "e\u{301}x");
    check_edit("\u{301}\nx", "<Delete>", "\nx");
    check_edit("a\u{200b}\nx", "<Right><Delete>", "a\nx");
    check_edit("👩\u{200d}🔬🇫🇷漢", "<Delete><End><Left><Backspace>", "漢");
}

#[test]
fn the_cursor_neither_skips_an_accent_nor_comes_down_inside_one() {
    check_edit("x\n\u{301}", "<Down><End><Left>a", "x\na\u{301}");
    check_edit("ab\ne\u{301}b", "<Right><Down>x", "ab\ne\u{301}xb");
}

#[test]
fn only_cutting_and_copying_change_the_clipboard() {
    check_edit("kept", "<Ctrl+A><Ctrl+X>one two<Ctrl+W><Backspace><Home><Delete><Ctrl+X><Ctrl+K><Ctrl+V>", "keptne");
}

#[test]
fn select_all_reaches_past_line_65535() {
    check_edit(&"\n".repeat(70_000), "<Ctrl+A>1", "1");
}

#[test]
fn there_is_a_rescue_copy_only_while_text_is_unsaved() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = on_file(&folder.path().join("a.minml"), b"1");
    let mut copy_after = |keys| {
        app.after(keys);
        app.tick();
        app.host.rescue_copy.clone()
    };
    assert_eq!(copy_after("e2").as_deref(), Some("21"));
    assert_eq!(copy_after("3<Ctrl+S>"), None);
    assert_eq!(copy_after("<Ctrl+Z>").as_deref(), Some("21"));
    assert_eq!(copy_after("<Ctrl+Y>"), None);
}

#[test]
fn alt_with_a_key_is_never_the_plain_key() {
    check_edit("one two", "<End><Alt+b>1<Alt+Left><Alt+Left><Alt+f>2<Alt+d><Alt+Enter><Alt+Backspace>", "one 21two");
    for (place, keys) in [
        ("", "<Alt+q><Alt+l><Alt+5><Alt+Right>"),
        ("m", "<Alt+n><Alt+Enter>"),
        (":1", "<Alt+x><Alt+Enter>"),
        ("Q", "<Alt+1>"),
    ] {
        let mut app = on_example("minml/sums", 0);
        assert_eq!(app.after(place), app.after(keys));
        assert_eq!(app.host_request, None);
    }
}

#[test]
fn a_hasty_escape_cancels_a_question() {
    let mut app = editing("");
    app.shows("1<Ctrl+Q>", "discard").after("<Alt+d>d");
    assert_eq!((app.host_request, app.text().as_str()), (None, "1d"));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    fs::write(&path, "mine").unwrap();
    on_example("minml/sums", 0).shows(&format!(":export {}<Enter>", path.display()), "Overwrite").after("<Alt+y>y");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
}

impl App {
    fn press_with(&mut self, key: Key, modifiers: &str) -> &mut Self {
        let with_shift = modifiers.contains("Shift");
        let with_control = modifiers.contains("Ctrl");
        self.handle(Event::Key(KeyPress { key, with_shift, with_control }));
        self
    }

    /// Returns the bottom line of the screen, with `|` where the cursor is.
    fn prompt(&mut self) -> String {
        let screen = self.after("");
        let cursor = self.cursor().unwrap();
        let mut line: Vec<_> = format!("{:80}", screen.lines().last().unwrap()).chars().collect();
        line.insert(cursor.x.into(), '|');
        line.into_iter().collect::<String>().trim().to_owned()
    }
}

#[test]
fn a_key_that_is_held_in_a_prompt_never_reaches_the_program() {
    for key in ["<Backspace>", "<Delete>", "<Ctrl+W>", "<Ctrl+U>", "<Tab>", "<Alt+Left>", "<Ctrl+X>", "<Ctrl+Z>"] {
        let mut app = editing("");
        app.after("1 + 2<Ctrl+A><Ctrl+S>");
        app.shows(&key.repeat(40), "Save as:");
        assert_eq!(app.text(), "1 + 2", "{key}");
    }
    for prompt in [":", "/", "\\"] {
        let mut app = on_example("minml/factorial", 19);
        app.after(&format!("{prompt}ab{}", "<Backspace>".repeat(9)));
        assert_eq!(app.step(), 19);
    }
}

#[test]
fn enter_held_after_save_as_does_not_replace_the_selection() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = editing("1 + 2");
    app.after(&format!("<Ctrl+A><Ctrl+S><Ctrl+U>{}<Enter><Enter>", folder.path().join("a.minml").display()));
    assert_eq!(app.text(), "1 + 2\n");
}

#[test]
fn a_prompt_is_edited_like_any_text_field() {
    let mut app = editing("1 + 2");
    app.after("<Ctrl+S>");
    assert_eq!(app.prompt(), "Save as: untitled.minml|");
    assert_eq!(app.press_with(Key::Left, "Ctrl").prompt(), "Save as: untitled.|minml");
    app.after("<Left>2<Home><Delete>U");
    assert_eq!(app.prompt(), "Save as: U|ntitled2.minml");
    app.press_with(Key::Right, "Ctrl Shift").paste("p\nto ");
    assert_eq!(app.prompt(), "Save as: Up to|.minml");
    app.after("<End><Ctrl+W>mml");
    assert_eq!(app.prompt(), "Save as: Up to.mml|");
    app.after("<Ctrl+A>a");
    assert_eq!(app.prompt(), "Save as: a|");
    assert_eq!(app.text(), "1 + 2");
}

#[test]
fn a_long_prompt_keeps_its_cursor_in_view() {
    let mut app = editing("");
    app.after(&format!("<Ctrl+S><Ctrl+U>first{}last", "-".repeat(100)));
    assert!(app.prompt().ends_with("--last|"));
    app.after("<Home>");
    assert!(app.prompt().starts_with("Save as: |first--") && app.prompt().ends_with("--…"));
}

#[test]
fn tab_indents_the_selected_lines_as_one_edit() {
    check_edit("a\n\n b\n", "<Ctrl+A><Tab>", "  a\n\n   b\n");
    check_edit("a\nb", "<Ctrl+A><Tab><Tab>", "    a\n    b");
    check_edit("a\nb", "<Ctrl+A><Tab><Tab><Ctrl+Z>", "  a\n  b");
    check_edit("a\nb", "<Ctrl+A><Tab><Ctrl+Z><Ctrl+Y>", "  a\n  b");
    check_edit("e\u{301}\n\u{301}", "<Ctrl+A><Tab>", "  e\u{301}\n  \u{301}");
    check_edit("\n", "<Ctrl+A><Tab>", "\n");
    check_edit("ab", "<Right><Tab>", "a  b");

    let mut app = editing("one\ntwo\nthree");
    app.after("<Down><Right>");
    app.press_with(Key::Right, "Shift").after("<Tab>");
    assert_eq!(app.text(), "one\n  two\nthree");
}

impl App {
    fn use_mouse_at(&mut self, actions: &[MouseAction], column: u16, row: u16) -> &mut Self {
        for &action in actions {
            self.handle(Event::Mouse(Mouse { action, position: Position::new(column, row) }));
        }
        self
    }
}

const WHEEL_DOWN: MouseAction = MouseAction::Scroll(Direction::Forward);

fn numbered_lines() -> String {
    (1..=60).map(|number| format!("line{number}.\n")).collect()
}

#[test]
fn the_wheel_scrolls_and_leaves_the_cursor_and_the_selection_alone() {
    // A hand that moves a little while it clicks makes a drag too.
    let mut app = editing(&numbered_lines());
    app.use_mouse_at(&[MouseAction::Click, MouseAction::Drag], 5, 3).use_mouse_at(&[WHEEL_DOWN; 30], 5, 3);
    assert!(app.after("").contains("line31.") && !app.after("").contains("line30."));
    assert_eq!((app.selected_text(), app.cursor()), (None, None));
    app.shows("x", "xline2.");
    assert_eq!(app.text(), numbered_lines().replace("line2.", "xline2."));

    app.press_with(Key::End, "Shift").use_mouse_at(&[WHEEL_DOWN; 100], 5, 3).shows("", "line60.");
    assert_eq!(app.selected_text().as_deref(), Some("line2."));
    app.paste("pasted").shows("", "xpasted");
}

#[test]
fn a_click_selects_nothing_wherever_it_is() {
    // The long line makes the view scroll sideways, and a click on another line scrolls it back.
    let text = format!("{}\n{}", "long ".repeat(40), numbered_lines());
    let mut app = editing(&text);
    for (column, row) in (0..24).flat_map(|row| [0, 2, 5, 9, 40, 79].map(|column| (column, row))) {
        app.press_with(Key::Home, "Ctrl").press_with(Key::End, "");
        app.use_mouse_at(&[MouseAction::Click, MouseAction::Drag, WHEEL_DOWN], column, row);
        assert_eq!(app.selected_text(), None, "at column {column} of row {row}");
    }
}

/// Returns the rows of the Edit pane, read from the screen as a person would read them.
fn shown_rows(app: &mut App) -> Vec<String> {
    let screen = app.render_after_keys("", 500, 120).unwrap();
    let rows = screen.iter().skip(2).map(ToString::to_string).take_while(|row| row.starts_with('│'));
    let text_of = |row: String| {
        let numbered = row.trim_end_matches('│').trim_start_matches(['│', '✗', ' ']);
        numbered.split_once(' ').map(|(_number, text)| text.trim_end().to_owned())
    };
    rows.filter_map(text_of).collect()
}

/// Normalises a shown or saved row for comparison, since tabs and invisible characters are not drawn literally.
fn spelled_alike(row: &str) -> String {
    row.replace('\u{301}', "<U+0301>").replace('\u{200b}', "<U+200B>").replace('\x07', "^G").replace([' ', '\t'], "")
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn what_the_editor_saves_is_what_it_shows(mut dice in dice()) {
        use Key::{AltLeft, AltRight, Ctrl, Backspace, Char, Delete, Down, End, Enter, Home, Left, PageUp, Right, Tab, Up};
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.minml");
        let line_end = dice.pick(&["\n", "\r\n", "\r"]);
        let mut app = on_file(&path, "+(1, -- e\u{301}\n  2) -- 漢\n".replace('\n', line_end).as_bytes());
        app.after("e");
        let pastes = ["", "", "\r", "a\r\nb", "x\ry\n", "\u{301}", "e\u{301}\n", "漢字", "\u{feff}", "\u{200b}", "\t1", "\x07", "\0"];
        let typed = [Char('x'), Char(' '), Char('漢'), Char('\u{301}'), Enter, Tab, Backspace, Delete];
        for _ in 0..40 {
            app.handle(match dice.roll(4) {
                0 => {
                    let key = dice.pick(&[Left, Right, Up, Down, Home, End, PageUp, AltLeft, AltRight]);
                    Event::Key(KeyPress { key, with_shift: dice.roll(3) == 1, with_control: dice.roll(3) == 1 })
                }
                1 => Event::Key(Ctrl(dice.pick(&['a', 'a', 'v', 'v', 'x', 'k', 'z', 'z', 'y', 'w'])).into()),
                2 => Event::Key(dice.pick(&typed).into()),
                _ => Event::Paste(dice.pick(&pastes).to_owned()),
            });
            // In a small window the text scrolls.
            app.render_after_keys("", 50, 16).unwrap();
            if dice.roll(5) > 0 {
                continue;
            }
            let shown = shown_rows(&mut app);
            app.shows("<Ctrl+S>", "Saved");
            prop_assert!(!app.after("").contains("(unsaved)"));
            let saved = fs::read_to_string(&path).unwrap();
            let saved: Vec<_> = saved.split(line_end).collect();
            prop_assert_eq!(shown.len(), saved.len(), "{:?} was saved as {:?}", shown, saved);
            for (shown, saved) in shown.iter().zip(saved) {
                if saved.chars().all(|c| c == ' ' || c.is_ascii_graphic() || c.is_alphabetic()) {
                    prop_assert_eq!(shown, saved.trim_end());
                }
                prop_assert_eq!(spelled_alike(shown), spelled_alike(saved));
            }
        }
    }
}

#[test]
fn a_run_of_an_earlier_text_says_so_until_the_edits_are_run() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = on_file(&folder.path().join("a.minml"), b"+(1, 2)");
    app.shows("e<Ctrl+A>7<Ctrl+S><Esc>G", " (edits not run)").after(":export ");
    app.paste(&folder.path().join("a.md").to_string_lossy()).shows("<Enter>", "Your latest edits");
    assert!(!app.after("e<Ctrl+R>").contains("not run"));
}

#[test]
fn saving_under_the_extension_of_another_language_changes_to_it() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = on_example("miniml/sums", 0);
    app.shows("e<Ctrl+A>(* 6 (if #t 7 0))", "never closed")
        .shows("", "like L2-L4: saving it as a .l3")
        .after("<Ctrl+S><Ctrl+U>");
    app.paste(&folder.path().join("a.l3").to_string_lossy()).shows("<Enter>", "a.l3 · L2-L4");
    app.shows("<Ctrl+R>G", "42");
}
