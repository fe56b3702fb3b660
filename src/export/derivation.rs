//! A derivation tree written out whole. None of this recurses, since a tree may be as deep as it is large.

use std::io;

use serde_json::json;

use super::{Format, Output, Pen, latex, markdown};
use crate::source::Source;
use crate::view::{Budget, Derivation, Folds, Ink, Line, Proof, Status, label, say};

/// For each term in a judgement that people will read.
const READ: Budget = Budget(240);

pub fn write_derivation(derivation: &Derivation, source: &Source, output: &mut Output) -> io::Result<()> {
    let (pen, width) = (output.pen, output.width);
    match output.format {
        Format::Json => json(derivation, output),
        Format::Latex => {
            write!(output.sink, "{}{}", latex::BEGIN, Typesetter::new(derivation).trees())?;
            footnotes(derivation, source)
                .iter()
                .try_for_each(|line| writeln!(output.sink, "{}\\par", latex::prose(line)))?;
            write!(output.sink, "{}", latex::END)
        }
        Format::Markdown => {
            let lines: Vec<_> = text(derivation, source, pen.plain(), width).collect();
            write!(output.sink, "## {}\n\n{}", derivation.title, markdown::block(&lines.join("\n")))
        }
        Format::Text | Format::Svg => {
            text(derivation, source, pen, width).try_for_each(|line| writeln!(output.sink, "{line}"))
        }
    }
}

/// What goes under a tree: why it failed or was cut, and its legend.
pub fn footnotes(derivation: &Derivation, source: &Source) -> Vec<Line> {
    let failure = derivation
        .failure
        .iter()
        .map(|why| say!("{} {}", Line::new(Ink::Bad, "✗"), Line::message(&why.summary(source))));
    let cut = derivation
        .is_cut
        .then(|| say!("The tree is cut at the limit, after {} judgements.", derivation.inferences.len() - 1));
    failure.chain(cut).chain(derivation.legend.iter().cloned()).collect()
}

fn text(derivation: &Derivation, source: &Source, pen: Pen, width: usize) -> impl Iterator<Item = String> {
    let (folds, notation) = (Folds::default(), pen.notation());
    let proof = Proof { derivation, folds: &folds, current: None, selected: None, width, budget: READ, notation };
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
        let mut fields = json!({"rule": inference.rule, "judgement": pen.text(&inference.judgement(Budget(1000)))});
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

/// Fits a derivation to the page as the texts do: a premise that is too large gets a name, and its own tree below.
struct Typesetter<'a> {
    derivation: &'a Derivation,
    /// The trees that have been set apart, by inference.
    apart: Vec<Option<String>>,
}

/// A typeset subtree, with its size in characters and lines.
struct Block {
    latex: String,
    width: usize,
    height: usize,
}

/// Keeps a tree on one page, and within TeX's limit on nested groups.
const MAX_HEIGHT: usize = 16;
const NAME_WIDTH: usize = 6;
const GAP: usize = 3;

impl<'a> Typesetter<'a> {
    fn new(derivation: &'a Derivation) -> Self {
        Self { derivation, apart: vec![None; derivation.inferences.len()] }
    }

    fn trees(mut self) -> String {
        let mut blocks: Vec<Option<Block>> = self.derivation.inferences.iter().map(|_| None).collect();
        for index in (0..blocks.len()).rev() {
            let premises = self.derivation.inferences[index].premises.iter();
            let premises = premises.filter_map(|&premise| Some((premise, blocks[premise].take()?))).collect();
            blocks[index] = Some(self.block(index, premises));
        }
        let root = blocks.into_iter().flatten().map(|root| format!("\\centerline{{{}}}\\bigskip\n", root.latex));
        let named = |(index, tree): (usize, Option<String>)| {
            Some(format!(
                "where {} is\\par\\nopagebreak\\smallskip\n\\centerline{{{}}}\\bigskip\n",
                tree_name(index),
                tree?
            ))
        };
        root.chain(self.apart.into_iter().enumerate().filter_map(named)).collect()
    }

    fn block(&mut self, index: usize, mut premises: Vec<(usize, Block)>) -> Block {
        let inference = &self.derivation.inferences[index];
        let caption = Line::from(inference.caption());
        let room = latex::COLUMNS - caption.width();
        let set = |line: &Line, room: usize| {
            let lines = latex::measured(line).wrapped(room, 2);
            Block {
                latex: latex::judgement(line, room),
                width: lines.iter().map(Line::width).max().unwrap_or(0),
                height: lines.len(),
            }
        };
        let conclusion = set(&inference.judgement(READ), room);
        let condition = inference.side_condition.as_ref().map(|condition| set(&say!("({})", condition), room / 2));
        let width = |premises: &[(usize, Block)]| {
            premises.iter().map(|(_, block)| block).chain(&condition).map(|block| block.width + GAP).sum::<usize>()
        };
        let too_tall = |block: &Block| block.height + conclusion.height > MAX_HEIGHT && block.height > 1;
        while width(&premises) > room + GAP || premises.iter().any(|(_, block)| too_tall(block)) {
            let unnamed = premises.iter_mut().filter(|(premise, _)| self.apart[*premise].is_none());
            let Some((premise, largest)) = unnamed.max_by_key(|(_, block)| (too_tall(block), block.width)) else {
                break;
            };
            let name = Block { latex: format!("\\mbox{{{}}}", tree_name(*premise)), width: NAME_WIDTH, height: 1 };
            self.apart[*premise] = Some(std::mem::replace(largest, name).latex);
        }
        let width = width(&premises).saturating_sub(GAP).max(conclusion.width) + caption.width();
        let above: Vec<_> = premises.into_iter().map(|(_, block)| block).chain(condition).collect();
        let height = above.iter().map(|block| block.height).max().unwrap_or(0) + conclusion.height;
        let above: Vec<_> = above.into_iter().map(|block| block.latex).collect();
        Block { latex: latex::inference(&caption, &above, &conclusion.latex), width, height }
    }
}

fn tree_name(index: usize) -> String {
    format!("$\\mathcal{{D}}${}", latex::prose(&label("", index).into()))
}
