//! The top level of a file: its items, and recovery after an error.

use crate::ast::Item;
use crate::parser::{Parsed, Parser};
use bend_source::{Diagnostic, Warning, limits};

const ITEM_KEYWORDS: [&str; 8] =
    ["def", "type", "object", "hvm", "from", "import", "checked", "unchecked"];

impl<'a> Parser<'a> {
    pub fn items(&mut self, diagnostics: &mut Vec<Diagnostic>) -> &'a [Item<'a>] {
        let mut items = Vec::new();
        let mut errors = 0;
        while !self.at_end() && errors <= limits::ERRORS {
            let start = self.cursor.at;
            let leftover = self.leftover(items.last());
            let is_junk = leftover.is_some() && !self.at_fun_function();
            match self.with_either_reading(diagnostics, Self::item) {
                Ok(parsed) => {
                    diagnostics.extend(leftover.and_then(|leftover| self.doubt(leftover, &parsed)));
                    items.extend(parsed);
                }
                Err(error) => {
                    let error = leftover.filter(|_| is_junk).unwrap_or(*error);
                    diagnostics.push(self.with_runaway_string(error));
                    errors += 1;
                    self.recover(start);
                }
            }
        }
        diagnostics.extend(self.unclosed_comment());
        self.slice(&items)
    }

    /// The error for an item that starts on the line of the one before, should it be no definition.
    fn leftover(&self, before: Option<&Item<'a>>) -> Option<Diagnostic> {
        if self.cursor.line_start.is_some() || ITEM_KEYWORDS.contains(&self.word()) {
            return None;
        }
        let help = match before? {
            Item::Function(_) => self.advice_after_term(),
            Item::Type(_) => "a constructor with fields goes in parentheses: `(Name a b)`",
            Item::Net(_) | Item::Import(_) => return None,
        };
        Some(self.expected("the end of the definition").with_help(help))
    }

    /// A leftover can parse, by taking the next definition's name for a pattern of its own.
    fn doubt(&self, leftover: Diagnostic, parsed: &[Item<'a>]) -> Option<Diagnostic> {
        let [Item::Function(function)] = parsed else { return None };
        let left_side = function.rules[0].span;
        let message = format!("this starts a definition of `{}`", function.name.text);
        let warning = Diagnostic::warning(Warning::StrayTerm, message).at(function.name.span);
        self.text[left_side.start as usize..left_side.end as usize]
            .contains('\n')
            .then_some(Diagnostic { help: leftover.help, ..warning })
    }

    /// A string may span lines, so one that lacks its quote ends where the next one starts.
    fn with_runaway_string(&self, error: Diagnostic) -> Diagnostic {
        match self.long_string.filter(|string| string.end as usize == self.cursor.last_end) {
            Some(string) => error.with_related(string, "this string runs on up to there"),
            None => error,
        }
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
        } else if self.at_call() && !self.at_fun_function() {
            let help = "a function starts with `def`, and a program runs from its `main`";
            return Err(self.expected("a definition").with_help(help).into());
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
