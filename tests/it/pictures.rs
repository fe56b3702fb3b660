//! Tests where the SVG of a screen places its characters.

use crate::mapsto;

const CELL_WIDTH: f64 = 9.0;
const CELL_HEIGHT: f64 = 19.0;
const DRAWN_AS_PATHS: &str = "─━│┃┌┐└┘╭╮╰╯├┤┬┴┼▁▂▃▄▅▆▇█◀▶▲▼";

fn attribute<'a>(tag: &'a str, name: &str) -> &'a str {
    tag.split_once(&format!(" {name}=\"")).unwrap().1.split_once('"').unwrap().0
}

/// Returns each character with its row and column, as a viewer that collapses spaces would place it.
fn placed_characters(svg: &str) -> Vec<(usize, usize, char)> {
    let mut placed = Vec::new();
    for element in svg.lines().filter(|line| line.starts_with("<text")) {
        let (tag, text) = element.strip_suffix("</text>").unwrap().split_once('>').unwrap();
        let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let cell = |place: &str, size: f64| (place.parse::<f64>().unwrap() / size) as usize;
        let row = cell(attribute(tag, "y"), CELL_HEIGHT);
        let columns: Vec<_> = attribute(tag, "x").split(' ').map(|x| cell(x, CELL_WIDTH)).collect();
        assert_eq!(columns.len(), text.chars().count(), "the font decides a place in {element}");
        placed.extend(columns.into_iter().zip(text.chars()).map(|(column, c)| (row, column, c)));
    }
    placed.retain(|(.., c)| *c != ' ');
    placed
}

#[test]
fn every_character_is_placed_in_its_own_cell() {
    for example in ["small/aliasing", "minml/factorial", "babel/running-totals", "miniml/let"] {
        let show = |flag| mapsto(&["show", "--example", example, "--step=3", "--size=80x24", flag]).out;
        let screen = show("--color=always");
        let mut terminal = vt100::Parser::new(25, 80, 0);
        terminal.process(screen.replace('\n', "\r\n").as_bytes());
        let cells = (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
        let shown = cells.filter_map(|(row, column)| {
            let c = terminal.screen().cell(row, column)?.contents().chars().next()?;
            (c != ' ' && !DRAWN_AS_PATHS.contains(c)).then_some((row.into(), column.into(), c))
        });
        assert_eq!(placed_characters(&show("--format=svg")), shown.collect::<Vec<_>>(), "{example}");
    }
}

#[test]
fn hebrew_reads_from_the_right_and_leaves_its_neighbours_in_order() {
    let program = ["--lang=l4", "-e", "(define כפל (lambda (א ב) (* א ב))) (כפל 3 4) ; שלום עולם", "--step=end"];
    let printed = |command, format| mapsto(&[&[command, "--format", format][..], &program].concat()).out;
    assert!(printed("show", "svg").contains(">שלום עולם</text>"));
    for format in ["svg", "dot"] {
        let picture = printed("diagram", format);
        assert!(picture.contains("&#x200E;&#x2067;א&#x2069;") && picture.contains("&#x2067;ב&#x2069;"), "{picture}");
    }
}
