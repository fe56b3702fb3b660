//! Tests that every question of the quiz is fair: it can be answered from its screen, that screen does not give the
//! answer away, and the reasons for the wrong choices agree with the panes. All this is judged by the screen's text.

use std::fs;
use std::path::Path;
use std::rc::Rc;

use ratatui::layout::Position;

use super::{App, gallery, on_example, settings};
use crate::examples::Example;
use crate::lang::{Language, Program, Settings};
use crate::lesson::{Question, Quiz, Topic};
use crate::machine::{Direction, Grain, LanguageTopic, Model, Run, Strategy};
use crate::source::Source;
use crate::testing::sample;
use crate::tui::{Event, Mouse, MouseAction};
use crate::view::{Budget, Line, Mark, TermPart, TextKind};

/// How many steps, spread over the run, the quiz is started from, unless `MAPSTO_CASES` asks for more.
const USUAL_STARTS: u64 = 5;
const QUESTIONS_FROM_EACH_START: usize = 8;

/// Returns every example and homework program, on each machine that can run it.
fn programs() -> Vec<Program> {
    let mut programs: Vec<_> = Example::all().iter().map(|example| example.program(settings()).unwrap()).collect();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/homework")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        let source = Rc::new(Source::new(name, &fs::read_to_string(&path).unwrap()));
        programs.push(Program { language: Language::of_file(name).unwrap(), source, settings: settings() });
    }
    let on_each_machine = |program: Program| {
        let variants = program.language.machines.iter().map(|machine| {
            let settings = Settings { machine: Some(machine.model), strategy: machine.strategy, ..settings() };
            Program { settings, ..program.clone() }
        });
        variants.filter(|variant| variant.start().is_ok()).collect::<Vec<_>>()
    };
    programs.into_iter().flat_map(on_each_machine).collect()
}

/// Removes what depends on the layout: spaces, line breaks, the semicolons that replace line breaks, and marks.
fn compact(text: &str) -> String {
    text.chars().filter(|c| !c.is_whitespace() && !";«»\u{332}".contains(*c)).collect()
}

/// The pages of one question's screen. There are several only if the key hints offer to show more.
struct QuestionScreen {
    pages: Vec<Vec<String>>,
}

impl QuestionScreen {
    fn capture(app: &mut App, (columns, rows): (u16, u16)) -> Self {
        let mut after = |keys: &str| -> Vec<String> {
            app.render_after_keys(keys, columns, rows)
                .unwrap()
                .iter()
                .map(|line| line.to_string().replace('\u{332}', ""))
                .collect()
        };
        let mut pages = vec![after("")];
        while pages[0].last().unwrap().contains("Tab show more") {
            let page = after("<Tab>");
            // After the last page comes the top one, and from there the pages repeat.
            if pages[1..].contains(&page) {
                break;
            }
            pages.push(page);
        }
        Self { pages }
    }

    /// Returns the text above the question, from every page.
    fn above_the_question(&self) -> String {
        let lines = self.pages.iter().flat_map(|page| page.iter().take_while(|line| !line.contains(" Quiz: ")));
        lines.map(|line| format!("{line}\n")).collect()
    }

    /// Returns the rows, on one page, of the pane whose title starts with `title`.
    fn pane_on(page: &[String], title: &str) -> Vec<String> {
        let cells: Vec<Vec<char>> = page.iter().map(|line| line.chars().collect()).collect();
        let corner = |row: &Vec<char>| {
            let has_the_title = |&x: &usize| row[x + 1..].iter().collect::<String>().starts_with(&format!(" {title}"));
            (0..row.len()).filter(|&x| "┌├┬┼┴".contains(row[x])).find(has_the_title)
        };
        let Some((y, x)) = cells.iter().enumerate().find_map(|(y, row)| Some((y, corner(row)?))) else {
            return Vec::new();
        };
        let rows = cells[y + 1..].iter().take_while(|row| "│┤".contains(row[x]));
        rows.map(|row| row[x + 1..].iter().take_while(|c| !"│├┤".contains(**c)).collect()).collect()
    }

    fn pane(&self, title: &str) -> Vec<String> {
        self.pages.iter().flat_map(|page| Self::pane_on(page, title)).collect()
    }

