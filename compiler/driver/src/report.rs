//! What the compiler says on standard error: diagnostics and logs.

use bend_source::{Diagnostic, SourceMap};
use std::io::{IsTerminal, Write, stderr};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

/// `BENDC_LOG=debug` logs each pass; `BENDC_LOG=bend_passes=debug` picks a crate.
pub fn start_logging() {
    if let Some(filter) =
        std::env::var("BENDC_LOG").ok().and_then(|text| text.parse::<Targets>().ok())
    {
        tracing_subscriber::registry()
            .with(tracing_subscriber::fmt::layer().with_ansi(false).with_writer(stderr))
            .with(filter)
            .init();
    }
}

/// With standard error closed there is nobody to tell.
pub fn say(line: &str) {
    let _ = writeln!(stderr(), "{line}");
}

pub fn show(diagnostic: &Diagnostic, sources: &SourceMap, json: bool) {
    let colour =
        stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    say(&if json { diagnostic.to_json(sources) } else { diagnostic.render(sources, colour) });
}
