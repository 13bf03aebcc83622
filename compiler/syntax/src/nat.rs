//! Tells the `Nat` literal `#12` from a comment that begins with a digit.
//!
//! The cursor skips both as comments. Where a term or a pattern may stand, the grammar looks back
//! for one; an item in which it finds any is parsed once with each reading.

use crate::parser::{Parsed, Parser, comment_len, error, is_name_char};
use bend_source::{Diagnostic, Span, Warning};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Reading {
    #[default]
    Comment,
    /// A literal, unless the rest of its line is prose.
    Literal,
}

#[derive(Default)]
pub struct NatState<'a> {
    pub reading: Reading,
    /// The first possible literal of the current item.
    first: Option<Span>,
    /// Every name that the file uses outside comments.
    words_in_code: Option<FxHashSet<&'a str>>,
    /// The rest of the last line that was found to be code, which need not be read again.
    known_code: std::ops::Range<usize>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_name_char(character)).filter(|word| !word.is_empty())
}

/// A line up to its comment, taking every `#12` for a literal.
fn before_comment(line: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| !line[at + 1..].starts_with(char::is_numeric);
    line.match_indices('#').find(is_comment).map_or(line, |(at, _)| &line[..at])
}

impl<'a> Parser<'a> {
    /// Parses an item with the reading that fits. If both do, it is a literal, with a warning.
    pub fn with_either_reading<T>(
        &mut self,
        diagnostics: &mut Vec<Diagnostic>,
        parse: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let start = self.cursor;
        self.nat.first = None;
        let as_comments = parse(self);
        let Some(literal) = self.nat.first else { return as_comments };
        let comments_fit = as_comments.is_ok() && self.ends_item();
        let comments_end = std::mem::replace(&mut self.cursor, start);
        self.nat.reading = Reading::Literal;
        let as_literals = parse(self);
        self.nat.reading = Reading::Comment;
        if comments_fit && !(as_literals.is_ok() && self.ends_item()) {
            self.cursor = comments_end;
            return as_comments;
        } else if comments_fit {
            let message = "this is read as a `Nat` literal, but could be a comment";
            let help = "for a comment, put a space after `#`; for a literal, put it in parentheses";
            let warning = Diagnostic::warning(Warning::AmbiguousNat, message);
            diagnostics.push(warning.at(literal).with_help(help));
        }
        as_literals
    }

    fn ends_item(&mut self) -> bool {
        self.at_end() || self.at_item()
    }

    pub fn nat_ahead(&mut self) -> bool {
        self.find_nat().is_some()
    }

    /// Consumes the literal that was skipped as a comment, if there is one.
    pub fn nat_literal(&mut self) -> Parsed<Option<(Span, u32)>> {
        let Some(span) = self.find_nat() else { return Ok(None) };
        let digits = &self.text[span.start as usize + 1..span.end as usize];
        let value = digits.parse().map_err(|_| error("this `Nat` literal is too large", span))?;
        self.cursor.at = span.end as usize;
        self.advance(0);
        Ok(Some((span, value)))
    }

    fn find_nat(&mut self) -> Option<Span> {
        let mut at = self.cursor.last_end;
        loop {
            at += self.text[at..self.cursor.at].find('#')?;
            let comment = &self.text[at..self.cursor.at];
            let digits = comment[1..].bytes().take_while(u8::is_ascii_digit).count();
            let end = at + 1 + digits;
            if digits > 0 && !self.text[end..].starts_with(is_name_char) && self.is_code(end) {
                let span = self.span(at, end);
                self.nat.first.get_or_insert(span);
                return (self.nat.reading == Reading::Literal).then_some(span);
            }
            at += comment_len(comment);
        }
    }

    /// Whether the rest of a line is code: it binds a name, closes a bracket, or has only words
    /// that the file's code uses too.
    fn is_code(&mut self, from: usize) -> bool {
        if self.nat.known_code.contains(&from) {
            return true;
        }
        let text = self.text;
        let line = before_comment(text[from..].lines().next().unwrap_or(""));
        let known = self.nat.words_in_code.get_or_insert_with(|| {
            text.lines().flat_map(|line| words(line.split('#').next().unwrap_or(line))).collect()
        });
        let is_known = |word: &str| {
            known.contains(word)
                || word.contains(['/', '.']) && !word.ends_with('.')
                || !word.starts_with(char::is_alphabetic)
        };
        let binds = line.contains(['λ', '@', '=']);
        let closes = line.matches([')', ']', '}']).count() > line.matches(['(', '[', '{']).count();
        let is_code = binds || closes || words(line).all(is_known);
        if is_code {
            self.nat.known_code = from..from + line.len();
        }
        is_code
    }
}