    /// Returns whether the first page's Code pane has this text, or at least its start if there are more pages.
    fn has_code(&self, text: &str) -> bool {
        let code = compact(&Self::pane_on(&self.pages[0], "Code").concat());
        let parts = text.split('…').map(compact).filter(|part| !part.is_empty());
        parts.take(if self.pages.len() > 1 { 1 } else { usize::MAX }).all(|part| code.contains(&part))
    }

    /// Returns whether a row in a pane of variables gives `name` this value.
    fn binds(&self, name: &str, value: &str) -> bool {
        let rows = ["Environment", "Linear", "Nonlinear"].map(|title| compact(&self.pane(title).join("|"))).concat();
        let value = compact(value.split('…').next().unwrap());
        let with_a_cell =
            |rest: &str| rest.trim_start_matches(|c| ('₀'..='₉').contains(&c)).starts_with(&format!("→{value}"));
        let rows = rows.replace('|', "");
        ["=", "→", ","].iter().any(|sign| rows.contains(&format!("{name}{sign}{value}")))
            || rows.split(&format!("{name}→c")).skip(1).any(with_a_cell)
    }
}

/// One question, with everything that is needed to judge whether it is fair.
struct QuestionUnderTest<'a> {
    program: &'a Program,
    run: &'a dyn Run,
    question: &'a Question,
    screen: QuestionScreen,
}

/// Returns an error that describes the condition, unless the condition holds.
macro_rules! require {
    ($holds:expr, $($what:tt)+) => {
        if !$holds {
            return Err(format!($($what)+));
        }
    };
}

