//! Several programs in one file, since a compilation costs far more than a run; and the runs of
//! that file with what the interpreter expects of each.

use crate::generate::{ARGUMENTS, generate};
use crate::interpreter::{Interpreter, Outcome};
use crate::term::Program;

/// One bit of `main`'s second argument selects each.
pub const MAX_PROGRAMS: usize = 24;

const PARAMS: &str = " a b c d e";
/// It recurs, so that no optimiser sees which function it applies.
const FEED: &str =
    "feed n f a b c d e = if n { (feed (- n 1) f a b c d e) } else { (f a b c d e) }\n";

#[derive(Clone, Debug)]
pub struct Batch {
    pub seed: u64,
    pub programs: Vec<Program>,
    /// Whether the programs' arguments come from the command line, or the optimiser sees them.
    pub takes_arguments: bool,
    /// Whether the arguments are unscoped variables that get their values after the programs start.
    /// Then the programs run as nets, and as direct code wherever their values are plain.
    pub late_arguments: bool,
}

#[derive(Clone, Debug)]
pub struct Run {
    /// The programs that run, a bit for each. The others give `*`.
    pub selected: u32,
    pub arguments: &'static [&'static str],
    /// The list of the programs' results, or `None` for a fault.
    pub expected: Option<String>,
}

impl Batch {
    /// The programs of this seed, without those that the interpreter cannot judge.
    pub fn generate(seed: u64) -> Result<Batch, String> {
        // What shares a file also shares the prelude, whose types are precise only in a small one.
        let count = [MAX_PROGRAMS as u64, 16, 20, 12, 3][(seed % 5) as usize];
        let program = |index| generate(seed * 100 + index, seed % 2 == 1);
        let programs = (0..count).map(program).collect();
        let mut batch = Batch {
            seed,
            programs,
            takes_arguments: !seed.is_multiple_of(3),
            late_arguments: false,
        };
        let mut outcomes = batch.outcomes()?.remove(0).into_iter();
        batch.programs.retain(|_| outcomes.next() != Some(Outcome::Unknown));
        Ok(batch)
    }

    fn definitions(&self) -> String {
        self.programs.iter().map(Program::to_string).collect()
    }

    /// `main(depth, selected, arguments...)` gives a tree of `2^depth` equal lists of results, which
    /// are computed in parallel from shared arguments.
    pub fn source(&self) -> String {
        let literals = format!(" {}", ARGUMENTS[0].join(" "));
        let (params, args) = if self.takes_arguments { (PARAMS, PARAMS) } else { ("", &*literals) };
        let main = match self.late_arguments {
            false => self.tree("main", params, args),
            true => format!(
                "{}{FEED}main depth selected{params} =\n  \
                 let result = (tree depth selected $a $b $c $d $e);\n  \
                 let * = (feed depth λ$a λ$b λ$c λ$d λ$e *{args});\n  result\n",
                self.tree("tree", PARAMS, PARAMS)
            ),
        };
        self.definitions() + &main
    }

    fn tree(&self, name: &str, params: &str, args: &str) -> String {
        let item = |(index, program): (usize, &Program)| {
            let (bit, entry) = (1 << index, program.entry());
            format!("\n    if (& selected {bit}) {{ ({entry}{args}) }} else {{ * }},")
        };
        let items: String = self.programs.iter().enumerate().map(item).collect();
        let half = format!("({name} depth-1 selected{params})");
        let body = format!("switch depth {{\n  0: [{items}\n  ]\n  _: ({half}, {half})\n}}");
        format!("{name} depth selected{params} = {body}\n")
    }

    /// For each argument list, the outcome of each program; or what the front end has against them.
    pub fn outcomes(&self) -> Result<Vec<Vec<Outcome>>, String> {
        let lists = &ARGUMENTS[..if self.takes_arguments { ARGUMENTS.len() } else { 1 }];
        let mut text = self.definitions();
        for (list, arguments) in lists.iter().enumerate() {
            for entry in self.programs.iter().map(Program::entry) {
                text += &format!("{entry}/{list} = ({entry} {})\n", arguments.join(" "));
            }
        }
        let options = bend_front::Options {
            warnings: vec![(bend_front::Level::Allow, "all".to_owned())],
            ..Default::default()
        };
        let loaded = bend_front::load_text("generated.bend", &text, &options);
        let Some(core) = &loaded.program else {
            return Err(loaded.diagnostics[0].render(&loaded.sources, false));
        };
        let mut interpreter = Interpreter::new(core);
        let mut outcome = |name: String| {
            let def = core.def_ids().find(|&def| core[def].name == name);
            interpreter.outcome(def.expect("the front end keeps the root file's definitions"))
        };
        let mut row = |list| {
            self.programs
                .iter()
                .map(|program| outcome(format!("{}/{list}", program.entry())))
                .collect()
        };
        Ok((0..lists.len()).map(&mut row).collect())
    }

    /// The programs that print a result on plain interaction nets.
    pub fn suited_to_nets(&self) -> Result<Batch, String> {
        let (mut suited, mut outcomes) = (self.clone(), self.outcomes()?.remove(0).into_iter());
        suited
            .programs
            .retain(|_| matches!(outcomes.next(), Some(Outcome::Prints { suits_nets: true, .. })));
        Ok(suited)
    }

    /// For each argument list: one run of all programs that print, and one of each that faults.
    pub fn runs(&self, on_nets: bool) -> Result<Vec<Run>, String> {
        let mut runs = Vec::new();
        for (outcomes, arguments) in self.outcomes()?.iter().zip(&ARGUMENTS) {
            let arguments: &[&str] = if self.takes_arguments { arguments } else { &[] };
            let (mut selected, mut items) = (0, vec!["*"; outcomes.len()]);
            for (index, outcome) in outcomes.iter().enumerate() {
                match outcome {
                    Outcome::Prints { text, suits_nets } if *suits_nets || !on_nets => {
                        selected |= 1 << index;
                        items[index] = text;
                    }
                    // The evaluator has rules for some of what direct code calls a fault.
                    Outcome::Faults if !on_nets && !self.late_arguments => {
                        runs.push(Run { selected: 1 << index, arguments, expected: None });
                    }
                    _ => {}
                }
            }
            let expected = Some(format!("[{}]", items.join(", ")));
            runs.extend((selected != 0).then_some(Run { selected, arguments, expected }));
        }
        Ok(runs)
    }
}

impl Run {
    pub fn command_line(&self, depth: u32) -> Vec<String> {
        let arguments = self.arguments.iter().map(|&argument| argument.to_owned());
        [depth.to_string(), self.selected.to_string()].into_iter().chain(arguments).collect()
    }

    pub fn output(&self, depth: u32) -> Option<String> {
        let list = self.expected.clone()?;
        // A tuple in the second place of a tuple is written without its brackets.
        let double = |(whole, items): (String, String), _| {
            (format!("({whole}, {items})"), format!("{whole}, {items}"))
        };
        Some(format!("Result: {}\n", (0..depth).fold((list.clone(), list), double).0))
    }
}
