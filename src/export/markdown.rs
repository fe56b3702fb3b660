//! Writes Markdown prose, code and tables, escaped so that the user's text is never read as markup.

/// Escapes every character of prose that Markdown could read as markup.
pub fn prose(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '|' | '#' | '~' | '$' | '!' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

pub fn code(text: &str) -> String {
    let fence = "`".repeat(longest_backticks(text) + 1);
    let padding = if text.contains('`') { " " } else { "" };
    if text.is_empty() { String::new() } else { format!("{fence}{padding}{text}{padding}{fence}") }
}

/// Writes code for a table's cell. A table reads `|` as a border even inside code, so `|` is escaped.
pub fn code_in_table(text: &str) -> String {
    code(text).replace('|', "\\|")
}

/// Writes lines of code for a table's cell, with HTML for the line breaks and indentation that Markdown would lose.
pub fn lines_in_table(lines: impl Iterator<Item = String>) -> String {
    let indented = |line: String| {
        let text = line.trim_start_matches(' ');
        "&ensp;".repeat(line.len() - text.len()) + &code_in_table(text)
    };
    lines.map(indented).collect::<Vec<_>>().join("<br>")
}

pub fn block(text: &str) -> String {
    let fence = "`".repeat(longest_backticks(text).max(2) + 1);
    format!("{fence}\n{text}\n{fence}\n")
}

pub fn table_row(cells: impl IntoIterator<Item = String>) -> String {
    format!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "))
}

pub fn table_head(titles: Vec<String>) -> String {
    let rule = table_row(titles.iter().map(|_| "---".to_owned()));
    format!("{}\n{rule}", table_row(titles))
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_name_stays_text() {
        assert_eq!(prose("<b>&my_x|"), r"&lt;b\>&amp;my\_x\|");
        assert_eq!(code_in_table("`a|b"), r"`` `a\|b ``");
        assert_eq!(block("```"), "````\n```\n````\n");
    }
}
