//! Tests that a click selects what is drawn under it, in every cell of a sample of screens. What a click should do is
//! read from the screen before it, and what it did is read from the screen after it.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_segmentation::UnicodeSegmentation;

use super::grid::{DrawnPane, Grid};
use super::*;
use crate::lang::LANGUAGES;

#[rustfmt::skip]
const TITLES: &[&str] = &[
    "Code", "The term", "Source", "Evaluation context", "Environment", "Stack", "Substitution", "Derivation", "Where",
    "Linear", "Nonlinear", "Yields", "Continuation", "Store", "Input", "Answer", "Output", "Variables", "Diagram",
    "The caller's", "By value", "By name", "Next", "Done", "DivZero", "Trace", "Big-step", "Typing", "Notes", "Help",
    "Other frames", "The rules", "Closure", "Its environment", "Quiz", "Programs", "minml/", "small/", "What to watch",
];
const TERM_PANE_TITLES: [&str; 6] = ["Code", "The term", "Evaluation context", "Where", "By value", "By name"];
const ARROWS: &str = "─│┄┆━┃╭╮╰╯┏┓┗┛├┤┬┴┼┣┫┳┻╋▲▼◀▶";

/// A click on one cell, with the screens before and after it.
struct Click<'a> {
    x: usize,
    y: usize,
    before: &'a Grid,
    after: &'a Grid,
}

/// Checks a click on each cell of the screen that `keys` lead to, starting from an example or else the start screen.
fn check_every_cell(example: Option<&str>, keys: &str, size: (u16, u16), is_right: impl Fn(&Click) -> bool) {
    let prepared = || {
        let mut app = App::new(TestHost::default(), Notation::STYLED, Theme::Mono, settings(), ViewOptions::default());
        if let Some(name) = example {
            app = open_example(app, name, 0);
        }
        app.render_after_keys(keys, size.0, size.1).unwrap();
        app
    };
    let grid = |app: &mut App| Grid::from_lines(&app.render_after_keys("", size.0, size.1).unwrap());
    let mut untouched = prepared();
    let before = grid(&mut untouched);
    let mut buffer = Buffer::empty(Rect::new(0, 0, size.0, size.1));
    let canvas = untouched.draw(&mut buffer);
    // A click depends only on its target, so cells with the same target share one outcome. The targets only save time
    // here, and do not affect what is expected.
    let mut outcomes = Vec::new();
    for position in Rect::new(0, 0, size.0, size.1).positions() {
        let target = canvas.target_at(position);
        if outcomes.iter().all(|(known, _)| *known != target) {
            let mut app = prepared();
            app.handle(Event::Mouse(Mouse { action: MouseAction::Click, position }));
            outcomes.push((target, grid(&mut app)));
        }
        let (_, after) = outcomes.iter().find(|(known, _)| *known == target).unwrap();
        let click = Click { x: position.x.into(), y: position.y.into(), before: &before, after };
        assert!(is_right(&click), "{example:?} {keys}: a click at {position} on\n{before}gave\n{after}");
    }
}

fn without_spaces(text: &str) -> String {
    text.replace(' ', "")
}

