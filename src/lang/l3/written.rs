//! Reads the code that a student has written for a state, in any of the three ways to run.

use std::mem::discriminant;
use std::rc::Rc;

use super::atom::{Atom, Primitive};
use super::likeness::are_alike;
use super::machine::L3;
use super::parse::parse;
use super::print::{Notation, Printed, parameters, procedure_name};
use super::state::State;
use super::term::{Block, Form, Term, chain, number_of};
use super::words::parts_of;
use crate::lang::common::{Closures, Copied, CopiedClosure, Name, as_typed};
use crate::machine::{Moment, Run, Shared, Value, View, Writable};
use crate::source::{Diagnostic, Source, Span, deeper, plain};
use crate::view::{self, Budget, Folding, Line};

impl Writable for Moment<L3> {
    fn is_written_as(&self, text: &str) -> Result<bool, Diagnostic> {
        // A last value may be written as a result is, and a list with a closure in it can only be written as printed.
        let squeezed = |text: &str| plain(text).split_whitespace().collect::<String>();
        let own = self.state.term_within(usize::MAX);
        let printed =
            || view::spell(Printed::new(&self.machine, Folding::Unfolded, &own, Notation::Code), Budget::STATE);
        if self.answer().result.into_iter().chain([printed()]).any(|shown| squeezed(&shown) == squeezed(text)) {
            return Ok(true);
        }
        let written = Written::read(text, self)?;
        Ok(written.is_alike(&written.term, &own))
    }

    fn rewritten(&self, text: &str) -> Option<Box<dyn Run>> {
        let (written, own) = (Written::read(text, self).ok()?, self.state.term_within(usize::MAX));
        // The global environment has a cell for each of the program's own definitions, and for no other.
        if defined(&written.term) != defined(&own) {
            return None;
        }
        let term = written.adopted(&written.term, Some(&own), 0)?;
        Some(self.diverted_to(self.state.with_code(term)))
    }
}

struct Written<'a> {
    copied: Copied,
    term: Term,
    moment: &'a Moment<L3>,
}

impl<'a> Written<'a> {
    fn read(text: &str, moment: &'a Moment<L3>) -> Result<Self, Diagnostic> {
        let syntax = &moment.machine.syntax;
        let closures = if moment.machine.way.substitutes() { Closures::Lambdas } else { Closures::SetAside };
        let copied = Copied::new(text, &syntax.source, closures);
        let has_a_lambda_of_its_own = syntax.source.text().contains('λ');
        let text = if has_a_lambda_of_its_own { copied.text.clone() } else { copied.text.replace("(λ", "(lambda ") };
        let typed = parse(&Rc::new(Source::new("", &text)))?.program;

        // The program's other expressions may be copied along with the one that is being evaluated.
        let (earlier, later) = (&syntax.program[..moment.state.index], syntax.program.get(moment.state.index + 1..));
        let are_copies = |typed: &[Term], own: &[Term]| typed.iter().zip(own).all(|(typed, own)| typed.equals(own));
        let mut typed = typed.as_slice();
        if typed.len() > earlier.len() && are_copies(typed, earlier) {
            typed = &typed[earlier.len()..];
        }
        if let Some(later) = later.filter(|later| typed.len() > later.len()) {
            let (current, rest) = typed.split_at(typed.len() - later.len());
            typed = if are_copies(rest, later) { current } else { typed };
        }
        let term = match typed {
            [only] => only.clone(),
            body => Term::new(Form::Sequence, body.to_vec(), Span::default(), 0),
        };
        Ok(Self { copied, term, moment })
    }

    fn is_alike(&self, typed: &Term, own: &Term) -> bool {
        are_alike(typed, own, |typed, own| self.as_shown(typed, own))
    }

