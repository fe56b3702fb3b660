//! Where an export goes and in what form, and the few shapes that every form shares.

use std::io::{self, Write};

use super::{Theme, latex, markdown};
use crate::view::{Charset, Line, Marking, Notation};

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

/// Turns styled lines into a terminal's text: coloured if it has a theme, else with marks as characters.
#[derive(Clone, Copy)]
pub struct Pen {
    pub charset: Charset,
    pub theme: Option<Theme>,
}

impl Pen {
    pub fn notation(self) -> Notation {
        Notation {
            charset: self.charset,
            marking: if self.theme.is_some() { Marking::Styles } else { Marking::Characters },
        }
    }

    pub fn plain(self) -> Self {
        Self { theme: None, ..self }
    }

    pub fn text(self, line: &Line) -> String {
        self.laid_out(&self.notation().line(line))
    }

    /// For a line that is in this pen's notation already.
    pub fn laid_out(self, line: &Line) -> String {
        let Some(theme) = self.theme else { return line.to_string().trim_end().to_owned() };
        let mut text = String::new();
        for runs in line.fragments.chunk_by(|a, b| theme.paint(a.style) == theme.paint(b.style)) {
            text.push_str(&theme.paint(runs[0].style).escape());
            text.extend(runs.iter().map(|run| run.text.as_ref()));
        }
        text + "\x1b[0m"
    }

    /// With no sign of any mark.
    pub fn bare(self, line: &Line) -> String {
        self.notation().in_styles().text(line)
    }
}

pub struct Output<'a> {
    pub sink: &'a mut dyn Write,
    pub format: Format,
    pub pen: Pen,
    /// For what is laid out, such as a derivation.
    pub width: usize,
}

impl Output<'_> {
    pub fn line(&mut self, line: &Line) -> io::Result<()> {
        writeln!(self.sink, "{}", self.pen.text(line))
    }

    /// JSON on one line. Whatever could steer a terminal is escaped, and under `--ascii` all but ASCII.
    pub fn json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self.sink, "{}", self.json_text(value))
    }

    pub fn json_text(&self, value: &serde_json::Value) -> String {
        let text = value.to_string();
        let is_safe = |c: char| c < '\x7f' || (self.pen.charset == Charset::Unicode && !c.is_control());
        if text.chars().all(is_safe) {
            return text;
        }
        let escape = |c: char| c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect();
        text.chars().map(|c| if is_safe(c) { c.to_string() } else { escape(c) }).collect()
    }

    /// A short answer: `json` as JSON, and otherwise `lines` as they are.
    pub fn answer(
        &mut self,
        lines: impl Iterator<Item = Line>,
        json: impl FnOnce() -> serde_json::Value,
    ) -> io::Result<()> {
        match self.format {
            Format::Json => self.json(&json()),
            Format::Markdown => {
                let lines: Vec<_> = lines.map(|line| self.pen.plain().text(&line)).collect();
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
                lines.into_iter().try_for_each(|line| self.line(&line))
            }
        }
    }
}