impl Click<'_> {
    fn cell(&self) -> &str {
        self.before.at(self.x, self.y)
    }

    fn changes_nothing(&self) -> bool {
        self.before == self.after
    }

    fn pane(&self) -> Option<DrawnPane> {
        let is_the_last_border = self.before.at(0, self.y) == "└";
        let is_above_the_timeline = self.y + 2 < self.before.height();
        (is_above_the_timeline && !is_the_last_border).then(|| self.before.pane_at(self.x, self.y, TITLES))?
    }

    /// Returns the clicked line of a pane, unless the click is on a border or the line is empty.
    fn line_in(&self, pane: &DrawnPane) -> Option<String> {
        let line = self.before.text(pane.columns.clone(), self.y);
        (self.y > pane.top && pane.columns.contains(&self.x) && !line.trim().is_empty()).then_some(line)
    }

    /// Returns the lines of a pane from the clicked line upward.
    fn lines_upward(&self, pane: &DrawnPane) -> impl Iterator<Item = String> {
        (pane.top + 1..=self.y).rev().map(|y| self.before.text(pane.columns.clone(), y))
    }

    /// Returns what is highlighted after the click, except for the focused pane's title.
    fn selection(&self) -> Vec<(usize, Range<usize>)> {
        let is_a_title = |(y, columns): &(usize, Range<usize>)| self.after.at(columns.start, *y) == "[";
        self.after.highlights().into_iter().filter(|highlight| !is_a_title(highlight)).collect()
    }

    fn selected_text(&self) -> String {
        self.selection().into_iter().map(|(y, columns)| without_spaces(&self.after.text(columns, y))).collect()
    }

    /// Returns the columns of a pane's count of hidden rows, such as `+ 4 more`.
    fn hidden_count_columns(grid: &Grid, pane: &DrawnPane) -> Range<usize> {
        let plus = pane.columns.clone().rfind(|&x| grid.at(x, pane.top) == "+");
        plus.map_or(0..0, |plus| plus - 1..pane.columns.end)
    }

    /// Returns how many rows are hidden above a pane, according to its count.
    fn rows_above(grid: &Grid, pane: &DrawnPane) -> usize {
        let count = grid.text(Self::hidden_count_columns(grid, pane), pane.top);
        count.split_once(" above").map_or(0, |(count, _)| count.trim_start_matches([' ', '+']).parse().unwrap())
    }

    /// Checks that a click on a count of hidden rows reveals a new line, from the side that the count refers to.
    /// Returns `None` if the click is not on a count.
    fn is_right_on_a_hidden_count(&self, pane: &DrawnPane) -> Option<bool> {
        let count = Self::hidden_count_columns(self.before, pane);
        if self.y != pane.top || !count.contains(&self.x) {
            return None;
        }
        let lines = |grid: &Grid| -> Vec<_> {
            let is_inside =
                |y: &usize| grid.pane_at(pane.columns.start, *y, TITLES).is_some_and(|it| it.top == pane.top);
            let line = |y| without_spaces(&grid.text(pane.columns.clone(), y)).replace(['>', '▸'], "");
            (pane.top + 1..grid.height() - 2).take_while(is_inside).map(line).collect()
        };
        let shows_more = lines(self.after).iter().any(|line| !lines(self.before).contains(line));
        let whole = self.before.text(count.clone(), self.y);
        let is_on_those_above = whole.contains("above") && !self.before.text(count.start..self.x, self.y).contains(',');
        let then = Self::rows_above(self.before, pane);
        let now = Self::rows_above(self.after, pane);
        Some(shows_more && (!is_on_those_above || now < then) && (is_on_those_above || now == 0 || now > then))
    }

    /// Checks a click that is made while no overlay is open.
    fn is_right_among_the_panes(&self) -> bool {
        let Some(pane) = self.pane() else { return self.is_right_outside_the_panes() };
        let has_the_focus = self.after.highlights().iter().any(|(y, columns)| {
            *y == pane.top && self.after.text(columns.clone(), *y).starts_with(&format!("[{}", pane.title))
        });
        let is_right = self.is_right_on_a_hidden_count(&pane).unwrap_or_else(|| self.selects_in(&pane));
        has_the_focus && is_right && self.after.step() == self.before.step()
    }

    fn is_right_outside_the_panes(&self) -> bool {
        if self.y + 2 == self.before.height() && self.cell() != " " {
            return self.is_right_on_the_timeline();
        }
        let is_on_a_count_of_panes = self.cell() != "─" && self.before.row(self.y).contains(": Tab ┘");
        let opens_another_pane = self.after.highlights().iter().any(|(y, columns)| {
            !self.before.to_string().contains(self.after.text(columns.clone(), *y).trim_matches(['[', ']']))
        });
        if is_on_a_count_of_panes && !"└┘┴".contains(self.cell()) {
            opens_another_pane
        } else {
            self.changes_nothing()
        }
    }

    fn selects_in(&self, pane: &DrawnPane) -> bool {
        let Some(line) = self.line_in(pane) else { return true };
        let selected = self.selected_text();
        let is_a_term = TERM_PANE_TITLES.contains(&pane.title) || self.before.row(pane.top).contains("· step");
        match pane.title {
            _ if is_a_term => selected.is_empty(),
            "Next" | "Done" | "DivZero" => selected.is_empty(),
            "Diagram" => self.selects_in_the_diagram(pane),
            "Source" => {
                let gutter = |line: String| line.chars().take(3).filter(char::is_ascii_digit).collect::<String>();
                let number = self.lines_upward(pane).map(gutter).find(|number| !number.is_empty());
                number.is_none_or(|number| selected == format!("{number}>"))
            }
            // An empty pane says so, and has nothing to select.
            _ if selected.is_empty() => {
                let first_line = self.before.text(pane.columns.clone(), pane.top + 1);
                ["(", "[]", "none", "∅", "empty"].iter().any(|word| first_line.trim().starts_with(word))
            }
            "Derivation" => {
                let rule = |line: String| line.split(' ').find(|word| word.starts_with("E-")).map(str::to_owned);
                self.lines_upward(pane).find_map(rule).is_some_and(|rule| selected.starts_with(&format!(">{rule}")))
            }
            "Input" | "Answer" | "Output" if self.cell() == " " => true,
            "Input" | "Answer" | "Output" => {
                let word = self.before.text(self.before.span_around(self.x, self.y, " │"), self.y);
                selected == format!(">{}", word.trim_end_matches(','))
            }
            _ => {
                let gist = self.before.text_without_elaboration(pane.columns.start + 1..pane.columns.end, self.y);
                let whole = line.chars().skip(1).collect::<String>();
                [gist, whole].iter().any(|text| selected.contains(&without_spaces(text)))
            }
        }
    }

    /// Checks a click in the diagram. In a box, it should select the binding on that line, or else the box. Elsewhere,
    /// it should select the closure or location whose text was clicked.
    fn selects_in_the_diagram(&self, pane: &DrawnPane) -> bool {
        let [(y, columns)] = &self.selection()[..] else { return false };
        let selected_row = y + Self::rows_above(self.after, pane) - Self::rows_above(self.before, pane);
        let x = self.x;
        let grid = self.before;
        let box_from = |left: usize, top: usize| {
            let right = (left..pane.columns.end).find(|&x| grid.is_one_of(x, top, "┐╗"))?;
            let bottom = (top..grid.height()).find(|&y| !grid.is_one_of(left, y, "┌╔│║┆"))?;
            let bottom = if grid.is_one_of(left, bottom, "└╚") { bottom } else { bottom - 1 };
            (grid.is_one_of(left, top, "┌╔") && x <= right && self.y <= bottom).then_some((left..right + 1, top))
        };
        let mut corners = (pane.top + 1..=self.y).flat_map(|top| (pane.columns.start..=x).map(move |left| (left, top)));
        if let Some((across, top)) = corners.find_map(|(left, top)| box_from(left, top)) {
            let line = |y: usize| grid.text(across.clone(), y);
            let own = (top..=self.y).rfind(|&y| !line(y).contains(" holds ")).unwrap_or(top);
            let is_a_binding = line(own).contains(['=', ':']) && !line(own).starts_with(['┌', '╔', '└', '╚']);
            return *columns == across && selected_row == if is_a_binding { own } else { top };
        }
        // A closure with two circles has a second line of text.
        let is_selected = columns.start <= x && (selected_row == self.y || selected_row + 1 == self.y);
        let is_within = x < columns.end || selected_row < self.y;
        (is_selected && is_within) || self.cell() == " " || ARROWS.contains(self.cell())
    }

    fn is_right_on_the_timeline(&self) -> bool {
        let cursor = |grid: &Grid| (0..grid.width()).find(|&x| grid.at(x, self.y) == "┃").unwrap();
        let arrived = cursor(self.after);
        let screen = self.after.to_string();
        let between = arrived.min(self.x)..=arrived.max(self.x);
        match self.cell() {
            "┃" => self.changes_nothing(),
            "✗" => arrived == self.x && (screen.contains("Next: Div-Zero") || screen.contains(" DivZero ─")),
            "●" => arrived == self.x && screen.contains("Next: Call"),
            // A state may have several columns, which then have one height.
            bar => {
                let steps: usize =
                    self.after.row(0).rsplit(" of ").next().unwrap().split([' ', '+']).next().unwrap().parse().unwrap();
                between.clone().count() <= self.before.width().div_ceil(steps + 1)
                    && between.into_iter().all(|x| [bar, "┃", "✗", "●"].contains(&self.before.at(x, self.y)))
            }
        }
    }

    /// Checks a click that is made while an overlay is open. `in_a_line` checks a click on a line of its text.
    fn is_right_in_an_overlay(&self, in_a_line: impl Fn(&DrawnPane, String) -> bool) -> bool {
        let Some(pane) = self.pane() else { return self.is_right_outside_the_panes() };
        self.is_right_on_a_hidden_count(&pane).unwrap_or_else(|| match self.line_in(&pane) {
            Some(line) => in_a_line(&pane, line),
            None => self.changes_nothing(),
        })
    }

    fn is_right_in_the_trace_list(&self) -> bool {
        self.is_right_in_an_overlay(|pane, line| {
            let number = |line: &str| line.trim_start_matches([' ', '▸']).split(' ').next()?.parse::<u64>().ok();
            let listed = (pane.top + 1..self.before.height()).map(|y| self.before.text(pane.columns.clone(), y));
            let listed: Vec<_> = listed.filter_map(|line| number(&line)).collect();
            match number(&line) {
                Some(step) => self.after.step() == step,
                None if line.contains("steps before") => listed.iter().all(|step| self.after.step() < *step),
                None if line.contains("steps after") => listed.iter().all(|step| self.after.step() > *step),
                None => self.changes_nothing(),
            }
        })
    }

    fn is_right_in_a_tree(&self) -> bool {
        self.is_right_in_an_overlay(|pane, _| {
            if !["Big-step", "Typing"].contains(&pane.title) {
                return self.changes_nothing();
            }
            let has_bars = (pane.top + 1..pane.top + 9).any(|y| self.before.row(y).contains("── "));
            if has_bars { self.selects_under_a_bar(pane) } else { self.selects_in_an_outline(pane) }
        })
    }

    /// Checks a click in an outline. Many inferences read alike, so each is identified by how many come before it.
    fn selects_in_an_outline(&self, pane: &DrawnPane) -> bool {
        let ordinal = |grid: &Grid, row: usize| {
            let has_a_rule = |y: &usize| ["B-", "T-"].iter().any(|rule| grid.row(*y).contains(rule));
            Self::rows_above(grid, pane) + (pane.top + 1..=row).filter(has_a_rule).count()
        };
        let [(selected_row, _)] = self.selection()[..] else { return false };
        // If the click moved the run, the selected judgement must be the one that the next step works on.
        let is_at_work = self.after.step() == self.before.step() || self.after.has_the_redex_in(selected_row);
        ordinal(self.after, selected_row) == ordinal(self.before, self.y) && is_at_work
    }

    /// Checks a click in a tree with bars. An inference is identified by its bar's row, and its order in that row.
    fn selects_under_a_bar(&self, pane: &DrawnPane) -> bool {
        if self.cell() == " " {
            return true;
        }
        let ordinal = |grid: &Grid, x: usize, y: usize| {
            (pane.columns.start..=x).filter(|&x| grid.at(x, y) == "─" && grid.at(x - 1, y) != "─").count()
        };
        let is_under_a_bar = self.y - 1 > pane.top && self.before.at(self.x, self.y - 1) == "─";
        let is_a_side_condition = self.before.at(self.x, self.y + 1) == "─";
        let word = self.before.span_around(self.x, self.y, " ");
        let bar = match self.cell() == "─" || self.before.at(word.start.saturating_sub(2), self.y) == "─" {
            true => self.y,
            false if is_under_a_bar => self.y - 1,
            false if is_a_side_condition => self.y + 1,
            false => return false,
        };
        let [(y, columns)] = &self.selection()[..] else { return false };
        *y == bar && ordinal(self.after, columns.start, bar) == ordinal(self.before, self.x, bar)
    }
}

