//! Presents MinML's code, whether a state's or a student's, as the shared [`Ast`] that marking compares.

use std::rc::Rc;

use super::print::{Code, CodeShape};
use super::syntax::{BoundName, Expr, FunctionId, Syntax, TypeId};
use super::value::ValueKind;
use crate::ast::{Ast, AstNode, Binder, Constant, NodeKind, Scope};
use crate::lang::common::{CopiedCode, NodeId};
use crate::view::{Budget, Line};

pub const DIV_ZERO: &str = "DivZero";

/// A student's code, parsed by MinML's own parser.
pub struct ParsedStudentCode {
    pub syntax: Rc<Syntax>,
    pub copied: CopiedCode,
    /// The trees of the closures in the student's text, in order. The parser sees a placeholder name for each.
    pub closures: Vec<Ast>,
    /// Whether `DivZero` is a variable of the program, and so does not mean the error value.
    pub has_div_zero_variable: bool,
}

pub fn from_state(syntax: &Rc<Syntax>, code: Code) -> Ast {
    Rc::new(CodeNode { syntax: syntax.clone(), student_code: None, code, nesting: 0 })
}

pub fn from_student_code(student_code: &Rc<ParsedStudentCode>, node: NodeId) -> Ast {
    let syntax = student_code.syntax.clone();
    let code = Code::Text(node);
    CodeNode { syntax, student_code: Some(student_code.clone()), code, nesting: 0 }.resolve_closure()
}

impl ParsedStudentCode {
    pub fn is_div_zero(&self, node: NodeId) -> bool {
        matches!(&self.syntax.tree[node], Expr::Var(name, None) if name.as_str().eq_ignore_ascii_case(DIV_ZERO))
            && !self.has_div_zero_variable
    }

    pub fn closure_at(&self, node: NodeId) -> Option<&Ast> {
        let Expr::Var(name, _) = &self.syntax.tree[node] else { return None };
        self.closures.get(CopiedCode::closure_number(name.as_str())?)
    }

    pub fn is_underlined(&self, node: NodeId) -> bool {
        self.copied.is_underlined(self.syntax.tree.span(node))
    }
}

struct CodeNode {
    syntax: Rc<Syntax>,
    student_code: Option<Rc<ParsedStudentCode>>,
    code: Code,
    /// How many `fun`s of this tree enclose the node. A variable that is bound outside them all counts as free.
    nesting: usize,
}

/// The function inside a closure, which a student may abbreviate to its name.
struct ClosureFunctionNode {
    function: CodeNode,
    id: FunctionId,
}

struct DeclaredTypeNode {
    syntax: Rc<Syntax>,
    id: TypeId,
}

impl CodeNode {
    fn child(&self, code: Code, nesting: usize) -> Self {
        Self { syntax: self.syntax.clone(), student_code: self.student_code.clone(), code, nesting }
    }

    /// Returns the student's code and this node's place in it, or `None` if the node belongs to a state.
    fn student_code(&self) -> Option<(&ParsedStudentCode, NodeId)> {
        Some((self.student_code.as_deref()?, self.code.node()?))
    }

    /// Returns this node as a tree, or the closure's tree if the node is the placeholder for a closure.
    fn resolve_closure(self) -> Ast {
        match self.student_code().and_then(|(student_code, node)| student_code.closure_at(node)) {
            Some(closure) => closure.clone(),
            None => Rc::new(self),
        }
    }

    fn constant(&self, constant: Constant) -> NodeKind {
        let is_underlined = self.student_code().is_some_and(|(student_code, node)| student_code.is_underlined(node));
        if is_underlined { NodeKind::Value(constant) } else { NodeKind::Constant(constant) }
    }
}

