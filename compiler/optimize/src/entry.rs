//! The entry point of direct code: it performs the program's IO, and tests the tags of `main`'s
//! arguments once, so that everything below can be specialised for the likely ones.

use crate::rewrite::{Names, atoms, block_of, def_like, fresh_vars, push, with_body};
use crate::{Direct, Source};
use bend_core::{
    Atom, Block, Body, CallGraph, Def, DefId, Export, NumberKind, Op, Pattern, Program, Shape,
    Stmt, Ty, Var,
};
use bend_passes::PassInfo;
use rustc_hash::FxHashSet;

pub const GUESS: PassInfo =
    PassInfo::optional("guess-arguments", "specialises the program for numeric arguments of main");

/// Hands the entry's result to the driver, which gives back unchanged what is no `IO` action.
pub fn perform_io(program: &mut Program, entry: DefId, driver: DefId) {
    with_body(&mut program[entry], |def, body| {
        let args = std::mem::take(&mut body.results);
        body.results.push(push(def, &mut body.stmts, Op::Call(driver), args, def.span));
    });
}

/// Guesses for the entry, or for each root that only a net or a C program calls.
pub fn guess_arguments(direct: &mut Direct, source: &Source) {
    let calls = CallGraph::of(&direct.program);
    let mentioned: FxHashSet<DefId> =
        direct.live.iter().flat_map(|&id| calls.successors(id)).collect();
    let mut names = Names::of(&direct.program);
    for root in direct.roots.clone().into_iter().filter(|root| !mentioned.contains(root)) {
        let declared = if direct.entry == Some(root) { source.program.entry } else { Some(root) };
        let export = source.program.exports.iter().find(|export| Some(export.def) == declared);
        guess_for(direct, root, export, &mut names);
    }
}

/// Makes the entry call one copy of itself if its arguments are the numbers that it seems to
/// expect, and a cold copy otherwise. Inference keeps what the two reach apart.
fn guess_for(direct: &mut Direct, entry: DefId, export: Option<&Export>, names: &mut Names) {
    let program = &mut direct.program;
    let guess = |index: usize| {
        let annotation = export.and_then(|export| export.params.get(index)?.1);
        let used_as = || Demand { program, seen: FxHashSet::default() }.of_param(entry, index);
        match annotation.map(Use::Number).or_else(used_as) {
            Some(Use::Number(kind)) => Some((index, kind)),
            Some(Use::Compound) => None,
            // It is only stored. Most command lines give sizes.
            None => Some((index, NumberKind::U24)),
        }
    };
    let guesses: Vec<_> = (0..program[entry].arity()).filter_map(guess).collect();
    if guesses.is_empty() {
        return;
    }
    let mut copy = |suffix: &str, cold: bool| {
        let name = names.fresh(&format!("{}__{suffix}", program[entry].name));
        program.add(Def { name, cold, ..program[entry].clone() })
    };
    let (likely, unlikely) = (copy("likely", false), copy("unlikely", true));
    let mut def = def_like(&program[entry], program[entry].name.clone());
    let params = fresh_vars(&mut def, program[entry].arity());
    let body = test_tags(&mut def, &guesses, atoms(&params), likely, unlikely);
    def.body = Body::Code(Block { params, ..body });
    program[entry] = def;
    direct.live.extend([likely, unlikely]);
}

fn test_tags(
    def: &mut Def,
    guesses: &[(usize, NumberKind)],
    mut args: Vec<Atom>,
    likely: DefId,
    unlikely: DefId,
) -> Block {
    let span = def.span;
    let call = |def: &mut Def, callee, args| {
        block_of(Vec::new(), Stmt::new(fresh_vars(def, 1), Op::Call(callee), args, span))
    };
    let Some((&(index, kind), later)) = guesses.split_first() else {
        return call(def, likely, args);
    };
    let failure = call(def, unlikely, args.clone());
    let number = def.fresh(None);
    let tested = std::mem::replace(&mut args[index], number.into());
    let success = Block { params: vec![number], ..test_tags(def, later, args, likely, unlikely) };
    let op = Op::Select(vec![Pattern::Scalar(Ty::of(kind)), Pattern::Otherwise]);
    let outs = fresh_vars(def, 1);
    block_of(
        Vec::new(),
        Stmt { outs, op, args: vec![tested], blocks: vec![success, failure], span },
    )
}

#[derive(Clone, Copy)]
enum Use {
    Number(NumberKind),
    Compound,
}

/// Looks for a use of a parameter that shows what it is.
struct Demand<'a> {
    program: &'a Program,
    seen: FxHashSet<(DefId, Var)>,
}

impl Demand<'_> {
    fn of_param(&mut self, id: DefId, index: usize) -> Option<Use> {
        self.of_var(id, self.program[id].block().params[index])
    }

    fn of_var(&mut self, id: DefId, var: Var) -> Option<Use> {
        if !self.seen.insert((id, var)) {
            return None;
        }
        let mut found = None;
        self.program[id].block().each_stmt(&mut |stmt| {
            let position = stmt.args.iter().position(|&arg| arg == var.into());
            found = found.or_else(|| self.of_use(id, stmt, position?));
        });
        found
    }

    fn of_use(&mut self, id: DefId, stmt: &Stmt, position: usize) -> Option<Use> {
        let kind = match &stmt.op {
            Op::Binary { .. } => match stmt.args[1 - position] {
                Atom::Number(literal) => literal.kind(),
                _ => NumberKind::U24,
            },
            Op::Unary(op) if op.is_cast() && op.result() != NumberKind::U24 => NumberKind::U24,
            Op::Unary(_) => NumberKind::F24,
            Op::Alias => return self.of_var(id, stmt.outs[0]),
            Op::Call(callee) | Op::Construct(Shape::Function(callee)) => {
                return self.of_param(*callee, position);
            }
            op if op.is_switch() => NumberKind::U24,
            Op::Match(_) | Op::Unpair => return Some(Use::Compound),
            _ => return None,
        };
        Some(Use::Number(kind))
    }
}
