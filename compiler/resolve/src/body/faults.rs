//! Warns of arithmetic that can only fault, as far as its literal operands show.

use super::BodyResolver;
use crate::hir::{Expr, ExprKind};
use bend_core::{BinaryOp, Number, NumberKind};
use bend_source::{Diagnostic, Warning};

impl<'a> BodyResolver<'_, 'a, '_> {
    pub(super) fn warn_of_fault(&mut self, op: BinaryOp, left: Expr<'a>, right: Expr<'a>) {
        if let Some(cause) = certain_fault(op, left.kind, right.kind) {
            let mut warning =
                Diagnostic::warning(Warning::CertainFault, format!("this faults: {cause}"));
            let function = [left, right].iter().find_map(|side| function_for(op, side.kind));
            warning.help.extend(function.map(|function| format!("use `{function}`")));
            self.global.report(warning.at(left.span.to(right.span)));
        }
    }
}

fn certain_fault(op: BinaryOp, left: &ExprKind<'_>, right: &ExprKind<'_>) -> Option<String> {
    let symbol = op.symbol();
    if let Some(what) = [left, right].into_iter().find_map(non_number) {
        return Some(format!("`{symbol}` takes numbers, not {what}"));
    }
    let number = |kind: &ExprKind<'_>| if let ExprKind::Number(n) = *kind { Some(n) } else { None };
    let is_float = |number: &Number| number.kind() == NumberKind::F24;
    let literals = || number(left).into_iter().chain(number(right));
    let has_float = literals().any(|number| is_float(&number));
    // An integer zero may stand for `0.0`.
    let has_integer = literals().any(|number| !is_float(&number) && number.bits() != 0);
    let by_zero = number(right).is_some_and(|number| !is_float(&number) && number.bits() == 0);
    Some(match op {
        _ if has_float && has_integer => format!("`{symbol}` cannot mix an integer with an `f24`"),
        BinaryOp::Pow if has_integer => "`**` takes only `f24` numbers".to_owned(),
        BinaryOp::Shl | BinaryOp::Shr if has_float => format!("`{symbol}` takes only integers"),
        BinaryOp::Div | BinaryOp::Rem if by_zero && !has_float => {
            "it divides by the integer zero".to_owned()
        }
        _ => return None,
    })
}

fn non_number(kind: &ExprKind<'_>) -> Option<&'static str> {
    match kind {
        ExprKind::String(_) => Some("a string"),
        ExprKind::List(_) => Some("a list"),
        ExprKind::Lambda(..) => Some("a function"),
        ExprKind::Construct(..) | ExprKind::Nat(_) => Some("a constructor"),
        _ => None,
    }
}

/// The function of the prelude that does what other languages spell with this operator.
fn function_for(op: BinaryOp, operand: &ExprKind<'_>) -> Option<&'static str> {
    match (op, operand) {
        (BinaryOp::Eq | BinaryOp::Ne, ExprKind::String(_)) => Some("String/equals"),
        (BinaryOp::Add, ExprKind::String(_)) => Some("String/concat"),
        (BinaryOp::Add, ExprKind::List(_)) => Some("List/concat"),
        _ => None,
    }
}
