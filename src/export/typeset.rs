//! Fits a derivation to a LaTeX page as the texts do: a premise that is too large gets a name, and its own tree below.

use super::latex;
use crate::view::{Budget, Derivation, Line, label, say};

/// Keeps a tree on one page, and within TeX's limit on nested groups.
const MAX_HEIGHT: usize = 16;
const NAME: Size = Size { width: 6, height: 1 };
const GAP: usize = 3;

/// In characters and lines.
#[derive(Clone, Copy, Default)]
struct Size {
    width: usize,
    height: usize,
}

/// One inference, typeset but for its premises.
#[derive(Clone, Default)]
struct Bar {
    conclusion: String,
    condition: Option<String>,
    /// With all that stands on it.
    size: Size,
    /// Whether a name stands in for it in its parent.
    is_apart: bool,
}

/// The root's tree and then each named part. Parts are numbered, and defined, in the order in which they are cited.
pub fn trees(derivation: &Derivation, budget: Budget) -> String {
    let mut page = Page { derivation, bars: vec![Bar::default(); derivation.inferences.len()], parts: Vec::new() };
    for index in (0..page.bars.len()).rev() {
        page.fit(index, budget);
    }
    page.parts.extend((!page.bars.is_empty()).then_some(0));
    let mut text = String::new();
    let mut number = 0;
    while let Some(&root) = page.parts.get(number) {
        if number > 0 {
            text += &format!("where {} is\\par\\nopagebreak\\smallskip\n", part_name(number));
        }
        text += &format!("\\centerline{{{}}}\\bigskip\n", page.tree(root));
        number += 1;
    }
    text
}

struct Page<'a> {
    derivation: &'a Derivation,
    /// By inference.
    bars: Vec<Bar>,
    /// The inference at the root of each part that has been cited, by the part's number.
    parts: Vec<usize>,
}

impl Page<'_> {
    /// Sets premises apart until this inference fits. They have been fitted already.
    fn fit(&mut self, index: usize, budget: Budget) {
        let inference = &self.derivation.inferences[index];
        let caption = Line::from(inference.caption()).width();
        let room = latex::COLUMNS.saturating_sub(caption);
        let (conclusion, below) = set(&inference.judgement(budget), room);
        let (condition, beside) =
            inference.side_condition.as_ref().map(|condition| set(&say!("({})", condition), room / 2)).unzip();
        let row = |bars: &[Bar]| -> Vec<Size> {
            let size = |&premise: &usize| if bars[premise].is_apart { NAME } else { bars[premise].size };
            inference.premises.iter().map(size).chain(beside).collect()
        };
        let width = |row: &[Size]| row.iter().map(|size| size.width + GAP).sum::<usize>().saturating_sub(GAP);
        let too_tall = |size: Size| size.height + below.height > MAX_HEIGHT && size.height > 1;
        loop {
            let unnamed = inference.premises.iter().copied().filter(|&premise| !self.bars[premise].is_apart);
            let sized = unnamed.map(|premise| (premise, self.bars[premise].size));
            match sized.max_by_key(|&(_, size)| (too_tall(size), size.width)) {
                Some((premise, size)) if too_tall(size) || width(&row(&self.bars)) > room => {
                    self.bars[premise].is_apart = true;
                }
                _ => break,
            }
        }
        let above = row(&self.bars);
        let size = Size {
            width: width(&above).max(below.width) + caption,
            height: above.iter().map(|size| size.height).max().unwrap_or(0) + below.height,
        };
        self.bars[index] = Bar { conclusion, condition, size, is_apart: false };
    }

    /// Recurses within one part, so no deeper than [`MAX_HEIGHT`].
    fn tree(&mut self, index: usize) -> String {
        let inference = &self.derivation.inferences[index];
        let mut above = Vec::new();
        for &premise in &inference.premises {
            if self.bars[premise].is_apart {
                above.push(format!("\\mbox{{{}}}", part_name(self.parts.len())));
                self.parts.push(premise);
            } else {
                above.push(self.tree(premise));
            }
        }
        let Bar { conclusion, condition, .. } = std::mem::take(&mut self.bars[index]);
        above.extend(condition);
        latex::inference(&inference.caption().into(), &above, &conclusion)
    }
}

fn set(line: &Line, room: usize) -> (String, Size) {
    let lines = latex::measured(line).wrapped(room, 2);
    let size = Size { width: lines.iter().map(Line::width).max().unwrap_or(0), height: lines.len() };
    (latex::judgement(line, room), size)
}

fn part_name(number: usize) -> String {
    format!("$\\mathcal{{D}}${}", latex::prose(&label("", number).into()))
}
