//! Tests the interface on languages from rule files: dropping rules, editing them, following them on disk, and links.

use std::path::PathBuf;
use std::rc::Rc;

use tempfile::TempDir;

use super::*;
use crate::examples::ExampleLanguage;
use crate::lang::{Language, Program};
use crate::source::Source;
use crate::tui::finding::with_finder;
use crate::tui::request::{LeaveAction, Request};

const SUMS: &str = "language Sums
syntax
  n ::= integer
  e ::= n | e + e
precedence
  left e + e
judgements
  step e → e
program e
  final n
rules
  Add:   n₁ + n₂ → n   where n = n₁ + n₂
  Left:  e₁ + e₂ → e₁′ + e₂   where e₁ → e₁′
";
const LOOP: &str = "x := 2; while 0 < x do x := x - 1";

/// A folder of files, the last of which is a program that is open in the app.
struct Course {
    folder: TempDir,
    app: App,
}

impl Course {
    fn new(files: &[(&str, &str)]) -> Self {
        let mut course = Self { folder: tempfile::tempdir().unwrap(), app: gallery() };
        for (name, text) in files {
            fs::write(course.path(name), text).unwrap();
        }
        let path = course.path(files[files.len() - 1].0);
        let (text, stored) = read_file(&path).unwrap();
        let source = Rc::new(Source::new(&path.to_string_lossy(), &text));
        let language = with_finder(&course.app.host, |finder| finder.of_program(&source)).ok().flatten().unwrap();
        let program = Program { language, source, settings: settings() };
        course.app.open(program.clone(), program.start().unwrap(), Some(stored), 0);
        course.app.host.stop_the_clock();
        assert!(!course.app.tick());
        course
    }

    fn of_sums() -> Self {
        Self::new(&[("sums.rules", SUMS), ("a.sums", "2 + 3 + 4")])
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Saves a file as another editor does, and lets the app notice.
    fn save_elsewhere(&mut self, name: &str, text: &str) -> &mut App {
        fs::write(self.path("draft"), text).and_then(|()| fs::rename(self.path("draft"), self.path(name))).unwrap();
        assert!(self.app.tick());
        &mut self.app
    }
}

impl App {
    /// Replaces the text in the editor.
    fn retype(&mut self, text: &str) -> &mut Self {
        self.after("<Ctrl+A>");
        self.paste(text)
    }

