//! A derivation tree written out whole. Nothing recurses on its depth, since a tree may be as deep as it is large.

use std::io;

use serde_json::json;

use super::{Format, Output, Pen, latex, markdown, typeset};
use crate::source::Source;
use crate::view::{Budget, Derivation, Folds, Line, Proof, Status, TextKind, say};

/// For each term in a judgement. Two such terms fill a page.
const TERM: Budget = Budget(1000);
/// Nobody reads a larger tree through, so its terms are kept brief.
const MAX_READ: usize = 1000;
const BRIEF_TERM: Budget = Budget(240);

fn budget(derivation: &Derivation) -> Budget {
    if derivation.inferences.len() <= MAX_READ { TERM } else { BRIEF_TERM }
}

pub fn write_derivation(derivation: &Derivation, source: &Source, output: &mut Output) -> io::Result<()> {
    let (pen, width) = (output.pen, output.width);
    match output.format {
        Format::Json => json(derivation, output),
        Format::Latex => {
            write!(output.sink, "{}{}", latex::BEGIN, typeset::trees(derivation, budget(derivation)))?;
            footnotes(derivation, source)
                .iter()
                .try_for_each(|line| writeln!(output.sink, "{}\\par", latex::prose(line)))?;
            write!(output.sink, "{}", latex::END)
        }
        Format::Markdown => {
            let lines: Vec<_> = text(derivation, source, pen.plain(), width).collect();
            write!(output.sink, "## {}\n\n{}", derivation.title, markdown::block(&lines.join("\n")))
        }
        Format::Text | Format::Svg | Format::Dot | Format::Csv => {
            text(derivation, source, pen, width).try_for_each(|line| writeln!(output.sink, "{line}"))
        }
    }
}

/// What goes under a tree: why it failed or was cut, and its legend.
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

fn text(derivation: &Derivation, source: &Source, pen: Pen, width: usize) -> impl Iterator<Item = String> {
    let (folds, notation, budget) = (Folds::default(), pen.notation(), budget(derivation));
    let proof = Proof { derivation, folds: &folds, current: None, selected: None, width, budget, notation };
    let mut lines: Vec<_> = match proof.with_bars() {
        Some(drawing) => drawing.lines.iter().map(|line| pen.laid_out(line)).collect(),
        None => {
            let outline = folds.visible(derivation).into_iter().flat_map(|(index, depth)| proof.outlined(index, depth));
            outline.map(|line| pen.laid_out(&line)).collect()
        }
    };
    let notes = footnotes(derivation, source);
    lines.extend((!notes.is_empty()).then(String::new));
    lines.extend(notes.iter().flat_map(|note| notation.wrapped(note, width, 2)).map(|line| pen.laid_out(&line)));
    lines.into_iter()
}

fn json(derivation: &Derivation, output: &mut Output) -> io::Result<()> {
    let pen = output.pen.plain();
    let mut open: Vec<usize> = Vec::new();
    for (index, inference) in derivation.inferences.iter().enumerate() {
        let mut separator = "";
        while open.pop_if(|last| Some(*last) != inference.parent).is_some() {
            write!(output.sink, "]}}")?;
            separator = ",";
        }
        let mut fields = json!({"rule": inference.rule, "judgement": pen.text(&inference.judgement(TERM))});
        if let Some(condition) = &inference.side_condition {
            fields["side_condition"] = pen.text(condition).into();
        }
        match (inference.status, &derivation.failure) {
            (Status::Failed, Some(why)) => fields["reason"] = pen.bare(&Line::message(&why.message)).into(),
            (Status::Cut, _) => fields["reason"] = "cut at the limit".into(),
            _ => {}
        }
        let fields = output.json_text(&fields);
        write!(output.sink, "{separator}{},\"premises\":[", fields.strip_suffix('}').unwrap_or(&fields))?;
        open.push(index);
    }
    writeln!(output.sink, "{}", "]}".repeat(open.len()))
}
