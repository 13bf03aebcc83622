//! How large a program may be. Each limit is far above real use, and keeps the compiler's time
//! and stack bounded.

use crate::{Diagnostic, Span};

pub const SOURCE_BYTES: usize = 64 << 20;
/// The path of an import.
pub const PATH_BYTES: usize = 4096;
/// Levels of expressions, patterns, types and blocks inside one another.
pub const NESTING: usize = 20_000;
/// Terms that `use`, `Nat` literals and copied equations may add to a program.
pub const EXPANSION: usize = 2_000_000;
/// Patterns that are visited to compile the equations of a program.
pub const PATTERN_STEPS: usize = 20_000_000;
/// Parts of types that are visited to check a program.
pub const TYPE_STEPS: usize = 50_000_000;
/// Levels of one inferred type, and of expressions whose types wait for one another.
pub const TYPE_NESTING: usize = 5 * NESTING;
/// Fields of a constructor, and parameters of a function or a type.
/// A call that waits in a net is a cell of at most 511 words, and one is for its result.
pub const FIELDS: usize = 510;
pub const CONSTRUCTORS: usize = 1023;
pub const TYPES: usize = 4095;
/// Errors that one run reports.
pub const ERRORS: usize = 50;

/// As in "a type has a limit of 1023 constructors".
pub fn exceeded(owner: &str, limit: usize, what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{owner} has a limit of {limit} {what}")).at(span)
}

pub fn too_many_parameters(span: Span) -> Diagnostic {
    exceeded("a function", FIELDS, "parameters", span)
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(format!("nesting is deeper than the limit of {NESTING}")).at(span)
}
