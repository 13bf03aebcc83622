//! The syntax tree. Names are still text, and everything lives in the arena.

use bend_core::hvm::NodeKind;
use bend_core::{BinaryOp, Number};
use bend_source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Imp,
    Fun,
}

#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    Function(&'a Function<'a>),
    Net(&'a Net<'a>),
    Type(&'a DataType<'a>),
    Import(Import<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub doc: Option<&'a str>,
    pub syntax: Syntax,
    /// `checked` or `unchecked`, if either was written.
    pub checked: Option<bool>,
    /// The whole type, if any part of it was written. The other parts are `Any`.
    pub signature: Option<&'a Type<'a>>,
    /// For calls with named arguments. It is empty where the parameters have no names.
    pub params: &'a [Name<'a>],
    /// At least one. An Imp definition has exactly one.
    pub rules: &'a [Rule<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    /// The left-hand side.
    pub span: Span,
    pub patterns: &'a [Pattern<'a>],
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct DataType<'a> {
    pub name: Name<'a>,
    pub params: &'a [Name<'a>],
    pub ctors: &'a [Constructor<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    /// In full, as in `Tree/Leaf`.
    pub name: Name<'a>,
    pub fields: &'a [Field<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub name: Name<'a>,
    pub recursive: bool,
    pub ty: Option<Type<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Type<'a> {
    /// A data type, a variable, or one of `u24`, `i24`, `f24`, `Any`, `None` and `_`.
    Named(Name<'a>, &'a [Type<'a>]),
    Pair(&'a [Type<'a>; 2]),
    Function(&'a [Type<'a>; 2]),
}

#[derive(Clone, Copy, Debug)]
pub enum Import<'a> {
    /// `import path as alias`
    Path { path: Name<'a>, alias: Option<Name<'a>> },
    /// `from path import name as alias`
    Name { path: Name<'a>, name: Name<'a>, alias: Option<Name<'a>> },
    /// `from path import *`
    All { path: Name<'a> },
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub span: Span,
    pub kind: &'a ExprKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Name(&'a str),
    /// A name of the prelude that syntax stands for, whatever the program defines.
    Prelude(&'static str),
    Unscoped(&'a str),
    Eraser,
    Number(Number),
    Nat(u32),
    String(&'a [u32]),
    List(&'a [Expr<'a>]),
    Tuple(&'a [Expr<'a>]),
    Sup(&'a [Expr<'a>]),
    Map(&'a [(Expr<'a>, Expr<'a>)]),
    Comprehension {
        item: Expr<'a>,
        binder: Pattern<'a>,
        list: Expr<'a>,
        filter: Option<Expr<'a>>,
    },
    Binary(BinaryOp, Expr<'a>, Expr<'a>),
    Call {
        callee: Expr<'a>,
        args: &'a [Expr<'a>],
        /// If there are any, or braces that could hold them, every parameter needs an argument.
        named: Option<&'a [Binding<'a>]>,
    },
    Lambda(&'a [Pattern<'a>], Expr<'a>),
    Block(&'a [Step<'a>], Expr<'a>),
    /// Conditions with their branches, and the `else` branch.
    If(&'a [(Expr<'a>, Expr<'a>)], Expr<'a>),
    /// The arms for 0, 1, ..., and last the arm for `_`.
    Switch(Subject<'a>, &'a [Expr<'a>]),
    Match(Subject<'a>, &'a [Arm<'a>]),
    Fold(Subject<'a>, &'a [Arm<'a>]),
    Bend {
        state: &'a [Binding<'a>],
        condition: Expr<'a>,
        step: Expr<'a>,
        base: Expr<'a>,
    },
    With(Name<'a>, Expr<'a>),
}

/// `name = value`. A bare `name` is short for `name = name`.
pub type Binding<'a> = (Name<'a>, Expr<'a>);

/// What a `match`, `switch` or `fold` inspects.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'a> {
    pub name: Option<Name<'a>>,
    pub value: Expr<'a>,
    pub with: &'a [Binding<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Arm<'a> {
    /// A constructor, a variable, `_` or `*`.
    pub label: Name<'a>,
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    Let(Pattern<'a>, Expr<'a>),
    Ask(Pattern<'a>, Expr<'a>),
    Use(Name<'a>, Expr<'a>),
    Open { ty: Name<'a>, variable: Name<'a> },
    Def(&'a Function<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    pub span: Span,
    pub kind: PatternKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum PatternKind<'a> {
    Wildcard,
    Variable(&'a str),
    /// In an equation: the constructor of this name if there is one, and otherwise a variable.
    Name(&'a str),
    Unscoped(&'a str),
    Tuple(&'a [Pattern<'a>]),
    Dup(&'a [Pattern<'a>]),
    Constructor(Name<'a>, &'a [Pattern<'a>]),
    Number(Number),
    Nat(u32),
    String(&'a [u32]),
    List(&'a [Pattern<'a>]),
}

/// An `hvm` definition.
#[derive(Clone, Copy, Debug)]
pub struct Net<'a> {
    pub name: Name<'a>,
    pub doc: Option<&'a str>,
    pub signature: Option<&'a Type<'a>>,
    pub root: Tree<'a>,
    pub redexes: &'a [[Tree<'a>; 2]],
}

#[derive(Clone, Copy, Debug)]
pub enum Tree<'a> {
    Wire(Name<'a>),
    Global(Name<'a>),
    Eraser,
    Number(Number),
    Cast(bend_core::NumberKind),
    Operator { op: BinaryOp, flipped: bool, operand: Option<Number> },
    Node(NodeKind, &'a [Tree<'a>; 2]),
}
