//! Each file of `diagnostics/` has a snapshot of all that is said about it.

use crate::{load, reject, rendered};
use bend_front::{Options, load_text};

#[test]
fn messages() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/front/diagnostics");
    let mut count = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "bend") {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let text = std::fs::read_to_string(&path).unwrap();
            let loaded = load_text(&format!("{name}.bend"), &text, &Options::default());
            insta::with_settings!(
                {
                    snapshot_path => "diagnostics",
                    prepend_module_to_snapshot => false,
                    omit_expression => true,
                },
                { insta::assert_snapshot!(name, rendered(&loaded)) }
            );
            count += 1;
        }
    }
    assert_ne!(count, 0);
}

#[test]
fn json_has_the_place_in_characters() {
    let loaded = load("main = (\"é\\\"\", nope)\n");
    let line = loaded.diagnostics[0].to_json(&loaded.sources);
    let json: serde_json::Value = serde_json::from_str(&line).unwrap();
    assert!(!line.contains('\n'));
    assert_eq!(json["severity"], "error");
    assert_eq!(json["message"], "`nope` is not defined");
    let span = serde_json::json!({
        "file": "test.bend", "line": 1, "column": 16, "end_line": 1, "end_column": 20
    });
    assert_eq!(json["span"], span);
}

#[test]
fn colour_is_only_on_request() {
    let loaded = load("main = nope\n");
    assert!(loaded.diagnostics[0].render(&loaded.sources, true).contains('\x1b'));
    assert!(!rendered(&loaded).contains('\x1b'));
}

#[test]
fn a_control_character_in_the_source_is_not_echoed() {
    let text = rendered(&load("main = (\"\x1b[31m\" \x1b)\n"));
    assert!(text.contains("U+001B") && !text.contains('\x1b'), "{text}");
}

#[test]
fn a_flood_is_cut_short() {
    let text: String = (0..500).map(|index| format!("f{index} = nope\n")).collect();
    let loaded = load(&text);
    assert_eq!(loaded.diagnostics.len(), 51);
    assert_eq!(loaded.diagnostics[50].message, "only the first 50 errors are shown");
}

/// Whatever the cut, there is a program or an error that can be shown.
#[test]
fn a_truncated_file_is_handled() {
    let text = include_str!("every_construct.bend");
    for (end, _) in text.char_indices().step_by(3) {
        let loaded = load(&text[..end]);
        let has_place = rendered(&loaded).contains("test.bend:");
        match &loaded.program {
            Some(program) => assert_eq!(bend_core::verify(program), Ok(())),
            None => assert!(has_place, "no place for the first {end} bytes"),
        }
    }
}

#[test]
fn a_missing_number_has_the_type_of_the_other_patterns() {
    reject("f -1 = 0\nf +0 = 1", "missing: `f +1`");
}
