//! A program as C sees it: the core's exports and types in, their C names and a header out.

mod names;
mod text;

pub use bend_abi::Crossing;
pub use text::{HEADER_MARK, RuntimeHeader};

use bend_abi::Info;
use bend_core::{Export, Origin, Program, TypeId};
use bend_source::{Diagnostic, Span};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct Interface {
    /// Every C name is this, an underscore and more.
    pub prefix: String,
    /// In the order of the program's exports, and so of its table of functions.
    pub functions: Vec<Function>,
    pub types: Vec<Type>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub symbol: String,
    pub doc: Option<String>,
    pub params: Vec<(String, Crossing)>,
    pub result: Crossing,
}

#[derive(Clone, Debug)]
pub struct Type {
    /// As in Bend.
    pub name: String,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    /// Its function, which takes a `bend_value` for each field.
    pub symbol: String,
    pub info: Info,
    pub fields: Vec<String>,
}

impl Constructor {
    fn tag_name(&self) -> String {
        format!("{}_TAG", self.symbol)
    }
}

impl Interface {
    /// `name` is the source file's, without its folder and extension. `runtime_header` is the text
    /// of `bend.h`, whose names are taken.
    pub fn new(
        program: &Program,
        name: &str,
        runtime_header: &str,
    ) -> Result<Interface, Vec<Diagnostic>> {
        let prefix = names::prefix(name);
        if prefix == "bend" {
            let error = Diagnostic::error("a library cannot be called `bend`");
            let note = "its C names would begin with `bend_`, as the runtime's do";
            return Err(vec![error.with_note(note).with_help("rename the file")]);
        }
        let mut scope = Scope { prefix, runtime_header, taken: HashMap::new(), errors: Vec::new() };
        let functions = program.exports.iter().map(|e| scope.function(program, e)).collect();
        let own_types = (0..).map(TypeId).zip(&program.types);
        let own_types = own_types.filter(|(_, ty)| ty.origin != Origin::Prelude);
        let types = own_types.map(|(id, _)| scope.data_type(program, id)).collect();
        match scope.errors.is_empty() {
            true => Ok(Interface { prefix: scope.prefix, functions, types }),
            false => Err(scope.errors),
        }
    }

    pub fn constructors(&self) -> impl Iterator<Item = &Constructor> {
        self.types.iter().flat_map(|ty| &ty.constructors)
    }

    /// The functions that the header declares.
    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        let functions = self.functions.iter().map(|function| function.symbol.as_str());
        functions.chain(self.constructors().map(|constructor| constructor.symbol.as_str()))
    }
}

/// Hands out C names, and reports those that are wanted twice.
struct Scope<'a> {
    prefix: String,
    runtime_header: &'a str,
    /// What has each name, and where.
    taken: HashMap<String, (String, Span)>,
    errors: Vec<Diagnostic>,
}

impl Scope<'_> {
    fn symbol(&mut self, name: &str, span: Span) -> String {
        let symbol = format!("{}_{}", self.prefix, names::spell(name));
        self.claim(symbol.clone(), format!("`{name}`"), span);
        symbol
    }

    fn claim(&mut self, symbol: String, owner: String, span: Span) {
        let error = if let Some((other, other_span)) = self.taken.get(&symbol) {
            let error = Diagnostic::error(format!("{owner} and {other} are both `{symbol}` in C"));
            Diagnostic { related: vec![(*other_span, format!("{other} is defined here"))], ..error }
                .with_note("each character that C forbids in a name becomes `_`")
                .with_help("rename one of them")
        } else if names::is_reserved(&symbol) || names::is_declared(&symbol, self.runtime_header) {
            Diagnostic::error(format!("{owner} would be `{symbol}` in C, and that name is taken"))
                .with_help("rename it, or the file")
        } else {
            self.taken.insert(symbol, (owner, span));
            return;
        };
        self.errors.push(error.at(span));
    }

    fn function(&mut self, program: &Program, export: &Export) -> Function {
        let def = &program[export.def];
        let names = names::parameters(export.params.iter().map(|(name, _)| name.as_str()));
        let crossings = export.params.iter().map(|&(_, number)| Crossing::of(number));
        Function {
            symbol: self.symbol(&def.name, def.span),
            doc: export.doc.clone(),
            params: names.into_iter().zip(crossings).collect(),
            result: Crossing::of(export.result),
        }
    }

    fn data_type(&mut self, program: &Program, id: TypeId) -> Type {
        let constructors = program.ctors_of(id).map(|id| {
            let (source, reported) = (program.ctor(id), self.errors.len());
            let constructor = Constructor {
                symbol: self.symbol(&source.name, source.span),
                info: program.ctor_info(id),
                fields: names::parameters(source.fields.iter().map(String::as_str)),
            };
            // If the constructor's name is taken, renaming it renames the tag too.
            if self.errors.len() == reported {
                self.claim(
                    constructor.tag_name(),
                    format!("the tag of `{}`", source.name),
                    source.span,
                );
            }
            constructor
        });
        let constructors = constructors.collect();
        Type { name: program.types[id.0 as usize].name.clone(), constructors }
    }
}
