//! The Fun syntax: equations, and terms in prefix form.

mod control;
mod function;
mod term;