impl QuestionUnderTest<'_> {
    fn right_choice(&self) -> String {
        self.question.choices[self.question.answer].to_string()
    }

    /// Returns the name that the question is about, which follows `words` in the question.
    fn name_after(&self, words: &str) -> Option<String> {
        Some(self.question.prompt.to_string().strip_prefix(words)?.split(' ').next()?.to_owned())
    }

    fn can_be_answered(&self) -> Result<(), String> {
        let screen = &self.screen;
        let right = self.right_choice();
        let offered = compact(&screen.pane("Quiz").concat());
        for line in self.question.choices.iter().chain(&self.question.extra_fact) {
            require!(offered.contains(&compact(&line.to_string())), "`{line}` is in sight");
        }
        let is_marked = screen.pages[0].iter().any(|line| line.contains('«'));
        let source = screen.pane("Source");
        let has_line = |number: usize, line: &str| {
            let start: String = compact(&format!("{number}{line}")).chars().take(12).collect();
            source.iter().any(|row| compact(row).starts_with(&start))
        };
        match self.question.topic {
            Topic::Ending | Topic::LanguageSpecific(LanguageTopic::Assignment | LanguageTopic::Binding) => {
                for (index, line) in self.program.source.text().trim_end().lines().enumerate() {
                    require!(has_line(index + 1, line), "line {} of the program is in sight", index + 1);
                }
                require!(is_marked || self.question.topic == Topic::Ending, "the place is marked");
            }
            // A rule file's redex may be a whole state, which is spread over panes that the file itself names.
            Topic::Rule | Topic::Term | Topic::Value if !self.program.language.rule_files.is_empty() => {
                require!(is_marked, "the redex is marked")
            }
            Topic::Redex => require!(screen.has_code(&right), "the redex is in the code"),
            Topic::Rule => require!(screen.pane("Code").concat().contains('«'), "the redex is marked in the code"),
            Topic::Term => {
                require!(!self.question.choices.iter().any(|it| it.to_string().contains('…')), "no choice is cut");
                let now = self.run.at(self.question.step);
                let redex = now.print(TermPart::Redex, Budget::PHRASE).flat().to_string();
                require!(screen.has_code(&redex), "the redex is in the code");
                let is_a_global = now.next_rule.is_some_and(|(_, rule)| rule.name == "Var");
                require!(!is_a_global || screen.binds(&redex, ""), "the global is in sight");
            }
            Topic::Environment => {
                let frame = right.split(',').next().unwrap();
                let name = self.name_after("Where is ").unwrap();
                require!(self.frame_binds(frame, &name), "the frame is seen to bind the name");
            }
            Topic::Value => match self.looked_up_name() {
                Some(name) => require!(screen.binds(&name, &right), "the binding is in sight"),
                None => {
                    let name = self.name_after("What is ").unwrap();
                    require!(screen.binds(&name, "") && is_marked, "the variable and the redex are in sight");
                }
            },
            Topic::LanguageSpecific(LanguageTopic::Continuation) => {
                let reason = self.question.reasons[self.question.answer].to_string();
                let top = reason.strip_prefix("The top frame is ").unwrap().strip_suffix('.').unwrap();
                require!(
                    compact(&screen.pane("Continuation").concat()).contains(&compact(top)),
                    "the top frame is whole"
                );
            }
        }
        Ok(())
    }

    fn looked_up_name(&self) -> Option<String> {
        let ask = self.question.prompt.to_string();
        Some(ask.strip_prefix("What does looking up ")?.strip_suffix(" give?")?.to_owned())
    }

    fn frame_binds(&self, frame: &str, name: &str) -> bool {
        let rows = [self.screen.pane("Environment"), self.screen.pane("Other frames")].concat();
        rows.iter().any(|row| compact(row).trim_start_matches('+').starts_with(&format!("{frame}{name}=")))
    }

    fn gives_nothing_away(&self) -> Result<(), String> {
        let shown = self.screen.above_the_question();
        let right = self.right_choice();
        for telltale in ["Last:", "Next:", "⟶", "▸", "found", "ill-", "well-formed"] {
            let is_the_programs_own =
                self.program.source.text().contains(telltale) || self.program.short_name().contains(telltale);
            require!(is_the_programs_own || !shown.contains(telltale), "`{telltale}` is not shown");
        }
        let pane_titles = shown.lines().filter(|line| line.contains(['┌', '├']));
        match self.question.topic {
            Topic::Ending | Topic::LanguageSpecific(LanguageTopic::Assignment | LanguageTopic::Binding) => {
                require!(
                    pane_titles.into_iter().all(|line| line.starts_with("┌ Source ")),
                    "only the program is shown"
                );
            }
            Topic::Redex => {
                let context = self.screen.pane("Evaluation context").concat();
                require!(!shown.contains('«') && !context.contains("[ ]"), "the redex is not pointed out");
            }
            Topic::Rule => {
                let code = self.screen.pane("Code").concat();
                let redex = code.split('«').nth(1).unwrap_or_default();
                require!(redex.split([' ', '(', '⟦']).next() != Some(&right), "the redex does not name the rule");
            }
            Topic::LanguageSpecific(LanguageTopic::Continuation) => {
                require!(!shown.contains(&right), "the gloss is not shown")
            }
            Topic::Term | Topic::Environment | Topic::Value => {}
        }
        Ok(())
    }

    fn reason_agrees(&self, choice: &Line, reason: &str) -> Result<(), String> {
        let text = choice.to_string();
        let step = self.question.step;
        let after = |words: &str| reason.strip_prefix(words).map(|rest| rest.split(". ").next().unwrap());
        if let Some(name) = after("That belongs to ") {
            require!(self.screen.binds(name, &text), "{name} is seen to be {text}");
        }
        if let Some((frame, rest)) = reason.split_once(" does not bind ") {
            let name = rest.split(". ").next().unwrap();
            let is_the_panes_own = self.screen.above_the_question().contains(&format!("Environment {frame} ─"));
            require!(!self.frame_binds(frame, name), "{frame} is not seen to bind {name}");
            require!(!(is_the_panes_own && self.screen.binds(name, "")), "the pane of {frame} has no {name}");
        }
        if let Some((frame, _)) = reason.split_once(" is not on the chain") {
            let chain = self.screen.above_the_question();
            let mut titles = chain.lines().filter_map(|line| line.split(" Environment ").nth(1)?.split('─').next());
            require!(!titles.any(|title| title.split(' ').any(|word| word == frame)), "{frame} is off the chain");
        }
        if reason.starts_with("It is a value already") {
            let is_a_bare_name =
                choice.fragments.iter().all(|run| run.style.kind == TextKind::Name) && !choice.has(Mark::Value);
            require!(!is_a_bare_name, "{text} is a value");
        }
        if reason.starts_with("That comes one step later") {
            require!(self.run.at(step + 1).next_rule.is_some_and(|(_, rule)| rule.name == text), "{text} comes next");
        }
        if let Some(rest) = after("That call bound only ") {
            let (bound, came) = rest.split_once("; ").unwrap();
            let name = came.split(' ').next().unwrap();
            require!(!bound.split(" and ").any(|other| other == name), "that call does not bind {name}");
        }
        if let Some((form, line)) = text.strip_prefix("the ").and_then(|rest| rest.split_once(" on line ")) {
            let line = self.program.source.text().lines().nth(line.parse::<usize>().unwrap() - 1).unwrap();
            require!(["function", "parameter"].contains(&form) || line.contains(form), "`{line}` has a {form}");
        }
        Ok(())
    }

    fn is_fair(&self) -> Result<(), String> {
        self.can_be_answered()?;
        self.gives_nothing_away()?;
        let choices = self.question.choices.iter().zip(&self.question.reasons).enumerate();
        let mut wrong = choices.filter(|(index, _)| *index != self.question.answer);
        wrong.try_for_each(|(_, (choice, reason))| self.reason_agrees(choice, &reason.to_string()))
    }
}

