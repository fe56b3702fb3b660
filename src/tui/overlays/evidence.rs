//! What a question of the quiz is answered from, for when the stepper's panes will not do: they have too little room
//! for it, or they would give the answer away. It has the whole width, and what does not fit is on further pages.

use std::ops::RangeInclusive;

use ratatui::layout::Rect;

use crate::machine::{Evidence, RequiredContent};
use crate::source::Span;
use crate::tui::draw::{Canvas, Listing, Window, inset, panes, room};
use crate::tui::panes::{Disclosure, Scene};
use crate::view::{Body, Budget, Doc, Fill, Flow, Line, Mark, Pane, PaneKey, Rows, TermPart, TextKind, say};

/// The key that a click on any of these panes comes with.
pub const EVIDENCE_PANE: PaneKey = PaneKey("evidence");

/// Nobody pages through more lines of a program, rows of a pane or characters of a term than these.
const MAX_SOURCE_LINES: usize = 500;
const MAX_ROWS: usize = 200;
const CODE_BUDGET: Budget = Budget(1200);
/// Where only a pane's first row is needed, so many are shown, to put it among others.
const ROWS_AROUND_THE_FIRST: usize = 6;
/// Code of which only the redex is needed is shortened to what the other panes leave, but not below this.
const LEAST_CODE_LINES: usize = 3;

/// Panes under one another, as one list of lines. Each pane but the first begins with a line for its title.
pub struct EvidencePanes {
    panes: Vec<LaidOutPane>,
    area: Rect,
}

struct LaidOutPane {
    title: Line,
    lines: Vec<Line>,
    /// The lines that the question is about.
    focus: Option<RangeInclusive<usize>>,
}

/// Which of the lines are in view.
#[derive(Clone, Copy)]
pub struct Page {
    first: usize,
    height: usize,
    line_count: usize,
}

impl Page {
    pub fn is_the_only_one(self) -> bool {
        self.line_count <= self.height
    }

    /// The first line of the next page. After the last page comes the first.
    pub fn next(self) -> usize {
        if self.first + self.height >= self.line_count { 0 } else { self.first + self.step() }
    }

    pub fn previous(self) -> usize {
        if self.first == 0 { self.line_count } else { self.first.saturating_sub(self.step()) }
    }

    /// Pages overlap by a line, so that none is lost where a title comes last.
    fn step(self) -> usize {
        self.height.saturating_sub(1).max(1)
    }
}

impl EvidencePanes {
    /// `area` has their outer border.
    pub fn new(evidence: &Evidence, scene: &Scene, area: Rect) -> Self {
        let (width, height) = room(area);
        let width = width.saturating_sub(2);
        let panes = match evidence {
            Evidence::Program { marked } => program(scene, *marked, width),
            Evidence::State(needs) => state(scene, needs, width, height),
        };
        Self { panes, area }
    }

    /// The page that begins at a line, or else the one that has what the question is about.
    pub fn page(&self, first: Option<usize>) -> Page {
        let (_, height) = room(self.area);
        let line_count = self.panes.iter().map(|pane| pane.lines.len() + 1).sum::<usize>().saturating_sub(1);
        let at_the_focus = || match self.panes.first().and_then(|pane| pane.focus.clone()) {
            Some(focus) if *focus.end() >= height => (focus.end() + 2).saturating_sub(height).min(*focus.start()),
            Some(_) | None => 0,
        };
        Page { first: first.unwrap_or_else(at_the_focus).min(line_count.saturating_sub(height)), height, line_count }
    }

    /// The area, the title and the lines of each pane that has lines on the page.
    fn windows(&self, page: Page) -> Vec<(Rect, &Line, Window)> {
        let past = page.first + page.height;
        let mut windows: Vec<(Rect, &Line, Window)> = Vec::new();
        let mut start = 0;
        let mut top = self.area.y;
        for pane in &self.panes {
            let shown = page.first.max(start)..past.min(start + pane.lines.len());
            if !shown.is_empty() {
                let lines = pane.lines[shown.start - start..shown.end - start].to_vec();
                let area = Rect { y: top, height: lines.len() as u16 + 2, ..self.area };
                top = area.bottom() - 1;
                windows.push((area, &pane.title, Window { lines: inset(lines), ..Window::default() }));
            }
            start += pane.lines.len() + 1;
        }
        if let Some((_, _, window)) = windows.first_mut() {
            window.above = page.first;
            window.target_above = page.previous();
        }
        if let Some((area, _, window)) = windows.last_mut() {
            area.height = self.area.bottom() - area.y;
            window.below = page.line_count.saturating_sub(past);
            window.target_below = page.next();
        }
        windows
    }

