//! Declares the command line for clap. The doc comments on the derived types are the text of `--help`.

use std::ffi::OsStr;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use super::given_flags::GivenFlags;
use crate::export::{Format, Theme};
use crate::lang::{Beside, Language};
use crate::loading::language_names;
use crate::machine::{Counterpart, Grain, Model, Outcome, Strategy};
use crate::tui::Viewport;
use crate::view::{Folding, Presentation};

const EXAMPLES: &str = "\
Examples:
  mapsto                                  start with a guided run, a topic or the gallery
  mapsto --example minml/factorial        step through one
  mapsto homework.mml                     step through a file; it reloads when saved
  mapsto run -e '+(1, /(2, 0))'           run a text, and explain how it ends
  mapsto trace sum.small --input '1 2'    print every step
  mapsto derive hw.mml --format latex     typeset a derivation
  mapsto sum.imp --beside mine.rules      see where your own rules part from IMP's
  mapsto check mine.rules                 find the faults in a file of rules
  mapsto exercise miniml --seed ada       make a program for one student
  mapsto grade hw.mml answers/            mark the traces that a class wrote

Exit codes: 0 value, 1 the language's error or a failed check, 2 refused, 3 stuck, 4 limit.";
/// The help is wrapped to this width even in a wider terminal, since long lines are hard to read.
const MAX_HELP_WIDTH: usize = 100;
/// Output is not laid out in fewer columns than this. A smaller `--width` is refused.
pub(super) const MIN_OUTPUT_WIDTH: u16 = 20;

/// Steps forward and back through MinML, Mini-ML, Mini Babel-17, SMALL and L1 to L4, or any language
/// in a file of rules
#[derive(Parser)]
#[command(name = "mapsto", version, after_help = EXAMPLES, max_term_width = MAX_HELP_WIDTH)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub file: ProgramFile,
    /// Open the stepper at this step
    #[arg(long, value_name = "N|end", value_parser = step)]
    pub step: Option<u64>,
    #[command(flatten)]
    pub program: ProgramOptions,
    #[command(flatten)]
    pub look: OutputOptions,
    #[arg(skip)]
    pub given: GivenFlags,
}

