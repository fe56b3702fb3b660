//! The commands that are typed after `:`.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use ratatui::buffer::Buffer;

use super::app::App;
use super::dialog::{Departure, Dialog, Writing, file_name, typed_path};
use super::draw;
use super::overlay::Overlay;
use super::session::{Marks, Session};
use crate::export::{Format, Output, Pen, Theme, svg, write_derivation, write_rules, write_trace};
use crate::files::write_file;
use crate::lang::{Setting, all_settings, nearest};
use crate::machine::{DEFAULT_MAX_PRINTED, RuleId};
use crate::view::{Ink, Line, say};

/// How each is typed, and what it does.
pub fn commands() -> Vec<(String, &'static str)> {
    let moving = [
        ("120", "Go to a step"),
        ("break RULE", "Toggle a breakpoint on a rule"),
        ("break 7", "Toggle a breakpoint on a line"),
        ("watch x", "Show a name's value, and stop when it changes"),
        ("clear", "Remove every breakpoint and watch"),
    ];
    let showing = [
        ("export FILE", "Write the trace, open tree or rules (.tex .md .json .txt), or the screen (.svg)"),
        ("theme light", "Change the colours: auto, dark, light, contrast or mono"),
    ];
    let owned = |(usage, help): (&str, &'static str)| (usage.to_owned(), help);
    let settings = all_settings().into_iter().map(|it| (format!("{} {}", it.name, it.example), it.help));
    moving.map(owned).into_iter().chain(settings).chain(showing.map(owned)).collect()
}

const EXPORT_WIDTH: usize = 100;

impl App {
    pub(super) fn command(&mut self, text: &str) {
        let (word, rest) = text.split_once(' ').map_or((text, ""), |(word, rest)| (word, rest.trim()));
        match self.obey(&word.to_lowercase(), rest) {
            Ok(message) => self.message = message.or(self.message.take()),
            Err(error) => self.message = Some(say!("{}.", Line::message(error.to_string().trim_end_matches('.')))),
        }
    }

    fn obey(&mut self, word: &str, rest: &str) -> Result<Option<Line>> {
        let Some(session) = &mut self.session else { return Ok(None) };
        if let Some(setting) = all_settings().into_iter().find(|setting| setting.name == word) {
            return self.run_with(setting, rest);
        }
        let digits = word.replace([',', '_'], "");
        match word {
            "" => {}
            _ if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                session.seek(digits.parse().unwrap_or(u64::MAX))
            }
            "end" => session.seek(u64::MAX),
            "break" | "b" => return session.toggle_breakpoint(rest).map(Some),
            "watch" if rest.is_empty() => bail!("Name what to watch, as in :watch x"),
            "watch" => return Ok(Some(session.toggle_watch(&crate::source::plain(rest)))),
            "clear" => {
                session.marks = Marks::default();
                return Ok(Some(say!("Removed every breakpoint and watch.")));
            }
            "export" => match typed_path(rest) {
                path if format_of(&path).is_none() => bail!("Name a file that ends in .tex, .md, .json, .txt or .svg"),
                path if path.symlink_metadata().is_ok() => self.dialog = Some(Dialog::Overwrite(path, Writing::Export)),
                path => self.export(&path),
            },
            "theme" => {
                self.theme =
                    Theme::named(rest).ok_or_else(|| anyhow!("The themes are auto, dark, light, contrast and mono"))?;
            }
            "q" | "quit" => self.depart(Departure::Quit),
            _ => match nearest(word, commands().iter().filter_map(|(usage, _)| usage.split(' ').next())) {
                Some(near) => bail!("There is no command `{word}`; try :{near}"),
                None => bail!("There is no command `{word}`; ? lists them"),
            },
        }
        Ok(None)
    }

    fn run_with(&mut self, setting: &Setting, typed: &str) -> Result<Option<Line>> {
        let Some(mut program) = self.session.as_ref().map(|session| session.program.clone()) else { return Ok(None) };
        (setting.set)(&mut program.settings, typed).map_err(|choices| anyhow!(choices))?;
        if !program.language.heeds(setting) {
            bail!("{} has no {}", program.language.name, setting.lack);
        }
        self.rerun(program).map_err(|why| anyhow!(why.to_string()))?;
        // The steps of the new run have nothing to do with those of the old, so it stays at its beginning.
        self.session.iter_mut().for_each(|session| session.job = None);
        Ok(Some(say!("Running again, from the start.")))
    }

    pub(super) fn export(&mut self, path: &Path) {
        let mut what = Line::default();
        let written = write_file(path, |file| {
            what = self.write_export(format_of(path).unwrap_or(Format::Text), file)?;
            Ok(())
        });
        self.message = Some(match written {
            Ok(()) => say!("Wrote {} to {}.", what, file_name(path)),
            Err(error) => say!("Cannot write {}: {}.", file_name(path), Line::message(&error.to_string())),
        });
    }

    /// Returns what it wrote, in words.
    fn write_export(&mut self, format: Format, sink: &mut dyn Write) -> io::Result<Line> {
        if format == Format::Svg {
            let mut buffer = Buffer::empty(self.regions.screen);
            let lines = draw::draw(self, &mut buffer).lines();
            sink.write_all(svg(&lines, buffer.area.width.into(), self.theme).as_bytes())?;
            return Ok(say!("the screen"));
        }
        let Some(session) = &mut self.session else { return Ok(say!("nothing")) };
        let output =
            &mut Output { sink, format, pen: Pen { charset: self.notation.charset, theme: None }, width: EXPORT_WIDTH };
        match &self.overlay {
            Some(Overlay::Tree(tree)) => {
                write_derivation(&tree.derivation, &session.program.source, output)?;
                Ok(say!(if tree.derivation.is_cut { "the derivation, cut at its limit," } else { "the derivation" }))
            }
            Some(Overlay::Rules(_)) => write_rules(session.program.language, None, output).map(|()| say!("the rules")),
            _ => session.export_trace(output),
        }
    }
}