#[test]
fn in_the_machine_view() {
    let screens = [
        ("minml/factorial", ":32<Enter>", (80, 24)),
        ("miniml/factorial", ":8<Enter>", (100, 30)),
        ("babel/running-totals", ":20<Enter>", (80, 24)),
        ("small/aliasing", ":33<Enter>", (80, 24)),
        ("small/aliasing", ":33<Enter>", (50, 16)),
        ("l1/shadowing", ":8<Enter>", (60, 20)),
        ("l3/counters", ":20<Enter>", (80, 24)),
        // A selected frame shows its own environment in place of the current one.
        ("minml/static-scope", ":12<Enter><Shift+Tab><Shift+Tab>", (80, 24)),
        ("minml/factorial", ":beside substitution<Enter>:19<Enter>", (80, 24)),
    ];
    for (example, keys, size) in screens {
        check_every_cell(Some(example), keys, size, |click| click.is_right_among_the_panes());
    }
}

#[test]
fn in_the_lecture_view() {
    let screens = [("small/countdown", "vGh"), ("babel/running-totals", "v:20<Enter>"), ("miniml/factorial", "v5l")];
    for (example, keys) in screens {
        check_every_cell(Some(example), keys, (60, 18), |click| click.is_right_among_the_panes());
    }
}

#[test]
fn in_the_diagram() {
    let screens =
        [("l3/two-counters", "vvG"), ("minml/static-scope", "vv:12<Enter>"), ("small/aliasing", "vv:33<Enter>")];
    for (example, keys) in screens {
        check_every_cell(Some(example), keys, (80, 24), |click| click.is_right_among_the_panes());
    }
}

