//! Resolves an expression, by its kind.

use super::{BodyResolver, binder};
use crate::hir::{Expr, ExprKind, Step};
use bend_source::Span;
use bend_syntax::ast;

impl<'a> BodyResolver<'_, 'a, '_> {
    pub(super) fn expr(&mut self, expr: ast::Expr<'a>) -> Expr<'a> {
        self.nested(expr.span, |this| this.expr_by_kind(expr))
    }

    pub(super) fn exprs(&mut self, exprs: &[ast::Expr<'a>]) -> &'a [Expr<'a>] {
        let resolved: Vec<_> = exprs.iter().map(|&expr| self.expr(expr)).collect();
        self.slice(&resolved)
    }

    fn expr_by_kind(&mut self, expr: ast::Expr<'a>) -> Expr<'a> {
        use ast::ExprKind as Written;
        let span = expr.span;
        let kind = match *expr.kind {
            Written::Eraser => ExprKind::Eraser,
            Written::Number(number) => ExprKind::Number(number),
            Written::Nat(count) => ExprKind::Nat(count),
            Written::String(codes) => ExprKind::String(codes),
            Written::List(items) => ExprKind::List(self.exprs(items)),
            Written::Tuple(items) => ExprKind::Tuple(self.exprs(items)),
            Written::Sup(items) => {
                self.global.program.superposes = true;
                ExprKind::Sup(self.exprs(items))
            }
            Written::Unscoped(name) => ExprKind::Local(self.wire_end(name, span, |w| w.reader)),
            Written::Binary(op, left, right) => {
                let (left, right) = (self.expr(left), self.expr(right));
                self.warn_of_fault(op, left, right);
                ExprKind::Binary(op, left, right)
            }
            Written::Lambda(params, body) => return self.lambda(span, params, body),
            Written::Name(_) | Written::Prelude(_) => return self.call(span, expr, &[], None),
            Written::Call { callee, args, named } => return self.call(span, callee, args, named),
            Written::Map(entries) => return self.map_literal(span, entries),
            Written::Block(steps, result) => return self.block(span, steps, result),
            Written::With(ty, body) => return self.with_block(ty, body),
            Written::If(branches, otherwise) => return self.conditional(span, branches, otherwise),
            Written::Switch(subject, arms) => return self.switch(span, subject, arms),
            Written::Match(subject, arms) => return self.match_expr(span, subject, arms),
            Written::Fold(subject, arms) => return self.fold(span, subject, arms),
            Written::Bend { state, condition, step, base } => {
                return self.bend(span, state, condition, step, base);
            }
            Written::Comprehension { item, binder, list, filter } => {
                return self.comprehension(span, item, binder, list, filter);
            }
        };
        self.node(span, kind)
    }

    fn lambda(&mut self, span: Span, params: &[ast::Pattern<'a>], body: ast::Expr<'a>) -> Expr<'a> {
        let (params, body) = self.scoped(|this| {
            let (params, outer) = (this.patterns(params), this.depth);
            this.depth += params.len().saturating_sub(1);
            let body = this.expr(body);
            this.depth = outer;
            (params, body)
        });
        params.iter().rfold(body, |body, &param| self.node(span, ExprKind::Lambda(param, body)))
    }

    /// A run of steps and not a nest of calls, so that a large map is no deeper than a small one.
    fn map_literal(&mut self, span: Span, entries: &[(ast::Expr<'a>, ast::Expr<'a>)]) -> Expr<'a> {
        let mut map = self.call_prelude(span, "Map/Leaf", &[]);
        let mut steps = Vec::new();
        for &(key, value) in entries {
            let args = [map, self.expr(key), self.expr(value)];
            let (local, entry) = (self.fresh(None), key.span.to(value.span));
            steps.push(Step::Hold(binder(local, span), self.call_prelude(entry, "Map/set", &args)));
            map = self.use_local(local, span);
        }
        self.after(span, &steps, map)
    }
}
