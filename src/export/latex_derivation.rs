//! Fits a derivation to a LaTeX page as textbooks do: a premise that is too large is replaced by a name, and its own
//! tree, called a part, is set below.

use super::latex;
use crate::view::{Budget, Derivation, Line, say, subscripted};

/// The most lines in one tree. This keeps a tree on one page, and within TeX's limit on nested groups.
const MAX_HEIGHT: usize = 16;
const NAME_SIZE: TextSize = TextSize { width: 6, height: 1 };
const PREMISE_GAP: usize = 3;

/// A width in characters and a height in lines.
#[derive(Clone, Copy, Default)]
struct TextSize {
    width: usize,
    height: usize,
}

/// One inference, typeset except for its premises.
#[derive(Clone, Default)]
struct TypesetInference {
    conclusion: String,
    condition: Option<String>,
    /// The size of the inference together with everything above its bar.
    size: TextSize,
    /// Whether the inference is the root of a separate part, and only a name appears in its parent.
    is_set_apart: bool,
}

/// Typesets the root's tree and then each named part. Parts are numbered and defined in the order in which they are
/// cited.
pub fn trees(derivation: &Derivation, budget: Budget) -> String {
    let mut typesetter = TreeTypesetter {
        derivation,
        typeset: vec![TypesetInference::default(); derivation.inferences.len()],
        parts: Vec::new(),
    };
    for index in (0..typesetter.typeset.len()).rev() {
        typesetter.fit(index, budget);
    }
    typesetter.parts.extend((!typesetter.typeset.is_empty()).then_some(0));
    let mut text = String::new();
    let mut number = 0;
    while let Some(&root) = typesetter.parts.get(number) {
        if number > 0 {
            text += &format!("where {} is\\par\\nopagebreak\\smallskip\n", part_name(number));
        }
        text += &format!("\\centerline{{{}}}\\bigskip\n", typesetter.tree(root));
        number += 1;
    }
    text
}

struct TreeTypesetter<'a> {
    derivation: &'a Derivation,
    /// The typeset form of each of the derivation's inferences, at the same index.
    typeset: Vec<TypesetInference>,
    /// The inference at the root of each part that has been cited, by the part's number.
    parts: Vec<usize>,
}

impl TreeTypesetter<'_> {
    /// Sets premises apart until this inference fits. The premises must have been fitted already.
    fn fit(&mut self, index: usize, budget: Budget) {
        let inference = &self.derivation.inferences[index];
        let caption = Line::from(inference.caption()).width();
        let room = latex::COLUMNS.saturating_sub(caption);
        let (conclusion, below) = typeset_judgement(&inference.judgement(budget), room);
        let (condition, beside) = inference
            .side_condition
            .as_ref()
            .map(|condition| typeset_judgement(&say!("({})", condition), room / 2))
            .unzip();
        let row = |typeset: &[TypesetInference]| -> Vec<TextSize> {
            let size = |&premise: &usize| if typeset[premise].is_set_apart { NAME_SIZE } else { typeset[premise].size };
            inference.premises.iter().map(size).chain(beside).collect()
        };
        let width = |row: &[TextSize]| {
            row.iter().map(|size| size.width + PREMISE_GAP).sum::<usize>().saturating_sub(PREMISE_GAP)
        };
        let too_tall = |size: TextSize| size.height + below.height > MAX_HEIGHT && size.height > 1;
        loop {
            let unnamed = inference.premises.iter().copied().filter(|&premise| !self.typeset[premise].is_set_apart);
            let sized = unnamed.map(|premise| (premise, self.typeset[premise].size));
            match sized.max_by_key(|&(_, size)| (too_tall(size), size.width)) {
                Some((premise, size)) if too_tall(size) || width(&row(&self.typeset)) > room => {
                    self.typeset[premise].is_set_apart = true;
                }
                _ => break,
            }
        }
        let above = row(&self.typeset);
        let size = TextSize {
            width: width(&above).max(below.width) + caption,
            height: above.iter().map(|size| size.height).max().unwrap_or(0) + below.height,
        };
        self.typeset[index] = TypesetInference { conclusion, condition, size, is_set_apart: false };
    }

    /// Typesets a subtree. The recursion stays within one part, so it goes no deeper than [`MAX_HEIGHT`].
    fn tree(&mut self, index: usize) -> String {
        let inference = &self.derivation.inferences[index];
        let mut above = Vec::new();
        for &premise in &inference.premises {
            if self.typeset[premise].is_set_apart {
                above.push(format!("\\mbox{{{}}}", part_name(self.parts.len())));
                self.parts.push(premise);
            } else {
                above.push(self.tree(premise));
            }
        }
        let TypesetInference { conclusion, condition, .. } = std::mem::take(&mut self.typeset[index]);
        above.extend(condition);
        latex::inference(&inference.caption().into(), &above, &conclusion)
    }
}

fn typeset_judgement(line: &Line, room: usize) -> (String, TextSize) {
    let lines = latex::with_supported_characters(line).wrapped(room, 2);
    let size = TextSize { width: lines.iter().map(Line::width).max().unwrap_or(0), height: lines.len() };
    (latex::judgement(line, room), size)
}

fn part_name(number: usize) -> String {
    format!("$\\mathcal{{D}}${}", latex::prose(&subscripted("", number).into()))
}
