//! Chooses the page's colours from the theme and the system's light or dark scheme, and names their CSS classes.

use mapsto::hosting::{Paint, Style, TextKind, Theme, hex_colour};
use serde::Serialize;

/// Of the 256 indexed colours, those below this have no fixed value, since each terminal chooses its own.
const FIRST_FIXED_COLOUR: u8 = 16;

#[derive(Serialize)]
pub struct Colours {
    foreground: String,
    background: String,
    keyword: String,
    literal: String,
    faint: String,
    accent: String,
    bad: String,
    scheme: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColourScheme {
    Light,
    Dark,
}

/// A theme and its colour scheme. The `auto` theme is resolved by the system's preference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PagePalette {
    pub theme: Theme,
    pub scheme: ColourScheme,
}

impl PagePalette {
    pub fn new(theme: Theme, preferred: ColourScheme) -> Self {
        match (theme, preferred) {
            (Theme::Auto, ColourScheme::Light) | (Theme::Light, _) => {
                Self { theme: Theme::Light, scheme: ColourScheme::Light }
            }
            (Theme::Auto, ColourScheme::Dark) | (Theme::Dark, _) => {
                Self { theme: Theme::Dark, scheme: ColourScheme::Dark }
            }
            (Theme::Contrast, _) => Self { theme, scheme: ColourScheme::Dark },
            (Theme::Mono, scheme) => Self { theme, scheme },
        }
    }

    pub fn colours(self) -> Colours {
        let (default_foreground, default_background, scheme) = match self.scheme {
            ColourScheme::Light => ("#000", "#fff", "light"),
            ColourScheme::Dark => ("#fff", "#000", "dark"),
        };
        let colour = |kind: TextKind| {
            self.theme.paint(kind.into()).foreground.map_or_else(|| default_foreground.to_owned(), hex_colour)
        };
        let background = self.theme.paint(Style::default()).background;
        Colours {
            foreground: colour(TextKind::Plain),
            background: background.map_or_else(|| default_background.to_owned(), hex_colour),
            keyword: colour(TextKind::Keyword),
            literal: colour(TextKind::Literal),
            faint: colour(TextKind::Faint),
            accent: colour(TextKind::Rule),
            bad: colour(TextKind::Bad),
            scheme,
        }
    }

    /// Returns the CSS class for a text's colour (its background, in reverse video), or `None` for the default colour.
    pub fn colour_class(self, paint: Paint) -> Option<String> {
        let own = self.theme.paint(Style::default()).foreground;
        let colour = paint.foreground.filter(|it| Some(*it) != own).map(|index| format!("colour-{index}"));
        colour.or_else(|| paint.dim.then(|| "dim".to_owned()))
    }
}

/// Returns CSS rules for every colour that a theme may use. A class is quicker to set and share than an inline style.
pub fn colour_style_sheet() -> String {
    let rules = |index| {
        let colour = hex_colour(index);
        format!(
            ".colour-{index}:not(.reverse){{color:{colour}}} .colour-{index}.reverse{{background-color:{colour}}}\n"
        )
    };
    (FIRST_FIXED_COLOUR..=u8::MAX).map(rules).collect()
}
