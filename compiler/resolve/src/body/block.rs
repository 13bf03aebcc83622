//! Runs of steps: bindings, `use` and local definitions.

use super::{BodyResolver, Meaning};
use crate::hir::{Expr, ExprKind, Function, Step};
use bend_source::Span;
use bend_syntax::ast::{self, Name};

impl<'a> BodyResolver<'_, 'a, '_> {
    /// The result, with these steps before it if there are any.
    pub(super) fn after(&self, span: Span, steps: &[Step<'a>], result: Expr<'a>) -> Expr<'a> {
        if steps.is_empty() {
            result
        } else {
            self.node(span, ExprKind::Block(self.slice(steps), result))
        }
    }

    pub(super) fn block(
        &mut self,
        span: Span,
        written: &[ast::Step<'a>],
        result: ast::Expr<'a>,
    ) -> Expr<'a> {
        self.scoped(|this| {
            let mut steps = Vec::new();
            for (index, step) in written.iter().enumerate() {
                // What follows `<-` or `open` goes inside it.
                let rest = |this: &mut Self| {
                    this.nested(span, |this| this.block(span, &written[index + 1..], result))
                };
                let last = match *step {
                    ast::Step::Ask(pattern, value) => this.ask(pattern, value, rest),
                    ast::Step::Open { ty, variable } => this.open(ty, variable, rest),
                    ast::Step::Let(pattern, value) => {
                        let value = this.expr(value);
                        steps.push(Step::Let(this.pattern(&pattern), value));
                        continue;
                    }
                    ast::Step::Use(name, value) => {
                        steps.push(this.inline(name.text, |this| this.expr(value)));
                        continue;
                    }
                    ast::Step::Def(function) => {
                        steps.push(this.local_function(function));
                        continue;
                    }
                };
                return this.after(span, &steps, last);
            }
            let result = this.expr(result);
            this.after(span, &steps, result)
        })
    }

    /// Binds a name as `use` does.
    pub(super) fn inline(
        &mut self,
        name: &'a str,
        value: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Step<'a> {
        let mark = self.unscoped.mark();
        let (value, free) = self.with_free(value);
        let local = self.fresh(Some(name));
        self.unscoped.inline_as(local, mark);
        self.bind(name, Meaning::Inlined(local));
        Step::Use { local, value, free }
    }

    fn local_function(&mut self, source: &ast::Function<'a>) -> Step<'a> {
        let (arena, Name { text: name, span }) = (self.global.arena, source.name);
        let ((local, rules), free) = self.with_free(|this| {
            let local = this.fresh(Some(name));
            this.bind(name, Meaning::Function(local, source.params));
            (local, this.rules(source, |_| ()))
        });
        let signature =
            source.signature.map(|ty| &*arena.alloc(self.global.annotation(self.unit, ty, None)));
        let function = arena.alloc(Function { name, span, rules, free });
        Step::Def { local, function, signature, unchecked: source.checked == Some(false) }
    }
}
