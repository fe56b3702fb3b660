//! MinML's code as the tree that marking compares.

use std::rc::Rc;

use super::print::{Code, Shape};
use super::syntax::{Bound, Expr, FunctionId, Syntax, TypeId};
use super::value::Kind;
use crate::ast::{Ast, AstNode, Binder, Constant, NodeKind, Scope};
use crate::lang::common::{CopiedCode, NodeId};
use crate::view::{Budget, Line};

pub const DIV_ZERO: &str = "DivZero";

/// A student's code, as MinML's own parser has read it.
pub struct Written {
    pub syntax: Rc<Syntax>,
    pub copied: CopiedCode,
    /// The trees of the closures that were set aside, in order.
    pub closures: Vec<Ast>,
    /// Whether the program has a variable that would otherwise be taken for the value DivZero.
    pub has_its_own_div_zero: bool,
}

pub fn of_state(syntax: &Rc<Syntax>, code: Code) -> Ast {
    Rc::new(Node { syntax: syntax.clone(), written: None, code, nesting: 0 })
}

pub fn of_written(written: &Rc<Written>, node: NodeId) -> Ast {
    let (syntax, code) = (written.syntax.clone(), Code::Text(node));
    Node { syntax, written: Some(written.clone()), code, nesting: 0 }.or_its_closure()
}

impl Written {
    pub fn is_div_zero(&self, node: NodeId) -> bool {
        matches!(&self.syntax.tree[node], Expr::Var(name, None) if name.as_str().eq_ignore_ascii_case(DIV_ZERO))
            && !self.has_its_own_div_zero
    }

    pub fn closure_at(&self, node: NodeId) -> Option<&Ast> {
        let Expr::Var(name, _) = &self.syntax.tree[node] else { return None };
        self.closures.get(CopiedCode::closure_number(name.as_str())?)
    }

    pub fn is_underlined(&self, node: NodeId) -> bool {
        self.copied.is_underlined(self.syntax.tree.span(node))
    }
}

struct Node {
    syntax: Rc<Syntax>,
    written: Option<Rc<Written>>,
    code: Code,
    /// How many functions of the tree lie around it. A variable that is bound further out is the environment's.
    nesting: usize,
}

/// A closure's function, which may be written as its name.
struct ClosedFunction {
    text: Node,
    id: FunctionId,
}

struct TypeNode {
    syntax: Rc<Syntax>,
    id: TypeId,
}

impl Node {
    fn part(&self, code: Code, nesting: usize) -> Self {
        Self { syntax: self.syntax.clone(), written: self.written.clone(), code, nesting }
    }

    /// What the student wrote here, if this node is a student's.
    fn written(&self) -> Option<(&Written, NodeId)> {
        Some((self.written.as_deref()?, self.code.node()?))
    }

    fn or_its_closure(self) -> Ast {
        match self.written().and_then(|(written, node)| written.closure_at(node)) {
            Some(closure) => closure.clone(),
            None => Rc::new(self),
        }
    }

    fn constant(&self, constant: Constant) -> NodeKind {
        let is_underlined = self.written().is_some_and(|(written, node)| written.is_underlined(node));
        if is_underlined { NodeKind::Value(constant) } else { NodeKind::Constant(constant) }
    }
}

impl AstNode for Node {
    fn kind(&self) -> NodeKind {
        match self.code.shape(&self.syntax) {
            _ if self.written().is_some_and(|(written, node)| written.is_div_zero(node)) => {
                NodeKind::Value(Constant::BuiltIn(DIV_ZERO))
            }
            Shape::Leaf(Expr::Num(int)) => self.constant(Constant::Integer(int.to_big_int().into_owned())),
            Shape::Leaf(Expr::Bool(truth)) => self.constant(Constant::Boolean(*truth)),
            Shape::Leaf(Expr::Var(_, Some(binder))) if binder.distance < self.nesting => {
                NodeKind::Bound { distance: binder.distance, index: usize::from(binder.names == Bound::Function) }
            }
            Shape::Leaf(Expr::Var(name, _)) => NodeKind::Free(name.to_string()),
            Shape::Leaf(Expr::Fun(_)) => NodeKind::Form { name: "fun", variables: 2 },
            Shape::Primitive(operator, ..) | Shape::Leaf(&Expr::Primitive { operator, .. }) => {
                NodeKind::form(operator.symbol())
            }
            Shape::If(..) | Shape::Leaf(Expr::If { .. }) => NodeKind::form("if"),
            Shape::Apply(..) | Shape::Leaf(Expr::Apply { .. }) => NodeKind::Application,
            Shape::Value(value) => match &value.kind {
                Kind::Int(int) => NodeKind::Value(Constant::Integer(int.to_big_int().into_owned())),
                Kind::Bool(truth) => NodeKind::Value(Constant::Boolean(*truth)),
                Kind::Closure(closure) => {
                    NodeKind::Closure { environment: Some(closure.env.as_ref().map_or(0, |env| env.label)) }
                }
                Kind::DivZero(_) => NodeKind::Value(Constant::BuiltIn(DIV_ZERO)),
            },
            Shape::Hole => NodeKind::form("[ ]"),
        }
    }

