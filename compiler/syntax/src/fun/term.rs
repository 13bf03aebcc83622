//! Fun terms: bindings, lambdas, applications, operators and literals.

use crate::ast::{Expr, ExprKind, Step};
use crate::habits;
use crate::parser::{Parsed, Parser, error};
use bend_core::BinaryOp;

impl<'a> Parser<'a> {
    pub fn term(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|parser| {
            let start = parser.cursor.at;
            let mut steps = Vec::new();
            while let Some(step) = parser.fun_step()? {
                steps.push(step);
                parser.eat(";");
            }
            let result = parser.simple_term()?;
            if steps.is_empty() {
                return Ok(result);
            }
            Ok(parser.expr_since(start, ExprKind::Block(parser.slice(&steps), result)))
        })
    }

    fn fun_step(&mut self) -> Parsed<Option<Step<'a>>> {
        let keyword = self.word();
        if !matches!(keyword, "let" | "ask" | "use" | "open" | "def") || self.nat_ahead() {
            return Ok(None);
        }
        self.advance(keyword.len());
        Ok(Some(match keyword {
            "let" => Step::Let(self.binder()?, self.bound_term()?),
            "ask" => Step::Ask(self.binder()?, self.bound_term()?),
            "use" => Step::Use(self.name("a variable")?, self.bound_term()?),
            "open" => Step::Open { ty: self.name("a type")?, variable: self.name("a variable")? },
            _ => Step::Def(self.fun_function(None)?),
        }))
    }

    fn bound_term(&mut self) -> Parsed<Expr<'a>> {
        self.expect("=")?;
        self.term()
    }

    fn simple_term(&mut self) -> Parsed<Expr<'a>> {
        if let Some(literal) = self.leaf()? {
            return Ok(literal);
        }
        let start = self.cursor.at;
        let kind = if self.eat("(") {
            return self.parenthesised_term(start);
        } else if self.eat("λ") || self.eat("@") {
            let param = self.binder()?;
            ExprKind::Lambda(self.slice(&[param]), self.term()?)
        } else if self.eat("[") {
            let items = self.sequence("]", Self::term)?;
            ExprKind::List(self.slice(&items))
        } else if self.eat("{") {
            let items = self.sequence("}", Self::term)?;
            self.superposition(start, &items)?
        } else if self.eat("![") {
            let children = self.sequence("]", Self::term)?;
            return self.tree_node(start, &children);
        } else if self.eat("!") {
            let value = self.term()?;
            return Ok(self.call_prelude(self.since(start), "Tree/Leaf", &[value]));
        } else if let Some(kind) = self.control_term()? {
            kind
        } else {
            ExprKind::Name(self.advising(habits::TERM, |parser| parser.name("a term"))?.text)
        };
        Ok(self.expr_since(start, kind))
    }

    fn parenthesised_term(&mut self, start: usize) -> Parsed<Expr<'a>> {
        let operator = self.operator().filter(|_| !self.at_number() && !self.nat_ahead());
        if let Some(op) = operator.filter(|&op| op != BinaryOp::Mul) {
            self.advance(op.symbol().len());
            return self.operation(start, op);
        }
        // A `*` here is the eraser, unless exactly two terms follow.
        let head = self.term()?;
        if self.closes(",") {
            let mut items = vec![head];
            items.extend(self.sequence(")", Self::term)?);
            let tuple = ExprKind::Tuple(self.slice(&items));
            return Ok(if items.len() == 1 { head } else { self.expr_since(start, tuple) });
        }
        let args = self.arguments(start)?;
        Ok(match (operator, &args[..]) {
            (Some(op), &[left, right]) => self.expr_since(start, ExprKind::Binary(op, left, right)),
            (_, []) => head,
            _ => self.call(self.since(start), head, &args),
        })
    }

    /// What follows `(` and an operator.
    fn operation(&mut self, start: usize, op: BinaryOp) -> Parsed<Expr<'a>> {
        let operands = self.arguments(start)?;
        let [left, right] = operands[..] else {
            let message = format!("`{}` takes two operands, not {}", op.symbol(), operands.len());
            return Err(error(message, self.since(start)).into());
        };
        Ok(self.expr_since(start, ExprKind::Binary(op, left, right)))
    }

    fn arguments(&mut self, open: usize) -> Parsed<Vec<Expr<'a>>> {
        let mut args = Vec::new();
        while !self.closes(")") {
            let is_stray = self.at_end() || self.rest().starts_with(['=', ']', '}', ',', ':', ';']);
            if is_stray && !self.nat_ahead() {
                let error = self.expected("a term or `)`");
                return Err(error.with_related(self.span(open, open + 1), "opened here").into());
            }
            args.push(self.term()?);
        }
        Ok(args)
    }
}
