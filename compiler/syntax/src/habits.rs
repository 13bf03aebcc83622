//! Advice for what other languages spell differently. Each table is for one place in the grammar,
//! and is read only after an error there.

use crate::parser::{Parsed, Parser, SLASHES, error, is_name_char};
use bend_source::Diagnostic;

/// The tokens that may be found, and what to say of any of them.
type Habits = &'static [(&'static [&'static str], &'static str)];

pub const FIELDS_BY_NAME: &str =
    "a case names only the constructor; its fields are `variable.field`";
const OPERATOR_FIRST: &str = "outside a `def`, an operator comes first: `(+ a b)`";
const OPERATORS: &[&str] = &["+", "-", "*", "/", "%", "==", "!=", "<", ">", "&", "^"];

pub const AFTER_EXPRESSION: Habits = &[
    (&["and"], "write `&` for `and`"),
    (&["or"], "write `|` for `or`"),
    (&["if", "?"], "`if` is a statement: assign or return in each of its branches"),
    (&["="], "write `==` to compare"),
    (&["."], "a field is read from a variable, after a `match`, `fold` or `open` of it"),
    (&["\""], "a string has no prefix; join its parts with `String/concat`"),
];
pub const AFTER_TARGET: Habits = &[
    (&[":"], "only parameters, results and fields have annotations"),
    (&["++", "--"], "write `+= 1` or `-= 1`"),
    (&["["], "assign the inner map to a variable, change that, and store it again"),
    (OPERATORS, "a value cannot stand alone as a statement: assign it, or `return` it"),
];
pub const STATEMENT: Habits = &[(&["\"", "'"], "documentation is a `#` comment above the `def`")];
pub const PARAMETER: Habits = &[
    (&["="], "a parameter has no default value"),
    (&["[", "<"], "the arguments of a type go in parentheses: `List(u24)`"),
];
pub const CONSTRUCTOR: Habits = &[(&["("], "the fields go in braces: `Name { a, b }`")];
pub const CASE: Habits = &[
    (&["["], "the cases of a list are `List/Nil` and `List/Cons`"),
    (&["\""], "compare strings with `String/equals`, in an `if`"),
    (&["'"], "compare characters with `==`, in an `if`"),
    (&["("], FIELDS_BY_NAME),
];
pub const COMPREHENSION: Habits = &[
    (&[","], "put the names in parentheses: `for (a, b) in`"),
    (&["for"], "a comprehension has one `for`: nest two, and use `List/flatten`"),
];
pub const TERM: Habits =
    &[(&["\\", "->", "=>"], "a lambda is `λx body` or `@x body`"), (OPERATORS, OPERATOR_FIRST)];
pub const SIGNATURE: Habits = &[(&[":"], "a signature has one colon: `name : type`")];
/// For what is left on the line after a whole term, and is no definition.
const AFTER_TERM: Habits =
    &[(OPERATORS, OPERATOR_FIRST), (&["|"], "a type is declared as `type Name = A | (B field)`")];

impl<'a> Parser<'a> {
    /// Runs a part of the grammar, and advises on the token at which it fails.
    pub fn advising<T>(
        &mut self,
        habits: Habits,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        parse(self).map_err(|error| self.advised(error, habits))
    }

    /// Adds advice to an error at the cursor that has none yet.
    pub fn advised(&self, mut error: Box<Diagnostic>, habits: Habits) -> Box<Diagnostic> {
        if error.help.is_empty() && error.span == Some(self.here()) {
            error.help.extend(self.advice(habits).map(str::to_owned));
        }
        error
    }

    fn advice(&self, habits: Habits) -> Option<&'static str> {
        let is_here = |token: &&str| match token.starts_with(char::is_alphabetic) {
            true => self.word() == *token,
            false => self.at(token),
        };
        habits.iter().find(|(tokens, _)| tokens.iter().any(is_here)).map(|&(_, advice)| advice)
    }

    /// Whether this word was the last token.
    pub fn follows(&self, word: &str) -> bool {
        let before = self.text[..self.cursor.last_end].strip_suffix(word);
        before.is_some_and(|before| !before.ends_with(is_name_char))
    }

    /// Whether a name stands here with a `(` right after it.
    pub fn at_call(&self) -> bool {
        !self.word().is_empty() && self.rest()[self.word().len()..].starts_with('(')
    }

    /// What to do about something that stands after a whole Fun term, on the same line.
    pub fn advice_after_term(&self) -> &'static str {
        if self.follows("in") {
            return "a `let` has no `in`: write `let x = a; b`";
        }
        self.advice(AFTER_TERM).unwrap_or("a call goes in parentheses: `(f a b)`")
    }

    pub fn refuse_foreign_operator(&self) -> Parsed<()> {
        const FOREIGN: [(&str, &str); 3] =
            [("&&", "write `&`"), ("||", "write `|`"), ("//", SLASHES)];
        let Some((operator, help)) = FOREIGN.into_iter().find(|(text, _)| self.at(text)) else {
            return Ok(());
        };
        Err(error(format!("Bend has no `{operator}`"), self.here()).with_help(help).into())
    }

    /// Explains a statement that Python has and Bend lacks, or a stray part of another.
    pub fn foreign_statement(&mut self, start: usize) -> Option<Box<Diagnostic>> {
        let failed = self.cursor;
        self.cursor.at = start;
        let (word, span) = (self.word(), self.here());
        let is_call = self.at_call();
        self.cursor = failed;
        let (message, help) = match word {
            "for" => ("Bend has no `for` loop", "use `fold`, or `[f(x) for x in list]`"),
            "while" => ("Bend has no `while` loop", "use `bend`, or a recursive function"),
            "pass" | "break" | "continue" => {
                ("Bend has no such statement", "end each block with a `return` or an assignment")
            }
            "let" => ("an assignment in a `def` has no `let`", "write `name = value`"),
            "else" | "elif" | "case" | "when" => {
                ("this branch belongs to no statement", "check its indentation")
            }
            _ if is_call => (
                "a call cannot stand alone as a statement",
                "assign its result, or, for an action inside `with IO:`, write `* <- action(...)`",
            ),
            _ => return None,
        };
        Some(error(message, span).with_help(help).into())
    }
}
