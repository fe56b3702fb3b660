//! Draws a derivation as a proof tree, with premises over a bar, if that fits, and otherwise as an indented outline.

use std::collections::HashSet;
use std::ops::Range;

use super::{Budget, Derivation, InferenceStatus, Line, Mark, Notation, TextKind, say};

/// Records which inferences are folded, and so hide their premises.
#[derive(Clone, Default)]
pub struct ProofFolds {
    toggled: HashSet<usize>,
    folds_minor_inferences: bool,
}

impl ProofFolds {
    pub fn with_minor_inferences_folded() -> Self {
        Self { toggled: HashSet::new(), folds_minor_inferences: true }
    }

    pub fn toggle(&mut self, index: usize) {
        if !self.toggled.remove(&index) {
            self.toggled.insert(index);
        }
    }

    /// Lists the inferences that no fold hides, each before its premises, with its nesting.
    pub fn visible(&self, derivation: &Derivation) -> Vec<(usize, Nesting)> {
        let mut visible = Vec::new();
        let mut waiting = if derivation.inferences.is_empty() { Vec::new() } else { vec![(0, Nesting::default())] };
        while let Some((index, nesting)) = waiting.pop() {
            visible.push((index, nesting));
            for (from_the_last, &premise) in self.premises(derivation, index).iter().rev().enumerate() {
                waiting.push((premise, nesting.deeper(from_the_last > 0)));
            }
        }
        visible
    }

    fn premises<'a>(&self, derivation: &'a Derivation, index: usize) -> &'a [usize] {
        let inference = &derivation.inferences[index];
        let by_default =
            self.folds_minor_inferences && inference.is_minor && inference.status == InferenceStatus::Proved;
        if by_default == self.toggled.contains(&index) { &inference.premises } else { &[] }
    }
}

/// The position of an inference in the outline.
#[derive(Clone, Copy, Default)]
pub struct Nesting {
    depth: usize,
    /// A bit for each of the outermost levels, set if a later premise follows on that level.
    levels_with_a_later_premise: u64,
}

impl Nesting {
    /// The outline is indented no further than this, however wide it is.
    const MAX_LEVELS: usize = u64::BITS as usize;

    fn deeper(self, has_later_premise: bool) -> Self {
        let bit = if self.depth < Self::MAX_LEVELS { u64::from(has_later_premise) << self.depth } else { 0 };
        Self { depth: self.depth + 1, levels_with_a_later_premise: self.levels_with_a_later_premise | bit }
    }

    fn has_later_premise_at(self, level: usize) -> bool {
        self.levels_with_a_later_premise >> level & 1 == 1
    }
}

/// A derivation, with all the options that are needed to draw it.
pub struct ProofRenderer<'a> {
    pub derivation: &'a Derivation,
    pub folds: &'a ProofFolds,
    pub current: Option<usize>,
    pub selected: Option<usize>,
    pub width: usize,
    pub budget: Budget,
    pub notation: Notation,
}

/// A subtree drawn with bars. Its last line is its conclusion.
pub struct ProofDrawing {
    pub lines: Vec<Line>,
    /// The positions of each inference's bar, judgement and note.
    pub regions: Vec<InferenceRegion>,
    width: usize,
    conclusion: Range<usize>,
}

/// Some columns of one line of a drawing, and the inference that they belong to.
pub struct InferenceRegion {
    pub inference: usize,
    pub line: usize,
    pub columns: Range<usize>,
}

const PREMISE_GAP: usize = 3;

/// No screen is wide enough for more inferences, unless they form one tall column, which reads better as an outline.
const MAX_BARS: usize = 120;