/// Describes the first unfair question about a program, with its screen.
fn first_unfair_question(program: &Program, size: (u16, u16)) -> Option<String> {
    let starts = std::env::var("MAPSTO_CASES").map_or(USUAL_STARTS, |number| number.parse().unwrap());
    let mut run = program.start().unwrap();
    let length = run.finish().step;
    let mut app = gallery();
    app.open(program.clone(), program.start().unwrap(), None, 0);
    let has_long_strides = run.profile().model == Model::Environment;
    for grain in Grain::ALL {
        let starts = if grain == Grain::Rule { starts } else { starts.div_ceil(if has_long_strides { 3 } else { 6 }) };
        for start in (0..length).step_by(length.div_ceil(starts).max(1) as usize) {
            let screen = app.render_after_keys(&format!(":{start}<Enter>Q"), size.0, size.1).unwrap();
            if !screen.iter().any(|line| line.to_string().contains("Quiz: ")) {
                continue;
            }
            // A second, identical quiz supplies the answers. Its run is folded in the same way as the screen's.
            run.set_folding(app.workspace.session.as_ref().unwrap().stepper.folding());
            let mut reference_quiz = Quiz::new(program, run.as_mut(), app.step(), grain);
            for _ in 0..QUESTIONS_FROM_EACH_START {
                let Some(question) = reference_quiz.question() else { break };
                let asked = QuestionUnderTest {
                    program,
                    run: run.as_ref(),
                    question,
                    screen: QuestionScreen::capture(&mut app, size),
                };
                if let Err(what) = asked.is_fair() {
                    let way = (program.settings.machine, program.settings.strategy);
                    return Some(format!("Not so, {way:?}: {what}\n{}", asked.screen.pages[0].join("\n")));
                }
                let step = question.step;
                reference_quiz.next_question(run.as_mut(), step);
                app.render_after_keys("<Right><Right>", size.0, size.1).unwrap();
            }
            app.render_after_keys("<Esc><Esc>", size.0, size.1).unwrap();
        }
        app.render_after_keys("s", size.0, size.1).unwrap();
    }
    None
}

fn every_question_is_fair_at(size: (u16, u16)) {
    let unfair: Vec<_> = sample(programs()).filter_map(|program| first_unfair_question(&program, size)).collect();
    assert!(unfair.is_empty(), "{} programs have an unfair question:\n{}", unfair.len(), unfair.join("\n"));
}

#[test]
fn every_question_is_fair_in_a_small_window() {
    every_question_is_fair_at((80, 24));
}

#[test]
fn every_question_is_fair_in_a_large_window() {
    every_question_is_fair_at((120, 36));
}

