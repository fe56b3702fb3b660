//! Implements [`Writable`] for MinML, so that marking can parse the code that a student has written for a state,
//! compare it with the state's own, and run on from it.

use std::rc::Rc;

use super::ast::{self, DIV_ZERO, ParsedStudentCode};
use super::machine::MinMl;
use super::parse::{LEXICON, parse};
use super::print::Code;
use super::state::State;
use super::student_state::state_from_student_code;
use super::syntax::{Expr, Syntax};
use super::value::Frame;
use crate::ast::{Ast, PlainNode};
use crate::lang::common::{ClosureHandling, CopiedClosure, CopiedCode};
use crate::machine::{MachineView, StateCode, StepContext, StudentCode, Writable};
use crate::source::{Diagnostic, Source, TokenKind};

impl Writable for StepContext<MinMl> {
    fn code(&self) -> StateCode {
        let (_, frames_of_the_redex) = self.state.redex(false);
        let mut redex: Vec<_> = context_frames(&self.state).skip(frames_of_the_redex).map(hole_index).collect();
        redex.reverse();
        StateCode::new(ast::from_state(&self.machine.syntax, whole_code(&self.state)), redex)
    }

    fn read(&self, text: &str) -> StudentCode {
        let tree =
            |student_code: Rc<ParsedStudentCode>| vec![ast::from_student_code(&student_code, student_code.syntax.root)];
        StudentCode::new(read(text, &self.machine.syntax).map(tree))
    }
}

impl MachineView<MinMl> for StepContext<MinMl> {
    fn state_from_text(&self, text: &str) -> Option<(MinMl, State)> {
        let student_code = read(text, &self.machine.syntax).ok()?;
        let (syntax, state) = state_from_student_code(self, whole_code(&self.state), &student_code)?;
        Some((MinMl::new(syntax), state))
    }
}

/// Returns the frames of E, innermost first.
fn context_frames(state: &State) -> impl Iterator<Item = &Frame> {
    state.frames.iter().take_while(|frame| !frame.is_saved())
}

/// Returns which child of a frame's expression is the hole.
fn hole_index(frame: &Frame) -> usize {
    usize::from(matches!(frame, Frame::Right { .. } | Frame::Argument { .. }))
}

fn whole_code(state: &State) -> Code {
    let (redex, frames_of_the_redex) = state.redex(false);
    context_frames(state).skip(frames_of_the_redex).fold(redex, |inner, frame| Code::filled(frame, inner))
}

fn read(text: &str, program: &Syntax) -> Result<Rc<ParsedStudentCode>, Diagnostic> {
    let copied = CopiedCode::new(text, &program.source, ClosureHandling::AsStandIns);
    let closure = |closure: &CopiedClosure| closure.tree(function_ast(closure, program));
    let closures = copied.closures.iter().map(closure).collect();
    parse_student_text(copied, closures, program)
}

fn parse_student_text(
    copied: CopiedCode,
    closures: Vec<Ast>,
    program: &Syntax,
) -> Result<Rc<ParsedStudentCode>, Diagnostic> {
    let syntax =
        parse(&Rc::new(Source::new("", &copied.text))).map_err(|error| copied.restore_closures_in_error(error))?;
    let is_div_zero = |expr: &Expr| matches!(expr, Expr::Var(name, _) if name.as_str().eq_ignore_ascii_case(DIV_ZERO));
    let has_div_zero_variable = syntax.tree.nodes().any(is_div_zero) && program.tree.nodes().any(is_div_zero);
    Ok(Rc::new(ParsedStudentCode { syntax: Rc::new(syntax), copied, closures, has_div_zero_variable }))
}

/// Parses a closure's function, which may be written in full or as a name. With an ellipsis, only its name is used.
fn function_ast(closure: &CopiedClosure, program: &Syntax) -> Ast {
    if closure.is_elided() {
        let source = Source::new("", &closure.function);
        if let Some(name) = LEXICON.tokens(&source).iter().find(|token| token.kind == TokenKind::Name) {
            return PlainNode::free(source.slice(name.span));
        }
    }
    match parse_student_text(
        CopiedCode::new(&closure.function, &program.source, ClosureHandling::AsStandIns),
        Vec::new(),
        program,
    ) {
        Ok(function) => ast::from_student_code(&function, function.syntax.root),
        // A name tagged with its line, such as `f@2`, does not parse as code.
        Err(_) => PlainNode::free(&closure.function),
    }
}
