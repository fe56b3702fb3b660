//! Code and values, as one kind of shared tree. All three ways of running work on it.
//!
//! A local variable is resolved to the block that binds it before the run. Substitution then never searches for a
//! name, and the environment model knows which frame to look in.

use std::ops::Deref;

use super::atom::Atom;
use crate::lang::common::Name;
use crate::machine::{Buffer, Shared, ShortList};
use crate::source::Span;

#[derive(Clone)]
pub struct Term(Shared<TermNode>);

pub struct TermNode {
    pub form: Form,
    pub parts: ShortList<Term>,
    pub span: Span,
    /// The step that made it; 0 if it stands so in the program.
    pub made_at: u64,
    /// How many blocks out the farthest of its loose variables is bound; 0 if it has none.
    pub binders_reached: u32,
    pub globals: GlobalNameSet,
}

/// Each with what its parts are.
#[derive(Clone)]
pub enum Form {
    Atom(Atom),
    /// The car and the cdr.
    Pair(Pair),
    /// A lambda, with the environment in which it was evaluated.
    Closure(Env),
    /// A lambda that was substituted for a name.
    Named(Alias),
    /// The variable with this index, of the block that is `up` blocks out.
    Local {
        name: Name,
        up: u32,
        index: u32,
    },
    Global(Identifier),
    /// The right side.
    Define(Identifier),
    /// The right side. It holds the variable to be set.
    Set(Term),
    /// The operator, then the operands.
    Apply,
    /// The test and the two branches.
    If,
    /// The body.
    Lambda(Shared<Block>),
    /// The right sides, then the body.
    Let(Shared<Block>),
    Letrec(Shared<Block>),
    /// A body of several expressions.
    Sequence,
    /// Only in the picture of a context.
    Hole,
}

/// What is known of a pair without walking it.
#[derive(Clone, Copy)]
pub struct Pair {
    /// How many pairs its cdrs lead through.
    pub length: usize,
    pub is_list: bool,
    pub holds_a_procedure: bool,
}

/// A name, with its number among the different names of the program.
#[derive(Clone, PartialEq, Eq)]
pub struct Identifier {
    pub name: Name,
    pub number: usize,
}

/// The variables that a `lambda`, `let` or `letrec` binds.
#[derive(Clone)]
pub struct Block {
    /// Counted from 1, in the order of the source.
    pub number: usize,
    pub variables: Buffer<Identifier>,
    /// The globals that its variables would capture.
    pub capturable_globals: GlobalNameSet,
    /// Whether anything is stored in its variables once they are bound.
    pub has_boxes: bool,
}

/// The name that a folded procedure goes by.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Alias {
    pub name: Name,
    pub subscript: Option<u64>,
}

/// A set of global names. It may seem to hold some that it does not.
#[derive(Clone, Copy, Default)]
pub struct GlobalNameSet(u64);

/// `None` is the global environment, GE.
pub type Env = Option<Shared<EnvFrame>>;

/// A frame of the environment model.
pub struct EnvFrame {
    /// The n of its name, En.
    pub number: u64,
    pub made_at: u64,
    pub parent: Env,
    /// The number of the environment that was current when it was made.
    pub control_link: u64,
    /// The application, `let` or `letrec` that made it.
    pub created_by: Term,
    pub block: Shared<Block>,
    /// What its variables were first bound to.
    pub initial_values: ShortList<Term>,
    /// Where the store has its present values, if they can change.
    pub boxes: Option<usize>,
}

impl Term {
    #[inline(always)]
    pub fn new(form: Form, parts: impl IntoIterator<Item = Term>, span: Span, made_at: u64) -> Self {
        let parts: ShortList<_> = parts.into_iter().collect();
        let (mut binders_reached, mut globals) = match &form {
            Form::Local { up, .. } => (up + 1, GlobalNameSet::default()),
            Form::Global(identifier) => (0, GlobalNameSet::singleton(identifier)),
            Form::Set(variable) => (variable.binders_reached, variable.globals),
            _ => (0, GlobalNameSet::default()),
        };
        let first_in_scope = form.first_part_in_scope();
        for (index, part) in parts.iter().enumerate() {
            binders_reached =
                binders_reached.max(part.binders_reached.saturating_sub(u32::from(index >= first_in_scope)));
            globals = globals.union(part.globals);
        }
        Self(Shared::new(TermNode { form, parts, span, made_at, binders_reached, globals }))
    }

