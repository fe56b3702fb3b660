//! Turns of phrase and pieces of panes that look the same in every language.

use super::Name;
use crate::machine::{Machine, StepContext, View};
use crate::source::{Reader, Span};
use crate::view::{Budget, Line, Mark, Pane, PaneKey, Row, Rows, TermPart, TextKind, say};

pub fn literal(text: String) -> Line {
    Line::new(TextKind::Literal, text)
}

/// Underlined, to tell it from the constant that looks like it.
pub fn underlined_value(text: String) -> Line {
    literal(text).marked(Mark::Value)
}

/// A pane's title, with a gloss for the screen.
pub fn title_with_gloss(title: impl Into<Line>, gloss: impl Into<Line>) -> Line {
    say!("{}{}", title.into(), gloss.into().marked(Mark::Aside))
}

/// The gloss for a pane that has the next term too, unless the run is over or a quiz keeps that back.
pub fn before_and_after_gloss<M: Machine>(context: &StepContext<M>) -> &'static str {
    if context.next.is_some() { ", before and after one rule" } else { "" }
}

/// Why a lookup does not find the binding that a student may have expected.
pub fn caller_not_in_scope_clause(name: &Name) -> Line {
    say!("; the caller's {} is not in scope", name)
}

/// Follows the words that say where a name was bound, if an assignment has since replaced its value.
pub fn last_assigned_clause(line: Option<usize>) -> Line {
    line.map(|line| say!(" and last assigned on line {}", line)).unwrap_or_default()
}

/// `a, b and c`, or past a few `a, b and 7 more`.
pub fn listed(items: impl ExactSizeIterator<Item = Line>) -> Line {
    const MAX_LISTED: usize = 6;
    let count = items.len();
    let mut each: Vec<_> = items.take(MAX_LISTED).collect();
    let last = if count > each.len() { Some(say!("{} more", count - each.len())) } else { each.pop() };
    let others = (!each.is_empty()).then(|| Line::join(each, ", "));
    Line::join(others.into_iter().chain(last), " and ")
}

/// The row `name = value`.
pub fn binding_row(name: &Name, value: Row) -> Row {
    value.map_text(|value| say!("{} = {}", name, value))
}

/// Gives a row its margin: `▸` if the next step uses it, else `+` if the last step changed it.
pub fn with_margin_mark(row: Row, is_used: bool, is_changed: bool) -> Row {
    let margin = match (is_used, is_changed) {
        (true, _) => "▸",
        (false, true) => "+",
        (false, false) => " ",
    };
    row.map_text(|text| say!("{}{}", Line::new(TextKind::Margin, margin), text).marked_if(is_changed, Mark::Changed))
}

pub fn code_and_context_panes(view: &impl View, budget: Budget) -> Vec<Pane> {
    vec![
        Pane::term(PaneKey::CODE, "Code", view.print(TermPart::Code, budget)),
        Pane::term(PaneKey::CONTEXT, "Evaluation context E", view.print(TermPart::Context, budget))
            .revealing_next_step(),
    ]
}

/// The row of a variable that a later one of the same name hides.
pub fn shadowed_if(is_shadowed: bool, row: Row) -> Row {
    row.map_text(|text| if is_shadowed { say!("{} (shadowed)", text).styled(TextKind::Faint) } else { text })
}

/// The lecture view's variables, with the call that they belong to.
pub fn variables_pane(call: Option<Line>, rows: Rows) -> Pane {
    let title = title_with_gloss("Variables", call.map(|call| say!(" in {}", call)).unwrap_or_default());
    Pane::rows(PaneKey::VARIABLES, title, rows.if_empty(" (none)"))
}

/// The text after `key:` in the first comment that starts so, such as `// input: 1 2`.
pub fn setting_comment<'a>(reader: &'a Reader, key: &str) -> Option<(&'a str, Span)> {
    reader.comments().find_map(|(comment, span)| {
        let (name, setting) = comment.trim_matches(['/', '*', '(', ')', ';']).split_once(':')?;
        name.trim().eq_ignore_ascii_case(key).then_some((setting.trim(), span))
    })
}
