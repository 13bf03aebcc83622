//! Operations, their blocks and their values.

use super::{Attr, Cx, Loc, Type, interned, string_ref};
use rustc_hash::FxHashMap;

handle!(Op(MlirOperation));
handle!(Block(MlirBlock));
handle!(Value(MlirValue));

impl Op {
    pub fn cx(self) -> Cx {
        Cx(mlir!(mlirOperationGetContext(self.0)))
    }

    pub fn name<'c>(self) -> &'c str {
        let name = mlir!(mlirOperationGetName(self.0));
        interned(mlir!(mlirIdentifierStr(name)))
    }

    pub fn is(self, name: &str) -> bool {
        self.name() == name
    }

    pub fn loc(self) -> Loc {
        Loc(mlir!(mlirOperationGetLocation(self.0)))
    }

    pub fn set_loc(self, loc: Loc) {
        mlir!(mlirOperationSetLocation(self.0, loc.0));
    }

    pub fn optional(self, name: &str) -> Option<Attr> {
        Attr::non_null(mlir!(mlirOperationGetAttributeByName(self.0, string_ref(name))))
    }

    pub fn has(self, name: &str) -> bool {
        self.optional(name).is_some()
    }

    /// An attribute that the operation's definition requires.
    pub fn attr(self, name: &str) -> Attr {
        self.optional(name).expect("a verified operation has its attributes")
    }

    pub fn set(self, name: &str, value: Attr) {
        mlir!(mlirOperationSetAttributeByName(self.0, string_ref(name), value.0));
    }

    /// A function's name.
    pub fn symbol<'c>(self) -> &'c str {
        self.attr("sym_name").as_str()
    }

    /// The types that a `bend.func` returns.
    pub fn returns(self) -> Vec<Type> {
        self.attr("function_type").as_type().results()
    }

    pub fn operand(self, index: usize) -> Value {
        self.operands()[index]
    }

    pub fn operands(self) -> Vec<Value> {
        (0..mlir!(mlirOperationGetNumOperands(self.0)))
            .map(|at| Value(mlir!(mlirOperationGetOperand(self.0, at))))
            .collect()
    }

    pub fn set_operands(self, values: &[Value]) {
        mlir!(mlirOperationSetOperands(self.0, values.len() as isize, values.as_ptr().cast()));
    }

    pub fn result(self) -> Value {
        self.results()[0]
    }

    pub fn results(self) -> Vec<Value> {
        (0..mlir!(mlirOperationGetNumResults(self.0)))
            .map(|at| Value(mlir!(mlirOperationGetResult(self.0, at))))
            .collect()
    }

    /// The first block of each region.
    pub fn blocks(self) -> Vec<Block> {
        let regions = (0..mlir!(mlirOperationGetNumRegions(self.0)))
            .map(|at| mlir!(mlirOperationGetRegion(self.0, at)));
        regions
            .filter_map(|region| Block::non_null(mlir!(mlirRegionGetFirstBlock(region))))
            .collect()
    }

    pub fn body(self) -> Block {
        self.blocks()[0]
    }

    /// The `bend.func`s of a module.
    pub fn functions(self) -> Vec<Op> {
        self.body().ops().into_iter().filter(|op| op.is("bend.func")).collect()
    }

    /// The names of the functions that a `bend.entry` gives the runtime. Other operations give none.
    pub fn entry_code<'c>(self) -> impl Iterator<Item = &'c str> {
        let kinds = ["direct", "net"].into_iter().filter(move |_| self.is("bend.entry"));
        kinds.filter_map(move |kind| self.optional(kind)).map(Attr::as_symbol)
    }

    pub fn block(self) -> Block {
        Block(mlir!(mlirOperationGetBlock(self.0)))
    }

    pub fn next(self) -> Option<Op> {
        Op::non_null(mlir!(mlirOperationGetNextInBlock(self.0)))
    }

