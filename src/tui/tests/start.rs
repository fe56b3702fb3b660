//! Tests the start screen, and the lists and the search that it leads to.

use super::*;
use crate::examples::{ExampleLanguage, TOPICS};
use crate::view::Line;

const START: &str = "Where would you like to start?";

#[test]
fn the_start_screen_offers_everything_at_every_size() {
    let others = ["guided first run", "A program of your own", "A language of your own", "Browse every", "Search the"];
    for (columns, rows) in [(50, 16), (80, 16), (50, 24), (80, 24), (120, 36)] {
        let screen = Line::join(start_screen().render_after_keys("", columns, rows).unwrap(), "\n").to_string();
        for offer in TOPICS.iter().map(|topic| topic.title).chain(others).chain(["Watch a program run"]) {
            assert!(screen.contains(offer), "no {offer} in\n{screen}");
        }
        assert!(!screen.contains('…'), "{screen}");
    }
}

#[test]
fn a_topic_lists_its_examples_with_their_languages() {
    for (index, topic) in TOPICS.iter().enumerate() {
        let screen = start_screen().after(&format!("j{}<Enter>", "j".repeat(index)));
        assert!(screen.contains(topic.summary), "{screen}");
        for (row, example) in screen.lines().skip(3).zip(topic.examples()) {
            assert!(row.contains(example.title) && row.contains(&example.language.distinct_title()), "{screen}");
        }
    }
}

#[test]
fn a_clicker_and_the_wheel_move_the_selection() {
    let mut app = start_screen();
    app.shows("<PageDown><PageDown>", ">Type safety").shows("<PageUp><PageUp><PageUp>", ">Search the examples");
    app.point(MouseAction::Scroll(Direction::Forward), "Closures").shows("", ">Search the examples");
    app.point(MouseAction::Scroll(Direction::Back), "Closures").shows("", ">Browse every example");
    app.shows("g<PageDown><Space><PageDown>", "minml/closures");
    app.point(MouseAction::Scroll(Direction::Forward), "Whose x?").shows("", "minml/static-scope");
}

#[test]
fn the_mouse_alone_reaches_a_topics_example_and_comes_back() {
    let mut app = start_screen();
    app.point(MouseAction::Click, "Continuations").point(MouseAction::Click, "Escaping").shows("", "cek/escape");
    app.point(MouseAction::Click, "[Start screen]").shows("", ">Continuations");
    app.point(MouseAction::Click, "Type safety").double_click("Ill typed, and stuck").shows("", "stuck.stlc · STLC");
}

#[test]
fn the_second_click_on_a_choice_does_not_land_on_the_page_that_it_opened() {
    assert_eq!(start_screen().double_click("Closures").after(""), start_screen().after("j<Enter>"));
}

#[test]
fn m_returns_to_the_page_that_was_left() {
    open_example(start_screen(), "minml/sums", 1).shows("m", START).shows("<Esc>", "step 1 of");
    let mut app = start_screen();
    let topic = app.after("jj<Enter>jj");
    app.shows("<Enter>", "twice.stlc");
    assert!(app.after("m").lines().take(23).eq(topic.lines().take(23)));
    app.shows("<Esc>", "twice.stlc").shows("ms", ">Type safety").shows("alj<Enter>m", "miniml/let");
}

#[test]
fn escape_leads_to_the_start_screen_when_no_run_is_open() {
    for keys in ["a", "j<Enter>", "n", "/x"] {
        let mut app = start_screen();
        assert!(!app.after(keys).contains(START), "{keys}");
        app.shows("<Esc>", START);
    }
    gallery().shows("l", "s start screen").shows("s", START).shows("a", "[Mini-ML]");
}

#[test]
fn a_program_of_ones_own_can_be_in_any_language() {
    for (index, language) in ExampleLanguage::all().into_iter().enumerate() {
        start_screen()
            .point(MouseAction::Click, "A program of your own")
            .shows(&"j".repeat(index), &format!(">{}", language.distinct_title()))
            .shows("<Enter>", &format!("untitled.{}", language.extension()));
    }
    start_screen().shows("nj<Enter>1 + 2<Ctrl+R>G", "3 is a value").shows("m", START).shows("n<Esc>", START);
}

#[test]
fn a_language_of_ones_own_opens_its_rules() {
    let mut app = start_screen();
    app.point(MouseAction::Click, "A language of your own").shows("", ".rules");
    assert!(app.is_typing());
}

#[test]
fn a_search_narrows_as_it_is_typed_and_letters_are_text() {
    let mut app = start_screen();
    app.shows("/", &format!(" {} examples ", Example::all().len())).shows("seque", "small/sequence");
    app.shows("<Ctrl+U>quoted man", "No example matches").shows("<Enter>", "Search: quoted man");
    assert_eq!((app.is_typing(), app.host_request, app.cursor()), (true, None, Some(Position::new(19, 1))));
    app.shows("<Backspace><Backspace><Backspace>", " 1 example ").shows("", ">Quoted code is data  L2-L4");
    app.shows("<Enter>", "quote.l3");
}

#[test]
fn the_results_stay_after_one_is_opened_and_letters_are_keys_again() {
    let mut app = gallery();
    app.shows("l/euclid<Down><Enter>", "closure-freezes.b17").shows("m", ">Euclid, without").shows("k", ">Euclid's");
    assert!(!app.is_typing());
    app.shows("/", "Search: euclid").handle(Event::Paste(" without\n".to_owned()));
    app.shows("", "Search: euclidwithout").shows("<Esc>", "[Mini-ML]").shows("<Esc>", "closure-freezes.b17");
}

#[test]
fn every_page_draws_at_every_size_and_ascii_is_ascii() {
    // A program's own text is never converted, so none that has a λ is selected here.
    let long_query = format!("/{}", "a ".repeat(80));
    for keys in ["", "G", "jjjj<Enter>", "nj", "/", "/call by name", "/zebra", &long_query, "<Enter>", "<Enter>Gw"] {
        let ascii = Notation { charset: OutputCharset::Ascii, ..Notation::PLAIN };
        let mut app = App::new(TestHost::default(), ascii, Theme::Mono, settings(), ViewOptions::default());
        app.after(keys);
        for (columns, rows) in [0, 50, 51, 76, 77, 80, 131].into_iter().flat_map(|x| (15..26).map(move |y| (x, y))) {
            let lines = app.render_after_keys("", columns, rows).unwrap();
            let is_right = |line: &Line| line.to_string().is_ascii() && line.width() == usize::from(columns);
            assert!(lines.iter().all(is_right), "{keys}\n{}", Line::join(lines, "\n"));
        }
    }
}
