//! Compiles rows of nested patterns to a tree of simple tests.
//!
//! Patterns are tested from left to right, and the first row that fits wins.

use crate::builder::Lowered;
use crate::path::{Path, Place};
use bend_core::{CtorId, Number, NumberKind};
use bend_resolve::hir::{self, LocalId, Pattern, PatternKind, Rule};
use bend_source::{Diagnostic, Span, limits};
use std::collections::BTreeMap;

/// How many missing cases an error lists.
const SHOWN_MISSING: usize = 8;

pub enum Decision {
    Rule {
        index: usize,
        binds: Vec<(LocalId, Place, Span)>,
    },
    /// The halves of a tuple or duplication are the places `first` and `first + 1`.
    Split {
        place: Place,
        is_dup: bool,
        first: Place,
        span: Span,
        next: Box<Decision>,
    },
    /// Each arm's fields are the places from the one it names. `rest` has the other constructors.
    Constructors {
        place: Place,
        arms: Vec<(CtorId, Place, Decision)>,
        rest: Option<(Vec<CtorId>, Box<Decision>)>,
    },
    Numbers {
        place: Place,
        arms: Vec<(u32, Decision)>,
        rest: Box<Decision>,
    },
    /// An error is reported for it.
    Missing,
}

#[derive(Clone)]
struct Row<'a> {
    rule: usize,
    /// Those still to test, the leftmost last. `None` takes anything.
    patterns: Vec<Option<&'a Pattern<'a>>>,
    binds: Vec<(LocalId, Place, Span)>,
}

pub struct Compiler<'c, 'a> {
    program: &'c hir::Program<'a>,
    steps_left: &'c mut usize,
    span: Span,
    arity: usize,
    path: Path,
    depth: usize,
    pub place_count: usize,
    /// By rule: how many leaves take it.
    pub leaves: Vec<usize>,
    /// Examples of values that no rule takes.
    pub missing: Vec<String>,
    pub has_more_missing: bool,
    /// A column whose patterns are of different kinds.
    pub mismatch: Option<Diagnostic>,
}

impl<'c, 'a> Compiler<'c, 'a> {
    pub fn new(program: &'c hir::Program<'a>, steps_left: &'c mut usize, span: Span) -> Self {
        Compiler {
            program,
            steps_left,
            span,
            arity: 0,
            path: Path::default(),
            depth: 0,
            place_count: 0,
            leaves: Vec::new(),
            missing: Vec::new(),
            has_more_missing: false,
            mismatch: None,
        }
    }