    /// The operations after it in its block.
    pub fn following(self) -> impl Iterator<Item = Op> {
        std::iter::successors(self.next(), |op| op.next())
    }

    /// Visits it and then everything in it.
    pub fn walk(self, visit: &mut impl FnMut(Op)) {
        visit(self);
        self.blocks().into_iter().flat_map(Block::ops).for_each(|inner| inner.walk(visit));
    }

    /// A copy, in no block, that uses the values which `values` maps to. Its results join the map.
    pub fn copy(self, values: &mut FxHashMap<Value, Value>) -> Op {
        let copy = Op(mlir!(mlirOperationClone(self.0)));
        copy.walk(&mut |op| {
            let operands =
                op.operands().into_iter().map(|value| values.get(&value).copied().unwrap_or(value));
            op.set_operands(&operands.collect::<Vec<_>>());
        });
        values.extend(self.results().into_iter().zip(copy.results()));
        copy
    }

    /// Whether the two do the same to the same operands. Neither may have regions.
    pub fn is_like(self, other: Op) -> bool {
        let attrs = |op: Op| {
            let all = 0..mlir!(mlirOperationGetNumAttributes(op.0));
            let named = all.map(move |at| mlir!(mlirOperationGetAttribute(op.0, at)));
            named.map(|named| (named.name.ptr, Attr(named.attribute)))
        };
        self.name() == other.name()
            && self.operands() == other.operands()
            && Value::types(&self.results()) == Value::types(&other.results())
            && attrs(self).eq(attrs(other))
    }

    pub fn detach(self) -> Op {
        mlir!(mlirOperationRemoveFromParent(self.0));
        self
    }

    /// Nothing may still use its results.
    pub fn erase(self) {
        mlir!(mlirOperationDestroy(self.0));
    }

    pub fn replace_with(self, values: &[Value]) {
        self.results().into_iter().zip(values).for_each(|(old, &new)| old.replace_with(new));
        self.erase();
    }
}

impl Block {
    /// A block that belongs to nothing until an operation is created with it.
    pub fn new(argument_types: &[Type], loc: Loc) -> Block {
        let locs = vec![loc; argument_types.len()];
        Block(mlir!(mlirBlockCreate(
            locs.len() as isize,
            argument_types.as_ptr().cast(),
            locs.as_ptr().cast()
        )))
    }

    /// A new last block of this one's region.
    pub fn sibling(self, argument_types: &[Type], loc: Loc) -> Block {
        let (block, region) =
            (Block::new(argument_types, loc), mlir!(mlirBlockGetParentRegion(self.0)));
        mlir!(mlirRegionAppendOwnedBlock(region, block.0));
        block
    }

    pub fn arguments(self) -> Vec<Value> {
        (0..mlir!(mlirBlockGetNumArguments(self.0)))
            .map(|at| Value(mlir!(mlirBlockGetArgument(self.0, at))))
            .collect()
    }

    pub fn first(self) -> Option<Op> {
        Op::non_null(mlir!(mlirBlockGetFirstOperation(self.0)))
    }

    pub fn ops(self) -> Vec<Op> {
        std::iter::successors(self.first(), |op| op.next()).collect()
    }

    pub fn terminator(self) -> Op {
        Op::non_null(mlir!(mlirBlockGetTerminator(self.0)))
            .expect("a verified block has a terminator")
    }
}

impl Value {
    pub fn ty(self) -> Type {
        Type(mlir!(mlirValueGetType(self.0)))
    }

    pub fn defining_op(self) -> Option<Op> {
        mlir!(mlirValueIsAOpResult(self.0)).then(|| Op(mlir!(mlirOpResultGetOwner(self.0))))
    }

    pub fn replace_with(self, other: Value) {
        mlir!(mlirValueReplaceAllUsesOfWith(self.0, other.0));
    }

    pub fn types(values: &[Value]) -> Vec<Type> {
        values.iter().map(|value| value.ty()).collect()
    }
}
