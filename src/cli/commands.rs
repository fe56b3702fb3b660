//! Dispatches on the subcommand, and implements each one except `grade`, `exercise` and `rules`, which have their
//! own files.

use std::io::{self, IsTerminal};

use anyhow::{Result, bail};
use clap::CommandFactory;
use serde_json::json;

use super::arguments::{Arguments, Command, ProgramFile};
use super::exercise::exercise;
use super::exit_status::ExitStatus;
use super::grading::{grade, why_no_steps};
use super::load::{self, LoadedProgram, load};
use super::rule_files::{check_rule_file, print_rules, print_source, rule_file_to_check};
use super::streams::write_to_stderr;
use crate::examples::{Example, ExampleLanguage};
use crate::export::{
    Excerpt, Format, Output, RunReport, position_json, svg, write_derivation, write_diagram, write_trace,
    write_worksheet,
};
use crate::lang::{Judgement, JudgementKind, Program, Settings};
use crate::link::{LONG_ADDRESS, Link, MAX_LINKED_STEPS};
use crate::machine::{
    Check, DEFAULT_MAX_PRINTED, DEFAULT_MAX_STEPS, Grain, Model, NO_DIAGRAM_FROM_RULES, NO_ENVIRONMENTS, Outcome,
};
use crate::source::{Severity, with_commas};
use crate::stepper::ViewOptions;
use crate::terminal::{self, SystemHost};
use crate::tui::App;
use crate::view::{Line, MarkDisplay, Notation, TextKind, say};

/// The paths in a list of examples are padded to at least this width, so that the titles line up.
const EXAMPLE_PATH_WIDTH: usize = 28;

pub fn dispatch(arguments: &Arguments, output: &mut Output) -> Result<ExitStatus> {
    let is_show = matches!(arguments.command, Some(Command::Show { .. }));
    let is_diagram = matches!(arguments.command, Some(Command::Diagram { .. }));
    match output.format {
        _ if arguments.command.is_some() && (arguments.file.path.is_some() || arguments.step.is_some()) => {
            bail!("the command comes first, as in `mapsto run PROGRAM`")
        }
        Format::Svg if !is_show && !is_diagram => bail!("only `mapsto show` and `mapsto diagram` write SVG"),
        Format::Dot if !is_diagram => bail!("only `mapsto diagram` writes DOT"),
        Format::Csv if !matches!(arguments.command, Some(Command::Grade { .. })) => {
            bail!("only `mapsto grade` writes CSV")
        }
        Format::Json | Format::Markdown | Format::Latex if is_show => bail!("`mapsto show` writes text or svg"),
        _ => {}
    }
    let mut command = CommandRunner { arguments, output };
    match &arguments.command {
        None => command.stepper(),
        Some(Command::Run(file)) => command.run(file),
        Some(Command::Trace { file, from, to }) => command.trace(file, *from, to.unwrap_or(u64::MAX)),
        Some(Command::Check(file)) => match rule_file_to_check(arguments, file)? {
            Some(rule_file) => check_rule_file(arguments, rule_file, command.output),
            None => command.check(file),
        },
        Some(Command::Derive { file, typing, width }) => {
            command.output.width = width.map_or(command.output.width, usize::from);
            command.derive(file, typing.then_some(JudgementKind::Typing))
        }
        Some(Command::Show { file, step, size, keys }) => command.show(file, step.unwrap_or(0), *size, keys),
        Some(Command::Diagram { file, step }) => command.diagram(file, *step),
        Some(Command::Grade { program, answers }) => grade(arguments, program.iter().chain(answers), command.output),
        Some(Command::Worksheet(file)) => command.worksheet(file),
        Some(Command::Exercise { language, options }) => {
            exercise(arguments, language.as_deref(), options, command.output)
        }
        Some(Command::Link { file, page, step }) => command.link(file, page, step.unwrap_or(0)),
        Some(Command::Rules { language, source: true, .. }) => {
            print_source(arguments, language.as_deref(), command.output)
        }
        Some(Command::Rules { language, rule, source: false }) => {
            print_rules(arguments, language.as_deref(), rule.as_deref(), command.output)
        }
        Some(Command::Examples { name }) => command.examples(name.as_deref()),
        Some(Command::Completions { shell }) => {
            // clap_complete panics if its writer fails, so it gets one that cannot.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "mapsto", &mut script);
            command.output.sink.write_all(&script)?;
            Ok(ExitStatus::Success)
        }
    }
}