    fn language_of_the_text(&self) -> *const Language {
        self.workspace.document.as_ref().unwrap().saved().language
    }
}

fn with_products() -> String {
    SUMS.replace("n = n₁ + n₂", "n = n₁ * n₂")
}

#[test]
fn the_gallery_has_the_library_under_one_tab() {
    let mut app = gallery();
    app.shows("<Left>", "[Rule files]").shows("", "STLC").shows("n", "untitled.stlc").shows("true", "Checked: Bool");
}

#[test]
fn a_library_language_is_in_view_with_all_its_examples() {
    let mut app = gallery();
    for language in ExampleLanguage::all().into_iter().rev().take_while(|language| !language.is_built_in()) {
        app.shows("<Left>", &format!("│ {} ", language.title())).shows("", "Start a blank program");
    }
}

#[test]
fn rules_are_dropped_and_restored() {
    Course::new(&[("a.imp", LOOP)])
        .app
        .shows(":without Skip<Enter>", "IMP · without Skip")
        .shows("G", "Stuck")
        .shows(":without Skipp<Enter>", "no rule `Skipp`")
        .shows("", "without Skip ")
        .shows(":without Skip, While, B-While-F, B-While-T, B-Assign, B-Skip<Enter>l", "without 6 rules")
        .shows(":without<Enter>G", "x ↦ 0");
}

#[test]
fn a_built_in_language_drops_the_rules_of_its_file() {
    let mut app = on_example("minml/factorial", 0);
    app.shows(":without prop-i<Tab><Enter>", "without Prop-If").shows("r", "The rules of MinML, without Prop-If");
    assert!(!(0..30).any(|_| app.after("<Ctrl+D>").contains("│ Prop-If ")));
    app.shows("<Esc>vv:export a.dot<Enter>", "a run by a rule file has no diagram");
    app.reloaded().shows("", "without Prop-If");
}

#[test]
fn a_language_beside_the_run_is_found_in_the_folder_of_the_program_and_followed() {
    let other = SUMS.replace("language Sums", "language Other");
    let mut course = Course::new(&[("sums.rules", SUMS), ("other.rules", &other), ("a.sums", "2 + 3 + 4")]);
    course.app.shows(":beside other<Enter>l", "Other").shows("", "side by side");
    assert!(!course.app.tick());
    course.save_elsewhere("other.rules", &with_products().replace("Sums", "Products")).shows("", "6 + 4");
    course.app.reloaded().shows("", "Products");
    assert!(!course.app.after(":beside off<Enter>").contains("Products"));
}

#[test]
fn tab_completes_commands_rules_and_languages() {
    let mut app = Course::new(&[("a.imp", LOOP)]).app;
    app.shows(":wi<Tab>b-w", "B-While-F · B-While-T").shows("<Tab>", ":without B-While- ");
    app.shows("T, wh<Tab>", ":without B-While-T, While ").shows("<Ctrl+U>break ass<Tab>", ":break Assign ");
    app.shows("<Ctrl+U>beside st<Tab>", ":beside stlc ").shows("<Ctrl+U>é ü<Tab>", ":é ü ");
    on_example("minml/sums", 0).shows(":beside ", "substitution · ").shows("minml-d<Tab>", ":beside minml-dynamic");
}

#[test]
fn an_edited_rule_reruns_at_the_same_step_and_is_saved_to_its_own_file() {
    let mut course = Course::of_sums();
    course.app.shows("lE", "sums.rules · Sums").retype(&with_products());
    course.app.shows("<Esc>", "E returns to it").shows("", "5 + 4").shows("E<Ctrl+R>", "6 + 4");
    course.app.shows("", "(rules unsaved)").shows("", "step 1 of 2").shows("<Ctrl+S>", "Saved");
    assert_eq!([course.read("sums.rules"), course.read("a.sums")], [with_products(), "2 + 3 + 4".to_owned()]);
}

#[test]
fn a_fault_is_shown_at_its_place_and_loses_nothing() {
    let mut course = Course::of_sums();
    let faulty = SUMS.replace("→ n   where", "→ m   where");
    course.app.shows("lE", "Ready").retype(&faulty).shows("", "✗12").shows("", "A fault");
    course.app.shows("<Ctrl+E>", "a.sums · Sums").shows("<Ctrl+R>", "Cannot run yet: sums.rules, line 12");
    course.app.shows("", "line 12, column 20").shows("<Esc>", "5 + 4").shows("q", "The text is unsaved.");
    course.app.tick();
    assert_eq!(course.app.host.rescue_copy, Some(faulty));
}

#[test]
fn rules_are_read_when_typing_pauses_and_not_at_each_key() {
    let mut app = Course::of_sums().app;
    app.after("E");
    let before = app.language_of_the_text();
    for key in Key::parse_script("<End> two").unwrap() {
        app.handle(Event::Key(key.into()));
        app.host.skipped += Duration::from_millis(200);
        assert!(!app.tick());
    }
    assert_eq!(app.language_of_the_text(), before);
    app.host.skipped += Duration::from_secs(1);
    assert!(app.tick() && !app.tick());
    app.shows("", "Sums two");
}

#[test]
fn rules_and_what_they_extend_are_followed_on_disk() {
    let mine = "language Mine\nextends sums\n";
    let mut course = Course::new(&[("sums.rules", SUMS), ("mine.rules", mine), ("a.mine", "2 + 3 + 4")]);
    course.app.shows("l", "5 + 4");
    course.save_elsewhere("sums.rules", &with_products()).shows("", "6 + 4").shows("", "step 1 of 2");
    let app = course.save_elsewhere("mine.rules", "language Mine\nextends summs\n");
    app.shows("", "Not reloaded: mine.rules, line 2").shows("", "6 + 4").shows("E", "line 2, column 9");
    app.shows("", "Esc back").shows("<Esc>", "has not been run");
    fs::write(course.path("other.rules"), SUMS).unwrap();
    course.save_elsewhere("mine.rules", "language Mine\nextends other\n").shows("", "5 + 4");
    course.save_elsewhere("other.rules", &with_products()).shows("", "6 + 4");
    course.app.shows("E<Ctrl+E>", "other.rules").shows("<Ctrl+E>", "a.mine");
}

#[test]
fn unsaved_rules_survive_a_change_on_disk() {
    let mut course = Course::of_sums();
    course.app.after("E<End> two");
    course.save_elsewhere("sums.rules", &with_products()).shows("", "your unsaved text is kept");
    course.app.shows("<Ctrl+S>", "Overwrite it?").shows("<Esc>", "language Sums two");
}

#[test]
fn a_library_file_is_saved_as_a_copy_beside_the_program() {
    let mut course = Course::new(&[("a.imp", LOOP)]);
    course.app.shows("E", "imp.rules (the library's)").shows("<Down><End> two<Ctrl+S>", "a copy of the library's");
    assert!(course.read("imp.rules").contains("language IMP two\n"));
    let changed = course.read("imp.rules").replace("IMP two", "IMP three");
    course.save_elsewhere("imp.rules", &changed).shows("<Esc>", "IMP three");
}

#[test]
fn a_copy_of_a_library_file_never_replaces_the_file_that_extends_it() {
    let mine = "language Mine\nextends imp\n";
    let mut course = Course::new(&[("imp.rules", mine), ("a.imp", LOOP)]);
    course.app.shows("E<Ctrl+E> <Ctrl+S>", "my-imp.rules").after("<Ctrl+U>");
    let own_file = course.path("imp.rules");
    course.app.paste(&own_file.to_string_lossy()).shows("<Enter>y", "that file is open here too");
    assert_eq!(course.read("imp.rules"), mine);
}

#[test]
fn leaving_saves_every_unsaved_file() {
    let mut course = Course::of_sums();
    course.app.after("e1<Ctrl+E><End> two<Esc>qs");
    assert_eq!(course.app.host_request, Some(HostRequest::Quit));
    assert_eq!(course.read("a.sums"), "12 + 3 + 4");
    assert!(course.read("sums.rules").starts_with("language Sums two"));
}

#[test]
fn a_breakpoint_follows_its_rule_when_the_rules_are_renumbered() {
    let mut course = Course::new(&[("sums.rules", SUMS), ("a.sums", "2 + 3 + 4")]);
    course.app.after(":break Add<Enter>");
    let with_another_first = SUMS.replace("rules\n", "rules\n  Zero:  0 + e → e\n");
    course.save_elsewhere("sums.rules", &with_another_first).shows("gc", "Stopped at the breakpoint on Add");
}

#[test]
fn what_does_not_apply_says_why() {
    on_example("minml/sums", 0).shows("E", "MinML is built in").shows("e<Ctrl+E>", "`--lang minml.rules`");
    let mut app = Course::new(&[("a.imp", LOOP)]).app;
    app.shows("f", "Nothing to fold: these rules").shows(":beside nowhere<Enter>", "there is no language `nowhere`");
}

#[test]
fn a_link_opens_a_run_by_rules_that_only_its_maker_has() {
    let mine = "language Mine\nextends sums\n";
    let mut app = Course::new(&[("sums.rules", SUMS), ("mine.rules", mine), ("a.mine", "2 + 3 + 4")]).app;
    app.after(":without Left<Enter>");
    assert_eq!(app.after("g"), app.reloaded().after(""));
    app.after("e1");
    app.reloaded().shows("e", "12 + 3 + 4").shows("", "Mine");
}

#[test]
fn rules_that_came_in_a_link_are_edited_with_the_files_that_came_along() {
    let mine = "language Mine\nextends sums\n";
    let app = Course::new(&[("sums.rules", SUMS), ("mine.rules", mine), ("a.mine", "2 + 3 + 4")]).app;
    let mut app = app.reloaded();
    app.shows("E<End> two<Ctrl+E>", "sums.rules · Mine two").retype(&with_products()).shows("<Ctrl+R>l", "6 + 4");
    app.shows("E<Ctrl+S>", "Save as: sums.rules");
}

#[test]
fn a_draft_brings_back_rules_that_have_a_fault() {
    let mut app = Course::of_sums().app;
    app.after("E");
    app.retype(&with_products().replace("→ n   where", "→ m   where")).after("");
    let mut app = app.reloaded();
    app.shows("", "(edits not run)").shows("E", "sums.rules (unsaved)").shows("<Ctrl+R>", "line 12, column 20");
    app.shows("<Delete>n<Ctrl+R>l", "6 + 4");
}

#[test]
fn a_new_language_runs_at_once_and_is_named_by_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = gallery();
    app.carry_out(Some(Request::ConfirmAndLeave(LeaveAction::NewLanguage)));
    app.shows("", "mine.rules · My language").shows("", "Ready").shows("<Ctrl+R>G", "The result is 30.");
    app.shows("E<Ctrl+S>", "Save as: mine.rules").after("<Ctrl+U>");
    app.paste(&folder.path().join("week1.rules").to_string_lossy()).shows("<Enter>", "Saved");
    app.shows("<Ctrl+E><Ctrl+S>", "Save as: untitled.week1");
}

