//! `bend` and list comprehensions: like a `fold`, each is a recursive function applied on the spot.

use super::{BodyResolver, Meaning, binder};
use crate::hir::{Expr, ExprKind, Function, LocalId, Pattern, PatternKind, Rule, literal};
use bend_source::Span;
use bend_syntax::ast::{self, Binding};

impl<'a> BodyResolver<'_, 'a, '_> {
    /// `rules` is given the local by which the function knows itself.
    pub(super) fn recursion(
        &mut self,
        name: &'a str,
        span: Span,
        args: &[ast::Expr<'a>],
        rules: impl FnOnce(&mut Self, LocalId) -> Vec<Rule<'a>>,
    ) -> Expr<'a> {
        let args = self.exprs(args);
        let ((local, rules), free) = self.with_free(|this| {
            let local = this.fresh(None);
            (local, this.scoped(|this| rules(this, local)))
        });
        let function = Function { name, span, rules: self.slice(&rules), free };
        self.node(span, ExprKind::Loop { local, function: self.global.arena.alloc(function), args })
    }

    pub(super) fn state_patterns(&mut self, state: &[Binding<'a>]) -> Vec<Pattern<'a>> {
        state.iter().map(|(name, _)| binder(self.declare(name.text), name.span)).collect()
    }

    pub(super) fn bend(
        &mut self,
        span: Span,
        state: &[Binding<'a>],
        condition: ast::Expr<'a>,
        step: ast::Expr<'a>,
        base: ast::Expr<'a>,
    ) -> Expr<'a> {
        let args: Vec<_> = state.iter().map(|&(_, value)| value).collect();
        self.recursion("bend", span, &args, |this, itself| {
            let (patterns, condition) = (this.state_patterns(state), this.expr(condition));
            let step = this.scoped(|this| {
                this.bind("fork", Meaning::Fork(itself, state.len()));
                this.expr(step)
            });
            let base = this.expr(base);
            let body = this.if_else(span, condition, step, base);
            vec![this.arm(&patterns, body)]
        })
    }

    pub(super) fn comprehension(
        &mut self,
        span: Span,
        item: ast::Expr<'a>,
        element: ast::Pattern<'a>,
        list: ast::Expr<'a>,
        filter: Option<ast::Expr<'a>>,
    ) -> Expr<'a> {
        self.recursion("fold", span, &[list], |this, itself| {
            let (head, tail) = (this.pattern(&element), this.fresh(None));
            let (callee, arg) = (this.use_local(itself, span), this.use_local(tail, span));
            let rest = this.apply(span, callee, &[arg]);
            let fields = [this.expr(item), rest];
            let mut body =
                this.node(span, ExprKind::Construct(literal::LIST_CONS, this.slice(&fields)));
            if let Some(filter) = filter {
                let condition = this.expr(filter);
                body = this.if_else(span, condition, body, rest);
            }
            let case = |ctor, fields| {
                [Pattern { span: list.span, kind: PatternKind::Constructor(ctor, fields) }]
            };
            vec![
                this.arm(&case(literal::LIST_NIL, &[]), this.node(span, ExprKind::List(&[]))),
                this.arm(&case(literal::LIST_CONS, this.slice(&[head, binder(tail, span)])), body),
            ]
        })
    }
}
