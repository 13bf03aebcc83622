//! Indentation. Levels are compared as text, so tabs need no width: a block's indentation must
//! extend that of the block around it.

use crate::habits;
use crate::parser::{Parsed, Parser, error};
use bend_source::Diagnostic;
use std::cmp::Ordering;

impl<'a> Parser<'a> {
    /// The indentation of the next token, if it is the first of its line.
    pub fn indent(&self) -> Option<&'a str> {
        let line = &self.text[self.cursor.line_start?..self.cursor.at];
        Some(&line[..line.len() - line.trim_start().len()])
    }

    /// Whether the next token still belongs to the current statement.
    pub fn continues_line(&self) -> bool {
        !self.at_end() && (self.cursor.line_start.is_none() || self.cursor.brackets > 0)
    }

    /// Consumes the colon before an indented block, and gives the block's indentation.
    pub fn open_block(&mut self, outer: &str, contents: &str) -> Parsed<&'a str> {
        if !self.continues_line() {
            return Err(error("expected `:` at the end of this line", self.after_last()).into());
        }
        if !self.eat(":") {
            return Err(self.unfinished_line("`:`"));
        }
        match self.indent() {
            Some(indent) if self.compare_indent(outer)? == Ordering::Greater => Ok(indent),
            _ => Err(self.expected(&format!("{contents} on a new, indented line"))),
        }
    }

    /// Ends a line, and tells whether the next one belongs to the block with this indentation.
    pub fn next_line_in(&mut self, indent: &str) -> Parsed<bool> {
        if self.continues_line() {
            self.eat(";");
        }
        if self.continues_line() {
            return Err(self.unfinished_line("the end of the line"));
        }
        match self.compare_indent(indent)? {
            Ordering::Greater => Err(self.bad_indent("this line is indented more than its block")),
            order => Ok(order == Ordering::Equal),
        }
    }

    /// Checks that the line after a block returns to the level of some block around it.
    pub fn close_block(&self, outer: &str) -> Parsed<()> {
        match self.compare_indent(outer)? {
            Ordering::Greater => {
                Err(self.bad_indent("this indentation matches no block around it"))
            }
            _ => Ok(()),
        }
    }

    /// Consumes a keyword that starts a line at this indentation.
    pub fn eat_aligned(&mut self, keyword: &str, indent: &str) -> bool {
        self.indent() == Some(indent) && self.eat_keyword(keyword)
    }

    fn compare_indent(&self, other: &str) -> Parsed<Ordering> {
        match self.indent() {
            Some(indent) if !self.at_end() => {
                if indent.starts_with(other) || other.starts_with(indent) {
                    return Ok(indent.len().cmp(&other.len()));
                }
                let message = "ambiguous indentation: this line and its block mix tabs and spaces \
                               in different ways";
                Err(self.bad_indent(message).with_help("indent with only one of them").into())
            }
            _ => Ok(Ordering::Less),
        }
    }

    fn bad_indent(&self, message: &str) -> Box<Diagnostic> {
        error(message, self.here()).into()
    }

    fn unfinished_line(&self, what: &str) -> Box<Diagnostic> {
        let error = self.advised(self.expected(what), habits::AFTER_EXPRESSION);
        if self.follows("not") {
            error.with_help("write `x == 0` for `not x`").into()
        } else {
            error
        }
    }
}