impl AstNode for CodeNode {
    fn kind(&self) -> NodeKind {
        match self.code.shape(&self.syntax) {
            _ if self.student_code().is_some_and(|(student_code, node)| student_code.is_div_zero(node)) => {
                NodeKind::Value(Constant::BuiltIn(DIV_ZERO))
            }
            CodeShape::Leaf(Expr::Num(int)) => self.constant(Constant::Integer(int.to_big_int().into_owned())),
            CodeShape::Leaf(Expr::Bool(truth)) => self.constant(Constant::Boolean(*truth)),
            CodeShape::Leaf(Expr::Var(_, Some(binder))) if binder.distance < self.nesting => NodeKind::Bound {
                distance: binder.distance,
                index: usize::from(binder.bound_name == BoundName::Function),
            },
            CodeShape::Leaf(Expr::Var(name, _)) => NodeKind::Free(name.to_string()),
            CodeShape::Leaf(Expr::Fun(_)) => NodeKind::Form { name: "fun", variables: 2 },
            CodeShape::Primitive(operator, ..) | CodeShape::Leaf(&Expr::Primitive { operator, .. }) => {
                NodeKind::form(operator.symbol())
            }
            CodeShape::If(..) | CodeShape::Leaf(Expr::If { .. }) => NodeKind::form("if"),
            CodeShape::Apply(..) | CodeShape::Leaf(Expr::Apply { .. }) => NodeKind::Application,
            CodeShape::Value(value) => match &value.kind {
                ValueKind::Int(int) => NodeKind::Value(Constant::Integer(int.to_big_int().into_owned())),
                ValueKind::Bool(truth) => NodeKind::Value(Constant::Boolean(*truth)),
                ValueKind::Closure(closure) => {
                    NodeKind::Closure { environment: Some(closure.env.as_ref().map_or(0, |env| env.label)) }
                }
                ValueKind::DivZero(_) => NodeKind::Value(Constant::BuiltIn(DIV_ZERO)),
            },
            CodeShape::Hole => NodeKind::form("[ ]"),
        }
    }

    fn children(&self) -> Vec<Ast> {
        let child = |code| self.child(code, self.nesting).resolve_closure();
        match self.code.shape(&self.syntax) {
            CodeShape::Leaf(&Expr::Fun(id)) => {
                let function = self.syntax.function(id);
                let body = self.child(Code::Text(function.body), self.nesting + 1).resolve_closure();
                vec![type_node(&self.syntax, function.result), type_node(&self.syntax, function.argument), body]
            }
            CodeShape::Primitive(_, left, right) | CodeShape::Apply(left, right) => [left, right].map(child).into(),
            CodeShape::If(test, yes, no) => [test, yes, no].map(child).into(),
            CodeShape::Value(value) => match &value.kind {
                ValueKind::Closure(closure) => {
                    let text = self.child(Code::Text(self.syntax.function(closure.function).node), 0);
                    vec![Rc::new(ClosureFunctionNode { function: text, id: closure.function })]
                }
                ValueKind::Int(_) | ValueKind::Bool(_) | ValueKind::DivZero(_) => Vec::new(),
            },
            CodeShape::Leaf(_) | CodeShape::Hole => Vec::new(),
        }
    }

    fn binder(&self) -> Option<Binder> {
        let CodeShape::Leaf(&Expr::Fun(id)) = self.code.shape(&self.syntax) else { return None };
        let function = self.syntax.function(id);
        Some(Binder { names: vec![function.parameter.to_string(), function.name.to_string()], first_child_in_scope: 2 })
    }

    /// Nothing is ever substituted in MinML, so its variables keep the program's names.
    fn print(&self, _scope: &Scope) -> Line {
        match self.student_code() {
            Some((student_code, node)) => student_code.copied.quotation(self.syntax.tree.span(node)),
            None => self.syntax.line(self.code.clone(), Budget::PHRASE),
        }
    }
}

impl AstNode for ClosureFunctionNode {
    fn kind(&self) -> NodeKind {
        self.function.kind()
    }

    fn children(&self) -> Vec<Ast> {
        self.function.children()
    }

    fn binder(&self) -> Option<Binder> {
        self.function.binder()
    }

    fn abbreviations(&self) -> Vec<String> {
        let syntax = &self.function.syntax;
        let function = syntax.function(self.id);
        let tag = syntax.disambiguator.tag(function.node, &syntax.source);
        vec![format!("{}{tag}", function.name), function.name.to_string()]
    }

    fn print(&self, _scope: &Scope) -> Line {
        self.function.syntax.function_name(self.id)
    }
}

fn type_node(syntax: &Rc<Syntax>, id: TypeId) -> Ast {
    Rc::new(DeclaredTypeNode { syntax: syntax.clone(), id })
}

impl AstNode for DeclaredTypeNode {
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
