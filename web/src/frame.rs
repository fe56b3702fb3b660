//! A screen as `page/screen.js` shows it: rows of pieces, each so many cells wide in any font.

use mapsto::hosting::{Button, Line, Paint, Style, Theme, hex};
use serde::Serialize;

/// The style sheet draws these across a whole piece, so a stretch of one needs only one.
const STRETCHING: &str = "─━═┄▁▂▃▄▅▆▇█";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Frame {
    pub changes: Vec<Change>,
    /// Its column and row.
    pub cursor: Option<(u16, u16)>,
    pub colours: Colours,
    pub title: String,
    pub spoken: String,
    pub buttons: Vec<Face>,
    pub is_for_the_back_row: bool,
    pub has_link: bool,
}

/// What the page shows.
#[derive(Default)]
pub struct Shown {
    look: Option<Look>,
    rows: Vec<(Line, Vec<Piece>)>,
}

impl Shown {
    pub fn change_to(&mut self, lines: Vec<Line>, look: Look) -> Vec<Change> {
        let is_repainted = self.look.replace(look) != Some(look);
        self.rows.resize_with(lines.len(), Default::default);
        let mut changes = Vec::new();
        for (row, ((old, pieces), line)) in self.rows.iter_mut().zip(lines).enumerate() {
            if is_repainted || *old != line {
                let new = look.pieces(&line);
                changes.extend(Change::between(row, pieces, &new));
                (*old, *pieces) = (line, new);
            }
        }
        changes
    }
}

/// Pieces that take the place of some in a row. A browser is slow to lay text out, so the rest stay.
#[derive(Debug, PartialEq, Serialize)]
pub struct Change {
    row: usize,
    first: usize,
    removed: usize,
    added: Vec<Piece>,
}

impl Change {
    fn between(row: usize, old: &[Piece], new: &[Piece]) -> Option<Self> {
        let first = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[first..], &new[first..]);
        let kept = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        (old != new).then(|| Self { row, first, removed: old.len() - kept, added: new[..new.len() - kept].to_vec() })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Piece {
    text: String,
    cells: usize,
    /// Names from the style sheet.
    classes: String,
    /// Of its text, or in reverse video of its ground; unless that is the page's own ink.
    colour: Option<String>,
}

/// A button's words.
#[derive(Serialize)]
pub struct Face {
    pub label: String,
    /// For a tooltip, where the label is only a key.
    does: Option<&'static str>,
}

impl Face {
    pub fn of(button: &Button) -> Self {
        let mut label = button.label.clone();
        let first_letter = label.find(|c: char| c.is_ascii_alphabetic());
        if let Some(at) = first_letter {
            label[at..=at].make_ascii_uppercase();
        }
        Self { label, does: Some(button.does).filter(|does| first_letter.is_none() && *does != button.label) }
    }
}

#[derive(Serialize)]
pub struct Colours {
    ink: String,
    ground: String,
    scheme: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scheme {
    Light,
    Dark,
}

/// A theme, with the browser's preference in place of a terminal's own colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Look {
    theme: Theme,
    pub scheme: Scheme,
}

impl Look {
    pub fn new(theme: Theme, preferred: Scheme) -> Self {
        match (theme, preferred) {
            (Theme::Auto, Scheme::Light) | (Theme::Light, _) => Self { theme: Theme::Light, scheme: Scheme::Light },
            (Theme::Auto, Scheme::Dark) | (Theme::Dark, _) => Self { theme: Theme::Dark, scheme: Scheme::Dark },
            (Theme::Contrast, _) => Self { theme, scheme: Scheme::Dark },
            (Theme::Mono, scheme) => Self { theme, scheme },
        }
    }

    pub fn colours(self) -> Colours {
        let (ink, ground, scheme) = match self.scheme {
            Scheme::Light => ("#000", "#fff", "light"),
            Scheme::Dark => ("#fff", "#000", "dark"),
        };
        let Paint { foreground, background, .. } = self.theme.paint(Style::default());
        Colours {
            ink: foreground.map_or_else(|| ink.to_owned(), hex),
            ground: background.map_or_else(|| ground.to_owned(), hex),
            scheme,
        }
    }

    /// A character outside ASCII may come from another font, at another width, so it stands alone.
    fn pieces(self, line: &Line) -> Vec<Piece> {
        let mut runs: Vec<(String, usize, Paint)> = Vec::new();
        for (cell, width, style) in line.cells() {
            let paint = self.theme.paint(style);
            match runs.last_mut() {
                Some((text, cells, own)) if takes_in((text, *own), (cell, paint)) => {
                    text.push_str(cell);
                    *cells += width;
                }
                _ => runs.push((cell.to_owned(), width, paint)),
            }
        }
        runs.into_iter().map(|(text, cells, paint)| self.piece(text, cells, paint)).collect()
    }

    fn piece(self, text: String, cells: usize, paint: Paint) -> Piece {
        let Paint { foreground, bold, dim, underline, reverse, .. } = paint;
        let classes = [(bold, "bold"), (dim, "dim"), (underline, "underline"), (reverse, "reverse")];
        let classes: Vec<_> = classes.into_iter().filter_map(|(is_set, class)| is_set.then_some(class)).collect();
        let own = self.theme.paint(Style::default()).foreground;
        Piece { text, cells, classes: classes.join(" "), colour: foreground.filter(|it| Some(*it) != own).map(hex) }
    }
}

fn takes_in((text, own): (&str, Paint), (cell, paint): (&str, Paint)) -> bool {
    let shows_on_a_space = |paint: Paint| paint.underline || paint.reverse;
    let looks_alike = own == paint || (cell == " " && !shows_on_a_space(own) && !shows_on_a_space(paint));
    looks_alike && ((cell.is_ascii() && text.is_ascii()) || (text.ends_with(cell) && STRETCHING.contains(cell)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ascii_and_level_lines_share_a_piece() {
        let pieces = Look::new(Theme::Auto, Scheme::Dark).pieces(&"┌───┐ x = ρρ 日".into());
        let pieces: Vec<_> = pieces.iter().map(|piece| (piece.text.as_str(), piece.cells)).collect();
        assert_eq!(pieces, [("┌", 1), ("───", 3), ("┐", 1), (" x = ", 5), ("ρ", 1), ("ρ", 1), (" ", 1), ("日", 2)]);
    }

    #[test]
    fn a_change_is_of_the_pieces_that_differ() {
        let pieces = |text: &'static str| Look::new(Theme::Auto, Scheme::Dark).pieces(&text.into());
        let between = |old, new| Change::between(0, &pieces(old), &pieces(new));
        assert_eq!(between("│a│ρ│", "│a│ρ│"), None);
        assert_eq!(between("│a│ρ│", "│a│κb│"), Some(Change { row: 0, first: 3, removed: 1, added: pieces("κb") }));
        assert_eq!(between("│││", "││"), Some(Change { row: 0, first: 2, removed: 1, added: Vec::new() }));
    }
}
