//! Builds the nodes of the tree in the arena.

use crate::ast::{Expr, ExprKind, Name, Pattern, PatternKind};
use crate::parser::{Parsed, Parser, error};
use bend_source::Span;

impl<'a> Parser<'a> {
    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn node(&self, span: Span, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { span, kind: self.arena.alloc(kind) }
    }

    /// The expression that runs from `start` to the last token.
    pub fn expr_since(&self, start: usize, kind: ExprKind<'a>) -> Expr<'a> {
        self.node(self.since(start), kind)
    }

    pub fn variable(&self, name: Name<'a>) -> Expr<'a> {
        self.node(name.span, ExprKind::Name(name.text))
    }

    /// A pattern for each name, which binds it.
    pub fn variable_patterns(&self, names: &[Name<'a>]) -> &'a [Pattern<'a>] {
        let bind =
            |name: &Name<'a>| Pattern { span: name.span, kind: PatternKind::Variable(name.text) };
        self.arena.alloc_slice_fill_iter(names.iter().map(bind))
    }

    pub fn call(&self, span: Span, callee: Expr<'a>, args: &[Expr<'a>]) -> Expr<'a> {
        self.node(span, ExprKind::Call { callee, args: self.slice(args), named: None })
    }

    pub fn call_prelude(&self, span: Span, name: &'static str, args: &[Expr<'a>]) -> Expr<'a> {
        self.call(span, self.node(span, ExprKind::Prelude(name)), args)
    }

    pub fn superposition(&self, start: usize, items: &[Expr<'a>]) -> Parsed<ExprKind<'a>> {
        if items.len() < 2 {
            return Err(error("a superposition has at least two values", self.since(start)).into());
        }
        Ok(ExprKind::Sup(self.slice(items)))
    }

    pub fn tree_node(&self, start: usize, children: &[Expr<'a>]) -> Parsed<Expr<'a>> {
        if children.len() != 2 {
            let error = error("a tree node has exactly two children", self.since(start));
            return Err(error.with_help("a leaf that holds a list is `!([...])`").into());
        }
        Ok(self.call_prelude(self.since(start), "Tree/Node", children))
    }
}
