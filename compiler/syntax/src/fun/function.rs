//! A Fun definition: an optional signature, and the equations that share its name.

use crate::ast::{Function, Name, Pattern, PatternKind, Rule, Syntax, Type};
use crate::habits;
use crate::parser::{Parsed, Parser, error};

/// `name (a: A) b : Result`, with or without parentheses around all but the result.
struct Header<'a> {
    name: Name<'a>,
    params: Vec<Name<'a>>,
    types: Vec<Option<Type<'a>>>,
}

impl<'a> Parser<'a> {
    pub fn fun_function(&mut self, doc: Option<&'a str>) -> Parsed<&'a Function<'a>> {
        let checked = self.check_mode();
        let start = self.cursor.at;
        let mut rules = Vec::new();
        let (name, params, signature) = match self.attempt(Self::typed_header) {
            Some(Header { name, params, types }) => {
                self.limit_parameters(params.len(), name.span)?;
                let result =
                    self.advising(habits::SIGNATURE, |parser| parser.annotation(":", Syntax::Fun))?;
                let span = self.since(start);
                if self.eat_equals() {
                    let patterns = self.variable_patterns(&params);
                    rules.push(Rule { span, patterns, body: self.term()? });
                }
                (name, params, self.signature(name.span, &types, result))
            }
            None => {
                let (name, rule) = self.rule()?;
                rules.push(rule);
                (name, variable_names(rule.patterns), None)
            }
        };
        while self.at_rule_of(name.text) {
            rules.push(self.rule()?.1);
        }
        if rules.is_empty() {
            let message = format!("`{}` has a signature, but no equation follows it", name.text);
            return Err(error(message, name.span).into());
        }
        let (params, rules) = (self.slice(&params), self.slice(&rules));
        Ok(self.arena.alloc(Function {
            name,
            doc,
            syntax: Syntax::Fun,
            checked,
            signature,
            params,
            rules,
        }))
    }

    pub fn at_fun_function(&mut self) -> bool {
        self.sees(|parser| parser.typed_header().is_some())
            || self.sees(|parser| parser.left_side().is_ok())
    }

    fn at_rule_of(&mut self, name: &str) -> bool {
        let has_name = self.sees(|parser| {
            parser.eat("(");
            parser.word() == name
        });
        has_name && self.sees(|parser| parser.left_side().is_ok())
    }

    /// A header, if this is one: it has a type somewhere.
    fn typed_header(&mut self) -> Option<Header<'a>> {
        let parenthesised = self.eat("(");
        let name = self.name("a name").ok()?;
        let (mut params, mut types) = (Vec::new(), Vec::new());
        while self.at("(") || !self.word().is_empty() {
            let (param, ty) = self.fun_annotated_name("a parameter").ok()?;
            params.push(param);
            types.push(ty);
        }
        let is_closed = !parenthesised || self.eat(")");
        let is_typed = self.at(":") || self.at("=") && types.iter().any(Option::is_some);
        (is_closed && is_typed).then_some(Header { name, params, types })
    }

    fn rule(&mut self) -> Parsed<(Name<'a>, Rule<'a>)> {
        let (name, patterns) = self.left_side()?;
        self.limit_parameters(patterns.len(), name.span)?;
        let span = patterns.last().map_or(name.span, |last| name.span.to(last.span));
        Ok((name, Rule { span, patterns: self.slice(&patterns), body: self.term()? }))
    }

    /// An equation up to and including its `=`.
    fn left_side(&mut self) -> Parsed<(Name<'a>, Vec<Pattern<'a>>)> {
        let parenthesised = self.eat("(");
        let name = self.name("a definition")?;
        let close = if parenthesised { ")" } else { "=" };
        let mut patterns = Vec::new();
        while !self.closes(close) {
            if !self.at_pattern() {
                return Err(self.expected(&format!("a pattern or `{close}`")));
            }
            patterns.push(self.rule_pattern()?);
        }
        if parenthesised {
            self.expect("=")?;
        }
        Ok((name, patterns))
    }
}

/// The names of the parameters, if every pattern is a name.
fn variable_names<'a>(patterns: &[Pattern<'a>]) -> Vec<Name<'a>> {
    let name = |pattern: &Pattern<'a>| match pattern.kind {
        PatternKind::Name(text) => Some(Name { text, span: pattern.span }),
        _ => None,
    };
    patterns.iter().map(name).collect::<Option<_>>().unwrap_or_default()
}