#[test]
fn on_the_timeline() {
    let screens =
        [("minml/divzero-frames", ":break Call<Enter>:7<Enter>"), ("minml/loop", ":break Call<Enter>G:253<Enter>")];
    for (example, keys) in screens {
        let is_right = |click: &Click| click.y != 14 || click.is_right_outside_the_panes();
        check_every_cell(Some(example), keys, (70, 16), is_right);
    }
}

#[test]
fn in_the_trace_list() {
    let screens =
        [("minml/factorial", "19lt"), ("small/countdown", "s5lt"), ("miniml/factorial", ":beside name<Enter>12lt")];
    for (example, keys) in screens {
        check_every_cell(Some(example), keys, (60, 16), |click| click.is_right_in_the_trace_list());
    }
}

#[test]
fn in_a_tree() {
    let screens = [("miniml/factorial", "14ld"), ("miniml/sums", "d"), ("minml/sums", "T"), ("minml/factorial", "T")];
    for (example, keys) in screens {
        check_every_cell(Some(example), keys, (80, 24), |click| click.is_right_in_a_tree());
    }
}

#[test]
fn in_the_help_and_the_rule_sheet() {
    for keys in ["?9j", "r9j"] {
        let is_right = |click: &Click| click.is_right_in_an_overlay(|_, _| click.changes_nothing());
        check_every_cell(Some("miniml/sums"), keys, (60, 16), is_right);
    }
}

