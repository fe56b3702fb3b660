//! Shows a quiz question's *evidence*: the parts of the program or state that are needed to answer it. These panes
//! replace the stepper's own when those have too little room, or would give the answer away. They take the whole width,
//! and what does not fit goes on further pages.

use std::ops::RangeInclusive;

use ratatui::layout::Rect;

use crate::machine::{Direction, Evidence, RequiredContent};
use crate::source::Span;
use crate::tui::draw::{
    Canvas, HANGING_INDENT, INSET_MARGINS, Listing, VisibleLines, inner_size, inset, pane_contents,
};
use crate::tui::panes::{Disclosure, Scene};
use crate::view::{Body, Budget, Doc, Fill, Flow, Line, Mark, Pane, PaneKey, Rows, TermPart, TextKind, say};

/// The pane key that is reported for a click on any of the evidence panes.
pub const EVIDENCE_PANE: PaneKey = PaneKey("evidence");

/// The limits on source lines, rows of a pane and characters of a term. Nobody would page through more.
const MAX_SOURCE_LINES: usize = 500;
const MAX_ROWS: usize = 200;
const CODE_BUDGET: Budget = Budget(1200);
/// When only a pane's first row is needed, this many rows are shown, to give it context.
const ROWS_AROUND_THE_FIRST: usize = 6;
/// When only the redex is needed, the code shrinks to the space that other panes leave, but not below this.
const MIN_CODE_LINES: usize = 3;

/// Stacked panes, paged as one list of lines. Each pane but the first begins with a line for its title.
pub struct EvidencePanes {
    panes: Vec<EvidencePane>,
    area: Rect,
}

struct EvidencePane {
    title: Line,
    lines: Vec<Line>,
    /// The lines that the question is about.
    focus: Option<RangeInclusive<usize>>,
}

/// The range of the evidence's lines that is in view.
#[derive(Clone, Copy)]
pub struct EvidencePage {
    first: usize,
    height: usize,
    line_count: usize,
}

impl EvidencePage {
    pub fn is_the_only_one(self) -> bool {
        self.line_count <= self.height
    }

    /// Returns the first line of the next page. After the last page comes the first.
    pub fn next_start(self) -> usize {
        if self.first + self.height >= self.line_count { 0 } else { self.first + self.lines_per_turn() }
    }

    pub fn previous_start(self) -> usize {
        if self.first == 0 { self.line_count } else { self.first.saturating_sub(self.lines_per_turn()) }
    }

    pub fn start_after_scrolling(self, direction: Direction) -> usize {
        direction.moved(self.first, 1)
    }

    /// Pages overlap by a line, so that none is lost where a title comes last.
    fn lines_per_turn(self) -> usize {
        self.height.saturating_sub(1).max(1)
    }
}

impl EvidencePanes {
    /// Lays out the evidence in `area`, which includes the outer border.
    pub fn new(evidence: &Evidence, scene: &Scene, area: Rect) -> Self {
        let (width, height) = inner_size(area);
        let width = width.saturating_sub(INSET_MARGINS);
        let panes = match evidence {
            Evidence::Program { marked } => program_panes(scene, *marked, width),
            Evidence::State(needs) => state_panes(scene, needs, width, height),
        };
        Self { panes, area }
    }

    /// Returns the page that begins at line `first`, or else the page with the lines that the question is about.
    pub fn page(&self, first: Option<usize>) -> EvidencePage {
        let (_, height) = inner_size(self.area);
        let line_count = self.panes.iter().map(|pane| pane.lines.len() + 1).sum::<usize>().saturating_sub(1);
        let at_the_focus = || match self.panes.first().and_then(|pane| pane.focus.clone()) {
            Some(focus) if *focus.end() >= height => (focus.end() + 2).saturating_sub(height).min(*focus.start()),
            Some(_) | None => 0,
        };
        EvidencePage {
            first: first.unwrap_or_else(at_the_focus).min(line_count.saturating_sub(height)),
            height,
            line_count,
        }
    }