impl Session {
    /// Writes from the run in hand: a second one would need as much memory again.
    fn export_trace(&mut self, output: &mut Output) -> io::Result<Line> {
        let first = if self.step < DEFAULT_MAX_PRINTED { 0 } else { self.step };
        let furthest = first.saturating_add(DEFAULT_MAX_PRINTED);
        self.run.reach(furthest);
        let last = furthest.min(self.run.known());
        write_trace(&self.program, self.run.cut_at(last).as_mut(), first..=last, output)?;
        let steps = if first == last { say!("step {}", first) } else { say!("steps {} to {}", first, last) };
        let is_whole = first == 0 && last == self.run.known();
        Ok(if is_whole { say!("the trace, {},", steps) } else { say!("{} of the trace", steps) })
    }

    fn toggle_breakpoint(&mut self, target: &str) -> Result<Line> {
        let lines = self.program.source.line_count();
        match (target.parse::<usize>(), RuleId::named(self.run.rules(), target)) {
            _ if target.is_empty() => Ok(self.toggle_line(self.selected_line())),
            (Ok(line), _) if (1..=lines).contains(&line) => Ok(self.toggle_line(line)),
            (Ok(line), _) => bail!("There is no line {line}; the last is {lines}"),
            (_, Some(rule)) => {
                self.marks.rules = self.marks.rules.toggled(rule);
                let name = Line::new(Ink::Rule, self.run.rules()[rule.index()].name);
                Ok(match self.marks.rules.contains(rule) {
                    true => say!("Breakpoint on {}: c and C stop where it is about to fire.", name),
                    false => say!("Removed the breakpoint on {}.", name),
                })
            }
            _ if self.program.language.rule_named(target).is_some() => {
                bail!("`{target}` is not a rule that takes a step")
            }
            _ => bail!(self.program.language.no_such_rule(target)),
        }
    }

    fn toggle_watch(&mut self, name: &str) -> Line {
        let (watches, shown) = (&mut self.marks.watches, Line::new(Ink::Name, name.to_owned()));
        if watches.extract_if(.., |watched| watched == name).count() > 0 {
            return say!("No longer watching {}.", shown);
        }
        let source = &self.program.source;
        if !self.tokens.iter().any(|token| crate::source::plain(source.slice(token.span)) == name) {
            return say!("The program has no name {}.", shown);
        }
        watches.push(name.to_owned());
        say!("Watching {}; c continues until it changes.", shown)
    }
}

fn format_of(path: &Path) -> Option<Format> {
    Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
        "tex" => Format::Latex,
        "md" | "markdown" => Format::Markdown,
        "json" | "jsonl" => Format::Json,
        "txt" => Format::Text,
        "svg" => Format::Svg,
        _ => return None,
    })
}
