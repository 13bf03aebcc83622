//! Every form of import, on one small project.

use crate::{refused, rendered, verified};
use bend_core::Op;
use bend_front::{Loaded, Options};

const PROJECT: &[(&str, &str)] = &[
    ("app/util/math.bend", "add a b = (+ a b)\nsub a b = (- a b)\nmain = 0"),
    ("app/util/math/mul.bend", "mul a b = (* a b)\nhelp = 1"),
    ("app/util/near.bend", "from ./math import add\nimport ../../../shape\nnear = (add shape/one)"),
    ("app/shape.bend", "type Shape = Dot | (Line n)\none = 1\nline = Shape/Line"),
    ("app/Count.bend", "object Count { n }\nwrap x = (Count x)\nbind c k = (undefer k 0)"),
    ("app/ping.bend", "from pong import *\nfrom main import *\nping = (pong main)"),
    ("app/pong.bend", "from ping import *\npong = (1, ping)"),
    ("app/both.bend", "x = 1"),
    ("app/both/x.bend", "x = 2"),
    ("app/broken.bend", "\nx = )"),
    ("outside.bend", "far = 1"),
];

fn project(main: &str) -> Loaded {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in PROJECT.iter().chain(&[("app/main.bend", main)]) {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    bend_front::load(&folder.path().join("app/main.bend"), &Options::default())
}

/// The full name of the definition that `name` means after these imports.
#[track_caller]
fn meaning(imports: &str, name: &str) -> String {
    let program = verified(project(&format!("{imports}\nmain = {name}\n")));
    match program[program.entry.unwrap()].code().unwrap().stmts[0].op {
        Op::Global(def) => program[def].name.clone(),
        ref op => panic!("{op:?} is no reference"),
    }
}

#[test]
fn each_form_binds_its_names() {
    for (imports, name, full_name) in [
        ("from util/math import add", "add", "util/math/add"),
        ("from util/math import (add as plus, sub)", "plus", "util/math/add"),
        ("import (util/math/add, util/math/sub as minus)", "minus", "util/math/sub"),
        ("from util/math import *", "sub", "util/math/sub"),
        ("from util/math import *", "mul/help", "util/math/mul/help"),
        ("from util/math import (add, mul)", "mul", "util/math/mul/mul"),
        ("from util import math", "math/add", "util/math/add"),
        ("from ./util import *", "near", "util/near/near"),
        ("from . import shape", "shape/one", "shape/one"),
        ("import util/math", "math/sub", "util/math/sub"),
        ("import util/math/mul as times", "times", "util/math/mul/mul"),
        ("import util/math/mul as times", "times/help", "util/math/mul/help"),
        ("from shape import Shape", "Shape/Line", "shape/Shape/Line"),
        ("from shape import Shape as S", "S/Line", "shape/Shape/Line"),
        ("import shape", "shape/Shape/Line", "shape/Shape/Line"),
        ("import Count", "with Count { wrap }", "Count/wrap"),
        ("from Count import Count as C", "with C { ask x = 1; x }", "Count/bind"),
        ("import ping", "ping", "ping/ping"),
        ("from ../outside import far", "far", "../outside/far"),
        ("from shape import one as List/reverse", "List/reverse", "shape/one"),
    ] {
        assert_eq!(meaning(imports, name), full_name, "{imports}");
    }
}

#[test]
fn a_later_import_hides_an_earlier_one_and_a_definition_hides_both() {
    let twice = "from util/math import (add as f, sub as f)";
    assert_eq!(meaning(twice, "f"), "util/math/sub");
    assert!(rendered(&project(twice)).contains("hides an earlier one"));
    assert_eq!(meaning("from shape import one\none = 2", "one"), "one");
    assert_eq!(rendered(&project("from util/math import (add, add)\nimport util/math/add")), "");
}

#[test]
fn bad_imports() {
    for (main, words) in [
        ("import shapes", "did you mean `shape`?"),
        ("import shape.bend", "leave out `.bend`"),
        ("import util", "from util import *"),
        ("from nowhere import *", "cannot find `nowhere`"),
        ("from util/math import ad", "did you mean `add`?"),
        ("from both import x", "both a name in `both.bend` and a file in `both/`"),
        ("import broken", "broken.bend:2:5"),
        ("from util/near import *\nf = add", "`add` is not defined"),
        ("import util/math\nf = math/mul", "`math/mul` is not defined"),
        ("import shape\nshape/one = 2", "`shape/one` is defined twice"),
    ] {
        refused(&project(main), words);
    }
}

#[test]
fn only_the_failed_imports_that_are_shown_get_a_suggestion() {
    let (arena, mut sources) = (bumpalo::Bump::new(), bend_source::SourceMap::default());
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("shape.bend"), "line = 1").unwrap();
    let imports = "from shape import lines\nimport shapes\n".repeat(100);
    let request = bend_resolve::Request {
        root: sources.add("main.bend".to_owned(), imports),
        path: &folder.path().join("main.bend"),
        entry: None,
        require_entry: false,
        arguments: &[],
        whole_prelude: false,
    };
    let mut errors = Vec::new();
    bend_resolve::resolve(&arena, &mut sources, request, &mut errors);
    let explained = errors.iter().filter(|error| !error.help.is_empty()).count();
    assert_eq!((errors.len(), explained), (200, bend_source::limits::ERRORS));
}
