//! Reads the rows of a Markdown table as the lines that a student would otherwise have written.

/// The text that joins a table row's cells when the row becomes a line.
pub const CELL_SEPARATOR: &str = " | ";

/// The headings of columns that hold the parts of a state other than its code. Only the code is marked.
const UNMARKED_COLUMNS: [&str; 9] = ["env", "environment", "stack", "store", "frames", "ρ", "rho", "κ", "kappa"];

/// Turns each table row into a plain line, without its borders, empty cells and unmarked columns. A first column that
/// counts the steps becomes their numbers. Every other line stays as it is.
pub fn without_tables(lines: Vec<String>) -> Vec<String> {
    let has_a_separator_row = lines.iter().any(|line| is_a_separator_row(line));
    let cells_of = |line: &String| {
        let is_bordered = line.trim_start().starts_with("| ")
            || (line.trim_start().starts_with('|') && line.trim_end().ends_with('|'));
        Some(cells(line)).filter(|cells| cells.len() > 1 && (is_bordered || has_a_separator_row))
    };
    let rows: Vec<_> = lines.iter().map(cells_of).collect();
    let rows: Vec<_> = rows.into_iter().map(|row| row.map(without_borders)).collect();
    let numbers: Vec<_> =
        rows.iter().flatten().filter(|cells| cells.len() > 1).filter_map(|cells| number_in(&cells[0])).collect();
    let counts_the_steps = numbers.first().is_some_and(|&first| first <= 1) && numbers.is_sorted_by(|a, b| a < b);
    let headings = rows.iter().flatten().next().cloned().unwrap_or(Vec::new());
    let is_marked = |column: usize| {
        let heading = headings.get(column).and_then(|heading| heading.split(' ').next());
        !heading.is_some_and(|heading| UNMARKED_COLUMNS.contains(&heading.to_lowercase().as_str()))
    };
    let line = |(line, cells): (String, Option<Vec<String>>)| {
        let Some(cells) = cells else { return line };
        if is_a_separator_row(&line) {
            return String::new();
        }
        let number = cells.first().and_then(|cell| number_in(cell)).filter(|_| counts_the_steps && cells.len() > 1);
        let cells = cells.iter().enumerate().skip(usize::from(number.is_some()));
        let filled = cells.filter(|(column, cell)| is_marked(*column) && !["", "-"].contains(&cell.as_str()));
        let text = filled.map(|(_, cell)| cell.as_str()).collect::<Vec<_>>().join(CELL_SEPARATOR);
        number.map_or(text.clone(), |number| format!("{number}. {text}"))
    };
    lines.into_iter().zip(rows).map(line).collect()
}

/// Checks for the row under a table's headings, such as `|---|:--:|`.
fn is_a_separator_row(line: &str) -> bool {
    line.contains('|') && line.contains('-') && line.chars().all(|c| "|-:+ \t".contains(c))
}

/// Splits a line at its bars. A bar that is escaped, or is part of `||` or `|->`, is kept as text.
fn cells(line: &str) -> Vec<String> {
    let mut cells = Vec::new();
    let mut start = 0;
    for (at, _) in line.match_indices('|') {
        let before = &line[..at];
        let after = &line[at + 1..];
        if !before.ends_with(['\\', '|']) && !after.starts_with('|') && !after.starts_with("->") {
            cells.push(line[start..at].trim().to_owned());
            start = at + 1;
        }
    }
    cells.push(line[start..].trim().to_owned());
    cells
}

/// Drops the empty cell that a bar at either end of a row leaves.
fn without_borders(mut cells: Vec<String>) -> Vec<String> {
    cells.pop_if(|last| last.is_empty());
    if cells.first().is_some_and(String::is_empty) {
        cells.remove(0);
    }
    cells
}

fn number_in(cell: &str) -> Option<u64> {
    cell.trim_matches(['(', ')', '.', '*']).parse().ok()
}