    pub fn compile(&mut self, rules: &'a [Rule<'a>]) -> Lowered<Decision> {
        self.arity = rules[0].patterns.len();
        self.place_count = self.arity;
        self.leaves = vec![0; rules.len()];
        let row = |(rule, source): (usize, &'a Rule<'a>)| Row {
            rule,
            patterns: source.patterns.iter().rev().map(Some).collect(),
            binds: Vec::new(),
        };
        self.decide((0..self.arity).rev().collect(), rules.iter().enumerate().map(row).collect())
    }

    /// `places` has one entry for each pattern that the rows have left.
    fn decide(&mut self, mut places: Vec<Place>, mut rows: Vec<Row<'a>>) -> Lowered<Decision> {
        let Some(first) = rows.first() else {
            self.has_more_missing = self.missing.len() == SHOWN_MISSING;
            if !self.has_more_missing {
                self.missing.push(self.path.describe(self.program, self.arity));
            }
            return Ok(Decision::Missing);
        };
        if !first.patterns.iter().flatten().any(|pattern| is_test(pattern)) {
            rows.truncate(1);
        }
        while let Some(place) = places.pop() {
            self.spend(rows.len())?;
            let column: Vec<_> = rows.iter_mut().map(|row| row.take(place)).collect();
            if let Some(&leader) = column.iter().flatten().next() {
                self.depth += 1;
                let decision = self.test(place, leader, &places, column.into_iter().zip(rows))?;
                self.depth -= 1;
                return Ok(decision);
            }
        }
        let Row { rule, binds, .. } = rows.swap_remove(0);
        self.leaves[rule] += 1;
        Ok(Decision::Rule { index: rule, binds })
    }

    /// Branches on one place, whose first real pattern is `leader`.
    fn test(
        &mut self,
        place: Place,
        leader: &'a Pattern<'a>,
        places: &[Place],
        rows: impl Iterator<Item = (Option<&'a Pattern<'a>>, Row<'a>)>,
    ) -> Lowered<Decision> {
        let mut groups: BTreeMap<u32, (&Pattern<'a>, Vec<Row<'a>>)> = BTreeMap::new();
        let mut defaults = Vec::new();
        for (pattern, mut row) in rows {
            let Some(pattern) = pattern else {
                for (model, group) in groups.values_mut() {
                    group.push(self.widened(&row, model)?);
                }
                defaults.push(row);
                continue;
            };
            if !self.is_alike(leader, pattern) {
                continue;
            }
            let (_, group) = groups.entry(key(pattern)).or_insert((pattern, Vec::new()));
            if group.is_empty() {
                *group = defaults
                    .iter()
                    .map(|row| self.widened(row, pattern))
                    .collect::<Lowered<_>>()?;
            }
            row.patterns.extend(parts(pattern).iter().rev().map(Some));
            group.push(row);
        }
        let mut arms = Vec::new();
        for (key, (model, group)) in groups {
            let (first, count) = (self.place_count, parts(model).len());
            self.place_count += count;
            self.spend(places.len() + count)?;
            self.path.assume(place, model, first);
            let inner = places.iter().copied().chain((first..first + count).rev()).collect();
            arms.push((key, first, self.decide(inner, group)?));
        }
        let decision = match leader.kind {
            PatternKind::Constructor(CtorId { ty, .. }, _) => {
                let count = self.program.data_type(ty).ctors.len();
                self.spend(count)?;
                let has_arm =
                    |position: &u32| arms.binary_search_by_key(position, |arm| arm.0).is_ok();
                let others = (0..count as u32).filter(|position| !has_arm(position));
                let others: Vec<_> = others.map(|position| ty.ctor(position)).collect();
                let rest = self.other_constructors(place, others, places, defaults)?;
                let arms =
                    arms.into_iter().map(|(position, first, arm)| (ty.ctor(position), first, arm));
                Decision::Constructors { place, arms: arms.collect(), rest }
            }
            PatternKind::Number(number) => {
                let other = (0..).zip(&arms).take_while(|(bits, arm)| *bits == arm.0).count();
                let example = match number.kind() {
                    NumberKind::I24 => Number::i24(other as i32),
                    _ => Number::u24(other as u32),
                };
                self.path.assume_number(place, example);
                let rest = Box::new(self.decide(places.to_vec(), defaults)?);
                let arms = arms.into_iter().map(|(bits, _, arm)| (bits, arm)).collect();
                Decision::Numbers { place, arms, rest }
            }
            _ => {
                let ((_, first, next), span) = (arms.swap_remove(0), leader.span);
                let is_dup = matches!(leader.kind, PatternKind::Dup(_));
                Decision::Split { place, is_dup, first, span, next: Box::new(next) }
            }
        };
        self.path.forget(place);
        Ok(decision)
    }

    fn other_constructors(
        &mut self,
        place: Place,
        others: Vec<CtorId>,
        places: &[Place],
        defaults: Vec<Row<'a>>,
    ) -> Lowered<Option<(Vec<CtorId>, Box<Decision>)>> {
        let Some((&last, before)) = others.split_last() else { return Ok(None) };
        // Each one is a missing case of its own.
        for &ctor in before.iter().filter(|_| defaults.is_empty()) {
            self.path.assume_constructor(place, ctor);
            self.decide(Vec::new(), Vec::new())?;
        }
        self.path.assume_constructor(place, last);
        Ok(Some((others, Box::new(self.decide(places.to_vec(), defaults)?))))
    }

    /// A row that takes anything at this place, for the arm of `model`.
    fn widened(&mut self, row: &Row<'a>, model: &Pattern<'a>) -> Lowered<Row<'a>> {
        let mut row = row.clone();
        row.patterns.extend(parts(model).iter().map(|_| None));
        self.spend(1 + row.patterns.len() + row.binds.len())?;
        Ok(row)
    }

    fn is_alike(&mut self, leader: &Pattern<'a>, pattern: &Pattern<'a>) -> bool {
        let is_alike = match (leader.kind, pattern.kind) {
            (PatternKind::Constructor(a, _), PatternKind::Constructor(b, _)) => a.ty == b.ty,
            (a, b) => std::mem::discriminant(&a) == std::mem::discriminant(&b),
        };
        let describe = |pattern: &Pattern<'a>| match pattern.kind {
            PatternKind::Constructor(ctor, _) => {
                let data = self.program.data_type(ctor.ty);
                let whose =
                    if data.origin == bend_core::Origin::Prelude { "the prelude's " } else { "" };
                format!("a constructor of {whose}`{}`", data.name)
            }
            PatternKind::Number(_) => "a number".to_owned(),
            PatternKind::Dup(_) => "a duplication".to_owned(),
            _ => "a tuple".to_owned(),
        };
        if !is_alike && self.mismatch.is_none() {
            let message = format!("expected {}, found {}", describe(leader), describe(pattern));
            let error = Diagnostic::error(message).at(pattern.span);
            self.mismatch = Some(error.with_related(leader.span, "this matches the same value"));
        }
        is_alike
    }

    fn spend(&mut self, steps: usize) -> Lowered<()> {
        if self.depth > 2 * limits::NESTING {
            return Err(limits::too_deep(self.span).into());
        }
        *self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(|| {
            let limit = limits::PATTERN_STEPS;
            let message = format!("these patterns expand past the limit of {limit} steps");
            let help = "split the function, or match its arguments one at a time";
            Diagnostic::error(message).at(self.span).with_help(help)
        })?;
        Ok(())
    }
}

impl<'a> Row<'a> {
    /// Removes the leftmost pattern, and gives it if it tests something.
    fn take(&mut self, place: Place) -> Option<&'a Pattern<'a>> {
        let pattern = self.patterns.pop().flatten()?;
        if let PatternKind::Bind(local) = pattern.kind {
            self.binds.push((local, place, pattern.span));
        }
        is_test(pattern).then_some(pattern)
    }
}

fn is_test(pattern: &Pattern<'_>) -> bool {
    !matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Bind(_))
}

/// What tells the patterns of one column apart.
fn key(pattern: &Pattern<'_>) -> u32 {
    match pattern.kind {
        PatternKind::Constructor(ctor, _) => ctor.position,
        PatternKind::Number(number) => number.bits(),
        _ => 0,
    }
}

fn parts<'a>(pattern: &Pattern<'a>) -> &'a [Pattern<'a>] {
    match pattern.kind {
        PatternKind::Pair(parts) | PatternKind::Dup(parts) => parts,
        PatternKind::Constructor(_, fields) => fields,
        _ => &[],
    }
}