/// Goes through the quiz to the first question that starts with `ask`, and returns its screen.
fn at_the_question(app: &mut App, ask: &str) -> String {
    let mut screen = app.after("Q");
    for _ in 0..200 {
        if screen.contains(&format!("Quiz: {ask}")) {
            return screen;
        }
        screen = app.after("<Right><Right>");
    }
    panic!("`{ask}` is never asked; the last screen is\n{screen}");
}

fn on_text(language: &str, text: &str, settings: Settings) -> App {
    let program = Program { settings, ..crate::testing::program(language, text, 0) };
    let mut app = gallery();
    app.open(program.clone(), program.start().unwrap(), None, 0);
    app
}

#[test]
fn a_flat_environment_is_asked_which_call_bound_a_name() {
    let mut app = on_example("minml/closures", 0);
    let screen = at_the_question(&mut app, "Which call bound the marked x?");
    let (before, _) = screen.split_once(") g(4)").unwrap();
    app.shows(&before[before.len() - 1..], "That call bound only y and g; x came with its closure.");
}

#[test]
fn static_scope_is_asked_about_by_the_binding() {
    let programs = [
        ("babel", "val x = 1\nval f = y => x\nval x = 2\nf 0", "the val on line 1", "the val on line 3"),
        (
            "small",
            "begin const x = 1;\nproc p(y); output x;\nvar x = 2;\np(0) end",
            "the const on line 1",
            "the var on line 3",
        ),
    ];
    for (language, text, right, wrong) in programs {
        let mut app = on_text(language, text, settings());
        let screen = at_the_question(&mut app, "What bound the marked x?");
        let (before, _) = screen.split_once(&format!(") {wrong}")).unwrap();
        let answered = app.after(&before[before.len() - 1..]);
        assert!(answered.contains("That is a caller's x, and scope is static."), "{answered}");
        assert!(answered.lines().any(|line| line.contains('✓') && line.contains(right)), "{answered}");
    }
}

#[test]
fn the_ending_is_asked_with_the_input_and_the_strategy_in_sight() {
    let with_input = Settings { input: Some("41 42".to_owned()), ..settings() };
    on_text("small", "output read + read", with_input).shows("Q", "41 42");
    let by_name = Settings { strategy: Some(Strategy::Name), ..settings() };
    on_text("miniml", "(fn x => 1 + 2 + 3) (1 / 0)", by_name).shows("Q", "This run is by name.");
}

#[test]
fn a_step_that_the_text_allows_too_is_never_a_wrong_choice() {
    let mut app = on_text("minml", "+(/(1, 0), 5)", settings());
    let screen = app.after("3lQ");
    assert!(
        screen.contains("Which rule fires?") && screen.contains("Prop-Left") && !screen.contains("Num"),
        "{screen}"
    );
}

#[test]
fn a_name_that_is_not_evaluated_is_not_said_to_be_a_value() {
    for (language, text) in [("l4", "(define x 1) (set! x (+ 1 2))"), ("babel", "val x = 0; while x < 1 do x = 1 end")]
    {
        let program = crate::testing::program(language, text, 100);
        let mut run = program.start().unwrap();
        let last = run.finish().step;
        for choice in (0..last).flat_map(|step| run.at(step).quiz().wrong_redexes) {
            assert!(choice.text.to_string() != "x" || !choice.reason.to_string().contains("a value already"), "{text}");
        }
    }
}

#[test]
fn a_narrow_window_has_the_whole_question_and_the_wheel_reaches_the_whole_program() {
    let mut app = on_example("small/digit-sum", 0);
    let narrow = |app: &mut App, keys| {
        app.render_after_keys(keys, 50, 16).unwrap().iter().map(|line| line.to_string() + "\n").collect::<String>()
    };
    let asked = narrow(&mut app, "Q");
    assert!(asked.contains("How will the run end?"), "{asked}");
    assert!(!asked.contains("n / sum"), "{asked}");
    for _ in 0..30 {
        let action = MouseAction::Scroll(Direction::Forward);
        app.handle(Event::Mouse(Mouse { action, position: Position::new(5, 3) }));
    }
    let scrolled = narrow(&mut app, "");
    assert!(scrolled.contains("n / sum") && scrolled.contains("0 of 0 right"), "{scrolled}");
}
