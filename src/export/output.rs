//! Defines where an export is written and in which format, with the helpers for writing that all exports share.

use std::io::{self, Write};

use super::{Theme, latex, markdown};
use crate::view::{Line, MarkDisplay, Notation, OutputCharset};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Markdown,
    Latex,
    Svg,
    Dot,
    Csv,
}

/// Turns styled lines into text for a terminal: in colour if there is a theme, and otherwise with marks as characters.
#[derive(Clone, Copy)]
pub struct TextRenderer {
    pub charset: OutputCharset,
    pub theme: Option<Theme>,
}

impl TextRenderer {
    pub fn notation(self) -> Notation {
        Notation {
            charset: self.charset,
            mark_display: if self.theme.is_some() { MarkDisplay::Styles } else { MarkDisplay::Characters },
        }
    }

    pub fn without_colour(self) -> Self {
        Self { theme: None, ..self }
    }

    pub fn render(self, line: &Line) -> String {
        self.render_laid_out(&self.notation().line(line))
    }

    /// Renders a line that is already in this renderer's notation.
    pub fn render_laid_out(self, line: &Line) -> String {
        let Some(theme) = self.theme else { return line.to_string().trim_end().to_owned() };
        let mut text = String::new();
        for fragments in line.fragments.chunk_by(|a, b| theme.paint(a.style) == theme.paint(b.style)) {
            text.push_str(&theme.paint(fragments[0].style).escape_sequence());
            text.extend(fragments.iter().map(|fragment| fragment.text.as_ref()));
        }
        text + "\x1b[0m"
    }

    /// Renders a line with no colour and no sign of any mark.
    pub fn render_unmarked(self, line: &Line) -> String {
        self.notation().with_marks_as_styles().text(line)
    }
}

pub struct Output<'a> {
    pub sink: &'a mut dyn Write,
    pub format: Format,
    pub renderer: TextRenderer,
    /// The width for anything that is laid out, such as a derivation.
    pub width: usize,
}

impl Output<'_> {
    pub fn write_line(&mut self, line: &Line) -> io::Result<()> {
        writeln!(self.sink, "{}", self.renderer.render(line))
    }

    /// Writes JSON on one line. Control characters, which could affect a terminal, are escaped, and under `--ascii` so
    /// is everything outside ASCII.
    pub fn write_json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self.sink, "{}", self.json_text(value))
    }

    pub fn json_text(&self, value: &serde_json::Value) -> String {
        let text = value.to_string();
        let is_safe = |c: char| c < '\x7f' || (self.renderer.charset == OutputCharset::Unicode && !c.is_control());
        if text.chars().all(is_safe) {
            return text;
        }
        let escape = |c: char| c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect();
        text.chars().map(|c| if is_safe(c) { c.to_string() } else { escape(c) }).collect()
    }

    /// Writes a short result: `json` if the format is JSON, and otherwise `lines`, with no further layout.
    pub fn write_lines_or_json(
        &mut self,
        lines: impl Iterator<Item = Line>,
        json: impl FnOnce() -> serde_json::Value,
    ) -> io::Result<()> {
        match self.format {
            Format::Json => self.write_json(&json()),
            Format::Markdown => {
                let lines: Vec<_> = lines.map(|line| self.renderer.without_colour().render(&line)).collect();
                write!(self.sink, "{}", markdown::block(&lines.join("\n")))
            }
            Format::Latex => {
                write!(self.sink, "{}", latex::BEGIN)?;
                for line in lines {
                    writeln!(self.sink, "{}\\par", latex::code(&line))?;
                }
                write!(self.sink, "{}", latex::END)
            }
            Format::Text | Format::Svg | Format::Dot | Format::Csv => {
                lines.into_iter().try_for_each(|line| self.write_line(&line))
            }
        }
    }
}
