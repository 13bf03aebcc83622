//! What each form of import binds. A file passes on only its own names, not those it imports.

use crate::files::Files;
use crate::program::{Resolver, UnitId, Value};
use crate::suggest;
use bend_source::{Diagnostic, Span, Warning, limits};
use bend_syntax::ast::{Import, Item, Name};

/// One import at work: names of the file `from` are bound in the file `into`.
#[derive(Clone, Copy)]
struct Link {
    into: UnitId,
    from: UnitId,
    span: Span,
}

impl<'a> Resolver<'a, '_> {
    pub fn import(&mut self, files: &mut Files<'_>, into: UnitId, import: Import<'a>) {
        let (Import::Path { path: written, .. }
        | Import::Name { path: written, .. }
        | Import::All { path: written }) = import;
        if written.text.len() > limits::PATH_BYTES {
            return self.report(limits::exceeded(
                "a path",
                limits::PATH_BYTES,
                "bytes",
                written.span,
            ));
        }
        let path = self.import_path(files, into, written);
        let span = written.span;
        match import {
            Import::Path { alias, .. } => {
                let alias = alias.map(|alias| alias.text);
                if let Some(from) = self.open(files, &path, span) {
                    return self.bind_file(
                        Link { into, from, span },
                        path.last().unwrap_or(&""),
                        alias,
                    );
                }
                // The path may go on past a file, to one of its names.
                match (1..path.len()).rfind(|&len| files.has_file(&path[..len])) {
                    Some(len) => {
                        let name = Name { text: self.join(&[&path[len..].join("/")]), span };
                        self.import_name(files, into, &path[..len], name, alias);
                    }
                    None => self.missing_file(files, &path, written),
                }
            }
            _ if !files.has_file(&path) && !files.has_folder(&path) => {
                self.missing_file(files, &path, written);
            }
            Import::Name { name, alias, .. } => {
                self.import_name(files, into, &path, name, alias.map(|alias| alias.text));
            }
            Import::All { .. } => {
                if let Some(from) = self.open(files, &path, span) {
                    for name in self.own_names(from) {
                        self.bind(Link { into, from, span }, name, name);
                    }
                }
                for stem in files.stems_in(&path) {
                    let name = Name { text: self.join(&[&stem]), span };
                    self.import_name(files, into, &path, name, None);
                }
            }
        }
    }

    /// Binds a name of the file at `path`, or a file of the folder at `path`.
    fn import_name(
        &mut self,
        files: &mut Files<'_>,
        into: UnitId,
        path: &[&'a str],
        Name { text: name, span }: Name<'a>,
        alias: Option<&'a str>,
    ) {
        let file = self.open(files, path, span);
        let defining = file.filter(|&from| {
            let own = &self.units[from].own;
            own.values.contains_key(name) || own.types.contains_key(name)
        });
        let inner_path: Vec<_> = path.iter().copied().chain(name.split('/')).collect();
        let shown = path.join("/");
        match (defining, self.open(files, &inner_path, span)) {
            (Some(from), None) => self.bind_name(Link { into, from, span }, name, alias),
            (None, Some(from)) => {
                let stem = inner_path[inner_path.len() - 1];
                self.bind_file(Link { into, from, span }, stem, alias.or(Some(name)));
            }
            (Some(_), Some(_)) => self.error(
                format!("`{name}` is both a name in `{shown}.bend` and a file in `{shown}/`"),
                span,
            ),
            (None, None) => {
                let error = Diagnostic::error(format!("`{shown}` has no `{name}` to import"));
                if !self.is_worth_explaining() {
                    return self.report(error.at(span));
                }
                let stems = files.stems_in(path);
                let names = file.map(|from| self.own_names(from)).unwrap_or_default();
                let candidates = names.into_iter().chain(stems.iter().map(String::as_str));
                self.report(suggest::nearest(error.at(span), name, candidates));
            }
        }
    }

    fn missing_file(&mut self, files: &Files<'_>, path: &[&str], written: Name<'_>) {
        let error = Diagnostic::error(format!("cannot find `{}` to import", written.text))
            .at(written.span)
            .with_note(format!("there is no file `{}`", files.file_at(path).display()));
        self.report(match path {
            _ if !self.is_worth_explaining() => error,
            [.., last] if last.ends_with(".bend") => error.with_help("leave out `.bend`"),
            [folder @ .., last] if !files.has_folder(path) => {
                suggest::nearest(error, last, files.stems_in(folder).iter().map(String::as_str))
            }
            _ => error.with_help(format!("for a folder, write `from {} import *`", written.text)),
        });
    }

    /// Binds each name as `alias/name`. A name that starts with the file's own is not doubled.
    fn bind_file(&mut self, link: Link, stem: &'a str, alias: Option<&'a str>) {
        let alias = alias.unwrap_or(stem);
        let names = self.own_names(link.from);
        for &name in names.iter().filter(|&&name| name != stem) {
            self.bind(link, name, self.join(&[alias, "/", name]));
        }
        for name in names {
            let rest =
                name.strip_prefix(stem).filter(|rest| rest.is_empty() || rest.starts_with('/'));
            if let Some(rest) = rest {
                self.bind(link, name, self.join(&[alias, rest]));
            }
        }
    }

    /// A type brings its constructors.
    fn bind_name(&mut self, link: Link, name: &'a str, alias: Option<&'a str>) {
        let alias = alias.unwrap_or(name);
        self.bind(link, name, alias);
        if let Some(ty) = self.units[link.from].own.types.get(name) {
            for ctor in self.type_sources[ty].1.ctors {
                let renamed = self.join(&[alias, &ctor.name.text[name.len()..]]);
                self.bind(link, ctor.name.text, renamed);
            }
        }
    }

    fn bind(&mut self, Link { into, from, span }: Link, name: &str, bound: &'a str) {
        let own = &self.units[from].own;
        let (value, ty) = (own.values.get(name).copied(), own.types.get(name).copied());
        let unit = &mut self.units[into];
        let is_other = |old: Option<Value>| old.is_some() && value.is_some() && old != value;
        let hidden_by_own = is_other(unit.own.values.get(bound).copied());
        let mut hides = value.is_some_and(|new| is_other(unit.imported.values.insert(bound, new)));
        hides |= ty.is_some_and(|new| unit.imported.types.insert(bound, new).unwrap_or(new) != new);
        let message = match (hides, hidden_by_own) {
            (_, true) if matches!(bound, "main" | "Main") => return,
            (_, true) => format!("the imported `{bound}` is hidden by this file's own"),
            (true, _) => format!("this import of `{bound}` hides an earlier one"),
            _ => return,
        };
        self.report(Diagnostic::warning(Warning::ImportShadow, message).at(span));
    }

    /// In source order.
    fn own_names(&self, unit: UnitId) -> Vec<&'a str> {
        let mut names = Vec::new();
        for item in self.units[unit].items {
            match item {
                Item::Function(function) => names.push(function.name.text),
                Item::Net(net) => names.push(net.name.text),
                Item::Type(data) => {
                    names.push(data.name.text);
                    names.extend(data.ctors.iter().map(|ctor| ctor.name.text));
                }
                Item::Import(_) => {}
            }
        }
        names
    }
}