struct CommandRunner<'a, 'b> {
    arguments: &'a Arguments,
    output: &'a mut Output<'b>,
}

impl CommandRunner<'_, '_> {
    fn load(&self, file: &ProgramFile) -> Result<LoadedProgram> {
        load(self.arguments, file, self.arguments.max_steps())
    }

    fn names_a_program(&self, file: &ProgramFile) -> bool {
        self.arguments.names_a_program(file)
    }

    fn new_app(&self, notation: Notation) -> App<SystemHost> {
        let settings = Settings { max_steps: self.arguments.max_steps(), ..Settings::default() };
        App::new(SystemHost::default(), notation, self.arguments.screen_theme(), settings, self.view_options())
            .with_chosen_view(self.arguments.look.view.unwrap_or_default())
    }

    fn view_options(&self) -> ViewOptions {
        let look = &self.arguments.look;
        let view = look.view.or_else(|| load::named_example(self.arguments)?.view());
        ViewOptions { presentation: view.unwrap_or_default(), grain: look.grain, folding: look.folding() }
    }

    fn stepper(&mut self) -> Result<ExitStatus> {
        let file = &self.arguments.file;
        let step = self.arguments.step.unwrap_or(0);
        if !self.arguments.opens_the_screen() {
            return if self.names_a_program(file) { self.trace(file, step, u64::MAX) } else { self.examples(None) };
        }
        let piped = ProgramFile { path: Some("-".into()) };
        let file = if self.names_a_program(file) || io::stdin().is_terminal() { file } else { &piped };
        let mut app = self.new_app(Notation { charset: self.arguments.charset(), mark_display: MarkDisplay::Styles });
        if self.names_a_program(file) {
            let (program, stored) = load::find_program(self.arguments, file, self.arguments.max_steps())?;
            match (program.start(), stored) {
                (Ok(run), stored) => {
                    load::print_warnings(self.arguments, &program, run.as_ref());
                    app.open(program, run, stored, step);
                }
                // An error with no span, such as one in `--input`, cannot be fixed in the editor.
                (Err(error), Some(stored)) if error.span().is_some() => {
                    let hint = load::other_language_hint(&program);
                    app.open_at_syntax_error(program, stored, step, hint);
                }
                (Err(error), _) => return Err(load::start_error(self.arguments, &program, error)),
            }
        }
        terminal::run(app)?;
        Ok(ExitStatus::Success)
    }

    fn run(&mut self, file: &ProgramFile) -> Result<ExitStatus> {
        let LoadedProgram { program, mut run, .. } = self.load(file)?;
        let report = RunReport::run_to_end(run.as_mut());
        report.write(&program, self.output)?;
        let exit = self.explain_outcome(&program, &report)?;
        if program.settings.beside.is_some() {
            let comparison = run.finish().verdict();
            let renderer = self.arguments.error_renderer();
            for line in [&comparison.reason].into_iter().chain(comparison.notes.first()) {
                write_to_stderr(&format!("{}\n", renderer.render(line)));
            }
        }
        Ok(exit)
    }

    fn trace(&mut self, file: &ProgramFile, from: u64, to: u64) -> Result<ExitStatus> {
        if from > to {
            bail!("--from {from} comes after --to {to}");
        }
        let last_printed = from.saturating_add(DEFAULT_MAX_PRINTED);
        let grain = self.arguments.look.grain;
        let (max_steps, max_strides) = match self.arguments.program.max_steps {
            Some(given) => (given, u64::MAX),
            None if grain == Grain::Rule && to > last_printed => (last_printed.min(DEFAULT_MAX_STEPS), u64::MAX),
            None if grain == Grain::Rule => (DEFAULT_MAX_STEPS, u64::MAX),
            None => (DEFAULT_MAX_STEPS, DEFAULT_MAX_PRINTED),
        };
        let LoadedProgram { program, mut run, .. } = load(self.arguments, file, max_steps)?;
        let report =
            write_trace(&program, run.as_mut(), &Excerpt { steps: from..=to, grain, max_strides }, self.output)?;
        self.explain_outcome(&program, &report)
    }

