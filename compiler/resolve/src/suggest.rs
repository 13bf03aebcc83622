//! Guesses what a name that means nothing was meant to be.

use bend_source::Diagnostic;

/// Longer names are not worth comparing.
const LONGEST: usize = 100;

/// Adds the candidate that is spelt most like the name, if any is close.
pub fn nearest<'c>(
    diagnostic: Diagnostic,
    name: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Diagnostic {
    let lower = name.to_lowercase().replace('.', "/");
    let allowed = name.rsplit('/').next().map_or(0, |last| last.len() / 3).max(1);
    let distance = |candidate: &str| {
        let (qualifier, last) = candidate.rsplit_once('/').unwrap_or(("", candidate));
        if !qualifier.is_empty() && last.eq_ignore_ascii_case(name) {
            return Some(1);
        } else if name.len() > LONGEST || name.len().abs_diff(candidate.len()) > allowed {
            return None;
        }
        let distance = strsim::osa_distance(&lower, &candidate.to_lowercase().replace('.', "/"));
        (distance <= allowed && distance < name.len()).then_some(distance)
    };
    let visible = candidates.filter(|candidate| !candidate.contains("__") && *candidate != name);
    match visible.filter_map(|candidate| Some((distance(candidate)?, candidate))).min() {
        Some((_, best)) => diagnostic.with_help(format!("did you mean `{best}`?")),
        None => diagnostic,
    }
}

/// Advice for a name that other languages have, or that Bend has only in some places.
pub fn habit(name: &str) -> Option<&'static str> {
    Some(match name {
        "fork" => "`fork` exists only in the `when` branch of a `bend`",
        "wrap" => "`wrap` exists only inside a `with` block",
        "True" | "False" | "true" | "false" => "conditions are numbers: 0 is false, and 1 is true",
        "not" => "write `x == 0` for `not x`",
        "print" => "inside `with IO:`, write `* <- IO/print(text)`",
        "range" => "count with a `bend`, or a recursive function",
        "str" => "`u24/to_string(n)` gives the digits of a number",
        "len" => "`List/length(xs)` gives the length and the list",
        _ => return None,
    })
}

/// The name with spaces around its `-` and `/`, if that makes arithmetic on known operands.
pub fn spaced(name: &str, is_bound: impl Fn(&str) -> bool) -> Option<String> {
    let is_operand = |part: &str| is_bound(part) || part.parse::<f32>().is_ok();
    (name.contains(['-', '/']) && name.split(['-', '/']).all(is_operand))
        .then(|| name.replace('-', " - ").replace('/', " / "))
}
