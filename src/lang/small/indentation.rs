//! Gives a hint about misleading indentation in SMALL. A body is only ever one command, so a second command that is
//! indented like it is not part of it.

use super::state::{FrameKind, State};
use super::syntax::{Phrase, Syntax};
use crate::lang::common::NodeId;
use crate::source::indentation;
use crate::view::{Line, say};

/// A command that comes after the loop, `if` or procedure `owner`, but is indented as if it were in its body.
struct MisindentedCommand {
    owner: NodeId,
    command: NodeId,
}

/// Returns a hint about the first misindented command of the program.
pub fn hint(syntax: &Syntax) -> Option<Line> {
    misindented_commands(syntax)
        .min_by_key(|misindented| syntax.tree.span(misindented.command).start())
        .map(|misindented| misindented.hint(syntax))
}

/// Returns a hint about a misindented command that was meant to be in one of the running loops.
pub fn hint_for_running_loop(syntax: &Syntax, state: &State) -> Option<Line> {
    let is_running = |misindented: &MisindentedCommand| {
        let owner = syntax.tree.span(misindented.owner);
        let has_loop = |node| matches!(syntax.tree[node], Phrase::While(..)) && owner.encloses(syntax.tree.span(node));
        let mut waiting = state
            .frames
            .iter()
            .filter(|frame| matches!(frame.kind, FrameKind::Command { .. } | FrameKind::Cond { .. }));
        state.node().is_some_and(has_loop) || waiting.any(|frame| has_loop(frame.node))
    };
    misindented_commands(syntax).take(MAX_COMMANDS_TRIED).find(is_running).map(|misindented| misindented.hint(syntax))
}

/// How many misindented commands are tested against the running loops. Each test may walk the whole continuation.
const MAX_COMMANDS_TRIED: usize = 8;

fn misindented_commands(syntax: &Syntax) -> impl Iterator<Item = MisindentedCommand> {
    syntax.tree.nodes().filter_map(|phrase| {
        let (&Phrase::Commands(before, after) | &Phrase::Block(before, after)) = phrase else { return None };
        let misindented = MisindentedCommand { owner: last_declaration(syntax, before), command: after };
        misindented.is_indented_as_body(syntax)?.then_some(misindented)
    })
}

fn last_declaration(syntax: &Syntax, mut node: NodeId) -> NodeId {
    while let Phrase::Declarations(_, rest) = syntax.tree[node] {
        node = rest;
    }
    node
}

impl MisindentedCommand {
    fn is_indented_as_body(&self, syntax: &Syntax) -> Option<bool> {
        let body = match syntax.tree[self.owner] {
            Phrase::While(_, body) | Phrase::If { yes: body, no: None, .. } | Phrase::If { no: Some(body), .. } => body,
            Phrase::Routine(ref routine) if syntax.tree[routine.body].is_command() => routine.body,
            _ => return None,
        };
        let indented = own_indentation(syntax, self.command)?;
        let source = &syntax.source;
        let owners_line = source.line_span(source.line_of(syntax.tree.span(self.owner).start()));
        let is_lined_up =
            own_indentation(syntax, body) == Some(indented) || own_indentation(syntax, self.owner).is_some();
        Some(is_lined_up && indented > indentation(source.slice(owners_line)))
    }

    fn hint(&self, syntax: &Syntax) -> Line {
        let line = |node| syntax.source.line_of(syntax.tree.span(node).start());
        let owner = match syntax.tree[self.owner] {
            Phrase::While(..) => "loop",
            Phrase::If { .. } => "if",
            _ => "procedure",
        };
        say!(
            "line {} is indented, but it is outside the {} on line {}. A body is one command; put begin … end around more",
            line(self.command),
            owner,
            line(self.owner)
        )
    }
}

/// Returns how far a phrase is indented, if it is the first on its line.
fn own_indentation(syntax: &Syntax, node: NodeId) -> Option<usize> {
    let before = syntax.source.text().get(..syntax.tree.span(node).start())?;
    let above = before.trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
    (above.is_empty() || above.ends_with('\n')).then(|| indentation(&before[above.len()..]))
}
