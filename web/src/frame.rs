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
    pub has_link: bool,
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
    pub fn between(row: usize, old: &[Piece], new: &[Piece]) -> Option<Self> {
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
        Self { label, does: first_letter.is_none().then_some(button.does) }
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
#[derive(Clone, Copy)]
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
    pub fn pieces(self, line: &Line) -> Vec<Piece> {
        let cells: Vec<_> = line.cells().map(|(text, width, style)| (text, width, self.theme.paint(style))).collect();
        let go_together = |a: &str, b: &str| (a.is_ascii() && b.is_ascii()) || (a == b && STRETCHING.contains(a));
        let piece = |run: &[(&str, usize, Paint)]| {
            self.piece(run.iter().map(|cell| cell.0).collect(), run.iter().map(|cell| cell.1).sum(), run[0].2)
        };
        cells.chunk_by(|a, b| a.2 == b.2 && go_together(a.0, b.0)).map(piece).collect()
    }

    fn piece(self, text: String, cells: usize, paint: Paint) -> Piece {
        let Paint { foreground, bold, dim, underline, reverse, .. } = paint;
        let classes = [(bold, "bold"), (dim, "dim"), (underline, "underline"), (reverse, "reverse")];
        let classes: Vec<_> = classes.into_iter().filter_map(|(is_set, class)| is_set.then_some(class)).collect();
        let own = self.theme.paint(Style::default()).foreground;
        Piece { text, cells, classes: classes.join(" "), colour: foreground.filter(|it| Some(*it) != own).map(hex) }
    }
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
