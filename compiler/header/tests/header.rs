//! Bend source in, a header or errors out.

use bend_abi::Metadata;
use bend_core::Program;
use bend_header::{Interface, RuntimeHeader};

const RUNTIME_HEADER: &str = include_str!("../../../runtime/include/bend.h");

fn program(source: &str) -> Program {
    let loaded = bend_front::load_text("test.bend", source, &Default::default());
    loaded.program.unwrap_or_else(|| panic!("{:?}", loaded.diagnostics))
}

fn header(name: &str, source: &str) -> String {
    Interface::new(&program(source), name, RUNTIME_HEADER).unwrap().header(RuntimeHeader::Included)
}

fn error(name: &str, source: &str) -> String {
    let errors = Interface::new(&program(source), name, RUNTIME_HEADER).unwrap_err();
    let [error] = &errors[..] else { panic!("one error, not {errors:?}") };
    assert!(error.span.is_some() || name == "bend", "{error:?} has no place");
    error.message.clone()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

#[test]
fn annotated_numbers_cross_as_c_types() {
    let source = "def Mix/it(a: u24, b: i24, c: f24, d) -> f24:\n  return c\n";
    let prototype = "bend_status _2d_lib_Mix_it(bend_context *cx, uint32_t a, int32_t b, float c, \
                     bend_value d,\n    float *out);";
    assert_has(&header("2d-lib", source), &[prototype]);
}

#[test]
fn types_get_tags_and_constructors() {
    let text = header("geo", "type Shape:\n  Dot\n  Line { length }\n");
    let line = "geo_Shape_Line(bend_context *cx, bend_value length, bend_value *out);";
    assert_has(&text, &["geo_Shape_Dot_TAG = 0x2800,", "geo_Shape_Line_TAG = 0x2801\n", line]);
    assert!(!text.contains("List"), "{text}");
}

#[test]
fn parameters_avoid_keywords_and_each_other() {
    let text = header("m", "def f(int, out, a.b, a_b, EOF):\n  return (int, out, a.b, a_b, EOF)\n");
    assert_has(&text, &[" int_,", " out1,", " a_b,", " a_b3,", " EOF_,"]);
}

#[test]
fn a_doc_comment_stays_a_comment() {
    let text = header("m", "# Ends */ here /* or ??/\n# not.\ndef f():\n  return 1\n");
    assert_has(&text, &["/** Ends * / here / * or ?? /\n * not. */\nbend_status m_f("]);
}

#[test]
fn names_that_meet_in_c_are_errors() {
    assert_eq!(error("m", "a/b = 1\na.b = 2\n"), "`a.b` and `a/b` are both `m_a_b` in C");
    assert_has(&error("m", "type T = A\nT/A/TAG = 1\n"), &["the tag of `T/A`", "`m_T_A_TAG`"]);
    assert_has(&error("m", "type T = a.b | a/b\n"), &["are both `m_T_a_b`"]);
    assert_has(&error("size", "t = 1\n"), &["`size_t`", "taken"]);
    assert_has(&error("bend_value", "free = 1\n"), &["`bend_value_free`", "taken"]);
    assert_has(&error("bend", "f = 1\n"), &["cannot be called `bend`"]);
}

#[test]
fn the_runtime_and_its_header_know_the_prelude_as_it_is() {
    let program = program("f = 1\n");
    for (number, known) in (0..).zip(Metadata::of_prelude().types).skip(1) {
        let ids: Vec<_> = program.ctors_of(bend_core::TypeId(number)).collect();
        assert_eq!(ids.len(), known.constructors.len());
        for (id, known) in ids.into_iter().zip(known.constructors) {
            let (actual, tag) = (program.ctor(id), program.ctor_info(id).c_tag());
            assert_eq!((&actual.name, &actual.fields), (&known.name, &known.fields));
            let name = known.name.replace('/', "_").to_uppercase();
            assert_has(RUNTIME_HEADER, &[&format!("BEND_{name}_TAG = {tag:#X}")]);
        }
    }
}
