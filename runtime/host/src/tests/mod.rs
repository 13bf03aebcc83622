//! Tests of the runtime alone, with Rust functions in place of generated code.

mod apply;
mod files;
mod forks;
mod memory;
mod printing;

use crate::fault::Fault;
use crate::halt::OnFault;
use crate::memory::check_heap;
use crate::program::{Entry, Function, Program};
use crate::runtime::Runtime;
use crate::settings::Settings;
use crate::text::argument::Argument;
use crate::text::print::print;
use crate::value::Value;
use crate::worker::Worker;
use bend_abi::{FunctionMeta, Info, Metadata, Word};

type TestEntry = extern "C" fn(&Worker, Value, Value, Value, Value, Value) -> Value;

/// A runtime that checks its heap, and a program for it.
struct Fixture {
    runtime: Box<Runtime>,
    program: Program,
}

impl Fixture {
    /// `functions` has each one's name, arity and code.
    fn new(workers: usize, memory: usize, functions: &[(&str, u32, TestEntry)]) -> Fixture {
        let settings = Settings { workers, memory: Some(memory), check_heap: true, on_gpu: false };
        let mut metadata = Metadata::of_prelude();
        let mut table = Vec::new();
        for &(name, arity, entry) in functions {
            metadata.functions.push(FunctionMeta { name: name.into(), recursive: arity == 0 });
            // SAFETY: the two types differ only in wrappers around the same registers.
            let direct = Some(unsafe { std::mem::transmute::<TestEntry, Entry>(entry) });
            table.push(Function { direct, net: None, arity, flags: 0 });
        }
        let (table, metadata) = (table.leak(), metadata.encode().leak());
        let program = Program {
            functions: table.as_ptr(),
            function_count: table.len() as u64,
            constants: std::ptr::null_mut(),
            constant_words: 0,
            metadata: metadata.as_ptr(),
            metadata_size: metadata.len() as u64,
            evaluate: None,
        };
        Fixture { runtime: Runtime::new(settings, OnFault::Return).unwrap(), program }
    }

    fn with_functions(functions: &[(&str, u32, TestEntry)]) -> Fixture {
        Fixture::new(1, 1 << 30, functions)
    }

    fn run<T>(&self, body: impl FnOnce(&Worker) -> T) -> Result<T, Fault> {
        // SAFETY: a fixture stays on one thread, and the tests' bodies own nothing.
        unsafe { self.runtime.run(Some(&self.program), body) }
    }

    fn check_heap(&self) -> Result<(), String> {
        check_heap(&self.runtime, &self.program.decode_metadata())
    }

    /// The text of the value that `body` gives, once the heap has been found clean.
    #[track_caller]
    fn show(&self, body: impl FnOnce(&Worker) -> Value) -> String {
        let text = self.run(|root| {
            let value = body(root);
            let text = print(root, &root.metadata(), value, None).ok().flatten();
            root.drop(value);
            text
        });
        let text = text.unwrap().expect("the value is data");
        self.check_heap().unwrap();
        text
    }
}

fn parse(worker: &Worker, text: &str) -> Value {
    text.parse::<Argument>().unwrap().build(worker)
}

fn function(index: u32) -> Value {
    Value(Word::atom(Info::function(index, 0)))
}

fn bits(number: Value) -> u32 {
    number.0.as_number().unwrap().bits()
}
