//! A derivation in the stepper, under the code that it follows.

use ratatui::layout::Rect;

use super::canvas::{Canvas, Window, inset, room, split_off};
use super::panes;
use crate::export::footnotes;
use crate::machine::Instant;
use crate::tui::overlay::Tree;
use crate::tui::session::Session;
use crate::view::{Budget, Ink, Line, Part, Proof, say};

const CODE_ROWS: usize = 2;

pub fn draw(tree: &mut Tree, session: &Session, now: &Instant, canvas: &mut Canvas, area: Rect) {
    tree.follow(session);
    let ((width, height), notation) = (room(area), canvas.notation);
    let notes = footnotes(&tree.derivation, &session.program.source);
    let notes = inset(notes.iter().take(height).flat_map(|note| notation.wrapped(note, width - 2, 2)).collect());
    let (code_area, rest) = split_off(area, height - CODE_ROWS - 1);
    let (tree_area, notes_area) = split_off(rest, notes.len().min(height / 4));
    let tree_area = if notes.is_empty() { rest } else { tree_area };

    canvas.border(code_area);
    canvas.border(tree_area);
    if !notes.is_empty() {
        canvas.boxed(notes_area, &say!("Notes"), &Window::from_line(notes, 0, room(notes_area).1));
    }
    let next = now.next_rule.map(|(_, rule)| say!(" · next: {}", Line::new(Ink::Rule, rule.name))).unwrap_or_default();
    let code = now.print(Part::Code, Budget(width * CODE_ROWS));
    canvas.fill(code_area, &say!("Code{}", next), &panes::term(&code, code_area, None, notation));
    let window = window(tree, now, tree_area, canvas);
    canvas.fill(tree_area, &tree.derivation.title.into(), &window);
}

fn window(tree: &mut Tree, now: &Instant, area: Rect, canvas: &Canvas) -> Window {
    let ((width, height), derivation) = (room(area), &tree.derivation);
    let visible = tree.folds.visible(derivation);
    let is_of_run =
        derivation.inferences.iter().any(|inference| inference.step.is_some()) || derivation.failure.is_some();
    let at_the_end =
        || derivation.failed().or(Some(0)).filter(|_| is_of_run && now.next_rule.is_none() && tree.of_step.is_none());
    let current = derivation.at_work(now.step).or_else(at_the_end);
    // Inside a fold, the place to show is the fold.
    let ancestry = std::iter::successors(current.or(derivation.failed()), |&index| derivation.inferences[index].parent);
    let nearest_visible =
        ancestry.filter_map(|index| visible.binary_search_by_key(&index, |(shown, _)| *shown).ok()).next();
    tree.followed = nearest_visible.unwrap_or(0);
    tree.selected = tree.selected.map(|place| place.min(visible.len().saturating_sub(1)));

    let anchor = tree.selected.unwrap_or(tree.followed);
    let index_at = |place: usize| visible.get(place).map(|(index, _)| *index);
    let (current, selected) = (current.and(index_at(tree.followed)), tree.selected.and_then(index_at));
    let proof = Proof {
        derivation,
        folds: &tree.folds,
        current,
        selected,
        width: width - 2,
        budget: Budget(width),
        notation: canvas.notation,
    };
    if let Some(drawing) = proof.with_bars().filter(|drawing| drawing.lines.len() <= height) {
        let centred = (0..(height - drawing.lines.len()) / 2).map(|_| Line::default());
        return Window::from_line(inset(centred.chain(drawing.lines).collect()), 0, height);
    }
    let lines_of =
        |place: usize| visible.get(place).map(|&(index, depth)| proof.outlined(index, depth)).unwrap_or_default();
    // Scroll no further than is needed to show the anchor, and a little of what follows it.
    let (mut earliest, mut used) = (anchor, lines_of(anchor).len() + lines_of(anchor + 1).len());
    while let Some(before) =
        earliest.checked_sub(1).map(|before| lines_of(before).len()).filter(|rows| used + rows <= height)
    {
        (earliest, used) = (earliest - 1, used + before);
    }
    tree.top = tree.top.clamp(earliest, anchor);
    let rows = (tree.top..visible.len()).flat_map(|place| lines_of(place).into_iter().map(move |line| (place, line)));
    let (places, mut lines): (Vec<_>, Vec<_>) = rows.take(height + 1).unzip();
    lines.truncate(height);
    Window {
        lines: inset(lines),
        rows: Vec::new(),
        above: tree.top,
        below: places.get(height).map_or(0, |cut| visible.len() - cut),
    }
}
