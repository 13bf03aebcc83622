//! The error for a name that means nothing, with a guess at what was meant.

use super::BodyResolver;
use crate::suggest;
use bend_source::Diagnostic;
use bend_syntax::ast::Name;

impl BodyResolver<'_, '_, '_> {
    pub(super) fn unbound(&self, Name { text, span }: Name<'_>) -> Diagnostic {
        let error = Diagnostic::error(format!("`{text}` is not defined")).at(span);
        if !self.global.is_worth_explaining() {
            return error;
        }
        let is_bound = |name: &str| {
            self.scope.contains_key(name) || self.global.value(self.unit, name).is_some()
        };
        if let Some(spaced) = suggest::spaced(text, is_bound) {
            let error = error.with_note("`-` and `/` can be part of a name");
            return error.with_help(format!("for arithmetic, put spaces around them: `{spaced}`"));
        }
        let layers = self.global.layers(self.unit);
        let globals = layers.into_iter().flat_map(|names| names.values.keys());
        let error = suggest::nearest(error, text, self.scope.keys().chain(globals).copied());
        let owner = text.rsplit_once('.').map(|(owner, _)| owner).filter(|owner| is_bound(owner));
        match (suggest::habit(text), owner) {
            (Some(help), _) => error.with_help(help),
            (_, Some(owner)) if error.help.is_empty() => error.with_help(format!(
                "the fields of `{owner}` are in scope after a `match`, `fold` or `open` of it"
            )),
            _ => error,
        }
    }
}