#[test]
fn a_text_from_the_host_may_be_in_a_rule_file_language() {
    let mut app = Course::of_sums().app;
    app.open_given(&[("b.sums", "7 + 8")]);
    app.shows("", "b.sums · Sums").open_pasted_text("1 + 1");
    app.shows("", "untitled.sums · Sums").open_given(&[("a.imp", LOOP)]);
    app.shows("", "a.imp · IMP").open_given(&[("sums.rules", SUMS)]);
    app.shows("", "sums.rules · Sums");
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn random_keys_on_a_rule_file_never_panic(mut dice in dice()) {
        let program = dice.pick(&[
            ("a.imp", LOOP),
            ("a.stlc", "(λf : Bool → Bool. f (f true)) (λx : Bool. if x then false else x)"),
            ("a.cek", "(λf. f (callcc (λk. 1 + k 2))) (λx. x + 1)"),
            ("a.coreml", "let r = ref 1 in (r := !r + 2; fst (!r, fail))"),
            ("a.envml", "let rec f n = if n < 1 then true else n * f (n - 1) in f 2"),
        ]);
        let mut keys: Vec<_> = "lllhgGnNoO][cCbw2jjkztdTrQ?1vsf!".chars().map(String::from).collect();
        keys.extend([
            "<Tab>", "<Tab>", "<Enter>", "<Esc>", "<Ctrl+O>", "/x<Enter>", ":watch x<Enter>", ":without Var<Enter>",
            ":without<Enter>", ":beside cek<Enter>", ":beside imp<Enter>", ":beside off<Enter>", ":break <Tab><Esc>",
            "E<PageDown><PageDown>;<Ctrl+R><Esc>", "E<Ctrl+Z><Ctrl+E><Ctrl+R><Esc>",
        ].map(String::from));
        let mut course = Course::new(&[program]);
        for _ in 0..30 {
            course.app.render_after_keys(&dice.pick(&keys), 48 + dice.roll(80) as u16, 15 + dice.roll(22) as u16).unwrap();
        }
    }
}
