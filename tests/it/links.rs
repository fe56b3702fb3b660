//! Tests `mapsto link`. What a link opens is tested in a browser, by `web/test`.

use crate::{mapsto, on_text};

const PAGE: &str = "https://example.org/mapsto.html";

/// Returns a link's fields except the program's text, whose encoding depends on the compressor.
fn fields(arguments: &[&str]) -> String {
    let output = mapsto(&[&["link", "--page", PAGE], arguments].concat());
    assert_eq!((output.code, output.err.as_str(), output.out.lines().count()), (0, "", 1));
    let (fields, _) = output.out.strip_prefix(PAGE).unwrap().split_once("&text=").unwrap();
    fields.to_owned()
}

#[test]
fn a_link_holds_the_options_the_view_and_the_step() {
    assert_eq!(fields(&["--example=minml/factorial"]), "#v=1&lang=minml&name=factorial.minml&step=0");
    assert_eq!(
        fields(&["-e", "output read", "--input=4 5", "--view=lecture", "--grain=statement", "--step=end"]),
        "#v=1&lang=small&input=4+5&view=lecture&grain=statement&step=end"
    );
}

#[test]
fn a_link_names_no_folder_of_its_makers() {
    assert!(fields(&[&crate::homework("static-scope.minml")]).contains("&name=static-scope.minml&"));
}

#[test]
fn the_page_loses_its_own_fragment_and_is_escaped() {
    let link = mapsto(&["link", "-e1+2", "--lang=miniml", "--page=week 3/ü.html?a=1#old", "--format=json"]).json();
    assert!(link["link"].as_str().unwrap().starts_with("week%203/%C3%BC.html?a=1#v=1&lang=miniml&"), "{link}");
}

#[test]
fn what_the_page_could_not_open_is_refused() {
    on_text("link", "miniml", "1 +", &["--page", PAGE]).says(2, "expected");
    on_text("link", "miniml", "1", &["--page", PAGE, "--max-steps=100000001"]).says(2, "100,000,000 steps");
    on_text("link", "miniml", "1", &[]).says(2, "--page");
}

#[test]
fn a_long_link_comes_with_a_warning() {
    let text: String = (0..5000_u64).map(|n| format!("output {};\n", n * n * n)).collect();
    on_text("link", "small", &text, &["--page", PAGE]).says(0, "Save as a page");
}
