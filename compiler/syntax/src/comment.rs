//! Reads the comments that the cursor has just skipped.

use crate::parser::{Parser, comment_len};
use bend_source::{Diagnostic, Warning};

impl<'a> Parser<'a> {
    /// The block comment, or the run of line comments, on the lines just above the cursor.
    pub fn doc_comment(&self) -> Option<&'a str> {
        let mut skipped = &self.text[self.cursor.last_end..self.cursor.at];
        let mut lines: Vec<&str> = Vec::new();
        let mut trails_code = self.cursor.last_end > 0;
        loop {
            let comment = skipped.trim_start();
            let breaks = skipped[..skipped.len() - comment.len()].matches('\n').count();
            if breaks > 1 || trails_code {
                lines.clear();
            }
            if !comment.starts_with('#') {
                break;
            }
            trails_code &= breaks == 0;
            let len = comment_len(comment);
            match comment[..len].strip_prefix("#{") {
                Some(block) => {
                    lines = block.trim_end_matches("#}").lines().map(str::trim).collect()
                }
                None => lines.push(comment[1..len].trim()),
            }
            skipped = &comment[len..];
        }
        let doc = lines.join("\n");
        (!doc.trim().is_empty()).then(|| &*self.arena.alloc_str(doc.trim()))
    }

    /// A block comment that runs to the end of the file may hide code by accident.
    pub fn unclosed_comment(&self) -> Option<Diagnostic> {
        let mut at = self.cursor.last_end;
        loop {
            at += self.text[at..self.cursor.at].find('#')?;
            let comment = &self.text[at..at + comment_len(&self.text[at..])];
            if comment.starts_with("#{") && !comment.ends_with("#}") {
                let warning =
                    Diagnostic::warning(Warning::UnclosedComment, "this comment is never closed");
                return Some(warning.at(self.span(at, at + 2)).with_help("end it with `#}`"));
            }
            at += comment.len();
        }
    }
}
