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
pub enum Scheme {
    Light,
    Dark,
}

/// A theme, with the browser's preference in place of a terminal's own colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Look {
    pub theme: Theme,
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
            ink: foreground.map_or_else(|| ink.to_owned(), hex_colour),
            ground: background.map_or_else(|| ground.to_owned(), hex_colour),
            scheme,
        }
    }

    /// The class for the colour of a text, or in reverse video of its ground; unless that is the page's own ink.
    pub fn ink(self, paint: Paint) -> Option<String> {
        let own = self.theme.paint(Style::default()).foreground;
        let colour = paint.foreground.filter(|it| Some(*it) != own).map(|index| format!("ink-{index}"));
        colour.or_else(|| paint.dim.then(|| "dim".to_owned()))
    }
}

/// The rules for each colour that a theme may have. A class is quicker to set, and to share, than a style.
pub fn inks() -> String {
    let rules = |index| {
        let colour = hex_colour(index);
        format!(".ink-{index}:not(.reverse){{color:{colour}}} .ink-{index}.reverse{{background-color:{colour}}}\n")
    };
    (16..=u8::MAX).map(rules).collect()
}
