//! `hvm` definitions: interaction nets written by hand.

use crate::ast::{Net, Syntax, Tree};
use crate::parser::{Parsed, Parser};
use bend_core::hvm::NodeKind;
use bend_core::{BinaryOp, Number, NumberKind};

const NODES: [(&str, &str, NodeKind); 4] = [
    ("(", ")", NodeKind::Constructor),
    ("{", "}", NodeKind::Duplicator),
    ("$(", ")", NodeKind::Operation),
    ("?(", ")", NodeKind::Switch),
];

/// Longer spellings come before their prefixes.
const OPERATORS: [(&str, BinaryOp); 14] = [
    ("<<", BinaryOp::Shl),
    (">>", BinaryOp::Shr),
    ("+", BinaryOp::Add),
    ("-", BinaryOp::Sub),
    ("*", BinaryOp::Mul),
    ("/", BinaryOp::Div),
    ("%", BinaryOp::Rem),
    ("=", BinaryOp::Eq),
    ("!", BinaryOp::Ne),
    ("<", BinaryOp::Lt),
    (">", BinaryOp::Gt),
    ("&", BinaryOp::And),
    ("|", BinaryOp::Or),
    ("^", BinaryOp::Xor),
];

const SPECIAL_FLOATS: [(&str, f32); 4] =
    [("+inf", f32::INFINITY), ("-inf", f32::NEG_INFINITY), ("+NaN", f32::NAN), ("-NaN", f32::NAN)];

impl<'a> Parser<'a> {
    /// What follows `hvm`.
    pub fn net(&mut self, doc: Option<&'a str>) -> Parsed<Net<'a>> {
        let name = self.name("the name of the definition")?;
        let ty = self.annotation("->", Syntax::Imp)?;
        self.expect(":")?;
        let root = self.tree()?;
        let mut redexes = Vec::new();
        while self.eat("&") {
            // `!` is a scheduling hint, which changes no result.
            self.eat("!");
            let left = self.tree()?;
            self.expect("~")?;
            redexes.push([left, self.tree()?]);
        }
        let signature = self.signature(name.span, &[], ty);
        Ok(Net { name, doc, signature, root, redexes: self.slice(&redexes) })
    }

    fn tree(&mut self) -> Parsed<Tree<'a>> {
        if let Some((_, close, kind)) = NODES.into_iter().find(|(open, ..)| self.eat(open)) {
            let children = self.nested(|parser| Ok([parser.tree()?, parser.tree()?]))?;
            self.expect(close)?;
            Ok(Tree::Node(kind, self.arena.alloc(children)))
        } else if self.eat("*") {
            Ok(Tree::Eraser)
        } else if self.eat("@") {
            Ok(Tree::Global(self.name("the name of a definition")?))
        } else if self.eat("[") {
            let operator = self.net_operator()?;
            self.expect("]").map(|()| operator)
        } else if let Some(number) = self.net_number()? {
            Ok(Tree::Number(number))
        } else {
            Ok(Tree::Wire(self.name("a tree of a net")?))
        }
    }

    fn net_number(&mut self) -> Parsed<Option<Number>> {
        match SPECIAL_FLOATS.into_iter().find(|(text, _)| self.eat(text)) {
            Some((_, value)) => Ok(Some(Number::f24(value))),
            None => self.at_number().then(|| self.number()).transpose(),
        }
    }

    fn net_operator(&mut self) -> Parsed<Tree<'a>> {
        if let Some(kind) = NumberKind::ALL.into_iter().find(|kind| self.eat(kind.name())) {
            return Ok(Tree::Cast(kind));
        }
        let flipped = self.eat(":");
        match OPERATORS.into_iter().find(|(text, _)| self.eat(text)) {
            Some((_, op)) => Ok(Tree::Operator { op, flipped, operand: self.net_number()? }),
            None => Err(self.expected("an operator or a number type")),
        }
    }
}