    #[inline]
    pub fn atom(atom: Atom, span: Span, made_at: u64) -> Self {
        Self::new(Form::Atom(atom), [], span, made_at)
    }

    pub fn pair(car: Self, cdr: Self, span: Span, made_at: u64) -> Self {
        let holds_a_procedure = car.holds_a_procedure() || cdr.holds_a_procedure();
        let pair = match &cdr.form {
            Form::Pair(rest) => Pair { length: rest.length + 1, is_list: rest.is_list, holds_a_procedure },
            _ => Pair { length: 1, is_list: cdr.is_list(), holds_a_procedure },
        };
        Self::new(Form::Pair(pair), [car, cdr], span, made_at)
    }

    pub fn hole() -> Self {
        Self::new(Form::Hole, [], Span::default(), 0)
    }

    pub fn with_parts(&self, parts: impl IntoIterator<Item = Term>) -> Self {
        Self::new(self.form.clone(), parts, self.span, self.made_at)
    }

    pub fn address(&self) -> usize {
        self.0.address()
    }

    /// The `lambda` of a procedure that is no primitive.
    #[inline]
    pub fn lambda(&self) -> Option<&Self> {
        match self.form {
            Form::Lambda(_) => Some(self),
            Form::Closure(_) | Form::Named(_) => self.parts.first(),
            _ => None,
        }
    }
}

impl Deref for Term {
    type Target = TermNode;

    #[inline]
    fn deref(&self) -> &TermNode {
        &self.0
    }
}

impl TermNode {
    #[inline]
    pub fn as_atom(&self) -> Option<&Atom> {
        if let Form::Atom(atom) = &self.form { Some(atom) } else { None }
    }

    /// The name of a variable.
    pub fn variable(&self) -> Option<&Name> {
        match &self.form {
            Form::Local { name, .. } | Form::Global(Identifier { name, .. }) => Some(name),
            _ => None,
        }
    }

    pub fn is_boolean(&self) -> bool {
        matches!(self.form, Form::Atom(Atom::Boolean(_)))
    }

    pub fn is_list(&self) -> bool {
        matches!(self.form, Form::Atom(Atom::Empty) | Form::Pair(Pair { is_list: true, .. }))
    }

    pub fn holds_a_procedure(&self) -> bool {
        matches!(
            self.form,
            Form::Lambda(_) | Form::Named(_) | Form::Closure(_) | Form::Pair(Pair { holds_a_procedure: true, .. })
        )
    }
}

impl Form {
    #[inline]
    pub fn block(&self) -> Option<&Shared<Block>> {
        match self {
            Self::Lambda(block) | Self::Let(block) | Self::Letrec(block) => Some(block),
            _ => None,
        }
    }

    /// The index from which its parts are in the scope of its own variables, if it has any.
    #[inline]
    pub fn first_part_in_scope(&self) -> usize {
        match self {
            Self::Lambda(_) | Self::Letrec(_) => 0,
            Self::Let(block) => block.variables.len(),
            _ => usize::MAX,
        }
    }
}

impl GlobalNameSet {
    pub fn singleton(identifier: &Identifier) -> Self {
        Self(1 << (identifier.number % 64))
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub fn may_intersect(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// A frame, and those that it extends. GE is not among them.
pub fn frame_chain(env: &Env) -> impl Iterator<Item = &Shared<EnvFrame>> {
    std::iter::successors(env.as_ref(), |frame| frame.parent.as_ref())
}

/// The n of En, and 0 for GE.
pub fn env_number(env: &Env) -> u64 {
    env.as_ref().map_or(0, |frame| frame.number)
}