    fn explain_outcome(&mut self, program: &Program, report: &RunReport) -> Result<ExitStatus> {
        self.output.sink.flush()?;
        write_to_stderr(&report.explanation(&program.source, self.arguments.error_renderer()));
        let hint = match report.verdict.outcome {
            Outcome::Value => None,
            Outcome::Limit => report.hit_the_step_limit.then(|| "`--max-steps N` sets the limit".to_owned()),
            Outcome::Error | Outcome::Stuck => load::other_language_hint(program),
        };
        hint.inspect(|hint| write_to_stderr(&format!("hint: {hint}\n")));
        Ok(report.verdict.outcome.into())
    }

    fn check(&mut self, file: &ProgramFile) -> Result<ExitStatus> {
        let LoadedProgram { program, run, .. } = self.load(file)?;
        let (result, error, exit) = match run.check() {
            Check::SyntaxOnly => (Some("ok"), None, ExitStatus::Success),
            Check::Passed(result) => (Some(result.as_str()), None, ExitStatus::Success),
            Check::Failed(_, error) => (None, Some(error), ExitStatus::Failed),
            Check::GaveUp(error) => (None, Some(error), ExitStatus::Limit),
        };
        let renderer = self.output.renderer;
        let line = result.map(|result| Line::from(result.to_owned()));
        let json = json!({
            "language": program.language.id,
            "ok": result.is_some(),
            "result": line.as_ref().map(|line| renderer.render_unmarked(line)),
            "reason": error.map(|error| renderer.render_unmarked(&Line::message(&error.message))),
            "at": position_json(&program.source, error.and_then(|error| error.span())),
        });
        self.output.renderer = renderer.without_colour();
        self.output.write_lines_or_json(line.into_iter(), || json)?;
        if let Some(error) = error {
            let severity = if exit == ExitStatus::Limit { Severity::Limit } else { Severity::Error };
            write_to_stderr(&self.arguments.render_diagnostic(
                &error.clone().hint(load::other_language_hint(&program)),
                &program.source,
                severity,
            ));
        }
        Ok(exit)
    }

    fn derive(&mut self, file: &ProgramFile, subject: Option<JudgementKind>) -> Result<ExitStatus> {
        let LoadedProgram { program, .. } = self.load(file)?;
        let limit = self.arguments.program.max_steps.unwrap_or(DEFAULT_MAX_PRINTED).try_into().unwrap_or(usize::MAX);
        let is_wanted = |judgement: &&Judgement| subject.is_none_or(|subject| judgement.kind == subject);
        let Some(judgement) = program.language.judgements.iter().find(is_wanted) else {
            if program.language.is_from_a_rule_file() {
                bail!("{} has no typing derivations, since its rule file has no `type` line", program.language.name);
            }
            bail!("{} has no derivation trees; `mapsto trace` prints its steps", program.language.name);
        };
        let derivation = program.derive(judgement, limit)?;
        write_derivation(&derivation, &program.source, self.output)?;
        self.output.sink.flush()?;
        let (severity, exit) = if judgement.kind == JudgementKind::Typing {
            (Severity::Error, ExitStatus::Failed)
        } else {
            (Severity::Stuck, ExitStatus::Stuck)
        };
        Ok(match &derivation.failure {
            Some(error) => {
                write_to_stderr(&self.arguments.render_diagnostic(error, &program.source, severity));
                exit
            }
            None if derivation.is_cut => {
                write_to_stderr(&match &derivation.why_cut {
                    Some(why) => self.arguments.render_diagnostic(why, &program.source, Severity::Limit),
                    None => "mapsto: the derivation is cut at the limit, which `--max-steps N` sets\n".to_owned(),
                });
                ExitStatus::Limit
            }
            None => ExitStatus::Success,
        })
    }

    fn show(&mut self, file: &ProgramFile, step: u64, (columns, rows): (u16, u16), keys: &str) -> Result<ExitStatus> {
        let renderer = self.output.renderer;
        let is_picture = self.output.format == Format::Svg;
        let notation = if is_picture { renderer.notation().with_marks_as_styles() } else { renderer.notation() };
        let mut app = self.new_app(notation);
        if self.names_a_program(file) {
            let LoadedProgram { program, run, stored } = self.load(file)?;
            app.open(program, run, stored, step);
        }
        let lines = app.render_after_keys(keys, columns, rows)?;
        if is_picture {
            write!(self.output.sink, "{}", svg(&lines, columns.into(), self.arguments.look.theme))?;
        } else {
            lines.iter().try_for_each(|line| writeln!(self.output.sink, "{}", renderer.render_laid_out(line)))?;
        }
        Ok(ExitStatus::Success)
    }

