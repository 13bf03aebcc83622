//! Reports what compiling a set of rules showed: patterns that disagree, values that no rule
//! takes, and equations that no value reaches.

use crate::decision::Compiler;
use bend_resolve::hir::Rule;
use bend_source::{Diagnostic, Span, Warning};

/// `function` names the owner of the rules, unless they are the arms of a `match`.
pub fn problems(
    compiler: &Compiler<'_, '_>,
    rules: &[Rule<'_>],
    span: Span,
    function: Option<&str>,
) -> Vec<Diagnostic> {
    if let Some(mismatch) = &compiler.mismatch {
        return vec![mismatch.clone()];
    }
    if !compiler.missing.is_empty() {
        let spell = |case: &String| match function {
            Some(name) => format!("`{name} {case}`"),
            None => format!("`{}`", case.trim_matches(['(', ')', '*', ' '])),
        };
        let mut cases = compiler.missing.iter().map(spell).collect::<Vec<_>>().join(", ");
        cases += if compiler.has_more_missing { ", and more" } else { "" };
        let message = match function {
            Some(name) => format!("the equations of `{name}` do not cover every case"),
            None => "this match does not cover every case".to_owned(),
        };
        return vec![Diagnostic::error(message).at(span).with_note(format!("missing: {cases}"))];
    }
    // The resolver has already looked at the arms of a `match`.
    let unused = rules.iter().zip(&compiler.leaves).filter(|(_, n)| **n == 0 && function.is_some());
    let message = "this equation is never used: earlier ones take all that it would";
    unused
        .map(|(rule, _)| Diagnostic::warning(Warning::UnreachableMatch, message).at(rule.span))
        .collect()
}