impl ProofRenderer<'_> {
    /// Draws the whole tree with bars, or returns `None` if it does not fit the width.
    pub fn draw_with_bars(&self) -> Option<ProofDrawing> {
        (1..=MAX_BARS).contains(&self.folds.visible(self.derivation).len()).then(|| self.draw(0)).flatten()
    }

    /// Returns the lines of one inference in the outline. An inference that is too deep to be indented further keeps
    /// the guide lines of the outer levels, and states its depth.
    pub fn outline_lines(&self, index: usize, nesting: Nesting) -> Vec<Line> {
        // A level takes two columns, so this leaves most of the width to the judgement.
        let levels = nesting.depth.min(self.width / 5).min(Nesting::MAX_LEVELS);
        let guide = |level: usize| if nesting.has_later_premise_at(level) { "│ " } else { "  " };
        let guides = |levels: usize| (0..levels).map(guide).collect::<String>();
        let stem = if self.premises(index).is_empty() { "  " } else { "│ " };
        let (first, later) = match levels.checked_sub(1) {
            _ if levels < nesting.depth => (guides(levels), guides(levels) + "  "),
            Some(own) => {
                (guides(own) + if nesting.has_later_premise_at(own) { "├ " } else { "└ " }, guides(levels) + stem)
            }
            None => (String::new(), stem.to_owned()),
        };
        let [first, later] = [first, later].map(|text| self.notation.line(Line::new(TextKind::Faint, text)));
        let depth = if levels < nesting.depth { say!("depth {}: ", nesting.depth) } else { Line::default() };

        let mut text = say!("{}{}  {}", depth.styled(TextKind::Faint), self.caption(index), self.judgement(index));
        if let Some(note) = self.note_above_bar(index) {
            text.append(say!("   {}", note));
        }
        let lines = self.notation.wrapped(&text, self.width.saturating_sub(later.width()).max(8), 0);
        let guided = |(row, line): (usize, Line)| say!("{}{}", if row == 0 { &first } else { &later }, line);
        lines.into_iter().enumerate().map(guided).collect()
    }

    fn premises(&self, index: usize) -> &[usize] {
        self.folds.premises(self.derivation, index)
    }

    fn judgement(&self, index: usize) -> Line {
        let judgement = self.derivation.inferences[index].judgement(self.budget);
        judgement.marked_if(self.current == Some(index), Mark::Redex)
    }

    fn caption(&self, index: usize) -> Line {
        let inference = &self.derivation.inferences[index];
        let caption =
            Line::new(if inference.rule.is_some() { TextKind::Rule } else { TextKind::Bad }, inference.caption());
        if self.selected == Some(index) { say!("▸{}", caption).marked(Mark::Selected) } else { caption }
    }

    /// Returns the note that is drawn among the premises: the count of folded premises, or else the side condition.
    fn note_above_bar(&self, index: usize) -> Option<Line> {
        let inference = &self.derivation.inferences[index];
        let note = match self.premises(index).len() < inference.premises.len() {
            true => say!("+ {} folded", inference.premises.len()),
            false => say!("({})", inference.side_condition.as_ref()?),
        };
        Some(note.styled(TextKind::Faint))
    }

    fn draw(&self, index: usize) -> Option<ProofDrawing> {
        let mut above = self.premises(index).iter().map(|&premise| self.draw(premise)).collect::<Option<Vec<_>>>()?;
        above.extend(self.note_above_bar(index).map(|note| ProofDrawing::from_line(self.notation.line(&note), index)));
        let above = ProofDrawing::side_by_side(above);
        let judgement = self.notation.line(self.judgement(index));

        let bar_width = judgement.width().max(above.conclusion.len());
        let overhang = (bar_width - above.conclusion.len()) / 2;
        let shift = overhang.saturating_sub(above.conclusion.start);
        let bar_start = above.conclusion.start + shift - overhang;
        let start = bar_start + (bar_width - judgement.width()) / 2;
        let bar = say!("{}{} {}", Line::spaces(bar_start), "─".repeat(bar_width), self.caption(index));
        let bar = self.notation.line(&bar);

        let width = bar.width().max(above.width + shift);
        let conclusion = start..start + judgement.width();
        let mut lines: Vec<_> = above.lines.into_iter().map(|line| say!("{}{}", Line::spaces(shift), line)).collect();
        let mut regions: Vec<_> = above.regions.into_iter().map(|region| region.moved(0, shift)).collect();
        regions.push(InferenceRegion { inference: index, line: lines.len(), columns: bar_start..bar.width() });
        regions.push(InferenceRegion { inference: index, line: lines.len() + 1, columns: conclusion.clone() });
        lines.extend([bar, say!("{}{}", Line::spaces(start), judgement)]);
        (width <= self.width).then_some(ProofDrawing { lines, regions, width, conclusion })
    }
}

impl InferenceRegion {
    fn moved(self, down: usize, right: usize) -> Self {
        Self { line: self.line + down, columns: self.columns.start + right..self.columns.end + right, ..self }
    }
}

impl ProofDrawing {
    fn from_line(line: Line, inference: usize) -> Self {
        let regions = vec![InferenceRegion { inference, line: 0, columns: 0..line.width() }];
        Self { width: line.width(), conclusion: 0..line.width(), lines: vec![line], regions }
    }

    /// Sets drawings next to each other with their conclusions on one line.
    fn side_by_side(drawings: Vec<Self>) -> Self {
        let height = drawings.iter().map(|drawing| drawing.lines.len()).max().unwrap_or_default();
        let mut row = Self { lines: vec![Line::default(); height], regions: Vec::new(), width: 0, conclusion: 0..0 };
        for (position, drawing) in drawings.into_iter().enumerate() {
            let left = if position == 0 { 0 } else { row.width + PREMISE_GAP };
            let top = height - drawing.lines.len();
            for (line, part) in row.lines[top..].iter_mut().zip(drawing.lines) {
                *line = std::mem::take(line).padded(left);
                line.append(part);
            }
            row.regions.extend(drawing.regions.into_iter().map(|region| region.moved(top, left)));
            let start = if position == 0 { drawing.conclusion.start } else { row.conclusion.start };
            row.conclusion = start..left + drawing.conclusion.end;
            row.width = left + drawing.width;
        }
        row
    }
}