    fn diagram(&mut self, file: &ProgramFile, asked_for: Option<u64>) -> Result<ExitStatus> {
        let LoadedProgram { program, mut run, .. } = self.load(file)?;
        let step = asked_for.unwrap_or(0);
        run.run_past(step);
        let Some(written) = write_diagram(&run.at(step), self.output) else {
            if program.runs_by_a_rule_file() {
                bail!("{NO_DIAGRAM_FROM_RULES} `mapsto trace` prints its states.");
            }
            let has_frames = program.language.machines.iter().any(|machine| machine.model == Model::Environment);
            bail!("{NO_ENVIRONMENTS}{}", if has_frames { " Pass `--machine environment`." } else { "" });
        };
        written?;
        if asked_for.is_none() {
            self.output.sink.flush()?;
            write_to_stderr("hint: this is step 0, before anything is bound; `--step N` draws a later one\n");
        }
        Ok(ExitStatus::Success)
    }

    fn worksheet(&mut self, file: &ProgramFile) -> Result<ExitStatus> {
        let LoadedProgram { program, mut run, .. } = self.load(file)?;
        let last = run.finish();
        let grain = self.arguments.look.grain;
        let blanks = run.stride_count(grain);
        if blanks == 0 {
            bail!("the worksheet would have no blanks, since {}", why_no_steps(run.as_ref(), grain));
        }
        if self.arguments.program.max_steps.is_none() {
            let why = match last.final_verdict().filter(|verdict| verdict.outcome == Outcome::Limit) {
                Some(verdict) => Some(verdict.reason),
                None => (blanks > DEFAULT_MAX_PRINTED).then(|| say!("It would have {} blanks.", blanks)),
            };
            if let Some(why) = why {
                let why = self.arguments.error_renderer().render(&why);
                write_to_stderr(&format!("mapsto: this run is too long for a worksheet. {why}\n"));
                write_to_stderr("hint: `--max-steps N` sets only its first N steps; give `grade` the same\n");
                return Ok(ExitStatus::Limit);
            }
        }
        write_worksheet(&program, run.as_ref(), grain, blanks, self.output)?;
        Ok(ExitStatus::Success)
    }

    fn link(&mut self, file: &ProgramFile, page: &str, step: u64) -> Result<ExitStatus> {
        if self.arguments.max_steps() > MAX_LINKED_STEPS {
            bail!("a link may allow at most {} steps", with_commas(MAX_LINKED_STEPS));
        }
        let LoadedProgram { program, .. } = self.load(file)?;
        let link =
            Link { step, view_options: self.view_options(), theme: self.arguments.look.theme, ..Link::to(program) };
        let url = link.address_on_page(page);
        if url.len() > LONG_ADDRESS {
            let length = with_commas(url.len());
            write_to_stderr(&format!(
                "mapsto: the link has {length} characters, and mail or a course site may cut it short\n"
            ));
            write_to_stderr("hint: open the program in the page, and choose \"Save as a page\"\n");
        }
        self.output.renderer = self.output.renderer.without_colour();
        self.output
            .write_lines_or_json([Line::new(TextKind::Name, url.clone())].into_iter(), || json!({"link": url}))?;
        Ok(ExitStatus::Success)
    }

    fn examples(&mut self, name: Option<&str>) -> Result<ExitStatus> {
        let json = |example: &Example| {
            let Example { language, title, watch_for, text, .. } = example;
            json!({"name": example.path(), "language": language.id(), "title": title, "watch_for": watch_for, "source": text})
        };
        let language = name.and_then(ExampleLanguage::named).or(self.arguments.program.lang.map(ExampleLanguage::of));
        if let Some(name) = name.filter(|name| ExampleLanguage::named(name).is_none()) {
            let example = load::find_example(name)?;
            self.output.renderer = self.output.renderer.without_colour();
            self.output
                .write_lines_or_json(example.text.lines().map(|line| Line::new(TextKind::Name, line)), || {
                    json(&example)
                })?;
        } else {
            let examples = language.map_or_else(Example::all, Example::all_in);
            let width = examples.iter().map(|example| example.path().len()).fold(EXAMPLE_PATH_WIDTH, usize::max);
            let row = |example: &Example| {
                say!("{} {}", Line::new(TextKind::Rule, example.path()).padded(width), example.title)
            };
            self.output.write_lines_or_json(examples.iter().map(row), || examples.iter().map(json).collect())?;
        }
        Ok(ExitStatus::Success)
    }
}
