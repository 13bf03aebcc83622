//! Finds the values in net forms that are always plain. A pure definition that gets only
//! those is called as direct code with no test, and neither it nor what it calls needs a net form.

use bend_core::{Atom, Block, DefId, Op, Shape, Var};
use bend_optimize::Source;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Plainness {
    /// The definitions that need a net form.
    pub nets: BTreeSet<DefId>,
    /// The pure definitions that are called with no test, or unfolded as lazy values.
    pub direct: BTreeSet<DefId>,
    /// The outputs of those calls.
    pub direct_calls: FxHashMap<DefId, FxHashSet<Var>>,
}

struct Analysis<'a> {
    impure: &'a [bool],
    open_constants: Vec<bool>,
    /// For each definition that needs a net form, which parameters may be open.
    open_params: FxHashMap<DefId, Vec<bool>>,
    pending: Vec<DefId>,
    found: Plainness,
}

/// The runtime calls `roots` with plain arguments. `from_direct_code` says whether the function
/// values that direct code makes may reach a net.
pub fn analyse(source: &Source, roots: &[DefId], from_direct_code: bool) -> Plainness {
    let Source { program, calls, impure, .. } = source;
    let mut analysis = Analysis {
        impure,
        open_constants: program.constants.that_hold(|def| impure[def.0 as usize]),
        open_params: FxHashMap::default(),
        pending: Vec::new(),
        found: Plainness::default(),
    };
    for &root in roots {
        analysis.call(root, &vec![false; program[root].arity()]);
    }
    let note_values = |analysis: &mut Analysis, def| {
        for value in calls.values_made_by(program, def) {
            analysis.call(value, &vec![true; program[value].arity()]);
        }
    };
    if from_direct_code {
        calls
            .reachable(roots.iter().copied())
            .into_iter()
            .for_each(|def| note_values(&mut analysis, def));
    }
    while let Some(def) = analysis.pending.pop() {
        note_values(&mut analysis, def);
        let Some(body) = program[def].code() else { continue };
        let params = body.params.iter().zip(&analysis.open_params[&def]);
        let mut plain = params.filter(|(_, open)| !**open).map(|(&param, _)| param).collect();
        analysis.found.direct_calls.remove(&def);
        analysis.block(def, body, &mut plain);
    }
    Plainness { nets: analysis.open_params.into_keys().collect(), ..analysis.found }
}

impl Analysis<'_> {
    /// Notes a call, given which arguments may be open. Says whether it goes to direct code.
    fn call(&mut self, callee: DefId, open_args: &[bool]) -> bool {
        if !self.impure[callee.0 as usize] && !open_args.contains(&true) {
            self.found.direct.insert(callee);
            return true;
        }
        // A pure net form tests its arguments, and so is shared by callers of every kind.
        let is_pure = !self.impure[callee.0 as usize];
        let known = self.open_params.get(&callee);
        let open = |(index, &open): (usize, &bool)| {
            is_pure || open || known.is_some_and(|known| known[index])
        };
        let joined: Vec<bool> = open_args.iter().enumerate().map(open).collect();
        if known != Some(&joined) {
            self.open_params.insert(callee, joined);
            self.pending.push(callee);
        }
        false
    }

    /// An operator or a match may have to wait even on plain values, so its result is not plain.
    fn block(&mut self, def: DefId, block: &Block, plain: &mut FxHashSet<Var>) {
        for stmt in &block.stmts {
            // In an arm, a function that was matched has become a constructor, of any ports.
            let is_switch = stmt.op.is_switch();
            let matched = stmt.args.first().and_then(|arg| arg.var()).filter(|_| !is_switch);
            let hidden = matched.filter(|var| plain.remove(var));
            stmt.blocks.iter().for_each(|inner| self.block(def, inner, plain));
            plain.extend(hidden);
            let open: Vec<bool> =
                stmt.args.iter().map(|&arg| self.may_be_open(arg, plain)).collect();
            let gives_plain = match stmt.op {
                Op::Call(callee) if self.call(callee, &open) => {
                    self.found.direct_calls.entry(def).or_default().extend(&stmt.outs);
                    true
                }
                Op::Construct(Shape::Function(callee)) if self.impure[callee.0 as usize] => false,
                Op::Alias | Op::Dup | Op::Construct(_) => !open.contains(&true),
                _ => false,
            };
            plain.extend(stmt.outs.iter().filter(|_| gives_plain));
        }
    }

    fn may_be_open(&self, atom: Atom, plain: &FxHashSet<Var>) -> bool {
        match atom {
            Atom::Var(var) => !plain.contains(&var),
            Atom::Constant(id) => self.open_constants[id.0 as usize],
            Atom::Lazy(def) => self.impure[def.0 as usize],
            Atom::Number(_) | Atom::Eraser => false,
        }
    }
}
