//! The top level of a file: its items, and recovery after an error.

use crate::ast::Item;
use crate::parser::{Parsed, Parser};
use bend_source::{Diagnostic, limits};

const ITEM_KEYWORDS: [&str; 8] =
    ["def", "type", "object", "hvm", "from", "import", "checked", "unchecked"];

impl<'a> Parser<'a> {
    pub fn items(&mut self, diagnostics: &mut Vec<Diagnostic>) -> &'a [Item<'a>] {
        let mut items = Vec::new();
        let mut errors = 0;
        while !self.at_end() && errors <= limits::ERRORS {
            let start = self.cursor.at;
            match self.with_either_reading(diagnostics, Self::item) {
                Ok(parsed) => items.extend(parsed),
                Err(error) => {
                    diagnostics.push(*error);
                    errors += 1;
                    self.recover(start);
                }
            }
        }
        diagnostics.extend(self.unclosed_comment());
        self.slice(&items)
    }

    fn item(&mut self) -> Parsed<Vec<Item<'a>>> {
        let (doc, indent) = (self.doc_comment(), self.indent().unwrap_or(""));
        let arena = self.arena;
        let item = if self.eat_keyword("import") {
            return Ok(self.import_paths()?.into_iter().map(Item::Import).collect());
        } else if self.eat_keyword("from") {
            return Ok(self.import_names()?.into_iter().map(Item::Import).collect());
        } else if self.eat_keyword("type") {
            Item::Type(arena.alloc(self.data_type(indent)?))
        } else if self.eat_keyword("object") {
            Item::Type(arena.alloc(self.object()?))
        } else if self.eat_keyword("hvm") {
            Item::Net(arena.alloc(self.net(doc)?))
        } else if self.eat_keyword("def") {
            Item::Function(self.imp_function(doc, indent)?)
        } else {
            Item::Function(self.fun_function(doc)?)
        };
        Ok(vec![item])
    }

    pub fn at_item(&mut self) -> bool {
        ITEM_KEYWORDS.contains(&self.word()) || self.at_fun_function()
    }

    /// Moves to the next item that starts in the first column.
    fn recover(&mut self, failed_item: usize) {
        (self.cursor.brackets, self.cursor.depth) = (0, 0);
        while !self.at_end() {
            let starts_line = self.cursor.line_start == Some(self.cursor.at);
            let is_binding = matches!(self.word(), "let" | "use" | "ask" | "else" | "return");
            if self.cursor.at > failed_item && starts_line && !is_binding && self.item_on_line() {
                return;
            }
            self.advance(self.rest().find('\n').unwrap_or(self.rest().len()));
        }
    }

    /// Looks no further than the line, so that recovery takes linear time.
    fn item_on_line(&mut self) -> bool {
        let whole = self.text;
        self.text = &whole[..self.cursor.at + self.rest().find('\n').unwrap_or(self.rest().len())];
        let found = self.at_item();
        self.text = whole;
        found
    }
}
