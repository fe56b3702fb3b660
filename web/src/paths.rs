//! Draws a row's strokes (its lines and bars) as SVG paths, using as few paths as their colours allow.

use mapsto::hosting::{CellMetrics, Edges, GlyphStroke, Line, strokes};
use serde::Serialize;

use crate::palette::PagePalette;

/// All of a row's strokes that are painted alike.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct StrokePath {
    /// CSS class names, separated by spaces.
    classes: String,
    outline: String,
}

pub fn paths(line: &Line, row: usize, palette: PagePalette, metrics: CellMetrics) -> Vec<StrokePath> {
    let mut paths: Vec<StrokePath> = Vec::new();
    for GlyphStroke { style, edges, outline } in strokes(line, row, metrics) {
        let paint = palette.theme.paint(style);
        let colour_class = if paint.reverse { Some("reverse".to_owned()) } else { palette.colour_class(paint) };
        let edges = match edges {
            Edges::Square => "square",
            Edges::Smooth => "smooth",
        };
        let classes = format!("{edges} {}", colour_class.unwrap_or_default());
        match paths.iter_mut().find(|path| path.classes == classes) {
            Some(path) => path.outline += &outline,
            None => paths.push(StrokePath { classes, outline }),
        }
    }
    paths
}

#[cfg(test)]
mod tests {
    use mapsto::hosting::Theme;

    use super::*;
    use crate::palette::ColourScheme;

    #[test]
    fn strokes_that_are_painted_alike_share_a_path() {
        let palette = PagePalette::new(Theme::Mono, ColourScheme::Dark);
        let metrics = CellMetrics { width: 10, height: 19, line: 1 };
        let paths = paths(&"│╭│".into(), 0, palette, metrics);
        assert_eq!(paths.iter().map(|path| path.classes.trim()).collect::<Vec<_>>(), ["square", "smooth"]);
        assert_eq!(paths[0].outline, "M4 0H5V19H4zM24 0H25V19H24z");
    }
}