    fn children(&self) -> Vec<Ast> {
        let child = |code| self.part(code, self.nesting).or_its_closure();
        match self.code.shape(&self.syntax) {
            Shape::Leaf(&Expr::Fun(id)) => {
                let function = self.syntax.function(id);
                let body = self.part(Code::Text(function.body), self.nesting + 1).or_its_closure();
                vec![type_node(&self.syntax, function.result), type_node(&self.syntax, function.argument), body]
            }
            Shape::Primitive(_, left, right) | Shape::Apply(left, right) => [left, right].map(child).into(),
            Shape::If(test, yes, no) => [test, yes, no].map(child).into(),
            Shape::Value(value) => match &value.kind {
                Kind::Closure(closure) => {
                    let text = self.part(Code::Text(self.syntax.function(closure.function).node), 0);
                    vec![Rc::new(ClosedFunction { text, id: closure.function })]
                }
                Kind::Int(_) | Kind::Bool(_) | Kind::DivZero(_) => Vec::new(),
            },
            Shape::Leaf(_) | Shape::Hole => Vec::new(),
        }
    }

    fn binder(&self) -> Option<Binder> {
        let Shape::Leaf(&Expr::Fun(id)) = self.code.shape(&self.syntax) else { return None };
        let function = self.syntax.function(id);
        Some(Binder { names: vec![function.parameter.to_string(), function.name.to_string()], first_child_in_scope: 2 })
    }

    /// Nothing is ever substituted in MinML, so its variables keep the program's names.
    fn print(&self, _scope: &Scope) -> Line {
        match self.written() {
            Some((written, node)) => written.copied.quotation(self.syntax.tree.span(node)),
            None => self.syntax.line(self.code.clone(), Budget::PHRASE),
        }
    }
}

impl AstNode for ClosedFunction {
    fn kind(&self) -> NodeKind {
        self.text.kind()
    }

    fn children(&self) -> Vec<Ast> {
        self.text.children()
    }

    fn binder(&self) -> Option<Binder> {
        self.text.binder()
    }

    fn abbreviations(&self) -> Vec<String> {
        let syntax = &self.text.syntax;
        let function = syntax.function(self.id);
        let tag = syntax.namesakes.tag(function.node, &syntax.source);
        vec![format!("{}{tag}", function.name), function.name.to_string()]
    }

    fn print(&self, _scope: &Scope) -> Line {
        self.text.syntax.function_name(self.id)
    }
}

fn type_node(syntax: &Rc<Syntax>, id: TypeId) -> Ast {
    Rc::new(TypeNode { syntax: syntax.clone(), id })
}

impl AstNode for TypeNode {
    fn kind(&self) -> NodeKind {
        match self.id {
            TypeId::Int => NodeKind::Constant(Constant::BuiltIn("int")),
            TypeId::Bool => NodeKind::Constant(Constant::BuiltIn("bool")),
            TypeId::Arrow(_) => NodeKind::form("->"),
        }
    }

    fn children(&self) -> Vec<Ast> {
        match self.syntax.types.as_arrow(self.id) {
            Some((from, to)) => vec![type_node(&self.syntax, from), type_node(&self.syntax, to)],
            None => Vec::new(),
        }
    }

    fn print(&self, _scope: &Scope) -> Line {
        self.syntax.type_line(self.id)
    }
}