#[test]
fn in_an_opened_closure_and_the_panes_above_it() {
    check_every_cell(Some("minml/closures"), "6l<Enter>", (80, 24), |click| match click.pane() {
        Some(pane) if pane.title == "Its environment" => click.selects_in(&pane),
        Some(pane) if pane.title == "Closure" => click.changes_nothing(),
        Some(_) => click.is_right_among_the_panes(),
        None => click.y == 22 || click.changes_nothing(),
    });
}

#[test]
fn in_the_quiz() {
    check_every_cell(Some("minml/factorial"), "Q", (60, 18), |click| {
        click.is_right_in_an_overlay(|pane, _| {
            let choice_on = |line: String| line.get(..line.find(')')?)?.trim_matches([' ', '▸']).parse::<u8>().ok();
            let Some(choice) = click.lines_upward(pane).find_map(choice_on).filter(|_| pane.title == "Quiz") else {
                return click.changes_nothing();
            };
            let screen = click.after.to_string();
            screen.contains(&format!("✗ {choice})"))
                || (screen.contains(&format!("✓ {choice})")) && screen.contains("Right."))
        })
    });
}

#[test]
fn in_the_gallery() {
    for (keys, size) in [("aj", (80, 24)), ("alllGkk", (50, 16))] {
        check_every_cell(None, keys, size, |click| {
            if click.y == 0 && (size.0 - 15..size.0 - 1).contains(&(click.x as u16)) {
                return click.after.row(2).contains("Where would you like to start?");
            }
            if click.y == 1 {
                let row = click.before.row(1);
                let columns = |name: &str| row.rfind(name).map(|start| start..start + name.len()).unwrap();
                let named = LANGUAGES.iter().find(|language| columns(language.name).contains(&click.x));
                return named.is_none_or(|language| click.after.row(1).contains(&format!("[{}]", language.name)));
            }
            let Some(pane) = click.pane() else { return click.changes_nothing() };
            click.is_right_on_a_hidden_count(&pane).unwrap_or_else(|| match click.line_in(&pane) {
                Some(_) if pane.title == "Programs" && click.before.highlights().iter().any(|(y, _)| *y == click.y) => {
                    click.after.row(0).contains("step 0 of")
                }
                Some(line) if pane.title == "Programs" => click.selected_text().contains(&without_spaces(&line)),
                _ => click.changes_nothing(),
            })
        });
    }
}

#[test]
fn in_the_editor() {
    let text = "1 +\t2 (* 漢字 e\u{301} \u{7} 🇮🇱 👩‍👩‍👧 *)\n\t+ 3";
    let mut app = gallery();
    let program = program("miniml", text, MAX_STEPS);
    app.open(program.clone(), program.start().unwrap(), None, 0);
    let grid = Grid::from_lines(&app.render_after_keys("e", 50, 16).unwrap());
    for (x, y) in (4..49).flat_map(|x| [(x, 2), (x, 3)]) {
        app.handle(Event::Mouse(Mouse { action: MouseAction::Click, position: Position::new(x as u16, y as u16) }));
        let cursor = app.cursor().unwrap();
        let passed_over = grid.text(usize::from(cursor.x)..x + 1, y);
        // The cursor is at the start of the clicked character, tab or spelled-out control character.
        let is_one_thing =
            passed_over.trim().is_empty() || passed_over == "^G" || passed_over.graphemes(true).count() == 1;
        assert!(usize::from(cursor.y) == y && usize::from(cursor.x) <= x && is_one_thing, "{x} {y} {cursor}\n{grid}");
    }
}
