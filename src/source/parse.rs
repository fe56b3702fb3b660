//! Runs a pest grammar over a source, on a stack that is large enough for it, and hands the result to a tree builder.

use super::stack::{self, SHORT_TEXT_BYTES, has_room_for};
use super::{Children, Reader};
use super::{Diagnostic, IN_A_BROWSER, Lexicon, Source, Span, SyntaxHintFn, syntax_error};
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType};

/// The stack sizes that the parser tries in turn; pest gives up by itself when a stack is too small. The last has room
/// for twice the deepest program that we accept, in a debug build.
const PARSER_STACK_BYTES: [usize; 4] = [4 << 20, 12 << 20, 32 << 20, 64 << 20];

/// The approximate stack space that building a tree needs, for each level of the parse tree.
const BUILDER_BYTES_PER_LEVEL: usize = 1 << 10;

/// Parses `source` as `root`. `hint` may explain a failure; `build` turns a success into a tree.
pub fn read<P: Parser<R>, R: RuleType, T>(
    source: &Source,
    lexicon: &Lexicon,
    root: R,
    hint: SyntaxHintFn,
    build: impl FnOnce(&Reader, Pair<R>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let reader = Reader::new(source, lexicon)?;
    if !stack::may_read(source.text()) {
        return Err(too_deep_for_a_browser());
    }
    let mut build = Some(build);
    let mut gave_up_at = 0;
    for bytes in PARSER_STACK_BYTES {
        // Marking parses thousands of short texts, and mapping a new stack for each would double the time.
        let is_in_place = IN_A_BROWSER
            || (source.text().len() < SHORT_TEXT_BYTES && stacker::remaining_stack().is_some_and(|left| left > bytes));
        if !is_in_place && !has_room_for(bytes) {
            return Err(out_of_memory());
        }
        let on_the_stack =
            |parse: &mut dyn FnMut() -> _| if is_in_place { parse() } else { stacker::grow(bytes, parse) };
        let outcome = on_the_stack(&mut || match P::parse(root, &reader.normalised.text) {
            Ok(pairs) if !is_in_place && !has_room_for(depth_of(&pairs) * BUILDER_BYTES_PER_LEVEL) => {
                Some(Err(out_of_memory()))
            }
            Ok(pairs) => build.take().map(|build| build(&reader, Children(pairs).next_of(root)?)),
            Err(error) => match &error.variant {
                ErrorVariant::ParsingError { positives, .. } => {
                    let rules: Vec<_> = positives.iter().map(|rule| format!("{rule:?}")).collect();
                    let parse = |text: &str| P::parse(root, text).err().map(|error| offset_of(&error));
                    Some(Err(syntax_error::explain(&reader, &parse, offset_of(&error), &rules, hint)))
                }
                ErrorVariant::CustomError { .. } => {
                    gave_up_at = offset_of(&error);
                    None
                }
            },
        });
        if let Some(outcome) = outcome {
            return outcome;
        }
    }
    Err(Diagnostic::too_deep(reader.original(Span::new(gave_up_at, gave_up_at))))
}

fn too_deep_for_a_browser() -> Diagnostic {
    Diagnostic::new(Span::default(), "the program is nested too deeply for this browser")
        .hint("a browser has room for about 500 levels, and the terminal program for more".to_owned())
}

fn out_of_memory() -> Diagnostic {
    Diagnostic::without_span("there is not enough memory to read this program")
}

fn depth_of<R: RuleType>(pairs: &Pairs<R>) -> usize {
    let mut depth = 1;
    let mut greatest = 1;
    for token in pairs.clone().tokens() {
        match token {
            pest::Token::Start { .. } => depth += 1,
            pest::Token::End { .. } => depth -= 1,
        }
        greatest = depth.max(greatest);
    }
    greatest
}

fn offset_of<R>(error: &Error<R>) -> usize {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    at
}
