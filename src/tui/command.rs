//! Parses the commands that are typed after `:`, and holds their help text.

use anyhow::{Result, anyhow, bail};

use crate::export::Theme;
use crate::lang::{Language, Setting, all_settings, nearest};

pub enum PromptCommand<'a> {
    Empty,
    GoTo(u64),
    /// Toggles a breakpoint. The text is a rule's name, a line number, or empty for the selected line.
    Break(&'a str),
    Watch(&'a str),
    Clear,
    Set(&'static Setting, &'a str),
    Export(&'a str),
    Theme(Theme),
    Quit,
}

const NAVIGATION_HELP: [(&str, &str); 5] = [
    ("120", "Go to a step"),
    ("break RULE", "Toggle a breakpoint on a rule"),
    ("break 7", "Toggle a breakpoint on a line"),
    ("watch x", "Show a name's value, and stop when it changes"),
    ("clear", "Remove every breakpoint and watch"),
];
const EXPORT_HELP: (&str, &str) = (
    "export FILE",
    "Write the trace, open tree or rules (.tex .md .json .txt), the screen (.svg), or in its view the diagram",
);
const THEME_HELP: (&str, &str) = ("theme light", "Change the colours: auto, dark, light, contrast or mono");

/// Returns the usage and the description of every command.
pub fn command_help() -> Vec<(String, &'static str)> {
    let owned = |(usage, help): (&str, &'static str)| (usage.to_owned(), help);
    let settings = all_settings().into_iter().map(|it| (format!("{} {}", it.name, it.example), it.help));
    NAVIGATION_HELP.map(owned).into_iter().chain(settings).chain([EXPORT_HELP, THEME_HELP].map(owned)).collect()
}

/// Returns the word that starts each command.
pub fn command_names() -> Vec<String> {
    let words = command_help().into_iter().filter_map(|(usage, _)| Some(usage.split(' ').next()?.to_owned()));
    let mut names: Vec<_> = words.filter(|word| word.parse::<u64>().is_err()).collect();
    names.dedup();
    names
}

/// Returns one line that lists the commonest commands, or the file types once `export ` has been typed.
pub fn prompt_reminder(typed: &str, language: &Language) -> String {
    if typed.contains(' ') && PromptCommand::is_export(typed) {
        return "Name a file, such as trace.md. It may end in .tex .md .json .txt .svg or .dot".to_owned();
    }
    let settings = all_settings().into_iter().filter(|it| language.accepts_setting(it)).map(|setting| setting.name);
    NAVIGATION_HELP
        .map(|(usage, _)| usage)
        .into_iter()
        .chain(settings)
        .chain([EXPORT_HELP.0])
        .collect::<Vec<_>>()
        .join(" · ")
}

impl<'a> PromptCommand<'a> {
    pub fn is_export(text: &'a str) -> bool {
        matches!(Self::parse(text.trim()), Ok(Self::Export(_)))
    }

    pub fn parse(text: &'a str) -> Result<Self> {
        let (word, rest) = text.split_once(' ').map_or((text, ""), |(word, rest)| (word, rest.trim()));
        let word = word.to_lowercase();
        let digits = word.replace([',', '_'], "");
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Self::GoTo(digits.parse().unwrap_or(u64::MAX)));
        }
        if let Some(setting) = all_settings().into_iter().find(|setting| setting.name == word) {
            return Ok(Self::Set(setting, rest));
        }
        Ok(match word.as_str() {
            "" => Self::Empty,
            "end" => Self::GoTo(u64::MAX),
            "break" | "b" => Self::Break(rest),
            "watch" if rest.is_empty() => bail!("Name what to watch, as in :watch x"),
            "watch" => Self::Watch(rest),
            "clear" => Self::Clear,
            "export" => Self::Export(rest),
            "theme" => Self::Theme(
                Theme::from_name(rest).ok_or_else(|| anyhow!("The themes are auto, dark, light, contrast and mono"))?,
            ),
            "q" | "quit" => Self::Quit,
            _ => match nearest(&word, command_names().iter().map(String::as_str)) {
                Some(near) => bail!("There is no command `{word}`; try :{near}"),
                None => bail!("There is no command `{word}`; ? lists them"),
            },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_export_is_reminded_of_the_file_types() {
        let is_reminded = |typed| prompt_reminder(typed, crate::lang::LANGUAGES[0]).contains(".tex");
        assert_eq!(["export ", "Export a", "export", "exports "].map(is_reminded), [true, true, false, false]);
    }
}