    /// Returns the area, the title and the visible lines of each pane that appears on the page.
    fn visible_panes(&self, page: EvidencePage) -> Vec<(Rect, &Line, VisibleLines)> {
        let past = page.first + page.height;
        let mut visible_panes: Vec<(Rect, &Line, VisibleLines)> = Vec::new();
        let mut start = 0;
        let mut top = self.area.y;
        for pane in &self.panes {
            let shown = page.first.max(start)..past.min(start + pane.lines.len());
            if !shown.is_empty() {
                let lines = pane.lines[shown.start - start..shown.end - start].to_vec();
                let area = Rect { y: top, height: lines.len() as u16 + 2, ..self.area };
                top = area.bottom() - 1;
                visible_panes.push((
                    area,
                    &pane.title,
                    VisibleLines { lines: inset(lines), ..VisibleLines::default() },
                ));
            }
            start += pane.lines.len() + 1;
        }
        if let Some((_, _, visible)) = visible_panes.first_mut() {
            visible.hidden_above = page.first;
            visible.target_above = page.previous_start();
        }
        if let Some((area, _, visible)) = visible_panes.last_mut() {
            area.height = self.area.bottom() - area.y;
            visible.hidden_below = page.line_count.saturating_sub(past);
            visible.target_below = page.next_start();
        }
        visible_panes
    }

    /// Draws one page of the evidence, with the question's pane under it if that is given.
    pub fn draw(
        &self,
        canvas: &mut Canvas,
        page: EvidencePage,
        question: Option<(PaneKey, Rect, &Line, VisibleLines)>,
    ) {
        let own =
            self.visible_panes(page).into_iter().map(|(area, title, visible)| (EVIDENCE_PANE, area, title, visible));
        let all: Vec<_> = own.chain(question).collect();
        for (_, area, ..) in &all {
            canvas.draw_border(*area);
        }
        for (key, area, title, visible) in &all {
            canvas.fill_pane(*key, *area, title, visible);
        }
    }
}

/// Returns whether the stepper's own panes show all the evidence, above a question of `question_rows` rows.
pub fn is_in_the_usual_panes(evidence: &Evidence, scene: &Scene, question_rows: usize) -> bool {
    let Evidence::State(needs) = evidence else { return false };
    let plan = scene.layout_context().plan(question_rows);
    let all_panes = scene.now.panes(Budget::STATE);
    let shows = |key: PaneKey, is_enough: &dyn Fn(&Body, Rect) -> bool| {
        let pane = all_panes.iter().find(|pane| pane.key == key && pane.fill == Fill::Filled);
        pane.is_none_or(|pane| plan.area_of(key).is_some_and(|area| is_enough(&pane.body, area)))
    };
    let is_whole = |body: &Body, area: Rect| match body {
        Body::Term(doc) => {
            doc.layout(inner_size(area).0.saturating_sub(INSET_MARGINS), scene.notation).len() <= inner_size(area).1
        }
        Body::Rows(rows) => {
            let visible = pane_contents::rows(rows, area, None, scene.notation);
            visible.hidden_above + visible.hidden_below == 0
        }
    };
    needs.iter().all(|need| match need {
        RequiredContent::Redex => {
            shows(PaneKey::CODE, &|body, area| inner_size(area).1 >= MIN_CODE_LINES || is_whole(body, area))
        }
        RequiredContent::WholePane(key) => shows(*key, &is_whole),
        RequiredContent::FirstRow(key) => shows(*key, &|body, area| match body {
            Body::Rows(rows) => pane_contents::rows(rows, area, None, scene.notation).hidden_below < rows.count,
            Body::Term(_) => is_whole(body, area),
        }),
        RequiredContent::SourceLines(lines) => plan.area_of(PaneKey::SOURCE).is_some_and(|area| {
            let listing = listing(scene, scene.now.redex_span);
            let visible = pane_contents::source(&listing, area, None, &scene.stepper.breakpoint_set, scene.notation);
            visible.hidden_above < *lines.start() && lines.end() + visible.hidden_below <= listing.source.line_count()
        }),
    })
}

/// Returns a pane for the program's text, and another for its input if that is given separately.
fn program_panes(scene: &Scene, marked: Option<Span>, width: usize) -> Vec<EvidencePane> {
    let program = &scene.stepper.program;
    let last_line = program.source.line_of(program.source.text().trim_end().len());
    let mut panes = vec![source_pane(scene, marked, 1..=last_line, width)];
    if let Some(input) = program.settings.input.as_ref().filter(|_| program.language.reads_input()) {
        let lines = scene.notation.wrapped(&Line::new(TextKind::Name, input.clone()), width, 0);
        panes.push(EvidencePane { title: say!("Input"), lines, focus: None });
    }
    panes
}

