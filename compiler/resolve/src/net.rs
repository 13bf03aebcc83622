//! Resolves `hvm` definitions: numbers their wires, and finds the definitions they refer to.

use crate::hir::{Body, Definition};
use crate::program::{Resolver, UnitId, origin};
use crate::wording::counted;
use bend_core::DefId;
use bend_core::hvm::{Net, Tree};
use bend_source::Diagnostic;
use bend_syntax::ast::{self, Name};
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Seen<'a> {
    numbers: FxHashMap<&'a str, u32>,
    /// By wire: where it last occurred, and how often.
    wires: Vec<(Name<'a>, usize)>,
    references: Vec<DefId>,
}

impl<'a> Resolver<'a, '_> {
    pub fn net(&mut self, unit: UnitId, net: &ast::Net<'a>) -> Definition<'a> {
        self.program.superposes = true;
        let mut seen = Seen::default();
        let mut tree = |tree| self.tree(unit, tree, &mut seen);
        let root = tree(&net.root);
        let redexes = net.redexes.iter().map(|[left, right]| (tree(left), tree(right))).collect();
        for (name, count) in seen.wires.iter().filter(|(_, count)| *count != 2) {
            let times = counted(*count, "time");
            let error = Diagnostic::error(format!("the wire `{}` occurs {times}", name.text));
            self.report(error.at(name.span).with_note("a wire has exactly two ends"));
        }
        let body = Body::Net(Net { root, redexes, wire_count: seen.wires.len() as u32 });
        let Name { text: name, span } = net.name;
        Definition {
            references: seen.references,
            ..Definition::new(name, span, origin(unit), body)
        }
    }

    fn tree(&mut self, unit: UnitId, tree: &ast::Tree<'a>, seen: &mut Seen<'a>) -> Tree {
        match *tree {
            ast::Tree::Eraser => Tree::Eraser,
            ast::Tree::Number(number) => Tree::Number(number),
            ast::Tree::Cast(kind) => Tree::Cast(kind),
            ast::Tree::Operator { op, flipped, operand } => Tree::Operator { op, flipped, operand },
            ast::Tree::Node(kind, children) => {
                Tree::Node(kind, Box::new(children.each_ref().map(|c| self.tree(unit, c, seen))))
            }
            ast::Tree::Wire(name) => {
                let wire = *seen.numbers.entry(name.text).or_insert_with(|| {
                    seen.wires.push((name, 0));
                    seen.wires.len() as u32 - 1
                });
                seen.wires[wire as usize] = (name, seen.wires[wire as usize].1 + 1);
                Tree::Wire(wire)
            }
            ast::Tree::Global(name) => {
                let Some(value) = self.value(unit, name.text) else {
                    self.error(format!("`{}` is not defined", name.text), name.span);
                    return Tree::Eraser;
                };
                let def = self.require(value);
                seen.references.push(def);
                Tree::Global(def)
            }
        }
    }
}
