//! What the passes have to say once they have run: remarks and timings.

use crate::report::say;
use crate::session::Session;
use bend_passes::Place;
use std::collections::BTreeSet;
use std::time::Duration;

pub fn show(session: &Session) {
    remarks(session);
    if session.job.options.time_passes {
        let times = session.passes.times.borrow();
        let total = ("total", times.iter().map(|(_, time)| *time).sum::<Duration>());
        for (name, time) in times.iter().chain([&total]) {
            say(&format!("{:9.2} ms  {name}", time.as_secs_f64() * 1e3));
        }
    }
}

/// Each remark once, in source order, however many copies of the code it was made about.
fn remarks(session: &Session) {
    let (wanted, remarks) = (&session.job.options.remarks, session.passes.remarks.borrow());
    let mut lines = BTreeSet::new();
    for remark in remarks
        .iter()
        .filter(|remark| wanted.iter().any(|name| name == "all" || name == remark.pass))
    {
        let place = match (&remark.place, session.sources.get()) {
            (Place::Position(file, line, column), _) => (file.as_str(), *line, *column),
            (Place::Span(span), Some(sources)) => {
                let place = sources.locate(*span);
                (place.path, place.line, place.column)
            }
            (Place::Span(_), None) => continue,
        };
        lines.insert((place, &remark.message, remark.pass));
    }
    for ((file, line, column), message, pass) in lines {
        say(&format!("{file}:{line}:{column}: remark: {message} [-Rpass={pass}]"));
    }
}