fn state_panes(scene: &Scene, needs: &[RequiredContent], width: usize, height: usize) -> Vec<EvidencePane> {
    let all_panes = scene.now.panes(CODE_BUDGET);
    let pane = |key: PaneKey| all_panes.iter().find(|pane| pane.key == key && pane.fill != Fill::Never);
    let laid_out = |need: &RequiredContent| match need {
        RequiredContent::Redex => None,
        RequiredContent::WholePane(key) => Some(whole_pane(scene, pane(*key)?, MAX_ROWS, width)),
        RequiredContent::FirstRow(key) => Some(whole_pane(scene, pane(*key)?, ROWS_AROUND_THE_FIRST, width)),
        RequiredContent::SourceLines(lines) => Some(source_pane(scene, scene.now.redex_span, lines.clone(), width)),
    };
    let mut panes: Vec<_> = needs.iter().filter_map(laid_out).collect();
    if needs.iter().any(|need| matches!(need, RequiredContent::Redex)) {
        let left_over = height.saturating_sub(panes.iter().map(|pane| pane.lines.len() + 1).sum());
        let code = scene.now.print(TermPart::Code, CODE_BUDGET);
        let mut lines = code.fitted(width, left_over.max(MIN_CODE_LINES), scene.notation);
        keep_around_the_redex(&mut lines, left_over.max(MIN_CODE_LINES), scene);
        panes.insert(0, EvidencePane { title: say!("Code"), focus: marked_lines(&lines), lines });
    }
    panes
}

/// Replaces the lines far from the redex with an ellipsis, to bring the count down to `most` if possible.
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

fn whole_pane(scene: &Scene, pane: &Pane, most_rows: usize, width: usize) -> EvidencePane {
    let (lines, focus) = match &pane.body {
        Body::Term(doc) => term_lines(scene, doc, width),
        Body::Rows(rows) => (row_lines(scene, rows, most_rows, width), None),
    };
    EvidencePane { title: pane.title.clone(), lines, focus }
}

/// Returns a term's lines, and the range of them that holds the redex, even if the redex must not be marked.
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
    let rows = if scene.disclosure == Disclosure::RedexWithoutGlosses {
        rows.clone().omitting(Mark::Aside)
    } else {
        rows.clone()
    };
    let texts = rows.lines_near_anchor(most).into_iter().map(Line::without_margin);
    let texts = match rows.flow {
        _ if rows.count == 0 => vec![Line::new(TextKind::Faint, rows.when_empty).with_single_spaces()],
        Flow::Inline => vec![Line::join(texts, ", ")],
        Flow::Stacked => texts.collect(),
    };
    // Gaps line up the columns of rows, and are of no use once rows are wrapped.
    let all_fit = texts.iter().all(|text| scene.notation.width(text) <= width);
    let texts = texts.into_iter().map(|text| if all_fit { text } else { text.with_narrow_gaps() });
    texts.flat_map(|text| scene.notation.wrapped(&text, width, HANGING_INDENT)).collect()
}

fn source_pane(scene: &Scene, marked: Option<Span>, numbers: RangeInclusive<usize>, width: usize) -> EvidencePane {
    let listing = listing(scene, marked);
    let first =
        (pane_contents::first_marked_line(&listing) + 1).saturating_sub(MAX_SOURCE_LINES / 2).max(*numbers.start());
    let last = (first + MAX_SOURCE_LINES - 1).min(*numbers.end());
    let digits = listing.line_number_width();
    let mut lines = Vec::new();
    for number in first..=last {
        let text = listing.line(number);
        let wrapped =
            scene.notation.wrapped(&text, width.saturating_sub(digits + 1), text.indentation() + HANGING_INDENT);
        for (index, line) in wrapped.into_iter().enumerate() {
            let gutter = if index == 0 { number.to_string() } else { String::new() };
            lines.push(say!("{} {}", Line::new(TextKind::Faint, format!("{gutter:>digits$}")), line));
        }
    }
    if last < *numbers.end() {
        lines.push(say!("+ {} more", numbers.end() - last).styled(TextKind::Faint));
    }
    EvidencePane { title: say!("Source"), focus: marked_lines(&lines), lines }
}

fn listing<'a>(scene: &Scene<'a>, marked: Option<Span>) -> Listing<'a> {
    let marks = marked.map(|place| (place, Mark::Redex)).into_iter().collect();
    Listing { source: &scene.stepper.program.source, tokens: scene.tokens, marks }
}

fn marked_lines(lines: &[Line]) -> Option<RangeInclusive<usize>> {
    let is_marked = |line: &Line| line.has(Mark::Redex);
    Some(lines.iter().position(is_marked)?..=lines.iter().rposition(is_marked)?)
}
