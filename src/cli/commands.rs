//! What each command does.

use std::io::{self, IsTerminal};

use anyhow::{Result, anyhow, bail};
use clap::CommandFactory;
use serde_json::json;

use super::arguments::{Arguments, Command, File};
use super::exercise::exercise;
use super::grading::{grade, why_no_steps};
use super::load::{self, Loaded, load, render};
use super::{Exit, explain};
use crate::export::{
    Excerpt, Format, Output, RunReport, position_json, svg, write_derivation, write_diagram, write_rules, write_trace,
    write_worksheet,
};
use crate::lang::{Example, Judgement, JudgementKind, LANGUAGES, Language, Program, Settings};
use crate::link::{Link, MAX_LINKED_STEPS};
use crate::machine::{Check, DEFAULT_MAX_PRINTED, DEFAULT_MAX_STEPS, Grain, Model, NO_ENVIRONMENTS, Outcome};
use crate::source::{Severity, with_commas};
use crate::stepper::ViewOptions;
use crate::terminal::{self, System};
use crate::tui::App;
use crate::view::{Line, MarkDisplay, Notation, TextKind, say};

/// Past this, some mail programs and course sites may cut an address.
const LONG_URL: usize = 8000;

pub fn dispatch(arguments: &Arguments, output: &mut Output) -> Result<Exit> {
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
    let mut command = Commands { arguments, output };
    match &arguments.command {
        None => command.stepper(),
        Some(Command::Run(file)) => command.run(file),
        Some(Command::Trace { file, from, to }) => command.trace(file, *from, to.unwrap_or(u64::MAX)),
        Some(Command::Check(file)) => command.check(file),
        Some(Command::Derive { file, typing, width }) => {
            command.output.width = width.map_or(command.output.width, usize::from);
            command.derive(file, typing.then_some(JudgementKind::Typing))
        }
        Some(Command::Show { file, step, size, keys }) => command.show(file, step.unwrap_or(0), *size, keys),
        Some(Command::Diagram { file, step }) => command.diagram(file, *step),
        Some(Command::Grade { program, answers }) => grade(arguments, program.iter().chain(answers), command.output),
        Some(Command::Worksheet(file)) => command.worksheet(file),
        Some(Command::Exercise { language, wishes }) => exercise(arguments, *language, wishes, command.output),
        Some(Command::Link { file, page, step }) => command.link(file, page, step.unwrap_or(0)),
        Some(Command::Rules { language, rule }) => command.rules(language.as_deref(), rule.as_deref()),
        Some(Command::Examples { name }) => command.examples(name.as_deref()),
        Some(Command::Completions { shell }) => {
            // clap_complete panics if its writer fails, so it gets one that cannot.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "mapsto", &mut script);
            command.output.sink.write_all(&script)?;
            Ok(Exit::Success)
        }
    }
}

struct Commands<'a, 'b> {
    arguments: &'a Arguments,
    output: &'a mut Output<'b>,
}

impl Commands<'_, '_> {
    fn load(&self, file: &File) -> Result<Loaded> {
        load(self.arguments, file, self.arguments.max_steps())
    }

    fn names_a_program(&self, file: &File) -> bool {
        self.arguments.names_a_program(file)
    }

    fn gallery(&self, notation: Notation) -> App<System> {
        let settings = Settings { max_steps: self.arguments.max_steps(), ..Settings::default() };
        App::new(System::default(), notation, self.arguments.screen_theme(), settings, self.manner())
            .with_chosen_view(self.arguments.look.view.unwrap_or_default())
    }

    fn manner(&self) -> ViewOptions {
        let look = &self.arguments.look;
        let view = look.view.or_else(|| load::named_example(self.arguments)?.view());
        ViewOptions { presentation: view.unwrap_or_default(), grain: look.grain, folding: look.folding() }
    }

    fn stepper(&mut self) -> Result<Exit> {
        let (file, step) = (&self.arguments.file, self.arguments.step.unwrap_or(0));
        if !self.arguments.opens_the_screen() {
            return if self.names_a_program(file) { self.trace(file, step, u64::MAX) } else { self.examples(None) };
        }
        let piped = File { path: Some("-".into()) };
        let file = if self.names_a_program(file) || io::stdin().is_terminal() { file } else { &piped };
        let mut app = self.gallery(Notation { charset: self.arguments.charset(), mark_display: MarkDisplay::Styles });
        if self.names_a_program(file) {
            let (program, stored) = load::find(self.arguments, file, self.arguments.max_steps())?;
            match (program.start(), stored) {
                (Ok(run), stored) => {
                    load::warn(self.arguments, &program, run.as_ref());
                    app.open(program, run, stored, step);
                }
                // An error with no place, such as one in `--input`, is not for the editor to mend.
                (Err(error), Some(stored)) if error.span().is_some() => {
                    let hint = load::other_language(&program);
                    app.open_to_mend(program, stored, step, hint);
                }
                (Err(error), _) => return Err(load::refusal(self.arguments, &program, error)),
            }
        }
        terminal::run(app)?;
        Ok(Exit::Success)
    }

