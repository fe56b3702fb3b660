//! The command line's entry point. It parses the arguments, runs a command, reports errors and chooses the exit code.

mod arguments;
mod commands;
mod exercise;
mod given_flags;
mod grading;
mod ignored_flags;
mod load;
mod submissions;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use self::arguments::{Arguments, Colour, ProgramFile};
use self::given_flags::GivenFlags;
use crate::export::{Format, Output, TextRenderer, Theme};
use crate::machine::{DEFAULT_MAX_STEPS, Outcome};
use crate::source::printable;
use crate::view::OutputCharset;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ExitStatus {
    Success = 0,
    /// The language's own error, or a failed check or grade.
    Failed = 1,
    Refused = 2,
    Stuck = 3,
    Limit = 4,
}

impl From<Outcome> for ExitStatus {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Value => Self::Success,
            Outcome::Error => Self::Failed,
            Outcome::Stuck => Self::Stuck,
            Outcome::Limit => Self::Limit,
        }
    }
}

/// An error message that is fully formatted already, with its source line and carets.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct RenderedError(String);

const WIDTH_WITHOUT_TERMINAL: usize = 80;

pub fn main() -> ExitCode {
    let arguments = match Arguments::from_the_command_line() {
        Ok(arguments) => arguments,
        // clap quotes the argument that it refuses, whatever is in it.
        Err(error) if error.use_stderr() => {
            write_to_stderr(&error.to_string().lines().map(|line| printable(line) + "\n").collect::<String>());
            return ExitCode::from(ExitStatus::Refused as u8);
        }
        Err(help) => help.exit(),
    };
    let mut sink = BufWriter::with_capacity(1 << 16, io::stdout());
    let on_terminal = io::stdout().is_terminal();
    // If there is no terminal, asking crossterm for its size would start `tput`.
    let terminal_size = if on_terminal { crossterm::terminal::size().ok() } else { None };
    let terminal_width = terminal_size.map(|(width, _)| width).filter(|width| *width >= 20);
    let mut output = Output {
        sink: &mut sink,
        format: arguments.look.format,
        renderer: arguments.renderer(on_terminal && arguments.look.format == Format::Text),
        width: terminal_width.map_or(WIDTH_WITHOUT_TERMINAL, usize::from),
    };
    let finished = commands::dispatch(&arguments, &mut output).and_then(|exit| {
        output.sink.flush()?;
        Ok(exit)
    });
    let exit = finished.unwrap_or_else(|error| report_error(&error));
    if exit != ExitStatus::Refused {
        ignored_flags::warn_for_command(&arguments);
    }
    ExitCode::from(exit as u8)
}

fn report_error(error: &anyhow::Error) -> ExitStatus {
    // Read errors always carry a context, so an I/O error without one comes from writing the output.
    let in_writing = error.downcast_ref::<io::Error>().filter(|_| error.chain().count() == 1);
    match (error.downcast_ref::<RenderedError>(), in_writing) {
        (Some(RenderedError(text)), _) => write_to_stderr(text),
        (_, Some(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitStatus::Success,
        (_, Some(error)) => write_to_stderr(&format!("mapsto: cannot write the output: {error}\n")),
        _ => write_to_stderr(&format!("mapsto: {}\n", printable(&format!("{error:#}")))),
    }
    ExitStatus::Refused
}

fn write_to_stderr(text: &str) {
    // If standard error is closed, there is nowhere to report the failure.
    io::stderr().write_all(text.as_bytes()).ok();
}

fn is_input_piped() -> bool {
    !io::stdin().is_terminal()
}

fn is_terminal_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}

impl Arguments {
    fn from_the_command_line() -> Result<Self, clap::Error> {
        let matches = Self::command().try_get_matches()?;
        Ok(Self { given: GivenFlags::from_matches(&matches), ..Self::from_arg_matches(&matches)? })
    }

    fn names_a_program(&self, file: &ProgramFile) -> bool {
        file.path.is_some() || self.program.text.is_some() || self.program.example.is_some()
    }

    /// Whether mapsto takes over the terminal, when it is given no command.
    fn opens_the_screen(&self) -> bool {
        io::stdout().is_terminal() && !is_terminal_dumb() && self.look.format == Format::Text
    }

    fn max_steps(&self) -> u64 {
        self.program.max_steps.unwrap_or(DEFAULT_MAX_STEPS)
    }

    fn charset(&self) -> OutputCharset {
        if self.look.ascii { OutputCharset::Ascii } else { OutputCharset::Unicode }
    }

    fn wants_colour(&self, on_terminal: bool) -> bool {
        let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self.look.color {
            Colour::Always => true,
            Colour::Never => false,
            Colour::Auto => on_terminal && !is_declined && !is_terminal_dumb(),
        }
    }

    fn renderer(&self, on_terminal: bool) -> TextRenderer {
        TextRenderer { charset: self.charset(), theme: self.wants_colour(on_terminal).then_some(self.look.theme) }
    }

    fn error_renderer(&self) -> TextRenderer {
        let renderer = self.renderer(io::stderr().is_terminal());
        if self.look.theme == Theme::Mono { renderer.without_colour() } else { renderer }
    }

    /// Returns the screen's theme. Without colour it is `Mono`, which still has reverse video and underlines.
    fn screen_theme(&self) -> Theme {
        if self.wants_colour(true) { self.look.theme } else { Theme::Mono }
    }
}
