//! Enters a file's own definitions, types and constructors, and refuses repeated names.

use crate::hir;
use crate::program::{Declaration, Names, PRELUDE, Resolver, Source, Unit, UnitId, Value, origin};
use bend_core::TypeId;
use bend_source::{Diagnostic, Span, limits};
use bend_syntax::ast::{self, Item, Name};
use rustc_hash::FxHashMap;

impl<'a> Resolver<'a, '_> {
    pub fn add_unit(&mut self, path: Vec<&'a str>, items: &'a [Item<'a>]) -> UnitId {
        let unit = self.units.len();
        self.units.push(Unit { path, items, own: Names::default(), imported: Names::default() });
        for item in items {
            let (name, source) = match *item {
                Item::Function(function) => (function.name, Source::Function(function)),
                Item::Net(net) => (net.name, Source::Net(net)),
                Item::Type(data) => {
                    self.declare_type(unit, data);
                    continue;
                }
                Item::Import(_) => continue,
            };
            self.declare_value(unit, name, Value::Declared(self.declarations.len()));
            self.declarations.push(Declaration { unit, name, source });
        }
        unit
    }

    fn declare_value(&mut self, unit: UnitId, name: Name<'a>, value: Value) {
        self.units[unit].own.values.insert(name.text, value);
        if unit == PRELUDE {
            return;
        }
        let full_name = self.full_name(unit, name.text);
        if let Some(first) = self.full_names.insert(full_name, name.span) {
            let error = repeated("", Name { text: full_name, ..name }, first);
            self.report(error.with_note(if first.file == name.span.file {
                "names are unique in a file, and the equations of a function stand together"
            } else {
                "the full name of an imported definition starts with its file's path"
            }));
        }
    }

    fn declare_type(&mut self, unit: UnitId, data: &'a ast::DataType<'a>) {
        let id = TypeId(self.program.types.len() as u32);
        if let Some(first) = self.units[unit].own.types.get(data.name.text) {
            let first = self.type_sources[first].1.name.span;
            return self.report(repeated("the type ", data.name, first));
        }
        // Only the first type too many is reported.
        if id.0 as usize == limits::TYPES + 1 {
            self.report(limits::exceeded("a program", limits::TYPES, "types", data.name.span));
        }
        if data.ctors.len() > limits::CONSTRUCTORS {
            self.report(limits::exceeded(
                "a type",
                limits::CONSTRUCTORS,
                "constructors",
                data.name.span,
            ));
        }
        if data.params.len() > limits::FIELDS {
            self.report(limits::exceeded("a type", limits::FIELDS, "parameters", data.name.span));
        }
        self.refuse_repeats("the type parameter ", data.params.iter().copied());
        self.units[unit].own.types.insert(data.name.text, id);
        self.type_sources.insert(id, (unit, data));
        let ctors = (0..).zip(data.ctors).map(|(position, ctor)| {
            self.declare_value(unit, ctor.name, Value::Constructor(id.ctor(position)));
            self.declare_fields(unit, ctor)
        });
        let ctors = ctors.collect();
        self.program.types.push(hir::DataType {
            name: self.full_name(unit, data.name.text),
            origin: origin(unit),
            params: data.params.iter().map(|param| param.text).collect(),
            ctors,
        });
    }

    /// The fields' types come later, once every type has been declared and imported.
    fn declare_fields(
        &mut self,
        unit: UnitId,
        ctor: &ast::Constructor<'a>,
    ) -> hir::Constructor<'a> {
        if ctor.fields.len() > limits::FIELDS {
            self.report(limits::exceeded(
                "a constructor",
                limits::FIELDS,
                "fields",
                ctor.name.span,
            ));
        }
        self.refuse_repeats("the field ", ctor.fields.iter().map(|field| field.name));
        let field = |&ast::Field { name, recursive, .. }: &ast::Field<'a>| hir::Field {
            name: name.text,
            recursive,
            ty: hir::Type::Any,
        };
        let fields = ctor.fields.iter().map(field).collect();
        hir::Constructor {
            name: self.full_name(unit, ctor.name.text),
            span: ctor.name.span,
            fields,
        }
    }

    fn refuse_repeats(&mut self, what: &str, names: impl Iterator<Item = Name<'a>>) {
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(first) = seen.insert(name.text, name.span) {
                self.report(repeated(what, name, first));
            }
        }
    }
}

fn repeated(what: &str, name: Name<'_>, first: Span) -> Diagnostic {
    Diagnostic::error(format!("{what}`{}` is defined twice", name.text))
        .at(name.span)
        .with_related(first, "first defined here")
}