    /// With the question's own pane under them.
    pub fn draw(&self, canvas: &mut Canvas, page: Page, question: (PaneKey, Rect, &Line, Window)) {
        let own = self.windows(page).into_iter().map(|(area, title, window)| (EVIDENCE_PANE, area, title, window));
        let all: Vec<_> = own.chain([question]).collect();
        for (_, area, ..) in &all {
            canvas.border(*area);
        }
        for (key, area, title, window) in &all {
            canvas.fill(*key, *area, title, window);
        }
    }
}

/// Whether the stepper's own panes show all that is needed, when they stand over a question of so many rows.
pub fn is_in_the_usual_panes(evidence: &Evidence, scene: &Scene, question_rows: usize) -> bool {
    let Evidence::State(needs) = evidence else { return false };
    let plan = scene.stage().plan(question_rows);
    let all_panes = scene.now.panes(Budget::STATE);
    let shows = |key: PaneKey, is_enough: &dyn Fn(&Body, Rect) -> bool| {
        let pane = all_panes.iter().find(|pane| pane.key == key && pane.fill == Fill::Filled);
        pane.is_none_or(|pane| plan.area_of(key).is_some_and(|area| is_enough(&pane.body, area)))
    };
    let is_whole = |body: &Body, area: Rect| match body {
        Body::Term(doc) => doc.layout(room(area).0.saturating_sub(2), scene.notation).len() <= room(area).1,
        Body::Rows(rows) => {
            let window = panes::rows(rows, area, None, scene.notation);
            window.above + window.below == 0
        }
    };
    needs.iter().all(|need| match need {
        RequiredContent::Redex => {
            shows(PaneKey::CODE, &|body, area| room(area).1 >= LEAST_CODE_LINES || is_whole(body, area))
        }
        RequiredContent::WholePane(key) => shows(*key, &is_whole),
        RequiredContent::FirstRow(key) => shows(*key, &|body, area| match body {
            Body::Rows(rows) => panes::rows(rows, area, None, scene.notation).below < rows.count,
            Body::Term(_) => is_whole(body, area),
        }),
        RequiredContent::SourceLines(lines) => plan.area_of(PaneKey::SOURCE).is_some_and(|area| {
            let listing = listing(scene, scene.now.redex_span);
            let window = panes::source(&listing, area, None, &scene.stepper.breakpoint_set, scene.notation);
            window.above < *lines.start() && lines.end() + window.below <= listing.source.line_count()
        }),
    })
}

/// The program's text, and its input if that is not in the text.
fn program(scene: &Scene, marked: Option<Span>, width: usize) -> Vec<LaidOutPane> {
    let program = &scene.stepper.program;
    let last_line = program.source.line_of(program.source.text().trim_end().len());
    let mut panes = vec![source(scene, marked, 1..=last_line, width)];
    if let Some(input) = program.settings.input.as_ref().filter(|_| program.language.reads_input()) {
        let lines = scene.notation.wrapped(&Line::new(TextKind::Name, input.clone()), width, 0);
        panes.push(LaidOutPane { title: say!("Input"), lines, focus: None });
    }
    panes
}

fn state(scene: &Scene, needs: &[RequiredContent], width: usize, height: usize) -> Vec<LaidOutPane> {
    let all_panes = scene.now.panes(CODE_BUDGET);
    let pane = |key: PaneKey| all_panes.iter().find(|pane| pane.key == key && pane.fill != Fill::Never);
    let laid_out = |need: &RequiredContent| match need {
        RequiredContent::Redex => None,
        RequiredContent::WholePane(key) => Some(whole_pane(scene, pane(*key)?, MAX_ROWS, width)),
        RequiredContent::FirstRow(key) => Some(whole_pane(scene, pane(*key)?, ROWS_AROUND_THE_FIRST, width)),
        RequiredContent::SourceLines(lines) => Some(source(scene, scene.now.redex_span, lines.clone(), width)),
    };
    let mut panes: Vec<_> = needs.iter().filter_map(laid_out).collect();
    if needs.iter().any(|need| matches!(need, RequiredContent::Redex)) {
        let left_over = height.saturating_sub(panes.iter().map(|pane| pane.lines.len() + 1).sum());
        let code = scene.now.print(TermPart::Code, CODE_BUDGET);
        let mut lines = code.fitted(width, left_over.max(LEAST_CODE_LINES), scene.notation);
        keep_around_the_redex(&mut lines, left_over.max(LEAST_CODE_LINES), scene);
        panes.insert(0, LaidOutPane { title: say!("Code"), focus: marked_lines(&lines), lines });
    }
    panes
}

