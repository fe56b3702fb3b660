//! The page's colours.

use mapsto::hosting::{Paint, Style, Theme, hex_colour};
use serde::Serialize;

#[derive(Serialize)]
pub struct Colours {
    ink: String,
    ground: String,
    scheme: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColourScheme {
    Light,
    Dark,
}

/// A theme, with the browser's preference in place of a terminal's own colours.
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
        let Paint { foreground, background, .. } = self.theme.paint(Style::default());
        Colours {
            ink: foreground.map_or_else(|| default_foreground.to_owned(), hex_colour),
            ground: background.map_or_else(|| default_background.to_owned(), hex_colour),
            scheme,
        }
    }

    /// The class for the colour of a text, or in reverse video of its ground; unless that is the page's own ink.
    pub fn colour_class(self, paint: Paint) -> Option<String> {
        let own = self.theme.paint(Style::default()).foreground;
        let colour = paint.foreground.filter(|it| Some(*it) != own).map(|index| format!("ink-{index}"));
        colour.or_else(|| paint.dim.then(|| "dim".to_owned()))
    }
}

/// The rules for each colour that a theme may have. A class is quicker to set, and to share, than a style.
pub fn colour_style_sheet() -> String {
    let rules = |index| {
        let colour = hex_colour(index);
        format!(".ink-{index}:not(.reverse){{color:{colour}}} .ink-{index}.reverse{{background-color:{colour}}}\n")
    };
    (16..=u8::MAX).map(rules).collect()
}
