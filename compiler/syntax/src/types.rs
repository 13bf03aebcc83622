//! Type annotations and the signatures that they make up, in both syntaxes.

use crate::ast::{Name, Syntax, Type};
use crate::parser::{Parsed, Parser};
use bend_source::Span;

impl<'a> Parser<'a> {
    pub fn type_expr(&mut self, syntax: Syntax) -> Parsed<Type<'a>> {
        self.nested(|parser| {
            let first = parser.type_atom(syntax)?;
            parser.arrow_after(first, syntax)
        })
    }

    /// The type after `marker`, if that is what follows.
    pub fn annotation(&mut self, marker: &str, syntax: Syntax) -> Parsed<Option<Type<'a>>> {
        self.eat(marker).then(|| self.type_expr(syntax)).transpose()
    }

    fn arrow_after(&mut self, first: Type<'a>, syntax: Syntax) -> Parsed<Type<'a>> {
        if !self.eat("->") {
            return Ok(first);
        }
        Ok(Type::Function(self.arena.alloc([first, self.type_expr(syntax)?])))
    }

    fn type_atom(&mut self, syntax: Syntax) -> Parsed<Type<'a>> {
        if self.eat("(") {
            let first = self.nested(|parser| parser.bracketed_type(syntax))?;
            return self.tuple_type_after(first, syntax);
        }
        let name = self.name("a type")?;
        if syntax == Syntax::Imp && self.cursor.line_start.is_none() && self.eat("(") {
            let args = self.sequence(")", |parser| parser.type_expr(syntax))?;
            return Ok(Type::Named(name, self.slice(&args)));
        }
        Ok(Type::Named(name, &[]))
    }

    /// A type inside parentheses, where Fun writes a type's arguments after its name.
    fn bracketed_type(&mut self, syntax: Syntax) -> Parsed<Type<'a>> {
        let mut first = self.type_atom(syntax)?;
        if let (Syntax::Fun, Type::Named(name, [])) = (syntax, first) {
            let mut args = Vec::new();
            while self.at("(") || !self.word().is_empty() {
                args.push(self.type_atom(syntax)?);
            }
            first = Type::Named(name, self.slice(&args));
        }
        self.arrow_after(first, syntax)
    }

    fn tuple_type_after(&mut self, first: Type<'a>, syntax: Syntax) -> Parsed<Type<'a>> {
        if !self.eat(",") || self.at(")") {
            return self.expect(")").map(|()| first);
        }
        let rest = self.nested(|parser| {
            let second = parser.bracketed_type(syntax)?;
            parser.tuple_type_after(second, syntax)
        })?;
        Ok(Type::Pair(self.arena.alloc([first, rest])))
    }

    /// The type of a function, or `None` if no part of it was written.
    pub fn signature(
        &self,
        span: Span,
        params: &[Option<Type<'a>>],
        result: Option<Type<'a>>,
    ) -> Option<&'a Type<'a>> {
        if result.is_none() && params.iter().all(Option::is_none) {
            return None;
        }
        let any = Type::Named(Name { text: "Any", span }, &[]);
        let whole = params.iter().rfold(result.unwrap_or(any), |result, param| {
            Type::Function(self.arena.alloc([param.unwrap_or(any), result]))
        });
        Some(self.arena.alloc(whole))
    }

    /// Consumes `checked` or `unchecked`, unless it is the definition's own name.
    pub fn check_mode(&mut self) -> Option<bool> {
        self.attempt(|parser| {
            let checked = parser.eat_keyword("checked");
            let found = checked || parser.eat_keyword("unchecked");
            let is_name = parser.at(":") || parser.at("=") || parser.at("->");
            (found && !is_name).then_some(checked)
        })
    }

    /// `name`, `(name)` or `(name: type)`.
    pub fn fun_annotated_name(&mut self, what: &str) -> Parsed<(Name<'a>, Option<Type<'a>>)> {
        if !self.eat("(") {
            return Ok((self.name(what)?, None));
        }
        let name = self.name(what)?;
        let ty = self.eat(":").then(|| self.bracketed_type(Syntax::Fun)).transpose()?;
        self.expect(")")?;
        Ok((name, ty))
    }
}
