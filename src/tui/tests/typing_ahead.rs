//! Keys that come during a long move.

use super::*;

fn endless() -> App {
    let (mut app, program) = (gallery(), program("small", "while true do output 1", 30_000));
    app.open(program.clone(), program.start().unwrap(), None, 0);
    app.resize((80, 24).into());
    app
}

impl App {
    /// Presses the keys with no time for any work between them.
    fn hurry(&mut self, keys: &str) -> &mut Self {
        for key in Key::script(keys).unwrap() {
            self.handle(Event::Key(key.into()));
        }
        self
    }
}

#[test]
fn keys_typed_ahead_mean_what_they_would_have_meant_later() {
    let scripts = [
        "Gh",
        "/999<Enter>/Eq-True<Enter>",
        "G:watch q<Enter>",
        "G:q<Esc>h",
        "G:12<Ctrl+C>h",
        "G/<Backspace>h",
        "Gequit<Ctrl+Z><Esc>",
        "G?<Esc>",
        "G9hQq",
        "Gm<Esc>h",
        "G<Tab><Tab>j<Enter>",
        "Gg/999<Enter>\\q<Enter>",
    ];
    for keys in scripts {
        let (mut hurried, mut patient) = (endless(), endless());
        assert_eq!(hurried.hurry(keys).after(""), patient.after(keys), "{keys}");
        assert_eq!(hurried.wish, None, "{keys}");
    }
}

#[test]
fn pastes_and_clicks_wait_their_turn() {
    let mut app = endless();
    app.hurry("G:").paste("12").hurry("<Enter>e<Ctrl+A>").paste("output 2").hurry("3").after("");
    assert_eq!((app.step(), app.text().as_str()), (12, "output 23"));

    let mut app = endless();
    let click = Mouse { action: MouseAction::Scroll(Direction::Back), at: Position::new(40, 22) };
    app.hurry("G").handle(Event::Mouse(click));
    app.shows("", "step 29999 of");
}

#[test]
fn escape_and_quit_do_not_wait() {
    for keys in ["lG<Esc>", "lGhh<Esc>", "lG/x<Esc><Esc>", "lG/<Backspace><Esc><Esc>", "lG??<Esc>", "lGe<Esc><Esc>"] {
        endless().hurry(keys).shows("", "Interrupted; still at step 1.");
    }
    for keys in ["Gq", "G<Ctrl+C>", "G/Eq<Enter>q", "Gtq", "Gmq", "Ge<Ctrl+Q>", "G:<Ctrl+C><Ctrl+C>"] {
        assert_eq!(endless().hurry(keys).wish, Some(Wish::Quit), "{keys}");
    }
    assert_eq!(endless().hurry("G<Ctrl+Z>").wish, Some(Wish::Suspend));
}

#[test]
fn interrupting_keeps_the_work_that_was_typed_ahead() {
    let mut app = endless();
    assert_eq!(app.hurry("Ge<Ctrl+A>output 2<Esc><Esc>").text(), "output 2");
    assert_eq!(app.step(), 0);
    let mut app = endless();
    app.hurry("Ge<Ctrl+A>q<Ctrl+C>").shows("", "The text is unsaved.");
    assert_eq!((app.wish, app.text().as_str()), (None, "q"));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.txt");
    assert_eq!(endless().hurry(&format!("Gr:export {}<Enter>q", path.display())).wish, Some(Wish::Quit));
    assert!(path.exists());
}

#[test]
fn an_export_can_be_interrupted_and_q_waits_for_it() {
    let folder = tempfile::tempdir().unwrap();
    let export = format!(":export {}<Enter>", folder.path().join("trace.json").display());
    endless().hurry(&format!("{export}<Esc>")).shows("", "Interrupted; nothing was written.");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);

    let mut app = on_example("minml/sums", 0);
    assert_eq!(app.hurry(&format!("{export}q")).wish, None);
    app.after("");
    assert_eq!((app.wish, fs::read_dir(folder.path()).unwrap().count()), (Some(Wish::Quit), 1));
}