    fn run(&mut self, file: &File) -> Result<Exit> {
        let Loaded { program, mut run, .. } = self.load(file)?;
        let report = RunReport::run_to_end(run.as_mut());
        report.write(&program, self.output)?;
        let exit = self.conclude(&program, &report)?;
        if program.settings.beside.is_some() {
            let (comparison, pen) = (run.finish().verdict(), self.arguments.error_pen());
            for line in [&comparison.reason].into_iter().chain(comparison.notes.first()) {
                explain(&format!("{}\n", pen.render(line)));
            }
        }
        Ok(exit)
    }

    fn trace(&mut self, file: &File, from: u64, to: u64) -> Result<Exit> {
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
        let Loaded { program, mut run, .. } = load(self.arguments, file, max_steps)?;
        let report =
            write_trace(&program, run.as_mut(), &Excerpt { steps: from..=to, grain, max_strides }, self.output)?;
        self.conclude(&program, &report)
    }

    fn conclude(&mut self, program: &Program, report: &RunReport) -> Result<Exit> {
        self.output.sink.flush()?;
        explain(&report.explanation(&program.source, self.arguments.error_pen()));
        let hint = match report.verdict.outcome {
            Outcome::Value => None,
            Outcome::Limit => report.wants_more_steps.then(|| "`--max-steps N` sets the limit".to_owned()),
            Outcome::Error | Outcome::Stuck => load::other_language(program),
        };
        hint.inspect(|hint| explain(&format!("hint: {hint}\n")));
        Ok(report.verdict.outcome.into())
    }

    fn check(&mut self, file: &File) -> Result<Exit> {
        let Loaded { program, run, .. } = self.load(file)?;
        let (result, error, exit) = match run.check() {
            Check::SyntaxOnly => (Some("ok"), None, Exit::Success),
            Check::Passed(result) => (Some(result.as_str()), None, Exit::Success),
            Check::Failed(_, error) => (None, Some(error), Exit::Failed),
            Check::GaveUp(error) => (None, Some(error), Exit::Limit),
        };
        let pen = self.output.renderer;
        let line = result.map(|result| Line::from(result.to_owned()));
        let json = json!({
            "language": program.language.id,
            "ok": result.is_some(),
            "result": line.as_ref().map(|line| pen.render_unmarked(line)),
            "reason": error.map(|error| pen.render_unmarked(&Line::message(&error.message))),
            "at": position_json(&program.source, error.and_then(|error| error.span())),
        });
        self.output.renderer = pen.without_colour();
        self.output.write_lines_or_json(line.into_iter(), || json)?;
        if let Some(error) = error {
            let severity = if exit == Exit::Limit { Severity::Limit } else { Severity::Error };
            explain(&render(
                self.arguments,
                &error.clone().hint(load::other_language(&program)),
                &program.source,
                severity,
            ));
        }
        Ok(exit)
    }

    fn derive(&mut self, file: &File, subject: Option<JudgementKind>) -> Result<Exit> {
        let Loaded { program, .. } = self.load(file)?;
        let limit = self.arguments.program.max_steps.unwrap_or(DEFAULT_MAX_PRINTED).try_into().unwrap_or(usize::MAX);
        let is_wanted = |judgement: &&Judgement| subject.is_none_or(|subject| judgement.kind == subject);
        let Some(judgement) = program.language.judgements.iter().find(is_wanted) else {
            bail!("{} has no derivation trees; `mapsto trace` prints its steps", program.language.name);
        };
        let derivation = program.derive(judgement, limit)?;
        write_derivation(&derivation, &program.source, self.output)?;
        self.output.sink.flush()?;
        let (severity, exit) = if judgement.kind == JudgementKind::Typing {
            (Severity::Error, Exit::Failed)
        } else {
            (Severity::Stuck, Exit::Stuck)
        };
        Ok(match &derivation.failure {
            Some(error) => {
                explain(&render(self.arguments, error, &program.source, severity));
                exit
            }
            None if derivation.is_cut => {
                explain("mapsto: the derivation is cut at the limit, which `--max-steps N` sets\n");
                Exit::Limit
            }
            None => Exit::Success,
        })
    }

