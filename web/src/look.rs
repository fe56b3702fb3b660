//! The page's colours.

use mapsto::hosting::{Paint, Style, Theme, hex};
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
            ink: foreground.map_or_else(|| ink.to_owned(), hex),
            ground: background.map_or_else(|| ground.to_owned(), hex),
            scheme,
        }
    }

    /// In CSS, the colour of a text, or in reverse video of its ground; unless that is the page's own ink.
    pub fn colour(self, paint: Paint) -> Option<String> {
        let own = self.theme.paint(Style::default()).foreground;
        if paint.dim { Some("var(--dim)".to_owned()) } else { paint.foreground.filter(|it| Some(*it) != own).map(hex) }
    }
}