#[derive(Args)]
pub struct ProgramFile {
    /// A file, or - for standard input
    #[arg(id = "PROGRAM")]
    pub path: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the outputs and the result
    Run(ProgramFile),
    /// Print each state and the rule between
    Trace {
        #[command(flatten)]
        file: ProgramFile,
        /// The first state to print
        #[arg(long, value_name = "N", default_value_t = 0)]
        from: u64,
        /// The last state to print
        #[arg(long, value_name = "N", value_parser = step)]
        to: Option<u64>,
    },
    /// Print the type, or well-formed, or ok; or the faults of a FILE.rules
    Check(ProgramFile),
    /// Print a derivation: big-step if the language has one, and otherwise typing
    Derive {
        #[command(flatten)]
        file: ProgramFile,
        /// Print the typing derivation instead
        #[arg(long)]
        typing: bool,
        /// Lay the tree out to this width [default: the terminal's, or 80]
        #[arg(long, value_name = "COLUMNS")]
        #[arg(value_parser = clap::value_parser!(u16).range(i64::from(MIN_OUTPUT_WIDTH)..))]
        width: Option<u16>,
    },
    /// Print the stepper's screen, as text or SVG
    Show {
        #[command(flatten)]
        file: ProgramFile,
        /// The step to show
        #[arg(long, value_name = "N|end", value_parser = step)]
        step: Option<u64>,
        /// The size of the screen
        #[arg(long, value_name = "COLUMNSxROWS", default_value = "100x30", value_parser = size)]
        size: (u16, u16),
        /// Keys to press first, such as 'T' or '3l<Tab><Down>'
        #[arg(long, value_name = "KEYS", default_value = "", hide_default_value = true, allow_hyphen_values = true)]
        keys: String,
    },
    /// Print a state's environments, closures and locations as a picture
    Diagram {
        #[command(flatten)]
        file: ProgramFile,
        /// The step to draw [default: 0, before anything is bound]
        #[arg(long, value_name = "N|end", value_parser = step)]
        step: Option<u64>,
    },
    /// Mark traces that students wrote
    // Both arguments are optional to clap, since its own way to omit the first allows no flag between them.
    #[command(override_usage = "mapsto grade [OPTIONS] [PROGRAM] <ANSWERS>...")]
    Grade {
        /// A file, - for standard input, or a folder with a program for each student
        #[arg(id = "PROGRAM")]
        program: Option<PathBuf>,
        /// Files with one step on each line, folders of them, or - for standard input
        answers: Vec<PathBuf>,
    },
    /// Print the program and a numbered blank for each step
    Worksheet(ProgramFile),
    /// Print a fresh program to set as homework
    Exercise {
        /// The language, unless --lang names it
        #[arg(value_parser = language())]
        language: Option<String>,
        #[command(flatten)]
        options: ExerciseOptions,
    },
    /// Print a link that opens this run in the web page
    Link {
        #[command(flatten)]
        file: ProgramFile,
        /// Where mapsto.html is published
        #[arg(long, value_name = "URL")]
        page: String,
        /// The step to open at
        #[arg(long, value_name = "N|end", value_parser = step)]
        step: Option<u64>,
    },
    /// Print a language's grammar and rules
    Rules {
        /// The language, unless --lang names it
        #[arg(value_parser = language())]
        language: Option<String>,
        /// Print this rule alone
        rule: Option<String>,
        /// Print the language's rule file, to start your own from
        #[arg(long, conflicts_with = "rule")]
        source: bool,
    },
    /// List the built-in programs, or print one
    Examples {
        /// A program such as minml/factorial, or a language to list
        name: Option<String>,
    },
    /// Print shell completions
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct ExerciseOptions {
    /// Any text, such as a student's name; the same seed gives the same program
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub seed: String,
    /// How many steps it takes, at the --grain, such as 6..12
    #[arg(long, value_name = "LEAST..MOST", value_parser = steps)]
    pub steps: Option<RangeInclusive<u64>>,
    /// Rules that must each fire, such as Call,Return
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    pub rules: Vec<String>,
    /// How it ends [default: value, unless the rules call for another]
    #[arg(long, value_parser = outcome(), ignore_case = true)]
    pub outcome: Option<Outcome>,
}

#[derive(Args)]
#[command(next_help_heading = "The program")]
pub struct ProgramOptions {
    /// The program's text, in place of a file
    #[arg(short = 'e', long = "eval", global = true, value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// A built-in program, such as minml/factorial
    #[arg(long, global = true, value_name = "NAME")]
    pub example: Option<String>,
    /// The language, or the path of its rule file [default: by the extension, or else by the text]
    #[arg(id = "lang", long, global = true, value_name = "LANGUAGE", value_parser = language())]
    pub lang_name: Option<String>,
    #[arg(skip)]
    pub lang: Option<&'static Language>,
    /// SMALL's input file, such as '1 2 true'
    #[arg(long, global = true, value_name = "VALUES", allow_hyphen_values = true)]
    pub input: Option<String>,
    /// How substitution passes arguments, in Mini-ML and L2 to L4 [default: value]
    #[arg(long, global = true, value_parser = strategy(), ignore_case = true)]
    pub strategy: Option<Strategy>,
    /// What runs MinML or L2 to L4 [default: environment for MinML, L4, letrec and set!, else substitution]
    #[arg(long, global = true, value_parser = machine(), ignore_case = true)]
    pub machine: Option<Model>,
    /// Run it side by side with substitution, environment, value or name; or with another rule file's language
    #[arg(id = "beside", long, global = true, value_name = "WAY|LANGUAGE", value_parser = beside())]
    #[arg(hide_possible_values = true)]
    pub beside_name: Option<String>,
    #[arg(skip)]
    pub beside: Option<Beside>,
    /// Drop these rules, such as Prop-If,Prop-Arg; for MinML, Mini-ML and rule files
    #[arg(long, global = true, value_name = "RULES", value_delimiter = ',')]
    pub without: Vec<String>,
    /// Stop after this many steps [default: 10000000; trace prints 10000 steps, derive 10000 nodes]
    #[arg(long, global = true, value_name = "N")]
    pub max_steps: Option<u64>,
}

#[derive(Args)]
#[command(next_help_heading = "The output")]
pub struct OutputOptions {
    /// The form of the output; show takes text or svg; dot is for diagram, and csv for grade
    #[arg(long, global = true, value_parser = format(), default_value = "text", ignore_case = true)]
    pub format: Format,
    /// What the stepper's screen shows [default: machine]
    #[arg(long, global = true, value_parser = view(), ignore_case = true)]
    pub view: Option<Presentation>,
    /// How long a step is, in the stepper, trace, worksheet, exercise and grade
    #[arg(long, global = true, value_parser = grain(), default_value = "rule", ignore_case = true)]
    pub grain: Grain,
    /// Print a function that was substituted for a name as that name [default: in the stepper, if terms would not fit]
    #[arg(long, global = true, overrides_with = "no_fold")]
    fold: bool,
    /// Print every function in full
    #[arg(long, global = true, overrides_with = "fold")]
    no_fold: bool,
    /// Print nothing of our own but ASCII
    #[arg(long, global = true)]
    pub ascii: bool,
    /// The colours
    #[arg(long, global = true, value_parser = theme(), default_value = "auto", ignore_case = true)]
    pub theme: Theme,
    /// When to use colour; auto respects NO_COLOR
    #[arg(long, global = true, value_enum, default_value = "auto", value_name = "WHEN", alias = "colour")]
    pub color: Colour,
}

impl OutputOptions {
    pub fn folding(&self) -> Option<Folding> {
        match (self.fold, self.no_fold) {
            (true, _) => Some(Folding::Folded),
            (false, true) => Some(Folding::Unfolded),
            (false, false) => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Colour {
    Auto,
    Always,
    Never,
}

fn language() -> Suggesting {
    Suggesting(language_names())
}

fn beside() -> Suggesting {
    Suggesting(Counterpart::ALL.iter().map(|way| way.name().to_owned()).chain(language_names()).collect())
}

/// A parser that lists some words in help and completions, but takes any word, since that may be a path or a rule.
#[derive(Clone)]
struct Suggesting(Vec<String>);

impl TypedValueParser for Suggesting {
    type Value = String;

    fn parse_ref(&self, command: &clap::Command, arg: Option<&clap::Arg>, word: &OsStr) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(|word| PossibleValue::new(&*word.clone().leak()))))
    }
}

fn format() -> impl TypedValueParser<Value = Format> {
    let formats = [
        (Format::Text, PossibleValue::new("text")),
        (Format::Json, PossibleValue::new("json")),
        (Format::Markdown, PossibleValue::new("markdown").alias("md")),
        (Format::Latex, PossibleValue::new("latex").aliases(["tex", "tikz"])),
        (Format::Svg, PossibleValue::new("svg")),
        (Format::Dot, PossibleValue::new("dot")),
        (Format::Csv, PossibleValue::new("csv")),
    ];
    PossibleValuesParser::new(formats.clone().map(|(_, value)| value)).try_map(move |name| {
        formats.iter().find(|(_, value)| value.matches(&name, true)).map(|(format, _)| *format).ok_or("unknown")
    })
}

fn theme() -> impl TypedValueParser<Value = Theme> {
    let themes = Theme::ALL.map(|(_, name, about)| PossibleValue::new(name).help(about));
    PossibleValuesParser::new(themes).try_map(|name| Theme::from_name(&name).ok_or("unknown"))
}

fn strategy() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new(["value", "name"]).try_map(|name| Strategy::named(&name).ok_or("unknown"))
}

