//! A frame of the continuation, in the book's notation and in plain words.

use super::print::{env_label, location};
use super::state::{Awaits, Frame};
use super::syntax::{Phrase, Syntax};
use super::value::Domain;
use crate::view::{Budget, Line, Medium, say};

/// For a phrase inside a frame.
const BRIEF: Budget = Budget(10);

impl Frame {
    /// Its domain.
    pub fn tag(&self) -> &'static str {
        match self.awaits {
            Awaits::Command { .. } | Awaits::Bound { .. } | Awaits::Stop => "Cc",
            Awaits::Declare { .. } | Awaits::Merge { .. } | Awaits::Body { .. } => "Dc",
            _ => "Ec",
        }
    }

    /// The letter that the book uses for a continuation that starts with this frame.
    pub fn letter(&self) -> &'static str {
        match self.tag() {
            "Cc" => "c",
            "Dc" => "u",
            _ => "k",
        }
    }

    /// The frame's notation, in which `c`, `k` and `u` stand for the frames below it, and its gloss.
    pub fn describe(&self, syntax: &Syntax, medium: Medium) -> (Line, Line) {
        let brief = medium.budget(BRIEF);
        let (phrase, meaning) = (|node| syntax.phrase(node, brief), |node| syntax.meaning(node, brief));
        let r = self.awaits.env().map(env_label).unwrap_or_default();
        let name = syntax.declared_name(self.node).map(Line::from).unwrap_or_default();
        let second = syntax.second(self.node);
        // A page has room for how a long frame ends.
        let ending = |in_full: &dyn Fn() -> Line| if medium == Medium::Page { in_full() } else { say!("…") };
        match (&self.awaits, &syntax.tree[self.node]) {
            (Awaits::Deref, _) => (say!("deref k"), say!("if it is a location, fetch its contents")),
            (Awaits::Cont, _) => (say!("cont k"), say!("fetch the contents of that location")),
            (Awaits::Is(domain), _) => {
                (say!("{} k", domain.rule().name()), say!("check that it is {}", domain.in_words()))
            }
            (Awaits::Cond { .. }, &Phrase::While(_, body)) => {
                let again = ending(&|| say!("{} {} c", meaning(self.node), r.clone()));
                (
                    say!("cond({} {}; {}, c)", meaning(body), r, again),
                    say!("if true, run the body and loop; else go on"),
                )
            }
            (Awaits::Cond { .. }, &(Phrase::Conditional { yes, no, .. } | Phrase::If { yes, no: Some(no), .. })) => {
                (say!("cond({} {}, {} {})", meaning(yes), r.clone(), meaning(no), r), say!("then pick a branch"))
            }
            (Awaits::Cond { .. }, &Phrase::If { yes, no: None, .. }) => {
                (say!("cond({} {} c, c)", meaning(yes), r), say!("if true, run the branch"))
            }
            (Awaits::Target { .. }, _) => (
                say!("λl. R⟦{}⟧ {}; update l; c", phrase(second), r),
                say!("keep the location; evaluate {}", phrase(second)),
            ),
            (Awaits::Operand { .. } | Awaits::Cond { .. }, operation) => {
                let symbol = if let Phrase::Operation(binary, ..) = operation { binary.symbol() } else { "" };
                let operate = ending(&|| say!("O⟦{}⟧ (e₁, e₂) k", symbol));
                (
                    say!("λe₁. R⟦{}⟧ {} λe₂. {}", phrase(second), r, operate),
                    say!("keep it, and evaluate {}", phrase(second)),
                )
            }
            (Awaits::Operate { left }, phrase) => {
                let (left, symbol) =
                    (syntax.value(left), if let Phrase::Operation(binary, ..) = phrase { binary.symbol() } else { "" });
                (say!("λe₂. O⟦{}⟧ ({}, e₂) k", symbol, &left), say!("then work out {} {} it", left, symbol))
            }
            (Awaits::Negate, _) => (say!("λb. k (¬b)"), say!("then negate it")),
            (Awaits::Argument { .. }, call) => {
                let (callee, rest) = if call.is_command() { ("p", "c") } else { ("f", "k") };
                (
                    say!("λ{}. {} {}; {}; {}", callee, meaning(second), r, callee, rest),
                    say!("keep it, and evaluate the argument"),
                )
            }
            (Awaits::Enter { callee }, call) => (
                say!("{} {}", syntax.value(callee), if call.is_command() { "c" } else { "k" }),
                say!("then run its body on that argument"),
            ),
            (Awaits::Update { location: at }, _) => {
                (say!("update {} c", location(*at)), say!("then store it in {}", location(*at)))
            }
            (Awaits::Output, _) => (say!("λe s. (e, c s)"), say!("then add it to the answer")),
            (Awaits::Name { .. }, _) => (say!("λe. u (e/{})", &name), say!("then name it {}", name)),
            (Awaits::Ref { .. }, _) => {
                (say!("ref λl. u (l/{})", &name), say!("then put it in a new location, for {}", name))
            }
            (Awaits::Command { .. }, Phrase::While(..)) => {
                (say!("{} {} c", meaning(self.node), r), say!("then go round the loop again"))
            }
            (Awaits::Command { .. }, _) => {
                let line = syntax.source.line_of(syntax.tree.span(self.node).start());
                (say!("{} {} c", meaning(self.node), r), say!("then run the rest, from line {}", line))
            }
            (Awaits::Bound { location: at, .. }, _) => {
                (say!("u ({}/{})", location(*at), &name), say!("then let {} denote {}", name, location(*at)))
            }
            (Awaits::Stop, _) => (say!("λs. stop"), say!("then stop")),
            (Awaits::Declare { .. }, _) => {
                let merge = ending(&|| say!("λr″. u (r′[r″])"));
                (say!("λr′. {} {}[r′] {}", meaning(second), r, merge), say!("then make the later declarations"))
            }
            (Awaits::Merge { env, first }, _) => (
                say!("λr′. u (({})[r′])", syntax.little_env(env, *first, medium)),
                say!("then join it to the earlier bindings"),
            ),
            (Awaits::Body { .. }, _) => {
                (say!("λr′. {} {}[r′] c", meaning(second), r), say!("then run the block with those names"))
            }
        }
    }
}

impl Domain {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Rv => "a number or a boolean",
            Self::Loc => "a location",
            Self::Bool => "a boolean",
            Self::Proc => "a procedure",
            Self::Fun => "a function",
        }
    }
}
