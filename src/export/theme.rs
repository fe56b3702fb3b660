//! Decides how each style looks in each theme, for the screen, coloured text and SVG alike.
//!
//! Every visible mark has an attribute as well as a colour. The colours are from the 256 that all terminals have, and
//! set blue against orange, which colour-blind viewers can tell apart.

use crate::view::{Mark, Style, TextKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Auto,
    Dark,
    Light,
    Contrast,
    Mono,
}

impl Theme {
    /// Every theme, with its name and its description.
    pub const ALL: [(Self, &str, &str); 5] = [
        (Self::Auto, "auto", "The terminal's own colours"),
        (Self::Dark, "dark", "Light on dark"),
        (Self::Light, "light", "Dark on light, for a bright room"),
        (Self::Contrast, "contrast", "The strongest contrast, on black"),
        (Self::Mono, "mono", "No colours at all"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL.into_iter().find(|(theme, ..)| *theme == self).map_or("auto", |(_, name, _)| name)
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name)).map(|(theme, ..)| theme)
    }
}

/// The colours and attributes of a cell. A colour is an index into the terminal's palette, or `None` for its default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Paint {
    pub foreground: Option<u8>,
    pub background: Option<u8>,
    pub bold: bool,
    pub dim: bool,
    pub underline: bool,
    pub reverse: bool,
}

#[derive(Default)]
struct Palette {
    background: Option<u8>,
    text: Option<u8>,
    faint: Option<u8>,
    keyword: Option<u8>,
    literal: Option<u8>,
    accent: Option<u8>,
    redex: Option<u8>,
    bad: Option<u8>,
}

impl Theme {
    fn palette(self) -> Palette {
        let own = |colours: [u8; 8]| {
            let [background, text, faint, keyword, literal, accent, redex, bad] = colours.map(Some);
            Palette { background, text, faint, keyword, literal, accent, redex, bad }
        };
        match self {
            // Of the basic colours, only magenta and red read on black and on white alike.
            Self::Auto => Palette { keyword: Some(5), accent: Some(5), bad: Some(1), ..Palette::default() },
            Self::Dark => own([234, 254, 247, 183, 223, 81, 221, 209]),
            Self::Light => own([231, 233, 241, 90, 94, 25, 18, 124]),
            Self::Contrast => own([16, 231, 252, 225, 231, 51, 226, 215]),
            Self::Mono => Palette::default(),
        }
    }

    pub fn paint(self, style: Style) -> Paint {
        let palette = self.palette();
        let is_faint = matches!(style.kind, TextKind::Faint | TextKind::Comment);
        let is_new = style.has(Mark::Changed) || style.has(Mark::Substituted);
        let reverse = style.has(Mark::Redex) || style.has(Mark::Selected);
        let colour = match style.kind {
            _ if style.has(Mark::Selected) => palette.accent,
            _ if reverse => palette.redex,
            TextKind::Bad => palette.bad,
            _ if is_new || style.has(Mark::Related) => palette.accent,
            TextKind::Keyword => palette.keyword,
            TextKind::Literal => palette.literal,
            TextKind::Hole | TextKind::Rule | TextKind::Margin | TextKind::Pointer | TextKind::Good => palette.accent,
            TextKind::Faint | TextKind::Comment => palette.faint,
            TextKind::Plain | TextKind::Gap | TextKind::Name | TextKind::Quoted | TextKind::Title => None,
        };
        let is_stressed =
            matches!(style.kind, TextKind::Hole | TextKind::Rule | TextKind::Title | TextKind::Good | TextKind::Bad);
        Paint {
            foreground: colour.or(palette.text),
            background: palette.background,
            bold: is_new || is_stressed || style.has(Mark::Related),
            dim: is_faint && palette.faint.is_none() && !reverse && !is_new && !style.has(Mark::Related),
            underline: [Mark::Value, Mark::Substituted, Mark::Related].into_iter().any(|mark| style.has(mark)),
            reverse,
        }
    }
}

impl Paint {
    /// Returns the escape sequence that turns this paint on.
    pub fn escape_sequence(self) -> String {
        let flags = [(self.bold, ";1"), (self.dim, ";2"), (self.underline, ";4"), (self.reverse, ";7")];
        let flags: String = flags.iter().filter(|(is_set, _)| *is_set).map(|(_, code)| *code).collect();
        let colour = |layer: u8, index: Option<u8>| match index {
            None => String::new(),
            Some(basic @ 0..8) => format!(";{layer}{basic}"),
            Some(index) => format!(";{layer}8;5;{index}"),
        };
        format!("\x1b[0{flags}{}{}m", colour(3, self.foreground), colour(4, self.background))
    }
}

/// Returns the red, green and blue of a palette colour from 16 up. Those colours are the same in every terminal.
fn rgb(index: u8) -> [u8; 3] {
    if index >= 232 {
        return [8 + 10 * (index - 232); 3];
    }
    let cube = index.saturating_sub(16);
    [cube / 36, cube / 6 % 6, cube % 6].map(|level| if level == 0 { 0 } else { 55 + 40 * level })
}

/// Writes a palette colour from 16 up in hexadecimal, as in `#1c1c1c`.
pub fn hex_colour(index: u8) -> String {
    let [red, green, blue] = rgb(index);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the relative luminance, as WCAG 2 defines it.
    fn luminance(index: u8) -> f64 {
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            low if low <= 0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        };
        let [red, green, blue] = rgb(index).map(linear);
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    #[test]
    fn themes_with_their_own_colours_have_contrast() {
        for (theme, least) in [(Theme::Dark, 4.5), (Theme::Light, 4.5), (Theme::Contrast, 7.0)] {
            let Palette { background, text, faint, keyword, literal, accent, redex, bad } = theme.palette();
            for colour in [text, faint, keyword, literal, accent, redex, bad] {
                let a = luminance(colour.unwrap()) + 0.05;
                let b = luminance(background.unwrap()) + 0.05;
                assert!((a / b).max(b / a) >= least, "{theme:?}: colour {colour:?} has {:.2}", (a / b).max(b / a));
            }
        }
    }

    #[test]
    fn every_mark_shows_without_colour() {
        let plain = Theme::Mono.paint(Style::default());
        for mark in [Mark::Redex, Mark::Value, Mark::Changed, Mark::Substituted, Mark::Related, Mark::Selected] {
            let paint = Theme::Mono.paint(Style::default().with(mark));
            assert_ne!(paint, plain, "{mark:?}");
            assert_eq!((paint.foreground, paint.background), (None, None));
        }
    }
}