fn machine() -> impl TypedValueParser<Value = Model> {
    PossibleValuesParser::new(Model::ALL.map(Model::name)).try_map(|name| Model::named(&name).ok_or("unknown"))
}

fn view() -> impl TypedValueParser<Value = Presentation> {
    PossibleValuesParser::new(Presentation::ALL.map(Presentation::name))
        .try_map(|name| Presentation::from_name(&name).ok_or("unknown"))
}

fn grain() -> impl TypedValueParser<Value = Grain> {
    PossibleValuesParser::new(Grain::ALL.map(Grain::name)).try_map(|name| Grain::named(&name).ok_or("unknown"))
}

fn outcome() -> impl TypedValueParser<Value = Outcome> {
    let outcomes = [Outcome::Value, Outcome::Error, Outcome::Stuck];
    PossibleValuesParser::new(outcomes.map(Outcome::name))
        .try_map(move |name| outcomes.into_iter().find(|it| it.name().eq_ignore_ascii_case(&name)).ok_or("unknown"))
}

/// Parses a range of steps, such as `6..12`. Both ends are included, and either may be left open.
fn steps(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (least, most) = ["..=", "..", "-"].iter().find_map(|dots| text.split_once(dots)).unwrap_or((text, text));
    let end = |text: &str, open| if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() };
    match (end(least, 1), end(most, u64::MAX)) {
        (Some(least), Some(most)) if least <= most && !text.is_empty() => Ok(least..=most),
        (Some(_), Some(_)) if !text.is_empty() => Err("the least comes first, as in 6..12"),
        _ => Err("give the least and the most steps, as in 6..12, or one number"),
    }
}

fn step(text: &str) -> Result<u64, &'static str> {
    if text.eq_ignore_ascii_case("end") {
        Ok(u64::MAX)
    } else {
        text.parse().map_err(|_| "give a step's number, or `end`")
    }
}

fn size(text: &str) -> Result<(u16, u16), &'static str> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| *side <= Viewport::MAX_SIDE);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(columns, rows)| side(columns).zip(side(rows)));
    sides.ok_or("give columns and rows, each at most 1000, as in 100x30")
}
