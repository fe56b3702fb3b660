//! A frame of the continuation, in the book's notation and in plain words.

use super::print::{env_label, location};
use super::state::{Awaits, Continues, Frame, State};
use super::syntax::{Phrase, Syntax};
use super::value::Domain;
use crate::view::{Budget, Line, Medium, label, say};

/// For a phrase inside a frame.
const BRIEF: Budget = Budget(10);

impl Frame {
    /// Its domain.
    pub fn tag(&self) -> &'static str {
        match self.awaits.continues() {
            Continues::Command => "Cc",
            Continues::Expression => "Ec",
            Continues::Declaration => "Dc",
        }
    }

    /// Of the continuation that starts with this frame: the book's letter, and a number.
    pub fn name(&self) -> String {
        let letter = match self.awaits.continues() {
            Continues::Command => "c",
            Continues::Expression => "k",
            Continues::Declaration => "u",
        };
        label(letter, self.number)
    }

    /// In the book's notation, around the continuation that starts with `below`.
    pub fn notation(&self, below: Option<&Self>, syntax: &Syntax, medium: Medium) -> Line {
        let brief = medium.budget(BRIEF);
        let (phrase, meaning) = (|node| syntax.phrase(node, brief), |node| syntax.meaning(node, brief));
        let r = &Line::from(self.awaits.env().map(env_label).unwrap_or_default());
        let k = &Line::from(below.map(Self::name).unwrap_or_default());
        let name = syntax.declared_name(self.node).map(Line::from).unwrap_or_default();
        let (second, symbol) = (syntax.second(self.node), self.operator(syntax));
        // A page has room for the middle of a long frame.
        let middle = |in_full: &dyn Fn() -> Line| if medium == Medium::Page { in_full() } else { say!("…") };
        match (&self.awaits, &syntax.tree[self.node]) {
            (Awaits::Deref, _) => say!("deref {}", k),
            (Awaits::Cont, _) => say!("cont {}", k),
            (Awaits::Is(domain), _) => say!("{} {}", domain.rule().name(), k),
            (Awaits::Cond { .. }, &Phrase::While(_, body)) => {
                let again = middle(&|| say!("{} {} {}", meaning(self.node), r, k));
                say!("cond({} {}; {}, {})", meaning(body), r, again, k)
            }
            (Awaits::Cond { .. }, &(Phrase::Conditional { yes, no, .. } | Phrase::If { yes, no: Some(no), .. })) => {
                say!("cond({} {} {}, {} {} {})", meaning(yes), r, k, meaning(no), r, k)
            }
            (Awaits::Cond { .. }, &Phrase::If { yes, no: None, .. }) => {
                say!("cond({} {} {}, {})", meaning(yes), r, k, k)
            }
            (Awaits::Target { .. }, _) => say!("λl. R⟦{}⟧ {}; update l; {}", phrase(second), r, k),
            (Awaits::Operand { .. } | Awaits::Cond { .. }, _) => {
                let operate = middle(&|| say!("O⟦{}⟧ (e₁, e₂)", symbol));
                say!("λe₁. R⟦{}⟧ {} λe₂. {} {}", phrase(second), r, operate, k)
            }
            (Awaits::Operate { left }, _) => say!("λe₂. O⟦{}⟧ ({}, e₂) {}", symbol, syntax.value(left), k),
            (Awaits::Negate, _) => say!("λb. {} (¬b)", k),
            (Awaits::Argument { .. }, call) => {
                let callee = if call.is_command() { "p" } else { "f" };
                say!("λ{}. {} {}; {}; {}", callee, meaning(second), r, callee, k)
            }
            (Awaits::Enter { callee }, _) => say!("{} {}", syntax.value(callee), k),
            (Awaits::Update { location: at }, _) => say!("update {} {}", location(*at), k),
            (Awaits::Output, _) => say!("λe s. (e, {} s)", k),
            (Awaits::Name { .. }, _) => say!("λe. {} (e/{})", k, name),
            (Awaits::Ref { .. }, _) => say!("ref λl. {} (l/{})", k, name),
            (Awaits::Command { .. }, _) => say!("{} {} {}", meaning(self.node), r, k),
            (Awaits::Bound { location: at, .. }, _) => say!("{} ({}/{})", k, location(*at), name),
            (Awaits::Stop, _) => say!("λs. stop"),
            (Awaits::Declare { .. }, _) => {
                let merge = if medium == Medium::Page { say!("λr″. {} (r′[r″])", k) } else { say!("… {}", k) };
                say!("λr′. {} {}[r′] {}", meaning(second), r, merge)
            }
            (Awaits::Merge { env, first }, _) => say!("λr′. {} (({})[r′])", k, syntax.little_env(env, *first, medium)),
            (Awaits::Body { .. }, _) => say!("λr′. {} {}[r′] {}", meaning(second), r, k),
        }
    }

    /// In plain words.
    pub fn gloss(&self, syntax: &Syntax, medium: Medium) -> Line {
        let name = syntax.declared_name(self.node).map(Line::from).unwrap_or_default();
        let second = || syntax.phrase(syntax.second(self.node), medium.budget(BRIEF));
        match (&self.awaits, &syntax.tree[self.node]) {
            (Awaits::Deref, _) => say!("fetch, if it is a location"),
            (Awaits::Cont, _) => say!("fetch what the location holds"),
            (Awaits::Is(domain), _) => say!("must be {}", domain.in_words()),
            (Awaits::Cond { .. }, Phrase::While(..)) => say!("if true, run the body and loop"),
            (Awaits::Cond { .. }, Phrase::If { no: None, .. }) => say!("if true, run the branch"),
            (Awaits::Cond { .. }, _) => say!("then pick a branch"),
            (Awaits::Target { .. }, _) => say!("keep the location; find its new value"),
            (Awaits::Operand { .. }, _) => say!("keep it, and evaluate {}", second()),
            (Awaits::Operate { left }, _) => say!("then work out {} {} it", syntax.value(left), self.operator(syntax)),
            (Awaits::Negate, _) => say!("then negate it"),
            (Awaits::Argument { .. }, _) => say!("keep it, and evaluate the argument"),
            (Awaits::Enter { .. }, _) => say!("then run its body on that argument"),
            (Awaits::Update { location: at }, _) => say!("then store it in {}", location(*at)),
            (Awaits::Output, _) => say!("then add it to the answer"),
            (Awaits::Name { .. }, _) => say!("then name it {}", name),
            (Awaits::Ref { .. }, _) => say!("then put it in a new location, for {}", name),
            (Awaits::Command { .. }, Phrase::While(..)) => say!("then go round the loop again"),
            (Awaits::Command { .. }, _) => say!("then run the rest, from line {}", syntax.line_of(self.node)),
            (Awaits::Bound { location: at, .. }, _) => say!("then let {} denote {}", name, location(*at)),
            (Awaits::Stop, _) => say!("then stop"),
            (Awaits::Declare { .. }, _) => say!("then make the later declarations"),
            (Awaits::Merge { .. }, _) => say!("then join it to the earlier bindings"),
            (Awaits::Body { .. }, _) => say!("then run the block with those names"),
        }
    }

    fn operator(&self, syntax: &Syntax) -> &'static str {
        if let Phrase::Operation(binary, ..) = &syntax.tree[self.node] { binary.symbol() } else { "" }
    }
}

impl State {
    /// The notation of the frame that has `index` others above it.
    pub fn frame_notation(&self, index: usize, syntax: &Syntax, medium: Medium) -> Option<Line> {
        let mut frames = self.frames.iter_from(index);
        Some(frames.next()?.notation(frames.next(), syntax, medium))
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
