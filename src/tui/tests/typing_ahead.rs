//! Tests keys that are typed while a long move is still in progress.

use super::*;

fn on_endless_program() -> App {
    let mut app = gallery();
    let program = program("small", "while true do output 1", 30_000);
    app.open(program.clone(), program.start().unwrap(), None, 0);
    app.resize((80, 24).into());
    app
}

impl App {
    /// Presses the keys with no time for any work between them.
    fn type_ahead(&mut self, keys: &str) -> &mut Self {
        for key in Key::parse_script(keys).unwrap() {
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
        "Gm/quote",
        "Gm/zebra<Enter>q",
        "GmsG<Enter>quote",
        "G<Tab><Tab>j<Enter>",
        "Gg/999<Enter>\\q<Enter>",
    ];
    for keys in scripts {
        let mut hurried = on_endless_program();
        let mut patient = on_endless_program();
        assert_eq!(hurried.type_ahead(keys).after(""), patient.after(keys), "{keys}");
        assert_eq!(hurried.host_request, None, "{keys}");
    }
}

#[test]
fn pastes_and_clicks_wait_their_turn() {
    let mut app = on_endless_program();
    app.type_ahead("G:").paste("12").type_ahead("<Enter>e<Ctrl+A>").paste("output 2").type_ahead("3").after("");
    assert_eq!((app.step(), app.text().as_str()), (12, "output 23"));

    let mut app = on_endless_program();
    let click = Mouse { action: MouseAction::Scroll(Direction::Back), position: Position::new(40, 22) };
    app.type_ahead("G").handle(Event::Mouse(click));
    app.shows("", "step 29999 of");
}

#[test]
fn escape_and_quit_do_not_wait() {
    for keys in ["lG<Esc>", "lGhh<Esc>", "lG/x<Esc><Esc>", "lG/<Backspace><Esc><Esc>", "lG??<Esc>", "lGe<Esc><Esc>"] {
        on_endless_program().type_ahead(keys).shows("", "Interrupted; still at step 1.");
    }
    for keys in ["Gq", "G<Ctrl+C>", "G/Eq<Enter>q", "Gtq", "Gmq", "Ge<Ctrl+Q>", "G:<Ctrl+C><Ctrl+C>"] {
        assert_eq!(on_endless_program().type_ahead(keys).host_request, Some(HostRequest::Quit), "{keys}");
    }
    assert_eq!(on_endless_program().type_ahead("G<Ctrl+Z>").host_request, Some(HostRequest::Suspend));
}

#[test]
fn interrupting_keeps_the_work_that_was_typed_ahead() {
    let mut app = on_endless_program();
    assert_eq!(app.type_ahead("Ge<Ctrl+A>output 2<Esc><Esc>").text(), "output 2");
    assert_eq!(app.step(), 0);
    let mut app = on_endless_program();
    app.type_ahead("Ge<Ctrl+A>q<Ctrl+C>").shows("", "The text is unsaved.");
    assert_eq!((app.host_request, app.text().as_str()), (None, "q"));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules.txt");
    assert_eq!(
        on_endless_program().type_ahead(&format!("Gr:export {}<Enter>q", path.display())).host_request,
        Some(HostRequest::Quit)
    );
    assert!(path.exists());
}

#[test]
fn an_export_can_be_interrupted_and_q_waits_for_it() {
    let folder = tempfile::tempdir().unwrap();
    let export = format!(":export {}<Enter>", folder.path().join("trace.json").display());
    on_endless_program().type_ahead(&format!("{export}<Esc>")).shows("", "Interrupted; nothing was written.");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);

    let mut app = on_example("minml/sums", 0);
    assert_eq!(app.type_ahead(&format!("{export}q")).host_request, None);
    app.after("");
    assert_eq!((app.host_request, fs::read_dir(folder.path()).unwrap().count()), (Some(HostRequest::Quit), 1));
}