    /// Reads what the screen shows but a program cannot say, and gives the parts that are still to be compared.
    fn as_shown<'t>(&self, typed: &'t Term, own: &'t Term) -> Option<(&'t [Term], &'t [Term])> {
        let has_environments = !self.moment.machine.way.substitutes();
        let is_shown = match (&typed.form, &own.form, word(typed)) {
            (Form::Apply, Form::Sequence, _) => return Some((body_of_begin(typed)?, &own.parts)),
            (Form::Set(variable), Form::Set(own_variable), _) => {
                return self.as_shown(variable, own_variable).map(|_| (&*typed.parts, &*own.parts));
            }
            (Form::Atom(Atom::String(typed)), Form::Atom(Atom::String(own)), _) => plain(typed) == plain(own),
            (Form::Global(word), Form::Local { name, .. }, _) => has_environments && word.name == *name,
            (_, Form::Named(alias), Some(word)) => {
                word == alias.name.as_str() || word == as_typed(&Line::from(alias).to_string())
            }
            (_, Form::Closure(_), Some(word)) => self.copied.closure(word).is_some_and(|it| self.is_closure(it, own)),
            (_, Form::Atom(atom), Some(word)) => unwritable(word).is_some_and(|written| written.is_same_as(atom)),
            _ => false,
        };
        is_shown.then_some((&[], &[]))
    }

    fn is_closure(&self, written: &CopiedClosure, own: &Term) -> bool {
        let (Form::Closure(env), Some(lambda), machine) = (&own.form, own.lambda(), &self.moment.machine) else {
            return false;
        };
        let name = procedure_name(machine, lambda).to_string();
        let spellings = [
            name.split('@').next().map(str::to_owned),
            lambda.form.block().map(|block| parameters(block).to_string()),
            Some(view::spell(Printed::new(machine, Folding::Unfolded, lambda, Notation::Code), Budget::STATE)),
            Some(name),
        ];
        written.could_hold(number_of(env)) && spellings.iter().flatten().any(|spelling| written.is_of(spelling))
    }

    /// What is written, made of the program's own names and blocks. It stands where the state has `own`, inside
    /// `depth` blocks of the code.
    fn adopted(&self, typed: &Term, own: Option<&Term>, depth: u32) -> Option<Term> {
        if let Some(own) = own.filter(|own| self.is_alike(typed, own)) {
            return Some(own.clone());
        }
        let (form, parts) = match (&typed.form, body_of_begin(typed)) {
            (Form::Global(word), _) => return self.meaning(&word.name, own, depth),
            (_, Some(body @ [_, _, ..])) => (Form::Sequence, body),
            (Form::Define(_), _) => (own?.form.clone(), &*typed.parts),
            (Form::Set(variable), _) => {
                (Form::Set(self.adopted(variable, None, depth).filter(|it| it.variable().is_some())?), &*typed.parts)
            }
            (Form::Lambda(block), _) => (Form::Lambda(self.block_like(block)?), &*typed.parts),
            (Form::Let(block), _) => (Form::Let(self.block_like(block)?), &*typed.parts),
            (Form::Letrec(block), _) => (Form::Letrec(self.block_like(block)?), &*typed.parts),
            (form, _) => (form.clone(), &*typed.parts),
        };
        let own = own.filter(|own| own.parts.len() == parts.len() && discriminant(&own.form) == discriminant(&form));
        let part = |(index, part): (usize, &Term)| {
            let depth = depth + u32::from(index >= form.first_part_in_scope());
            deeper(|| self.adopted(part, own.and_then(|own| own.parts.get(index)), depth))
        };
        let parts: Vec<_> = parts.iter().enumerate().map(part).collect::<Option<_>>()?;
        Some(Term::new(form, parts, own.map_or(Span::default(), |own| own.span), self.moment.step))
    }

    /// What a name that the written code does not bind stands for.
    fn meaning(&self, name: &Name, own: Option<&Term>, depth: u32) -> Option<Term> {
        let Moment { machine, state, step, .. } = self.moment;
        let leaf = |form| Term::new(form, [], Span::default(), *step);
        if self.copied.closure(name.as_str()).is_some() {
            // A closure that is miscopied is still this one.
            return own.filter(|own| matches!(own.form, Form::Closure(_))).cloned();
        }
        let local = chain(&state.env).zip(depth..).find_map(|(frame, up)| {
            let index = frame.block.variables.iter().position(|word| word.name == *name)?;
            Some(leaf(Form::Local { name: name.clone(), up, index: index as u32 }))
        });
        let word = machine.syntax.vocabulary.find(name);
        let global = word.as_ref().filter(|word| machine.syntax.cell_of(word, state.globals.len()).is_some());
        local
            .or_else(|| global.map(|word| leaf(Form::Global(word.clone()))))
            .or_else(|| self.folded(name))
            .or_else(|| unwritable(name.as_str()).map(|atom| leaf(Form::Atom(atom))))
            .or_else(|| word.map(|word| leaf(Form::Global(word))))
    }

    fn folded(&self, name: &Name) -> Option<Term> {
        let states = [&self.moment.state].into_iter().chain(self.moment.before());
        let terms: Vec<_> = states.map(|state: &State| state.term_within(usize::MAX)).collect();
        let typed = Term::atom(Atom::Symbol(name.clone()), Span::default(), 0);
        let is_it = |part: &&Term| matches!(part.form, Form::Named(_)) && self.as_shown(&typed, part).is_some();
        parts_of(&terms, Budget::STATE.0).into_iter().find(is_it).cloned()
    }

    /// One of the program's blocks with as many variables, and if it can be with the same.
    fn block_like(&self, typed: &Block) -> Option<Shared<Block>> {
        let blocks = self.moment.machine.syntax.terms().filter_map(|term| term.form.block());
        let namesakes = |block: &&Shared<Block>| {
            block.variables.iter().zip(typed.variables.iter()).filter(|(own, typed)| own.name == typed.name).count()
        };
        blocks.filter(|block| block.variables.len() == typed.variables.len()).max_by_key(namesakes).cloned()
    }
}

fn word(term: &Term) -> Option<&str> {
    match &term.form {
        Form::Global(word) => Some(word.name.as_str()),
        Form::Atom(Atom::Symbol(name)) => Some(name.as_str()),
        _ => None,
    }
}

fn defined(term: &Term) -> Option<&Name> {
    if let Form::Define(word) = &term.form { Some(&word.name) } else { None }
}

fn body_of_begin(term: &Term) -> Option<&[Term]> {
    let (operator, body) = term.parts.split_first().filter(|_| matches!(term.form, Form::Apply))?;
    (word(operator) == Some("begin")).then_some(body)
}

/// A value that prints as a word which no program can have for it.
fn unwritable(word: &str) -> Option<Atom> {
    match word {
        "#<void>" | "#void" | "void" => Some(Atom::Void),
        "Infinity" => Some(Atom::Number(f64::INFINITY)),
        "-Infinity" => Some(Atom::Number(f64::NEG_INFINITY)),
        "NaN" => Some(Atom::Number(f64::NAN)),
        _ => Primitive::named(word.strip_prefix("#<procedure:")?.strip_suffix('>')?).map(Atom::Primitive),
    }
}
