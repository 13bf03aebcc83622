//! The `type` and `object` declarations, in both syntaxes.

use crate::ast::{Constructor, DataType, Field, Name, Syntax};
use crate::habits;
use crate::parser::{Parsed, Parser};

impl<'a> Parser<'a> {
    /// What follows `type`.
    pub fn data_type(&mut self, indent: &'a str) -> Parsed<DataType<'a>> {
        let parenthesised = self.eat("(");
        let name = self.name("the name of the type")?;
        if !parenthesised && (self.at("(") || self.at(":")) {
            return self.imp_data_type(name, indent);
        }
        let mut params = Vec::new();
        while !self.word().is_empty() {
            params.push(self.name("a type parameter")?);
        }
        if parenthesised {
            self.expect(")")?;
        }
        self.expect("=")?;
        self.eat("|");
        let mut ctors = vec![self.fun_constructor(name)?];
        while self.eat("|") {
            ctors.push(self.fun_constructor(name)?);
        }
        Ok(DataType { name, params: self.slice(&params), ctors: self.slice(&ctors) })
    }

    /// What follows `object`.
    pub fn object(&mut self) -> Parsed<DataType<'a>> {
        let name = self.name("the name of the object")?;
        let params = self.imp_type_params()?;
        let ctor = Constructor { name, fields: self.imp_fields()? };
        Ok(DataType { name, params, ctors: self.slice(&[ctor]) })
    }

    fn imp_data_type(&mut self, name: Name<'a>, outer: &'a str) -> Parsed<DataType<'a>> {
        let params = self.imp_type_params()?;
        let indent = self.open_block(outer, "constructors")?;
        let mut ctors = Vec::new();
        loop {
            ctors.push(Constructor {
                name: self.constructor_name(name)?,
                fields: self.imp_fields()?,
            });
            if !self.advising(habits::CONSTRUCTOR, |parser| parser.next_line_in(indent))? {
                self.close_block(outer)?;
                return Ok(DataType { name, params, ctors: self.slice(&ctors) });
            }
        }
    }

    fn imp_type_params(&mut self) -> Parsed<&'a [Name<'a>]> {
        if self.cursor.line_start.is_some() || !self.eat("(") {
            return Ok(&[]);
        }
        let params = self.sequence(")", |parser| parser.name("a type parameter"))?;
        Ok(self.slice(&params))
    }

    fn imp_fields(&mut self) -> Parsed<&'a [Field<'a>]> {
        if !self.eat("{") {
            return Ok(&[]);
        }
        let fields = self.sequence("}", |parser| {
            let recursive = parser.eat("~");
            let name = parser.name("a field")?;
            let ty = parser.annotation(":", Syntax::Imp)?;
            Ok(Field { name, recursive, ty })
        })?;
        Ok(self.slice(&fields))
    }

    fn fun_constructor(&mut self, ty: Name<'a>) -> Parsed<Constructor<'a>> {
        if !self.eat("(") {
            return Ok(Constructor { name: self.constructor_name(ty)?, fields: &[] });
        }
        let name = self.constructor_name(ty)?;
        let fields = self.sequence(")", |parser| {
            let recursive = parser.eat("~");
            let (name, ty) = parser.fun_annotated_name("a field")?;
            Ok(Field { name, recursive, ty })
        })?;
        Ok(Constructor { name, fields: self.slice(&fields) })
    }

    fn constructor_name(&mut self, ty: Name<'a>) -> Parsed<Name<'a>> {
        let own = self.name("a constructor")?;
        Ok(Name { text: self.arena.alloc_str(&format!("{}/{}", ty.text, own.text)), ..own })
    }
}
