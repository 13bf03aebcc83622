//! Phrases that several messages share.

/// As in "1 field" and "2 fields".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn takes_every_value(name: &str) -> String {
    format!("`{name}` is no constructor, so it takes every value")
}
