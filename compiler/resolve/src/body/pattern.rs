//! Resolves patterns and binds their variables. Tuples become pairs, and literals constructors.

use super::BodyResolver;
use crate::hir::{Pattern, PatternKind, literal};
use crate::program::Value;
use crate::suggest;
use crate::wording::{counted, takes_every_value};
use bend_core::{CtorId, Number};
use bend_source::{Diagnostic, Span, Warning};
use bend_syntax::ast::{self, Name};
use rustc_hash::FxHashSet;

type Join<'a> = fn(&'a [Pattern<'a>; 2]) -> PatternKind<'a>;

impl<'a> BodyResolver<'_, 'a, '_> {
    /// Patterns that bind together, as those of one equation do.
    pub(super) fn patterns(&mut self, patterns: &[ast::Pattern<'a>]) -> &'a [Pattern<'a>] {
        let resolved = self.parts(patterns, &mut FxHashSet::default());
        self.slice(&resolved)
    }

    pub(super) fn pattern(&mut self, pattern: &ast::Pattern<'a>) -> Pattern<'a> {
        self.part(pattern, &mut FxHashSet::default())
    }

    fn parts(
        &mut self,
        parts: &[ast::Pattern<'a>],
        bound: &mut FxHashSet<&'a str>,
    ) -> Vec<Pattern<'a>> {
        parts.iter().map(|part| self.part(part, bound)).collect()
    }

    fn part(&mut self, pattern: &ast::Pattern<'a>, bound: &mut FxHashSet<&'a str>) -> Pattern<'a> {
        use ast::PatternKind as Written;
        let span = pattern.span;
        let levels = match pattern.kind {
            Written::Tuple(parts) | Written::Dup(parts) | Written::List(parts) => parts.len(),
            Written::String(codes) => codes.len(),
            Written::Nat(count) => count as usize,
            _ => 1,
        };
        if !self.has_room(levels, span) {
            return Pattern { span, kind: PatternKind::Wildcard };
        }
        self.depth += levels;
        let kind = match pattern.kind {
            Written::Wildcard => PatternKind::Wildcard,
            Written::Number(number) => PatternKind::Number(number),
            Written::Unscoped(name) => PatternKind::Bind(self.wire_end(name, span, |w| w.writer)),
            Written::Name(text) if self.global.constructor(self.unit, text).is_some() => {
                self.constructor_pattern(Name { text, span }, &[], span)
            }
            Written::Name(text) if text.contains('/') => {
                let warning =
                    Diagnostic::warning(Warning::IrrefutableMatch, takes_every_value(text));
                self.global.report(self.suggest_constructor(warning.at(span), text));
                self.variable_pattern(Name { text, span }, bound)
            }
            Written::Name(text) | Written::Variable(text) => {
                self.variable_pattern(Name { text, span }, bound)
            }
            Written::Constructor(name, fields) => {
                let fields = self.parts(fields, bound);
                self.constructor_pattern(name, &fields, span)
            }
            Written::Tuple(parts) => self.nest_right(parts, bound, PatternKind::Pair),
            Written::Dup(parts) => self.nest_right(parts, bound, PatternKind::Dup),
            Written::List(items) => {
                let items = self.parts(items, bound);
                self.chain(span, items.into_iter().map(Some), literal::LIST_CONS, literal::LIST_NIL)
            }
            Written::String(codes) => {
                let character =
                    |&code| Some(Pattern { span, kind: PatternKind::Number(Number::u24(code)) });
                let characters = codes.iter().map(character);
                self.chain(span, characters, literal::STRING_CONS, literal::STRING_NIL)
            }
            Written::Nat(count) => {
                self.chain(span, (0..count).map(|_| None), literal::SUCC, literal::ZERO)
            }
        };
        self.depth -= levels;
        Pattern { span, kind }
    }

    fn variable_pattern(
        &mut self,
        name: Name<'a>,
        bound: &mut FxHashSet<&'a str>,
    ) -> PatternKind<'a> {
        if !bound.insert(name.text) && name.text != "_" {
            let message = format!("`{}` is bound twice here; the last one counts", name.text);
            self.global.report(Diagnostic::warning(Warning::RepeatedBind, message).at(name.span));
        }
        PatternKind::Bind(self.declare(name.text))
    }

    fn nest_right(
        &mut self,
        parts: &[ast::Pattern<'a>],
        bound: &mut FxHashSet<&'a str>,
        join: Join<'a>,
    ) -> PatternKind<'a> {
        let nested = self.parts(parts, bound).into_iter().rev().reduce(|rest, first| Pattern {
            span: first.span.to(rest.span),
            kind: join(self.global.arena.alloc([first, rest])),
        });
        nested.map_or(PatternKind::Wildcard, |pattern| pattern.kind)
    }

    /// One `link` for each item, holding the item if there is one, and then `end`.
    fn chain(
        &self,
        span: Span,
        items: impl DoubleEndedIterator<Item = Option<Pattern<'a>>>,
        link: CtorId,
        end: CtorId,
    ) -> PatternKind<'a> {
        items.rfold(PatternKind::Constructor(end, &[]), |kind, item| {
            let fields: Vec<_> = item.into_iter().chain([Pattern { span, kind }]).collect();
            PatternKind::Constructor(link, self.slice(&fields))
        })
    }

    fn constructor_pattern(
        &mut self,
        name: Name<'a>,
        fields: &[Pattern<'a>],
        span: Span,
    ) -> PatternKind<'a> {
        let Some(ctor) = self.global.constructor(self.unit, name.text) else {
            let error = Diagnostic::error(format!("there is no constructor `{}`", name.text));
            self.global.report(self.suggest_constructor(error.at(name.span), name.text));
            return PatternKind::Wildcard;
        };
        let count = self.global.program.ctor(ctor).fields.len();
        if count == fields.len() {
            return PatternKind::Constructor(ctor, self.slice(fields));
        }
        let (has, given) = (counted(count, "field"), fields.len());
        self.global.error(format!("`{}` has {has}, but this pattern has {given}", name.text), span);
        PatternKind::Wildcard
    }

    pub(super) fn suggest_constructor(&self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        if !self.global.is_worth_explaining() {
            return diagnostic;
        }
        let values = self.global.layers(self.unit).into_iter().flat_map(|names| &names.values);
        let ctors = values.filter(|(_, value)| matches!(value, Value::Constructor(_)));
        suggest::nearest(diagnostic, name, ctors.map(|(name, _)| *name))
    }
}
