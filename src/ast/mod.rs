//! An abstract syntax tree with binders, through which shared code sees any language's terms, and compares them.
//!
//! A language does not copy its terms into this tree. It describes one node at a time, when it is asked. So a
//! comparison costs no more than the smaller of its two trees, even if the other shares its parts exponentially.

mod comparison;
mod flat;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use num_bigint::BigInt;

pub use comparison::{Comparison, Difference, matches};
pub use flat::{FlatTree, SubtermHash};

use crate::view::{Line, TextKind};

pub type Ast = Rc<dyn AstNode>;

pub trait AstNode {
    fn kind(&self) -> NodeKind;

    fn children(&self) -> Vec<Ast>;

    /// The variables that it binds, if there are any.
    fn binder(&self) -> Option<Binder> {
        None
    }

    /// The names that may be written in its place, such as that of a folded function.
    fn abbreviations(&self) -> Vec<String> {
        Vec::new()
    }

    /// Its text, short enough for a sentence. Variables that are bound around it take their names from `scope`.
    fn print(&self, scope: &Scope) -> Line;
}

/// All that tells two nodes apart, besides their children. The names of bound variables are no part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// An operator, or a form such as `if`, with the number of variables that it binds.
    Form {
        name: &'static str,
        variables: usize,
    },
    Application,
    Constant(Constant),
    /// A constant that has been evaluated, in a language that underlines those.
    Value(Constant),
    /// The variable with this index, of the binder that is `distance` binders out.
    Bound {
        distance: usize,
        index: usize,
    },
    Free(String),
    /// Its one child is its function. Environments are numbered, and a student may leave the number out.
    Closure {
        environment: Option<u64>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Integer(BigInt),
    /// The bits of a double, as [`Constant::double`] gives them.
    Double(u64),
    Boolean(bool),
    String(String),
    Symbol(String),
    /// One that the language names itself, such as `DivZero` or a primitive.
    BuiltIn(&'static str),
}

pub struct Binder {
    pub names: Vec<String>,
    /// The variables are in scope in this child and in those after it.
    pub first_child_in_scope: usize,
}

/// The names that are bound around a node, by binder, the innermost first.
#[derive(Default)]
pub struct Scope(Vec<Vec<String>>);

/// The indices of the children that lead from the root of a tree to one of its nodes.
pub type SubtermPath = Vec<usize>;

impl NodeKind {
    /// A form that binds no variable.
    pub fn form(name: &'static str) -> Self {
        Self::Form { name, variables: 0 }
    }
}

impl Constant {
    /// Every NaN is the same constant. So are 0 and -0, since a result prints both as 0.
    pub fn double(number: f64) -> Self {
        let canonical = if number.is_nan() { f64::NAN } else { number + 0.0 };
        Self::Double(canonical.to_bits())
    }
}

impl Scope {
    pub fn name(&self, distance: usize, index: usize) -> Option<&str> {
        Some(self.0.get(distance)?.get(index)?)
    }
}

/// A node that is no part of any language's terms, such as a closure that a student has written.
pub struct PlainNode {
    pub kind: NodeKind,
    pub children: Vec<Ast>,
    pub text: Line,
}

impl PlainNode {
    pub fn free(name: &str) -> Ast {
        let text = Line::new(TextKind::Name, name.to_owned());
        Rc::new(Self { kind: NodeKind::Free(name.to_owned()), children: Vec::new(), text })
    }
}

impl AstNode for PlainNode {
    fn kind(&self) -> NodeKind {
        self.kind.clone()
    }

    fn children(&self) -> Vec<Ast> {
        self.children.clone()
    }

    fn print(&self, _scope: &Scope) -> Line {
        self.text.clone()
    }
}

pub fn subterm(tree: &Ast, path: &[usize]) -> Option<Ast> {
    path.iter().try_fold(tree.clone(), |node, &index| node.children().into_iter().nth(index))
}
