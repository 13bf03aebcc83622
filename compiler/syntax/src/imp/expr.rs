//! Imp expressions: infix operators, calls, and everything in brackets.

use crate::ast::{Expr, ExprKind, Name};
use crate::habits;
use crate::parser::{Parsed, Parser, error};
use bend_core::BinaryOp;

/// Higher binds tighter. Every operator groups to the left.
fn precedence(op: BinaryOp) -> u8 {
    use BinaryOp::*;
    match op {
        Or => 0,
        Xor => 1,
        And => 2,
        Eq | Ne => 3,
        Lt | Gt | Le | Ge => 4,
        Shl | Shr => 5,
        Add | Sub => 6,
        Mul | Div | Rem => 7,
        Pow => 8,
    }
}

impl<'a> Parser<'a> {
    /// An expression, or several with commas between them, which make a tuple.
    pub fn tuple_expr(&mut self) -> Parsed<Expr<'a>> {
        let mut items = vec![self.expr()?];
        while self.continues_line() && self.eat(",") && (self.nat_ahead() || !self.at(")")) {
            items.push(self.expr()?);
        }
        Ok(match items[..] {
            [first, .., last] => {
                self.node(first.span.to(last.span), ExprKind::Tuple(self.slice(&items)))
            }
            _ => items[0],
        })
    }

    pub fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|parser| parser.infix(0))
    }

    fn infix(&mut self, loosest: u8) -> Parsed<Expr<'a>> {
        let mut left = self.postfix()?;
        while let Some(op) = self.operator().filter(|&op| precedence(op) >= loosest) {
            if !self.continues_line() {
                break;
            }
            self.refuse_foreign_operator()?;
            self.advance(op.symbol().len());
            let right = self.infix(precedence(op) + 1)?;
            left = self.node(left.span.to(right.span), ExprKind::Binary(op, left, right));
        }
        Ok(left)
    }

    fn postfix(&mut self) -> Parsed<Expr<'a>> {
        let mut value = self.primary()?;
        let start = value.span.start as usize;
        while self.continues_line() {
            // Commas between arguments are optional, so only a name may stand apart from its `(`.
            let is_callee = self.cursor.last_end == self.cursor.at
                || matches!(value.kind, ExprKind::Name(_) | ExprKind::Call { .. })
                || self.cursor.brackets == 0;
            value = if is_callee && self.eat("(") {
                self.bracketed(|parser| parser.call_arguments(value))?
            } else if is_callee && self.at("[") {
                let key = self.index()?;
                self.call_prelude(self.since(start), "Map/get__value", &[value, key])
            } else if matches!(value.kind, ExprKind::Name(_)) && self.at_fields() {
                self.constructor_fields(value)?
            } else {
                break;
            };
        }
        Ok(value)
    }

    fn primary(&mut self) -> Parsed<Expr<'a>> {
        if !self.continues_line() && !self.nat_ahead() {
            let help = "to continue on the next line, put the expression in parentheses";
            let error =
                error("expected an expression before the end of the line", self.after_last());
            return Err(error.with_help(help).into());
        } else if let Some(leaf) = self.leaf()? {
            return Ok(leaf);
        }
        let start = self.cursor.at;
        let kind = if self.eat("(") {
            let inner = self.bracketed(Self::tuple_expr)?;
            self.close(")", start)?;
            return Ok(Expr { span: self.since(start), ..inner });
        } else if self.eat("[") {
            self.bracketed(|parser| parser.list(start))?
        } else if self.eat("{") {
            self.bracketed(|parser| parser.map_or_superposition(start))?
        } else if self.eat("![") {
            let children = self.bracketed(|parser| parser.sequence("]", Self::expr))?;
            return self.tree_node(start, &children);
        } else if self.eat("!") {
            let value = self.expr()?;
            return Ok(self.call_prelude(self.since(start), "Tree/Leaf", &[value]));
        } else if self.eat_keyword("lambda") || self.eat("λ") {
            let params = self.sequence(":", Self::binder)?;
            self.limit_parameters(params.len(), self.since(start))?;
            ExprKind::Lambda(self.slice(&params), self.expr()?)
        } else if self.at("-") {
            let help = "subtract from zero, as in `0 - x`";
            return Err(error("Bend has no unary minus", self.here()).with_help(help).into());
        } else {
            ExprKind::Name(self.name("an expression")?.text)
        };
        Ok(self.expr_since(start, kind))
    }

    /// `[key]`.
    pub fn index(&mut self) -> Parsed<Expr<'a>> {
        let open = self.cursor.at;
        self.expect("[")?;
        let key = self.bracketed(Self::expr)?;
        self.close("]", open).map(|()| key)
    }

    fn bracketed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.cursor.brackets += 1;
        let parsed = parse(self)?;
        self.cursor.brackets -= 1;
        Ok(parsed)
    }

    fn close(&mut self, bracket: &str, open: usize) -> Parsed<()> {
        let open = self.span(open, open + 1);
        self.expect(bracket).map_err(|error| error.with_related(open, "opened here").into())
    }

    fn call_arguments(&mut self, callee: Expr<'a>) -> Parsed<Expr<'a>> {
        let open = self.cursor.last_end - 1;
        let (mut args, mut named) = (Vec::new(), Vec::new());
        while !self.closes(")") {
            let left_the_call = self.at_end()
                || self.rest().starts_with([']', '}', ':'])
                || self.cursor.line_start.is_some() && matches!(self.word(), "return" | "def");
            if left_the_call && !self.nat_ahead() {
                self.close(")", open)?;
            }
            match self.name_and_equals() {
                Some(name) => named.push((name, self.expr()?)),
                None if named.is_empty() => args.push(self.expr()?),
                None => return Err(self.expected("a named argument, as one came before")),
            }
            self.eat(",");
        }
        let (args, named) = (self.slice(&args), (!named.is_empty()).then(|| self.slice(&named)));
        Ok(self.expr_since(callee.span.start as usize, ExprKind::Call { callee, args, named }))
    }

    /// Whether `{ field:` or `{}` follows, and not a superposition.
    fn at_fields(&mut self) -> bool {
        self.at("{")
            && self.sees(|p| p.eat("{") && (p.at("}") || p.name("a field").is_ok() && p.at(":")))
    }

    fn constructor_fields(&mut self, callee: Expr<'a>) -> Parsed<Expr<'a>> {
        self.expect("{")?;
        let field = |parser: &mut Self| -> Parsed<(Name<'a>, Expr<'a>)> {
            let name = parser.name("a field")?;
            parser.expect(":")?;
            Ok((name, parser.expr()?))
        };
        let named = self.bracketed(|parser| parser.sequence("}", field))?;
        let call = ExprKind::Call { callee, args: &[], named: Some(self.slice(&named)) };
        Ok(self.expr_since(callee.span.start as usize, call))
    }

    fn list(&mut self, open: usize) -> Parsed<ExprKind<'a>> {
        let mut items = Vec::new();
        while !self.closes("]") {
            items.push(self.expr()?);
            if items.len() == 1 && self.eat_keyword("for") {
                return self.comprehension(items[0], open);
            } else if !self.eat(",") {
                self.close("]", open)?;
                break;
            }
        }
        Ok(ExprKind::List(self.slice(&items)))
    }

    fn comprehension(&mut self, item: Expr<'a>, open: usize) -> Parsed<ExprKind<'a>> {
        let binder = self.binder()?;
        self.advising(habits::COMPREHENSION, |parser| parser.expect_keyword("in"))?;
        let list = self.expr()?;
        let filter = self.eat_keyword("if").then(|| self.expr()).transpose()?;
        self.advising(habits::COMPREHENSION, |parser| parser.close("]", open))?;
        Ok(ExprKind::Comprehension { item, binder, list, filter })
    }

    fn map_or_superposition(&mut self, open: usize) -> Parsed<ExprKind<'a>> {
        if self.closes("}") {
            return Ok(ExprKind::Map(&[]));
        }
        let first = self.expr()?;
        if !self.eat(":") {
            self.closes(",");
            let items = [vec![first], self.sequence("}", Self::expr)?].concat();
            return self.superposition(open, &items);
        }
        let mut entries = vec![(first, self.expr()?)];
        self.eat(",");
        entries.extend(self.sequence("}", |parser| {
            let key = parser.expr()?;
            parser.expect(":")?;
            Ok((key, parser.expr()?))
        })?);
        Ok(ExprKind::Map(self.slice(&entries)))
    }
}
