//! Writes a whole derivation tree in each format. Nothing recurses on the tree's depth, which may be as great as its
//! size.

use std::io;

use serde_json::json;

use super::{Format, Output, TextRenderer, latex, latex_derivation, markdown};
use crate::source::Source;
use crate::view::{Budget, Derivation, InferenceStatus, Line, ProofFolds, ProofRenderer, TextKind, say};

/// The budget for each term in a judgement. Two such terms fill a page.
const TERM_BUDGET: Budget = Budget(1000);
/// Nobody reads all of a tree with more inferences than this, so its terms are kept brief.
const MAX_INFERENCES_IN_FULL: usize = 1000;
const BRIEF_TERM_BUDGET: Budget = Budget(240);

fn budget(derivation: &Derivation) -> Budget {
    if derivation.inferences.len() <= MAX_INFERENCES_IN_FULL { TERM_BUDGET } else { BRIEF_TERM_BUDGET }
}

pub fn write_derivation(derivation: &Derivation, source: &Source, output: &mut Output) -> io::Result<()> {
    let renderer = output.renderer;
    let width = output.width;
    match output.format {
        Format::Json => json(derivation, output),
        Format::Latex => {
            write!(output.sink, "{}{}", latex::BEGIN, latex_derivation::trees(derivation, budget(derivation)))?;
            footnotes(derivation, source)
                .iter()
                .try_for_each(|line| writeln!(output.sink, "{}\\par", latex::prose(line)))?;
            write!(output.sink, "{}", latex::END)
        }
        Format::Markdown => {
            let lines: Vec<_> = text_lines(derivation, source, renderer.without_colour(), width).collect();
            write!(output.sink, "## {}\n\n{}", derivation.title, markdown::block(&lines.join("\n")))
        }
        Format::Text | Format::Svg | Format::Dot | Format::Csv => {
            text_lines(derivation, source, renderer, width).try_for_each(|line| writeln!(output.sink, "{line}"))
        }
    }
}

/// Returns the lines that go under a tree: why it failed or was cut, and its legend.
pub fn footnotes(derivation: &Derivation, source: &Source) -> Vec<Line> {
    let failure = derivation
        .failure
        .iter()
        .map(|why| say!("{} {}", Line::new(TextKind::Bad, "✗"), Line::message(&why.summary(source))));
    let cut = derivation
        .is_cut
        .then(|| say!("The tree is cut at the limit, after {} judgements.", derivation.inferences.len() - 1));
    failure.chain(cut).chain(derivation.legend.iter().cloned()).collect()
}

fn text_lines(
    derivation: &Derivation,
    source: &Source,
    renderer: TextRenderer,
    width: usize,
) -> impl Iterator<Item = String> {
    let folds = ProofFolds::default();
    let notation = renderer.notation();
    let budget = budget(derivation);
    let proof = ProofRenderer { derivation, folds: &folds, current: None, selected: None, width, budget, notation };
    let mut lines: Vec<_> = match proof.draw_with_bars() {
        Some(drawing) => drawing.lines.iter().map(|line| renderer.render_laid_out(line)).collect(),
        None => {
            let outline =
                folds.visible(derivation).into_iter().flat_map(|(index, nesting)| proof.outline_lines(index, nesting));
            outline.map(|line| renderer.render_laid_out(&line)).collect()
        }
    };
    let notes = footnotes(derivation, source);
    lines.extend((!notes.is_empty()).then(String::new));
    lines.extend(
        notes.iter().flat_map(|note| notation.wrapped(note, width, 2)).map(|line| renderer.render_laid_out(&line)),
    );
    lines.into_iter()
}

/// Writes the tree as nested objects. It opens and closes them itself, since serde would recurse on the depth.
fn json(derivation: &Derivation, output: &mut Output) -> io::Result<()> {
    let renderer = output.renderer.without_colour();
    let mut open: Vec<usize> = Vec::new();
    for (index, inference) in derivation.inferences.iter().enumerate() {
        let mut separator = "";
        while open.pop_if(|last| Some(*last) != inference.parent).is_some() {
            write!(output.sink, "]}}")?;
            separator = ",";
        }
        let mut fields = vec![("rule", json!(inference.rule))];
        fields.push(("judgement", renderer.render(&inference.judgement(TERM_BUDGET)).into()));
        if let Some(condition) = &inference.side_condition {
            fields.push(("side_condition", renderer.render(condition).into()));
        }
        match (inference.status, &derivation.failure) {
            (InferenceStatus::Failed, Some(why)) => {
                fields.push(("reason", renderer.render_unmarked(&Line::message(&why.message)).into()));
            }
            (InferenceStatus::Cut, _) => fields.push(("reason", "cut at the limit".into())),
            _ => {}
        }
        write!(output.sink, "{separator}{{")?;
        for (name, value) in &fields {
            let value = output.json_text(value);
            write!(output.sink, "\"{name}\":{value},")?;
        }
        write!(output.sink, "\"premises\":[")?;
        open.push(index);
    }
    writeln!(output.sink, "{}", "]}".repeat(open.len()))
}