    fn show(&mut self, file: &File, step: u64, (columns, rows): (u16, u16), keys: &str) -> Result<Exit> {
        let pen = self.output.renderer;
        let is_picture = self.output.format == Format::Svg;
        let notation = if is_picture { pen.notation().with_marks_as_styles() } else { pen.notation() };
        let mut app = self.gallery(notation);
        if self.names_a_program(file) {
            let Loaded { program, run, stored } = self.load(file)?;
            app.open(program, run, stored, step);
        }
        let lines = app.picture(keys, columns, rows)?;
        if is_picture {
            write!(self.output.sink, "{}", svg(&lines, columns.into(), self.arguments.look.theme))?;
        } else {
            lines.iter().try_for_each(|line| writeln!(self.output.sink, "{}", pen.render_laid_out(line)))?;
        }
        Ok(Exit::Success)
    }

    fn diagram(&mut self, file: &File, asked_for: Option<u64>) -> Result<Exit> {
        let Loaded { program, mut run, .. } = self.load(file)?;
        let step = asked_for.unwrap_or(0);
        run.run_past(step);
        let Some(written) = write_diagram(&run.at(step), self.output) else {
            let has_frames = program.language.machines.iter().any(|machine| machine.model == Model::Environment);
            bail!("{NO_ENVIRONMENTS}{}", if has_frames { " Pass `--machine environment`." } else { "" });
        };
        written?;
        if asked_for.is_none() {
            self.output.sink.flush()?;
            explain("hint: this is step 0, before anything is bound; `--step N` draws a later one\n");
        }
        Ok(Exit::Success)
    }

    fn worksheet(&mut self, file: &File) -> Result<Exit> {
        let Loaded { program, mut run, .. } = self.load(file)?;
        let (last, grain) = (run.finish(), self.arguments.look.grain);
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
                let why = self.arguments.error_pen().render(&why);
                explain(&format!("mapsto: this run is too long for a worksheet. {why}\n"));
                explain("hint: `--max-steps N` sets only its first N steps; give `grade` the same\n");
                return Ok(Exit::Limit);
            }
        }
        write_worksheet(&program, run.as_ref(), grain, blanks, self.output)?;
        Ok(Exit::Success)
    }

    fn link(&mut self, file: &File, page: &str, step: u64) -> Result<Exit> {
        if self.arguments.max_steps() > MAX_LINKED_STEPS {
            bail!("a link may allow at most {} steps", with_commas(MAX_LINKED_STEPS));
        }
        let Loaded { program, .. } = self.load(file)?;
        let link = Link { program, step, view_options: self.manner(), theme: self.arguments.look.theme };
        let url = link.address_on_page(page);
        if url.len() > LONG_URL {
            let length = with_commas(url.len());
            explain(&format!("mapsto: the link has {length} characters, and mail or a course site may cut it short\n"));
            explain("hint: open the program in the page, and choose \"Save as a page\"\n");
        }
        self.output.renderer = self.output.renderer.without_colour();
        self.output
            .write_lines_or_json([Line::new(TextKind::Name, url.clone())].into_iter(), || json!({"link": url}))?;
        Ok(Exit::Success)
    }

    fn rules(&mut self, first: Option<&str>, second: Option<&str>) -> Result<Exit> {
        let (language, rule) = match (first.and_then(Language::named), self.arguments.program.lang, second) {
            (Some(language), ..) => (language, second),
            (None, Some(language), None) => (language, first),
            (None, ..) => {
                let ids: Vec<_> = LANGUAGES.iter().map(|language| language.id).collect();
                let fault = first.map_or("name a language".to_owned(), |word| format!("there is no language `{word}`"));
                bail!("{fault}; `mapsto rules` takes one of {}", ids.join(", "))
            }
        };
        let rule = rule.map(|name| language.rule_named(name).ok_or_else(|| anyhow!(language.no_such_rule(name))));
        write_rules(language, rule.transpose()?, self.output)?;
        Ok(Exit::Success)
    }

    fn examples(&mut self, name: Option<&str>) -> Result<Exit> {
        let json = |example: &Example| {
            let Example { language, title, watch_for, text, .. } = example;
            json!({"name": example.path(), "language": language.id, "title": title, "watch_for": watch_for, "source": text})
        };
        let language = name.and_then(Language::named).or(self.arguments.program.lang);
        if let Some(name) = name.filter(|name| Language::named(name).is_none()) {
            let example = load::example(name)?;
            self.output.renderer = self.output.renderer.without_colour();
            self.output
                .write_lines_or_json(example.text.lines().map(|line| Line::new(TextKind::Name, line)), || {
                    json(&example)
                })?;
        } else {
            let mut examples = Example::all();
            examples.retain(|example| language.is_none_or(|language| language.id == example.language.id));
            let row =
                |example: &Example| say!("{} {}", Line::new(TextKind::Rule, example.path()).padded(28), example.title);
            self.output.write_lines_or_json(examples.iter().map(row), || examples.iter().map(json).collect())?;
        }
        Ok(Exit::Success)
    }
}