/// Leaves out the lines that are far from the redex, as far as that brings them down to `most`.
fn keep_around_the_redex(lines: &mut Vec<Line>, most: usize, scene: &Scene) {
    let Some(redex) = marked_lines(lines) else { return };
    let ellipsis = || Line::new(TextKind::Faint, scene.notation.ellipsis());
    let past = (redex.end() + 1).max(most.saturating_sub(1));
    if lines.len() > past + 1 {
        lines.splice(past.., [ellipsis()]);
    }
    let dropped = (lines.len() + 1).saturating_sub(most).min(*redex.start());
    if dropped > 1 {
        lines.splice(..dropped, [ellipsis()]);
    }
}

fn whole_pane(scene: &Scene, pane: &Pane, most_rows: usize, width: usize) -> LaidOutPane {
    let (lines, focus) = match &pane.body {
        Body::Term(doc) => term_lines(scene, doc, width),
        Body::Rows(rows) => (row_lines(scene, rows, most_rows, width), None),
    };
    LaidOutPane { title: pane.title.clone(), lines, focus }
}

/// And those among them that have the redex, even where that is not to be marked.
fn term_lines(scene: &Scene, doc: &Doc, width: usize) -> (Vec<Line>, Option<RangeInclusive<usize>>) {
    let marked = doc.fitted(width, usize::MAX, scene.notation);
    let focus = marked_lines(&marked);
    if scene.disclosure == Disclosure::Nothing {
        (doc.clone().unmarked(Mark::Redex).fitted(width, usize::MAX, scene.notation), focus)
    } else {
        (marked, focus)
    }
}

fn row_lines(scene: &Scene, rows: &Rows, most: usize, width: usize) -> Vec<Line> {
    let rows = if scene.disclosure == Disclosure::Notation { rows.clone().omitting(Mark::Aside) } else { rows.clone() };
    let texts = rows.lines_near_anchor(most).into_iter().map(Line::without_margin);
    let texts = match rows.flow {
        _ if rows.count == 0 => vec![Line::new(TextKind::Faint, rows.when_empty).with_single_spaces()],
        Flow::Inline => vec![Line::join(texts, ", ")],
        Flow::Stacked => texts.collect(),
    };
    texts.iter().flat_map(|text| scene.notation.wrapped(text, width, 2)).collect()
}

fn source(scene: &Scene, marked: Option<Span>, numbers: RangeInclusive<usize>, width: usize) -> LaidOutPane {
    let listing = listing(scene, marked);
    let first = (panes::first_marked_line(&listing) + 1).saturating_sub(MAX_SOURCE_LINES / 2).max(*numbers.start());
    let last = (first + MAX_SOURCE_LINES - 1).min(*numbers.end());
    let digits = listing.digits();
    let mut lines = Vec::new();
    for number in first..=last {
        let text = listing.line(number);
        let wrapped = scene.notation.wrapped(&text, width.saturating_sub(digits + 1), text.indentation() + 2);
        for (index, line) in wrapped.into_iter().enumerate() {
            let gutter = if index == 0 { number.to_string() } else { String::new() };
            lines.push(say!("{} {}", Line::new(TextKind::Faint, format!("{gutter:>digits$}")), line));
        }
    }
    if last < *numbers.end() {
        lines.push(say!("+ {} more", numbers.end() - last).styled(TextKind::Faint));
    }
    LaidOutPane { title: say!("Source"), focus: marked_lines(&lines), lines }
}

fn listing<'a>(scene: &Scene<'a>, marked: Option<Span>) -> Listing<'a> {
    let marks = marked.map(|place| (place, Mark::Redex)).into_iter().collect();
    Listing { source: &scene.stepper.program.source, tokens: scene.tokens, marks }
}

fn marked_lines(lines: &[Line]) -> Option<RangeInclusive<usize>> {
    let is_marked = |line: &Line| line.has(Mark::Redex);
    Some(lines.iter().position(is_marked)?..=lines.iter().rposition(is_marked)?)
}
